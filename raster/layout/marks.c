#include "raster/layout/marks.h"

bool marks_add_line(struct path_buffer *marks, struct point from, struct point to,
                    struct failure *failure)
{
    return path_move(marks, from, failure) && path_line(marks, to, failure);
}

bool marks_place(const struct layout *layout, const struct path_buffer *marks,
                 struct placement *placement, struct failure *failure)
{
    struct plot *plot = plot_create(&layout->setup->context->limits, failure);
    if (!plot || !sequence_keep(layout->out, plot, failure))
        return false;
    *placement = (struct placement){plot, TRANSFORM_IDENTITY, .clip = BOX_EVERYTHING};
    struct style style = style_default();
    style.stroke.width_plu = MARK_WIDTH_PLU;
    style.stroke.cap = CAP_ROUND;
    style.stroke.join = JOIN_ROUND;
    style.is_label = true;
    uint32_t index;
    return plot_add_style(plot, &style, &index, failure) &&
           plot_add_stroke(plot, index, path_view(marks), 0, failure);
}
