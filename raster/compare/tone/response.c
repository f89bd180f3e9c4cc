#include "raster/compare/tone/response.h"

#include <string.h>

#include "core/integer.h"
#include "raster/compare/tone/curve.h"

enum { EVEN_RANGE = 24, COLORED_CHROMA = 48, NEUTRAL_CHROMA = 12 };

struct survey {
    struct tone_tile tiles[SIDE_COUNT];
    struct plane grays[SIDE_COUNT], ranges[SIDE_COUNT];
    struct curve_samples samples;
    /* Where the other sheet has colour, and this one has ink. */
    uint64_t colored[SIDE_COUNT], neutral[SIDE_COUNT];
};

static void note_cell(struct survey *survey, int32_t i, bool is_drawing)
{
    const int32_t chromas[] = {survey->tiles[0].chroma.at[i], survey->tiles[1].chroma.at[i]};
    /* A close hatch is even too, but its tone depends on the pen. */
    bool is_sample = !is_drawing || survey->tiles[FIXED].grain.at[i] == 0;
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        const int32_t gray = survey->grays[side].at[i];
        survey->samples.blacks[side] =
            max32(survey->samples.blacks[side], survey->tiles[side].depths[GRAY].at[i]);
        if (chromas[1 - side] >= COLORED_CHROMA) {
            survey->colored[side] += chromas[side] > NEUTRAL_CHROMA;
            survey->neutral[side] += chromas[side] <= NEUTRAL_CHROMA && gray >= INK_DEPTH;
        }
        is_sample &= survey->ranges[side].at[i] <= EVEN_RANGE;
    }
    if (is_sample)
        survey->samples.cells[survey->grays[FIXED].at[i] / BIN_LEVELS]
                             [survey->grays[MOVING].at[i] / BIN_LEVELS]++;
}

static void survey_tile(struct survey *survey, const struct tone_sheet sheets[SIDE_COUNT],
                        int32_t left, int32_t top)
{
    if (!tone_tiles_load(sheets, NULL, left, top, survey->tiles))
        return;
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        survey->grays[side] = survey->tiles[side].depths[GRAY];
        plane_blur(&survey->grays[side]);
        survey->ranges[side] = survey->grays[side];
        plane_range(&survey->ranges[side], 2);
    }
    for (int32_t y = 0; y < min32(TILE_INNER, sheets->map.height - top); y++)
        for (int32_t x = 0; x < min32(TILE_INNER, sheets->map.width - left); x++)
            note_cell(survey, tile_index(x, y), !sheets[FIXED].sheet->shading->is_pixels);
}

static bool is_tint(size_t bin)
{
    return bin >= INK_DEPTH / BIN_LEVELS && bin < BIN_COUNT - INK_DEPTH / BIN_LEVELS;
}

/* Of a scan in black and white. A tint that is just at the threshold comes out in dots too. */
static bool is_threshold(const struct curve_samples *samples, size_t side)
{
    int solid_tints = 0, dotted_tones = 0;
    for (size_t other = 0; other < BIN_COUNT; other++) {
        uint64_t cells[2] = {0};
        for (size_t own = 0; own < BIN_COUNT; own++)
            cells[is_tint(own)] +=
                side == FIXED ? samples->cells[own][other] : samples->cells[other][own];
        solid_tints += is_tint(other) && cells[0] >= LEAST_CELLS;
        dotted_tones += cells[1] >= LEAST_CELLS;
    }
    return solid_tints >= 2 * dotted_tones;
}

bool response_find(const struct tone_sheet sheets[SIDE_COUNT], struct response *response,
                   struct failure *failure)
{
    struct survey *survey = allocate(1, sizeof *survey, failure);
    if (survey == NULL)
        return false;
    survey->samples.is_scan = sheets[MOVING].sheet->plot->is_scan;
    for (size_t side = 0; side < SIDE_COUNT; side++)
        survey->samples.blacks[side] = sheets[side].sheet->shading->is_clean ? 255 : 0;
    bool is_found = true;
    for (int32_t top = 0; is_found && top < sheets->map.height; top += TILE_INNER) {
        for (int32_t left = 0; left < sheets->map.width; left += TILE_INNER)
            survey_tile(survey, sheets, left, top);
        is_found = keep_going(sheets->sheet->ink.context, failure);
    }
    response->has_drawing =
        !sheets[FIXED].sheet->shading->is_pixels && !sheets[FIXED].sheet->shading->is_exact;
    response->keeps_colors = true;
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        const struct sheet *sheet = sheets[side].sheet;
        /* A scan in colour may still be of a print in black. */
        if (sheet->shading->is_pixels &&
            (sheets[side].map.is_gray || survey->neutral[side] > survey->colored[side]))
            response->keeps_colors = false;
        response->drops_colors[side] = sheet->plot->is_scan && !sheet->shading->has_tones;
        response->ranges[side] =
            sheet->shading->has_tones ? RANGE_GRAYS
            : response->drops_colors[side] && is_threshold(&survey->samples, side)
                ? RANGE_THRESHOLD
                : RANGE_HALFTONES;
    }
    /* A threshold leaves no tints to compare, and so needs no curve. Nor do two drawings. */
    if (response->ranges[FIXED] == RANGE_THRESHOLD || response->ranges[MOVING] == RANGE_THRESHOLD ||
        sheets->sheet->shading->is_exact)
        memset(survey->samples.cells, 0, sizeof survey->samples.cells);
    curve_fit(&survey->samples, response->curve);
    free(survey);
    return is_found;
}
