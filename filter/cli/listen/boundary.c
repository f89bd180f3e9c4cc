/*
 * No instruction says that a plot is over. Instruments put the pen away, reset the plotter and
 * change the scale in the middle of one too, so it takes two such signs, and then a mark. Some give
 * none, and show only by sending their opening again that they have begun anew.
 */
#include "filter/cli/listen/boundary.h"

#include <ctype.h>
#include <string.h>

/* For the bytes that trail a page feed. */
#define AFTER_PAGE_SECONDS 1.0

/* A row of like symbols repeats itself too, but sooner than a screen does. */
enum { OPENING_MARK_BYTES = 64, OPENING_BYTES_MAX = 1024, SCREEN_BYTES_MIN = 512 };
enum { OFF_PAPER_MARKS_MIN = 4 };

static void cut_at(struct boundary *boundary, const struct capture *capture, size_t offset)
{
    if (!capture_is_noise(capture))
        boundary->cut = (struct cut){offset, capture->counts, false};
}

/* ---- By the bytes ---- */

static void look_for_opening(struct boundary *boundary, const struct capture *capture, size_t count)
{
    const struct opening *opening = &boundary->opening;
    const uint8_t *bytes = capture->graphics.items;
    const size_t end = opening->mark_offset + OPENING_MARK_BYTES, size = end - opening->start;
    if (opening->has_set_up && opening->mark_offset > 0 && size <= OPENING_BYTES_MAX &&
        count >= end + SCREEN_BYTES_MIN + size &&
        memcmp(bytes + count - size, bytes + opening->start, size) == 0)
        cut_at(boundary, capture, count - size);
}

/* An instrument that sets the plotter up only once repeats no more than its first marks. */
static void look_for_first_marks(struct boundary *boundary, const struct capture *capture,
                                 size_t count)
{
    const uint8_t *bytes = capture->graphics.items;
    struct rerun *rerun = &boundary->rerun;
    if (rerun->mark_offset == 0 || count < rerun->mark_offset + OPENING_MARK_BYTES)
        return;
    if (memcmp(bytes + rerun->mark_offset, bytes + boundary->opening.mark_offset,
               OPENING_MARK_BYTES) == 0)
        cut_at(boundary, capture, rerun->start);
    rerun->mark_offset = 0;
}

/* An instrument that was switched off in a label never ends it. */
static void look_for_restart(struct boundary *boundary, const struct capture *capture,
                             size_t offset, const struct live *live)
{
    const uint8_t *bytes = capture->graphics.items;
    const size_t start = boundary->after_gap;
    boundary->after_gap += start > 0 && offset == start && !isalpha(bytes[offset]);
    if (start == 0 || offset != start + 2 || !live_state(live).is_in_label)
        return;
    const char mnemonic[] = {(char)toupper(bytes[start]), (char)toupper(bytes[start + 1]), '\0'};
    const bool is_ended = bytes[offset] == ';' || bytes[offset] == '\r' || bytes[offset] == '\n';
    if (is_ended && isalpha(bytes[start + 1]) && is_among(mnemonic, "IN DF OE OH OI OP OS OW")) {
        cut_at(boundary, capture, start);
        boundary->cut.counts.has_ink = true;
    }
}

/* Noise after a plot is first parted from that, and then found again. */
static void cut_at_noise(struct boundary *boundary)
{
    const struct noise_finder *noise = &boundary->noise;
    const bool is_first = noise->suspect.start == 0;
    boundary->cut = (struct cut){is_first ? noise->run.start : noise->suspect.start,
                                 noise->suspect.counts_before, is_first};
}

void boundary_follow_byte(struct boundary *boundary, const struct capture *capture, size_t offset,
                          const struct live *live)
{
    if (noise_follow_byte(&boundary->noise, capture, offset, live,
                          boundary->interlude.may_be_over)) {
        cut_at_noise(boundary);
        return;
    }
    look_for_restart(boundary, capture, offset, live);
    look_for_first_marks(boundary, capture, offset + 1);
    if (!boundary->interlude.is_next_plot)
        look_for_opening(boundary, capture, offset + 1);
}

/* ---- By the instructions ---- */

static bool scales_differ(const struct live_scale *a, const struct live_scale *b)
{
    return point_distance(a->origin, b->origin) > 0 || point_distance(a->factor, b->factor) > 0 ||
           !box_contains(a->corners, b->corners) || !box_contains(b->corners, a->corners);
}

/* The panels of one screen lie side by side. */
static bool has_new_scale(const struct boundary *boundary, const struct live_scale *scale)
{
    const struct box shared = box_intersection(scale->corners, boundary->last_scale.corners);
    return (boundary->interlude.has_ip || boundary->interlude.has_sc) &&
           !box_is_empty(box_grown(shared, -1)) && scales_differ(scale, &boundary->first_scale) &&
           scales_differ(scale, &boundary->last_scale);
}

