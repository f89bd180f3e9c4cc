/*
 * Gradients, clip paths, masks and filters, in the terms that librsvg draws rightly. It takes the
 * box of a turned element to be too large, and so gets that box from here.
 */
#include "raster/read/svg/filter_functions.h"
#include "raster/read/svg/markup.h"

#define UNITS_IN_BOX 1000.0
/* A clip is worked out as if in a plot, where a user unit is so long. */
#define CLIP_UNIT_PLU 1000.0
#define NO_REGION "filterUnits='userSpaceOnUse' x='-1e8' y='-1e8' width='2e8' height='2e8'"

/* A length that is not given is the same as its twin, or else has its usual value. */
static const struct gradient_length {
    const char *name, *twin, *usual;
} gradient_lengths[] = {{"x1", NULL, "0"},  {"y1", NULL, "0"},   {"x2", NULL, "100%"},
                        {"y2", NULL, "0"},  {"cx", NULL, "50%"}, {"cy", NULL, "50%"},
                        {"r", NULL, "50%"}, {"fx", "cx", "50%"}, {"fy", "cy", "50%"},
                        {"fr", NULL, "0"}};

bool svg_places_gradient(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(gradient_lengths); i++)
        if (strlen(gradient_lengths[i].name) == length &&
            memcmp(name, gradient_lengths[i].name, length) == 0)
            return true;
    return strncmp(name, "gradientTransform=", strlen("gradientTransform=")) == 0;
}

static bool goes_by_box(const struct svg_gradient *gradient)
{
    return svg_goes_by_box(svg_gradient_value(gradient, "gradientUnits"), true);
}

/*
 * Cairo steps along a gradient in 1/65536 of its unit, which is too coarse if the unit is a box of
 * thousands of pixels. So the unit is made smaller.
 */
static void put_gradient_transform(struct text_writer *out, const struct svg_gradient *gradient,
                                   struct transform after)
{
    const char *text = svg_gradient_value(gradient, "gradientTransform");
    const double scale = goes_by_box(gradient) ? 1 / UNITS_IN_BOX : 1;
    struct transform whole = TRANSFORM_IDENTITY;
    svg_parse_transform(text != NULL ? text : "", &whole);
    whole = transform_then(transform_then(transform_scaling(scale, scale), whole), after);
    text_put(out, " gradientTransform='");
    svg_put_matrix(out, &whole);
    text_put(out, "'");
}

/* Nothing of its place is left to a template, whose unit may differ. */
void svg_put_gradient_place(struct svg_markup *self, const struct svg_node *node)
{
    const struct svg_gradient gradient = svg_gradient_of(self->walk, node);
    put_gradient_transform(self->out, &gradient, TRANSFORM_IDENTITY);
    for (size_t i = 0; i < COUNT_OF(gradient_lengths); i++) {
        const struct gradient_length *known = &gradient_lengths[i];
        const char *value = svg_gradient_value(&gradient, known->name);
        if (value == NULL && known->twin != NULL)
            value = svg_gradient_value(&gradient, known->twin);
        value = value != NULL ? value : known->usual;
        const char *rest = value;
        struct svg_length length;
        if (goes_by_box(&gradient) && svg_take_length(&rest, &length))
            text_printf(self->out, " %s='%.9g'", known->name,
                        UNITS_IN_BOX * svg_resolve(&self->walk->initial, length, 1));
        else
            svg_put_attribute(self->out, known->name, value);
    }
}

/* NULL if the reference is NULL or names nothing. */
static struct svg_node *named_by(const struct svg_markup *self, const char *reference)
{
    return reference != NULL ? svg_follow(&self->walk->tree, reference, NULL, NO_OFFSET) : NULL;
}

static void put_pattern(struct svg_markup *self, const char *name, struct svg_node *pattern,
                        const struct svg_state *owner, struct box box)
{
    struct box tile;
    bool has_content_in_box;
    if (!svg_place_pattern(self->walk, pattern, owner, box, &tile, &has_content_in_box))
        return;
    text_printf(self->out, "%s:url(#" SVG_MADE_ID ");", name, ++self->made_count);
    text_printf(&self->made,
                "<pattern id='" SVG_MADE_ID "' patternUnits='userSpaceOnUse' x='%.9g' y='%.9g' "
                "width='%.9g' height='%.9g' href='#",
                self->made_count, tile.min.x, tile.min.y, box_width(tile), box_height(tile));
    svg_put_text(&self->made, svg_get(&self->walk->tree, pattern, SVG_ID));
    if (has_content_in_box)
        text_printf(&self->made, "' preserveAspectRatio='none' viewBox='0 0 %.9g %.9g",
                    box_width(tile) / box_width(box), box_height(tile) / box_height(box));
    text_put(&self->made, "'/>");
}

