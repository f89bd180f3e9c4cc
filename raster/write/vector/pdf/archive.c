#include "raster/write/vector/pdf/archive.h"

#include <endian.h>
#include <time.h>

#define ICC_HEADER_BYTES 128
#define ICC_TAG_COUNT 9
#define CURVE_POINTS 256

#define PROFILE_NAME "sRGB"

/* X, Y and Z of the white of ICC profiles, D50, and of sRGB's primaries as adapted to that. */
static const double white_xyz[3] = {0.9642, 1, 0.8249};
static const struct {
    char tag[5];
    double xyz[3];
} primaries[] = {{"rXYZ", {0.43607, 0.22249, 0.01392}},
                 {"gXYZ", {0.38515, 0.71687, 0.09708}},
                 {"bXYZ", {0.14307, 0.06061, 0.71410}}};

/* Up to the end of the description's own names. */
static struct text_writer begin_xmp(const struct pdf_file *file)
{
    struct text_writer xmp = {.failure = file->out.failure};
    text_put(&xmp,
             "<?xpacket begin=\"\xef\xbb\xbf\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n"
             "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">"
             "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n"
             "<rdf:Description rdf:about=\"\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\" ");
    return xmp;
}

static void put_property(struct text_writer *xmp, enum note_kind kind, const char *text)
{
    static const struct {
        const char *name, *list;
    } properties[NOTE_KIND_COUNT] = {
        [NOTE_TITLE] = {"dc:title", "Alt"},    [NOTE_DESCRIPTION] = {"dc:description", "Alt"},
        [NOTE_AUTHOR] = {"dc:creator", "Seq"}, [NOTE_COPYRIGHT] = {"dc:rights", "Alt"},
        [NOTE_MAKE] = {"tiff:Make", NULL},     [NOTE_MODEL] = {"tiff:Model", NULL},
        [NOTE_PAGE] = {"xmp:Label", NULL},     [NOTE_TIME] = {"xmp:CreateDate", NULL}};
    const char *name = properties[kind].name, *list = properties[kind].list;
    if (name == NULL || text[0] == '\0')
        return;
    text_printf(xmp, "<%s>", name);
    if (list != NULL)
        text_printf(xmp, "<rdf:%s><rdf:li%s>", list,
                    kind == NOTE_AUTHOR ? "" : " xml:lang=\"x-default\"");
    text_put_xml(xmp, text, strlen(text));
    if (list != NULL)
        text_printf(xmp, "</rdf:li></rdf:%s>", list);
    text_printf(xmp, "</%s>\n", name);
}

static uint32_t end_xmp(struct pdf_file *file, struct text_writer *xmp)
{
    text_put(xmp, "</rdf:Description></rdf:RDF></x:xmpmeta>\n<?xpacket end=\"w\"?>");
    const uint32_t object = pdf_begin_object(file, 0);
    text_put(&file->out, "<</Type/Metadata/Subtype/XML");
    pdf_end_plain_stream(file, &xmp->text);
    buffer_free(&xmp->text);
    return object;
}

uint32_t pdf_write_metadata(struct pdf_file *file, struct pdf_facts facts)
{
    struct text_writer xmp = begin_xmp(file);
    text_put(&xmp, "xmlns:pdf=\"http://ns.adobe.com/pdf/1.3/\" "
                   "xmlns:xmp=\"http://ns.adobe.com/xap/1.0/\" "
                   "xmlns:pdfaid=\"http://www.aiim.org/pdfa/ns/id/\">\n"
                   "<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>\n"
                   "<pdf:Producer>" PDF_PRODUCER "</pdf:Producer>"
                   "<xmp:CreatorTool>" PDF_PRODUCER "</xmp:CreatorTool>\n");
    put_property(&xmp, NOTE_TITLE, facts.title);
    put_property(&xmp, NOTE_DESCRIPTION, facts.subject);
    put_property(&xmp, NOTE_AUTHOR, facts.author);
    return end_xmp(file, &xmp);
}

const char *pdf_note_line(const struct buffer *notes, enum note_kind kind, struct buffer *text,
                          struct failure *failure)
{
    if (!notes_gather(notes, kind, text, failure) || text->count == 0)
        return "";
    for (size_t i = 0; i < text->count; i++)
        if (text->items[i] < ' ')
            text->items[i] = ' ';
    return (const char *)text->items;
}

/* XMP takes a time in no other form than its own. */
static void put_time(struct text_writer *xmp, const char *text)
{
    static const char *const forms[] = {"%Y:%m:%d %T", "%Y-%m-%dT%T", "%Y-%m-%d %T"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct tm time = {0};
        char spelled[sizeof "2000-01-01T00:00:00"];
        if (strptime(text, forms[i], &time) != NULL &&
            strftime(spelled, sizeof spelled, "%Y-%m-%dT%T", &time) == sizeof spelled - 1)
            put_property(xmp, NOTE_TIME, spelled);
    }
}

