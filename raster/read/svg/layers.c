/* Inkscape's layers, numbered for pens as vpype numbers them. A layer in a layer is part of it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "raster/base/text.h"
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

/* One that keeps its own data wraps the drawing in a `switch` and a group. */
static bool is_illustrator_layer(const struct svg_tree *tree, const struct svg_node *group)
{
    const struct svg_node *root = tree->nodes.items, *parent = svg_parent(group);
    return tree->maker == SVG_MAKER_ILLUSTRATOR &&
           (parent == root || (parent->tag == TAG_G && svg_parent(parent)->tag == TAG_SWITCH &&
                               svg_parent(svg_parent(parent)) == root));
}

/* What an id cannot hold is written as _x20_ or _x0020_. */
static bool add_layer_by_id(struct svg_walk *walk, const char *id, struct svg_state *state)
{
    enum { DIGITS_MIN = 2, DIGITS_MAX = 4 };
    struct buffer name = {0};
    bool is_added = true;
    while (is_added && *id != '\0') {
        const size_t count =
            strncmp(id, "_x", 2) == 0 ? strspn(id + 2, "0123456789ABCDEFabcdef") : 0;
        const long code_point = count >= DIGITS_MIN && count <= DIGITS_MAX && id[2 + count] == '_'
                                    ? strtol(id + 2, NULL, 16)
                                    : 0;
        char bytes[UTF8_BYTES_MAX] = {*id};
        const size_t size = code_point >= ' ' ? text_put_character(bytes, (uint32_t)code_point) : 1;
        id += code_point >= ' ' ? count + strlen("_x_") : 1;
        is_added = buffer_append(&name, bytes, size, walk->failure);
    }
    is_added = is_added && array_push(name, '\0', walk->failure) &&
               add_layer(walk, (const char *)name.items, state);
    buffer_free(&name);
    return is_added;
}

/* The layers of Illustrator and CorelDRAW. Colours still choose the pens. */
static bool enter_named_group(struct svg_walk *walk, const struct svg_node *group,
                              struct svg_state *state)
{
    const struct svg_tree *tree = &walk->tree;
    if (!(group->is_layer || is_illustrator_layer(tree, group)) || state->style.own.is_absent)
        return true;
    const char *name = svg_get_named(tree, group, "data-name"), *id = svg_get(tree, group, SVG_ID);
    return name != NULL ? add_layer(walk, name, state)
                        : id == NULL || add_layer_by_id(walk, id, state);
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
