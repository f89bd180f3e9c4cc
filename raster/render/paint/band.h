/*
 * A band: some rows of a page, as the writers get them. Zero is white in every format, and only
 * the columns in `touched` can hold anything else, so blank stretches need not be read.
 */
#ifndef RASTER_RENDER_PAINT_BAND_H
#define RASTER_RENDER_PAINT_BAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "core/runs/run_scan.h"
#include "raster/base/simd/simd.h"

enum band_format {
    BAND_BITS,    /* a bit for each pixel, the leftmost on top; a palette of two */
    BAND_INDEXED, /* a byte for each pixel */
    BAND_RGB      /* a uint32_t for each pixel: 0xRRGGBB ^ 0xffffff */
};

/* Makes a word of two pixels of BAND_RGB. */
#define EACH_PIXEL UINT64_C(0x100000001)

static inline uint32_t band_bits_per_pixel(enum band_format format)
{
    return format == BAND_BITS ? 1 : format == BAND_INDEXED ? 8 : 32;
}

/* What is the same for every band of a page. */
struct raster {
    uint32_t width_px, height_px;
    double dpi_x, dpi_y;
    uint32_t band_rows; /* the height of every band but the last */
    enum band_format format;
    uint32_t palette[256]; /* 0xRRGGBB; entry 0 is white */
    uint32_t palette_count;
    bool is_paper_clear; /* the writer is to make white transparent */
    const struct simd *simd;
};

enum { BAND_CHUNK_BYTES = SIMD_CHUNK_BYTES, BAND_ROWS_MAX = RUN_LIST_ROWS_MAX };

struct band {
    const struct raster *raster;
    uint32_t top_row, row_count;
    /* Rows are aligned to a chunk, and have a chunk of zeros before them and after them. */
    const uint8_t *pixels;
    size_t stride_bytes;
    /* Whole chunks, in order and apart; none if blank. The last byte of each range is zero. */
    const struct byte_range *touched;
    size_t touched_count;
    /* For a writer that takes slices. The raster is then the slice's, as narrow as it is. */
    uint32_t slice, slices_after;
};

/* A band with no pixels, of BAND_BITS or BAND_INDEXED. Its inks are entries of the palette. */
struct run_band {
    const struct raster *raster;
    uint32_t top_row, row_count;
    struct run_scan *scan; /* run_scan_next() gives its rows, once */
};

/* Here and below `row` counts from the top of the band. */
static inline const uint8_t *band_row(const struct band *band, uint32_t row)
{
    return band->pixels + row * band->stride_bytes;
}

/* The colour of a pixel's value. */
static inline uint32_t raster_rgb(const struct raster *raster, uint32_t value)
{
    return raster->format == BAND_RGB ? value ^ 0xffffff : raster->palette[value];
}

bool band_rows_equal(const struct band *band, uint32_t row, uint32_t other_row);

/* The value of pixel x: a bit, an index, or an inverted colour. */
static inline uint32_t band_value(enum band_format format, const uint8_t *pixels, uint32_t x)
{
    if (format == BAND_BITS)
        return (uint32_t)pixels[x >> 3] >> (~x & 7) & 1U;
    return format == BAND_INDEXED ? pixels[x] : ((const uint32_t *)(const void *)pixels)[x];
}

/* Gives some pixels of a row of BAND_BITS or BAND_INDEXED a value. */
static inline void band_put_run(enum band_format format, uint8_t *pixels, struct ink_run run)
{
    const uint32_t left = (uint32_t)run.left, last = (uint32_t)run.right - 1;
    if (format == BAND_INDEXED) {
        memset(pixels + left, (int)run.ink, last + 1 - left);
        return;
    }
    const uint8_t ink = (uint8_t)-run.ink;
    uint8_t *byte = pixels + left / 8, inside = (uint8_t)(0xff >> left % 8);
    for (; byte < pixels + last / 8; byte++, inside = 0xff)
        *byte ^= (*byte ^ ink) & inside;
    *byte ^= (uint8_t)((*byte ^ ink) & inside & 0xff80U >> last % 8);
}

/* How many more entries than the width band_row_runs() may write. */
enum { BAND_RUNS_SLACK = 80 };

/*
 * Finds the runs of one value in a row and returns their number, n >= 1. Run i is the pixels
 * starts[i] <= x < starts[i + 1], with starts[0] = 0 and starts[n] = the width. band_value() gives
 * its value. `starts` has room for the width and BAND_RUNS_SLACK.
 */
size_t band_row_runs(const struct band *band, uint32_t row, uint32_t *starts);

#endif
