/*
 * Finds how one map of ink lies on another. Points are picked from the ink of the first, and a fit
 * is as good as the share of them that it brings onto the ink of the second. All is in pixels.
 */
#ifndef RASTER_COMPARE_MATCH_H
#define RASTER_COMPARE_MATCH_H

#include "raster/compare/run_map.h"
#include "raster/plot/geometry.h"

enum { MATCH_POINTS_MAX = 6000, MATCH_LEVELS_MAX = 16 };

/* How much more ink each square cell has than those round it. */
struct density {
    int32_t cell_px, width, height;
    float *cells;
};

/* Start from {0}. */
struct matcher {
    const struct run_map *moving;
    struct point points[MATCH_POINTS_MAX];
    size_t point_count;
    struct box box;                          /* round the points */
    struct density levels[MATCH_LEVELS_MAX]; /* from fine to coarse, once they are needed */
    size_t level_count;
};

void matcher_begin(struct matcher *matcher, const struct run_map *fixed,
                   const struct run_map *moving);

/* From 0 to 1. A fit takes a point of the fixed map to the moving one. */
double matcher_share(const struct matcher *matcher, const struct transform *fit);

/* Keeps the fit's turn, and gives it the best shift of all, roughly. */
bool matcher_find_shift(struct matcher *matcher, struct transform *fit, struct failure *failure);

/* Improves a rough fit to under a pixel. If it `may_warp`, by a slight skew and stretch too. */
bool matcher_refine(struct matcher *matcher, bool may_warp, struct transform *fit,
                    struct failure *failure);

void matcher_free(struct matcher *matcher);

#endif
