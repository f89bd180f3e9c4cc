#include "raster/plot/rings.h"

#include <stdlib.h>

/* More than area_shown() moves a point. */
#define SEAM_SLACK 3e-3

struct box ring_box(const struct rings *rings, const struct ring *ring)
{
    struct box box = BOX_EMPTY;
    for (uint32_t i = 0; i < ring->count; i++)
        box = box_with_point(box, ring_points(rings, ring)[i]);
    return box;
}

/* Of the points from `first` on. Fewer than three enclose nothing, and are taken back. */
static bool close_ring(struct rings *rings, struct ring ring, size_t first, struct failure *failure)
{
    ring.first = (uint32_t)first;
    ring.count = (uint32_t)(rings->points.count - first);
    if (ring.count >= 3)
        return array_push(rings->list, ring, failure);
    rings->points.count = first;
    return true;
}

bool rings_add(struct rings *rings, const struct ring *like, const struct point *points,
               size_t count, struct failure *failure)
{
    const size_t first = rings->points.count;
    if (!array_reserve(rings->points, count, failure))
        return false;
    for (size_t i = 0; i < count; i++)
        rings->points.items[rings->points.count++] = points[i];
    return close_ring(rings, *like, first, failure);
}

static double beyond(struct seam seam, struct point point)
{
    return (seam.is_level ? point.y : point.x) - seam.place;
}

/* The same point, whichever way the line runs. */
static struct point crossing(struct seam seam, struct point a, struct point b)
{
    const struct point low = beyond(seam, a) < 0 ? a : b, high = beyond(seam, a) < 0 ? b : a;
    struct point at =
        point_between(low, high, beyond(seam, low) / (beyond(seam, low) - beyond(seam, high)));
    *(seam.is_level ? &at.y : &at.x) = seam.place;
    return at;
}

bool rings_cut(const struct rings *rings, struct seam seam, bool keeps_low, struct rings *out,
               struct failure *failure)
{
    for (const struct ring *ring = rings->list.items;
         ring != NULL && ring < rings->list.items + rings->list.count; ring++) {
        const struct point *points = ring_points(rings, ring);
        const size_t first = out->points.count;
        if (!array_reserve(out->points, 2 * (size_t)ring->count, failure))
            return false;
        for (uint32_t i = 0, before = ring->count - 1; i < ring->count; before = i++) {
            const bool is_low = beyond(seam, points[i]) < 0;
            if (is_low != (beyond(seam, points[before]) < 0))
                out->points.items[out->points.count++] = crossing(seam, points[before], points[i]);
            if (is_low == keeps_low)
                out->points.items[out->points.count++] = points[i];
        }
        if (!close_ring(out, *ring, first, failure))
            return false;
    }
    return true;
}

/* A part of a ring, from where it leaves the seam to where it comes back. */
struct chain {
    const struct ring *ring;
    uint32_t start, count; /* of the ring's points, going round */
    uint32_t partners[2];  /* of its first end and its last */
    bool is_taken;
};

struct chain_end {
    uint64_t color;
    double along;    /* the seam */
    uint32_t number; /* twice its chain's, and one more for the last end */
};

struct stitcher {
    const struct rings *rings;
    struct seam seam;
    ARRAY_OF(struct chain) chains;
    ARRAY_OF(struct chain_end) ends;
};

static struct point point_round(const struct rings *rings, const struct ring *ring, uint32_t index)
{
    return ring_points(rings, ring)[index % ring->count];
}

static bool edge_is_on_seam(const struct stitcher *self, const struct ring *ring, uint32_t index)
{
    return fabs(beyond(self->seam, point_round(self->rings, ring, index))) < SEAM_SLACK &&
           fabs(beyond(self->seam, point_round(self->rings, ring, index + 1))) < SEAM_SLACK;
}

static bool add_chain(struct stitcher *self, struct chain chain, struct failure *failure)
{
    for (uint32_t is_last = 0; is_last < 2; is_last++) {
        const struct point at =
            point_round(self->rings, chain.ring, chain.start + is_last * (chain.count - 1));
        const struct chain_end end = {chain.ring->color, self->seam.is_level ? at.x : at.y,
                                      (uint32_t)self->ends.count};
        if (!array_push(self->ends, end, failure))
            return false;
    }
    return array_push(self->chains, chain, failure);
}

static bool take_ring(struct stitcher *self, const struct ring *ring, struct rings *out,
                      struct failure *failure)
{
    uint32_t first = 0;
    while (first < ring->count && !edge_is_on_seam(self, ring, first))
        first++;
    if (first == ring->count)
        return rings_add(out, ring, ring_points(self->rings, ring), ring->count, failure);
    for (uint32_t start = first + 1, i = start; i <= first + ring->count; i++) {
        if (!edge_is_on_seam(self, ring, i))
            continue;
        if (i > start &&
            !add_chain(self, (struct chain){ring, start, .count = i - start + 1}, failure))
            return false;
        start = i + 1;
    }
    return true;
}

static int by_color_and_place(const void *a, const void *b)
{
    const struct chain_end *first = a, *second = b;
    if (first->color != second->color)
        return first->color < second->color ? -1 : 1;
    if (first->along != second->along)
        return first->along < second->along ? -1 : 1;
    return first->number < second->number ? -1 : 1;
}

static bool follow_chains(const struct stitcher *self, uint32_t end, struct rings *out,
                          struct failure *failure)
{
    struct chain *chain = &self->chains.items[end / 2];
    struct ring ring = *chain->ring;
    const size_t first = out->points.count;
    for (; !chain->is_taken;
         end = chain->partners[1 - end % 2], chain = &self->chains.items[end / 2]) {
        chain->is_taken = true;
        ring.area = chain->ring->area < ring.area ? chain->ring->area : ring.area;
        if (!array_reserve(out->points, chain->count, failure))
            return false;
        for (uint32_t i = 0; i < chain->count; i++)
            out->points.items[out->points.count++] = point_round(
                self->rings, chain->ring, chain->start + (end % 2 == 0 ? i : chain->count - 1 - i));
    }
    return close_ring(out, ring, first, failure);
}

/* The ends are paired off along the seam, so every ring closes, however its numbers were rounded.
 */
bool rings_stitch(const struct rings *rings, struct seam seam, struct rings *out,
                  struct failure *failure)
{
    struct stitcher self = {rings, .seam = seam};
    bool is_stitched = true;
    for (size_t i = 0; is_stitched && i < rings->list.count; i++)
        is_stitched = take_ring(&self, &rings->list.items[i], out, failure);
    if (is_stitched && self.ends.count > 0)
        qsort(self.ends.items, self.ends.count, sizeof *self.ends.items, by_color_and_place);
    for (size_t i = 0; is_stitched && i < self.ends.count; i++) {
        const uint32_t end = self.ends.items[i].number;
        self.chains.items[end / 2].partners[end % 2] = self.ends.items[i ^ 1].number;
    }
    for (uint32_t i = 0; is_stitched && i < self.chains.count; i++)
        is_stitched = follow_chains(&self, 2 * i, out, failure);
    free(self.chains.items);
    free(self.ends.items);
    return is_stitched;
}

void rings_free(struct rings *rings)
{
    free(rings->points.items);
    free(rings->list.items);
    *rings = (struct rings){0};
}
