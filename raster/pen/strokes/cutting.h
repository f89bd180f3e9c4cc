/* What a blade makes of one copy of a plot: its lines, and then the contours of its areas. */
#ifndef RASTER_PEN_STROKES_CUTTING_H
#define RASTER_PEN_STROKES_CUTTING_H

#include "raster/pen/strokes/sketcher.h"
#include "raster/plot/weld.h"

/* Start from {0}, and keep it for the sheet. */
struct cutting {
    struct sketch own, *sheet; /* the sketcher draws in the first while a copy is in hand */
    struct weld weld;
    uint32_t paper_rgb; /* white, or the colour of a document's background */
    struct box inked;   /* by the marks so far */
    bool has_told_of_background, has_told_of_swings;
};

void cutting_begin_copy(struct cutting *cutting, struct sketcher *sketcher);

/* Whether a mark is a background, or white on bare paper. Each mark is asked about in turn. */
bool cutting_passes_over(struct cutting *cutting, const struct sketcher *sketcher,
                         const struct plot *plot, const struct mark *mark, uint32_t rgb);

/* Both take the sketcher's coordinates and its tool. */
bool cutting_add_area(struct cutting *cutting, const struct sketcher *sketcher,
                      struct polygon_area area, uint32_t rgb, struct failure *failure);
/* A closed line that leaves the window or the clip is closed along its edge. */
bool cutting_draw_lines(struct sketcher *sketcher, struct path lines, struct work_meter *meter,
                        struct failure *failure);

/* Adds the copy's cuts to the sheet. */
bool cutting_end_copy(struct cutting *cutting, struct sketcher *sketcher, struct work_meter *meter,
                      struct failure *failure);

/* Gives the sketcher its sheet back. */
void cutting_free(struct cutting *cutting, struct sketcher *sketcher);

#endif
