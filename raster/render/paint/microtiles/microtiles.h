/*
 * Painting in microtiles. A microtile is one cache line, with 32 pixels of each of 16 rows, so that
 * one vector operation paints 16 runs. Each row is a word of the machine, with its leftmost pixel
 * on top.
 *
 * A chunk of a canvas of bits is 512 pixels wide, so 16 of its rows hold 16 microtiles. It is
 * turned from rows to microtiles in place when a painter first wants that, and back when anyone
 * wants rows.
 *
 * A canvas of palette indices stays in rows. The same masks are made for it, and each of their rows
 * that is not empty becomes one store of 32 bytes.
 */
#ifndef RASTER_RENDER_PAINT_MICROTILES_MICROTILES_H
#define RASTER_RENDER_PAINT_MICROTILES_MICROTILES_H

#include "core/edge.h"
#include "raster/base/simd/simd.h"
#include "raster/render/paint/pixel_box.h"

enum { MICROTILE_ROWS = 16, MICROTILE_PX = 32, MICROTILE_BYTES = 64, TILES_PER_CHUNK = 16 };

/* Where the microtiles lie. */
struct microtile_grid {
    uint8_t *memory;
    /* To the next microtile, 16 microtiles on, the next row, and 16 rows down. */
    size_t microtile_bytes, chunk_bytes, row_bytes, group_bytes;
    int32_t top;      /* of the first group of rows */
    bool holds_bytes; /* then a painted pixel becomes `index` */
    uint8_t index;
};

static inline uint8_t *microtile_in(const struct microtile_grid *grid, uint8_t *group,
                                    uint32_t microtile)
{
    return group + microtile % TILES_PER_CHUNK * grid->microtile_bytes +
           microtile / TILES_PER_CHUNK * grid->chunk_bytes;
}

/* Microtiles side by side in memory of their own. One more than `count` may be written in each
 * group. */
static inline struct microtile_grid microtile_grid_of(void *memory, size_t count, int32_t top)
{
    return (struct microtile_grid){memory,
                                   MICROTILE_BYTES,
                                   (size_t)TILES_PER_CHUNK * MICROTILE_BYTES,
                                   sizeof(uint32_t),
                                   (count + 1) * MICROTILE_BYTES,
                                   top,
                                   false,
                                   0};
}

/* The edges on the left and on the right of a shape, at the top of its box. */
struct microtile_sides {
    struct packed_edge left, right;
};

struct microtile_edge {
    struct packed_edge edge; /* at the first of its rows */
    struct rows rows;
    bool runs_down;
};

enum { QUAD_CORNERS = 4, QUADS_MAX = 64, QUAD_MAX_PX = 112 };

/* Small convex pieces, each at the same index of every array. It starts as zeros. */
struct microtile_quads {
    int32_t x[QUAD_CORNERS][QUADS_MAX], y[QUAD_CORNERS][QUADS_MAX]; /* in subpixels */
    size_t count;

    /* From shape_quads(). What is visible has no rows if it has no columns. */
    int32_t left[QUADS_MAX], top[QUADS_MAX], right[QUADS_MAX], bottom[QUADS_MAX];
    int32_t origin_x[QUADS_MAX], origin_y[QUADS_MAX]; /* from which the edges count */
    int32_t corner_row[QUAD_CORNERS][QUADS_MAX];
    /* Of the edge from each corner to the next. */
    float numerator[QUAD_CORNERS][QUADS_MAX], dx[QUAD_CORNERS][QUADS_MAX],
        per_dy[QUAD_CORNERS][QUADS_MAX];
};

/* What an area is filled with, as in `struct brush`, for each row of its groups. */
struct microtile_ink {
    /* By the parity of the microtile and then the row; NULL to set bits. */
    const uint32_t *keep[2], *flip[2];
    /*
     * If its memory is not NULL, only where these microtiles have ink. They repeat after so many
     * groups, moved to the right. Pixel x of the first is at x + `hatch_offset_px`.
     */
    struct microtile_grid hatch;
    int32_t hatch_groups, hatch_shift_px, hatch_offset_px;
};

/* All but turn() and fill() set bits, inside a box that is not empty. */
struct microtile_painters {
    /* Turns so many groups of a chunk from rows to microtiles, or back. */
    void (*turn)(uint8_t *chunk, size_t stride_bytes, size_t group_count);

    void (*box)(const struct microtile_grid *grid, struct pixel_box box);
    void (*strip)(const struct microtile_grid *grid, struct pixel_box box,
                  const struct microtile_sides *sides);
    /* Where two strips overlap. The first bounds the columns more closely. */
    void (*bar)(const struct microtile_grid *grid, struct pixel_box box,
                const struct microtile_sides *along, const struct microtile_sides *across);
    /* In each row, between the last edge that runs down and the last that runs up. */
    void (*convex)(const struct microtile_grid *grid, struct pixel_box box,
                   const struct microtile_edge *edges, size_t count);
    /* Each row is so much shorter at both ends. A group's worth before and after the insets is
     * read. */
    void (*disc)(const struct microtile_grid *grid, struct pixel_box box, const uint8_t *insets);
    /* Both lists rise or fall steadily, and are read likewise. A sign of -1 mirrors them about
     * `center_x`. */
    void (*runs)(const struct microtile_grid *grid, struct rows rows, const int32_t *lefts,
                 const int32_t *rights, int32_t center_x, int32_t sign);

    /* Columns of words, `column_words` apart, with a group's worth readable above and below. */
    void (*sprite)(const struct microtile_grid *grid, struct pixel_box box, const uint32_t *words,
                   size_t column_words);
    /* The first finds their edges, and the second paints each as convex() would. */
    void (*shape_quads)(struct microtile_quads *quads, struct pixel_box clip);
    void (*quads)(const struct microtile_grid *grid, const struct microtile_quads *quads);

    /* Adds the side of an area to blank microtiles that begin at x = 0, and are `width_px` wide. */
    void (*toggle)(const struct microtile_grid *toggles, const struct microtile_edge *edge,
                   int32_t width_px);
    /* Inks the area by the even-odd rule, and blanks its toggles. They begin at the microtile of
     * the box's left. */
    void (*fill)(const struct microtile_grid *grid, struct pixel_box box,
                 const struct microtile_grid *toggles, const struct microtile_ink *ink);
};

/* NULL for a level that has none, where rows are faster. */
const struct microtile_painters *microtile_painters_for(enum simd_level level);

#endif
