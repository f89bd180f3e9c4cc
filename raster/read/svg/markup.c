#include "raster/read/svg/markup.h"

#include <stdlib.h>

#include "raster/read/svg/painting.h"
#include "raster/read/svg/text.h"

/* Of a group round each `svg`, since librsvg 2.60 gives one that `use` names another size. */
#define WRAPPER_ID "plotrip-round-%zu"

enum { LENGTH_BYTES_MAX = 32 };

static size_t index_of(const struct svg_markup *self, const struct svg_node *node)
{
    return (size_t)(node - self->walk->tree.nodes.items);
}

/* Its own, if a reference to that would find this node. */
static void put_id(struct svg_markup *self, const struct svg_node *node)
{
    const char *id = svg_get(&self->walk->tree, node, SVG_ID);
    if (id != NULL && svg_find(&self->walk->tree, id, strlen(id)) == node)
        svg_put_text(self->out, id);
    else
        text_printf(self->out, "plotrip-element-%zu", index_of(self, node));
}

static const char *tag_text(const struct svg_markup *self, const struct svg_node *node,
                            enum svg_role role)
{
    if (role == SVG_ROLE_ANCESTOR && node->tag == TAG_SWITCH)
        return "g";
    return node->tag == TAG_UNKNOWN ? svg_unknown_tag(&self->walk->tree, node)
                                    : svg_tag_text(node->tag);
}

static struct svg_state state_round_root(const struct svg_walk *walk, struct point viewport)
{
    return (struct svg_state){walk->initial, TRANSFORM_IDENTITY, viewport,
                              .paint.clipping = CLIPPING_NONE};
}

/* What is written meanwhile goes among the things that are made. */
struct copy {
    struct text_writer text, *outer;
    bool was_in_copy;
};

static size_t begin_copy(struct svg_markup *self, struct copy *copy)
{
    *copy = (struct copy){{.failure = self->walk->failure}, self->out, self->is_in_copy};
    self->out = &copy->text;
    self->is_in_copy = true;
    return ++self->made_count;
}

static void end_copy(struct svg_markup *self, struct copy *copy)
{
    const struct buffer *text = &copy->text.text;
    if (svg_spend(&self->walk->log, (double)text->count / SVG_BYTES_PER_POINT, self->walk->failure))
        text_write(&self->made, text->items, text->count);
    buffer_free(&copy->text.text);
    self->out = copy->outer;
    self->is_in_copy = copy->was_in_copy;
}

static bool has_percentage(struct svg_walk *walk, const struct svg_node *top)
{
    const struct svg_tree *tree = &walk->tree;
    for (const struct svg_node *node = top + 1; node < top + top->size; node++)
        for (size_t i = 0;
             i < node->attribute_count && svg_spend(&walk->log, 1.0 / 16, walk->failure); i++) {
            const char *value = svg_value(tree, &tree->attributes.items[node->first_attribute + i]);
            if (memchr(value, '%', strnlen(value, LENGTH_BYTES_MAX)) != NULL)
                return true;
        }
    return false;
}

/* librsvg takes percentages in it to be of the viewport outside, so each use gives it a viewBox. */
static bool is_bare_symbol(const struct svg_markup *self, const struct svg_node *node)
{
    return node->tag == TAG_SYMBOL && svg_get(&self->walk->tree, node, SVG_VIEW_BOX) == NULL &&
           has_percentage(self->walk, node);
}

/* Whether what is written for an element where it stands would be wrong within this `use`. */
static bool depends_on_user(struct svg_walk *walk, const struct svg_node *node,
                            const struct svg_style *user)
{
    struct svg_style own;
    if ((!walk->tree.has_variables && !walk->regions.has_functions && !svg_may_slant(walk, node)) ||
        !svg_style_in_place(walk, svg_parent(node), &own))
        return false;
    return own.scope != user->scope ||
           (walk->regions.has_functions &&
            (own.color.rgb != user->color.rgb || own.font_px != user->font_px)) ||
           (svg_may_slant(walk, node) &&
            (own.fill.server != user->fill.server || own.stroke.server != user->stroke.server ||
             node->tag == TAG_SYMBOL));
}

static void put_element(struct svg_markup *self, struct svg_node *node, const struct svg_node *user,
                        const struct svg_state *parent);

static void put_reference(struct svg_markup *self, const struct svg_node *node,
                          const struct svg_state *state)
{
    const char *reference = svg_get(&self->walk->tree, node, SVG_HREF);
    struct svg_node *named = reference != NULL && node->tag == TAG_USE
                                 ? svg_follow(&self->walk->tree, reference, NULL, NO_OFFSET)
                                 : NULL;
    /* Glyphs depend on the style that it passes on. A clip path can hold no group of them. */
    if (named == NULL ||
        !(is_bare_symbol(self, named) || depends_on_user(self->walk, named, &state->style) ||
          (state->is_needed && svg_parent(node)->tag != TAG_CLIP_PATH &&
           svg_holds_text(&self->walk->tree, named, 0)))) {
        svg_put_attribute(self->out, "href", reference);
        return;
    }
    struct copy copy;
    text_printf(self->out, " href='#" SVG_MADE_ID "'", self->made_count + 1);
    begin_copy(self, &copy);
    put_element(self, named, node, state);
    end_copy(self, &copy);
}

