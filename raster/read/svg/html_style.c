/* The elements of HTML that a label may have, and what their styles say of their boxes. */
#include <string.h>

#include "raster/base/text.h"
#include "raster/read/svg/text.h"

#define ELEMENTS                                                                                   \
    " a b big blockquote body br center code del div em font h1 h2 h3 h4 h5 h6 html i p pre s "    \
    "small span strike strong sub sup u "

static const struct {
    const char *elements;
    enum svg_name name;
    const char *value;
} usual_styles[] = {
    {" blockquote body center div h1 h2 h3 h4 h5 h6 html p pre ", SVG_DISPLAY, "block"},
    {" b strong h1 h2 h3 h4 h5 h6 ", SVG_FONT_WEIGHT, "bold"},
    {" em i ", SVG_FONT_STYLE, "italic"},
    {" u ", SVG_TEXT_DECORATION, "underline"},
    {" del s strike ", SVG_TEXT_DECORATION, "line-through"},
    {" code pre ", SVG_FONT_FAMILY, "monospace"},
    {" pre ", SVG_WHITE_SPACE, "pre"},
    {" center ", SVG_TEXT_ALIGN, "center"},
    {" sub ", SVG_BASELINE_SHIFT, "sub"},
    {" sup ", SVG_BASELINE_SHIFT, "super"},
    {" h1 ", SVG_FONT_SIZE, "2em"},
    {" h2 ", SVG_FONT_SIZE, "1.5em"},
    {" big h3 ", SVG_FONT_SIZE, "larger"},
    {" h5 h6 small sub sup ", SVG_FONT_SIZE, "smaller"},
    {" h1 ", SVG_MARGIN, ".67em 0"},
    {" h2 ", SVG_MARGIN, ".83em 0"},
    {" h3 h4 h5 h6 p pre ", SVG_MARGIN, "1em 0"},
    {" blockquote ", SVG_MARGIN, "1em 40px"},
    {" body ", SVG_MARGIN, "8px"}};

bool svg_is_label(struct svg_walk *walk, const struct svg_node *object)
{
    for (const struct svg_node *node = object + 1; node < object + object->size; node++) {
        const char *text = node->tag == TAG_CHARACTERS ? svg_characters(&walk->tree, node) : "";
        if (!svg_spend(&walk->log, 1 + (double)strlen(text) / SVG_BYTES_PER_POINT, walk->failure) ||
            (node->is_html ? !svg_is_listed(svg_unknown_tag(&walk->tree, node), ELEMENTS)
                           : node->tag != TAG_CHARACTERS && node->tag != TAG_STYLE))
            return false;
        while (*text != '\0')
            if (svg_needs_shaping(text_take_character(&text)))
                return false;
    }
    return object->child_count > 0;
}

static bool set(struct svg_walk *walk, const struct svg_style *parent, struct svg_style *style,
                enum svg_name name, const char *value)
{
    return value == NULL || !svg_set_property(style, parent, name, value) ||
           array_push(walk->applied, ((struct svg_applied){name, false, value}), walk->failure);
}

bool svg_begin_html_style(struct svg_walk *walk, const struct svg_node *node,
                          const struct svg_style *parent, struct svg_style *style)
{
    static const char *const sizes[] = {"10px", "13px", "16px", "18px", "24px", "32px", "48px"};
    const struct svg_tree *tree = &walk->tree;
    if (!node->is_html) {
        style->font_px = style->has_font_size ? style->font_px : SVG_HTML_FONT_PX;
        return true;
    }
    const char *element = svg_unknown_tag(tree, node), *size = svg_get_named(tree, node, "size");
    for (size_t i = 0; i < COUNT_OF(usual_styles); i++)
        if (svg_is_listed(element, usual_styles[i].elements) &&
            !set(walk, parent, style, usual_styles[i].name, usual_styles[i].value))
            return false;
    const bool is_link = strcmp(element, "a") == 0 && svg_get(tree, node, SVG_HREF) != NULL;
    return set(walk, parent, style, SVG_COLOR, is_link ? "#00e" : NULL) &&
           set(walk, parent, style, SVG_TEXT_DECORATION, is_link ? "underline" : NULL) &&
           set(walk, parent, style, SVG_TEXT_ALIGN, svg_get_named(tree, node, "align")) &&
           set(walk, parent, style, SVG_FONT_FAMILY, svg_get_named(tree, node, "face")) &&
           set(walk, parent, style, SVG_FONT_SIZE,
               size != NULL && *size >= '1' && *size <= '7' ? sizes[*size - '1'] : NULL);
}

/* Gives `usual` for anything but a length with a unit of its own. */
static double take_length(const struct svg_style *style, const char **text, double usual)
{
    struct svg_length length;
    if (svg_take_word(text, "auto") || !svg_take_length(text, &length) ||
        length.unit == SVG_UNIT_PERCENT)
        return usual;
    return clamp(svg_resolve(style, length, 0), -PLU_MAX, PLU_MAX);
}

