/*
 * Labels in a `foreignObject`, as diagram editors write them: boxes of text, one under another.
 * Nothing is clipped, as a label whose font we lack may be wider than the box made for it.
 */
#include "raster/read/svg/text.h"

#define LETTERS_PER_POINT 8.0
#define POINTS_PER_PIECE 8.0

struct stack {
    struct svg_flow flow;
    double margin; /* that is still to come above the next line. Those that meet overlap */
};

/* What holds a box. A height that depends on the content is NAN. */
struct room {
    const struct svg_span *span;
    double left, width, height;
};

static bool spend_on(struct svg_walk *walk, const struct svg_span *span,
                     const struct svg_text *text)
{
    const size_t count =
        span->end_letter - span->first_letter + span->end_span - (size_t)(span - text->spans.items);
    return svg_spend(&walk->log, 1 + (double)count / LETTERS_PER_POINT, walk->failure);
}

static void close_margin(struct stack *self)
{
    self->flow.top += self->margin;
    self->margin = 0;
}

static bool is_idle_space(const struct svg_text *text, size_t index)
{
    const struct svg_letter *letter = &text->letters.items[index];
    return letter->code_point == ' ' && !letter->ends_line &&
           !text->spans.items[letter->span].html.keeps_spaces;
}

static bool stack_lines(struct stack *self, struct room room, size_t first, size_t end)
{
    for (; first < end && is_idle_space(self->flow.text, first); first++)
        self->flow.text->letters.items[first].is_left_out = true;
    if (first == end)
        return true;
    close_margin(self);
    self->flow.frame = (struct box){{room.left, 0}, {room.left + room.width, INFINITY}};
    return svg_flow_lines(&self->flow, room.span, first, end);
}

/* An inline block among other words is taken for more of them. */
static bool is_block(const struct svg_text *text, const struct svg_span *span,
                     const struct svg_span *outer)
{
    const size_t before = span->first_letter - outer->first_letter,
                 after = outer->end_letter - span->end_letter;
    return span->html.display == SVG_DISPLAY_INLINE_BLOCK
               ? (before == 0 || (before == 1 && is_idle_space(text, outer->first_letter))) &&
                     (after == 0 || (after == 1 && is_idle_space(text, span->end_letter)))
               : span->html.display != SVG_DISPLAY_INLINE;
}

static bool stack_box(struct stack *self, struct svg_span *span, struct room outer);

static bool stack_content(struct stack *self, struct room room)
{
    struct svg_text *text = self->flow.text;
    const struct svg_span *outer = room.span;
    size_t first = outer->first_letter;
    if (!spend_on(self->flow.walk, outer, text))
        return false;
    for (size_t i = (size_t)(outer - text->spans.items) + 1; i < outer->end_span;) {
        struct svg_span *span = &text->spans.items[i++];
        if (!is_block(text, span, outer))
            continue;
        if (!stack_lines(self, room, first, span->first_letter) || !stack_box(self, span, room))
            return false;
        first = span->end_letter;
        i = span->end_span;
    }
    return stack_lines(self, room, first, outer->end_letter);
}

/* As wide as its content is on one line, within the room; but never narrower than a word. */
static double fitted_width(const struct stack *self, const struct svg_span *span, double room_width)
{
    struct stack narrow = {{self->flow.walk, self->flow.text, .is_measuring = true}, 0},
                 wide = narrow;
    (void)(stack_content(&narrow, (struct room){span, 0, 0, NAN}) &&
           stack_content(&wide, (struct room){span, 0, INFINITY, NAN}));
    return greater(narrow.flow.widest, lesser(wide.flow.widest, room_width));
}

/* NAN if it has none, or a share of a whole that is not known. */
static double size_of(const struct svg_span *span, enum svg_name name, double whole)
{
    const char *text = svg_declared_length(&span->state.style, span->node, name);
    struct svg_length length;
    if (text == NULL || !svg_take_length(&text, &length) ||
        (length.unit == SVG_UNIT_PERCENT && isnan(whole)))
        return NAN;
    return clamp(svg_resolve(&span->state.style, length, whole), 0, PLU_MAX);
}

