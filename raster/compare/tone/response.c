#include "raster/compare/tone/response.h"

#include "core/integer.h"

/* A curve beyond these is no scanner's, but a changed tint. */
#define SCAN_GAMMA_MAX 2.0
#define RASTER_GAMMA_MAX 1.35
#define BLACK_GAIN_MAX 1.4

enum {
    BIN_LEVELS = 4,
    BIN_COUNT = 256 / BIN_LEVELS,
    EVEN_RANGE = 24,
    COLORED_CHROMA = 48,
    NEUTRAL_CHROMA = 12,
    INK_DEPTH = 24,
    FITTING_LEVELS = 10,
    LEAST_CELLS = 30,
    GAMMA_STEPS = 20,
    GAIN_STEPS = 8
};

struct survey {
    struct tone_tile tiles[SIDE_COUNT];
    struct plane grays[SIDE_COUNT], ranges[SIDE_COUNT];
    /* Of the cells that are even on both sheets. */
    uint64_t pairs[BIN_COUNT][BIN_COUNT];
    int32_t blacks[SIDE_COUNT]; /* the greatest depth */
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
        survey->blacks[side] = max32(survey->blacks[side], survey->tiles[side].depths[GRAY].at[i]);
        if (chromas[1 - side] >= COLORED_CHROMA) {
            survey->colored[side] += chromas[side] > NEUTRAL_CHROMA;
            survey->neutral[side] += chromas[side] <= NEUTRAL_CHROMA && gray >= INK_DEPTH;
        }
        is_sample &= survey->ranges[side].at[i] <= EVEN_RANGE;
    }
    if (is_sample)
        survey->pairs[survey->grays[FIXED].at[i] / BIN_LEVELS]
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

static double curve_at(double depth, double gamma, double gain)
{
    return lesser(255 * gain * (1 - pow(1 - depth / 255, gamma)), 255);
}

static double bin_depth(int32_t bin)
{
    return (bin + 0.5) * BIN_LEVELS;
}

/* Each tone that the curve explains counts, and a large area hardly more than a small one. */
static double support_for(const struct survey *survey, double gamma, double gain, int32_t bin_end)
{
    double support = 0;
    for (int32_t from = INK_DEPTH / BIN_LEVELS; from < bin_end; from++) {
        const double expected = curve_at(bin_depth(from), gamma, gain);
        double cells = 0;
        for (int32_t to = INK_DEPTH / BIN_LEVELS / 2; to < bin_end; to++)
            cells += (double)survey->pairs[from][to] *
                     greater(1 - fabs(bin_depth(to) - expected) / FITTING_LEVELS, 0);
        support += cells >= LEAST_CELLS ? log(cells) : 0;
    }
    return support;
}

/* Returns whether any tint bears the curve out. With nothing to go by, it is straight. */
static bool fit_curve(const struct survey *survey, const struct tone_sheet sheets[SIDE_COUNT],
                      uint8_t curve[256])
{
    const double gamma_max = sheets[MOVING].sheet->plot->is_scan ? SCAN_GAMMA_MAX : RASTER_GAMMA_MAX;
    /* A scan's black is a dark gray. Its darkest line may be too thin to show how dark. */
    const double least_gain =
        sheets[MOVING].paper == NULL ? 1 : greater(survey->blacks[MOVING] / 255.0, 1 / BLACK_GAIN_MAX);
    const double most_gain =
        sheets[FIXED].paper == NULL ? 1 : lesser(255.0 / max32(survey->blacks[FIXED], 1), BLACK_GAIN_MAX);
    double best = -INFINITY, best_gamma = 1, best_gain = 1;
    for (int32_t i = -GAMMA_STEPS; i <= GAMMA_STEPS; i++)
        for (int32_t k = 0; k <= GAIN_STEPS; k++) {
            const double gamma = pow(gamma_max, (double)i / GAMMA_STEPS);
            const double gain = least_gain + (most_gain - least_gain) * k / GAIN_STEPS;
            const double score = support_for(survey, gamma, gain, BIN_COUNT) - fabs(log(gamma)) -
                                 fabs(gain - least_gain * most_gain);
            if (score > best) {
                best = score;
                best_gamma = gamma;
                best_gain = gain;
            }
        }
    for (int32_t depth = 0; depth < 256; depth++)
        curve[depth] = (uint8_t)lround(curve_at(depth, best_gamma, best_gain));
    return support_for(survey, best_gamma, best_gain, BIN_COUNT - INK_DEPTH / BIN_LEVELS) > 0;
}

bool response_find(const struct tone_sheet sheets[SIDE_COUNT], struct response *response,
                   struct failure *failure)
{
    struct survey *survey = allocate(1, sizeof *survey, failure);
    bool is_found = survey != NULL;
    for (int32_t top = 0; is_found && top < sheets->map.height; top += TILE_INNER)
        for (int32_t left = 0; is_found && left < sheets->map.width; left += TILE_INNER) {
            survey_tile(survey, sheets, left, top);
            is_found = keep_going(sheets->sheet->ink.context, failure);
        }
    const bool keeps_tints = is_found && fit_curve(survey, sheets, response->curve);
    response->has_drawing = !sheets[FIXED].sheet->shading->is_pixels;
    response->keeps_colors = true;
    for (size_t side = 0; is_found && side < SIDE_COUNT; side++) {
        const struct sheet *sheet = sheets[side].sheet;
        /* A scan in colour may still be of a print in black. */
        if (sheet->shading->is_pixels &&
            (sheets[side].map.is_gray || survey->neutral[side] > survey->colored[side]))
            response->keeps_colors = false;
        response->drops_colors[side] = sheet->plot->is_scan && !sheet->shading->has_tones;
        response->ranges[side] = sheet->shading->has_tones                      ? RANGE_GRAYS
                                 : response->drops_colors[side] && !keeps_tints ? RANGE_THRESHOLD
                                                                                : RANGE_HALFTONES;
    }
    free(survey);
    return is_found;
}
