/*
 * Chooses how a band is held, and how a mark is painted into it. No choice changes a pixel.
 * docs/architecture.md has them as one table.
 */
#ifndef RASTER_RENDER_WAYS_H
#define RASTER_RENDER_WAYS_H

#include "raster/render/paint/area.h"
#include "raster/render/scene.h"

/*
 * How much a band of runs may hold and still be faster than pixels. A visit is one shape in one row
 * that changes. It follows from the scene alone, so the bytes are the same on every machine.
 */
struct run_allowance {
    uint64_t visit_count; /* 0 if the band cannot be one of runs */
    uint32_t change_count;
};

struct run_allowance run_allowance_of(const struct scene *scene, struct pixel_box band);

/* Whether runs can hold all that the entries paint in the band, and by their boxes may pay. */
bool band_may_suit_runs(const struct scene *scene, struct entries entries, struct pixel_box band,
                        struct run_allowance allowance);

/* The last word, once they are listed. */
bool band_suits_runs(const struct run_scan *scan, struct run_allowance allowance);

/* Whether its ink only sets bits, or an index. */
static inline bool gstate_only_sets(const struct gstate *gstate)
{
    return (gstate->brush.kind == BRUSH_SET_BITS || gstate->brush.kind == BRUSH_INDEX) &&
           gstate->pattern == NULL;
}

/* Turns the surface to runs, microtiles or rows, for all the shapes of a gstate. */
void choose_shape_way(struct surface *surface, const struct gstate *gstate,
                      struct microtile_quads *quads);

enum area_way {
    AREA_IN_MICROTILES,
    AREA_BY_SPANS,
    AREA_BY_PIXELS /* by spans too, but with an ink that counts its own work */
};

enum area_way choose_area_way(const struct band_area *area, const struct paint_context *paint);

#endif
