/* Draws text, a run at a time, and records what each run says. */
#include "raster/read/svg/text.h"

#include <stdlib.h>

/* Smaller lettering is written by a pen with single strokes; larger is drawn or cut as its shapes.
 */
#define STROKE_CAPITAL_MAX_PLU (8 * PLU_PER_MM)
/* A glyph is kept once, so it costs less than its points. */
#define POINTS_PER_GLYPH_POINT 0.125
#define POINTS_PER_BAR 5.0

/* Letters of one span, on one baseline. */
struct letter_run {
    struct svg_walk *walk;
    const struct svg_text *text;
    const struct svg_span *span;
    const struct svg_letter *letters;
    size_t count;
    struct path_buffer *path; /* for any use */
};

/* A pattern spans the whole text, so the path gets that box's corners. */
static bool span_text(const struct svg_text *text, struct path_buffer *path,
                      struct failure *failure)
{
    return path_move(path, text->box.min, failure) && path_move(path, text->box.max, failure);
}

static bool gather_outlines(const struct letter_run *run)
{
    path_clear(run->path);
    for (const struct svg_letter *letter = run->letters; letter < run->letters + run->count;
         letter++) {
        const struct transform pose = svg_glyph_to_user(run->span, letter);
        if (!glyph_append(&(struct glyph){.outline = letter->outline}, &pose, run->path,
                          run->walk->failure))
            return false;
    }
    return svg_spend(&run->walk->log, (double)run->path->points.count, run->walk->failure);
}

static bool write_strokes(const struct letter_run *run, const struct svg_letter *letter,
                          const struct glyph *glyph, const struct paint *paint)
{
    const struct svg_state *state = &run->span->state;
    const struct line_paint line = {SVG_STROKE_WIDTH_EM * state->style.font_px, CAP_ROUND,
                                    JOIN_ROUND, .miter_limit = 1};
    const struct transform pose = svg_strokes_to_user(run->span, letter, glyph);
    path_clear(run->path);
    return glyph_append(glyph, &pose, run->path, run->walk->failure) &&
           builder_stroke(&run->walk->builder, paint, &line, path_view(run->path), &state->to_plot,
                          run->walk->failure);
}

static bool is_written_in_strokes(const struct svg_walk *walk, const struct svg_span *span)
{
    const struct svg_state *state = &span->state;
    return walk->builder.is_for_pen && !walk->is_for_blade &&
           state->style.stroke.kind == SVG_PAINT_NONE &&
           state->style.font_px * span->measures.capital_em * transform_scale(&state->to_plot) <=
               STROKE_CAPITAL_MAX_PLU;
}

static bool fill_letters(const struct letter_run *run, const struct paint *paint)
{
    struct svg_walk *walk = run->walk;
    const struct svg_state *state = &run->span->state;
    const bool wants_strokes = is_written_in_strokes(walk, run->span);
    for (const struct svg_letter *letter = run->letters; letter < run->letters + run->count;
         letter++) {
        struct glyph glyph;
        if (((wants_strokes && !letter->font.is_embedded) || letter->outline == NULL) &&
            font_glyph(run->span->face, letter->shown_code_point, &glyph)) {
            if (!svg_spend(&walk->log, glyph.point_count, walk->failure) ||
                !write_strokes(run, letter, &glyph, paint))
                return false;
        } else if (letter->outline != NULL) {
            const struct transform to_plot =
                transform_then(svg_glyph_to_user(run->span, letter), state->to_plot);
            if (!svg_spend(&walk->log,
                           POINTS_PER_GLYPH_POINT * (double)letter->outline->points.count,
                           walk->failure) ||
                !builder_glyph(&walk->builder, paint, path_view(letter->outline), &to_plot,
                               walk->failure))
                return false;
        }
    }
    return true;
}

static struct point bounded(struct point point)
{
    return (struct point){clamp(point.x, -PLU_MAX, PLU_MAX), clamp(point.y, -PLU_MAX, PLU_MAX)};
}

