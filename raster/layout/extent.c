#include "raster/layout/extent.h"

#include "raster/plot/background.h"

/* CAD programs round the border and the PS size separately. */
#define EDGE_SLACK_PLU (0.25 * PLU_PER_MM)

/* The nearest part of `outer` to `box`; unlike their intersection it is never empty. */
static struct box box_pressed_into(struct box box, struct box outer)
{
    return (struct box){
        {clamp(box.min.x, outer.min.x, outer.max.x), clamp(box.min.y, outer.min.y, outer.max.y)},
        {clamp(box.max.x, outer.min.x, outer.max.x), clamp(box.max.y, outer.min.y, outer.max.y)}};
}

static void add_mark(struct extent *extent, const struct plot *plot, const struct mark *mark,
                     struct box given)
{
    const struct box path = mark_box(plot, mark);
    const double reach_plu = stroke_reach_plu(&mark_style(plot, mark)->stroke);
    if (box_contains(extent->lines, box_grown(path, reach_plu)))
        return;
    struct box ink = mark_ink_box(plot, mark, BOX_EVERYTHING);
    if (box_is_empty(ink))
        return;
    const struct box lines = box_pressed_into(path, ink);
    extent->all_ink = box_union(extent->all_ink, ink);
    if (!box_contains(given, ink)) {
        extent->loses_ink |= !box_contains(box_grown(given, EDGE_SLACK_PLU), lines);
        ink = mark_ink_box(plot, mark, given);
        if (box_is_empty(ink))
            return;
    }
    extent->ink = box_union(extent->ink, ink);
    extent->lines = box_union(extent->lines, box_pressed_into(lines, ink));
}

static double side(double given, double otherwise)
{
    return isfinite(given) ? given : otherwise;
}

/* On a background, what counts is whatever has another colour, white too. */
static bool stands_out(const struct plot *plot, const struct mark *mark,
                       const struct mark *background)
{
    if (background == NULL)
        return mark_leaves_ink(plot, mark);
    return mark > background && mark_is_visible(plot, mark) &&
           ink_tinted_rgb(&mark_style(plot, mark)->ink) !=
               ink_tinted_rgb(&mark_style(plot, background)->ink);
}

static struct extent extent_over(const struct plot *plot, const struct mark *background,
                                 struct box given, double margin_plu)
{
    struct extent extent = {.ink = BOX_EMPTY, .lines = BOX_EMPTY, .all_ink = BOX_EMPTY};
    const struct mark *marks = plot->marks.items;
    for (size_t i = 0; i < plot->marks.count; i++)
        if (stands_out(plot, &marks[i], background))
            add_mark(&extent, plot, &marks[i], given);
    if (box_is_empty(extent.all_ink))
        for (size_t i = 0; i < plot->marks.count; i++)
            extent.all_ink = box_union(extent.all_ink, mark_box(plot, &marks[i]));

    const struct box origin = {{0, 0}, {0, 0}};
    const struct box any = box_is_empty(extent.all_ink) ? origin : extent.all_ink;
    const struct box open =
        box_grown(box_is_empty(extent.ink) ? box_pressed_into(any, given) : extent.ink, margin_plu);
    extent.sheet = (struct box){{side(given.min.x, open.min.x), side(given.min.y, open.min.y)},
                                {side(given.max.x, open.max.x), side(given.max.y, open.max.y)}};
    return extent;
}

struct extent extent_of_plot(const struct plot *plot, struct box given, double margin_plu)
{
    return extent_over(plot, NULL, given, margin_plu);
}

struct extent extent_of_cuts(const struct plot *plot, struct box given, double margin_plu)
{
    return extent_over(plot, plot_background(plot), given, margin_plu);
}
