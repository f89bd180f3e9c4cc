#include "raster/plot/original.h"

#include <stdlib.h>
#include <string.h>

/* A square is one part of the attachment. Those at the right and at the bottom are cut short. */
enum { SQUARE_PX = 32, SQUARE_BYTES_MAX = SQUARE_PX * SQUARE_PX * PIXEL_BYTES_MAX };
_Static_assert((int)SQUARE_BYTES_MAX <= (int)IMAGE_PART_BYTES_MAX, "a square is one part");

bool original_load(struct original *original, const struct image *image, struct failure *failure)
{
    *original = (struct original){.image = image, .facts = image_original_facts(image)};
    return image_read_attached(image, ATTACHED_PROFILE, &original->profile, failure) &&
           image_read_attached(image, ATTACHED_NOTES, &original->notes, failure) &&
           image_read_attached(image, ATTACHED_PALETTE, &original->palette, failure);
}

void original_free(struct original *original)
{
    buffer_free(&original->profile);
    buffer_free(&original->notes);
    buffer_free(&original->palette);
}

static uint32_t square_extent_px(uint32_t start_px, uint32_t image_px)
{
    return image_px - start_px < SQUARE_PX ? image_px - start_px : SQUARE_PX;
}

/* For one row of squares. */
static uint8_t *allocate_rows(size_t pixel_bytes, uint32_t width_px, uint32_t height_px,
                              const struct context *context, struct failure *failure)
{
    const size_t column_bytes = pixel_bytes * square_extent_px(0, height_px);
    return limit_allows(&context->limits, LIMIT_IMAGE_DECODING_MIB,
                        (double)column_bytes * width_px / (1 << 20), failure)
               ? allocate(width_px, column_bytes, failure)
               : NULL;
}

bool sample_keeper_begin(struct sample_keeper *keeper, struct sample_format format,
                         uint32_t width_px, uint32_t height_px, const struct context *context,
                         struct failure *failure)
{
    *keeper = (struct sample_keeper){
        .pixel_bytes = format_pixel_bytes(format), .width_px = width_px, .height_px = height_px};
    keeper->rows = allocate_rows(keeper->pixel_bytes, width_px, height_px, context, failure);
    return keeper->rows != NULL;
}

uint8_t *sample_keeper_row(const struct sample_keeper *keeper)
{
    return keeper->rows + keeper->pixel_bytes * keeper->width_px * (keeper->row_count % SQUARE_PX);
}

/* Blank paper is one square again and again. */
static bool attach_square(struct sample_keeper *keeper, struct image_builder *builder,
                          uint32_t left_px, uint32_t row_count, struct failure *failure)
{
    uint8_t square[SQUARE_BYTES_MAX];
    const size_t row_bytes = keeper->pixel_bytes * square_extent_px(left_px, keeper->width_px);
    for (size_t y = 0; y < row_count; y++)
        memcpy(square + y * row_bytes,
               keeper->rows + (y * keeper->width_px + left_px) * keeper->pixel_bytes, row_bytes);
    struct buffer *last = &keeper->last_square;
    const size_t size = row_count * row_bytes;
    if (last->count == size && memcmp(last->items, square, size) == 0)
        return image_attach_again(builder, ATTACHED_SAMPLES, failure);
    last->count = 0;
    return buffer_append(last, square, size, failure) &&
           image_attach(builder, ATTACHED_SAMPLES, square, size, failure);
}

bool sample_keeper_add_row(struct sample_keeper *keeper, struct image_builder *builder,
                           struct failure *failure)
{
    const uint32_t row_count = keeper->row_count++ % SQUARE_PX + 1;
    if (row_count < SQUARE_PX && keeper->row_count < keeper->height_px)
        return true;
    for (uint32_t left_px = 0; left_px < keeper->width_px; left_px += SQUARE_PX)
        if (!attach_square(keeper, builder, left_px, row_count, failure))
            return false;
    return true;
}

void sample_keeper_free(struct sample_keeper *keeper)
{
    free(keeper->rows);
    buffer_free(&keeper->last_square);
    *keeper = (struct sample_keeper){0};
}

