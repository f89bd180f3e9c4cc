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
    maker->has_ink[left / STRIP_CELLS] = false;
    bool is_even = true;
    for (int32_t i = 0; i < STRIP_CELLS; i++) {
        cells[i] = take_cell(maker, left + i);
        is_even = is_even && are_even(cells[0], cells[i]);
    }
    if (is_even && are_even(cells[0], (struct tone_cell){0}))
        return true;
    const struct tone_strip strip = {map->cells.count, left, is_even};
    map->cells.count += is_even ? 1 : STRIP_CELLS;
    return array_push(map->strips, strip, failure);
}

static bool take_row(void *owner, struct map_row row, struct failure *failure)
{
    struct map_maker *maker = owner;
    for (size_t i = 0; i < row.count; i++)
        add_run(maker, row.runs[i]);
    if (++maker->y % maker->grid->cell_px != 0 && maker->y < maker->height_px)
        return true;
    for (int32_t left = 0; left < maker->map->width; left += STRIP_CELLS)
        if (maker->has_ink[left / STRIP_CELLS] && !add_strip(maker, left, failure))
            return false;
    return array_push(maker->map->row_starts, maker->map->strips.count, failure);
}

bool tone_map_render(struct tone_map *map, const struct page *page, const struct tone_grid *grid,
                     struct failure *failure)
{
    struct map_maker maker = {map, grid,
                              .height_px = (int32_t)pixels_along(page->height_plu, grid->dpi)};
    map->width = (int32_t)ceil_div(pixels_along(page->width_plu, grid->dpi), grid->cell_px);
    map->height = (int32_t)ceil_div(maker.height_px, grid->cell_px);
    map->row_starts.count = map->strips.count = map->cells.count = 0;
    map->is_gray = true;
    const size_t strips = (size_t)ceil_div(map->width, STRIP_CELLS);
    const struct row_taker taker = {take_row, &maker, .context = grid->context};
    const bool is_made =
        (maker.sums = allocate(strips * STRIP_CELLS, sizeof *maker.sums, failure)) != NULL &&
        (maker.has_ink = allocate(strips, sizeof *maker.has_ink, failure)) != NULL &&
        array_push(map->row_starts, 0, failure) &&
        page_runs_render(page, grid->dpi, &taker, failure);
    free(maker.sums);
    free(maker.has_ink);
    return is_made;
}

/* The first of a row's strips that reaches x or lies past it. */
static size_t find_strip(const struct tone_map *map, int32_t x, int32_t y)
{
    size_t low = map->row_starts.items[y], high = map->row_starts.items[y + 1];
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (map->strips.items[middle].left + STRIP_CELLS <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool tone_map_read(const struct tone_map *map, int32_t left, int32_t y, struct tone_cell *cells,
                   int32_t count)
{
    memset(cells, 0, (size_t)count * sizeof *cells);
    if (y < 0 || y >= map->height)
        return false;
    const size_t first = find_strip(map, left, y);
    size_t i = first;
    for (; i < map->row_starts.items[y + 1] && map->strips.items[i].left < left + count; i++) {
        const struct tone_strip strip = map->strips.items[i];
        const int32_t end = min32(strip.left + STRIP_CELLS, left + count);
        for (int32_t x = max32(strip.left, left); x < end; x++)
            cells[x - left] =
                map->cells.items[strip.start + (strip.is_even ? 0 : (size_t)(x - strip.left))];
    }
    return i > first;
}

void tone_map_free(struct tone_map *map)
{
    free(map->row_starts.items);
    free(map->strips.items);
    free(map->cells.items);
}
