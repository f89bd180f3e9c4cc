/*
 * An edge that only one of two neighbouring rows has makes a corner between them, and each two such
 * corners are the ends of a level side. The outline runs up where ink starts and down where it
 * stops.
 */
#include "raster/read/font/bitmap_outline.h"

#include <stdlib.h>

#define CORNER_IS_DRAWN UINT32_MAX

bool bitmap_tracer_add_run(struct bitmap_tracer *tracer, uint32_t left, uint32_t right,
                           struct failure *failure)
{
    if (left >= right)
        return true;
    if (tracer->row.count > 0 && tracer->row.items[tracer->row.count - 1].x == left) {
        tracer->row.items[tracer->row.count - 1].x = right;
        return true;
    }
    return array_push(tracer->row, ((struct row_edge){.x = left}), failure) &&
           array_push(tracer->row, ((struct row_edge){.x = right}), failure);
}

/* It leads along its level side, unless an upright side is later found to leave from it. */
static uint32_t add_corner(struct bitmap_tracer *tracer, uint32_t x)
{
    const uint32_t index = (uint32_t)tracer->corners.count++;
    tracer->corners.items[index] = (struct outline_corner){x, tracer->y, index ^ 1};
    return index;
}

bool bitmap_tracer_end_row(struct bitmap_tracer *tracer, uint32_t count, struct failure *failure)
{
    const size_t above_count = tracer->above.count, row_count = tracer->row.count;
    if (!array_reserve(tracer->corners, above_count + row_count, failure) ||
        !array_reserve(tracer->above, row_count, failure))
        return false;
    struct row_edge *above = tracer->above.items, *row = tracer->row.items;
    for (size_t i = 0, j = 0; i < above_count || j < row_count;) {
        if (i < above_count && j < row_count && above[i].x == row[j].x && i % 2 == j % 2) {
            row[j++].top_corner = above[i++].top_corner;
        } else if (j == row_count || (i < above_count && above[i].x <= row[j].x)) {
            const uint32_t top = above[i].top_corner, bottom = add_corner(tracer, above[i].x);
            const bool runs_up = i++ % 2 == 0;
            tracer->corners.items[runs_up ? bottom : top].next = runs_up ? top : bottom;
        } else {
            row[j].top_corner = add_corner(tracer, row[j].x);
            j++;
        }
    }
    for (size_t j = 0; j < row_count; j++)
        above[j] = row[j];
    tracer->above.count = row_count;
    tracer->row.count = 0;
    tracer->y += count;
    return true;
}

bool bitmap_tracer_finish(struct bitmap_tracer *tracer, const struct transform *placing,
                          struct path_buffer *outline, struct failure *failure)
{
    tracer->row.count = 0;
    if (!bitmap_tracer_end_row(tracer, 1, failure))
        return false;
    struct outline_corner *corners = tracer->corners.items;
    for (size_t first = 0; first < tracer->corners.count; first++) {
        for (struct outline_corner *corner = &corners[first]; corner->next != CORNER_IS_DRAWN;) {
            const struct point at = transform_point(placing, (struct point){corner->x, corner->y});
            const uint32_t next = corner->next;
            if (!(corner == &corners[first] ? path_move : path_line)(outline, at, failure) ||
                (next == first && !path_close(outline, failure)))
                return false;
            corner->next = CORNER_IS_DRAWN;
            corner = &corners[next];
        }
    }
    return true;
}

void bitmap_tracer_free(struct bitmap_tracer *tracer)
{
    free(tracer->above.items);
    free(tracer->row.items);
    free(tracer->corners.items);
}
