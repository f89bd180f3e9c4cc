/* Pixels as a scan's file has them, and their conversion. */
#ifndef RASTER_PLOT_SAMPLES_H
#define RASTER_PLOT_SAMPLES_H

#include "raster/plot/color_profile.h"

enum alpha_kind { ALPHA_NONE, ALPHA_STRAIGHT, ALPHA_MULTIPLIED };

/* Alpha follows the colours. A sample of two bytes has the high one first. Gray 0 is black. */
struct sample_format {
    uint32_t color_count; /* GRAY_COLORS, RGB_COLORS or CMYK_COLORS */
    uint32_t sample_bytes;
    enum alpha_kind alpha;
    bool is_indexed; /* a pixel is then one byte, which chooses RGB from a palette */
};

enum { PIXEL_BYTES_MAX = 2 * (CMYK_COLORS + 1) };

static inline uint32_t format_sample_count(struct sample_format format)
{
    return format.is_indexed ? 1 : format.color_count + (format.alpha != ALPHA_NONE);
}

static inline size_t format_pixel_bytes(struct sample_format format)
{
    return (size_t)format_sample_count(format) * format.sample_bytes;
}

/*
 * Neither is indexed. `to` has the same colours, or RGB for CMYK. Its alpha is straight; with none,
 * the pixels are laid on white.
 */
struct sample_converter {
    struct sample_format from, to;
    struct color_transform *transform; /* or NULL */
};

/* Makes it apply a profile that is sound, and for its colours. */
bool sample_converter_use_profile(struct sample_converter *converter, const struct buffer *profile,
                                  struct failure *failure);

void samples_convert(const struct sample_converter *converter, const uint8_t *in, uint8_t *out,
                     uint32_t count_px);

void sample_converter_free(struct sample_converter *converter);

#endif
