/* What becomes of colours on their way to a device. Pixels and vectors go by the same rules. */
#ifndef RASTER_PLOT_TONE_H
#define RASTER_PLOT_TONE_H

#include "raster/plot/style.h"

enum paper_kind { PAPER_WHITE, PAPER_COLORED, PAPER_CLEAR };

/* As the options give it. {0} changes nothing. */
struct tone {
    double gamma_thousandths, brightness_percent; /* more is lighter */
    bool is_negative;
    enum paper_kind paper;
    uint32_t paper_rgb; /* of PAPER_COLORED */
};

bool paper_is_dark(uint32_t paper_rgb);

/*
 * What stands for a colour on white paper. Light paper tints it. On dark paper its lightness is
 * turned over and its hue kept. White becomes the paper, and a smoothed edge stays smooth.
 */
uint32_t rgb_on_paper(uint32_t rgb, uint32_t paper_rgb);

/* The most transparent colour that looks the same on white, as 0xRRGGBBAA. White becomes 0. */
uint32_t rgba_without_paper(uint32_t rgb);

/* For one of red, green and blue. 0 and 255 stay, so paper is never tinted and solid ink stays
 * solid. */
struct tone_curve {
    uint8_t levels[256];
    bool is_straight;
};

/* Of the gamma and the brightness. A negative is made first, and then goes through the curve. */
struct tone_curve tone_curve_of(const struct tone *tone);

static inline uint32_t tone_curve_apply(const struct tone_curve *curve, uint32_t rgb)
{
    return (uint32_t)curve->levels[rgb >> 16 & 0xff] << 16 |
           (uint32_t)curve->levels[rgb >> 8 & 0xff] << 8 | curve->levels[rgb & 0xff];
}

/* Lettering, or a line that is not so wide as to be a shading. */
bool is_fine_line(const struct style *style, double width_plu);

/*
 * The ink of lettering, or of a line of this width, on a mono device. A fine line in colour is
 * black there. Gray, and the ink's tint, stay.
 */
struct ink ink_on_mono(const struct style *style, double width_plu);

/* For a mark that is too fine to carry a halftone: black, or else the nearest colour that needs
 * none. */
struct ink ink_made_solid(struct ink ink, bool is_mono);

#endif
