/* The colours of CSS. */
#ifndef RASTER_READ_SVG_COLOR_H
#define RASTER_READ_SVG_COLOR_H

#include <stdbool.h>
#include <stdint.h>

struct svg_color {
    uint32_t rgb;
    bool is_current; /* it stands for the property `color`, wherever it is used */
    double alpha;
};

/* As the functions of values.h take things. */
bool svg_take_color(const char **text, struct svg_color *color);

/* The whole text is one. Otherwise `*color` stays as it is. */
bool svg_parse_color(const char *text, struct svg_color *color);

#endif
