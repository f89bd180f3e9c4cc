#include "raster/render/mark_painter.h"

#include "raster/render/paint/hatch.h"
#include "raster/render/paint/lines.h"
#include "raster/render/paint/quads.h"
#include "raster/render/paint/round.h"
#include "raster/render/paint/sampler.h"
#include "raster/render/paint/warper.h"
#include "raster/render/ways.h"

/* Turns a surface to the stencil. */
static bool use_stencil(struct painter *painter, struct surface *surface, struct failure *failure)
{
    if (painter->stencil.memory == NULL &&
        !canvas_open(&painter->stencil, BAND_BITS, (uint32_t)painter->scene->box.right,
                     painter->raster->width_px, painter->raster->band_rows, failure))
        return false;
    painter->stencil.box = painter->canvas.box;
    surface->canvas = &painter->stencil;
    surface->microtiles = NULL;
    surface->quads = NULL;
    surface->brush = BIT_BRUSH;
    return true;
}

static void ink_stencil(struct painter *painter, const struct paint_context *paint)
{
    const struct band band = canvas_band(&painter->stencil, painter->raster);
    const int32_t left = painter->stencil.box.left;
    for (size_t i = 0; i < band.touched_count; i++)
        for (int32_t y = paint->surface.clip.top; y < paint->surface.clip.bottom; y++) {
            const struct span span = {y, left + 8 * (int32_t)band.touched[i].start,
                                      left + 8 * (int32_t)band.touched[i].end};
            ink_spans_through(paint, &painter->stencil, &span, 1);
        }
    canvas_clear(&painter->stencil, &band);
}

/* The surface is the paint's, clipped to the area. */
static bool ink_area_in_rows(struct painter *painter, const struct paint_context *paint,
                             struct surface surface, struct point near, struct failure *failure)
{
    if (!paint->gstate->is_hatched)
        return area_ink(&painter->area, paint, NULL, failure);
    if (!use_stencil(painter, &surface, failure) ||
        !(paint->gstate->is_dashed
              ? paint_dashed_hatch(&surface, paint->gstate, &painter->dashes, failure)
              : paint_solid_hatch(&surface, paint->gstate, near, failure)) ||
        !area_ink(&painter->area, paint, &painter->stencil, failure))
        return false;
    const struct band hatching = canvas_band(&painter->stencil, painter->raster);
    canvas_clear(&painter->stencil, &hatching);
    return true;
}

static bool paint_area(struct painter *painter, const struct paint_context *paint,
                       struct entries group, struct failure *failure)
{
    const struct scene *scene = painter->scene;
    const struct gstate *gstate = paint->gstate;
    const struct plot *plot = gstate->mapping->plot;
    struct band_area *area = &painter->area;
    area_clear(area);
    for (const uint32_t *entry = group.first; entry < group.end; entry++) {
        const struct item *item = &scene->items.items[*entry];
        if (item_reaches(item, paint->surface.clip) &&
            !area_add(area, paint, item_path(scene, item, &painter->room), item->cuts, failure))
            return false;
    }
    struct surface surface = paint->surface;
    surface.clip = pixel_box_intersection(surface.clip, area->box);
    if (pixel_box_is_empty(surface.clip))
        return true;
    const struct mark *mark = item_mark(scene, &scene->items.items[*group.first]);
    const struct point near = path_store_part(&plot->paths, mark->range, mark->packing,
                                              (struct path_range){0, 1, 0, 1}, &painter->room)
                                  .points[0];
    painter->canvas.work += area_work(area, &painter->canvas, surface.clip) +
                            (gstate->is_hatched ? hatch_work(gstate, surface.clip) : 0);
    const enum area_way way = choose_area_way(area, paint);
    if (way == AREA_BY_PIXELS)
        return ink_area_in_rows(painter, paint, surface, near, failure);

    /* That is all its work, whichever way it is painted. */
    const uint64_t work = painter->canvas.work + painter->stencil.work;
    const bool is_inked =
        way == AREA_IN_MICROTILES
            ? microtile_area_ink(&painter->microtile_area, area, paint, surface.clip, near, failure)
            : ink_area_in_rows(painter, paint, surface, near, failure);
    painter->canvas.work = work;
    painter->stencil.work = 0;
    return is_inked;
}

static bool paint_path(struct painter *painter, const struct surface *surface,
                       const struct gstate *gstate, const struct item *item,
                       struct failure *failure)
{
    const struct scene *scene = painter->scene;
    const struct slice *slice = item->is_slice ? &scene->slices.items[item->detail] : NULL;
    const struct path path = item_path(scene, item, &painter->room);
    if (!gstate->is_dashed || (slice != NULL && slice->is_solid)) {
        paint_solid_lines(surface, gstate, path, item->cuts);
        return true;
    }
    const double phase_plu =
        slice != NULL ? slice->dash_phase_plu
                      : mark_dash_phase_plu(gstate->mapping->plot, item_mark(scene, item));
    return paint_dashed_lines(surface, gstate, path, item->cuts, phase_plu, &painter->dashes,
                              failure);
}

