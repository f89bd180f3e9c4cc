/*
 * Flow control, and the ESC. sequences by which a plotter is asked how it is doing. Each step takes
 * a fraction of a second at most, unless a reply is due, so the caller can watch and cancel.
 */
#ifndef FILTER_LINK_LINK_H
#define FILTER_LINK_LINK_H

#include "filter/link/port.h"
#include "raster/pen/profile.h"

struct link {
    /* Set by the caller. */
    struct port *port;
    const struct profile *profile;
    enum flow flow; /* not FLOW_AUTO */
    double reply_seconds;

    size_t backlog;   /* of the bytes fed, at most so many have not been carried out */
    bool is_paused;   /* by VIEW or the paper lever, when last asked */
    double active_at; /* when bytes last moved */
    double asked_at;  /* for its status */
    double wire_busy_until;
    size_t capacity;
    /* Under a handshake: the letter of the pending ESC. query, or 0. */
    char query;
    size_t query_bytes_sent, unchecked_bytes;
};

/* What FLOW_AUTO means for this model. */
enum flow flow_of_profile(const struct profile *profile);

/* Whether the plotter takes ESC. sequences, and its replies reach us. */
bool link_can_ask(const struct link *link);

/* Clears the plotter's buffer, sets its handshake, and makes sure that it answers. */
bool link_open(struct link *link, struct failure *failure);

/*
 * Passes on as much as is safe, which may be nothing. With no bytes, it works towards knowing
 * `backlog` and `is_paused`; for that, link_can_ask() must hold.
 */
bool link_feed(struct link *link, const uint8_t *bytes, size_t size, size_t *taken,
               struct failure *failure);

/* Looks for the reply to an output instruction that was fed. It has a comma; else gives NULL. */
bool link_collect(struct link *link, const char **reply, struct failure *failure);

/* Brings `is_paused` up to date. No output instruction may be waiting. */
bool link_ask_status(struct link *link, struct failure *failure);

/* Fails if the plotter has lost any bytes since link_open(). */
bool link_check_errors(struct link *link, struct failure *failure);

/*
 * Stops the plot within a few seconds, as far as the plotter allows, and sends `parking`. `rest`
 * would end the instruction that was being fed. Afterwards `backlog` is what will not be drawn.
 */
void link_abort(struct link *link, const uint8_t *rest, size_t rest_size, const char *parking);

/* After a failure: tries for a few seconds to send these, and says whether the port took them. */
bool link_send_last(struct link *link, const uint8_t *bytes, size_t size);

#endif
