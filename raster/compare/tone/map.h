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

/* Start from {0}. A row is cut into strips, and an even strip holds one cell. */
struct tone_map {
    int32_t width, height, row_strips;
    ARRAY_OF(size_t) strip_starts; /* in `cells`, and then their count */
    ARRAY_OF(struct tone_cell) cells;
    bool is_gray; /* every pixel */
};

bool tone_map_render(struct tone_map *map, const struct page *page, double dpi, int32_t cell_px,
                     const struct context *context, struct failure *failure);

/* Past its edges the map goes on as it ends. */
static inline struct tone_cell tone_map_at(const struct tone_map *map, int32_t x, int32_t y)
{
    const size_t column = (size_t)(x < 0 ? 0 : x < map->width ? x : map->width - 1);
    const size_t row = (size_t)(y < 0 ? 0 : y < map->height ? y : map->height - 1);
    const size_t *start =
        &map->strip_starts.items[row * (size_t)map->row_strips + column / STRIP_CELLS];
    return map->cells.items[start[0] + (start[1] - start[0] > 1 ? column % STRIP_CELLS : 0)];
}

void tone_map_free(struct tone_map *map);

#endif
