/*
 * Clip paths. One is the union of its shapes, and a clip of the plot is a single path. Joining the
 * shapes gives the union if they lie apart, or if they all run the same way round.
 */
#include "raster/read/svg/walk.h"

static bool is_same_clipping(struct clipping a, struct clipping b)
{
    return a.clip == b.clip && point_equal(a.window.min, b.window.min) &&
           point_equal(a.window.max, b.window.max);
}

static bool is_same_transform(const struct transform *a, const struct transform *b)
{
    return a->xx == b->xx && a->xy == b->xy && a->yx == b->yx && a->yy == b->yy && a->dx == b->dx &&
           a->dy == b->dy;
}

/* 1 or -1 if all its corners, control points included, turn one way; otherwise 0. */
static int turning_of(struct path path)
{
    if (path_after_subpath(path).verb_count > 0)
        return 0;
    bool has_left = false, has_right = false;
    struct point before = {0, 0};
    for (size_t i = 1; i < path.point_count; i++) {
        const struct point way = point_sub(path.points[i], path.points[i - 1]);
        const double turn = point_cross(before, way),
                     noise = 1e-6 * point_length(before) * point_length(way);
        has_left |= turn > noise;
        has_right |= turn < -noise;
        before = point_length(way) > 1e-6 ? way : before;
    }
    return has_left - has_right;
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
    const int turning = turning_of(placed);
    if (collector->part_count++ == 0) {
        collector->rule = (enum fill_rule)state->style.clip_rule;
        collector->clipping = state->paint.clipping;
        collector->turning = turning;
    }
    collector->turning = turning == collector->turning ? turning : 0;
    collector->has_overlaps |= box_overlaps(box_grown(box, -0.01), earlier);
    collector->has_mixed_rules |= (int)collector->rule != state->style.clip_rule;
    collector->has_mixed_clips |= !is_same_clipping(collector->clipping, state->paint.clipping);
    return limit_allows(&walk->log.context->limits, LIMIT_POLYGON_POINTS,
                        (double)(collector->path.points.count + placed.point_count),
                        walk->failure) &&
           path_append(&collector->path, placed, walk->failure);
}

static bool clip_to_parts(struct svg_walk *walk, const struct svg_node *clip,
                          const struct svg_collector *parts, struct clipping *clipping)
{
    if (parts->part_count == 0) {
        clipping->window = BOX_EMPTY;
        return true;
    }
    if (parts->has_mixed_clips || parts->has_mixed_rules ||
        (parts->has_overlaps && (parts->turning == 0 || parts->rule == FILL_EVEN_ODD)))
        svg_warn(&walk->log, clip->offset,
                 "the shapes of a clip path are joined as one, which may be wrong where they "
                 "overlap or are clipped; unite them");
    if (!parts->has_mixed_clips)
        *clipping = parts->clipping;
    return builder_clip(&walk->builder, clipping, path_view(&parts->path), &TRANSFORM_IDENTITY,
                        parts->rule, walk->failure);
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
        svg_is_word(svg_get(&walk->tree, clip, SVG_CLIP_PATH_UNITS), "objectboundingbox");
    if (goes_by_box) {
        struct box box;
        if (!svg_measure(walk, owner, state, &box))
            return false;
        inside.to_plot = transform_then(svg_unit_to_box(box), inside.to_plot);
    }
    const struct clipping before = state->paint.clipping;
    const bool is_clipped = svg_draw_children(walk, clip, &inside) &&
                            clip_to_parts(walk, clip, &parts, &state->paint.clipping);
    path_free(&parts.path);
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
        is_same_transform(&state->to_plot, &walk->last_clip.to_plot) &&
        is_same_clipping(state->paint.clipping, walk->last_clip.before)) {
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
