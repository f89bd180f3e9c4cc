/* How much nearer or further apart a font sets two glyphs than their widths say. */
#ifndef RASTER_READ_FONT_KERNING_H
#define RASTER_READ_FONT_KERNING_H

#include <freetype/freetype.h>

#include "raster/base/array.h"

/* Of one face. Start from {0}, and free `table`. */
struct kerning {
    bool is_loaded;
    struct buffer table; /* GPOS; empty if the face has none */
    size_t step_count;   /* of the last search */
};

/* In the face's own units, for two glyph indexes. */
bool kerning_of_pair(struct kerning *kerning, FT_Face face, uint32_t left, uint32_t right,
                     double *amount, struct failure *failure);

#endif
