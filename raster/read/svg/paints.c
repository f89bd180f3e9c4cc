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

struct svg_node *svg_template_of(struct svg_walk *walk, const struct svg_node *node)
{
    if (!svg_spend(&walk->log, node->text_bytes / SVG_BYTES_PER_POINT / SVG_TEMPLATES_MAX,
                   walk->failure))
        return NULL;
    const char *reference = svg_get(&walk->tree, node, SVG_HREF);
    struct svg_node *named =
        reference != NULL ? svg_follow(&walk->tree, reference, &walk->log, node->offset) : NULL;
    return named != NULL && (svg_is_gradient(node->tag) ? svg_is_gradient(named->tag)
                                                        : named->tag == node->tag)
               ? named
               : NULL;
}

/* The colours of a gradient's stops, each weighted by its alpha and by the length that it covers.
 */
struct stop_sum {
    size_t count;
    double offset, parts[4]; /* red, green, blue and alpha */
    struct svg_color last;
    bool is_varied;
};

static void add_color(struct stop_sum *sum, struct svg_color color, double length)
{
    for (uint32_t i = 0; i < 3; i++)
        sum->parts[i] += (color.rgb >> (16 - 8 * i) & 0xff) * color.alpha * length;
    sum->parts[3] += color.alpha * length;
}

static bool add_stops(struct svg_walk *walk, const struct svg_node *gradient, struct stop_sum *sum)
{
    struct svg_style outer, style;
    const struct svg_node *stop;
    if (!svg_style_in_place(walk, gradient, &outer))
        return false;
    SVG_EACH_CHILD (stop, gradient) {
        if (!svg_cascade(walk, stop, &outer, &style))
            return false;
        if (stop->tag != TAG_STOP)
            continue;
        struct svg_color color =
            style.own.stop_color.is_current ? style.color : style.own.stop_color;
        color.alpha *= style.own.stop_opacity;
        const char *text = svg_get(&walk->tree, stop, SVG_OFFSET);
        double offset = 0;
        if (text != NULL)
            walk->regions.tally.unpaintable_count +=
                !svg_take_share(&text, 1, &offset) || *text != '\0';
        offset = clamp(offset, sum->offset, 1);
        const struct svg_color before = sum->count++ > 0 ? sum->last : color;
        add_color(sum, before, (offset - sum->offset) / 2);
        add_color(sum, color, (offset - sum->offset) / 2);
        sum->is_varied |= before.rgb != color.rgb || before.alpha != color.alpha;
        sum->offset = offset;
        sum->last = color;
    }
    return true;
}

/* librsvg leaves a shape blank if its gradient has a fault that others pass over. */
static bool is_paintable(struct svg_walk *walk, const struct svg_node *gradient)
{
    const struct svg_tree *tree = &walk->tree;
    for (int i = 0; gradient != NULL && i < SVG_TEMPLATES_MAX; i++) {
        const char *spread = svg_get_named(tree, gradient, "spreadMethod"),
                   *units = svg_get_named(tree, gradient, "gradientUnits"),
                   *radius = svg_get(tree, gradient, SVG_R);
        struct svg_length length;
        if ((spread != NULL && !svg_is_word(spread, "pad") && !svg_is_word(spread, "reflect") &&
             !svg_is_word(spread, "repeat")) ||
            (units != NULL && !svg_is_word(units, "userspaceonuse") &&
             !svg_is_word(units, "objectboundingbox")) ||
            (radius != NULL && !(svg_take_length(&radius, &length) && length.number > 0)) ||
            svg_get(tree, gradient, SVG_TRANSFORM_ORIGIN) != NULL)
            return false;
        if (svg_get(tree, gradient, SVG_HREF) == NULL)
            return true;
        gradient = svg_template_of(walk, gradient);
    }
    return false;
}

/* One with no stops leaves the colour as it is. */
static bool mean_color(struct svg_walk *walk, const struct svg_node *gradient,
                       struct svg_color *color)
{
    const int64_t offset = gradient->offset;
    struct stop_sum sum = {0};
    walk->regions.tally.unpaintable_count += !is_paintable(walk, gradient);
    for (int i = 0; gradient != NULL && sum.count == 0 && i < SVG_TEMPLATES_MAX; i++) {
        if (!add_stops(walk, gradient, &sum))
            return false;
        gradient = svg_template_of(walk, gradient);
    }
    if (sum.count == 0)
        return true;
    if (sum.is_varied)
        svg_need_pixels(walk, offset, "a gradient is drawn in its mean colour");
    add_color(&sum, sum.last, 1 - sum.offset);
    *color = (struct svg_color){.alpha = sum.parts[3]};
    for (size_t i = 0; i < 3 && color->alpha > 0; i++)
        color->rgb = color->rgb << 8 | (uint32_t)lround(sum.parts[i] / color->alpha);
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
    if (server != NULL && svg_is_gradient(server->tag) && !mean_color(walk, server, &color))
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

bool svg_fill(struct svg_walk *walk, const struct svg_node *node, const struct svg_state *state,
              struct path path)
{
    struct svg_ink ink;
    if ((state->style.fill.kind == SVG_PAINT_NONE && state->style.fill.server == NULL) ||
        encloses_nothing(path))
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
    if (!(line.width > 0) || (style->stroke.kind == SVG_PAINT_NONE && style->stroke.server == NULL))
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
