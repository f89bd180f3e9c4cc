/* From a style to its fonts, and what their measures say. */
#include <stdio.h>
#include <string.h>

#include "raster/read/font/postscript_name.h"
#include "raster/read/svg/drawn_font.h"
#include "raster/read/svg/text.h"

#define SMALL_LETTER_EM 0.53
#define USUAL_UNDERLINE_EM ((struct interval){-0.15, -0.1})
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

/* LibreOffice names the fonts that it embeds so, but its text asks for the plain name. */
static bool match_stand_in(struct svg_walk *walk, struct svg_text *text,
                           const struct svg_span *span, const char *name)
{
    char longer[SVG_FAMILY_BYTES + sizeof " embedded"];
    snprintf(longer, sizeof longer, "%s embedded", name);
    return svg_match_faces(walk, longer, &span->state.style, &text->faces);
}

/* Illustrator gives a font's PostScript name. That becomes its family, and the rest its style. */
static bool take_postscript_name(struct svg_walk *walk, char name[SVG_FAMILY_BYTES],
                                 struct typeface *typeface, bool *is_installed)
{
    struct named_font font;
    if (!outline_font_of_name(&walk->fonts, name, &font, is_installed, walk->failure))
        return false;
    if (!*is_installed && (typeface->family != NULL || !postscript_name_read(name, &font)))
        return true;
    if (*is_installed)
        snprintf(name, SVG_FAMILY_BYTES, "%s", font.family);
    else
        name[font.family_bytes] = '\0';
    typeface->weight = font.weight != WEIGHT_REGULAR ? font.weight : typeface->weight;
    typeface->width_percent =
        font.width_percent != WIDTH_NORMAL_PERCENT ? font.width_percent : typeface->width_percent;
    typeface->is_bold = typeface->weight >= WEIGHT_SEMIBOLD;
    typeface->is_italic |= font.is_italic;
    return true;
}

/*
 * Lists the file's own faces, and chooses the first name that is installed, or that is generic.
 * Failing that, fontconfig finds a like one.
 */
static bool choose_families(struct svg_walk *walk, struct svg_text *text, struct svg_span *span,
                            struct typeface *typeface)
{
    const struct svg_style *style = &span->state.style;
    const char *list = style->font_family != NULL ? style->font_family : "serif";
    const char *const start = list;
    const struct generic *generic = NULL;
    bool is_installed = false;
    span->first_face = span->later_face = text->faces.count;
    while (*list != '\0' && generic == NULL && list - start < LIST_BYTES_MAX) {
        char name[SVG_FAMILY_BYTES] = "";
        svg_take_family(&list, name);
        for (size_t i = 0; i < COUNT_OF(generics); i++)
            generic = svg_is_word(name, generics[i].name) ? &generics[i] : generic;
        const size_t earlier_count = text->faces.count;
        if (!svg_match_faces(walk, name, style, &text->faces))
            return false;
        if (generic != NULL || is_installed)
            continue;
        if (!outline_family_is_installed(&walk->fonts, name, &is_installed, walk->failure) ||
            (!is_installed && text->faces.count == earlier_count &&
             !match_stand_in(walk, text, span, name)))
            return false;
        if (!is_installed && text->faces.count == earlier_count &&
            !take_postscript_name(walk, name, typeface, &is_installed))
            return false;
        span->later_face = text->faces.count;
        if (is_installed || (typeface->family == NULL && text->faces.count == earlier_count))
            typeface->family = kept_family(walk, span, name);
    }
    span->end_face = text->faces.count;
    typeface->face = generic != NULL ? generic->face : FACE_SANS;
    /* With none given, fontconfig knows better what kind of font a family is. */
    typeface->generic_family = generic != NULL            ? generic->name
                               : typeface->family != NULL ? typeface->family
                                                          : "sans-serif";
    typeface->family = typeface->family != NULL ? typeface->family : typeface->generic_family;
    return svg_spend(&walk->log, (double)(list - start), walk->failure);
}

bool svg_spend_on_fonts(struct svg_walk *walk)
{
    const double work = walk->fonts.work;
    walk->fonts.work = 0;
    return work == 0 || svg_spend(&walk->log, work, walk->failure);
}

