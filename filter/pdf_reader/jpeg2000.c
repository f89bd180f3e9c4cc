#include "filter/pdf_reader/jpeg2000.h"

#include <stdbool.h>
#include <string.h>

/* A box is its size and its type. That of colours has a method and two more bytes first. */
enum { BOX_HEAD_BYTES = 8, PROFILE_AT = BOX_HEAD_BYTES + 3, SPACE_AT = PROFILE_AT + 16 };
enum { RESTRICTED_PROFILE = 2, ANY_PROFILE = 3 };

static size_t size_of_box(const uint8_t *box)
{
    return (size_t)box[0] << 24 | (size_t)box[1] << 16 | (size_t)box[2] << 8 | box[3];
}

/* The first box of colours, which is the one that counts; or NULL. */
static const uint8_t *find_colors(const fz_buffer *file)
{
    for (size_t at = 0, size; file->len - at >= BOX_HEAD_BYTES; at += size) {
        const uint8_t *box = file->data + at;
        size = memcmp(box + 4, "jp2h", 4) == 0 ? BOX_HEAD_BYTES : size_of_box(box);
        if (size < BOX_HEAD_BYTES || size > file->len - at)
            return NULL;
        if (memcmp(box + 4, "colr", 4) == 0)
            return box;
    }
    return NULL;
}

static void name_space(fz_context *context, pdf_document *document, pdf_obj *image,
                       const uint8_t *box)
{
    if (box == NULL || size_of_box(box) < SPACE_AT + 4 ||
        (box[BOX_HEAD_BYTES] != RESTRICTED_PROFILE && box[BOX_HEAD_BYTES] != ANY_PROFILE))
        return;
    fz_buffer *bytes =
        fz_new_buffer_from_copied_data(context, box + PROFILE_AT, size_of_box(box) - PROFILE_AT);
    pdf_obj *stream = pdf_add_stream(context, document, bytes, NULL, false);
    fz_drop_buffer(context, bytes);
    pdf_dict_put_int(context, stream, PDF_NAME(N),
                     memcmp(box + SPACE_AT, "GRAY", 4) == 0   ? 1
                     : memcmp(box + SPACE_AT, "CMYK", 4) == 0 ? 4
                                                              : 3);
    pdf_obj *space = pdf_dict_put_array(context, image, PDF_NAME(ColorSpace), 2);
    pdf_array_push(context, space, PDF_NAME(ICCBased));
    pdf_array_push_drop(context, space, stream);
}

void jpeg2000_name_space(fz_context *context, pdf_document *document, pdf_obj *object)
{
    if (pdf_dict_get(context, object, PDF_NAME(ColorSpace)) != NULL ||
        !pdf_is_jpx_image(context, object))
        return;
    fz_try (context) {
        fz_buffer *file = pdf_load_stream(context, object);
        name_space(context, document, object, find_colors(file));
        fz_drop_buffer(context, file);
    }
    fz_catch (context)
        fz_warn(context, "cannot load an image in JPEG 2000");
}
