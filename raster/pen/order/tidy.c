#include "raster/pen/order/tidy.h"

#include <stdlib.h>

#include "raster/base/words.h"
#include "raster/pen/order/ends.h"

struct listed_end {
    struct end end;
    uint32_t next; /* or 0 */
};

struct tidier {
    const struct context *context;
    const struct sketch *sketch;
    ARRAY_OF(struct pen_stroke) strokes; /* the pen's, each once */
    /* The ends of the open ones, counted from 1, in lists by the hash of the spot. */
    struct listed_end *ends;
    uint32_t *first_ends;
    size_t list_count;
    bool *is_taken;
    double longest; /* along X, that joining may make a stroke */
    struct box chain_box;
    ARRAY_OF(struct end) chain; /* the end by which each stroke of a chain is entered */
};

static uint64_t scramble(uint64_t value)
{
    value = (value ^ value >> 31) * 0x9e3779b97f4a7c15U;
    return (value ^ value >> 29) * 0xbf58476d1ce4e5b9U;
}

static uint64_t spot_hash(struct spot spot)
{
    return scramble((uint64_t)(uint32_t)spot.x << 32 | (uint32_t)spot.y);
}

/* A sum over the lines, so that neither the direction nor the start matters. */
static uint32_t stroke_hash(const struct spot *spots, uint32_t count)
{
    uint64_t sum = count == 1 ? spot_hash(spots[0]) : 0;
    for (uint32_t i = 1; i < count; i++)
        sum += scramble(spot_hash(spots[i - 1]) + spot_hash(spots[i]));
    return (uint32_t)(sum >> 32);
}

/* Whether `a` is `b` read from `start` on in steps of `step`, modulo the count. */
static bool matches(const struct spot *a, const struct spot *b, size_t count, size_t start,
                    size_t step)
{
    for (size_t i = 0; i < count; i++) {
        if (!spot_equal(a[i], b[(start + i * step) % count]))
            return false;
    }
    return true;
}

static bool is_repeat(const struct sketch *sketch, const struct pen_stroke *stroke,
                      const struct pen_stroke *earlier)
{
    const bool is_closed = stroke_is_closed(sketch, stroke);
    if (stroke->count != earlier->count || is_closed != stroke_is_closed(sketch, earlier))
        return false;
    const struct spot *a = stroke_spots(sketch, stroke);
    const struct spot *b = stroke_spots(sketch, earlier);
    const size_t count = stroke->count - is_closed;
    if (!is_closed)
        return matches(a, b, count, 0, 1) || matches(a, b, count, count - 1, count - 1);
    for (size_t start = 0; start < count; start++) {
        if (matches(a, b, count, start, 1) || matches(a, b, count, start, count - 1))
            return true;
    }
    return false;
}

static bool collect_distinct(struct tidier *tidier, uint32_t pen, struct failure *failure)
{
    const struct sketch *sketch = tidier->sketch;
    size_t count = 0;
    for (size_t i = 0; i < sketch->strokes.count; i++)
        count += sketch->strokes.items[i].pen == pen;
    const size_t slot_count = 2 * count + 1;
    struct slot {
        uint32_t hash, number; /* of a stroke, from 1 */
    } *slots = allocate(slot_count, sizeof *slots, failure);
    if (slots == NULL || !array_reserve(tidier->strokes, count, failure)) {
        free(slots);
        return false;
    }
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        const struct pen_stroke *stroke = &sketch->strokes.items[i];
        if (stroke->pen != pen)
            continue;
        const uint32_t hash = stroke_hash(stroke_spots(sketch, stroke), stroke->count);
        size_t at = hash % slot_count;
        while (slots[at].number != 0 &&
               !(slots[at].hash == hash &&
                 is_repeat(sketch, stroke, &tidier->strokes.items[slots[at].number - 1])))
            at = (at + 1) % slot_count;
        if (slots[at].number == 0) {
            tidier->strokes.items[tidier->strokes.count++] = *stroke;
            slots[at] = (struct slot){hash, (uint32_t)tidier->strokes.count};
        }
    }
    free(slots);
    return true;
}

static struct end other_end(const struct tidier *tidier, struct end end)
{
    const struct pen_stroke *stroke = &tidier->strokes.items[end.stroke];
    end.is_last = !end.is_last;
    end.spot = stroke_spots(tidier->sketch, stroke)[end.is_last ? stroke->count - 1 : 0];
    return end;
}

static uint32_t *list_of(const struct tidier *tidier, struct spot spot)
{
    return &tidier->first_ends[(spot_hash(spot) >> 32) * tidier->list_count >> 32];
}

static struct box box_with_stroke(const struct tidier *tidier, struct box box, uint32_t number)
{
    const struct pen_stroke *stroke = &tidier->strokes.items[number];
    return isinf(tidier->longest)
               ? box
               : box_union(box, spots_box(stroke_spots(tidier->sketch, stroke), stroke->count));
}

