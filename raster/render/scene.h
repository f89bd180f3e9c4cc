/*
 * The scene: a page made ready for painting in any order of bands. It holds no outlines, only
 * items that point into the plots' paths, binned by row, so its memory follows the drawing.
 */
#ifndef RASTER_RENDER_SCENE_H
#define RASTER_RENDER_SCENE_H

#include "raster/render/bins.h"
#include "raster/render/clips.h"
#include "raster/render/glyphs.h"
#include "raster/render/paint/convex.h"
#include "raster/render/render.h"

enum item_kind {
    ITEM_HAIRLINE,
    ITEM_LONG_BAR,
    ITEM_STROKE,
    ITEM_GLYPHS,
    ITEM_AREA,
    ITEM_ROUND_AREA,
    ITEM_IMAGE,
    ITEM_SHARP_STENCIL
};

/* A path: part of a mark's, or of the scene's own. For ITEM_GLYPHS, a range of the plot's glyphs.
 */
struct slice {
    struct path_range range;
    bool is_traced;
    bool is_solid;         /* though its mark is dashed: the dash round the corner of a seam */
    double dash_phase_plu; /* at its first point */
};

/* A mark, or a piece of a large one. The items of one mark follow each other. */
struct item {
    struct pixel_box box; /* where it can matter */
    uint32_t gstate, mark;
    uint32_t detail; /* its index among the hairlines, long bars or slices, if it is one */
    uint8_t kind;    /* enum item_kind */
    uint8_t cuts;    /* CUT_AT_START and CUT_AT_END */
    bool is_slice;   /* or its path is the whole mark's */
};

struct scene {
    struct pixel_box box; /* what is painted: finer than the output, if that is antialiased */
    enum band_way band_way;
    enum line_algorithm line_algorithm;
    enum curve_algorithm curve_algorithm;
    const struct context *context;
    struct budget *budget;
    bool is_negative, arcs_are_chords;
    struct color_map color_map;
    struct plot_mapping *mappings;
    size_t mapping_count;
    ARRAY_OF(struct gstate) gstates;
    ARRAY_OF(struct item) items;
    ARRAY_OF(struct hairline) hairlines;
    ARRAY_OF(struct long_bar) long_bars;
    ARRAY_OF(struct slice) slices;
    struct glyph_sprites sprites;
    struct scene_clips clips;
    struct path_buffer traced; /* curves as chords, and the seams of split subpaths */
    struct bins bins;          /* filled once the size of a band is known */
};

/* Paints `sampling` pixels for each one, both ways. scene_free() is needed after a failure too. */
bool scene_build(struct scene *scene, const struct page *page,
                 const struct render_settings *settings, int32_t sampling, struct failure *failure);

void scene_free(struct scene *scene);

/* Adds the gstates and the items for all marks of the mapping's plot. */
bool scene_add_placement(struct scene *scene, const struct plot_mapping *mapping,
                         enum halftoning halftoning, struct failure *failure);

/* Adds the items for one mark of the gstate's plot. */
bool scene_add_mark(struct scene *scene, uint32_t gstate, uint32_t mark, struct path_room *room,
                    struct failure *failure);

/* Adds an item for some of the filled glyphs of a mark, which have sprites and this box. */
bool scene_add_glyphs(struct scene *scene, struct item item, struct path_range glyphs,
                      struct box box, struct failure *failure);

/* Adds a hairline, as a piece of the item's mark. */
bool scene_add_hairline(struct scene *scene, struct item item, struct line line,
                        struct failure *failure);

static inline bool item_reaches(const struct item *item, struct pixel_box box)
{
    return (item->box.top < box.bottom) & (item->box.bottom > box.top) &
           (item->box.left < box.right) & (item->box.right > box.left);
}

static inline const struct mark *item_mark(const struct scene *scene, const struct item *item)
{
    return &scene->gstates.items[item->gstate].mapping->plot->marks.items[item->mark];
}

/* The path may lie in `room`. */
struct path item_path(const struct scene *scene, const struct item *item, struct path_room *room);

#endif
