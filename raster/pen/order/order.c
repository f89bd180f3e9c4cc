#include "raster/pen/order/order.h"

#include "raster/pen/order/pieces.h"
#include "raster/pen/order/stretches.h"
#include "raster/pen/order/tidy.h"
#include "raster/pen/order/tour.h"
#include "raster/pen/tally.h"
#include "raster/plot/style.h"

/* Spares come after the loaded pens, as they are loaded; among those, light comes before dark. */
static uint64_t rank_of(const struct sketch *sketch, const struct device *device, uint32_t tool)
{
    const uint64_t darkness =
        UINT8_MAX - rgb_to_gray(sketch_pen(sketch, &device->profile.carousel, tool)->rgb);
    const uint64_t load = device_load(device, tool) << 1 | tool_is_weeding(tool);
    return ((load << 8 | darkness) << 8 | tool_pen(tool)) << 32 | tool;
}

/* The tool that follows `last`, or the first if that is 0; 0 after them all. */
static uint32_t next_tool(const struct sketch *sketch, const struct device *device, uint32_t last)
{
    const uint64_t least = last == 0 ? 0 : rank_of(sketch, device, last) + 1;
    uint64_t best = UINT64_MAX;
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        const uint32_t tool = sketch->strokes.items[i].pen;
        if (i > 0 && tool == sketch->strokes.items[i - 1].pen)
            continue;
        const uint64_t rank = rank_of(sketch, device, tool);
        best = rank >= least && rank < best ? rank : best;
    }
    return best == UINT64_MAX ? 0 : (uint32_t)best;
}

struct orderer {
    const struct device *device;
    const struct context *context;
    const struct sketch *sheet;
    double longest; /* that joining may make them */
    bool is_tidy;   /* they have been joined already */
    struct sketch ordered;
};

/* A stroke that allows for a blade can be cut only its own way, and after the one before it. */
static bool take_tool(const struct orderer *orderer, const struct sketch *sketch, uint32_t tool,
                      struct sketch *taken, struct failure *failure)
{
    if (!tool_has_swings(tool) && !orderer->is_tidy)
        return tidy_pen(sketch, tool, orderer->longest, taken, orderer->context, failure);
    struct sketch one = {.spots = sketch->spots, .strokes.count = 1};
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        one.strokes.items = &sketch->strokes.items[i];
        if (one.strokes.items->pen == tool && !sketch_append(taken, &one, failure))
            return false;
    }
    return true;
}

static bool order_by_tool(struct orderer *orderer, const struct sketch *sketch,
                          struct failure *failure)
{
    const struct tour_rules rules = {orderer->device->profile.has_blade,
                                     orderer->sheet->strokes.count, orderer->sheet};
    for (uint32_t tool = 0; (tool = next_tool(sketch, orderer->device, tool)) != 0;) {
        struct sketch taken = {0};
        const bool is_added =
            take_tool(orderer, sketch, tool, &taken, failure) &&
            (tool_has_swings(tool)
                 ? sketch_append(&orderer->ordered, &taken, failure)
                 : tour_append(&taken, rules, &orderer->ordered, orderer->context, failure));
        sketch_free(&taken);
        if (!is_added)
            return false;
    }
    return true;
}

/* It owns nothing. */
static struct sketch stretch_at(const struct sketch *sketch, const struct stretches *stretches,
                                size_t number)
{
    const size_t start = number > 0 ? stretches->ends.items[number - 1] : 0;
    return (struct sketch){
        .spots = sketch->spots,
        .strokes = {stretches->strokes + start, stretches->ends.items[number] - start, 0},
        .spares = sketch->spares};
}

static bool order_by_stretch(struct orderer *orderer, const struct sketch *sketch,
                             struct failure *failure)
{
    const struct profile *profile = &orderer->device->profile;
    struct stretches stretches;
    bool is_ordered = stretches_find(
        sketch, orderer->device, profile->move_back_plu / profile->unit_plu, &stretches, failure);
    for (size_t i = 0; is_ordered && i < stretches.ends.count; i++) {
        const struct sketch stretch = stretch_at(sketch, &stretches, i);
        is_ordered = order_by_tool(orderer, &stretch, failure);
    }
    stretches_free(&stretches);
    return is_ordered;
}

/* A contour that comes as loose lines is joined first, or the stretches would part it. */
static bool order_on_roll(struct orderer *orderer, const struct sketch *sketch,
                          struct failure *failure)
{
    const struct profile *profile = &orderer->device->profile;
    struct sketch pieces = {.spares = sketch->spares}, joined = {.spares = sketch->spares};
    bool is_ordered =
        pieces_make(sketch, profile->has_blade, 2 * orderer->longest, &pieces, failure);
    sketch = pieces.strokes.count > 0 ? &pieces : sketch;
    for (uint32_t tool = 0; is_ordered && (tool = next_tool(sketch, orderer->device, tool)) != 0;)
        is_ordered = take_tool(orderer, sketch, tool, &joined, failure);
    sketch_free(&pieces);
    orderer->is_tidy = true;
    is_ordered = is_ordered && order_by_stretch(orderer, &joined, failure);
    sketch_free(&joined);
    return is_ordered;
}

/* Longer travel is worth it only to save changes of pen, or to draw nothing twice. */
static bool is_better(struct tally after, struct tally before)
{
    return after.seconds <= before.seconds &&
           (after.travel_mm <= before.travel_mm || after.change_count < before.change_count ||
            after.drawn_mm < 0.999 * before.drawn_mm);
}

static bool is_on_roll(const struct device *device)
{
    return device->medium.kind == MEDIUM_ROLL_X;
}

/* Whether the given order drags a roll back further than it may, or leaves its boxes to the end. */
static bool needs_order_for_roll(const struct device *device, struct tally given,
                                 struct tally ordered)
{
    return is_on_roll(device) &&
           (device->weed_plu > 0 ||
            given.back_mm > greater(device->profile.move_back_plu / PLU_PER_MM, ordered.back_mm));
}

bool order_sketch(struct sketch *sketch, const struct device *device, struct tally *tally,
                  const struct context *context, struct failure *failure)
{
    struct orderer orderer = {device, context, sketch, .longest = tidy_longest(device)};
    tour_sort_freeing_cuts(sketch);
    bool is_ordered =
        (is_on_roll(device) ? order_on_roll : order_by_tool)(&orderer, sketch, failure);
    const struct tally after = tally_sketch(&orderer.ordered, &device->profile);
    bool keeps_given = !is_ordered || (sketch->spares.count == 0 && !is_better(after, *tally) &&
                                       !needs_order_for_roll(device, *tally, after));
    if (is_ordered && keeps_given && device->profile.has_blade)
        is_ordered = tour_is_inner_first(sketch, &keeps_given, failure);
    if (!keeps_given) {
        sketch_replace(sketch, &orderer.ordered);
        *tally = after;
    }
    sketch_free(&orderer.ordered);
    return is_ordered;
}

bool order_by_rows(struct sketch *sketch, const struct device *device, struct failure *failure)
{
    if (!is_on_roll(device) || device->weed_plu <= 0)
        return true;
    struct stretches stretches;
    struct sketch ordered = {0};
    bool is_ordered = stretches_find(sketch, device, INFINITY, &stretches, failure);
    const struct sketch rows = {.spots = sketch->spots,
                                .strokes = {stretches.strokes, sketch->strokes.count, 0}};
    is_ordered = is_ordered && sketch_append(&ordered, &rows, failure);
    if (is_ordered)
        sketch_replace(sketch, &ordered);
    sketch_free(&ordered);
    stretches_free(&stretches);
    return is_ordered;
}
