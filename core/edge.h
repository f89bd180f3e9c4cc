/*
 * The run-length stepper under every straight edge that is painted: hairlines, the sides of wide
 * lines, hatching and polygons. An edge is the interpolation
 *
 *     x(i) = floor((numerator + i * dx) / dy)
 *
 * over rows i, so one step yields a whole run. It can be entered at any row, and comes in two
 * forms with the same values: with an error term, and packed into one word. line/stepper.h hands
 * the first to the papers' kernels. All is inline, so that a painter keeps the state in registers.
 */
#ifndef CORE_EDGE_H
#define CORE_EDGE_H

#include <stdbool.h>

#include "core/line/line.h"
#include "core/wide.h"

#define SUBPIXEL_BITS 8
#define SUBPIXELS (1 << SUBPIXEL_BITS)

/* In 1/256 pixel, and within 2^29 pixels of the origin. */
struct subpoint {
    int64_t x, y;
};

/* The first pixel whose centre is at or after a coordinate. */
static inline int32_t pixel_from(int64_t subpixels)
{
    return (int32_t)((subpixels + SUBPIXELS - 1) >> SUBPIXEL_BITS);
}

/* dx / dy = whole + part / dy, with 0 <= part < dy. */
struct slope {
    int64_t whole, part, dy;
};

static inline struct slope slope_of(int64_t dx, int64_t dy)
{
    return (struct slope){floor_div(dx, dy), floor_mod(dx, dy), dy};
}

struct edge {
    int64_t x;
    int64_t error; /* 0 <= error < slope.dy */
    struct slope slope;
};

static inline struct edge edge_at_wide(struct wide numerator, struct slope slope)
{
    const struct division division = wide_divide(numerator, slope.dy);
    return (struct edge){division.quotient, division.rest, slope};
}

static inline struct edge edge_at(int64_t numerator, struct slope slope)
{
    return edge_at_wide(wide_of(numerator), slope);
}

static inline void edge_step(struct edge *edge)
{
    const int64_t sum = edge->error + edge->slope.part;
    const int64_t no_carry = -(int64_t)(sum < edge->slope.dy);
    edge->error = sum - (edge->slope.dy & ~no_carry);
    edge->x += edge->slope.whole + 1 + no_carry;
}

/* The edge so many rows on, in one jump. */
static inline struct edge edge_after(const struct edge *edge, int32_t rows)
{
    struct edge later = edge_at_wide(
        wide_sum(wide_of(edge->error), wide_product(rows, edge->slope.part)), edge->slope);
    later.x += edge->x + rows * edge->slope.whole;
    return later;
}

/*
 * Round-up interpolation, from `row` on, of the line through a point: x is the first pixel at or
 * to the right of it. Areas that share an edge therefore share no pixel and leave no gap.
 */
static inline struct edge edge_through(struct subpoint point, struct slope slope, int32_t row)
{
    const int64_t dx = slope.whole * slope.dy + slope.part;
    const struct wide exact = wide_sum(wide_product(point.x, slope.dy),
                                       wide_product((int64_t)row * SUBPIXELS - point.y, dx));
    /* Both divisions round up. */
    return edge_at_wide(
        wide_shifted_right(wide_sum(exact, wide_of(slope.dy * SUBPIXELS - 1)), SUBPIXEL_BITS),
        slope);
}

/*
 * The numerator, at its first row, of the left ends of the runs of a hairline that is not level.
 * A steep line's runs are one pixel long. A shallow line's right ends have a numerator larger by
 * |dx|, and its first and last runs must be cut off at the line's ends.
 */
static inline int64_t hairline_numerator(const struct line *line)
{
    const int64_t dx = (int64_t)line->x1 - line->x0;
    const int64_t dy = (int64_t)line->y1 - line->y0;
    const int64_t start = line->x0 * dy;
    if (abs64(dx) <= dy)
        return start + (dx >= 0 ? dy / 2 : dy - 1 - dy / 2);
    return dx > 0 ? start + dy - 1 - dx / 2 : start + dy + dx + -dx / 2;
}

