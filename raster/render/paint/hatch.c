#include "raster/render/paint/hatch.h"

#include <stdlib.h>

#include "core/area/hatch_period.h"
#include "raster/render/paint/convex.h"

/* A hatch's slope is a fraction with terms up to this, good to a pixel in eight million. */
#define HATCH_SLOPE_TERM_MAX 4194304.0
#define HATCH_REFERENCE_MAX_PX 8388608.0

static struct point along_on_device(const struct gstate *gstate)
{
    return transform_vector(&gstate->mapping->to_device,
                            direction_at(gstate->style->hatch.angle_deg));
}

struct subpoint hatch_direction(const struct gstate *gstate)
{
    const struct point along = along_on_device(gstate);
    const double factor = HATCH_SLOPE_TERM_MAX / greater(fabs(along.x), fabs(along.y));
    const struct subpoint terms = {llrint(along.x * factor), llrint(along.y * factor)};
    const int64_t common = gcd(abs64(terms.x), abs64(terms.y)) * (terms.y < 0 ? -1 : 1);
    return (struct subpoint){terms.x / common, terms.y / common};
}

/* A hairline is one pixel thick across its longer axis. */
static struct subpoint hatch_side(const struct pixel_pen *pixel_pen, struct point along)
{
    if (!pixel_pen->is_hairline)
        return pixel_pen_side(pixel_pen, pixel_pen_direction(pixel_pen, along));
    return fabs(along.x) > fabs(along.y) ? (struct subpoint){0, SUBPIXELS / 2}
                                         : (struct subpoint){SUBPIXELS / 2, 0};
}

/* A line whose middle stays outside this leaves no ink in the box. */
static struct box box_within_reach(const struct gstate *gstate, struct pixel_box box)
{
    const struct point half_px = gstate->pixel_pen.half_px;
    return box_grown(box_of_pixels(box), greater(half_px.x, half_px.y) + 2);
}

struct pixel_hatch hatch_lines_over(const struct gstate *gstate, struct point near,
                                    struct pixel_box box)
{
    const struct plot_mapping *mapping = gstate->mapping;
    const struct style *style = gstate->style;
    const struct point along_plu = direction_at(style->hatch.angle_deg);
    const struct point reference = transform_point(&mapping->to_device, near);
    struct pixel_hatch lines = {
        .direction = hatch_direction(gstate),
        .side = hatch_side(&gstate->pixel_pen, along_on_device(gstate)),
        .to_device = &mapping->to_device,
        .reference = {clamp(reference.x, -HATCH_REFERENCE_MAX_PX, HATCH_REFERENCE_MAX_PX),
                      clamp(reference.y, -HATCH_REFERENCE_MAX_PX, HATCH_REFERENCE_MAX_PX)},
        .across_plu = {-along_plu.y, along_plu.x},
        .spacing = style->hatch.spacing_plu,
    };
    const struct point reference_plu = transform_point(&mapping->to_plot, lines.reference);
    lines.phase =
        fmod(point_dot(point_sub(style->anchor, reference_plu), lines.across_plu), lines.spacing);
    const struct interval range =
        box_project(transform_box(&mapping->to_plot, box_within_reach(gstate, box)), reference_plu,
                    lines.across_plu);
    lines.number = (int64_t)ceil((range.low - lines.phase) / lines.spacing);
    lines.last = (int64_t)floor((range.high - lines.phase) / lines.spacing);
    return lines;
}

uint64_t hatch_work(const struct gstate *gstate, struct pixel_box box)
{
    const double width_px = box.right - box.left, height_px = box.bottom - box.top;
    const double spacing_px = gstate_hatch_spacing_plu(gstate) * gstate->mapping->scale.x;
    return (uint64_t)((width_px + height_px) / spacing_px * (double)WORK_OF_STEP +
                      width_px * height_px *
                          ((double)WORK_OF_ROW / spacing_px + 1.0 / (double)BITS_PER_WORK));
}

