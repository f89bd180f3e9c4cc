/* A counting sort, by the cell of a grid in which each stroke begins. */
#include "raster/pen/order/gather.h"

#include <stdlib.h>
#include <string.h>

#define CELLS_ACROSS 128
enum { CELL_COUNT = CELLS_ACROSS * CELLS_ACROSS };

struct tally_of_cell {
    uint32_t strokes, spots;
};

static uint32_t cell_of(struct spot spot, struct point corner, double cells_per_step)
{
    return (uint32_t)((spot.y - corner.y) * cells_per_step) * CELLS_ACROSS +
           (uint32_t)((spot.x - corner.x) * cells_per_step);
}

bool gather_strokes(const struct sketch *sketch, struct sketch *gathered, uint32_t *places,
                    struct failure *failure)
{
    const size_t count = sketch->strokes.count;
    if (!array_reserve(gathered->strokes, count, failure) ||
        !array_reserve(gathered->spots, sketch->spots.count, failure))
        return false;
    struct tally_of_cell *before = allocate(CELL_COUNT + 1, sizeof *before, failure);
    if (before == NULL)
        return false;
    const struct box box = spots_box(sketch->spots.items, (uint32_t)sketch->spots.count);
    const double cells_per_step = CELLS_ACROSS / (box_longer_side(box) + 1);
    for (size_t i = 0; i < count; i++) {
        const struct pen_stroke *stroke = &sketch->strokes.items[i];
        places[i] = cell_of(stroke_spots(sketch, stroke)[0], box.min, cells_per_step);
        before[places[i] + 1].strokes++;
        before[places[i] + 1].spots += stroke->count;
    }
    for (size_t cell = 1; cell <= CELL_COUNT; cell++) {
        before[cell].strokes += before[cell - 1].strokes;
        before[cell].spots += before[cell - 1].spots;
    }
    for (size_t i = 0; i < count; i++) {
        const struct pen_stroke *stroke = &sketch->strokes.items[i];
        struct tally_of_cell *next = &before[places[i]];
        places[i] = next->strokes++;
        gathered->strokes.items[places[i]] =
            (struct pen_stroke){next->spots, stroke->count, stroke->pen};
        memcpy(gathered->spots.items + next->spots, stroke_spots(sketch, stroke),
               stroke->count * sizeof(struct spot));
        next->spots += stroke->count;
    }
    gathered->strokes.count = count;
    gathered->spots.count = before[CELL_COUNT].spots;
    free(before);
    return true;
}