static bool paint_strokes(struct painter *painter, const struct paint_context *paint,
                          struct entries group, struct failure *failure)
{
    const struct scene *scene = painter->scene;
    const struct gstate *gstate = paint->gstate;
    struct surface surface = paint->surface;
    if (gstate->needs_stencil && !use_stencil(painter, &surface, failure))
        return false;
    for (const uint32_t *entry = group.first; entry < group.end; entry++) {
        const struct item *item = &scene->items.items[*entry];
        const struct mark *mark = item_mark(scene, item);
        if (item->kind == ITEM_AREA) { /* which follows the hairlines along its slivers */
            struct paint_context area_paint = *paint;
            area_paint.surface = surface;
            if (!paint_area(painter, &area_paint, (struct entries){entry, group.end}, failure))
                return false;
            break;
        }
        if (item->kind == ITEM_HAIRLINE)
            paint_hairline(&surface, &scene->hairlines.items[item->detail]);
        else if (item->kind == ITEM_GLYPHS)
            paint_glyphs(&surface, gstate, mark,
                         path_store_glyphs(&gstate->mapping->plot->paths,
                                           item->is_slice ? scene->slices.items[item->detail].range
                                                          : mark->range),
                         &scene->sprites);
        else if (item_reaches(item, surface.clip) &&
                 !paint_path(painter, &surface, gstate, item, failure))
            return false;
    }
    if (gstate->needs_stencil)
        ink_stencil(painter, paint);
    return true;
}

static void paint_round_area(const struct paint_context *paint, struct path path)
{
    const struct plot_mapping *mapping = paint->gstate->mapping;
    struct arc arc;
    if (area_is_round(path, &mapping->to_device, &arc)) {
        const struct round_shape shape =
            round_shape_of(&arc, (struct point){-0.5, -0.5}, paint->surface.curve_algorithm);
        paint_round(&paint->surface, &shape, ROUND_DISC, 0, 0);
    }
}

static bool paint_stencil_image(struct painter *painter, const struct paint_context *paint,
                                const struct placed_image *placed, struct failure *failure)
{
    const bool only_adds =
        paint->surface.brush.kind == BRUSH_SET_BITS && paint->gstate->pattern == NULL;
    struct paint_context bits = *paint;
    bits.surface.microtiles = NULL;
    if (!only_adds && !use_stencil(painter, &bits.surface, failure))
        return false;
    if (!paint_sharp_stencil(&bits, placed, failure))
        return false;
    if (!only_adds)
        ink_stencil(painter, paint);
    return true;
}

/* By how much each side of the unit square must be stretched to be a pixel across. */
static struct point stretch_to_a_pixel(const struct transform *square_to_device)
{
    const struct transform *t = square_to_device;
    const double area = fabs(t->xx * t->yy - t->xy * t->yx);
    return (struct point){
        greater(1, lesser(hypot(t->xy, t->yy) / area, 1 / hypot(t->xx, t->yx) * M_SQRT2)),
        greater(1, lesser(hypot(t->xx, t->yx) / area, 1 / hypot(t->xy, t->yy) * M_SQRT2))};
}

static struct transform stretched(const struct image *image, const struct transform *to_plu,
                                  struct point stretch)
{
    const struct transform about_middle = {stretch.x,
                                           0,
                                           0,
                                           stretch.y,
                                           (1 - stretch.x) * image_width_px(image) / 2,
                                           (1 - stretch.y) * image_height_px(image) / 2};
    return transform_then(about_middle, *to_plu);
}

/* Rules are often images, and one that is thinner than a pixel would vanish between two centres. */
static struct placed_image at_least_a_pixel(struct placed_image placed,
                                            const struct transform *to_device)
{
    const struct transform square = transform_then(
        transform_scaling(image_width_px(placed.image), image_height_px(placed.image)),
        transform_then(placed.pixels_to_plu, *to_device));
    const struct point stretch = stretch_to_a_pixel(&square);
    if (stretch.x > 1 || stretch.y > 1) {
        placed.pixels_to_plu = stretched(placed.image, &placed.pixels_to_plu, stretch);
        if (placed.mask != NULL)
            placed.mask_to_plu = stretched(placed.mask, &placed.mask_to_plu, stretch);
    }
    return placed;
}

static bool paint_any_image(struct painter *painter, struct paint_context *paint,
                            const struct item *item, struct failure *failure)
{
    const struct plot_mapping *mapping = paint->gstate->mapping;
    const struct placed_image *stored = mark_image(mapping->plot, item_mark(painter->scene, item));
    /* The rows of an RTL image are apart only as an accident of how they were sent. */
    const struct placed_image widened =
        mapping->plot->is_document ? at_least_a_pixel(*stored, &mapping->to_device) : *stored;
    const struct placed_image *placed = &widened;
    quads_flush(&paint->surface);
    if (item->kind == ITEM_SHARP_STENCIL)
        return paint_stencil_image(painter, paint, placed, failure);
    if (!image_needs_warping(placed))
        return paint_image(paint, placed, failure);
    paint_move_screen(paint, item->mark);
    return paint_warped_image(paint, placed, item->box, failure);
}

bool paint_mark(struct painter *painter, struct paint_context *paint, struct entries group,
                struct failure *failure)
{
    const struct item *item = &painter->scene->items.items[*group.first];
    switch ((enum item_kind)item->kind) {
    case ITEM_AREA:
        return paint_area(painter, paint, group, failure);
    case ITEM_ROUND_AREA:
        paint_round_area(paint, item_path(painter->scene, item, &painter->room));
        return true;
    case ITEM_IMAGE:
    case ITEM_SHARP_STENCIL:
        return paint_any_image(painter, paint, item, failure);
    default:
        return paint_strokes(painter, paint, group, failure);
    }
}
