#include "raster/read/svg/properties.h"

#include <string.h>

#include "raster/plot/style.h"

/* As Inkscape and librsvg have it. */
#define MEDIUM_FONT_PX 12.0
#define FONT_STEP 1.2
#define WEIGHT_THIN 100
#define WEIGHT_NORMAL 400
#define WEIGHT_BOLD 700
#define WEIGHT_BLACK 900
#define WEIGHT_MAX 1000

struct keyword {
    const char *word; /* NULL in the last of a list */
    int value;
};

#define KEYWORDS(...) ((const struct keyword[]){__VA_ARGS__, {NULL, 0}})

enum syntax {
    SYNTAX_OWN, /* it has a case in svg_set_property() */
    SYNTAX_KEYWORD,
    SYNTAX_LACKED, /* only its keywords can be drawn */
    SYNTAX_PASSED, /* only the painter of regions reads it, or the layout of HTML */
    SYNTAX_TEXT,
    SYNTAX_PAINT,
    SYNTAX_COLOR,
    SYNTAX_OPACITY,
    SYNTAX_LENGTH,
    SYNTAX_SHIFT
};

#define FIELD(field) offsetof(struct svg_style, field), sizeof(((struct svg_style *)NULL)->field)

static const struct keyword fill_rules[] = {
    {"nonzero", FILL_NON_ZERO}, {"evenodd", FILL_EVEN_ODD}, {NULL, 0}};
static const struct keyword plain[] = {
    {"normal", 0}, {"none", 0},  {"auto", 0},          {"ltr", 0}, {"embed", 0},
    {"lr", 0},     {"lr-tb", 0}, {"horizontal-tb", 0}, {"0", 0},   {NULL, 0}};
static const struct keyword font_widths[] = {
    {"normal", 100},         {"100%", 100},     {"ultra-condensed", 50},
    {"extra-condensed", 63}, {"condensed", 75}, {"semi-condensed", 87},
    {"semi-expanded", 113},  {"expanded", 125}, {"extra-expanded", 150},
    {"ultra-expanded", 200}, {NULL, 0}};
static const struct keyword capitals[] = {
    {"normal", false}, {"none", false}, {"small-caps", true}, {NULL, 0}};
static const struct keyword baselines[] = {{"auto", SVG_BASELINE_AUTO},
                                           {"baseline", SVG_BASELINE_AUTO},
                                           {"alphabetic", SVG_BASELINE_ALPHABETIC},
                                           {"middle", SVG_BASELINE_MIDDLE},
                                           {"central", SVG_BASELINE_CENTRAL},
                                           {"mathematical", SVG_BASELINE_MATHEMATICAL},
                                           {"hanging", SVG_BASELINE_HANGING},
                                           {"text-before-edge", SVG_BASELINE_TOP},
                                           {"before-edge", SVG_BASELINE_TOP},
                                           {"text-top", SVG_BASELINE_TOP},
                                           {"text-after-edge", SVG_BASELINE_BOTTOM},
                                           {"after-edge", SVG_BASELINE_BOTTOM},
                                           {"text-bottom", SVG_BASELINE_BOTTOM},
                                           {"ideographic", SVG_BASELINE_BOTTOM},
                                           {NULL, 0}};

