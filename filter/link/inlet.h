/*
 * The plotter's end of a wire: a serial port that may go away and come back, or a TCP port that
 * serves one sender at a time. It tells its context of each change.
 */
#ifndef FILTER_LINK_INLET_H
#define FILTER_LINK_INLET_H

#include <limits.h>

#include "filter/link/port.h"

enum arrival {
    ARRIVAL_BYTES, /* or none, in the time */
    ARRIVAL_LOST,
    ARRIVAL_STOPPED /* the context is cancelled, and what had arrived has been given */
};

enum { SENDER_NAME_BYTES = 64 };

struct inlet {
    const struct context *context;
    const char *name;
    char label[PATH_MAX]; /* for messages, with the address and port that were given us */
    struct serial_settings settings;
    int server; /* NO_DESCRIPTOR for a serial port */
    struct port port;
    char sender[SENDER_NAME_BYTES]; /* the address of the last to connect; or empty */
    bool is_connected, has_waiting_sender;
    double idle_seconds, heard_at;
    size_t bytes_after_cancel;
};

/* A sender that is silent for `idle_seconds` gives way to one that waits. */
bool inlet_open(struct inlet *inlet, const char *name, struct serial_settings settings,
                double idle_seconds, const struct context *context, struct failure *failure);

/* `size` is the room, and becomes the count. */
enum arrival inlet_receive(struct inlet *inlet, uint8_t *bytes, size_t *size, double seconds);

/* As much as the port takes without waiting. */
size_t inlet_send(struct inlet *inlet, const uint8_t *bytes, size_t size);

void inlet_close(struct inlet *inlet);

#endif
