/* Finds where contours of two colours run together, so that a blade need go there only once. */
#ifndef RASTER_PEN_STROKES_SHARED_EDGES_H
#define RASTER_PEN_STROKES_SHARED_EDGES_H

#include "raster/base/work_meter.h"
#include "raster/plot/rings.h"

/* In device units. Two edges that were meant to meet have been rounded separately. */
#define SHARED_EDGE_SLACK 1.5

/* A part of a ring that is cut with another ring. */
struct shared_span {
    uint32_t ring;
    double from, to; /* along it, from its first point */
};

/* Start from {0}. */
struct shared_edges {
    ARRAY_OF(struct shared_span) spans; /* in order, and apart */
    /* For each ring, the box of all that its cuts set free; empty if it shares nothing. */
    struct box *freed; /* may be NULL if there are no spans */
};

/* The larger ring keeps the edge. Colours whose tools, in their high 32 bits, differ share none. */
bool shared_edges_find(const struct rings *rings, struct work_meter *meter,
                       struct shared_edges *shared, struct failure *failure);

void shared_edges_free(struct shared_edges *shared);

#endif
