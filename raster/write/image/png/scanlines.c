#include "raster/write/image/png/scanlines.h"

#include <libdeflate.h>

#include "raster/base/words.h"
#include "raster/plot/tone.h"
#include "raster/write/compress/deflate.h"
#include "raster/write/compress/deflate_search.h"
#include "raster/write/image/palette.h"

/* Rows are compared and packed by words, as one always makes a whole number of PNG's bytes. */
enum { WORD_BYTES = 8, CHUNK_WORDS = BAND_CHUNK_BYTES / WORD_BYTES };
enum { FILTER_NONE = 0, FILTER_UP = 2 };

/* Where so many of the words change from row to row, a search does better than runs. */
enum { BUSY_PERCENT = 20, SAMPLED_ROW_STEP = 7 };
/* Where so many also differ from their neighbour, it is a photograph, which gains by the filter. */
enum { PHOTOGRAPH_PERCENT = 90 };

struct scanline_encoder {
    const struct png_layout *layout;
    const struct band *band;
    size_t packed_word_bytes, row_words;
    uint8_t *line, *line_above; /* each holds a filter byte and a packed row */
    struct deflater *deflater;
};

struct png_layout png_choose_layout(const struct raster *raster)
{
    const uint32_t count = raster->palette_count;
    struct png_layout layout = {PNG_TYPE_PALETTE,
                                count <= 2    ? 1
                                : count <= 4  ? 2
                                : count <= 16 ? 4
                                              : 8,
                                0};
    if (raster->format == BAND_RGB && raster->is_paper_clear)
        return (struct png_layout){PNG_TYPE_RGBA, 8, (size_t)raster->width_px * 4};
    if (raster->format == BAND_RGB)
        return (struct png_layout){PNG_TYPE_RGB, 8, (size_t)raster->width_px * 3};
    if (!raster->is_paper_clear &&
        (raster_is_black_and_white(raster) || (layout.bit_depth == 8 && raster_is_gray(raster))))
        layout.color_type = PNG_TYPE_GRAY;
    layout.row_bytes = ((size_t)raster->width_px * layout.bit_depth + 7) / 8;
    return layout;
}

static inline uint64_t word_at(const uint8_t *pixels, size_t word)
{
    return load_native(pixels + word * WORD_BYTES);
}

/* Eight indices of `depth` bits, from a byte each to `depth` bytes in all. */
static inline void pack_indices(uint64_t word, uint32_t depth, uint8_t *out)
{
    word = be64toh(word);
    word = (word & 0xff00ff00ff00ff00) >> (8 - depth) | (word & 0x00ff00ff00ff00ff);
    word = (word & 0xffff0000ffff0000) >> (16 - 2 * depth) | (word & 0x0000ffff0000ffff);
    word = (word & 0xffffffff00000000) >> (32 - 4 * depth) | (word & 0x00000000ffffffff);
    store_native(out, htobe64(word << (64 - 8 * depth)));
}

/* May write up to a word past the bytes that it makes. */
static inline void pack(const struct scanline_encoder *encoder, const uint8_t *pixels,
                        size_t word_count, uint8_t *out)
{
    const struct raster *raster = encoder->band->raster;
    const bool is_gray = encoder->layout->color_type == PNG_TYPE_GRAY;
    if (raster->format == BAND_BITS) {
        for (size_t i = 0; i < word_count; i++)
            store_native(out + i * WORD_BYTES, is_gray ? ~word_at(pixels, i) : word_at(pixels, i));
    } else if (encoder->layout->color_type == PNG_TYPE_RGBA) {
        for (uint32_t x = 0; x < 2 * word_count; x++) {
            const uint32_t bytes =
                htobe32(rgba_without_paper(band_value(BAND_RGB, pixels, x) ^ RGB_WHITE));
            memcpy(out + 4 * (size_t)x, &bytes, sizeof bytes);
        }
    } else if (raster->format == BAND_RGB) {
        for (uint32_t x = 0; x < 2 * word_count; x++) {
            const uint32_t bytes = htobe32(~band_value(BAND_RGB, pixels, x) << 8);
            memcpy(out + 3 * (size_t)x, &bytes, sizeof bytes);
        }
    } else if (is_gray) {
        for (size_t x = 0; x < word_count * WORD_BYTES; x++)
            out[x] = (uint8_t)raster->palette[pixels[x]];
    } else {
        const uint32_t depth = encoder->layout->bit_depth;
        for (size_t i = 0; i < word_count; i++)
            pack_indices(word_at(pixels, i), depth, out + i * depth);
    }
}

