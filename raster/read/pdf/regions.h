/* The pixels of a page's regions, which are drawn once layout has settled their resolution. */
#ifndef RASTER_READ_PDF_REGIONS_H
#define RASTER_READ_PDF_REGIONS_H

#include "raster/read/drawing/builder.h"
#include "raster/read/pdf/images.h"
#include "raster/read/pdf/process.h"

/* Indexes of the plot's images that stand in for regions, in order; NO_IMAGE if one cannot show. */
struct regions {
    ARRAY_OF(uint32_t) images;
};

#define NO_IMAGE UINT32_MAX

/* Adds an image as builder_image() does, and gives its index. */
bool regions_add_stand_in(struct builder *builder, const struct paint *paint,
                          const struct transform *to_plot, struct image_receiver *receiver,
                          uint32_t *index, struct failure *failure);

/* Becomes a user of the file, and takes over the regions unless it fails. */
struct late_pixels *regions_draw_later(struct pdf_file *file, uint32_t page_number,
                                       struct regions *regions, struct failure *failure);

#endif
