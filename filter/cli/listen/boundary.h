/* Where one plot ends and the next begins. */
#ifndef FILTER_CLI_LISTEN_BOUNDARY_H
#define FILTER_CLI_LISTEN_BOUNDARY_H

#include "filter/cli/listen/noise.h"
#include "filter/cli/listen/seams.h"

/* An instrument that has not put the pen away may be sweeping. */
#define PAUSES_WITH_PEN_HELD 2
#define PAUSES_WITH_PEN_DOWN 5
#define PAUSES_WITH_POLLING 20

/* Start from {0} for each plot. Offsets are among its graphics. Others read only `cut`. */
struct boundary {
    bool goes_only_by_pause; /* the caller sets this */

    struct cut {
        size_t offset;                /* where the next plot begins; 0 until that is known */
        struct capture_counts counts; /* of what lies before */
        bool ends_noise, changes_instrument;
    } cut;

    /* What came before the first mark. */
    struct opening {
        size_t start, mark_offset;
        bool has_in, has_set_up, is_for_printer;
    } opening;

    /* What has come since the last mark. */
    struct interlude {
        size_t start;     /* of the set-up in it, or 0 */
        size_t last_move; /* or 0 */
        size_t comment;   /* where the comments began, if nothing else has come since; or 0 */
        move_styles last_style;
        sign_set signs;
        bool has_put_pen_away, has_fed_page, has_sc, has_passed_gap;
        bool is_set_up;           /* by more than a bare reset, or a setting alone */
        bool is_next_plot;        /* as soon as anything is drawn */
        size_t printer_reset_end; /* if the set-up is so far only PCL; or 0 */
    } interlude;

    /* Where drawing went on in the first scale, after a pause or with the pen put away. */
    struct rerun {
        size_t start;
        size_t mark_offset; /* or 0 */
    } rerun;

    struct live_scale first_scale, last_scale; /* of the marks */
    move_styles styles;                        /* of the marks, and the moves to them */
    struct seams seams;
    size_t paused_count, gap_count; /* of the graphics, at the last pause and the last gap */
    size_t after_gap;               /* of the first letter since the last gap; or 0 */
    struct noise_finder noise;
};

/* Each comes before the capture counts the same byte or step. */
void boundary_follow_byte(struct boundary *boundary, const struct capture *capture, size_t offset,
                          const struct live *live);
void boundary_follow_step(struct boundary *boundary, const struct capture *capture,
                          const struct live_step *step, const struct live_state *state);

/* A gap is a silence that may be shorter than a pause. */
void boundary_note_gap(struct boundary *boundary, const struct capture *capture);
void boundary_note_pause(struct boundary *boundary, const struct capture *capture);

/* How long a silence ends the plot; infinite while it has nothing but questions and settings. */
double boundary_patience_seconds(const struct boundary *boundary, const struct capture *capture,
                                 const struct live_state *state, double pause_seconds);

#endif
