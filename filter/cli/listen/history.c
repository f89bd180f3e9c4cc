/*
 * A plotter keeps its settings from plot to plot, but the next plot may be from another instrument,
 * which expects none. That shows only once the plot is whole, so it is then read again.
 */
#include "filter/cli/listen/history.h"

#include <stdio.h>
#include <string.h>

#include "raster/read/hpgl/input/corners_note.h"

/* Smaller coordinates are no plotter units, as the picture would be tiny. */
#define PAGE_SIDE_MIN_PLU 1280

/* One reading of a plot. */
struct review {
    const struct history *before;
    struct history after;
    setting_set inherited, needed; /* not yet set by the plot; and used while they were not */
    size_t mark_count;
    size_t inheriting_count, off_paper_count; /* of the marks in an inherited scale */
    move_styles styles, inheriting_styles;    /* the second only until the plot sends IN or RO */
    bool has_df, asks_size, has_scaled_marks, has_unscaled_marks;
    bool has_page_sized_marks;
    bool resumes_trace; /* it sets nothing before it draws with the pen that was left down */
    bool ends_label_as_before, ends_label_otherwise; /* where DT is inherited */
    bool is_foreign;                                 /* it does not build on the earlier plots */
    /* Marks that move with the plotter's own P1 and P2, stay in place, or depend on their span. */
    bool has_moving_marks, has_fixed_marks, has_sized_marks;
};

static bool is_set_otherwise(const struct review *review, const char *mnemonic)
{
    const char *text = settings_text(&review->after.settings, mnemonic);
    return (review->inherited & setting_of(mnemonic)) == 0 &&
           strcmp(text, settings_text(&review->before->at_first_mark, mnemonic)) != 0 &&
           strcmp(text, settings_text(&review->before->settings, mnemonic)) != 0;
}

/* An instrument may repeat a part of its set-up for each screen, and rely on the rest. */
static void judge_set_up(struct review *review, const struct live_state *state)
{
    const struct history *before = review->before;
    review->is_foreign |=
        before->has_drawn && (is_set_otherwise(review, "IP") || is_set_otherwise(review, "SC") ||
                              (review->has_df && !before->has_sent_df) ||
                              (!state->is_scaled && !before->has_drawn_unscaled));
    review->after.at_first_mark = review->after.settings;
}

static void follow_mark(struct review *review, const struct live_step *step,
                        const struct live_state *state)
{
    if (review->mark_count++ == 0)
        judge_set_up(review, state);
    const bool inherits_scale = (review->inherited & setting_of("SC")) != 0;
    review->inheriting_count += inherits_scale;
    review->off_paper_count += inherits_scale && state->is_off_paper;
    review->has_page_sized_marks |=
        greater(state->pen_in_user_units.x, state->pen_in_user_units.y) > PAGE_SIDE_MIN_PLU;
    const bool has_own_corners = strchr(settings_text(&review->after.settings, "IP"), ',') != NULL;
    const bool moves = state->is_scaled && !has_own_corners;
    review->has_scaled_marks |= state->is_scaled;
    review->has_unscaled_marks |= !state->is_scaled;
    const bool has_line_type = settings_text(&review->after.settings, "LT")[0] != '\0';
    review->has_moving_marks |= moves;
    review->has_fixed_marks |= !moves || state->has_window || state->is_turned;
    review->has_sized_marks |=
        !has_own_corners && (moves || has_line_type || state->marks_symbols ||
                             is_among(step->mnemonic, "LB PB UC XT YT"));
}

static void follow_step(struct review *review, const struct live_step *step,
                        const struct buffer *graphics, struct live *live)
{
    struct history *after = &review->after;
    const char *mnemonic = step->mnemonic;
    char answer[ANSWER_BYTES];
    responder_follow(&after->responder, live, mnemonic, answer);
    const struct live_state state = live_state(live);
    review->inherited &= ~settings_follow(&after->settings, step, graphics, &state);
    review->needed |= review->inherited & settings_used_by(&after->settings, step, graphics);
    review->resumes_trace |= (review->needed & setting_of("PD")) != 0 &&
                             (review->inherited | setting_of("PA")) == ALL_SETTINGS;
    step_spell_open_move(step, graphics, after->open_move);
    const move_styles style = step_move_style(step, graphics);
    review->styles |= style;
    review->inheriting_styles |= (review->inherited & setting_of("RO")) != 0 ? style : 0;
    review->asks_size |= is_among(mnemonic, "OP OH OW");
    if (review->mark_count == 0) {
        review->has_df |= is_among(mnemonic, "DF");
        review->is_foreign |= is_among(mnemonic, "IN BP") || step->resets_printer;
    }
    if (is_among(mnemonic, "LB") && state.label_terminator != '\3' &&
        (review->inherited & setting_of("DT")) != 0) {
        const uint8_t *text = graphics->items + step->offset;
        const size_t size = (size_t)(step->end_offset - step->offset);
        review->ends_label_as_before |= text[size - 1] == state.label_terminator;
        review->ends_label_otherwise |= memchr(text, '\3', size) != NULL;
    }
    if (step->draws)
        follow_mark(review, step, &state);
}

