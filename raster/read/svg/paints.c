/* Fills and strokes, in a colour or with what a gradient or a pattern gives. */
#include "raster/read/svg/walk.h"

/* Writers round the size of the paper. */
#define PAPER_SLACK_PLU 1.0
enum { RGB_GRAY = 0x808080 };

void svg_order_parts(const struct svg_style *style, enum svg_part order[SVG_PART_COUNT])
{
    static const char *const words[SVG_PART_COUNT] = {"fill", "stroke", "markers"};
    bool is_placed[SVG_PART_COUNT] = {false};
    size_t count = 0;
    const char *text = style->paint_order != NULL ? style->paint_order : "";
    for (size_t tries = 0; *text != '\0' && tries < (size_t)SVG_PART_COUNT * SVG_PART_COUNT;
         tries++) {
        const enum svg_part part = (enum svg_part)(tries % SVG_PART_COUNT);
        if (!is_placed[part] && svg_take_word(&text, words[part])) {
            is_placed[part] = true;
            order[count++] = part;
        }
    }
    const bool is_valid = *text == '\0';
    count = is_valid ? count : 0;
    for (enum svg_part part = 0; part < SVG_PART_COUNT; part++)
        if (!is_valid || !is_placed[part])
            order[count++] = part;
}

bool svg_place(struct svg_walk *walk, struct path path, const struct transform *transform)
{
    path_clear(&walk->placed);
    if (!path_append(&walk->placed, path, walk->failure))
        return false;
    for (size_t i = 0; i < path.point_count; i++)
        walk->placed.points.items[i] = transform_point(transform, path.points[i]);
    return true;
}

bool svg_choose_ink(struct svg_walk *walk, const struct svg_node *node,
                    const struct svg_state *state, enum svg_part part, struct svg_ink *ink)
{
    const struct svg_style *style = &state->style;
    const struct svg_paint *paint = part == SVG_PART_FILL ? &style->fill : &style->stroke;
    const bool is_of_context = paint->kind > SVG_PAINT_COLOR;
    if (is_of_context)
        paint =
            paint->kind == SVG_PAINT_CONTEXT_FILL ? &state->context_fill : &state->context_stroke;
    struct svg_color color = paint->color.is_current ? style->color : paint->color;
    color.alpha = paint->kind == SVG_PAINT_COLOR ? color.alpha : 0;
    *ink = (struct svg_ink){state->paint, NULL};
    struct svg_node *server = paint->server != NULL
                                  ? svg_follow(&walk->tree, paint->server, &walk->log, node->offset)
                                  : NULL;
    walk->regions.tally.unpaintable_count += is_of_context && server != NULL;
    if (server != NULL && svg_is_gradient(server->tag) && !svg_mean_color(walk, server, &color))
        return false;
    if (server != NULL && server->tag == TAG_PATTERN) {
        color = (struct svg_color){RGB_GRAY, false, 1};
        if (part == SVG_PART_FILL && !is_of_context)
            ink->pattern = server;
        else
            svg_need_pixels(
                walk, node->offset,
                "a pattern used as a stroke, context-fill or context-stroke is drawn in gray");
    }
    ink->paint.rgb = color.rgb;
    ink->paint.alpha *=
        color.alpha * (part == SVG_PART_FILL ? style->fill_opacity : style->stroke_opacity);
    return true;
}

/* A white rectangle under all else, as large as the sheet, only shows a viewer the paper. */
static bool is_paper(const struct svg_walk *walk, const struct svg_node *node,
                     const struct svg_state *state, struct path path)
{
    const struct plot *plot = walk->builder.plot;
    return plot->marks.count == 0 && node->tag == TAG_RECT &&
           transform_keeps_boxes(&state->to_plot) &&
           box_contains(box_grown(transform_box(&state->to_plot, path_box(path)), PAPER_SLACK_PLU),
                        plot->sheet);
}

/* Two points enclose nothing, but a device would show them as its thinnest line. */
static bool encloses_nothing(struct path path)
{
    for (size_t i = 2; i < path.verb_count; i++)
        if (path.verbs[i] == PATH_LINE && path.verbs[i - 1] == PATH_LINE)
            return false;
    return path_is_polyline(path);
}

static bool has_fill(const struct svg_style *style, struct path path)
{
    return (style->fill.kind != SVG_PAINT_NONE || style->fill.server != NULL) &&
           !encloses_nothing(path);
}

bool svg_fill(struct svg_walk *walk, const struct svg_node *node, const struct svg_state *state,
              struct path path)
{
    struct svg_ink ink;
    if (!has_fill(&state->style, path))
        return true;
    if (!svg_choose_ink(walk, node, state, SVG_PART_FILL, &ink))
        return false;
    if (ink.pattern != NULL)
        return svg_fill_with_pattern(walk, &ink, state, path);
    return (ink.paint.rgb == RGB_WHITE && is_paper(walk, node, state, path)) ||
           builder_fill(&walk->builder, &ink.paint, path, &state->to_plot,
                        (enum fill_rule)state->style.fill_rule, walk->failure);
}

/* A dash of no length is a dot only if it has caps. */
static bool has_only_gaps(const struct line_paint *line)
{
    double sums[2] = {0, 0};
    for (size_t i = 0; i < line->dash_count; i++)
        sums[i % 2] += fabs(line->dashes[i]);
    return line->cap == CAP_BUTT && line->dash_count % 2 == 0 && sums[0] == 0 && sums[1] > 0;
}

bool svg_stroke(struct svg_walk *walk, const struct svg_node *node, const struct svg_state *state,
                struct path path)
{
    const struct svg_style *style = &state->style;
    struct line_paint line = {
        svg_resolve(style, style->stroke_width, svg_whole_of(state, SVG_STROKE_WIDTH)),
        (enum line_cap)style->cap, (enum line_join)style->join, .miter_limit = style->miter_limit};
    struct svg_ink ink;
    if (style->stroke.kind == SVG_PAINT_NONE && style->stroke.server == NULL)
        return true;
    /* Round a fill, a width of 0 is a usual way to ask for no outline. */
    if (line.width == 0 && walk->widthless == NULL && !has_fill(style, path))
        walk->widthless = node;
    if (!(line.width > 0))
        return true;
    if (!svg_choose_ink(walk, node, state, SVG_PART_STROKE, &ink) ||
        (style->dashes != NULL && !svg_take_dashes(walk, node, state, path, &line)))
        return false;
    if (has_only_gaps(&line))
        return true;
    struct transform to_plot = state->to_plot;
    if (style->own.has_fixed_width) {
        /* Its lengths are then in pixels of the sheet. */
        to_plot = transform_scaling(SVG_PLU_PER_PX, SVG_PLU_PER_PX);
        const struct transform to_pixels =
            transform_then(state->to_plot, transform_inverse(to_plot));
        if (!svg_place(walk, path, &to_pixels))
            return false;
        path = path_view(&walk->placed);
    }
    const size_t earlier_count = walk->builder.plot->paths.point_count;
    /* A line that is drawn as its outline may have many more points than its path. */
    return builder_stroke(&walk->builder, &ink.paint, &line, path, &to_plot, walk->failure) &&
           svg_spend(&walk->log,
                     (double)(walk->builder.plot->paths.point_count - earlier_count) / 8,
                     walk->failure);
}
