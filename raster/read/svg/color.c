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
    svg_take_sign(text, '/');
    svg_take_share(text, 1, &color->alpha);
    color->alpha = clamp(color->alpha, 0, 1);
    return svg_take_sign(text, ')');
}

static bool take_color(const char **text, struct svg_color *color)
{
    if (svg_take_sign(text, '#'))
        return take_digits(text, color);
    if (svg_take_start(text, "rgb(") || svg_take_start(text, "rgba("))
        return take_arguments(text, false, color);
    if (svg_take_start(text, "hsl(") || svg_take_start(text, "hsla("))
        return take_arguments(text, true, color);
    return take_name(text, color);
}

bool svg_parse_color(const char *text, struct svg_color *color)
{
    struct svg_color taken = {.alpha = 1};
    /* Paper is light, so the first of a pair counts. */
    const bool is_pair = svg_take_start(&text, "light-dark(");
    text = svg_after_space(text);
    if (!take_color(&text, &taken))
        return false;
    /* What comes before a colour of a profile stands in for it. */
    if (!is_pair && *text != '\0' && !svg_take_start(&text, "icc-color("))
        return false;
    *color = taken;
    return true;
}
