/* The lines of a hatch with no dashes. All share one slope, and so one pattern of runs. */
#ifndef RASTER_RENDER_PAINT_HATCH_H
#define RASTER_RENDER_PAINT_HATCH_H

#include "raster/render/paint/gstate.h"

struct pixel_hatch {
    struct subpoint direction; /* in its lowest terms, and not upwards */
    struct subpoint side;      /* from the middle of a line to its edge */

    /* For hatch_next(). */
    const struct transform *to_device;
    struct point reference, across_plu;
    double phase, spacing;
    int64_t number, last;
};

/* The direction alone. */
struct subpoint hatch_direction(const struct gstate *gstate);

/* Those that can reach a box. Each is fixed by its point nearest to `near`, in the plot. */
struct pixel_hatch hatch_lines_over(const struct gstate *gstate, struct point near,
                                    struct pixel_box box);

/* Gives that point of the next line, on the device; false after the last. */
static inline bool hatch_next(struct pixel_hatch *lines, struct point *foot)
{
    const struct point offset =
        point_scale(lines->across_plu, lines->phase + (double)lines->number * lines->spacing);
    *foot =
        point_held_near(point_add(lines->reference, transform_vector(lines->to_device, offset)));
    return lines->number++ <= lines->last;
}

/* Hatches the whole clip of a blank stencil. `near` must be the same for every band. */
bool paint_solid_hatch(const struct surface *surface, const struct gstate *gstate,
                       struct point near, struct failure *failure);

/* About what it takes to paint them in a box, as in work.h. */
uint64_t hatch_work(const struct gstate *gstate, struct pixel_box box);

#endif
