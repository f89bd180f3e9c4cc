/* Clip paths. One is the union of its shapes, and a clip of the plot is a single path. */
#include <stdlib.h>

#include "raster/read/svg/walk.h"

bool svg_is_same_clipping(struct clipping a, struct clipping b)
{
    return a.clip == b.clip && point_equal(a.window.min, b.window.min) &&
           point_equal(a.window.max, b.window.max);
}

bool svg_collect(struct svg_walk *walk, struct path path, const struct svg_state *state)
{
    struct svg_collector *collector = state->collector;
    if (path.verb_count == 0 || (!collector->is_measuring && state->style.is_hidden))
        return true;
    if (!svg_place(walk, path, &state->to_plot))
        return false;
    const struct path placed = path_view(&walk->placed);
    const struct box box = path_box(placed), earlier = collector->box;
    collector->box = box_union(earlier, box);
    if (collector->is_measuring)
        return true;
    const struct svg_clip_part part = {collector->path.verbs.count + placed.verb_count,
                                       collector->path.points.count + placed.point_count,
                                       (enum fill_rule)state->style.clip_rule,
                                       state->paint.clipping};
    const struct svg_clip_part *first = collector->parts.items;
    collector->needs_uniting |=
        first != NULL &&
        (box_overlaps(box_grown(box, -0.01), earlier) || part.rule != first->rule ||
         !svg_is_same_clipping(part.clipping, first->clipping));
    return limit_allows(&walk->log.context->limits, LIMIT_POLYGON_POINTS, (double)part.point_end,
                        walk->failure) &&
           path_append(&collector->path, placed, walk->failure) &&
           array_push(collector->parts, part, walk->failure);
}

static bool clip_to_parts(struct svg_walk *walk, const struct svg_collector *collector,
                          struct clipping *clipping)
{
    struct path_buffer united = {0};
    struct path path = path_view(&collector->path);
    enum fill_rule rule = FILL_EVEN_ODD;
    if (collector->needs_uniting) {
        svg_unite_parts(walk, collector, *clipping, &united);
        path = path_view(&united);
    } else if (collector->parts.count > 0) {
        *clipping = collector->parts.items[0].clipping;
        rule = collector->parts.items[0].rule;
    }
    if (path.verb_count == 0)
        clipping->window = BOX_EMPTY;
    else if (svg_is_sound(walk))
        builder_clip(&walk->builder, clipping, path, &TRANSFORM_IDENTITY, rule, walk->failure);
    path_free(&united);
    return svg_is_sound(walk);
}

static bool clip_by_entered(struct svg_walk *walk, struct svg_node *owner, struct svg_node *clip,
                            struct svg_state *state)
{
    struct svg_collector parts = {.box = BOX_EMPTY};
    struct svg_state inside = *state;
    inside.collector = &parts;
    if (!svg_style_in_place(walk, clip, &inside.style) || !svg_transform(walk, clip, &inside))
        return false;
    const bool goes_by_box =
        svg_goes_by_box(svg_get(&walk->tree, clip, SVG_CLIP_PATH_UNITS), false);
    if (goes_by_box) {
        struct box box;
        if (!svg_measure(walk, owner, state, &box))
            return false;
        inside.to_plot = transform_then(svg_unit_to_box(box), inside.to_plot);
    }
    const struct clipping before = state->paint.clipping;
    const bool is_clipped = svg_draw_children(walk, clip, &inside) &&
                            clip_to_parts(walk, &parts, &state->paint.clipping);
    path_free(&parts.path);
    free(parts.parts.items);
    if (inside.style.own.clip_path != NULL)
        return is_clipped && svg_clip_by(walk, owner, inside.style.own.clip_path, state);
    if (!goes_by_box) {
        walk->last_clip.node = clip;
        walk->last_clip.to_plot = state->to_plot;
        walk->last_clip.before = before;
        walk->last_clip.after = state->paint.clipping;
    }
    return is_clipped;
}

bool svg_clip_by(struct svg_walk *walk, struct svg_node *owner, const char *reference,
                 struct svg_state *state)
{
    const char *start = reference;
    const bool is_address = svg_take_start(&start, "url(");
    struct svg_node *clip =
        is_address ? svg_follow(&walk->tree, reference, &walk->log, owner->offset) : NULL;
    if (!is_address || (clip != NULL && clip->tag != TAG_CLIP_PATH))
        svg_warn(&walk->log, owner->offset,
                 "the clip-path \"%.60s\" is no <clipPath>, and is ignored", reference);
    if (clip == NULL || clip->tag != TAG_CLIP_PATH)
        return true;
    /* Many programs name the same clip in each element, and the plot need keep it only once. */
    if (clip == walk->last_clip.node &&
        svg_is_same_transform(&state->to_plot, &walk->last_clip.to_plot) &&
        svg_is_same_clipping(state->paint.clipping, walk->last_clip.before)) {
        state->paint.clipping = walk->last_clip.after;
        return true;
    }
    if (!svg_enter(walk, clip))
        return svg_is_sound(walk);
    const bool is_clipped = clip_by_entered(walk, owner, clip, state);
    svg_leave(walk, clip);
    return is_clipped;
}

bool svg_clip_to_box(struct svg_walk *walk, struct box box, struct svg_state *state)
{
    path_clear(&walk->placed);
    return state->collector != NULL ||
           (path_rectangle(&walk->placed, box, walk->failure) &&
            builder_clip(&walk->builder, &state->paint.clipping, path_view(&walk->placed),
                         &state->to_plot, FILL_NON_ZERO, walk->failure));
}
