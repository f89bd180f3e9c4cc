/* A gstate: one style of one placement, worked out for the device once and shared by its marks. */
#ifndef RASTER_RENDER_PAINT_GSTATE_H
#define RASTER_RENDER_PAINT_GSTATE_H

#include "raster/plot/plot.h"
#include "raster/render/paint/color_map.h"
#include "raster/render/paint/stroker.h"

/* A placement on the device. */
struct plot_mapping {
    const struct plot *plot;
    struct transform to_device, to_plot;
    struct point scale;   /* pixels to a plotter unit, across and down */
    double page_scale;    /* from the plot to the page */
    double min_width_plu; /* of a line */
    int32_t sampling;     /* pixels along one of the output: more than 1 if that is antialiased */
    uint32_t *shape_sprites; /* for each glyph shape of the plot: a sprite's index plus one, or 0 */
    size_t first_clip;       /* among the scene's */
    struct pixel_box clip;
    struct screen_origin screen_origin; /* halftones move with the plot, so that tiles match */
};

/* Where a page is halftoned: not at all, to black dots, or to dots of each ink. */
enum halftoning { HALFTONE_NONE, HALFTONE_MONO, HALFTONE_INKS };

/* A style has a gstate for each. */
enum gstate_use { USE_STROKES, USE_AREAS, USE_FINE_LETTERING, USE_COUNT };

struct gstate {
    struct brush brush; /* of `rgb` */
    struct pixel_box clip;
    enum brush_kind partial;    /* if its plain ink covers only its tint; otherwise BRUSH_NONE */
    bool needs_stencil;         /* its pieces cannot simply be painted over each other */
    bool is_dashed, is_hatched; /* as the style asks, unless that is too fine to show */
    uint8_t alpha;              /* up to ALPHA_OPAQUE */
    struct pixel_pen pixel_pen;
    const struct plot_mapping *mapping;
    const struct style *style;
    const struct pattern *pattern; /* or NULL */
    struct ink ink;
    uint32_t rgb;      /* with its tint */
    struct box bounds; /* the sheet and the window, on the device */
};

/* The brush is set later, by gstate_load(), once the page's format is known. */
struct gstate gstate_of(const struct plot_mapping *mapping, const struct style *style,
                        enum gstate_use use, enum halftoning halftoning);
void gstate_load(struct gstate *gstate, const struct color_map *color_map);

/* Of the hatch lines that are drawn. Where they overlap many times, fewer serve. */
double gstate_hatch_spacing_plu(const struct gstate *gstate);

/* Notes the colours that the gstate paints, other than those of images. */
void gstate_note_colors(const struct gstate *gstate, struct color_map *color_map);

/* Whether an image's colour is all that a halftone would have to show. */
static inline bool gstate_has_plain_texture(const struct gstate *gstate)
{
    return gstate->pattern == NULL && gstate->alpha == ALPHA_OPAQUE &&
           (gstate->rgb == RGB_BLACK || gstate->rgb == RGB_WHITE);
}

/* Whether it merges as PDF and SVG mean it. In HP-GL the same operation is also used for masking.
 */
static inline bool gstate_darkens(const struct gstate *gstate)
{
    return gstate->ink.rop == ROP_MERGE && gstate->mapping->plot->is_document;
}

static inline struct stroking gstate_stroking(const struct gstate *gstate)
{
    return (struct stroking){&gstate->pixel_pen, &gstate->mapping->to_device, &gstate->bounds};
}

#endif