static void put_paint(struct svg_markup *self, const char *name, struct svg_node *server,
                      const struct svg_state *owner, struct box box)
{
    if (server != NULL && server->tag == TAG_PATTERN)
        put_pattern(self, name, server, owner, box);
    if (server == NULL || !svg_is_gradient(server->tag))
        return;
    const struct svg_gradient gradient = svg_gradient_of(self->walk, server);
    if (!goes_by_box(&gradient))
        return;
    text_printf(self->out, "%s:url(#" SVG_MADE_ID ");", name, ++self->made_count);
    text_printf(&self->made, "<%s id='" SVG_MADE_ID "' gradientUnits='userSpaceOnUse' href='#",
                svg_tag_text(server->tag), self->made_count);
    svg_put_text(&self->made, svg_get(&self->walk->tree, server, SVG_ID));
    text_put(&self->made, "'");
    put_gradient_transform(&self->made, &gradient, svg_unit_to_box(box));
    text_put(&self->made, "/>");
}

void svg_put_paints(struct svg_markup *self, const struct svg_state *state, struct box box)
{
    put_paint(self, "fill", named_by(self, state->style.fill.server), state, box);
    put_paint(self, "stroke", named_by(self, state->style.stroke.server), state, box);
}

static void make_clip(struct svg_markup *self, struct clipping clipping)
{
    struct path_buffer outline = {0};
    self->last_clip.clipping = clipping;
    self->last_clip.number = ++self->made_count;
    text_printf(&self->made, "<clipPath id='" SVG_MADE_ID "'><path clip-rule='evenodd' d='M0 0",
                self->made_count);
    if (svg_outline_clipping(self->walk, clipping, &outline) &&
        svg_spend(&self->walk->log, (double)outline.points.count, self->walk->failure))
        for (size_t i = 0; i < outline.points.count; i++)
            text_printf(&self->made, "%c%.9g %.9g", outline.verbs.items[i] == PATH_MOVE ? 'M' : 'L',
                        outline.points.items[i].x / CLIP_UNIT_PLU,
                        outline.points.items[i].y / CLIP_UNIT_PLU);
    text_put(&self->made, "'/></clipPath>");
    path_free(&outline);
}

/* librsvg joins the shapes of a clip path as one, and lacks the clips of clips. */
static void put_clip(struct svg_markup *self, struct svg_node *node, const struct svg_state *state)
{
    struct svg_state clipped = *state;
    clipped.to_plot = transform_scaling(CLIP_UNIT_PLU, CLIP_UNIT_PLU);
    clipped.paint.clipping = CLIPPING_NONE;
    if (!svg_clip_by(self->walk, node, state->style.own.clip_path, &clipped) ||
        svg_is_same_clipping(clipped.paint.clipping, CLIPPING_NONE))
        return;
    if (self->last_clip.number == 0 ||
        !svg_is_same_clipping(clipped.paint.clipping, self->last_clip.clipping))
        make_clip(self, clipped.paint.clipping);
    text_printf(self->out, "clip-path:url(#" SVG_MADE_ID ");", self->last_clip.number);
}

static const char *value_or(const struct svg_markup *self, const struct svg_node *node,
                            const char *name, const char *usual)
{
    const char *value = svg_get_named(&self->walk->tree, node, name);
    return value != NULL ? value : usual;
}

/* From the attributes of the colour to those of the result. */
#define SHADOW_END                                                                                 \
    "/><feComposite in2='plotrip-shape' operator='in' result='plotrip-shadow'/>"                   \
    "<feComposite in='plotrip-in' in2='plotrip-shadow'"

/* As the steps that define it, since librsvg knows it only from release 2.55. */
void svg_put_drop_shadow(struct svg_markup *self, struct svg_node *node, struct svg_state *state)
{
    struct text_writer *out = self->out;
    text_put(out, "<feOffset result='plotrip-in'");
    svg_put_attribute(out, "in", svg_input_of(self->walk, node, "in"));
    text_put(out, "/><feGaussianBlur");
    svg_put_attribute(out, "stdDeviation", value_or(self, node, "stdDeviation", "2"));
    text_put(out, "/><feOffset result='plotrip-shape'");
    svg_put_attribute(out, "dx", value_or(self, node, "dx", "2"));
    svg_put_attribute(out, "dy", value_or(self, node, "dy", "2"));
    text_put(out, "/><feFlood");
    svg_put_attributes(self, node, SVG_ROLE_OWN, state);
    text_put(out, SHADOW_END);
    svg_put_attribute(out, "result", value_or(self, node, "result", NULL));
    text_put(out, "/>");
}

