/*
 * A sweep costs its corners times the edges beside each. So the drawing is halved until a part has
 * few of either, each part is swept, and the halves are stitched together again.
 */
#include "raster/plot/weld.h"

#include <stdlib.h>

#define STRAIGHT_SLACK 5e-3
#define SLIVER_WIDTH 0.5
/* A seam lies this far past a whole number, where no edge that was given runs along it. */
#define SEAM_OFFSET 0.382
#define HALF_SHARE_MAX 0.85

#define SWEPT_POINTS 128
#define HALVED_SIDE_MIN 8
#define POINT_NS 30

struct welder {
    const enum fill_rule *rules;
    struct work_meter *meter;
    struct rings *contours;
    struct failure *failure;
};

static bool cut_in_place(struct rings *rings, struct seam seam, bool keeps_low,
                         struct failure *failure)
{
    struct rings whole = *rings;
    *rings = (struct rings){0};
    const bool is_cut = rings_cut(&whole, seam, keeps_low, rings, failure);
    rings_free(&whole);
    return is_cut;
}

static bool add_ring(struct weld *weld, struct rings *one, struct box within,
                     struct failure *failure)
{
    if (one->list.count > 0 && !box_contains(within, ring_box(one, one->list.items)) &&
        !(cut_in_place(one, (struct seam){false, within.min.x}, false, failure) &&
          cut_in_place(one, (struct seam){false, within.max.x}, true, failure) &&
          cut_in_place(one, (struct seam){true, within.min.y}, false, failure) &&
          cut_in_place(one, (struct seam){true, within.max.y}, true, failure)))
        return false;
    for (size_t i = 0; i < one->points.count; i++)
        one->points.items[i] = (struct point){floor(one->points.items[i].x + 0.5),
                                              floor(one->points.items[i].y + 0.5)};
    return one->list.count == 0 ||
           rings_add(&weld->rings, one->list.items, one->points.items, one->points.count, failure);
}

bool weld_add(struct weld *weld, struct polygon_area area, const struct transform *transform,
              struct box within, uint64_t color, struct failure *failure)
{
    const struct ring like = {.area = (uint32_t)weld->rules.count,
                              .is_clear = (color & WELD_CLEAR) != 0,
                              .color = color & ~WELD_CLEAR};
    struct rings one = {0};
    bool is_added = array_push(weld->rules, area.rule, failure);
    for (struct path ring; is_added && polyline_take_subpath(&area.outline, &ring);) {
        one.points.count = one.list.count = 0;
        is_added = rings_add(&one, &like, ring.points, ring.point_count, failure);
        for (size_t i = 0; i < one.points.count; i++)
            one.points.items[i] = transform_point(transform, one.points.items[i]);
        is_added = is_added && add_ring(weld, &one, within, failure);
    }
    rings_free(&one);
    return is_added;
}

/* ---- A finished contour ---- */

static bool is_in_line(struct point before, struct point at, struct point after)
{
    const struct point way = point_sub(after, before);
    return fabs(point_cross(way, point_sub(at, before))) <= STRAIGHT_SLACK * point_length(way);
}

/* Seams leave points along straight edges. Gives how many points are left, from `*start` on. */
static size_t drop_points_in_line(struct point *points, size_t count, size_t *start)
{
    size_t end = 0;
    for (size_t i = 0; i < count; i++) {
        while (end >= 2 && is_in_line(points[end - 2], points[end - 1], points[i]))
            end--;
        points[end++] = points[i];
    }
    for (*start = 0; end - *start >= 3;) {
        if (is_in_line(points[end - 2], points[end - 1], points[*start]))
            end--;
        else if (is_in_line(points[end - 1], points[*start], points[*start + 1]))
            ++*start;
        else
            break;
    }
    return end - *start;
}

/* As rounding leaves between areas that were meant to meet. */
static bool is_sliver(const struct point *points, size_t count)
{
    double twice_area = 0, length = 0;
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        twice_area += fabs(
            point_cross(point_sub(points[before], points[0]), point_sub(points[i], points[0])));
        length += point_distance(points[before], points[i]);
    }
    return twice_area <= SLIVER_WIDTH * length;
}

