/* From a character to its glyph, in the first of a span's fonts that has it. */
#include <wctype.h>

#include "raster/read/svg/drawn_font.h"
#include "raster/read/svg/text.h"

#define UNSEEN_WIDTH_EM 0.6
/* As Chrome and Safari make them. */
#define SMALL_CAPITAL_SHARE 0.7
enum { FIRST_BEYOND_ASCII = 0x80 };

bool svg_needs_shaping(uint32_t code_point)
{
    static const uint32_t ranges[][2] = {{0x300, 0x36f},   {0x483, 0x489},   {0x590, 0x109f},
                                         {0x1780, 0x18af}, {0x200c, 0x200f}, {0xfb1d, 0xfdff},
                                         {0xfe70, 0xfefc}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code_point >= ranges[i][0] && code_point <= ranges[i][1])
            return true;
    return false;
}

static uint32_t capital_of(struct svg_walk *walk, const struct svg_span *span, uint32_t code_point)
{
    if (code_point < FIRST_BEYOND_ASCII)
        return code_point >= 'a' && code_point <= 'z' ? code_point - 'a' + 'A' : code_point;
    if (!walk->has_sought_letter_cases)
        walk->letter_cases = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    walk->has_sought_letter_cases = true;
    if (walk->letter_cases != (locale_t)0)
        return towupper_l(code_point, walk->letter_cases);
    svg_warn(&walk->log, span->node->offset,
             "only a to z become small capitals; install the locale C.UTF-8");
    return code_point;
}

bool svg_take_glyph(struct svg_walk *walk, const struct svg_span *span, struct svg_letter *letter)
{
    struct glyph glyph = {0};
    const struct svg_font font = letter->font;
    if (font.drawn != NULL ? !svg_drawn_glyph(walk, font.drawn, letter->glyph_code, &glyph)
                           : font.outlines != NULL &&
                                 !outline_font_glyph(&walk->fonts, font.outlines,
                                                     letter->glyph_code, &glyph, walk->failure))
        return false;
    letter->outline = glyph.outline;
    letter->width = glyph.advance / SVG_GRID_PER_EM * span->state.style.font_px * letter->size;
    return svg_spend_on_fonts(walk);
}

/* `capital` is the letter itself unless the style has small capitals. */
static bool try_font(struct svg_walk *walk, const struct svg_span *span, struct svg_font font,
                     uint32_t capital, struct svg_letter *letter)
{
    letter->font = font;
    letter->glyph_code = capital;
    letter->size = capital != letter->code_point ? SMALL_CAPITAL_SHARE : 1;
    uint32_t code = 0;
    if (letter->size < 1 && font.outlines != NULL &&
        !outline_font_small_capital(&walk->fonts, font.outlines, letter->code_point, &code,
                                    walk->failure))
        return false;
    if (code != 0) {
        letter->glyph_code = code;
        letter->size = 1;
    }
    size_t count = 1;
    return (font.drawn == NULL ||
            svg_find_drawn_glyph(walk, font.drawn, &capital, 1, &letter->glyph_code, &count)) &&
           (count == 0 || svg_take_glyph(walk, span, letter));
}

static bool try_faces(struct svg_walk *walk, const struct svg_span *span, const uint32_t *numbers,
                      size_t first, size_t end, uint32_t capital, struct svg_letter *letter)
{
    for (size_t i = first; i < end && letter->outline == NULL; i++) {
        struct svg_face *face = &walk->sheet.faces.list.items[numbers[i]];
        const uint32_t wanted = face->is_small_capitals ? letter->code_point : capital;
        struct svg_font font;
        if (!svg_spend(&walk->log, (double)(1 + face->ranges.count) / SVG_RANGES_PER_POINT,
                       walk->failure))
            return false;
        if (!svg_face_serves(face, wanted))
            continue;
        if (!svg_font_of_face(walk, span, face, &font) ||
            !try_font(walk, span, font, wanted, letter))
            return false;
        if (letter->outline == NULL && face->file != NULL &&
            embedded_glyph_index(face->file, wanted) != 0)
            svg_warn(&walk->log, face->offset,
                     "the font \"%s\" has damaged glyphs, and another font stands in for them",
                     face->family);
    }
    return true;
}

static bool try_fonts(struct svg_walk *walk, const struct svg_text *text,
                      const struct svg_span *span, uint32_t capital, struct svg_letter *letter)
{
    const struct svg_font installed = {.outlines = span->installed};
    const bool tries_installed_first = span->installed != NULL &&
                                       span->later_face < span->end_face &&
                                       outline_font_has_own(span->installed, capital);
    return try_faces(walk, span, text->faces.items, span->first_face,
                     tries_installed_first ? span->later_face : span->end_face, capital, letter) &&
           (letter->outline != NULL || try_font(walk, span, installed, capital, letter));
}

bool svg_choose_glyph(struct svg_walk *walk, struct svg_text *text, struct svg_letter *letter)
{
    const struct svg_span *span = &text->spans.items[letter->span];
    const struct svg_style *style = &span->state.style;
    letter->width = UNSEEN_WIDTH_EM * style->font_px;
    letter->size = 1;
    if (span->is_unseen)
        return true;
    text->needs_shaping |= svg_needs_shaping(letter->code_point);
    if (svg_needs_shaping(letter->code_point))
        svg_need_pixels(
            walk, span->node->offset,
            "letters are set one by one from left to right, which is wrong for this script; "
            "convert the text to paths");
    letter->shown_code_point =
        style->has_small_capitals ? capital_of(walk, span, letter->code_point) : letter->code_point;
    if (!try_fonts(walk, text, span, letter->shown_code_point, letter))
        return false;
    if (letter->outline != NULL)
        return true;
    struct glyph glyph;
    if (!font_glyph(span->face, letter->shown_code_point, &glyph))
        svg_warn(&walk->log, span->node->offset,
                 "no installed font has some of the characters, which are left blank; install one, "
                 "or convert the text to paths");
    letter->width = glyph.advance / SVG_GRID_PER_EM * style->font_px * letter->size;
    return true;
}

bool svg_kern(struct svg_walk *walk, const struct svg_text *text, struct svg_letter *before,
              struct svg_letter *letter)
{
    const struct svg_font font = letter->font;
    double kerning_em = 0;
    if (!text->spans.items[letter->span].state.style.kerns || letter->outline == NULL ||
        before->outline == NULL || !svg_is_same_font(font, before->font) ||
        letter->size != before->size)
        return true;
    if (font.drawn != NULL)
        kerning_em = svg_drawn_kerning_em(font.drawn, before->glyph_code, letter->glyph_code);
    else if (!outline_font_kerning_em(&walk->fonts, font.outlines, before->glyph_code,
                                      letter->glyph_code, &kerning_em, walk->failure))
        return false;
    const double kerning =
        kerning_em * text->spans.items[before->span].state.style.font_px * before->size;
    before->gap += kerning - letter->kerning;
    letter->kerning = kerning;
    return svg_spend_on_fonts(walk);
}
