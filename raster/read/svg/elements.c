/* Walks the tree in paint order, through groups, `switch` and `use`. */
#include <string.h>

#include "raster/read/svg/walk.h"

bool svg_enter(struct svg_walk *walk, struct svg_node *node)
{
    if (!svg_spend(&walk->log, 1, walk->failure))
        return false;
    if (node->is_open || walk->depth >= SVG_DEPTH_MAX) {
        svg_warn(&walk->log, node->offset, "%s",
                 node->is_open ? "an element refers to itself, and that reference is left out"
                               : "references lead too deep, and the last of them are left out");
        return false;
    }
    node->is_open = true;
    walk->depth++;
    return true;
}

void svg_leave(struct svg_walk *walk, struct svg_node *node)
{
    node->is_open = false;
    walk->depth--;
}

/* A job has no language, and must not depend on that of the machine, so it is English. */
bool svg_is_wanted(const struct svg_walk *walk, const struct svg_node *node)
{
    const char *languages = svg_get(&walk->tree, node, SVG_SYSTEM_LANGUAGE);
    const char *extensions = svg_get(&walk->tree, node, SVG_REQUIRED_EXTENSIONS);
    if (extensions != NULL && !(node->tag == TAG_FOREIGN_OBJECT &&
                                svg_is_word(extensions, "http://www.w3.org/1999/xhtml")))
        return false;
    if (languages == NULL)
        return true;
    do {
        if (svg_take_word(&languages, "en") || svg_take_start(&languages, "en-"))
            return true;
        languages += strcspn(languages, ",");
    } while (svg_take_sign(&languages, ','));
    return false;
}

/* A clip path holds no groups or images, whether directly or through `use`. */
static bool can_draw(const struct svg_node *node, const struct svg_state *state)
{
    const enum svg_tag tag = node->tag;
    if (state->collector != NULL && !state->collector->is_measuring &&
        (tag == TAG_A || tag == TAG_G || tag == TAG_SVG || tag == TAG_SWITCH || tag == TAG_IMAGE ||
         tag == TAG_SYMBOL || tag == TAG_FOREIGN_OBJECT))
        return false;
    return svg_is_graphic(tag) || tag == TAG_SYMBOL || tag == TAG_UNKNOWN;
}

static bool draw_choice(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state)
{
    struct svg_node *child, *foreign = NULL;
    SVG_EACH_CHILD (child, node) {
        if (!svg_spend(&walk->log, 1 + child->text_bytes / SVG_BYTES_PER_POINT, walk->failure))
            return false;
        /* A flowRoot here is followed by the same as plain text. */
        if (!svg_is_graphic(child->tag) || child->tag == TAG_FLOW_ROOT ||
            !svg_is_wanted(walk, child))
            continue;
        if (child->tag == TAG_FOREIGN_OBJECT && !svg_is_label(walk, child)) {
            foreign = child;
            continue;
        }
        if (foreign != NULL && foreign->child_count > 0)
            svg_warn(&walk->log, foreign->offset,
                     "a <foreignObject> holds more than plain text, so the file's stand-in for it "
                     "is drawn, which may be cut short; export as PDF");
        return svg_draw(walk, child, state);
    }
    return foreign == NULL || svg_draw(walk, foreign, state);
}

static bool draw_for(struct svg_walk *walk, struct svg_node *node, const struct svg_node *user,
                     const struct svg_state *parent);

static bool draw_use(struct svg_walk *walk, const struct svg_node *node,
                     const struct svg_state *state)
{
    const char *reference = svg_get(&walk->tree, node, SVG_HREF);
    struct svg_node *target =
        reference != NULL ? svg_follow(&walk->tree, reference, &walk->log, node->offset) : NULL;
    return target == NULL || draw_for(walk, target, node, state);
}

static bool draw_content(struct svg_walk *walk, struct svg_node *node,
                         const struct svg_state *state)
{
    switch (node->tag) {
    case TAG_A:
    case TAG_G:
    case TAG_SVG:
    case TAG_SYMBOL:
        return svg_draw_children(walk, node, state);
    case TAG_SWITCH:
        return draw_choice(walk, node, state);
    case TAG_USE:
        return draw_use(walk, node, state);
    case TAG_IMAGE:
        return svg_draw_image(walk, node, state);
    case TAG_FLOW_ROOT:
    case TAG_TEXT:
        return svg_draw_text(walk, node, state);
    case TAG_FOREIGN_OBJECT:
        if (svg_is_label(walk, node))
            return svg_draw_text(walk, node, state);
        if (node->size > 1)
            svg_warn(
                &walk->log, node->offset,
                "a <foreignObject> holds more than plain text, and is not drawn; export as PDF");
        return svg_is_sound(walk);
    case TAG_UNKNOWN:
        svg_warn(&walk->log, node->offset, "<%.40s> is not drawn; convert it to paths",
                 svg_unknown_tag(&walk->tree, node));
        return true;
    default:
        return svg_draw_shape(walk, node, state);
    }
}

bool svg_measure(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state,
                 struct box *box)
{
    struct svg_collector collector = {.is_measuring = true, .box = BOX_EMPTY};
    struct svg_state measuring = *state;
    measuring.to_plot = TRANSFORM_IDENTITY;
    measuring.collector = &collector;
    const bool is_measured = draw_content(walk, node, &measuring);
    *box = collector.box;
    return is_measured;
}