/* Puts these words of a row, filtered, after the first byte of the line. */
static inline void filter(const struct scanline_encoder *encoder, uint32_t row, size_t first_word,
                          size_t word_count)
{
    const uint8_t *pixels = band_row(encoder->band, row) + first_word * WORD_BYTES;
    uint8_t *line = encoder->line + 1;
    pack(encoder, pixels, word_count, line);
    if (row == 0)
        return;
    pack(encoder, pixels - encoder->band->stride_bytes, word_count, encoder->line_above);
    const uint64_t tops = 0x80 * EACH_BYTE; /* set, they keep a borrow inside its byte */
    for (size_t i = 0; i * WORD_BYTES < word_count * encoder->packed_word_bytes; i++) {
        const uint64_t a = word_at(line, i), b = word_at(encoder->line_above, i);
        store_native(line + i * WORD_BYTES, ((a | tops) - (b & ~tops)) ^ ((a ^ ~b) & tops));
    }
}

/* Compresses the row from byte `done` to the last change in these words, and returns that end. */
static size_t put_changes(const struct scanline_encoder *encoder, uint32_t row, size_t first_word,
                          size_t word_count, uint8_t unchanged, size_t done)
{
    filter(encoder, row, first_word, word_count);
    const uint8_t *bytes = encoder->line + 1;
    const size_t offset = first_word * encoder->packed_word_bytes;
    size_t start = 0, end = word_count * encoder->packed_word_bytes;
    if (offset + end > encoder->layout->row_bytes)
        end = encoder->layout->row_bytes - offset;
    while (start < end && bytes[start] == unchanged)
        start++;
    while (start < end && bytes[end - 1] == unchanged)
        end--;
    deflate_fill(encoder->deflater, unchanged, offset + start - done);
    deflate_bytes(encoder->deflater, bytes + start, end - start);
    return offset + end;
}

/* A bit for each word in which two chunks differ, the first lowest. */
static inline uint32_t changed_words(const uint8_t *chunk, const uint8_t *other)
{
    uint64_t any = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < CHUNK_WORDS; i++)
        any |= word_at(chunk, i) ^ word_at(other, i);
    if (any == 0)
        return 0;
    uint32_t changed = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < CHUNK_WORDS; i++)
        changed |= (uint32_t)(word_at(chunk, i) != word_at(other, i)) << i;
    return changed;
}

/*
 * The first row of a band has none above it. It goes unfiltered, and is compared with white. Gives
 * the byte that stands for no change.
 */
static uint8_t begin_row(const struct scanline_encoder *encoder, uint32_t row)
{
    deflate_fill(encoder->deflater, row == 0 ? FILTER_NONE : FILTER_UP, 1);
    const enum png_color_type type = encoder->layout->color_type;
    return row == 0 && (type == PNG_TYPE_GRAY || type == PNG_TYPE_RGB) ? 0xff : 0;
}

static void put_row(const struct scanline_encoder *encoder, uint32_t row)
{
    static const uint8_t white[BAND_CHUNK_BYTES];
    const struct band *band = encoder->band;
    const uint8_t *pixels = band_row(band, row);
    const uint8_t unchanged = begin_row(encoder, row);

    size_t done = 0;
    for (size_t i = 0; i < band->touched_count; i++) {
        const struct byte_range range = band->touched[i];
        for (size_t at = range.start; at < range.end; at += BAND_CHUNK_BYTES) {
            uint32_t changed =
                changed_words(pixels + at, row == 0 ? white : pixels + at - band->stride_bytes);
            while (changed != 0) {
                const uint32_t first = (uint32_t)__builtin_ctz(changed);
                const uint32_t count = (uint32_t)__builtin_ctz(~(changed >> first));
                done = put_changes(encoder, row, at / WORD_BYTES + first, count, unchanged, done);
                changed &= ~0U << (first + count);
            }
        }
    }
    deflate_fill(encoder->deflater, unchanged, encoder->layout->row_bytes - done);
}

