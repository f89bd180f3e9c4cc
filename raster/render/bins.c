#include "raster/render/bins.h"

#include <stdlib.h>

#include "raster/render/scene.h"

enum {
    /* Bins grow taller until their lists hold no more than this, besides a few for each item. */
    ENTRIES_FREE = 1200000,
    ENTRIES_PER_ITEM = 4,
    /* A long line is listed in every bin of its box, so there are few across. */
    ACROSS_MAX = 32
};

static struct pixel_box cells_of(const struct bins *bins, struct pixel_box box)
{
    return (struct pixel_box){box.left / bins->width_px, box.top / bins->height_px,
                              (box.right - 1) / bins->width_px + 1,
                              (box.bottom - 1) / bins->height_px + 1};
}

static void choose_size(struct bins *bins, struct pixel_box page, const struct raster *raster,
                        const struct item *items, size_t item_count)
{
    const int64_t slice_count = ceil_div(page.right, raster->width_px);
    bins->width_px = (int32_t)(ceil_div(slice_count, ACROSS_MAX) * raster->width_px);
    bins->count_across = (size_t)ceil_div(page.right, bins->width_px);
    bins->height_px = 1;
    uint64_t row_entries = 0;
    for (size_t i = 0; i < item_count; i++) {
        const struct pixel_box cells = cells_of(bins, items[i].box);
        row_entries += (uint64_t)(cells.bottom - cells.top) * (uint64_t)(cells.right - cells.left);
    }
    const uint64_t bands =
        row_entries / (ENTRIES_FREE + ENTRIES_PER_ITEM * item_count) / raster->band_rows + 1;
    bins->height_px = (int32_t)(bands * raster->band_rows);
}

/* Counts each bin's items in `places`, or with `entries` also lists them there. */
static inline void visit_cells(const struct bins *bins, const struct item *items, size_t item_count,
                               size_t *places, uint32_t *entries)
{
    for (uint32_t i = 0; i < item_count; i++) {
        const struct pixel_box cells = cells_of(bins, items[i].box);
        for (size_t y = (size_t)cells.top; y < (size_t)cells.bottom; y++)
            for (size_t x = (size_t)cells.left; x < (size_t)cells.right; x++) {
                const size_t place = places[y * bins->count_across + x]++;
                if (entries != NULL)
                    entries[place] = i;
            }
    }
}

bool bins_fill(struct bins *bins, struct pixel_box page, const struct raster *raster,
               const struct item *items, size_t item_count, struct failure *failure)
{
    choose_size(bins, page, raster, items, item_count);
    const size_t count = bins->count_across * (size_t)ceil_div(page.bottom, bins->height_px);
    /* Counted two places on, summed, and used one place on, the starts end up where they belong. */
    bins->starts = allocate(count + 2, sizeof *bins->starts, failure);
    if (bins->starts == NULL)
        return false;
    visit_cells(bins, items, item_count, bins->starts + 2, NULL);
    for (size_t bin = 2; bin < count + 2; bin++)
        bins->starts[bin] += bins->starts[bin - 1];
    bins->entries = allocate(bins->starts[count + 1], sizeof *bins->entries, failure);
    if (bins->entries == NULL)
        return false;
    visit_cells(bins, items, item_count, bins->starts + 1, bins->entries);
    return true;
}

void bins_free(struct bins *bins)
{
    free(bins->starts);
    free(bins->entries);
}

struct entries bins_at(const struct bins *bins, int32_t x, int32_t y)
{
    const size_t bin =
        (size_t)(y / bins->height_px) * bins->count_across + (size_t)(x / bins->width_px);
    return (struct entries){bins->entries + bins->starts[bin],
                            bins->entries + bins->starts[bin + 1]};
}

size_t bins_count_across(const struct bins *bins, int32_t y)
{
    const size_t *starts = bins->starts + (size_t)(y / bins->height_px) * bins->count_across;
    return starts[bins->count_across] - starts[0];
}

static int compare_entries(const void *a, const void *b)
{
    const uint32_t one = *(const uint32_t *)a, other = *(const uint32_t *)b;
    return (one > other) - (one < other);
}

struct entries bins_across(const struct bins *bins, const struct item *items, int32_t y,
                           uint32_t *room)
{
    if (bins->count_across == 1)
        return bins_at(bins, 0, y);
    size_t count = 0;
    for (int32_t left = 0; left < (int64_t)bins->count_across * bins->width_px;
         left += bins->width_px) {
        const struct entries bin = bins_at(bins, left, y);
        for (const uint32_t *entry = bin.first; entry < bin.end; entry++)
            if (items[*entry].box.left >= left)
                room[count++] = *entry;
    }
    qsort(room, count, sizeof *room, compare_entries);
    return (struct entries){room, room + count};
}
