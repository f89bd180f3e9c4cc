/* The values that an element ends up with: its properties, and the lengths of its attributes. */
#include "raster/read/svg/walk.h"

#define POINTS_PER_ELEMENT 4.0

struct cascade {
    struct svg_walk *walk;
    const struct svg_node *node;
    const struct svg_style *parent;
    struct svg_style *style;
};

static void warn_of_value(struct svg_walk *walk, const struct svg_node *node, enum svg_name name,
                          const char *value)
{
    if (*value != '\0')
        svg_warn(&walk->log, node->offset, "the %s \"%.60s\" is not understood, and is ignored",
                 svg_name_text(name), value);
}

/* These have no attribute of their name. */
static bool is_only_declared(enum svg_name name)
{
    return name == SVG_MARKER || name == SVG_FONT || name == SVG_FONT_KERNING ||
           name == SVG_FONT_VARIANT_LIGATURES || name == SVG_MIX_BLEND_MODE ||
           name == SVG_ISOLATION || name == SVG_BACKGROUND || name == SVG_BACKGROUND_COLOR;
}

static void apply(const struct cascade *self, uint32_t first, uint32_t count, enum svg_rank rank)
{
    const struct svg_tree *tree = &self->walk->tree;
    for (uint32_t i = first; i < first + count; i++) {
        const struct svg_attribute *attribute = &tree->attributes.items[i];
        if (attribute->name == SVG_SPACE && rank == SVG_RANK_ATTRIBUTE)
            self->style->keeps_spaces = svg_is_word(svg_value(tree, attribute), "preserve");
        if (attribute->name == SVG_LANG && rank == SVG_RANK_ATTRIBUTE)
            self->style->language = svg_value(tree, attribute);
        if (attribute->rank != rank || attribute->name >= SVG_PROPERTY_COUNT)
            continue;
        if (rank == SVG_RANK_ATTRIBUTE && is_only_declared(attribute->name))
            svg_warn(&self->walk->log, self->node->offset,
                     "%s is no attribute, and is ignored; put it in a style",
                     svg_name_text(attribute->name));
        else if (!svg_set_property(self->style, self->parent, attribute->name,
                                   svg_value(tree, attribute)))
            warn_of_value(self->walk, self->node, attribute->name, svg_value(tree, attribute));
    }
}

bool svg_cascade(struct svg_walk *walk, const struct svg_node *node, const struct svg_style *parent,
                 struct svg_style *style)
{
    const struct cascade self = {walk, node, parent, style};
    const struct svg_sheet *sheet = &walk->sheet;
    *style = *parent;
    style->own = walk->initial.own;
    style->own.overflows =
        svg_parent(node) == NULL ||
        (node->tag != TAG_SVG && node->tag != TAG_SYMBOL && node->tag != TAG_MARKER);
    if (!svg_spend(&walk->log, POINTS_PER_ELEMENT + node->text_bytes / SVG_BYTES_PER_POINT,
                   walk->failure) ||
        !svg_match(&walk->sheet, &walk->tree, node, &walk->log, walk->failure))
        return false;
    apply(&self, node->first_attribute, node->attribute_count, SVG_RANK_ATTRIBUTE);
    for (enum svg_rank rank = SVG_RANK_DECLARED; rank <= SVG_RANK_IMPORTANT; rank++) {
        for (size_t i = 0; i < sheet->matches.count; i++) {
            const struct svg_rule *rule = &sheet->rules.items[sheet->matches.items[i].item];
            apply(&self, rule->first_attribute, rule->attribute_count, rank);
        }
        apply(&self, node->first_attribute, node->attribute_count, rank);
    }
    style->decorations |= style->own.decorations;
    if (svg_parent(node) == NULL)
        style->root_font_px = style->font_px;
    return true;
}

bool svg_style_in_place(struct svg_walk *walk, const struct svg_node *node, struct svg_style *style)
{
    const struct svg_node *line[SVG_DEPTH_MAX];
    size_t count = 0;
    for (; node != NULL && count < SVG_DEPTH_MAX; node = svg_parent(node))
        line[count++] = node;
    *style = walk->initial;
    while (count > 0) {
        const struct svg_style parent = *style;
        if (!svg_cascade(walk, line[--count], &parent, style))
            return false;
    }
    return true;
}

double svg_whole_of(const struct svg_state *state, enum svg_name name)
{
    switch (name) {
    case SVG_X:
    case SVG_X1:
    case SVG_X2:
    case SVG_CX:
    case SVG_RX:
    case SVG_DX:
    case SVG_WIDTH:
    case SVG_REF_X:
    case SVG_MARKER_WIDTH:
    case SVG_TEXT_LENGTH:
        return state->viewport.x;
    case SVG_Y:
    case SVG_Y1:
    case SVG_Y2:
    case SVG_CY:
    case SVG_RY:
    case SVG_DY:
    case SVG_HEIGHT:
    case SVG_REF_Y:
    case SVG_MARKER_HEIGHT:
        return state->viewport.y;
    default:
        return point_length(state->viewport) / M_SQRT2;
    }
}

double svg_length_of(struct svg_walk *walk, const struct svg_node *node,
                     const struct svg_state *state, enum svg_name name, double usual)
{
    const char *value = svg_get(&walk->tree, node, name), *rest = value;
    struct svg_length length;
    if (value == NULL || svg_is_word(value, "auto"))
        return usual;
    if (svg_take_length(&rest, &length) && *rest == '\0')
        return svg_resolve(&state->style, length, svg_whole_of(state, name));
    warn_of_value(walk, node, name, value);
    return usual;
}

struct box svg_view_box(struct svg_walk *walk, const struct svg_node *node)
{
    const char *value = svg_get(&walk->tree, node, SVG_VIEW_BOX), *rest = value;
    struct point corner, size;
    if (value == NULL)
        return BOX_EMPTY;
    if (svg_take_number(&rest, &corner.x) && svg_take_number(&rest, &corner.y) &&
        svg_take_number(&rest, &size.x) && svg_take_number(&rest, &size.y) &&
        corner.x + size.x > corner.x && corner.y + size.y > corner.y)
        return (struct box){corner, point_add(corner, size)};
    warn_of_value(walk, node, SVG_VIEW_BOX, value);
    return BOX_EMPTY;
}
