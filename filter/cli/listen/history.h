/* What a sender's earlier plots have left in the plotter, and what the next one needs of that. */
#ifndef FILTER_CLI_LISTEN_HISTORY_H
#define FILTER_CLI_LISTEN_HISTORY_H

#include "filter/cli/listen/answers.h"
#include "filter/cli/listen/capture.h"
#include "filter/cli/listen/settings.h"
#include "filter/cli/listen/spelling.h"

/* Start with only the responder set. */
struct history {
    struct responder responder;
    struct settings settings;
    char open_move[OPEN_MOVE_BYTES]; /* in which the last plot broke off */
    bool was_told_size;              /* the sender has asked for P1 and P2 or the limits */

    /* By which the instrument is known again. */
    bool has_drawn; /* since it was set up */
    bool has_sent_df, has_drawn_unscaled;
    struct settings at_first_mark;
    move_styles styles;
};

struct history_setup {
    const struct read_options *options;
    const struct context *context;
    bool has_named_model;
};

/*
 * Takes in a plot that has ended. If it depends on earlier settings, or on the plotter's own P1
 * and P2, it gets a preface that gives them, so that it can be converted by itself.
 */
bool history_add(struct history *history, struct capture *capture,
                 const struct history_setup *setup, struct failure *failure);

/* The next plot is known to be from another instrument. */
void history_forget(struct history *history);

#endif
