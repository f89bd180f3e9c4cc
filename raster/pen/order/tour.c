/*
 * The pen goes to the nearest end that is left; then stretches of the tour are reversed wherever
 * that shortens it (2-opt, within a window); then each closed stroke is entered at its best corner.
 *
 * "Inside" is judged by boxes. That orders some strokes that need no order, but misses none.
 */
#include "raster/pen/order/tour.h"

#include <stdlib.h>

#include "raster/pen/order/ends.h"
#include "raster/pen/order/gather.h"

/* A round of 2-opt looks at about this many pairs, so small sketches get a wide window. */
enum { PAIRS_PER_ROUND = 10000000, WINDOW_LEAST = 20, ROUNDS = 4 };
enum { NESTED_WINDOW_LEAST = 8, NESTED_WINDOW_MOST = 64 };

struct leg {
    struct spot from, to;
    uint32_t stroke;
    uint32_t entry, exit;    /* the spots of the stroke that `from` and `to` are */
    int32_t unsettled_round; /* the last in which a stretch that starts here may pay */
    double gap;              /* from the leg before */
};

struct tour_shape {
    struct box box;
    double area;
    bool is_contour;
};

struct tour {
    const struct context *context;
    const struct sketch *given, *sketch; /* the second is the first, or else `gathered` */
    const struct sketch *sheet;
    struct sketch gathered;
    uint32_t *places;          /* in that, of each given stroke */
    struct tour_shape *shapes; /* NULL unless inner strokes go first */
    struct end_index *index;
    struct leg *legs; /* the first is where the pen stands, and draws nothing */
    size_t leg_count;
    size_t sheet_count;           /* of strokes */
    ARRAY_OF(struct end) waiting; /* contours, each inside the one before */
};

/* A stroke whose ends nearly meet counts too: it may have come with an overcut. */
static struct tour_shape shape_of(const struct spot *spots, uint32_t count)
{
    struct tour_shape shape = {.box = spots_box(spots, count)};
    for (uint32_t i = 0; i < count; i++)
        shape.area += point_cross(spot_point(spots[i]), spot_point(spots[(i + 1) % count]));
    shape.area = fabs(shape.area);
    shape.is_contour = count > 3 && 4 * spot_distance(spots[0], spots[count - 1]) <
                                        point_distance(shape.box.min, shape.box.max);
    return shape;
}

static int by_spot(const void *a, const void *b)
{
    const struct spot first = ((const struct freeing_cut *)a)->spot;
    const struct spot second = ((const struct freeing_cut *)b)->spot;
    return first.x != second.x ? (first.x < second.x ? -1 : 1)
                               : (first.y > second.y) - (first.y < second.y);
}

void tour_sort_freeing_cuts(struct sketch *sheet)
{
    struct freeing_cut *cuts = sheet->freeing_cuts.items;
    const size_t count = sheet->freeing_cuts.count;
    if (count == 0)
        return;
    qsort(cuts, count, sizeof *cuts, by_spot);
    size_t last = 0;
    for (size_t i = 1; i < count; i++)
        if (spot_equal(cuts[i].spot, cuts[last].spot))
            cuts[last].box = box_union(cuts[last].box, cuts[i].box);
        else
            cuts[++last] = cuts[i];
    sheet->freeing_cuts.count = last + 1;
}

/* Joining may have put the spot of a freeing cut anywhere in a stroke. */
static void add_freed(struct tour_shape *shape, const struct sketch *sheet,
                      const struct spot *spots, uint32_t count)
{
    for (uint32_t i = 0; sheet->freeing_cuts.count > 0 && i < count; i++) {
        const struct freeing_cut *cut =
            bsearch(&(struct freeing_cut){.spot = spots[i]}, sheet->freeing_cuts.items,
                    sheet->freeing_cuts.count, sizeof *cut, by_spot);
        if (cut != NULL) {
            shape->box = box_union(shape->box, cut->box);
            shape->area = 2 * box_width(shape->box) * box_height(shape->box);
            shape->is_contour = true;
        }
    }
}

