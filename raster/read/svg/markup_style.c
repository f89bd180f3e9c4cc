/* The attributes and the style of an element, for librsvg. */
#include "raster/read/svg/markup.h"

void svg_put_text(struct text_writer *out, const char *text)
{
    while (*text != '\0') {
        const size_t length = strcspn(text, "\t\n\r");
        text_put_xml(out, text, length);
        text += length;
        if (*text != '\0')
            text_printf(out, "&#%d;", *text++);
    }
}

void svg_put_attribute(struct text_writer *out, const char *name, const char *value)
{
    if (value == NULL)
        return;
    text_printf(out, " %s='", name);
    svg_put_text(out, value);
    text_put(out, "'");
}

void svg_put_color(struct text_writer *out, struct svg_color color)
{
    if (color.is_current)
        text_put(out, "currentColor");
    else
        text_printf(out, "rgba(%u,%u,%u,%.4f)", color.rgb >> 16, color.rgb >> 8 & 0xff,
                    color.rgb & 0xff, color.alpha);
}

void svg_put_matrix(struct text_writer *out, const struct transform *transform)
{
    text_printf(out, "matrix(%.9g %.9g %.9g %.9g %.9g %.9g)", transform->xx, transform->yx,
                transform->xy, transform->yy, transform->dx, transform->dy);
}

const char *svg_input_of(struct svg_walk *walk, const struct svg_node *step, const char *name)
{
    const char *input = svg_get_named(&walk->tree, step, name);
    if (input == NULL || svg_is_listed(input, " SourceGraphic SourceAlpha BackgroundImage "
                                              "BackgroundAlpha FillPaint StrokePaint "))
        return input;
    const struct svg_node *filter = svg_parent(step), *earlier;
    if (filter->tag == TAG_UNKNOWN) {
        step = filter;
        filter = svg_parent(step);
    }
    SVG_EACH_CHILD (earlier, filter) {
        if (earlier == step ||
            !svg_spend(&walk->log, (1 + earlier->attribute_count) / 16.0, walk->failure))
            break;
        const char *result = svg_get_named(&walk->tree, earlier, "result");
        if (result != NULL && strcmp(result, input) == 0)
            return input;
    }
    return NULL;
}

static bool is_written(enum svg_name name, enum svg_role role)
{
    if (name == SVG_X || name == SVG_Y || name == SVG_WIDTH || name == SVG_HEIGHT)
        return role == SVG_ROLE_OWN || role == SVG_ROLE_FILL;
    if (name == SVG_VIEW_BOX || name == SVG_OPACITY || name == SVG_CLIP_PATH || name == SVG_MASK ||
        name == SVG_FILTER || name == SVG_MIX_BLEND_MODE)
        return role != SVG_ROLE_ANCESTOR;
    if (name == SVG_FILTER_UNITS || name == SVG_MASK_UNITS || name == SVG_MASK_CONTENT_UNITS)
        return role != SVG_ROLE_PLACED;
    return name != SVG_ID && name != SVG_HREF && name != SVG_CLASS && name != SVG_SYSTEM_LANGUAGE &&
           name != SVG_REQUIRED_EXTENSIONS && name != SVG_LABEL && name != SVG_GROUPMODE &&
           name != SVG_TRANSFORM && name != SVG_TRANSFORM_ORIGIN && name != SVG_TRANSFORM_BOX;
}

static void put_unknown(struct svg_markup *self, const struct svg_node *node, const char *text)
{
    const size_t length = strcspn(text, "=");
    const char *input = strncmp(text, "in=", 3) == 0    ? "in"
                        : strncmp(text, "in2=", 4) == 0 ? "in2"
                                                        : NULL;
    if ((svg_is_gradient(node->tag) && svg_places_gradient(text, length)) ||
        (input != NULL && node->tag == TAG_UNKNOWN &&
         svg_input_of(self->walk, node, input) == NULL))
        return;
    text_printf(self->out, " %.*s='", (int)length, text);
    svg_put_text(self->out, text + length + 1);
    text_put(self->out, "'");
}

