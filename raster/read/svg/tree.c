#include "raster/read/svg/tree.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "raster/read/svg/values.h"

uint64_t svg_hash(const char *name, size_t size)
{
    return XXH3_64bits(name, size) | 1;
}

static int compare_keys(const void *first, const void *second)
{
    const struct svg_key *a = first, *b = second;
    if (a->hash != b->hash)
        return a->hash < b->hash ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

void svg_index_sort(struct svg_index *index)
{
    if (index->count > 1)
        qsort(index->items, index->count, sizeof *index->items, compare_keys);
}

size_t svg_index_find(const struct svg_index *index, uint64_t hash)
{
    size_t low = 0;
    for (size_t high = index->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (index->items[middle].hash < hash)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool svg_add_attribute(struct svg_tree *tree, enum svg_name name, enum svg_rank rank,
                       const char *value, size_t size, struct failure *failure)
{
    for (; size > 0 && svg_is_space(*value); size--)
        value++;
    while (size > 0 && svg_is_space(value[size - 1]))
        size--;
    if ((uint64_t)tree->text.count + size >= UINT32_MAX)
        return fail(failure, "the SVG drawing holds over 4 GiB; split it");
    struct svg_attribute attribute = {(uint32_t)tree->text.count, (uint8_t)name, (uint8_t)rank,
                                      false};
    if (!buffer_append(&tree->text, value, size, failure) || !array_push(tree->text, '\0', failure))
        return false;
    attribute.has_var = ((int)name < SVG_PROPERTY_COUNT || rank != SVG_RANK_ATTRIBUTE) &&
                        memchr(value, '(', size) != NULL &&
                        strcasestr(svg_value(tree, &attribute), "var(") != NULL;
    return array_push(tree->attributes, attribute, failure);
}

const char *svg_get(const struct svg_tree *tree, const struct svg_node *node, enum svg_name name)
{
    for (size_t i = 0; i < node->attribute_count; i++) {
        const struct svg_attribute *attribute = &tree->attributes.items[node->first_attribute + i];
        if (attribute->name == name && attribute->rank == SVG_RANK_ATTRIBUTE)
            return svg_value(tree, attribute);
    }
    return NULL;
}

const char *svg_get_named(const struct svg_tree *tree, const struct svg_node *node,
                          const char *name)
{
    const enum svg_name known = svg_name_of(name);
    const size_t length = known == SVG_UNKNOWN ? strlen(name) : 0;
    for (size_t i = node->tag == TAG_UNKNOWN; i < node->attribute_count; i++) {
        const struct svg_attribute *attribute = &tree->attributes.items[node->first_attribute + i];
        const char *value = svg_value(tree, attribute);
        if (attribute->name != known || attribute->rank != SVG_RANK_ATTRIBUTE)
            continue;
        if (length == 0)
            return value;
        if (strncmp(value, name, length) == 0 && value[length] == '=')
            return value + length + 1;
    }
    return NULL;
}

struct svg_node *svg_find(const struct svg_tree *tree, const char *id, size_t size)
{
    const uint64_t hash = svg_hash(id, size);
    const size_t place = svg_index_find(&tree->ids, hash);
    return place < tree->ids.count && tree->ids.items[place].hash == hash
               ? &tree->nodes.items[tree->ids.items[place].item]
               : NULL;
}

struct svg_node *svg_follow(const struct svg_tree *tree, const char *reference, struct svg_log *log,
                            int64_t offset)
{
    enum { SHOWN_BYTES = 80, NAME_BYTES_MAX = 1024 };
    const bool is_wrapped = svg_take_start(&reference, "url(");
    reference += is_wrapped && (*reference == '"' || *reference == '\'');
    reference = svg_after_space(reference);
    size_t size = 0;
    while (size < NAME_BYTES_MAX && strchr(is_wrapped ? "\"')" : "", reference[size]) == NULL)
        size++;
    while (size > 0 && svg_is_space(reference[size - 1]))
        size--;
    struct svg_node *node = *reference == '#' ? svg_find(tree, reference + 1, size - 1) : NULL;
    if (node == NULL && log != NULL)
        svg_warn(log, offset, "\"%.*s\" %s", size < SHOWN_BYTES ? (int)size : SHOWN_BYTES,
                 reference,
                 *reference == '#' ? "is referred to, but is not in the file"
                                   : "lies outside the file, and is not fetched; embed it");
    return node;
}

void svg_tree_free(struct svg_tree *tree)
{
    free(tree->nodes.items);
    free(tree->attributes.items);
    free(tree->ids.items);
    buffer_free(&tree->text);
    *tree = (struct svg_tree){0};
}
