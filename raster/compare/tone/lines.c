#include "raster/compare/tone/lines.h"

#include "core/integer.h"

/* In levels, after the blur, which halves a line of 0.25 mm. */
enum {
    LEAST_RISE = 10,
    /* Pens differ, so this much matches any line. In black and white even a pale one is black. */
    MATCHING_RISE = 22,
    MATCHING_RISE_OF_BLACK = 5,
    /* A light line that a threshold is sure to keep, and a line whose colour can be told. */
    THRESHOLD_RISE = 76,
    COLORED_RISE = 56,
    STROKE_RISE = 48, /* a mere stub of a line must be this clear */
    LEAST_TINT = 8,
    CURVE_ERROR = 12,
    /* In cells: how far sharpening and JPEG leave echoes of an edge. */
    ECHO_REACH = 3
};

/* One sheet's lines of one kind, held against the other sheet. */
struct trial {
    const struct response *response;
    const struct relief *own, *other;
    const struct plane *doubt; /* the rise that the other sheet could account for without a line */
    size_t side;
    bool is_light;
};

static size_t strongest_channel(const struct relief *reliefs, int32_t i)
{
    size_t best = 0;
    for (size_t c = 1; c < CHANNEL_COUNT; c++)
        best = reliefs[c].lines.at[i] > reliefs[best].lines.at[i] ? c : best;
    return best;
}

/* How clearly the other sheet would show the line, if it had it. */
static int32_t expected_rise(const struct trial *trial, int32_t i, int32_t strongest)
{
    const struct relief *own = trial->own;
    const enum tone_range range = trial->response->ranges[1 - trial->side];
    const int32_t gray = own[GRAY].lines.at[i];
    /* JPEG is careless of colour. */
    if (trial->response->keeps_colors)
        return min32(gray + strongest / 2, strongest);
    /* A tint that is just at the threshold comes out in streaks. */
    if (trial->response->ranges[trial->side] == RANGE_THRESHOLD && gray < THRESHOLD_RISE)
        return 0;
    if (range == RANGE_GRAYS)
        return min32(gray + gray / 2, strongest);
    /* A coloured pen may draw black, or be dropped. */
    const int32_t weakest =
        min32(own[0].lines.at[i], min32(own[1].lines.at[i], own[2].lines.at[i]));
    if (range == RANGE_THRESHOLD)
        return trial->is_light && weakest >= THRESHOLD_RISE ? weakest : 0;
    if (trial->is_light)
        return weakest;
    return trial->response->drops_colors[1 - trial->side] ? gray - (strongest - gray) / 6
                                                          : min32(2 * gray, strongest);
}

/* Whether the line takes away a colour that the one on the other sheet leaves. */
static bool is_recolored(const struct trial *trial, int32_t i, int32_t strongest, int32_t match)
{
    if (!trial->response->keeps_colors || trial->is_light || min32(strongest, match) < COLORED_RISE)
        return false;
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        if (10 * (trial->own[c].lines.at[i] * match - trial->other[c].near.at[i] * strongest) >
                7 * strongest * match &&
            trial->own[c].values.at[i] - trial->other[c].peaks.at[i] > strongest / 2)
            return true;
    return false;
}

/* The least rise on the other sheet that is the same line. */
static int32_t matching_rise(const struct trial *trial, size_t layer, int32_t i)
{
    if (trial->is_light)
        return trial->own[GRAY].lines.at[i] / 3 + 1;
    const int32_t rise = trial->own[layer].lines.at[i], share = (rise + 3) / 4;
    const bool is_on_paper = trial->own[layer].values.at[i] - rise < MATCHING_RISE;
    if (trial->response->ranges[trial->side] != RANGE_GRAYS)
        return min32(share, MATCHING_RISE_OF_BLACK);
    return min32(share, is_on_paper ? MATCHING_RISE : 2 * MATCHING_RISE);
}

static bool is_unmatched(const struct trial *trial, int32_t i)
{
    const struct response *response = trial->response;
    const size_t channel = strongest_channel(trial->own, i);
    const int32_t strongest = trial->own[channel].lines.at[i];
    /* The foot of a speck would make it seem large. */
    if (strongest < LEAST_RISE || 2 * strongest < trial->own[channel].near.at[i])
        return false;
    const size_t layer = response->keeps_colors ? channel : GRAY;
    const struct relief *own = &trial->own[layer], *other = &trial->other[layer];
    const int32_t rise = own->lines.at[i];
    /* Ink spreads, and may fill a narrow gap. */
    const int32_t gap = trial->is_light ? (255 - own->values.at[i] + rise) / 5 : 0;
    if (expected_rise(trial, i, strongest) <
        max32(LEAST_RISE, gap) + other->texture.at[i] + trial->doubt->at[i])
        return false;
    int32_t match = 0;
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        match = max32(match, trial->other[c].near.at[i]);
    /* A drawing's texture is made of lines. */
    if (trial->side == MOVING && response->has_drawing && match > 0)
        match += other->texture.at[i];
    if (match >= matching_rise(trial, layer, i))
        return is_recolored(trial, i, strongest, match);
    /* It may have run together with an area beside it. */
    return own->values.at[i] - other->peaks.at[i] > max32(rise / 2 - CURVE_ERROR, 0);
}

