#include "raster/read/svg/filter_functions.h"

#include "raster/base/array.h"

static bool take_distance(const char **text, const struct svg_style *style, double *distance)
{
    struct svg_length length;
    const char *rest = *text;
    if (!svg_take_length(&rest, &length) || length.unit == SVG_UNIT_PERCENT)
        return false;
    *distance = svg_resolve(style, length, 0);
    *text = rest;
    return true;
}

static bool take_shadow(const char **text, const struct svg_style *style,
                        struct svg_function *shadow)
{
    shadow->kind = SVG_FUNCTION_SHADOW;
    shadow->color = style->color;
    const bool has_color = svg_take_color(text, &shadow->color);
    if (!take_distance(text, style, &shadow->offset.x) ||
        !take_distance(text, style, &shadow->offset.y))
        return false;
    take_distance(text, style, &shadow->deviation);
    if (!has_color)
        svg_take_color(text, &shadow->color);
    shadow->color = shadow->color.is_current ? style->color : shadow->color;
    return true;
}

/* Each leads from the colours as they are to `full`. One that `is_reversed` reaches that at 0. */
static const struct recoloring {
    const char *start;
    bool is_reversed;
    double amount_max, full[4][5];
} recolorings[] = {
#define GRAY                                                                                       \
    {                                                                                              \
        0.2126, 0.7152, 0.0722                                                                     \
    }
#define OPAQUE                                                                                     \
    {                                                                                              \
        0, 0, 0, 1                                                                                 \
    }
    {"brightness(", true, INFINITY, {{0}, {0}, {0}, OPAQUE}},
    {"contrast(", true, INFINITY, {{[4] = 0.5}, {[4] = 0.5}, {[4] = 0.5}, OPAQUE}},
    {"grayscale(", false, 1, {GRAY, GRAY, GRAY, OPAQUE}},
    {"invert(", false, 1, {{-1, 0, 0, 0, 1}, {0, -1, 0, 0, 1}, {0, 0, -1, 0, 1}, OPAQUE}},
    {"opacity(", true, 1, {{1}, {0, 1}, {0, 0, 1}, {0}}},
    {"saturate(", true, INFINITY, {GRAY, GRAY, GRAY, OPAQUE}},
    {"sepia(",
     false,
     1,
     {{0.393, 0.769, 0.189}, {0.349, 0.686, 0.168}, {0.272, 0.534, 0.131}, OPAQUE}},
};

static bool take_recoloring(const char **text, struct svg_function *function)
{
    const struct recoloring *known = recolorings, *end = known + COUNT_OF(recolorings);
    while (known < end && !svg_take_start(text, known->start))
        known++;
    double amount = 1;
    svg_take_share(text, 1, &amount);
    if (known == end || amount < 0)
        return false;
    amount = lesser(amount, known->amount_max);
    const double share = known->is_reversed ? 1 - amount : amount;
    function->kind = SVG_FUNCTION_MATRIX;
    for (size_t row = 0; row < COUNT_OF(known->full); row++)
        for (size_t i = 0; i < COUNT_OF(known->full[0]); i++)
            function->matrix[row][i] = share * known->full[row][i] + (1 - share) * (row == i);
    return true;
}

/* Only 0 may go without a unit. */
static bool take_hue(const char **text, struct svg_function *function)
{
    const char *after_number = *text;
    double number = 0;
    function->kind = SVG_FUNCTION_HUE;
    svg_take_number(&after_number, &number);
    svg_take_angle(text, &function->hue_deg);
    return number == 0 || *text != after_number;
}

bool svg_take_function(const char **text, const struct svg_style *style,
                       struct svg_function *function)
{
    const char *rest = *text;
    bool is_taken = true;
    *function = (struct svg_function){.kind = SVG_FUNCTION_REFERENCE, .reference = rest};
    if (svg_take_start(&rest, "url(")) {
        rest = svg_find_sign(rest, ")");
    } else if (svg_take_start(&rest, "blur(")) {
        function->kind = SVG_FUNCTION_BLUR;
        take_distance(&rest, style, &function->deviation);
    } else {
        is_taken = svg_take_start(&rest, "drop-shadow(")  ? take_shadow(&rest, style, function)
                   : svg_take_start(&rest, "hue-rotate(") ? take_hue(&rest, function)
                                                          : take_recoloring(&rest, function);
    }
    if (!is_taken || function->deviation < 0 || !svg_take_sign(&rest, ')'))
        return false;
    *text = rest;
    return true;
}
