#include "raster/write/compress/group4.h"

#include <endian.h>
#include <string.h>

/* Each code is written here after a 1 bit, which gives its length: 0x13 is 0011. */
enum {
    PASS_CODE = 0x11,
    HORIZONTAL_CODE = 0x9,
    END_OF_LINE_CODE = 0x1001,
    VERTICAL_REACH = 3,
    MAKE_UP_STEP = 64,
    MAKE_UP_MAX = 2560,
    COLORED_MAKE_UPS = 27,
    CHANGE_BYTES_MAX = 8, /* apart from repeats of the longest make-up code */
    END_MARKS = 3
};

/* From three pixels to the left of the change above to three to its right. */
static const uint16_t vertical_codes[] = {0x82, 0x42, 0xa, 0x3, 0xb, 0x43, 0x83};

/* White and black runs of 0 to 63. */
static const uint16_t terminating_codes[2][MAKE_UP_STEP] = {
    {0x0135, 0x0047, 0x0017, 0x0018, 0x001b, 0x001c, 0x001e, 0x001f, 0x0033, 0x0034, 0x0027,
     0x0028, 0x0048, 0x0043, 0x0074, 0x0075, 0x006a, 0x006b, 0x00a7, 0x008c, 0x0088, 0x0097,
     0x0083, 0x0084, 0x00a8, 0x00ab, 0x0093, 0x00a4, 0x0098, 0x0102, 0x0103, 0x011a, 0x011b,
     0x0112, 0x0113, 0x0114, 0x0115, 0x0116, 0x0117, 0x0128, 0x0129, 0x012a, 0x012b, 0x012c,
     0x012d, 0x0104, 0x0105, 0x010a, 0x010b, 0x0152, 0x0153, 0x0154, 0x0155, 0x0124, 0x0125,
     0x0158, 0x0159, 0x015a, 0x015b, 0x014a, 0x014b, 0x0132, 0x0133, 0x0134},
    {0x0437, 0x000a, 0x0007, 0x0006, 0x000b, 0x0013, 0x0012, 0x0023, 0x0045, 0x0044, 0x0084,
     0x0085, 0x0087, 0x0104, 0x0107, 0x0218, 0x0417, 0x0418, 0x0408, 0x0867, 0x0868, 0x086c,
     0x0837, 0x0828, 0x0817, 0x0818, 0x10ca, 0x10cb, 0x10cc, 0x10cd, 0x1068, 0x1069, 0x106a,
     0x106b, 0x10d2, 0x10d3, 0x10d4, 0x10d5, 0x10d6, 0x10d7, 0x106c, 0x106d, 0x10da, 0x10db,
     0x1054, 0x1055, 0x1056, 0x1057, 0x1064, 0x1065, 0x1052, 0x1053, 0x1024, 0x1037, 0x1038,
     0x1027, 0x1028, 0x1058, 0x1059, 0x102b, 0x102c, 0x105a, 0x1066, 0x1067},
};

/* White and black runs of 64, 128 ... 1728. */
static const uint16_t make_up_codes[2][COLORED_MAKE_UPS] = {
    {0x003b, 0x0032, 0x0057, 0x00b7, 0x0136, 0x0137, 0x0164, 0x0165, 0x0168,
     0x0167, 0x02cc, 0x02cd, 0x02d2, 0x02d3, 0x02d4, 0x02d5, 0x02d6, 0x02d7,
     0x02d8, 0x02d9, 0x02da, 0x02db, 0x0298, 0x0299, 0x029a, 0x0058, 0x029b},
    {0x040f, 0x10c8, 0x10c9, 0x105b, 0x1033, 0x1034, 0x1035, 0x206c, 0x206d,
     0x204a, 0x204b, 0x204c, 0x204d, 0x2072, 0x2073, 0x2074, 0x2075, 0x2076,
     0x2077, 0x2052, 0x2053, 0x2054, 0x2055, 0x205a, 0x205b, 0x2064, 0x2065},
};

/* Runs of either colour of 1792, 1856 ... 2560. */
static const uint16_t long_make_up_codes[] = {0x0808, 0x080c, 0x080d, 0x1012, 0x1013,
                                              0x1014, 0x1015, 0x1016, 0x1017, 0x101c,
                                              0x101d, 0x101e, 0x101f};

static inline void put_code(struct code_writer *writer, uint32_t code)
{
    const uint32_t length = 31 - (uint32_t)__builtin_clz(code);
    writer->bits = writer->bits << length | (code ^ 1U << length);
    writer->count += length;
    const uint64_t bytes = htobe64(writer->bits << (64 - writer->count));
    memcpy(writer->next, &bytes, sizeof bytes);
    writer->next += writer->count / 8;
    writer->count %= 8;
}

static inline void put_run(struct code_writer *writer, size_t color, uint32_t length)
{
    while (length >= MAKE_UP_STEP) {
        const uint32_t part = length < MAKE_UP_MAX ? length - length % MAKE_UP_STEP : MAKE_UP_MAX;
        const size_t i = part / MAKE_UP_STEP - 1;
        put_code(writer, i < COLORED_MAKE_UPS ? make_up_codes[color][i]
                                              : long_make_up_codes[i - COLORED_MAKE_UPS]);
        length -= part;
    }
    put_code(writer, terminating_codes[color][length]);
}

/*
 * A row is the columns at which its colour changes, to black at even indices, followed by
 * END_MARKS times the width. The names a0, a1 and b1 are those of the standard.
 */