/* An edge has echoes, and a close hatch gives moiré. */
static void find_doubt(const struct tone_tile *tile, const struct plane *hatch, struct plane *doubt)
{
    *doubt = (struct plane){0};
    for (size_t c = 0; c < CHANNEL_COUNT; c++) {
        struct plane range = tile->depths[c];
        plane_range(&range, ECHO_REACH);
        plane_raise(doubt, &range);
    }
    for (int32_t i = 0; i < TILE_AREA; i++)
        doubt->at[i] = (uint8_t)(doubt->at[i] / 8 + hatch->at[i] / 3);
}

static void find_reliefs(const struct tone_tile *tile, bool is_light, int32_t stray_cells,
                         struct relief *reliefs)
{
    const bool is_gray = plane_is_blank(&tile->chroma);
    for (size_t layer = 0; layer < LAYER_COUNT; layer++)
        if (is_gray && layer > 0)
            reliefs[layer] = reliefs[0];
        else
            relief_find(&reliefs[layer], &tile->depths[layer], is_light, stray_cells);
}

/* On bare paper the runs of ink find these. */
static bool is_stroke(const struct trial *trial, int32_t i)
{
    const size_t channel = strongest_channel(trial->own, i);
    const struct relief *own = &trial->own[channel], *other = &trial->other[channel];
    const int32_t rise = own->lines.at[i], value = own->values.at[i];
    return rise >= STROKE_RISE && 10 * other->near.at[i] >= rise &&
           value - other->peaks.at[i] >= rise / 3 &&
           (trial->is_light || value - rise >= MATCHING_RISE);
}

static void flag_lines(const struct trial *trial, struct plane *flags)
{
    const int darker = 1 << (FLAG_DARKER + (trial->side ^ trial->is_light));
    for (int32_t y = 0; y < TILE_INNER; y++)
        for (int32_t i = tile_index(0, y); i < tile_index(TILE_INNER, y); i++)
            if (is_unmatched(trial, i))
                flags->at[i] |= (uint8_t)(darker | is_stroke(trial, i) << FLAG_STROKE);
}

/* The dots of a light halftone are as dark as a line, but nothing rises among them once blurred. */
static void flag_halftone(const struct tone_tile tiles[SIDE_COUNT], const struct relief *reliefs,
                          size_t side, struct plane *flags)
{
    struct plane tint = tiles[1 - side].deepest, rise = {0};
    plane_level(&tint, LINE_REACH);
    plane_grow(&tint, 1);
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        plane_raise(&rise, &reliefs[c].lines);
    for (int32_t i = 0; i < TILE_AREA; i++)
        if (tint.at[i] >= LEAST_TINT && rise.at[i] < MATCHING_RISE &&
            tiles[side].depths[GRAY].at[i] < 128)
            flags->at[i] |= (uint8_t)(1 << (FLAG_HALFTONE + side));
}

void lines_compare(const struct tone_tile tiles[SIDE_COUNT], const struct response *response,
                   struct line_planes *planes, struct plane *flags)
{
    struct plane hatch = response->has_drawing ? tiles[FIXED].grain : (struct plane){0};
    plane_level(&hatch, ECHO_REACH);
    for (size_t side = 0; side < SIDE_COUNT; side++)
        find_doubt(&tiles[side], &hatch, &planes->doubts[side]);
    for (int is_light = 0; is_light < 2; is_light++) {
        for (size_t side = 0; side < SIDE_COUNT; side++)
            find_reliefs(&tiles[side], is_light, response->stray_cells, planes->reliefs[side]);
        for (size_t side = 0; side < SIDE_COUNT; side++)
            flag_lines(&(struct trial){response, planes->reliefs[side], planes->reliefs[1 - side],
                                       &planes->doubts[1 - side], side, is_light},
                       flags);
        for (size_t side = 0; !is_light && side < SIDE_COUNT; side++)
            flag_halftone(tiles, planes->reliefs[side], side, flags);
    }
}
