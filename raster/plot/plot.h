/*
 * The plot: one page of a file, as marks in paint order. It is in plotter units, X to the right
 * and Y up as a person should see it, and free of any resolution. Every output reads this.
 */
#ifndef RASTER_PLOT_PLOT_H
#define RASTER_PLOT_PLOT_H

#include "raster/base/context.h"
#include "raster/plot/glyph_strokes.h"
#include "raster/plot/image.h"
#include "raster/plot/path_store.h"
#include "raster/plot/style.h"
#include "raster/plot/text_run.h"

enum mark_kind { MARK_STROKE, MARK_FILL, MARK_IMAGE };

/* The limits keep styles and marks within this many bits. */
enum { MARK_INDEX_BITS = 30 };

struct mark {
    struct path_range range; /* in the plot's paths */
    uint32_t style : MARK_INDEX_BITS;
    uint32_t kind : 2; /* enum mark_kind */
    /* An image's index; its path is the parallelogram that it covers. Or a dash phase's plus one.
     */
    uint32_t detail : MARK_INDEX_BITS;
    uint32_t packing : 2; /* enum path_packing */
};

struct placed_image {
    struct image *image;
    /* Pixel (column, row) covers the unit square from that point. Any affine map with an inverse.
     */
    struct transform pixels_to_plu;
    /* Or NULL. It covers the same area, with a palette of grays: white is opaque, black clear. */
    struct image *mask;
    struct transform mask_to_plu;
    bool is_stand_in; /* for late pixels */
};

/* One pixel of colour, through a mask. The painters take that colour as the ink. */
static inline bool image_is_stencil(const struct placed_image *placed)
{
    return placed->mask != NULL && image_width_px(placed->image) == 1 &&
           image_height_px(placed->image) == 1;
}

/* Marks show only inside its path, and inside its parent's. */
struct clip {
    struct path_range range; /* in the plot's paths, as PATH_PLAIN */
    enum fill_rule rule;
    uint32_t parent; /* an earlier one, or NO_CLIP */
};

enum { LAYER_NAME_BYTES = 256, LAYERS_MAX = UINT16_MAX };

struct layer {
    char name[LAYER_NAME_BYTES]; /* printable UTF-8, from the file */
    uint32_t parent;             /* the earlier layer that it lies in, or NO_LAYER */
    bool is_pen_guessed;         /* its number is from an id or its place, which no user sees */
};

struct plot;

/* Draws the parts of a page that marks cannot express, once their resolution is known. */
struct late_pixels {
    /* Replaces the images that stand in for them. `dpi` is along the plot's own inches. */
    bool (*draw)(struct late_pixels *late, struct plot *plot, double dpi,
                 const struct context *context, struct failure *failure);
    void (*free)(struct late_pixels *late);
};

/* In a pattern, a dot that takes the ink's colour. */
#define PATTERN_INK UINT32_MAX

/* Repeats from the style's anchor, with its first row on top. */
struct pattern {
    uint32_t width, height;
    double dot_plu;
    uint32_t *rgb;
};

/* For stamps and bookmarks. All zero in a plot of our own, such as marks. */
struct plot_origin {
    uint32_t input_number, page_number; /* from 1: in the job, and in that input */
    char input_name[256];               /* without its folder; may be empty, or not printable */
};

/* What PS with one small number chooses on a desktop plotter. A switch makes them A and B. */
enum named_paper { NAMED_PAPER_NONE, NAMED_PAPER_A4, NAMED_PAPER_A3, NAMED_PAPER_COUNT };

struct plot {
    struct plot_origin origin; /* the job fills it in */
    /* What PS or the PCL page gave. A side that the file left open is infinite. */
    struct box sheet;
    enum named_paper named_paper;
    bool is_scan;      /* one image, on a sheet that is always given */
    bool is_document;  /* a page of PDF, PostScript or SVG, whose sheet is the paper too */
    bool keeps_widths; /* small lettering of our own, which a least width would clog */
    struct late_pixels *late_pixels; /* which the plot owns; or NULL */
    ARRAY_OF(struct mark) marks;
    ARRAY_OF(struct style) styles; /* a pen table may change them once the plot is complete */
    ARRAY_OF(struct placed_image) images;
    ARRAY_OF(struct pattern) patterns; /* ink.pattern counts them from 1 */
    ARRAY_OF(struct clip) clips;       /* style.clip counts them from 1 */
    ARRAY_OF(struct layer) layers;     /* likewise style.layer */
    struct path_store paths;
    ARRAY_OF(double) dash_phases_plu;
    ARRAY_OF(struct text_run) text_runs; /* in the order of their marks */
    ARRAY_OF(struct text_character) characters;
    ARRAY_OF(char) text;
    struct limits limits;
    size_t pattern_dot_count;
    size_t
        first_open_mark;   /* earlier ones take no more glyphs, as a text run has ended with them */
    uint32_t *style_slots; /* a hash table, so that equal styles are kept once */
    size_t style_slot_count;
};

struct plot *plot_create(const struct limits *limits, struct failure *failure);
/* Takes NULL. */
void plot_free(struct plot *plot);

/* Gives the index of this style, adding it if it is new. */
bool plot_add_style(struct plot *plot, const struct style *style, uint32_t *index,
                    struct failure *failure);
/* Gives one mark this style. */
bool plot_restyle_mark(struct plot *plot, struct mark *mark, const struct style *style,
                       struct failure *failure);