static bool encloses(const struct tour_shape *outer, const struct tour_shape *inner)
{
    return outer->is_contour && box_contains(outer->box, inner->box) &&
           (!box_contains(inner->box, outer->box) || outer->area > inner->area);
}

struct enclosure {
    const struct tour_shape *shapes, *outer;
};

static bool is_enclosed(const void *context, uint32_t stroke)
{
    const struct enclosure *enclosure = context;
    return encloses(enclosure->outer, &enclosure->shapes[stroke]);
}

static bool find_inside(const struct tour *tour, uint32_t outer, struct spot from, struct end *end)
{
    if (tour->shapes == NULL || !tour->shapes[outer].is_contour)
        return false;
    const struct enclosure enclosure = {tour->shapes, &tour->shapes[outer]};
    const struct end_search search = {from, is_enclosed, &enclosure, enclosure.outer->box};
    return end_index_nearest(tour->index, &search, end);
}

static bool tour_begin(struct tour *tour, bool is_inner_first, struct failure *failure)
{
    const struct sketch *sketch = tour->sketch;
    const struct pen_stroke *strokes = sketch->strokes.items;
    tour->index = end_index_create(sketch, strokes, sketch->strokes.count, failure);
    if (tour->index == NULL || !is_inner_first)
        return tour->index != NULL;
    tour->shapes = allocate(sketch->strokes.count + 1, sizeof *tour->shapes, failure);
    for (size_t i = 0; tour->shapes != NULL && i < sketch->strokes.count; i++) {
        const struct spot *spots = stroke_spots(sketch, &strokes[i]);
        tour->shapes[i] = shape_of(spots, strokes[i].count);
        add_freed(&tour->shapes[i], tour->sheet, spots, strokes[i].count);
    }
    return tour->shapes != NULL;
}

static void tour_free(struct tour *tour)
{
    end_index_free(tour->index);
    sketch_free(&tour->gathered);
    free(tour->places);
    free(tour->shapes);
    free(tour->legs);
    free(tour->waiting.items);
}

static struct leg leg_from(const struct tour *tour, uint32_t number, bool is_reversed)
{
    const struct pen_stroke *stroke = &tour->sketch->strokes.items[number];
    const struct spot *spots = stroke_spots(tour->sketch, stroke);
    const uint32_t entry = is_reversed ? stroke->count - 1 : 0;
    return (struct leg){spots[entry], spots[stroke->count - 1 - entry], number, entry,
                        .exit = stroke->count - 1 - entry};
}

static bool go_to_nearest(struct tour *tour, struct failure *failure)
{
    while (keep_going(tour->context, failure)) {
        const struct end_search search = {.from = tour->legs[tour->leg_count - 1].to};
        struct end next;
        if (tour->waiting.count > 0) {
            const struct end last = tour->waiting.items[tour->waiting.count - 1];
            if (!find_inside(tour, last.stroke, search.from, &next)) {
                tour->legs[tour->leg_count++] = leg_from(tour, last.stroke, last.is_last);
                tour->waiting.count--;
                continue;
            }
        } else if (!end_index_nearest(tour->index, &search, &next)) {
            return true;
        }
        const struct pen_stroke *stroke = &tour->sketch->strokes.items[next.stroke];
        __builtin_prefetch(stroke);
        end_index_remove(tour->index, next.stroke);
        __builtin_prefetch(stroke_spots(tour->sketch, stroke));
        if (!array_push(tour->waiting, next, failure))
            return false;
    }
    return false;
}

/* Nearest first can lose to a file that was ordered with care. */
static void keep_given_order_if_shorter(struct tour *tour)
{
    double saved = 0;
    struct spot position = tour->legs[0].to;
    for (uint32_t i = 1; i < tour->leg_count; i++) {
        const struct pen_stroke *given = &tour->given->strokes.items[i - 1];
        saved += spot_distance(position, stroke_spots(tour->given, given)[0]) -
                 spot_distance(tour->legs[i - 1].to, tour->legs[i].from);
        position = stroke_end(tour->given, given);
    }
    for (uint32_t i = 1; saved <= 0 && i < tour->leg_count; i++)
        tour->legs[i] = leg_from(tour, tour->places != NULL ? tour->places[i - 1] : i - 1, false);
}

