/* Ink on a grid of pixels, as rows of runs. Its memory follows the ink, and not the sheet. */
#ifndef RASTER_COMPARE_RUN_MAP_H
#define RASTER_COMPARE_RUN_MAP_H

#include "raster/base/array.h"
#include "raster/base/context.h"

enum { MAP_RUN_PX_MAX = (1 << 12) - 1 };

struct map_run {
    uint64_t left : 26, length : 12;
    uint64_t shade : 26; /* see shade.h */
};

/* From left to right, and none over another. */
struct map_row {
    const struct map_run *runs;
    size_t count;
};

/* Rows count from the top. Start with only the width and the context set. */
struct run_map {
    int32_t width_px;
    const struct context *context;
    const struct run_map
        *twin; /* or NULL. Rows like its own are not copied, and last as long as it */
    ARRAY_OF(struct map_row) rows;
    ARRAY_OF(struct map_run *) chunks;
    size_t room; /* at the start of the last chunk */
    uint64_t run_count;
};

/* A row that is being made. Start from {0}; the owner frees `items`. */
struct row_buffer {
    struct map_run *items;
    size_t count, capacity;
};

static inline int32_t run_left(struct map_run run)
{
    return (int32_t)run.left;
}

/* The first pixel past it. */
static inline int32_t run_right(struct map_run run)
{
    return (int32_t)run.left + (int32_t)run.length;
}

static inline int32_t map_height_px(const struct run_map *map)
{
    return (int32_t)map->rows.count;
}

/* Rows off the map are empty. */
static inline struct map_row map_row_at(const struct run_map *map, int64_t y)
{
    return y >= 0 && y < (int64_t)map->rows.count ? map->rows.items[y] : (struct map_row){0};
}

static inline struct map_row row_view(const struct row_buffer *buffer)
{
    return (struct map_row){buffer->items, buffer->count};
}

/* The index of the first run that reaches pixel x or lies past it; the count if there is none. */
static inline size_t row_find(struct map_row row, int64_t x)
{
    size_t low = 0, high = row.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (run_right(row.runs[middle]) <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Adds left <= x < right, less any part that the row has reached already. */
bool row_add_any(struct row_buffer *buffer, int32_t left, int32_t right, uint32_t shade,
                 struct failure *failure);

static inline struct map_run run_between(int32_t left, int32_t right, uint32_t shade)
{
    return (struct map_run){(uint32_t)left & 0x3ffffff, (uint32_t)(right - left) & MAP_RUN_PX_MAX,
                            shade & 0x3ffffff};
}

/* The same, and quick for a short run that stands apart. */
static inline bool row_add(struct row_buffer *buffer, int32_t left, int32_t right, uint32_t shade,
                           struct failure *failure)
{
    if (buffer->count == 0 || buffer->count == buffer->capacity || right <= left ||
        right - left > MAP_RUN_PX_MAX || left <= run_right(buffer->items[buffer->count - 1]))
        return row_add_any(buffer, left, right, shade, failure);
    buffer->items[buffer->count++] = run_between(left, right, shade);
    return true;
}

bool rows_are_equal(struct map_row row, struct map_row other);

/* Copies the row to the bottom of the map. It fails once the job is cancelled. */
bool run_map_add_row(struct run_map *map, struct map_row row, struct failure *failure);

/* Leaves it empty, and ready for use. */
void run_map_clear(struct run_map *map);

#endif
