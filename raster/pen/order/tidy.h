/* Makes the strokes of one pen fewer, without changing what they draw. */
#ifndef RASTER_PEN_ORDER_TIDY_H
#define RASTER_PEN_ORDER_TIDY_H

#include "raster/pen/device.h"
#include "raster/pen/sketch.h"

/* On a roll, a stroke that is nearly as long as a stretch would end it early. */
static inline double tidy_longest(const struct device *device)
{
    return device->medium.kind == MEDIUM_ROLL_X
               ? device->profile.move_back_plu / device->profile.unit_plu / 2
               : INFINITY;
}

/*
 * Appends this pen's strokes to `tidied`. One that repeats another, in either direction
 * and from any start, is dropped; open ones that meet end to end are joined, but not so that they
 * grow longer along X than `longest`, which may be infinite.
 */
bool tidy_pen(const struct sketch *sketch, uint32_t pen, double longest, struct sketch *tidied,
              const struct context *context, struct failure *failure);

#endif
