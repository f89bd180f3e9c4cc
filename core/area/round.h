/*
 * Arcs, rings, discs and wedges, made of the runs of the run-length circle and ellipse.
 * Each function writes the shape's spans within `rows`, none empty and none overlapping, at most
 * ROUND_SPANS_PER_ROW for each row, and returns how many. Work follows the rows asked for.
 */
#ifndef CORE_AREA_ROUND_H
#define CORE_AREA_ROUND_H

#include <stdbool.h>
#include <stddef.h>

#include "core/conic/curve.h"

#define ROUND_RADIUS_MAX (1 << 24)
#define ROUND_SPANS_PER_ROW 4
#define SECTOR_DIRECTION_MAX (1 << 30)

/*
 * The pixels met by a ray from the centre as it turns from `from` to `to`, +x towards +y, both
 * rays included. Equal directions are the whole turn if `is_reflex`, and one ray if not.
 */
struct sector {
    int32_t from_x, from_y, to_x, to_y;
    bool is_reflex; /* the turn is more than half a circle */
};

#define SECTOR_WHOLE ((struct sector){1, 0, 1, 0, true})

/* Part of an upright ellipse. Radii run from 0; the centre is within 2^29 of the origin. */
struct round_shape {
    int32_t center_x, center_y;
    int32_t radius_x, radius_y;
    struct sector sector;
    enum curve_algorithm algorithm;
};

/* The outline, one pixel thin. */
size_t arc_spans(const struct round_shape *shape, struct rows rows, struct span *spans);

/* The outline and all that it encloses: a disc, a filled ellipse or a wedge. */
size_t disc_spans(const struct round_shape *shape, struct rows rows, struct span *spans);

/* The disc, less the disc whose radii are smaller by the thickness (if those are >= 0). */
size_t ring_spans(const struct round_shape *shape, int32_t thickness_x, int32_t thickness_y,
                  struct rows rows, struct span *spans);

enum { MIRRORED_ROWS_MAX = 128 };

/* Rows of a ring as the runs of one quadrant, which a painter mirrors without making spans. */
struct mirrored_runs {
    bool has_left, has_right;
    struct run runs[MIRRORED_ROWS_MAX]; /* by distance from the centre, the nearest first */
};

/*
 * For rows of the shape that are all above its centre, or none of them. A thickness of 0 stands
 * for the outline. False if an end of the sector may lie among them.
 */
bool ring_mirrored_runs(const struct round_shape *shape, int32_t thickness_x, int32_t thickness_y,
                        struct rows rows, struct mirrored_runs *mirrored);

#endif
