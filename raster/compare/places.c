#include "raster/compare/places.h"

#include <stdlib.h>
#include <string.h>

#include "core/integer.h"
#include "raster/compare/shade.h"

/* The runs of a map that touch, even at a corner, are one blob. */
struct blobs {
    uint32_t *numbers; /* of each run's blob, in the order of the runs */
    size_t count;
};

static uint32_t root_of(uint32_t *parents, uint32_t run)
{
    while (parents[run] != run)
        run = parents[run] = parents[parents[run]];
    return run;
}

/* The earlier run stays the root. */
static void join(uint32_t *parents, uint32_t a, uint32_t b)
{
    a = root_of(parents, a);
    b = root_of(parents, b);
    parents[a < b ? b : a] = a < b ? a : b;
}

static bool find_blobs(const struct run_map *map, struct blobs *blobs, struct failure *failure)
{
    uint32_t *parents = blobs->numbers =
        allocate((size_t)map->run_count + 1, sizeof *parents, failure);
    if (parents == NULL)
        return false;
    uint32_t first = 0;
    for (int32_t y = 0; y < map_height_px(map); y++) {
        const struct map_row row = map_row_at(map, y), above = map_row_at(map, y - 1);
        for (uint32_t i = 0; i < row.count; i++) {
            const struct map_run run = row.runs[i];
            parents[first + i] = first + i;
            if (i > 0 && run_right(row.runs[i - 1]) == run_left(run))
                join(parents, first + i, first + i - 1);
            for (size_t j = row_find(above, run_left(run) - 1);
                 j < above.count && run_left(above.runs[j]) <= run_right(run); j++)
                join(parents, first + i, first - (uint32_t)(above.count - j));
        }
        first += (uint32_t)row.count;
        if (!keep_going(map->context, failure))
            return false;
    }
    for (uint32_t i = 0; i < first; i++)
        parents[i] = parents[i] == i ? (uint32_t)blobs->count++ : parents[parents[i]];
    return true;
}

static bool begin_places(struct place_list *places, size_t count, struct failure *failure)
{
    places->count = 0;
    if (!array_reserve(*places, count + 1, failure))
        return false;
    for (; places->count < count; places->count++)
        places->items[places->count] = (struct place){.box = BOX_EMPTY};
    return true;
}

static struct box box_with_run(struct box box, struct map_run run, int32_t y)
{
    return box_union(box, (struct box){{run_left(run), y}, {run_right(run), y + 1}});
}

struct blob {
    struct box box;
    bool is_dashed;
};

static void measure_blobs(const struct run_map *map, const struct blobs *blobs, struct blob *sizes)
{
    for (size_t i = 0; i < blobs->count; i++)
        sizes[i] = (struct blob){BOX_EMPTY, true};
    const uint32_t *number = blobs->numbers;
    for (int32_t y = 0; y < map_height_px(map); y++) {
        const struct map_row row = map_row_at(map, y);
        for (size_t i = 0; i < row.count; i++) {
            struct blob *blob = &sizes[*number++];
            blob->box = box_with_run(blob->box, row.runs[i], y);
            blob->is_dashed &= (row.runs[i].shade & SHADE_DASHED) != 0;
        }
    }
}

static bool is_speck(const struct blob *blob, struct speck_sizes limits)
{
    const double width_px = box_width(blob->box), height_px = box_height(blob->box);
    const double size_px = greater(width_px, height_px);
    return size_px <= (blob->is_dashed ? limits.dash_px : limits.any_px) ||
           (lesser(width_px, height_px) <= 1 && size_px <= limits.sliver_px);
}

bool places_drop_specks(struct run_map *map, struct speck_sizes limits, struct failure *failure)
{
    if (greater(limits.any_px, greater(limits.dash_px, limits.sliver_px)) < 1 ||
        map->run_count == 0)
        return true;
    struct run_map all = *map;
    struct blobs blobs = {0};
    struct row_buffer kept = {0};
    *map = (struct run_map){.width_px = all.width_px, .context = all.context};
    struct blob *sizes = find_blobs(&all, &blobs, failure)
                             ? allocate(blobs.count + 1, sizeof *sizes, failure)
                             : NULL;
    bool is_done = sizes != NULL;
    if (is_done)
        measure_blobs(&all, &blobs, sizes);
    const uint32_t *number = blobs.numbers;
    for (int32_t y = 0; is_done && y < map_height_px(&all); y++) {
        const struct map_row row = map_row_at(&all, y);
        kept.count = 0;
        for (size_t i = 0; is_done && i < row.count; i++)
            is_done = is_speck(&sizes[*number++], limits) || array_push(kept, row.runs[i], failure);
        is_done = is_done && run_map_add_row(map, row_view(&kept), failure);
    }
    free(kept.items);
    free(sizes);
    free(blobs.numbers);
    run_map_clear(&all);
    return is_done;
}

