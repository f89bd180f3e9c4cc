/* Areas, too wide to be lines, whose tone or colour differs between the sheets. */
#ifndef RASTER_COMPARE_TONE_AREAS_H
#define RASTER_COMPARE_TONE_AREAS_H

#include "raster/compare/tone/response.h"

/* Sets FLAG_DARKER. */
void areas_compare(const struct tone_tile tiles[SIDE_COUNT], const struct response *response,
                   struct plane *flags);

#endif