static const struct property {
    enum syntax syntax;
    size_t offset, size;
    const struct keyword *keywords;
} properties[SVG_PROPERTY_COUNT] = {
    [SVG_ALIGN_ITEMS] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_ALIGNMENT_BASELINE] = {SYNTAX_KEYWORD, FIELD(own.baseline), baselines},
    [SVG_BACKGROUND] = {SYNTAX_COLOR, FIELD(own.background), NULL},
    [SVG_BACKGROUND_COLOR] = {SYNTAX_COLOR, FIELD(own.background), NULL},
    [SVG_BASELINE_SHIFT] = {SYNTAX_SHIFT, FIELD(own.baseline_shift),
                            KEYWORDS({"baseline", SVG_SCRIPT_NONE}, {"sub", SVG_SCRIPT_SUB},
                                     {"super", SVG_SCRIPT_SUPER})},
    [SVG_BORDER] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_CLIP] = {SYNTAX_TEXT, FIELD(own.clip), plain},
    [SVG_CLIP_PATH] = {SYNTAX_TEXT, FIELD(own.clip_path), plain},
    [SVG_CLIP_RULE] = {SYNTAX_KEYWORD, FIELD(clip_rule), fill_rules},
    [SVG_COLOR] = {SYNTAX_COLOR, FIELD(color), NULL},
    [SVG_COLOR_INTERPOLATION_FILTERS] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_DIRECTION] = {SYNTAX_LACKED, 0, 0, plain},
    [SVG_DISPLAY] = {SYNTAX_OWN, FIELD(own.is_absent), NULL},
    [SVG_DOMINANT_BASELINE] = {SYNTAX_KEYWORD, FIELD(baseline), baselines},
    [SVG_FILL] = {SYNTAX_PAINT, FIELD(fill), NULL},
    [SVG_FILL_OPACITY] = {SYNTAX_OPACITY, FIELD(fill_opacity), NULL},
    [SVG_FILL_RULE] = {SYNTAX_KEYWORD, FIELD(fill_rule), fill_rules},
    [SVG_FILTER] = {SYNTAX_TEXT, FIELD(own.filter), plain},
    [SVG_FLEX_DIRECTION] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_FLOAT] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_FLOOD_COLOR] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_FLOOD_OPACITY] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_FONT_FAMILY] = {SYNTAX_TEXT, FIELD(font_family), plain},
    [SVG_FONT_KERNING] = {SYNTAX_KEYWORD, FIELD(kerns),
                          KEYWORDS({"auto", true}, {"normal", true}, {"none", false})},
    [SVG_FONT_SIZE] = {SYNTAX_OWN, FIELD(font_px), NULL},
    [SVG_FONT_SIZE_ADJUST] = {SYNTAX_LACKED, 0, 0, plain},
    [SVG_FONT_STRETCH] = {SYNTAX_KEYWORD, FIELD(font_width_percent), font_widths},
    [SVG_FONT_STYLE] = {SYNTAX_KEYWORD, FIELD(is_italic),
                        KEYWORDS({"normal", false}, {"italic", true}, {"oblique", true})},
    [SVG_FONT_VARIANT] = {SYNTAX_KEYWORD, FIELD(has_small_capitals), capitals},
    [SVG_FONT_VARIANT_CAPS] = {SYNTAX_KEYWORD, FIELD(has_small_capitals), capitals},
    [SVG_FONT_VARIANT_LIGATURES] = {SYNTAX_OWN, FIELD(has_ligatures), NULL},
    [SVG_FONT_WEIGHT] = {SYNTAX_OWN, FIELD(font_weight), NULL},
    [SVG_GLYPH_ORIENTATION_HORIZONTAL] = {SYNTAX_LACKED, 0, 0, plain},
    [SVG_IMAGE_RENDERING] = {SYNTAX_KEYWORD, FIELD(has_sharp_pixels),
                             KEYWORDS({"auto", false}, {"optimizequality", false},
                                      {"smooth", false}, {"high-quality", false},
                                      {"optimizespeed", true}, {"pixelated", true},
                                      {"crisp-edges", true}, {"-moz-crisp-edges", true},
                                      {"-webkit-optimize-contrast", true})},
    [SVG_ISOLATION] = {SYNTAX_KEYWORD, FIELD(own.is_isolated),
                       KEYWORDS({"auto", false}, {"isolate", true})},
    [SVG_JUSTIFY_CONTENT] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_KERNING] = {SYNTAX_KEYWORD, FIELD(kerns), KEYWORDS({"auto", true}, {"0", false})},
    [SVG_LETTER_SPACING] = {SYNTAX_LENGTH, FIELD(letter_spacing), plain},
    [SVG_LIGHTING_COLOR] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_LINE_HEIGHT] = {SYNTAX_TEXT, FIELD(line_height), KEYWORDS({"normal", 0})},
    [SVG_MARGIN] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_MARGIN_BOTTOM] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_MARGIN_LEFT] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_MARGIN_RIGHT] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_MARGIN_TOP] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_MARKER] = {SYNTAX_OWN, FIELD(markers), NULL},
    [SVG_MARKER_END] = {SYNTAX_TEXT, FIELD(markers[2]), plain},
    [SVG_MARKER_MID] = {SYNTAX_TEXT, FIELD(markers[1]), plain},
    [SVG_MARKER_START] = {SYNTAX_TEXT, FIELD(markers[0]), plain},
    [SVG_MASK] = {SYNTAX_TEXT, FIELD(own.mask), plain},
    [SVG_MASK_TYPE] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_MAX_HEIGHT] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_MAX_WIDTH] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_MIX_BLEND_MODE] = {SYNTAX_OWN, FIELD(own.blend), NULL},
    [SVG_OPACITY] = {SYNTAX_OPACITY, FIELD(own.opacity), NULL},
    [SVG_OVERFLOW] = {SYNTAX_KEYWORD, FIELD(own.overflows),
                      KEYWORDS({"visible", true}, {"auto", true}, {"hidden", false},
                               {"scroll", false}, {"clip", false})},
    [SVG_PADDING] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_PADDING_BOTTOM] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_PADDING_LEFT] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_PADDING_RIGHT] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_PADDING_TOP] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_PAINT_ORDER] = {SYNTAX_TEXT, FIELD(paint_order), plain},
    [SVG_POSITION] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_STOP_COLOR] = {SYNTAX_COLOR, FIELD(own.stop_color), NULL},
    [SVG_STOP_OPACITY] = {SYNTAX_OPACITY, FIELD(own.stop_opacity), NULL},
    [SVG_STROKE] = {SYNTAX_PAINT, FIELD(stroke), NULL},
    [SVG_STROKE_DASHARRAY] = {SYNTAX_TEXT, FIELD(dashes), plain},
    [SVG_STROKE_DASHOFFSET] = {SYNTAX_LENGTH, FIELD(dash_offset), NULL},
    [SVG_STROKE_LINECAP] = {SYNTAX_KEYWORD, FIELD(cap),
                            KEYWORDS({"butt", CAP_BUTT}, {"round", CAP_ROUND},
                                     {"square", CAP_SQUARE})},
    [SVG_STROKE_LINEJOIN] = {SYNTAX_KEYWORD, FIELD(join),
                             KEYWORDS({"miter", JOIN_MITER_BEVEL}, {"round", JOIN_ROUND},
                                      {"bevel", JOIN_BEVEL}, {"miter-clip", JOIN_MITER})},
    [SVG_STROKE_MITERLIMIT] = {SYNTAX_OWN, FIELD(miter_limit), NULL},
    [SVG_STROKE_OPACITY] = {SYNTAX_OPACITY, FIELD(stroke_opacity), NULL},
    [SVG_STROKE_WIDTH] = {SYNTAX_LENGTH, FIELD(stroke_width), NULL},
    [SVG_TEXT_ALIGN] = {SYNTAX_TEXT, FIELD(text_align), plain},
    [SVG_TEXT_ANCHOR] = {SYNTAX_KEYWORD, FIELD(anchor_percent),
                         KEYWORDS({"start", 0}, {"middle", 50}, {"end", 100})},
    [SVG_TEXT_DECORATION] = {SYNTAX_OWN, FIELD(own.decorations), NULL},
    [SVG_TEXT_DECORATION_LINE] = {SYNTAX_OWN, FIELD(own.decorations), NULL},
    [SVG_TEXT_DECORATION_STYLE] = {SYNTAX_LACKED, 0, 0, KEYWORDS({"solid", 0})},
    [SVG_TEXT_SHADOW] = {SYNTAX_LACKED, 0, 0, plain},
    [SVG_TEXT_TRANSFORM] = {SYNTAX_LACKED, 0, 0, plain},
    [SVG_TRANSFORM] = {SYNTAX_OWN, FIELD(own.transform), NULL},
    [SVG_TRANSFORM_BOX] = {SYNTAX_KEYWORD, FIELD(own.has_own_box),
                           KEYWORDS({"view-box", false}, {"fill-box", true})},
    [SVG_TRANSFORM_ORIGIN] = {SYNTAX_TEXT, FIELD(own.transform_origin), plain},
    [SVG_UNICODE_BIDI] = {SYNTAX_LACKED, 0, 0, plain},
    [SVG_VECTOR_EFFECT] = {SYNTAX_KEYWORD, FIELD(own.has_fixed_width),
                           KEYWORDS({"none", false}, {"non-scaling-stroke", true})},
    [SVG_VERTICAL_ALIGN] = {SYNTAX_PASSED, 0, 0, NULL},
    [SVG_VISIBILITY] = {SYNTAX_KEYWORD, FIELD(is_hidden),
                        KEYWORDS({"visible", false}, {"hidden", true}, {"collapse", true})},
    [SVG_WHITE_SPACE] = {SYNTAX_KEYWORD, FIELD(keeps_spaces),
                         KEYWORDS({"normal", false}, {"nowrap", false}, {"pre-line", false},
                                  {"pre", true}, {"pre-wrap", true}, {"break-spaces", true})},
    [SVG_WORD_SPACING] = {SYNTAX_LENGTH, FIELD(word_spacing), plain},
    [SVG_WRITING_MODE] = {SYNTAX_LACKED, 0, 0, plain},
};

