/* How light the bare paper is across a scan. It drifts slowly, whereas a tint has an edge. */
#ifndef RASTER_COMPARE_TONE_PAPER_H
#define RASTER_COMPARE_TONE_PAPER_H

#include "raster/compare/tone/sheet.h"

/* Fills in the paper of `tones`. The other sheet helps to tell where there is no tint. */
bool paper_find(struct tone_sheet *tones, const struct tone_sheet *other, struct failure *failure);

#endif
