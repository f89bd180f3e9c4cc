#include "raster/write/compress/strip_packer.h"

#include <string.h>

enum { PACKED_STEP_BYTES = 64 * 1024, LEVEL = 4 };

void subtract_row(uint8_t *row, const uint8_t *above, size_t size)
{
    typedef uint8_t lanes __attribute__((vector_size(16)));
    size_t i = 0;
    for (lanes these, those; i + sizeof these <= size; i += sizeof these) {
        memcpy(&these, row + i, sizeof these);
        memcpy(&those, above + i, sizeof those);
        these -= those;
        memcpy(row + i, &these, sizeof these);
    }
    for (; i < size; i++)
        row[i] = (uint8_t)(row[i] - above[i]);
}

bool strip_packer_add(struct strip_packer *packer, const uint8_t *rows, size_t size,
                      bool has_levels, bool is_last, struct failure *failure)
{
    /* In a photograph a search for anything but runs finds nothing. */
    if (packer->stream.state == NULL &&
        deflateInit2(&packer->stream, LEVEL, Z_DEFLATED, MAX_WBITS, MAX_MEM_LEVEL,
                     has_levels ? Z_RLE : Z_DEFAULT_STRATEGY) != Z_OK)
        return fail_memory(failure);
    packer->stream.next_in = rows;
    packer->stream.avail_in = (uInt)size;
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