struct svg_style svg_initial_style(void)
{
    const struct svg_color black = {RGB_BLACK, false, 1};
    return (struct svg_style){
        .fill = {NULL, SVG_PAINT_COLOR, black},
        .color = black,
        .fill_opacity = 1,
        .stroke_opacity = 1,
        .miter_limit = 4,
        .stroke_width = {1, SVG_UNIT_PX},
        .font_px = MEDIUM_FONT_PX,
        .root_font_px = MEDIUM_FONT_PX,
        .fill_rule = FILL_NON_ZERO,
        .clip_rule = FILL_NON_ZERO,
        .cap = CAP_BUTT,
        .join = JOIN_MITER_BEVEL,
        .font_weight = WEIGHT_NORMAL,
        .font_width_percent = font_widths->value,
        .kerns = true,
        .has_ligatures = true,
        .own = {TRANSFORM_IDENTITY, .stop_color = black, .opacity = 1, .stop_opacity = 1},
    };
}

double svg_resolve(const struct svg_style *style, struct svg_length length, double whole)
{
    return length.number * (length.unit == SVG_UNIT_PX        ? 1
                            : length.unit == SVG_UNIT_PERCENT ? whole / 100
                            : length.unit == SVG_UNIT_EM      ? style->font_px
                                                              : style->root_font_px);
}

