#include "raster/plot/tone.h"

#define GRAY_SPREAD_MAX 47

#define BLACK_LINE_MAX_PLU (1 * PLU_PER_MM)

struct tone_curve tone_curve_of(const struct tone *tone)
{
    const double gamma = tone->gamma_thousandths > 0 ? tone->gamma_thousandths / 1000 : 1;
    const double gain = tone->brightness_percent > 0 ? tone->brightness_percent / 100 : 1;
    struct tone_curve curve = {.is_straight = gamma == 1 && gain == 1};
    for (int level = 0; level < 256; level++) {
        const double light = curve.is_straight ? level / 255.0 : pow(level / 255.0, 1 / gamma);
        /* The gain is the slope at black, and eases off towards white. */
        curve.levels[level] = (uint8_t)(255 * gain * light / (1 + (gain - 1) * light) + 0.5);
    }
    return curve;
}

static struct interval levels_of(uint32_t rgb)
{
    const double red = rgb >> 16 & 0xff, green = rgb >> 8 & 0xff, blue = rgb & 0xff;
    return (struct interval){lesser(lesser(red, green), blue), greater(greater(red, green), blue)};
}

/* Whether a colour is so near to gray that it is meant as one. */
static bool rgb_is_gray(uint32_t rgb)
{
    const struct interval levels = levels_of(rgb);
    return levels.high - levels.low <= GRAY_SPREAD_MAX;
}

bool paper_is_dark(uint32_t paper_rgb)
{
    return rgb_to_gray(paper_rgb) < 128;
}

uint32_t rgb_on_paper(uint32_t rgb, uint32_t paper_rgb)
{
    const struct interval levels = levels_of(rgb);
    const bool is_dark = paper_is_dark(paper_rgb);
    uint32_t result = 0;
    for (uint32_t shift = 0; shift < 24; shift += 8) {
        const uint32_t level = rgb >> shift & 0xff, paper = paper_rgb >> shift & 0xff;
        const uint32_t turned = level + 255 - (uint32_t)(levels.low + levels.high);
        result |=
            (is_dark ? paper + (turned * (255 - paper) + 127) / 255 : (level * paper + 127) / 255)
            << shift;
    }
    return result;
}

uint32_t rgba_without_paper(uint32_t rgb)
{
    const uint32_t white = (uint32_t)levels_of(rgb).low, alpha = 255 - white;
    uint32_t result = alpha;
    for (uint32_t shift = 0; shift < 24 && alpha > 0; shift += 8)
        result |= (((rgb >> shift & 0xff) - white) * 255 + alpha / 2) / alpha << (shift + 8);
    return result;
}

bool is_fine_line(const struct style *style, double width_plu)
{
    return style->is_label || width_plu <= BLACK_LINE_MAX_PLU;
}

struct ink ink_on_mono(const struct style *style, double width_plu)
{
    struct ink ink = style->ink;
    if (!rgb_is_gray(ink.rgb) && is_fine_line(style, width_plu))
        ink.rgb = RGB_BLACK;
    return ink;
}

struct ink ink_made_solid(struct ink ink, bool is_mono)
{
    if (ink_tinted_rgb(&ink) == RGB_WHITE)
        return ink;
    const struct interval levels = levels_of(ink.rgb);
    uint32_t primary = RGB_BLACK;
    for (uint32_t shift = 0; shift < 24 && !is_mono && !rgb_is_gray(ink.rgb); shift += 8)
        if (2 * (ink.rgb >> shift & 0xff) > levels.low + levels.high)
            primary |= 0xffU << shift;
    ink.rgb = primary;
    ink.tint_percent = 100;
    return ink;
}
