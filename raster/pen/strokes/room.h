/*
 * A light pen does not show over dark ink, so a dark area leaves room for the light marks on it.
 * Lines that only cross each other stay whole.
 */
#ifndef RASTER_PEN_STROKES_ROOM_H
#define RASTER_PEN_STROKES_ROOM_H

#include "raster/pen/strokes/cover.h"

enum { ROOM_GRID_SIDE = 32 };

/* Start from {0}. Darkness runs from 0 for white to 255. */
struct dark_map {
    uint8_t darkest;
    uint8_t cells[ROOM_GRID_SIDE][ROOM_GRID_SIDE]; /* the darkest area that may lie in each */
};

/* A mark that the sketcher's pen has just drawn. */
struct drawn_mark {
    struct dark_map *map;
    struct covers *covers;
    struct sketcher *sketcher;
    size_t first_spot;
    uint32_t rgb; /* in the file */
};

/* Notes that the mark is an area, which later ones may need room in. */
bool room_note_ground(const struct drawn_mark *mark, struct failure *failure);

/* Makes room along each of its strokes. */
bool room_for_lines(const struct drawn_mark *mark, struct failure *failure);

/* Makes room along its outline, in the sketcher's coordinates, for the width of the pens. */
bool room_for_edge(const struct drawn_mark *mark, struct path outline, bool is_edge_drawn,
                   struct failure *failure);

#endif