static bool is_bent(const struct letter_run *run)
{
    for (size_t i = 1; i < run->count; i++)
        if (run->letters[i].settings[SVG_TURN_DEG] != run->letters->settings[SVG_TURN_DEG] ||
            (run->span->path_span != 0 && !isnan(run->letters[i].settings[SVG_BY_Y])))
            return true;
    return false;
}

/* Letters that are turned one by one are recorded on the line from their start to their end. */
static struct transform run_to_user(const struct letter_run *run)
{
    struct svg_letter whole = *run->letters;
    const struct svg_letter *last = run->letters + run->count - 1;
    if (is_bent(run)) {
        const struct transform pose = svg_letter_to_user(last);
        const struct point way =
            point_sub(transform_point(&pose, (struct point){last->width, 0}), whole.at);
        whole.settings[SVG_TURN_DEG] = atan2(way.y, way.x) / RADIANS_PER_DEGREE;
    }
    return svg_letter_to_user(&whole);
}

static bool begin_record(const struct letter_run *run, struct text_run *record)
{
    const struct svg_state *state = &run->span->state;
    struct plot *plot = run->walk->builder.plot;
    const struct transform pose = transform_then(run_to_user(run), state->to_plot);
    const struct point across = bounded((struct point){pose.xx, pose.yx});
    const double scale = point_length(across);
    *record = text_run_begin(
        plot, bounded((struct point){pose.dx, pose.dy}),
        scale > 1e-12 ? point_scale(across, 1 / scale) : (struct point){1, 0},
        bounded(transform_vector(
            &pose, (struct point){0, -state->style.font_px * run->span->measures.capital_em})));
    for (const struct svg_letter *letter = run->letters; letter < run->letters + run->count;
         letter++)
        if (!text_run_add(plot, record, letter->code_point,
                          bounded(transform_point(&state->to_plot, letter->at)),
                          clamp((letter->width + letter->gap) * scale, 0, PLU_MAX),
                          run->walk->failure))
            return false;
    return true;
}

static bool paint_letters(const struct letter_run *run, const struct svg_ink *ink)
{
    struct svg_state state = run->span->state;
    const struct svg_node *node = run->span->node;
    enum svg_part order[SVG_PART_COUNT];
    state.style.fill_rule = FILL_NON_ZERO;
    svg_order_parts(&state.style, order);
    bool is_painted = true;
    for (size_t i = 0; is_painted && i < SVG_PART_COUNT; i++)
        if (order[i] == SVG_PART_FILL && ink->pattern != NULL)
            is_painted = gather_outlines(run) &&
                         span_text(run->text, run->path, run->walk->failure) &&
                         svg_fill(run->walk, node, &state, path_view(run->path));
        else if (order[i] == SVG_PART_FILL)
            is_painted = fill_letters(run, &ink->paint);
        else if (order[i] == SVG_PART_STROKE &&
                 (state.style.stroke.kind != SVG_PAINT_NONE || state.style.stroke.server != NULL))
            is_painted =
                gather_outlines(run) && svg_stroke(run->walk, node, &state, path_view(run->path));
    return is_painted;
}

static bool draw_run(const struct letter_run *run, bool continues_line)
{
    struct svg_walk *walk = run->walk;
    const struct svg_state *state = &run->span->state;
    struct svg_ink ink;
    struct text_run record;
    if (state->collector != NULL)
        return gather_outlines(run) && svg_collect(walk, path_view(run->path), state);
    if (state->style.is_hidden || state->style.font_px == 0)
        return true;
    if (!svg_choose_ink(walk, run->span->node, state, SVG_PART_FILL, &ink))
        return false;
    /* A pattern may hold text, and one run cannot lie in another. */
    if (ink.pattern != NULL)
        return paint_letters(run, &ink);
    if (!begin_record(run, &record))
        return false;
    record.continues_line = continues_line;
    record.has_own_shapes = is_bent(run); /* so that no writer sets it on a straight line */
    return (run->span->is_unseen
                ? builder_unseen_mark(&walk->builder, &ink.paint, record.origin, walk->failure)
                : paint_letters(run, &ink)) &&
           text_run_end(walk->builder.plot, &record, walk->failure);
}

