/* Breaks paragraphs into lines: those of HTML, and of a `flowRoot`, which only Inkscape writes. */
#include <string.h>

#include "raster/read/svg/text.h"

#define USUAL_LINE_HEIGHT_EM 1.25
/* With the gap that Arial and Times have between lines. */
#define HTML_LINE_HEIGHT_MIN_EM 1.15
#define USUAL_ASCENT_EM 0.8
/* A frame may have been made as wide as its line, and sums are rounded. */
#define SLACK_PX 1e-6

/* Every line reads these values anew, and they may be long. */
static const char *counted(struct svg_flow *flow, const char *value)
{
    flow->read_bytes += value != NULL ? strlen(value) : 0;
    return value;
}

/* BOX_EMPTY unless the region is one upright rectangle. */
static bool find_frame(struct svg_walk *walk, const struct svg_span *root, struct box *frame)
{
    const struct svg_node *child;
    *frame = BOX_EMPTY;
    SVG_EACH_CHILD (child, root->node) {
        if (child->tag != TAG_FLOW_REGION || child->size != 2 || child[1].tag != TAG_RECT)
            continue;
        struct svg_state state = root->state;
        struct svg_outline outline = {0};
        const bool is_read = svg_cascade(walk, child + 1, &root->state.style, &state.style) &&
                             svg_add_shape(walk, child + 1, &state, &outline);
        if (is_read && outline.path.verbs.count > 0 &&
            transform_keeps_boxes(&state.style.own.transform))
            *frame = transform_box(&state.style.own.transform, path_box(path_view(&outline.path)));
        svg_outline_free(&outline);
        return is_read;
    }
    return true;
}

static double line_height(struct svg_flow *flow, const struct svg_style *style, double usual_em)
{
    const char *as_number = counted(flow, style->line_height), *as_length = as_number;
    double factor;
    struct svg_length length;
    if (as_number == NULL || !svg_take_length(&as_length, &length))
        return usual_em * style->font_px;
    return svg_take_number(&as_number, &factor) && as_number == as_length
               ? factor * style->font_px
               : svg_resolve(style, length, style->font_px);
}

/* Widens a line, whose baseline is at 0, to hold the span. The leading is half above, half below.
 */
static void make_room(struct svg_flow *flow, struct interval *line, const struct svg_span *span)
{
    const struct svg_style *style = &span->state.style;
    const struct interval font = span->measures.line_em;
    const double ascent_em =
        font.high > font.low ? font.high / (font.high - font.low) : USUAL_ASCENT_EM;
    /* Inkscape takes a font to be an em high, and browsers take it as it is. */
    const double font_em = style->is_in_html ? font.high - font.low : 1;
    const double height = line_height(flow, style,
                                      style->is_in_html ? greater(font_em, HTML_LINE_HEIGHT_MIN_EM)
                                                        : USUAL_LINE_HEIGHT_EM);
    const double above = height / 2 + (ascent_em - 0.5) * font_em * style->font_px;
    *line = (struct interval){lesser(line->low, above - height), greater(line->high, above)};
}

/* Chinese and Japanese have no spaces, and a line may start at any of their letters. */
static bool is_kana_or_han(uint32_t code_point)
{
    return code_point >= 0x3041 && code_point <= 0x9fff;
}

/* After the last space or hyphen that fits. A word that is wider than the frame stays whole. */
static size_t end_of_line(const struct svg_flow *flow, size_t first, size_t end)
{
    const struct svg_letter *letters = flow->text->letters.items;
    size_t last_break = first;
    double length = 0;
    for (size_t i = first; i < end; i++) {
        const uint32_t code_point = letters[i].code_point;
        const bool wraps = !flow->text->spans.items[letters[i].span].html.never_wraps;
        if (letters[i].ends_line)
            return i + 1;
        if (wraps && is_kana_or_han(code_point))
            last_break = i;
        if (code_point != ' ' && length + letters[i].width > box_width(flow->frame) + SLACK_PX &&
            last_break > first)
            return last_break;
        length += letters[i].width + letters[i].gap;
        if (wraps && (code_point == ' ' || code_point == '-'))
            last_break = i + 1;
    }
    return end;
}

