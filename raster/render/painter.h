/* Paints the items of a scene into one band at a time. Each thread has a painter of its own. */
#ifndef RASTER_RENDER_PAINTER_H
#define RASTER_RENDER_PAINTER_H

#include "raster/render/clip_spans.h"
#include "raster/render/paint/backdrop.h"
#include "raster/render/paint/microtile_area.h"
#include "raster/render/scene.h"

struct painter {
    const struct scene *scene;
    const struct raster *raster; /* of the canvas, and as wide as one slice */
    struct canvas canvas;
    struct canvas stencil; /* opened when first needed, and blank between marks */
    struct microtile_quads quads;
    struct band_area area;
    struct microtile_area microtile_area;
    struct clip_spans clip_spans;
    struct backdrop backdrop;
    struct path_buffer dashes;
    struct path_room room;
    /* For bands of runs, and made when first needed. */
    struct run_list *run_list;
    struct run_scan *run_scan;
    ARRAY_OF(uint32_t) entries;
};

/* painter_close() is needed after a failure too. */
bool painter_open(struct painter *painter, const struct scene *scene, const struct raster *raster,
                  struct failure *failure);
void painter_close(struct painter *painter);

/* The canvas must be blank. */
bool painter_paint(struct painter *painter, struct pixel_box box, struct failure *failure);

/*
 * Lists a whole band as runs, and gives the scan of them, which lasts until the next call. That is
 * NULL if the band is to be painted instead.
 */
bool painter_list_runs(struct painter *painter, struct pixel_box box, struct run_scan **scan,
                       struct failure *failure);

/* Charges the page's budget with the work that its canvases have counted. */
bool painter_charge(struct painter *painter, struct failure *failure);

#endif
