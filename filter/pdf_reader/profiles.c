#include "filter/pdf_reader/profiles.h"

enum { FORM_DEPTH_MAX = 4, LOOKS_MAX = 10000 };

/* A profile takes time to prepare, so a mosaic of small images goes without. */
enum { SMALL_IMAGES_MAX = 16, SMALL_IMAGE_PX = 1 << 20 };

static pdf_obj *profile_of(fz_context *context, pdf_obj *image)
{
    pdf_obj *space = pdf_dict_get(context, image, PDF_NAME(ColorSpace));
    if (pdf_name_eq(context, pdf_array_get(context, space, 0), PDF_NAME(Indexed)))
        space = pdf_array_get(context, space, 1);
    return pdf_name_eq(context, pdf_array_get(context, space, 0), PDF_NAME(ICCBased))
               ? pdf_array_get(context, space, 1)
               : NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): its depth is bounded. */
static void list_images(fz_context *context, pdf_obj *resources, int depth, int *look_count,
                        pdf_obj *listed)
{
    pdf_obj *objects = pdf_dict_get(context, resources, PDF_NAME(XObject));
    for (int i = 0; i < pdf_dict_len(context, objects) && ++*look_count < LOOKS_MAX; i++) {
        pdf_obj *object = pdf_dict_get_val(context, objects, i);
        if (profile_of(context, object) != NULL)
            pdf_array_push(context, listed, object);
        else if (depth < FORM_DEPTH_MAX)
            list_images(context, pdf_dict_get(context, object, PDF_NAME(Resources)), depth + 1,
                        look_count, listed);
    }
}

pdf_obj *profiles_list_images(fz_context *context, pdf_page *page)
{
    pdf_obj *listed = pdf_new_array(context, page->doc, 1);
    int look_count = 0;
    list_images(context, pdf_page_resources(context, page), 0, &look_count, listed);
    return listed;
}

/* An image does not know its object, but MuPDF's store has it under that. */
fz_buffer *profiles_load(fz_context *context, pdf_obj *listed, fz_image *image)
{
    const int count = pdf_array_len(context, listed);
    if (count > SMALL_IMAGES_MAX && (int64_t)image->w * image->h < SMALL_IMAGE_PX)
        return NULL;
    for (int i = 0; i < count; i++) {
        pdf_obj *object = pdf_array_get(context, listed, i);
        fz_image *stored = pdf_find_item(context, fz_drop_image_imp, object);
        fz_drop_image(context, stored);
        if (stored == image && pdf_is_stream(context, profile_of(context, object)))
            return pdf_load_stream(context, profile_of(context, object));
    }
    return NULL;
}
