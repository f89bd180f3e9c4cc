/*
 * Changes that are smaller than the tolerance that an image needs, such as the stroke that makes a
 * 6 an 8. Each is judged against how well the rest of the sheet fits, and against its dust.
 */
#ifndef RASTER_COMPARE_DETAIL_CHANGES_H
#define RASTER_COMPARE_DETAIL_CHANGES_H

#include "raster/compare/align.h"

/* Adds to `only`, on the side of the darker sheet. `*is_rough` if a digit could hide in the noise.
 */
bool detail_changes_add(const struct sheet_pair *setup, struct run_map only[2], bool *is_rough,
                        struct failure *failure);

#endif
