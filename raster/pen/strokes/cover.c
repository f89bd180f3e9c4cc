/*
 * A grid finds the covers near a stroke, and each line is then crossed with their edges. A line is
 * hidden only where both of its sides are, so an outline that runs along a cover's edge stays.
 */
#include "raster/pen/strokes/cover.h"

#include <stdlib.h>

#include "raster/pen/strokes/line.h"

/* How far to either side of a line we look, in device units: more than rounding moves it. */
#define SIDE_OFFSET 1.0
/* In edges looked at; about a second. */
#define WORK_MOST 3e8

#define GRID_SIDE 64
#define LISTING_WORK 16
#define CROSSING_WORK 32

struct cover_crossing {
    double distance; /* along the line */
    int side, winding;
};

struct hider {
    const struct covers *covers;
    struct box grid_box;
    ARRAY_OF(uint32_t) cells[GRID_SIDE * GRID_SIDE];
    size_t *met_by;          /* for each cover, the number of the last stroke that met it, from 1 */
    ARRAY_OF(uint32_t) near; /* the covers of the current stroke */
    /* Of the current line: with one cover's edges, and then into and out of hiding. */
    ARRAY_OF(struct cover_crossing) crossings, changes;
    struct sketch shown;
    size_t ground; /* those before it have been passed */
    double work;
};

static bool add_cover(struct covers *covers, struct cover cover, struct path outline,
                      const struct transform *to_device, struct failure *failure)
{
    struct path_buffer *outlines = &covers->outlines;
    cover.first_point = outlines->points.count;
    for (struct path ring; polyline_take_subpath(&outline, &ring);) {
        for (size_t i = 0; i <= ring.point_count; i++) {
            const struct point at = ring.points[i < ring.point_count ? i : 0];
            if (!path_add(outlines, i == 0 ? PATH_MOVE : PATH_LINE, transform_point(to_device, at),
                          failure))
                return false;
        }
    }
    cover.point_count = outlines->points.count - cover.first_point;
    return array_push(covers->list, cover, failure);
}

bool covers_add(struct covers *covers, const struct sketcher *sketcher, struct polygon_area area,
                struct failure *failure)
{
    const struct box seen = box_intersection(path_box(area.outline), sketcher->visible);
    if (sketcher->sketch->spots.count == 0 || box_is_empty(seen))
        return true;
    covers->spots_beneath_areas = sketcher->sketch->spots.count;
    const struct cover cover = {transform_box(&sketcher->to_device, seen),
                                .spots_beneath = covers->spots_beneath_areas, .rule = area.rule};
    return add_cover(covers, cover, area.outline, &sketcher->to_device, failure);
}

bool covers_add_room(struct covers *covers, struct path outline, size_t spots_beneath,
                     uint8_t darkness, struct failure *failure)
{
    const struct cover cover = {path_box(outline), .spots_beneath = spots_beneath,
                                .rule = FILL_NON_ZERO,
                                .least_darkness = (uint16_t)(darkness + GROUND_CONTRAST)};
    return add_cover(covers, cover, outline, &(struct transform){.xx = 1, .yy = 1}, failure);
}

static int cell_along(double value, double low, double high, int side)
{
    return (int)clamp((value - low) / (high - low + 1) * side, 0, side - 1);
}

struct cell_range cells_under(struct box grid, int side, struct box box)
{
    return (struct cell_range){cell_along(box.min.x, grid.min.x, grid.max.x, side),
                               cell_along(box.min.y, grid.min.y, grid.max.y, side),
                               cell_along(box.max.x, grid.min.x, grid.max.x, side),
                               cell_along(box.max.y, grid.min.y, grid.max.y, side)};
}

/* The first ground that ends after a spot, or NULL. Spots must be asked for in order. */
static const struct ground *ground_from(struct hider *hider, size_t spot)
{
    const struct covers *covers = hider->covers;
    for (; hider->ground < covers->grounds.count; hider->ground++)
        if (covers->grounds.items[hider->ground].end_spot > spot)
            return &covers->grounds.items[hider->ground];
    return NULL;
}

static bool fill_grid(struct hider *hider, struct failure *failure)
{
    for (uint32_t i = 0; i < hider->covers->list.count && hider->work < WORK_MOST; i++) {
        const struct cell_range range =
            cells_under(hider->grid_box, GRID_SIDE, hider->covers->list.items[i].box);
        for (int y = range.bottom; y <= range.top; y++) {
            for (int x = range.left; x <= range.right; x++) {
                hider->work += LISTING_WORK;
                if (!array_push(hider->cells[y * GRID_SIDE + x], i, failure))
                    return false;
            }
        }
    }
    return true;
}

