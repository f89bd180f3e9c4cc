#include "raster/compare/tone/sheet.h"

#include "core/integer.h"

/* A stretch of a row is so short that the worst skew moves its end by less than a cell. */
enum { WHOLE = 256, STRETCH_CELLS = 8, SOURCE_CELLS = STRETCH_CELLS + 4 };

bool tone_sheet_render(struct tone_sheet *tones, struct box box, const struct tone_grid *grid,
                       struct failure *failure)
{
    tones->warp = tones->sheet->warp;
    tones->warp.dx /= grid->cell_px;
    tones->warp.dy /= grid->cell_px;
    struct placement placement;
    const struct page page = sheet_begin_page(tones->sheet, box, &placement);
    return tone_map_render(&tones->map, &page, grid, failure);
}

/* `across` and `down` are in 256ths of the way to the next cell. */
static struct tone_cell cell_between(const struct tone_cell *upper, const struct tone_cell *lower,
                                     int32_t across, int32_t down)
{
    struct tone_cell cell = *upper;
    for (size_t c = 0; c < CHANNEL_COUNT; c++) {
        const int32_t above = upper[0].depths[c] * (WHOLE - across) + upper[1].depths[c] * across;
        const int32_t below = lower[0].depths[c] * (WHOLE - across) + lower[1].depths[c] * across;
        cell.depths[c] = (uint8_t)((above * (WHOLE - down) + below * down) / (WHOLE * WHOLE));
    }
    return cell;
}

static void read_warped(const struct tone_sheet *tones, int32_t left, int32_t y,
                        struct tone_cell *cells, int32_t count)
{
    const struct transform *warp = &tones->warp;
    const struct point first = point_sub(transform_point(warp, (struct point){left + 0.5, y + 0.5}),
                                         (struct point){0.5, 0.5});
    const int32_t source_left = (int32_t)floor(first.x);
    const int32_t source_top = (int32_t)floor(first.y + lesser(warp->yx * count, 0));
    struct tone_cell rows[3][SOURCE_CELLS];
    for (int32_t row = 0; row < 3; row++)
        tone_map_read(&tones->map, source_left, source_top + row, rows[row], SOURCE_CELLS);
    for (int32_t i = 0; i < count; i++) {
        const int32_t x = (int32_t)((first.x - source_left + warp->xx * i) * WHOLE);
        const int32_t down = (int32_t)((first.y - source_top + warp->yx * i) * WHOLE);
        cells[i] = cell_between(&rows[down / WHOLE][x / WHOLE], &rows[down / WHOLE + 1][x / WHOLE],
                                x % WHOLE, down % WHOLE);
    }
}

static void whiten(const struct tone_sheet *tones, int32_t left, int32_t y, struct tone_cell *cells,
                   int32_t count)
{
    const int64_t row = max32(min32(y, tones->map.height - 1), 0) / PAPER_BLOCK_CELLS;
    const struct paper_level *blocks = &tones->paper[row * paper_blocks_along(tones->map.width)];
    for (int32_t i = 0; i < count; i++) {
        const int32_t x = max32(min32(left + i, tones->map.width - 1), 0);
        for (size_t c = 0; c < CHANNEL_COUNT; c++) {
            const int32_t paper = max32(blocks[x / PAPER_BLOCK_CELLS].levels[c], 1);
            cells[i].depths[c] = (uint8_t)max32(255 - (255 - cells[i].depths[c]) * 255 / paper, 0);
        }
    }
}

bool tone_sheet_read(const struct tone_sheet *tones, int32_t left, int32_t y,
                     struct tone_cell *cells, int32_t count)
{
    const struct transform *warp = &tones->warp;
    const bool is_warped = warp->xx != 1 || warp->yy != 1 || warp->dx != 0 || warp->dy != 0;
    if (!is_warped && !tone_map_read(&tones->map, left, y, cells, count))
        return false;
    for (int32_t i = 0; is_warped && i < count; i += STRETCH_CELLS)
        read_warped(tones, left + i, y, cells + i, min32(STRETCH_CELLS, count - i));
    if (tones->paper != NULL)
        whiten(tones, left, y, cells, count);
    return true;
}

void tone_sheet_free(struct tone_sheet *tones)
{
    tone_map_free(&tones->map);
    free(tones->paper);
}
