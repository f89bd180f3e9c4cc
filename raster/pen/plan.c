#include "raster/pen/plan.h"

#include <stdio.h>
#include <string.h>

#include "raster/base/budget.h"
#include "raster/layout/extent.h"
#include "raster/pen/blade.h"
#include "raster/pen/order/order.h"
#include "raster/pen/strokes/marks.h"
#include "raster/pen/strokes/shared_edges.h"

/* For the budget. Ordering tries pairs of strokes, but only so many. */
#define POINT_NS 300.0
#define PAIR_NS 16.0
#define PAIRS_MAX 1e7

/* It is cut as the last stroke before it was. */
static bool add_weed_box(struct sketch *sketch, struct box box, struct failure *failure)
{
    const uint32_t tool = tool_without_flags(sketch->strokes.items[sketch->strokes.count - 1].pen);
    const struct spot low = spot_nearest(box.min), high = spot_nearest(box.max);
    const struct spot corners[] = {{high.x, low.y}, high, {low.x, high.y}, low};
    return sketch_move(sketch, tool | TOOL_IS_WEEDING, low, failure) &&
           sketch_follow(sketch, corners, COUNT_OF(corners), false, failure);
}

/* Cut marks and stamps are no decals. */
static bool add_weed_boxes(struct sketch *sketch, const struct device *device,
                           const struct page *page, struct failure *failure)
{
    for (size_t i = 0;
         device->weed_plu > 0 && sketch->strokes.count > 0 && i < page->placement_count; i++) {
        const struct placement *placement = &page->placements[i];
        const struct plot *plot = placement->plot;
        if (plot->origin.input_number == 0)
            continue;
        struct box lines = extent_of_cuts(plot, BOX_EVERYTHING, 0).lines;
        lines = box_intersection(transform_box(&placement->plot_to_page, lines), placement->clip);
        const struct box box = box_intersection(
            transform_box(&device->page_to_device, box_grown(lines, device->weed_plu)),
            device->limits);
        if (!box_is_empty(box) && !add_weed_box(sketch, box, failure))
            return false;
    }
    return true;
}

bool plan_strokes(struct sketch *sketch, struct device *device, const struct page *page,
                  const struct context *context, struct failure *failure)
{
    struct sketcher sketcher = {.sketch = sketch, .device = device, .context = context};
    if (!device_take_page(device, page, failure))
        return false;
    struct work_meter meter = {context, page->budget, 0};
    sketch->spares = device->swaps.spares;
    return marks_draw(&sketcher, page, failure) &&
           budget_charge(page->budget,
                         POINT_NS * sketcher.work +
                             PAIR_NS * lesser(pow((double)sketch->strokes.count, 2), PAIRS_MAX),
                         failure) &&
           add_weed_boxes(sketch, device, page, failure) &&
           (!device->profile.has_blade || shared_edges_drop(sketch, device, &meter, failure));
}

/* A contour is gone round again with the blade down. An open path is begun again at its start. */
static bool repeat_strokes(struct sketch *sketch, uint32_t pass_count,
                           const struct context *context, struct failure *failure)
{
    if (pass_count == 1)
        return true;
    struct sketch passes = {0};
    bool is_made = limit_allows(&context->limits, LIMIT_PEN_POINTS,
                                (double)sketch->spots.count * pass_count, failure);
    for (size_t i = 0; is_made && i < sketch->strokes.count; i++) {
        const struct pen_stroke *stroke = &sketch->strokes.items[i];
        const struct spot *spots = stroke_spots(sketch, stroke);
        for (uint32_t pass = 0; is_made && pass < pass_count; pass++)
            is_made = ((pass > 0 && stroke_is_closed(sketch, stroke)) ||
                       sketch_move(&passes, stroke->pen, spots[0], failure)) &&
                      sketch_follow(&passes, spots, stroke->count, false, failure);
    }
    sketch_replace(sketch, &passes);
    return is_made;
}

