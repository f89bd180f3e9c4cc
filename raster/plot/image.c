/* Reads the blocks of a finished image. image_blocks.h describes them. */
#include "raster/plot/image.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "raster/base/words.h"
#include "raster/plot/image_blocks.h"
#include "raster/plot/image_store.h"
#include "raster/plot/style.h"

uint32_t image_width_px(const struct image *image)
{
    return image->width_px;
}

uint32_t image_height_px(const struct image *image)
{
    return image->height_px;
}

size_t image_palette(const struct image *image, const uint32_t **rgb)
{
    *rgb = image->palette;
    return image->palette_count;
}

struct image_box image_ink_box(const struct image *image)
{
    return image->ink;
}

void image_recolor_pixel(struct image *image, uint32_t rgb)
{
    for (uint32_t i = 0; i < image->palette_count; i++)
        image->palette[i] = rgb;
    if (image->blocks.count > 0 && (image->blocks.items[0] & BLOCK_PLAIN) != 0)
        image->blocks.items[0] = BLOCK_PLAIN | rgb;
    image->ink = (struct image_box){0, 0, rgb != 0xffffff, rgb != 0xffffff};
}

static uint64_t block_at(const struct image *image, uint32_t column, uint32_t row)
{
    const size_t *ends = image->block_row_ends.items;
    const size_t index = (row == 0 ? 0 : ends[row - 1]) + column;
    if (index < ends[row])
        return image->blocks.items[index];
    return BLOCK_PLAIN | (image->has_palette ? image->palette[0] : RGB_BLACK);
}

bool image_block_is_plain(const struct image *image, uint32_t column, uint32_t row, uint32_t *rgb)
{
    const uint64_t block = block_at(image, column, row);
    *rgb = (uint32_t)block;
    return (block & BLOCK_PLAIN) != 0;
}

/* Puts each bit in a byte of its own, the top bit in the lowest byte. */
static uint64_t spread_bits(uint8_t byte)
{
    return (byte * UINT64_C(0x8040201008040201)) >> 7 & UINT64_C(0x0101010101010101);
}

static void planes_to_rgb(const struct image *image, const uint32_t *palette, const uint8_t *row,
                          uint32_t *restrict rgb)
{
    for (size_t byte = 0; byte < IMAGE_BLOCK_PX / 8; byte++) {
        uint64_t indexes = 0;
        for (size_t plane = 0; plane < image->plane_count; plane++)
            indexes |= spread_bits(row[plane * (IMAGE_BLOCK_PX / 8) + byte]) << plane;
#pragma GCC unroll 8
        for (int bit = 0; bit < 8; bit++)
            *rgb++ = palette[indexes >> 8 * bit & 0xff];
    }
}

void block_row_to_rgb(const struct image *image, const uint32_t *palette, const uint8_t *row,
                      uint32_t rgb[IMAGE_BLOCK_PX])
{
    const uint32_t bits = image->bits_per_pixel;
    if (bits == 1) {
        planes_to_rgb(image, palette, row, rgb);
    } else if (bits == 24 && image->has_palette) {
        const uint32_t *levels = image->palette;
        for (size_t x = 0; x < IMAGE_BLOCK_PX; x++, row += 3)
            rgb[x] =
                (levels[row[0]] & 0xff0000) | (levels[row[1]] & 0xff00) | (levels[row[2]] & 0xff);
    } else if (bits == 24) {
        for (size_t x = 0; x < IMAGE_BLOCK_PX; x += 4, row += 12) {
            const uint64_t first = load_big(row), last = load_big(row + 4);
            rgb[x] = (uint32_t)(first >> 40);
            rgb[x + 1] = first >> 16 & RGB_WHITE;
            rgb[x + 2] = last >> 24 & RGB_WHITE;
            rgb[x + 3] = last & RGB_WHITE;
        }
    } else {
        const uint32_t mask = image->palette_count - 1;
        for (uint32_t x = 0, at = 0; x < IMAGE_BLOCK_PX; x++, at += bits)
            rgb[x] = palette[(uint32_t)row[at / 8] >> (8 - bits - at % 8) & mask];
    }
}

/* Turns the row above into this row, and returns the code of the next. */
static const uint8_t *decode_row(const uint8_t *code, uint8_t *row, size_t row_bytes)
{
    const size_t mask_bytes = block_word_mask_bytes(row_bytes);
    uint32_t words = mask_bytes == 0;
    for (size_t i = 0; i < mask_bytes; i++)
        words |= (uint32_t)*code++ << 8 * i;
    for (; words != 0; words &= words - 1) {
        uint8_t *word = row + (size_t)__builtin_ctz(words) * BLOCK_WORD_BYTES;
        for (uint32_t bytes = *code++; bytes != 0; bytes &= bytes - 1)
            word[__builtin_ctz(bytes)] += *code++;
    }
    return code;
}

