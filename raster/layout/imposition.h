/*
 * The way in to layout. It takes a job's plots one by one, applies the pen tables, and decides how
 * each is laid out: alone, as tiles, side by side, nested or several to a page.
 *
 * Pages stream. Plots are held only for collated copies, reverse order, number-up and nesting.
 */
#ifndef RASTER_LAYOUT_IMPOSITION_H
#define RASTER_LAYOUT_IMPOSITION_H

#include "raster/layout/layout.h"

/* Start from {0}. It must not be moved once it has begun. */
struct imposition {
    struct layout_setup setup;     /* with the options below, and the medium of the current plot */
    struct layout_options options; /* as given, but for what a roll cutter does otherwise */
    struct medium loaded;          /* as given */
    uint32_t cutter_copies;        /* to lie side by side; or 0 */
    struct layout layout;
    struct sequence sequence;
    ARRAY_OF(struct drawing) waiting;   /* for others to share their page */
    uint32_t plot_count, drawing_count; /* taken, and laid out with their copies */
    double covered_plu2;                /* by the drawings' sheets, in square plotter units */
    bool has_tiled;
};

/* Refuses paper that the options cannot be carried out on. Free it even then. */
bool imposition_begin(struct imposition *imposition, const struct layout_setup *setup,
                      struct failure *failure);

/* Owns the plot from here on, even if it fails. `copies` is what the file itself asks for. */
bool imposition_add(struct imposition *imposition, struct plot *plot, const char *title,
                    uint32_t copies, struct failure *failure);

/* Hands over the pages that were held back. */
bool imposition_finish(struct imposition *imposition, struct failure *failure);

/* Copies are counted too. */
struct layout_totals {
    uint32_t plot_count, page_count;
    double longest_page_plu; /* along a roll */
    /* After --nest: the roll used, and the share of it that no plot covers, from 0 to 1. */
    double roll_length_plu, waste;
    struct paper_use paper; /* with a page that was begun and failed */
};

struct layout_totals imposition_totals(const struct imposition *imposition);

void imposition_free(struct imposition *imposition);

#endif