static void report_pens(const struct sketch *sketch, const struct device *device,
                        struct plan_report *report)
{
    size_t length = 0;
    report->pens[0] = '\0';
    for (uint32_t number = 0;
         !device->profile.has_blade && number <= FILE_PENS_MAX && length < sizeof report->pens;
         number++) {
        const struct taken_pen *taken = &sketch->pens_taken[number];
        if (taken->pen == 0)
            continue;
        char layer[sizeof taken->layer + sizeof " (layer '')"] = "";
        if (taken->layer[0] != '\0')
            snprintf(layer, sizeof layer, " (layer '%s')", taken->layer);
        length += (size_t)snprintf(report->pens + length, sizeof report->pens - length,
                                   "%spen %u%s in stall %u%s%s", length > 0 ? ", " : "", number,
                                   layer, device_stall(device, taken->pen),
                                   device_load(device, taken->pen) > 0 ? " after a swap" : "",
                                   taken->has_others ? " and others" : "");
    }
    if (length >= sizeof report->pens)
        snprintf(report->pens + sizeof report->pens - sizeof "...", sizeof "...", "...");
}

static void report_travel(struct tally before, struct tally after, bool optimizes,
                          struct plan_report *report)
{
    if (optimizes)
        snprintf(report->text, sizeof report->text,
                 "pen-up travel %.2f m (was %.2f m), %zu lifts (%zu), %zu pen changes (%zu), "
                 "about %s (%s)",
                 after.travel_mm / 1000, before.travel_mm / 1000, after.lift_count,
                 before.lift_count, after.change_count, before.change_count,
                 duration_text(after.seconds).text, duration_text(before.seconds).text);
    else
        snprintf(report->text, sizeof report->text,
                 "pen-up travel %.2f m, %zu lifts, %zu pen changes, about %s",
                 after.travel_mm / 1000, after.lift_count, after.change_count,
                 duration_text(after.seconds).text);
}

static void report_move_back(struct tally before, struct tally after, bool optimizes,
                             struct plan_report *report)
{
    size_t length = strlen(report->text);
    length += (size_t)snprintf(report->text + length, sizeof report->text - length,
                               ", longest move back %.0f mm", after.back_mm);
    if (optimizes && length < sizeof report->text)
        snprintf(report->text + length, sizeof report->text - length, " (%.0f mm)", before.back_mm);
}

bool plan_order(struct sketch *sketch, const struct device *device, bool optimizes,
                const struct context *context, struct plan_report *report, struct failure *failure)
{
    const struct profile *profile = &device->profile;
    const struct tally before = tally_sketch(sketch, profile);
    struct tally after = before;
    if (!(optimizes ? order_sketch(sketch, device, &after, context, failure)
                    : order_by_rows(sketch, device, failure)) ||
        !repeat_strokes(sketch, device->pass_count, context, failure))
        return false;
    if (device->weed_plu > 0 || device->pass_count > 1)
        after = tally_sketch(sketch, profile);
    report_travel(before, after, optimizes, report);
    if (device->medium.kind == MEDIUM_ROLL_X)
        report_move_back(before, after, optimizes, report);
    report_pens(sketch, device, report);
    if (profile->has_blade &&
        !blade_compensate(sketch, profile->blade_offset_plu / profile->unit_plu,
                          profile->overcut_plu / profile->unit_plu, context, failure))
        return false;
    for (size_t i = 0; i < sketch->strokes.count; i++)
        sketch->strokes.items[i].pen = tool_without_flags(sketch->strokes.items[i].pen);
    return true;
}

void plan_report_empty(const struct device *device, uint32_t number, const struct context *context)
{
    report_news(context, "sheet %u has nothing to %s, so the plotter gets nothing of it", number,
                device->profile.has_blade ? "cut" : "plot");
}

bool plan_order_and_report(struct sketch *sketch, const struct device *device, uint32_t number,
                           bool optimizes, const struct context *context, struct failure *failure)
{
    if (sketch->strokes.count == 0) {
        plan_report_empty(device, number, context);
        return true;
    }
    struct plan_report report;
    if (!plan_order(sketch, device, optimizes, context, &report, failure))
        return false;
    if (report.pens[0] != '\0')
        report_news(context, "sheet %u: %s", number, report.pens);
    report_news(context, "sheet %u: %s", number, report.text);
    return true;
}

bool plan_refuse_empty(struct failure *failure)
{
    return fail(
        failure,
        "there is nothing to plot: everything is blank, too light, or out of the pen's reach");
}
