/* Turns a TIFF page's samples, of any depth, into rows of 8 or 16 bits a sample. */
#ifndef RASTER_READ_IMAGE_TIFF_SAMPLES_H
#define RASTER_READ_IMAGE_TIFF_SAMPLES_H

#include "raster/read/image/tiff_file.h"

/* Four inks and alpha. */
enum { TIFF_PLANES_MAX = 5 };

struct tiff_samples {
    uint16_t photometric, format, bits;
    uint16_t color_count; /* the samples of a pixel that make its colour; alpha follows them */
    uint16_t stride;      /* the samples that a pixel has in each plane */
    uint16_t plane_count; /* that are used */
    bool has_alpha, is_premultiplied;
    const uint16_t *color_map[3];
    uint32_t map_shift; /* some programs write 8 bits in place of its 16 */
    struct sample_format result;
    uint32_t pixel_bits; /* of the result */
    bool has_palette;    /* of colours, or of grays */
    struct image_layout palette;
    bool is_bare; /* the result is these samples, in their order */
};

/* False if they are not gray, a palette, RGB or CMYK. */
bool tiff_samples_describe(TIFF *tiff, uint16_t photometric, struct tiff_samples *samples);

/* Puts so many pixels into `row`, from `left_px` on, which is at a whole byte. */
void tiff_samples_convert(const struct tiff_samples *samples, const uint8_t *const planes[],
                          uint32_t count, uint8_t *row, uint32_t left_px);

#endif
