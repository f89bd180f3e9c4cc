#include "filter/cli/listen/settings.h"

#include <stdio.h>
#include <string.h>

#include "filter/cli/listen/spelling.h"

enum use {
    BY_MARKS = 1,
    BY_LINES = 2,
    BY_LABELS = 4,
    BY_TICKS = 8,
    BY_FILLS = 16,
    BY_MOVES = 32,
    BY_TRACES = 64 /* which draw only if the pen is down */
};
enum undone_by { DF_OR_IN, IN_ALONE, NO_RESET };

/* In the order in which they are spelled. IW comes before SC, so that it is in plotter units. */
static const struct {
    const char *mnemonics;
    enum use use;
    enum undone_by undone_by;
} kinds[SETTING_COUNT] = {
    /* clang-format off */
    {"RO", BY_MARKS, IN_ALONE},     {"IP", BY_MARKS, IN_ALONE},     {"IW", BY_MARKS, DF_OR_IN},
    {"SC", BY_MARKS, DF_OR_IN},     {"PU", BY_MARKS, IN_ALONE},     {"SP", BY_MARKS, NO_RESET},
    {"PT", BY_MARKS, DF_OR_IN},     {"LT", BY_LINES, DF_OR_IN},     {"CT", BY_LINES, DF_OR_IN},
    {"TL", BY_TICKS, DF_OR_IN},     {"FT", BY_FILLS, DF_OR_IN},     {"SI SR", BY_LABELS, DF_OR_IN},
    {"DI DR", BY_LABELS, DF_OR_IN}, {"SL", BY_LABELS, DF_OR_IN},    {"LO", BY_LABELS, DF_OR_IN},
    {"ES", BY_LABELS, DF_OR_IN},    {"DV", BY_LABELS, DF_OR_IN},    {"CS", BY_LABELS, DF_OR_IN},
    {"CA", BY_LABELS, DF_OR_IN},    {"SS SA", BY_LABELS, DF_OR_IN}, {"DT", BY_LABELS, DF_OR_IN},
    {"SM", BY_LINES, DF_OR_IN},     {"PD", BY_TRACES, IN_ALONE},    {"PA PR", BY_MOVES, DF_OR_IN},
    /* clang-format on */
};

/* SETTING_COUNT if it sets none. */
static size_t index_of(const char *mnemonic)
{
    size_t index = 0;
    while (index < SETTING_COUNT && !is_among(mnemonic, kinds[index].mnemonics))
        index++;
    return index;
}

setting_set setting_of(const char *mnemonic)
{
    const size_t index = index_of(mnemonic);
    return index < SETTING_COUNT ? 1U << index : 0;
}

const char *settings_text(const struct settings *settings, const char *mnemonic)
{
    const size_t index = index_of(mnemonic);
    return index < SETTING_COUNT ? settings->texts[index] : "";
}

static void spell_corners(char text[SETTING_BYTES], const char *mnemonic, struct point first,
                          struct point second)
{
    snprintf(text, SETTING_BYTES, "%s%.4f,%.4f,%.4f,%.4f;", mnemonic, first.x, first.y, second.x,
             second.y);
    for (char *zeros; (zeros = strstr(text, ".0000")) != NULL;)
        memmove(zeros, zeros + strlen(".0000"), strlen(zeros) - strlen(".0000") + 1);
}

/* Numbers lose their line breaks and the spaces that only pad them. */
static void copy_instruction(char text[SETTING_BYTES], const struct live_step *step,
                             const struct buffer *graphics)
{
    size_t size = (size_t)snprintf(text, SETTING_BYTES, "%s", step->mnemonic);
    for (int64_t i = step->offset + 2; i < step->end_offset && size + 2 < SETTING_BYTES; i++) {
        const uint8_t byte = graphics->items[i];
        const bool is_character = step->has_text && i == step->offset + 2;
        if (byte != '\0' && (is_character || strchr("0123456789+-.,Ee", byte) != NULL ||
                             (byte == ' ' && text[size - 1] != ' ')))
            text[size++] = (char)byte;
    }
    snprintf(text + size, SETTING_BYTES - size, ";");
}

static bool differs_from_default(const struct live_step *step, bool has_number,
                                 const struct live_state *state)
{
    /* An interpreter starts with pen 1, and a plot that takes none is not meant to be blank. */
    if (is_among(step->mnemonic, "SP"))
        return state->pen_number > 1;
    if (is_among(step->mnemonic, "DT"))
        return state->label_terminator != '\3';
    if (is_among(step->mnemonic, "SM"))
        return state->marks_symbols;
    return has_number || is_among(step->mnemonic, "SI") ||
           (is_among(step->mnemonic, "IP") && state->is_turned);
}

