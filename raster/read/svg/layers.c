/* Inkscape's layers, numbered for pens as vpype numbers them. A layer in a layer is part of it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "raster/read/svg/walk.h"

/* Our own SVG gives greater numbers to the layers that have no pen. */
enum { PEN_MAX = 99999 };

/* The first run of digits; -1 if there is none. */
static long number_in(const char *text)
{
    const char *digits = text != NULL ? strpbrk(text, "0123456789") : NULL;
    return digits != NULL ? strtol(digits, NULL, 10) : -1;
}

static bool add_layer(struct svg_walk *walk, const char *name, struct svg_state *state)
{
    struct plot *plot = walk->builder.plot;
    return svg_spend(&walk->log, (double)plot->layers.count / 16, walk->failure) &&
           plot_add_layer(plot, name, NO_LAYER, &state->paint.layer, walk->failure);
}

/* Illustrator writes each layer as a group in the root. Colours still choose the pens. */
static bool enter_named_group(struct svg_walk *walk, const struct svg_node *group,
                              struct svg_state *state)
{
    const struct svg_tree *tree = &walk->tree;
    if (tree->maker != SVG_MAKER_ILLUSTRATOR || svg_parent(group) != tree->nodes.items ||
        state->style.own.is_absent)
        return true;
    const char *name = svg_get_named(tree, group, "data-name");
    name = name != NULL ? name : svg_get(tree, group, SVG_ID);
    return name == NULL || add_layer(walk, name, state);
}

bool svg_enter_layer(struct svg_walk *walk, const struct svg_node *group, struct svg_state *state)
{
    const struct svg_tree *tree = &walk->tree;
    if (state->paint.layer != NO_LAYER || state->collector != NULL)
        return true;
    if (!svg_is_word(svg_get(tree, group, SVG_GROUPMODE), "layer"))
        return enter_named_group(walk, group, state);
    walk->layer_count++;
    if (state->style.own.is_absent)
        return true;
    const char *label = svg_get(tree, group, SVG_LABEL), *id = svg_get(tree, group, SVG_ID);
    long number = number_in(label);
    const bool is_pen_guessed = number <= 0;
    number = number > 0 ? number : number_in(id);
    number = number > 0 ? number : (long)walk->layer_count;
    state->paint.pen = number > PEN_MAX ? NO_PEN : (int32_t)number;
    char unnamed[sizeof "Layer 4294967295"];
    snprintf(unnamed, sizeof unnamed, "Layer %u", walk->layer_count);
    const char *name = id != NULL && *id != '\0' ? id : unnamed;
    if (!add_layer(walk, label != NULL && *label != '\0' ? label : name, state))
        return false;
    walk->builder.plot->layers.items[state->paint.layer - 1].is_pen_guessed = is_pen_guessed;
    return true;
}
