#include "filter/app/server.h"

#include <malloc.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/signalfd.h>

#include "filter/app/door/access.h"
#include "filter/app/door/catalog.h"
#include "filter/app/door/devices.h"
#include "filter/app/door/listener.h"
#include "filter/app/queue/store.h"
#include "filter/app/web/baskets.h"
#include "filter/app/web/site.h"
#include "filter/system/environment.h"
#include "raster/job/files/destination.h"

#define RETRY_S 2.0
#define SOCKET_PATH_BYTES sizeof((struct sockaddr_un *)NULL)->sun_path

enum {
    PORT_MAX = 65535,
    DESCRIPTORS_WANTED = 16384,
    MAPPED_FROM_BYTES = 256 * 1024,
    CLOSING_NS = 900 * 1000 * 1000,
    SECOND_NS = 1000 * 1000 * 1000
};

/* It is never freed: a thread that is stuck in a device or a name server may outlast the stop. */
struct server {
    struct door door;
    char folder[PATH_MAX], socket_path[SOCKET_PATH_BYTES];
    int signals;
};

bool server_port_of(const struct fields *options, int *port, struct failure *failure)
{
    const char *text = fields_get(options, "server-port");
    char *end = NULL;
    const long number = text != NULL ? strtol(text, &end, 10) : USUAL_PORT;
    *port = (int)number;
    return (number >= 1 && number <= PORT_MAX && (end == NULL || *end == '\0')) ||
           fail_usage(failure, "server-port takes a number from 1 to %d", PORT_MAX);
}

static bool enter_folder(struct server *server, const char *folder, struct failure *failure)
{
    umask(S_IRWXG | S_IRWXO);
    if (!make_folders(folder, failure))
        return false;
    if (realpath(folder, server->folder) == NULL)
        return fail_errno(failure, "cannot use %s", folder);
    if (snprintf(server->socket_path, sizeof server->socket_path, "%s/" APP_SOCKET,
                 server->folder) >= (int)sizeof server->socket_path)
        return fail(failure, "%s is too long a path for a socket; choose another state-directory",
                    server->folder);
    /* libcups keeps its certificates under one of these. */
    setenv("HOME", server->folder, true);
    setenv("CUPS_SERVERROOT", server->folder, true);
    return true;
}

/* Before any thread starts, so that none of them takes a signal, and PAPPL's handlers never run. */
static bool catch_signals(struct server *server, struct failure *failure)
{
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGINT);
    sigprocmask(SIG_BLOCK, &stops, NULL);
    signal(SIGXFSZ, SIG_IGN);
    server->signals = signalfd(-1, &stops, SFD_CLOEXEC);
    server->door.wake_event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    return (server->signals >= 0 && server->door.wake_event >= 0) ||
           fail_errno(failure, "cannot start");
}

/* Before PAPPL starts, which would take the place of the other server's socket. */
static bool is_alone(const struct server *server, struct failure *failure)
{
    http_t *other = httpConnect2(server->socket_path, 0, NULL, AF_UNIX, HTTP_ENCRYPTION_NEVER, true,
                                 1000, NULL);
    httpClose(other);
    return other == NULL || fail(failure, "another server is running in %s", server->folder);
}

static bool set_up_door(struct door *door, const struct fields *options, struct failure *failure)
{
    door->host = fields_get(options, "listen-hostname") != NULL
                     ? fields_get(options, "listen-hostname")
                     : "localhost";
    door->is_shared = strcmp(door->host, "localhost") != 0;
    httpGetHostname(NULL, door->whole_name, sizeof door->whole_name);
    door->alias = fields_text(options, "server-hostname");
    door->started_s = time(NULL);
    return server_port_of(options, &door->port, failure);
}

static bool open_parts(struct server *server, const struct fields *options, struct failure *failure)
{
    struct door *door = &server->door;
    struct queue_setup setup = {server->folder, context_default(), device_open, catalog_log,
                                .retry_s = RETRY_S};
    if (!context_read_environment(&setup.context, failure))
        return false;
    const struct catalog_setup catalog = {server->folder, fields_get(options, "log-level"),
                                          door->port, door->is_shared};
    if ((setup.listener = door->catalog = catalog_open(&catalog, failure)) == NULL ||
        (door->queue = queue_open(&setup, failure)) == NULL)
        return false;
    catalog_follow(door->catalog, door->queue);
    return (door->baskets = baskets_open(door->queue, failure)) != NULL &&
           access_prepare(door, state_path(door->queue, "admin-password").text, failure);
}

static void serve_connection(struct client *client)
{
    http_serve(client, site_serve);
}

static void *close_parts(void *argument)
{
    const struct door *door = argument;
    baskets_close(door->baskets);
    queue_close(door->queue);
    catalog_close(door->catalog);
    return NULL;
}

/* All is on disk already, so there is no need to wait long. */
static void close_in_time(struct server *server)
{
    pthread_t closer;
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    end.tv_sec += (end.tv_nsec + CLOSING_NS) / SECOND_NS;
    end.tv_nsec = (end.tv_nsec + CLOSING_NS) % SECOND_NS;
    if (pthread_create(&closer, NULL, close_parts, &server->door) == 0)
        pthread_timedjoin_np(closer, NULL, &end);
}

bool server_run(const char *folder, const struct fields *options, struct failure *failure)
{
    static struct server server;
    /* Or else each thread's heap keeps what its largest job took. */
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM_BYTES);
    mallopt(M_ARENA_MAX, 2);
    /* Connections, uploads and the documents of previews each take a descriptor. */
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur < DESCRIPTORS_WANTED) {
        files.rlim_cur = files.rlim_max < DESCRIPTORS_WANTED ? files.rlim_max : DESCRIPTORS_WANTED;
        setrlimit(RLIMIT_NOFILE, &files);
    }
    struct listener *listener = NULL;
    if (enter_folder(&server, folder, failure) && is_alone(&server, failure) &&
        catch_signals(&server, failure) && set_up_door(&server.door, options, failure))
        listener = listener_open(&server.door, server.socket_path, serve_connection, failure);
    const bool is_open = listener != NULL && open_parts(&server, options, failure);
    if (is_open)
        listener_run(listener, server.signals);
    if (listener == NULL || listener_close(listener))
        close_in_time(&server);
    return is_open;
}
