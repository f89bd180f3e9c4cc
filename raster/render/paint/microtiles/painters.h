/* The painters of microtiles.h, for the instruction set of the includer: see lanes.h. */
#ifndef RASTER_RENDER_PAINT_MICROTILES_PAINTERS_H
#define RASTER_RENDER_PAINT_MICROTILES_PAINTERS_H

#include "raster/render/paint/microtiles/quad_painters.h"

/* A packed edge in each lane. */
struct stepper {
    wide_lanes first, second;
    uint64_t step;
};

LANE_FUNCTION struct stepper stepper_at(struct packed_edge edge, int32_t rows_on)
{
    const uint64_t step = (uint64_t)edge.step;
    const wide_lanes first =
        FIRST_ROWS * step + ((uint64_t)edge.position + (uint64_t)rows_on * step);
    return (struct stepper){first, first + SECOND_ROWS_ON * step, LANES * step};
}

LANE_FUNCTION lanes step_lanes(struct stepper *stepper)
{
    const lanes x = high_halves(stepper->first, stepper->second);
    stepper->first += stepper->step;
    stepper->second += stepper->step;
    return x;
}

SIMD_TARGET static void paint_box(const struct microtile_grid *given, struct pixel_box box)
{
    const struct microtile_grid grid = *given;
    for (int32_t y = lanes_top(&grid, box.top); y < box.bottom; y += LANES)
        put_lanes(&grid, lanes_group(&grid, y), rows_within(y, box.top, box.bottom), each(box.left),
                  each(box.right), (struct run){box.left, box.right});
}

LANE_FUNCTION void put_strips(const struct microtile_grid *given, struct pixel_box box,
                              const struct microtile_sides *along,
                              const struct microtile_sides *across)
{
    const struct microtile_grid grid = *given;
    int32_t y = lanes_top(&grid, box.top);
    struct stepper left = stepper_at(along->left, y - box.top),
                   right = stepper_at(along->right, y - box.top);
    struct stepper other_left = left, other_right = right;
    if (across != NULL) {
        other_left = stepper_at(across->left, y - box.top);
        other_right = stepper_at(across->right, y - box.top);
    }
    int64_t least =
        packed_after(along->left, y - box.top + (along->left.step < 0 ? LANES - 1 : 0)).position;
    int64_t most =
        packed_after(along->right, y - box.top + (along->right.step > 0 ? LANES - 1 : 0)).position;
    for (; y < box.bottom; y += LANES, least += (int64_t)left.step, most += (int64_t)right.step) {
        lanes from = lane_max(step_lanes(&left), each(box.left));
        lanes to = lane_min(step_lanes(&right), each(box.right));
        if (across != NULL) {
            from = lane_max(from, step_lanes(&other_left));
            to = lane_min(to, step_lanes(&other_right));
        }
        const struct run columns = {max32(packed_x(least), box.left),
                                    min32(packed_x(most), box.right)};
        if (columns.left < columns.right)
            put_lanes(&grid, lanes_group(&grid, y), rows_within(y, box.top, box.bottom), from, to,
                      columns);
    }
}

SIMD_TARGET static void paint_strip(const struct microtile_grid *grid, struct pixel_box box,
                                    const struct microtile_sides *sides)
{
    put_strips(grid, box, sides, NULL);
}

SIMD_TARGET __attribute__((nonnull)) static void paint_bar(const struct microtile_grid *grid,
                                                           struct pixel_box box,
                                                           const struct microtile_sides *along,
                                                           const struct microtile_sides *across)
{
    put_strips(grid, box, along, across);
}

SIMD_TARGET static void paint_convex(const struct microtile_grid *grid, struct pixel_box box,
                                     const struct microtile_edge *edges, size_t count)
{
    for (int32_t y = lanes_top(grid, box.top); y < box.bottom; y += LANES) {
        lanes up = each(0), down = each(0);
        for (const struct microtile_edge *side = edges; side < edges + count; side++) {
            struct stepper stepper = stepper_at(side->edge, y - side->rows.top);
            const lanes x = step_lanes(&stepper),
                        rows = rows_within(y, side->rows.top, side->rows.bottom);
            const lanes runs_down = each(-(int32_t)side->runs_down);
            up ^= (up ^ x) & rows & ~runs_down;
            down ^= (down ^ x) & rows & runs_down;
        }
        put_lanes(grid, lanes_group(grid, y), rows_within(y, box.top, box.bottom),
                  lane_max(lane_min(up, down), each(box.left)),
                  lane_min(lane_max(up, down), each(box.right)), (struct run){box.left, box.right});
    }
}

