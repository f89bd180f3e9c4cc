/* A short way through the strokes of one pen. */
#ifndef RASTER_PEN_ORDER_TOUR_H
#define RASTER_PEN_ORDER_TOUR_H

#include "raster/pen/sketch.h"

struct tour_rules {
    bool is_inner_first; /* no contour is drawn while any stroke that may lie inside it is left */
    size_t stroke_count; /* of the whole sheet, among which the search is shared out */
    const struct sketch *sheet; /* for its freeing cuts */
};

/* Before either of the others. */
void tour_sort_freeing_cuts(struct sketch *sheet);

/* Appends the strokes to `ordered`, going on from where that ends. */
bool tour_append(const struct sketch *sketch, struct tour_rules rules, struct sketch *ordered,
                 const struct context *context, struct failure *failure);

/* Whether the strokes already keep inner ones first. */
bool tour_is_inner_first(const struct sketch *sketch, bool *is_inner_first,
                         struct failure *failure);

#endif
