/* Gathers the characters of a `text` element and its spans, and works out where each stands. */
#include <string.h>

#include "raster/base/text.h"
#include "raster/read/svg/text.h"

#define POINTS_PER_LETTER 4.0
/* In capitals it is SS. */
enum { SHARP_S = 0xdf };

struct typesetter {
    struct svg_walk *walk;
    struct svg_text *text;
};

static bool ends_in_space(const struct svg_text *text)
{
    return text->letters.count > 0 &&
           text->letters.items[text->letters.count - 1].code_point == ' ';
}

static bool add_letter(const struct typesetter *self, uint32_t span_index, uint32_t code_point)
{
    struct svg_walk *walk = self->walk;
    struct svg_text *text = self->text;
    const struct svg_style *style = &text->spans.items[span_index].state.style;
    struct svg_letter letter = {code_point, span_index, {NAN, NAN, NAN, NAN, NAN}, .stretch = 1};
    if (!limit_allows(&walk->log.context->limits, LIMIT_LABEL_LENGTH,
                      (double)text->letters.count + 1, walk->failure) ||
        !svg_choose_glyph(walk, text, &letter))
        return false;
    letter.gap = svg_resolve(style, style->letter_spacing, style->font_px) +
                 (code_point == ' ' ? svg_resolve(style, style->word_spacing, letter.width) : 0);
    return (text->letters.count == 0 ||
            svg_kern(walk, text, &text->letters.items[text->letters.count - 1], &letter)) &&
           array_push(text->letters, letter, walk->failure);
}

static bool add_break(const struct typesetter *self, uint32_t span_index)
{
    if (!svg_spend(&self->walk->log, POINTS_PER_LETTER, self->walk->failure) ||
        !add_letter(self, span_index, ' '))
        return false;
    self->text->letters.items[self->text->letters.count - 1].ends_line = true;
    return true;
}

static bool add_letters(const struct typesetter *self, uint32_t span_index, const char *characters)
{
    const struct svg_text *text = self->text;
    const struct svg_style *style = &text->spans.items[span_index].state.style;
    while (*characters != '\0') {
        const bool is_space = svg_is_space(*characters);
        if (*characters == '\n' && text->spans.items[span_index].html.keeps_newlines) {
            characters++;
            if (!add_break(self, span_index))
                return false;
            continue;
        }
        const uint32_t code_point = text_take_character(&characters);
        if (!svg_spend(&self->walk->log, is_space ? 1 / SVG_BYTES_PER_POINT : POINTS_PER_LETTER,
                       self->walk->failure))
            return false;
        if (is_space && !style->keeps_spaces && (text->letters.count == 0 || ends_in_space(text)))
            continue;
        const bool is_doubled = code_point == SHARP_S && style->has_small_capitals;
        if ((is_doubled && !add_letter(self, span_index, 's')) ||
            !add_letter(self, span_index,
                        is_space     ? ' '
                        : is_doubled ? 's'
                                     : code_point))
            return false;
    }
    return true;
}

static bool take_setting(const char **list, size_t setting, struct svg_length *length)
{
    return setting == SVG_TURN_DEG ? svg_take_number(list, &length->number)
                                   : svg_take_length(list, length);
}

static bool is_list(const char *list, size_t setting)
{
    for (struct svg_length length; *list != '\0';)
        if (!take_setting(&list, setting, &length))
            return false;
    return true;
}

/* Its children have been through this first, and what they have set stays. */
static void apply_lists(const struct typesetter *self, const struct svg_span *span, size_t first)
{
    static const enum svg_name names[SVG_SETTING_COUNT] = {SVG_X, SVG_Y, SVG_DX, SVG_DY,
                                                           SVG_ROTATE};
    const struct svg_text *text = self->text;
    for (size_t setting = 0; setting < SVG_SETTING_COUNT; setting++) {
        const char *list = svg_get(&self->walk->tree, span->node, names[setting]);
        if (list != NULL && !is_list(list, setting)) {
            svg_warn(&self->walk->log, span->node->offset,
                     "the %s of some text is not understood, and is ignored",
                     svg_name_text(names[setting]));
            continue;
        }
        double value = NAN;
        for (size_t i = first; list != NULL && i < text->letters.count; i++) {
            struct svg_length length = {0};
            if (take_setting(&list, setting, &length))
                value = svg_resolve(&span->state.style, length,
                                    svg_whole_of(&span->state, names[setting]));
            else if (setting != SVG_TURN_DEG)
                break;
            self->text->places_letters |= i > first || (setting == SVG_TURN_DEG && value != 0);
            if (isnan(text->letters.items[i].settings[setting]))
                text->letters.items[i].settings[setting] = value;
        }
    }
}

