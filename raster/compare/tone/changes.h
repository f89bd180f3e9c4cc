/*
 * Changes of tone and colour, where a sheet is pixels. The runs of ink cannot tell them, since
 * there any ink matches any other.
 */
#ifndef RASTER_COMPARE_TONE_CHANGES_H
#define RASTER_COMPARE_TONE_CHANGES_H

#include "raster/compare/align.h"
#include "raster/compare/places.h"

/* Start from {0}. The maps are on the grid of the sheets' ink, and in the order of the sheets. */
struct tone_changes {
    struct run_map darker[2];
    struct run_map halftones[2]; /* where a sheet has at most dots, and the other a tint */
    double blur_px;              /* how far a change is spread */
    struct speck_sizes specks;   /* of dirt then. What stands apart from lines is SHADE_DASHED */
};

bool tone_changes_find(const struct sheet_pair *setup, struct tone_changes *changes,
                       struct failure *failure);

void tone_changes_free(struct tone_changes *changes);

#endif