static const struct keyword *find_keyword(const struct keyword *keywords, const char *value)
{
    for (; keywords != NULL && keywords->word != NULL; keywords++)
        if (svg_is_word(value, keywords->word))
            return keywords;
    return NULL;
}

static bool parse_paint(const char *text, struct svg_paint *paint)
{
    struct svg_paint parsed = {NULL, SVG_PAINT_COLOR, {0}};
    const char *rest = text;
    if (svg_take_start(&rest, "url(") && (rest = strchr(rest, ')')) != NULL) {
        parsed.server = text;
        text = rest[1] == '\0' ? "none" : svg_after_space(rest + 1);
    }
    if (svg_is_word(text, "none"))
        parsed.kind = SVG_PAINT_NONE;
    else if (svg_is_word(text, "context-fill"))
        parsed.kind = SVG_PAINT_CONTEXT_FILL;
    else if (svg_is_word(text, "context-stroke"))
        parsed.kind = SVG_PAINT_CONTEXT_STROKE;
    else if (!svg_parse_color(text, &parsed.color))
        return false;
    *paint = parsed;
    return true;
}

static bool take_font_size(const char **text, const struct svg_style *parent, double *size_px)
{
    static const char *const sizes[] = {"xx-small", "x-small", "small",   "medium",
                                        "large",    "x-large", "xx-large"};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        if (svg_take_word(text, sizes[i])) {
            *size_px = (parent->is_in_html ? SVG_HTML_FONT_PX : MEDIUM_FONT_PX) *
                       pow(FONT_STEP, (double)i - 3);
            return true;
        }
    struct svg_length length = {FONT_STEP, SVG_UNIT_EM};
    if (svg_take_word(text, "smaller"))
        length.number = 1 / FONT_STEP;
    else if (!svg_take_word(text, "larger") &&
             (!svg_take_length(text, &length) || length.number < 0))
        return false;
    *size_px = lesser(svg_resolve(parent, length, parent->font_px), PLU_MAX);
    return true;
}

