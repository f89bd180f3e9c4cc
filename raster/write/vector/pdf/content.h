/* The contents of PDF pages, as a vector device, and the resources that they name. */
#ifndef RASTER_WRITE_VECTOR_PDF_CONTENT_H
#define RASTER_WRITE_VECTOR_PDF_CONTENT_H

#include "raster/write/vector/pdf/clip.h"
#include "raster/write/vector/pdf/file.h"
#include "raster/write/vector/pdf/font.h"
#include "raster/write/vector/vector_device.h"

enum resource_kind {
    RESOURCE_CONTENT,
    RESOURCE_XOBJECT,
    RESOURCE_PATTERN,
    RESOURCE_FONT,
    RESOURCE_LAYER
};

struct resource {
    enum resource_kind kind;
    uint32_t object;
};

/* As far as it has been set. A colour is 0xRRGGBB, or a pattern's object above those. */
struct graphics_state {
    uint64_t stroke_color, fill_color;
    struct line_style line;
    enum blend blend;
    uint16_t transparency;
    uint32_t font;
};

/* Start from pdf_content_of(). */
struct pdf_content {
    struct vector_device device;
    struct pdf_file *file;
    const struct context *context;
    bool is_archival; /* and so sRGB alone */
    struct pdf_fonts fonts;
    struct layer_set layers;
    ARRAY_OF(uint32_t) layer_objects; /* by their numbers in the set */

    /* Of the page in hand. */
    struct text_writer out;
    double units_per_plu;
    ARRAY_OF(struct resource) resources;
    ARRAY_OF(uint32_t) named_on; /* for each object, the last page whose resources have it */
    uint32_t page_number;
    struct graphics_state state, unclipped_state;
    struct composite_state composite;
    struct pdf_clips clips;
    struct pdf_clip_stack clip_stack;
    struct graphics_state outer_states[PDF_CLIP_LEVELS]; /* as each level found it */
    bool has_blends, has_alpha;
    bool has_transparency[TRANSPARENCY_FULL + 1];
};

struct pdf_content pdf_content_of(struct pdf_file *file);

void pdf_begin_content(struct pdf_content *content, const struct page *page, double units_per_plu,
                       uint32_t paper_rgb);
void pdf_end_content(struct pdf_content *content);
/* Adds the entries for the contents and their resources to the page's dictionary. */
void pdf_put_content_entries(const struct pdf_content *content);

void pdf_content_free(struct pdf_content *content);

#endif
