/* One page on its way to a vector device. A failure is kept, and ends the page at the next mark. */
#ifndef RASTER_WRITE_VECTOR_EXPORTER_H
#define RASTER_WRITE_VECTOR_EXPORTER_H

#include "raster/base/digest.h"
#include "raster/write/vector/vector_device.h"

/* The prices of the work, for the page's budget. */
#define MARK_NS 100
#define POINT_NS 60
#define PIXEL_NS 4
#define CELL_NS 1
#define REPEATED_BYTE_NS 10

enum { PIXEL_REGIONS_MAX = 16 };

/* A style's stroke, in the plot's units, as far as readers' numbers allow it. */
struct vector_pen {
    struct stroke stroke;
    struct dash dash;
    double reach_plu; /* of the ink from the centre line */
    bool is_thin;     /* so that its corners are too small to see */
};

/* A mark, among all those of the page. */
struct mark_place {
    uint32_t view, mark;
};

/* A part of the page that is drawn as pixels, as it looks after a certain mark. */
struct pixel_region {
    struct box box;
    struct mark_place last;
};

/* Strokes that wait in `outline` and `tips` to share a shape, which saves space. */
struct bundle {
    const struct style *style; /* NULL if there are none */
    struct composite_state composite;
    struct line_style line;
    struct shape shape;
};

struct known_clip {
    uint32_t id;    /* the device's, or NO_CLIP until it has one */
    struct box box; /* round what it and its parents leave, in the plot's units */
};

/* What the device has been given of one view. Each array is NULL until it is needed. */
struct definitions {
    uint32_t *patterns;       /* for each style */
    uint32_t *glyphs;         /* for each shape in the plot's paths */
    struct known_clip *clips; /* for each clip */
};

struct exporter {
    struct vector_export *vector_export;
    struct vector_device *device;
    const struct output_page *output;
    struct failure *failure;
    double unpaid_ns;

    struct view *views;
    const struct view *view; /* of the mark in hand */
    size_t mark_count;
    uint8_t *blends; /* an enum blend for each mark; NULL if all are normal */
    struct pixel_region regions[PIXEL_REGIONS_MAX];
    size_t region_count;
    struct box covered; /* on the page, by the marks so far */

    struct vector_pen pen;
    const struct style *pen_style; /* and the view that it was made for: */
    const struct view *pen_view;
    struct definitions *definitions; /* for each view */

    struct bundle bundle;
    struct path_buffer outline, tips, within; /* on the page */
    struct path_buffer flat, traced, pressed; /* working room, in the plot's units */
    struct bitmap bitmap;
};

static inline bool exporter_is_sound(const struct exporter *exporter)
{
    return exporter->failure->kind == FAILURE_NONE;
}

static inline struct definitions *exporter_definitions(const struct exporter *exporter)
{
    return &exporter->definitions[exporter->view - exporter->views];
}

static inline int32_t exporter_layer(const struct exporter *exporter, const struct mark *mark)
{
    return layer_of(&exporter->device->layer_names, exporter->view->plot, mark, exporter->failure);
}

/* exporter.c */

/* Also heeds a cancel. False after any failure. */
bool exporter_charge(struct exporter *exporter, double work_ns);
/* Where a mark of the view in hand can leave ink, on the page. */
struct box exporter_mark_box(struct exporter *exporter, const struct mark *mark);
enum blend exporter_blend(const struct exporter *exporter, const struct mark *mark);
/* For a mark that lies within `box`, in the plot's units. */
struct composite_state exporter_composite(const struct exporter *exporter, const struct mark *mark,
                                          struct box box);

/* pen.c */

const struct vector_pen *exporter_pen(struct exporter *exporter, const struct style *style);
/* Whether it has caps or joins that the formats lack. */
bool pen_needs_tips(const struct vector_pen *pen);
/* Whether a format can be left to dash it, which keeps a line one line for whoever edits it. */
bool pen_dashes_simply(const struct vector_pen *pen, const struct view *view);
/* The pen on the page. */
struct line_style pen_line(const struct vector_pen *pen, const struct view *view, bool is_dashed,
                           double phase_plu);
/* The length on the page that a dot needs to show. */
double line_dot_plu(const struct line_style *line);

/* ink.c */

/* The first blend that does just what the mark's raster operation does. */
enum blend blend_for_mark(const struct exporter *exporter, const struct mark *mark);
/* What to paint where the operands have these colours; may be RGB_CLEAR. */
uint32_t ink_painted(const struct coloring *coloring, const struct ink *ink, enum blend blend,
                     uint32_t texture, uint32_t source);
/* Sets a shape's colour or pattern. False if it would paint nothing. */
bool ink_select(struct exporter *exporter, const struct mark *mark, double width_plu,
                struct shape *shape);

/* outline.c */

struct outline_manner {
    double dot_plu; /* the length that a dot is given; 0 in an area */
    bool parts_at_corners;
};

/* Appends a path of the view in hand, which lies within its safe box, as it is on the page. */
void outline_add(struct exporter *exporter, struct path path, struct outline_manner manner,
                 struct path_buffer *out);
/* These give a path that lasts until their next call. */
struct path outline_flattened(struct exporter *exporter, struct path path, struct box visible);
struct path outline_made_safe(struct exporter *exporter, struct path path, double reach_plu,
                              bool is_area);

/* tips.c: appends the caps and joins that formats lack, as polygons that all turn the same way. */
bool tips_add(struct path polyline, const struct stroke *stroke, struct path_buffer *out,
              struct failure *failure);

/* marks.c. `box` is round the mark's ink, in the plot's units. */
void draw_stroke(struct exporter *exporter, const struct mark *mark, struct box box);
void draw_fill(struct exporter *exporter, const struct mark *mark, struct box box);
void draw_bundle(struct exporter *exporter);

/* clips.c: comes before exporter_composite() for a mark with this clip. */
bool prepare_clip(struct exporter *exporter, uint32_t number);

/* glyphs.c: for opaque glyphs that lie within the safe box. */
void draw_glyphs(struct exporter *exporter, const struct mark *mark, struct box box, uint32_t rgb);

/* images.c */
void draw_image(struct exporter *exporter, const struct mark *mark, struct box box);

/* text.c */
void draw_text_run(struct exporter *exporter, const struct text_run *run);

/* merges.c */

/* Fills in the blends and the regions. */
void plan_merges(struct exporter *exporter);
/* The region that comes after this mark, or NULL. */
const struct pixel_region *region_after(const struct exporter *exporter, struct mark_place place);
void draw_region(struct exporter *exporter, const struct pixel_region *region);

/* touch.c */

struct footprint {
    struct box box; /* round the ink, on the page */
    struct mark_place place;
    bool is_stroke; /* or else it may fill the box */
};

/* Start from {0} and some steps, and free the items of the lists. */
struct touch_test {
    double steps_left; /* once they are spent, marks touch if their boxes do */
    struct segment_list {
        struct segment {
            struct point from, to;
        } * items;
        size_t count, capacity;
    } lines[2];
};

bool marks_may_touch(struct exporter *exporter, struct touch_test *test, const struct footprint *a,
                     const struct footprint *b);

/* gather.c: all the marks, layer by layer, for the caller to free even after a failure. */
struct mark_place *gather_layers(struct exporter *exporter);

#endif