/* Whether it goes on from the letter before, on a baseline or on a path. */
static bool shares_line(const struct svg_text *text, size_t index)
{
    const uint32_t path_span = svg_path_span_of(text, index);
    return (path_span != 0 && path_span == svg_path_span_of(text, index - 1)) ||
           svg_follows_on(text, index);
}

/*
 * A run of spaces alone would not be recorded, so they join the one before. A word on a path is one
 * run, so that a search finds it.
 */
static bool goes_on_with_run(const struct svg_text *text, size_t first, size_t index)
{
    const struct svg_letter *letters = text->letters.items, *letter = letters + index;
    if (letter->code_point == ' ')
        return shares_line(text, index);
    if (letter->span != letters[first].span)
        return false;
    return (svg_path_span_of(text, index) != 0 && letter[-1].code_point != ' ') ||
           (svg_follows_on(text, index) &&
            letter->settings[SVG_TURN_DEG] == letters[first].settings[SVG_TURN_DEG]);
}

/* A pen that writes in single strokes draws one for it. */
static bool draw_bar(struct svg_walk *walk, const struct svg_text *text, const struct svg_bar *bar,
                     struct path_buffer *path)
{
    const struct svg_node *node = bar->span->node;
    struct svg_state state = bar->span->state;
    state.paint.is_text = false;
    struct svg_ink ink;
    if (!svg_choose_ink(walk, node, &state, SVG_PART_FILL, &ink))
        return false;
    if (!is_written_in_strokes(walk, bar->span))
        return svg_trace_bar(bar, path, walk->failure) &&
               (ink.pattern == NULL || span_text(text, path, walk->failure)) &&
               svg_fill(walk, node, &state, path_view(path)) &&
               svg_trace_bar(bar, path, walk->failure) &&
               svg_stroke(walk, node, &state, path_view(path));
    const struct line_paint line = {box_height(bar->box), CAP_BUTT, JOIN_ROUND, .miter_limit = 1};
    const struct transform to_plot = transform_then(bar->to_user, state.to_plot);
    const double y = (bar->box.min.y + bar->box.max.y) / 2;
    path_clear(path);
    return path_move(path, (struct point){bar->box.min.x, y}, walk->failure) &&
           path_line(path, (struct point){bar->box.max.x, y}, walk->failure) &&
           builder_stroke(&walk->builder, &ink.paint, &line, path_view(path), &to_plot,
                          walk->failure);
}

static bool decorate(struct svg_walk *walk, const struct svg_text *text,
                     enum svg_decoration decoration, struct path_buffer *path)
{
    for (struct svg_bar bar = {0}; svg_next_bar(text, decoration, &bar);)
        if (!svg_spend(&walk->log, POINTS_PER_BAR, walk->failure) ||
            !draw_bar(walk, text, &bar, path))
            return false;
    return true;
}

static bool draw_backgrounds(struct svg_walk *walk, const struct svg_text *text,
                             struct path_buffer *path)
{
    for (size_t i = 0; i < text->backgrounds.count; i++) {
        const struct svg_background *background = &text->backgrounds.items[i];
        const struct svg_state state = svg_state_of_background(background->span);
        path_clear(path);
        if (!path_rectangle(path, background->box, walk->failure) ||
            !svg_fill(walk, background->span->node, &state, path_view(path)))
            return false;
    }
    return true;
}

/* librsvg gives a place to whole spans only, and knows one baseline. */
static bool is_paintable(const struct svg_text *text)
{
    for (size_t i = 0; i < text->spans.count; i++) {
        const struct svg_span *span = &text->spans.items[i];
        const struct svg_style *style = &span->state.style;
        if (span->path_span != 0 || span->effect_span != 0 || span->node->tag == TAG_FLOW_ROOT ||
            span->node->tag == TAG_TREF || style->is_in_html || style->word_spacing.number != 0 ||
            style->baseline != SVG_BASELINE_AUTO || style->own.baseline != SVG_BASELINE_AUTO)
            return false;
    }
    return !text->places_letters;
}

