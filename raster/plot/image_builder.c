/*
 * Codes an image's blocks as its rows arrive; image_blocks.h describes them. Only the latest row is
 * held as pixels, and a column of blocks in which nothing changes uses one code again and again.
 */
#include <stdlib.h>
#include <string.h>

#include "raster/plot/image_blocks.h"
#include "raster/plot/image_store.h"

#define NO_BLOCK UINT64_MAX

/* Attached parts wait until there are so many bytes to write. */
enum { FILED_STEP_BYTES = 64 << 10 };

/* The block that is being filled in one column. */
struct column {
    uint8_t row[BLOCK_ROW_BYTES_MAX];
    uint64_t changed_rows, raw_rows;
    uint64_t steady_block; /* a finished block whose every row is `row`, or NO_BLOCK */
    struct buffer code;
};

struct image_builder {
    const struct context *context;
    struct image *image;
    ARRAY_OF(struct column) columns;
    size_t used_column_count; /* the others are left from earlier images */
    struct image_store *store;
    uint64_t stored_bytes; /* by its images, since there was a time when all had been freed */
};

size_t image_row_bytes(const struct image_layout *layout, uint32_t width_px)
{
    const size_t block_count = ((size_t)width_px + IMAGE_BLOCK_PX - 1) / IMAGE_BLOCK_PX;
    return block_count * layout->bits_per_pixel * (IMAGE_BLOCK_PX / 8);
}

struct image_builder *image_builder_create(const struct context *context, struct failure *failure)
{
    struct image_builder *builder = allocate(1, sizeof *builder, failure);
    if (builder != NULL)
        builder->context = context;
    return builder;
}

static bool renew_store(struct image_builder *builder, struct failure *failure)
{
    if (builder->store != NULL && image_store_is_shared(builder->store))
        return true;
    image_store_release(builder->store);
    builder->stored_bytes = 0;
    return (builder->store = image_store_create(failure)) != NULL;
}

bool image_begin(struct image_builder *builder, const struct image_layout *layout,
                 struct failure *failure)
{
    const uint32_t index_bits = layout->plane_count * layout->bits_per_pixel;
    const uint32_t palette_count = index_bits <= 8 ? 1U << index_bits : 0;
    const size_t palette_bytes =
        layout->maps_levels ? sizeof layout->palette : palette_count * sizeof *layout->palette;
    image_free(builder->image);
    builder->image = NULL;
    builder->used_column_count = 0;
    if (!renew_store(builder, failure))
        return false;
    struct image *image = builder->image = allocate(1, sizeof *image + palette_bytes, failure);
    if (image == NULL)
        return false;
    image_use_store(image, builder->store);
    image->plane_count = layout->plane_count;
    image->bits_per_pixel = layout->bits_per_pixel;
    image->palette_count = palette_count;
    image->has_palette = palette_bytes > 0;
    memcpy(image->palette, layout->palette, palette_bytes);
    return true;
}

static bool use_columns(struct image_builder *builder, size_t count, struct failure *failure)
{
    for (; builder->used_column_count < count; builder->used_column_count++) {
        if (builder->used_column_count == builder->columns.count &&
            !array_push(builder->columns, (struct column){0}, failure))
            return false;
        struct column *column = &builder->columns.items[builder->used_column_count];
        *column = (struct column){.steady_block = NO_BLOCK, .code = column->code};
        column->code.count = 0;
    }
    return true;
}

static uint8_t *encode_word(const uint8_t *above, const uint8_t *word, uint8_t *out)
{
    uint8_t *mask = out++;
    uint32_t bytes = 0;
#pragma GCC unroll 8
    for (uint32_t i = 0; i < BLOCK_WORD_BYTES; i++) {
        const uint8_t growth = (uint8_t)(word[i] - above[i]);
        *out = growth;
        out += growth != 0;
        bytes |= (uint32_t)(growth != 0) << i;
    }
    *mask = (uint8_t)bytes;
    return out;
}

static bool differs_throughout(const uint8_t *above, const uint8_t *row, size_t row_bytes)
{
    size_t equal_count = 0;
    for (size_t at = 0; at < row_bytes; at += BLOCK_WORD_BYTES)
        equal_count += memcmp(above + at, row + at, BLOCK_WORD_BYTES) == 0;
    return equal_count * BLOCK_WORD_BYTES <= row_bytes / 4;
}

