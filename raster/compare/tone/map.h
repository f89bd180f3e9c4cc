/* A page's mean colours in small square cells. Even stretches take almost no memory. */
#ifndef RASTER_COMPARE_TONE_MAP_H
#define RASTER_COMPARE_TONE_MAP_H

#include "raster/base/array.h"
#include "raster/plot/page.h"

enum { CHANNEL_COUNT = 3, STRIP_CELLS = 32 };

struct tone_cell {
    uint8_t depths[CHANNEL_COUNT]; /* of red, green and blue, below white */
    uint8_t grain;                 /* how far its pixels differ, if that is more than noise */
};

/* A piece of a row. If it is even, it holds one cell. */
struct tone_strip {
    size_t start; /* in the map's cells */
    int32_t left;
    bool is_even;
};

/* Start from {0}. White strips are left out. */
struct tone_map {
    int32_t width, height;
    ARRAY_OF(size_t) row_starts; /* in `strips`, and then their count */
    ARRAY_OF(struct tone_strip) strips;
    ARRAY_OF(struct tone_cell) cells;
    bool is_gray; /* every pixel */
};

struct tone_grid {
    double dpi;
    int32_t cell_px;
    const uint8_t *curve; /* that each pixel's depths go through, or NULL */
    const struct context *context;
};

/* Replaces what the map held. */
bool tone_map_render(struct tone_map *map, const struct page *page, const struct tone_grid *grid,
                     struct failure *failure);

/* Some cells of a row. All round the map is white. False if they all are. */
bool tone_map_read(const struct tone_map *map, int32_t left, int32_t y, struct tone_cell *cells,
                   int32_t count);

void tone_map_free(struct tone_map *map);

#endif
