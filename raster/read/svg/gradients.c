/* What a gradient takes from its templates, and the one colour that stands in for it. */
#include "raster/read/svg/walk.h"

struct svg_node *svg_template_of(struct svg_walk *walk, const struct svg_node *node)
{
    if (!svg_spend(&walk->log, node->text_bytes / SVG_BYTES_PER_POINT / SVG_TEMPLATES_MAX,
                   walk->failure))
        return NULL;
    const char *reference = svg_get(&walk->tree, node, SVG_HREF);
    struct svg_node *named =
        reference != NULL ? svg_follow(&walk->tree, reference, &walk->log, node->offset) : NULL;
    return named != NULL && (svg_is_gradient(node->tag) ? svg_is_gradient(named->tag)
                                                        : named->tag == node->tag)
               ? named
               : NULL;
}

struct svg_gradient svg_gradient_of(struct svg_walk *walk, const struct svg_node *node)
{
    struct svg_gradient gradient = {.tree = &walk->tree};
    for (; node != NULL && gradient.count < SVG_TEMPLATES_MAX; node = svg_template_of(walk, node))
        gradient.nodes[gradient.count++] = node;
    return gradient;
}

const char *svg_gradient_value(const struct svg_gradient *gradient, const char *name)
{
    const bool is_of_both_kinds = svg_is_listed(name, " gradientTransform gradientUnits ");
    const char *value = NULL;
    for (size_t i = 0; value == NULL && i < gradient->count; i++)
        if (is_of_both_kinds || gradient->nodes[i]->tag == gradient->nodes[0]->tag)
            value = svg_get_named(gradient->tree, gradient->nodes[i], name);
    return value;
}

/* The colours of a gradient's stops, each weighted by its alpha and by the length that it covers.
 */
struct stop_sum {
    size_t count;
    double offset, parts[4]; /* red, green, blue and alpha */
    struct svg_color last;
    bool is_varied;
};

static void add_color(struct stop_sum *sum, struct svg_color color, double length)
{
    for (uint32_t i = 0; i < 3; i++)
        sum->parts[i] += (color.rgb >> (16 - 8 * i) & 0xff) * color.alpha * length;
    sum->parts[3] += color.alpha * length;
}

static bool add_stops(struct svg_walk *walk, const struct svg_node *gradient, struct stop_sum *sum)
{
    struct svg_style outer, style;
    const struct svg_node *stop;
    if (!svg_style_in_place(walk, gradient, &outer))
        return false;
    walk->regions.tally.unpaintable_count += outer.own.transform_origin != NULL;
    SVG_EACH_CHILD (stop, gradient) {
        if (!svg_cascade(walk, stop, &outer, &style))
            return false;
        if (stop->tag != TAG_STOP)
            continue;
        struct svg_color color =
            style.own.stop_color.is_current ? style.color : style.own.stop_color;
        color.alpha *= style.own.stop_opacity;
        const char *text = svg_get(&walk->tree, stop, SVG_OFFSET);
        double offset = 0;
        if (text != NULL)
            walk->regions.tally.unpaintable_count +=
                !svg_take_share(&text, 1, &offset) || *text != '\0';
        offset = clamp(offset, sum->offset, 1);
        const struct svg_color before = sum->count++ > 0 ? sum->last : color;
        add_color(sum, before, (offset - sum->offset) / 2);
        add_color(sum, color, (offset - sum->offset) / 2);
        sum->is_varied |= before.rgb != color.rgb || before.alpha != color.alpha;
        sum->offset = offset;
        sum->last = color;
    }
    return true;
}

/* librsvg leaves a shape blank if its gradient has a fault that others pass over. */
static bool is_paintable(const struct svg_gradient *gradient)
{
    const struct svg_tree *tree = gradient->tree;
    for (size_t i = 0; i < gradient->count; i++) {
        const struct svg_node *node = gradient->nodes[i];
        const char *spread = svg_get_named(tree, node, "spreadMethod"),
                   *units = svg_get_named(tree, node, "gradientUnits"),
                   *transform = svg_get_named(tree, node, "gradientTransform"),
                   *radius = svg_get(tree, node, SVG_R);
        struct svg_length length;
        if ((spread != NULL && !svg_is_listed(spread, " pad reflect repeat ")) ||
            (units != NULL && !svg_are_units(units)) ||
            (transform != NULL && !svg_parse_transform(transform, &(struct transform){0})) ||
            (radius != NULL && !(svg_take_length(&radius, &length) && length.number > 0)) ||
            svg_get(tree, node, SVG_TRANSFORM_ORIGIN) != NULL)
            return false;
    }
    return svg_get(tree, gradient->nodes[gradient->count - 1], SVG_HREF) == NULL;
}

bool svg_mean_color(struct svg_walk *walk, const struct svg_node *node, struct svg_color *color)
{
    const struct svg_gradient gradient = svg_gradient_of(walk, node);
    struct stop_sum sum = {0};
    walk->regions.tally.unpaintable_count += !is_paintable(&gradient);
    for (size_t i = 0; sum.count == 0 && i < gradient.count; i++)
        if (!add_stops(walk, gradient.nodes[i], &sum))
            return false;
    if (sum.count == 0)
        return true;
    if (sum.is_varied)
        svg_need_pixels(walk, node->offset, "a gradient is drawn in its mean colour");
    add_color(&sum, sum.last, 1 - sum.offset);
    *color = (struct svg_color){.alpha = sum.parts[3]};
    for (size_t i = 0; i < 3 && color->alpha > 0; i++)
        color->rgb = color->rgb << 8 | (uint32_t)lround(sum.parts[i] / color->alpha);
    return true;
}
