#include "raster/render/clip_spans.h"

#include <stdlib.h>

/* With more, all but the current clip are forgotten. */
enum { KEPT_SPANS_MAX = 1 << 18 };

struct known_clip {
    uint64_t epoch;
    size_t first_span, span_count;
};

void clip_spans_forget(struct clip_spans *store)
{
    store->epoch++;
    store->spans.count = 0;
}

static struct span_list spans_of(const struct clip_spans *store, const struct known_clip *clip)
{
    const struct span *first = store->spans.items + clip->first_span;
    return (struct span_list){first, first + clip->span_count};
}

static void keep_only(struct clip_spans *store, struct known_clip *clip)
{
    clip_spans_forget(store);
    memmove(store->spans.items, store->spans.items + clip->first_span,
            clip->span_count * sizeof *store->spans.items);
    *clip = (struct known_clip){store->epoch, 0, clip->span_count};
    store->spans.count = clip->span_count;
}

/* Appends what these spans have in common with the parent's. */
static bool add_common_spans(struct clip_spans *store, const struct known_clip *parent,
                             struct span_list own, struct failure *failure)
{
    if (!array_reserve(store->spans, (size_t)(own.end - own.first) + parent->span_count, failure))
        return false;
    struct span_list outer = spans_of(store, parent);
    for (const struct span *span = own.first; span < own.end; span++) {
        outer = spans_from(outer, span->left, span->y);
        for (const struct span *other = outer.first;
             other < outer.end && other->y == span->y && other->left < span->right; other++)
            store->spans.items[store->spans.count++] = (struct span){
                span->y, max32(span->left, other->left), min32(span->right, other->right)};
    }
    return true;
}

/* Gathers the sides of a clip that cross the paint's rows. */
static bool gather_sides(struct band_area *area, const struct scene_clips *clips, size_t index,
                         const struct paint_context *paint, struct failure *failure)
{
    const struct traced_clip *traced = &clips->clips.items[index];
    const struct pixel_box box = paint->surface.clip;
    area_clear(area);
    paint->surface.canvas->work += WORK_OF_STEP + (uint64_t)traced->piece_count * WORK_OF_ROW;
    for (uint32_t i = 0; i < traced->piece_count; i++) {
        const struct clip_piece *piece = &clips->pieces.items[traced->first_piece + i];
        if (piece->rows.top < box.bottom && piece->rows.bottom > box.top &&
            !area_add(area, paint, path_part(path_view(&clips->outlines), piece->range),
                      CUT_AT_START | CUT_AT_END, failure))
            return false;
    }
    paint->surface.canvas->work +=
        2 * area_work(area, paint->surface.canvas, (struct pixel_box){0});
    return paint_keeps_going(paint, failure);
}

/* Appends the spans of a clip that lie within its parent's. */
static bool add_clip(struct clip_spans *store, const struct scene_clips *clips,
                     const struct paint_context *paint, uint32_t number,
                     const struct known_clip *parent, struct failure *failure)
{
    const struct plot_mapping *mapping = paint->gstate->mapping;
    struct band_area *area = &store->area;
    paint->surface.canvas->work += WORK_OF_ITEM;
    if (parent->span_count == 0)
        return true;
    struct paint_context within = *paint;
    within.surface.clip.top = spans_of(store, parent).first->y;
    within.surface.clip.bottom = spans_of(store, parent).end[-1].y + 1;
    struct polygon_scan scan;
    if (!gather_sides(area, clips, clip_index(mapping, number), &within, failure) ||
        !area_start_scan(area, plot_clip(mapping->plot, number)->rule, &scan, failure))
        return false;
    for (struct span_list own; area_next_spans(area, &scan, &own);) {
        const size_t count_before = store->spans.count;
        if (!add_common_spans(store, parent, own, failure))
            return false;
        paint->surface.canvas->work += (store->spans.count - count_before) * WORK_OF_SPAN;
    }
    return true;
}

/* The canvas stands in as the parent of a clip that has none. */
static bool add_canvas(struct clip_spans *store, struct pixel_box box, struct known_clip *whole,
                       struct failure *failure)
{
    *whole = (struct known_clip){store->epoch, store->spans.count, (size_t)(box.bottom - box.top)};
    for (int32_t y = box.top; y < box.bottom; y++)
        if (!array_push(store->spans, ((struct span){y, box.left, box.right}), failure))
            return false;
    return true;
}

bool clip_spans_find(struct clip_spans *store, const struct scene_clips *clips,
                     const struct paint_context *paint, struct span_list *inside,
                     struct failure *failure)
{
    const struct plot_mapping *mapping = paint->gstate->mapping;
    if (store->known == NULL)
        store->known = allocate(clips->clips.count + 1, sizeof *store->known, failure);
    if (store->known == NULL)
        return false;
    uint32_t number = paint->gstate->style->clip;
    store->chain.count = 0;
    for (; number != NO_CLIP && store->known[clip_index(mapping, number)].epoch != store->epoch;
         number = plot_clip(mapping->plot, number)->parent)
        if (!array_push(store->chain, number, failure))
            return false;
    struct known_clip *clip =
        &store->known[number != NO_CLIP ? clip_index(mapping, number) : clips->clips.count];
    if (clip->epoch != store->epoch &&
        !add_canvas(store, paint->surface.canvas->box, clip, failure))
        return false;
    while (store->chain.count > 0) {
        if (store->spans.count > KEPT_SPANS_MAX + clip->span_count)
            keep_only(store, clip);
        number = store->chain.items[--store->chain.count];
        const size_t first_span = store->spans.count;
        if (!add_clip(store, clips, paint, number, clip, failure))
            return false;
        clip = &store->known[clip_index(mapping, number)];
        *clip = (struct known_clip){store->epoch, first_span, store->spans.count - first_span};
    }
    *inside = spans_of(store, clip);
    return true;
}

void clip_spans_free(struct clip_spans *store)
{
    free(store->known);
    free(store->spans.items);
    free(store->chain.items);
    area_free(&store->area);
}