/* A plot that breaks a limit is read as far as that. */
static bool review_plot(struct review *review, const struct buffer *graphics,
                        const struct history_setup *setup, struct failure *failure)
{
    char text[SETTINGS_TEXT_BYTES];
    settings_spell(&review->after.settings, ALL_SETTINGS, text);
    struct source source = source_of_memory(graphics->items, graphics->count);
    const struct live_start start = {review->after.responder.paper.corners, text};
    struct live *live = live_open(&source, setup->options, setup->context, failure);
    if (live == NULL)
        return false;
    struct failure broken = {0};
    if (live_set_up(live, start, &broken))
        for (struct live_step step; live_step(live, &step, &broken) && !step.is_end;)
            follow_step(review, &step, graphics, live);
    const struct live_state state = live_state(live);
    settings_note_pen(&review->after.settings, &state);
    live_close(live);
    return broken.kind != FAILURE_MEMORY || fail_memory(failure);
}

/* A trace may run off the screen too. */
static bool is_in_other_units(const struct review *review)
{
    return 2 * review->off_paper_count > review->inheriting_count &&
           (review->has_page_sized_marks || review->off_paper_count == review->inheriting_count);
}

static bool builds_on_history(const struct review *review)
{
    if (review->ends_label_as_before || review->ends_label_otherwise)
        return !review->ends_label_otherwise;
    /* It has worked out coordinates from the P1 and P2 that an earlier plot left. */
    if (review->asks_size && review->has_scaled_marks && review->has_unscaled_marks &&
        (review->needed & setting_of("IP")) != 0)
        return true;
    return !review->is_foreign && !is_in_other_units(review) &&
           !(review->before->has_drawn && !review->resumes_trace &&
             styles_differ(review->inheriting_styles, review->before->styles));
}

/* A plot that would only be shifted as a whole looks the same. */
static bool needs_corners(const struct review *review, struct box corners)
{
    const struct point shift = point_sub(corners.min, USUAL_CORNERS.min);
    if (point_distance(point_add(USUAL_CORNERS.max, shift), corners.max) > 0)
        return review->has_sized_marks;
    return point_length(shift) > 0 && review->has_moving_marks && review->has_fixed_marks;
}

static bool add_preface(const struct review *review, struct capture *capture,
                        const struct history_setup *setup, struct failure *failure)
{
    const struct box corners = review->after.responder.paper.corners;
    char note[CORNERS_NOTE_BYTES] = "", settings[SETTINGS_TEXT_BYTES];
    if ((review->after.was_told_size || setup->has_named_model) && needs_corners(review, corners))
        corners_note_spell(corners, note);
    /* The pen's place is in the units that it was left in. */
    const setting_set units = (review->needed & setting_of("PU")) != 0
                                  ? setting_of("RO") | setting_of("IP") | setting_of("SC")
                                  : 0;
    settings_spell(&review->before->settings, review->needed | units, settings);
    char preface[sizeof note + sizeof settings];
    snprintf(preface, sizeof preface, "%s%s%s", note, settings,
             note[0] != '\0' || settings[0] != '\0' ? "\n" : "");
    return capture_prepend(capture, preface, failure);
}

bool history_add(struct history *history, struct capture *capture,
                 const struct history_setup *setup, struct failure *failure)
{
    if (capture->graphics.count == 0 || capture_is_noise(capture))
        return true;
    struct review review = {history, *history, .inherited = ALL_SETTINGS};
    if (!review_plot(&review, &capture->graphics, setup, failure))
        return false;
    const struct history fresh = {.responder = history->responder};
    if (review.mark_count > 0 && !builds_on_history(&review)) {
        review = (struct review){&fresh, fresh, .inherited = 0};
        if (!review_plot(&review, &capture->graphics, setup, failure))
            return false;
    }
    struct history *after = &review.after;
    after->was_told_size = review.asks_size || (history->was_told_size &&
                                                !styles_differ(review.styles, history->styles));
    if (review.mark_count > 0) {
        after->has_drawn = true;
        after->has_drawn_unscaled |= review.has_unscaled_marks;
        after->has_sent_df |= review.has_df;
        after->styles |= review.styles;
    } else if ((~review.inherited & (setting_of("IP") | setting_of("SC"))) != 0) {
        /* A set-up that came by itself is for whatever is drawn next. */
        after->has_drawn = false;
        after->has_sent_df = review.has_df;
        after->styles = 0;
    }
    const bool is_added = review.mark_count == 0 || add_preface(&review, capture, setup, failure);
    *history = *after;
    return is_added;
}

void history_forget(struct history *history)
{
    *history = (struct history){.responder = history->responder};
}
