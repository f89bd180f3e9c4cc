/* Paper and vinyl skew when they are drawn far back, so a roll is worked a stretch at a time. */
#ifndef RASTER_PEN_ORDER_STRETCHES_H
#define RASTER_PEN_ORDER_STRETCHES_H

#include "raster/pen/device.h"

/* The strokes, stretch by stretch, and within each as they were given. */
struct stretches {
    struct pen_stroke *strokes;
    ARRAY_OF(size_t) ends; /* of each stretch, among those */
};

/*
 * A stroke belongs to the stretch in which it reaches furthest, so none comes before one that it
 * encloses. In no order of a stretch does the roll go back further than `back`, in device units, or
 * than the length of the stroke that it goes back for. A box for weeding, or a piece of one, ends
 * its stretch. Each filling of the stalls has stretches of its own. Free them even after a failure.
 */
bool stretches_find(const struct sketch *sketch, const struct device *device, double back,
                    struct stretches *stretches, struct failure *failure);

void stretches_free(struct stretches *stretches);

#endif
