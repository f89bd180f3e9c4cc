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

struct svg_region {
    const struct svg_node *node;
    struct transform to_plot; /* of the element round it, as is the viewport */
    struct point viewport;
    struct box box;
    uint32_t image; /* that stands in for it */
    bool has_filter;
};

/* A warning that is given unless a region makes it needless. The message is a constant. */
struct svg_need {
    const char *message;
    int64_t offset;
};

/* Start from {0}, but for the first field. */
struct svg_regions {
    bool are_allowed;
    ARRAY_OF(struct svg_region) list;
    struct image_receiver stand_ins;
    /* The innermost element that is being drawn where it stands, and not through a reference. */
    const struct svg_node *place;
    ARRAY_OF(struct svg_need) needs;
    struct svg_need root_need;
    bool are_marks_astray; /* those of the place say little of where its pixels are */
    struct box reach;      /* of the place's pixels, where that may lie beyond its marks */
    uint64_t filter_count, unpaintable_count; /* so far; librsvg cannot draw the second kind */
};

/* How things stood as an element began. */
struct svg_region_start {
    const struct svg_node *outer_place;
    struct box outer_reach;
    size_t mark_count, image_count, need_count, region_count;
    uint64_t filter_count, unpaintable_count;
};

struct svg_walk;
struct svg_state;

/* Asks for the current place to become pixels. */
void svg_need_pixels(struct svg_walk *walk, int64_t offset, const char *message);
/* Likewise the whole drawing, as an element mixes with what is under it. */
void svg_need_all_pixels(struct svg_walk *walk, int64_t offset, const char *message);
/* The box is in the plot. */
void svg_widen_pixels(struct svg_walk *walk, struct box box);

/* The box round the ink of the marks from this one on. */
struct box svg_box_of_marks(const struct plot *plot, size_t first_mark);

struct svg_region_start svg_begin_place(struct svg_walk *walk, const struct svg_node *node);
bool svg_end_place(struct svg_walk *walk, const struct svg_region_start *start,
                   const struct svg_state *parent, const struct svg_state *state);

/* Once the walk has ended: arranges for the plot's regions to be painted. */
bool svg_paint_later(struct svg_walk *walk);

void svg_regions_free(struct svg_regions *regions);

#endif
