/* Has libtiff make the header and the directories round strips that are written already. */
#ifndef RASTER_WRITE_IMAGE_TIFF_DIRECTORY_H
#define RASTER_WRITE_IMAGE_TIFF_DIRECTORY_H

#include "raster/plot/samples.h"
#include "raster/write/image/tiff/strips.h"

/* Either kind of header is padded to this. */
enum { TIFF_HEADER_BYTES = 16 };

struct tiff_page {
    struct raster raster;
    enum tiff_kind kind;
    ARRAY_OF(uint64_t) strip_offsets, strip_sizes;
    /* The rest is for a scan. */
    struct sample_format own;              /* if the strips have its own samples; or {0} */
    uint64_t profile_offset, profile_size; /* among the strips */
    struct buffer notes;
};

static inline uint32_t tiff_color_count(enum tiff_kind kind)
{
    return kind == TIFF_CMYK ? CMYK_COLORS : kind <= TIFF_GRAY ? GRAY_COLORS : RGB_COLORS;
}

struct tiff_contents {
    const struct tiff_page *pages;
    size_t page_count;
    uint64_t strips_end;        /* an even offset */
    uint64_t classic_bytes_max; /* a file that might be larger is BigTIFF */
};

/* Fills the empty `out` with the file, less its strips: the header, and then the directories. */
bool tiff_make_directories(const struct tiff_contents *contents, struct buffer *out,
                           struct failure *failure);

#endif
