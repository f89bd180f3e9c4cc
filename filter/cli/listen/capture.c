/*
 * No instruction says that a plot is over. Instruments put the pen away, and reset the plotter, in
 * the middle of one too; it takes both, in that order, and then the start of another. Some do
 * neither, and show only by sending their opening again that they have begun anew.
 */
#include "filter/cli/listen/capture.h"

#include <string.h>

/* For the bytes that trail a page feed. */
#define AFTER_PAGE_SECONDS 1.0

/* A row of like symbols repeats itself too, but sooner than a screen does. */
enum { OPENING_MARK_BYTES = 64, SCREEN_BYTES_MIN = 512 };

static bool is_among(const char *mnemonic, const char *list)
{
    return mnemonic[0] != '\0' && strstr(list, mnemonic) != NULL;
}

bool capture_add(struct capture *capture, uint8_t byte, const uint8_t *passed, size_t passed_count,
                 struct failure *failure)
{
    for (size_t i = 0; i < passed_count; i++) {
        capture->has_nul |= passed[i] == '\0';
        capture->garbled_count += passed[i] > '~' || passed[i] == '\0' ||
                                  (passed[i] < ' ' && strchr("\3\t\n\f\r\33", passed[i]) == NULL);
    }
    return array_push(capture->raw, byte, failure) &&
           (passed_count == 0 || buffer_append(&capture->graphics, passed, passed_count, failure));
}

bool capture_follow(struct capture *capture, const struct live_step *step, bool holds_pen,
                    struct capture_place place)
{
    const char *mnemonic = step->mnemonic;
    const bool is_in = is_among(mnemonic, "IN BP"), asks_size = is_among(mnemonic, "OP OH OW");
    if (capture->known_count == 0)
        capture->opening_start = place.graphics;
    capture->known_count += !step->is_unknown;
    capture->unknown_count += step->is_unknown;
    if (capture->has_next && (step->draws || asks_size))
        return !capture_is_noise(capture);
    capture->was_told_size |= asks_size;
    if (step->draws) {
        if (capture->opening_end == 0 && capture->has_set_up)
            capture->opening_end = place.graphics + OPENING_MARK_BYTES;
        capture->has_ink = true;
        capture->has_fed_page = capture->has_setting = false;
        capture->may_be_over = place.graphics < capture->paused_count;
    }
    if (!capture->has_ink) {
        capture->has_in |= is_in;
        capture->has_set_up |= is_among(mnemonic, "IN DF IP SC SP");
        return false;
    }
    capture->may_be_over |= step->feeds_page || (is_among(mnemonic, "SP") && !holds_pen);
    capture->has_fed_page = step->feeds_page || (capture->has_fed_page && !is_in);
    if (capture->may_be_over && !capture->has_setting &&
        is_among(mnemonic, "DI DR SI SR SL CS CA DT TL")) {
        capture->has_setting = true;
        capture->setting = place;
    }
    /* Some instruments never send IN. */
    const bool is_reset =
        is_in || step->resets_printer || (!capture->has_in && is_among(mnemonic, "DF IP"));
    if (capture->may_be_over && is_reset && !capture->has_next) {
        capture->has_next = true;
        capture->next = capture->has_setting && is_among(mnemonic, "IP") ? capture->setting : place;
    }
    capture->next_has_in |= capture->has_next && is_in;
    return false;
}

size_t capture_repeated_opening(const struct capture *capture)
{
    const struct buffer *graphics = &capture->graphics;
    if (capture->opening_end == 0)
        return 0;
    const size_t size = capture->opening_end - capture->opening_start;
    return graphics->count >= capture->opening_end + SCREEN_BYTES_MIN + size &&
                   memcmp(graphics->items + graphics->count - size,
                          graphics->items + capture->opening_start, size) == 0
               ? size
               : 0;
}

static bool move_tail(struct buffer *from, size_t start, struct buffer *to, struct failure *failure)
{
    if (!buffer_append(to, from->items + start, from->count - start, failure))
        return false;
    from->count = start;
    return true;
}

bool capture_split(struct capture *capture, struct capture *rest, struct failure *failure)
{
    rest->has_in = capture->next_has_in;
    rest->opening_end = capture->next_opening_end;
    rest->known_count = 1; /* the set-up with which it begins */
    rest->has_set_up = true;
    return move_tail(&capture->graphics, capture->next.graphics, &rest->graphics, failure) &&
           move_tail(&capture->raw, capture->next.raw, &rest->raw, failure);
}

bool capture_is_noise(const struct capture *capture)
{
    return capture->garbled_count > capture->graphics.count / 4 ||
           capture->unknown_count > capture->known_count;
}

double capture_patience_seconds(const struct capture *capture, const struct live_state *state,
                                double pause_seconds)
{
    if (capture_is_noise(capture) || state->is_in_label || state->is_in_data)
        return pause_seconds;
    if (!capture->has_ink && !state->is_drawing)
        return INFINITY;
    /* An instruction with no terminator has not been carried out yet. */
    if (!state->is_drawing && (capture->has_fed_page || is_among(state->mnemonic, "PG AF AH")))
        return lesser(pause_seconds, AFTER_PAGE_SECONDS);
    if (!state->holds_pen || is_among(state->mnemonic, "SP"))
        return pause_seconds;
    return pause_seconds * (state->is_pen_down ? PAUSES_WITH_PEN_DOWN : PAUSES_WITH_PEN_HELD);
}

void capture_free(struct capture *capture)
{
    buffer_free(&capture->raw);
    buffer_free(&capture->graphics);
    *capture = (struct capture){0};
}