SIMD_TARGET static void paint_disc(const struct microtile_grid *grid, struct pixel_box box,
                                   const uint8_t *insets)
{
    for (int32_t y = lanes_top(grid, box.top); y < box.bottom; y += LANES) {
        const lanes inset = load_bytes(insets + (y - box.top));
        put_lanes(grid, lanes_group(grid, y), rows_within(y, box.top, box.bottom), box.left + inset,
                  box.right - inset, (struct run){box.left, box.right});
    }
}

SIMD_TARGET static void paint_runs(const struct microtile_grid *given, struct rows rows,
                                   const int32_t *lefts, const int32_t *rights, int32_t center_x,
                                   int32_t sign)
{
    const struct microtile_grid grid = *given;
    for (int32_t y = lanes_top(&grid, rows.top); y < rows.bottom; y += LANES) {
        const int32_t first = max32(y, rows.top) - rows.top,
                      last = min32(y + LANES, rows.bottom) - 1 - rows.top;
        const int32_t least = min32(lefts[first], lefts[last]),
                      most = max32(rights[first], rights[last]);
        const lanes left = lanes_at(lefts + (y - rows.top)),
                    right = lanes_at(rights + (y - rows.top));
        const lanes within = rows_within(y, rows.top, rows.bottom);
        uint8_t *group = lanes_group(&grid, y);
        if (sign > 0)
            put_lanes(&grid, group, within, center_x + left, center_x + right,
                      (struct run){center_x + least, center_x + most});
        else
            put_lanes(&grid, group, within, center_x + 1 - right, center_x + 1 - left,
                      (struct run){center_x + 1 - most, center_x + 1 - least});
    }
}

SIMD_TARGET static void paint_sprite(const struct microtile_grid *given, struct pixel_box box,
                                     const uint32_t *words, size_t column_words)
{
    const struct microtile_grid grid = *given;
    const lanes shift = each(box.left % MICROTILE_PX);
    for (int32_t y = lanes_top(&grid, box.top); y < box.bottom; y += LANES) {
        const lanes rows = rows_within(y, box.top, box.bottom);
        const uint32_t *column = words + (y - box.top);
        uint8_t *group = lanes_group(&grid, y);
        uint32_t microtile = (uint32_t)box.left / MICROTILE_PX;
        lanes carried = each(0);
        for (int32_t x = box.left; x < box.right; x += MICROTILE_PX, column += column_words) {
            const lanes bits = lanes_at(column) & rows;
            put_mask(&grid, microtile_in(&grid, group, microtile++),
                     carried | shifted_right(bits, shift));
            carried = shifted_left(bits, MICROTILE_PX - shift);
        }
        put_mask(&grid, microtile_in(&grid, group, microtile), carried);
    }
}

/* A microtile keeps how its pixels differ from those of the microtile before, so a side marks only
 * those that it crosses. */
SIMD_TARGET static void toggle(const struct microtile_grid *given,
                               const struct microtile_edge *side, int32_t width_px)
{
    const struct microtile_grid grid = *given;
    const struct rows rows = side->rows;
    int32_t y = lanes_top(&grid, rows.top);
    struct stepper stepper = stepper_at(side->edge, y - rows.top);
    for (; y < rows.bottom; y += LANES) {
        const int32_t upper =
            packed_x(packed_after(side->edge, max32(y, rows.top) - rows.top).position);
        const int32_t lower = packed_x(
            packed_after(side->edge, min32(y + LANES, rows.bottom) - 1 - rows.top).position);
        const int32_t first = min32(max32(min32(upper, lower), 0), width_px - 1) / MICROTILE_PX;
        const int32_t last = min32(max32(max32(upper, lower), 0), width_px - 1) / MICROTILE_PX;
        const lanes within = rows_within(y, rows.top, rows.bottom);
        lanes x = step_lanes(&stepper) - first * MICROTILE_PX, before = each(0);
        uint8_t *place = lanes_group(&grid, y) + (size_t)first * MICROTILE_BYTES;
        for (int32_t microtile = first; microtile <= last;
             microtile++, x -= MICROTILE_PX, place += MICROTILE_BYTES) {
            const lanes inside = pixels_from(within, x);
            *(lanes *)(void *)place ^= inside ^ before;
            before = inside;
        }
        *(lanes *)(void *)place ^= within ^ before;
    }
}

