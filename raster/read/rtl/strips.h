/*
 * Gathers rows into images. Drivers often send one picture as thousands of small rasters, so a row
 * joins the pending image whenever it looks the same and lies right after it.
 */
#ifndef RASTER_READ_RTL_STRIPS_H
#define RASTER_READ_RTL_STRIPS_H

#include "raster/read/hpgl/plotter.h"

/* What the rows of one image have in common. Vectors are in raster coordinates. */
struct strip_look {
    struct image_layout layout;
    struct style style;
    struct point across, down; /* from one pixel, and one row, to the next */
    uint32_t width_px;         /* the least; a longer row widens the image */
};

/* Whether pixels of value zero leave the page as it is. */
bool strip_zero_is_clear(const struct strip_look *look);

struct strip_row {
    struct point corner;
    const uint8_t *planes[IMAGE_PLANES_MAX];
    uint32_t used_px;                          /* all pixels from here on are zero */
    uint32_t changed_start_px, changed_end_px; /* since the row before, if the look is the same */
};

/* Start from {0}. */
struct strips {
    struct image_builder *builder;
    struct strip_look look;
    struct point corner;
    uint32_t row_count; /* 0 if there is no pending image */
    uint32_t width_px;
    uint32_t last_used_px;
    bool is_in_step;    /* the last row added is the one that changes are counted from */
    double page_pixels; /* in the page's finished images */
};

/* For the rows that follow. */
bool strips_set_look(struct plotter *plotter, struct strips *strips, const struct strip_look *look,
                     struct failure *failure);

bool strips_add_rows(struct plotter *plotter, struct strips *strips, const struct strip_row *row,
                     uint32_t count, struct failure *failure);

/* Adds the pending image, if any, to the page. */
bool strips_flush(struct plotter *plotter, struct strips *strips, struct failure *failure);

void strips_free(struct strips *strips);

#endif
