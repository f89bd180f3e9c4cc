#include "raster/pen/strokes/sheet_cuts.h"

#include "raster/pen/order/tidy.h"

enum { SHEET_CUTS_MAX = 100000 };

enum cut_kind { CUT_OTHER, CUT_CONTOUR, CUT_LINE, CUT_KIND_COUNT };

static bool turns_back(const struct spot *spots, uint32_t count)
{
    for (uint32_t i = 2; i < count; i++) {
        const struct point in = point_sub(spot_point(spots[i - 1]), spot_point(spots[i - 2]));
        const struct point out = point_sub(spot_point(spots[i]), spot_point(spots[i - 1]));
        if (point_dot(in, out) < 0 && point_cross(in, out) == 0)
            return true;
    }
    return false;
}

static enum cut_kind kind_of(const struct sheet_cuts *cuts, const struct sketch *sheet,
                             const struct pen_stroke *stroke)
{
    if (stroke->count < 2 || tool_has_swings(stroke->pen) || cuts->leaves_contours ||
        !(cuts->device->optimizes || tool_is_weeding(stroke->pen)))
        return CUT_OTHER;
    if (stroke_is_closed(sheet, stroke) && !turns_back(stroke_spots(sheet, stroke), stroke->count))
        return CUT_CONTOUR;
    return cuts->leaves_lines ? CUT_OTHER : CUT_LINE;
}

static bool append_kind(const struct sheet_cuts *cuts, const struct sketch *sheet,
                        enum cut_kind kind, struct sketch *taken, struct failure *failure)
{
    struct sketch one = {.spots = sheet->spots, .strokes.count = 1};
    for (size_t i = 0; i < sheet->strokes.count; i++) {
        one.strokes.items = &sheet->strokes.items[i];
        if (kind_of(cuts, sheet, one.strokes.items) == kind && !sketch_append(taken, &one, failure))
            return false;
    }
    return true;
}

static bool add_ring(struct rings *rings, const struct sketch *sketch,
                     const struct pen_stroke *stroke, uint32_t count, struct failure *failure)
{
    const struct ring ring = {(uint32_t)rings->points.count, count,
                              .color = (uint64_t)stroke->pen << 32 | rings->list.count};
    if (!array_reserve(rings->points, count, failure))
        return false;
    for (uint32_t i = 0; i < count; i++)
        rings->points.items[rings->points.count++] = spot_point(stroke_spots(sketch, stroke)[i]);
    return array_push(rings->list, ring, failure);
}

/* The least after `last`, or 0. */
static uint32_t tool_after(const struct sketch *sketch, uint32_t last)
{
    uint32_t next = 0;
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        const uint32_t tool = sketch->strokes.items[i].pen;
        next = tool > last && (next == 0 || tool < next) ? tool : next;
    }
    return next;
}

/* A contour that comes as loose lines is joined first, so that it is known what it sets free. */
static bool add_lines(struct sheet_cuts *cuts, const struct sketch *sheet,
                      const struct context *context, struct failure *failure)
{
    const double longest = tidy_longest(cuts->device);
    struct sketch loose = {0}, joined = {0};
    bool is_added = append_kind(cuts, sheet, CUT_LINE, &loose, failure);
    for (uint32_t tool = 0; is_added && (tool = tool_after(&loose, tool)) != 0;)
        is_added = tidy_pen(&loose, tool, longest, &joined, context, failure);
    for (; is_added && cuts->line_count < joined.strokes.count; cuts->line_count++) {
        const struct pen_stroke *line = &joined.strokes.items[cuts->line_count];
        is_added = add_ring(&cuts->rings, &joined, line, line->count, failure);
    }
    sketch_free(&loose);
    sketch_free(&joined);
    return is_added;
}

bool sheet_cuts_take(struct sheet_cuts *cuts, const struct sketch *sheet,
                     const struct context *context, struct failure *failure)
{
    size_t counts[CUT_KIND_COUNT] = {0};
    for (size_t i = 0; counts[CUT_CONTOUR] <= SHEET_CUTS_MAX && i < sheet->strokes.count; i++)
        counts[kind_of(cuts, sheet, &sheet->strokes.items[i])]++;
    cuts->leaves_lines = counts[CUT_CONTOUR] + counts[CUT_LINE] > SHEET_CUTS_MAX;
    cuts->leaves_contours = counts[CUT_CONTOUR] > SHEET_CUTS_MAX;
    for (size_t i = 0;
         counts[CUT_CONTOUR] > 0 && !cuts->leaves_contours && i < sheet->strokes.count; i++) {
        const struct pen_stroke *stroke = &sheet->strokes.items[i];
        if (kind_of(cuts, sheet, stroke) == CUT_CONTOUR &&
            !add_ring(&cuts->rings, sheet, stroke, stroke->count - 1, failure))
            return false;
    }
    return counts[CUT_LINE] == 0 || cuts->leaves_lines || add_lines(cuts, sheet, context, failure);
}

bool sheet_cuts_append_others(const struct sheet_cuts *cuts, const struct sketch *sheet,
                              struct sketch *others, struct failure *failure)
{
    return append_kind(cuts, sheet, CUT_OTHER, others, failure);
}
