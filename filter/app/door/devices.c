/*
 * PAPPL's calls can wait for ever, and the queue must not. So the queue takes over the connection
 * to a plotter on the network. Any other device is fed from a socket, by a thread of its own.
 */
#include "filter/app/door/devices.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>

#include "raster/base/array.h"

#define AVAHI_SOCKET "/run/avahi-daemon/socket"

enum { BLOCK_BYTES = 16 * 1024 };

/* Without it PAPPL 1.3 aborts or hangs when it uses DNS-SD. */
bool is_avahi_running(void)
{
    return access(AVAHI_SOCKET, F_OK) == 0;
}

static void ignore_error(const char *message, void *unused)
{
    (void)message, (void)unused;
}

void devices_list(pappl_devtype_t types, pappl_device_cb_t take, void *receiver)
{
    papplDeviceList(is_avahi_running() ? types : types & ~(pappl_devtype_t)PAPPL_DEVTYPE_DNS_SD,
                    take, receiver, ignore_error, NULL);
}

struct pump {
    pappl_device_t *device;
    int socket;
};

/* A flush tells of no error, but the count of bytes does. */
static bool write_to_device(pappl_device_t *device, const uint8_t *bytes, size_t size)
{
    pappl_devmetrics_t before, after;
    papplDeviceGetMetrics(device, &before);
    if (papplDeviceWrite(device, bytes, size) < 0)
        return false;
    papplDeviceFlush(device);
    return papplDeviceGetMetrics(device, &after)->write_bytes - before.write_bytes == size;
}

/* Bytes leave the socket only when the device has them. To close it with some unread resets it. */
static void *run_pump(void *argument)
{
    struct pump *pump = argument;
    uint8_t block[BLOCK_BYTES];
    for (ssize_t count; (count = recv(pump->socket, block, sizeof block, MSG_PEEK)) > 0 &&
                        (poll(&(struct pollfd){pump->socket, 0, 0}, 1, 0) == 0) &&
                        write_to_device(pump->device, block, (size_t)count);)
        recv(pump->socket, block, (size_t)count, MSG_WAITALL);
    papplDeviceClose(pump->device);
    close(pump->socket);
    free(pump);
    return NULL;
}

/* Closes the device, even if it fails. */
static int start_pump(pappl_device_t *device)
{
    struct pump *pump = malloc(sizeof *pump);
    int ends[2];
    if (pump != NULL && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0) {
        pthread_t thread;
        *pump = (struct pump){device, ends[1]};
        if (pthread_create(&thread, NULL, run_pump, pump) == 0)
            return pthread_detach(thread), ends[0];
        close(ends[0]);
        close(ends[1]);
    }
    papplDeviceClose(device);
    free(pump);
    return -1;
}

/* PAPPL 1 has no call that gives the address it found, but its data begins with the socket. */
static int take_connection(pappl_device_t *device)
{
    const int socket = fcntl(*(const int *)papplDeviceGetData(device), F_DUPFD_CLOEXEC, 0);
    papplDeviceClose(device);
    return socket;
}

static bool has_scheme(const char *uri, const char *scheme)
{
    return strncmp(uri, scheme, strlen(scheme)) == 0;
}

/* An open device keeps what its errors go to, so that cannot be the caller's. */
static _Thread_local struct failure last_error;

static void take_error(const char *message, void *unused)
{
    (void)unused;
    failure_set(&last_error, FAILURE_JOB, "%s", message);
}

int device_open(const char *uri, struct failure *failure)
{
    pappl_device_t *device = NULL;
    last_error = (struct failure){0};
    if (has_scheme(uri, "dnssd:") && !is_avahi_running())
        take_error("Avahi is not running", NULL);
    else
        device = papplDeviceOpen(uri, "plot", take_error, NULL);
    const bool is_on_network = has_scheme(uri, "dnssd:") || has_scheme(uri, "snmp:");
    const int socket = device == NULL  ? -1
                       : is_on_network ? take_connection(device)
                                       : start_pump(device);
    if (socket < 0)
        failure_set(failure, FAILURE_JOB, "cannot open %s: %s", uri,
                    last_error.kind != FAILURE_NONE ? last_error.message : "it may be off");
    return socket;
}
