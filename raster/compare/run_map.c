#include "raster/compare/run_map.h"

#include <stdlib.h>
#include <string.h>

enum { CHUNK_RUNS = 1 << 15 };

bool row_add_any(struct row_buffer *buffer, int32_t left, int32_t right, uint32_t shade,
                 struct failure *failure)
{
    if (buffer->count > 0) {
        const struct map_run last = buffer->items[buffer->count - 1];
        if (right <= run_right(last) || right <= left)
            return true;
        if (left <= run_right(last)) {
            const bool joins = last.shade == shade;
            left = joins ? run_left(last) : run_right(last);
            buffer->count -= joins;
        }
    }
    for (; left < right; left += MAP_RUN_PX_MAX) {
        const int32_t length = right - left < MAP_RUN_PX_MAX ? right - left : MAP_RUN_PX_MAX;
        const struct map_run run = run_between(left, left + length, shade);
        if (!array_push(*buffer, run, failure))
            return false;
    }
    return true;
}

bool rows_are_equal(struct map_row row, struct map_row other)
{
    return row.count == other.count &&
           (row.count == 0 || memcmp(row.runs, other.runs, row.count * sizeof *row.runs) == 0);
}

static bool make_room(struct run_map *map, size_t count, struct failure *failure)
{
    if (count <= map->room)
        return true;
    const size_t size = count > CHUNK_RUNS ? count : CHUNK_RUNS;
    struct map_run *chunk = NULL;
    if (!array_reserve(map->chunks, 1, failure) ||
        (chunk = allocate(size, sizeof *chunk, failure)) == NULL)
        return false;
    map->chunks.items[map->chunks.count++] = chunk;
    map->room = size;
    return true;
}

bool run_map_add_row(struct run_map *map, struct map_row row, struct failure *failure)
{
    const struct map_row above = map_row_at(map, map_height_px(map) - 1);
    const struct map_row twin_row =
        map->twin != NULL ? map_row_at(map->twin, map_height_px(map)) : above;
    map->run_count += row.count;
    if (!keep_going(map->context, failure) ||
        !limit_allows(&map->context->limits, LIMIT_POINTS, (double)map->run_count, failure))
        return false;
    if (rows_are_equal(row, above))
        return array_push(map->rows, above, failure);
    if (rows_are_equal(row, twin_row))
        return array_push(map->rows, twin_row, failure);
    if (row.count == 0)
        return array_push(map->rows, (struct map_row){0}, failure);
    if (!make_room(map, row.count, failure))
        return false;
    map->room -= row.count;
    row.runs = memcpy(map->chunks.items[map->chunks.count - 1] + map->room, row.runs,
                      row.count * sizeof *row.runs);
    return array_push(map->rows, row, failure);
}

void run_map_clear(struct run_map *map)
{
    for (size_t i = 0; i < map->chunks.count; i++)
        free(map->chunks.items[i]);
    free(map->chunks.items);
    free(map->rows.items);
    *map = (struct run_map){.width_px = map->width_px, .context = map->context, .twin = map->twin};
}
