/* Adds marks to the page, moving them from plotter units to the plot's coordinates. */
#ifndef RASTER_READ_HPGL_DRAW_MARKS_H
#define RASTER_READ_HPGL_DRAW_MARKS_H

#include "raster/read/hpgl/plotter.h"

bool marks_add_style(struct plotter *plotter, const struct style *style, uint32_t *index,
                     struct failure *failure);

/* For a stroke or a fill whose points are in range. */
bool marks_add(struct plotter *plotter, enum mark_kind kind, uint32_t style, struct path path,
               double dash_phase_plu, struct failure *failure);

bool marks_add_fill(struct plotter *plotter, const struct style *style, struct path path,
                    struct failure *failure);
/* For a path in raster coordinates, which is used up. */
bool marks_add_raster(struct plotter *plotter, enum mark_kind kind, const struct style *style,
                      struct path_buffer *path, struct failure *failure);

/* These use up the glyphs, which are in plotter units and in raster coordinates. */
bool marks_add_glyphs(struct plotter *plotter, const struct style *style,
                      struct glyph_strokes *glyphs, struct failure *failure);
bool marks_add_raster_glyphs(struct plotter *plotter, const struct style *style,
                             struct glyph_strokes *glyphs, struct failure *failure);

/*
 * `placing` leads from the outline to raster coordinates. The glyph is drawn from the pixel nearest
 * to the point that is `anchor` away from its origin there.
 */
bool marks_add_raster_filled_glyph(struct plotter *plotter, const struct style *style,
                                   struct path outline, const struct transform *placing,
                                   struct point anchor, struct failure *failure);

void marks_bring_into_range(struct path_buffer *path);

#endif
