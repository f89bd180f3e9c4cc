#include "raster/render/painter.h"

#include <stdlib.h>

#include "raster/render/mark_painter.h"
#include "raster/render/paint/quads.h"
#include "raster/render/ways.h"

/* Items, their marks and their paths are scattered, so they are asked for this many entries ahead.
 */
enum { PREFETCH_ITEMS = 12, PREFETCH_MARKS = 6, PREFETCH_PATHS = 2 };

bool painter_open(struct painter *painter, const struct scene *scene, const struct raster *raster,
                  struct failure *failure)
{
    *painter = (struct painter){.scene = scene, .raster = raster};
    if (!canvas_open(&painter->canvas, raster->format, (uint32_t)scene->box.right, raster->width_px,
                     raster->band_rows, failure))
        return false;
    if (raster->format != BAND_RGB)
        painter->canvas.microtiles = microtile_painters_for(raster->simd->level);
    return true;
}

void painter_close(struct painter *painter)
{
    canvas_close(&painter->canvas);
    canvas_close(&painter->stencil);
    area_free(&painter->area);
    microtile_area_free(&painter->microtile_area);
    clip_spans_free(&painter->clip_spans);
    backdrop_free(&painter->backdrop);
    path_free(&painter->dashes);
    free(painter->run_list);
    free(painter->run_scan);
    free(painter->entries.items);
}

/* Inlined, or the compiler drops the call as one that does nothing. */
static ALWAYS_INLINE void prefetch(const struct scene *scene, const uint32_t *entries,
                                   struct pixel_box box)
{
    __builtin_prefetch(&scene->items.items[entries[PREFETCH_ITEMS]]);
    const struct item *item = &scene->items.items[entries[PREFETCH_MARKS]];
    if (item->kind == ITEM_HAIRLINE) {
        __builtin_prefetch(&scene->hairlines.items[item->detail]);
    } else if (item->kind == ITEM_LONG_BAR) {
        __builtin_prefetch(&scene->long_bars.items[item->detail].rows);
        __builtin_prefetch(&scene->long_bars.items[item->detail].right.slope.dy);
    } else {
        __builtin_prefetch(item_mark(scene, item));
        if (item->is_slice)
            __builtin_prefetch(&scene->slices.items[item->detail]);
    }
    item = &scene->items.items[entries[PREFETCH_PATHS]];
    if (item->kind == ITEM_HAIRLINE || item->kind == ITEM_LONG_BAR || !item_reaches(item, box))
        return;
    const struct mark *mark = item_mark(scene, item);
    const struct path_store *store = &scene->gstates.items[item->gstate].mapping->plot->paths;
    const struct slice *slice = item->is_slice ? &scene->slices.items[item->detail] : NULL;
    if (slice != NULL && slice->is_traced)
        path_prefetch(path_part(path_view(&scene->traced), slice->range));
    else
        path_store_prefetch(store, mark->range, mark->packing,
                            slice != NULL ? slice->range : mark_whole(mark));
}

/* Ink of one kind may wait, as quads, since its order does not matter. */
static void take_gstate(struct painter *painter, struct paint_context *paint,
                        const struct gstate *gstate, struct pixel_box box)
{
    struct surface *surface = &paint->surface;
    const struct pixel_box clip = pixel_box_intersection(gstate->clip, box);
    if (!gstate_only_sets(gstate) || gstate->brush.flip != surface->brush.flip ||
        memcmp(&clip, &surface->clip, sizeof clip) != 0)
        quads_flush(surface);
    paint->gstate = gstate;
    surface->brush = gstate->brush;
    surface->clip = clip;
    choose_shape_way(surface, gstate, &painter->quads);
}

bool painter_charge(struct painter *painter, struct failure *failure)
{
    /* Rounded up, and at the same points whichever thread paints, so that the sum is always the
     * same. */
    const uint64_t work_ns = (painter->canvas.work + painter->stencil.work) / WORK_PER_NS + 1;
    painter->canvas.work = painter->stencil.work = 0;
    return budget_charge(painter->scene->budget, (double)work_ns, failure);
}

