#include "raster/compare/tone/map.h"

#include <string.h>

#include "core/integer.h"
#include "raster/compare/page_runs.h"
#include "raster/render/render.h"

enum { EVEN_LEVELS = 3, LEAST_GRAIN = 48 };

struct cell_sum {
    uint64_t depths[CHANNEL_COUNT], inked_px;
    int32_t deepest, lightest; /* the first below white, the second above black */
};

struct map_maker {
    struct tone_map *map;
    const struct tone_grid *grid;
    int32_t height_px, y;
    struct cell_sum *sums; /* of a row of cells */
    bool *has_ink;         /* of each strip of that row */
};

static void add_run(struct map_maker *maker, struct map_run run)
{
    const int32_t cell_px = maker->grid->cell_px;
    int32_t depths[CHANNEL_COUNT], deepest = 0;
    for (size_t c = 0; c < CHANNEL_COUNT; c++) {
        const uint8_t depth = (uint8_t) ~(run.shade >> (16 - 8 * c));
        depths[c] = maker->grid->curve != NULL ? maker->grid->curve[depth] : depth;
        deepest = max32(deepest, depths[c]);
    }
    maker->map->is_gray &= depths[0] == depths[1] && depths[1] == depths[2];
    int32_t left = run_left(run);
    for (int32_t x = left / cell_px; left < run_right(run); x++) {
        const int32_t count = min32(run_right(run), (x + 1) * cell_px) - left;
        struct cell_sum *sum = &maker->sums[x];
        for (size_t c = 0; c < CHANNEL_COUNT; c++)
            sum->depths[c] += (uint64_t)(count * depths[c]);
        sum->inked_px += (uint64_t)count;
        sum->deepest = max32(sum->deepest, deepest);
        sum->lightest = max32(sum->lightest, 255 - deepest);
        maker->has_ink[x / STRIP_CELLS] = true;
        left += count;
    }
}

static struct tone_cell take_cell(struct map_maker *maker, int32_t x)
{
    const struct cell_sum sum = maker->sums[x];
    struct tone_cell cell = {0};
    if (sum.inked_px == 0)
        return cell;
    maker->sums[x] = (struct cell_sum){0};
    const double area_px = (double)maker->grid->cell_px * maker->grid->cell_px;
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        cell.depths[c] = (uint8_t)((double)sum.depths[c] / area_px);
    const int32_t grain = sum.deepest - ((double)sum.inked_px < area_px ? 0 : 255 - sum.lightest);
    cell.grain = (uint8_t)(grain >= LEAST_GRAIN ? grain : 0);
    return cell;
}

static bool are_even(struct tone_cell a, struct tone_cell b)
{
    bool is_even = a.grain == b.grain;
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        is_even &= abs(a.depths[c] - b.depths[c]) <= EVEN_LEVELS;
    return is_even;
}

static bool add_strip(struct map_maker *maker, int32_t left, struct failure *failure)
{
    struct tone_map *map = maker->map;
    if (!array_reserve(map->cells, STRIP_CELLS, failure))
        return false;
    struct tone_cell *cells = map->cells.items + map->cells.count;
    const int32_t count = maker->has_ink[left / STRIP_CELLS] ? STRIP_CELLS : 1;
    maker->has_ink[left / STRIP_CELLS] = false;
    bool is_even = true;
    for (int32_t i = 0; i < count; i++) {
        cells[i] = take_cell(maker, left + i);
        is_even = is_even && are_even(cells[0], cells[i]);
    }
    map->cells.count += is_even ? 1 : (size_t)count;
    return array_push(map->strip_starts, map->cells.count, failure);
}

static bool take_row(void *owner, struct map_row row, struct failure *failure)
{
    struct map_maker *maker = owner;
    for (size_t i = 0; i < row.count; i++)
        add_run(maker, row.runs[i]);
    if (++maker->y % maker->grid->cell_px != 0 && maker->y < maker->height_px)
        return true;
    for (int32_t left = 0; left < maker->map->width; left += STRIP_CELLS)
        if (!add_strip(maker, left, failure))
            return false;
    return true;
}

bool tone_map_render(struct tone_map *map, const struct page *page, const struct tone_grid *grid,
                     struct failure *failure)
{
    struct map_maker maker = {map, grid,
                              .height_px = (int32_t)pixels_along(page->height_plu, grid->dpi)};
    map->width = (int32_t)ceil_div(pixels_along(page->width_plu, grid->dpi), grid->cell_px);
    map->height = (int32_t)ceil_div(maker.height_px, grid->cell_px);
    map->row_strips = (int32_t)ceil_div(map->width, STRIP_CELLS);
    map->strip_starts.count = map->cells.count = 0;
    map->is_gray = true;
    const size_t strips = (size_t)map->row_strips;
    const struct row_taker taker = {take_row, &maker, .context = grid->context};
    const bool is_made =
        (maker.sums = allocate(strips * STRIP_CELLS, sizeof *maker.sums, failure)) != NULL &&
        (maker.has_ink = allocate(strips, sizeof *maker.has_ink, failure)) != NULL &&
        array_push(map->strip_starts, 0, failure) &&
        page_runs_render(page, grid->dpi, &taker, failure);
    free(maker.sums);
    free(maker.has_ink);
    return is_made;
}

void tone_map_read(const struct tone_map *map, int32_t left, int32_t y, struct tone_cell *cells,
                   int32_t count)
{
    memset(cells, 0, (size_t)count * sizeof *cells);
    const int32_t right = y >= 0 && y < map->height ? min32(left + count, map->width) : 0;
    for (int32_t x = max32(left, 0); x < right;) {
        const int32_t strip = x / STRIP_CELLS, end = min32((strip + 1) * STRIP_CELLS, right);
        const size_t *start = map->strip_starts.items + (int64_t)y * map->row_strips + strip;
        const struct tone_cell *from = &map->cells.items[start[0]];
        if (start[1] - start[0] > 1)
            memcpy(cells + (x - left), from + x % STRIP_CELLS, (size_t)(end - x) * sizeof *cells);
        else if (!are_even(*from, (struct tone_cell){0}))
            for (; x < end; x++)
                cells[x - left] = *from;
        x = end;
    }
}

void tone_map_free(struct tone_map *map)
{
    free(map->strip_starts.items);
    free(map->cells.items);
}
