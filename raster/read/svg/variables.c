#include "raster/read/svg/variables.h"

#include <stdlib.h>
#include <string.h>

#include "raster/read/svg/values.h"

#define POINTS_PER_SCOPE 0.125
#define POINTS_PER_VARIABLE 4.0

enum { VARIABLES_DEEP_MAX = 64 };

struct svg_scope {
    uint32_t outer, first, end;
};

/* Each is worked out once, when it is first asked for. */
struct svg_variable {
    const char *value; /* NULL if it has none */
    enum { VARIABLE_AS_DECLARED, VARIABLE_OPEN, VARIABLE_IN_LOOP, VARIABLE_DONE } state;
};

struct svg_scope_pair {
    uint32_t outer, own;
    bool is_set;
};

struct substitution {
    struct svg_variables *variables;
    struct svg_log *log;
    struct failure *failure;
    int depth;
};

bool svg_recall_scope(const struct svg_variables *variables, size_t node_index, uint32_t *scope)
{
    const struct svg_scope_pair *last =
        variables->last != NULL ? &variables->last[node_index] : NULL;
    if (last == NULL || !last->is_set || last->outer != *scope)
        return false;
    *scope = last->own;
    return true;
}

bool svg_declare_variable(struct svg_variables *variables, const char *declaration,
                          struct svg_log *log, struct failure *failure)
{
    const size_t size = strcspn(declaration, SVG_SPACES "=");
    const struct svg_key key = {svg_hash(declaration, size), (uint32_t)variables->list.count};
    const char *value = svg_after_space(strchr(declaration, '=') + 1);
    return svg_spend(log, POINTS_PER_VARIABLE + (double)(value - declaration) / SVG_BYTES_PER_POINT,
                     failure) &&
           array_push(variables->keys, key, failure) &&
           array_push(variables->list, ((struct svg_variable){value, VARIABLE_AS_DECLARED}),
                      failure);
}

bool svg_close_scope(struct svg_variables *variables, const struct svg_tree *tree,
                     size_t node_index, uint32_t *scope, struct failure *failure)
{
    const size_t count = variables->scopes.count;
    const struct svg_scope own = {*scope, count > 0 ? variables->scopes.items[count - 1].end : 0,
                                  (uint32_t)variables->list.count};
    if (own.end == own.first)
        return true;
    if (variables->last == NULL)
        variables->last = allocate(tree->nodes.count, sizeof *variables->last, failure);
    if (variables->last == NULL || !array_push(variables->scopes, own, failure))
        return false;
    svg_index_sort(&(struct svg_index){variables->keys.items + own.first, own.end - own.first, 0});
    *scope = (uint32_t)variables->scopes.count;
    variables->last[node_index] = (struct svg_scope_pair){own.outer, *scope, true};
    return true;
}

static const char *substitute(struct substitution *self, uint32_t scope, const char *text);
static const char *look_up(struct substitution *self, uint32_t scope, uint64_t hash);

static const char *value_of(struct substitution *self, uint32_t scope, struct svg_key key)
{
    struct svg_variable *variable = &self->variables->list.items[key.item];
    if (variable->state == VARIABLE_AS_DECLARED) {
        variable->state = VARIABLE_OPEN;
        const char *value = svg_is_word(variable->value, "initial")
                                ? NULL
                                : substitute(self, scope, variable->value);
        if (svg_is_word(value, "inherit") || svg_is_word(value, "unset"))
            value = look_up(self, self->variables->scopes.items[scope - 1].outer, key.hash);
        *variable =
            (struct svg_variable){variable->state == VARIABLE_OPEN ? value : NULL, VARIABLE_DONE};
    } else if (variable->state != VARIABLE_DONE) {
        *variable = (struct svg_variable){NULL, VARIABLE_IN_LOOP};
    }
    return variable->value;
}

static const char *look_up(struct substitution *self, uint32_t scope, uint64_t hash)
{
    while (scope > 0 && svg_spend(self->log, POINTS_PER_SCOPE, self->failure)) {
        const struct svg_scope own = self->variables->scopes.items[scope - 1];
        const struct svg_index keys = {self->variables->keys.items + own.first, own.end - own.first,
                                       0};
        const size_t after = svg_index_find(&keys, hash + 1);
        if (after > 0 && keys.items[after - 1].hash == hash)
            return value_of(self, scope, keys.items[after - 1]);
        scope = own.outer;
    }
    return NULL;
}

/* A copy without the white space at its ends. */
static const char *keep(struct substitution *self, const char *text, size_t size)
{
    for (; size > 0 && svg_is_space(*text); size--)
        text++;
    while (size > 0 && svg_is_space(text[size - 1]))
        size--;
    char *copy = svg_spend(self->log, POINTS_PER_VARIABLE + (double)size / SVG_BYTES_PER_POINT,
                           self->failure) &&
                         array_reserve(self->variables->texts, 1, self->failure)
                     ? allocate(size + 1, 1, self->failure)
                     : NULL;
    if (copy != NULL)
        self->variables->texts.items[self->variables->texts.count++] = memcpy(copy, text, size);
    return copy;
}

/* From after "var(" to after its closing bracket. */
static const char *take_variable(struct substitution *self, uint32_t scope, const char **text)
{
    const char *name = svg_after_space(*text), *end = svg_find_sign(name, ")");
    const size_t size = strcspn(name, SVG_SPACES ",)");
    const char *value = look_up(self, scope, svg_hash(name, size)),
               *fallback = svg_after_space(name + size);
    *text = end + (*end == ')');
    if (value != NULL || *fallback != ',' || fallback >= end)
        return value;
    fallback = keep(self, fallback + 1, (size_t)(end - fallback - 1));
    return fallback != NULL ? substitute(self, scope, fallback) : NULL;
}

static const char *substitute(struct substitution *self, uint32_t scope, const char *text)
{
    if (strnlen(text, SVG_VALUE_BYTES_MAX) == SVG_VALUE_BYTES_MAX ||
        self->depth == VARIABLES_DEEP_MAX)
        return NULL;
    if (strcasestr(text, "var(") == NULL)
        return text;
    struct buffer result = {0};
    const char *value = "";
    self->depth++;
    for (const char *call; value != NULL && (call = strcasestr(text, "var(")) != NULL;) {
        buffer_append(&result, text, (size_t)(call - text), self->failure);
        text = call + strlen("var(");
        value = take_variable(self, scope, &text);
        if (value != NULL && result.count == 0 && *text == '\0')
            break;
        if (value != NULL && !(buffer_printf(&result, self->failure, "%s", value) &&
                               result.count < SVG_VALUE_BYTES_MAX))
            value = NULL;
    }
    self->depth--;
    if (value != NULL && (result.count > 0 || *text != '\0'))
        value = buffer_printf(&result, self->failure, "%s", text)
                    ? keep(self, (const char *)result.items, result.count)
                    : NULL;
    const size_t size = result.count + (value != NULL ? strlen(value) : 0);
    buffer_free(&result);
    return svg_spend(self->log, 1 + (double)size / SVG_BYTES_PER_POINT, self->failure) ? value
                                                                                       : NULL;
}

const char *svg_substitute(struct svg_variables *variables, uint32_t scope, const char *text,
                           struct svg_log *log, struct failure *failure)
{
    return substitute(&(struct substitution){variables, log, failure, 0}, scope, text);
}

void svg_variables_free(struct svg_variables *variables)
{
    for (size_t i = 0; i < variables->texts.count; i++)
        free(variables->texts.items[i]);
    free(variables->texts.items);
    free(variables->scopes.items);
    free(variables->list.items);
    free(variables->keys.items);
    free(variables->last);
}
