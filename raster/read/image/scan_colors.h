/* Turns a scan's own samples into rows for painting, and keeps what those cannot hold. */
#ifndef RASTER_READ_IMAGE_SCAN_COLORS_H
#define RASTER_READ_IMAGE_SCAN_COLORS_H

#include "raster/plot/original.h"

/* Of one image. */
enum { NOTES_BYTES_MAX = 256 * 1024 };

/* Start from {0}. */
struct scan_colors {
    bool keeps_samples; /* for scan after scan */
    /* The reader of the file sets these two before each scan begins. */
    struct buffer profile;
    bool has_broken_profile;

    struct sample_converter converter;
    struct image_layout own; /* for samples that are indexes, or grays of up to 8 bits */
    uint32_t width_px;
    struct buffer painted; /* a row; empty if the samples serve as they are */
    struct sample_keeper keeper;
    bool is_changed_by_profile;
    bool is_opaque, is_black_and_white; /* so far, if the samples are kept */
    struct buffer notes;
    size_t offered_note_bytes;
    bool has_warned, has_too_many_notes; /* in any scan so far */
};

/*
 * Samples that have a palette, or are grays of up to 8 bits with no alpha, lie as `layout` says.
 * For others it has 24 bits a pixel. It is changed to that of the painted rows.
 */
bool scan_colors_begin(struct scan_colors *colors, const struct context *context,
                       struct sample_format format, struct image_layout *layout, uint32_t width_px,
                       uint32_t height_px, struct failure *failure);

/* Gives the row to paint; NULL after a failure. */
const uint8_t *scan_colors_take_row(struct scan_colors *colors, const uint8_t *samples,
                                    struct image_builder *builder, struct failure *failure);

/* At any time before the scan is attached. */
bool scan_colors_add_note(struct scan_colors *colors, const struct context *context,
                          const char *name, const void *text, size_t size, struct failure *failure);

/* Attaches the rest, and says whether the samples hold more than the painted rows do. */
bool scan_colors_attach(const struct scan_colors *colors, struct image_builder *builder,
                        struct failure *failure);

/* It can then begin another scan. */
void scan_colors_free(struct scan_colors *colors);

#endif
