/*
 * Every guess at what a file meant. Each has a name, a condition and, unless the file is sound and
 * nothing of it is lost, a warning. docs/hpgl.md lists the same.
 */
#ifndef RASTER_READ_HPGL_REPAIRS_H
#define RASTER_READ_HPGL_REPAIRS_H

#include "raster/read/reader.h"

struct plotter;

enum repair {
    REPAIR_HEADING,
    REPAIR_LOST_SCALE,
    REPAIR_OPEN_LABELS,
    REPAIR_RECODED_POLYLINE,
    REPAIR_PEN_ZERO,
    REPAIR_DOUBLED_POINT,
    REPAIR_SYMBOL_TEXT,
    REPAIR_RECORD_HEADER,
    REPAIR_SQUARE_UNITS,
    REPAIR_LASER_JOB,
    REPAIR_STAND_IN_FONT,
    REPAIR_COUNT
};

/* Start from {0}. */
struct repair_log {
    struct repair_made made[REPAIR_COUNT]; /* in the order of their first use */
    size_t count;
};

/*
 * Ask where the repair would be made. If repairs are on and its condition holds, this notes it,
 * warns the first time, and is true: the caller must then make it.
 */
bool repair_is_made(struct plotter *plotter, enum repair repair);

#endif