/* The first leg from `last` on that ends a stretch worth reversing, or else `end`. */
static size_t find_reversal(const struct tour *tour, size_t first, size_t last, size_t end)
{
    const struct leg *legs = tour->legs;
    const struct spot before = legs[first - 1].to, start = legs[first].from;
    for (; last < end; last++) {
        const bool is_final = last + 1 == tour->leg_count;
        const double gaps = legs[first].gap + (is_final ? 0 : legs[last + 1].gap) - 1e-6;
        const double way_in = (double)spot_distance_squared(before, legs[last].to);
        const double way_out =
            is_final ? 0 : (double)spot_distance_squared(start, legs[last + 1].from);
        if (way_in + way_out < gaps * gaps && sqrt(way_in) + sqrt(way_out) < gaps)
            break;
    }
    return last;
}

static bool holds_nested_pair(const struct tour *tour, size_t first, size_t last)
{
    for (size_t outer = first; tour->shapes != NULL && outer <= last; outer++) {
        const struct tour_shape shape = tour->shapes[tour->legs[outer].stroke];
        for (size_t inner = outer; shape.is_contour && inner-- > first;) {
            if (encloses(&shape, &tour->shapes[tour->legs[inner].stroke]))
                return true;
        }
    }
    return false;
}

static void measure_gap(struct tour *tour, size_t number)
{
    if (number < tour->leg_count)
        tour->legs[number].gap = spot_distance(tour->legs[number - 1].to, tour->legs[number].from);
}

static struct leg reversed(struct leg leg)
{
    return (struct leg){leg.to, leg.from, leg.stroke, leg.exit, .exit = leg.entry};
}

static void reverse_legs(struct tour *tour, size_t first, size_t last)
{
    for (size_t low = first, high = last; low <= high; low++, high--) {
        const struct leg held = tour->legs[low];
        tour->legs[low] = reversed(tour->legs[high]);
        tour->legs[high] = reversed(held);
    }
    for (size_t i = first; i <= last + 1; i++)
        measure_gap(tour, i);
}

static void reverse_from(struct tour *tour, size_t first, size_t window, int32_t round)
{
    const size_t end = first + window < tour->leg_count ? first + window : tour->leg_count;
    size_t changed_end = 0;
    for (size_t last = first; (last = find_reversal(tour, first, last, end)) < end &&
                              !holds_nested_pair(tour, first, last);
         last++) {
        reverse_legs(tour, first, last);
        changed_end = last + 2;
    }
    for (size_t i = first > window ? first - window : 1; i < changed_end && i < tour->leg_count;
         i++)
        tour->legs[i].unsettled_round = round + 1;
}

static bool reverse_stretches(struct tour *tour, struct failure *failure)
{
    size_t window = (tour->shapes != NULL ? NESTED_WINDOW_LEAST : WINDOW_LEAST) +
                    PAIRS_PER_ROUND / (tour->sheet_count + 1);
    if (tour->shapes != NULL && window > NESTED_WINDOW_MOST)
        window = NESTED_WINDOW_MOST;
    for (size_t i = 1; i < tour->leg_count; i++)
        measure_gap(tour, i);
    for (int32_t round = 0; round < ROUNDS; round++)
        for (size_t first = 1; first < tour->leg_count; first++) {
            if (tour->legs[first].unsettled_round < round)
                continue;
            if (!keep_going(tour->context, failure))
                return false;
            reverse_from(tour, first, window, round);
        }
    return true;
}

static void choose_entry(struct tour *tour, size_t number)
{
    struct leg *leg = &tour->legs[number];
    const struct pen_stroke *stroke = &tour->sketch->strokes.items[leg->stroke];
    const struct spot *spots = stroke_spots(tour->sketch, stroke);
    double best = INFINITY;
    for (uint32_t i = 0; i + 1 < stroke->count; i++) {
        const double way =
            spot_distance(leg[-1].to, spots[i]) +
            (number + 1 < tour->leg_count ? spot_distance(spots[i], leg[1].from) : 0);
        if (way < best) {
            best = way;
            *leg = (struct leg){spots[i], spots[i], leg->stroke, i, .exit = i};
        }
    }
}

