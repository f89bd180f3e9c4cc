#include "raster/compare/tone/paper.h"

#include "core/integer.h"

enum {
    PATCH_CELLS = 4,
    DRIFT_MAX = 7, /* from one block to the next, in levels */
    DARKEST_PAPER = 112
};

struct block {
    struct paper_level own, other; /* the lightest on each sheet */
    float paper[CHANNEL_COUNT];
    bool is_reached;
};

/* The light is followed outward from where the paper is sure, and then carried across edges. */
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

/*
 * The lightest patch of a block. A patch is large enough to even out noise and halftones. A block
 * that reaches past the edge of a scan tells nothing of its paper, and counts as black.
 */
static struct paper_level lightest_in(const struct tone_sheet *tones, size_t block, size_t columns)
{
    const size_t column = block % columns, row = block / columns;
    const struct point corner = transform_point(
        &tones->warp, point_scale((struct point){(double)column, (double)row}, PAPER_BLOCK_CELLS));
    struct paper_level lightest = {0};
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
            }
    }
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

static struct paper_level paper_of(const struct block *block)
{
    struct paper_level paper;
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        paper.levels[c] = (uint8_t)lesser((double)block->paper[c] + 0.5, 255);
    return paper;
}

/* The commonest level where the other sheet is bare, since most of a sheet may be tinted. */
static struct paper_level measure_blocks(struct flood *flood, const struct tone_sheet *tones,
                                         const struct tone_sheet *other)
{
    size_t counts[256] = {0}, most = 0;
    struct paper_level usual = overall_paper(tones);
    for (size_t i = 0; i < flood->count; i++) {
        struct block *block = &flood->blocks[i];
        block->own = lightest_in(tones, i, flood->columns);
        block->other = lightest_in(other, i, flood->columns);
        const uint8_t level = block->own.levels[1];
        if (level >= DARKEST_PAPER && are_near(block->other, overall_paper(other), DRIFT_MAX) &&
            ++counts[level] > most) {
            most++;
            usual = block->own;
        }
    }
    return usual;
}

/*
 * Where a drawing stays the same and each scan nearly so, the step is one of the light. Along the
 * skewed edge of a light tint the steps are small too, so two scans take them only together.
 */
static bool is_drift(const struct flood *flood, const struct block *from, const struct block *to)
{
    const uint8_t *levels = from->own.levels;
    return min32(levels[0], min32(levels[1], levels[2])) >= DARKEST_PAPER / 2 &&
           are_near(from->own, to->own, DRIFT_MAX) &&
           are_near(from->other, to->other, flood->is_other_clean ? 0 : DRIFT_MAX);
}

static void reach(struct flood *flood, size_t index, const struct block *from, bool crosses_edges)
{
    struct block *block = &flood->blocks[index];
    const bool drifts = is_drift(flood, from, block);
    if (block->is_reached || !(drifts || crosses_edges))
        return;
    const bool is_paper = are_near(block->own, paper_of(from), DRIFT_MAX) &&
                          (!flood->is_other_clean || block->other.levels[1] == 255);
    for (size_t c = 0; c < CHANNEL_COUNT; c++) {
        const float level = block->own.levels[c];
        block->paper[c] = is_paper ? level
                          : drifts ? from->paper[c] * level / (float)from->own.levels[c]
                                   : from->paper[c];
    }
    block->is_reached = true;
    flood->queue[flood->queued++] = index;
}

static void spread(struct flood *flood, bool crosses_edges)
{
    for (size_t next = 0; next < flood->queued; next++) {
        const size_t index = flood->queue[next], column = index % flood->columns;
        const struct block *from = &flood->blocks[index];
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
    const struct paper_level usual = measure_blocks(flood, tones, other);
    const struct block bare = {usual, overall_paper(other),
                               .paper = {usual.levels[0], usual.levels[1], usual.levels[2]}};
    for (size_t i = 0; i < flood->count; i++)
        reach(flood, i, &bare, false);
    spread(flood, false);
    spread(flood, true);
    for (size_t i = 0; i < flood->count; i++)
        tones->paper[i] = flood->blocks[i].is_reached ? paper_of(&flood->blocks[i]) : usual;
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
