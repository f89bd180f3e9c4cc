/* Lines and lettering, dark or light, that stand out from their ground on only one sheet. */
#ifndef RASTER_COMPARE_TONE_LINES_H
#define RASTER_COMPARE_TONE_LINES_H

#include "raster/compare/tone/relief.h"
#include "raster/compare/tone/response.h"

/* Room to work in. */
struct line_planes {
    struct relief reliefs[SIDE_COUNT][LAYER_COUNT];
    struct plane doubts[SIDE_COUNT];
};

/* Sets the flags of each kind. */
void lines_compare(const struct tone_tile tiles[SIDE_COUNT], const struct response *response,
                   struct line_planes *planes, struct plane *flags);

#endif
