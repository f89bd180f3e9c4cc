#include "raster/write/printer/cups_rows.h"

#include "raster/base/array.h"
#include "raster/base/words.h"
#include "raster/write/printer/bit_packets.h"

enum { BLOCK_BYTES = 32 };

typedef uint8_t half_block __attribute__((vector_size(BLOCK_BYTES / 2)));

/* With whole bytes to a pixel, the band's runs are the packets. */
static bool packs_pixels(struct pixel_format format)
{
    return format.bits_per_color == 8 &&
           (!format.is_banded || pixel_format_color_count(format) == 1);
}

static size_t whole_chunks(size_t bytes)
{
    return (bytes / SIMD_CHUNK_BYTES + 1) * SIMD_CHUNK_BYTES;
}

/* The scratch holds lists of positions, and after them an exported row between chunks of zeros. */
static size_t list_bytes(const struct row_packer *packer)
{
    const size_t width_px = packer->raster->width_px;
    const size_t longer = packer->row_bytes > width_px ? packer->row_bytes : width_px;
    return whole_chunks((longer + (size_t)2 * BAND_RUNS_SLACK) * sizeof(uint32_t));
}

void row_packer_prepare(struct row_packer *packer, struct pixel_format format,
                        const struct raster *raster)
{
    packer->format = format;
    packer->raster = raster;
    packer->row_bytes = pixel_format_row_bytes(format, raster->width_px);
    packer->scratch_bytes =
        list_bytes(packer) + whole_chunks(packer->row_bytes) + (size_t)2 * SIMD_CHUNK_BYTES;
    for (uint32_t i = 0; i < raster->palette_count; i++)
        packer->packets[i] = (uint64_t)pixel_format_values(format.space, raster->palette[i]) << 8;
}

size_t row_packer_room(const struct row_packer *packer, const struct band *band)
{
    return 2 * (pixel_format_row_bytes(packer->format, band->raster->width_px) + PACKET_UNITS_MAX);
}

/* The packet has a control byte of 0. Writes a whole word, and gives the end of what counts. */
static ALWAYS_INLINE uint8_t *put_repeat(uint8_t *out, uint64_t packet, size_t unit_bytes,
                                         uint32_t count)
{
    for (; __builtin_expect(count > PACKET_UNITS_MAX, 0);
         count -= PACKET_UNITS_MAX, out += 1 + unit_bytes)
        store_native(out, htole64(packet | (PACKET_UNITS_MAX - 1)));
    store_native(out, htole64(packet | (count - 1)));
    return out + 1 + unit_bytes;
}

typedef uint32_t four_packets __attribute__((vector_size(16), aligned(1), may_alias));

/* As put_repeat(), for units of three bytes. No branch depends on a run of usual length. */
static ALWAYS_INLINE uint8_t *put_rgb_repeat(uint8_t *out, uint32_t packet, uint32_t count)
{
    const uint32_t full = htole32(packet | (PACKET_UNITS_MAX - 1));
    const size_t full_bytes = (count - 1) / PACKET_UNITS_MAX * sizeof packet;
    size_t at = 0;
    do
        *(four_packets *)(out + at) = (four_packets){full, full, full, full};
    while (__builtin_expect((at += sizeof(four_packets)) < full_bytes, 0));
    packet = htole32(packet | (count - 1) % PACKET_UNITS_MAX);
    memcpy(out + full_bytes, &packet, sizeof packet);
    return out + full_bytes + sizeof packet;
}

static ALWAYS_INLINE void copy_block(uint8_t *out, const uint8_t *bytes, uint8_t invert)
{
#pragma GCC unroll 2
    for (size_t at = 0; at < BLOCK_BYTES; at += sizeof(half_block)) {
        half_block half;
        memcpy(&half, bytes + at, sizeof half);
        half ^= invert;
        memcpy(out + at, &half, sizeof half);
    }
}

/* Takes any count, and may read and write a block past it. A lone byte's control byte is 0. */
static ALWAYS_INLINE uint8_t *put_literals(uint8_t *out, const uint8_t *bytes, uint32_t count,
                                           uint8_t invert)
{
    if (__builtin_expect(count <= BLOCK_BYTES, 1)) {
        out[0] = (uint8_t)(1 - count);
        copy_block(out + 1, bytes, invert);
        return out + count + (count != 0);
    }
    while (count > 0) {
        const uint32_t taken = count < PACKET_UNITS_MAX ? count : PACKET_UNITS_MAX;
        *out++ = (uint8_t)(1 - taken);
        for (uint32_t at = 0; at < PACKET_UNITS_MAX; at += BLOCK_BYTES)
            copy_block(out + at, bytes + (at < taken ? at : 0), invert);
        out += taken;
        bytes += taken;
        count -= taken;
    }
    return out;
}

