/* The small spots in which two sheets do not fit, and how well the rest of them does. */
#ifndef RASTER_COMPARE_DETAIL_SPOTS_H
#define RASTER_COMPARE_DETAIL_SPOTS_H

#include "raster/base/array.h"
#include "raster/compare/detail/misfit.h"
#include "raster/plot/geometry.h"

/* A misfit of less is never a change, since ink that fills a narrow gap leaves as much. */
#define LEAST_SHARE 0.28F

enum { SHARE_BINS = 200 };

/* Among the marks of the sheet that lacks it. On a dark ground they are light. */
enum spot_setting {
    SPOT_ALONE,
    SPOT_BESIDE, /* next to one, or in a gap as a decimal point is */
    SPOT_JOINING /* it runs from one to another, as a piece of a stroke does */
};

struct spot {
    struct point peak;
    double length_px;
    float share;   /* its greatest misfit */
    float mass_px; /* how much black it amounts to */
    float depth;   /* of the darker sheet at its peak */
    size_t darker; /* which sheet */
    size_t owner;  /* which it is a mark on, dark or light */
    enum spot_setting setting;
};

struct spot_pixel {
    int32_t x, y;
    size_t spot;
};

/* Start from {0}; the owner frees the items. */
struct spots {
    ARRAY_OF(struct spot) all;
    ARRAY_OF(struct spot_pixel) pixels;
    uint64_t squares[SHARE_BINS]; /* that both sheets have edges in, by their greatest misfit */
};

/* Adds those inside the margin of the patch with this corner. It spoils the misfit's shares. */
bool spots_gather(struct spots *spots, struct misfit *misfit, int32_t left, int32_t top,
                  struct failure *failure);

#endif