/* All of its tag but the closing bracket. `number` is that of a copy, or 0. */
static void put_opening(struct svg_markup *self, const char *tag, struct svg_node *node,
                        enum svg_role role, size_t number, struct svg_state *state)
{
    text_printf(self->out, "<%s", tag);
    if (number > 0) {
        text_printf(self->out, " id='" SVG_MADE_ID "'", number);
    } else if (!self->is_in_copy && role != SVG_ROLE_ANCESTOR) {
        text_put(self->out, " id='");
        put_id(self, node);
        text_put(self->out, "'");
    }
    if (role != SVG_ROLE_OWN && node->tag == TAG_SVG)
        text_printf(self->out, " width='%.9g' height='%.9g'", state->viewport.x, state->viewport.y);
    if (svg_is_gradient(node->tag))
        svg_put_gradient_place(self, node);
    svg_put_attributes(self, node, role, state);
    put_reference(self, node, state);
}

static void put_children(struct svg_markup *self, struct svg_node *node,
                         const struct svg_state *state)
{
    struct svg_node *child;
    SVG_EACH_CHILD (child, node)
        put_element(self, child, NULL, state);
}

static bool is_group(enum svg_tag tag)
{
    return tag == TAG_G || tag == TAG_SVG || tag == TAG_A;
}

static void put_entered(struct svg_markup *self, struct svg_node *node, const struct svg_node *user,
                        struct svg_state *state)
{
    const enum svg_role role = svg_parent(node) == NULL ? SVG_ROLE_ROOT : SVG_ROLE_OWN;
    const bool is_wrapped = node->tag == TAG_SVG && !self->is_in_copy;
    if (is_wrapped)
        text_printf(self->out, "<g id='" WRAPPER_ID "'>", index_of(self, node));
    struct svg_text *text = svg_text_to_outline(self, node, state);
    const char *tag = text != NULL ? "g" : tag_text(self, node, role);
    put_opening(self, tag, node, role, user != NULL ? self->made_count : 0, state);
    state->is_needed |= !is_group(node->tag);
    if (node->tag == TAG_SVG || node->tag == TAG_SYMBOL)
        svg_open_viewport(self->walk, node, user, state);
    if (user != NULL && is_bare_symbol(self, node))
        text_printf(self->out, " viewBox='0 0 %.9g %.9g'", state->viewport.x, state->viewport.y);
    text_put(self->out, ">");
    state->paint.clipping = CLIPPING_NONE;
    if (text != NULL) {
        svg_put_outlines(self, node, state, text);
        svg_text_free(text);
        free(text);
    } else {
        put_children(self, node, state);
    }
    text_printf(self->out, "</%s>%s", tag, is_wrapped ? "</g>" : "");
}

/* Of a large drawing, most is marks that no region needs. One with a `user` is a copy for that. */
static void put_element(struct svg_markup *self, struct svg_node *node, const struct svg_node *user,
                        const struct svg_state *parent)
{
    struct svg_walk *walk = self->walk;
    if (node->tag == TAG_CHARACTERS) {
        svg_put_text(self->out, svg_characters(&walk->tree, node));
        return;
    }
    const bool is_needed =
        parent->is_needed || self->is_named[index_of(self, node)] || !svg_is_graphic(node->tag);
    if ((!is_needed && (node->size == 1 || svg_is_text(node->tag))) ||
        (node->tag == TAG_FOREIGN_OBJECT && !svg_is_label(walk, node)) ||
        (node->tag == TAG_FLOW_ROOT && svg_parent(node)->tag == TAG_SWITCH) ||
        node->tag == TAG_STYLE || (svg_is_graphic(node->tag) && !svg_is_wanted(walk, node)) ||
        !svg_enter(walk, node))
        return;
    struct svg_state state = *parent;
    state.is_needed = is_needed;
    if (node->tag == TAG_UNKNOWN && strcmp(svg_unknown_tag(&walk->tree, node), "feDropShadow") == 0)
        svg_put_drop_shadow(self, node, &state);
    else
        put_entered(self, node, user, &state);
    svg_leave(walk, node);
}

static void open_ancestors(struct svg_markup *self, struct svg_node *node, struct svg_state *state)
{
    if (node->parent_distance == 0)
        return;
    struct svg_node *parent = node - node->parent_distance;
    open_ancestors(self, parent, state);
    put_opening(self, tag_text(self, parent, SVG_ROLE_ANCESTOR), parent, SVG_ROLE_ANCESTOR, 0,
                state);
    text_put(self->out, ">");
}

static void close_ancestors(struct svg_markup *self, const struct svg_node *node)
{
    while ((node = svg_parent(node)) != NULL)
        text_printf(self->out, "</%s>", tag_text(self, node, SVG_ROLE_ANCESTOR));
}

