/* Images as their files had them: a JPEG file or a scan's own samples, with profile and notes. */
#ifndef RASTER_WRITE_VECTOR_PDF_ORIGINAL_H
#define RASTER_WRITE_VECTOR_PDF_ORIGINAL_H

#include "raster/plot/original.h"
#include "raster/write/vector/pdf/file.h"

/* Objects that an image names, or 0. */
struct image_extras {
    uint32_t profile, metadata;
};

/* The profile is written only if it is for so many colours. */
struct image_extras pdf_write_extras(struct pdf_file *file, const struct original *original,
                                     uint32_t color_count);

/* These go into an image's dictionary. The second is the value of /ColorSpace, or its base. */
void pdf_put_metadata(struct text_writer *out, struct image_extras extras);
void pdf_put_space(struct text_writer *out, struct image_extras extras, uint32_t color_count);

/* Each writes a whole image object. */
uint32_t pdf_write_jpeg(struct pdf_file *file, const struct original *original);
/* `color_count` is its own, or RGB_COLORS for inks that have no profile. */
uint32_t pdf_write_samples(struct pdf_file *file, const struct original *original,
                           uint32_t color_count, const struct context *context);

#endif