LANE_FUNCTION void fill_lanes(const struct microtile_grid *grid, struct pixel_box box, int32_t y,
                              uint8_t *toggles, const struct microtile_ink *ink, bool mixes,
                              bool is_hatched)
{
    lanes keep[2] = {each(0), each(0)}, flip[2] = {each(-1), each(-1)};
    const uint32_t first = (uint32_t)box.left / MICROTILE_PX,
                   end = (uint32_t)(box.right - 1) / MICROTILE_PX + 1;
    for (uint32_t i = 0; mixes && i < 2; i++) {
        keep[i] = lanes_at(ink->keep[(first + i) % 2] + (y - grid->top));
        flip[i] = lanes_at(ink->flip[(first + i) % 2] + (y - grid->top));
    }
    const uint8_t *hatch = NULL;
    int32_t shift = 0;
    if (is_hatched) {
        const int32_t periods = (y - ink->hatch.top) / (ink->hatch_groups * MICROTILE_ROWS);
        const int32_t x =
            (int32_t)first * MICROTILE_PX + ink->hatch_offset_px - periods * ink->hatch_shift_px;
        hatch = lanes_group(&ink->hatch, y - periods * ink->hatch_groups * MICROTILE_ROWS) +
                (size_t)(x / MICROTILE_PX) * MICROTILE_BYTES;
        shift = x % MICROTILE_PX;
    }
    uint8_t *group = lanes_group(grid, y);
    const lanes last_pixels = ~pixels_from(each(-1), each((box.right - 1) % MICROTILE_PX + 1));
    lanes inside = each(0), allowed = pixels_from(each(-1), each(box.left % MICROTILE_PX));
    for (uint32_t microtile = first; microtile < end;
         microtile++, toggles += MICROTILE_BYTES, allowed = each(-1)) {
        inside ^= lanes_at(toggles);
        *(lanes *)(void *)toggles = each(0);
        if (microtile + 1 == end)
            allowed &= last_pixels;
        lanes mask = inside & allowed;
        if (is_hatched) {
            mask &= shifted_left(lanes_at(hatch), each(shift)) |
                    shifted_right(lanes_at(hatch + MICROTILE_BYTES), each(MICROTILE_PX - shift));
            hatch += MICROTILE_BYTES;
        }
        lanes *place = (void *)microtile_in(grid, group, microtile);
        if (mixes)
            *place = (*place & (keep[(microtile - first) % 2] | ~mask)) ^
                     (flip[(microtile - first) % 2] & mask);
        else
            put_mask(grid, (uint8_t *)place, mask);
    }
    *(lanes *)(void *)toggles = each(0);
}

SIMD_TARGET static void fill(const struct microtile_grid *given, struct pixel_box box,
                             const struct microtile_grid *toggles, const struct microtile_ink *ink)
{
    const struct microtile_grid grid = *given;
    const bool mixes = ink->keep[0] != NULL, is_hatched = ink->hatch.memory != NULL;
    for (int32_t y = lanes_top(&grid, box.top); y < box.bottom; y += LANES) {
        if (mixes)
            fill_lanes(&grid, box, y, lanes_group(toggles, y), ink, true, is_hatched);
        else if (is_hatched)
            fill_lanes(&grid, box, y, lanes_group(toggles, y), ink, false, true);
        else
            fill_lanes(&grid, box, y, lanes_group(toggles, y), ink, false, false);
    }
}

#define MICROTILE_PAINTERS                                                                         \
    {                                                                                              \
        turn, paint_box, paint_strip, paint_bar, paint_convex, paint_disc, paint_runs,             \
            paint_sprite, shape_quads, paint_quads, toggle, fill                                   \
    }

#endif
