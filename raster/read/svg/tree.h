/*
 * The elements of a file, as a reference may point forwards. It is three flat arrays: the nodes in
 * the file's order, their attributes, and their values as text.
 */
#ifndef RASTER_READ_SVG_TREE_H
#define RASTER_READ_SVG_TREE_H

#include "raster/base/array.h"
#include "raster/read/svg/log.h"
#include "raster/read/svg/names.h"

/* Of elements in the file, and of elements and references while it is drawn. */
enum { SVG_DEPTH_MAX = 256 };

enum svg_rank { SVG_RANK_ATTRIBUTE, SVG_RANK_DECLARED, SVG_RANK_IMPORTANT };

/* Or a declaration of CSS. One of SVG_UNKNOWN has "name=" before its value. */
struct svg_attribute {
    uint32_t value; /* in the tree's text; it has no white space at its ends */
    uint8_t name;   /* enum svg_name */
    uint8_t rank;   /* enum svg_rank */
    bool has_var;   /* it is a property, and its value has var() */
};

struct svg_node {
    int64_t offset;
    uint32_t parent_distance; /* back to its parent; 0 in the root */
    uint32_t size;            /* in nodes, with all that it holds */
    uint32_t first_attribute, attribute_count;
    uint32_t place, child_count; /* from 1, of elements, also of those that the tree leaves out */
    uint32_t text_bytes;         /* of its values */
    uint8_t tag;                 /* enum svg_tag */
    bool holds_text;             /* itself, inside it or by `use`, as the markup finds */
    bool is_searched_for_text;
    bool is_html;    /* in a `foreignObject`; its tag is TAG_UNKNOWN */
    bool is_layer;   /* by CorelDRAW's mark in it */
    bool is_turned;  /* it, or something in it, was drawn at a slant */
    bool is_checked; /* a mask, for loops */
    bool is_open;    /* it is being drawn, so a reference to it is a loop */
};

/* An entry in an index of names. */
struct svg_key {
    uint64_t hash;
    uint32_t item;
};

struct svg_index {
    struct svg_key *items;
    size_t count, capacity;
};

/* The programs that do not count 96 pixels to the inch. */
enum svg_maker { SVG_MAKER_OTHER, SVG_MAKER_ILLUSTRATOR, SVG_MAKER_OLD_INKSCAPE };

/* Start from {0}. */
struct svg_tree {
    enum svg_maker maker; /* that saved the file last */
    bool has_variables;
    ARRAY_OF(struct svg_node) nodes;
    ARRAY_OF(struct svg_attribute) attributes;
    struct buffer text;
    struct svg_index ids;
};

/* Never 0. */
uint64_t svg_hash(const char *name, size_t size);
void svg_index_sort(struct svg_index *index);
/* The place of the first key with this hash, or else of a greater one, or the count. */
size_t svg_index_find(const struct svg_index *index, uint64_t hash);

/* Appends to the attributes, and copies the value. */
bool svg_add_attribute(struct svg_tree *tree, enum svg_name name, enum svg_rank rank,
                       const char *value, size_t size, struct failure *failure);

static inline const char *svg_value(const struct svg_tree *tree,
                                    const struct svg_attribute *attribute)
{
    return (const char *)tree->text.items + attribute->value;
}

/* An attribute, and never a declaration. NULL if the node has none. */
const char *svg_get(const struct svg_tree *tree, const struct svg_node *node, enum svg_name name);

/* Likewise, for a name that names.h may lack. */
const char *svg_get_named(const struct svg_tree *tree, const struct svg_node *node,
                          const char *name);

/* The name of a node of TAG_UNKNOWN, which is kept in place of a first attribute. */
static inline const char *svg_unknown_tag(const struct svg_tree *tree, const struct svg_node *node)
{
    return svg_value(tree, &tree->attributes.items[node->first_attribute]);
}

/* What a node of TAG_CHARACTERS says. */
static inline const char *svg_characters(const struct svg_tree *tree, const struct svg_node *node)
{
    return svg_value(tree, &tree->attributes.items[node->first_attribute]);
}

#define SVG_EACH_CHILD(child, node)                                                                \
    for ((child) = (node) + 1; (child) < (node) + (node)->size; (child) += (child)->size)

static inline const struct svg_node *svg_parent(const struct svg_node *node)
{
    return node->parent_distance > 0 ? node - node->parent_distance : NULL;
}

/* The first that has this id, or NULL. */
struct svg_node *svg_find(const struct svg_tree *tree, const char *id, size_t size);
/* The node that "#id" or "url(#id)" names. NULL, with a warning unless `log` is NULL, if none. */
struct svg_node *svg_follow(const struct svg_tree *tree, const char *reference, struct svg_log *log,
                            int64_t offset);

void svg_tree_free(struct svg_tree *tree);

#endif
