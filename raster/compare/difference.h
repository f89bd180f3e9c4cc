/* The ink that one map has and another lacks. */
#ifndef RASTER_COMPARE_DIFFERENCE_H
#define RASTER_COMPARE_DIFFERENCE_H

#include "raster/compare/run_map.h"

struct tolerances {
    double reach_px;       /* ink matches any ink this near */
    double color_reach_px; /* and its colour matches a similar one this near */
    /* Where the two were rounded apart, a line may peep from under another in only one of them. So
     * a colour has changed only where each has one that the other lacks. */
    bool colors_need_both;
    bool has_widths; /* as shades do when neither sheet is pixels */
    /* Light ink that is wider than this is a tint, which dark ink lies on. In a scan any may be. */
    int32_t tint_px[2];
    bool is_scan[2]; /* its ink that stands apart from the other's is flagged as a dash is */
};

/* `only[i]` is empty, and gets what `inks[i]` alone has. */
bool difference_find(const struct run_map *const inks[2], struct tolerances tolerances,
                     struct run_map only[2], struct failure *failure);

/* For maps of changes. The first takes away all that is within the reach of `taken`. */
bool difference_subtract(struct run_map *map, const struct run_map *taken, double reach_px,
                         struct failure *failure);
bool difference_add(struct run_map *map, const struct run_map *added, struct failure *failure);

#endif