/* Three or more equal bytes are a repeat. `invert` is the row's, as a constant. */
static ALWAYS_INLINE uint8_t *pack_repeats(const struct simd *simd, const struct byte_row *row,
                                           uint8_t invert, uint32_t *lists, uint8_t *out)
{
    const uint8_t *const bytes = row->bytes;
    /* Repeat i is from starts[i] to ends[i]. The zeros before and after the row are two of them. */
    uint32_t *const starts = lists;
    uint32_t *const ends = lists + row->size / 2 + BAND_RUNS_SLACK;
    struct repeat_lists found = {starts + 1, ends};
    for (size_t i = 0; i < row->range_count; i++)
        found = simd->find_repeats(bytes, row->ranges[i], found);
    *found.ends = row->size;

    const size_t count = (size_t)(found.starts - starts);
    if (ends[0] > 0)
        out = put_repeat(out, (uint64_t)invert << 8, 1, ends[0]);
    for (size_t i = 1; i < count; i++) {
        const uint32_t literals = ends[i - 1];
        const uint32_t start = starts[i];
        const uint32_t length = ends[i] - start;
        out = put_literals(out, bytes + literals, start - literals, invert);
        if (length > 0)
            out = put_repeat(out, (uint64_t)(bytes[start] ^ invert) << 8, 1, length);
    }
    return out;
}

static uint8_t *pack_bytes(const struct simd *simd, const struct byte_row *row, uint32_t *lists,
                           uint8_t *out)
{
    if (simd->pack_bytes != NULL)
        return simd->pack_bytes(row, out);
    return row->invert == 0 ? pack_repeats(simd, row, 0, lists, out)
                            : pack_repeats(simd, row, 0xff, lists, out);
}

static ALWAYS_INLINE uint8_t *pack_two_colors(const struct row_packer *packer, size_t unit_bytes,
                                              const uint8_t *pixels, const uint32_t *starts,
                                              size_t count, uint8_t *out)
{
    uint64_t packet = packer->packets[pixels[0] >> 7];
    const uint64_t change = packer->packets[0] ^ packer->packets[1];
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i++, packet ^= change)
        out = put_repeat(out, packet, unit_bytes, starts[i + 1] - starts[i]);
    return out;
}

/* Eight runs at once, if none of them is long. */
static uint8_t *pack_two_rgb_colors(const struct row_packer *packer, const uint8_t *pixels,
                                    const uint32_t *starts, size_t count, uint8_t *out)
{
    enum { AT_ONCE = 8 };
    const uint32_t colors[] = {(uint32_t)packer->packets[pixels[0] >> 7],
                               (uint32_t)packer->packets[1 - (pixels[0] >> 7)]};
    const four_packets packets = {colors[0], colors[1], colors[0], colors[1]};
    size_t i = 0;
    for (; i + AT_ONCE <= count; i += AT_ONCE) {
        const four_packets *from = (const void *)(starts + i), *to = (const void *)(starts + i + 1);
        const four_packets first = to[0] - from[0] - 1, second = to[1] - from[1] - 1;
        const four_packets both = first | second;
        if ((both[0] | both[1] | both[2] | both[3]) < PACKET_UNITS_MAX &&
            __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
            ((four_packets *)out)[0] = packets | first;
            ((four_packets *)out)[1] = packets | second;
            out += 2 * sizeof packets;
            continue;
        }
#pragma GCC unroll 8
        for (size_t k = 0; k < AT_ONCE; k++)
            out = put_rgb_repeat(out, colors[k % 2], starts[i + k + 1] - starts[i + k]);
    }
    for (; i < count; i++)
        out = put_rgb_repeat(out, colors[i % 2], starts[i + 1] - starts[i]);
    return out;
}

static uint8_t *pack_rgb_indices(const struct row_packer *packer, const uint8_t *pixels,
                                 const uint32_t *starts, size_t count, uint8_t *out)
{
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i++)
        out = put_rgb_repeat(out, (uint32_t)packer->packets[pixels[starts[i]]],
                             starts[i + 1] - starts[i]);
    return out;
}

static ALWAYS_INLINE uint8_t *pack_indices(const struct row_packer *packer, size_t unit_bytes,
                                           const uint8_t *pixels, const uint32_t *starts,
                                           size_t count, uint8_t *out)
{
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i++)
        out = put_repeat(out, packer->packets[pixels[starts[i]]], unit_bytes,
                         starts[i + 1] - starts[i]);
    return out;
}

/* In photographs and antialiased lines most runs are one pixel long, and are worth gathering. */
static ALWAYS_INLINE uint8_t *pack_tones(const struct row_packer *packer, bool is_rgb_to_rgb,
                                         size_t unit_bytes, const uint8_t *pixels,
                                         const uint32_t *starts, size_t count, uint8_t *out)
{
    const struct raster *raster = packer->raster;
    uint8_t *control = out;
    uint32_t literal_count = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t unit =
            is_rgb_to_rgb ? __builtin_bswap32(~band_value(BAND_RGB, pixels, starts[i])) >> 8
                          : pixel_format_values(
                                packer->format.space,
                                raster_rgb(raster, band_value(raster->format, pixels, starts[i])));
        const uint32_t length = starts[i + 1] - starts[i];
        if (length == 1 && literal_count % PACKET_UNITS_MAX != 0) {
            *control = (uint8_t)-literal_count++;
            store_native(out, htole64(unit));
            out += unit_bytes;
        } else {
            control = out;
            literal_count = length == 1;
            out = put_repeat(out, unit << 8, unit_bytes, length);
        }
    }
    return out;
}

