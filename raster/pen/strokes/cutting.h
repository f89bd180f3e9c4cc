/* What a blade makes of one copy of a plot: its lines, and then the contours of its areas. */
#ifndef RASTER_PEN_STROKES_CUTTING_H
#define RASTER_PEN_STROKES_CUTTING_H

#include "raster/pen/strokes/sketcher.h"
#include "raster/plot/weld.h"

/* Start from {0}, and keep it for the sheet. */
struct cutting {
    struct sketch own, *sheet; /* the sketcher draws in the first during a copy */
    struct weld weld;
    const struct mark *background; /* or NULL */
    uint32_t paper_rgb;            /* its colour, or white */
    bool has_reported_background, has_reported_swings, has_reported_width;
};

void cutting_begin_copy(struct cutting *cutting, struct sketcher *sketcher,
                        const struct plot *plot);

/* Tells, once, that a line so wide on the page is only cut along its middle. */
void cutting_note_width(struct cutting *cutting, const struct sketcher *sketcher, double width_plu);

/* Both take the sketcher's coordinates and its tool. */
bool cutting_add_area(struct cutting *cutting, const struct sketcher *sketcher,
                      struct polygon_area area, uint32_t rgb, bool is_opaque,
                      struct failure *failure);
/* A closed line that leaves the window or the clip is closed along its edge. */
bool cutting_draw_lines(struct sketcher *sketcher, struct path lines, struct work_meter *meter,
                        struct failure *failure);

/* Adds the copy's cuts to the sheet. */
bool cutting_end_copy(struct cutting *cutting, struct sketcher *sketcher, struct work_meter *meter,
                      struct failure *failure);

/* Gives the sketcher its sheet back. */
void cutting_free(struct cutting *cutting, struct sketcher *sketcher);

#endif
