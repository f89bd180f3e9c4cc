#include "raster/read/svg/markup.h"

#include <stdlib.h>

#include "raster/base/text_writer.h"
#include "raster/read/svg/painting.h"

#define UNITS_IN_BOX 1000.0
/* Of a group round each `svg`, since librsvg 2.60 gives one that `use` names another size. */
#define WRAPPER_ID "plotrip-round-%zu"

struct markup {
    struct svg_walk *walk;
    const struct svg_tree *tree;
    struct text_writer out;
    bool *is_named; /* for each node: whether a region or a reference needs it */
};

/* The elements round a region are written again, only for the style that they pass on. So is a
 * shape, for only its fill. */
enum role { ROLE_OWN, ROLE_FILL, ROLE_ROOT, ROLE_ANCESTOR };

/* A length that is not given is the same as its twin, or else has its usual value. */
static const struct gradient_length {
    const char *name, *twin, *usual;
} gradient_lengths[] = {{"x1", NULL, "0"},  {"y1", NULL, "0"},   {"x2", NULL, "100%"},
                        {"y2", NULL, "0"},  {"cx", NULL, "50%"}, {"cy", NULL, "50%"},
                        {"r", NULL, "50%"}, {"fx", "cx", "50%"}, {"fy", "cy", "50%"},
                        {"fr", NULL, "0"}};

static void put_text(struct markup *self, const char *text)
{
    while (*text != '\0') {
        const size_t length = strcspn(text, "\t\n\r");
        text_put_xml(&self->out, text, length);
        text += length;
        if (*text != '\0')
            text_printf(&self->out, "&#%d;", *text++);
    }
}

static size_t index_of(const struct markup *self, const struct svg_node *node)
{
    return (size_t)(node - self->tree->nodes.items);
}

/* Its own, if a reference to that would find this node. */
static void put_id(struct markup *self, const struct svg_node *node)
{
    const char *id = svg_get(self->tree, node, SVG_ID);
    if (id != NULL && svg_find(self->tree, id, strlen(id)) == node)
        put_text(self, id);
    else
        text_printf(&self->out, "plotrip-element-%zu", index_of(self, node));
}

static const char *tag_text(const struct markup *self, const struct svg_node *node, enum role role)
{
    if (role == ROLE_ANCESTOR && node->tag == TAG_SWITCH)
        return "g";
    return node->tag == TAG_UNKNOWN ? svg_unknown_tag(self->tree, node) : svg_tag_text(node->tag);
}

static bool is_written(const struct svg_node *node, enum svg_name name, enum role role)
{
    if (name == SVG_TRANSFORM && node->tag == TAG_MASK)
        return false;
    if (name == SVG_X || name == SVG_Y || name == SVG_WIDTH || name == SVG_HEIGHT)
        return role == ROLE_OWN || role == ROLE_FILL;
    if (name == SVG_VIEW_BOX || name == SVG_TRANSFORM)
        return role != ROLE_ANCESTOR;
    return name != SVG_ID && name != SVG_SYSTEM_LANGUAGE && name != SVG_LABEL &&
           name != SVG_GROUPMODE;
}

/* A name may have come twice, with and without a namespace, and the last one counts. */
static bool comes_again(const struct svg_attribute *attribute, const struct svg_attribute *end)
{
    for (const struct svg_attribute *later = attribute + 1; later < end; later++)
        if (later->name == attribute->name && later->rank == SVG_RANK_ATTRIBUTE)
            return true;
    return false;
}

/* librsvg lacks the one, which for a line of text is the same as the other. */
static const char *value_of(const struct markup *self, const struct svg_attribute *attribute)
{
    const char *value = svg_value(self->tree, attribute);
    return attribute->name == SVG_WRITING_MODE && svg_is_word(value, "vertical-lr") ? "vertical-rl"
                                                                                    : value;
}

static bool places_gradient(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(gradient_lengths); i++)
        if (strlen(gradient_lengths[i].name) == length &&
            memcmp(name, gradient_lengths[i].name, length) == 0)
            return true;
    return strncmp(name, "gradientTransform=", strlen("gradientTransform=")) == 0;
}

