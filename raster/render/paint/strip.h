/* Paints the rows between two edges: a hairline, the body of a wide line, or a hatch line. */
#ifndef RASTER_RENDER_PAINT_STRIP_H
#define RASTER_RENDER_PAINT_STRIP_H

#include "core/edge.h"
#include "raster/render/paint/brush.h"

/* Whether it can be packed for so many rows, and for those of a microtile on either side. */
static inline bool edge_packs(const struct edge *edge, int32_t rows)
{
    return slope_packs(edge->slope, rows) &&
           abs64(edge->slope.whole) < PACKED_ONE / 16 / MICROTILE_ROWS;
}

/* The rows are inside the clip. */
void paint_strip(const struct surface *surface, const struct strip *strip, struct rows rows);

/* A hairline, with what can be worked out once for all the bands that it crosses. */
struct hairline {
    struct line line;
    struct packed_edge left; /* at its first row; the step is 0 unless that is exact to its end */
};

struct hairline hairline_prepare(struct line line);
void paint_hairline(const struct surface *surface, const struct hairline *hairline);

#endif