/* A ring that reaches the edge of its part continues in another. `found` is overwritten. */
static bool separate_finished(const struct welder *welder, struct rings *found, struct box part,
                              struct rings *open)
{
    const struct box inside = box_grown(part, -STRAIGHT_SLACK);
    for (size_t i = 0; i < found->list.count; i++) {
        const struct ring *ring = &found->list.items[i];
        struct point *points = found->points.items + ring->first;
        const bool is_whole = box_contains(inside, ring_box(found, ring));
        size_t start = 0;
        const size_t count =
            is_whole ? drop_points_in_line(points, ring->count, &start) : ring->count;
        if (!(is_whole && is_sliver(points + start, count)) &&
            !rings_add(is_whole ? welder->contours : open, ring, points + start, count,
                       welder->failure))
            return false;
    }
    return work_meter_add(welder->meter, POINT_NS * (double)found->points.count, welder->failure) &&
           limit_allows(&welder->meter->context->limits, LIMIT_PEN_POINTS,
                        (double)(welder->contours->points.count + open->points.count),
                        welder->failure);
}

/* ---- The parts ---- */

static bool ring_fills(const struct rings *rings, const struct ring *ring, struct box part)
{
    const struct point *points = ring_points(rings, ring);
    double twice_area = 0;
    for (uint32_t i = 0, before = ring->count - 1; i < ring->count; before = i++) {
        const struct point from = points[before], to = points[i];
        if (!(from.x == to.x && (to.x == part.min.x || to.x == part.max.x)) &&
            !(from.y == to.y && (to.y == part.min.y || to.y == part.max.y)))
            return false;
        twice_area += point_cross(point_sub(from, part.min), point_sub(to, part.min));
    }
    return round(fabs(twice_area) / (box_width(part) * box_height(part))) == 2;
}

/* Leaves out what lies beneath an area that fills the part. */
static struct rings without_hidden(struct rings rings, struct box part)
{
    const struct ring *list = rings.list.items;
    for (size_t i = rings.list.count; i-- > 1;) {
        if (list[i - 1].area != list[i].area &&
            (i + 1 == rings.list.count || list[i + 1].area != list[i].area) &&
            ring_fills(&rings, &list[i], part) && !list[i].is_clear) {
            rings.list.items += i;
            rings.list.count -= i;
            break;
        }
    }
    return rings;
}

static double point_count(const struct rings *rings)
{
    return rings->list.count > 0 ? (double)(rings->points.count - rings->list.items->first) : 0;
}

static bool sweep_part(const struct welder *welder, const struct rings *rings, struct rings *found)
{
    const struct ring *list = rings->list.items;
    for (size_t i = 0; i < rings->list.count; i++) {
        size_t earlier = i;
        while (earlier > 0 && list[earlier - 1].color != list[i].color)
            earlier--;
        if (!work_meter_add(welder->meter, (double)(i - earlier), welder->failure) ||
            (earlier == 0 && list[i].color != WELD_PAPER &&
             !area_shown(rings, i, welder->rules, welder->meter, found, welder->failure)))
            return false;
    }
    return true;
}

struct halves {
    struct seam seam;
    struct rings rings[2];
    struct box parts[2];
};

static void halves_free(struct halves *halves)
{
    rings_free(&halves->rings[0]);
    rings_free(&halves->rings[1]);
}

