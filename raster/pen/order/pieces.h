/* A stroke that is longer than a roll may go back is made in pieces, a stretch at a time. */
#ifndef RASTER_PEN_ORDER_PIECES_H
#define RASTER_PEN_ORDER_PIECES_H

#include "raster/pen/sketch.h"

/*
 * Puts the strokes into the empty `pieces`, those longer along X than `back` parted at each
 * multiple of half that. A blade's are left whole, but for weeding boxes. If none is to be parted,
 * `pieces` stays empty.
 */
bool pieces_make(const struct sketch *sketch, bool has_blade, double back, struct sketch *pieces,
                 struct failure *failure);

#endif