uint32_t pdf_write_notes(struct pdf_file *file, const struct buffer *notes)
{
    struct text_writer xmp = begin_xmp(file);
    struct buffer line = {0};
    text_put(&xmp, "xmlns:tiff=\"http://ns.adobe.com/tiff/1.0/\" "
                   "xmlns:xmp=\"http://ns.adobe.com/xap/1.0/\">\n");
    for (enum note_kind kind = 0; kind < NOTE_KIND_COUNT; kind++) {
        const char *text = pdf_note_line(notes, kind, &line, xmp.failure);
        if (kind == NOTE_TIME)
            put_time(&xmp, text);
        else
            put_property(&xmp, kind, text);
    }
    buffer_free(&line);
    return end_xmp(file, &xmp);
}

/* An ICC profile of version 2 as it is put together: the table of tags, and what they point to. */
struct icc_profile {
    struct text_writer table, data;
};

static void put_word(struct text_writer *out, size_t value)
{
    const uint32_t word = htobe32((uint32_t)value);
    text_write(out, &word, sizeof word);
}

static void put_zeros(struct text_writer *out, size_t count)
{
    while (count-- > 0)
        text_write(out, "", 1);
}

static void put_xyz(struct text_writer *out, const double xyz[3])
{
    for (int i = 0; i < 3; i++)
        put_word(out, (size_t)lround(xyz[i] * 65536));
}

static size_t begin_element(struct icc_profile *profile, const char *type)
{
    put_zeros(&profile->data, -profile->data.text.count % 4);
    const size_t start = profile->data.text.count;
    text_put(&profile->data, type);
    put_word(&profile->data, 0);
    return start;
}

static void add_tag(struct icc_profile *profile, const char *tag, size_t start)
{
    text_put(&profile->table, tag);
    put_word(&profile->table, ICC_HEADER_BYTES + 4 + 12 * ICC_TAG_COUNT + start);
    put_word(&profile->table, profile->data.text.count - start);
}

static void add_point(struct icc_profile *profile, const char *tag, const double xyz[3])
{
    const size_t start = begin_element(profile, "XYZ ");
    put_xyz(&profile->data, xyz);
    add_tag(profile, tag, start);
}

static void add_elements(struct icc_profile *profile)
{
    size_t start = begin_element(profile, "desc");
    put_word(&profile->data, sizeof PROFILE_NAME);
    text_write(&profile->data, PROFILE_NAME, sizeof PROFILE_NAME);
    put_zeros(&profile->data, 78); /* no name in Unicode, and none for the Macintosh */
    add_tag(profile, "desc", start);
    start = begin_element(profile, "text");
    text_write(&profile->data, PDF_PRODUCER, sizeof PDF_PRODUCER);
    add_tag(profile, "cprt", start);
    add_point(profile, "wtpt", white_xyz);
    for (size_t i = 0; i < COUNT_OF(primaries); i++)
        add_point(profile, primaries[i].tag, primaries[i].xyz);
    start = begin_element(profile, "curv");
    put_word(&profile->data, CURVE_POINTS);
    for (int i = 0; i < CURVE_POINTS; i++) {
        const double level = i / (CURVE_POINTS - 1.0);
        const double light = level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4);
        const uint16_t entry = htobe16((uint16_t)lround(light * 65535));
        text_write(&profile->data, &entry, sizeof entry);
    }
    add_tag(profile, "rTRC", start);
    add_tag(profile, "gTRC", start);
    add_tag(profile, "bTRC", start);
}

static void put_profile(struct text_writer *out)
{
    struct icc_profile profile = {{.failure = out->failure}, {.failure = out->failure}};
    put_word(&profile.table, ICC_TAG_COUNT);
    add_elements(&profile);
    put_word(out, ICC_HEADER_BYTES + profile.table.text.count + profile.data.text.count);
    put_zeros(out, 4);
    put_word(out, 0x02100000);
    text_put(out, "mntrRGB XYZ ");
    put_word(out, 2000 << 16 | 1); /* a fixed date: year, month and day */
    put_word(out, 1 << 16);
    put_zeros(out, 4);
    text_put(out, "acsp");
    put_zeros(out, 28);
    put_xyz(out, white_xyz);
    put_zeros(out, 48);
    text_write(out, profile.table.text.items, profile.table.text.count);
    text_write(out, profile.data.text.items, profile.data.text.count);
    buffer_free(&profile.table.text);
    buffer_free(&profile.data.text);
}

uint32_t pdf_write_output_intent(struct pdf_file *file)
{
    struct text_writer bytes = {.failure = file->out.failure};
    put_profile(&bytes);
    const uint32_t profile = pdf_begin_object(file, 0);
    text_put(&file->out, "<</N 3");
    pdf_end_stream(file, &bytes.text);
    buffer_free(&bytes.text);
    const uint32_t object = pdf_begin_object(file, 0);
    text_printf(&file->out,
                "<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(" PROFILE_NAME
                ")/DestOutputProfile %u 0 R>>",
                profile);
    pdf_end_object(file);
    return object;
}
