#include "filter/link/inlet.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The byte limit is above the kernel's buffers, but still ends a sender that never stops. */
enum { WAITING_SENDERS_MAX = 16, BYTES_AFTER_CANCEL_MAX = 8 << 20 };

/* Leaves the cause in errno. */
static int listen_at(const struct addrinfo *address)
{
    const int server = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (server < 0)
        return NO_DESCRIPTOR;
    setsockopt(server, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(server, address->ai_addr, address->ai_addrlen) == 0 &&
        listen(server, WAITING_SENDERS_MAX) == 0)
        return server;
    close(server);
    return NO_DESCRIPTOR;
}

static bool open_server(struct inlet *inlet, struct failure *failure)
{
    struct addrinfo *addresses = port_find_addresses(inlet->name, failure);
    if (addresses == NULL)
        return false;
    inlet->server = listen_at(addresses);
    if (inlet->server < 0)
        fail_errno(failure, "cannot listen on %s", inlet->name);
    freeaddrinfo(addresses);
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    char host[NI_MAXHOST], service[NI_MAXSERV];
    if (inlet->server >= 0 && getsockname(inlet->server, (struct sockaddr *)&address, &size) == 0 &&
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, service, sizeof service,
                    NI_NUMERICHOST | NI_NUMERICSERV) == 0)
        snprintf(inlet->label, sizeof inlet->label, strchr(host, ':') != NULL ? "[%s]:%s" : "%s:%s",
                 host, service);
    return inlet->server >= 0;
}

bool inlet_open(struct inlet *inlet, const char *name, struct serial_settings settings,
                double idle_seconds, const struct context *context, struct failure *failure)
{
    *inlet = (struct inlet){.context = context,
                            .name = name,
                            .settings = settings,
                            .server = NO_DESCRIPTOR,
                            .idle_seconds = idle_seconds};
    snprintf(inlet->label, sizeof inlet->label, "%s", name);
    if (!port_is_device(name))
        return open_server(inlet, failure);
    inlet->is_connected = port_open(&inlet->port, name, settings, context, failure);
    return inlet->is_connected;
}

static void await_sender(struct inlet *inlet, double seconds)
{
    if (inlet->server < 0) {
        wait_for(NO_DESCRIPTOR, 0, seconds);
        inlet->is_connected = port_open(&inlet->port, inlet->name, inlet->settings, inlet->context,
                                        &(struct failure){0});
        if (inlet->is_connected)
            report_news(inlet->context, "%s is back", inlet->label);
        return;
    }
    if (!wait_for(inlet->server, POLLIN, seconds))
        return;
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    const int sender =
        accept4(inlet->server, (struct sockaddr *)&address, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (sender < 0) {
        wait_for(NO_DESCRIPTOR, 0, seconds);
        return;
    }
    if (getnameinfo((struct sockaddr *)&address, size, inlet->sender, sizeof inlet->sender, NULL, 0,
                    NI_NUMERICHOST) != 0)
        inlet->sender[0] = '\0';
    setsockopt(sender, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    inlet->port = (struct port){inlet->context, inlet->label, sender, .input = sender};
    inlet->is_connected = true;
    inlet->has_waiting_sender = false;
    inlet->heard_at = clock_seconds();
}

static enum arrival hang_up(struct inlet *inlet, const char *what)
{
    report_news(inlet->context, "%s: %s", inlet->label, what);
    port_close(&inlet->port);
    inlet->is_connected = false;
    return ARRIVAL_LOST;
}

static enum arrival note_silence(struct inlet *inlet, bool is_stopping)
{
    const bool is_other_waiting = inlet->server >= 0 && wait_for(inlet->server, POLLIN, 0);
    if (is_other_waiting &&
        (is_stopping || clock_seconds() > inlet->heard_at + inlet->idle_seconds))
        return hang_up(inlet, "an idle sender was disconnected, as another is waiting");
    if (is_other_waiting && !inlet->has_waiting_sender)
        report_news(inlet->context, "%s: another sender waits for its turn", inlet->label);
    inlet->has_waiting_sender = is_other_waiting;
    return is_stopping ? ARRIVAL_STOPPED : ARRIVAL_BYTES;
}

enum arrival inlet_receive(struct inlet *inlet, uint8_t *bytes, size_t *size, double seconds)
{
    const size_t room = *size;
    const bool is_stopping = is_cancelled(inlet->context);
    *size = 0;
    if (inlet->bytes_after_cancel > BYTES_AFTER_CANCEL_MAX)
        return ARRIVAL_STOPPED;
    if (!inlet->is_connected) {
        if (!is_stopping || inlet->server >= 0)
            await_sender(inlet, is_stopping ? 0 : seconds);
        inlet->bytes_after_cancel += is_stopping ? BYTES_AFTER_CANCEL_MAX / WAITING_SENDERS_MAX : 0;
        return is_stopping && !inlet->is_connected ? ARRIVAL_STOPPED : ARRIVAL_BYTES;
    }
    if (!wait_for(inlet->port.input, POLLIN, is_stopping ? 0 : seconds))
        return note_silence(inlet, is_stopping);
    const ssize_t count = read(inlet->port.input, bytes, room);
    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return ARRIVAL_BYTES;
    if (count <= 0)
        return hang_up(inlet, inlet->server < 0 ? "the port has gone; waiting for it to come back"
                              : count == 0      ? "the sender has hung up; waiting for the next"
                                                : "the connection was lost");
    *size = (size_t)count;
    inlet->heard_at = clock_seconds();
    inlet->bytes_after_cancel += is_stopping ? room : 0;
    return ARRIVAL_BYTES;
}

size_t inlet_send(struct inlet *inlet, const uint8_t *bytes, size_t size)
{
    /* A port that has failed says so when it is next read. */
    size_t written = 0;
    return inlet->is_connected &&
                   port_write(&inlet->port, bytes, size, 0, &written, &(struct failure){0})
               ? written
               : size;
}

void inlet_close(struct inlet *inlet)
{
    if (inlet->is_connected)
        port_close(&inlet->port);
    if (inlet->server >= 0)
        close(inlet->server);
}
