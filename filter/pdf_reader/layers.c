#include "filter/pdf_reader/layers.h"

#include <stdbool.h>
#include <string.h>

enum { FORM_DEPTH_MAX = 32, TERMS_MAX = 256 };

void layers_set_for_printing(fz_context *context, pdf_document *document)
{
    pdf_obj *layers =
        pdf_dict_getp(context, pdf_trailer(context, document), "Root/OCProperties/OCGs");
    const int count = fz_mini(pdf_array_len(context, layers), pdf_count_layers(context, document));
    for (int i = 0; i < count; i++) {
        pdf_obj *state =
            pdf_dict_getp(context, pdf_array_get(context, layers, i), "Usage/Print/PrintState");
        if (state != NULL)
            pdf_enable_layer(context, document, i, strcmp(pdf_to_name(context, state), "OFF") != 0);
    }
}

static bool is_named(fz_context *context, pdf_obj *object, const char *name)
{
    return strcmp(pdf_to_name(context, object), name) == 0;
}

struct verdict {
    bool shows;
    pdf_obj *layer; /* the first that is on, and helps it to show; or NULL */
};

/* Of a layer, or a visibility expression. NOLINTNEXTLINE(misc-no-recursion): `room` bounds it */
static struct verdict judge(fz_context *context, pdf_document *document, pdf_obj *term, int *room)
{
    if (!pdf_is_array(context, term) || --*room < 0) {
        const bool is_layer = pdf_is_dict(context, term);
        const bool shows = !is_layer || !pdf_is_ocg_hidden(context, document, NULL, "Print", term);
        return (struct verdict){shows, shows && is_layer ? term : NULL};
    }
    pdf_obj *operation = pdf_array_get(context, term, 0);
    const bool needs_all = !is_named(context, operation, "Or");
    struct verdict all = {needs_all, NULL};
    for (int i = 1; i < pdf_array_len(context, term); i++) {
        const struct verdict one = judge(context, document, pdf_array_get(context, term, i), room);
        all = (struct verdict){needs_all ? all.shows && one.shows : all.shows || one.shows,
                               all.layer != NULL ? all.layer : one.layer};
    }
    return is_named(context, operation, "Not") ? (struct verdict){!all.shows, NULL} : all;
}

static struct verdict judge_membership(fz_context *context, pdf_document *document,
                                       pdf_obj *membership)
{
    int room = TERMS_MAX;
    pdf_obj *expression = pdf_dict_gets(context, membership, "VE");
    if (pdf_is_array(context, expression))
        return judge(context, document, expression, &room);
    pdf_obj *members = pdf_dict_gets(context, membership, "OCGs");
    const bool has_many = pdf_is_array(context, members);
    int on_count = 0, off_count = 0;
    pdf_obj *first_on = NULL;
    for (int i = 0; i < (has_many ? pdf_array_len(context, members) : 1); i++) {
        const struct verdict one = judge(
            context, document, has_many ? pdf_array_get(context, members, i) : members, &room);
        on_count += one.layer != NULL;
        off_count += !one.shows;
        first_on = first_on != NULL ? first_on : one.layer;
    }
    pdf_obj *policy = pdf_dict_gets(context, membership, "P");
    if (on_count + off_count == 0)
        return (struct verdict){true, NULL};
    if (is_named(context, policy, "AnyOff"))
        return (struct verdict){off_count > 0, NULL};
    if (is_named(context, policy, "AllOff"))
        return (struct verdict){on_count == 0, NULL};
    return (struct verdict){is_named(context, policy, "AllOn") ? off_count == 0 : on_count > 0,
                            first_on};
}

/* It becomes a layer of the same name, whose use for printing is on or off. */
static void settle(fz_context *context, pdf_document *document, pdf_obj *membership)
{
    if (!is_named(context, pdf_dict_gets(context, membership, "Type"), "OCMD"))
        return;
    const struct verdict verdict = judge_membership(context, document, membership);
    pdf_dict_put_name(context, membership, PDF_NAME(Type), "OCG");
    pdf_dict_putp_drop(context, membership, "Usage/Print/PrintState",
                       pdf_new_name(context, verdict.shows ? "ON" : "OFF"));
    if (verdict.layer != NULL)
        pdf_dict_puts(context, membership, "Name", pdf_dict_gets(context, verdict.layer, "Name"));
}