size_t svg_make_placed_copy(struct svg_markup *self, struct svg_node *effect,
                            const struct svg_state *owner, struct box box)
{
    struct svg_walk *walk = self->walk;
    if (!svg_enter(walk, effect))
        return 0;
    const struct box region = svg_region_of_effect(walk, effect, owner, box);
    const bool is_in_box =
        effect->tag == TAG_MASK &&
        svg_goes_by_box(svg_get(&walk->tree, effect, SVG_MASK_CONTENT_UNITS), false);
    struct svg_state state = state_round_root(walk, owner->viewport);
    struct copy copy;
    const size_t number = begin_copy(self, &copy);
    open_ancestors(self, effect, &state);
    state.to_plot = owner->to_plot;
    state.is_needed = true;
    put_opening(self, tag_text(self, effect, SVG_ROLE_PLACED), effect, SVG_ROLE_PLACED, number,
                &state);
    text_printf(self->out,
                " %sUnits='userSpaceOnUse' x='%.9g' y='%.9g' width='%.9g' height='%.9g'>",
                svg_tag_text(effect->tag), region.min.x, region.min.y,
                greater(box_width(region), 0), greater(box_height(region), 0));
    if (is_in_box) {
        const struct transform to_box = svg_unit_to_box(box);
        text_put(self->out, "<g transform='");
        svg_put_matrix(self->out, &to_box);
        text_put(self->out, "'>");
    }
    put_children(self, effect, &state);
    text_printf(self->out, "%s</%s>", is_in_box ? "</g>" : "", svg_tag_text(effect->tag));
    close_ancestors(self, effect);
    end_copy(self, &copy);
    svg_leave(walk, effect);
    return number;
}

static void put_region(struct svg_markup *self, const struct svg_region *region, uint32_t index)
{
    const struct transform map =
        transform_then(transform_then(region->to_plot,
                                      transform_translation(-region->origin.x, -region->origin.y)),
                       transform_scaling(1 / PLU_PER_POINT, -1 / PLU_PER_POINT));
    struct svg_node *node = &self->walk->tree.nodes.items[index_of(self, region->node)];
    struct svg_state state = state_round_root(self->walk, region->viewport);
    text_printf(self->out, "<g id='" SVG_REGION_ID "' transform='", index);
    svg_put_matrix(self->out, &map);
    text_put(self->out, "'>");
    open_ancestors(self, node, &state);
    if (region->is_only_fill) {
        state.is_needed = true;
        put_opening(self, tag_text(self, node, SVG_ROLE_FILL), node, SVG_ROLE_FILL, 0, &state);
        text_put(self->out, "/>");
    } else if (node->tag == TAG_SVG) {
        text_printf(self->out, "<use href='#" WRAPPER_ID "'/>", index_of(self, node));
    } else {
        text_put(self->out, "<use href='#");
        put_id(self, node);
        text_put(self->out, "'/>");
    }
    close_ancestors(self, node);
    text_put(self->out, "</g>");
}

static void find_named(struct svg_markup *self)
{
    const struct svg_tree *tree = &self->walk->tree;
    for (size_t i = 0; i < self->walk->regions.list.count; i++)
        self->is_named[index_of(self, self->walk->regions.list.items[i].node)] = true;
    for (size_t i = 0; i < tree->nodes.count; i++) {
        const char *reference = svg_get(tree, &tree->nodes.items[i], SVG_HREF);
        const struct svg_node *named =
            reference != NULL ? svg_follow(tree, reference, NULL, NO_OFFSET) : NULL;
        if (named != NULL)
            self->is_named[index_of(self, named)] = true;
    }
}

static void put_content(struct svg_markup *self)
{
    struct svg_walk *walk = self->walk;
    const struct svg_state state = state_round_root(walk, walk->root_viewport);
    find_named(self);
    put_element(self, walk->tree.nodes.items, NULL, &state);
    /* Each region repeats the elements round it. */
    for (uint32_t i = 0; i < walk->regions.list.count && svg_is_sound(walk); i++) {
        const uint64_t earlier_size = text_total_size(self->out);
        put_region(self, &walk->regions.list.items[i], i);
        svg_spend(&walk->log,
                  (double)(text_total_size(self->out) - earlier_size) / SVG_BYTES_PER_POINT,
                  walk->failure);
    }
    text_write(self->out, self->made.text.items, self->made.text.count);
}

/* The walk has warned of what is drawn, and the clips that are worked out here are no marks'. */
bool svg_write_content(struct svg_walk *walk, struct sink *sink)
{
    struct text_writer out = {.sink = sink, .failure = walk->failure};
    struct svg_markup self = {walk,
                              &out,
                              {.failure = walk->failure},
                              .is_named =
                                  allocate(walk->tree.nodes.count, sizeof(bool), walk->failure)};
    struct plot *plot = walk->builder.plot;
    walk->builder.plot = plot_create(&walk->log.context->limits, walk->failure);
    walk->last_clip.node = NULL;
    walk->log.is_quiet = true;
    if (self.is_named != NULL && walk->builder.plot != NULL)
        put_content(&self);
    walk->log.is_quiet = false;
    plot_free(walk->builder.plot);
    walk->builder.plot = plot;
    free(self.is_named);
    buffer_free(&self.made.text);
    return text_finish(&out);
}
