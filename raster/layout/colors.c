#include "raster/layout/colors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "raster/base/array.h"
#include "raster/plot/css_colors.h"

/* In levels of red, green or blue. */
enum { NEAR_LEVELS = 40, GRAY_SPREAD = 16, BLACK_MOST = 0x30, WHITE_LEAST = 0xf8 };

enum { RGB_GRAY = 0x808080, RGB_BITS = 0xffffff, IS_CSS_NAME = 1 << 24 };

/* These come before CSS's names: green is the green of pen 3, and stored tables rely on them. */
static const struct named_color colors[] = {
    {"black", 0x000000},  {"white", 0xffffff},  {"red", 0xff0000},     {"green", 0x00ff00},
    {"yellow", 0xffff00}, {"blue", 0x0000ff},   {"magenta", 0xff00ff}, {"cyan", 0x00ffff},
    {"gray", 0x808080},   {"grey", 0x808080},   {"orange", 0xff8000},  {"brown", 0x804000},
    {"violet", 0x8000ff}, {"purple", 0x800080}, {"pink", 0xff80c0},
};

/* What the same names mean in CSS, and what inks of those names become in RGB. */
static const struct {
    uint32_t rgb, named_rgb;
} variants[] = {
    {0x008000, 0x00ff00}, {0xffa500, 0xff8000}, {0xa52a2a, 0x804000}, {0xee82ee, 0x8000ff},
    {0xffc0cb, 0xff80c0}, {0xed1c24, 0xff0000}, {0x00a651, 0x00ff00}, {0x2e3192, 0x0000ff},
    {0x00aeef, 0x00ffff}, {0xec008c, 0xff00ff},
};

static const struct named_color *color_named(const struct named_color *table, size_t count,
                                             const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(name, table[i].name) == 0)
            return &table[i];
    return NULL;
}

bool color_parse(const char *text, uint32_t *rgb)
{
    const struct named_color *named = color_named(colors, COUNT_OF(colors), text);
    if (named == NULL)
        named = color_named(css_colors, COUNT_OF(css_colors), text);
    if (named != NULL) {
        *rgb = named->rgb;
        return true;
    }
    if (text[0] != '#' || strspn(text + 1, "0123456789abcdefABCDEF") != 6 || text[7] != '\0')
        return false;
    *rgb = (uint32_t)strtoul(text + 1, NULL, 16);
    return true;
}

bool color_parse_choice(const char *text, uint32_t *choice)
{
    if (!color_parse(text, choice))
        return false;
    if (text[0] != '#' && color_named(colors, COUNT_OF(colors), text) == NULL)
        *choice |= IS_CSS_NAME;
    return true;
}

struct color_name color_name(uint32_t rgb)
{
    struct color_name name;
    snprintf(name.text, sizeof name.text, "#%06x", rgb & RGB_BITS);
    for (size_t i = COUNT_OF(css_colors); i-- > 0;)
        if (css_colors[i].rgb == (rgb & RGB_BITS) &&
            color_named(colors, COUNT_OF(colors), css_colors[i].name) == NULL)
            snprintf(name.text, sizeof name.text, "%s", css_colors[i].name);
    for (size_t i = COUNT_OF(colors); i-- > 0;)
        if (colors[i].rgb == rgb)
            snprintf(name.text, sizeof name.text, "%s", colors[i].name);
    return name;
}

static int levels_apart(uint32_t a, uint32_t b)
{
    int most = 0;
    for (uint32_t shift = 0; shift < 24; shift += 8) {
        const int apart = abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff));
        most = apart > most ? apart : most;
    }
    return most;
}

bool colors_are_near(uint32_t a, uint32_t b)
{
    return levels_apart(a, b) <= NEAR_LEVELS;
}

static bool is_nearest_of_css(uint32_t rgb, uint32_t named_rgb)
{
    const int apart = levels_apart(rgb, named_rgb);
    bool is_nearest = apart <= NEAR_LEVELS;
    for (size_t i = 0; is_nearest && i < COUNT_OF(css_colors); i++)
        is_nearest = levels_apart(rgb, css_colors[i].rgb) >= apart;
    return is_nearest;
}

bool color_matches_name(uint32_t rgb, uint32_t named_rgb)
{
    if (named_rgb & IS_CSS_NAME)
        return is_nearest_of_css(rgb, named_rgb & RGB_BITS);
    const int most = levels_apart(rgb, RGB_BLACK), least = 0xff - levels_apart(rgb, RGB_WHITE);
    if (most - least <= GRAY_SPREAD)
        return named_rgb == (most <= BLACK_MOST     ? RGB_BLACK
                             : least >= WHITE_LEAST ? RGB_WHITE
                                                    : RGB_GRAY);
    int least_apart = NEAR_LEVELS + 1;
    bool is_named = false;
    for (size_t i = 0; i < COUNT_OF(colors) + COUNT_OF(variants); i++) {
        const bool is_own = i < COUNT_OF(colors);
        const uint32_t known = is_own ? colors[i].rgb : variants[i - COUNT_OF(colors)].rgb;
        const int apart = levels_apart(rgb, known);
        /* A pale tint is not white. */
        if (apart < least_apart && known != RGB_WHITE) {
            least_apart = apart;
            is_named = named_rgb == (is_own ? known : variants[i - COUNT_OF(colors)].named_rgb);
        }
    }
    return is_named;
}
