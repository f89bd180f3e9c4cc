/*
 * The strip between two edges that run together is welded with their contours by the even-odd rule.
 * That fills it if it was a slit, and empties it if it was a spike.
 */
#include "raster/pen/strokes/slits.h"

#include <stdlib.h>

#include "raster/pen/strokes/edge_pairs.h"
#include "raster/plot/weld.h"

/* Edges that follow each other can seem to overlap by less. */
#define STRIP_LENGTH_MIN 0.01

struct mender {
    struct rings *contours;
    bool *is_taken;      /* for each of those */
    struct rings pieces; /* the strips, and the contours that they touch */
};

static bool take_contour(struct mender *mender, uint32_t number, struct failure *failure)
{
    const struct ring *ring = &mender->contours->list.items[number];
    const bool was_taken = mender->is_taken[number];
    mender->is_taken[number] = true;
    return was_taken || rings_add(&mender->pieces, ring, ring_points(mender->contours, ring),
                                  ring->count, failure);
}

static bool take_strip(void *taker, const struct edge_pair *pair, struct failure *failure)
{
    struct mender *mender = taker;
    return pair->edge > pair->other || pair->overlap.high - pair->overlap.low < STRIP_LENGTH_MIN ||
           (take_contour(mender, pair->edge->ring, failure) &&
            take_contour(mender, pair->other->ring, failure) &&
            rings_add(&mender->pieces, &mender->contours->list.items[pair->edge->ring],
                      pair->between, COUNT_OF(pair->between), failure));
}

static int by_area(const void *a, const void *b)
{
    const struct ring *first = a, *second = b;
    const int64_t excess = first->area != second->area ? (int64_t)first->area - second->area
                                                       : (int64_t)first->first - second->first;
    return (excess > 0) - (excess < 0);
}

static int by_color(const void *a, const void *b)
{
    const uint64_t first = ((const struct ring *)a)->color;
    const uint64_t second = ((const struct ring *)b)->color;
    return first != second ? (first < second ? -1 : 1) : by_area(a, b);
}

/* Welds the pieces of one colour, from `*next` on. Their contours take the place of the first. */
static bool weld_color(const struct mender *mender, size_t *next, struct work_meter *meter,
                       struct failure *failure)
{
    const struct rings *pieces = &mender->pieces;
    const struct ring first = pieces->list.items[*next], like = {.color = first.color};
    struct weld weld = {0};
    struct rings mended = {0};
    bool is_welded = array_push(weld.rules, FILL_EVEN_ODD, failure);
    for (; is_welded && *next < pieces->list.count; ++*next) {
        const struct ring *ring = &pieces->list.items[*next];
        if (ring->color != first.color)
            break;
        is_welded = rings_add(&weld.rings, &like, ring_points(pieces, ring), ring->count, failure);
    }
    is_welded = is_welded && weld_contours(&weld, meter, &mended, failure);
    for (size_t i = 0; is_welded && i < mended.list.count; i++)
        is_welded = rings_add(mender->contours, &first, ring_points(&mended, &mended.list.items[i]),
                              mended.list.items[i].count, failure);
    rings_free(&mended);
    weld_free(&weld);
    return is_welded;
}

static bool replace_taken(struct mender *mender, struct work_meter *meter, struct failure *failure)
{
    struct rings *contours = mender->contours, *pieces = &mender->pieces;
    size_t kept = 0;
    for (size_t i = 0; i < contours->list.count; i++)
        if (!mender->is_taken[i])
            contours->list.items[kept++] = contours->list.items[i];
    contours->list.count = kept;
    qsort(pieces->list.items, pieces->list.count, sizeof *pieces->list.items, by_color);
    for (size_t next = 0; next < pieces->list.count;)
        if (!weld_color(mender, &next, meter, failure))
            return false;
    qsort(contours->list.items, contours->list.count, sizeof *contours->list.items, by_area);
    return true;
}

bool slits_close(struct rings *contours, struct work_meter *meter, struct failure *failure)
{
    struct mender mender = {contours,
                            .is_taken = allocate(contours->list.count + 1, sizeof(bool), failure)};
    const bool is_closed =
        mender.is_taken != NULL &&
        edge_pairs_find(contours,
                        &(struct pair_search){true, take_strip, &mender, .work_left_ns = INFINITY},
                        meter, failure) &&
        (mender.pieces.list.count == 0 || replace_taken(&mender, meter, failure));
    free(mender.is_taken);
    rings_free(&mender.pieces);
    return is_closed;
}
