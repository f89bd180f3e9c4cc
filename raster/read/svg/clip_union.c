/* The one outline round the shapes of a clip path, each by its own rule and within its own clip. */
#include "raster/plot/clip_region.h"
#include "raster/plot/trace.h"
#include "raster/plot/weld.h"
#include "raster/read/svg/walk.h"

/* A small drawing may be enlarged, so chords stray by a share of their shape's size. */
#define STRAY_SHARE 2e-5
#define GRID_STEPS 1e9
#define CHORD_NS 30

enum { ANY_INK = WELD_PAPER + 1 };

struct uniter {
    struct svg_walk *walk;
    struct clipping outer;
    struct transform to_grid;
    struct weld weld;
    struct clip_region region;
    struct path_buffer flat, cut;
};

static bool add_part(struct uniter *self, const struct svg_clip_part *part, struct path path)
{
    struct failure *failure = self->walk->failure;
    const struct box box = box_intersection(path_box(path), part->clipping.window);
    if (!(box_width(box) > 0 && box_height(box) > 0))
        return true;
    const double tolerance = greater(STRAY_SHARE * box_longer_side(box), 1 / self->to_grid.xx);
    path_clear(&self->flat);
    path_clear(&self->cut);
    if (!trace_flatten_limited(path, tolerance, box, &self->walk->log.context->limits, &self->flat,
                               failure) ||
        !work_meter_add(&self->region.meter, CHORD_NS * (double)self->flat.points.count, failure))
        return false;
    struct polygon_area area = {path_view(&self->flat), part->rule};
    if (part->clipping.clip != self->outer.clip) {
        if (!clip_region_take(&self->region, self->walk->builder.plot, part->clipping.clip,
                              tolerance, failure) ||
            !clip_region_cut_area(&self->region, area, &self->cut, failure))
            return false;
        area = (struct polygon_area){path_view(&self->cut), FILL_EVEN_ODD};
    }
    return weld_add(&self->weld, area, &self->to_grid, transform_box(&self->to_grid, box), ANY_INK,
                    failure) &&
           limit_allows(&self->walk->log.context->limits, LIMIT_POLYGON_POINTS,
                        (double)self->weld.rings.points.count, failure);
}

static bool add_contours(struct uniter *self, struct path_buffer *out)
{
    struct failure *failure = self->walk->failure;
    const struct transform to_plot = transform_inverse(self->to_grid);
    struct rings rings = {0};
    bool is_added = weld_contours(&self->weld, &self->region.meter, &rings, failure);
    for (size_t i = 0; is_added && i < rings.list.count; i++) {
        const struct ring *ring = &rings.list.items[i];
        for (size_t at = 0; is_added && at < ring->count; at++)
            is_added = (at == 0 ? path_move : path_line)(
                out, transform_point(&to_plot, ring_points(&rings, ring)[at]), failure);
        is_added = is_added && path_close(out, failure);
    }
    rings_free(&rings);
    return is_added;
}

bool svg_unite_parts(struct svg_walk *walk, const struct svg_collector *parts,
                     struct clipping outer, struct path_buffer *out)
{
    const struct box box = box_intersection(box_intersection(parts->box, outer.window),
                                            box_grown((struct box){0}, PLU_MAX));
    const double scale = GRID_STEPS / box_longer_side(box);
    if (!(box_width(box) > 0 && box_height(box) > 0 && scale < GRID_STEPS * GRID_STEPS))
        return true;
    struct uniter self = {walk, outer,
                          transform_then(transform_translation(-box.min.x, -box.min.y),
                                         transform_scaling(scale, scale)),
                          .region.meter = {walk->log.context, &walk->budget, 0}};
    const struct path all = path_view(&parts->path);
    struct svg_clip_part before = {0};
    bool is_united = true;
    for (size_t i = 0; is_united && i < parts->parts.count; i++) {
        struct svg_clip_part part = parts->parts.items[i];
        part.clipping.window = box_intersection(part.clipping.window, box);
        is_united = add_part(
            &self, &part,
            (struct path){all.verbs + before.verb_end, all.points + before.point_end,
                          part.verb_end - before.verb_end, part.point_end - before.point_end});
        before = part;
    }
    is_united = is_united && add_contours(&self, out) &&
                svg_spend(&walk->log, (double)out->points.count / 8, walk->failure);
    weld_free(&self.weld);
    clip_region_free(&self.region);
    path_free(&self.flat);
    path_free(&self.cut);
    return is_united;
}

bool svg_outline_clipping(struct svg_walk *walk, struct clipping clipping, struct path_buffer *out)
{
    struct svg_collector window = {.box = clipping.window};
    if (box_is_empty(window.box) || !path_rectangle(&window.path, window.box, walk->failure))
        return svg_is_sound(walk);
    window.parts.items = &(struct svg_clip_part){window.path.verbs.count, window.path.points.count,
                                                 FILL_NON_ZERO, clipping};
    window.parts.count = 1;
    const bool is_outlined = svg_unite_parts(walk, &window, CLIPPING_NONE, out);
    path_free(&window.path);
    return is_outlined;
}