uint8_t *row_packer_pack(const struct row_packer *packer, const struct band *band, uint32_t row,
                         uint8_t *scratch, uint8_t *out)
{
    const struct raster *raster = band->raster;
    const uint8_t *pixels = band_row(band, row);
    const uint32_t size = (uint32_t)pixel_format_row_bytes(packer->format, raster->width_px);
    uint32_t *lists = (uint32_t *)(void *)scratch;
    if (pixel_format_is_bits(packer->format, raster)) {
        const struct byte_row bits = {pixels, size, band->touched, band->touched_count,
                                      pixel_format_white(packer->format) == 0 ? 0 : 0xff};
        return pack_bytes(raster->simd, &bits, lists, out);
    }
    if (!packs_pixels(packer->format)) {
        uint8_t *bytes = scratch + list_bytes(packer) + SIMD_CHUNK_BYTES;
        const struct byte_range all = {0, (uint32_t)whole_chunks(size)};
        memset(bytes + size, 0, all.end + SIMD_CHUNK_BYTES - size);
        pixel_format_export_row(packer->format, band, row, lists, bytes);
        return pack_bytes(raster->simd, &(struct byte_row){bytes, size, &all, 1, 0}, lists, out);
    }
    const size_t count = band_row_runs(band, row, lists);
    const size_t unit_bytes = pixel_format_color_count(packer->format);
    if (raster->format == BAND_BITS)
        return unit_bytes == 3 ? pack_two_rgb_colors(packer, pixels, lists, count, out)
                               : pack_two_colors(packer, unit_bytes, pixels, lists, count, out);
    if (raster->format == BAND_INDEXED && raster->palette_count < COUNT_OF(raster->palette))
        return unit_bytes == 3 ? pack_rgb_indices(packer, pixels, lists, count, out)
                               : pack_indices(packer, unit_bytes, pixels, lists, count, out);
    if (raster->format == BAND_RGB && packer->format.space == SPACE_RGB)
        return pack_tones(packer, true, 3, pixels, lists, count, out);
    return pack_tones(packer, false, unit_bytes, pixels, lists, count, out);
}

bool row_packer_takes_runs(const struct row_packer *packer)
{
    return packs_pixels(packer->format) || pixel_format_is_bits(packer->format, packer->raster);
}

size_t row_packer_run_room(const struct row_packer *packer, const struct run_row *row)
{
    const size_t packet_count = packer->raster->width_px / PACKET_UNITS_MAX + 2 * row->run_count;
    return sizeof(uint64_t) * packet_count + BIT_PACKETS_SLACK_BYTES;
}

static ALWAYS_INLINE uint8_t *put_ink(const struct row_packer *packer, size_t unit_bytes,
                                      uint32_t ink, int32_t length, uint8_t *out)
{
    return unit_bytes == 3 ? put_rgb_repeat(out, (uint32_t)packer->packets[ink], (uint32_t)length)
                           : put_repeat(out, packer->packets[ink], unit_bytes, (uint32_t)length);
}

static ALWAYS_INLINE uint8_t *pack_ink_runs(const struct row_packer *packer, size_t unit_bytes,
                                            const struct run_row *row, uint8_t *out)
{
    const int32_t width_px = (int32_t)packer->raster->width_px;
    int32_t x = 0;
    for (const struct ink_run *at = row->runs, *end = at + row->run_count; at < end; at++) {
        const struct ink_run run = *at;
        if (run.left > x)
            out = put_ink(packer, unit_bytes, 0, run.left - x, out);
        out = put_ink(packer, unit_bytes, run.ink, run.right - run.left, out);
        x = run.right;
    }
    return x < width_px ? put_ink(packer, unit_bytes, 0, width_px - x, out) : out;
}

uint8_t *row_packer_pack_runs(const struct row_packer *packer, const struct run_row *row,
                              uint8_t *out)
{
    const size_t unit_bytes = pixel_format_color_count(packer->format);
    const uint32_t size = (uint32_t)packer->row_bytes;
    if (packer->format.bits_per_color == 8)
        return unit_bytes == 3 ? pack_ink_runs(packer, 3, row, out)
                               : pack_ink_runs(packer, unit_bytes, row, out);
    return packer->format.space == SPACE_K ? pack_bit_runs(PACKETS_CUPS, 0, row, size, out)
                                           : pack_bit_runs(PACKETS_CUPS, 0xff, row, size, out);
}
