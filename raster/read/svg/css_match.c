/* Finds the rules that select an element. Every step is charged, as selectors can backtrack. */
#include <string.h>
#include <strings.h>

#include "raster/read/svg/css.h"
#include "raster/read/svg/values.h"

#define POINTS_PER_STEP 0.125

struct matcher {
    struct svg_sheet *sheet;
    const struct svg_tree *tree;
    struct svg_log *log;
    struct failure *failure;
};

/* The hash of the next name in a list, which may be NULL; 0 after the last. */
static uint64_t take_name(const struct matcher *self, const char **names)
{
    if (*names == NULL || **names == '\0')
        return 0;
    const char *name = *names;
    const size_t size = strcspn(name, SVG_SPACES);
    *names = svg_after_space(name + size);
    const double bytes = (double)(*names - name);
    return svg_spend(self->log, POINTS_PER_STEP * bytes / SVG_BYTES_PER_POINT, self->failure)
               ? svg_hash(name, size)
               : 0;
}

static bool has_name(const struct matcher *self, const char *names, uint64_t wanted)
{
    for (uint64_t hash; (hash = take_name(self, &names)) != 0;)
        if (hash == wanted)
            return true;
    return false;
}

/* Whether what is wanted may be the `size` bytes at this place in the value. */
static bool may_stand_at(char sign, const char *value, size_t start, size_t size)
{
    const char next = value[start + size];
    switch (sign) {
    case '=':
        return start == 0 && next == '\0';
    case '|':
        return start == 0 && (next == '\0' || next == '-');
    case '~':
        return size > 0 && (start == 0 || svg_is_space(value[start - 1])) &&
               (next == '\0' || svg_is_space(next));
    default:
        return size > 0 && (sign == '^' ? start == 0 : sign == '*' || next == '\0');
    }
}

static bool has_attribute(const struct matcher *self, const struct svg_condition *condition,
                          const struct svg_node *node)
{
    const char *name = (const char *)self->sheet->words.items + condition->attribute.name,
               *wanted = (const char *)self->sheet->words.items + condition->attribute.wanted;
    const char *value = svg_get_named(self->tree, node, name), sign = condition->attribute.sign;
    const size_t size = strlen(wanted), length = value != NULL && sign != '\0' ? strlen(value) : 0;
    const double bytes = (double)(strlen(name) * (1 + node->attribute_count) + size + length);
    if (!svg_spend(self->log, POINTS_PER_STEP * bytes / SVG_BYTES_PER_POINT, self->failure) ||
        value == NULL || sign == '\0')
        return value != NULL;
    for (size_t start = 0; start + size <= length; start++)
        if (may_stand_at(sign, value, start, size) &&
            (size == 0 || (value[start] | ' ') == (*wanted | ' ')) &&
            (!svg_spend(self->log, POINTS_PER_STEP * (double)size / SVG_BYTES_PER_POINT,
                        self->failure) ||
             (condition->attribute.ignores_case ? strncasecmp : strncmp)(value + start, wanted,
                                                                         size) == 0))
            return true;
    return false;
}

static bool count_types(const struct matcher *self)
{
    const struct svg_node *nodes = self->tree->nodes.items, *child;
    struct svg_type_place *places =
        allocate(self->tree->nodes.count, sizeof *places, self->failure);
    if (places == NULL)
        return false;
    places[0] = (struct svg_type_place){1, 1};
    for (size_t i = 0; i < self->tree->nodes.count; i++) {
        uint32_t counts[TAG_CHARACTERS + 1] = {0};
        SVG_EACH_CHILD (child, &nodes[i])
            places[child - nodes].place = ++counts[child->tag];
        SVG_EACH_CHILD (child, &nodes[i])
            places[child - nodes].count = counts[child->tag];
    }
    self->sheet->type_places = places;
    return true;
}

static bool has_place(const struct matcher *self, const struct svg_condition *condition,
                      const struct svg_node *node)
{
    const struct svg_node *parent = svg_parent(node);
    struct svg_type_place own = {node->place, parent != NULL ? parent->child_count : 1};
    if (condition->place.is_of_type) {
        if (self->sheet->type_places == NULL && !count_types(self))
            return false;
        own = self->sheet->type_places[node - self->tree->nodes.items];
    }
    const double past_first =
        (condition->place.is_from_end ? own.count + 1 - own.place : own.place) -
        condition->place.first;
    return past_first == 0 ||
           (past_first * condition->place.step > 0 && fmod(past_first, condition->place.step) == 0);
}

/* The element before it in the same parent, or NULL. */
static const struct svg_node *previous_of(const struct matcher *self, const struct svg_node *node)
{
    const struct svg_node *parent = svg_parent(node);
    if (parent == NULL)
        return NULL;
    for (node--; node != parent && svg_spend(self->log, POINTS_PER_STEP, self->failure);)
        if (svg_parent(node) != parent)
            node = svg_parent(node);
        else if (node->tag == TAG_CHARACTERS)
            node--;
        else
            return node;
    return NULL;
}

