/* The glyphs that a font draws for several letters at once, such as "fi", and its small capitals.
 */
#ifndef RASTER_READ_FONT_LIGATURES_H
#define RASTER_READ_FONT_LIGATURES_H

#include <freetype/freetype.h>

#include "raster/base/array.h"

/* Where subtables begin. */
struct ligature_parts {
    size_t *items;
    size_t count, capacity;
};

/* Of one face. Start from {0}. */
struct ligatures {
    bool is_loaded;
    struct buffer table; /* GSUB; empty if the face has none */
    struct ligature_parts joining, small_capitals;
    size_t step_count; /* of the last search */
};

struct ligature {
    uint32_t glyph;
    size_t count; /* of the glyphs that it stands for; 0 if there is no ligature */
};

/* The one that these glyph indexes begin with. There is at least one index. */
bool ligatures_find(struct ligatures *ligatures, FT_Face face, const uint32_t *glyphs, size_t count,
                    struct ligature *found, struct failure *failure);

/* Leaves `*found` 0 if the face has none for this glyph. */
bool ligatures_find_small_capital(struct ligatures *ligatures, FT_Face face, uint32_t glyph,
                                  uint32_t *found, struct failure *failure);

void ligatures_free(struct ligatures *ligatures);

#endif
