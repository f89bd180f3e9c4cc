/*
 * Stands in for a plotter: takes bytes, answers questions, and parts one plot from the next. It
 * knows no port, file or clock but those of its host.
 */
#ifndef FILTER_CLI_LISTEN_STATION_H
#define FILTER_CLI_LISTEN_STATION_H

#include "filter/cli/listen/capture.h"
#include "filter/cli/listen/model.h"
#include "filter/link/inlet.h"

struct station_host {
    /* As inlet_receive() and inlet_send(). */
    enum arrival (*receive)(void *user, uint8_t *bytes, size_t *size, double seconds);
    size_t (*send)(void *user, const uint8_t *bytes, size_t size);
    double (*now)(void *user);
    /* Whose the last bytes were, in at most SENDER_NAME_BYTES. */
    const char *(*sender)(void *user);
    /* The plot in hand has grown. */
    void (*keep)(void *user, const struct capture *capture);
    /* It has ended, perhaps shorter than it was, or with a preface. The host may take its buffers.
     */
    void (*finish)(void *user, struct capture *capture);
    void *user;
};

struct station_setup {
    struct station_host host;
    const struct model *model;
    const struct read_options *options;
    const struct context *context; /* for its limits, and to tell news to */
    double pause_seconds;
    const char *noise_advice;
    bool has_named_model; /* so every plot is meant for its P1 and P2 */
    bool goes_only_by_pause;
};

/* Until the host stops it, or memory runs out. */
bool station_run(const struct station_setup *setup, struct failure *failure);

#endif
