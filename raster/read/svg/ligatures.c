/* Joins letters that their font draws as one. Each stays a character of the text. */
#include "raster/read/svg/drawn_font.h"
#include "raster/read/svg/text.h"

/* A letter that the file places, turns or spaces stays by itself. */
static bool may_join(const struct svg_letter *first, const struct svg_letter *letter)
{
    const double turn_deg = letter->settings[SVG_TURN_DEG];
    for (size_t setting = 0; letter != first && setting < SVG_TURN_DEG; setting++)
        if (!isnan(letter->settings[setting]))
            return false;
    return letter->span == first->span && letter->code_point != ' ' && !letter->is_fitted &&
           letter->outline != NULL && letter->shown_code_point == letter->code_point &&
           svg_is_same_font(letter->font, first->font) && (isnan(turn_deg) || turn_deg == 0);
}

/* Kerns `letter` anew, for the glyphs that it and the one before now have. */
static bool kern_again(struct svg_walk *walk, const struct svg_text *text,
                       struct svg_letter *letter)
{
    return letter[-1].is_fitted || svg_kern(walk, text, letter - 1, letter);
}

static bool join(struct svg_walk *walk, const struct svg_text *text, size_t first, size_t count,
                 uint32_t code)
{
    static const struct path_buffer blank = {0};
    struct svg_letter *letters = text->letters.items + first, joined = *letters;
    joined.glyph_code = code;
    if (!svg_take_glyph(walk, &text->spans.items[letters->span], &joined))
        return false;
    if (joined.outline == NULL)
        return true;
    for (size_t i = 0; i < count; i++) {
        letters[i].glyph_code = code;
        letters[i].outline = i == 0 ? joined.outline : &blank;
        letters[i].width = joined.width / (double)count;
        if (i + 1 < count)
            letters[i].gap = letters[i + 1].kerning = 0;
    }
    return (first == 0 || kern_again(walk, text, letters)) &&
           (first + count == text->letters.count || kern_again(walk, text, letters + count));
}

static bool find_ligature(struct svg_walk *walk, struct svg_font font, const uint32_t *code_points,
                          size_t count, uint32_t *code, size_t *joined_count)
{
    if (font.drawn != NULL)
        return svg_find_drawn_glyph(walk, font.drawn, code_points, count, code, joined_count);
    return outline_font_ligature(&walk->fonts, font.outlines, code_points, count, code,
                                 joined_count, walk->failure) &&
           svg_spend_on_fonts(walk);
}

bool svg_join_letters(struct svg_walk *walk, struct svg_text *text)
{
    for (size_t first = 0; first < text->letters.count;) {
        const struct svg_letter *letters = text->letters.items + first;
        const struct svg_style *style = &text->spans.items[letters->span].state.style;
        uint32_t code_points[LIGATURE_CHARACTERS_MAX], code = 0;
        size_t count = 0, joined_count = 0;
        for (; count < COUNT_OF(code_points) && first + count < text->letters.count &&
               may_join(letters, letters + count);
             count++)
            code_points[count] = letters[count].code_point;
        /* A pen may write each letter of an installed font with strokes of its own. */
        if (count > 1 && style->has_ligatures && style->letter_spacing.number == 0 &&
            (!walk->builder.is_for_pen || letters->font.is_embedded) &&
            !find_ligature(walk, letters->font, code_points, count, &code, &joined_count))
            return false;
        if (joined_count > 1 && !join(walk, text, first, joined_count, code))
            return false;
        first += joined_count > 0 ? joined_count : 1;
    }
    return true;
}
