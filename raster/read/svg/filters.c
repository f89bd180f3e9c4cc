/* How far a filter reaches, and whether the painter of regions can be trusted with it. */
#include <string.h>

#include "raster/read/svg/filter_functions.h"
#include "raster/read/svg/walk.h"

#define USUAL_MARGIN 0.1
/* In standard deviations. Beyond that a blur is too faint to see. */
#define BLUR_REACH 3.0

struct box svg_region_of_effect(struct svg_walk *walk, const struct svg_node *effect,
                                const struct svg_state *owner, struct box owner_box)
{
    const bool goes_by_box = svg_goes_by_box(
        svg_get(&walk->tree, effect, effect->tag == TAG_MASK ? SVG_MASK_UNITS : SVG_FILTER_UNITS),
        true);
    struct svg_state state = *owner;
    state.viewport = goes_by_box ? (struct point){1, 1} : owner->viewport;
    const struct point margin = point_scale(state.viewport, -USUAL_MARGIN),
                       size = point_scale(state.viewport, 1 + 2 * USUAL_MARGIN);
    const struct point corner = {svg_length_of(walk, effect, &state, SVG_X, margin.x),
                                 svg_length_of(walk, effect, &state, SVG_Y, margin.y)};
    const struct box region = {
        corner,
        {corner.x + svg_length_of(walk, effect, &state, SVG_WIDTH, size.x),
         corner.y + svg_length_of(walk, effect, &state, SVG_HEIGHT, size.y)}};
    if (!goes_by_box || box_is_empty(region))
        return region;
    const struct transform to_owner = svg_unit_to_box(owner_box);
    return box_is_empty(owner_box) ? BOX_EMPTY : transform_box(&to_owner, region);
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
        return svg_is_listed(value, rule->words);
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
    const char *units = svg_get(tree, filter, SVG_FILTER_UNITS);
    return svg_get(tree, filter, SVG_HREF) == NULL && (units == NULL || svg_are_units(units));
}

static bool has_subregion(const struct svg_tree *tree, const struct svg_node *step)
{
    return svg_get(tree, step, SVG_X) != NULL || svg_get(tree, step, SVG_Y) != NULL ||
           svg_get(tree, step, SVG_WIDTH) != NULL || svg_get(tree, step, SVG_HEIGHT) != NULL;
}

/* Whether it has only those steps and inputs on which programs agree. */
static bool is_agreed(const struct svg_tree *tree, const struct svg_node *filter)
{
    const struct svg_node *step;
    SVG_EACH_CHILD (step, filter) {
        const char *first = svg_get_named(tree, step, "in"),
                   *second = svg_get_named(tree, step, "in2");
        if ((step->tag == TAG_UNKNOWN &&
             svg_is_listed(svg_unknown_tag(tree, step),
                           " feConvolveMatrix feDiffuseLighting feImage "
                           "feMorphology feSpecularLighting ")) ||
            svg_is_listed(first, " BackgroundImage BackgroundAlpha ") ||
            svg_is_listed(second, " BackgroundImage BackgroundAlpha ") ||
            svg_get(tree, step, SVG_WIDTH) != NULL ||
            (has_subregion(tree, step) && svg_get_named(tree, step, "stdDeviation") != NULL))
            return false;
    }
    return !svg_goes_by_box(svg_get_named(tree, filter, "primitiveUnits"), false);
}

bool svg_has_filter(struct svg_walk *walk, const struct svg_node *node,
                    const struct svg_style *style)
{
    const char *text = style->own.filter;
    for (struct svg_function function; svg_take_function(&text, style, &function);)
        if (function.kind == SVG_FUNCTION_REFERENCE &&
            svg_follow(&walk->tree, function.reference, node != NULL ? &walk->log : NULL,
                       node != NULL ? node->offset : NO_OFFSET) == NULL)
            return false;
    if (*text != '\0' && node != NULL)
        svg_warn(&walk->log, node->offset, "the filter \"%.60s\" is not understood, and is ignored",
                 style->own.filter);
    return *text == '\0' && text > style->own.filter;
}

/* What the filters of one element come to, in its user space. */
struct filtering {
    struct box box;    /* the element's */
    struct box reach;  /* the regions of those that have one */
    struct box source; /* what must be painted for them */
    double deviation, spread;
    bool is_paintable, is_agreed;
};

static bool add_filter(struct svg_walk *walk, const struct svg_node *filter,
                       const struct svg_state *state, struct filtering *all)
{
    const struct svg_tree *tree = &walk->tree;
    const struct box region = svg_region_of_effect(walk, filter, state, all->box);
    const struct svg_node *step;
    all->reach = box_union(all->reach, region);
    all->is_paintable &=
        box_width(region) > 0 && box_height(region) > 0 && can_be_painted(tree, filter);
    all->is_agreed &= is_agreed(tree, filter);
    SVG_EACH_CHILD (step, filter) {
        const char *text = svg_get_named(tree, step, "stdDeviation");
        for (double deviation; text != NULL && svg_take_number(&text, &deviation);)
            all->deviation = greater(all->deviation, deviation);
        /* What it leaves unsaid comes from the part of the region that is painted. */
        if (has_subregion(tree, step))
            all->source = box_union(all->source, region);
    }
    return svg_spend(&walk->log, filter->size, walk->failure);
}

static bool add_functions(struct svg_walk *walk, const struct svg_state *state,
                          struct filtering *all)
{
    const char *text = state->style.own.filter;
    for (struct svg_function function; svg_take_function(&text, &state->style, &function);) {
        const bool is_reference = function.kind == SVG_FUNCTION_REFERENCE;
        if (is_reference &&
            !add_filter(walk, svg_follow(&walk->tree, function.reference, NULL, NO_OFFSET), state,
                        all))
            return false;
        walk->regions.has_functions |= !is_reference;
        all->deviation = greater(all->deviation, function.deviation);
        all->spread += BLUR_REACH * function.deviation + point_length(function.offset);
    }
    return true;
}

bool svg_need_filter(struct svg_walk *walk, struct svg_node *node, struct svg_state *state)
{
    struct svg_regions *regions = &walk->regions;
    const struct transform *to_plot = &state->to_plot;
    struct filtering all = {.reach = BOX_EMPTY, .is_paintable = true, .is_agreed = true};
    if (!svg_has_filter(walk, node, &state->style))
        return true;
    svg_need_pixels(walk, node->offset, "a filter is not applied");
    if (!regions->are_allowed)
        return true;
    if (!svg_measure(walk, node, state, &all.box))
        return false;
    all.source = all.box;
    if (!add_functions(walk, state, &all))
        return false;
    const double scale = greater(hypot(to_plot->xx, to_plot->yx), hypot(to_plot->xy, to_plot->yy));
    state->spread_plu += M_SQRT2 * scale * all.spread;
    regions->place->source =
        box_union(regions->place->source, box_round_transformed(to_plot, all.source));
    regions->tally.filter_count++;
    regions->tally.unpaintable_count += !all.is_paintable;
    if (all.is_paintable)
        svg_widen_pixels(walk,
                         box_grown(box_round_transformed(to_plot, box_union(all.reach, all.box)),
                                   state->spread_plu));
    if (all.is_paintable && !all.is_agreed)
        svg_warn(&walk->log, node->offset,
                 "programs disagree on a filter, which is drawn as librsvg draws it");
    return array_push(regions->filters, ((struct svg_filter_use){*to_plot, scale * all.deviation}),
                      walk->failure);
}