/* One or two lengths or sides, of which the sides may come in either order. */
static bool parse_origin(const char *text, const struct svg_style *style, struct box box,
                         struct point *origin)
{
    struct svg_length lengths[2] = {{50, SVG_UNIT_PERCENT}, {50, SVG_UNIT_PERCENT}};
    size_t x_place = 0;
    for (size_t i = 0; i < COUNT_OF(lengths) && *text != '\0'; i++) {
        const bool is_top = svg_take_word(&text, "top"),
                   is_left = !is_top && svg_take_word(&text, "left");
        const bool is_upright = is_top || (!is_left && svg_take_word(&text, "bottom"));
        if (is_upright || is_left || svg_take_word(&text, "right")) {
            lengths[i].number = is_top || is_left ? 0 : 100;
            x_place = is_upright ? 1 - i : i;
        } else if (!svg_take_word(&text, "center") && !svg_take_length(&text, &lengths[i])) {
            return false;
        }
    }
    *origin = (struct point){box.min.x + svg_resolve(style, lengths[x_place], box_width(box)),
                             box.min.y + svg_resolve(style, lengths[1 - x_place], box_height(box))};
    return true;
}

bool svg_transform(struct svg_walk *walk, struct svg_node *node, struct svg_state *state)
{
    const struct svg_own_style *own = &state->style.own;
    struct transform transform = own->transform;
    if (own->transform_origin != NULL || own->has_own_box) {
        struct box box = {{0, 0}, state->viewport};
        if (own->has_own_box && svg_is_graphic(node->tag) && !svg_measure(walk, node, state, &box))
            return false;
        struct point origin = box.min;
        if (own->transform_origin != NULL &&
            !parse_origin(own->transform_origin, &state->style, box, &origin))
            svg_warn(&walk->log, node->offset,
                     "a transform-origin is not understood, and is ignored");
        transform =
            transform_then(transform_then(transform_translation(-origin.x, -origin.y), transform),
                           transform_translation(origin.x, origin.y));
    }
    state->to_plot = transform_then(transform, state->to_plot);
    return true;
}

static bool has_area(const struct transform *transform)
{
    const double scale = transform_scale(transform);
    return scale > 0 && isfinite(scale) && isfinite(transform->dx + transform->dy);
}

static bool draw_entered(struct svg_walk *walk, struct svg_node *node, const struct svg_node *user,
                         const struct svg_state *parent)
{
    struct svg_state state = *parent;
    if (!svg_cascade(walk, node, &parent->style, &state.style) ||
        (node->tag == TAG_G && !svg_enter_layer(walk, node, &state)))
        return false;
    if (state.style.own.is_absent || !svg_is_wanted(walk, node))
        return true;
    if (!svg_transform(walk, node, &state))
        return false;
    if (node->tag == TAG_USE) {
        state.to_plot =
            transform_then(transform_translation(svg_length_of(walk, node, &state, SVG_X, 0),
                                                 svg_length_of(walk, node, &state, SVG_Y, 0)),
                           state.to_plot);
        if (state.style.fill.kind <= SVG_PAINT_COLOR)
            state.context_fill = state.style.fill;
        if (state.style.stroke.kind <= SVG_PAINT_COLOR)
            state.context_stroke = state.style.stroke;
    }
    if ((node->tag == TAG_SVG || node->tag == TAG_SYMBOL) &&
        !svg_open_viewport(walk, node, user, &state))
        return false;
    if (!has_area(&state.to_plot))
        return true;
    const size_t first_mark = walk->builder.plot->marks.count;
    const uint64_t turned_count = walk->turned_count;
    walk->turned_count += !transform_keeps_boxes(&state.to_plot);
    struct svg_place place = {node, parent, .state = &state}, *outer = walk->regions.place;
    const bool is_place = walk->regions.are_allowed && user == NULL && state.collector == NULL &&
                          svg_parent(node) == (outer != NULL ? outer->node : NULL);
    if (is_place)
        svg_begin_place(walk, &place);
    bool is_drawn = svg_begin_effects(walk, node, &state) &&
                    (box_is_empty(state.paint.clipping.window) || draw_content(walk, node, &state));
    node->is_turned |= walk->turned_count > turned_count;
    if (is_drawn)
        svg_end_effects(walk, node, &state, first_mark);
    is_drawn = is_drawn && (!is_place || svg_end_place(walk));
    walk->regions.place = outer;
    return is_drawn;
}

static bool draw_for(struct svg_walk *walk, struct svg_node *node, const struct svg_node *user,
                     const struct svg_state *parent)
{
    if (!can_draw(node, parent) || (node->tag == TAG_SYMBOL && user == NULL))
        return svg_spend(&walk->log, 1, walk->failure);
    if (!svg_enter(walk, node))
        return svg_is_sound(walk);
    const bool is_drawn = draw_entered(walk, node, user, parent);
    svg_leave(walk, node);
    return is_drawn;
}

bool svg_draw(struct svg_walk *walk, struct svg_node *node, const struct svg_state *parent)
{
    return draw_for(walk, node, NULL, parent);
}

bool svg_draw_children(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state)
{
    struct svg_node *child;
    SVG_EACH_CHILD (child, node)
        if (!svg_draw(walk, child, state))
            return false;
    return true;
}