/* False, with no failure, if both halves would have nearly all the edges. */
static bool halve(const struct welder *welder, const struct rings *rings, struct box part,
                  bool is_level, struct halves *halves)
{
    const double low = is_level ? part.min.y : part.min.x,
                 high = is_level ? part.max.y : part.max.x;
    halves_free(halves);
    halves->seam = (struct seam){is_level, floor((low + high) / 2) + SEAM_OFFSET};
    halves->parts[0] = halves->parts[1] = part;
    *(is_level ? &halves->parts[0].max.y : &halves->parts[0].max.x) = halves->seam.place;
    *(is_level ? &halves->parts[1].min.y : &halves->parts[1].min.x) = halves->seam.place;
    return high - low >= HALVED_SIDE_MIN &&
           work_meter_add(welder->meter, POINT_NS * point_count(rings), welder->failure) &&
           rings_cut(rings, halves->seam, true, &halves->rings[0], welder->failure) &&
           rings_cut(rings, halves->seam, false, &halves->rings[1], welder->failure) &&
           lesser(point_count(&halves->rings[0]), point_count(&halves->rings[1])) <
               HALF_SHARE_MAX * point_count(rings);
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves a side, which has at most 32 bits. */
static bool weld_part(const struct welder *welder, const struct rings *given, struct box part,
                      struct rings *open)
{
    const struct rings rings = without_hidden(*given, part);
    const bool is_tall = box_height(part) > box_width(part);
    struct halves halves = {0};
    struct rings pieces = {0}, found = {0};
    bool is_welded;
    if (point_count(&rings) > SWEPT_POINTS && (halve(welder, &rings, part, is_tall, &halves) ||
                                               halve(welder, &rings, part, !is_tall, &halves)))
        is_welded = weld_part(welder, &halves.rings[0], halves.parts[0], &pieces) &&
                    weld_part(welder, &halves.rings[1], halves.parts[1], &pieces) &&
                    rings_stitch(&pieces, halves.seam, &found, welder->failure);
    else
        is_welded = sweep_part(welder, &rings, &found);
    is_welded = is_welded && welder->failure->kind == FAILURE_NONE &&
                separate_finished(welder, &found, part, open);
    halves_free(&halves);
    rings_free(&pieces);
    rings_free(&found);
    return is_welded;
}

/* ---- The order of the contours ---- */

struct keyed_ring {
    uint64_t key; /* of its rounded points, in any order */
    struct ring ring;
};

static int by_area(const void *a, const void *b)
{
    const struct ring *first = a, *second = b;
    if (first->area != second->area)
        return first->area < second->area ? -1 : 1;
    return first->first < second->first ? -1 : 1;
}

static int by_key(const void *a, const void *b)
{
    const struct keyed_ring *first = a, *second = b;
    return first->key != second->key ? (first->key < second->key ? -1 : 1)
                                     : by_area(&first->ring, &second->ring);
}

static uint64_t key_of(const struct rings *rings, const struct ring *ring)
{
    uint64_t key = 0;
    for (uint32_t i = 0; i < ring->count; i++) {
        const struct point at = ring_points(rings, ring)[i];
        uint64_t bits =
            (uint64_t)llround(at.x + SEAM_OFFSET) << 32 ^ (uint32_t)llround(at.y + SEAM_OFFSET);
        bits = (bits ^ bits >> 31) * 0x9e3779b97f4a7c15U;
        key += (bits ^ bits >> 29) * (bits | 1);
    }
    return key;
}

static bool drop_repeats(struct rings *contours, struct failure *failure)
{
    const size_t count = contours->list.count;
    struct keyed_ring *keyed = allocate(count, sizeof *keyed, failure);
    if (keyed == NULL)
        return false;
    for (size_t i = 0; i < count; i++)
        keyed[i] = (struct keyed_ring){key_of(contours, &contours->list.items[i]),
                                       contours->list.items[i]};
    qsort(keyed, count, sizeof *keyed, by_key);
    contours->list.count = 0;
    for (size_t i = 0; i < count; i++)
        if (i == 0 || keyed[i].key != keyed[i - 1].key ||
            keyed[i].ring.color == keyed[i - 1].ring.color)
            contours->list.items[contours->list.count++] = keyed[i].ring;
    free(keyed);
    qsort(contours->list.items, contours->list.count, sizeof *contours->list.items, by_area);
    return true;
}

bool weld_contours(const struct weld *weld, struct work_meter *meter, struct rings *contours,
                   struct failure *failure)
{
    const struct welder welder = {weld->rules.items, meter, contours, failure};
    const struct ring all = {.count = (uint32_t)weld->rings.points.count};
    struct rings none = {0};
    const bool is_welded =
        all.count == 0 ||
        weld_part(&welder, &weld->rings, box_grown(ring_box(&weld->rings, &all), 1), &none);
    rings_free(&none);
    return is_welded && (contours->list.count == 0 || drop_repeats(contours, failure));
}

void weld_free(struct weld *weld)
{
    rings_free(&weld->rings);
    free(weld->rules.items);
    *weld = (struct weld){0};
}
