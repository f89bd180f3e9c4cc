#include "raster/write/image/tiff/samples.h"

#include "raster/write/image/tiff/strips.h"

enum { STRIP_BYTES = 1 << 20 };

static size_t row_bytes_of(const struct sample_reader *reader)
{
    return format_pixel_bytes(reader->converter.to) * reader->width_px;
}

uint32_t tiff_rows_in_strip(const struct sample_reader *reader)
{
    const size_t count = STRIP_BYTES / row_bytes_of(reader) + 1;
    return count < reader->height_px ? (uint32_t)count : reader->height_px;
}

/* The file has the low byte first. */
static void subtract_left(uint8_t *row, size_t size, struct sample_format format)
{
    const size_t step = format_pixel_bytes(format);
    if (format.sample_bytes == 1) {
        for (size_t at = size; at-- > step;)
            row[at] = (uint8_t)(row[at] - row[at - step]);
        return;
    }
    for (size_t at = size; at > 0;) {
        at -= 2;
        const int left = at < step ? 0 : row[at - step] << 8 | row[at - step + 1];
        const uint16_t growth = (uint16_t)((row[at] << 8 | row[at + 1]) - left);
        row[at] = (uint8_t)growth;
        row[at + 1] = (uint8_t)(growth >> 8);
    }
}

bool tiff_encode_samples(struct sample_reader *reader, struct buffer *scratch,
                         struct buffer *encoded, struct failure *failure)
{
    const size_t row_bytes = row_bytes_of(reader), room = row_bytes * tiff_rows_in_strip(reader);
    size_t size = 0;
    if (!array_reserve(*scratch, room, failure))
        return false;
    for (; size < room && reader->row_count < reader->height_px; size += row_bytes) {
        if (!sample_reader_read_row(reader, scratch->items + size, failure))
            return false;
        if (!reader->converter.to.is_indexed)
            subtract_left(scratch->items + size, row_bytes, reader->converter.to);
    }
    return tiff_deflate(scratch->items, size, encoded, failure);
}
