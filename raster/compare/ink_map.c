#include "raster/compare/ink_map.h"

#include "core/integer.h"
#include "raster/compare/page_runs.h"
#include "raster/render/render.h"

static bool take_row(void *map, struct map_row row, struct failure *failure)
{
    return run_map_add_row(map, row, failure);
}

bool ink_map_render(struct run_map *map, const struct page *page, double dpi,
                    const struct shading *shading, struct failure *failure)
{
    const struct row_taker taker = {take_row, map, shading, map->context};
    run_map_clear(map);
    map->width_px = (int32_t)pixels_along(page->width_plu, dpi);
    return page_runs_render(page, dpi, &taker, failure);
}

/* A row is put together from stretches of the source's rows, each too short to stray a pixel. */
static bool warp_row(const struct run_map *source, const struct transform *to_source, int32_t y,
                     struct row_buffer *row, struct failure *failure)
{
    const double drift = greater(fabs(to_source->xx - 1), fabs(to_source->yx));
    const int32_t step = (int32_t)clamp(0.5 / greater(drift, 1e-9), 4, MAP_RUN_PX_MAX);
    row->count = 0;
    for (int32_t left = 0; left < source->width_px; left += step) {
        const int32_t right = min32(left + step, source->width_px);
        const struct point middle = {(left + right) / 2.0, y + 0.5};
        const struct point from = transform_point(to_source, middle);
        const int32_t shift = (int32_t)lround(from.x - middle.x);
        const struct map_row runs = map_row_at(source, (int64_t)floor(from.y));
        for (size_t i = row_find(runs, left + shift);
             i < runs.count && run_left(runs.runs[i]) < right + shift; i++)
            if (!row_add(row, max32(run_left(runs.runs[i]) - shift, left),
                         min32(run_right(runs.runs[i]) - shift, right), runs.runs[i].shade,
                         failure))
                return false;
    }
    return true;
}

bool ink_map_warp(struct run_map *map, const struct transform *to_source, struct failure *failure)
{
    struct run_map source = *map;
    struct row_buffer row = {0};
    *map = (struct run_map){.width_px = source.width_px, .context = source.context};
    bool is_warped = true;
    for (int32_t y = 0; is_warped && y < map_height_px(&source); y++)
        is_warped = warp_row(&source, to_source, y, &row, failure) &&
                    run_map_add_row(map, row_view(&row), failure);
    free(row.items);
    run_map_clear(&source);
    return is_warped;
}