/* The rows between two edges, which are given at the first of them. */
struct strip {
    struct edge left, right;
};

/* A hairline that is not level, from a row on. It must be cut to the columns of its ends. */
static inline struct strip hairline_strip(const struct line *line, int32_t row)
{
    const int64_t dx = (int64_t)line->x1 - line->x0;
    const int64_t dy = (int64_t)line->y1 - line->y0;
    const int64_t numerator = hairline_numerator(line) + ((int64_t)row - line->y0) * dx;
    const struct edge left = edge_at(numerator, slope_of(dx, dy));
    return (struct strip){left, abs64(dx) <= dy ? (struct edge){left.x + 1, left.error, left.slope}
                                                : edge_at(numerator + abs64(dx), left.slope)};
}

/*
 * x in the high half of a word and the error term, scaled to 2^32, in the low half. The carry of
 * one addition is then the choice between a long and a short run, whatever the gcd.
 */
struct packed_edge {
    int64_t position, step;
};

enum { PACKED_BITS = 32 };
#define PACKED_ONE ((int64_t)1 << PACKED_BITS)

/* Each rounding adds under 2^-32, and x is right while they come to less than 1 / dy. */
static inline bool slope_packs(struct slope slope, int32_t rows)
{
    return slope.dy < PACKED_ONE / 2 && (rows + 1) * slope.dy <= PACKED_ONE &&
           abs64(slope.whole) < PACKED_ONE / 4 / (rows + 1);
}

static inline int64_t packed_quotient(int64_t whole, int64_t part, int64_t dy)
{
    return whole * PACKED_ONE + (part * PACKED_ONE + dy - 1) / dy;
}

static inline struct packed_edge edge_pack(const struct edge *edge)
{
    return (struct packed_edge){
        packed_quotient(edge->x, edge->error, edge->slope.dy),
        packed_quotient(edge->slope.whole, edge->slope.part, edge->slope.dy)};
}

static inline int32_t packed_x(int64_t position)
{
    return (int32_t)(position >> PACKED_BITS);
}

/* Shapes no wider or taller than this are entered without the divisions of edge_through(). */
enum { SHORT_EDGE_PX = 128 };

static inline int64_t short_edge_step(int64_t dx, int64_t dy)
{
    return dx * PACKED_ONE / dy;
}

/*
 * Packs what edge_through() gives, for rows within SHORT_EDGE_PX of the point. True values are
 * multiples of 1 / (256 dy), at least 512 / 2^32, and the bias keeps ours less than that below.
 */
static inline struct packed_edge short_edge(struct subpoint point, int64_t step, int32_t row)
{
    const int64_t bias = 256;
    const int64_t exact = point.x * (PACKED_ONE / SUBPIXELS) +
                          (((int64_t)row * SUBPIXELS - point.y) * step >> SUBPIXEL_BITS);
    return (struct packed_edge){exact - bias + PACKED_ONE - 1, step};
}

/* Lines no wider or taller than this are entered with one division. */
enum { MEDIUM_EDGE_PX = 1024 };

/*
 * Packs what edge_through() gives, for up to 256 rows within MEDIUM_EDGE_PX of the point. True
 * values are multiples of 1 / dy, at least 2^14 / 2^32, and the bias keeps ours less than that
 * below.
 */
static inline struct packed_edge medium_edge(struct subpoint point, struct subpoint along,
                                             int64_t step, int32_t row)
{
    const int64_t bias = 512;
    const int64_t exact =
        (point.x & (SUBPIXELS - 1)) * along.y + ((int64_t)row * SUBPIXELS - point.y) * along.x;
    const int64_t numerator = (exact + SUBPIXELS - 1) >> SUBPIXEL_BITS;
    return (struct packed_edge){(point.x >> SUBPIXEL_BITS) * PACKED_ONE +
                                    numerator * PACKED_ONE / along.y - bias + PACKED_ONE - 1,
                                step};
}

/* The same edge from another row on. */
static inline struct packed_edge packed_after(struct packed_edge edge, int32_t rows)
{
    return (struct packed_edge){edge.position + rows * edge.step, edge.step};
}

#endif
