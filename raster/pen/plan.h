/* From the strokes of a sheet to their final order, with a report of what that saved. */
#ifndef RASTER_PEN_PLAN_H
#define RASTER_PEN_PLAN_H

#include "raster/pen/device.h"
#include "raster/pen/tally.h"
#include "raster/plot/page.h"

struct plan_report {
    char text[256]; /* one line: travel, lifts and time, before and after */
    char pens[960]; /* another: which pen of the file went to which stall; may be empty */
};

/* Puts the strokes of a page, in paint order, and then any boxes for weeding, into the empty
 * `sketch`. */
bool plan_strokes(struct sketch *sketch, struct device *device, const struct page *page,
                  const struct context *context, struct failure *failure);

/* Orders the strokes if asked to, adds passes, and allows for a blade. */
bool plan_order(struct sketch *sketch, const struct device *device, bool optimizes,
                const struct context *context, struct plan_report *report, struct failure *failure);

/* The same, with the report as news. */
bool plan_order_and_report(struct sketch *sketch, const struct device *device, uint32_t number,
                           bool optimizes, const struct context *context, struct failure *failure);

/* A sheet with no stroke is not fed, but keeps its number. */
void plan_report_empty(const struct device *device, uint32_t number, const struct context *context);

/* Fails a job none of whose sheets has a stroke. */
bool plan_refuse_empty(struct failure *failure);

#endif