static void lower_content(struct svg_text *text, struct svg_span *span, double distance)
{
    for (size_t i = span->first_letter; i < span->end_letter; i++)
        text->letters.items[i].settings[SVG_AT_Y] += distance;
    for (struct svg_span *inner = span + 1; inner < text->spans.items + span->end_span; inner++) {
        inner->html.area.min.y += distance;
        inner->html.area.max.y += distance;
    }
}

static double edges_across(const struct svg_html_box *box)
{
    return box->margins[SVG_LEFT] + box->paddings[SVG_LEFT] + box->paddings[SVG_RIGHT] +
           box->margins[SVG_RIGHT];
}

static bool measure_box(struct stack *self, struct svg_span *span, double room_width)
{
    const double width = size_of(span, SVG_WIDTH, NAN), earlier = self->flow.widest;
    self->flow.widest = isnan(width) ? 0 : width;
    if (isnan(width) &&
        !stack_content(self,
                       (struct room){span, 0, lesser(room_width, span->html.size_max.x), NAN}))
        return false;
    self->flow.widest = greater(earlier, self->flow.widest + edges_across(&span->html));
    return true;
}

/*
 * Mermaid makes the object as wide as its label is in the font that it had, so a cell that is alone
 * in one is aligned there as its own lines are.
 */
static struct room room_in(const struct stack *self, const struct svg_span *span, struct room outer)
{
    const struct svg_html_box *box = &span->html;
    const bool is_cell = box->display == SVG_DISPLAY_CELL,
               fills_table = is_cell && outer.span->html.display == SVG_DISPLAY_TABLE;
    const double free_width = outer.width - edges_across(box);
    struct room room = {span, outer.left + box->margins[SVG_LEFT] + box->paddings[SVG_LEFT],
                        size_of(span, SVG_WIDTH, outer.width),
                        fills_table ? outer.height : size_of(span, SVG_HEIGHT, outer.height)};
    if (!isnan(room.width))
        room.width = lesser(room.width, box->size_max.x);
    else if (box->display == SVG_DISPLAY_BLOCK || box->display == SVG_DISPLAY_FLEX || fills_table)
        room.width = lesser(free_width, box->size_max.x);
    else
        room.width = fitted_width(self, span, lesser(free_width, box->size_max.x));
    if (box->display == SVG_DISPLAY_INLINE_BLOCK || (is_cell && !outer.span->node->is_html))
        room.left += (free_width - room.width) *
                     svg_share_before(&(is_cell ? span : outer.span)->state.style);
    return room;
}

/* All that a flex box holds is taken for one item. */
static struct room room_of_item(const struct stack *self, struct room room)
{
    const struct svg_span *span = room.span, *spans = self->flow.text->spans.items;
    size_t item_count = 0;
    for (const struct svg_span *item = span + 1; item < spans + span->end_span;
         item = spans + item->end_span)
        item_count += item->end_letter > item->first_letter &&
                      !self->flow.text->letters.items[item->first_letter].ends_line;
    if (item_count > 1 && !span->html.is_column)
        svg_warn_of_label(self->flow.walk, span, SVG_FLEX_DIRECTION);
    const double width = fitted_width(self, span, room.width);
    return (struct room){span, room.left + span->html.shares.x * (room.width - width), width,
                         room.height};
}

