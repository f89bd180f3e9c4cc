/* The polygon buffer: PM, FP and EP. */
#ifndef RASTER_READ_HPGL_DRAW_POLYGON_H
#define RASTER_READ_HPGL_DRAW_POLYGON_H

#include "raster/plot/path.h"
#include "raster/plot/style.h"
#include "raster/read/hpgl/instruction.h"

struct polygon {
    struct path_buffer path; /* every edge, in plotter units */
    ARRAY_OF(bool) is_drawn; /* for each verb, whether the pen was down */
    bool is_open;            /* polygon mode */
    bool is_between;         /* the next point starts a subpolygon */
    size_t first_verb;       /* of the current subpolygon */
    size_t first_point;
    bool pen_was_down;        /* at PM0 */
    struct path_buffer edges; /* those that EP draws */
};

/* Empties the buffer and leaves polygon mode. */
void polygon_clear(struct polygon *polygon);
void polygon_free(struct polygon *polygon);

/* In polygon mode, for a move of the pen. */
bool polygon_line(struct plotter *plotter, struct point to, struct failure *failure);

/* Likewise; the caller then adds one arc or curve to the path. */
bool polygon_begin_edge(struct plotter *plotter, struct failure *failure);

/* Adds a closed figure as a subpolygon by itself. Outside polygon mode it replaces the buffer. */
bool polygon_add_figure(struct plotter *plotter, struct path figure, struct failure *failure);

/* These paint the buffer with the current fill type, or the current line type. */
bool polygon_fill(struct plotter *plotter, enum fill_rule rule, struct failure *failure);
bool polygon_edge(struct plotter *plotter, struct failure *failure);

instruction_handler run_pm, run_fp, run_ep;

#endif
