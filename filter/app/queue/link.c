#include "filter/app/queue/link.h"

#include <cups/http.h>
#include <errno.h>
#include <linux/sockios.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "raster/base/clock.h"

#define LOOK_MS 100
#define CONNECT_S 10.0
#define AFTER_CANCEL_S 3.0
/* A plotter closes the connection when it has read all. One that never does gets this long. */
#define CLOSING_S 60.0

enum { RAW_PORT = 9100, IDLE_BEFORE_PROBE_S = 30 };

/* A receiver offers no less than a quarter of its buffer as its window. */
enum { BUFFER_IN_WINDOWS = 4, LEAST_BUFFER_BYTES = 256 << 10, UNKNOWN_BUFFER_BYTES = 8 << 20 };

/* Where Linux 5.4 added tcpi_snd_wnd to TCP_INFO. The C library's structure ends before it. */
enum { WINDOW_WORD = 57 };

struct plotter_address {
    char host[HTTP_MAX_HOST];
    int port;
};

static bool parse_address(const char *uri, struct plotter_address *address)
{
    char scheme[32], user[256], resource[256];
    if (httpSeparateURI(HTTP_URI_CODING_ALL, uri, scheme, sizeof scheme, user, sizeof user,
                        address->host, sizeof address->host, &address->port, resource,
                        sizeof resource) < HTTP_URI_STATUS_OK)
        return false;
    address->port = address->port > 0 ? address->port : RAW_PORT;
    return strcmp(scheme, "socket") == 0 && address->host[0] != '\0';
}

bool link_takes(const char *uri)
{
    struct plotter_address address;
    return parse_address(uri, &address);
}

bool is_same_plotter(const char *uri, const char *other_uri)
{
    struct plotter_address one, other;
    if (!parse_address(uri, &one) || !parse_address(other_uri, &other))
        return strcmp(uri, other_uri) == 0;
    return strcasecmp(one.host, other.host) == 0 && one.port == other.port;
}

static int error_of(int socket)
{
    int error = 0;
    getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    return error;
}

/* Gives 0 or an errno. */
static int connect_to(struct link *link, const struct addrinfo *address)
{
    link->socket = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (link->socket < 0)
        return errno;
    int error = connect(link->socket, address->ai_addr, address->ai_addrlen) == 0 ? 0 : errno;
    for (const double start_s = clock_seconds(); error == EINPROGRESS;)
        if (poll(&(struct pollfd){link->socket, POLLOUT, 0}, 1, LOOK_MS) > 0)
            error = error_of(link->socket);
        else if (atomic_load(link->is_cancelled) || clock_seconds() - start_s > CONNECT_S)
            error = ETIMEDOUT;
    if (error != 0)
        link_close(link);
    return error;
}

