/*
 * The lines of a hatch have one slope. So after its gcd period they all repeat, moved by the same
 * whole pixels, and only that period need be painted.
 */
#ifndef CORE_AREA_HATCH_PERIOD_H
#define CORE_AREA_HATCH_PERIOD_H

#include "core/edge.h"

struct hatch_period {
    int32_t row_count;
    int32_t shift_px; /* from one period to the next */
    int32_t drift_px; /* from the first to the last */
};

/*
 * For so many rows, which are taken in groups. `direction` is in its lowest terms, and not upwards.
 * Where nothing repeats, the period is all the groups.
 */
static inline struct hatch_period hatch_period_of(struct subpoint direction, int32_t row_count,
                                                  int32_t group_rows)
{
    /* A hatch that moves further in a row would make its masks much wider than the area. */
    const int64_t slope_max = 4;
    const int64_t all_rows = ceil_div(row_count, group_rows) * group_rows;
    const int64_t rows = direction.y / gcd(direction.y, group_rows) * group_rows;
    if (direction.y == 0 || rows >= all_rows || abs64(direction.x) > slope_max * direction.y)
        return (struct hatch_period){(int32_t)all_rows, 0, 0};
    const int64_t shift_px = rows / direction.y * direction.x;
    return (struct hatch_period){(int32_t)rows, (int32_t)shift_px,
                                 (int32_t)((all_rows - 1) / rows * shift_px)};
}

/* The columns in which the first period must be painted, for all of them to cover these. */
static inline struct run hatch_period_columns(struct hatch_period period, struct run columns)
{
    return (struct run){columns.left - max32(period.drift_px, 0),
                        columns.right - min32(period.drift_px, 0)};
}

/* From a row on, all that lies within `side` of the line through a point. It is not level. */
static inline struct strip hatch_strip(struct subpoint at, struct subpoint direction,
                                       struct subpoint side, int32_t row)
{
    const struct slope slope = slope_of(direction.x, direction.y);
    const struct edge a = edge_through((struct subpoint){at.x - side.x, at.y - side.y}, slope, row);
    const struct edge b = edge_through((struct subpoint){at.x + side.x, at.y + side.y}, slope, row);
    return a.x < b.x || (a.x == b.x && a.error < b.error) ? (struct strip){a, b}
                                                          : (struct strip){b, a};
}

#endif
