/* Takes sheets through a plotter: feeds it, waits for it, and parks the pen when that goes wrong.
 */
#ifndef FILTER_LINK_SENDER_H
#define FILTER_LINK_SENDER_H

#include "filter/link/link.h"
#include "raster/write/plotter/program.h"

enum send_state { SEND_PLOTTING, SEND_PAUSED, SEND_HELD, SEND_WANTS_PAPER, SEND_WANTS_PENS };

struct send_observer {
    void (*change)(void *listener, enum send_state state, const char *message);
    void (*progress)(void *listener, double share_done, double seconds_left);
    void *listener;
};

struct sender {
    /* Set by the caller. */
    struct link link;
    struct send_observer observer;
    int keyboard; /* a line from here says that paper or pens are loaded; or NO_DESCRIPTOR */
    double paper_seconds; /* so does this much time; or 0 */

    /* After a failure: the sheet is drawn up to this spot at least. */
    uint32_t reached_spot;

    enum send_state state;
    uint32_t sheet_count;
    bool has_begun;         /* the link was opened, so the job must be ended */
    size_t start_fed_bytes; /* of the profile's job-start */
};

/* Returns once the pen has stopped, if the plotter can say so, or else once all has been sent. */
bool sender_plot(struct sender *sender, const struct program *program, struct failure *failure);

/* Sends the profile's job-end, once, however the sheets went. False if `is_plotted` is. */
bool sender_end_job(struct sender *sender, bool is_plotted, struct failure *failure);

#endif
