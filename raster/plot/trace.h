/* From paths to the straight lines that a pen would follow. Each function appends to `out`. */
#ifndef RASTER_PLOT_TRACE_H
#define RASTER_PLOT_TRACE_H

#include "raster/base/limits.h"
#include "raster/plot/path.h"
#include "raster/plot/style.h"

/*
 * Turns curves and arcs into chords within `tolerance`, but keeps the chords that a file asked for
 * if they stray twice as far. Stretches outside `visible` are cut short by lines that stay outside.
 */
bool trace_flatten(struct path path, double tolerance, struct box visible, struct path_buffer *out,
                   struct failure *failure);

/* The same, but it fails once it has added more points than a polygon may have. NULL allows all. */
bool trace_flatten_limited(struct path path, double tolerance, struct box visible,
                           const struct limits *limits, struct path_buffer *out,
                           struct failure *failure);

/* The length of the pattern; 0 for a solid line. */
double dash_period(const struct dash *dash);

/*
 * About the share of a line that its dashes and their caps cover, but never so little that it would
 * vanish. `dot_plu` is how long a dot is drawn if it has no caps.
 */
double dash_cover(const struct dash *dash, const struct stroke *stroke, double dot_plu);

/* A shorter pattern is closed by the pen's caps, or is only a tone beside so wide a pen. */
double dash_finest_period_plu(const struct stroke *stroke);

/* The share of an area that its hatch covers, with dashes that cover `line_cover` of each line. */
double hatch_cover(double width_plu, double spacing_plu, double line_cover);

/* Dashed lines that are closer than this give the same picture, only with more work. */
#define HATCH_CLOSEST_WIDTHS 0.25

/*
 * The dashes of a polyline that touch `visible`, each whole and a subpath of its own. Where they
 * lie does not depend on `visible`. The caller draws a pattern too fine to show as a tone.
 * A piece of a subpath, which does not begin with a move, starts from the point before its first.
 */
bool trace_dashes(struct path polyline, const struct dash *dash, double phase, struct box visible,
                  struct path_buffer *out, struct failure *failure);

/*
 * The centre lines of a style's hatch, dashed as it asks, that cross `visible` and reach past it.
 * The caller cuts them to the area, and fills it instead if they are too close to show.
 */
bool trace_hatch(const struct style *style, struct box visible, struct path_buffer *out,
                 struct failure *failure);

#endif