enum band_kind { QUIET_DRAWING, BUSY_DRAWING, PHOTOGRAPH };

static enum band_kind kind_of(const struct scanline_encoder *encoder)
{
    const struct band *band = encoder->band;
    uint64_t all = 0, changed = 0, varied = 0;
    for (uint32_t row = 1; row < band->row_count;
         row += SAMPLED_ROW_STEP, all += encoder->row_words)
        for (size_t i = 0; i < band->touched_count; i++)
            for (size_t at = band->touched[i].start; at < band->touched[i].end;
                 at += BAND_CHUNK_BYTES) {
                const uint8_t *chunk = band_row(band, row) + at;
                const uint32_t words = changed_words(chunk, chunk - band->stride_bytes);
                if (words == 0)
                    continue;
                changed += (uint64_t)__builtin_popcount(words);
                varied +=
                    (uint64_t)__builtin_popcount(words & changed_words(chunk, chunk - WORD_BYTES));
            }
    if (100 * changed <= BUSY_PERCENT * all)
        return QUIET_DRAWING;
    const bool has_tones =
        encoder->layout->bit_depth == 8 && encoder->layout->color_type != PNG_TYPE_PALETTE;
    return has_tones && 100 * varied > PHOTOGRAPH_PERCENT * changed ? PHOTOGRAPH : BUSY_DRAWING;
}

static bool encode_by_search(struct scanline_encoder encoder, bool is_filtered,
                             struct buffer *scratch, struct buffer *encoded,
                             struct failure *failure)
{
    const size_t line_bytes = 1 + encoder.layout->row_bytes,
                 size = line_bytes * encoder.band->row_count;
    if (!array_reserve(*scratch,
                       sizeof(struct deflate_search) + size + line_bytes +
                           (size_t)2 * BAND_CHUNK_BYTES,
                       failure))
        return false;
    uint8_t *const lines = encoder.line = scratch->items + sizeof(struct deflate_search);
    encoder.line_above = lines + size + BAND_CHUNK_BYTES;
    for (uint32_t row = 0; row < encoder.band->row_count; row++, encoder.line += line_bytes) {
        encoder.line[0] = is_filtered && row > 0 ? FILTER_UP : FILTER_NONE;
        if (is_filtered)
            filter(&encoder, row, 0, encoder.row_words);
        else
            pack(&encoder, band_row(encoder.band, row), encoder.row_words, encoder.line + 1);
    }
    const struct png_part part = {size, libdeflate_adler32(1, lines, size)};
    return deflate_search((void *)scratch->items, lines, (uint32_t)size, encoded, failure) &&
           buffer_append(encoded, &part, sizeof part, failure);
}

/* Its memory is at the start of the scratch. Gives so many more bytes after that, or NULL. */
static uint8_t *begin_deflating(struct scanline_encoder *encoder, size_t more_bytes,
                                struct buffer *scratch, struct buffer *encoded,
                                struct failure *failure)
{
    const size_t line_bytes = (encoder->layout->row_bytes / WORD_BYTES + CHUNK_WORDS) * WORD_BYTES;
    if (!array_reserve(*scratch, sizeof(struct deflater) + 2 * line_bytes + more_bytes, failure))
        return NULL;
    encoder->deflater = (struct deflater *)(void *)scratch->items;
    encoder->line = scratch->items + sizeof(struct deflater);
    encoder->line_above = encoder->line + line_bytes;
    deflate_begin(encoder->deflater, encoder->layout->color_type == PNG_TYPE_RGB ? 3 : 1, encoded,
                  failure);
    return encoder->line_above + line_bytes;
}

