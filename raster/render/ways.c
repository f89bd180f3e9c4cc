#include "raster/render/ways.h"

#include "raster/render/paint/microtile_area.h"

/* Prices in visits, by measurement: `make bench-sheets ONLY=long` shows what they come to. */
enum {
    PIXELS_PER_VISIT = 500, /* of a row of bits; indices cost twice as much */
    VISITS_PER_ROW = 4,
    VISITS_PER_ENTRY = 4,
    VISITS_PER_CHANGE = 3,
    VISITS_PER_SHAPE = 30,
    CHANGES_PER_GLYPH_ROW = 4,
    /* Once listing has begun its cost is spent, so it goes on to so many times the allowance. */
    OVERRUN = 2,
    SHARE_ONE = 256
};

/* The palette entry that the gstate paints over whatever is there, or -1 if it does anything else.
 */
static int32_t solid_ink(const struct gstate *gstate)
{
    const struct brush *brush = &gstate->brush;
    if (gstate_only_sets(gstate))
        return brush->kind == BRUSH_INDEX ? (uint8_t)brush->flip : 1;
    const bool clears_dots = brush->depth == 0 || (brush->keep | brush->flip) == 0;
    const bool clears_gaps = brush->depth == 255 || (brush->kept_depth == 0 && !brush->flips_gaps);
    return brush->kind == BRUSH_MIX_BITS && clears_dots && clears_gaps && gstate->pattern == NULL
               ? 0
               : -1;
}

struct run_allowance run_allowance_of(const struct scene *scene, struct pixel_box band)
{
    const enum band_format format = scene->color_map.format;
    if (scene->band_way == BANDS_AS_PIXELS || format == BAND_RGB || scene->is_negative)
        return (struct run_allowance){0, 0};
    if (scene->band_way == BANDS_AS_RUNS)
        return (struct run_allowance){UINT32_MAX, RUN_CHANGES_MAX};
    const uint64_t visit_count = (uint64_t)(band.bottom - band.top) *
                                 (uint64_t)(band.right / PIXELS_PER_VISIT + VISITS_PER_ROW) *
                                 (format == BAND_INDEXED ? 2 : 1);
    if (bins_count_across(&scene->bins, band.top) * VISITS_PER_ENTRY > visit_count)
        return (struct run_allowance){0, 0};
    return (struct run_allowance){visit_count,
                                  (uint32_t)(OVERRUN * visit_count / VISITS_PER_CHANGE)};
}

static bool runs_can_hold(const struct item *item, const struct gstate *gstate)
{
    return item->kind != ITEM_IMAGE && item->kind != ITEM_SHARP_STENCIL && !gstate->is_hatched &&
           !gstate->needs_stencil && gstate->style->clip == NO_CLIP && solid_ink(gstate) >= 0;
}

/* Of its path, or its glyphs. */
static int64_t count_steps(const struct scene *scene, const struct item *item)
{
    if (item->kind == ITEM_HAIRLINE || item->kind == ITEM_LONG_BAR)
        return 1;
    const struct path_range range =
        item->is_slice ? scene->slices.items[item->detail].range : item_mark(scene, item)->range;
    if (item->kind != ITEM_GLYPHS)
        return range.verb_count;
    const struct stored_glyphs glyphs =
        path_store_glyphs(&scene->gstates.items[item->gstate].mapping->plot->paths, range);
    return glyphs.end - glyphs.first;
}

bool band_may_suit_runs(const struct scene *scene, struct entries entries, struct pixel_box band,
                        struct run_allowance allowance)
{
    const int64_t all_rows = (int64_t)(band.bottom - band.top) * SHARE_ONE;
    int64_t row_count = 0, changes = 0, shapes = 0; /* the last two in shares */
    for (const uint32_t *entry = entries.first; entry < entries.end; entry++) {
        const struct item *item = &scene->items.items[*entry];
        if (!item_reaches(item, band))
            continue;
        const struct gstate *gstate = &scene->gstates.items[item->gstate];
        if (!runs_can_hold(item, gstate))
            return false;
        const struct pixel_box box = item->box;
        const int32_t rows = min32(box.bottom, band.bottom) - max32(box.top, band.top);
        const int32_t height_px = box.bottom - box.top;
        const int32_t drift_px = box.right - box.left - 2 * (int32_t)gstate->pixel_pen.reach_px;
        row_count += rows;
        changes += (int64_t)rows * SHARE_ONE * min32(max32(drift_px, 0), height_px) / height_px;
        const int64_t steps = (int64_t)rows * SHARE_ONE * count_steps(scene, item) / height_px;
        shapes += SHARE_ONE + steps;
        /* A bar and a join at each step, which may change in every row that the pen covers. */
        if (item->kind == ITEM_STROKE && !gstate->pixel_pen.is_hairline)
            changes += 2 * steps * min32(gstate->pixel_pen.height_px, rows);
        if (item->kind == ITEM_GLYPHS)
            changes += CHANGES_PER_GLYPH_ROW * steps * min32(box.right - box.left, height_px);
        const int64_t visit_count =
            row_count * min64(changes, all_rows) / all_rows +
            (changes * VISITS_PER_CHANGE + shapes * VISITS_PER_SHAPE) / SHARE_ONE;
        if ((uint64_t)visit_count > allowance.visit_count)
            return false;
    }
    return true;
}

bool band_suits_runs(const struct run_scan *scan, struct run_allowance allowance)
{
    return scan->visit_count <= OVERRUN * allowance.visit_count;
}

void choose_shape_way(struct surface *surface, const struct gstate *gstate,
                      struct microtile_quads *quads)
{
    if (surface->runs != NULL) {
        surface->runs->ink = (uint8_t)solid_ink(gstate);
        return;
    }
    surface->microtiles = gstate_only_sets(gstate) ? surface->canvas->microtiles : NULL;
    surface->quads = surface->microtiles != NULL ? quads : NULL;
}

enum area_way choose_area_way(const struct band_area *area, const struct paint_context *paint)
{
    const struct gstate *gstate = paint->gstate;
    const struct canvas *canvas = paint->surface.canvas;
    if (canvas->format == BAND_RGB || gstate->pattern != NULL ||
        (gstate->is_hatched && gstate->is_dashed))
        return AREA_BY_PIXELS;
    return paint->surface.runs == NULL && canvas->microtiles != NULL &&
                   gstate->brush.kind != BRUSH_NONE && gstate->style->fill_rule != FILL_NON_ZERO &&
                   microtile_area_packs(area, paint)
               ? AREA_IN_MICROTILES
               : AREA_BY_SPANS;
}
