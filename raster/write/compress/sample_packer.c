#include "raster/write/compress/sample_packer.h"

#include <stdlib.h>
#include <string.h>

#include "raster/write/compress/strip_packer.h"

enum { PIECE_BYTES = 256 * 1024 };

static void pick_bytes(uint8_t *row, const struct sample_reader *reader,
                       const struct sample_packing *packing)
{
    const size_t pixel_bytes = format_pixel_bytes(reader->converter.to);
    for (size_t x = 0; packing->byte_count < pixel_bytes && x < reader->width_px; x++)
        memmove(row + x * packing->byte_count, row + x * pixel_bytes + packing->first_byte,
                packing->byte_count);
}

bool samples_pack(struct sample_reader *reader, struct sample_packing packing,
                  struct failure *failure)
{
    const bool has_levels = !reader->converter.to.is_indexed;
    const size_t room = format_pixel_bytes(reader->converter.to) * reader->width_px + 1;
    const size_t size = packing.byte_count * reader->width_px;
    /* This row and the one above, in turn, and then this one as it is filtered. */
    uint8_t *rows = allocate(3, room, failure);
    struct strip_packer packer = {0};
    bool is_sound = rows != NULL;
    for (uint32_t y = 0; is_sound && y < reader->height_px; y++) {
        uint8_t *row = rows + y % 2 * room, *filtered = rows + 2 * room;
        const bool is_last = y + 1 == reader->height_px;
        is_sound = sample_reader_read_row(reader, row, failure);
        pick_bytes(row, reader, &packing);
        filtered[0] = has_levels ? FILTER_UP : FILTER_NONE;
        memcpy(filtered + 1, row, size);
        if (has_levels)
            subtract_row(filtered + 1, rows + (y + 1) % 2 * room, size);
        is_sound =
            is_sound && strip_packer_add(&packer, filtered, size + 1, has_levels, is_last, failure);
        if (is_sound && (is_last || packer.packed.count >= PIECE_BYTES)) {
            is_sound = packing.take(packing.receiver, &packer.packed, failure);
            packer.packed.count = 0;
        }
    }
    strip_packer_free(&packer);
    free(rows);
    return is_sound;
}
