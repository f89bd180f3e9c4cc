/* A counting sort, by the step along the roll at which each stroke ends. */
#include "raster/pen/order/stretches.h"

#include <stdlib.h>

#define STEPS_MAX (1 << 16)

/* What the strokes that end in one step have in common. */
struct step {
    double end;
    double latest_end; /* of a stretch that they are in */
    uint32_t count;
    uint32_t stretch;
};

struct ruler {
    double start, steps_per_unit;
    size_t step_count; /* for each filling of the stalls */
};

static void mark_steps(const struct sketch *sketch, const struct device *device, double back,
                       const struct ruler *ruler, struct step *steps, uint32_t *places)
{
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        const struct pen_stroke *stroke = &sketch->strokes.items[i];
        const struct box box = spots_box(stroke_spots(sketch, stroke), stroke->count);
        const double latest_end =
            tool_is_weeding(stroke->pen) ? box.max.x : greater(box.min.x + back, box.max.x);
        places[i] = (uint32_t)(device_load(device, stroke->pen) * ruler->step_count) +
                    (uint32_t)((box.max.x - ruler->start) * ruler->steps_per_unit);
        struct step *step = &steps[places[i]];
        step->end = step->count > 0 ? greater(step->end, box.max.x) : box.max.x;
        step->latest_end = step->count > 0 ? lesser(step->latest_end, latest_end) : latest_end;
        step->count++;
    }
}

/* `ends` gets where each stretch begins, for now. */
static bool gather_steps(struct step *steps, size_t count, size_t steps_of_load,
                         struct stretches *stretches, struct failure *failure)
{
    double latest_end = -INFINITY;
    size_t stroke_count = 0;
    for (size_t i = 0; i < count; i++) {
        latest_end = i % steps_of_load == 0 ? -INFINITY : latest_end;
        if (steps[i].count == 0)
            continue;
        const bool is_first = steps[i].end > latest_end;
        if (is_first && !array_push(stretches->ends, stroke_count, failure))
            return false;
        latest_end = is_first ? steps[i].latest_end : lesser(latest_end, steps[i].latest_end);
        steps[i].stretch = (uint32_t)stretches->ends.count - 1;
        stroke_count += steps[i].count;
    }
    return true;
}

bool stretches_find(const struct sketch *sketch, const struct device *device, double back,
                    struct stretches *stretches, struct failure *failure)
{
    const size_t count = sketch->strokes.count;
    *stretches = (struct stretches){0};
    if (count == 0)
        return true;
    const struct box all = spots_box(sketch->spots.items, sketch->spots.count);
    size_t load_count = 1;
    for (size_t i = 0; sketch->spares.count > 0 && i < count; i++)
        load_count = (size_t)greater((double)load_count,
                                     device_load(device, sketch->strokes.items[i].pen) + 1.0);
    const size_t step_count =
        (size_t)lesser(box_width(all) + 1, STEPS_MAX / sqrt((double)load_count));
    const struct ruler ruler = {all.min.x, (double)step_count / (box_width(all) + 1), step_count};
    struct step *steps = allocate(load_count * step_count, sizeof *steps, failure);
    uint32_t *places = allocate(count, sizeof *places, failure);
    stretches->strokes = allocate(count, sizeof *stretches->strokes, failure);
    bool is_found = steps != NULL && places != NULL && stretches->strokes != NULL;
    if (is_found)
        mark_steps(sketch, device, back, &ruler, steps, places);
    is_found =
        is_found && gather_steps(steps, load_count * step_count, step_count, stretches, failure);
    for (size_t i = 0; is_found && i < count; i++)
        stretches->strokes[stretches->ends.items[steps[places[i]].stretch]++] =
            sketch->strokes.items[i];
    free(steps);
    free(places);
    return is_found;
}

void stretches_free(struct stretches *stretches)
{
    free(stretches->strokes);
    free(stretches->ends.items);
}
