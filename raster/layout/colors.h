/* Colours as people name them. */
#ifndef RASTER_LAYOUT_COLORS_H
#define RASTER_LAYOUT_COLORS_H

#include "raster/plot/style.h"

/* One of the basic names such as red, any other name of CSS, or #rrggbb. */
bool color_parse(const char *text, uint32_t *rgb);

/* Likewise, for color_matches_name() and color_name() alone: it keeps lime apart from green. */
bool color_parse_choice(const char *text, uint32_t *choice);

/* Its name, or else as #008081. */
struct color_name {
    char text[32];
} color_name(uint32_t rgb);

/* Whether they are so alike that people would take them for one. */
bool colors_are_near(uint32_t a, uint32_t b);

/*
 * Whether people would call a colour by the name that color_parse_choice() read. No colour has two
 * basic names. CSS's other names are narrow: each has the colours that are nearest to it.
 */
bool color_matches_name(uint32_t rgb, uint32_t named_rgb);

#endif
