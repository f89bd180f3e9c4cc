/*
 * A pixel is inked if its centre is inside. Where a row or a column crosses the inside and meets no
 * centre, the nearest pixel is inked too: the dropout control of a font rasteriser.
 */
#include "raster/render/paint/outline_sprite.h"

#include "raster/plot/area_sweep.h"
#include "raster/plot/trace.h"
#include "raster/render/paint/pixel_space.h"

#define FINE_TOLERANCE_PX 0.1

static void ink_crossing(const struct surface *surface, int32_t line, struct area_span crossing,
                         bool is_row)
{
    const int32_t start = (int32_t)ceil(crossing.start), end = (int32_t)ceil(crossing.end);
    const int32_t middle = (int32_t)floor((crossing.start + crossing.end) / 2 + 0.5);
    if (start == end && is_row)
        paint_box(surface, (struct pixel_box){middle, line, middle + 1, line + 1});
    else if (start == end)
        paint_box(surface, (struct pixel_box){line, middle, line + 1, middle + 1});
    else if (is_row)
        paint_box(surface, (struct pixel_box){start, line, end, line + 1});
}

static bool sweep_lines(const struct surface *surface, struct path polyline, enum fill_rule rule,
                        bool is_row, struct failure *failure)
{
    const struct pixel_box clip = surface->clip;
    struct area_sweep sweep = {.along = {is_row, !is_row}, .rule = rule};
    /* The sweep meets the columns from right to left. */
    const int32_t first = is_row ? clip.top : 1 - clip.right;
    const int32_t end = is_row ? clip.bottom : 1 - clip.left;
    bool is_swept = sweep_begin(&sweep, polyline, failure);
    surface->canvas->work += polyline.verb_count * WORK_OF_STEP;
    for (int32_t line = first; is_swept && line < end; line++) {
        is_swept = sweep_to_line(&sweep, line, failure);
        surface->canvas->work += WORK_OF_SIDE * (1 + sweep_crossing_count(&sweep));
        for (size_t i = 0; is_swept && i < sweep.spans.count; i++)
            ink_crossing(surface, is_row ? line : -line, sweep.spans.items[i], is_row);
    }
    sweep_free(&sweep);
    return is_swept;
}

bool paint_small_outline(const struct surface *surface, struct path outline, enum fill_rule rule,
                         const struct transform *to_device, struct failure *failure)
{
    const double scale =
        greater(fabs(to_device->xx + to_device->xy), fabs(to_device->yx + to_device->yy));
    struct path_buffer flat = {0};
    bool is_painted =
        trace_flatten(outline, FINE_TOLERANCE_PX / scale, BOX_EVERYTHING, &flat, failure);
    path_transform(&flat, to_device);
    const struct path polyline = path_view(&flat);
    is_painted = is_painted && sweep_lines(surface, polyline, rule, true, failure) &&
                 sweep_lines(surface, polyline, rule, false, failure);
    if (is_painted) {
        /* A full stop may lie between the rows and between the columns. */
        const struct box box = path_box(polyline);
        if (box_longer_side(box) < 1) {
            const struct subpoint middle = subpoint_of(point_between(box.min, box.max, 0.5));
            const int32_t x = nearest_pixel(middle.x), y = nearest_pixel(middle.y);
            paint_box(surface, (struct pixel_box){x, y, x + 1, y + 1});
        }
    }
    path_free(&flat);
    return is_painted;
}
