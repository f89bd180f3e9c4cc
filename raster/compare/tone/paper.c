#include "raster/compare/tone/paper.h"

#include "core/integer.h"

enum {
    PATCH_CELLS = 4,
    /* From one block of paper to the next, in levels. */
    DRIFT_MAX = 7,
    DARKEST_PAPER = 112
};

struct block {
    struct paper_level lightest;
    bool is_reached;
};

/* Paper is followed outward from where it is sure, and then carried under the tints. */
struct flood {
    struct block *blocks;
    struct paper_level *paper;
    size_t *queue, queued;
    size_t columns, count;
};

/* The lightest patch of a block. A patch is large enough to even out noise and halftones. */
static struct paper_level lightest_in(const struct tone_sheet *tones, size_t block, size_t columns)
{
    const size_t column = block % columns, row = block / columns;
    const struct point corner = transform_point(
        &tones->warp,
        point_scale((struct point){(double)column, (double)row}, PAPER_BLOCK_CELLS));
    struct paper_level lightest = {0};
    for (int32_t top = 0; top < PAPER_BLOCK_CELLS; top += PATCH_CELLS)
        for (int32_t left = 0; left < PAPER_BLOCK_CELLS; left += PATCH_CELLS) {
            int32_t sums[CHANNEL_COUNT] = {0};
            for (int32_t i = 0; i < PATCH_CELLS * PATCH_CELLS; i++) {
                const struct tone_cell cell =
                    tone_map_at(&tones->map, (int32_t)corner.x + left + i % PATCH_CELLS,
                                (int32_t)corner.y + top + i / PATCH_CELLS);
                for (size_t c = 0; c < CHANNEL_COUNT; c++)
                    sums[c] += 255 - cell.depths[c];
            }
            for (size_t c = 0; c < CHANNEL_COUNT; c++)
                lightest.levels[c] =
                    (uint8_t)max32(lightest.levels[c], sums[c] / (PATCH_CELLS * PATCH_CELLS));
        }
    return lightest;
}

static bool is_near(struct paper_level a, struct paper_level b)
{
    for (size_t c = 0; c < CHANNEL_COUNT; c++)
        if (abs(a.levels[c] - b.levels[c]) > DRIFT_MAX)
            return false;
    return true;
}

static struct paper_level overall_paper(const struct tone_sheet *tones)
{
    const int32_t *paper = tones->sheet->shading->paper;
    return (struct paper_level){{(uint8_t)paper[0], (uint8_t)paper[1], (uint8_t)paper[2]}};
}

/* The commonest level where the other sheet is bare, since most of a sheet may be tinted. */
static struct paper_level measure_blocks(struct flood *flood, const struct tone_sheet *tones,
                                         const struct tone_sheet *other)
{
    size_t counts[256] = {0}, most = 0;
    struct paper_level usual = overall_paper(tones);
    for (size_t i = 0; i < flood->count; i++) {
        const struct paper_level own = lightest_in(tones, i, flood->columns);
        flood->blocks[i].lightest = own;
        /* Pure white lies beyond the edge of the scan. */
        const bool may_be_paper = own.levels[1] >= DARKEST_PAPER &&
                                  (own.levels[1] < 255 || overall_paper(tones).levels[1] == 255);
        if (may_be_paper && is_near(lightest_in(other, i, flood->columns), overall_paper(other)) &&
            ++counts[own.levels[1]] > most) {
            most++;
            usual = own;
        }
    }
    return usual;
}

static void reach(struct flood *flood, size_t block, struct paper_level from, bool is_paper_only)
{
    struct block *reached = &flood->blocks[block];
    const bool is_paper = is_near(reached->lightest, from);
    if (reached->is_reached || (is_paper_only && !is_paper))
        return;
    reached->is_reached = true;
    flood->paper[block] = is_paper ? reached->lightest : from;
    flood->queue[flood->queued++] = block;
}

static void spread(struct flood *flood, bool is_paper_only)
{
    for (size_t next = 0; next < flood->queued; next++) {
        const size_t block = flood->queue[next], column = block % flood->columns;
        const struct paper_level from = flood->paper[block];
        if (column > 0)
            reach(flood, block - 1, from, is_paper_only);
        if (column + 1 < flood->columns)
            reach(flood, block + 1, from, is_paper_only);
        if (block >= flood->columns)
            reach(flood, block - flood->columns, from, is_paper_only);
        if (block + flood->columns < flood->count)
            reach(flood, block + flood->columns, from, is_paper_only);
    }
}

bool paper_find(struct tone_sheet *tones, const struct tone_sheet *other, struct failure *failure)
{
    struct flood flood = {.columns = (size_t)paper_blocks_along(tones->map.width)};
    flood.count = flood.columns * (size_t)paper_blocks_along(tones->map.height);
    const bool is_allocated =
        (flood.paper = tones->paper = allocate(flood.count, sizeof *flood.paper, failure)) != NULL &&
        (flood.blocks = allocate(flood.count, sizeof *flood.blocks, failure)) != NULL &&
        (flood.queue = allocate(flood.count, sizeof *flood.queue, failure)) != NULL;
    if (is_allocated) {
        const struct paper_level usual = measure_blocks(&flood, tones, other);
        for (size_t i = 0; i < flood.count; i++) {
            flood.paper[i] = usual;
            reach(&flood, i, usual, true);
        }
        spread(&flood, true);
        spread(&flood, false);
    }
    free(flood.blocks);
    free(flood.queue);
    return is_allocated;
}
