#include "raster/write/image/tiff/strips.h"

#include <libdeflate.h>
#include <string.h>

#include "raster/write/compress/deflate.h"
#include "raster/write/compress/group4.h"
#include "raster/write/image/palette.h"

/* A longer run is cheaper to repeat than to copy, as each piece of a copy spells its distance. */
enum { COPIED_RUN_BYTES_MAX = 774 };

/* With shorter runs on average, libdeflate is faster and packs tighter. A few rows tell that. */
enum { MEAN_RUN_MIN_PX = 16, SAMPLED_ROW_STEP = 7 };

struct strip_encoder {
    enum tiff_kind kind;
    const struct band *band;
    uint32_t pixel_bytes;
    size_t row_bytes;
    uint32_t *starts;
    struct deflater *deflater;
};

enum tiff_kind tiff_choose_kind(const struct raster *raster)
{
    if (raster->format == BAND_RGB)
        return TIFF_RGB;
    if (raster_is_black_and_white(raster))
        return TIFF_BILEVEL;
    return raster_is_gray(raster) ? TIFF_GRAY : TIFF_PALETTE;
}

static void export_pixel(const struct strip_encoder *encoder, const uint8_t *pixels, uint32_t x,
                         uint8_t *out)
{
    const struct raster *raster = encoder->band->raster;
    const uint32_t value = band_value(raster->format, pixels, x);
    const uint32_t samples = encoder->kind == TIFF_PALETTE ? value : raster_rgb(raster, value);
    for (uint32_t i = 0; i < encoder->pixel_bytes; i++)
        out[i] = (uint8_t)(samples >> 8 * (encoder->pixel_bytes - 1 - i));
}

static void export_row(const struct strip_encoder *encoder, uint32_t row, uint8_t *out)
{
    const uint8_t *pixels = band_row(encoder->band, row);
    if (encoder->kind == TIFF_PALETTE && encoder->band->raster->format == BAND_INDEXED) {
        memcpy(out, pixels, encoder->row_bytes);
        return;
    }
    for (uint32_t x = 0; x < encoder->band->raster->width_px; x++)
        export_pixel(encoder, pixels, x, out + (size_t)x * encoder->pixel_bytes);
}

bool tiff_deflate(const uint8_t *bytes, size_t size, struct buffer *encoded,
                  struct failure *failure)
{
    const size_t room = libdeflate_zlib_compress_bound(NULL, size);
    if (!array_reserve(*encoded, room, failure))
        return false;
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(1);
    if (compressor == NULL)
        return fail_memory(failure);
    encoded->count +=
        libdeflate_zlib_compress(compressor, bytes, size, encoded->items + encoded->count, room);
    libdeflate_free_compressor(compressor);
    return true;
}

/* It takes over the scratch buffer. */
static bool encode_busy(const struct strip_encoder *encoder, struct buffer *scratch,
                        struct buffer *encoded, struct failure *failure)
{
    const size_t size = encoder->row_bytes * encoder->band->row_count;
    if (!array_reserve(*scratch, size, failure))
        return false;
    for (uint32_t row = 0; row < encoder->band->row_count; row++)
        export_row(encoder, row, scratch->items + row * encoder->row_bytes);
    return tiff_deflate(scratch->items, size, encoded, failure);
}

/* Of bits it compares whole bytes, and so may miss a chance. */
static bool is_same_above(const struct band *band, uint32_t row, uint32_t left, uint32_t right)
{
    static const size_t pixel_bits[] = {[BAND_BITS] = 1, [BAND_INDEXED] = 8, [BAND_RGB] = 32};
    const size_t bits = pixel_bits[band->raster->format];
    const size_t start = left * bits / 8, end = (right * bits + 7) / 8;
    return memcmp(band_row(band, row) + start, band_row(band, row - 1) + start, end - start) == 0;
}

/* TIFF has no filter against the row above, so where runs stay the same they are copied from it. */
static void put_row(const struct strip_encoder *encoder, uint32_t row)
{
    const struct band *band = encoder->band;
    const uint32_t *starts = encoder->starts;
    const size_t count = band_row_runs(band, row, encoder->starts);
    const bool can_copy = row > 0 && encoder->row_bytes <= DEFLATE_DISTANCE_MAX;
    for (size_t i = 0; i < count;) {
        size_t end = i;
        while (can_copy && end < count &&
               (starts[end + 1] - starts[end]) * encoder->pixel_bytes <= COPIED_RUN_BYTES_MAX &&
               is_same_above(band, row, starts[end], starts[end + 1]))
            end++;
        const uint32_t distance = end - i > 1 ? (uint32_t)encoder->row_bytes : 0;
        do {
            uint8_t pixel[3];
            export_pixel(encoder, band_row(band, row), starts[i], pixel);
            deflate_pixels(encoder->deflater, pixel, starts[i + 1] - starts[i], distance);
        } while (++i < end);
    }
}

static bool is_busy(const struct strip_encoder *encoder)
{
    const struct band *band = encoder->band;
    size_t run_count = 0, pixel_count = 0;
    for (uint32_t row = 0; row < band->row_count; row += SAMPLED_ROW_STEP) {
        run_count += band_row_runs(band, row, encoder->starts);
        pixel_count += band->raster->width_px;
    }
    return run_count * MEAN_RUN_MIN_PX >= pixel_count;
}

bool tiff_encode_strip(enum tiff_kind kind, const struct band *band, struct buffer *scratch,
                       struct buffer *encoded, struct failure *failure)
{
    if (kind == TIFF_BILEVEL)
        return group4_encode_band(band, scratch, encoded, failure);

    const size_t width_px = band->raster->width_px;
    struct strip_encoder encoder = {
        .kind = kind, .band = band, .pixel_bytes = kind == TIFF_RGB ? 3 : 1};
    encoder.row_bytes = width_px * encoder.pixel_bytes;
    const size_t scratch_bytes =
        sizeof(struct deflater) + (width_px + BAND_RUNS_SLACK) * sizeof(uint32_t);
    if (!array_reserve(*scratch, scratch_bytes, failure))
        return false;
    encoder.deflater = (struct deflater *)(void *)scratch->items;
    encoder.starts = (uint32_t *)(void *)(scratch->items + sizeof(struct deflater));

    if (is_busy(&encoder))
        return encode_busy(&encoder, scratch, encoded, failure);
    if (!zlib_stream_begin(encoded, failure))
        return false;
    deflate_begin(encoder.deflater, encoder.pixel_bytes, encoded, failure);
    for (uint32_t row = 0; row < band->row_count; row++)
        put_row(&encoder, row);
    return deflate_end(encoder.deflater) &&
           zlib_stream_end(encoded, deflate_adler32(encoder.deflater), failure);
}
