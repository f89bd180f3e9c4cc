/* How far a filter reaches. The painter of regions applies it. */
#include <string.h>

#include "raster/read/svg/walk.h"

/* Of a blur, in standard deviations. */
#define BLUR_REACH 3.0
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

/* Of functions such as blur(2px) and drop-shadow(). The numbers of a colour have no unit. */
static double reach_of_lengths(const char *text, const struct svg_style *style)
{
    double reach = 0;
    while (*text != '\0') {
        const char *as_length = text, *as_number = text;
        struct svg_length length;
        double number;
        if (!svg_take_length(&as_length, &length) || !svg_take_number(&as_number, &number)) {
            text += *text == '#' ? strcspn(text, SVG_SPACES ")") : 1;
            continue;
        }
        if (as_length != as_number)
            reach += BLUR_REACH * fabs(svg_resolve(style, length, 0));
        text = as_length;
    }
    return reach;
}

bool svg_need_filter(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state)
{
    const char *value = state->style.own.filter;
    struct box own_box, box = BOX_EMPTY;
    if (!svg_measure(walk, node, state, &own_box))
        return false;
    for (const char *address = value; (address = strstr(address, "url(")) != NULL; address++) {
        const struct svg_node *filter = svg_follow(&walk->tree, address, &walk->log, node->offset);
        if (filter == NULL)
            return true;
        box = box_union(box, region_of(walk, filter, state, own_box));
    }
    if (!box_is_empty(box))
        svg_widen_pixels(walk, transform_box(&state->to_plot, box));
    walk->regions.spread_plu +=
        reach_of_lengths(value, &state->style) * transform_scale(&state->to_plot);
    walk->regions.filter_count++;
    svg_need_pixels(walk, node->offset, "a filter is not applied");
    return true;
}
