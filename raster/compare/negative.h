/* Scans that have light lines on a dark ground, as a blueprint has. */
#ifndef RASTER_COMPARE_NEGATIVE_H
#define RASTER_COMPARE_NEGATIVE_H

#include "raster/compare/align.h"

/*
 * Makes such a scan draw as its opposite, unless the other sheet is meant to be dark too. The plots
 * are those of the sheets.
 */
bool negatives_invert(const struct sheet sheets[2], struct plot *const plots[2],
                      bool is_negative[2], struct failure *failure);

#endif
