#include "raster/render/paint/microtile_area.h"

#include <stdlib.h>

#include "core/area/hatch_period.h"
#include "raster/render/paint/hatch.h"

enum { BAND_ROOM_ROWS = 4 * BAND_ROWS_MAX };

bool microtile_area_packs(const struct band_area *area, const struct paint_context *paint)
{
    const struct gstate *gstate = paint->gstate;
    const struct canvas *canvas = paint->surface.canvas;
    const int32_t row_count = canvas->box.bottom - canvas->box.top;

    for (size_t i = 0; i < area->sides.count; i++)
        if (!edge_packs(&area->sides.items[i].edge,
                        area->sides.items[i].rows.bottom - area->sides.items[i].rows.top))
            return false;
    if (!gstate->is_hatched)
        return true;
    const struct subpoint direction = hatch_direction(gstate);
    return direction.y == 0 ||
           (abs64(direction.x) < 1024 * direction.y &&
            edge_packs(&(struct edge){.slope = slope_of(direction.x, direction.y)},
                       row_count + MICROTILE_ROWS));
}

static bool reserve_microtiles(struct microtile_memory *memory, size_t size,
                               struct failure *failure)
{
    if (size <= memory->size)
        return true;
    free(memory->microtiles);
    *memory = (struct microtile_memory){aligned_alloc(MICROTILE_BYTES, 2 * size), 2 * size};
    if (memory->microtiles != NULL) {
        memset(memory->microtiles, 0, memory->size);
        return true;
    }
    memory->size = 0;
    return fail_memory(failure);
}

static size_t microtiles_across(int32_t width_px)
{
    return (size_t)ceil_div(width_px, MICROTILE_PX);
}

/* `box` is in the grid, whose x is that of the page plus `offset_px`. */
static void paint_hatch_line(const struct microtile_painters *microtiles,
                             const struct microtile_grid *grid, struct pixel_box box,
                             int32_t offset_px, const struct pixel_hatch *lines, struct subpoint at)
{
    const struct subpoint side = lines->side;
    if (lines->direction.y == 0) {
        box.top = max32(box.top, pixel_from(at.y - abs64(side.y)));
        box.bottom = min32(box.bottom, pixel_from(at.y + abs64(side.y)));
        if (box.top < box.bottom)
            microtiles->box(grid, box);
        return;
    }
    at.x += (int64_t)offset_px * SUBPIXELS;
    const struct strip strip = hatch_strip(at, lines->direction, side, box.top);
    const struct slope slope = strip.left.slope;
    /* With a period of one row, as at 45 and 90 degrees, there is no error term to pack. */
    const struct packed_edge a =
        slope.dy == 1 ? (struct packed_edge){strip.left.x * PACKED_ONE, slope.whole * PACKED_ONE}
                      : edge_pack(&strip.left);
    const int64_t b = slope.dy == 1 ? strip.right.x * PACKED_ONE : edge_pack(&strip.right).position;
    microtiles->strip(grid, box, &(struct microtile_sides){a, {b, a.step}});
}

/* Paints one period of the lines. */
static bool paint_masks(struct microtile_area *microtiled, const struct paint_context *paint,
                        struct pixel_box box, struct point near, struct microtile_ink *ink,
                        struct failure *failure)
{
    const struct subpoint direction = hatch_direction(paint->gstate);
    const struct hatch_period period =
        hatch_period_of(direction, box.bottom - box.top, MICROTILE_ROWS);
    ink->hatch_groups = period.row_count / MICROTILE_ROWS;
    ink->hatch_shift_px = period.shift_px;
    const struct run columns = hatch_period_columns(period, (struct run){box.left, box.right});
    const struct pixel_box painted = {columns.left, box.top, columns.right,
                                      box.top + period.row_count};
    const struct pixel_box in_grid = {0, painted.top, painted.right - painted.left, painted.bottom};
    ink->hatch_offset_px = -painted.left;

    ink->hatch = microtile_grid_of(NULL, microtiles_across(in_grid.right) + 1, box.top);
    const size_t size = ink->hatch.group_bytes * (size_t)ink->hatch_groups;
    if (!reserve_microtiles(&microtiled->hatch, size, failure))
        return false;
    ink->hatch.memory = memset(microtiled->hatch.microtiles, 0, size);
    struct pixel_hatch lines = hatch_lines_over(paint->gstate, near, painted);
    for (struct point foot; hatch_next(&lines, &foot);)
        paint_hatch_line(paint->surface.canvas->microtiles, &ink->hatch, in_grid,
                         ink->hatch_offset_px, &lines, subpoint_of(foot));
    return true;
}

struct ink_words {
    uint32_t keep[2][BAND_ROOM_ROWS], flip[2][BAND_ROOM_ROWS];
};

static void list_ink(const struct brush *brush, int32_t band_top, struct rows rows,
                     struct ink_words *words, struct microtile_ink *ink)
{
    for (int32_t y = rows.top; y < rows.bottom; y++) {
        const struct row_ink row = brush_row_ink(brush, y);
        const uint64_t keep = be64toh(row.keep), flip = be64toh(row.flip);
        words->keep[0][y - band_top] = (uint32_t)(keep >> MICROTILE_PX);
        words->keep[1][y - band_top] = (uint32_t)keep;
        words->flip[0][y - band_top] = (uint32_t)(flip >> MICROTILE_PX);
        words->flip[1][y - band_top] = (uint32_t)flip;
    }
    *ink = (struct microtile_ink){.keep = {words->keep[0], words->keep[1]},
                                  .flip = {words->flip[0], words->flip[1]}};
}

bool microtile_area_ink(struct microtile_area *microtiled, const struct band_area *area,
                        const struct paint_context *paint, struct pixel_box box, struct point near,
                        struct failure *failure)
{
    struct canvas *canvas = paint->surface.canvas;
    const struct microtile_grid grid =
        surface_touch_microtiles(&paint->surface, box.left, box.right);
    const int32_t top = box.top - (box.top - grid.top) % MICROTILE_ROWS,
                  left = box.left - box.left % MICROTILE_PX;
    const int32_t group_count = (int32_t)ceil_div(box.bottom - top, MICROTILE_ROWS);
    struct microtile_ink ink = {0};
    struct ink_words words;
    if (paint->gstate->brush.kind == BRUSH_MIX_BITS)
        list_ink(&paint->surface.brush, grid.top,
                 (struct rows){top, top + group_count * MICROTILE_ROWS}, &words, &ink);
    struct microtile_grid toggles =
        microtile_grid_of(NULL, microtiles_across(box.right - left), top);
    if (!reserve_microtiles(&microtiled->toggles, toggles.group_bytes * (size_t)group_count,
                            failure) ||
        (paint->gstate->is_hatched &&
         !paint_masks(microtiled, paint, (struct pixel_box){left, top, box.right, box.bottom}, near,
                      &ink, failure)))
        return false;
    toggles.memory = microtiled->toggles.microtiles;
    for (size_t i = 0; i < area->sides.count; i++) {
        const struct polygon_side *side = &area->sides.items[i];
        struct microtile_edge edge = {edge_pack(&side->edge), side->rows, false};
        edge.edge.position -= left * PACKED_ONE;
        canvas->microtiles->toggle(&toggles, &edge, box.right - left);
    }
    canvas->microtiles->fill(&grid, box, &toggles, &ink);
    return true;
}

void microtile_area_free(struct microtile_area *microtiled)
{
    free(microtiled->toggles.microtiles);
    free(microtiled->hatch.microtiles);
}