static bool is_of_next_plot(const struct boundary *boundary, const struct live_state *state)
{
    const struct interlude *interlude = &boundary->interlude;
    if (interlude->is_next_plot)
        return true;
    if (!has_new_scale(boundary, &state->scale))
        return interlude->has_put_pen_away &&
               styles_differ_in_case(interlude->styles, boundary->styles);
    const bool seems_over = interlude->may_be_over || interlude->has_parked ||
                            styles_differ(interlude->styles, boundary->styles);
    return interlude->has_in || (interlude->has_df && (seems_over || interlude->has_question)) ||
           ((interlude->has_ip || interlude->has_question) && interlude->may_be_over);
}

/* The move that leads to a mark belongs with it. */
static size_t start_before(const struct interlude *interlude, size_t mark_offset)
{
    const size_t start = interlude->start > 0 ? interlude->start : mark_offset;
    const bool is_reset = interlude->has_in || interlude->has_df || interlude->is_next_plot;
    return !is_reset && interlude->last_move > 0 && interlude->last_move < start
               ? interlude->last_move
               : start;
}

/* An instrument that sends no SC takes the plotter to be in its own units. */
static void follow_sequel(struct boundary *boundary, const struct capture *capture, size_t offset,
                          const struct live_state *state)
{
    const struct interlude *interlude = &boundary->interlude;
    struct sequel *sequel = &boundary->sequel;
    const bool keeps_scale = !scales_differ(&state->scale, &boundary->first_scale);
    if (keeps_scale && (interlude->has_put_pen_away || interlude->has_paused))
        boundary->rerun = (struct rerun){start_before(interlude, offset), offset};
    else if (interlude->has_put_pen_away || interlude->has_sc)
        boundary->rerun.mark_offset = 0;
    if (interlude->has_put_pen_away && (keeps_scale || !interlude->has_sc))
        *sequel = (struct sequel){.start = start_before(interlude, offset)};
    else if (interlude->has_sc)
        *sequel = (struct sequel){0};
    boundary->has_left_paper |= state->is_off_paper && (sequel->start == 0 || interlude->has_sc);
    sequel->mark_count++;
    sequel->off_paper_count += state->is_off_paper && !state->has_window;
    if (!boundary->has_left_paper && sequel->off_paper_count >= OFF_PAPER_MARKS_MIN &&
        2 * sequel->off_paper_count > sequel->mark_count)
        cut_at(boundary, capture, sequel->start);
}

static void follow_mark(struct boundary *boundary, const struct capture *capture, size_t offset,
                        const struct live_state *state)
{
    const struct interlude *interlude = &boundary->interlude;
    if (!capture->counts.has_ink) {
        boundary->opening.mark_offset = offset;
        boundary->first_scale = state->scale;
    }
    if (capture->counts.has_ink && is_of_next_plot(boundary, state))
        cut_at(boundary, capture, start_before(interlude, offset));
    else
        follow_sequel(boundary, capture, offset, state);
    boundary->last_scale = state->scale;
    boundary->styles |= interlude->styles;
    boundary->interlude = (struct interlude){.may_be_over = offset < boundary->paused_count};
}

static void begin_set_up(struct boundary *boundary, size_t offset)
{
    boundary->styles |= boundary->interlude.styles;
    boundary->interlude.styles = 0;
    boundary->interlude.start = offset;
}

static bool is_in_corner(const struct live_state *state)
{
    const struct point pen = state->pen;
    return point_length(pen) < 1 ||
           (lesser(fabs(pen.x - state->p1.x), fabs(pen.x - state->p2.x)) < 1 &&
            lesser(fabs(pen.y - state->p1.y), fabs(pen.y - state->p2.y)) < 1);
}

static void follow_ending(struct interlude *interlude, const struct live_step *step,
                          const struct live_state *state)
{
    const bool puts_pen_away = is_among(step->mnemonic, "SP") && !state->holds_pen;
    /* What looked like a set-up was the last plot tidying up. */
    if (puts_pen_away && !interlude->is_next_plot && !interlude->has_in &&
        !(interlude->has_df && interlude->has_sc)) {
        interlude->start = interlude->last_move = 0;
        interlude->has_df = interlude->has_ip = interlude->has_sc = interlude->has_question = false;
    }
    interlude->has_put_pen_away |= puts_pen_away;
    interlude->may_be_over |= step->feeds_page || puts_pen_away;
    interlude->has_fed_page =
        step->feeds_page || (interlude->has_fed_page && !is_among(step->mnemonic, "IN"));
}