/* Appends the code of the block's row `y`. */
static bool encode_row(const struct image_builder *builder, struct column *column,
                       const uint8_t *row, uint32_t y, struct failure *failure)
{
    const struct image *image = builder->image;
    if (!array_reserve(column->code, BLOCK_ROW_CODE_MAX, failure))
        return false;
    const size_t row_bytes = block_row_bytes(image), mask_bytes = block_word_mask_bytes(row_bytes);
    uint8_t background[BLOCK_ROW_BYTES_MAX];
    const uint8_t *above =
        y > 0 ? column->row : memset(background, block_background(image), row_bytes);
    column->changed_rows |= UINT64_C(1) << y;
    if (mask_bytes > 0 && differs_throughout(above, row, row_bytes)) {
        column->raw_rows |= UINT64_C(1) << y;
        return buffer_append(&column->code, row, row_bytes, failure);
    }
    uint8_t *mask = column->code.items + column->code.count, *out = mask + mask_bytes;
    uint32_t words = 0;
    for (size_t at = 0; at < row_bytes; at += BLOCK_WORD_BYTES) {
        if (mask_bytes == 0 || memcmp(above + at, row + at, BLOCK_WORD_BYTES) != 0) {
            words |= 1U << at / BLOCK_WORD_BYTES;
            out = encode_word(above + at, row + at, out);
        }
    }
    for (size_t i = 0; i < mask_bytes; i++)
        mask[i] = (uint8_t)(words >> 8 * i);
    column->code.count = (size_t)(out - column->code.items);
    return true;
}

/* The top row is coded only once it is needed. */
static bool need_top_row(const struct image_builder *builder, struct column *column,
                         struct failure *failure)
{
    return column->changed_rows != 0 || encode_row(builder, column, column->row, 0, failure);
}

static bool change_row(const struct image_builder *builder, struct column *column,
                       const uint8_t *row, struct failure *failure)
{
    const struct image *image = builder->image;
    const uint32_t y = image->height_px % IMAGE_BLOCK_PX;
    if (y > 0 &&
        !(need_top_row(builder, column, failure) && encode_row(builder, column, row, y, failure)))
        return false;
    memcpy(column->row, row, block_row_bytes(image));
    column->steady_block = NO_BLOCK;
    return true;
}

static inline bool take_row(const struct image_builder *builder, struct column *column,
                            const uint8_t *row, struct failure *failure)
{
    const size_t row_bytes = block_row_bytes(builder->image);
    /* The commonest size is spelt out, so that it is compared without a call. */
    const int order = row_bytes == BLOCK_WORD_BYTES ? memcmp(column->row, row, BLOCK_WORD_BYTES)
                                                    : memcmp(column->row, row, row_bytes);
    return order == 0 || change_row(builder, column, row, failure);
}

/* Gives the entry of the bytes that have just been appended to the image's codes. */
static uint64_t count_code(struct image_builder *builder, size_t size)
{
    const struct image *image = builder->image;
    builder->stored_bytes += size;
    return (image->filed_bytes + image->codes.count - size) << ENTRY_SIZE_BITS | size;
}

static bool store_code(struct image_builder *builder, struct column *column, uint64_t *block,
                       struct failure *failure)
{
    struct buffer *codes = &builder->image->codes, *code = &column->code;
    const struct block_header header = {column->changed_rows, column->raw_rows};
    if (!buffer_append(codes, &header, sizeof header, failure) ||
        !buffer_append(codes, code->items, code->count, failure))
        return false;
    *block = count_code(builder, sizeof header + code->count);
    code->count = 0;
    column->changed_rows = column->raw_rows = 0;
    return true;
}

static bool bound_memory(struct image_builder *builder, struct failure *failure)
{
    return builder->stored_bytes <= IMAGES_IN_MEMORY_BYTES ||
           image_file_codes(builder->image, builder->context, failure);
}

bool image_attach(struct image_builder *builder, enum attachment attachment, const uint8_t *bytes,
                  size_t size, struct failure *failure)
{
    struct image *image = builder->image;
    for (size_t count; size > 0; bytes += count, size -= count) {
        count = size < IMAGE_PART_BYTES_MAX ? size : IMAGE_PART_BYTES_MAX;
        if (!buffer_append(&image->codes, bytes, count, failure))
            return false;
        const uint64_t entry = count_code(builder, count);
        if (!array_push(image->parts[attachment], entry, failure))
            return false;
    }
    return image->codes.count < FILED_STEP_BYTES || bound_memory(builder, failure);
}

bool image_attach_again(struct image_builder *builder, enum attachment attachment,
                        struct failure *failure)
{
    struct image *image = builder->image;
    const uint64_t entry = image->parts[attachment].items[image->parts[attachment].count - 1];
    return array_push(image->parts[attachment], entry, failure);
}

void image_set_original_facts(struct image_builder *builder, struct original_facts facts)
{
    builder->image->original = facts;
}

void image_keep_jpeg(struct image_builder *builder, enum jpeg_colors colors)
{
    struct image *image = builder->image;
    image->jpeg = (struct image_jpeg){.colors = colors};
    for (size_t i = 0; i < image->parts[ATTACHED_JPEG].count; i++)
        image->jpeg.size += entry_size(image->parts[ATTACHED_JPEG].items[i]);
}

