/* --stamp: a line of the user's text on each page. */
#ifndef RASTER_LAYOUT_STAMP_H
#define RASTER_LAYOUT_STAMP_H

#include "raster/layout/layout.h"

#define STAMP_ROOM_PLU (5.5 * PLU_PER_MM)

/* Adds the stamp to the page, or to each nested drawing. Its placements are then the result. The
 * caller frees that. */
struct placement *stamp_page(const struct layout *layout, struct page *page,
                             struct failure *failure);

#endif