static void put_attributes(struct markup *self, const struct svg_node *node, enum role role)
{
    const struct svg_attribute *first = self->tree->attributes.items + node->first_attribute,
                               *end = first + node->attribute_count;
    for (const struct svg_attribute *each = first + (node->tag == TAG_UNKNOWN); each < end;
         each++) {
        const bool is_known = each->name != SVG_UNKNOWN;
        const char *value = value_of(self, each),
                   *name = is_known ? svg_name_text(each->name) : value;
        const size_t length = strcspn(name, "=");
        if (each->rank != SVG_RANK_ATTRIBUTE || !is_written(node, each->name, role) ||
            (is_known && comes_again(each, end)) ||
            (svg_is_gradient(node->tag) && places_gradient(name, length)))
            continue;
        text_printf(&self->out, " %s%.*s='",
                    each->name == SVG_SPACE || each->name == SVG_LANG ? "xml:" : "", (int)length,
                    name);
        put_text(self, is_known ? value : value + length + 1);
        text_put(&self->out, "'");
    }
    text_put(&self->out, " style='");
    for (const struct svg_attribute *each = first; each < end; each++) {
        const char *value = value_of(self, each);
        if (each->rank == SVG_RANK_ATTRIBUTE || !is_written(node, each->name, role))
            continue;
        text_printf(&self->out, "%s:", svg_name_text(each->name));
        put_text(self, value);
        text_put(&self->out, each->rank == SVG_RANK_IMPORTANT ? " !important;" : ";");
    }
    if (role == ROLE_ANCESTOR)
        text_put(&self->out, "transform:none !important;opacity:1 !important;"
                             "clip-path:none !important;mask:none !important;"
                             "filter:none !important;mix-blend-mode:normal !important;");
    if (role == ROLE_FILL)
        text_put(&self->out, "stroke:none !important;marker:none !important;");
    text_put(&self->out, role != ROLE_OWN ? "overflow:visible !important'" : "'");
}

static const char *inherited_value(struct markup *self, const struct svg_node *gradient,
                                   const char *name)
{
    const char *value = NULL;
    const uint8_t tag = gradient->tag;
    const bool is_of_both_kinds = strncmp(name, "gradient", strlen("gradient")) == 0;
    for (int i = 0; gradient != NULL && value == NULL && i < SVG_TEMPLATES_MAX; i++) {
        value = is_of_both_kinds || gradient->tag == tag ? svg_get_named(self->tree, gradient, name)
                                                         : NULL;
        gradient = value == NULL ? svg_template_of(self->walk, gradient) : NULL;
    }
    return value;
}

/*
 * Cairo steps along a gradient in 1/65536 of its unit, which is too coarse if the unit is a box of
 * thousands of pixels. So the unit is made smaller. Nothing of its place is then left to a
 * template.
 */
static void put_gradient_place(struct markup *self, const struct svg_node *gradient)
{
    const bool goes_by_box =
        !svg_is_word(inherited_value(self, gradient, "gradientUnits"), "userspaceonuse");
    const char *transform = inherited_value(self, gradient, "gradientTransform");
    text_put(&self->out, " gradientTransform='");
    put_text(self, transform != NULL ? transform : "");
    text_printf(&self->out, " scale(%g)'", goes_by_box ? 1 / UNITS_IN_BOX : 1);
    for (size_t i = 0; i < COUNT_OF(gradient_lengths); i++) {
        const struct gradient_length *known = &gradient_lengths[i];
        const char *value = inherited_value(self, gradient, known->name);
        if (value == NULL && known->twin != NULL)
            value = inherited_value(self, gradient, known->twin);
        value = value != NULL ? value : known->usual;
        const char *rest = value;
        struct svg_length length;
        text_printf(&self->out, " %s='", known->name);
        if (goes_by_box && svg_take_length(&rest, &length))
            text_printf(&self->out, "%.9g",
                        UNITS_IN_BOX * svg_resolve(&self->walk->initial, length, 1));
        else
            put_text(self, value);
        text_put(&self->out, "'");
    }
}

static void put_opening(struct markup *self, const struct svg_node *node, enum role role,
                        struct point viewport)
{
    text_printf(&self->out, "<%s id='", tag_text(self, node, role));
    put_id(self, node);
    text_put(&self->out, "'");
    if (role != ROLE_OWN && node->tag == TAG_SVG)
        text_printf(&self->out, " width='%.9g' height='%.9g'", viewport.x, viewport.y);
    if (svg_is_gradient(node->tag))
        put_gradient_place(self, node);
    put_attributes(self, node, role);
    text_put(&self->out, ">");
}

static void put_value(struct markup *self, const struct svg_node *node, const char *name,
                      const char *usual)
{
    const char *value = svg_get_named(self->tree, node, name);
    value = value != NULL ? value : usual;
    if (value == NULL)
        return;
    text_printf(&self->out, " %s='", name);
    put_text(self, value);
    text_put(&self->out, "'");
}

/* As the steps that define it, since librsvg knows it only from release 2.55. */
static void put_drop_shadow(struct markup *self, const struct svg_node *node)
{
    text_put(&self->out, "<feOffset result='plotrip-in'");
    put_value(self, node, "in", NULL);
    text_put(&self->out, "/><feGaussianBlur");
    put_value(self, node, "stdDeviation", "2");
    text_put(&self->out, "/><feOffset result='plotrip-shape'");
    put_value(self, node, "dx", "2");
    put_value(self, node, "dy", "2");
    text_put(&self->out, "/><feFlood");
    put_attributes(self, node, ROLE_OWN);
    text_put(&self->out,
             "/><feComposite in2='plotrip-shape' operator='in' result='plotrip-shadow'/>"
             "<feComposite in='plotrip-in' in2='plotrip-shadow'");
    put_value(self, node, "result", NULL);
    text_put(&self->out, "/>");
}