/* Until the image is finished its width is 0, and all of the block counts. */
static bool row_is_plain(const struct image_builder *builder, const struct column *column,
                         uint32_t *rgb)
{
    const size_t left_px = (size_t)(column - builder->columns.items) * IMAGE_BLOCK_PX;
    const size_t width_px = builder->image->width_px;
    const size_t count = width_px > left_px && width_px - left_px < IMAGE_BLOCK_PX
                             ? width_px - left_px
                             : IMAGE_BLOCK_PX;
    uint32_t pixels[IMAGE_BLOCK_PX];
    block_row_to_rgb(builder->image, builder->image->palette, column->row, pixels);
    *rgb = pixels[0];
    return memcmp(pixels, pixels + 1, (count - 1) * sizeof *pixels) == 0;
}

static bool close_block(struct image_builder *builder, struct column *column, uint64_t *block,
                        struct failure *failure)
{
    if (column->changed_rows != 0)
        return store_code(builder, column, block, failure);
    if (column->steady_block == NO_BLOCK) {
        uint32_t rgb;
        if (row_is_plain(builder, column, &rgb))
            column->steady_block = BLOCK_PLAIN | rgb;
        else if (!need_top_row(builder, column, failure) ||
                 !store_code(builder, column, &column->steady_block, failure))
            return false;
    }
    *block = column->steady_block;
    return true;
}

static bool close_block_row(struct image_builder *builder, struct failure *failure)
{
    struct image *image = builder->image;
    if (!keep_going(builder->context, failure) ||
        !array_reserve(image->blocks, builder->used_column_count, failure))
        return false;
    for (size_t i = 0; i < builder->used_column_count; i++)
        if (!close_block(builder, &builder->columns.items[i],
                         &image->blocks.items[image->blocks.count++], failure))
            return false;
    return array_push(image->block_row_ends, image->blocks.count, failure) &&
           bound_memory(builder, failure);
}

static bool take_changes(struct image_builder *builder, const uint8_t *const planes[], size_t start,
                         size_t end, struct failure *failure)
{
    const struct image *image = builder->image;
    const size_t row_bytes = block_row_bytes(image);
    uint8_t gathered[IMAGE_PLANES_MAX * BLOCK_WORD_BYTES];
    if (!use_columns(builder, end, failure))
        return false;
    for (size_t i = start; i < end; i++) {
        const uint8_t *row = gathered;
        if (image->plane_count == 1)
            row = planes[0] + i * row_bytes;
        else
            for (size_t plane = 0; plane < image->plane_count; plane++)
                memcpy(gathered + plane * BLOCK_WORD_BYTES, planes[plane] + i * BLOCK_WORD_BYTES,
                       BLOCK_WORD_BYTES);
        if (!take_row(builder, &builder->columns.items[i], row, failure))
            return false;
    }
    return true;
}

bool image_add_rows(struct image_builder *builder, const uint8_t *const planes[], uint32_t start_px,
                    uint32_t end_px, uint32_t count, struct failure *failure)
{
    struct image *image = builder->image;
    if (count > INT32_MAX - image->height_px)
        return fail(failure, "an image has more than %d rows", INT32_MAX);
    if (count > 0 && start_px < end_px &&
        !take_changes(builder, planes, start_px / IMAGE_BLOCK_PX, (end_px - 1) / IMAGE_BLOCK_PX + 1,
                      failure))
        return false;
    image->height_px += count;
    while (image->block_row_ends.count < image->height_px / IMAGE_BLOCK_PX)
        if (!close_block_row(builder, failure))
            return false;
    return true;
}

bool image_add_zero_rows(struct image_builder *builder, uint32_t count, struct failure *failure)
{
    static const uint8_t zeros[BLOCK_ROW_BYTES_MAX];
    for (size_t i = 0; count > 0 && i < builder->used_column_count; i++)
        if (!take_row(builder, &builder->columns.items[i], zeros, failure))
            return false;
    return image_add_rows(builder, NULL, 0, 0, count, failure);
}

struct image *image_finish(struct image_builder *builder, uint32_t width_px,
                           struct failure *failure)
{
    struct image *image = builder->image;
    image->width_px = width_px;
    if (image->height_px % IMAGE_BLOCK_PX != 0 && !close_block_row(builder, failure))
        return NULL;
    if (!bound_memory(builder, failure) || !image_find_ink(image, failure))
        return NULL;
    image_free_room(image);
    builder->image = NULL;
    return image;
}

void image_builder_free(struct image_builder *builder)
{
    if (builder == NULL)
        return;
    image_free(builder->image);
    for (size_t i = 0; i < builder->columns.count; i++)
        buffer_free(&builder->columns.items[i].code);
    free(builder->columns.items);
    image_store_release(builder->store);
    free(builder);
}
