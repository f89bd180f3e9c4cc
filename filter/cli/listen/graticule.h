/* Finds the frames and graticules of screens among the lines that are drawn. */
#ifndef FILTER_CLI_LISTEN_GRATICULE_H
#define FILTER_CLI_LISTEN_GRATICULE_H

#include "raster/read/hpgl/live.h"

enum { RULINGS_MAX = 8 };

/* Level lines that cross upright ones: two of each make a frame, and four a graticule. */
struct ruled_box {
    struct box box;
    size_t start; /* the offset of its first line */
    bool is_there;
};

/* Start from {0}. */
struct graticule_finder {
    /* Parallel lines with the same two ends; the level ones, and then the upright. */
    struct ruling {
        struct interval span, places;
        double last_place;
        size_t count, start, end;
    } rulings[2][RULINGS_MAX];
    struct ruled_box lines[2];         /* the last each way, which may yet go on after a tick */
    struct ruled_box frame, graticule; /* that the last step has made or added to */
};

/* Takes a step that draws. */
void graticule_follow_step(struct graticule_finder *finder, const struct live_step *step);

/* As a screen does one that is in units of its own, and has lost its scale. */
bool dwarfs(struct box large, struct box small);

bool lie_in_one_place(struct box a, struct box b);

/* Those of one screen lie in one place, as its channels do, side by side, or as an inset. */
bool graticules_clash(struct box earlier, struct box later);

/* Whether they share a third of the larger, as a legend and its screen do not. */
bool frames_clash(struct box a, struct box b);

#endif