static bool take_weight(const char **text, int inherited, int *weight)
{
    const char *rest = *text;
    double number;
    if (svg_take_word(&rest, "normal"))
        number = WEIGHT_NORMAL;
    else if (svg_take_word(&rest, "bold"))
        number = WEIGHT_BOLD;
    else if (svg_take_word(&rest, "bolder"))
        number = inherited < 350 ? WEIGHT_NORMAL : inherited < 550 ? WEIGHT_BOLD : WEIGHT_BLACK;
    else if (svg_take_word(&rest, "lighter"))
        number = inherited < 550 ? WEIGHT_THIN : inherited < 750 ? WEIGHT_NORMAL : WEIGHT_BOLD;
    else if (!svg_take_number(&rest, &number) || number < 1 || number > WEIGHT_MAX ||
             (*rest != '\0' && !svg_is_space(rest[-1])))
        return false;
    *text = rest;
    *weight = (int)number;
    return true;
}

/* Style and weight in any order, the size, perhaps a slash and the line's height, and families. */
static bool set_font(struct svg_style *style, const struct svg_style *parent, const char *text)
{
    int weight = WEIGHT_NORMAL;
    bool is_italic = false, has_small_capitals = false;
    for (;;) {
        if (svg_take_word(&text, "italic") || svg_take_word(&text, "oblique"))
            is_italic = true;
        else if (svg_take_word(&text, "small-caps"))
            has_small_capitals = true;
        else if (!svg_take_word(&text, "normal") &&
                 !take_weight(&text, parent->font_weight, &weight))
            break;
    }
    if (!take_font_size(&text, parent, &style->font_px))
        return false;
    style->line_height = svg_take_sign(&text, '/') ? text : NULL;
    if (style->line_height != NULL)
        text = svg_after_space(text + strcspn(text, SVG_SPACES));
    style->font_weight = weight;
    style->is_italic = is_italic;
    style->has_small_capitals = has_small_capitals;
    style->font_width_percent = font_widths->value;
    style->font_family = text;
    style->kerns = style->has_ligatures = true;
    return true;
}

/* A colour or a style among the words is more than can be drawn. */
static void set_decorations(struct svg_style *style, const char *text)
{
    const struct keyword *words =
        KEYWORDS({"underline", 1 << SVG_UNDERLINE}, {"overline", 1 << SVG_OVERLINE},
                 {"line-through", 1 << SVG_LINE_THROUGH}, {"none", 0}, {"solid", 0},
                 {"currentcolor", 0}, {"blink", 0});
    style->own.decorations = 0;
    bool has_more = false;
    while (*text != '\0') {
        const struct keyword *known = words;
        while (known->word != NULL && !svg_take_word(&text, known->word))
            known++;
        style->own.decorations |= known->value;
        if (known->word == NULL) {
            has_more = true;
            text = svg_after_space(text + strcspn(text, SVG_SPACES));
        }
    }
    style->lacks[SVG_TEXT_DECORATION_STYLE] |= has_more && style->own.decorations != 0;
}

