/* From a style to an installed font, and from a character to its glyph. */
#include <stdio.h>
#include <string.h>

#include "raster/read/svg/text.h"

#define USUAL_CAPITAL_EM 0.7
#define SMALL_LETTER_EM 0.53
#define USUAL_LINE_EM ((struct interval){-0.25, 0.95})
#define USUAL_UNDERLINE_EM ((struct interval){-0.15, -0.1})
#define UNSEEN_WIDTH_EM 0.6
#define USUAL_SCRIPTS_EM ((struct interval){-0.2, 0.34})
enum { WEIGHT_SEMIBOLD = 600, LIST_BYTES_MAX = 1024 };

static const struct generic {
    const char *name;
    enum face face;
} generics[] = {{"serif", FACE_SERIF},
                {"sans-serif", FACE_SANS},
                {"monospace", FACE_TYPEWRITER},
                {"cursive", FACE_SCRIPT},
                {"fantasy", FACE_SCRIPT}};

/* Takes a name off a list, without its quotes. */
static void take_family(const char **list, char name[SVG_FAMILY_BYTES])
{
    const char *start = *list + strspn(*list, SVG_SPACES "\"'");
    size_t size = strcspn(start, ",\"'");
    *list = start + strcspn(start, ",");
    svg_take_sign(list, ',');
    while (size > 0 && svg_is_space(start[size - 1]))
        size--;
    snprintf(name, SVG_FAMILY_BYTES, "%.*s",
             (int)(size < SVG_FAMILY_BYTES ? size : SVG_FAMILY_BYTES - 1), start);
}

static const char *kept_family(struct svg_walk *walk, const struct svg_span *span,
                               const char name[SVG_FAMILY_BYTES])
{
    for (uint32_t i = 0; i < walk->family_count; i++)
        if (strcmp(walk->families[i], name) == 0)
            return walk->families[i];
    if (walk->family_count < SVG_FAMILIES_MAX)
        return memcpy(walk->families[walk->family_count++], name, SVG_FAMILY_BYTES);
    svg_warn(&walk->log, span->node->offset, "only the first %d font families are used",
             SVG_FAMILIES_MAX);
    return walk->families[0];
}

/* The first name that is installed, or that is generic. Failing that, fontconfig finds a like one.
 */
static bool choose_family(struct svg_walk *walk, const struct svg_span *span,
                          struct typeface *typeface)
{
    const char *list =
        span->state.style.font_family != NULL ? span->state.style.font_family : "serif";
    const char *const start = list;
    const struct generic *generic = NULL;
    bool is_installed = false;
    while (*list != '\0' && generic == NULL && list - start < LIST_BYTES_MAX) {
        char name[SVG_FAMILY_BYTES] = "";
        take_family(&list, name);
        for (size_t i = 0; i < COUNT_OF(generics); i++)
            generic = svg_is_word(name, generics[i].name) ? &generics[i] : generic;
        if (generic != NULL || is_installed)
            continue;
        if (!outline_family_is_installed(&walk->fonts, name, &is_installed, walk->failure))
            return false;
        if (is_installed || typeface->family == NULL)
            typeface->family = kept_family(walk, span, name);
    }
    typeface->face = generic != NULL ? generic->face : FACE_SANS;
    typeface->generic_family = generic != NULL ? generic->name : "sans-serif";
    typeface->family = typeface->family != NULL ? typeface->family : typeface->generic_family;
    return svg_spend(&walk->log, (double)(list - start), walk->failure);
}

/* How far above the alphabetic baseline the one lies that the span stands on. */
static double baseline_em(const struct svg_span *span)
{
    const struct svg_style *style = &span->state.style;
    const struct interval line =
        span->font != NULL ? outline_font_line_em(span->font) : USUAL_LINE_EM;
    const double heights[SVG_BASELINE_COUNT] = {[SVG_BASELINE_MIDDLE] = SMALL_LETTER_EM / 2,
                                                [SVG_BASELINE_CENTRAL] = (line.low + line.high) / 2,
                                                [SVG_BASELINE_MATHEMATICAL] = 0.5 * line.high,
                                                [SVG_BASELINE_HANGING] = 0.8 * line.high,
                                                [SVG_BASELINE_TOP] = line.high,
                                                [SVG_BASELINE_BOTTOM] = line.low};
    return heights[style->own.baseline != SVG_BASELINE_AUTO ? style->own.baseline
                                                            : style->baseline];
}

double svg_baseline_shift(const struct svg_span *parent, const struct svg_style *style)
{
    const struct svg_shift *shift = &style->own.baseline_shift;
    if (shift->script == SVG_SCRIPT_NONE)
        return svg_resolve(style, shift->length, style->font_px);
    struct interval scripts_em =
        parent->font != NULL ? outline_font_scripts_em(parent->font) : USUAL_SCRIPTS_EM;
    if (scripts_em.high == 0)
        scripts_em = USUAL_SCRIPTS_EM;
    return (shift->script == SVG_SCRIPT_SUB ? scripts_em.low : scripts_em.high) *
           parent->state.style.font_px;
}

