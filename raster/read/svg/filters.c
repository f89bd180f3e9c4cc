/* How far a filter reaches, and whether the painter of regions can be trusted with it. */
#include <string.h>

#include "raster/read/svg/walk.h"

#define USUAL_MARGIN 0.1

static struct box region_of(struct svg_walk *walk, const struct svg_node *filter,
                            const struct svg_state *owner, struct box owner_box)
{
    const bool goes_by_box =
        !svg_is_word(svg_get(&walk->tree, filter, SVG_FILTER_UNITS), "userspaceonuse");
    struct svg_state state = *owner;
    state.viewport = goes_by_box ? (struct point){1, 1} : owner->viewport;
    const struct point margin = point_scale(state.viewport, -USUAL_MARGIN),
                       size = point_scale(state.viewport, 1 + 2 * USUAL_MARGIN);
    const struct point corner = {svg_length_of(walk, filter, &state, SVG_X, margin.x),
                                 svg_length_of(walk, filter, &state, SVG_Y, margin.y)};
    const struct box region = {
        corner,
        {corner.x + svg_length_of(walk, filter, &state, SVG_WIDTH, size.x),
         corner.y + svg_length_of(walk, filter, &state, SVG_HEIGHT, size.y)}};
    if (!goes_by_box || box_is_empty(region))
        return region;
    const struct transform to_owner = svg_unit_to_box(owner_box);
    return box_is_empty(owner_box) ? BOX_EMPTY : transform_box(&to_owner, region);
}

/* `list` has a space before and after each word. */
static bool is_listed(const char *word, const char *list)
{
    const size_t length = strlen(word);
    for (const char *found = list; length > 0 && (found = strstr(found + 1, word)) != NULL;)
        if (found[-1] == ' ' && found[length] == ' ')
            return true;
    return false;
}

/* librsvg leaves out an element whose filter has a value that it does not take. */
static const struct value_rule {
    const char *name;
    const char *words; /* or NULL, for numbers */
    size_t count_max;
    double least;
} value_rules[] = {
    {"type", .words = " matrix saturate hueRotate luminanceToAlpha identity table discrete linear "
                      "gamma turbulence fractalNoise "},
    {"operator", .words = " over in out atop xor arithmetic erode dilate "},
    {"filterUnits", .words = " userSpaceOnUse objectBoundingBox "},
    {"stdDeviation", NULL, 2, 0},
    {"radius", NULL, 2, 0},
    {"dx", NULL, 1, -INFINITY},
    {"dy", NULL, 1, -INFINITY},
    {"offset", NULL, 1, -INFINITY},
    {"values", NULL, 20, -INFINITY},
};

static bool is_valid(const struct value_rule *rule, const char *value)
{
    if (rule->words != NULL)
        return is_listed(value, rule->words);
    size_t count = 0;
    for (double number; svg_take_number(&value, &number); count++)
        if (number < rule->least)
            return false;
    return *value == '\0' && (count == 1 || count == rule->count_max);
}

static bool can_be_painted(const struct svg_tree *tree, const struct svg_node *filter)
{
    for (const struct svg_node *node = filter; node < filter + filter->size; node++) {
        /* It can bring librsvg down. */
        if (node->tag == TAG_UNKNOWN && strcmp(svg_unknown_tag(tree, node), "feTile") == 0)
            return false;
        for (size_t i = 0; i < COUNT_OF(value_rules); i++) {
            const char *value = svg_get_named(tree, node, value_rules[i].name);
            if (value != NULL && !is_valid(&value_rules[i], value))
                return false;
        }
    }
    return svg_get(tree, filter, SVG_HREF) == NULL;
}

/* Whether it has only those steps and inputs on which programs agree. */
static bool is_agreed(const struct svg_tree *tree, const struct svg_node *filter)
{
    const struct svg_node *step;
    SVG_EACH_CHILD (step, filter) {
        const char *first = svg_get_named(tree, step, "in"),
                   *second = svg_get_named(tree, step, "in2");
        if ((step->tag == TAG_UNKNOWN &&
             is_listed(svg_unknown_tag(tree, step), " feConvolveMatrix feDiffuseLighting feImage "
                                                    "feMorphology feSpecularLighting ")) ||
            (first != NULL && is_listed(first, " BackgroundImage BackgroundAlpha ")) ||
            (second != NULL && is_listed(second, " BackgroundImage BackgroundAlpha ")) ||
            svg_get(tree, step, SVG_WIDTH) != NULL)
            return false;
    }
    return !svg_is_word(svg_get_named(tree, filter, "primitiveUnits"), "objectboundingbox");
}

bool svg_need_filter(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state)
{
    const char *value = state->style.own.filter, *rest = value;
    const bool is_address = svg_take_start(&rest, "url(") && strchr(rest, '(') == NULL;
    const struct svg_node *filter =
        is_address ? svg_follow(&walk->tree, value, &walk->log, node->offset) : NULL;
    if (is_address && filter == NULL)
        return true;
    svg_need_pixels(walk, node->offset, "a filter is not applied");
    struct box box;
    if (!walk->regions.are_allowed)
        return true;
    if (!svg_measure(walk, node, state, &box) ||
        !svg_spend(&walk->log, filter != NULL ? filter->size : 0, walk->failure))
        return false;
    struct svg_place *place = walk->regions.place;
    if (!box_is_empty(box))
        place->source = box_union(place->source, transform_box(&state->to_plot, box));
    box = filter != NULL ? region_of(walk, filter, state, box)
                         : box_grown(box, USUAL_MARGIN * box_longer_side(box));
    const bool is_paintable = box_width(box) > 0 && box_height(box) > 0 &&
                              (filter == NULL || can_be_painted(&walk->tree, filter));
    walk->regions.tally.filter_count++;
    walk->regions.tally.unpaintable_count += !is_paintable;
    if (is_paintable)
        svg_widen_pixels(walk, transform_box(&state->to_plot, box));
    if (is_paintable && (filter == NULL || !is_agreed(&walk->tree, filter)))
        svg_warn(&walk->log, node->offset,
                 "programs disagree on a filter, which is drawn as librsvg draws it");
    return true;
}
