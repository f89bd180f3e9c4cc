/* Colour profiles, through Little CMS. Colours go to sRGB, and gray to the gray of sRGB. */
#ifndef FILTER_PDF_READER_PROFILES_H
#define FILTER_PDF_READER_PROFILES_H

#include <mupdf/pdf.h>
#include <stdbool.h>

/* It lasts as long as the program. */
struct profile {
    fz_buffer *bytes;
    enum fz_colorspace_type type;
    int color_count;
    bool changes_colors; /* it is not one of those of sRGB */
    void *exact;         /* quick to make, and slow to apply */
    void *table;         /* the other way round; NULL until it is worth making */
    uint8_t grays[UINT8_MAX + 1];
    int64_t converted_px;
};

/* Of an ICCBased, CalRGB or CalGray array, or of Lab for NULL. Empty if it makes no sense. */
fz_buffer *profile_bytes_of(fz_context *context, pdf_obj *space);

/* NULL if they are damaged, or are for another kind of space. */
struct profile *profile_open(fz_context *context, fz_buffer *bytes, fz_colorspace *space);

void profile_convert_color(const struct profile *profile, const float *color, float rgb[3]);

/* For the caller to drop. It has any alpha of the first, and is gray only if that is. */
fz_pixmap *profile_convert_pixmap(fz_context *context, struct profile *profile,
                                  const fz_pixmap *pixmap);

#endif
