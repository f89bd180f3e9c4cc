/*
 * Traces a bitmap along the edges of its dots, from the runs of its rows. So the work follows the
 * outline, and not the area.
 */
#ifndef RASTER_READ_FONT_BITMAP_OUTLINE_H
#define RASTER_READ_FONT_BITMAP_OUTLINE_H

#include "raster/plot/path.h"

/* Where ink starts or stops along a row. Those at even places are starts. */
struct row_edge {
    uint32_t x;
    uint32_t top_corner; /* of the straight side that it is a part of */
};

struct outline_corner {
    uint32_t x, y;
    uint32_t next;
};

/* Start from {0}. */
struct bitmap_tracer {
    ARRAY_OF(struct row_edge) above;
    ARRAY_OF(struct row_edge) row;
    ARRAY_OF(struct outline_corner) corners;
    uint32_t y;
};

/* Inks the current row from `left` up to `right`. Runs come from left to right. */
bool bitmap_tracer_add_run(struct bitmap_tracer *tracer, uint32_t left, uint32_t right,
                           struct failure *failure);

/* The current row stands `count` times, at least once. */
bool bitmap_tracer_end_row(struct bitmap_tracer *tracer, uint32_t count, struct failure *failure);

/* Appends the outline, for either fill rule. Dot (column, row) covers the unit square from there.
 */
bool bitmap_tracer_finish(struct bitmap_tracer *tracer, const struct transform *placing,
                          struct path_buffer *outline, struct failure *failure);

void bitmap_tracer_free(struct bitmap_tracer *tracer);

#endif