static void put_row(struct code_writer *out, const uint32_t *row, const uint32_t *above,
                    uint32_t width)
{
    struct code_writer writer = *out;
    size_t a1 = 0, b1 = 0;
    for (uint32_t a0 = 0; a0 < width;) {
        const int64_t shift = (int64_t)row[a1] - above[b1];
        if (above[b1 + 1] < row[a1]) {
            put_code(&writer, PASS_CODE);
            a0 = above[b1 + 1];
        } else if (shift >= -VERTICAL_REACH && shift <= VERTICAL_REACH) {
            put_code(&writer, vertical_codes[shift + VERTICAL_REACH]);
            a0 = row[a1++];
            b1 = b1 > 0 ? b1 - 1 : 1;
        } else {
            put_code(&writer, HORIZONTAL_CODE);
            put_run(&writer, a1 % 2, row[a1] - a0);
            put_run(&writer, (a1 + 1) % 2, row[a1 + 1] - row[a1]);
            a0 = row[a1 + 1];
            a1 += 2;
        }
        while (a0 < width && above[b1] <= a0)
            b1 += 2;
    }
    *out = writer;
}

static void mark_end(uint32_t *end, uint32_t width_px)
{
    for (size_t i = 0; i < END_MARKS; i++)
        end[i] = width_px;
}

bool group4_begin(struct group4_coder *coder, uint32_t width_px, struct buffer *scratch,
                  struct buffer *out, struct failure *failure)
{
    const size_t room = (size_t)width_px + BAND_RUNS_SLACK + END_MARKS;
    if (!array_reserve(*scratch, 2 * room * sizeof(uint32_t), failure))
        return false;
    uint32_t *lists = (uint32_t *)(void *)scratch->items;
    *coder = (struct group4_coder){
        .out = out, .width_px = width_px, .lists = {lists, lists + room}, .above = lists + room};
    mark_end(coder->lists[1], width_px);
    return true;
}

/* The changes lie in the first of the lists, and are those of so many rows. */
static bool add_rows(struct group4_coder *coder, uint32_t *changes, size_t count,
                     uint32_t row_count, struct failure *failure)
{
    struct buffer *out = coder->out;
    mark_end(changes + count, coder->width_px);
    for (uint32_t row = 0; row < row_count; row++) {
        const size_t code_count =
            count + coder->above_count + coder->width_px / MAKE_UP_MAX + END_MARKS;
        if (!array_reserve(*out, code_count * CHANGE_BYTES_MAX, failure))
            return false;
        coder->writer.next = out->items + out->count;
        put_row(&coder->writer, changes, coder->above, coder->width_px);
        out->count = (size_t)(coder->writer.next - out->items);
        coder->above = changes;
        coder->above_count = count;
    }
    uint32_t *const spare = coder->lists[1];
    coder->lists[1] = coder->lists[0];
    coder->lists[0] = spare;
    return true;
}

bool group4_end(struct group4_coder *coder, struct failure *failure)
{
    if (!array_reserve(*coder->out, (size_t)2 * CHANGE_BYTES_MAX, failure))
        return false;
    coder->writer.next = coder->out->items + coder->out->count;
    put_code(&coder->writer, END_OF_LINE_CODE);
    put_code(&coder->writer, END_OF_LINE_CODE);
    coder->out->count =
        (size_t)(coder->writer.next - coder->out->items) + (coder->writer.count > 0);
    return true;
}

bool group4_add_bits(struct group4_coder *coder, const uint8_t *bits, bool is_one_black,
                     struct failure *failure)
{
    uint32_t *changes = coder->lists[0];
    size_t count = 0;
    uint64_t before = !is_one_black;
    for (uint32_t left = 0; left < coder->width_px; left += 64) {
        const uint32_t width_px = coder->width_px - left < 64 ? coder->width_px - left : 64;
        uint64_t word = 0;
        memcpy(&word, bits + left / 8, (width_px + 7) / 8);
        word = be64toh(word);
        uint64_t edges = (word ^ (word >> 1 | before << 63));
        edges &= width_px < 64 ? ~(UINT64_MAX >> width_px) : UINT64_MAX;
        for (; edges != 0; edges ^= UINT64_C(1) << 63 >> __builtin_clzll(edges))
            changes[count++] = left + (uint32_t)__builtin_clzll(edges);
        before = word & 1;
    }
    return add_rows(coder, changes, count, 1, failure);
}

bool group4_encode_band(const struct band *band, struct buffer *scratch, struct buffer *out,
                        struct failure *failure)
{
    struct group4_coder coder;
    if (!group4_begin(&coder, band->raster->width_px, scratch, out, failure))
        return false;
    for (uint32_t row = 0; row < band->row_count; row++) {
        const size_t count = band_row_runs(band, row, coder.lists[0]);
        const size_t skipped = !band_value(BAND_BITS, band_row(band, row), 0);
        if (!add_rows(&coder, coder.lists[0] + skipped, count - skipped, 1, failure))
            return false;
    }
    return group4_end(&coder, failure);
}

bool group4_encode_runs(const struct run_band *band, struct buffer *scratch, struct buffer *out,
                        struct failure *failure)
{
    struct group4_coder coder;
    if (!group4_begin(&coder, band->raster->width_px, scratch, out, failure))
        return false;
    for (struct run_row row; run_scan_next(band->scan, &row);) {
        for (size_t i = 0; i < row.run_count; i++) {
            coder.lists[0][2 * i] = (uint32_t)row.runs[i].left;
            coder.lists[0][2 * i + 1] = (uint32_t)row.runs[i].right;
        }
        if (!add_rows(&coder, coder.lists[0], 2 * row.run_count, row.row_count, failure))
            return false;
    }
    return group4_end(&coder, failure);
}
