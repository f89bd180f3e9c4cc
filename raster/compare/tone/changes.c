#include "raster/compare/tone/changes.h"

#include <string.h>

#include "core/integer.h"
#include "raster/compare/tone/areas.h"
#include "raster/compare/tone/lines.h"
#include "raster/compare/tone/paper.h"

#define LEAST_CELL_PLU (0.25 * PLU_PER_MM)

enum { MAP_COUNT = FLAG_STROKE };
enum {
    SCAN_SPECK_CELLS = 5,
    RASTER_SPECK_CELLS = 3,
    STROKE_CELLS = 2,
    BLUR_CELLS = 3,
    RIM_CELLS = 6
};

struct tone_comparer {
    struct tone_sheet sheets[SIDE_COUNT];
    struct run_map *maps[MAP_COUNT]; /* of the result, for each flag */
    int32_t cell_px;
    int32_t rim_cells; /* where the edge of scanned paper casts a shadow */
    struct response response;
    const uint8_t *cell_curve; /* that the fixed sheet has yet to go through, or NULL */
    struct tone_tile tiles[SIDE_COUNT];
    struct line_planes line_planes;
    uint8_t *flags; /* of a row of tiles */
    struct row_buffer row;
};

static void flag_tile(struct tone_comparer *comparer, int32_t left, int32_t top)
{
    const int32_t width = comparer->sheets->map.width;
    struct plane flags = {0};
    if (tone_tiles_load(comparer->sheets, comparer->cell_curve, left, top, comparer->tiles) &&
        memcmp(&comparer->tiles[FIXED], &comparer->tiles[MOVING], sizeof *comparer->tiles) != 0) {
        lines_compare(comparer->tiles, &comparer->response, &comparer->line_planes, &flags);
        areas_compare(comparer->tiles, &comparer->response, &flags);
    }
    for (int32_t y = 0; y < TILE_INNER; y++)
        memcpy(comparer->flags + (size_t)y * (size_t)width + left, &flags.at[tile_index(0, y)],
               (size_t)min32(TILE_INNER, width - left));
}

static bool add_rows(struct tone_comparer *comparer, const uint8_t *flags, size_t flag,
                     struct failure *failure)
{
    const int32_t cell_px = comparer->cell_px, width = comparer->sheets->map.width;
    const int32_t height_px = map_height_px(&comparer->sheets->sheet->ink);
    struct run_map *map = comparer->maps[flag];
    comparer->row.count = 0;
    const int32_t rim = flag < FLAG_HALFTONE ? comparer->rim_cells : 0;
    const bool is_inside =
        map_height_px(map) >= rim * cell_px && map_height_px(map) < height_px - rim * cell_px;
    const bool is_blank = flags[0] == 0 && memcmp(flags, flags + 1, (size_t)width - 1) == 0;
    for (int32_t x = rim; is_inside && !is_blank && x < width - rim; x++)
        if ((flags[x] >> flag & 1) != 0 &&
            !row_add(&comparer->row, x * cell_px, min32((x + 1) * cell_px, map->width_px),
                     (flags[x] >> FLAG_STROKE & 1) != 0 ? 0 : SHADE_DASHED, failure))
            return false;
    for (int32_t y = 0; y < cell_px && map_height_px(map) < height_px; y++)
        if (!run_map_add_row(map, row_view(&comparer->row), failure))
            return false;
    return true;
}

static bool compare_tiles(struct tone_comparer *comparer, struct failure *failure)
{
    const struct tone_map *map = &comparer->sheets->map;
    if ((comparer->flags = allocate((size_t)map->width, TILE_INNER, failure)) == NULL)
        return false;
    for (int32_t top = 0; top < map->height; top += TILE_INNER) {
        for (int32_t left = 0; left < map->width; left += TILE_INNER)
            flag_tile(comparer, left, top);
        for (size_t y = 0; y < (size_t)min32(TILE_INNER, map->height - top); y++)
            for (size_t flag = 0; flag < MAP_COUNT; flag++)
                if (!add_rows(comparer, comparer->flags + y * (size_t)map->width, flag, failure))
                    return false;
    }
    return true;
}