static void spell_setting(char text[SETTING_BYTES], const struct live_step *step,
                          const struct buffer *graphics, const struct live_state *state)
{
    const char *mnemonic = step->mnemonic;
    text[0] = '\0';
    if (is_among(mnemonic, "PA SS"))
        return;
    if (is_among(mnemonic, "PR SA")) {
        snprintf(text, SETTING_BYTES, "%s;", mnemonic);
        return;
    }
    const bool has_number = step_has_number(step, graphics);
    if (is_among(mnemonic, "IP") && has_number)
        spell_corners(text, mnemonic, state->p1, state->p2);
    else if (is_among(mnemonic, "IW") && has_number)
        spell_corners(text, mnemonic, state->window.min, state->window.max);
    else if (differs_from_default(step, has_number, state))
        copy_instruction(text, step, graphics);
}

static bool places_pen(const struct settings *settings, const struct live_step *step,
                       const struct buffer *graphics)
{
    return !step->draws && is_among(step->mnemonic, "PA PU PD") && step_has_pair(step, graphics) &&
           (is_among(step->mnemonic, "PA") || settings_text(settings, "PR")[0] == '\0');
}

void settings_note_pen(struct settings *settings, const struct live_state *state)
{
    char *place = settings->texts[index_of("PU")];
    place[0] = '\0';
    if (point_length(state->pen) > 0)
        snprintf(place, SETTING_BYTES, "PU%.10g,%.10g;", state->pen_in_user_units.x,
                 state->pen_in_user_units.y);
    snprintf(settings->texts[index_of("PD")], SETTING_BYTES, "%s",
             state->is_pen_down && state->holds_pen ? "PD;" : "");
}

setting_set settings_follow(struct settings *settings, const struct live_step *step,
                            const struct buffer *graphics, const struct live_state *state)
{
    const bool is_in = is_among(step->mnemonic, "IN BP");
    setting_set changed = 0;
    if (is_in || step->resets_printer || is_among(step->mnemonic, "DF")) {
        const enum undone_by most = step->resets_printer ? NO_RESET : is_in ? IN_ALONE : DF_OR_IN;
        for (size_t i = 0; i < SETTING_COUNT; i++)
            if (kinds[i].undone_by <= most) {
                settings->texts[i][0] = '\0';
                changed |= 1U << i;
            }
        return changed;
    }
    changed = places_pen(settings, step, graphics) ? setting_of("PU") : 0;
    if (is_among(step->mnemonic, "PU PD"))
        return changed | setting_of("PD");
    const size_t index = index_of(step->mnemonic);
    if (index == SETTING_COUNT || step->is_rejected)
        return 0;
    spell_setting(settings->texts[index], step, graphics, state);
    return changed | 1U << index;
}

setting_set settings_used_by(const struct settings *settings, const struct live_step *step,
                             const struct buffer *graphics)
{
    const char *mnemonic = step->mnemonic;
    unsigned uses = step->draws ? BY_MARKS : 0;
    if (is_among(mnemonic, "LB BL PB UC CP"))
        uses |= BY_LABELS;
    else if (step->draws)
        uses |= BY_LINES | (settings_text(settings, "SM")[0] != '\0' ? BY_LABELS : 0) |
                (is_among(mnemonic, "XT YT") ? BY_TICKS : 0) |
                (is_among(mnemonic, "RA RR WG FP") ? BY_FILLS : 0) |
                (is_among(mnemonic, "PA PR AA AR AT RT BZ BR") ? BY_TRACES : 0);
    if (is_among(mnemonic, "PU PD") && step_has_number(step, graphics))
        uses |= BY_MOVES;
    setting_set used = 0;
    for (size_t i = 0; i < SETTING_COUNT; i++)
        used |= (kinds[i].use & uses) != 0 ? 1U << i : 0;
    return used;
}

void settings_spell(const struct settings *settings, setting_set wanted,
                    char text[SETTINGS_TEXT_BYTES])
{
    text[0] = '\0';
    for (size_t i = 0, size = 0; i < SETTING_COUNT; i++)
        if (wanted >> i & 1)
            size +=
                (size_t)snprintf(text + size, SETTINGS_TEXT_BYTES - size, "%s", settings->texts[i]);
}
