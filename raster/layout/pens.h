/* What the pen options do to a plot. */
#ifndef RASTER_LAYOUT_PENS_H
#define RASTER_LAYOUT_PENS_H

#include "raster/layout/options.h"

/* The styles that are off. They are chosen by the file's colours, before those are changed. */
struct idle_pens {
    bool *is_off; /* for each style, or NULL; the caller frees it */
};

/* Applies --all-black, and then the colours, widths and screens of the pen tables. */
bool pens_restyle(const struct layout_options *options, struct plot *plot, struct idle_pens *idle,
                  struct failure *failure);

/* Removes the marks that are off. */
void pens_turn_off(struct idle_pens idle, struct plot *plot);

/* The pen of a mark that a blade does not cut, but that keeps its place in the drawing. */
enum { UNCUT_PEN = NO_PEN - 1 };

/* Before that, for a blade: gives UNCUT_PEN to what is off, but for white and for whole layers. */
void pens_keep_uncut(const struct layout_options *options, struct idle_pens idle,
                     struct plot *plot);

#endif
