#include "raster/compare/tone/tile.h"

#include <string.h>

#include "core/integer.h"

/* A power of two, so that the bits of all depths can be tested at once. */
enum { LEAST_DEPTH = 8 };

/* Returns whether there is any ink. */
static bool load(const struct tone_sheet *sheet, int32_t left, int32_t top, struct tone_tile *tile)
{
    uint8_t bits = 0;
    struct tone_cell cells[TILE_SIDE];
    memset(tile->depths, 0, CHANNEL_COUNT * sizeof *tile->depths);
    memset(&tile->grain, 0, sizeof tile->grain);
    for (int32_t y = 0; y < TILE_SIDE; y++) {
        if (!tone_sheet_read(sheet, left - TILE_MARGIN, top - TILE_MARGIN + y, cells, TILE_SIDE))
            continue;
        for (int32_t x = 0, i = y * TILE_SIDE; x < TILE_SIDE; x++, i++) {
            const struct tone_cell cell = cells[x];
            bits |= tile->depths[0].at[i] = cell.depths[0];
            bits |= tile->depths[1].at[i] = cell.depths[1];
            bits |= tile->depths[2].at[i] = cell.depths[2];
            tile->grain.at[i] = cell.grain;
        }
    }
    return bits >= LEAST_DEPTH;
}

static void finish(struct tone_tile *tile, const uint8_t *curve)
{
    for (size_t c = 0; c < CHANNEL_COUNT; c++) {
        for (int32_t i = 0; curve != NULL && i < TILE_AREA; i++)
            tile->depths[c].at[i] = curve[tile->depths[c].at[i]];
        plane_blur(&tile->depths[c]);
    }
    plane_blur(&tile->grain);
    for (int32_t i = 0; i < TILE_AREA; i++) {
        const int32_t red = tile->depths[0].at[i], green = tile->depths[1].at[i];
        const int32_t blue = tile->depths[2].at[i], deepest = max32(red, max32(green, blue));
        tile->depths[GRAY].at[i] = rgb_to_gray((uint32_t)(red << 16 | green << 8 | blue));
        tile->deepest.at[i] = (uint8_t)deepest;
        tile->chroma.at[i] = (uint8_t)(deepest - min32(red, min32(green, blue)));
    }
}

bool tone_tiles_load(const struct tone_sheet sheets[SIDE_COUNT], const uint8_t curve[256],
                     int32_t left, int32_t top, struct tone_tile tiles[SIDE_COUNT])
{
    bool has_ink = false;
    for (size_t side = 0; side < SIDE_COUNT; side++)
        has_ink |= load(&sheets[side], left, top, &tiles[side]);
    for (size_t side = 0; has_ink && side < SIDE_COUNT; side++)
        finish(&tiles[side], side == FIXED ? curve : NULL);
    return has_ink;
}
