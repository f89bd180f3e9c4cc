/*
 * The contours of what shows of each colour, when opaque areas are painted over each other. So
 * areas of one colour that overlap or touch have one contour, and what is hidden has none.
 *
 * GEOS does this too, but has no winding rule, and neither a budget nor a cancel for each job.
 */
#ifndef RASTER_PLOT_WELD_H
#define RASTER_PLOT_WELD_H

#include "raster/plot/area_overlap.h"

/* It hides what lies beneath, and has no contours of its own. */
enum { WELD_PAPER = 0 };
/* Added to a colour, for an area that hides nothing. */
#define WELD_CLEAR (UINT64_C(1) << 31)

/* Start from {0}. Its units are the finest that the caller can draw. */
struct weld {
    struct rings rings;
    ARRAY_OF(enum fill_rule) rules; /* of each area */
};

/* Paints the part of an area that is within a box. Its points are mapped, and then rounded. */
bool weld_add(struct weld *weld, struct polygon_area area, const struct transform *transform,
              struct box within, uint64_t color, struct failure *failure);

/*
 * Puts the contours into the empty `contours`, in the order of their areas. One that two colours
 * share in full is there once.
 */
bool weld_contours(const struct weld *weld, struct work_meter *meter, struct rings *contours,
                   struct failure *failure);

void weld_free(struct weld *weld);

#endif
