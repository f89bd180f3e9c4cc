/* Draws one stroked or filled path of a placement, with a pen or a blade. */
#ifndef RASTER_PEN_STROKES_PATHS_H
#define RASTER_PEN_STROKES_PATHS_H

#include "raster/pen/strokes/cover.h"
#include "raster/pen/strokes/cutting.h"
#include "raster/pen/strokes/room.h"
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
    struct dark_map dark_map; /* only for a pen */
    bool goes_by_color;       /* the placement's layers do */
    unsigned given_warnings;
    bool shows_hidden_lines;
};

/* Whether a fill in this style hides what lies beneath. */
bool style_is_opaque(const struct style *style);

/* `style` is a copy of the mark's, and is used up. `rgb` is its colour as seen from afar. */
bool draw_path_mark(struct mark_drawer *drawer, const struct mark *mark, struct style *style,
                    uint32_t rgb, struct failure *failure);

#endif
