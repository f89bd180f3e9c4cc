/* The shapes of text that has been laid out, in its user space. */
#include "raster/read/svg/text.h"

#define STROKE_SLANT 0.21

struct transform svg_letter_to_user(const struct svg_letter *letter)
{
    struct transform pose =
        transform_rotation(clamp(letter->settings[SVG_TURN_DEG], -PLU_MAX, PLU_MAX));
    pose.dx = letter->at.x;
    pose.dy = letter->at.y;
    return pose;
}

struct transform svg_glyph_to_user(const struct svg_span *span, const struct svg_letter *letter)
{
    const double unit = span->state.style.font_px * letter->size / GLYPH_CAPITAL;
    return transform_then(
        transform_scaling(unit / 2 * letter->stretch,
                          -unit * svg_measures_of(span, letter->font)->capital_em),
        svg_letter_to_user(letter));
}

/* The glyph is fitted to the letter's own width, so that the line keeps its length. */
struct transform svg_strokes_to_user(const struct svg_span *span, const struct svg_letter *letter,
                                     const struct glyph *glyph)
{
    const struct svg_style *style = &span->state.style;
    const double height = style->font_px * letter->size * span->measures.capital_em / GLYPH_CAPITAL;
    const double width = glyph->advance > 0 ? letter->width / glyph->advance : height;
    const bool is_slanted = span->is_italic && span->face != FACE_SERIF_ITALIC;
    return transform_then(
        (struct transform){width, is_slanted ? STROKE_SLANT * height : 0, 0, -height, 0, 0},
        svg_letter_to_user(letter));
}

struct box svg_box_of_text(const struct svg_text *text)
{
    struct box box = BOX_EMPTY;
    for (size_t i = 0; i < text->letters.count; i++) {
        const struct svg_letter *letter = &text->letters.items[i];
        const struct svg_span *span = &text->spans.items[letter->span];
        const double em = span->state.style.font_px;
        const struct interval line_em = span->measures.line_em;
        const struct transform pose = svg_letter_to_user(letter);
        box =
            box_union(box, transform_box(&pose, (struct box){{0, -line_em.high * em},
                                                             {letter->width, -line_em.low * em}}));
    }
    return box;
}

bool svg_follows_on(const struct svg_text *text, size_t index)
{
    const struct svg_letter *letter = &text->letters.items[index], *before = letter - 1;
    const double step = letter->at.x - before->at.x,
                 em = text->spans.items[before->span].state.style.font_px;
    return letter->at.y == before->at.y && step >= 0 && step <= before->width + before->gap + em &&
           letter->settings[SVG_TURN_DEG] == before->settings[SVG_TURN_DEG];
}

/* The span whose line this letter has; NULL if it has none. */
static const struct svg_span *decorator_of(const struct svg_text *text, size_t index,
                                           enum svg_decoration decoration)
{
    const struct svg_span *span = &text->spans.items[text->letters.items[index].span];
    const struct svg_style *style = &span->state.style;
    return (style->decorations >> decoration & 1) != 0 && !style->is_hidden && !span->is_unseen &&
                   span->state.collector == NULL
               ? &text->spans.items[span->decorators[decoration]]
               : NULL;
}

/* Letters that follow on share a line, and one that is turned has a piece of its own. */
bool svg_next_bar(const struct svg_text *text, enum svg_decoration decoration, struct svg_bar *bar)
{
    while (bar->end_letter < text->letters.count) {
        const struct svg_letter *letter = &text->letters.items[bar->end_letter];
        const struct svg_span *span = decorator_of(text, bar->end_letter++, decoration);
        if (span == NULL || span->state.style.font_px == 0)
            continue;
        while (bar->end_letter < text->letters.count && letter->settings[SVG_TURN_DEG] == 0 &&
               decorator_of(text, bar->end_letter, decoration) == span &&
               svg_follows_on(text, bar->end_letter))
            bar->end_letter++;
        const struct svg_letter *last = &text->letters.items[bar->end_letter - 1];
        const struct interval edges_em = svg_decoration_em(span, decoration);
        const double em = span->state.style.font_px;
        bar->span = span;
        bar->to_user = svg_letter_to_user(letter);
        bar->box =
            (struct box){{0, -edges_em.high * em},
                         {last->at.x - letter->at.x + last->width + last->gap, -edges_em.low * em}};
        if (bar->box.max.x > 0)
            return true;
    }
    return false;
}

bool svg_trace_bar(const struct svg_bar *bar, struct path_buffer *path, struct failure *failure)
{
    path_clear(path);
    if (!path_rectangle(path, bar->box, failure))
        return false;
    for (size_t i = 0; i < path->points.count; i++)
        path->points.items[i] = transform_point(&bar->to_user, path->points.items[i]);
    return true;
}