static bool find_near(struct hider *hider, const struct sketch *sketch, size_t number,
                      struct failure *failure)
{
    const struct pen_stroke *stroke = &sketch->strokes.items[number];
    const struct ground *ground = ground_from(hider, stroke->first);
    const bool has_ground = ground != NULL && ground->first_spot < stroke->first + stroke->count;
    hider->near.count = 0;
    if (!has_ground && stroke->first >= hider->covers->spots_beneath_areas)
        return true;
    const struct box box = spots_box(stroke_spots(sketch, stroke), stroke->count);
    const struct cell_range range = cells_under(hider->grid_box, GRID_SIDE, box);
    for (int y = range.bottom; y <= range.top && hider->work < WORK_MOST; y++) {
        for (int cell = y * GRID_SIDE + range.left; cell <= y * GRID_SIDE + range.right; cell++) {
            hider->work += 1 + (double)hider->cells[cell].count;
            for (size_t i = 0; i < hider->cells[cell].count; i++) {
                const uint32_t index = hider->cells[cell].items[i];
                const struct cover *cover = &hider->covers->list.items[index];
                if (hider->met_by[index] != number + 1 && cover->spots_beneath > stroke->first &&
                    box_overlaps(box, cover->box) && !array_push(hider->near, index, failure))
                    return false;
                hider->met_by[index] = number + 1;
            }
        }
    }
    return true;
}

static int by_distance(const void *a, const void *b)
{
    const struct cover_crossing *first = a;
    const struct cover_crossing *second = b;
    if (first->distance != second->distance)
        return first->distance < second->distance ? -1 : 1;
    return second->winding - first->winding;
}

static bool cross_cover(struct hider *hider, const struct cover *cover, struct point from,
                        struct point heading, struct failure *failure)
{
    const struct path_buffer *outlines = &hider->covers->outlines;
    struct point last = {0, 0};
    hider->crossings.count = 0;
    for (size_t i = cover->first_point; i < cover->first_point + cover->point_count; i++) {
        const struct point way = point_sub(outlines->points.items[i], from);
        const struct point at = {point_dot(heading, way), point_cross(heading, way)};
        for (int side = 0; side < 2 && outlines->verbs.items[i] != PATH_MOVE; side++) {
            const double y = side == 0 ? -SIDE_OFFSET : SIDE_OFFSET;
            if ((last.y <= y) == (at.y <= y))
                continue;
            const struct cover_crossing crossing = {
                last.x + (at.x - last.x) * (y - last.y) / (at.y - last.y), side, at.y > y ? 1 : -1};
            if (!array_push(hider->crossings, crossing, failure))
                return false;
        }
        last = at;
    }
    hider->work += (double)(cover->point_count + CROSSING_WORK * hider->crossings.count);
    if (hider->crossings.count > 0)
        qsort(hider->crossings.items, hider->crossings.count, sizeof(struct cover_crossing),
              by_distance);
    return true;
}

/* Notes where the crossings hide the line, between two distances. */
static bool add_changes(struct hider *hider, enum fill_rule rule, double least, double most,
                        struct failure *failure)
{
    const int mask = rule == FILL_EVEN_ODD ? 1 : ~0;
    int windings[2] = {0, 0};
    for (size_t i = 0; i + 1 < hider->crossings.count; i++) {
        const struct cover_crossing *crossing = &hider->crossings.items[i];
        windings[crossing->side] += crossing->winding;
        const struct cover_crossing in = {greater(crossing[0].distance, least), 0, 1};
        const struct cover_crossing out = {lesser(crossing[1].distance, most), 0, -1};
        if ((windings[0] & mask) != 0 && (windings[1] & mask) != 0 && in.distance <= out.distance &&
            !(array_push(hider->changes, in, failure) && array_push(hider->changes, out, failure)))
            return false;
    }
    return true;
}