static void fit_length(const struct typesetter *self, const struct svg_span *span, size_t first)
{
    const double wanted = svg_length_of(self->walk, span->node, &span->state, SVG_TEXT_LENGTH, -1);
    const size_t count = self->text->letters.count - first;
    if (wanted < 0 || count == 0)
        return;
    self->text->places_letters = true;
    struct svg_letter *letters = self->text->letters.items + first;
    const bool stretches =
        span->is_unseen ||
        svg_is_word(svg_get(&self->walk->tree, span->node, SVG_LENGTH_ADJUST), "spacingandglyphs");
    double length = -letters[count - 1].gap;
    for (size_t i = 0; i < count; i++)
        length += letters[i].width + letters[i].gap;
    for (size_t i = 0; i < count; i++) {
        letters[i].is_fitted = true;
        if (stretches && length > 0) {
            letters[i].stretch *= wanted / length;
            letters[i].width *= wanted / length;
            letters[i].gap *= wanted / length;
        } else if (i + 1 < count) {
            letters[i].gap += (wanted - length) / (double)(count - 1);
        }
    }
}

static bool add_span(const struct typesetter *self, const struct svg_node *node,
                     const struct svg_state *state, uint32_t parent, double rise)
{
    const struct svg_style *style = &state->style;
    const bool has_fill = style->fill.server != NULL || style->fill.kind != SVG_PAINT_NONE;
    const bool has_stroke = style->stroke.server != NULL || style->stroke.kind != SVG_PAINT_NONE;
    struct svg_span span = {node, *state, .rise = rise,
                            .is_unseen = node->size == 2 && node->tag == TAG_TEXT &&
                                         state->collector == NULL && has_fill &&
                                         style->fill_opacity == 0 && !has_stroke};
    span.state.paint.is_text = true;
    span.first_letter = self->text->letters.count;
    const uint32_t place = (uint32_t)self->text->spans.count;
    if (place > 0) {
        const struct svg_span *outer = &self->text->spans.items[parent];
        span.path_span = node->tag == TAG_TEXT_PATH ? place : outer->path_span;
        const struct svg_own_style *own = &style->own;
        span.outer_effect_span = outer->effect_span;
        span.effect_span = own->clip_path != NULL || own->mask != NULL || own->filter != NULL
                               ? place
                               : outer->effect_span;
        for (int i = 0; i < SVG_DECORATION_COUNT; i++)
            span.decorators[i] = style->own.decorations >> i & 1 ? place : outer->decorators[i];
    }
    if (style->is_in_html)
        svg_take_html_box(self->walk, place > 0 ? &self->text->spans.items[parent] : NULL, &span);
    return limit_allows(&self->walk->log.context->limits, LIMIT_LABEL_LENGTH,
                        (double)self->text->spans.count, self->walk->failure) &&
           svg_choose_font(self->walk, self->text, &span) &&
           array_push(self->text->spans, span, self->walk->failure);
}

static bool gather(const struct typesetter *self, struct svg_node *node,
                   const struct svg_state *state, uint32_t parent_span, double rise);

/* Paragraphs are the children of a `flowRoot`, and nothing else is. */
static bool is_part_of_text(const struct svg_node *node)
{
    return node->is_html ||
           (svg_is_span(node->tag) &&
            (node->tag == TAG_FLOW_PARA) == (svg_parent(node)->tag == TAG_FLOW_ROOT));
}

