/*
 * Fills an area in microtiles. Each side toggles the pixels to its right, so nothing is sorted. Its
 * hatch is painted for one period of rows, and those masks, shifted, serve for the rest.
 */
#ifndef RASTER_RENDER_PAINT_MICROTILE_AREA_H
#define RASTER_RENDER_PAINT_MICROTILE_AREA_H

#include "raster/render/paint/area.h"

/* Start from {0}, and reuse. */
struct microtile_area {
    struct microtile_memory {
        void *microtiles;
        size_t size;
    } toggles, hatch; /* the first is blank between areas */
};

/* Whether the sides that were gathered, and the lines of any hatch, can be packed edges. */
bool microtile_area_packs(const struct band_area *area, const struct paint_context *paint);

/* `box` is the area's, inside the clip. `near` is as for paint_hatch(). */
bool microtile_area_ink(struct microtile_area *microtiled, const struct band_area *area,
                        const struct paint_context *paint, struct pixel_box box, struct point near,
                        struct failure *failure);

void microtile_area_free(struct microtile_area *microtiled);

#endif
