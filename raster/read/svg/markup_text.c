/*
 * Gives the painter our own glyphs as paths, so that text is the same with effects as without. Only
 * text that needs shaping is left for librsvg to set.
 */
#include <stdlib.h>

#include "raster/read/svg/markup.h"
#include "raster/read/svg/text.h"

#define POINTS_PER_WRITTEN_POINT 0.25
#define POINTS_PER_PATH 16.0

struct outliner {
    struct svg_walk *walk;
    struct text_writer *out;
    struct svg_markup *markup;
    struct svg_node *node;
    const struct svg_state *state;
    struct svg_text text;
    struct path_buffer path;
    uint32_t open_span; /* the innermost whose effects have a group open; or 0 */
};

static void put_property(struct text_writer *out, const char *name, const char *value)
{
    text_printf(out, "%s:", name);
    text_put_xml(out, value != NULL ? value : "none", strlen(value != NULL ? value : "none"));
    text_put(out, ";");
}

static void put_number(struct text_writer *out, const char *name, double value)
{
    text_printf(out, "%s:%.9g;", name, clamp(value, -PLU_MAX, PLU_MAX));
}

static void put_paint(struct text_writer *out, const char *name, const struct svg_style *style,
                      const struct svg_paint *paint, double opacity)
{
    const struct svg_color color = paint->color.is_current ? style->color : paint->color;
    text_printf(out, "%s:", name);
    if (paint->server != NULL)
        text_put_xml(out, paint->server, strcspn(paint->server, ")") + 1);
    if (paint->kind == SVG_PAINT_COLOR)
        text_printf(out, " rgba(%u,%u,%u,%g)", color.rgb >> 16 & 0xff, color.rgb >> 8 & 0xff,
                    color.rgb & 0xff, color.alpha);
    else
        text_put(out, paint->kind == SVG_PAINT_NONE           ? " none"
                      : paint->kind == SVG_PAINT_CONTEXT_FILL ? "context-fill"
                                                              : "context-stroke");
    text_printf(out, ";%s-opacity:%g;", name, opacity);
}

static void put_line_style(struct text_writer *out, const struct svg_state *state,
                           enum line_cap cap)
{
    const struct svg_style *style = &state->style;
    const double whole = svg_whole_of(state, SVG_STROKE_WIDTH);
    put_number(out, "stroke-width", greater(svg_resolve(style, style->stroke_width, whole), 0));
    put_number(out, "stroke-miterlimit", style->miter_limit);
    put_number(out, "stroke-dashoffset", svg_resolve(style, style->dash_offset, whole));
    put_number(out, "font-size", style->font_px);
    put_property(out, "stroke-dasharray", style->dashes);
    put_property(out, "stroke-linecap",
                 cap == CAP_BUTT    ? "butt"
                 : cap == CAP_ROUND ? "round"
                                    : "square");
    put_property(out, "stroke-linejoin",
                 style->join == JOIN_ROUND   ? "round"
                 : style->join == JOIN_BEVEL ? "bevel"
                                             : "miter");
    put_property(out, "paint-order", style->paint_order != NULL ? style->paint_order : "normal");
}

static void put_point(struct text_writer *out, const char *verb, struct point point)
{
    text_printf(out, "%s%.8g %.8g", verb, clamp(point.x, -PLU_MAX, PLU_MAX),
                clamp(point.y, -PLU_MAX, PLU_MAX));
}

/* Takes the outliner's path away. Tells whether any of it is open. */
static bool put_data(struct outliner *self)
{
    struct path path = path_view(&self->path);
    size_t open_count = 0;
    svg_spend(&self->walk->log, POINTS_PER_WRITTEN_POINT * (double)path.point_count,
              self->walk->failure);
    for (struct path_step step = {0}; path_next(&path, &step);) {
        open_count += (size_t)(step.verb == PATH_MOVE) - (step.verb == PATH_CLOSE);
        if (step.verb == PATH_CURVE) {
            put_point(self->out, "C", step.controls[0]);
            put_point(self->out, " ", step.controls[1]);
        }
        if (step.verb == PATH_CLOSE)
            text_put(self->out, "Z");
        else
            put_point(self->out,
                      step.verb == PATH_MOVE   ? "M"
                      : step.verb == PATH_LINE ? "L"
                                               : " ",
                      step.to);
    }
    path_clear(&self->path);
    return open_count > 0;
}

