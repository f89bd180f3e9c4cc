/*
 * The wire to a plotter: a serial port, a TCP connection, or a CUPS backend. No call waits longer
 * than it is told to, and one that a signal interrupts returns as if its time had run out.
 */
#ifndef FILTER_LINK_PORT_H
#define FILTER_LINK_PORT_H

#include <stddef.h>

#include "raster/base/clock.h"
#include "raster/base/context.h"
#include "raster/pen/flow.h"

enum { REPLY_BYTES = 64, NO_DESCRIPTOR = -1 };

struct port {
    const struct context *context;
    const char *name;
    int output, input;       /* the second may be NO_DESCRIPTOR */
    double bytes_per_second; /* of a serial line; otherwise 0 */
    bool is_terminal;
    /* Through the side channel of CUPS, or NULL. A pointer, so that plotrip need not load libcups.
     */
    bool (*drain_backend)(struct port *port, double seconds);
    bool awaits_drain;
    bool saw_xoff; /* so nothing below us acts on it */
    char reply[REPLY_BYTES];
    size_t reply_length;
};

struct serial_settings {
    uint32_t baud;
    enum framing framing;
    enum flow flow;
    bool must_be_serial; /* and no other kind of device will do */
};

/* A port's name is a device's path, or else HOST:PORT. */
bool port_is_device(const char *name);

/* Of HOST:PORT, or of a number alone, which is on loopback. The caller calls freeaddrinfo(). */
struct addrinfo *port_find_addresses(const char *name, struct failure *failure);

/* The name was checked when its option was set. */
bool port_open(struct port *port, const char *name, struct serial_settings settings,
               const struct context *context, struct failure *failure);
/* Only for a port from port_open(). */
void port_close(struct port *port);

/* Writes as much as the port takes within the time. */
bool port_write(struct port *port, const void *bytes, size_t size, double seconds, size_t *written,
                struct failure *failure);

/* Gives the next whole reply without its terminator, or NULL. It lasts until the next call. */
bool port_read_reply(struct port *port, double seconds, const char **reply,
                     struct failure *failure);
bool port_discard_replies(struct port *port, struct failure *failure);

/* Waits until no more than `left_bytes` have still to leave the computer. */
bool port_drain(struct port *port, size_t left_bytes, double seconds);

/* Drops what a serial port has not sent, and has it send from now on whatever the plotter says. */
void port_override_flow(struct port *port);

/* Whether the events came. With NO_DESCRIPTOR it only sleeps. */
bool wait_for(int descriptor, short events, double seconds);

#endif
