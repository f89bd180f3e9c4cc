/* The result as an ordinary plot: an image of a few colours, and a frame round each place. */
#ifndef RASTER_COMPARE_PICTURE_H
#define RASTER_COMPARE_PICTURE_H

#include "raster/compare/places.h"
#include "raster/plot/plot.h"

enum {
    SAME_RGB = 0xbbbbbb,
    PALE_RGB = 0xdddddd,
    REMOVED_RGB = 0xff0000,
    ADDED_RGB = 0x0000ff,
    BOTH_RGB = 0xaa00cc,
    FRAME_RGB = 0xff9900
};

enum picture_kind {
    PICTURE_NONE,
    PICTURE_COLOR,  /* removed is red, added blue, and what is both purple */
    PICTURE_BLACK,  /* removed is hollow, and added solid */
    PICTURE_FRAMES, /* only those and the sheet's edge, for an output that holds no image */
};

struct picture_setup {
    enum picture_kind kind;
    const struct run_map *same;      /* all the ink of one sheet */
    bool shows_faint_ink;            /* of that */
    const struct run_map *only;      /* what was removed, and what was added */
    struct box sheet;                /* that the maps cover */
    double dpi;                      /* of the maps */
    const struct place_list *places; /* in the sheet's units */
};

struct plot *picture_of_changes(const struct picture_setup *setup, struct failure *failure);

bool picture_add_frames(struct plot *plot, const struct picture_setup *setup,
                        struct failure *failure);

#endif
