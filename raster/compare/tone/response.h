/* What printing and scanning did to all the tones of a sheet, as told by the two sheets. */
#ifndef RASTER_COMPARE_TONE_RESPONSE_H
#define RASTER_COMPARE_TONE_RESPONSE_H

#include "raster/compare/tone/tile.h"

enum tone_range {
    RANGE_GRAYS,
    RANGE_HALFTONES, /* black and white, with dots for the tints */
    RANGE_THRESHOLD  /* each tint has turned black or white */
};

struct response {
    uint8_t curve[256];  /* the depth on the moving sheet of a depth on the fixed one */
    int32_t stray_cells; /* the tolerance, which the caller sets */
    bool has_drawing;    /* the fixed sheet is not pixels */
    bool keeps_colors;   /* both do */
    enum tone_range ranges[SIDE_COUNT];
    bool drops_colors[SIDE_COUNT]; /* it may lack a light one, as a scan in black and white does */
};

bool response_find(const struct tone_sheet sheets[SIDE_COUNT], struct response *response,
                   struct failure *failure);

#endif