/* A pattern spans the whole text, so the path gets that box's corners as dots. */
static void end_path(struct outliner *self, const struct svg_state *state, bool is_open)
{
    const struct svg_style *style = &state->style;
    const bool has_stroke = style->stroke.kind != SVG_PAINT_NONE || style->stroke.server != NULL;
    const enum line_cap cap =
        has_stroke && (is_open || style->dashes != NULL) ? (enum line_cap)style->cap : CAP_BUTT;
    if (cap == CAP_BUTT && (style->fill.server != NULL || style->stroke.server != NULL)) {
        put_point(self->out, "M", self->text.box.min);
        put_point(self->out, "h0M", self->text.box.max);
        text_put(self->out, "h0");
    }
    text_put(self->out, "' style='visibility:visible;");
    put_number(self->out, "opacity", state->paint.alpha);
    text_put(self->out, "fill-rule:nonzero;marker:none;");
    put_paint(self->out, "fill", style, &style->fill, style->fill_opacity);
    put_paint(self->out, "stroke", style, &style->stroke, style->stroke_opacity);
    if (box_width(self->text.box) > 0 && box_height(self->text.box) > 0)
        svg_put_paints(self->markup, state, self->text.box);
    if (has_stroke)
        put_line_style(self->out, state, cap);
    text_put(self->out, "'/>");
}

static bool is_shown(const struct svg_span *span)
{
    return !span->state.style.is_hidden && !span->is_unseen;
}

static bool put_glyphs(struct outliner *self, size_t first, size_t end)
{
    bool is_open = false;
    for (size_t i = first; i < end && text_is_sound(self->out); i++) {
        const struct svg_letter *letter = &self->text.letters.items[i];
        const struct svg_span *span = &self->text.spans.items[letter->span];
        const struct transform pose = svg_glyph_to_user(span, letter);
        if (is_shown(span) && glyph_append(&(struct glyph){.outline = letter->outline}, &pose,
                                           &self->path, self->walk->failure))
            is_open |= put_data(self);
    }
    return is_open;
}

/* A blank shape gives a group's effects the box of the text. */
static void put_box(struct outliner *self)
{
    if (box_is_empty(self->text.box) ||
        !path_rectangle(&self->path, self->text.box, self->walk->failure))
        return;
    text_put(self->out, "<path d='");
    end_path(self, &(struct svg_state){.paint.alpha = 1}, put_data(self));
}

/* Each path repeats some values, which may be long. */
static bool spend_on_path(struct outliner *self, const struct svg_style *style)
{
    const char *const values[] = {style->fill.server, style->stroke.server, style->dashes,
                                  style->paint_order, style->own.clip_path, style->own.mask,
                                  style->own.filter};
    size_t size = 0;
    for (size_t i = 0; i < COUNT_OF(values); i++)
        size += values[i] != NULL ? strlen(values[i]) : 0;
    return svg_spend(&self->walk->log, POINTS_PER_PATH + (double)size / SVG_BYTES_PER_POINT,
                     self->walk->failure);
}

/* Closes and opens groups until those of this span's effects are open, and no others. */
static void enter_span(struct outliner *self, uint32_t effect_span)
{
    const struct svg_span *spans = self->text.spans.items;
    /* A span comes after those round it. */
    for (; self->open_span > effect_span;
         self->open_span = spans[self->open_span].outer_effect_span)
        text_put(self->out, "</g>");
    if (self->open_span == effect_span)
        return;
    enter_span(self, spans[effect_span].outer_effect_span);
    const struct svg_style *style = &spans[effect_span].state.style;
    struct svg_state state = *self->state;
    state.style = *style;
    self->open_span = effect_span;
    spend_on_path(self, style);
    text_put(self->out, "<g style='");
    put_property(self->out, "mask", style->own.mask);
    svg_put_effects(self->markup, self->node, &state);
    text_put(self->out, "'>");
    put_box(self);
}

/* For a letter that no font has. */
static void put_strokes(struct outliner *self, const struct svg_span *span,
                        const struct svg_letter *letter)
{
    struct glyph glyph;
    if (!font_glyph(span->face, letter->shown_code_point, &glyph))
        return;
    const struct transform pose = svg_strokes_to_user(span, letter, &glyph);
    struct svg_state state = span->state;
    struct svg_style *style = &state.style;
    style->stroke = style->fill;
    style->stroke_opacity = style->fill_opacity;
    style->fill = (struct svg_paint){0};
    style->stroke_width = (struct svg_length){SVG_STROKE_WIDTH_EM, SVG_UNIT_EM};
    style->cap = CAP_ROUND;
    style->join = JOIN_ROUND;
    style->dashes = NULL;
    text_put(self->out, "<path d='");
    glyph_append(&glyph, &pose, &self->path, self->walk->failure);
    end_path(self, &state, put_data(self));
}