/* Those that are no properties. A name may have come twice, with and without a namespace. */
static void put_plain_attributes(struct svg_markup *self, const struct svg_node *node,
                                 enum svg_role role, const struct svg_style *style)
{
    static const enum svg_name geometry[] = {SVG_GEOMETRY};
    const struct svg_tree *tree = &self->walk->tree;
    bool is_done[SVG_UNKNOWN] = {false};
    for (size_t i = 0; i < COUNT_OF(geometry); i++) {
        const char *value = svg_declared_length(style, node, geometry[i]);
        is_done[geometry[i]] = value != NULL;
        if (!svg_is_word(value, "auto"))
            svg_put_attribute(self->out, svg_name_text(geometry[i]), value);
    }
    for (size_t i = node->tag == TAG_UNKNOWN; i < node->attribute_count; i++) {
        const struct svg_attribute *each = &tree->attributes.items[node->first_attribute + i];
        if (each->rank != SVG_RANK_ATTRIBUTE || each->name < SVG_PROPERTY_COUNT)
            continue;
        if (each->name == SVG_UNKNOWN) {
            put_unknown(self, node, svg_value(tree, each));
            continue;
        }
        const char *name = each->name == SVG_SPACE  ? "xml:space"
                           : each->name == SVG_LANG ? "xml:lang"
                                                    : svg_name_text(each->name);
        if (!is_done[each->name] && is_written(each->name, role) &&
            !(svg_is_gradient(node->tag) && svg_places_gradient(name, strlen(name))))
            svg_put_attribute(self->out, name, svg_value(tree, each));
        is_done[each->name] = true;
    }
}

static bool takes_color(enum svg_name name)
{
    return name == SVG_FILL || name == SVG_STROKE || name == SVG_COLOR || name == SVG_STOP_COLOR ||
           name == SVG_FLOOD_COLOR || name == SVG_LIGHTING_COLOR;
}

/* librsvg lacks the newer ways to write a colour, and vertical-lr, which is alike for one line. */
static void put_value(struct text_writer *out, struct svg_applied applied)
{
    const char *value = applied.value, *rest = value;
    struct svg_color color;
    if (applied.name == SVG_WRITING_MODE && svg_is_word(value, "vertical-lr"))
        value = "vertical-rl";
    if (applied.name == SVG_FILL && svg_is_word(value, "initial"))
        value = "black";
    if (applied.name == SVG_STROKE && svg_is_word(value, "initial"))
        value = "none";
    if (takes_color(applied.name) && svg_take_start(&rest, "url(")) {
        rest = svg_find_sign(rest, ")");
        svg_take_sign(&rest, ')');
    }
    if (takes_color(applied.name) && svg_parse_color(rest, &color)) {
        text_put_xml(out, value, strcspn(value, ")") * (rest > value));
        text_put(out, rest > value ? ") " : "");
        svg_put_color(out, color);
    } else {
        svg_put_text(out, value);
    }
}

/* The strongest of each name, of those that were attributes or else of the others. */
static void put_properties(struct svg_markup *self, enum svg_role role, bool as_attributes)
{
    const struct svg_applied *list = self->walk->applied.items;
    size_t last[SVG_PROPERTY_COUNT];
    for (size_t i = 0; i < self->walk->applied.count; i++)
        last[list[i].name] = i;
    for (size_t i = 0; i < self->walk->applied.count; i++) {
        if (last[list[i].name] != i || list[i].is_attribute != as_attributes ||
            !is_written(list[i].name, role) || svg_is_word(list[i].value, "unset"))
            continue;
        text_printf(self->out, as_attributes ? " %s='" : "%s:", svg_name_text(list[i].name));
        put_value(self->out, list[i]);
        text_put(self->out, as_attributes ? "'" : ";");
    }
}

void svg_put_attributes(struct svg_markup *self, struct svg_node *node, enum svg_role role,
                        struct svg_state *state)
{
    const struct svg_state parent = *state;
    if (!svg_cascade(self->walk, node, &parent.style, &state->style))
        return;
    put_plain_attributes(self, node, role, &state->style);
    put_properties(self, role, true);
    text_put(self->out, " style='");
    put_properties(self, role, false);
    state->to_plot = TRANSFORM_IDENTITY;
    const bool is_moved = role != SVG_ROLE_ANCESTOR && node->tag != TAG_MASK &&
                          svg_transform(self->walk, node, state) &&
                          !svg_is_same_transform(&state->to_plot, &TRANSFORM_IDENTITY);
    const struct transform own = state->to_plot;
    state->to_plot = transform_then(own, parent.to_plot);
    if (role != SVG_ROLE_ANCESTOR && state->is_needed && svg_is_graphic(node->tag))
        svg_put_effects(self, node, state);
    if (role == SVG_ROLE_FILL)
        text_put(self->out, "stroke:none;marker:none;");
    text_put(self->out, role != SVG_ROLE_OWN ? "overflow:visible'" : "'");
    if (is_moved) {
        text_put(self->out, " transform='");
        svg_put_matrix(self->out, &own);
        text_put(self->out, "'");
    }
}