static bool gather_child(const struct typesetter *self, struct svg_node *node,
                         const struct svg_state *parent, uint32_t parent_span, double rise)
{
    struct svg_walk *walk = self->walk;
    if (node->tag == TAG_UNKNOWN && !node->is_html)
        svg_warn(&walk->log, node->offset, "<%.40s> is not drawn; convert it to paths",
                 svg_unknown_tag(&walk->tree, node));
    const bool is_nested =
        node->tag == TAG_TEXT_PATH && self->text->spans.items[parent_span].path_span != 0;
    if (is_nested)
        svg_warn(&walk->log, node->offset, "a <textPath> in another is not drawn; move it out");
    if (is_nested || !is_part_of_text(node) || !svg_enter(walk, node))
        return svg_spend(&walk->log, 1, walk->failure);
    struct svg_state state = *parent;
    const struct svg_own_style *own = &state.style.own;
    if (svg_cascade(walk, node, &parent->style, &state.style) && !own->is_absent &&
        svg_is_wanted(walk, node)) {
        state.paint.alpha *= own->opacity;
        state.style.has_ligatures &= node->tag != TAG_TEXT_PATH;
        gather(self, node, &state, parent_span,
               rise + svg_baseline_shift(&self->text->spans.items[parent_span], &state.style));
    }
    svg_leave(walk, node);
    return svg_is_sound(walk);
}

static bool gather_children(const struct typesetter *self, struct svg_node *node,
                            const struct svg_state *state, uint32_t span, double rise)
{
    struct svg_node *child;
    SVG_EACH_CHILD (child, node)
        if (!(child->tag == TAG_CHARACTERS
                  ? add_letters(self, span, svg_characters(&self->walk->tree, child))
                  : gather_child(self, child, state, span, rise)))
            return false;
    return true;
}

/* A `tref` takes all the characters in the element that it names, and none of its markup. */
static bool add_quoted(const struct typesetter *self, uint32_t span, const struct svg_node *node)
{
    struct svg_walk *walk = self->walk;
    const char *reference = svg_get(&walk->tree, node, SVG_HREF);
    const struct svg_node *named =
        reference != NULL ? svg_follow(&walk->tree, reference, &walk->log, node->offset) : NULL;
    if (named != NULL && named->tag != TAG_TEXT && named->tag != TAG_TITLE &&
        !svg_is_span(named->tag))
        svg_warn(&walk->log, node->offset,
                 "a <tref> takes only what is in <text>, and names another element; put its words "
                 "in its place");
    for (uint32_t i = 0; named != NULL && i < named->size; i++)
        if (!svg_spend(&walk->log, 1, walk->failure) ||
            (named[i].tag == TAG_CHARACTERS &&
             !add_letters(self, span, svg_characters(&walk->tree, named + i))))
            return false;
    return true;
}

static bool gather(const struct typesetter *self, struct svg_node *node,
                   const struct svg_state *state, uint32_t parent_span, double rise)
{
    struct svg_text *text = self->text;
    const size_t first = text->letters.count;
    const uint32_t span = (uint32_t)text->spans.count;
    if (!add_span(self, node, state, parent_span, rise))
        return false;
    const bool is_break =
        node->is_html && strcmp(svg_unknown_tag(&self->walk->tree, node), "br") == 0;
    if (!(is_break                ? add_break(self, span)
          : node->tag == TAG_TREF ? add_quoted(self, span, node)
                                  : gather_children(self, node, state, span, rise)))
        return false;
    if (span == 0 && node->tag == TAG_TEXT && ends_in_space(text) &&
        !text->spans.items[text->letters.items[text->letters.count - 1].span]
             .state.style.keeps_spaces)
        text->letters.count--;
    text->spans.items[span].end_letter = text->letters.count;
    text->spans.items[span].end_span = text->spans.count;
    if (state->style.is_in_html)
        return true;
    if (node->tag != TAG_TEXT_PATH)
        apply_lists(self, &text->spans.items[span], first);
    fit_length(self, &text->spans.items[span], first);
    return true;
}