bool link_connect(struct link *link, const char *uri, struct failure *failure)
{
    struct plotter_address address;
    char port[sizeof "-2147483648"];
    if (!parse_address(uri, &address))
        return fail(failure, "%s is no address of a plotter", uri);
    snprintf(port, sizeof port, "%d", address.port);
    struct addrinfo *found;
    int error =
        getaddrinfo(address.host, port, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (error != 0)
        return fail(failure, "cannot find %s: %s", address.host, gai_strerror(error));
    for (const struct addrinfo *each = found; each != NULL && link->socket < 0;
         each = each->ai_next)
        error = connect_to(link, each);
    freeaddrinfo(found);
    errno = error;
    return link->socket >= 0 ||
           fail_errno(failure, "cannot connect to %s, port %s", address.host, port);
}

void link_watch_for_silence(const struct link *link)
{
    setsockopt(link->socket, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    setsockopt(link->socket, IPPROTO_TCP, TCP_KEEPIDLE, &(int){IDLE_BEFORE_PROBE_S}, sizeof(int));
}

/* False while some bytes are still on their way. */
static bool note_progress(struct link *link)
{
    int pending_bytes = 0;
    uint32_t info[WINDOW_WORD + 1] = {0};
    if (getsockopt(link->socket, IPPROTO_TCP, TCP_INFO, info, &(socklen_t){sizeof info}) == 0 &&
        info[WINDOW_WORD] > link->widest_window_bytes)
        link->widest_window_bytes = info[WINDOW_WORD];
    ioctl(link->socket, SIOCOUTQ, &pending_bytes);
    if (link->sent_bytes > link->acknowledged_bytes + (uint64_t)pending_bytes) {
        link->acknowledged_bytes = link->sent_bytes - (uint64_t)pending_bytes;
        link->progress_s = clock_seconds();
    }
    return pending_bytes == 0;
}

uint64_t link_safe_bytes(const struct link *link)
{
    if (link->is_finished)
        return link->sent_bytes;
    const uint64_t buffer_bytes =
        link->widest_window_bytes == 0
            ? UNKNOWN_BUFFER_BYTES
            : LEAST_BUFFER_BYTES + (uint64_t)link->widest_window_bytes * BUFFER_IN_WINDOWS;
    return link->acknowledged_bytes > buffer_bytes ? link->acknowledged_bytes - buffer_bytes : 0;
}

static bool break_off(struct link *link, int error, struct failure *failure)
{
    link->is_broken = true;
    errno = error;
    return fail_write_errno(failure, "the connection to the plotter broke");
}

static bool may_wait(struct link *link, struct failure *failure)
{
    const double now_s = clock_seconds();
    if (link->progress_s == 0)
        link->progress_s = now_s;
    if (link->cancel_s == 0 && atomic_load(link->is_cancelled))
        link->cancel_s = now_s;
    if (link->is_broken || atomic_load(link->must_stop) ||
        (link->cancel_s != 0 && now_s - link->cancel_s > AFTER_CANCEL_S))
        return break_off(link, ECANCELED, failure);
    link->on_wait(link->listener, now_s - link->progress_s);
    return true;
}

bool link_write(void *receiver, const uint8_t *bytes, size_t size, struct failure *failure)
{
    struct link *link = receiver;
    if (note_progress(link))
        link->progress_s = clock_seconds();
    for (size_t done = 0; done < size;) {
        if (!may_wait(link, failure))
            return false;
        const ssize_t count =
            send(link->socket, bytes + done, size - done, MSG_NOSIGNAL | MSG_DONTWAIT);
        if (count < 0 && errno != EAGAIN && errno != EINTR)
            return break_off(link, errno, failure);
        if (count < 0)
            poll(&(struct pollfd){link->socket, POLLOUT, 0}, 1, LOOK_MS);
        done += count > 0 ? (size_t)count : 0;
        link->sent_bytes += count > 0 ? (size_t)count : 0;
        note_progress(link);
    }
    return true;
}

bool link_finish(struct link *link, struct failure *failure)
{
    shutdown(link->socket, SHUT_WR);
    for (bool has_closed = false; may_wait(link, failure);) {
        /* Once the plotter has closed its side, only the acknowledgements are waited for. */
        poll(&(struct pollfd){has_closed ? -1 : link->socket, POLLIN, 0}, 1,
             has_closed ? 1 : LOOK_MS);
        uint8_t answer[4096];
        const ssize_t count = recv(link->socket, answer, sizeof answer, MSG_DONTWAIT);
        const int reading_error = count < 0 && errno != EAGAIN && errno != EINTR ? errno : 0;
        const bool is_acknowledged = note_progress(link);
        const int error = reading_error != 0 ? reading_error : error_of(link->socket);
        if (error != 0)
            return break_off(link, error, failure);
        has_closed |= count == 0;
        link->is_finished =
            is_acknowledged && (has_closed || clock_seconds() - link->progress_s > CLOSING_S);
        if (link->is_finished)
            return true;
    }
    return false;
}

void link_close(struct link *link)
{
    if (link->socket < 0)
        return;
    if (!link->is_finished && link->sent_bytes > 0)
        setsockopt(link->socket, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0},
                   sizeof(struct linger));
    close(link->socket);
    link->socket = -1;
}
