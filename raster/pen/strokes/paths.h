/* Draws one stroked or filled path of a placement, with a pen or a blade. */
#ifndef RASTER_PEN_STROKES_PATHS_H
#define RASTER_PEN_STROKES_PATHS_H

#include "raster/pen/strokes/cover.h"
#include "raster/pen/strokes/cutting.h"
#include "raster/plot/page.h"

/* The bits of a raster operation that matter to lines and areas, and the two that ink can do. */
enum { ROP_VECTOR_BITS = 0x33, MERGE_REPLACES = 0x30, MERGE_DARKENS = 0x20 };

struct mark_drawer {
    struct sketcher *sketcher;
    const struct profile *profile;

    const struct page *page;
    const struct placement *placement;
    struct path_buffer flat, pieces, cut;
    struct clip_region region;
    struct cutting cutting; /* only for a blade */
    struct covers covers;
    unsigned given_warnings;
    bool shows_hidden_lines;
};

/* Whether a fill in this style hides what lies beneath. */
bool style_is_opaque(const struct style *style);

/* `rgb` is the mark's colour as seen from afar. */
bool draw_path_mark(struct mark_drawer *drawer, const struct mark *mark, uint32_t rgb,
                    struct failure *failure);

#endif
