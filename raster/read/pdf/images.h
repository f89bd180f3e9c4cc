/* The images among a page's records. */
#ifndef RASTER_READ_PDF_IMAGES_H
#define RASTER_READ_PDF_IMAGES_H

#include "raster/read/image/scan_colors.h"
#include "raster/read/pdf/stream.h"

/* Start from {0}. */
struct image_receiver {
    struct image_builder *colors, *alphas;
    struct buffer row, alpha_row;
    struct scan_colors scan;
    double megapixels; /* of the page so far */
};

/* Both are the caller's to free, even after a failure. */
struct masked_image {
    struct image *image, *mask; /* the second is NULL unless some pixel is not opaque */
};

/* Takes the rows that follow an image's record. */
bool image_receiver_read(struct image_receiver *receiver, struct record_stream *stream,
                         const struct record *record, struct masked_image *taken,
                         struct failure *failure);

/* One pixel of this colour. */
struct image *image_receiver_plain(struct image_receiver *receiver, uint32_t rgb,
                                   const struct context *context, struct failure *failure);

void image_receiver_free(struct image_receiver *receiver);

#endif