struct interval svg_decoration_em(const struct svg_span *span, enum svg_decoration decoration)
{
    struct interval under =
        span->font != NULL ? outline_font_underline_em(span->font) : USUAL_UNDERLINE_EM;
    if (!(under.high > under.low))
        under = USUAL_UNDERLINE_EM;
    if (decoration == SVG_UNDERLINE)
        return under;
    const struct interval through =
        span->font != NULL ? outline_font_strikeout_em(span->font) : (struct interval){0, 0};
    if (decoration == SVG_LINE_THROUGH && through.high > through.low)
        return through;
    const struct interval line =
        span->font != NULL ? outline_font_line_em(span->font) : USUAL_LINE_EM;
    const double middle = decoration == SVG_OVERLINE ? line.high : SMALL_LETTER_EM / 2;
    const double half = (under.high - under.low) / 2;
    return (struct interval){middle - half, middle + half};
}

/* SVG 1.1 takes a percentage of the viewport, and CSS takes it of the text. */
static void warn_of_percent(struct svg_walk *walk, const struct svg_span *span, enum svg_name name,
                            struct svg_length spacing)
{
    if (spacing.unit == SVG_UNIT_PERCENT && spacing.number != 0)
        svg_warn(&walk->log, span->node->offset,
                 "programs disagree on what a %s in percent means; give it in em",
                 svg_name_text(name));
}

/* Chinese, Japanese and Korean share characters but not their shapes. Others need no font of their
 * own. */
static const char *choose_language(const struct svg_style *style)
{
    static const struct {
        const char *tag, *language; /* the second is fontconfig's name */
    } rows[] = {{"ja", "ja"},       {"ko", "ko"},       {"zh-hant-hk", "zh-hk"},
                {"zh-hk", "zh-hk"}, {"zh-mo", "zh-hk"}, {"zh-hant", "zh-tw"},
                {"zh-tw", "zh-tw"}, {"zh", "zh-cn"}};
    for (size_t i = 0; style->language != NULL && i < COUNT_OF(rows); i++) {
        const char *rest = style->language;
        if (svg_take_start(&rest, rows[i].tag) && (*rest == '\0' || *rest == '-'))
            return rows[i].language;
    }
    return NULL;
}

bool svg_choose_font(struct svg_walk *walk, struct svg_span *span)
{
    const struct svg_style *style = &span->state.style;
    struct typeface typeface = {.is_bold = style->font_weight >= WEIGHT_SEMIBOLD,
                                .is_italic = style->is_italic,
                                .widths = {1, 1, 1, 1}};
    span->capital_em = USUAL_CAPITAL_EM;
    if (span->is_unseen)
        return true;
    for (enum svg_name name = 0; (int)name < SVG_PROPERTY_COUNT; name++)
        if (style->lacks[name] && (name == SVG_DIRECTION || name == SVG_WRITING_MODE))
            svg_need_pixels(
                walk, span->node->offset,
                "text is set from left to right, and not as it asks; convert it to paths");
        else if (style->lacks[name])
            svg_warn(&walk->log, span->node->offset,
                     "text is drawn without its %s; convert it to paths", svg_name_text(name));
    warn_of_percent(walk, span, SVG_LETTER_SPACING, style->letter_spacing);
    warn_of_percent(walk, span, SVG_WORD_SPACING, style->word_spacing);
    typeface.language = choose_language(style);
    if (!choose_family(walk, span, &typeface) ||
        !outline_font_find(&walk->fonts, &typeface, &span->font, walk->failure))
        return false;
    span->face =
        typeface.face == FACE_SERIF && style->is_italic ? FACE_SERIF_ITALIC : typeface.face;
    if (span->font != NULL)
        span->capital_em = outline_font_capital_em(span->font);
    span->rise -= baseline_em(span) * style->font_px;
    return true;
}

/* Accents that combine, scripts that run leftwards or join their letters, and marks that steer
 * them. */
static bool needs_shaping(uint32_t code_point)
{
    static const uint32_t ranges[][2] = {{0x300, 0x36f},   {0x483, 0x489},   {0x590, 0x109f},
                                         {0x1780, 0x18af}, {0x200c, 0x200f}, {0xfb1d, 0xfdff},
                                         {0xfe70, 0xfefc}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code_point >= ranges[i][0] && code_point <= ranges[i][1])
            return true;
    return false;
}

bool svg_choose_glyph(struct svg_walk *walk, const struct svg_span *span, struct svg_letter *letter)
{
    const double em = span->state.style.font_px;
    struct glyph glyph = {0};
    letter->width = UNSEEN_WIDTH_EM * em;
    if (span->is_unseen)
        return true;
    if (needs_shaping(letter->code_point))
        svg_need_pixels(
            walk, span->node->offset,
            "letters are set one by one from left to right, which is wrong for this script; "
            "convert the text to paths");
    if (span->font != NULL &&
        !outline_font_glyph(&walk->fonts, span->font, letter->code_point, &glyph, walk->failure))
        return false;
    if (glyph.outline == NULL && !font_glyph(span->face, letter->code_point, &glyph))
        svg_warn(&walk->log, span->node->offset,
                 "no installed font has some of the characters, which are left blank; install one, "
                 "or convert the text to paths");
    letter->outline = glyph.outline;
    letter->width = glyph.advance / SVG_GRID_PER_EM * em;
    return true;
}