static bool append_leg(struct tour *tour, size_t number, struct sketch *ordered,
                       struct failure *failure)
{
    const struct leg *leg = &tour->legs[number];
    const struct pen_stroke *stroke = &tour->sketch->strokes.items[leg->stroke];
    const struct spot *spots = stroke_spots(tour->sketch, stroke);
    const bool is_closed = stroke_is_closed(tour->sketch, stroke);
    if (is_closed)
        choose_entry(tour, number);
    /* A pen need not be lifted between strokes that touch; a blade's contours are kept apart. */
    const bool touches = number > 1 && tour->shapes == NULL && spot_equal(leg[-1].to, leg->from);
    if (!touches && !sketch_move(ordered, stroke->pen, leg->from, failure))
        return false;
    if (!is_closed)
        return sketch_follow(ordered, spots, stroke->count, leg->entry != 0, failure);
    return sketch_follow(ordered, spots + leg->entry, stroke->count - leg->entry, false, failure) &&
           sketch_follow(ordered, spots, leg->entry + 1, false, failure);
}

static bool make_tour(struct tour *tour, struct sketch *ordered, struct failure *failure)
{
    tour->legs = allocate(tour->sketch->strokes.count + 1, sizeof *tour->legs, failure);
    if (tour->legs == NULL)
        return false;
    tour->leg_count = 1;
    if (ordered->spots.count > 0)
        tour->legs[0].to = ordered->spots.items[ordered->spots.count - 1];
    if (!go_to_nearest(tour, failure))
        return false;
    end_index_free(tour->index);
    tour->index = NULL;
    if (tour->shapes == NULL)
        keep_given_order_if_shorter(tour);
    if (!reverse_stretches(tour, failure))
        return false;
    /* Backwards here and forwards below, so that each entry is chosen knowing both neighbours'. */
    for (size_t i = tour->leg_count - 1; i > 0; i--)
        if (stroke_is_closed(tour->sketch, &tour->sketch->strokes.items[tour->legs[i].stroke]))
            choose_entry(tour, i);
    for (size_t i = 1; i < tour->leg_count; i++) {
        if (!append_leg(tour, i, ordered, failure))
            return false;
    }
    return true;
}

static bool gather_if_many(struct tour *tour, struct failure *failure)
{
    if (tour->given->strokes.count < GATHERED_STROKES_MIN)
        return true;
    tour->sketch = &tour->gathered;
    tour->places = allocate(tour->given->strokes.count, sizeof *tour->places, failure);
    return tour->places != NULL &&
           gather_strokes(tour->given, &tour->gathered, tour->places, failure);
}

bool tour_append(const struct sketch *sketch, struct tour_rules rules, struct sketch *ordered,
                 const struct context *context, struct failure *failure)
{
    struct tour tour = {.context = context,
                        .given = sketch,
                        .sketch = sketch,
                        .sheet = rules.sheet,
                        .sheet_count = rules.stroke_count};
    const bool is_made = gather_if_many(&tour, failure) &&
                         tour_begin(&tour, rules.is_inner_first, failure) &&
                         make_tour(&tour, ordered, failure);
    tour_free(&tour);
    return is_made;
}

bool tour_is_inner_first(const struct sketch *sketch, bool *is_inner_first, struct failure *failure)
{
    struct tour tour = {.sketch = sketch, .sheet = sketch};
    const bool has_begun = tour_begin(&tour, true, failure);
    *is_inner_first = true;
    for (uint32_t i = 0; has_begun && *is_inner_first && i < sketch->strokes.count; i++) {
        struct end inner;
        end_index_remove(tour.index, i);
        *is_inner_first = tool_has_swings(sketch->strokes.items[i].pen) ||
                          !find_inside(&tour, i, (struct spot){0, 0}, &inner);
    }
    tour_free(&tour);
    return has_begun;
}
