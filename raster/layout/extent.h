/* How far a plot reaches: its ink, and the sheet that it is seen on when no option says otherwise.
 */
#ifndef RASTER_LAYOUT_EXTENT_H
#define RASTER_LAYOUT_EXTENT_H

#include "raster/plot/plot.h"

/* The margin round the ink, where the file gives no sheet: whole pixels at any usual resolution. */
#define CROP_MARGIN_PLU (PLU_PER_INCH / 10)

struct extent {
    struct box sheet;   /* the file's own; each side that it left open follows the ink */
    struct box ink;     /* within it; BOX_EMPTY if there is none */
    struct box lines;   /* likewise, without the pens' widths */
    struct box all_ink; /* in it or not; if all marks are white, the box round them */
    bool loses_ink;     /* more than the outer half of a line that runs along the edge */
};

/* `given` is the plot's sheet, or BOX_EVERYTHING to disregard it. */
struct extent extent_of_plot(const struct plot *plot, struct box given, double margin_plu);

/* The same for a blade, which does not cut a background. */
struct extent extent_of_cuts(const struct plot *plot, struct box given, double margin_plu);

#endif