/* `which` counts from the property for all four sides. */
static void take_sides(const struct svg_style *style, const char *text, int which,
                       double sides[SVG_SIDE_COUNT])
{
    if (which > 0) {
        sides[which - 1] = take_length(style, &text, 0);
        return;
    }
    sides[SVG_TOP] = take_length(style, &text, 0);
    sides[SVG_RIGHT] = *text != '\0' ? take_length(style, &text, 0) : sides[SVG_TOP];
    sides[SVG_BOTTOM] = *text != '\0' ? take_length(style, &text, 0) : sides[SVG_TOP];
    sides[SVG_LEFT] = *text != '\0' ? take_length(style, &text, 0) : sides[SVG_RIGHT];
}

static double share_of(const char *words)
{
    (void)(svg_take_word(&words, "unsafe") || svg_take_word(&words, "safe"));
    return svg_is_listed(words, " center middle space-around space-evenly ")
               ? 0.5
               : svg_is_listed(words, " flex-end end right bottom ");
}

static enum svg_display display_of(const char *word)
{
    return svg_is_listed(word, " inline contents initial unset ") ? SVG_DISPLAY_INLINE
           : svg_is_listed(word, " inline-block inline-flex ")    ? SVG_DISPLAY_INLINE_BLOCK
           : svg_is_word(word, "flex")                            ? SVG_DISPLAY_FLEX
           : svg_is_word(word, "table")                           ? SVG_DISPLAY_TABLE
           : svg_is_word(word, "table-cell")                      ? SVG_DISPLAY_CELL
                                                                  : SVG_DISPLAY_BLOCK;
}

void svg_warn_of_label(struct svg_walk *walk, const struct svg_span *span, enum svg_name name)
{
    svg_warn(&walk->log, span->node->offset,
             "a label in a <foreignObject> is drawn without its %s; export as PDF",
             svg_name_text(name));
}

static void take_property(struct svg_walk *walk, struct svg_span *span, enum svg_name name,
                          const char *value)
{
    const struct svg_style *style = &span->state.style;
    struct svg_html_box *box = &span->html;
    if (name >= SVG_MARGIN && name <= SVG_MARGIN_TOP)
        take_sides(style, value, (int)name - SVG_MARGIN, box->margins);
    else if (name >= SVG_PADDING && name <= SVG_PADDING_TOP)
        take_sides(style, value, (int)name - SVG_PADDING, box->paddings);
    else if (name == SVG_MAX_WIDTH || name == SVG_MAX_HEIGHT)
        *(name == SVG_MAX_WIDTH ? &box->size_max.x : &box->size_max.y) =
            take_length(style, &value, INFINITY);
    else if (name == SVG_DISPLAY)
        box->display = display_of(value);
    else if (name == SVG_JUSTIFY_CONTENT)
        box->shares.x = share_of(value);
    else if (name == SVG_ALIGN_ITEMS || name == SVG_VERTICAL_ALIGN)
        box->shares.y = share_of(value);
    else if (name == SVG_FLEX_DIRECTION)
        box->is_column = svg_is_word(value, "column");
    else if (name == SVG_WHITE_SPACE && !svg_is_listed(value, " inherit unset ")) {
        box->never_wraps = svg_is_listed(value, " nowrap pre ");
        box->keeps_spaces = svg_is_listed(value, " pre pre-wrap break-spaces ");
        box->keeps_newlines = box->keeps_spaces || svg_is_word(value, "pre-line");
    }
    if ((name == SVG_BORDER && *value != '0' && strchr(value, ' ') != NULL &&
         strstr(value, "none") == NULL) ||
        (name == SVG_POSITION && svg_is_listed(value, " absolute fixed ")) ||
        (name == SVG_DISPLAY && svg_is_listed(value, " grid list-item table-row ")) ||
        ((name == SVG_FLOAT || name == SVG_TRANSFORM) && !svg_is_word(value, "none")))
        svg_warn_of_label(walk, span, name);
}

void svg_take_html_box(struct svg_walk *walk, const struct svg_span *outer, struct svg_span *span)
{
    struct svg_style *style = &span->state.style;
    struct svg_html_box *box = &span->html;
    box->size_max = (struct point){INFINITY, INFINITY};
    if (outer != NULL) {
        box->never_wraps = outer->html.never_wraps;
        box->keeps_spaces = outer->html.keeps_spaces;
        box->keeps_newlines = outer->html.keeps_newlines;
        for (size_t i = 0; i < walk->applied.count; i++)
            take_property(walk, span, walk->applied.items[i].name, walk->applied.items[i].value);
    }
    if (box->is_column)
        box->shares = (struct point){box->shares.y, box->shares.x};
    style->keeps_spaces = box->keeps_spaces;
    style->fill = (struct svg_paint){NULL, SVG_PAINT_COLOR, style->color};
    style->fill_opacity = 1;
    style->stroke = (struct svg_paint){0};
    style->anchor_percent = 0;
    style->baseline = style->own.baseline = SVG_BASELINE_AUTO;
}
