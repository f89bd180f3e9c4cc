/*
 * Stroke faces, by Unicode code point. The glyphs are made at build time from the Hershey fonts;
 * docs/fonts.md has their acknowledgement. Every face has the same characters.
 *
 * A glyph's origin is the left end of its baseline, with Y up. In a fixed face a capital is
 * GLYPH_CAPITAL units each way. In a proportional one it is as high, and GLYPH_CAPITAL across is
 * half an em.
 */
#ifndef RASTER_READ_FONT_FONT_H
#define RASTER_READ_FONT_FONT_H

#include "raster/plot/path.h"

enum face {
    FACE_STICK,      /* fixed */
    FACE_TYPEWRITER, /* fixed */
    FACE_SANS,
    FACE_SERIF,
    FACE_SERIF_ITALIC,
    FACE_SCRIPT,
    FACE_COUNT
};

#define GLYPH_CAPITAL 256
#define GLYPH_SMALL_LETTER 170 /* the height of an x: two thirds of that */
#define GLYPH_CELL 384         /* the advance in a fixed face: one and a half capitals */

struct glyph_point {
    int16_t x, y;
};

/* A view. An accent has no advance, and is placed for a small letter that is centred on x = 0. */
struct glyph {
    const uint8_t *verbs; /* PATH_MOVE or PATH_LINE, one for each point */
    const struct glyph_point *points;
    uint32_t point_count;
    float advance;
    const struct path_buffer *outline; /* from outline.h, to be filled; it has no strokes then */
};

/* False if there is no such character; the glyph is then a space. */
bool font_glyph(enum face face, uint32_t code_point, struct glyph *glyph);

/* The box round the centre lines; BOX_EMPTY for a space. */
struct box glyph_box(const struct glyph *glyph);

bool glyph_append(const struct glyph *glyph, const struct transform *glyph_to_plu,
                  struct path_buffer *path, struct failure *failure);

#endif
