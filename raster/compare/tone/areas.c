#include "raster/compare/tone/areas.h"

#include "core/integer.h"
#include "raster/compare/tone/relief.h"

/* In levels. */
enum { LEAST_STEP = 18, DOT_GAIN = 20, MOIRE = 20 };

/* What is no change. */
struct slack {
    struct plane step;
    int32_t stray_cells;
};

static void find_slack(const struct tone_tile tiles[SIDE_COUNT], const struct response *response,
                       struct plane *slack)
{
    struct plane grain = tiles[FIXED].grain, chromas[] = {tiles[0].chroma, tiles[1].chroma};
    plane_grow(&grain, LINE_REACH);
    plane_grow(&chromas[0], 1);
    plane_grow(&chromas[1], 1);
    /* A scan in black and white shrinks or swells the dots with the least change of light. */
    const bool has_moire = response->drops_colors[FIXED] || response->drops_colors[MOVING];
    const int32_t least = LEAST_STEP + (has_moire ? MOIRE : 0);
    /* In black and white, pale lines turn black. */
    const int32_t grain_thirds = response->ranges[MOVING] == RANGE_GRAYS ? 2 : 6;
    const int32_t spread_max = response->has_drawing ? 255 : has_moire ? 0 : DOT_GAIN;
    for (int32_t i = 0; i < TILE_AREA; i++) {
        /* The tone of close lines depends on the pen, and a colour on the ink. */
        const int32_t spread = min32(grain.at[i] * grain_thirds / 3, spread_max);
        const int32_t color = min32(chromas[0].at[i], chromas[1].at[i]) / 2;
        slack->at[i] = (uint8_t)min32(least + spread + color, 255);
    }
}

static void flag_steps(const struct plane *depths, const struct plane *other_depths,
                       const struct slack *slack, size_t side, struct plane *flags)
{
    struct plane step = *depths, other = *other_depths;
    plane_blur(&step);
    plane_level(&step, LINE_REACH);
    plane_blur(&other);
    /* This closes the other's light lines, which are no area either. */
    plane_grow(&other, LINE_REACH + slack->stray_cells);
    plane_shrink(&other, LINE_REACH);
    plane_subtract(&step, &other);
    plane_subtract(&step, &slack->step);
    for (int32_t i = 0; i < TILE_AREA; i++)
        step.at[i] = step.at[i] > 0 ? (uint8_t)(1 << (FLAG_DARKER + side)) : 0;
    plane_unite(flags, &step);
}

/* Scanners and printers differ in the gray that they make of a colour, and some make it black. */
static void flag_gray_steps(const struct tone_tile *own, const struct tone_tile *other,
                            const struct slack *slack, size_t side, struct plane *flags)
{
    struct plane lightest;
    for (int32_t i = 0; i < TILE_AREA; i++)
        lightest.at[i] = (uint8_t)max32(own->depths[GRAY].at[i] - own->chroma.at[i] / 4, 0);
    flag_steps(&lightest, &other->deepest, slack, side, flags);
}

void areas_compare(const struct tone_tile tiles[SIDE_COUNT], const struct response *response,
                   struct plane *flags)
{
    if (response->ranges[FIXED] == RANGE_THRESHOLD || response->ranges[MOVING] == RANGE_THRESHOLD)
        return;
    struct slack slack = {.stray_cells = response->stray_cells};
    find_slack(tiles, response, &slack.step);
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        const struct tone_tile *own = &tiles[side], *other = &tiles[1 - side];
        if (!response->keeps_colors)
            flag_gray_steps(own, other, &slack, side, flags);
        for (size_t c = 0; response->keeps_colors && c < CHANNEL_COUNT; c++)
            flag_steps(&own->depths[c], &other->depths[c], &slack, side, flags);
    }
}
