/* The colours that CSS names. */
#ifndef RASTER_PLOT_CSS_COLORS_H
#define RASTER_PLOT_CSS_COLORS_H

#include <stdint.h>

enum { CSS_COLOR_COUNT = 148 };

struct named_color {
    char name[24]; /* in lower case */
    uint32_t rgb;
};

extern const struct named_color css_colors[CSS_COLOR_COUNT];

#endif
