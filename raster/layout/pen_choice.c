#include "raster/layout/pen_choice.h"

#include <string.h>

#include "raster/base/text.h"

bool mark_is_stencil(const struct plot *plot, const struct mark *mark, uint32_t *rgb)
{
    const struct placed_image *placed = mark->kind == MARK_IMAGE ? mark_image(plot, mark) : NULL;
    const uint32_t *palette;
    if (placed == NULL || placed->mask == NULL || image_width_px(placed->image) != 1 ||
        image_height_px(placed->image) != 1 || image_palette(placed->image, &palette) != 2 ||
        palette[0] != palette[1])
        return false;
    *rgb = palette[0];
    return true;
}

struct pen_subject pen_subject_of(const struct plot *plot, const struct style *style, bool is_image)
{
    return (struct pen_subject){style->ink.pen, style->ink.rgb, plot->layers.items,
                                style->layer,   is_image,       plot->is_document};
}

/* The capitals of Latin-1, Greek and Cyrillic as small letters, whatever the locale. */
static uint32_t take_folded(const char **text)
{
    const uint32_t letter = text_take_character(text);
    const bool is_capital =
        (letter >= 'A' && letter <= 'Z') || (letter >= 0xc0 && letter <= 0xde && letter != 0xd7) ||
        (letter >= 0x391 && letter <= 0x3a9) || (letter >= 0x410 && letter <= 0x42f);
    return is_capital ? letter + 0x20 : letter;
}

/* After a mismatch, the last * takes one more character. */
static bool name_matches(const char *pattern, const char *name)
{
    const char *after_star = NULL, *resumed = NULL;
    while (*name != '\0') {
        if (*pattern == '*') {
            after_star = ++pattern;
            resumed = name;
            continue;
        }
        const uint32_t wanted = *pattern != '\0' ? take_folded(&pattern) : 0;
        if (take_folded(&name) == wanted || wanted == '?')
            continue;
        if (after_star == NULL)
            return false;
        take_folded(&resumed);
        pattern = after_star;
        name = resumed;
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

/* Or in one that lies in it. */
static bool is_in_layer(const struct pen_subject *subject, const char *pattern)
{
    uint32_t number = subject->layer;
    while (number != NO_LAYER && !name_matches(pattern, subject->layers[number - 1].name))
        number = subject->layers[number - 1].parent;
    return number != NO_LAYER;
}

/* An image has no one colour, and only in a document is it part of a pen's or a layer's work. */
bool pen_rule_applies(const struct pen_table *table, const struct pen_rule *rule,
                      const struct pen_subject *subject)
{
    if (subject->is_image && !(subject->is_in_document && (rule->sets & PEN_SETS_STATE)))
        return false;
    switch ((enum pen_choice)rule->choice) {
    case CHOOSES_ALL:
        if (subject->is_in_document)
            return subject->is_image || subject->rgb != RGB_WHITE;
        break;
    case CHOOSES_RGB:
        return !subject->is_image && subject->rgb == rule->chosen;
    case CHOOSES_COLOR_NAME:
        return !subject->is_image && color_matches_name(subject->rgb, rule->chosen);
    case CHOOSES_LAYER:
        return is_in_layer(subject, table->names + rule->chosen);
    case CHOOSES_PENS:
        break;
    }
    return subject->pen >= rule->first_pen && subject->pen <= rule->last_pen;
}

void pen_table_look_up(const struct pen_table *table, const struct pen_subject *subject,
                       struct pen_rule *rule)
{
    for (const struct pen_rule *next = table->rules; next < table->rules + table->count; next++) {
        if (!pen_rule_applies(table, next, subject))
            continue;
        rule->sets |= next->sets;
        if (next->sets & PEN_SETS_COLOR)
            rule->rgb = next->rgb;
        if (next->sets & PEN_SETS_WIDTH)
            rule->width_plu = next->width_plu;
        if (next->sets & PEN_SETS_SCREEN)
            rule->screen_percent = next->screen_percent;
        if (next->sets & PEN_SETS_STATE)
            rule->is_off = next->is_off;
    }
}
