#include "raster/compare/tone/paper.h"

#include "core/integer.h"

enum {
    PATCH_CELLS = 4,
    PATCHES_ACROSS = PAPER_BLOCK_CELLS / PATCH_CELLS,
    NOISE_MAX = 3, /* between patches, in levels */
    DRIFT_MAX = 7, /* from one block to the next, in levels */
    DARKEST_PAPER = 112
};

enum { OWN, OTHER, SHEET_COUNT };

struct block {
    struct paper_level lightest[SHEET_COUNT];
    float papers[SHEET_COUNT][CHANNEL_COUNT];
    bool is_edge; /* on a scan, its lightest part may be a strip of paper beside a tint */
    bool is_reached;
};

/*
 * The light is followed outward from where the paper is sure, and then carried across edges. A
 * light tint may pass for paper, so each choice is made for two scans together.
 */
struct flood {
    struct block *blocks;
    size_t *queue, queued;
    size_t columns, count;
    bool is_other_clean;
};

static bool has_white(const struct tone_cell cells[PAPER_BLOCK_CELLS])
{
    for (size_t x = 0; x < PAPER_BLOCK_CELLS; x++)
        if ((cells[x].depths[0] | cells[x].depths[1] | cells[x].depths[2]) == 0)
            return true;
    return false;
}

/* Whether some two by two patches are all about this light. */
static bool has_area_of(int32_t level, const int32_t greens[PATCHES_ACROSS * PATCHES_ACROSS])
{
    for (size_t y = 0; y + 1 < PATCHES_ACROSS; y++)
        for (size_t x = 0; x + 1 < PATCHES_ACROSS; x++) {
            const int32_t *upper = &greens[y * PATCHES_ACROSS + x], *lower = upper + PATCHES_ACROSS;
            if (min32(min32(upper[0], upper[1]), min32(lower[0], lower[1])) >= level - NOISE_MAX)
                return true;
        }
    return false;
}

/*
 * The lightest patch of a block. A patch is large enough to even out noise and halftones. A block
 * that reaches past the edge of a scan tells nothing of its paper, and counts as black.
 */
static struct paper_level lightest_in(const struct tone_sheet *tones, size_t block, size_t columns,
                                      bool *is_edge)
{
    const size_t column = block % columns, row = block / columns;
    const struct point corner = transform_point(
        &tones->warp, point_scale((struct point){(double)column, (double)row}, PAPER_BLOCK_CELLS));
    struct paper_level lightest = {0};
    int32_t greens[PATCHES_ACROSS * PATCHES_ACROSS], *green = greens;
    struct tone_cell cells[PATCH_CELLS][PAPER_BLOCK_CELLS];
    for (int32_t top = 0; top < PAPER_BLOCK_CELLS; top += PATCH_CELLS) {
        for (int32_t y = 0; y < PATCH_CELLS; y++) {
            tone_map_read(&tones->map, (int32_t)corner.x, (int32_t)corner.y + top + y, cells[y],
                          PAPER_BLOCK_CELLS);
            if (tones->sheet->shading->paper[2] < 255 - DRIFT_MAX && has_white(cells[y]))
                return (struct paper_level){0};
        }
        for (int32_t left = 0; left < PAPER_BLOCK_CELLS; left += PATCH_CELLS)
            for (size_t c = 0; c < CHANNEL_COUNT; c++) {
                int32_t sum = 0;
                for (int32_t i = 0; i < PATCH_CELLS * PATCH_CELLS; i++)
                    sum += 255 - cells[i / PATCH_CELLS][left + i % PATCH_CELLS].depths[c];
                lightest.levels[c] =
                    (uint8_t)max32(lightest.levels[c], sum / (PATCH_CELLS * PATCH_CELLS));
                if (c == 1)
                    *green++ = sum / (PATCH_CELLS * PATCH_CELLS);
            }
    }
    *is_edge |= !has_area_of(lightest.levels[1], greens);
    return lightest;
}

static bool are_near(struct paper_level a, struct paper_level b, int32_t levels)
{
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        if (abs(a.levels[c] - b.levels[c]) > levels)
            return false;
    return true;
}

static struct paper_level overall_paper(const struct tone_sheet *tones)
{
    const int32_t *paper = tones->sheet->shading->paper;
    return (struct paper_level){{(uint8_t)paper[0], (uint8_t)paper[1], (uint8_t)paper[2]}};
}

static struct paper_level paper_of(const struct block *block, size_t sheet)
{
    struct paper_level paper;
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        paper.levels[c] = (uint8_t)lesser((double)block->papers[sheet][c] + 0.5, 255);
    return paper;
}

/* A clean sheet tells where it is bare. A scan tells only where it is no darker than most. */
static bool may_be_bare(const struct flood *flood, const struct block *block,
                        const struct paper_level overall[SHEET_COUNT])
{
    const struct paper_level *lightest = block->lightest;
    if (flood->is_other_clean)
        return lightest[OWN].levels[1] >= DARKEST_PAPER &&
               are_near(lightest[OTHER], overall[OTHER], DRIFT_MAX);
    return lightest[OWN].levels[1] >= overall[OWN].levels[1] - DRIFT_MAX &&
           lightest[OTHER].levels[1] >= overall[OTHER].levels[1] - DRIFT_MAX;
}

