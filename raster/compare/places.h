/* From changed pixels to changed places. */
#ifndef RASTER_COMPARE_PLACES_H
#define RASTER_COMPARE_PLACES_H

#include "raster/compare/run_map.h"
#include "raster/plot/geometry.h"

struct place {
    struct box box;
    bool has_removed, has_added;
};

/* Start from {0}; the owner frees `items`. */
struct place_list {
    struct place *items;
    size_t count, capacity;
};

/* How long a blob may be, and yet no change. */
struct speck_sizes {
    double any_px;
    double dash_px;   /* if all of it is SHADE_DASHED */
    double sliver_px; /* if it is one pixel thick */
};

bool places_drop_specks(struct run_map *map, struct speck_sizes limits, struct failure *failure);

/*
 * Changes in neighbouring cells are one place. `only` is what was removed, and what was added. The
 * boxes are in pixels, and the places in order from the top.
 */
bool places_find(const struct run_map only[2], int32_t cell_px, struct place_list *places,
                 struct failure *failure);

/* Of the list that places_find() made. A place whose box lies in another's becomes part of it. */
void places_merge_inner(struct place_list *places, int32_t cell_px);

/* Sets to 1 the flag of each cell that the row has ink in. */
void flag_cells(struct map_row row, int32_t cell_px, uint8_t *flags);

#endif
