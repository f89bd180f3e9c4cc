/* The options of the link to a plotter. */
#ifndef FILTER_LINK_OPTIONS_H
#define FILTER_LINK_OPTIONS_H

#include "raster/job/options/row.h"
#include "raster/pen/flow.h"

struct link_options {
    struct given_options given;
    const char *port, *resume; /* or NULL */
    enum flow flow;
    enum framing framing;
    uint32_t baud;
    double paper_wait_seconds, reply_timeout_seconds, pause_seconds;
    bool goes_only_by_pause;
};

extern const struct option_table link_option_table;

struct link_options link_options_default(void);

#endif
