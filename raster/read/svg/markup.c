#include "raster/read/svg/markup.h"

#include <stdlib.h>

#include "raster/base/text_writer.h"
#include "raster/read/svg/painting.h"

#define OWN_ID "plotrip-element-%zu"

struct markup {
    struct svg_walk *walk;
    const struct svg_tree *tree;
    struct text_writer out;
    bool *is_named; /* for each node: whether a region or a reference needs it */
};

/* The elements round a region are written again, only for the style that they pass on. */
enum role { ROLE_OWN, ROLE_ROOT, ROLE_ANCESTOR };

static void put_text(struct markup *self, const char *text, size_t size)
{
    text_put_xml(&self->out, text, size);
}

static size_t index_of(const struct markup *self, const struct svg_node *node)
{
    return (size_t)(node - self->tree->nodes.items);
}

/* NULL unless a reference to its id would find this node. */
static const char *id_of(const struct markup *self, const struct svg_node *node)
{
    const char *id = svg_get(self->tree, node, SVG_ID);
    return id != NULL && svg_find(self->tree, id, strlen(id)) == node ? id : NULL;
}

static const char *tag_text(const struct markup *self, const struct svg_node *node, enum role role)
{
    if (role == ROLE_ANCESTOR && node->tag == TAG_SWITCH)
        return "g";
    return node->tag == TAG_UNKNOWN ? svg_get(self->tree, node, SVG_TYPE) : svg_tag_text(node->tag);
}

static bool is_written(enum svg_name name, enum role role)
{
    if (name == SVG_X || name == SVG_Y || name == SVG_WIDTH || name == SVG_HEIGHT)
        return role == ROLE_OWN;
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

static void put_attributes(struct markup *self, const struct svg_node *node, enum role role)
{
    const struct svg_attribute *first = self->tree->attributes.items + node->first_attribute,
                               *end = first + node->attribute_count;
    for (const struct svg_attribute *each = first + (node->tag == TAG_UNKNOWN); each < end;
         each++) {
        const char *value = svg_value(self->tree, each);
        if (each->rank != SVG_RANK_ATTRIBUTE || !is_written(each->name, role))
            continue;
        if (each->name == SVG_UNKNOWN) {
            const size_t length = strcspn(value, "=");
            text_printf(&self->out, " %.*s='", (int)length, value);
            value += length + 1;
        } else if (!comes_again(each, end)) {
            text_printf(&self->out, " %s%s='",
                        each->name == SVG_SPACE || each->name == SVG_LANG ? "xml:" : "",
                        svg_name_text(each->name));
        } else {
            continue;
        }
        put_text(self, value, strlen(value));
        text_put(&self->out, "'");
    }
    text_put(&self->out, " style='");
    for (const struct svg_attribute *each = first; each < end; each++) {
        const char *value = svg_value(self->tree, each);
        if (each->rank == SVG_RANK_ATTRIBUTE || !is_written(each->name, role))
            continue;
        text_printf(&self->out, "%s:", svg_name_text(each->name));
        put_text(self, value, strlen(value));
        text_put(&self->out, each->rank == SVG_RANK_IMPORTANT ? " !important;" : ";");
    }
    if (role == ROLE_ANCESTOR)
        text_put(&self->out, "transform:none !important;opacity:1 !important;"
                             "clip-path:none !important;mask:none !important;"
                             "filter:none !important;mix-blend-mode:normal !important;");
    text_put(&self->out, role != ROLE_OWN ? "overflow:visible !important'" : "'");
}

static void put_opening(struct markup *self, const struct svg_node *node, enum role role,
                        struct point viewport)
{
    const char *id = id_of(self, node);
    text_printf(&self->out, "<%s", tag_text(self, node, role));
    if (id != NULL) {
        text_put(&self->out, " id='");
        put_text(self, id, strlen(id));
        text_put(&self->out, "'");
    } else if (self->is_named[index_of(self, node)]) {
        text_printf(&self->out, " id='" OWN_ID "'", index_of(self, node));
    }
    if (role != ROLE_OWN && node->tag == TAG_SVG)
        text_printf(&self->out, " width='%.9g' height='%.9g'", viewport.x, viewport.y);
    put_attributes(self, node, role);
    text_put(&self->out, ">");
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
        put_text(self, svg_characters(self->tree, node), strlen(svg_characters(self->tree, node)));
        return;
    }
    is_needed |= self->is_named[index_of(self, node)] || !svg_is_graphic(node->tag);
    if ((!is_needed && node->size == 1) || node->tag == TAG_FOREIGN_OBJECT ||
        node->tag == TAG_FLOW_ROOT || !svg_is_wanted(self->walk, node))
        return;
    const enum role role = svg_parent(node) == NULL ? ROLE_ROOT : ROLE_OWN;
    const struct svg_node *child;
    put_opening(self, node, role, viewport);
    SVG_EACH_CHILD (child, node)
        put_element(self, child, is_needed || !is_group(node->tag), viewport);
    text_printf(&self->out, "</%s>", tag_text(self, node, role));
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
    const char *id = id_of(self, region->node);
    text_put(&self->out, "<use href='#");
    if (id != NULL)
        put_text(self, id, strlen(id));
    else
        text_printf(&self->out, OWN_ID, index_of(self, region->node));
    text_put(&self->out, "'/>");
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
        const struct svg_painted painted = {(float)(box_width(region->box) / PLU_PER_POINT),
                                            (float)(box_height(region->box) / PLU_PER_POINT),
                                            region->has_filter};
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
