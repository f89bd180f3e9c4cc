/*
 * Whole font files that a drawing carries: TrueType and OpenType, bare or packed as WOFF or WOFF2.
 * FreeType reads them with a bound on its memory and on what each call may read, and runs no hints.
 */
#ifndef RASTER_READ_FONT_EMBEDDED_H
#define RASTER_READ_FONT_EMBEDDED_H

#include <freetype/freetype.h>

#include "raster/base/array.h"

enum { EMBEDDED_MIB_MAX = 128 };

/* Those of one reader. */
struct embedded_fonts;
struct embedded_font;

/*
 * Makes `*fonts` if it is NULL. Leaves `*font` NULL if the file is damaged, too large or of another
 * kind. Both of these add to `*work`, in points.
 */
bool embedded_open(struct embedded_fonts **fonts, const struct buffer *file,
                   struct embedded_font **font, double *work, struct failure *failure);
/* Into the face's slot, unscaled. A variable font takes the weight. False if it is damaged. */
bool embedded_load_glyph(struct embedded_font *font, uint32_t index, int weight, double *work);

FT_Face embedded_face(const struct embedded_font *font);
/* 0 if the font lacks the character. */
uint32_t embedded_glyph_index(const struct embedded_font *font, uint32_t code_point);

/* Takes NULL. */
void embedded_fonts_free(struct embedded_fonts *fonts);

#endif