static bool set_by_own_syntax(struct svg_style *style, const struct svg_style *parent,
                              enum svg_name name, const char *value)
{
    double number;
    switch (name) {
    case SVG_DISPLAY:
        style->own.is_absent = svg_is_word(value, "none");
        return true;
    case SVG_FONT:
        return set_font(style, parent, value);
    case SVG_FONT_SIZE:
        if (!take_font_size(&value, parent, &number) || *value != '\0')
            return false;
        style->font_px = number;
        return true;
    case SVG_FONT_VARIANT_LIGATURES:
        style->has_ligatures =
            !svg_is_word(value, "none") && strstr(value, "no-common-ligatures") == NULL;
        return true;
    case SVG_FONT_WEIGHT:
        return take_weight(&value, parent->font_weight, &style->font_weight);
    case SVG_MARKER:
        style->markers[0] = style->markers[1] = style->markers[2] =
            svg_is_word(value, "none") ? NULL : value;
        return true;
    case SVG_MIX_BLEND_MODE:
        style->own.blend = svg_is_word(value, "normal") ? SVG_BLEND_NORMAL
                           : svg_is_word(value, "darken") || svg_is_word(value, "multiply")
                               ? SVG_BLEND_MERGE
                               : SVG_BLEND_OTHER;
        return true;
    case SVG_TEXT_DECORATION:
    case SVG_TEXT_DECORATION_LINE:
        set_decorations(style, value);
        return true;
    case SVG_STROKE_MITERLIMIT:
        if (!svg_take_number(&value, &number) || *value != '\0' || number < 1)
            return false;
        style->miter_limit = number;
        return true;
    default:
        return svg_parse_transform(value, &style->own.transform);
    }
}

static bool set_length(struct svg_length *field, const struct keyword *keyword, const char *value)
{
    struct svg_length length = {0, SVG_UNIT_PX};
    if (keyword == NULL && (!svg_take_length(&value, &length) || *value != '\0'))
        return false;
    *field = length;
    return true;
}

static bool set_shift(struct svg_shift *field, const struct keyword *keyword, const char *value)
{
    if (!set_length(&field->length, keyword, value))
        return false;
    field->script = keyword != NULL ? (enum svg_script)keyword->value : SVG_SCRIPT_NONE;
    return true;
}

bool svg_set_property(struct svg_style *style, const struct svg_style *parent, enum svg_name name,
                      const char *value)
{
    const struct property *property = &properties[name];
    void *field = (char *)style + property->offset;
    if (name != SVG_TRANSFORM && strnlen(value, SVG_VALUE_BYTES_MAX) == SVG_VALUE_BYTES_MAX)
        return false;
    if (svg_is_word(value, "unset") || svg_is_word(value, "revert"))
        value = property->offset >= offsetof(struct svg_style, own) ? "initial" : "inherit";
    if (svg_is_word(value, "inherit") ||
        (name == SVG_COLOR && svg_is_word(value, "currentcolor"))) {
        memcpy(field, (const char *)parent + property->offset, property->size);
        return true;
    }
    if (svg_is_word(value, "initial")) {
        const struct svg_style initial = svg_initial_style();
        memcpy(field, (const char *)&initial + property->offset, property->size);
        return true;
    }
    const struct keyword *keyword = find_keyword(property->keywords, value);
    double number;
    switch (property->syntax) {
    case SYNTAX_KEYWORD:
        if (keyword != NULL)
            *(int *)field = keyword->value;
        return keyword != NULL;
    case SYNTAX_LACKED:
        style->lacks[name] = parent->lacks[name] || keyword == NULL;
        return true;
    case SYNTAX_PASSED:
        return true;
    case SYNTAX_TEXT:
        *(const char **)field = keyword != NULL ? NULL : value;
        return true;
    case SYNTAX_PAINT:
        return parse_paint(value, field);
    case SYNTAX_COLOR:
        return svg_parse_color(value, field) ||
               (name == SVG_BACKGROUND && svg_is_word(value, "none"));
    case SYNTAX_OPACITY:
        if (!svg_take_share(&value, 1, &number) || *value != '\0')
            return false;
        *(double *)field = clamp(number, 0, 1);
        return true;
    case SYNTAX_LENGTH:
        return set_length(field, keyword, value);
    case SYNTAX_SHIFT:
        return set_shift(field, keyword, value);
    default:
        return set_by_own_syntax(style, parent, name, value);
    }
}
