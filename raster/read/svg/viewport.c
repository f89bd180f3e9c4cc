/* The sheet that the root states, and the viewports inside it. */
#include "raster/read/svg/walk.h"

/* What percentages are of in a drawing that has no size, as in a web page. */
#define OPEN_VIEWPORT ((struct point){300, 150})

static const struct maker {
    const char *name;
    double px_per_inch;
} makers[] = {[SVG_MAKER_OTHER] = {NULL, SVG_PX_PER_INCH},
              [SVG_MAKER_ILLUSTRATOR] = {"Adobe Illustrator", 72},
              [SVG_MAKER_OLD_INKSCAPE] = {"Inkscape before 0.92", 90}};

/* Such as millimetres. */
static bool has_real_unit(const struct svg_tree *tree, enum svg_name name)
{
    const char *as_length = svg_get(tree, tree->nodes.items, name), *as_number = as_length;
    struct svg_length length;
    double number;
    return as_length != NULL && svg_take_length(&as_length, &length) &&
           svg_take_number(&as_number, &number) && length.unit == SVG_UNIT_PX &&
           length.number != number;
}

/* In its maker's pixels. NAN if it is left to a window, which we do not have. */
static double stated_side_px(struct svg_walk *walk, const struct svg_state *state,
                             enum svg_name name)
{
    const double side_px = svg_length_of(walk, walk->tree.nodes.items, state, name, NAN);
    return has_real_unit(&walk->tree, name)
               ? side_px * (makers[walk->tree.maker].px_per_inch / SVG_PX_PER_INCH)
               : side_px;
}

static void tell_of_units(const struct svg_walk *walk, bool has_size, bool has_view)
{
    const struct maker *maker = &makers[walk->tree.maker];
    const bool has_real_units = has_view && (has_real_unit(&walk->tree, SVG_WIDTH) ||
                                             has_real_unit(&walk->tree, SVG_HEIGHT));
    if (maker->name != NULL && !has_real_units)
        report_news(walk->log.context, "the SVG drawing is from %s, so %.0f of its %s make an inch",
                    maker->name, maker->px_per_inch, has_size ? "pixels" : "units");
    else if (!has_size)
        report_news(walk->log.context,
                    "the SVG drawing states no size, so 96 of its units make an inch");
}

static bool draw_background(struct svg_walk *walk, const struct svg_style *style)
{
    const struct svg_color color =
        style->own.background.is_current ? style->color : style->own.background;
    const struct paint paint = {color.rgb, color.alpha, .pen = NO_PEN, .clipping = CLIPPING_NONE};
    if (color.alpha == 0 || color.rgb == RGB_WHITE || walk->builder.is_for_pen)
        return true;
    path_clear(&walk->placed);
    return path_rectangle(&walk->placed, walk->builder.plot->sheet, walk->failure) &&
           builder_fill(&walk->builder, &paint, path_view(&walk->placed), &TRANSFORM_IDENTITY,
                        FILL_NON_ZERO, walk->failure);
}

bool svg_open_sheet(struct svg_walk *walk, struct svg_state *state)
{
    const struct svg_node *root = walk->tree.nodes.items;
    struct svg_state own = {.viewport = {NAN, NAN}};
    if (!svg_style_in_place(walk, root, &own.style))
        return false;
    struct point size = {stated_side_px(walk, &own, SVG_WIDTH),
                         stated_side_px(walk, &own, SVG_HEIGHT)};
    const struct box view = svg_view_box(walk, root);
    if (size.x <= 0 || size.y <= 0)
        return fail(walk->failure, "the SVG drawing's width or height is not above 0; correct it");
    const bool has_size = !isnan(size.x) || !isnan(size.y);
    const double px_plu = PLU_PER_INCH / makers[walk->tree.maker].px_per_inch;
    tell_of_units(walk, has_size, !box_is_empty(view));
    if (!has_size)
        size.x = box_is_empty(view) ? NAN : box_width(view);
    if (!box_is_empty(view) && isnan(size.x))
        size.x = size.y * box_width(view) / box_height(view);
    if (!box_is_empty(view) && isnan(size.y))
        size.y = size.x * box_height(view) / box_width(view);
    *state = (struct svg_state){.style = walk->initial,
                                .to_plot = transform_scaling(px_plu, -px_plu),
                                .viewport = OPEN_VIEWPORT,
                                .paint = {.alpha = 1, .pen = NO_PEN, .clipping = CLIPPING_NONE}};
    if (isnan(size.x) || isnan(size.y))
        return true;
    struct plot *plot = walk->builder.plot;
    plot->sheet = (struct box){
        {0, 0}, {clamp(size.x * px_plu, 1, PLU_MAX), clamp(size.y * px_plu, 1, PLU_MAX)}};
    plot->is_document = true;
    state->to_plot.dy = plot->sheet.max.y;
    state->viewport = size;
    return draw_background(walk, &own.style);
}

void svg_fit_view(struct svg_walk *walk, const struct svg_node *node, struct box port,
                  struct svg_state *state)
{
    const struct box view = svg_view_box(walk, node);
    const bool has_view = !box_is_empty(view);
    const char *aspect = svg_get(&walk->tree, node, SVG_PRESERVE_ASPECT_RATIO);
    state->viewport = has_view ? point_sub(view.max, view.min) : point_sub(port.max, port.min);
    state->to_plot = transform_then(has_view ? svg_fit(view, port, aspect)
                                             : transform_translation(port.min.x, port.min.y),
                                    state->to_plot);
}

bool svg_open_viewport(struct svg_walk *walk, const struct svg_node *node,
                       const struct svg_node *user, struct svg_state *state)
{
    struct point corner = {0, 0}, size = state->viewport;
    const bool is_root = svg_parent(node) == NULL;
    if (!is_root) {
        corner = (struct point){svg_length_of(walk, node, state, SVG_X, 0),
                                svg_length_of(walk, node, state, SVG_Y, 0)};
        size = (struct point){svg_length_of(walk, node, state, SVG_WIDTH, size.x),
                              svg_length_of(walk, node, state, SVG_HEIGHT, size.y)};
    }
    if (user != NULL)
        size = (struct point){svg_length_of(walk, user, state, SVG_WIDTH, size.x),
                              svg_length_of(walk, user, state, SVG_HEIGHT, size.y)};
    const struct box port = {corner, point_add(corner, size)};
    if (!(size.x > 0 && size.y > 0))
        state->paint.clipping.window = BOX_EMPTY;
    else if (!is_root && !state->style.own.overflows && !svg_clip_to_box(walk, port, state))
        return false;
    svg_fit_view(walk, node, port, state);
    return true;
}
