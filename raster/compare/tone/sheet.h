/* The tones of a sheet as it lies on the other, with its paper and its light taken out. */
#ifndef RASTER_COMPARE_TONE_SHEET_H
#define RASTER_COMPARE_TONE_SHEET_H

#include "raster/compare/align.h"
#include "raster/compare/tone/map.h"

enum { PAPER_BLOCK_CELLS = 16 };

struct paper_level {
    uint8_t levels[CHANNEL_COUNT];
};

/* Start with only the sheet set. */
struct tone_sheet {
    const struct sheet *sheet;
    struct tone_map map;
    struct transform warp;     /* from the cells that are compared to those of the map */
    struct paper_level *paper; /* of each block of the former, by rows; NULL if all is white */
};

static inline int32_t paper_blocks_along(int32_t cells)
{
    return (cells + PAPER_BLOCK_CELLS - 1) / PAPER_BLOCK_CELLS;
}

/* Replaces the map. */
bool tone_sheet_render(struct tone_sheet *tones, struct box box, const struct tone_grid *grid,
                       struct failure *failure);

/* Some cells of a row, which may reach past the edges. A depth of 0 is the paper. False only if all
 * are. */
bool tone_sheet_read(const struct tone_sheet *tones, int32_t left, int32_t y,
                     struct tone_cell *cells, int32_t count);

void tone_sheet_free(struct tone_sheet *tones);

#endif
