/* Orders a sketch so that it is plotted sooner. */
#ifndef RASTER_PEN_ORDER_ORDER_H
#define RASTER_PEN_ORDER_ORDER_H

#include "raster/pen/device.h"
#include "raster/pen/sketch.h"
#include "raster/pen/tally.h"

/*
 * Each pen is taken once, from light to dark, so that no light pen is soiled. A blade cuts inner
 * contours first, and boxes for weeding last. On a roll all that holds for each stretch. But for
 * those rules, the given order is kept whenever it is the better one. `tally` is the sketch's,
 * before and after.
 */
bool order_sketch(struct sketch *sketch, const struct device *device, struct tally *tally,
                  const struct context *context, struct failure *failure);

/* Keeps the order, except that on a roll each row of copies gets its boxes before the next. */
bool order_by_rows(struct sketch *sketch, const struct device *device, struct failure *failure);

#endif
