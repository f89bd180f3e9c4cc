/* A page's ink as a map of runs. */
#ifndef RASTER_COMPARE_INK_MAP_H
#define RASTER_COMPARE_INK_MAP_H

#include "raster/compare/run_map.h"
#include "raster/compare/shade.h"
#include "raster/plot/page.h"

/* Replaces what the map held. */
bool ink_map_render(struct run_map *map, const struct page *page, double dpi,
                    const struct shading *shading, struct failure *failure);

/* Each pixel takes the ink at the place that it is mapped to. Only for a slight skew or stretch. */
bool ink_map_warp(struct run_map *map, const struct transform *to_source, struct failure *failure);

#endif