static bool end_deflating(const struct scanline_encoder *encoder, struct buffer *encoded,
                          struct failure *failure)
{
    const struct png_part part = {encoder->deflater->size, deflate_adler32(encoder->deflater)};
    return deflate_end(encoder->deflater) && buffer_append(encoded, &part, sizeof part, failure);
}

static struct scanline_encoder encoder_for(const struct png_layout *layout, const struct band *band)
{
    const enum band_format format = band->raster->format;
    const size_t packed = format == BAND_BITS || layout->color_type == PNG_TYPE_RGBA ? WORD_BYTES
                          : format == BAND_RGB                                       ? 6
                                               : layout->bit_depth;
    return (struct scanline_encoder){layout, band, packed,
                                     .row_words = (layout->row_bytes + packed - 1) / packed};
}

bool png_encode_band(const struct png_layout *layout, const struct band *band,
                     struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    struct scanline_encoder encoder = encoder_for(layout, band);
    const enum band_kind kind = kind_of(&encoder);
    if (kind != QUIET_DRAWING)
        return encode_by_search(encoder, kind == PHOTOGRAPH, scratch, encoded, failure);
    if (begin_deflating(&encoder, 0, scratch, encoded, failure) == NULL)
        return false;
    for (uint32_t row = 0; row < band->row_count; row++)
        put_row(&encoder, row);
    return end_deflating(&encoder, encoded, failure);
}

static void paint_changes(enum band_format format, uint8_t *pixels, const struct ink_run *changes,
                          size_t count)
{
    for (size_t i = 0; i < count; i++)
        band_put_run(format, pixels, changes[i]);
}

/* As put_row(), where it is known which pixels changed. */
static void put_changed_row(const struct scanline_encoder *encoder, uint32_t row,
                            const struct ink_run *changes, size_t count)
{
    const uint32_t shift = encoder->band->raster->format == BAND_BITS ? 6 : 3; /* pixels to words */
    const uint8_t unchanged = begin_row(encoder, row);
    size_t done = 0;
    for (size_t i = 0; i < count;) {
        const size_t first = (size_t)changes[i].left >> shift;
        size_t end;
        do
            end = (((size_t)changes[i].right - 1) >> shift) + 1;
        while (++i < count && (size_t)changes[i].left >> shift <= end);
        done = put_changes(encoder, row, first, end - first, unchanged, done);
    }
    deflate_fill(encoder->deflater, unchanged, encoder->layout->row_bytes - done);
}

/* Two rows of pixels stand in for the band, and only what changes is painted in them. */
bool png_encode_runs(const struct png_layout *layout, const struct run_band *band,
                     struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    enum { LISTED_RUNS_MAX = 5 * ROW_RUNS_MAX + 1 }; /* of the row above, and the changes to it */
    const enum band_format format = band->raster->format;
    struct band two_rows = {.raster = band->raster};
    struct scanline_encoder encoder = encoder_for(layout, &two_rows);
    const size_t stride = two_rows.stride_bytes = encoder.row_words * WORD_BYTES;
    uint8_t *pixels = begin_deflating(
        &encoder, 2 * stride + LISTED_RUNS_MAX * sizeof(struct ink_run), scratch, encoded, failure);
    if (pixels == NULL)
        return false;
    two_rows.pixels = memset(pixels, 0, 2 * stride);
    struct ink_run *runs_above = (void *)(pixels + 2 * stride);
    struct ink_run *changes = runs_above + ROW_RUNS_MAX;
    struct run_row above = {.runs = runs_above};
    for (struct run_row row; run_scan_next(band->scan, &row);) {
        const size_t count = run_row_changes(&above, &row, changes);
        const uint32_t own = row.row > 0; /* of the two */
        paint_changes(format, pixels + own * stride, changes, count);
        put_changed_row(&encoder, own, changes, count);
        paint_changes(format, pixels + !own * stride, changes, count);
        for (uint32_t i = 1; i < row.row_count; i++)
            put_changed_row(&encoder, 1, changes, 0);
        memcpy(runs_above, row.runs, row.run_count * sizeof *row.runs);
        above.run_count = row.run_count;
    }
    return end_deflating(&encoder, encoded, failure);
}