void flag_cells(struct map_row row, int32_t cell_px, uint8_t *flags)
{
    for (size_t i = 0; i < row.count; i++)
        for (int32_t x = run_left(row.runs[i]) / cell_px; x * cell_px < run_right(row.runs[i]); x++)
            flags[x] = 1;
}

static bool map_cells(const struct run_map only[2], int32_t cell_px, struct run_map *cells,
                      struct failure *failure)
{
    struct row_buffer row = {0};
    uint8_t *flags = allocate((size_t)cells->width_px, 1, failure);
    bool is_mapped = flags != NULL;
    for (int32_t top = 0; is_mapped && top < map_height_px(&only[0]); top += cell_px) {
        memset(flags, 0, (size_t)cells->width_px);
        for (int32_t y = top; y < top + cell_px; y++)
            for (size_t side = 0; side < 2; side++)
                flag_cells(map_row_at(&only[side], y), cell_px, flags);
        row.count = 0;
        for (int32_t x = 0; is_mapped && x < cells->width_px; x++)
            is_mapped = flags[x] == 0 || row_add(&row, x, x + 1, 0, failure);
        is_mapped = is_mapped && run_map_add_row(cells, row_view(&row), failure);
    }
    free(flags);
    free(row.items);
    return is_mapped;
}

static void measure_places(const struct run_map *map, bool is_added, const struct run_map *cells,
                           int32_t cell_px, const uint32_t *numbers, struct place *places)
{
    for (int32_t y = 0; y < map_height_px(map); y++) {
        const struct map_row row = map_row_at(map, y), cell_row = map_row_at(cells, y / cell_px);
        for (size_t i = 0; i < row.count; i++) {
            struct place *place =
                &places[numbers[row_find(cell_row, run_left(row.runs[i]) / cell_px)]];
            place->box = box_with_run(place->box, row.runs[i], y);
            *(is_added ? &place->has_added : &place->has_removed) = true;
        }
        if ((y + 1) % cell_px == 0)
            numbers += cell_row.count;
    }
}

bool places_find(const struct run_map only[2], int32_t cell_px, struct place_list *places,
                 struct failure *failure)
{
    struct run_map cells = {.width_px = only[0].width_px / cell_px + 1, .context = only[0].context};
    struct blobs blobs = {0};
    const bool is_found = map_cells(only, cell_px, &cells, failure) &&
                          find_blobs(&cells, &blobs, failure) &&
                          begin_places(places, blobs.count, failure);
    for (size_t side = 0; is_found && side < 2; side++)
        measure_places(&only[side], side == 1, &cells, cell_px, blobs.numbers, places->items);
    free(blobs.numbers);
    run_map_clear(&cells);
    return is_found;
}

/* The places are in the order of their top cells, so few of them can lie in any one. */
void places_merge_inner(struct place_list *places, int32_t cell_px)
{
    struct place *items = places->items;
    for (size_t i = 0, first = 0; i < places->count; i++) {
        const struct box outer = items[i].box;
        if (box_is_empty(outer))
            continue;
        while (box_is_empty(items[first].box) || items[first].box.min.y < outer.min.y - cell_px)
            first++;
        for (size_t k = first; k < places->count; k++) {
            if (k == i || box_is_empty(items[k].box))
                continue;
            if (items[k].box.min.y > outer.max.y + cell_px)
                break;
            if (!box_contains(outer, items[k].box))
                continue;
            items[i].has_removed |= items[k].has_removed;
            items[i].has_added |= items[k].has_added;
            items[k].box = BOX_EMPTY;
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < places->count; i++)
        if (!box_is_empty(items[i].box))
            items[count++] = items[i];
    places->count = count;
}