static void finish_band(struct painter *painter, struct surface surface)
{
    const struct scene *scene = painter->scene;
    struct canvas *canvas = &painter->canvas;
    if (scene->is_negative) {
        surface.clip = canvas->box;
        surface.microtiles = NULL;
        surface.brush = color_map_brush(&scene->color_map, &INVERTING_INK, RGB_BLACK, RGB_BLACK,
                                        (struct screen_origin){0, 0});
        paint_box(&surface, canvas->box);
    } else if (scene->color_map.has_shading && canvas->format == BAND_RGB) {
        const struct band band = canvas_band(canvas, painter->raster);
        for (uint32_t row = 0; row < band.row_count; row++)
            for (const struct byte_range *range = band.touched;
                 range < band.touched + band.touched_count; range++)
                surface.simd->mix(canvas_band_row(canvas, row) + range->start,
                                  range->end - range->start, RGB_WHITE * EACH_PIXEL, 0);
    }
}

/* Paints them within a box of the canvas, whatever their clip paths. */
static bool paint_entries(struct painter *painter, struct paint_context paint,
                          struct entries entries, struct pixel_box box, struct failure *failure)
{
    const struct scene *scene = painter->scene;
    const struct item *items = scene->items.items;
    const uint32_t *const end = entries.end;
    paint.gstate = NULL;
    for (const uint32_t *entry = entries.first; entry < end;) {
        struct entries group = {entry, entry + 1}; /* of one mark */
        const struct item *item = &items[*entry++];
        if (end - entry > PREFETCH_ITEMS)
            prefetch(scene, entry, box);
        if (!item_reaches(item, box))
            continue;
        const struct gstate *gstate = &scene->gstates.items[item->gstate];
        if (paint.gstate == NULL || gstate != paint.gstate)
            take_gstate(painter, &paint, gstate, box);
        if (gstate->alpha < ALPHA_OPAQUE)
            paint_move_screen(&paint, item->mark);
        if (item->kind == ITEM_HAIRLINE && !gstate->needs_stencil) {
            paint_hairline(&paint.surface, &scene->hairlines.items[item->detail]);
            continue;
        }
        if (item->kind == ITEM_LONG_BAR &&
            paint_long_bar(&paint.surface, &scene->long_bars.items[item->detail]))
            continue;
        while (entry < end && items[*entry].mark == item->mark &&
               items[*entry].gstate == item->gstate)
            group.end = ++entry;
        if (paint.surface.runs != NULL && paint.surface.runs->is_full)
            break;
        if (!keep_going(painter->scene->context, failure) ||
            !paint_mark(painter, &paint, group, failure) ||
            (painter->canvas.work + painter->stencil.work >
                 (uint64_t)CHARGED_AT_ONCE_NS * WORK_PER_NS &&
             !painter_charge(painter, failure)))
            return false;
    }
    quads_flush(&paint.surface);
    return true;
}

/* Entries in a row whose items, if they reach the band, have one clip path or none. */
struct clipped_run {
    struct entries entries;
    const struct gstate *gstate; /* of any of those items; NULL if there are none */
    struct pixel_box box;        /* round them */
};

static bool have_same_clip(const struct gstate *a, const struct gstate *b)
{
    return a->style->clip == b->style->clip && a->mapping == b->mapping;
}

static struct clipped_run first_run(const struct scene *scene, struct entries entries,
                                    struct pixel_box band)
{
    struct clipped_run run = {.entries = {entries.first, entries.first}, .box = PIXEL_BOX_EMPTY};
    for (; run.entries.end < entries.end; run.entries.end++) {
        const struct item *item = &scene->items.items[*run.entries.end];
        const struct gstate *gstate = &scene->gstates.items[item->gstate];
        if (!item_reaches(item, band))
            continue;
        if (run.gstate != NULL && gstate != run.gstate && !have_same_clip(gstate, run.gstate))
            break;
        run.gstate = gstate;
        run.box = pixel_box_union(run.box, item->box);
    }
    run.box = pixel_box_intersection(run.box, band);
    return run;
}