/* Copies the pattern, and gives the number for ink.pattern. */
bool plot_add_pattern(struct plot *plot, const struct pattern *pattern, uint32_t *number,
                      struct failure *failure);

/* Copies the path, and gives the number for style.clip. */
bool plot_add_clip(struct plot *plot, struct path path, enum fill_rule rule, uint32_t parent,
                   uint32_t *number, struct failure *failure);
/* Gives the number for style.layer, the same for the same name and parent. A name is any bytes. */
bool plot_add_layer(struct plot *plot, const char *name, uint32_t parent, uint32_t *number,
                    struct failure *failure);

/* These copy the path. A fill closes each subpath by itself. */
bool plot_add_stroke(struct plot *plot, uint32_t style, struct path path, double dash_phase_plu,
                     struct failure *failure);
bool plot_add_fill(struct plot *plot, uint32_t style, struct path path, struct failure *failure);
/* A long line of them becomes several marks. */
bool plot_add_glyphs(struct plot *plot, uint32_t style, const struct glyph_strokes *glyphs,
                     struct failure *failure);
/* Its outline counts from the origin, and has no arcs. It may join the fill before it. */
bool plot_add_filled_glyph(struct plot *plot, uint32_t style, struct point origin,
                           struct path outline, struct failure *failure);
/* Owns the image and its mask from here on, even if it fails. */
bool plot_add_image(struct plot *plot, uint32_t style, struct placed_image image,
                    struct failure *failure);

/* Of one that has no mask. */
bool plot_move_image(struct plot *plot, size_t mark_index, struct transform pixels_to_plu,
                     struct failure *failure);

/* Whether a mark waits for late pixels. Those whose styles are flagged do not count; `is_removed`
 * may be NULL. */
bool plot_has_stand_in(const struct plot *plot, const bool *is_removed);

/* Leaves only so many marks and images. The caller sees to the text runs of the others. */
void plot_take_back(struct plot *plot, size_t mark_count, size_t image_count);

/* Puts each of the last `count` marks behind the mark of that index. The indexes rise, and none is
 * of text. */
bool plot_move_last_marks(struct plot *plot, const uint32_t *behind, size_t count,
                          struct failure *failure);

/* Takes out the marks whose styles are flagged, and the text that only they drew. */
void plot_remove_styles(struct plot *plot, const bool *is_removed);

/* Moves every path, by a transform that keeps boxes upright. After a failure, only free the plot.
 */
bool plot_transform_paths(struct plot *plot, const struct transform *transform,
                          struct failure *failure);

/* The range of a whole mark, counted from its own start. */
static inline struct path_range mark_whole(const struct mark *mark)
{
    return (struct path_range){0, mark->range.verb_count, 0, mark->range.point_count};
}

/* The path may lie in `room`. */
static inline struct path mark_path(const struct plot *plot, const struct mark *mark,
                                    struct path_room *room)
{
    return path_store_part(&plot->paths, mark->range, mark->packing, mark_whole(mark), room);
}

/* The box round its centre line. */
static inline struct box mark_box(const struct plot *plot, const struct mark *mark)
{
    return path_store_box(&plot->paths, mark->range, mark->packing);
}

/* How far into the dash pattern each subpath of a stroke starts. */
static inline double mark_dash_phase_plu(const struct plot *plot, const struct mark *mark)
{
    return mark->detail == 0 ? 0 : plot->dash_phases_plu.items[mark->detail - 1];
}

static inline const struct placed_image *mark_image(const struct plot *plot,
                                                    const struct mark *mark)
{
    return &plot->images.items[mark->detail];
}

/* NULL for a plain ink. */
static inline const struct pattern *ink_pattern(const struct plot *plot, const struct ink *ink)
{
    return ink->pattern != NO_PATTERN ? &plot->patterns.items[ink->pattern - 1] : NULL;
}

static inline const struct style *mark_style(const struct plot *plot, const struct mark *mark)
{
    return &plot->styles.items[mark->style];
}

static inline const struct clip *plot_clip(const struct plot *plot, uint32_t number)
{
    return &plot->clips.items[number - 1];
}

static inline struct path clip_path(const struct plot *plot, const struct clip *clip)
{
    return path_part(path_view(&plot->paths.plain), clip->range);
}

static inline const char *plot_layer_name(const struct plot *plot, uint32_t number)
{
    return plot->layers.items[number - 1].name;
}

/* Whether its sheet is a whole piece of paper, margins included. */
static inline bool plot_is_whole_page(const struct plot *plot)
{
    return plot->is_scan || plot->is_document;
}

/* Whether a mark can change the page: plain white that is clear cannot. */
bool mark_is_visible(const struct plot *plot, const struct mark *mark);

/* Whether a mark shows on blank paper. */
bool mark_leaves_ink(const struct plot *plot, const struct mark *mark);

/* The box round a mark's ink, with its pen's width, within its window and `within`. */
struct box mark_ink_box(const struct plot *plot, const struct mark *mark, struct box within);

/* Whether that box holds anything. Quick for a stroke that lies well inside. */
bool mark_may_reach(const struct plot *plot, const struct mark *mark, struct box within);

/* The box round all marks that are not white, within `within`. BOX_EMPTY if there are none. */
struct box plot_ink_box(const struct plot *plot, struct box within);

#endif