static void follow_set_up(struct boundary *boundary, const struct capture *capture,
                          const struct live_step *step, const struct live_state *state)
{
    struct interlude *interlude = &boundary->interlude;
    const char *mnemonic = step->mnemonic;
    const size_t offset = (size_t)step->offset;
    const bool is_in = is_among(mnemonic, "IN BP") || step->resets_printer;
    const bool is_df = is_among(mnemonic, "DF"), is_ip = is_among(mnemonic, "IP");
    const bool is_sc = is_among(mnemonic, "SC") && step_has_number(step, &capture->graphics);
    const bool is_question = is_among(mnemonic, "OP OH OW OI OO");
    const bool is_setting = is_ip || is_sc || is_question ||
                            is_among(mnemonic, "DI DR SI SR SL CS CA DT TL RO") ||
                            (is_among(mnemonic, "SP") && state->holds_pen);
    /* Some instruments never send IN. */
    const bool is_sure =
        interlude->may_be_over && (is_in || (!boundary->opening.has_in && (is_df || is_ip)));
    const bool is_first_reset =
        (is_in && !interlude->has_in) || (is_df && !interlude->has_in && !interlude->has_df);
    const bool begins_here = interlude->is_next_plot ? step->resets_printer && !interlude->has_in
                                                     : (is_sure && !is_ip) || is_first_reset ||
                                                           (is_setting && interlude->start == 0);
    if (begins_here) {
        begin_set_up(boundary, offset);
        interlude->printer_reset_end = step->resets_printer ? (size_t)step->end_offset : 0;
    }
    interlude->is_next_plot |= is_sure;
    interlude->has_in |= is_in;
    interlude->has_df |= is_df;
    interlude->has_ip |= is_ip;
    interlude->has_sc |= is_sc;
    interlude->has_question |= is_question;
}

/* A job for a printer also ends with a reset, which would make PCL of bare HP-GL after it. */
static void leave_printer_reset(struct boundary *boundary, const struct capture *capture,
                                const struct live_step *step)
{
    struct interlude *interlude = &boundary->interlude;
    if (interlude->printer_reset_end == 0)
        return;
    if (step->switches_language || !boundary->opening.is_for_printer) {
        interlude->printer_reset_end = 0;
    } else if (capture->graphics.items[step->offset] == '\33') {
        interlude->printer_reset_end = (size_t)step->end_offset;
    } else if (!step->is_unknown) {
        begin_set_up(boundary, interlude->printer_reset_end);
        interlude->printer_reset_end = 0;
    }
}

static void follow_opening(struct opening *opening, const struct capture *capture,
                           const struct live_step *step)
{
    if (capture->counts.known_count == 0)
        opening->start = (size_t)step->offset;
    opening->has_in |= is_among(step->mnemonic, "IN BP");
    opening->has_set_up |= is_among(step->mnemonic, "IN DF IP SC SP");
    opening->is_for_printer |= step->switches_language;
}

void boundary_follow_step(struct boundary *boundary, const struct capture *capture,
                          const struct live_step *step, const struct live_state *state)
{
    struct interlude *interlude = &boundary->interlude;
    const size_t offset = (size_t)step->offset;
    const move_styles style = step_move_style(step, &capture->graphics);
    noise_follow_step(&boundary->noise, capture, step);
    interlude->styles |= style;
    if (!capture->counts.has_ink)
        follow_opening(&boundary->opening, capture, step);
    if (step->draws) {
        follow_mark(boundary, capture, offset, state);
    } else if (capture->counts.has_ink) {
        interlude->last_move = style != 0 ? offset : interlude->last_move;
        if (style != 0 && interlude->start == 0)
            interlude->has_parked = is_in_corner(state);
        follow_ending(interlude, step, state);
        follow_set_up(boundary, capture, step, state);
        leave_printer_reset(boundary, capture, step);
        /* A plot that takes no pen draws nothing here, but it will with an interpreter of its own.
         */
        if (interlude->is_next_plot &&
            (is_among(step->mnemonic, "OP OH OW") || (style != 0 && state->is_pen_down)))
            cut_at(boundary, capture, interlude->start);
    }
}

/* ---- By silence ---- */

void boundary_note_gap(struct boundary *boundary, const struct capture *capture)
{
    boundary->after_gap = capture->graphics.count;
}

void boundary_note_pause(struct boundary *boundary, const struct capture *capture)
{
    boundary->interlude.may_be_over |= capture->counts.has_ink;
    boundary->interlude.has_paused |= capture->counts.has_ink;
    boundary->paused_count = capture->graphics.count;
}

double boundary_patience_seconds(const struct boundary *boundary, const struct capture *capture,
                                 const struct live_state *state, double pause_seconds)
{
    if (capture_is_noise(capture) || state->is_in_label || state->is_in_data)
        return pause_seconds;
    if (!capture->counts.has_ink && !state->is_drawing)
        return INFINITY;
    /* An instruction with no terminator has not been carried out yet. */
    if (!state->is_drawing &&
        (boundary->interlude.has_fed_page || is_among(state->mnemonic, "PG AF AH")))
        return lesser(pause_seconds, AFTER_PAGE_SECONDS);
    if (!state->holds_pen || is_among(state->mnemonic, "SP"))
        return pause_seconds;
    return pause_seconds * (state->is_pen_down ? PAUSES_WITH_PEN_DOWN : PAUSES_WITH_PEN_HELD);
}
