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

/* SVG_GEOMETRY_COUNT if it is none of them. */
static size_t geometry_index(enum svg_name name)
{
    static const enum svg_name names[SVG_GEOMETRY_COUNT] = {SVG_GEOMETRY};
    size_t index = 0;
    while (index < SVG_GEOMETRY_COUNT && names[index] != name)
        index++;
    return index;
}

/* What a style declares under the name of an attribute. False if the value is not understood. */
static bool set_attribute(const struct cascade *self, enum svg_name name, const char *value)
{
    const uint8_t tag = self->node->tag;
    const size_t index = geometry_index(name);
    const bool is_unset = svg_is_word(value, "unset") || svg_is_word(value, "initial");
    if (index < SVG_GEOMETRY_COUNT &&
        (tag == TAG_RECT || tag == TAG_CIRCLE || tag == TAG_ELLIPSE || tag == TAG_IMAGE ||
         tag == TAG_FOREIGN_OBJECT || self->node->is_html)) {
        const char *rest = value;
        if (!is_unset && !svg_is_word(value, "auto") &&
            !(svg_take_length(&rest, &(struct svg_length){0}) && *rest == '\0'))
            return false;
        self->style->own.shape = self->node;
        self->style->own.geometry[index] = is_unset ? "auto" : value;
    }
    if (is_unset || svg_is_word(value, "none"))
        return true;
    if (name == SVG_ANIMATION || name == SVG_ANIMATION_NAME)
        svg_warn(&self->walk->log, self->node->offset, SVG_ANIMATION_WARNING);
    if (name == SVG_D || name == SVG_ROTATE || name == SVG_SCALE || name == SVG_TRANSLATE)
        svg_warn(&self->walk->log, self->node->offset,
                 "%s in a style is ignored; use the attribute %s", svg_name_text(name),
                 name == SVG_D ? "d" : "transform");
    return true;
}

static bool set(const struct cascade *self, const struct svg_attribute *attribute,
                const char *value)
{
    const struct svg_applied setting = {attribute->name, attribute->rank == SVG_RANK_ATTRIBUTE,
                                        value};
    if (attribute->name >= SVG_PROPERTY_COUNT)
        return set_attribute(self, setting.name, value);
    self->style->has_font_size |= setting.name == SVG_FONT_SIZE || setting.name == SVG_FONT;
    return svg_set_property(self->style, self->parent, setting.name, value) &&
           array_push(self->walk->applied, setting, self->walk->failure);
}

/* A value with var() that turns out wrong has still overruled the weaker ones. */
static void apply(const struct cascade *self, const struct svg_attribute *attribute)
{
    struct svg_walk *walk = self->walk;
    const char *given = svg_value(&walk->tree, attribute), *value = given;
    const bool is_attribute = attribute->rank == SVG_RANK_ATTRIBUTE;
    if (attribute->name == SVG_SPACE && is_attribute)
        self->style->keeps_spaces = svg_is_word(value, "preserve");
    if (attribute->name == SVG_LANG && is_attribute)
        self->style->language = value;
    if (attribute->name == SVG_UNKNOWN || (is_attribute && attribute->name >= SVG_PROPERTY_COUNT))
        return;
    if (is_attribute && is_only_declared(attribute->name)) {
        svg_warn(&walk->log, self->node->offset,
                 "%s is no attribute, and is ignored; put it in a style",
                 svg_name_text(attribute->name));
        return;
    }
    if (attribute->has_var)
        value =
            svg_substitute(&walk->variables, self->style->scope, given, &walk->log, walk->failure);
    if (value != NULL && set(self, attribute, value))
        return;
    if (value != NULL)
        warn_of_value(walk, self->node, attribute->name, value);
    else if (svg_is_sound(walk))
        svg_warn(&walk->log, self->node->offset,
                 "the %s \"%.60s\" has a variable with no value, and is ignored",
                 svg_name_text(attribute->name), given);
    if (attribute->has_var)
        set(self, attribute, "unset");
}

static void declare(const struct cascade *self, const struct svg_attribute *attribute)
{
    struct svg_walk *walk = self->walk;
    if (attribute->name == SVG_UNKNOWN && attribute->rank != SVG_RANK_ATTRIBUTE)
        svg_declare_variable(&walk->variables, svg_value(&walk->tree, attribute), &walk->log,
                             walk->failure);
}

typedef void visitor(const struct cascade *self, const struct svg_attribute *attribute);

static void visit_range(const struct cascade *self, visitor *visit, uint32_t first, uint32_t count,
                        enum svg_rank rank)
{
    for (uint32_t i = first; i < first + count && svg_is_sound(self->walk); i++)
        if (self->walk->tree.attributes.items[i].rank == rank)
            visit(self, &self->walk->tree.attributes.items[i]);
}

/* The weakest comes first. */
static bool visit_all(const struct cascade *self, visitor *visit)
{
    const struct svg_sheet *sheet = &self->walk->sheet;
    for (enum svg_rank rank = SVG_RANK_ATTRIBUTE; rank <= SVG_RANK_IMPORTANT; rank++) {
        for (size_t i = 0; rank != SVG_RANK_ATTRIBUTE && i < sheet->matches.count; i++) {
            const struct svg_rule *rule = &sheet->rules.items[sheet->matches.items[i].item];
            visit_range(self, visit, rule->first_attribute, rule->attribute_count, rank);
        }
        visit_range(self, visit, self->node->first_attribute, self->node->attribute_count, rank);
    }
    return svg_is_sound(self->walk);
}

static bool enter_scope(const struct cascade *self)
{
    struct svg_walk *walk = self->walk;
    const size_t index = (size_t)(self->node - walk->tree.nodes.items);
    return !walk->tree.has_variables ||
           svg_recall_scope(&walk->variables, index, &self->style->scope) ||
           (visit_all(self, declare) && svg_close_scope(&walk->variables, &walk->tree, index,
                                                        &self->style->scope, walk->failure));
}

bool svg_cascade(struct svg_walk *walk, const struct svg_node *node, const struct svg_style *parent,
                 struct svg_style *style)
{
    const struct cascade self = {walk, node, parent, style};
    walk->applied.count = 0;
    *style = *parent;
    style->own = walk->initial.own;
    style->own.overflows =
        svg_parent(node) == NULL || (node->tag != TAG_SVG && node->tag != TAG_SYMBOL &&
                                     node->tag != TAG_MARKER && node->tag != TAG_FOREIGN_OBJECT);
    style->is_in_html = node->is_html || node->tag == TAG_FOREIGN_OBJECT;
    if (style->is_in_html && !svg_begin_html_style(walk, node, parent, style))
        return false;
    if (!svg_spend(&walk->log, POINTS_PER_ELEMENT + node->text_bytes / SVG_BYTES_PER_POINT,
                   walk->failure) ||
        !svg_match(&walk->sheet, &walk->tree, node, &walk->log, walk->failure) ||
        !enter_scope(&self) || !visit_all(&self, apply))
        return false;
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

const char *svg_declared_length(const struct svg_style *style, const struct svg_node *node,
                                enum svg_name name)
{
    const size_t index = style->own.shape == node ? geometry_index(name) : SVG_GEOMETRY_COUNT;
    return index < SVG_GEOMETRY_COUNT ? style->own.geometry[index] : NULL;
}

double svg_length_of(struct svg_walk *walk, const struct svg_node *node,
                     const struct svg_state *state, enum svg_name name, double usual)
{
    const char *declared = svg_declared_length(&state->style, node, name);
    const char *value = declared != NULL ? declared : svg_get(&walk->tree, node, name),
               *rest = value;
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
