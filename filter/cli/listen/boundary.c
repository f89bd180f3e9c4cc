/*
 * No instruction says that a plot is over. Instruments put the pen away, reset the plotter and
 * change the scale in the middle of one too, so such signs are gathered here, and judged as seams.
 * Some give none, and show only by sending their opening again that they have begun anew.
 */
#include "filter/cli/listen/boundary.h"

#include <ctype.h>
#include <string.h>

/* For the bytes that trail a page feed. */
#define AFTER_PAGE_SECONDS 1.0

/* A row of like symbols repeats itself too, but sooner than a screen does. */
enum { OPENING_MARK_BYTES = 64, OPENING_BYTES_MAX = 1024, SCREEN_BYTES_MIN = 512 };

static void cut_at(struct boundary *boundary, const struct capture *capture, size_t offset)
{
    if (!capture_is_noise(capture) && !boundary->goes_only_by_pause)
        boundary->cut = (struct cut){offset, .counts = capture->counts};
}

static void cut_at_seam(struct boundary *boundary, const struct capture *capture)
{
    const struct screen_seam *seam = seams_find_sure(&boundary->seams);
    if (seam == NULL)
        return;
    cut_at(boundary, capture, seam->start);
    boundary->cut.changes_instrument =
        boundary->cut.offset > 0 && (seam->signs & (SIGN_SPELLING | SIGN_OFF_PAPER)) != 0;
}

static bool has_sign(const struct interlude *interlude, sign_set any)
{
    return (interlude->signs & any) != 0;
}