bool svg_leave_to_librsvg(struct svg_walk *walk, const struct svg_text *text)
{
    if (!text->needs_shaping || !is_paintable(text))
        return false;
    const int64_t offset = text->spans.items->node->offset;
    bool is_embedded = false;
    for (size_t i = 0; i < text->letters.count; i++)
        is_embedded |= text->letters.items[i].font.is_embedded;
    if (is_embedded || outlines_has_private_font(&walk->fonts))
        svg_warn(
            &walk->log, offset,
            "text that is vertical, right to left or joined can use only the system's fonts; %s",
            is_embedded ? "convert it to paths" : "install its font in /usr/local/share/fonts");
    return true;
}

void svg_text_free(struct svg_text *text)
{
    free(text->spans.items);
    free(text->letters.items);
    free(text->backgrounds.items);
    free(text->faces.items);
}

static bool collect_box(struct svg_walk *walk, const struct svg_text *text,
                        const struct svg_state *state, struct path_buffer *path)
{
    return box_is_empty(text->box) || (path_rectangle(path, text->box, walk->failure) &&
                                       svg_collect(walk, path_view(path), state));
}

/* They go by the box of the whole text. */
static bool need_effects_of_spans(struct svg_walk *walk, struct svg_node *node,
                                  const struct svg_text *text)
{
    static const char warning[] = "a <tspan> is drawn without its clip, mask or filter";
    for (size_t i = 1; i < text->spans.count; i++) {
        const struct svg_span *span = &text->spans.items[i];
        struct svg_state state = text->spans.items->state;
        state.style.own.filter = span->state.style.own.filter;
        if (span->effect_span != i)
            continue;
        if (state.collector != NULL)
            svg_warn(&walk->log, span->node->offset, warning);
        else if (state.style.own.filter == NULL || span->state.style.own.clip_path != NULL ||
                 span->state.style.own.mask != NULL)
            svg_need_pixels(walk, span->node->offset, warning);
        if (state.collector == NULL && state.style.own.filter != NULL &&
            !svg_need_filter(walk, node, &state))
            return false;
    }
    return true;
}

bool svg_draw_text(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state)
{
    struct svg_text text = {0};
    struct path_buffer path = {0};
    const struct plot *plot = walk->builder.plot;
    bool has_line = false; /* the run before has been recorded */
    const size_t first_mark = plot->marks.count;
    walk->text_depth++;
    bool is_drawn =
        svg_lay_out_text(walk, node, state, &text) && draw_backgrounds(walk, &text, &path) &&
        decorate(walk, &text, SVG_UNDERLINE, &path) && decorate(walk, &text, SVG_OVERLINE, &path);
    const bool is_measuring = state->collector != NULL && state->collector->is_measuring;
    is_drawn = is_drawn && (is_measuring ? collect_box(walk, &text, state, &path)
                                         : need_effects_of_spans(walk, node, &text));
    for (size_t first = 0, end = 1; is_drawn && !is_measuring && first < text.letters.count;
         first = end++) {
        const struct svg_letter *letters = text.letters.items;
        while (end < text.letters.count && goes_on_with_run(&text, first, end))
            end++;
        const struct letter_run run = {
            walk,        &text, &text.spans.items[letters[first].span], letters + first,
            end - first, &path};
        const size_t earlier_count = plot->text_runs.count;
        is_drawn = draw_run(&run, has_line && shares_line(&text, first));
        has_line = plot->text_runs.count > earlier_count;
    }
    is_drawn = is_drawn && decorate(walk, &text, SVG_LINE_THROUGH, &path);
    walk->regions.tally.unpaintable_count += text.needs_shaping && !is_paintable(&text);
    /* It may then run any way from its start. */
    if (text.needs_shaping && walk->regions.are_allowed && plot->marks.count > first_mark) {
        const struct box box = svg_box_of_marks(plot, first_mark);
        svg_widen_pixels(walk, box_grown(box, 2 * box_longer_side(box)));
        walk->regions.place->is_set_otherwise = walk->regions.place->state == state;
    }
    if (--walk->text_depth == 0)
        outlines_trim(&walk->fonts);
    path_free(&path);
    svg_text_free(&text);
    return is_drawn;
}
