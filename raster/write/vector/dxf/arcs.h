/* Finds the arcs and ellipses that Bézier curves stand for. Lengths are in millimetres. */
#ifndef RASTER_WRITE_VECTOR_DXF_ARCS_H
#define RASTER_WRITE_VECTOR_DXF_ARCS_H

#include "raster/write/vector/view.h"

#define TOLERANCE_MM (CURVE_TOLERANCE_PLU / PLU_PER_MM)

struct dxf_ellipse {
    struct point center, major_axis; /* from the centre */
    double ratio;                    /* of the minor axis to that */
};

/*
 * Each curve starts where the one before it ends. Whether the first `*count` are one arc, which
 * is left in `step`. `*count` is lessened to those, or else to some that are not worth an arc.
 */
bool dxf_join_curves(const struct path_step *curves, size_t *count, struct path_step *step);

/* Whether curves that end where they began go once round an ellipse, in equal steps. */
bool dxf_find_ellipse(const struct path_step *curves, size_t count, struct dxf_ellipse *ellipse);

#endif
