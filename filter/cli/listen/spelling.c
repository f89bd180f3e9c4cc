#include "filter/cli/listen/spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "raster/read/hpgl/input/scan.h"

/* A style's number is a sum of these. */
enum { HAS_SPACES = 1, IS_PADDED = 2, HAS_SEMICOLON = 4, BEGINS_LINE = 8, IS_LOWER_CASE = 16 };
enum { UPPER_CASE_STYLES = (1 << IS_LOWER_CASE) - 1 };

bool is_garbled(uint8_t byte)
{
    return byte > '~' || byte == '\0' || (byte < ' ' && strchr("\3\b\t\n\f\r\33", byte) == NULL);
}

bool is_among(const char *mnemonic, const char *list)
{
    return mnemonic[0] != '\0' && strstr(list, mnemonic) != NULL;
}

bool step_has_number(const struct live_step *step, const struct buffer *graphics)
{
    for (int64_t i = step->offset; i < step->end_offset; i++)
        if (isdigit(graphics->items[i]))
            return true;
    return false;
}

bool step_has_pair(const struct live_step *step, const struct buffer *graphics)
{
    if (step->mnemonic[0] == '\0' || step->has_text)
        return false;
    const uint8_t *bytes = graphics->items;
    bool has_ended_number = false;
    for (int64_t i = step->offset + 1; i < step->end_offset; i++) {
        if (has_ended_number && isdigit(bytes[i]))
            return true;
        has_ended_number |= isdigit(bytes[i - 1]) && !isdigit(bytes[i]) && bytes[i] != '.';
    }
    return false;
}

move_styles step_move_style(const struct live_step *step, const struct buffer *graphics)
{
    if (!is_among(step->mnemonic, "PA PR PU PD") || !step_has_pair(step, graphics))
        return 0;
    const uint8_t *bytes = graphics->items;
    const size_t end = (size_t)step->end_offset;
    const bool begins_line = step->offset > 0 && is_line_break(bytes[step->offset - 1]);
    unsigned style = (begins_line ? BEGINS_LINE : 0) |
                     (islower(bytes[step->offset]) ? IS_LOWER_CASE : 0) |
                     (end < graphics->count && bytes[end] == ';' ? HAS_SEMICOLON : 0);
    for (size_t i = (size_t)step->offset + 2; i + 1 < end; i++) {
        const bool is_leading_zero = bytes[i] == '0' && isdigit(bytes[i + 1]) &&
                                     !isdigit(bytes[i - 1]) && bytes[i - 1] != '.';
        style |= (bytes[i] == ' ' ? HAS_SPACES : 0) |
                 (bytes[i] == '+' || is_leading_zero ? IS_PADDED : 0);
    }
    return 1U << style;
}

bool is_of_number(uint8_t byte)
{
    return isdigit(byte) || byte == '+' || byte == '-' || byte == '.';
}

void step_spell_open_move(const struct live_step *step, const struct buffer *graphics,
                          char text[OPEN_MOVE_BYTES])
{
    text[0] = '\0';
    if ((size_t)step->end_offset < graphics->count || !is_among(step->mnemonic, "PA PR PU PD"))
        return;
    const uint8_t *bytes = graphics->items;
    size_t half = 0; /* where the first number of an unfinished pair begins */
    for (size_t i = (size_t)step->offset + 2; i < graphics->count; i++)
        if (is_of_number(bytes[i]) && (!is_of_number(bytes[i - 1]) || strchr("+-", bytes[i])))
            half = half == 0 ? i : 0;
    snprintf(text, OPEN_MOVE_BYTES, "%s%.*s", step->mnemonic,
             half > 0 ? (int)(graphics->count - half) : 0, (const char *)bytes + half);
}

bool styles_differ(move_styles a, move_styles b)
{
    return a != 0 && b != 0 && (a & b) == 0;
}

static move_styles cases_of(move_styles styles)
{
    return ((styles & UPPER_CASE_STYLES) != 0) | (move_styles)(styles > UPPER_CASE_STYLES) << 1;
}

bool styles_differ_in_case(move_styles a, move_styles b)
{
    return styles_differ(cases_of(a), cases_of(b));
}
