/* Closed rings of straight lines, and how they are cut along an upright or level seam. */
#ifndef RASTER_PLOT_RINGS_H
#define RASTER_PLOT_RINGS_H

#include "raster/plot/path.h"

struct ring {
    uint32_t first, count; /* of its points; the last is joined to the first */
    uint32_t area;         /* the number of an area that it comes from */
    bool is_clear;         /* other colours show through that area */
    uint64_t color;
};

/* Start from {0}. */
struct rings {
    ARRAY_OF(struct point) points;
    ARRAY_OF(struct ring) list;
};

struct seam {
    bool is_level;
    double place; /* its Y, or else its X */
};

static inline const struct point *ring_points(const struct rings *rings, const struct ring *ring)
{
    return rings->points.items + ring->first;
}

struct box ring_box(const struct rings *rings, const struct ring *ring);

/* Adds a ring of these points, with the area and the colour of `like`. */
bool rings_add(struct rings *rings, const struct ring *like, const struct point *points,
               size_t count, struct failure *failure);

/*
 * Appends what lies on one side of a seam, closed along it. Every point on that side keeps its
 * winding number.
 */
bool rings_cut(const struct rings *rings, struct seam seam, bool keeps_low, struct rings *out,
               struct failure *failure);

/* Appends the rings, without the edges that those of one colour share along a seam. */
bool rings_stitch(const struct rings *rings, struct seam seam, struct rings *out,
                  struct failure *failure);

void rings_free(struct rings *rings);

#endif
