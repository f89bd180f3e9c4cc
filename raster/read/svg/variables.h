/*
 * The custom properties of CSS, and var(). A scope is the variables that one element declares,
 * within the scope round it. Scope 0 has none.
 */
#ifndef RASTER_READ_SVG_VARIABLES_H
#define RASTER_READ_SVG_VARIABLES_H

#include "raster/read/svg/tree.h"

/* Start from {0}. */
struct svg_variables {
    ARRAY_OF(struct svg_scope) scopes;
    ARRAY_OF(struct svg_variable) list;
    struct svg_index keys;       /* of the list, sorted within each scope */
    ARRAY_OF(char *) texts;      /* that var() has made */
    struct svg_scope_pair *last; /* for each node */
};

/* Whether the node was last met within that same scope. Then `*scope` becomes its own. */
bool svg_recall_scope(const struct svg_variables *variables, size_t node_index, uint32_t *scope);

/* "--name=value", which must outlast the variables. Of two with one name, the later counts. */
bool svg_declare_variable(struct svg_variables *variables, const char *declaration,
                          struct svg_log *log, struct failure *failure);

/* Makes the node's scope of those just declared, within `*scope`. */
bool svg_close_scope(struct svg_variables *variables, const struct svg_tree *tree,
                     size_t node_index, uint32_t *scope, struct failure *failure);

/*
 * The text with each var() replaced, which lasts as long as the variables. NULL after a failure, or
 * if one has no value and no fallback, or if the result is too long.
 */
const char *svg_substitute(struct svg_variables *variables, uint32_t scope, const char *text,
                           struct svg_log *log, struct failure *failure);

void svg_variables_free(struct svg_variables *variables);

#endif