static bool stack_box(struct stack *self, struct svg_span *span, struct room outer)
{
    struct svg_html_box *box = &span->html;
    if (self->flow.is_measuring)
        return measure_box(self, span, outer.width);
    const struct room room = room_in(self, span, outer);
    const bool is_flex = box->display == SVG_DISPLAY_FLEX;
    /* The margins in a plain block run through its edges. */
    const bool is_plain = box->display == SVG_DISPLAY_BLOCK && isnan(room.height) &&
                          box->paddings[SVG_TOP] == 0 && box->paddings[SVG_BOTTOM] == 0;
    self->margin = greater(self->margin, box->margins[SVG_TOP]) + lesser(box->margins[SVG_TOP], 0);
    const double top = self->flow.top + self->margin + box->paddings[SVG_TOP];
    if (!is_plain) {
        self->flow.top = top;
        self->margin = 0;
    }
    if (!stack_content(self, is_flex ? room_of_item(self, room) : room))
        return false;
    if (!is_plain)
        close_margin(self);
    const double filled = self->flow.top - top,
                 height = lesser(isnan(room.height) ? filled : room.height, box->size_max.y);
    if (is_flex || box->display == SVG_DISPLAY_CELL)
        lower_content(self->flow.text, span, box->shares.y * (height - filled));
    if (filled > height + span->state.style.font_px && !span->state.style.own.overflows)
        svg_warn_of_label(self->flow.walk, span, SVG_OVERFLOW);
    self->flow.top = top + height + box->paddings[SVG_BOTTOM];
    self->margin = greater(self->margin, box->margins[SVG_BOTTOM]);
    box->area = (struct box){{room.left - box->paddings[SVG_LEFT], top - box->paddings[SVG_TOP]},
                             {room.left + room.width + box->paddings[SVG_RIGHT], self->flow.top}};
    return true;
}

static double length_of(struct svg_walk *walk, const struct svg_span *object, enum svg_name name)
{
    return clamp(svg_length_of(walk, object->node, &object->state, name, 0), -PLU_MAX, PLU_MAX);
}

bool svg_flow_html(struct svg_walk *walk, struct svg_text *text)
{
    struct svg_span *object = text->spans.items;
    const struct point corner = {length_of(walk, object, SVG_X), length_of(walk, object, SVG_Y)},
                       size = {length_of(walk, object, SVG_WIDTH),
                               length_of(walk, object, SVG_HEIGHT)};
    if (!(size.x > 0 && size.y > 0) && !object->state.style.own.overflows) {
        text->letters.count = object->end_letter = 0;
        text->spans.count = object->end_span = 1;
        return true;
    }
    object->html.area = (struct box){corner, point_add(corner, size)};
    return stack_content(&(struct stack){{walk, text, .top = corner.y}, 0},
                         (struct room){object, corner.x, size.x, size.y});
}

struct svg_state svg_state_of_background(const struct svg_span *span)
{
    struct svg_state state = span->state;
    state.style.fill.color = state.style.own.background;
    state.paint.is_text = false;
    return state;
}

/* A span has a piece on each line, as high as its font. The lines of a block in it are not its own.
 */
static bool add_pieces(struct svg_walk *walk, struct svg_text *text, const struct svg_span *span)
{
    const struct interval line_em = span->measures.line_em;
    const double em = span->state.style.font_px;
    for (const struct svg_span *inner = span + 1; inner < text->spans.items + span->end_span;
         inner++)
        if (box_width(inner->html.area) > 0)
            return true;
    struct box piece = BOX_EMPTY;
    for (size_t i = span->first_letter; i < span->end_letter; i++) {
        const struct svg_letter *letter = &text->letters.items[i];
        const double y = letter->at.y + text->spans.items[letter->span].rise - span->rise;
        if (!letter->is_left_out)
            piece = box_union(piece,
                              (struct box){{letter->at.x, y - line_em.high * em},
                                           {letter->at.x + letter->width, y - line_em.low * em}});
        if (box_is_empty(piece) ||
            (i + 1 < span->end_letter && isnan(letter[1].settings[SVG_AT_Y])))
            continue;
        if (!svg_spend(&walk->log, POINTS_PER_PIECE, walk->failure) ||
            !array_push(text->backgrounds, ((struct svg_background){span, piece}), walk->failure))
            return false;
        piece = BOX_EMPTY;
    }
    return true;
}

bool svg_find_backgrounds(struct svg_walk *walk, struct svg_text *text)
{
    for (size_t i = 0; i < text->spans.count; i++) {
        const struct svg_span *span = &text->spans.items[i];
        const struct svg_background whole = {span, span->html.area};
        if (!(span->state.style.own.background.alpha > 0) || span->state.style.is_hidden ||
            span->state.collector != NULL)
            continue;
        if (!spend_on(walk, span, text) ||
            !(box_width(whole.box) > 0 && box_height(whole.box) > 0
                  ? array_push(text->backgrounds, whole, walk->failure)
                  : add_pieces(walk, text, span)))
            return false;
    }
    return true;
}
