/* ICC colour profiles, through Little CMS. Colours go to sRGB, and gray to the gray of sRGB. */
#ifndef RASTER_PLOT_COLOR_PROFILE_H
#define RASTER_PLOT_COLOR_PROFILE_H

#include "raster/base/array.h"

enum { GRAY_COLORS = 1, RGB_COLORS = 3, CMYK_COLORS = 4, PROFILE_BYTES_MAX = 32 << 20 };

/* One of the above, as its header says; 0 if it is not whole, or not one for an image. */
uint32_t profile_color_count(const struct buffer *profile);

/* Appends the profile of this gamma, or sRGB's curve for 0, and of X and Y of white, R, G and B. */
bool profile_make(uint32_t color_count, double gamma, const double chromas[8],
                  struct buffer *profile, struct failure *failure);

enum transform_use {
    FEW_BYTES, /* quick to make, and slow to apply */
    MANY_BYTES,
    MANY_WORDS /* of 16 bits, in the machine's order */
};

struct color_transform;

/* NULL, with no failure, if the profile is damaged. */
struct color_transform *color_transform_create(const struct buffer *profile, enum transform_use use,
                                               struct failure *failure);
void color_transform_apply(const struct color_transform *transform, const void *in, void *out,
                           uint32_t count_px);
/* Takes NULL. */
void color_transform_free(struct color_transform *transform);

#endif
