/* A page as rows of runs, by way of the band renderer. */
#ifndef RASTER_COMPARE_PAGE_RUNS_H
#define RASTER_COMPARE_PAGE_RUNS_H

#include "raster/compare/run_map.h"
#include "raster/compare/shade.h"
#include "raster/plot/page.h"

struct row_taker {
    /* From the top. Paper has no runs. */
    bool (*take_row)(void *owner, struct map_row row, struct failure *failure);
    void *owner;
    const struct shading *shading; /* or NULL, and each run's shade is its colour as 0xRRGGBB */
    const struct context *context;
};

bool page_runs_check_limits(const struct page *page, double dpi, const struct context *context,
                            struct failure *failure);

bool page_runs_render(const struct page *page, double dpi, const struct row_taker *taker,
                      struct failure *failure);

#endif
