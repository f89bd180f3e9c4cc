/* The value of the property `filter`: a list of references, and of the functions of CSS. */
#ifndef RASTER_READ_SVG_FILTER_FUNCTIONS_H
#define RASTER_READ_SVG_FILTER_FUNCTIONS_H

#include "raster/read/svg/properties.h"

enum svg_function_kind {
    SVG_FUNCTION_REFERENCE,
    SVG_FUNCTION_BLUR,
    SVG_FUNCTION_SHADOW,
    SVG_FUNCTION_HUE,
    SVG_FUNCTION_MATRIX
};

struct svg_function {
    enum svg_function_kind kind;
    const char *reference;
    double deviation; /* in user units, as is the offset */
    struct point offset;
    struct svg_color color;
    double hue_deg;
    double matrix[4][5]; /* as feColorMatrix has it */
};

/* As the functions of values.h take things. The style gives the colour and the size of an em. */
bool svg_take_function(const char **text, const struct svg_style *style,
                       struct svg_function *function);

#endif
