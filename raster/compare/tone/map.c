#include "raster/compare/tone/map.h"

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
    int32_t cell_px, width_px, height_px, y;
    struct cell_sum *sums; /* of a row of cells */
};

static void add_run(struct map_maker *maker, struct map_run run)
{
    const int32_t red = (int32_t)(run.shade >> 16), green = (int32_t)(run.shade >> 8 & 0xff);
    const int32_t blue = (int32_t)(run.shade & 0xff), level = min32(red, min32(green, blue));
    maker->map->is_gray &= red == green && green == blue;
    int32_t left = run_left(run);
    for (int32_t x = left / maker->cell_px; left < run_right(run); x++) {
        const int32_t count = min32(run_right(run), (x + 1) * maker->cell_px) - left;
        struct cell_sum *sum = &maker->sums[x];
        sum->depths[0] += (uint64_t)(count * (255 - red));
        sum->depths[1] += (uint64_t)(count * (255 - green));
        sum->depths[2] += (uint64_t)(count * (255 - blue));
        sum->inked_px += (uint64_t)count;
        sum->deepest = max32(sum->deepest, 255 - level);
        sum->lightest = max32(sum->lightest, level);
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
    const double area_px = (double)min32(maker->cell_px, maker->width_px - x * maker->cell_px) *
                           ((maker->y - 1) % maker->cell_px + 1);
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
    const int32_t count = min32(STRIP_CELLS, map->width - left);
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
    if (++maker->y % maker->cell_px != 0 && maker->y < maker->height_px)
        return true;
    for (int32_t left = 0; left < maker->map->width; left += STRIP_CELLS)
        if (!add_strip(maker, left, failure))
            return false;
    return true;
}

bool tone_map_render(struct tone_map *map, const struct page *page, double dpi, int32_t cell_px,
                     const struct context *context, struct failure *failure)
{
    struct map_maker maker = {map, cell_px, (int32_t)pixels_along(page->width_plu, dpi),
                              .height_px = (int32_t)pixels_along(page->height_plu, dpi)};
    map->width = (int32_t)ceil_div(maker.width_px, cell_px);
    map->height = (int32_t)ceil_div(maker.height_px, cell_px);
    map->row_strips = (int32_t)ceil_div(map->width, STRIP_CELLS);
    map->is_gray = true;
    maker.sums = allocate((size_t)map->width, sizeof *maker.sums, failure);
    const struct row_taker taker = {take_row, &maker, .context = context};
    const bool is_made = maker.sums != NULL && array_push(map->strip_starts, 0, failure) &&
                         page_runs_render(page, dpi, &taker, failure);
    free(maker.sums);
    return is_made;
}

void tone_map_free(struct tone_map *map)
{
    free(map->strip_starts.items);
    free(map->cells.items);
}