/* Gives the commonest kind of block that may be bare, since most of a sheet may be tinted. */
static struct block measure_blocks(struct flood *flood, const struct tone_sheet *tones,
                                   const struct tone_sheet *other)
{
    const struct paper_level overall[] = {overall_paper(tones), overall_paper(other)};
    size_t counts[SHEET_COUNT * 256] = {0}, most = 0;
    struct block usual = {.lightest = {overall[OWN], overall[OTHER]}};
    for (size_t i = 0; i < flood->count; i++) {
        struct block *block = &flood->blocks[i];
        block->lightest[OWN] = lightest_in(tones, i, flood->columns, &block->is_edge);
        block->lightest[OTHER] = lightest_in(other, i, flood->columns, &block->is_edge);
        const int32_t kind = block->lightest[OWN].levels[1] +
                             (flood->is_other_clean ? 0 : block->lightest[OTHER].levels[1]);
        if (may_be_bare(flood, block, overall) && ++counts[kind] > most) {
            most++;
            usual = *block;
        }
    }
    if (flood->is_other_clean)
        usual.lightest[OTHER] = overall[OTHER];
    for (size_t sheet = 0; sheet < SHEET_COUNT; sheet++)
        for (size_t c = 0; c < CHANNEL_COUNT; c++)
            usual.papers[sheet][c] = usual.lightest[sheet].levels[c];
    return usual;
}

static bool is_slight_step(struct paper_level from, struct paper_level to)
{
    return min32(from.levels[0], min32(from.levels[1], from.levels[2])) >= DARKEST_PAPER / 2 &&
           are_near(from, to, DRIFT_MAX);
}

/* Where a drawing stays the same and each scan nearly so, the step is one of the light. */
static bool is_drift(const struct flood *flood, const struct block *from, const struct block *to)
{
    return is_slight_step(from->lightest[OWN], to->lightest[OWN]) &&
           (flood->is_other_clean ? are_near(from->lightest[OTHER], to->lightest[OTHER], 0)
                                  : is_slight_step(from->lightest[OTHER], to->lightest[OTHER]));
}

static void reach(struct flood *flood, size_t index, const struct block *from, bool crosses_edges)
{
    struct block *block = &flood->blocks[index];
    const struct paper_level *lightest = block->lightest;
    const bool drifts = is_drift(flood, from, block);
    if (block->is_reached || !(drifts || crosses_edges))
        return;
    const bool is_paper =
        are_near(lightest[OWN], paper_of(from, OWN), DRIFT_MAX) &&
        (flood->is_other_clean ? lightest[OTHER].levels[1] == 255
                               : are_near(lightest[OTHER], paper_of(from, OTHER), DRIFT_MAX));
    for (size_t sheet = 0; sheet < (flood->is_other_clean ? 1U : SHEET_COUNT); sheet++)
        for (size_t c = 0; c < CHANNEL_COUNT; c++) {
            const float level = lightest[sheet].levels[c], paper = from->papers[sheet][c];
            const float earlier = from->lightest[sheet].levels[c];
            block->papers[sheet][c] = is_paper ? level : drifts ? paper * level / earlier : paper;
        }
    block->is_reached = true;
    flood->queue[flood->queued++] = index;
}

static void spread(struct flood *flood, bool crosses_edges)
{
    for (size_t next = 0; next < flood->queued; next++) {
        const size_t index = flood->queue[next], column = index % flood->columns;
        const struct block *from = &flood->blocks[index];
        /* A strip narrows slowly along a skewed edge, and only a drawing tells that from light. */
        if (from->is_edge && !crosses_edges && !flood->is_other_clean)
            continue;
        if (column > 0)
            reach(flood, index - 1, from, crosses_edges);
        if (column + 1 < flood->columns)
            reach(flood, index + 1, from, crosses_edges);
        if (index >= flood->columns)
            reach(flood, index - flood->columns, from, crosses_edges);
        if (index + flood->columns < flood->count)
            reach(flood, index + flood->columns, from, crosses_edges);
    }
}

static void follow_light(struct flood *flood, struct tone_sheet *tones,
                         const struct tone_sheet *other)
{
    const struct block bare = measure_blocks(flood, tones, other);
    for (size_t i = 0; i < flood->count; i++)
        reach(flood, i, &bare, false);
    spread(flood, false);
    spread(flood, true);
    for (size_t i = 0; i < flood->count; i++)
        tones->paper[i] = paper_of(flood->blocks[i].is_reached ? &flood->blocks[i] : &bare, OWN);
}

bool paper_find(struct tone_sheet *tones, const struct tone_sheet *other, struct failure *failure)
{
    struct flood flood = {.columns = (size_t)paper_blocks_along(tones->map.width),
                          .is_other_clean = other->sheet->shading->is_clean};
    flood.count = flood.columns * (size_t)paper_blocks_along(tones->map.height);
    const bool is_allocated =
        (tones->paper = allocate(flood.count, sizeof *tones->paper, failure)) != NULL &&
        (flood.blocks = allocate(flood.count, sizeof *flood.blocks, failure)) != NULL &&
        (flood.queue = allocate(flood.count, sizeof *flood.queue, failure)) != NULL;
    if (is_allocated)
        follow_light(&flood, tones, other);
    free(flood.blocks);
    free(flood.queue);
    return is_allocated;
}