static double setting_or(const struct svg_letter *letter, enum svg_setting setting, double usual)
{
    return isnan(letter->settings[setting]) ? usual : letter->settings[setting];
}

/* A chunk lasts until the next letter with a place of its own, and is anchored as a whole. */
static size_t place_chunk(const struct svg_text *text, size_t first, size_t last_end,
                          struct point *pen)
{
    struct svg_letter *letters = text->letters.items;
    *pen = (struct point){setting_or(&letters[first], SVG_AT_X, pen->x - letters[first].kerning),
                          setting_or(&letters[first], SVG_AT_Y, pen->y)};
    size_t end = first;
    do {
        struct svg_letter *letter = &letters[end++];
        const struct svg_span *span = &text->spans.items[letter->span];
        *pen = point_add(
            *pen, (struct point){setting_or(letter, SVG_BY_X, 0), setting_or(letter, SVG_BY_Y, 0)});
        letter->at = (struct point){pen->x, pen->y - span->rise};
        letter->settings[SVG_TURN_DEG] = setting_or(letter, SVG_TURN_DEG, 0);
        pen->x += letter->width + letter->gap;
    } while (end < last_end && isnan(letters[end].settings[SVG_AT_X]) &&
             isnan(letters[end].settings[SVG_AT_Y]));
    const double length = letters[end - 1].at.x + letters[end - 1].width - letters[first].at.x;
    const double shift =
        length * text->spans.items[letters[first].span].state.style.anchor_percent / 100;
    for (size_t i = first; i < end; i++)
        letters[i].at.x -= shift;
    return end;
}

/* Some programs go on from the end of the path, and others from the last letter on it. */
static void warn_of_sequel(struct svg_walk *walk, const struct svg_text *text, size_t first,
                           size_t end)
{
    bool has_x = false, has_y = false;
    for (size_t i = first; i < end; i++) {
        const struct svg_letter *letter = &text->letters.items[i];
        has_x |= !isnan(letter->settings[SVG_AT_X]);
        has_y |= !isnan(letter->settings[SVG_AT_Y]);
        if (letter->code_point == ' ')
            continue;
        if (!has_x || !has_y)
            svg_warn(&walk->log, text->spans.items[letter->span].node->offset,
                     "programs disagree on where text goes on after a <textPath>; give it an x "
                     "and a y");
        return;
    }
}

/* The letters of a `textPath` are first set on a straight line from the origin. */
static bool place_letters(struct svg_walk *walk, struct svg_text *text)
{
    struct svg_letter *letters = text->letters.items;
    struct point pen = {0, 0};
    for (size_t first = 0, end = 0; first < text->letters.count; first = end) {
        const uint32_t path_span = svg_path_span_of(text, first);
        for (; end < text->letters.count && svg_path_span_of(text, end) == path_span; end++)
            if (path_span != 0)
                letters[end].settings[SVG_AT_Y] = NAN;
        if (path_span == 0 && first > 0)
            warn_of_sequel(walk, text, first, end);
        struct point path_pen = {letters[first].kerning, 0};
        for (size_t next = first; next < end;)
            next = place_chunk(text, next, end, path_span != 0 ? &path_pen : &pen);
        if (path_span != 0 && !svg_bend_letters(walk, &text->spans.items[path_span],
                                                letters + first, end - first, &pen))
            return false;
    }
    return true;
}

bool svg_lay_out_text(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state,
                      struct svg_text *text)
{
    if (!gather(&(struct typesetter){walk, text}, node, state, 0, 0) ||
        (node->tag == TAG_FLOW_ROOT && !svg_flow_letters(walk, text)) ||
        (node->tag == TAG_FOREIGN_OBJECT && !svg_flow_html(walk, text)) ||
        !svg_join_letters(walk, text) || !place_letters(walk, text) ||
        (node->tag == TAG_FOREIGN_OBJECT && !svg_find_backgrounds(walk, text)))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < text->letters.count; i++)
        if (!text->letters.items[i].is_left_out)
            text->letters.items[count++] = text->letters.items[i];
    text->letters.count = count;
    text->box = svg_box_of_text(text);
    return true;
}