/* How much of a block lies in the image, along one side. */
static uint32_t block_extent_px(uint32_t index, uint32_t image_px)
{
    const uint32_t rest_px = image_px - index * IMAGE_BLOCK_PX;
    return rest_px < IMAGE_BLOCK_PX ? rest_px : IMAGE_BLOCK_PX;
}

static uint32_t plain_value(const struct image *image, const uint32_t *values, uint32_t rgb)
{
    for (size_t i = 0; values != NULL && i < image->palette_count; i++)
        if (image->palette[i] == rgb)
            return values[i];
    return rgb;
}

/* Goes down the rows of a block that is not plain. */
struct block_reader {
    struct block_header header;
    const uint8_t *code, *pixels; /* of the next row that changes, and of the current row */
    size_t row_bytes;
    uint8_t decoded[BLOCK_ROW_BYTES_MAX];
    uint8_t room[CODE_BYTES_MAX];
};

static bool open_block(struct block_reader *reader, const struct image *image, uint64_t block,
                       struct failure *failure)
{
    _Static_assert(sizeof reader->header == BLOCK_HEADER_BYTES, "codes are sized by that");
    const uint8_t *code = image_code(image, block, reader->room, failure);
    if (code == NULL)
        return false;
    memcpy(&reader->header, code, sizeof reader->header);
    reader->code = code + sizeof reader->header;
    reader->row_bytes = block_row_bytes(image);
    reader->pixels = memset(reader->decoded, block_background(image), sizeof reader->decoded);
    return true;
}

/* False if the row is the same as the one above. */
static inline bool take_row(struct block_reader *reader, size_t y)
{
    if ((reader->header.changed_rows >> y & 1) == 0)
        return false;
    if ((reader->header.raw_rows >> y & 1) != 0) {
        reader->pixels = reader->code;
        reader->code += reader->row_bytes;
        return true;
    }
    if (reader->pixels != reader->decoded)
        reader->pixels = memcpy(reader->decoded, reader->pixels, reader->row_bytes);
    reader->code = decode_row(reader->code, reader->decoded, reader->row_bytes);
    return true;
}

bool image_read_block_part(const struct image *image, struct block_part part,
                           uint32_t rgb[IMAGE_BLOCK_AREA], struct failure *failure)
{
    const uint64_t block = block_at(image, part.column, part.row);
    if ((block & BLOCK_PLAIN) != 0) {
        const uint32_t value = plain_value(image, part.values, (uint32_t)block);
        for (size_t i = (size_t)part.top * IMAGE_BLOCK_PX; i < (size_t)part.bottom * IMAGE_BLOCK_PX;
             i++)
            rgb[i] = value;
        return true;
    }
    struct block_reader reader;
    if (!open_block(&reader, image, block, failure))
        return false;
    for (size_t y = 0; y < part.bottom; y++, rgb += IMAGE_BLOCK_PX) {
        const bool is_changed = take_row(&reader, y);
        if (y == part.top || (y > part.top && is_changed))
            block_row_to_rgb(image, part.values != NULL ? part.values : image->palette,
                             reader.pixels, rgb);
        else if (y > part.top)
            memmove(rgb, rgb - IMAGE_BLOCK_PX, IMAGE_BLOCK_PX * sizeof *rgb);
    }
    return true;
}

bool image_read_block(const struct image *image, uint32_t column, uint32_t row,
                      uint32_t rgb[IMAGE_BLOCK_AREA], struct failure *failure)
{
    const struct block_part whole = {column, row, 0, block_extent_px(row, image->height_px), NULL};
    return image_read_block_part(image, whole, rgb, failure);
}

bool image_read_block_changes(const struct image *image, uint32_t column, uint32_t row,
                              uint32_t rgb[IMAGE_BLOCK_AREA], uint64_t *rows,
                              struct failure *failure)
{
    const uint64_t block = block_at(image, column, row);
    *rows = 1;
    if ((block & BLOCK_PLAIN) != 0)
        return image_read_block_part(image, (struct block_part){column, row, 0, 1, NULL}, rgb,
                                     failure);
    struct block_reader reader;
    if (!open_block(&reader, image, block, failure))
        return false;
    *rows = reader.header.changed_rows;
    for (uint64_t rest = *rows; rest != 0; rest &= rest - 1) {
        const size_t y = (size_t)__builtin_ctzll(rest);
        take_row(&reader, y);
        block_row_to_rgb(image, image->palette, reader.pixels, rgb + y * IMAGE_BLOCK_PX);
    }
    return true;
}

