/* Finds the edges of rings that run together. */
#ifndef RASTER_PEN_STROKES_EDGE_PAIRS_H
#define RASTER_PEN_STROKES_EDGE_PAIRS_H

#include "raster/base/work_meter.h"
#include "raster/plot/rings.h"

/* In device units. Two edges that were meant to meet have been rounded separately. */
#define SHARED_EDGE_SLACK 1.5

struct ring_edge {
    struct point from, to;
    double along; /* its ring, of `from` */
    uint32_t ring;
};

struct edge_pair {
    const struct ring_edge *edge, *other; /* in one array, in the order of the rings */
    struct interval overlap;              /* as distances from the start of `edge` */
    struct point between[4];              /* the corners of the strip that parts them there */
};

struct pair_search {
    bool is_within_color; /* or else between colours */
    bool (*take)(void *taker, const struct edge_pair *pair, struct failure *failure);
    void *taker;
    double work_left_ns; /* may be infinite; below 0, the search was given up */
    /* So many of the last rings are lines: nothing closes them, and each edge has its own colour.
     */
    size_t line_count;
};

/* Each pair is taken once each way round. */
bool edge_pairs_find(const struct rings *rings, struct pair_search *search,
                     struct work_meter *meter, struct failure *failure);

#endif
