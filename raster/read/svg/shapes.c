/* Paths and basic shapes. Each outline starts where SVG says, as dashes and markers show that. */
#include "raster/read/svg/walk.h"

struct shaper {
    struct svg_walk *walk;
    const struct svg_node *node;
    const struct svg_state *state;
    struct svg_outline *outline;
};

static struct point pair_of(const struct shaper *self, enum svg_name x, enum svg_name y,
                            double usual)
{
    return (struct point){svg_length_of(self->walk, self->node, self->state, x, usual),
                          svg_length_of(self->walk, self->node, self->state, y, usual)};
}

/* One that is missing or negative takes the other's value. */
static struct point radii_of(const struct shaper *self)
{
    const struct point given = pair_of(self, SVG_RX, SVG_RY, -1);
    return (struct point){given.x >= 0 ? given.x : given.y, given.y >= 0 ? given.y : given.x};
}

static bool add_quarter(const struct shaper *self, struct point radii, struct point to)
{
    return svg_add_arc(self->outline, (struct svg_arc){radii, .sweeps_up = true, .to = to},
                       self->walk->failure);
}

static bool add_ellipse(const struct shaper *self, struct point radii)
{
    const struct point centre = pair_of(self, SVG_CX, SVG_CY, 0);
    struct path_buffer *path = &self->outline->path;
    if (!(radii.x > 0 && radii.y > 0))
        return true;
    bool is_added =
        path_move(path, (struct point){centre.x + radii.x, centre.y}, self->walk->failure);
    for (int quarter = 1; is_added && quarter <= 4; quarter++) {
        const struct point way = direction_at(90.0 * quarter);
        is_added = add_quarter(
            self, radii, (struct point){centre.x + way.x * radii.x, centre.y + way.y * radii.y});
    }
    return is_added && path_close(path, self->walk->failure);
}

static bool add_rectangle(const struct shaper *self)
{
    const struct point min = pair_of(self, SVG_X, SVG_Y, 0),
                       size = pair_of(self, SVG_WIDTH, SVG_HEIGHT, 0);
    const struct point max = point_add(min, size), given = radii_of(self);
    const struct point radii = {lesser(given.x, size.x / 2), lesser(given.y, size.y / 2)};
    struct path_buffer *path = &self->outline->path;
    struct failure *failure = self->walk->failure;
    if (!(size.x > 0 && size.y > 0))
        return true;
    if (!(radii.x > 0 && radii.y > 0))
        return path_rectangle(path, (struct box){min, max}, failure);
    const struct point low = point_add(min, radii), high = point_sub(max, radii);
    const struct point ends[4][2] = {{{high.x, min.y}, {max.x, low.y}},
                                     {{max.x, high.y}, {high.x, max.y}},
                                     {{low.x, max.y}, {min.x, high.y}},
                                     {{min.x, low.y}, {low.x, min.y}}};
    bool is_added = path_move(path, ends[3][1], failure);
    for (size_t side = 0; is_added && side < COUNT_OF(ends); side++)
        is_added =
            path_line(path, ends[side][0], failure) && add_quarter(self, radii, ends[side][1]);
    return is_added && path_close(path, failure);
}

static void check_end(const struct shaper *self, const char *rest)
{
    if (*rest != '\0' && !svg_is_word(rest, "none"))
        svg_warn(&self->walk->log, self->node->offset,
                 "a path is damaged at \"%.24s\", and is drawn up to there", rest);
}

static bool add_points(const struct shaper *self)
{
    const char *text = svg_get(&self->walk->tree, self->node, SVG_POINTS), *rest = text;
    struct path_buffer *path = &self->outline->path;
    if (text == NULL)
        return true;
    for (struct point point; svg_take_number(&text, &point.x) && svg_take_number(&text, &point.y);
         rest = text)
        if (!(path->verbs.count == 0 ? path_move : path_line)(path, point, self->walk->failure))
            return false;
    check_end(self, rest);
    return self->node->tag == TAG_POLYLINE || path->verbs.count < 2 ||
           path_close(path, self->walk->failure);
}

static bool add_path(const struct shaper *self)
{
    const char *data = svg_get(&self->walk->tree, self->node, SVG_D);
    if (data == NULL)
        return true;
    if (!svg_take_path_data(&data, self->outline, &self->walk->log.context->limits,
                            self->walk->failure))
        return false;
    check_end(self, data);
    return true;
}

static bool add_outline(const struct shaper *self)
{
    switch (self->node->tag) {
    case TAG_PATH:
        return add_path(self);
    case TAG_RECT:
        return add_rectangle(self);
    case TAG_CIRCLE:
        return add_ellipse(self, pair_of(self, SVG_R, SVG_R, 0));
    case TAG_ELLIPSE:
        return add_ellipse(self, radii_of(self));
    case TAG_LINE:
        return path_move(&self->outline->path, pair_of(self, SVG_X1, SVG_Y1, 0),
                         self->walk->failure) &&
               path_line(&self->outline->path, pair_of(self, SVG_X2, SVG_Y2, 0),
                         self->walk->failure);
    default:
        return add_points(self);
    }
}

bool svg_add_shape(struct svg_walk *walk, const struct svg_node *node,
                   const struct svg_state *state, struct svg_outline *outline)
{
    return add_outline(&(struct shaper){walk, node, state, outline}) &&
           svg_spend(&walk->log, (double)outline->path.points.count, walk->failure);
}

static bool paint(const struct shaper *self)
{
    struct svg_walk *walk = self->walk;
    const struct svg_state *state = self->state;
    const struct path path = path_view(&self->outline->path);
    if (state->collector != NULL)
        return svg_collect(walk, path, state);
    if (state->style.is_hidden || path.verb_count < 2)
        return true;
    enum svg_part order[SVG_PART_COUNT];
    svg_order_parts(&state->style, order);
    bool is_painted = true;
    for (size_t i = 0; is_painted && i < SVG_PART_COUNT; i++)
        if (order[i] == SVG_PART_FILL)
            is_painted =
                svg_fill(walk, self->node, state, path) && (i > 0 || svg_end_fill(walk, state));
        else if (order[i] == SVG_PART_STROKE)
            is_painted = svg_stroke(walk, self->node, state, path);
        else
            is_painted = svg_draw_markers(walk, self->node, state, self->outline);
    return is_painted;
}

bool svg_draw_shape(struct svg_walk *walk, const struct svg_node *node,
                    const struct svg_state *state)
{
    /* Its markers and patterns draw shapes too, so the memory is taken out of the walk. */
    struct svg_outline outline = walk->spare;
    walk->spare = (struct svg_outline){0};
    path_clear(&outline.path);
    outline.inner_verbs.count = 0;
    const struct shaper self = {walk, node, state, &outline};
    const bool is_drawn = svg_add_shape(walk, node, state, &outline) && paint(&self);
    svg_outline_free(&walk->spare);
    walk->spare = outline;
    return is_drawn;
}
