/* Paints a gstate's lines along a path, solid or dashed, and hatching that has dashes. */
#ifndef RASTER_RENDER_PAINT_LINES_H
#define RASTER_RENDER_PAINT_LINES_H

#include "raster/render/paint/gstate.h"

/* A path may be a piece of a subpath, which is cut as for paint_stroke(). */
void paint_solid_lines(const struct surface *surface, const struct gstate *gstate, struct path path,
                       uint32_t cuts);

/* `dashes` is working room. */
bool paint_dashed_lines(const struct surface *surface, const struct gstate *gstate,
                        struct path polyline, uint32_t cuts, double phase_plu,
                        struct path_buffer *dashes, struct failure *failure);

/*
 * Appends the dash that turns the corner at the second point, if there is one. The two lines each
 * have a phase of their own, as the last and the first of a closed figure do.
 */
bool trace_corner_dash(const struct gstate *gstate, const struct point points[3],
                       const double phases_plu[2], struct path_buffer *out,
                       struct failure *failure);

/* Hatches the whole clip. `dashes` is working room. */
bool paint_dashed_hatch(const struct surface *surface, const struct gstate *gstate,
                        struct path_buffer *dashes, struct failure *failure);

#endif
