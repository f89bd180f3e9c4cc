#include "raster/read/svg/color.h"

#include <stdlib.h>
#include <string.h>

#include "raster/base/array.h"
#include "raster/plot/css_colors.h"
#include "raster/read/svg/values.h"

static bool take_name(const char **text, struct svg_color *color)
{
    for (size_t i = 0; i < COUNT_OF(css_colors); i++)
        if ((**text | ' ') == css_colors[i].name[0] && svg_take_word(text, css_colors[i].name)) {
            color->rgb = css_colors[i].rgb;
            return true;
        }
    color->is_current = svg_take_word(text, "currentcolor");
    color->alpha = color->is_current;
    return color->is_current || svg_take_word(text, "transparent");
}

static bool take_digits(const char **text, struct svg_color *color)
{
    const size_t count = strspn(*text, "0123456789abcdefABCDEF");
    if (count != 3 && count != 4 && count != 6 && count != 8)
        return false;
    uint32_t rgba = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t letter = (uint8_t)(*text)[i];
        const uint32_t digit = letter <= '9' ? letter - '0' : (letter | ' ') - 'a' + 10;
        rgba = count <= 4 ? rgba << 8 | digit * 0x11 : rgba << 4 | digit;
    }
    const bool has_alpha = count % 4 == 0;
    color->rgb = has_alpha ? rgba >> 8 : rgba;
    color->alpha = has_alpha ? (rgba & 0xff) / 255.0 : 1;
    *text = svg_after_space(*text + count);
    return true;
}

/* From hue in degrees, and saturation and lightness in percent, to red, green and blue. */
static void convert_hsl(double parts[3])
{
    const double hue_hours = (parts[0] - 360 * floor(parts[0] / 360)) / 30;
    const double lightness = clamp(parts[2] / 100, 0, 1);
    const double reach = clamp(parts[1] / 100, 0, 1) * lesser(lightness, 1 - lightness);
    for (int i = 0; i < 3; i++) {
        const double hours = fmod(hue_hours + 8 * i, 12);
        parts[i] = 255 * (lightness - reach * clamp(lesser(hours - 3, 9 - hours), -1, 1));
    }
}

/* CSS lets numbers and percentages mix only where no commas part them. */
static bool mixes_units(const char *start, const char *end)
{
    size_t percent_count = 0;
    for (const char *letter = start; letter < end; letter++)
        percent_count += *letter == '%';
    return percent_count % 3 != 0 && memchr(start, ',', (size_t)(end - start)) != NULL;
}

/* And the closing bracket. */
static bool take_alpha(const char **text, struct svg_color *color)
{
    svg_take_sign(text, '/');
    svg_take_share(text, 1, &color->alpha);
    color->alpha = clamp(color->alpha, 0, 1);
    return svg_take_sign(text, ')');
}

static bool take_arguments(const char **text, bool is_hsl, struct svg_color *color)
{
    double parts[3];
    const char *const start = *text;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (!(is_hsl && i == 0 ? svg_take_angle(text, parts)
                               : svg_take_share(text, is_hsl ? 100 : 255, parts + i)))
            return false;
    if (!is_hsl && mixes_units(start, *text))
        return false;
    if (is_hsl)
        convert_hsl(parts);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        color->rgb = color->rgb << 8 | (uint32_t)lround(clamp(parts[i], 0, 255));
    return take_alpha(text, color);
}

static double linear_of(double level)
{
    return level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4);
}

static double level_of(double light)
{
    return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

/* Of color(). Figma gives each colour in Display P3 too. */
static bool take_in_space(const char **text, struct svg_color *color)
{
    static const double from_p3[3][3] = {
        {1.22494, -0.22494, 0}, {-0.04206, 1.04206, 0}, {-0.01964, -0.07864, 1.09828}};
    const bool is_p3 = svg_take_start(text, "display-p3");
    double parts[3];
    if (!is_p3 && !svg_take_word(text, "srgb"))
        return false;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (!svg_take_share(text, 1, &parts[i]))
            return false;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        double light = 0;
        for (size_t from = 0; from < COUNT_OF(parts); from++)
            light += (is_p3 ? from_p3[i][from] : i == from) * linear_of(parts[from]);
        color->rgb = color->rgb << 8 | (uint32_t)lround(255 * level_of(clamp(light, 0, 1)));
    }
    return take_alpha(text, color);
}

static bool take_color(const char **text, struct svg_color *color)
{
    if (svg_take_sign(text, '#'))
        return take_digits(text, color);
    if (svg_take_start(text, "rgb(") || svg_take_start(text, "rgba("))
        return take_arguments(text, false, color);
    if (svg_take_start(text, "hsl(") || svg_take_start(text, "hsla("))
        return take_arguments(text, true, color);
    if (svg_take_start(text, "color("))
        return take_in_space(text, color);
    return take_name(text, color);
}

bool svg_take_color(const char **text, struct svg_color *color)
{
    struct svg_color taken = {.alpha = 1};
    const char *rest = svg_after_space(*text);
    /* Paper is light, so the first of a pair counts. */
    size_t pair_count = 0;
    while (svg_take_start(&rest, "light-dark("))
        pair_count++;
    if (!take_color(&rest, &taken))
        return false;
    for (; pair_count > 0; pair_count--) {
        rest = svg_find_sign(rest, ")");
        svg_take_sign(&rest, ')');
    }
    *text = rest;
    *color = taken;
    return true;
}

bool svg_parse_color(const char *text, struct svg_color *color)
{
    struct svg_color taken;
    /* What comes before a colour of a profile stands in for it. */
    if (!svg_take_color(&text, &taken) || (*text != '\0' && !svg_take_start(&text, "icc-color(")))
        return false;
    *color = taken;
    return true;
}
