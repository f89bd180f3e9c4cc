/*
 * A comment at the start of a file that gives the default P1 and P2 of the plotter that it was sent
 * to. IP could not, as IN undoes it.
 */
#ifndef RASTER_READ_HPGL_INPUT_CORNERS_NOTE_H
#define RASTER_READ_HPGL_INPUT_CORNERS_NOTE_H

#include "raster/plot/geometry.h"
#include "raster/read/input.h"

/* For a file with no note: those of the 7475A with A4, for which most instruments were made. */
#define USUAL_CORNERS ((struct box){{603, 521}, {10603, 7721}})

enum { CORNERS_NOTE_BYTES = 80 };

void corners_note_spell(struct box corners, char note[CORNERS_NOTE_BYTES]);

/* Takes nothing unless a whole note comes next. */
bool corners_note_read(struct input *input, struct box *corners);

#endif