bool image_read_block_bits(const struct image *image, uint32_t column, uint32_t row,
                           uint64_t bits[IMAGE_BLOCK_PX], struct failure *failure)
{
    const uint64_t block = block_at(image, column, row);
    struct block_header header = {0};
    uint8_t room[CODE_BYTES_MAX];
    const uint8_t *code = NULL;
    uint64_t pixels = 0;
    if ((block & BLOCK_PLAIN) != 0) {
        pixels = (uint32_t)block == image->palette[0] ? 0 : UINT64_MAX;
    } else {
        if ((code = image_code(image, block, room, failure)) == NULL)
            return false;
        memcpy(&header, code, sizeof header);
        code += sizeof header;
    }
    for (size_t y = 0; y < IMAGE_BLOCK_PX; y++) {
        if (code != NULL && (header.changed_rows >> y & 1) != 0)
            code = decode_row(code, (uint8_t *)&pixels, sizeof pixels);
        bits[y] = be64toh(pixels);
    }
    return true;
}

struct image_jpeg image_jpeg(const struct image *image)
{
    return image->jpeg;
}

struct original_facts image_original_facts(const struct image *image)
{
    return image->original;
}

bool image_read_part(const struct image *image, enum attachment attachment, size_t number,
                     struct buffer *bytes, struct failure *failure)
{
    if (number >= image->parts[attachment].count)
        return true;
    uint8_t room[CODE_BYTES_MAX];
    const uint64_t entry = image->parts[attachment].items[number];
    const uint8_t *part = image_code(image, entry, room, failure);
    return part != NULL && buffer_append(bytes, part, entry_size(entry), failure);
}

bool image_read_attached(const struct image *image, enum attachment attachment,
                         struct buffer *bytes, struct failure *failure)
{
    for (size_t i = 0; i < image->parts[attachment].count; i++)
        if (!image_read_part(image, attachment, i, bytes, failure))
            return false;
    return true;
}

static void box_include(struct image_box *box, struct image_box other)
{
    box->left = other.left < box->left ? other.left : box->left;
    box->top = other.top < box->top ? other.top : box->top;
    box->right = other.right > box->right ? other.right : box->right;
    box->bottom = other.bottom > box->bottom ? other.bottom : box->bottom;
}

/* Widens the image's ink box to hold a block's ink. A block that is inside it need not be read. */
static bool include_block_ink(struct image *image, uint32_t column, uint32_t row,
                              struct failure *failure)
{
    struct image_box *ink = &image->ink;
    const uint32_t left = column * IMAGE_BLOCK_PX, top = row * IMAGE_BLOCK_PX;
    const uint32_t width = block_extent_px(column, image->width_px);
    const uint32_t height = block_extent_px(row, image->height_px);
    if (left >= ink->left && top >= ink->top && left + width <= ink->right &&
        top + height <= ink->bottom)
        return true;

    uint32_t rgb[IMAGE_BLOCK_AREA];
    if (image_block_is_plain(image, column, row, rgb)) {
        if (rgb[0] != RGB_WHITE)
            box_include(ink, (struct image_box){left, top, left + width, top + height});
        return true;
    }
    if (!image_read_block(image, column, row, rgb, failure))
        return false;
    for (uint32_t y = 0; y < height; y++) {
        const uint32_t *pixels = rgb + (size_t)y * IMAGE_BLOCK_PX;
        uint32_t start = 0, end = width;
        while (start < end && pixels[start] == RGB_WHITE)
            start++;
        while (start < end && pixels[end - 1] == RGB_WHITE)
            end--;
        if (start < end)
            box_include(ink, (struct image_box){left + start, top + y, left + end, top + y + 1});
    }
    return true;
}

/* A block between two of its like has no ink outside the box round theirs. */
static bool is_amid_repeats(const struct image *image, uint32_t column, uint32_t row)
{
    const uint64_t block = block_at(image, column, row);
    return row > 0 && row + 1 < image->block_row_ends.count &&
           block_at(image, column, row - 1) == block && block_at(image, column, row + 1) == block;
}

bool image_find_ink(struct image *image, struct failure *failure)
{
    const uint32_t column_count = (image->width_px + IMAGE_BLOCK_PX - 1) / IMAGE_BLOCK_PX;
    const uint32_t row_count = (uint32_t)image->block_row_ends.count;
    image->ink = (struct image_box){UINT32_MAX, UINT32_MAX, 0, 0};
    /* From the top and the bottom in turn, so that the box soon covers most blocks. */
    for (uint32_t i = 0; i < row_count; i++) {
        const uint32_t row = i % 2 == 0 ? i / 2 : row_count - 1 - i / 2;
        for (uint32_t column = 0; column < column_count; column++)
            if (!is_amid_repeats(image, column, row) &&
                !include_block_ink(image, column, row, failure))
                return false;
    }
    if (image->ink.right == 0)
        image->ink = (struct image_box){0};
    return true;
}

void image_free(struct image *image)
{
    if (image == NULL)
        return;
    free(image->blocks.items);
    free(image->block_row_ends.items);
    for (size_t i = 0; i < ATTACHMENT_COUNT; i++)
        free(image->parts[i].items);
    image_store_release(image->store);
    buffer_free(&image->codes);
    free(image);
}