/* librsvg would cut the result near the element's box, and a function has no such region. */
static size_t make_filter(struct svg_markup *self, const struct svg_function *function)
{
    struct text_writer *out = &self->made;
    text_printf(out,
                "<filter id='" SVG_MADE_ID "' color-interpolation-filters='sRGB' " NO_REGION ">",
                ++self->made_count);
    if (function->kind == SVG_FUNCTION_BLUR) {
        text_printf(out, "<feGaussianBlur stdDeviation='%.9g'", function->deviation);
    } else if (function->kind == SVG_FUNCTION_SHADOW) {
        text_printf(out,
                    "<feOffset result='plotrip-in'/><feGaussianBlur stdDeviation='%.9g'/>"
                    "<feOffset result='plotrip-shape' dx='%.9g' dy='%.9g'/>"
                    "<feFlood flood-color='#%06x' flood-opacity='%.4f'" SHADOW_END,
                    function->deviation, function->offset.x, function->offset.y,
                    function->color.rgb, function->color.alpha);
    } else if (function->kind == SVG_FUNCTION_HUE) {
        text_printf(out, "<feColorMatrix type='hueRotate' values='%.9g'", function->hue_deg);
    } else {
        text_put(out, "<feColorMatrix values='");
        for (size_t row = 0; row < COUNT_OF(function->matrix); row++)
            for (size_t i = 0; i < COUNT_OF(function->matrix[0]); i++)
                text_printf(out, "%s%.6g", row + i > 0 ? " " : "", function->matrix[row][i]);
        text_put(out, "'");
    }
    text_put(out, "/></filter>");
    return self->made_count;
}

/* `box` is empty if librsvg knows it. */
static void put_filters(struct svg_markup *self, const struct svg_state *state, struct box box)
{
    const char *text = state->style.own.filter;
    text_put(self->out, "filter:");
    if (!svg_has_filter(self->walk, NULL, &state->style)) {
        text_put(self->out, "none;");
        return;
    }
    for (struct svg_function function; svg_take_function(&text, &state->style, &function) &&
                                       svg_spend(&self->walk->log, 32, self->walk->failure);) {
        const bool is_reference = function.kind == SVG_FUNCTION_REFERENCE;
        struct svg_node *filter = is_reference ? named_by(self, function.reference) : NULL;
        if (is_reference && (box_is_empty(box) || filter->tag != TAG_FILTER)) {
            text_put_xml(self->out, function.reference, strcspn(function.reference, ")"));
            text_put(self->out, ") ");
        } else {
            const size_t number = is_reference ? svg_make_placed_copy(self, filter, state, box)
                                               : make_filter(self, &function);
            text_printf(self->out, "url(#" SVG_MADE_ID ") ", number);
        }
    }
    text_put(self->out, ";");
}

static bool is_shape(enum svg_tag tag)
{
    return tag == TAG_PATH || tag == TAG_RECT || tag == TAG_CIRCLE || tag == TAG_ELLIPSE ||
           tag == TAG_LINE || tag == TAG_POLYGON || tag == TAG_POLYLINE;
}

void svg_put_effects(struct svg_markup *self, struct svg_node *node, const struct svg_state *state)
{
    const struct svg_style *style = &state->style;
    const bool has_server =
        is_shape(node->tag) && (style->fill.server != NULL || style->stroke.server != NULL);
    struct svg_node *mask = named_by(self, style->own.mask);
    struct box box = BOX_EMPTY;
    /* librsvg applies the effects of a viewport outside it, and the walk does so inside. */
    if (node->tag != TAG_SVG && style->own.clip_path != NULL)
        put_clip(self, node, state);
    if (node->tag != TAG_SVG &&
        (svg_may_slant(self->walk, node) || !transform_keeps_boxes(&state->to_plot)) &&
        (has_server || mask != NULL || style->own.filter != NULL) &&
        !(svg_measure(self->walk, node, state, &box) && box_width(box) > 0 && box_height(box) > 0))
        box = BOX_EMPTY;
    if (has_server && !box_is_empty(box))
        svg_put_paints(self, state, box);
    if (mask != NULL && mask->tag == TAG_MASK && !box_is_empty(box)) {
        const size_t number = svg_make_placed_copy(self, mask, state, box);
        text_printf(self->out, "mask:url(#" SVG_MADE_ID ");", number);
    }
    if (style->own.filter != NULL)
        put_filters(self, state, box);
}
