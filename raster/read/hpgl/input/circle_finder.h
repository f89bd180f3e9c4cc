/*
 * Follows a job's moves for a large circle in user units, such as the rim of a Smith chart. A file
 * that draws one meant its units to be square.
 */
#ifndef RASTER_READ_HPGL_INPUT_CIRCLE_FINDER_H
#define RASTER_READ_HPGL_INPUT_CIRCLE_FINDER_H

#include "raster/plot/geometry.h"
#include "raster/read/input.h"

#define CIRCLES_FOLLOWED 32
#define CIRCLE_SECTORS 64

/* A large circle, of which arcs have drawn a part. */
struct partial_circle {
    struct point center;
    double radius;
    uint64_t sectors; /* a bit for each whose middle is drawn */
};

/* Start from {0}. */
struct circle_finder {
    struct point range_with_circle; /* the sides of the first SC under which one is drawn; or 0,0 */
    struct point range, pen;
    bool is_down, is_relative;
    /* The current line, from its start. */
    struct point start;
    struct box box;
    double doubled_area, length;
    int step_count;
    struct partial_circle circles[CIRCLES_FOLLOWED];
};

/* `parameters` is a copy of an input that has no feed, and stands after the mnemonic. */
void circle_finder_follow(struct circle_finder *finder, const char *mnemonic,
                          struct input parameters);

#endif