static void put_letters(struct outliner *self)
{
    const struct svg_letter *letters = self->text.letters.items;
    for (size_t first = 0, end = 1; first < self->text.letters.count; first = end++) {
        const struct svg_span *span = &self->text.spans.items[letters[first].span];
        if (!is_shown(span))
            continue;
        if (!spend_on_path(self, &span->state.style))
            return;
        enter_span(self, span->effect_span);
        if (letters[first].outline == NULL) {
            put_strokes(self, span, &letters[first]);
            continue;
        }
        while (end < self->text.letters.count && letters[end].span == letters[first].span &&
               letters[end].outline != NULL)
            end++;
        text_put(self->out, "<path d='");
        end_path(self, &span->state, put_glyphs(self, first, end));
    }
}

static void put_bars(struct outliner *self, enum svg_decoration decoration)
{
    for (struct svg_bar bar = {0}; svg_next_bar(&self->text, decoration, &bar) &&
                                   spend_on_path(self, &bar.span->state.style);) {
        enter_span(self, bar.span->effect_span);
        svg_trace_bar(&bar, &self->path, self->walk->failure);
        text_put(self->out, "<path d='");
        end_path(self, &bar.span->state, put_data(self));
    }
}

static void put_backgrounds(struct outliner *self)
{
    for (size_t i = 0; i < self->text.backgrounds.count; i++) {
        const struct svg_background *background = &self->text.backgrounds.items[i];
        const struct svg_state state = svg_state_of_background(background->span);
        if (!spend_on_path(self, &state.style) ||
            !path_rectangle(&self->path, background->box, self->walk->failure))
            return;
        text_put(self->out, "<path d='");
        end_path(self, &state, put_data(self));
    }
}

void svg_put_outlines(struct svg_markup *markup, struct svg_node *node,
                      const struct svg_state *state, const struct svg_text *text)
{
    struct outliner self = {markup->walk, markup->out, markup, node, state, .text = *text};
    put_box(&self);
    put_backgrounds(&self);
    put_bars(&self, SVG_UNDERLINE);
    put_bars(&self, SVG_OVERLINE);
    put_letters(&self);
    put_bars(&self, SVG_LINE_THROUGH);
    enter_span(&self, 0);
    path_free(&self.path);
    if (--markup->walk->text_depth == 0)
        outlines_trim(&markup->walk->fonts);
}

/* Not if only a `use` would draw it, and so a copy of it; nor in a clip path, which is made anew.
 */
static bool is_drawn_in_place(const struct svg_node *node)
{
    while (node != NULL && svg_is_graphic(node->tag))
        node = svg_parent(node);
    return node == NULL || node->tag == TAG_MASK || node->tag == TAG_PATTERN ||
           node->tag == TAG_MARKER;
}

/* The walk has not seen the text in a mask, so this may warn. */
static bool lay_out(struct svg_walk *walk, struct svg_node *node, const struct svg_state *parent,
                    struct svg_text *text)
{
    struct svg_state state = *parent;
    state.paint.alpha = 1;
    walk->log.is_quiet = false;
    const bool is_ours = svg_cascade(walk, node, &parent->style, &state.style) &&
                         !state.style.own.is_absent && svg_lay_out_text(walk, node, &state, text) &&
                         !svg_leave_to_librsvg(walk, text);
    if (is_ours && text->needs_shaping)
        svg_warn(&walk->log, node->offset,
                 "text is set letter by letter from left to right, and not as it asks; convert it "
                 "to paths");
    walk->log.is_quiet = true;
    return is_ours;
}

struct svg_text *svg_text_to_outline(struct svg_markup *markup, struct svg_node *node,
                                     const struct svg_state *parent)
{
    struct svg_walk *walk = markup->walk;
    if (!svg_is_text(node->tag) || !(markup->is_in_copy || is_drawn_in_place(node)))
        return NULL;
    struct svg_text *text = allocate(1, sizeof *text, walk->failure);
    if (text != NULL && lay_out(walk, node, parent, text)) {
        walk->text_depth++; /* so that its glyphs are kept */
        return text;
    }
    if (text != NULL)
        svg_text_free(text);
    free(text);
    return NULL;
}

bool svg_holds_text(const struct svg_tree *tree, struct svg_node *node, int depth)
{
    if (node->is_searched_for_text || depth >= SVG_DEPTH_MAX)
        return node->holds_text;
    node->is_searched_for_text = true;
    const char *reference = node->tag == TAG_USE ? svg_get(tree, node, SVG_HREF) : NULL;
    struct svg_node *child,
        *used = reference != NULL ? svg_follow(tree, reference, NULL, NO_OFFSET) : NULL;
    bool holds = svg_is_text(node->tag) || (used != NULL && svg_holds_text(tree, used, depth + 1));
    SVG_EACH_CHILD (child, node)
        holds = holds || svg_holds_text(tree, child, depth + 1);
    node->holds_text = holds;
    return holds;
}
