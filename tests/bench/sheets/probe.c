/*
 * `plotrip` with some calls watched by the linker. PROBE_SIMD holds it to an instruction set, as a
 * number of enum simd_level. With PROBE_WAYS it counts the runs that each way paints, on one thread
 * and in 1-bit, and prints them at the end; its pictures are then wrong.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filter/cli/commands.h"
#include "raster/render/painter.h"

enum way { PACKED_EDGE, QUADS, PERIOD_MASKS, CONIC_WALK, SPRITES, BOXES, SPANS, WAY_COUNT };

static uint64_t run_counts[WAY_COUNT];
static uint64_t
    band_counts[4]; /* all rows and those held as runs; stepped runs and those replayed */
static const struct microtile_painters *real;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
const struct simd *__real_simd_select(enum simd_level level);
const struct microtile_painters *__real_microtile_painters_for(enum simd_level level);

const struct simd *__wrap_simd_select(enum simd_level level)
{
    const char *forced = getenv("PROBE_SIMD");
    return __real_simd_select(forced != NULL ? (enum simd_level)(*forced - '0') : level);
}

bool __real_painter_list_runs(struct painter *, struct pixel_box, struct run_scan **,
                              struct failure *);

bool __wrap_painter_list_runs(struct painter *painter, struct pixel_box box, struct run_scan **scan,
                              struct failure *failure)
{
    const bool is_listed = __real_painter_list_runs(painter, box, scan, failure);
    band_counts[0] += (uint64_t)(box.bottom - box.top);
    if (is_listed && *scan != NULL) {
        band_counts[1] += (uint64_t)(box.bottom - box.top);
        band_counts[2] += (*scan)->list->stepper.run_count;
        band_counts[3] += (*scan)->list->stepper.replayed_count;
    }
    return is_listed;
}

#define COUNT_SPANS(function, way)                                                                 \
    void __real_##function(const struct surface *, const struct span *, size_t, struct run);       \
    void __wrap_##function(const struct surface *surface, const struct span *spans, size_t count,  \
                           struct run columns)                                                     \
    {                                                                                              \
        if (real != NULL && surface->runs == NULL)                                                 \
            run_counts[way] += count;                                                              \
        __real_##function(surface, spans, count, columns);                                         \
    }

COUNT_SPANS(paint_short_spans, CONIC_WALK)
COUNT_SPANS(paint_spans_within, SPANS)

/* The masks of a hatch have memory of their own, and are counted where they are used. */
static bool count_rows(const struct microtile_grid *grid, enum way way, int32_t top, int32_t bottom)
{
    const bool is_page = grid->microtile_bytes != MICROTILE_BYTES;
    run_counts[way] += is_page ? (uint64_t)(bottom - top) : 0;
    return is_page;
}

static void box(const struct microtile_grid *grid, struct pixel_box within)
{
    if (!count_rows(grid, BOXES, within.top, within.bottom))
        real->box(grid, within);
}

static void strip(const struct microtile_grid *grid, struct pixel_box within,
                  const struct microtile_sides *sides)
{
    if (!count_rows(grid, PACKED_EDGE, within.top, within.bottom))
        real->strip(grid, within, sides);
}

static void bar(const struct microtile_grid *grid, struct pixel_box within,
                const struct microtile_sides *along, const struct microtile_sides *across)
{
    if (!count_rows(grid, PACKED_EDGE, within.top, within.bottom))
        real->bar(grid, within, along, across);
}

static void convex(const struct microtile_grid *grid, struct pixel_box within,
                   const struct microtile_edge *edges, size_t count)
{
    (void)edges, (void)count;
    count_rows(grid, PACKED_EDGE, within.top, within.bottom);
}

static void disc(const struct microtile_grid *grid, struct pixel_box within, const uint8_t *insets)
{
    (void)insets;
    count_rows(grid, SPRITES, within.top, within.bottom);
}

static void runs(const struct microtile_grid *grid, struct rows rows, const int32_t *lefts,
                 const int32_t *rights, int32_t center_x, int32_t sign)
{
    (void)lefts, (void)rights, (void)center_x, (void)sign;
    count_rows(grid, CONIC_WALK, rows.top, rows.bottom);
}

static void quads(const struct microtile_grid *grid, const struct microtile_quads *all)
{
    for (size_t i = 0; i < all->count; i++)
        count_rows(grid, QUADS, all->top[i], all->bottom[i]);
}

static void count_starts(enum way way, uint32_t before, uint32_t word)
{
    run_counts[way] += (uint64_t)__builtin_popcount(word & ~(word >> 1 | before << 31));
}

static void sprite(const struct microtile_grid *grid, struct pixel_box within,
                   const uint32_t *words, size_t column_words)
{
    (void)grid;
    for (int32_t x = within.left; x < within.right; x += MICROTILE_PX, words += column_words)
        for (int32_t y = 0; y < within.bottom - within.top; y++)
            count_starts(SPRITES, x > within.left ? (words - column_words)[y] : 0, words[y]);
}

/* Paints the area alone, without its halftone. */
static void fill(const struct microtile_grid *grid, struct pixel_box within,
                 const struct microtile_grid *toggles, const struct microtile_ink *ink)
{
    (void)grid;
    struct microtile_grid own =
        microtile_grid_of(NULL, (size_t)within.right / MICROTILE_PX + 1, toggles->top);
    const size_t size = own.group_bytes * (size_t)ceil_div(within.bottom - own.top, MICROTILE_ROWS);
    own.memory = memset(aligned_alloc(MICROTILE_BYTES, size), 0, size);
    struct microtile_ink plain = *ink;
    plain.keep[0] = NULL;
    real->fill(&own, within, toggles, &plain);
    const uint32_t *words = (const void *)own.memory;
    for (size_t i = 0; i < size / sizeof *words; i++)
        count_starts(ink->hatch.memory != NULL ? PERIOD_MASKS : PACKED_EDGE,
                     i < MICROTILE_ROWS ? 0 : words[i - MICROTILE_ROWS], words[i]);
    free(own.memory);
}

const struct microtile_painters *__wrap_microtile_painters_for(enum simd_level level)
{
    static struct microtile_painters counting;
    const struct microtile_painters *painters = __real_microtile_painters_for(level);
    if (painters == NULL || getenv("PROBE_WAYS") == NULL)
        return painters;
    real = painters;
    counting = (struct microtile_painters){.turn = real->turn,
                                           .box = box,
                                           .strip = strip,
                                           .bar = bar,
                                           .convex = convex,
                                           .disc = disc,
                                           .runs = runs,
                                           .sprite = sprite,
                                           .shape_quads = real->shape_quads,
                                           .quads = quads,
                                           .toggle = real->toggle,
                                           .fill = fill};
    return &counting;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

int main(int argc, char **argv)
{
    const int status = run_command_line(argc, argv);
    for (size_t i = 0; real != NULL && i < WAY_COUNT; i++)
        fprintf(stderr, "runs %llu\n", (unsigned long long)run_counts[i]);
    for (size_t i = 0; real != NULL && i < COUNT_OF(band_counts); i++)
        fprintf(stderr, "bands %llu\n", (unsigned long long)band_counts[i]);
    return status;
}
