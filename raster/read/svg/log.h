/* The warnings that one file has earned, and the work that it has asked for. */
#ifndef RASTER_READ_SVG_LOG_H
#define RASTER_READ_SVG_LOG_H

#include "raster/read/input.h"

enum { SVG_WARNINGS_MAX = 20, SVG_WARNING_BYTES = 200 };

/* Start with only the first two fields set. */
struct svg_log {
    const struct context *context;
    const struct input *input;
    double spent_points;
    bool is_quiet;
    size_t warning_count;
    char warnings[SVG_WARNINGS_MAX][SVG_WARNING_BYTES];
};

/* Each message is given once, at its first place. */
void svg_warn(struct svg_log *log, int64_t offset, const char *format, ...) PRINTF_LIKE(3);

/* Reading so many bytes of markup is as much work as drawing a point. */
#define SVG_BYTES_PER_POINT 8.0

/*
 * Counts work, in points. Fails on a cancel, or once entities, references or gzip have made far
 * more work than a file of this size could spell out.
 */
bool svg_spend(struct svg_log *log, double point_count, struct failure *failure);

#endif