/* Without the spaces at its end. */
static double length_of_line(const struct svg_letter *letters, size_t count)
{
    while (count > 0 && letters[count - 1].code_point == ' ')
        count--;
    double length = 0;
    for (size_t i = 0; i < count; i++)
        length += letters[i].width + (i + 1 < count ? letters[i].gap : 0);
    return length;
}

double svg_share_before(const struct svg_style *style)
{
    const char *word = style->text_align;
    return word == NULL                  ? style->anchor_percent / 100.0
           : svg_is_word(word, "center") ? 0.5
                                         : svg_is_word(word, "end") || svg_is_word(word, "right");
}

/* Gives where the line starts. */
static double align(struct svg_flow *flow, const struct svg_style *style,
                    struct svg_letter *letters, size_t count, bool is_last)
{
    while (count > 0 && letters[count - 1].code_point == ' ')
        letters[--count].is_left_out = true;
    const double spare = box_width(flow->frame) - length_of_line(letters, count);
    double space_count = 0;
    for (size_t i = 0; i < count; i++)
        space_count += letters[i].code_point == ' ';
    const char *word = counted(flow, style->text_align);
    if (svg_is_word(word, "justify") && !is_last && spare > 0)
        for (size_t i = 0; i < count; i++)
            letters[i].gap += letters[i].code_point == ' ' ? spare / space_count : 0;
    return flow->frame.min.x +
           svg_share_before(style) * (style->is_in_html ? greater(spare, 0) : spare);
}

bool svg_flow_lines(struct svg_flow *flow, const struct svg_span *paragraph, size_t first,
                    size_t last_end)
{
    const struct svg_text *text = flow->text;
    struct svg_letter *letters = text->letters.items;
    const bool is_html = paragraph->state.style.is_in_html;
    /* Until Inkscape 0.92, only a line's own letters counted. */
    const bool is_old = !is_html && flow->walk->tree.maker == SVG_MAKER_OLD_INKSCAPE;
    do {
        const size_t end = end_of_line(flow, first, last_end);
        if (flow->is_measuring) {
            flow->widest = greater(flow->widest, length_of_line(letters + first, end - first));
            first = end;
            continue;
        }
        struct interval line = {INFINITY, -INFINITY};
        if (!is_old && !is_html)
            make_room(flow, &line, text->spans.items);
        if (!is_old || first == end)
            make_room(flow, &line, paragraph);
        for (size_t i = first; i < end; i++)
            if (i == first || letters[i].span != letters[i - 1].span)
                make_room(flow, &line, &text->spans.items[letters[i].span]);
        const double baseline = flow->top + line.high;
        flow->top = baseline - line.low;
        if (!svg_spend(&flow->walk->log, (double)flow->read_bytes / SVG_BYTES_PER_POINT,
                       flow->walk->failure))
            return false;
        flow->read_bytes = 0;
        if (first == end)
            return true;
        letters[first].settings[SVG_AT_X] =
            align(flow, &paragraph->state.style, letters + first, end - first,
                  end == last_end || letters[end - 1].ends_line);
        letters[first].settings[SVG_AT_Y] = baseline;
        if (baseline > flow->frame.max.y)
            svg_warn(&flow->walk->log, paragraph->node->offset,
                     "flowed text is too long for its frame, and the rest is not drawn; enlarge "
                     "the frame, or convert the text to paths");
        for (; first < end; first++)
            letters[first].is_left_out |= baseline > flow->frame.max.y;
    } while (first < last_end);
    return true;
}

bool svg_flow_letters(struct svg_walk *walk, struct svg_text *text)
{
    struct svg_flow flow = {.walk = walk, .text = text};
    if (text->letters.count == 0 || !find_frame(walk, text->spans.items, &flow.frame))
        return svg_is_sound(walk);
    if (box_is_empty(flow.frame)) {
        svg_warn(&walk->log, text->spans.items->node->offset,
                 "text that flows in other than a rectangle is not drawn; convert it to paths");
        text->letters.count = 0;
        return true;
    }
    flow.top = flow.frame.min.y;
    for (size_t i = 0; i < text->spans.count; i++) {
        const struct svg_span *span = &text->spans.items[i];
        if (span->node->tag == TAG_FLOW_PARA &&
            !svg_flow_lines(&flow, span, span->first_letter, span->end_letter))
            return false;
    }
    for (size_t i = 0; i < text->spans.count; i++)
        text->spans.items[i].state.style.anchor_percent = 0;
    return true;
}
