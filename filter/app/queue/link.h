/* One connection to a plotter, for one job. Nothing here waits long without looking at its flags.
 */
#ifndef FILTER_APP_QUEUE_LINK_H
#define FILTER_APP_QUEUE_LINK_H

#include <stdatomic.h>
#include <stddef.h>

#include "raster/base/failure.h"

struct link {
    int socket; /* -1 until it is connected */
    /* After the first, the page may still be ended if the plotter takes it. The second ends all. */
    const atomic_bool *is_cancelled, *must_stop;
    /* Called ten times a second while it waits, with the time since the plotter last took a byte.
     */
    void (*on_wait)(void *listener, double stalled_s);
    void *listener;

    bool is_broken, is_finished;
    uint64_t sent_bytes, acknowledged_bytes;
    uint32_t widest_window_bytes;
    double progress_s, cancel_s;
};

/* Whether the address is socket://HOST[:PORT], which link_connect() takes. */
bool link_takes(const char *uri);

/* As far as the addresses show it: a name is not looked up. */
bool is_same_plotter(const char *uri, const char *other_uri);

bool link_connect(struct link *link, const char *uri, struct failure *failure);

/* So that a plotter that is switched off in a stall is noticed. */
void link_watch_for_silence(const struct link *link);

/* A sink_function. */
bool link_write(void *link, const uint8_t *bytes, size_t size, struct failure *failure);

/* Waits until the plotter has taken the last byte. */
bool link_finish(struct link *link, struct failure *failure);

/* How much the plotter has surely read: what its network side may still hold is not counted. */
uint64_t link_safe_bytes(const struct link *link);

/* What an unfinished link has not delivered is dropped. */
void link_close(struct link *link);

#endif
