/* Arrowheads and other markers, on the vertices of a shape. */
#include <stdlib.h>

#include "raster/read/svg/walk.h"

enum place { PLACE_START, PLACE_BETWEEN, PLACE_END };

#define USUAL_SIDE 3.0

struct vertex {
    struct point at;
    struct point in, out; /* the ways that the path runs there; (0, 0) where it has none */
};

struct marking {
    struct svg_walk *walk;
    const struct svg_node *shape;
    const struct svg_state *state;
    ARRAY_OF(struct vertex) vertices;
};

static bool is_way(struct point way)
{
    return way.x != 0 || way.y != 0;
}

/* From the first point to the nearest of the others that lies elsewhere. */
static struct point way_from(struct point a, struct point b, struct point c, struct point d)
{
    return point_sub(!point_equal(a, b) ? b : !point_equal(a, c) ? c : d, a);
}

static bool find_vertices(struct marking *self, const struct svg_outline *outline)
{
    struct path rest = path_view(&outline->path);
    size_t verb = 0, inner = 0, start = 0;
    bool was_inner = false;
    for (struct path_step step = {0}; path_next(&rest, &step); verb++) {
        const bool is_inner =
            inner < outline->inner_verbs.count && outline->inner_verbs.items[inner] == verb;
        struct vertex vertex = {.at = step.to};
        inner += is_inner;
        if (step.verb == PATH_MOVE) {
            start = self->vertices.count - is_inner;
        } else if (self->vertices.count > 0) {
            const bool is_curve = step.verb == PATH_CURVE;
            const struct point first = is_curve ? step.controls[0] : step.to,
                               last = is_curve ? step.controls[1] : step.from;
            struct vertex *before = &self->vertices.items[self->vertices.count - 1];
            if (!was_inner)
                before->out = way_from(step.from, first, last, step.to);
            vertex.in = point_scale(way_from(step.to, last, first, step.from), -1);
            vertex.in = is_way(vertex.in) ? vertex.in : before->in;
            if (step.verb == PATH_CLOSE) {
                vertex.out = self->vertices.items[start].out;
                self->vertices.items[start].in = vertex.in;
            }
        }
        was_inner = is_inner && step.verb != PATH_MOVE;
        if (!is_inner && !array_push(self->vertices, vertex, self->walk->failure))
            return false;
    }
    return true;
}

static double angle_deg_of(const struct marking *self, const struct svg_node *marker,
                           struct vertex vertex, enum place place)
{
    const char *orient = svg_get(&self->walk->tree, marker, SVG_ORIENT);
    const bool reverses = svg_is_word(orient, "auto-start-reverse");
    double angle_deg = 0;
    if (!reverses && !svg_is_word(orient, "auto"))
        return orient != NULL && svg_take_angle(&orient, &angle_deg) ? angle_deg : 0;
    const struct point in = is_way(vertex.in) ? vertex.in : vertex.out,
                       out = is_way(vertex.out) ? vertex.out : in;
    angle_deg = (atan2(in.y, in.x) + atan2(point_cross(in, out), point_dot(in, out)) / 2) /
                RADIANS_PER_DEGREE;
    return clamp(angle_deg, -360, 360) + (reverses && place == PLACE_START ? 180 : 0);
}

static bool draw_at(const struct marking *self, struct svg_node *marker,
                    const struct svg_state *inside, struct vertex vertex, enum place place)
{
    struct svg_walk *walk = self->walk;
    const struct svg_state *owner = self->state;
    struct svg_state state = *inside;
    const struct box port = {{0, 0},
                             {svg_length_of(walk, marker, inside, SVG_MARKER_WIDTH, USUAL_SIDE),
                              svg_length_of(walk, marker, inside, SVG_MARKER_HEIGHT, USUAL_SIDE)}};
    if (!(port.max.x > 0 && port.max.y > 0))
        return true;
    state.to_plot = TRANSFORM_IDENTITY;
    svg_fit_view(walk, marker, port, &state);
    const struct transform to_port = state.to_plot;
    const struct point spot = transform_point(
        &to_port, (struct point){svg_length_of(walk, marker, &state, SVG_REF_X, 0),
                                 svg_length_of(walk, marker, &state, SVG_REF_Y, 0)});
    double scale = 1;
    if (!svg_is_listed(svg_get(&walk->tree, marker, SVG_MARKER_UNITS), " userSpaceOnUse "))
        scale =
            svg_resolve(&owner->style, owner->style.stroke_width,
                        svg_whole_of(owner, SVG_STROKE_WIDTH)) *
            (owner->style.own.has_fixed_width ? SVG_PLU_PER_PX / transform_scale(&owner->to_plot)
                                              : 1);
    struct transform pose =
        transform_then(transform_scaling(scale, scale),
                       transform_rotation(angle_deg_of(self, marker, vertex, place)));
    pose.dx = vertex.at.x;
    pose.dy = vertex.at.y;
    state.to_plot = transform_then(transform_then(transform_translation(-spot.x, -spot.y), pose),
                                   owner->to_plot);
    if (!state.style.own.overflows && !svg_clip_to_box(walk, port, &state))
        return false;
    state.to_plot = transform_then(to_port, state.to_plot);
    return svg_spend(&walk->log, 1 + marker->text_bytes / SVG_BYTES_PER_POINT, walk->failure) &&
           svg_draw_children(walk, marker, &state);
}

static struct svg_paint context_of(const struct svg_state *state, struct svg_paint paint)
{
    if (paint.kind > SVG_PAINT_COLOR)
        return paint.kind == SVG_PAINT_CONTEXT_FILL ? state->context_fill : state->context_stroke;
    paint.color = paint.color.is_current ? state->style.color : paint.color;
    return paint;
}

static bool draw_place(const struct marking *self, enum place place)
{
    struct svg_walk *walk = self->walk;
    const struct svg_state *owner = self->state;
    const char *reference = owner->style.markers[place];
    struct svg_node *marker =
        reference != NULL ? svg_follow(&walk->tree, reference, &walk->log, self->shape->offset)
                          : NULL;
    if (marker == NULL || marker->tag != TAG_MARKER || !svg_enter(walk, marker))
        return svg_is_sound(walk);
    struct svg_state inside = *owner;
    inside.context_fill = context_of(owner, owner->style.fill);
    inside.context_stroke = context_of(owner, owner->style.stroke);
    bool is_drawn = svg_style_in_place(walk, marker, &inside.style);
    const size_t last = self->vertices.count - 1;
    const size_t first = place == PLACE_START ? 0 : place == PLACE_END ? last : 1;
    for (size_t i = first; is_drawn && i < (place == PLACE_BETWEEN ? last : first + 1); i++)
        is_drawn = draw_at(self, marker, &inside, self->vertices.items[i], place);
    svg_leave(walk, marker);
    return is_drawn;
}

bool svg_draw_markers(struct svg_walk *walk, const struct svg_node *node,
                      const struct svg_state *state, const struct svg_outline *outline)
{
    const char *const *markers = state->style.markers;
    if (markers[PLACE_START] == NULL && markers[PLACE_BETWEEN] == NULL &&
        markers[PLACE_END] == NULL)
        return true;
    struct marking self = {walk, node, state, {0}};
    bool is_drawn = find_vertices(&self, outline);
    for (enum place place = PLACE_START; is_drawn && self.vertices.count > 0 && place <= PLACE_END;
         place++)
        is_drawn = draw_place(&self, place);
    free(self.vertices.items);
    return is_drawn;
}
