/* Packs a scan's own samples as PNG and PDF take them: filtered rows in one zlib stream. */
#ifndef RASTER_WRITE_COMPRESS_SAMPLE_PACKER_H
#define RASTER_WRITE_COMPRESS_SAMPLE_PACKER_H

#include "raster/plot/original.h"

struct sample_packing {
    size_t first_byte, byte_count; /* that are taken of each pixel */
    /* Gets the stream piece by piece. */
    bool (*take)(void *receiver, const struct buffer *packed, struct failure *failure);
    void *receiver;
};

/* All the rows of a reader that has just been opened. */
bool samples_pack(struct sample_reader *reader, struct sample_packing packing,
                  struct failure *failure);

#endif
