/* A grid over the page, whose cells list the items that reach them, in paint order. */
#ifndef RASTER_RENDER_BINS_H
#define RASTER_RENDER_BINS_H

#include "raster/render/paint/canvas.h"

struct item;

struct bins {
    int32_t width_px, height_px; /* of one */
    size_t count_across;
    size_t *starts; /* bin b has the entries from starts[b] up to starts[b + 1] */
    uint32_t *entries;
};

/* Indices of items. */
struct entries {
    const uint32_t *first, *end;
};

/* Each band or slice of the raster lies in one bin. bins_free() is needed after a failure too. */
bool bins_fill(struct bins *bins, struct pixel_box page, const struct raster *raster,
               const struct item *items, size_t item_count, struct failure *failure);
void bins_free(struct bins *bins);

struct entries bins_at(const struct bins *bins, int32_t x, int32_t y);

/* Of the bins across the page, all told. An item counts once for each that it reaches. */
size_t bins_count_across(const struct bins *bins, int32_t y);

/* The items of those bins, each once. `room` holds that count, and is used if it must be. */
struct entries bins_across(const struct bins *bins, const struct item *items, int32_t y,
                           uint32_t *room);

#endif