/* Each line runs on from its foot past the clip. */
static void paint_each_line(const struct surface *surface, const struct gstate *gstate,
                            struct point near)
{
    struct pixel_hatch lines = hatch_lines_over(gstate, near, surface->clip);
    const struct subpoint direction = lines.direction;
    const struct box visible = box_within_reach(gstate, surface->clip);
    const double step_px = (double)max64(abs64(direction.x), direction.y) / SUBPIXELS;
    for (struct point foot; hatch_next(&lines, &foot);) {
        const struct box both = box_with_point(visible, foot);
        const int64_t steps = (int64_t)(lesser(box_longer_side(both), FAR_PX / 2) / step_px) + 1;
        const struct subpoint at = subpoint_of(foot);
        paint_bar(
            surface, (struct subpoint){at.x - steps * direction.x, at.y - steps * direction.y},
            (struct subpoint){at.x + steps * direction.x, at.y + steps * direction.y}, lines.side);
    }
}

/* Sets a row of the clip's bits from the masks, whose first bit lies at x = `left`. */
static void copy_masks(const struct surface *surface, int32_t y, const uint8_t *masks, int32_t left)
{
    uint8_t *row = canvas_row(surface->canvas, y);
    for (int32_t x = surface->clip.left / 8 * 8; x < surface->clip.right; x += WORD_RUN_BITS) {
        const uint32_t at = (uint32_t)(x - left);
        const uint64_t word = load_big(masks + at / 8) << at % 8;
        const uint64_t inside = ~(UINT64_MAX >> min32(surface->clip.right - x, WORD_RUN_BITS));
        store_native(row + x / 8, htobe64(word & inside));
    }
}

/* Paints one period of the lines as masks, and copies those down the clip. */
static bool replay_hatch(const struct surface *surface, const struct gstate *gstate,
                         struct point near, struct subpoint direction, struct hatch_period period,
                         struct failure *failure)
{
    const struct pixel_box clip = surface->clip;
    const struct run columns =
        hatch_period_columns(period, (struct run){clip.left / 8 * 8, clip.right});
    const int32_t width_px = columns.right - columns.left;
    const size_t stride = (size_t)width_px / 8 + 2 * sizeof(uint64_t);
    uint8_t *masks = allocate((size_t)period.row_count, stride, failure);
    if (masks == NULL)
        return false;
    struct pixel_hatch lines = hatch_lines_over(
        gstate, near,
        (struct pixel_box){columns.left, clip.top, columns.right, clip.top + period.row_count});
    for (struct point foot; hatch_next(&lines, &foot);) {
        struct strip strip = hatch_strip(subpoint_of(foot), direction, lines.side, clip.top);
        for (int32_t row = 0; row < period.row_count; row++) {
            const int64_t left = max64(strip.left.x - columns.left, 0);
            const int64_t right = min64(strip.right.x - columns.left, width_px);
            if (left < right)
                band_put_run(BAND_BITS, masks + (size_t)row * stride,
                             (struct ink_run){(int32_t)left, (int32_t)right, 1});
            edge_step(&strip.left);
            edge_step(&strip.right);
        }
    }
    canvas_touch(surface->canvas, clip.left, clip.right);
    for (int32_t row = 0; row < clip.bottom - clip.top; row++)
        copy_masks(surface, clip.top + row, masks + (size_t)(row % period.row_count) * stride,
                   columns.left + row / period.row_count * period.shift_px);
    free(masks);
    return true;
}

bool paint_solid_hatch(const struct surface *surface, const struct gstate *gstate,
                       struct point near, struct failure *failure)
{
    const int32_t row_count = surface->clip.bottom - surface->clip.top;
    const struct subpoint direction = hatch_direction(gstate);
    const struct hatch_period period = hatch_period_of(direction, row_count, 1);
    if (direction.y != 0 && 2 * period.row_count <= row_count)
        return replay_hatch(surface, gstate, near, direction, period, failure);
    paint_each_line(surface, gstate, near);
    return true;
}
