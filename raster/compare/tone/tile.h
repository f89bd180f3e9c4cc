/* The same tile of both sheets, ready to be judged. All levels are of 255. */
#ifndef RASTER_COMPARE_TONE_TILE_H
#define RASTER_COMPARE_TONE_TILE_H

#include "raster/compare/tone/plane.h"
#include "raster/compare/tone/sheet.h"

enum { FIXED, MOVING, SIDE_COUNT };
enum { GRAY = CHANNEL_COUNT, LAYER_COUNT };

/* The numbers of the bits that say what was found in a cell. Add a side to the first two. */
enum {
    FLAG_DARKER,
    FLAG_HALFTONE = SIDE_COUNT,
    FLAG_STROKE = 2 * SIDE_COUNT /* it branches from a line on both sheets, as dirt seldom does */
};

struct tone_tile {
    /* Of red, green, blue and gray, blurred. 0 is the paper, and 255 is no light at all. */
    struct plane depths[LAYER_COUNT];
    struct plane deepest, chroma; /* the greatest of the first three, and that less the least */
    struct plane grain;
};

/*
 * `left` and `top` are of the first cell inside the margin. The fixed sheet's depths go through the
 * curve, unless that is NULL. False if both tiles are blank, and they are then left unfinished.
 */
bool tone_tiles_load(const struct tone_sheet sheets[SIDE_COUNT], const uint8_t curve[256],
                     int32_t left, int32_t top, struct tone_tile tiles[SIDE_COUNT]);

#endif
