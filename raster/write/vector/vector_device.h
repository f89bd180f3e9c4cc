/*
 * What PDF and SVG can both say. The exporter boils a page down to these calls, in plotter units on
 * the page, with Y up. A device keeps a failure in the place that the exporter was given.
 */
#ifndef RASTER_WRITE_VECTOR_VECTOR_DEVICE_H
#define RASTER_WRITE_VECTOR_VECTOR_DEVICE_H

#include "raster/write/vector/bitmap.h"
#include "raster/write/vector/view.h"

enum blend {
    BLEND_NORMAL,
    BLEND_DARKEN,
    BLEND_LIGHTEN,
    BLEND_DIFFERENCE,
    BLEND_BY_PIXELS /* none of them will do; no device sees this */
};

/* How a shape or a bitmap goes on to the page. */
struct composite_state {
    int32_t layer;
    enum blend blend;
    bool is_clipped;
    struct box clip;
    uint32_t clip_path;    /* from define_clip(), or NO_CLIP; it acts as well as the box */
    uint16_t transparency; /* as in a style */
};

static inline double opacity_of(uint32_t transparency)
{
    return 1 - (double)transparency / TRANSPARENCY_FULL;
}

struct line_style {
    struct stroke stroke; /* with no triangles; a mitre past its limit is bevelled */
    struct dash dash;     /* of an even count, and not adaptive */
    double phase_plu;
};

/* Its paths have no arcs. */
struct shape {
    struct path path;
    const struct line_style *line; /* NULL for an area */
    struct path within;            /* the area that a hatch is cut to; otherwise empty */
    enum fill_rule fill_rule;      /* of either area */
    uint32_t rgb;
    uint32_t pattern; /* from define_pattern(), in place of the colour; or NO_PATTERN */
};

/* Characters that are there to be found, and not seen: the marks draw them. */
struct hidden_text {
    const char *text;
    size_t size;
    uint32_t character_count;
    struct point start, along; /* the baseline */
    double em_plu;
};

struct placed_glyph {
    uint32_t id; /* from define_glyph() */
    struct point origin;
};

struct vector_device {
    void (*draw_shape)(struct vector_device *device, const struct composite_state *composite,
                       const struct shape *shape);
    /* In these two, pixel (column, row) covers the unit square from that point. Both spoil the
     * bitmap. */
    void (*draw_bitmap)(struct vector_device *device, const struct composite_state *composite,
                        struct bitmap *bitmap, const struct transform *pixels_to_page);
    uint32_t (*define_pattern)(struct vector_device *device, struct bitmap *bitmap,
                               const struct transform *pixels_to_page);
    /* Of the state, only the layer counts. The clip path is that of the marks beside it. */
    void (*draw_text)(struct vector_device *device, const struct composite_state *composite,
                      const struct hidden_text *text);
    /* It lasts for the page, and lies within its parent, which may be NO_CLIP. */
    uint32_t (*define_clip)(struct vector_device *device, struct path path, enum fill_rule rule,
                            uint32_t parent);
    /* It lasts for the file, counts from the glyph's origin, and is filled by the non-zero rule. */
    uint32_t (*define_glyph)(struct vector_device *device, struct path outline);
    void (*draw_glyphs)(struct vector_device *device, const struct composite_state *composite,
                        uint32_t rgb, const struct placed_glyph *glyphs, size_t count);

    /* For one that has a JPEG file or its own samples. False if they will not do. May be NULL. */
    bool (*draw_original)(struct vector_device *device, const struct composite_state *composite,
                          const struct image *image, const struct transform *pixels_to_page);

    const char *title;
    bool keeps_scans;    /* each as one image, as an archive wants them */
    bool gathers_layers; /* a layer is one stretch of the file, as far as the picture allows */
    bool cuts_hatches;   /* since those who plot the file disregard clips */
    bool places_words;   /* from left to right; or else whole lines, as they are read */

    struct layer_names layer_names; /* which the exporter adds to */
    size_t repeated_bytes;          /* written for clips, and not yet charged for */
};

/* What lasts from page to page. Start with only the first three fields set. */
struct vector_export {
    struct vector_device *device;
    const struct context *context;
    struct coloring coloring;
    bool has_warned_of_pixels;
    struct known_glyph *glyphs;
};

/* Also frees the device's names of layers. */
void vector_export_free(struct vector_export *vector_export);

/* Draws all but the paper. */
bool vector_draw_page(struct vector_export *vector_export, const struct output_page *output,
                      struct failure *failure);

#endif
