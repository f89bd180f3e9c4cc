/*
 * Hairlines, whose pixels are the same whatever algorithm finds them.
 *
 * A line is taken from its end with the smaller y (the smaller x when level), so it does not
 * matter which end it is drawn from. With i steps along the longer axis from that end, it has
 * made floor(i * shorter / longer + 1/2) steps along the other: a tie goes away from that end.
 */
#ifndef CORE_LINE_LINE_H
#define CORE_LINE_LINE_H

#include "core/span.h"

/* No coordinate is larger in magnitude, so a line may be 2^30 pixels long. */
enum { LINE_COORDINATE_MAX = 1 << 29 };

/* Both ends are drawn. y0 <= y1, and x0 <= x1 if y0 == y1: use line_between(). */
struct line {
    int32_t x0, y0, x1, y1;
};

static inline struct line line_between(int32_t x0, int32_t y0, int32_t x1, int32_t y1)
{
    if (y0 < y1 || (y0 == y1 && x0 <= x1))
        return (struct line){x0, y0, x1, y1};
    return (struct line){x1, y1, x0, y0};
}

#endif