static bool selects(const struct matcher *self, size_t first, size_t end,
                    const struct svg_node *node);

static bool selects_any(const struct matcher *self, size_t first, size_t end,
                        const struct svg_node *node)
{
    while (end-- > first) {
        const size_t start = end - (size_t)self->sheet->conditions.items[end].value;
        if (selects(self, start, end, node))
            return true;
        end = start;
    }
    return false;
}

/* The condition at `end` is the one that asks for it. */
static bool selects_earlier(const struct matcher *self, size_t first, size_t end,
                            const struct svg_node *node)
{
    struct svg_condition *condition = &self->sheet->conditions.items[end];
    const struct svg_node *other = node;
    bool has_passed = false;
    while (!has_passed && other != condition->earlier.node &&
           (other = previous_of(self, other)) != NULL)
        has_passed = selects(self, first, end, other);
    condition->earlier.has_passed = has_passed || (other != NULL && condition->earlier.has_passed);
    condition->earlier.node = node;
    return condition->earlier.has_passed;
}

static bool passes(const struct matcher *self, const struct svg_condition *condition,
                   const struct svg_node *node)
{
    switch (condition->test) {
    case SVG_TEST_TAG:
        return (node->is_html ? svg_tag_of(svg_unknown_tag(self->tree, node)) : node->tag) ==
               condition->value;
    case SVG_TEST_UNKNOWN_TAG:
        return node->tag == TAG_UNKNOWN &&
               has_name(self, svg_unknown_tag(self->tree, node), condition->value);
    case SVG_TEST_CLASS:
        return has_name(self, svg_get(self->tree, node, SVG_CLASS), condition->value);
    case SVG_TEST_ID:
        return has_name(self, svg_get(self->tree, node, SVG_ID), condition->value);
    case SVG_TEST_ATTRIBUTE:
        return has_attribute(self, condition, node);
    case SVG_TEST_ROOT:
        return svg_parent(node) == NULL;
    case SVG_TEST_PLACE:
        return has_place(self, condition, node);
    default:
        return false;
    }
}

/* From the last condition to the first. Each call has fewer, so the depth is bounded. */
static bool selects(const struct matcher *self, size_t first, size_t end,
                    const struct svg_node *node)
{
    while (
        node != NULL &&
        svg_spend(self->log, POINTS_PER_STEP * (1 + node->attribute_count / 16.0), self->failure)) {
        if (end == first)
            return true;
        const struct svg_condition *condition = &self->sheet->conditions.items[--end];
        const enum svg_test test = condition->test;
        if (test == SVG_TEST_PARENT) {
            node = svg_parent(node);
        } else if (test == SVG_TEST_ANCESTOR) {
            while ((node = svg_parent(node)) != NULL)
                if (selects(self, first, end, node))
                    return true;
        } else if (test == SVG_TEST_PREVIOUS) {
            const struct svg_node *previous = previous_of(self, node);
            node = previous != NULL && previous->place + 1 == node->place ? previous : NULL;
        } else if (test == SVG_TEST_EARLIER) {
            return selects_earlier(self, first, end, node);
        } else if (test == SVG_TEST_ANY_OF || test == SVG_TEST_NONE_OF) {
            const size_t start = end - (size_t)condition->value;
            if (selects_any(self, start, end, node) != (test == SVG_TEST_ANY_OF))
                return false;
            end = start;
        } else if (!passes(self, condition, node)) {
            return false;
        }
    }
    return false;
}

static bool try_rules(const struct matcher *self, uint64_t hash, const struct svg_node *node)
{
    struct svg_sheet *sheet = self->sheet;
    const struct svg_index *keys = &sheet->keys;
    for (size_t i = svg_index_find(keys, hash); i < keys->count && keys->items[i].hash == hash;
         i++) {
        const struct svg_rule *rule = &sheet->rules.items[keys->items[i].item];
        const struct svg_key match = {rule->specificity, keys->items[i].item};
        if (selects(self, rule->first_condition, rule->first_condition + rule->condition_count,
                    node) &&
            !(svg_spend(self->log, rule->text_bytes / SVG_BYTES_PER_POINT, self->failure) &&
              array_push(sheet->matches, match, self->failure)))
            return false;
    }
    return self->failure->kind == FAILURE_NONE;
}

bool svg_match(struct svg_sheet *sheet, const struct svg_tree *tree, const struct svg_node *node,
               struct svg_log *log, struct failure *failure)
{
    const struct matcher self = {sheet, tree, log, failure};
    const char *lists[] = {svg_get(tree, node, SVG_ID), svg_get(tree, node, SVG_CLASS)};
    sheet->matches.count = 0;
    if (sheet->rules.count == 0)
        return true;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (uint64_t hash; (hash = take_name(&self, &lists[i])) != 0;)
            if (!try_rules(&self, hash, node))
                return false;
    if (!try_rules(&self, 0, node))
        return false;
    svg_index_sort(&sheet->matches);
    return true;
}