/* The move that leads to a mark belongs with it. */
static size_t start_before(const struct interlude *interlude, size_t mark_offset)
{
    const size_t start = interlude->start > 0 ? interlude->start : mark_offset;
    const bool is_reset = has_sign(interlude, SIGN_IN | SIGN_DF) || interlude->is_next_plot;
    return !is_reset && interlude->last_move > 0 && interlude->last_move < start
               ? interlude->last_move
               : start;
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

/* Another instrument knows nothing of the terminator that this one chose. */
static void look_for_other_terminator(struct boundary *boundary, const struct capture *capture,
                                      size_t offset, const struct live *live)
{
    if (capture->graphics.items[offset] != '\3' || !capture->counts.has_ink)
        return;
    const struct live_state state = live_state(live);
    if (!state.is_in_label || state.label_terminator == '\3')
        return;
    const struct interlude *interlude = &boundary->interlude;
    if (interlude->start > 0)
        seams_add(&boundary->seams, start_before(interlude, offset), interlude->signs,
                  boundary->styles);
    seams_note_other_terminator(&boundary->seams);
    cut_at_seam(boundary, capture);
}

/* Noise after a plot is first parted from that, and then found again. */
static void cut_at_noise(struct boundary *boundary)
{
    const struct noise_finder *noise = &boundary->noise;
    const bool is_first = noise->suspect.start == 0;
    boundary->cut = (struct cut){is_first ? noise->run.start : noise->suspect.start,
                                 noise->suspect.counts_before, .ends_noise = is_first};
}

void boundary_follow_byte(struct boundary *boundary, const struct capture *capture, size_t offset,
                          const struct live *live)
{
    if (noise_follow_byte(&boundary->noise, capture, offset, live,
                          has_sign(&boundary->interlude, SIGN_OVER | SIGN_PAUSE))) {
        cut_at_noise(boundary);
        return;
    }
    look_for_restart(boundary, capture, offset, live);
    look_for_other_terminator(boundary, capture, offset, live);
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

/* The panels of one screen lie side by side, and a trace may be scaled to its graticule. */
static bool has_new_scale(const struct boundary *boundary, const struct live_scale *scale)
{
    const struct interlude *interlude = &boundary->interlude;
    const struct box shared = box_intersection(scale->corners, boundary->last_scale.corners);
    /* A reset alone only takes away the scale, which may have been an earlier plot's. */
    const bool is_meant = interlude->has_sc || has_sign(interlude, SIGN_IP) ||
                          !has_sign(interlude, SIGN_IN | SIGN_DF);
    const bool is_for_trace = !has_sign(interlude, SIGN_IN | SIGN_DF) &&
                              box_width(boundary->seams.graticule) > 0 &&
                              !lie_in_one_place(scale->corners, boundary->last_scale.corners) &&
                              lie_in_one_place(scale->corners, boundary->seams.graticule);
    return is_meant && !is_for_trace && !box_is_empty(box_grown(shared, -1)) &&
           scales_differ(scale, &boundary->first_scale) &&
           scales_differ(scale, &boundary->last_scale);
}

static void follow_rerun(struct boundary *boundary, size_t offset, const struct live_state *state)
{
    const struct interlude *interlude = &boundary->interlude;
    if (!scales_differ(&state->scale, &boundary->first_scale) &&
        (interlude->has_put_pen_away || has_sign(interlude, SIGN_PAUSE)))
        boundary->rerun = (struct rerun){start_before(interlude, offset), offset};
    else if (interlude->has_put_pen_away || interlude->has_sc)
        boundary->rerun.mark_offset = 0;
}

static void add_any_seam(struct boundary *boundary, size_t offset, const struct live_state *state,
                         move_styles styles)
{
    const struct interlude *interlude = &boundary->interlude;
    const sign_set signs =
        interlude->signs | (has_new_scale(boundary, &state->scale) ? SIGN_NEW_SCALE : 0);
    if (signs != 0 || interlude->start > 0 || styles_differ(styles, boundary->styles))
        seams_add(&boundary->seams, start_before(interlude, offset), signs, boundary->styles);
}

static void follow_mark(struct boundary *boundary, const struct capture *capture,
                        const struct live_step *step, const struct live_state *state,
                        move_styles style)
{
    const struct interlude *interlude = &boundary->interlude;
    const size_t offset = (size_t)step->offset;
    if (capture->counts.has_ink) {
        add_any_seam(boundary, offset, state, interlude->last_style | style);
    } else {
        boundary->opening.mark_offset = offset;
        boundary->first_scale = state->scale;
    }
    if (interlude->last_style != 0)
        seams_follow_move(&boundary->seams, interlude->last_style);
    if (style != 0)
        seams_follow_move(&boundary->seams, style);
    seams_follow_mark(&boundary->seams, step, state, interlude->has_sc);
    if (interlude->is_next_plot)
        cut_at(boundary, capture, interlude->start);
    else
        cut_at_seam(boundary, capture);
    follow_rerun(boundary, offset, state);
    boundary->last_scale = state->scale;
    boundary->styles |= interlude->last_style | style;
    /* A mark with no terminator is drawn only after the silence that follows it. */
    const sign_set silences = (offset < boundary->gap_count ? SIGN_GAP : 0) |
                              (offset < boundary->paused_count ? SIGN_PAUSE : 0);
    boundary->interlude = (struct interlude){.signs = interlude->signs & silences};
}

static void begin_set_up(struct interlude *interlude, size_t offset)
{
    interlude->last_style = 0;
    interlude->start = interlude->comment > 0 ? interlude->comment : offset;
}

static bool is_in_corner(const struct live_state *state)
{
    const struct point pen = state->pen;
    return point_length(pen) < 1 ||
           (lesser(fabs(pen.x - state->p1.x), fabs(pen.x - state->p2.x)) < 1 &&
            lesser(fabs(pen.y - state->p1.y), fabs(pen.y - state->p2.y)) < 1);
}

static void follow_move(struct interlude *interlude, size_t offset, move_styles style,
                        const struct live_state *state)
{
    interlude->last_move = offset;
    interlude->last_style = style;
    if (interlude->start == 0)
        interlude->signs =
            (interlude->signs & ~(sign_set)SIGN_PARKED) | (is_in_corner(state) ? SIGN_PARKED : 0);
}

/* Short of a set-up, what came before the gap was the last plot tidying up. */
static void follow_gap(struct interlude *interlude, size_t offset, size_t gap_count)
{
    if (!has_sign(interlude, SIGN_GAP) || offset < gap_count || interlude->has_passed_gap)
        return;
    interlude->has_passed_gap = true;
    if (interlude->is_set_up)
        return;
    interlude->last_move = 0;
    begin_set_up(interlude, offset);
}

static void follow_ending(struct interlude *interlude, const struct live_step *step,
                          const struct live_state *state)
{
    const bool puts_pen_away = is_among(step->mnemonic, "SP") && !state->holds_pen;
    /* What looked like a set-up was the last plot tidying up. */
    if (puts_pen_away && !interlude->is_next_plot && !has_sign(interlude, SIGN_IN) &&
        !(has_sign(interlude, SIGN_DF) && interlude->has_sc)) {
        interlude->start = interlude->last_move = 0;
        interlude->signs &= SIGN_PAUSE | SIGN_GAP;
        interlude->has_sc = interlude->is_set_up = false;
    }
    interlude->has_put_pen_away |= puts_pen_away;
    interlude->signs |= step->feeds_page || puts_pen_away ? SIGN_OVER : 0;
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
    /* One that was only sweeping does not set the plotter up again. */
    if (has_sign(interlude, SIGN_PAUSE) && (is_in || is_df || is_ip || is_question))
        interlude->signs |= SIGN_OVER;
    /* Some instruments never send IN. */
    const bool is_sure = has_sign(interlude, SIGN_OVER) &&
                         (is_in || (!boundary->opening.has_in && (is_df || is_ip)));
    const bool has_in = has_sign(interlude, SIGN_IN);
    const bool is_first_reset = !has_in && (is_in || (is_df && !has_sign(interlude, SIGN_DF)));
    const bool begins_here =
        interlude->is_next_plot
            ? step->resets_printer && capture->graphics.items[interlude->start] != '\33'
            : (is_sure && !is_ip) || is_first_reset || (is_setting && interlude->start == 0);
    if (begins_here) {
        begin_set_up(interlude, offset);
        interlude->printer_reset_end = step->resets_printer ? (size_t)step->end_offset : 0;
    }
    interlude->is_next_plot |= is_sure;
    interlude->signs |= (is_in ? SIGN_IN : 0) | (is_df ? SIGN_DF : 0) | (is_ip ? SIGN_IP : 0) |
                        (is_question ? SIGN_QUESTION : 0);
    interlude->has_sc |= is_sc;
    interlude->is_set_up |=
        (is_setting || is_among(mnemonic, "IW LT")) && has_sign(interlude, ANY_SET_UP);
    if (!is_among(mnemonic, "CO"))
        interlude->comment = 0;
    else if (interlude->comment == 0)
        interlude->comment = offset;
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
        begin_set_up(interlude, interlude->printer_reset_end);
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
    if (!capture->counts.has_ink)
        follow_opening(&boundary->opening, capture, step);
    if (step->draws) {
        follow_mark(boundary, capture, step, state, style);
    } else if (capture->counts.has_ink) {
        follow_gap(interlude, offset, boundary->gap_count);
        if (style != 0)
            follow_move(interlude, offset, style, state);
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
    const size_t count = capture->graphics.count;
    /* Those of a slow sender mean nothing. */
    if (capture->counts.has_ink && count >= boundary->gap_count + SCREEN_BYTES_MIN)
        boundary->interlude.signs |= SIGN_GAP;
    boundary->after_gap = boundary->gap_count = count;
}

void boundary_note_pause(struct boundary *boundary, const struct capture *capture)
{
    boundary->interlude.signs |= capture->counts.has_ink ? SIGN_PAUSE : 0;
    boundary->paused_count = capture->graphics.count;
}

/* Of the instruction that the interpreter is still reading. */
static uint8_t last_byte_of(const struct capture *capture, int label_terminator)
{
    const uint8_t *bytes = capture->graphics.items;
    for (size_t i = capture->graphics.count; i-- > 0;)
        if (bytes[i] == label_terminator || (bytes[i] != ';' && !isspace(bytes[i])))
            return bytes[i];
    return 0;
}

double boundary_patience_seconds(const struct boundary *boundary, const struct capture *capture,
                                 const struct live_state *state, double pause_seconds)
{
    const uint8_t last = last_byte_of(capture, state->is_in_label ? state->label_terminator : '\3');
    const bool is_label_open = state->is_in_label && last != state->label_terminator;
    if (capture_is_noise(capture) || is_label_open || state->is_in_data)
        return pause_seconds;
    if (!capture->counts.has_ink && !state->is_drawing && !state->is_in_label)
        return INFINITY;
    /* An instruction with no terminator has not been carried out yet. */
    if (!state->is_drawing &&
        (boundary->interlude.has_fed_page || is_among(state->mnemonic, "PG AF AH")))
        return lesser(pause_seconds, AFTER_PAGE_SECONDS);
    if (is_among(state->mnemonic, "SP") ? !isdigit(last) || last == '0' : !state->holds_pen)
        return pause_seconds;
    return pause_seconds * (state->is_pen_down ? PAUSES_WITH_PEN_DOWN : PAUSES_WITH_PEN_HELD);
}
