/* Turns the outline of a glyph that FreeType has loaded into a path. */
#ifndef RASTER_READ_FONT_GLYPH_PATH_H
#define RASTER_READ_FONT_GLYPH_PATH_H

#include <freetype/freetype.h>

#include "raster/plot/path.h"

/* The path starts empty. It may reverse the outline. False with no failure if that is malformed. */
bool glyph_path_trace(FT_Outline *outline, const struct transform *to_grid,
                      struct path_buffer *path, struct failure *failure);

#endif