static bool is_straight(const uint8_t curve[256])
{
    for (int32_t depth = 0; depth < 256; depth++)
        if (curve[depth] != depth)
            return false;
    return true;
}

static bool read_sheets(struct tone_comparer *comparer, const struct sheet_pair *setup,
                        struct failure *failure)
{
    struct tone_sheet *sheets = comparer->sheets;
    struct tone_grid grid = {setup->dpi, comparer->cell_px, .context = setup->sheets->ink.context};
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        sheets[side].sheet = &setup->sheets[side ^ setup->fixed];
        if (!tone_sheet_render(&sheets[side], setup->box, &grid, failure))
            return false;
    }
    for (size_t side = 0; side < SIDE_COUNT; side++)
        if (!sheets[side].sheet->shading->is_clean &&
            !paper_find(&sheets[side], &sheets[1 - side], failure))
            return false;
    if (!response_find(sheets, &comparer->response, failure))
        return false;
    if (is_straight(comparer->response.curve))
        return true;
    /* A cell that a line crosses is no tint, so a drawing's pixels go through the curve singly. */
    if (!comparer->response.has_drawing) {
        comparer->cell_curve = comparer->response.curve;
        return true;
    }
    grid.curve = comparer->response.curve;
    return tone_sheet_render(&sheets[FIXED], setup->box, &grid, failure);
}

bool tone_changes_find(const struct sheet_pair *setup, struct tone_changes *changes,
                       struct failure *failure)
{
    struct tone_comparer *comparer = allocate(1, sizeof *comparer, failure);
    if (comparer == NULL)
        return false;
    const double pixel_plu =
        greater(setup->sheets[0].shading->pixel_plu, setup->sheets[1].shading->pixel_plu);
    const double cell_plu =
        greater(greater(lesser(1.5 * pixel_plu, setup->tolerance_plu), LEAST_CELL_PLU),
                setup->tolerance_plu / STRAY_CELLS_MAX);
    comparer->response.stray_cells =
        (int32_t)greater(ceil(setup->tolerance_plu / cell_plu - 0.1), 1);
    const bool is_scan = setup->sheets[1 - setup->fixed].plot->is_scan;
    comparer->rim_cells = is_scan ? RIM_CELLS : 0;
    comparer->cell_px = (int32_t)lround(cell_plu * setup->dpi / PLU_PER_INCH);
    changes->blur_px = BLUR_CELLS * comparer->cell_px;
    changes->specks.any_px = STROKE_CELLS * comparer->cell_px;
    changes->specks.dash_px = (is_scan ? SCAN_SPECK_CELLS : RASTER_SPECK_CELLS) * comparer->cell_px;
    for (size_t i = 0; i < SIDE_COUNT; i++) {
        const struct run_map *ink = &setup->sheets[i].ink;
        changes->darker[i] = changes->halftones[i] =
            (struct run_map){.width_px = ink->width_px, .context = ink->context};
        comparer->maps[FLAG_DARKER + (i ^ setup->fixed)] = &changes->darker[i];
        comparer->maps[FLAG_HALFTONE + (i ^ setup->fixed)] = &changes->halftones[i];
    }
    const bool is_found = read_sheets(comparer, setup, failure) && compare_tiles(comparer, failure);
    for (size_t side = 0; side < SIDE_COUNT; side++)
        tone_sheet_free(&comparer->sheets[side]);
    free(comparer->flags);
    free(comparer->row.items);
    free(comparer);
    return is_found;
}

void tone_changes_free(struct tone_changes *changes)
{
    for (size_t i = 0; i < SIDE_COUNT; i++) {
        run_map_clear(&changes->darker[i]);
        run_map_clear(&changes->halftones[i]);
    }
}
