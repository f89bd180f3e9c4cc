#include "raster/write/vector/pdf/path.h"

void pdf_put_path(struct text_writer *out, struct path path, const char *operator)
{
    const struct point *point = path.points;
    for (size_t i = 0; i < path.verb_count; i++)
        point = pdf_put_verb(out, path.verbs[i], point);
    text_put(out, operator);
}

uint32_t pdf_write_glyph(struct pdf_file *file, struct path outline)
{
    const uint32_t object = pdf_begin_object(file, 0);
    const struct box box = path_box(outline);
    /* A viewer may widen a thin stem to a pixel, which the box must not cut off. */
    const struct box room = box_grown(box, 1 + box_longer_side(box) / 2);
    text_put(&file->out, "<</Subtype/Form/Resources<<>>/BBox[");
    text_put_numbers(&file->out, (double[]){room.min.x, room.min.y, room.max.x, room.max.y}, 4, 0);
    text_put(&file->out, "]");
    struct text_writer form = {.failure = file->out.failure};
    pdf_put_path(&form, outline, "f");
    pdf_end_stream(file, &form.text);
    buffer_free(&form.text);
    return object;
}
