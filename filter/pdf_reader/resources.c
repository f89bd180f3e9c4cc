#include "filter/pdf_reader/resources.h"

#include <stdbool.h>

enum { TABLE_SIZE = 64 };

struct resource_walk resource_walk_begin(fz_context *context)
{
    return (struct resource_walk){context,
                                  fz_new_hash_table(context, TABLE_SIZE, sizeof(int), -1, NULL)};
}

static bool is_first_sight(struct resource_walk *walk, pdf_obj *object)
{
    const int number = pdf_to_num(walk->context, object);
    return object != NULL && (number == 0 || fz_hash_insert(walk->context, walk->seen_objects,
                                                            &number, walk) == NULL);
}

static void add_to_list(struct resource_walk *walk, pdf_obj *list, pdf_obj *object)
{
    if (is_first_sight(walk, object))
        pdf_array_push(walk->context, list, object);
}

static void add_values(struct resource_walk *walk, pdf_obj *list, pdf_obj *named)
{
    const int count = is_first_sight(walk, named) ? pdf_dict_len(walk->context, named) : 0;
    for (int i = 0; i < count; i++)
        add_to_list(walk, list, pdf_dict_get_val(walk->context, named, i));
}

/* Of an array, or of one object in its place. */
static void add_items(struct resource_walk *walk, pdf_obj *list, pdf_obj *items)
{
    if (!pdf_is_array(walk->context, items))
        add_to_list(walk, list, items);
    for (int i = 0; i < pdf_array_len(walk->context, items); i++)
        add_to_list(walk, list, pdf_array_get(walk->context, items, i));
}

static void add_resources(struct resource_walk *walk, pdf_obj *list, pdf_obj *resources)
{
    pdf_obj *const kinds[] = {PDF_NAME(ColorSpace), PDF_NAME(XObject), PDF_NAME(Pattern),
                              PDF_NAME(Shading),    PDF_NAME(Font),    PDF_NAME(Properties),
                              PDF_NAME(ExtGState)};
    if (is_first_sight(walk, resources))
        for (size_t i = 0; i < sizeof kinds / sizeof(pdf_obj *); i++)
            add_values(walk, list, pdf_dict_get(walk->context, resources, kinds[i]));
}

pdf_obj *resources_new_on_page(struct resource_walk *walk, pdf_page *page)
{
    fz_context *context = walk->context;
    pdf_obj *list = pdf_new_array(context, page->doc, TABLE_SIZE);
    add_items(walk, list, pdf_dict_get(context, page->obj, PDF_NAME(Contents)));
    add_items(walk, list, pdf_dict_get(context, page->obj, PDF_NAME(Annots)));
    add_resources(walk, list, pdf_page_resources(context, page));
    for (int i = 0; i < pdf_array_len(context, list); i++) {
        pdf_obj *object = pdf_array_get(context, list, i);
        pdf_obj *look = pdf_dict_getp(context, object, "AP/N");
        (pdf_is_stream(context, look) ? add_to_list : add_values)(walk, list, look);
        add_to_list(walk, list, pdf_dict_getp(context, object, "SMask/G"));
        add_resources(walk, list, pdf_dict_get(context, object, PDF_NAME(Resources)));
    }
    return list;
}