static bool is_group(enum svg_tag tag)
{
    return tag == TAG_G || tag == TAG_SVG || tag == TAG_A;
}

/* Of a large drawing, most is marks that no region needs. */
static void put_element(struct markup *self, const struct svg_node *node, bool is_needed,
                        struct point viewport)
{
    if (node->tag == TAG_CHARACTERS) {
        put_text(self, svg_characters(self->tree, node));
        return;
    }
    if (node->tag == TAG_UNKNOWN &&
        strcmp(svg_unknown_tag(self->tree, node), "feDropShadow") == 0) {
        put_drop_shadow(self, node);
        return;
    }
    is_needed |= self->is_named[index_of(self, node)] || !svg_is_graphic(node->tag);
    if ((!is_needed && node->size == 1) || node->tag == TAG_FOREIGN_OBJECT ||
        node->tag == TAG_FLOW_ROOT ||
        (svg_is_graphic(node->tag) && !svg_is_wanted(self->walk, node)))
        return;
    const enum role role = svg_parent(node) == NULL ? ROLE_ROOT : ROLE_OWN;
    const struct svg_node *child;
    if (node->tag == TAG_SVG)
        text_printf(&self->out, "<g id='" WRAPPER_ID "'>", index_of(self, node));
    put_opening(self, node, role, viewport);
    SVG_EACH_CHILD (child, node)
        put_element(self, child, is_needed || !is_group(node->tag), viewport);
    text_printf(&self->out, "</%s>%s", tag_text(self, node, role),
                node->tag == TAG_SVG ? "</g>" : "");
}

static void put_ancestors(struct markup *self, const struct svg_node *node, struct point viewport)
{
    if (node == NULL)
        return;
    put_ancestors(self, svg_parent(node), viewport);
    put_opening(self, node, ROLE_ANCESTOR, viewport);
}

static void put_region(struct markup *self, const struct svg_region *region, uint32_t index)
{
    const struct transform map =
        transform_then(transform_then(region->to_plot, transform_translation(-region->box.min.x,
                                                                             -region->box.max.y)),
                       transform_scaling(1 / PLU_PER_POINT, -1 / PLU_PER_POINT));
    text_printf(&self->out,
                "<g id='" SVG_REGION_ID "' transform='matrix(%.9g %.9g %.9g %.9g %.9g %.9g)'>",
                index, map.xx, map.yx, map.xy, map.yy, map.dx, map.dy);
    put_ancestors(self, svg_parent(region->node), region->viewport);
    if (region->is_only_fill) {
        put_opening(self, region->node, ROLE_FILL, region->viewport);
        text_printf(&self->out, "</%s>", tag_text(self, region->node, ROLE_FILL));
    } else if (region->node->tag == TAG_SVG) {
        text_printf(&self->out, "<use href='#" WRAPPER_ID "'/>", index_of(self, region->node));
    } else {
        text_put(&self->out, "<use href='#");
        put_id(self, region->node);
        text_put(&self->out, "'/>");
    }
    for (const struct svg_node *outer = region->node; (outer = svg_parent(outer)) != NULL;)
        text_printf(&self->out, "</%s>", tag_text(self, outer, ROLE_ANCESTOR));
    text_put(&self->out, "</g>");
}

static void find_named(struct markup *self)
{
    const struct svg_tree *tree = self->tree;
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

static float points(double length_plu)
{
    return (float)(length_plu / PLU_PER_POINT);
}

bool svg_write_painting(struct svg_walk *walk, struct sink *sink)
{
    const struct svg_regions *regions = &walk->regions;
    const uint32_t count = (uint32_t)regions->list.count;
    struct markup self = {walk,
                          &walk->tree,
                          {.sink = sink, .failure = walk->failure},
                          allocate(walk->tree.nodes.count, sizeof(bool), walk->failure)};
    if (self.is_named == NULL)
        return false;
    find_named(&self);
    text_write(&self.out, &count, sizeof count);
    for (uint32_t i = 0; i < count; i++) {
        const struct svg_region *region = &regions->list.items[i];
        const struct box box = region->box, frame = box_union(box, region->frame);
        const struct svg_painted painted = {points(box_width(box)),
                                            points(box_height(box)),
                                            points(box.min.x - frame.min.x),
                                            points(frame.max.y - box.max.y),
                                            points(box_width(frame)),
                                            points(box_height(frame)),
                                            region->has_filter,
                                            region->is_loose};
        text_write(&self.out, &painted, sizeof painted);
    }
    put_element(&self, walk->tree.nodes.items, false, walk->root_viewport);
    /* Each region repeats the elements round it. */
    for (uint32_t i = 0; i < count && text_is_sound(&self.out); i++) {
        const uint64_t earlier_size = text_total_size(&self.out);
        put_region(&self, &regions->list.items[i], i);
        svg_spend(&walk->log,
                  (double)(text_total_size(&self.out) - earlier_size) / SVG_BYTES_PER_POINT,
                  walk->failure);
    }
    free(self.is_named);
    return text_finish(&self.out);
}
