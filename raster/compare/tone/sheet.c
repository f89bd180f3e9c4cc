#include "raster/compare/tone/sheet.h"

#include "core/integer.h"

enum { WHOLE = 256 };

bool tone_sheet_render(struct tone_sheet *tones, const struct sheet *sheet, struct box box,
                       double dpi, int32_t cell_px, struct failure *failure)
{
    tones->sheet = sheet;
    tones->warp = sheet->warp;
    tones->warp.dx /= cell_px;
    tones->warp.dy /= cell_px;
    struct placement placement;
    const struct page page = sheet_begin_page(sheet, box, &placement);
    return tone_map_render(&tones->map, &page, dpi, cell_px, sheet->ink.context, failure);
}

static struct tone_cell cell_between(const struct tone_map *map, struct point at)
{
    const int64_t x = (int64_t)((at.x - 0.5) * WHOLE), y = (int64_t)((at.y - 0.5) * WHOLE);
    const int32_t left = (int32_t)floor_div(x, WHOLE), top = (int32_t)floor_div(y, WHOLE);
    const int32_t across = (int32_t)floor_mod(x, WHOLE), down = (int32_t)floor_mod(y, WHOLE);
    struct tone_cell cell = tone_map_at(map, left, top);
    const struct tone_cell right = tone_map_at(map, left + 1, top);
    const struct tone_cell below = tone_map_at(map, left, top + 1);
    const struct tone_cell last = tone_map_at(map, left + 1, top + 1);
    for (size_t c = 0; c < CHANNEL_COUNT; c++) {
        const int32_t upper = cell.depths[c] * (WHOLE - across) + right.depths[c] * across;
        const int32_t lower = below.depths[c] * (WHOLE - across) + last.depths[c] * across;
        cell.depths[c] = (uint8_t)((upper * (WHOLE - down) + lower * down) / (WHOLE * WHOLE));
    }
    return cell;
}

static struct tone_cell on_white(const struct tone_sheet *tones, int32_t x, int32_t y,
                                 struct tone_cell cell)
{
    const size_t column = (size_t)max32(min32(x, tones->map.width - 1), 0) / PAPER_BLOCK_CELLS;
    const size_t row = (size_t)max32(min32(y, tones->map.height - 1), 0) / PAPER_BLOCK_CELLS;
    const uint8_t *paper =
        tones->paper[row * (size_t)paper_blocks_along(tones->map.width) + column].levels;
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        cell.depths[c] = (uint8_t)max32(255 - (255 - cell.depths[c]) * 255 / max32(paper[c], 1), 0);
    return cell;
}

void tone_sheet_read(const struct tone_sheet *tones, int32_t left, int32_t y,
                     struct tone_cell *cells, int32_t count)
{
    const bool is_warped = tones->warp.xx != 1 || tones->warp.yy != 1 || tones->warp.dx != 0 ||
                           tones->warp.dy != 0;
    for (int32_t i = 0; i < count; i++) {
        cells[i] = is_warped ? cell_between(&tones->map,
                                            transform_point(&tones->warp,
                                                            (struct point){left + i + 0.5, y + 0.5}))
                             : tone_map_at(&tones->map, left + i, y);
        if (tones->paper != NULL)
            cells[i] = on_white(tones, left + i, y, cells[i]);
    }
}

void tone_sheet_free(struct tone_sheet *tones)
{
    tone_map_free(&tones->map);
    free(tones->paper);
}
