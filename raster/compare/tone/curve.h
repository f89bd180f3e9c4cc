/* The tone curve between two sheets, fitted to the even areas that they share. */
#ifndef RASTER_COMPARE_TONE_CURVE_H
#define RASTER_COMPARE_TONE_CURVE_H

#include <stdbool.h>
#include <stdint.h>

enum { BIN_LEVELS = 4, BIN_COUNT = 256 / BIN_LEVELS, INK_DEPTH = 24, LEAST_CELLS = 30 };

struct curve_samples {
    uint64_t cells[BIN_COUNT][BIN_COUNT]; /* by their depth on the first sheet, and on the second */
    int32_t blacks[2];                    /* the greatest depth on each */
    bool is_scan;                         /* the second */
};

/* With nothing to go by, it is straight. */
void curve_fit(const struct curve_samples *samples, uint8_t curve[256]);

#endif