void layers_settle_membership(fz_context *context, pdf_document *document, pdf_obj *object)
{
    settle(context, document, object);
    settle(context, document, pdf_dict_gets(context, object, "OC"));
}

/* NULL if it has none, or is hidden: MuPDF 1.25 would not end the layer round that. */
static pdf_obj *layer_of(fz_context *context, pdf_document *document, pdf_obj *object)
{
    pdf_obj *layer = pdf_dict_gets(context, object, "OC");
    return pdf_dict_gets(context, layer, "Name") != NULL &&
                   !pdf_is_ocg_hidden(context, document, NULL, "Print", layer)
               ? layer
               : NULL;
}

/* A form with no resources uses those of its caller. The caller drops the result. */
static pdf_obj *wrap(fz_context *context, pdf_document *document, pdf_obj *object, pdf_obj *layer,
                     pdf_obj *caller_s_resources)
{
    static const char content[] = "/Layer/PlotripLayer BDC/PlotripObject Do EMC";
    const bool is_form = pdf_dict_gets(context, object, "BBox") != NULL;
    const fz_rect box = is_form ? fz_transform_rect(pdf_xobject_bbox(context, object),
                                                    pdf_xobject_matrix(context, object))
                                : (fz_rect){-1, -1, 2, 2};
    pdf_obj *resources = pdf_new_dict(context, document, 2);
    if (is_form && pdf_dict_gets(context, object, "Resources") == NULL &&
        caller_s_resources != NULL)
        pdf_dict_puts(context, object, "Resources", caller_s_resources);
    pdf_dict_putp(context, resources, "XObject/PlotripObject", object);
    /* MuPDF 1.21 looks for the one key, and 1.25 for the other. */
    pdf_obj *name = pdf_dict_gets(context, layer, "Name");
    pdf_dict_putp(context, resources, "Properties/PlotripLayer/Name", name);
    pdf_dict_putp(context, resources, "Properties/PlotripLayer/Title", name);
    fz_buffer *buffer =
        fz_new_buffer_from_copied_data(context, (const uint8_t *)content, sizeof content - 1);
    pdf_obj *wrapper = pdf_new_xobject(context, document, box, fz_identity, resources, buffer);
    fz_drop_buffer(context, buffer);
    pdf_drop_obj(context, resources);
    return wrapper;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than FORM_DEPTH_MAX */
static void mark_resources(fz_context *context, pdf_document *document, pdf_obj *resources,
                           int depth)
{
    pdf_obj *objects = pdf_dict_gets(context, resources, "XObject");
    /* The mark stays, as pages share their resources. */
    if (objects == NULL || depth > FORM_DEPTH_MAX || pdf_mark_obj(context, objects))
        return;
    for (int i = 0; i < pdf_dict_len(context, objects); i++) {
        pdf_obj *object = pdf_dict_get_val(context, objects, i),
                *layer = layer_of(context, document, object);
        mark_resources(context, document, pdf_dict_gets(context, object, "Resources"), depth + 1);
        if (layer != NULL)
            pdf_dict_put_drop(context, objects, pdf_dict_get_key(context, objects, i),
                              wrap(context, document, object, layer, resources));
    }
}

void layers_mark_objects(fz_context *context, pdf_page *page)
{
    if (pdf_count_layers(context, page->doc) == 0)
        return;
    mark_resources(context, page->doc, pdf_page_resources(context, page), 0);
    pdf_obj *annotations = pdf_dict_gets(context, page->obj, "Annots");
    for (int i = 0; i < pdf_array_len(context, annotations); i++) {
        pdf_obj *annotation = pdf_array_get(context, annotations, i);
        pdf_obj *look = pdf_dict_getp(context, annotation, "AP/N"),
                *layer = layer_of(context, page->doc, annotation);
        if (layer != NULL && pdf_is_stream(context, look))
            pdf_dict_putp_drop(context, annotation, "AP/N",
                               wrap(context, page->doc, look, layer, NULL));
    }
}