/* Takes the first open stroke that is left and ends at this spot, if the chain has room for it. */
static bool take_end_at(struct tidier *tidier, struct spot spot, struct end *end)
{
    for (uint32_t *link = list_of(tidier, spot); *link != 0;) {
        struct listed_end *listed = &tidier->ends[*link];
        if (!spot_equal(listed->end.spot, spot)) {
            link = &listed->next;
            continue;
        }
        if (tidier->is_taken[listed->end.stroke]) {
            *link = listed->next;
            continue;
        }
        const struct box box = box_with_stroke(tidier, tidier->chain_box, listed->end.stroke);
        if (box_width(box) > greater(tidier->longest, box_width(tidier->chain_box)))
            return false;
        tidier->chain_box = box;
        tidier->is_taken[listed->end.stroke] = true;
        *end = listed->end;
        return true;
    }
    return false;
}

/* Adds strokes to the chain until none meets its end, or it closes. */
static bool extend_chain(struct tidier *tidier, struct failure *failure)
{
    for (;;) {
        const struct spot tip =
            other_end(tidier, tidier->chain.items[tidier->chain.count - 1]).spot;
        struct end next;
        if (spot_equal(tip, tidier->chain.items[0].spot) || !take_end_at(tidier, tip, &next))
            return true;
        if (!array_push(tidier->chain, next, failure))
            return false;
    }
}

static void reverse_chain(struct tidier *tidier)
{
    struct end *ends = tidier->chain.items;
    for (size_t low = 0, high = tidier->chain.count; low < high--; low++) {
        const struct end held = other_end(tidier, ends[low]);
        ends[low] = other_end(tidier, ends[high]);
        ends[high] = held;
    }
}

/* Adds the longest chain through a stroke, running the way that the stroke does. */
static bool add_chain(struct tidier *tidier, uint32_t number, struct sketch *tidied,
                      struct failure *failure)
{
    const struct pen_stroke *seed = &tidier->strokes.items[number];
    const struct end start = {stroke_spots(tidier->sketch, seed)[0], number & INT32_MAX, false};
    tidier->chain.count = 0;
    tidier->chain_box = box_with_stroke(tidier, BOX_EMPTY, number);
    if (!array_push(tidier->chain, start, failure) || !extend_chain(tidier, failure))
        return false;
    reverse_chain(tidier);
    if (!extend_chain(tidier, failure))
        return false;
    reverse_chain(tidier);

    if (!sketch_move(tidied, seed->pen, tidier->chain.items[0].spot, failure))
        return false;
    for (size_t i = 0; i < tidier->chain.count; i++) {
        const struct end entry = tidier->chain.items[i];
        const struct pen_stroke *stroke = &tidier->strokes.items[entry.stroke];
        if (!sketch_follow(tidied, stroke_spots(tidier->sketch, stroke), stroke->count,
                           entry.is_last, failure))
            return false;
    }
    return true;
}

/* The lists lie all over memory, so they are asked for ahead: first a head, and then its entry. */
static ALWAYS_INLINE void prefetch_lists(const struct tidier *tidier, size_t number)
{
    enum { STROKES_AHEAD = 8 };
    for (size_t side = 1; side <= 2 && number + (size_t)2 * STROKES_AHEAD < tidier->strokes.count;
         side++) {
        const struct listed_end *ends = &tidier->ends[2 * (number + STROKES_AHEAD) + side];
        __builtin_prefetch(list_of(tidier, ends[(size_t)2 * STROKES_AHEAD].end.spot));
        __builtin_prefetch(&tidier->ends[*list_of(tidier, ends->end.spot)]);
        __builtin_prefetch(&tidier->ends[ends->next]);
    }
}

static bool join_strokes(struct tidier *tidier, struct sketch *tidied, struct failure *failure)
{
    const size_t count = tidier->strokes.count;
    tidier->list_count = 2 * count + 1;
    tidier->first_ends = allocate(tidier->list_count, sizeof *tidier->first_ends, failure);
    tidier->ends = allocate(2 * count + 1, sizeof *tidier->ends, failure);
    tidier->is_taken = allocate(count + 1, sizeof *tidier->is_taken, failure);
    if (tidier->first_ends == NULL || tidier->ends == NULL || tidier->is_taken == NULL)
        return false;
    for (uint32_t number = 2 * (uint32_t)count; number > 0; number--) {
        const struct end opposite = {.stroke = (number - 1) / 2 & INT32_MAX, .is_last = number & 1};
        const struct end end = other_end(tidier, opposite);
        if (!stroke_is_closed(tidier->sketch, &tidier->strokes.items[end.stroke])) {
            uint32_t *list = list_of(tidier, end.spot);
            tidier->ends[number] = (struct listed_end){end, *list};
            *list = number;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        prefetch_lists(tidier, i);
        if (tidier->is_taken[i])
            continue;
        tidier->is_taken[i] = true;
        if (!keep_going(tidier->context, failure) || !add_chain(tidier, i, tidied, failure))
            return false;
    }
    return true;
}

bool tidy_pen(const struct sketch *sketch, uint32_t pen, double longest, struct sketch *tidied,
              const struct context *context, struct failure *failure)
{
    struct tidier tidier = {.context = context, .sketch = sketch, .longest = longest};
    const bool is_tidied =
        collect_distinct(&tidier, pen, failure) && join_strokes(&tidier, tidied, failure);
    free(tidier.strokes.items);
    free(tidier.chain.items);
    free(tidier.first_ends);
    free(tidier.ends);
    free(tidier.is_taken);
    return is_tidied;
}