/* Gives the changes, in order, along the line that ends at this spot of the sketch. */
static bool find_changes(struct hider *hider, struct point from, struct point to, size_t spot,
                         struct failure *failure)
{
    const double length = point_distance(from, to);
    const struct point heading =
        length > 0 ? point_scale(point_sub(to, from), 1 / length) : (struct point){1, 0};
    const struct box box = box_between(from, to);
    const struct ground *ground = ground_from(hider, spot);
    const int darkness = ground != NULL && ground->first_spot <= spot ? ground->darkness : 0;
    hider->changes.count = 0;
    for (size_t i = 0; i < hider->near.count && hider->work++ < WORK_MOST; i++) {
        const struct cover *cover = &hider->covers->list.items[hider->near.items[i]];
        double enter = 0;
        double leave = 1;
        if (spot < cover->spots_beneath && box_overlaps(box, cover->box) &&
            darkness >= cover->least_darkness &&
            box_clip_line(cover->box, from, to, &enter, &leave) &&
            !(cross_cover(hider, cover, from, heading, failure) &&
              add_changes(hider, cover->rule, enter * length, leave * length, failure)))
            return false;
    }
    if (hider->changes.count > 0)
        qsort(hider->changes.items, hider->changes.count, sizeof(struct cover_crossing),
              by_distance);
    return true;
}

/* `*is_down` says whether the last stroke that is shown ends at `from`. */
static bool show_line(struct hider *hider, uint32_t pen, struct point from, struct point to,
                      bool *is_down, struct failure *failure)
{
    const double length = point_distance(from, to);
    const size_t count = hider->changes.count;
    double start = 0;
    int depth = 0;
    for (size_t i = 0; i <= count; i++) {
        const double end = i < count ? hider->changes.items[i].distance : length;
        const bool shows = depth == 0 && (count == 0 || end - start >= SIDE_OFFSET);
        if (shows) {
            const struct point first = point_between(from, to, start / greater(length, 1));
            const struct point last = point_between(from, to, end / greater(length, 1));
            if (!(*is_down || sketch_move(&hider->shown, pen, spot_nearest(first), failure)) ||
                !sketch_line(&hider->shown, spot_nearest(last), failure))
                return false;
        }
        *is_down = shows && i == count;
        depth += i < count ? hider->changes.items[i].winding : 0;
        start = end;
    }
    return true;
}

static bool show_stroke(struct hider *hider, const struct sketch *sketch, size_t number,
                        struct failure *failure)
{
    const struct pen_stroke *stroke = &sketch->strokes.items[number];
    const struct spot *spots = stroke_spots(sketch, stroke);
    bool is_down = false;
    for (uint32_t i = stroke->count > 1; i < stroke->count; i++) {
        const struct point from = spot_point(spots[i > 0 ? i - 1 : 0]);
        const struct point to = spot_point(spots[i]);
        if (!find_changes(hider, from, to, stroke->first + i, failure) ||
            !show_line(hider, stroke->pen, from, to, &is_down, failure))
            return false;
    }
    return true;
}

static bool show_sketch(struct hider *hider, struct sketcher *sketcher, struct failure *failure)
{
    const struct sketch *sketch = sketcher->sketch;
    hider->grid_box = spots_box(sketch->spots.items, sketch->spots.count);
    hider->met_by = allocate(hider->covers->list.count, sizeof *hider->met_by, failure);
    if (hider->met_by == NULL || !fill_grid(hider, failure))
        return false;
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        if (!keep_going(sketcher->context, failure) || !find_near(hider, sketch, i, failure) ||
            !show_stroke(hider, sketch, i, failure) ||
            !limit_allows(&sketcher->context->limits, LIMIT_PEN_STROKES,
                          (double)hider->shown.strokes.count, failure))
            return false;
    }
    sketch_replace(sketcher->sketch, &hider->shown);
    return true;
}

bool covers_apply(const struct covers *covers, struct sketcher *sketcher, bool *is_complete,
                  struct failure *failure)
{
    *is_complete = true;
    if (covers->list.count == 0)
        return true;
    struct hider hider = {.covers = covers};
    const bool is_applied = show_sketch(&hider, sketcher, failure);
    *is_complete = hider.work < WORK_MOST;
    for (size_t i = 0; i < COUNT_OF(hider.cells); i++)
        free(hider.cells[i].items);
    free(hider.met_by);
    free(hider.near.items);
    free(hider.crossings.items);
    free(hider.changes.items);
    sketch_free(&hider.shown);
    return is_applied;
}

void covers_free(struct covers *covers)
{
    free(covers->list.items);
    free(covers->grounds.items);
    path_free(&covers->outlines);
}
