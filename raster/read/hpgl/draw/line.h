/*
 * Where the pen's moves go: into the pending line or, in polygon mode, into the polygon buffer.
 * A line stays pending until the pen draws elsewhere or something else happens, so that it becomes
 * one mark with its joins, however many instructions made it.
 */
#ifndef RASTER_READ_HPGL_DRAW_LINE_H
#define RASTER_READ_HPGL_DRAW_LINE_H

#include "raster/plot/path.h"
#include "raster/read/hpgl/instruction.h"

struct pen_line {
    struct path_buffer path; /* one subpath, in plotter units */
    struct point end;        /* of this line or, if there is none, of the last */
    double phase_plu;        /* of the dashes at the start of the path */
    bool has_style;
    uint32_t style; /* its index in the plot */
};

/* Rounding parts points that a file reached by different moves. */
static inline bool is_same_place(struct point a, struct point b)
{
    return fabs(a.x - b.x) + fabs(a.y - b.y) < 1e-6;
}

static inline void line_forget_style(struct pen_line *line)
{
    line->has_style = false;
}

/* Makes the pending line a mark. Whatever changes a style or adds a mark calls this first. */
bool line_finish(struct plotter *plotter, struct failure *failure);

/* Moves the pen straight to a point, up or down as it is. Out of range, it is lost. */
bool line_to(struct plotter *plotter, struct point to, struct failure *failure);

/* The same, and marks the point with the symbol of SM. */
bool line_to_vertex(struct plotter *plotter, struct point to, bool is_absolute,
                    struct failure *failure);

bool line_arc(struct plotter *plotter, const struct arc *arc, struct point to,
              struct failure *failure);
bool line_curve(struct plotter *plotter, const struct point points[3], struct failure *failure);

/* Strokes a path of its own in the current line type, with the dashes starting afresh. */
bool line_stroke_shape(struct plotter *plotter, struct path path, struct failure *failure);

#endif