static bool paint_run(struct painter *painter, struct paint_context paint, struct clipped_run run,
                      struct failure *failure)
{
    if (run.gstate == NULL || run.gstate->style->clip == NO_CLIP)
        return paint_entries(painter, paint, run.entries, painter->canvas.box, failure);
    struct span_list inside;
    paint.gstate = run.gstate;
    if (!clip_spans_find(&painter->clip_spans, &painter->scene->clips, &paint, &inside, failure) ||
        !backdrop_save(&painter->backdrop, &painter->canvas, inside, &run.box, failure) ||
        !paint_keeps_going(&paint, failure) ||
        (!pixel_box_is_empty(run.box) &&
         !paint_entries(painter, paint, run.entries, run.box, failure)))
        return false;
    backdrop_restore(&painter->backdrop, &painter->canvas);
    return true;
}

static struct paint_context begin_box(struct painter *painter, struct pixel_box box)
{
    const struct scene *scene = painter->scene;
    painter->canvas.box = box;
    return (struct paint_context){
        .surface = {&painter->canvas, .simd = painter->raster->simd,
                    .curve_algorithm = scene->curve_algorithm},
        .color_map = &scene->color_map,
        .context = scene->context,
        .budget = scene->budget,
    };
}

bool painter_paint(struct painter *painter, struct pixel_box box, struct failure *failure)
{
    const struct scene *scene = painter->scene;
    const struct paint_context paint = begin_box(painter, box);
    struct entries bin = bins_at(&scene->bins, box.left, box.top);
    painter->canvas.work += (uint64_t)(bin.end - bin.first) * WORK_OF_ITEM;
    clip_spans_forget(&painter->clip_spans);
    while (bin.first < bin.end) {
        const struct clipped_run run = scene->clips.clips.count > 0
                                           ? first_run(scene, bin, box)
                                           : (struct clipped_run){.entries = bin};
        if (!paint_run(painter, paint, run, failure))
            return false;
        bin.first = run.entries.end;
    }
    finish_band(painter, paint.surface);
    return true;
}

static bool open_runs(struct painter *painter, struct failure *failure)
{
    if (painter->run_list == NULL)
        painter->run_list = allocate(1, sizeof *painter->run_list, failure);
    if (painter->run_scan == NULL)
        painter->run_scan = allocate(1, sizeof *painter->run_scan, failure);
    return painter->run_list != NULL && painter->run_scan != NULL;
}

bool painter_list_runs(struct painter *painter, struct pixel_box box, struct run_scan **scan,
                       struct failure *failure)
{
    const struct scene *scene = painter->scene;
    const struct run_allowance allowance = run_allowance_of(scene, box);
    *scan = NULL;
    if (allowance.visit_count == 0)
        return true;
    if (!array_reserve(painter->entries, bins_count_across(&scene->bins, box.top) + 1, failure))
        return false;
    const struct entries entries =
        bins_across(&scene->bins, scene->items.items, box.top, painter->entries.items);
    painter->canvas.work += (uint64_t)(entries.end - entries.first) * WORK_OF_ITEM;
    if (!band_may_suit_runs(scene, entries, box, allowance))
        return true;
    if (!open_runs(painter, failure))
        return false;
    struct paint_context paint = begin_box(painter, box);
    struct run_list *list = paint.surface.runs = painter->run_list;
    run_list_start(list, (struct rows){box.top, box.bottom}, allowance.change_count,
                   scene->line_algorithm);
    if (!paint_entries(painter, paint, entries, box, failure))
        return false;
    painter->canvas.work += list->stepper.decision_count * WORK_PER_NS;
    if (list->is_full)
        return true;
    run_scan_start(painter->run_scan, list);
    *scan = band_suits_runs(painter->run_scan, allowance) ? painter->run_scan : NULL;
    return true;
}
