/* What stands out from its surroundings in a tile: lines and lettering, dark or light. */
#ifndef RASTER_COMPARE_TONE_RELIEF_H
#define RASTER_COMPARE_TONE_RELIEF_H

#include "raster/compare/tone/plane.h"

/* In cells. Up to twice this is a line, and what is wider is an area. */
enum { LINE_REACH = 2 };

/* What the margin of a tile leaves for a line to stray. */
enum { STRAY_CELLS_MAX = 3 };

struct relief {
    struct plane values; /* the depths, or for light lines their opposite */
    struct plane peaks;  /* the greatest of those nearby */
    struct plane lines;  /* how far each cell rises above both sides of it, and above the texture */
    struct plane texture; /* how far cells do that all around, as in a halftone */
    struct plane near;    /* the most that a cell nearby rises, if wider lines count too */
};

void relief_find(struct relief *relief, const struct plane *depths, bool is_light,
                 int32_t stray_cells);

#endif
