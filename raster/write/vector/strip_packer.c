#include "raster/write/vector/strip_packer.h"

enum { PACKED_STEP_BYTES = 64 * 1024, LEVEL = 4 };

bool strip_packer_add(struct strip_packer *packer, struct bitmap *strip, bool is_last,
                      struct failure *failure)
{
    /* In a photograph a search for anything but runs finds nothing. */
    if (packer->stream.state == NULL &&
        deflateInit2(&packer->stream, LEVEL, Z_DEFLATED, MAX_WBITS, MAX_MEM_LEVEL,
                     strip->palette_count == 0 ? Z_RLE : Z_DEFAULT_STRATEGY) != Z_OK)
        return fail_memory(failure);
    bitmap_filter_rows(strip);
    packer->stream.next_in = strip->rows.items;
    packer->stream.avail_in = (uInt)strip->rows.count;
    do {
        if (!array_reserve(packer->packed, PACKED_STEP_BYTES, failure))
            return false;
        packer->stream.next_out = packer->packed.items + packer->packed.count;
        packer->stream.avail_out = PACKED_STEP_BYTES;
        deflate(&packer->stream, is_last ? Z_FINISH : Z_NO_FLUSH);
        packer->packed.count += PACKED_STEP_BYTES - packer->stream.avail_out;
    } while (packer->stream.avail_out == 0);
    return true;
}

void strip_packer_free(struct strip_packer *packer)
{
    deflateEnd(&packer->stream);
    buffer_free(&packer->packed);
}
