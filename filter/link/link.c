/*
 * With polling we count the plotter's buffer ourselves. With a handshake the port holds the bytes
 * back, and we only keep its queue short, so that a cancel is not stuck behind a minute of drawing.
 */
#include "filter/link/link.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ESCAPE "\033."

#define STEP_SECONDS 0.1
#define POLL_PAUSE_SECONDS 0.01
#define STATUS_AFTER_SECONDS 0.5
/* Long enough for any last line and for parking, so a query seldom overlaps the reply to them. */
#define LAST_MOVE_SECONDS 10.0
#define ABORT_SECONDS 1.5

enum {
    STATUS_EMPTY = 8,
    STATUS_PAUSED = 16 | 32,
    ERROR_FRAMING = 15,
    ERROR_OVERFLOW = 16,
    XOFF_THRESHOLD_MOST = 81,
    POLLED_CHUNK_BYTES = 256,
    CHECK_EVERY_BYTES = 2048,
    UNPACED_CHUNK_BYTES = 512,
    UNKNOWN_BUFFER_BYTES = 1024
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

enum flow flow_of_profile(const struct profile *profile)
{
    if (profile->flow != FLOW_AUTO)
        return profile->flow;
    return profile->buffer_bytes > 0 ? FLOW_POLL : FLOW_HARDWARE;
}

bool link_can_ask(const struct link *link)
{
    return link->flow != FLOW_NONE && link->profile->buffer_bytes > 0;
}

static struct option_spelling flow_spelled(const struct link *link, const char *value)
{
    return option_spelled(link->port->context->caller, "flow", value);
}

static bool no_answer(const struct link *link, struct failure *failure)
{
    return keep_going(link->port->context, failure) &&
           fail(failure,
                "the plotter on %s does not answer; check that it is on, that the cable is a "
                "null-modem one, and that its switches match the baud rate and framing; if the "
                "link cannot carry replies, use %s",
                link->port->name, flow_spelled(link, "none").text);
}

/* False, with no failure, if the time runs out. */
static bool write_within(struct link *link, const void *bytes, size_t size, double seconds,
                         struct failure *failure)
{
    const double deadline = clock_seconds() + seconds;
    const double rate = link->port->bytes_per_second;
    for (size_t done = 0, written; done < size; done += written) {
        if (clock_seconds() > deadline || !port_write(link->port, (const char *)bytes + done,
                                                      size - done, STEP_SECONDS, &written, failure))
            return false;
    }
    if (rate > 0)
        link->wire_busy_until = clock_seconds() + (double)size / rate;
    return true;
}

static bool tell(struct link *link, const void *bytes, size_t size, struct failure *failure)
{
    const double seconds = is_cancelled(link->port->context) ? ABORT_SECONDS : link->reply_seconds;
    const double busy_seconds = greater(link->wire_busy_until - clock_seconds(), 0);
    if (!write_within(link, bytes, size, seconds, failure))
        return no_answer(link, failure);
    link->wire_busy_until += busy_seconds;
    return true;
}

/* A cancel leaves a little time, so that the reply is not taken for that of a later query. */
static bool await_reply(struct link *link, const char **reply, struct failure *failure)
{
    const double start = greater(clock_seconds(), link->wire_busy_until);
    for (*reply = NULL; *reply == NULL;) {
        if (clock_seconds() >
            start + (is_cancelled(link->port->context) ? ABORT_SECONDS : link->reply_seconds))
            return no_answer(link, failure);
        if (!port_read_reply(link->port, STEP_SECONDS, reply, failure))
            return false;
    }
    link->wire_busy_until = 0;
    return true;
}

static bool read_number(const struct link *link, const char *reply, size_t *number,
                        struct failure *failure)
{
    *number = strtoul(reply, NULL, 10);
    return (reply[strspn(reply, "0123456789")] == '\0' && strlen(reply) < 10) ||
           fail(failure,
                "the plotter on %s answers '%s' instead of a number; check that its switches match "
                "the baud rate and framing",
                link->port->name, reply);
}

static bool ask(struct link *link, char letter, size_t *number, struct failure *failure)
{
    const char query[] = {ESCAPE[0], ESCAPE[1], letter};
    const char *reply;
    return port_discard_replies(link->port, failure) && tell(link, query, sizeof query, failure) &&
           await_reply(link, &reply, failure) && read_number(link, reply, number, failure);
}

static void note_status(struct link *link, size_t status)
{
    link->asked_at = clock_seconds();
    link->is_paused = (status & STATUS_PAUSED) != 0;
    if (status & STATUS_EMPTY)
        link->backlog = 0;
}

bool link_ask_status(struct link *link, struct failure *failure)
{
    size_t status;
    if (!ask(link, 'O', &status, failure))
        return false;
    note_status(link, status);
    return true;
}

static void note_room(struct link *link, size_t free_bytes)
{
    if (free_bytes > link->capacity)
        link->capacity = free_bytes;
    const size_t backlog = link->capacity - free_bytes;
    if (backlog < link->backlog) {
        link->active_at = clock_seconds();
        link->is_paused = false;
    }
    link->backlog = backlog;
}

static bool ask_room(struct link *link, size_t *free_bytes, struct failure *failure)
{
    if (!ask(link, 'B', free_bytes, failure))
        return false;
    note_room(link, *free_bytes);
    return true;
}

static bool check_error(const struct link *link, size_t error, struct failure *failure)
{
    if (error == ERROR_OVERFLOW)
        return fail(failure,
                    "the plotter's buffer overflowed, so the plot is damaged; check the handshake "
                    "and its wiring, or use %s",
                    flow_spelled(link, "poll").text);
    return error != ERROR_FRAMING ||
           fail(failure, "the plotter received garbled bytes, so the plot may be damaged; check "
                         "the cable, the baud rate and the framing");
}

static bool seems_stalled(const struct link *link)
{
    return clock_seconds() > greater(link->active_at, link->asked_at) + STATUS_AFTER_SECONDS;
}

bool link_open(struct link *link, struct failure *failure)
{
    link->active_at = clock_seconds();
    link->capacity = UNKNOWN_BUFFER_BYTES;
    if (link->flow == FLOW_POLL && !link_can_ask(link))
        return fail_usage(failure, "the %s cannot be polled; set %s to hardware, xonxoff or none",
                          link->profile->title, flow_spelled(link, NULL).text);
    if (!link_can_ask(link))
        return true;

    /* On; abort any reply; empty the buffer; default handshake. Reading the error clears it. */
    static const char greeting[] = ESCAPE "(" ESCAPE "J" ESCAPE "K" ESCAPE "R";
    size_t old_error;
    if (!tell(link, greeting, strlen(greeting), failure) || !ask(link, 'E', &old_error, failure) ||
        !ask(link, 'B', &link->capacity, failure))
        return false;
    if (link->flow == FLOW_POLL)
        return true;
    char handshake[32];
    snprintf(handshake, sizeof handshake, ESCAPE "I%zu%s",
             smaller(link->capacity / 3, XOFF_THRESHOLD_MOST),
             link->flow == FLOW_XONXOFF ? ";;17:" ESCAPE "N;19:" : ":" ESCAPE "@;1:");
    return tell(link, handshake, strlen(handshake), failure);
}

static bool feed_polled(struct link *link, const uint8_t *bytes, size_t size, size_t *taken,
                        struct failure *failure)
{
    size_t free_bytes;
    if (!ask_room(link, &free_bytes, failure))
        return false;
    /* A 7475A has been seen to overflow when it was filled to the last byte. */
    const size_t reserve = link->capacity / 8;
    if (size > 0 && free_bytes > reserve && free_bytes - reserve >= smaller(size, reserve)) {
        const size_t count = smaller(smaller(size, free_bytes - reserve), POLLED_CHUNK_BYTES);
        if (!tell(link, bytes, count, failure))
            return false;
        *taken = count;
        link->backlog += count;
        return true;
    }
    wait_for(NO_DESCRIPTOR, 0, link->is_paused ? STEP_SECONDS : POLL_PAUSE_SECONDS);
    return !seems_stalled(link) || link_ask_status(link, failure);
}

static bool check_xoff(const struct link *link, struct failure *failure)
{
    return !link->port->saw_xoff || link->flow != FLOW_XONXOFF ||
           fail(failure,
                "%s ignores the plotter's XOFF and keeps sending; turn on its XON/XOFF flow "
                "control, or change %s",
                link->port->name, flow_spelled(link, NULL).text);
}

/* A handshake holds a query back like any other bytes, so its reply may take any time. */
static bool continue_query(struct link *link, struct failure *failure)
{
    const char query[] = {ESCAPE[0], ESCAPE[1], link->query};
    size_t number;
    if (link->query_bytes_sent < sizeof query) {
        if (!port_write(link->port, query + link->query_bytes_sent,
                        sizeof query - link->query_bytes_sent, STEP_SECONDS, &number, failure))
            return false;
        link->query_bytes_sent += number;
        return true;
    }
    const char *reply;
    if (!port_read_reply(link->port, STEP_SECONDS, &reply, failure) || !check_xoff(link, failure))
        return false;
    if (reply == NULL)
        return true;
    link->query = 0;
    link->query_bytes_sent = link->unchecked_bytes = 0;
    if (!read_number(link, reply, &number, failure))
        return false;
    if (query[2] == 'B')
        note_room(link, number);
    else if (query[2] == 'O')
        note_status(link, number);
    return query[2] != 'E' || check_error(link, number, failure);
}

static bool feed_stream(struct link *link, const uint8_t *bytes, size_t size, size_t *taken,
                        struct failure *failure)
{
    struct port *port = link->port;
    const double rate = port->bytes_per_second;
    const size_t chunk = rate > 0 ? (size_t)(rate * STEP_SECONDS) : UNPACED_CHUNK_BYTES;
    /* Half a chunk is kept in reserve, so that the wire never falls idle. */
    const double early = link->wire_busy_until - STEP_SECONDS / 2 - clock_seconds();
    if (early > 0)
        wait_for(NO_DESCRIPTOR, 0, early);
    if (!port_drain(port, chunk, STEP_SECONDS))
        return true;
    if (!port_write(port, bytes, smaller(size, chunk), STEP_SECONDS, taken, failure))
        return false;
    if (*taken > 0) {
        link->active_at = clock_seconds();
        link->unchecked_bytes += *taken;
        link->backlog = smaller(link->backlog + *taken, link->capacity + 3 * chunk);
        if (rate > 0)
            link->wire_busy_until =
                greater(link->wire_busy_until, link->active_at) + (double)*taken / rate;
    }
    return true;
}

bool link_feed(struct link *link, const uint8_t *bytes, size_t size, size_t *taken,
               struct failure *failure)
{
    *taken = 0;
    if (link->flow == FLOW_POLL)
        return feed_polled(link, bytes, size, taken, failure);
    if (link->query != 0)
        return continue_query(link, failure);
    if (!port_discard_replies(link->port, failure) || !check_xoff(link, failure))
        return false;
    if (link_can_ask(link) && link->unchecked_bytes > (size > 0 ? CHECK_EVERY_BYTES : 0)) {
        link->query = 'E'; /* a handshake that fails should not spoil a whole sheet */
    } else if (size == 0) {
        wait_for(NO_DESCRIPTOR, 0, POLL_PAUSE_SECONDS);
        link->query = seems_stalled(link) ? 'O' : 'B';
    }
    return link->query != 0 || feed_stream(link, bytes, size, taken, failure);
}

/* The reply may still overtake that to ESC.O. Only it has commas, so the two can be told apart. */
static bool ask_status_meanwhile(struct link *link, const char **reply, struct failure *failure)
{
    size_t status;
    if (!tell(link, ESCAPE "O", strlen(ESCAPE "O"), failure) || !await_reply(link, reply, failure))
        return false;
    if (strchr(*reply, ',') != NULL) {
        wait_for(NO_DESCRIPTOR, 0, STATUS_AFTER_SECONDS); /* the other is then discarded */
        return true;
    }
    if (!read_number(link, *reply, &status, failure))
        return false;
    note_status(link, status);
    *reply = NULL;
    return true;
}

bool link_collect(struct link *link, const char **reply, struct failure *failure)
{
    if (!port_read_reply(link->port, STEP_SECONDS, reply, failure))
        return false;
    if (*reply == NULL &&
        clock_seconds() > greater(link->active_at, link->asked_at) + LAST_MOVE_SECONDS &&
        !ask_status_meanwhile(link, reply, failure))
        return false;
    if (*reply != NULL && strchr(*reply, ',') == NULL)
        *reply = NULL;
    if (*reply != NULL) {
        link->active_at = clock_seconds();
        link->backlog = 0;
        link->is_paused = false;
    }
    return true;
}

bool link_check_errors(struct link *link, struct failure *failure)
{
    size_t error;
    return ask(link, 'E', &error, failure) && check_error(link, error, failure);
}

static bool deliver(struct link *link, const char *text, struct failure *failure)
{
    return write_within(link, text, strlen(text), ABORT_SECONDS, failure) &&
           port_drain(link->port, 0, ABORT_SECONDS);
}

void link_abort(struct link *link, const uint8_t *rest, size_t rest_size, const char *parking)
{
    struct failure ignored = {0}; /* it would only hide the reason for stopping */
    if (!link_can_ask(link)) {
        /* A number that was cut short would send the pen astray. */
        if (write_within(link, rest, rest_size, ABORT_SECONDS, &ignored) &&
            deliver(link, parking, &ignored) && is_cancelled(link->port->context))
            link->backlog = 0;
        return;
    }
    size_t free_bytes;
    if (link->flow == FLOW_POLL && link->backlog > 0 && is_cancelled(link->port->context))
        ask_room(link, &free_bytes, &ignored);
    char stop[32];
    snprintf(stop, sizeof stop, ESCAPE "J" ESCAPE "K;%s", parking);
    if (!deliver(link, stop, &ignored) && link->port->is_terminal) {
        port_override_flow(link->port);
        deliver(link, stop, &ignored);
    }
}

bool link_send_last(struct link *link, const uint8_t *bytes, size_t size)
{
    const bool is_taken = write_within(link, bytes, size, ABORT_SECONDS, &(struct failure){0});
    if (is_taken && size > 0)
        port_drain(link->port, 0, ABORT_SECONDS);
    return is_taken;
}
