/*
 * A balanced k-d tree, laid out as a heap: node n has the children 2n and 2n + 1, and each leaf a
 * bucket of ends. Every node keeps the box round the ends that are left under it, so a search never
 * wanders through what has been drawn, however the strokes cluster.
 */
#include "raster/pen/order/ends.h"

#include "core/integer.h"
#include "raster/base/words.h"
#include <stdlib.h>

enum { BUCKET_ENDS = 12, DEPTH_MAX = 32 };

#define NO_PLACE UINT32_MAX /* of a last end that is also the first */

struct bounds {
    struct spot min, max;
};

static const struct bounds no_bounds = {{INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN}};

/* Leaf i has the ends from i * BUCKET_ENDS on; those that are left come first. */
struct end_index {
    struct end *ends;
    uint32_t *places; /* in `ends`, of the first and the last end of each stroke */
    uint8_t *left_counts;
    struct bounds *nodes;
    size_t end_count, leaf_count; /* the latter is a power of two */
};

static int32_t least(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static int32_t most(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static struct bounds bounds_union(struct bounds a, struct bounds b)
{
    return (struct bounds){{least(a.min.x, b.min.x), least(a.min.y, b.min.y)},
                           {most(a.max.x, b.max.x), most(a.max.y, b.max.y)}};
}

static struct bounds bounds_of(const struct end *ends, size_t count)
{
    struct bounds bounds = no_bounds;
    for (size_t i = 0; i < count; i++)
        bounds = bounds_union(bounds, (struct bounds){ends[i].spot, ends[i].spot});
    return bounds;
}

static uint32_t *place_of(const struct end_index *index, struct end end)
{
    return &index->places[2 * (size_t)end.stroke + end.is_last];
}

/* No two are equal, however many ends share a spot. */
static inline int64_t key_of(const struct end *end, bool is_y)
{
    return (is_y ? end->spot.y : end->spot.x) * ((int64_t)1 << 32) + 2 * (int64_t)end->stroke +
           end->is_last;
}

/* Moves the ends up to the pivot's key to the front, with no branch to mispredict, and counts them.
 */
static ALWAYS_INLINE size_t split_at(struct end *ends, size_t count, int64_t pivot, bool is_y)
{
    size_t low_count = 0;
    for (size_t i = 0; i < count; i++) {
        const struct end held = ends[i];
        const bool is_low = key_of(&ends[i], is_y) <= pivot;
        ends[i] = ends[low_count];
        ends[low_count] = held;
        low_count += is_low;
    }
    return low_count;
}

/* Hoare's selection: moves the `rank` lowest ends to the front. */
static void partition(struct end *ends, size_t count, size_t rank, bool is_y)
{
    for (uint64_t seed = count; rank > 0 && rank < count;) {
        int64_t keys[3];
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            seed = seed * 6364136223846793005U + 1442695040888963407U;
            keys[i] = key_of(&ends[(seed >> 32) * count >> 32], is_y);
        }
        const int64_t pivot =
            max64(min64(keys[0], keys[1]), min64(max64(keys[0], keys[1]), keys[2]));
        const size_t low_count =
            is_y ? split_at(ends, count, pivot, true) : split_at(ends, count, pivot, false);
        if (low_count >= rank) {
            count = low_count;
        } else {
            ends += low_count;
            count -= low_count;
            rank -= low_count;
        }
    }
}

/* Splits the ends of `leaf_count` leaves, from `first` on, across their longer side. */
static void build(struct end_index *index, size_t node, size_t first, size_t leaf_count)
{
    const size_t rest = first < index->end_count ? index->end_count - first : 0;
    const size_t count = rest < leaf_count * BUCKET_ENDS ? rest : leaf_count * BUCKET_ENDS;
    struct end *ends = index->ends + (count > 0 ? first : 0);
    const struct bounds bounds = index->nodes[node] = bounds_of(ends, count);
    if (leaf_count == 1) {
        index->left_counts[node - index->leaf_count] = (uint8_t)count;
        for (size_t i = 0; i < count; i++)
            *place_of(index, ends[i]) = (uint32_t)(first + i);
        return;
    }
    const size_t half = leaf_count / 2 * BUCKET_ENDS;
    if (count > half)
        partition(ends, count, half, bounds.max.y - bounds.min.y > bounds.max.x - bounds.min.x);
    build(index, 2 * node, first, leaf_count / 2);
    build(index, 2 * node + 1, first + half, leaf_count / 2);
}

static bool has_two_ends(const struct sketch *sketch, const struct pen_stroke *stroke)
{
    return !spot_equal(stroke_spots(sketch, stroke)[0], stroke_end(sketch, stroke));
}

struct end_index *end_index_create(const struct sketch *sketch, const struct pen_stroke *strokes,
                                   size_t count, struct failure *failure)
{
    struct end_index *index = allocate(1, sizeof *index, failure);
    if (index == NULL)
        return NULL;
    for (size_t i = 0; i < count; i++)
        index->end_count += has_two_ends(sketch, &strokes[i]) ? 2 : 1;
    for (index->leaf_count = 1; index->leaf_count * BUCKET_ENDS < index->end_count;)
        index->leaf_count *= 2;
    index->ends = allocate(index->end_count + 1, sizeof *index->ends, failure);
    index->places = allocate(2 * count + 1, sizeof *index->places, failure);
    index->left_counts = allocate(index->leaf_count, sizeof *index->left_counts, failure);
    index->nodes = allocate(2 * index->leaf_count, sizeof *index->nodes, failure);
    if (index->ends == NULL || index->places == NULL || index->left_counts == NULL ||
        index->nodes == NULL) {
        end_index_free(index);
        return NULL;
    }
    for (size_t i = 0, next = 0; i < count; i++) {
        const uint32_t stroke = (uint32_t)i;
        index->ends[next++] =
            (struct end){stroke_spots(sketch, &strokes[i])[0], stroke & INT32_MAX, false};
        index->places[2 * i + 1] = NO_PLACE;
        if (has_two_ends(sketch, &strokes[i]))
            index->ends[next++] =
                (struct end){stroke_end(sketch, &strokes[i]), stroke & INT32_MAX, true};
    }
    build(index, 1, 0, index->leaf_count);
    return index;
}

/* Squared; INT64_MAX if the node has nothing within the bounds. */
static ALWAYS_INLINE int64_t distance_to_node(const struct bounds *bounds, struct bounds within,
                                              const struct end_search *search)
{
    const bool misses_x = most(bounds->min.x, within.min.x) > least(bounds->max.x, within.max.x);
    const bool misses_y = most(bounds->min.y, within.min.y) > least(bounds->max.y, within.max.y);
    if (misses_x | misses_y)
        return INT64_MAX;
    const struct spot nearest = {least(most(search->from.x, bounds->min.x), bounds->max.x),
                                 least(most(search->from.y, bounds->min.y), bounds->max.y)};
    return spot_distance_squared(search->from, nearest);
}

static void search_leaf(const struct end_index *index, size_t leaf, const struct end_search *search,
                        int64_t *best, struct end *nearest)
{
    const struct end *ends = index->ends + leaf * BUCKET_ENDS;
    for (size_t i = 0; i < index->left_counts[leaf]; i++) {
        const int64_t distance = spot_distance_squared(search->from, ends[i].spot);
        if (distance < *best &&
            (search->accepts == NULL || search->accepts(search->context, ends[i].stroke))) {
            *best = distance;
            *nearest = ends[i];
        }
    }
}

bool end_index_nearest(const struct end_index *index, const struct end_search *search,
                       struct end *nearest)
{
    struct branch {
        size_t node;
        int64_t distance;
    } pending[DEPTH_MAX];
    pending[0] = (struct branch){1, 0};
    const struct bounds within =
        search->accepts != NULL
            ? (struct bounds){spot_nearest(search->box.min), spot_nearest(search->box.max)}
            : (struct bounds){no_bounds.max, no_bounds.min};
    int64_t best = INT64_MAX;
    for (size_t pending_count = 1; pending_count > 0;) {
        struct branch at = pending[--pending_count];
        while (at.distance < best && at.node < index->leaf_count) {
            const size_t child = 2 * at.node;
            const struct branch low = {child,
                                       distance_to_node(&index->nodes[child], within, search)};
            const struct branch high = {child + 1,
                                        distance_to_node(&index->nodes[child + 1], within, search)};
            const bool is_low_nearer = low.distance <= high.distance;
            pending[pending_count++] = is_low_nearer ? high : low;
            at = is_low_nearer ? low : high;
        }
        if (at.distance < best)
            search_leaf(index, at.node - index->leaf_count, search, &best, nearest);
    }
    return best < INT64_MAX;
}

static void remove_end(struct end_index *index, uint32_t place)
{
    const size_t leaf = place / BUCKET_ENDS;
    struct end *bucket = index->ends + leaf * BUCKET_ENDS;
    const struct end moved = bucket[--index->left_counts[leaf]];
    index->ends[place] = moved;
    *place_of(index, moved) = place;

    struct bounds bounds = bounds_of(bucket, index->left_counts[leaf]);
    for (size_t node = index->leaf_count + leaf; node > 0; node /= 2) {
        struct bounds *kept = &index->nodes[node];
        if (spot_equal(kept->min, bounds.min) && spot_equal(kept->max, bounds.max))
            return;
        *kept = bounds;
        bounds = bounds_union(bounds, index->nodes[node ^ 1]);
    }
}

void end_index_remove(struct end_index *index, uint32_t stroke)
{
    remove_end(index, index->places[2 * (size_t)stroke]);
    if (index->places[2 * (size_t)stroke + 1] != NO_PLACE)
        remove_end(index, index->places[2 * (size_t)stroke + 1]);
}

void end_index_free(struct end_index *index)
{
    if (index == NULL)
        return;
    free(index->ends);
    free(index->places);
    free(index->left_counts);
    free(index->nodes);
    free(index);
}
