/* A sheet's pixels as grays, on its own grid. Even stretches take almost no memory. */
#ifndef RASTER_COMPARE_DETAIL_GRAYS_H
#define RASTER_COMPARE_DETAIL_GRAYS_H

#include "raster/compare/align.h"
#include "raster/compare/detail/patch.h"

/* Start from {0}. */
struct gray_map {
    struct run_map strips; /* a shade is an even depth, or else says where in `depths` they are */
    struct buffer depths;
    struct transform from_patches; /* from the pixels of patches to its own */
    struct box shown;              /* in its own pixels */
    float *window;                 /* room for what a patch is made from */
};

/* `dpi` is that of the sheet's ink. */
bool gray_map_render(struct gray_map *map, const struct sheet *sheet, struct box box, double dpi,
                     struct failure *failure);

/* Whether the patch with this corner would show no edge at all. */
bool gray_map_is_even(const struct gray_map *map, struct point corner);

/* False off a scan, and at its edge. The point is in the pixels of patches. */
bool gray_map_shows(const struct gray_map *map, struct point point);

/* White is 0, and black is 1. */
void gray_map_read(const struct gray_map *map, struct point corner, struct patch *patch);

void gray_map_free(struct gray_map *map);

#endif
