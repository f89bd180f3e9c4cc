/*
 * What marks cannot express, such as a gradient or a filter, becomes pixels for that element alone.
 * The walk first draws it as well as it can. When the element ends, those marks either give way to
 * a region, or stay with a warning.
 */
#ifndef RASTER_READ_SVG_REGIONS_H
#define RASTER_READ_SVG_REGIONS_H

#include "raster/read/drawing/builder.h"
#include "raster/read/pdf/images.h"
#include "raster/read/svg/tree.h"

struct svg_walk;
struct svg_state;

struct svg_filter_use {
    struct transform to_plot;
    double deviation_plu; /* of its widest blur */
};

struct svg_region {
    const struct svg_node *node;
    struct transform to_plot; /* of the element round it, as is the viewport */
    struct point viewport;
    struct box box;
    struct point origin;          /* of its markup */
    struct svg_filter_use filter; /* the pose of the first, and the widest blur of all */
    struct box frame;             /* that its filter reads, and works in; or empty */
    uint32_t mark;                /* that stands in for it */
    bool has_filter, is_only_fill;
    bool is_loose; /* its box is a guess, until the painter has measured it */
    /* If the painter sets its text in another way: the box that we gave that, and its runs. */
    struct box text_box;
    size_t first_run, run_count;
};

/* A warning that is given unless a region makes it needless. The message is a constant. */
struct svg_need {
    const char *message;
    int64_t offset;
};

/* Of what has been drawn so far. */
struct svg_tally {
    uint64_t filter_count, mask_count;
    uint64_t unpaintable_count; /* of what librsvg cannot draw */
};

/* An element that is being drawn where it stands, and not through a reference. */
struct svg_place {
    const struct svg_node *node;
    const struct svg_state *parent, *state;
    struct box source;     /* round the shapes that filters act on, before any clip */
    struct box reach;      /* of its pixels, where that may lie beyond its marks */
    bool is_set_otherwise; /* it is text, which the painter sets in another way */
    /* As it began. */
    size_t mark_count, image_count, need_count, region_count;
    struct svg_tally tally;
};

/* Start from {0}, but for the first field. */
struct svg_regions {
    bool are_allowed;
    ARRAY_OF(struct svg_region) list;
    struct image_receiver stand_ins;
    struct svg_place *place; /* the innermost */
    ARRAY_OF(struct svg_need) needs;
    struct svg_need root_need;
    struct svg_tally tally;
    ARRAY_OF(struct svg_filter_use) filters; /* that the tally counts */
    bool has_functions;                      /* of CSS, among them */
    bool has_slant; /* some region is painted turned, and with it what was upright */
};

/* Asks for the current place to become pixels. */
void svg_need_pixels(struct svg_walk *walk, int64_t offset, const char *message);
/* Likewise the whole drawing, as an element mixes with what is under it. */
void svg_need_all_pixels(struct svg_walk *walk, int64_t offset, const char *message);
/* The box is in the plot. */
void svg_widen_pixels(struct svg_walk *walk, struct box box);

/* The box round the ink of the marks from this one on. */
struct box svg_box_of_marks(const struct plot *plot, size_t first_mark);

/* Set the first three fields. After its end, the caller puts back the place round it. */
void svg_begin_place(struct svg_walk *walk, struct svg_place *place);
/* After a shape's fill, which then becomes a region by itself, so that its stroke stays a line. */
bool svg_end_fill(struct svg_walk *walk, const struct svg_state *state);
bool svg_end_place(struct svg_walk *walk);

void svg_regions_free(struct svg_regions *regions);

#endif
