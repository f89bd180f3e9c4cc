/* A `font` element, whose glyphs are paths. They are given on the grid of font.h. */
#ifndef RASTER_READ_SVG_DRAWN_FONT_H
#define RASTER_READ_SVG_DRAWN_FONT_H

#include "raster/read/font/outline.h"
#include "raster/read/svg/tree.h"

struct svg_walk;
struct svg_drawn_font;

/* `*font` is the caller's, even after a failure. */
bool svg_read_drawn_font(struct svg_walk *walk, const struct svg_node *node,
                         struct svg_drawn_font **font);
const struct font_measures *svg_drawn_measures(const struct svg_drawn_font *font);

/*
 * The number of the font's first glyph that stands for the first few of these characters, and how
 * many those are. That is 0 if there is none.
 */
bool svg_find_drawn_glyph(struct svg_walk *walk, const struct svg_drawn_font *font,
                          const uint32_t *code_points, size_t count, uint32_t *number,
                          size_t *taken_count);
/* It lasts as long as the font. */
bool svg_drawn_glyph(struct svg_walk *walk, struct svg_drawn_font *font, uint32_t number,
                     struct glyph *glyph);
/* What to add between the glyphs of these numbers. */
double svg_drawn_kerning_em(const struct svg_drawn_font *font, uint32_t left, uint32_t right);

/* Takes NULL. */
void svg_drawn_font_free(struct svg_drawn_font *font);

#endif
