/*
 * A MuPDF device that passes a page on as records. What those cannot say is captured in a display
 * list, from the call that opens it to the one that closes it, and then dealt with in capture.c.
 *
 * A page is run twice if it has regions: for its marks, and later for the regions' pixels. Both
 * runs make the same choices, so the regions come in the same order.
 */
#ifndef FILTER_PDF_READER_DEVICE_H
#define FILTER_PDF_READER_DEVICE_H

#include <mupdf/pdf.h>

#include "filter/pdf_reader/output.h"

enum page_purpose { FOR_MARKS, FOR_STROKES, FOR_PIXELS };

enum capture_kind {
    CAPTURE_PIXELS, /* a soft mask, a shading, or a clip that is no path */
    CAPTURE_GROUP,  /* with alpha, or a knockout */
    CAPTURE_BLEND,  /* with a blend mode that needs what is under it */
    CAPTURE_TILE,
    CAPTURE_IMAGE_MASK
};

struct capture {
    fz_display_list *list;
    fz_device *device; /* NULL while nothing is being captured */
    enum capture_kind kind;
    int depth, layer_depth;
    uint32_t mark_count;
    uint32_t marks_that_stay; /* a group of no more is drawn as its marks, one by one */
    uint32_t apart_count;     /* of the first marks, none of which overlaps another */
    uint32_t image_count;     /* that lie where the mask does */
    bool has_blend, has_tile, has_image;
    bool has_depth; /* more than that of its opening call */
    /* Of a tile, in the pattern's space. */
    fz_rect area, view;
    fz_point step;
    fz_matrix to_page; /* or that of a mask */
};

/* What the groups round a mark do to it. */
struct group {
    float alpha;
    bool merges;
};

enum { GROUP_DEPTH_MAX = 256, LAYER_DEPTH_MAX = 64, APART_MARKS_MAX = 1024 };

struct record_device {
    fz_device device;
    struct record_output *output;
    pdf_document *document;
    enum page_purpose purpose;
    float dpi; /* FOR_PIXELS */
    fz_rect page_box;

    struct group groups[GROUP_DEPTH_MAX];
    int group_depth;
    const char *layers[LAYER_DEPTH_MAX]; /* the document's own copies of the names */
    int layer_depth;

    struct capture capture;
    fz_rect apart_boxes[APART_MARKS_MAX]; /* of the capture's marks */
    bool is_replay_start;                 /* so the next call that would open a capture does not */
    fz_image *mask;                       /* of the image that is being replayed; or NULL */
    fz_rect blend_box;                    /* round all that needs what is under it */
    double repeated_count;                /* of the marks that tiles have added */

    /* text.c */
    fz_hash_table *glyphs;
    uint32_t glyph_count;
    fz_text *filled_text; /* the latest, whose stroke is no further text */
    bool is_in_text;
    const uint32_t *text_rgb; /* in a Type 3 glyph that has no colour of its own */
};

struct record_device *record_device_new(struct record_output *output, pdf_document *document,
                                        fz_rect page_box, enum page_purpose purpose, float dpi);

static inline bool writes_marks(const struct record_device *self)
{
    return self->purpose != FOR_PIXELS;
}

uint32_t rgb_of(fz_context *context, fz_colorspace *space, const float *color,
                fz_color_params params);

/* Writes the paint of a mark, with what its groups add. */
void put_mark_paint(struct record_device *self, uint32_t rgb, float alpha);

#endif
