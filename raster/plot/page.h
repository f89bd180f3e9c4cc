/* A page: a sheet of output with plots laid out on it. Its origin is the lower left corner. */
#ifndef RASTER_PLOT_PAGE_H
#define RASTER_PLOT_PAGE_H

#include "raster/base/budget.h"
#include "raster/plot/plot.h"

struct placement {
    const struct plot *plot;
    /* Quarter turns, mirroring, a scale for each axis, and a shift. Pen widths scale too. */
    struct transform plot_to_page;
    struct box clip;  /* on the page; may be BOX_EVERYTHING */
    struct box sheet; /* of a drawing, in the plot's own units, with no open side; or {0} */
};

/* It owns nothing. Cut marks and tile labels are a plot like any other. */
struct page {
    double width_plu, height_plu;
    const struct placement *placements; /* in paint order */
    size_t placement_count;
    double min_line_width_plu; /* on the page */
    struct budget *budget;     /* that whatever draws the page charges; may be NULL */
};

/* On the page. */
static inline double page_min_width_plu(const struct page *page, const struct plot *plot)
{
    return plot->keeps_widths ? 0 : page->min_line_width_plu;
}

/* Draws what the plots have left for their final resolution. It changes them, so they must be the
 * caller's own. */
bool page_draw_late_pixels(const struct page *page, double dpi, const struct context *context,
                           struct failure *failure);

/*
 * Moves all that is on a page by a transform that keeps boxes upright. Its placements are then the
 * result, which the caller frees; NULL after a failure. The page's size is left to the caller.
 */
struct placement *page_transform(struct page *page, struct transform transform,
                                 struct failure *failure);

#endif
