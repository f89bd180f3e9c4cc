/* The strokes of a sheet that may run together, as rings to compare. */
#ifndef RASTER_PEN_STROKES_SHEET_CUTS_H
#define RASTER_PEN_STROKES_SHEET_CUTS_H

#include "raster/pen/device.h"
#include "raster/pen/sketch.h"
#include "raster/plot/rings.h"

/* Start with only the device set. The caller frees the rings. */
struct sheet_cuts {
    const struct device *device;
    struct rings rings; /* each has a colour of its own, whose high 32 bits are the tool */
    size_t line_count; /* the last of them, which list both their ends and may retrace themselves */
    bool leaves_lines, leaves_contours; /* there are too many; the second implies the first */
};

bool sheet_cuts_take(struct sheet_cuts *cuts, const struct sketch *sheet,
                     const struct context *context, struct failure *failure);

/* The strokes that were not taken. */
bool sheet_cuts_append_others(const struct sheet_cuts *cuts, const struct sketch *sheet,
                              struct sketch *others, struct failure *failure);

#endif