static struct typeface typeface_of(const struct svg_style *style)
{
    return (struct typeface){.is_bold = style->font_weight >= WEIGHT_SEMIBOLD,
                             .is_italic = style->is_italic,
                             .widths = {1, 1, 1, 1},
                             .weight = style->font_weight,
                             .width_percent = style->font_width_percent};
}

/* What a face says that it is, is not made of it again. */
bool svg_font_of_face(struct svg_walk *walk, const struct svg_span *span, struct svg_face *face,
                      struct svg_font *font)
{
    if (!svg_open_face(walk, face))
        return false;
    *font = (struct svg_font){NULL, face->drawn, face->drawn != NULL || face->file != NULL};
    struct typeface typeface = typeface_of(&span->state.style);
    if (face->file != NULL) {
        typeface.file = face->file;
        typeface.is_bold &= face->weights.high < WEIGHT_SEMIBOLD;
        typeface.is_italic &= !face->is_italic;
        if (face->weights.high > 0)
            typeface.weight = (int)clamp(typeface.weight, face->weights.low, face->weights.high);
    } else if (face->installed_family[0] != '\0') {
        typeface.family = typeface.generic_family = kept_family(walk, span, face->installed_family);
    } else {
        return true;
    }
    return outline_font_find(&walk->fonts, &typeface, &font->outlines, walk->failure) &&
           svg_spend_on_fonts(walk);
}

const struct font_measures *svg_measures_of(const struct svg_span *span, struct svg_font font)
{
    return font.drawn != NULL      ? svg_drawn_measures(font.drawn)
           : font.outlines != NULL ? outline_font_measures(font.outlines)
                                   : &span->measures;
}

/* They are those of the first font that serves the space. */
static bool take_measures(struct svg_walk *walk, const struct svg_text *text, struct svg_span *span)
{
    struct svg_font font = {0};
    for (size_t i = span->first_face;
         i < span->later_face && font.drawn == NULL && font.outlines == NULL; i++) {
        struct svg_face *face = &walk->sheet.faces.list.items[text->faces.items[i]];
        if (!svg_spend(&walk->log, (double)face->ranges.count / SVG_RANGES_PER_POINT,
                       walk->failure) ||
            (svg_face_serves(face, ' ') && !svg_font_of_face(walk, span, face, &font)))
            return false;
    }
    if (font.drawn == NULL && font.outlines == NULL)
        font.outlines = span->installed;
    span->measures = *svg_measures_of(span, font);
    return true;
}

/* How far above the alphabetic baseline the one lies that the span stands on. */
static double baseline_em(const struct svg_span *span)
{
    const struct svg_style *style = &span->state.style;
    const struct interval line = span->measures.line_em;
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
    struct interval scripts_em = parent->measures.scripts_em;
    if (scripts_em.high == 0)
        scripts_em = USUAL_SCRIPTS_EM;
    return (shift->script == SVG_SCRIPT_SUB ? scripts_em.low : scripts_em.high) *
           parent->state.style.font_px;
}

struct interval svg_decoration_em(const struct svg_span *span, enum svg_decoration decoration)
{
    struct interval under = span->measures.underline_em;
    if (!(under.high > under.low))
        under = USUAL_UNDERLINE_EM;
    if (decoration == SVG_UNDERLINE)
        return under;
    const struct interval through = span->measures.strikeout_em;
    if (decoration == SVG_LINE_THROUGH && through.high > through.low)
        return through;
    const struct interval line = span->measures.line_em;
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

bool svg_choose_font(struct svg_walk *walk, struct svg_text *text, struct svg_span *span)
{
    const struct svg_style *style = &span->state.style;
    struct typeface typeface = typeface_of(style);
    span->measures = SVG_USUAL_MEASURES;
    if (span->is_unseen)
        return true;
    text->needs_shaping |= style->lacks[SVG_DIRECTION] || style->lacks[SVG_WRITING_MODE];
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
    if (!choose_families(walk, text, span, &typeface) ||
        !outline_font_find(&walk->fonts, &typeface, &span->installed, walk->failure) ||
        !svg_spend_on_fonts(walk) || !take_measures(walk, text, span))
        return false;
    span->is_italic = typeface.is_italic;
    span->face = typeface.face == FACE_SERIF && span->is_italic ? FACE_SERIF_ITALIC : typeface.face;
    span->rise -= baseline_em(span) * style->font_px;
    return true;
}