bool sample_reader_open(struct sample_reader *reader, const struct original *original,
                        struct sample_pose pose, struct sample_format format,
                        const struct context *context, struct failure *failure)
{
    const uint32_t sides_px[] = {image_width_px(original->image), image_height_px(original->image)};
    const struct sample_format own = original->facts.format;
    *reader = (struct sample_reader){.original = original,
                                     .context = context,
                                     .pose = pose,
                                     .converter = {.from = own, .to = format},
                                     .width_px = sides_px[pose.is_transposed],
                                     .height_px = sides_px[!pose.is_transposed]};
    reader->rows = allocate_rows(format_pixel_bytes(own), reader->width_px, reader->height_px,
                                 context, failure);
    return reader->rows != NULL &&
           (format.color_count == own.color_count || original->profile.count == 0 ||
            sample_converter_use_profile(&reader->converter, &original->profile, failure));
}

/* The square in hand, whose corner is at this place once it is transposed. */
static void place_square(const struct sample_reader *reader, uint32_t left_px, uint32_t top_px)
{
    const struct sample_pose pose = reader->pose;
    const size_t pixel_bytes = format_pixel_bytes(reader->converter.from);
    const size_t width_px = square_extent_px(left_px, reader->width_px);
    const size_t height_px = square_extent_px(top_px, reader->height_px);
    for (size_t y = 0; y < height_px; y++) {
        uint8_t *row = reader->rows + y * reader->width_px * pixel_bytes;
        if (!pose.is_transposed && !pose.flips_across) {
            memcpy(row + left_px * pixel_bytes, reader->square.items + y * width_px * pixel_bytes,
                   width_px * pixel_bytes);
            continue;
        }
        for (size_t x = 0; x < width_px; x++) {
            const size_t from = pose.is_transposed ? x * height_px + y : y * width_px + x;
            const size_t to = pose.flips_across ? reader->width_px - 1 - left_px - x : left_px + x;
            memcpy(row + to * pixel_bytes, reader->square.items + from * pixel_bytes, pixel_bytes);
        }
    }
}

static bool load_rows(struct sample_reader *reader, uint32_t top_px, struct failure *failure)
{
    const struct image *image = reader->original->image;
    const size_t column_count = (image_width_px(image) + SQUARE_PX - 1) / SQUARE_PX;
    for (uint32_t left_px = 0; left_px < reader->width_px; left_px += SQUARE_PX) {
        const size_t across = left_px / SQUARE_PX, down = top_px / SQUARE_PX;
        reader->square.count = 0;
        if (!image_read_part(image, ATTACHED_SAMPLES,
                             reader->pose.is_transposed ? across * column_count + down
                                                        : down * column_count + across,
                             &reader->square, failure))
            return false;
        place_square(reader, left_px, top_px);
    }
    return keep_going(reader->context, failure);
}

bool sample_reader_read_row(struct sample_reader *reader, uint8_t *row, struct failure *failure)
{
    const struct sample_converter *converter = &reader->converter;
    const bool goes_up = reader->pose.flips_down;
    const uint32_t y = goes_up ? reader->height_px - 1 - reader->row_count : reader->row_count;
    const bool is_new = reader->row_count++ == 0 || y % SQUARE_PX == (goes_up ? SQUARE_PX - 1 : 0);
    if (is_new && !load_rows(reader, y - y % SQUARE_PX, failure))
        return false;
    const size_t row_bytes = format_pixel_bytes(converter->from) * reader->width_px;
    const uint8_t *own = reader->rows + y % SQUARE_PX * row_bytes;
    if (converter->from.color_count == converter->to.color_count &&
        converter->from.alpha == converter->to.alpha)
        memcpy(row, own, row_bytes);
    else
        samples_convert(converter, own, row, reader->width_px);
    return true;
}

void sample_reader_close(struct sample_reader *reader)
{
    sample_converter_free(&reader->converter);
    free(reader->rows);
    buffer_free(&reader->square);
}
