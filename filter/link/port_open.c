/* Opens and sets up the ports that `plotrip send` and `plotrip listen` take. */
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "filter/link/port.h"
#include "raster/base/array.h"

#define CONNECT_SECONDS 10.0

static const struct {
    uint32_t baud;
    speed_t code;
} speeds[] = {{300, B300},   {600, B600},     {1200, B1200},   {2400, B2400},   {4800, B4800},
              {9600, B9600}, {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};

static const struct {
    tcflag_t flags;
    int bits; /* with the start bit */
} framings[] = {
    [FRAMING_8N1] = {CS8, 10},          [FRAMING_8N2] = {CS8 | CSTOPB, 11},
    [FRAMING_7E1] = {CS7 | PARENB, 10}, [FRAMING_7O1] = {CS7 | PARENB | PARODD, 10},
    [FRAMING_8E1] = {CS8 | PARENB, 11}, [FRAMING_8O1] = {CS8 | PARENB | PARODD, 11},
};

static bool set_up_serial(struct port *port, struct termios *terminal,
                          struct serial_settings settings, struct failure *failure)
{
    size_t speed = 0;
    while (speed < COUNT_OF(speeds) && speeds[speed].baud != settings.baud)
        speed++;
    if (speed == COUNT_OF(speeds))
        return fail_usage(failure, "--baud takes 300, 600, 1200, 2400, 4800, 9600, 19200, 38400, "
                                   "57600 or 115200");
    cfmakeraw(terminal);
    cfsetspeed(terminal, speeds[speed].code);
    terminal->c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    terminal->c_iflag |= settings.flow == FLOW_XONXOFF ? IXON : 0;
    terminal->c_cflag &= ~(tcflag_t)(CSIZE | CSTOPB | PARODD | CRTSCTS);
    terminal->c_cflag |= CLOCAL | CREAD | framings[settings.framing].flags |
                         (settings.flow == FLOW_HARDWARE ? CRTSCTS : 0);
    terminal->c_cc[VSTART] = CSTART;
    terminal->c_cc[VSTOP] = CSTOP;
    port->is_terminal = true;
    port->bytes_per_second = (double)settings.baud / framings[settings.framing].bits;
    return tcsetattr(port->output, TCSANOW, terminal) == 0 ||
           fail_errno(failure, "%s does not take this baud rate and framing", port->name);
}

static bool refuse_device(const struct port *port, struct serial_settings settings,
                          const char *advice, struct failure *failure)
{
    return fail_usage(failure, "%s is not a serial port; %s", port->name,
                      settings.must_be_serial ? "name one, such as /dev/ttyUSB0" : advice);
}

static bool open_device(struct port *port, struct serial_settings settings, struct failure *failure)
{
    struct stat status;
    if (stat(port->name, &status) == 0 && !S_ISCHR(status.st_mode))
        return refuse_device(port, settings, "to write a file, convert the plot with --format hpgl",
                             failure);
    port->output = open(port->name, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->output < 0 && errno == EACCES)
        return fail(failure,
                    "no permission to open %s; add your user to the port's group, usually dialout",
                    port->name);
    if (port->output < 0)
        return fail_errno(failure, "cannot open %s", port->name);
    if (flock(port->output, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail(failure, "%s is in use; wait for the other program to end", port->name);
    struct termios terminal;
    if (tcgetattr(port->output, &terminal) == 0)
        return set_up_serial(port, &terminal, settings, failure);
    return settings.flow == FLOW_NONE || refuse_device(port, settings, "give --flow none", failure);
}

/* Leaves the cause in errno. */
static int connect_to(const struct addrinfo *address)
{
    const int socket_ = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (socket_ < 0)
        return NO_DESCRIPTOR;
    int error = connect(socket_, address->ai_addr, address->ai_addrlen) == 0 ? 0 : errno;
    if (error == EINPROGRESS) {
        error = ETIMEDOUT;
        if (wait_for(socket_, POLLOUT, CONNECT_SECONDS))
            getsockopt(socket_, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    }
    if (error != 0) {
        close(socket_);
        errno = error;
        return NO_DESCRIPTOR;
    }
    /* A query must not wait for more bytes to go with it. */
    setsockopt(socket_, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return socket_;
}

struct addrinfo *port_find_addresses(const char *name, struct failure *failure)
{
    const char *colon = strrchr(name, ':'), *service = colon != NULL ? colon + 1 : name;
    char host[NI_MAXHOST] = "127.0.0.1";
    if (colon != NULL) {
        const int brackets = name[0] == '[' && colon[-1] == ']';
        snprintf(host, sizeof host, "%.*s", (int)(colon - name) - 2 * brackets, name + brackets);
    }
    if (strtoul(service, NULL, 10) > UINT16_MAX) {
        fail_usage(failure, "there is no TCP port %s; the last is %d", service, UINT16_MAX);
        return NULL;
    }
    struct addrinfo *addresses;
    const int error =
        getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &addresses);
    if (error == 0)
        return addresses;
    fail(failure, "cannot find %s: %s", name, gai_strerror(error));
    return NULL;
}

static bool open_connection(struct port *port, struct failure *failure)
{
    struct addrinfo *addresses = port_find_addresses(port->name, failure);
    if (addresses == NULL)
        return false;
    for (const struct addrinfo *address = addresses;
         address != NULL && port->output < 0 && !is_cancelled(port->context);
         address = address->ai_next)
        port->output = connect_to(address);
    if (port->output < 0 && keep_going(port->context, failure))
        failure_set_errno(failure, FAILURE_WRITE, "cannot connect to %s", port->name);
    freeaddrinfo(addresses);
    return port->output >= 0;
}

bool port_is_device(const char *name)
{
    return strchr(name, '/') != NULL;
}

bool port_open(struct port *port, const char *name, struct serial_settings settings,
               const struct context *context, struct failure *failure)
{
    *port = (struct port){.context = context, .name = name, .output = NO_DESCRIPTOR};
    const bool is_open = port_is_device(name) ? open_device(port, settings, failure)
                                              : open_connection(port, failure);
    port->input = settings.flow == FLOW_NONE ? NO_DESCRIPTOR : port->output;
    if (!is_open && port->output >= 0)
        close(port->output);
    return is_open;
}

void port_close(struct port *port)
{
    /* Closing a serial port waits for its output, and closing over unread input resets TCP. */
    if (port->is_terminal && !port_drain(port, 0, 0))
        tcflush(port->output, TCOFLUSH);
    char unread[4096];
    recv(port->output, unread, sizeof unread, MSG_DONTWAIT);
    close(port->output);
}
