#include "raster/write/printer/rtl/runs.h"

#include "raster/render/paint/band.h"
#include "raster/write/printer/rtl/delta.h"

enum { PACKET_BYTES_MAX = 128 };

size_t runs_encode_delta(struct rgb_runs row, struct rgb_runs seed, uint8_t *code)
{
    const struct rgb_run *run = row.items, *above = seed.items;
    uint8_t *out = code;
    for (size_t at = 0, done = 0; run < row.items + row.count;) {
        const uint32_t end_px = run->end_px < above->end_px ? run->end_px : above->end_px;
        const size_t end = (size_t)end_px * RGB_PIXEL_BYTES;
        const uint32_t unlike = run->pixel ^ above->pixel;
        if (unlike != 0) {
            /* The bytes at its two ends may be right already. */
            const size_t skipped = (size_t)__builtin_ctz(unlike) / 8;
            const size_t last = end + 1 - (size_t)__builtin_clz(unlike) / 8;
            const uint64_t pixels = rgb_pixel_repeated(run->pixel);
            for (size_t from = at + skipped; from < last; from = done) {
                const size_t size = last - from < REPLACED_MAX ? last - from : REPLACED_MAX;
                const uint64_t bytes = htole64(
                    rgb_pixel_repeated(pixels >> 8 * (from % RGB_PIXEL_BYTES) & RGB_RUN_WHITE));
                out = put_delta_command(out, from - done, (const uint8_t *)&bytes, size);
                done = from + size;
            }
        }
        at = end;
        run += run->end_px == end_px;
        above += above->end_px == end_px;
    }
    return (size_t)(out - code);
}

/* A gray repeats one byte. In any other colour no three bytes are equal. */
size_t runs_estimate_packbits(struct rgb_runs row, size_t enough)
{
    size_t size = 0;
    for (size_t i = 0, start_px = 0; i < row.count && size < enough;
         start_px = row.items[i++].end_px) {
        const size_t bytes = (row.items[i].end_px - start_px) * RGB_PIXEL_BYTES;
        const bool is_gray = (row.items[i].pixel >> 8) == (row.items[i].pixel & 0xffff);
        size += is_gray ? 2 * (bytes / PACKET_BYTES_MAX) + (bytes < PACKET_BYTES_MAX) : bytes - 2;
    }
    return size;
}

void runs_expand(struct rgb_runs row, uint8_t *bytes)
{
    for (size_t i = 0, at = 0; i < row.count; i++) {
        const uint64_t word = htole64(rgb_pixel_repeated(row.items[i].pixel));
        const size_t end = (size_t)row.items[i].end_px * RGB_PIXEL_BYTES;
        for (; at < end; at += (size_t)2 * RGB_PIXEL_BYTES)
            store_native(bytes + at, word);
        at = end;
    }
}

size_t changes_encode_delta(const struct ink_run *changes, size_t count, uint8_t *bits,
                            uint8_t *code)
{
    uint8_t *out = code;
    size_t done = 0;
    for (const struct ink_run *change = changes, *end = changes + count; change < end;) {
        size_t from = (size_t)change->left / 8, to;
        do {
            band_put_run(BAND_BITS, bits, *change);
            to = ((size_t)change->right + 7) / 8;
        } while (++change < end && (size_t)change->left / 8 <= to);
        for (; from < to; from = done) {
            const size_t size = to - from < REPLACED_MAX ? to - from : REPLACED_MAX;
            out = put_delta_command(out, from - done, bits + from, size);
            done = from + size;
        }
    }
    return (size_t)(out - code);
}
