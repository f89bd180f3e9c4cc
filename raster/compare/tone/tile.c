#include "raster/compare/tone/tile.h"

#include "core/integer.h"

enum { BLANK_DEPTH = 12 };

static bool load(const struct tone_sheet *sheet, int32_t left, int32_t top, struct tone_tile *tile)
{
    bool has_ink = false;
    struct tone_cell cells[TILE_SIDE];
    for (int32_t y = 0, i = 0; y < TILE_SIDE; y++) {
        tone_sheet_read(sheet, left - TILE_MARGIN, top - TILE_MARGIN + y, cells, TILE_SIDE);
        for (int32_t x = 0; x < TILE_SIDE; x++, i++) {
            for (size_t c = 0; c < CHANNEL_COUNT; c++) {
                tile->depths[c].at[i] = cells[x].depths[c];
                has_ink |= cells[x].depths[c] > BLANK_DEPTH;
            }
            tile->grain.at[i] = cells[x].grain;
        }
    }
    return has_ink;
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
