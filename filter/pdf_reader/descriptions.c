#include "filter/pdf_reader/descriptions.h"

#include <string.h>

#include "filter/pdf_reader/record_writing.h"
#include "raster/plot/notes.h"

static void put_note(uint32_t kind, const char *text)
{
    if (text == NULL || text[0] == '\0')
        return;
    put_record(RECORD_NOTE, NULL, sizeof kind + strlen(text));
    put_bytes(&kind, sizeof kind);
    put_bytes(text, strlen(text));
}

/* In TIFF's form. */
static void put_time(const char *text)
{
    char time[] = "2000:01:01 00:00:00";
    if (text == NULL || strlen(text) < strlen(time))
        return;
    for (size_t i = 0; time[i] != '\0'; i++)
        if (time[i] != ':' && time[i] != ' ')
            time[i] = text[i];
    put_note(NOTE_TIME, time);
}

/* The first of these siblings that has the name. MuPDF may or may not leave its prefix on. */
static fz_xml *find_element(fz_xml *element, const char *name)
{
    while (element != NULL && !fz_xml_is_tag(element, name) &&
           !fz_xml_is_tag(element, strchr(name, ':') + 1))
        element = fz_xml_next(element);
    return element;
}

/* A property is an attribute, an element of text, or an element with a list. */
static void put_property(fz_xml *description, enum note_kind kind, const char *name)
{
    fz_xml *element = find_element(fz_xml_down(description), name), *inner = fz_xml_down(element);
    const char *text = element != NULL ? fz_xml_text(inner) : fz_xml_att(description, name);
    if (kind == NOTE_TIME)
        put_time(text);
    else
        put_note(kind, text);
    for (fz_xml *item = fz_xml_down(inner); item != NULL; item = fz_xml_next(item))
        put_note(kind, fz_xml_text(fz_xml_down(item)));
}

static void put_xmp(fz_context *context, pdf_obj *stream)
{
    static const char *const names[NOTE_KIND_COUNT] = {
        [NOTE_TITLE] = "dc:title",    [NOTE_DESCRIPTION] = "dc:description",
        [NOTE_AUTHOR] = "dc:creator", [NOTE_COPYRIGHT] = "dc:rights",
        [NOTE_MAKE] = "tiff:Make",    [NOTE_MODEL] = "tiff:Model",
        [NOTE_PAGE] = "xmp:Label",    [NOTE_TIME] = "xmp:CreateDate"};
    fz_buffer *bytes = pdf_load_stream(context, stream);
    fz_xml *xml = fz_parse_xml(context, bytes, false);
    fz_xml *root = fz_xml_root(xml), *wrapper = find_element(root, "x:xmpmeta");
    fz_xml *descriptions = find_element(wrapper != NULL ? fz_xml_down(wrapper) : root, "rdf:RDF");
    for (fz_xml *each = fz_xml_down(descriptions); each != NULL; each = fz_xml_next(each))
        for (enum note_kind kind = 0; kind < NOTE_KIND_COUNT; kind++)
            if (names[kind] != NULL)
                put_property(each, kind, names[kind]);
    fz_drop_xml(context, xml);
    fz_drop_buffer(context, bytes);
}

/* An image does not know its object, but MuPDF's store has it under that. */
static pdf_obj *find_xmp(fz_context *context, pdf_page *page, const fz_image *image)
{
    pdf_obj *objects = pdf_dict_get(context, pdf_page_resources(context, page), PDF_NAME(XObject));
    for (int i = 0; i < pdf_dict_len(context, objects); i++) {
        pdf_obj *object = pdf_dict_get_val(context, objects, i);
        fz_image *stored = pdf_find_item(context, fz_drop_image_imp, object);
        fz_drop_image(context, stored);
        if (stored == image)
            return pdf_dict_get(context, object, PDF_NAME(Metadata));
    }
    return NULL;
}

void put_descriptions(fz_context *context, pdf_page *page, const fz_image *image)
{
    pdf_obj *xmp = find_xmp(context, page, image);
    if (pdf_is_stream(context, xmp)) {
        fz_try (context)
            put_xmp(context, xmp);
        fz_catch (context)
            fz_warn(context, "cannot load an image's descriptions");
        return;
    }
    pdf_obj *facts = pdf_dict_get(context, pdf_trailer(context, page->doc), PDF_NAME(Info));
    put_note(NOTE_TITLE, pdf_dict_get_text_string(context, facts, PDF_NAME(Title)));
    put_note(NOTE_DESCRIPTION, pdf_dict_get_text_string(context, facts, PDF_NAME(Subject)));
    put_note(NOTE_AUTHOR, pdf_dict_get_text_string(context, facts, PDF_NAME(Author)));
}
