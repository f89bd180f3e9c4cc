#include "raster/pen/sketch.h"

#include <stdlib.h>
#include <string.h>

bool sketch_move(struct sketch *sketch, uint32_t pen, struct spot to, struct failure *failure)
{
    const struct pen_stroke stroke = {(uint32_t)sketch->spots.count, 1, pen};
    return array_push(sketch->spots, to, failure) && array_push(sketch->strokes, stroke, failure);
}

bool sketch_line(struct sketch *sketch, struct spot to, struct failure *failure)
{
    if (spot_equal(sketch->spots.items[sketch->spots.count - 1], to))
        return true;
    if (!array_push(sketch->spots, to, failure))
        return false;
    sketch->strokes.items[sketch->strokes.count - 1].count++;
    return true;
}

bool sketch_follow(struct sketch *sketch, const struct spot *spots, size_t count, bool is_reversed,
                   struct failure *failure)
{
    for (size_t i = 0; i < count; i++) {
        if (!sketch_line(sketch, spots[is_reversed ? count - 1 - i : i], failure))
            return false;
    }
    return true;
}

bool sketch_append(struct sketch *sketch, const struct sketch *more, struct failure *failure)
{
    for (size_t i = 0; i < more->strokes.count; i++) {
        const struct pen_stroke *stroke = &more->strokes.items[i];
        const struct pen_stroke copy = {(uint32_t)sketch->spots.count, stroke->count, stroke->pen};
        if (!array_reserve(sketch->spots, stroke->count, failure) ||
            !array_push(sketch->strokes, copy, failure))
            return false;
        memcpy(sketch->spots.items + copy.first, stroke_spots(more, stroke),
               stroke->count * sizeof(struct spot));
        sketch->spots.count += stroke->count;
    }
    return true;
}

struct box spots_box(const struct spot *spots, size_t count)
{
    struct box box = BOX_EMPTY;
    for (size_t i = 0; i < count; i++)
        box = box_with_point(box, spot_point(spots[i]));
    return box;
}

void sketch_free(struct sketch *sketch)
{
    free(sketch->spots.items);
    free(sketch->strokes.items);
    free(sketch->freeing_cuts.items);
    *sketch = (struct sketch){0};
}

void sketch_replace(struct sketch *sketch, struct sketch *replacement)
{
    const struct sketch old = {.spots = sketch->spots, .strokes = sketch->strokes};
    sketch->spots = replacement->spots;
    sketch->strokes = replacement->strokes;
    replacement->spots = old.spots;
    replacement->strokes = old.strokes;
    sketch_free(replacement);
}
