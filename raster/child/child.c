#include "raster/child/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "raster/base/array.h"
#include "raster/base/clock.h"
#include "raster/child/folder.h"
#include "raster/child/spawn.h"

#define SIZE_CHECK_INTERVAL_S 0.1

enum { WATCH_MS = 100, EXIT_WATCH_MS = 1, PIPE_BYTES = 1 << 20 };

struct child {
    struct child_setup setup;
    const struct context *context;
    struct child_folder folder;
    pid_t process; /* not positive once it has been waited for */
    int status;
    int output, messages; /* -1 at their end */
    double next_size_check_s;
    char line[MESSAGE_BYTES]; /* the start of the message that is arriving */
    size_t line_length;
};

static void close_pipe(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

struct child *child_start(const struct child_setup *setup, const struct context *context,
                          struct failure *failure)
{
    struct child *child = allocate(1, sizeof *child, failure);
    if (child == NULL)
        return NULL;
    int output[2] = {-1, -1}, messages[2] = {-1, -1};
    child->setup = *setup;
    child->context = context;
    if (pipe2(output, O_CLOEXEC) != 0 || pipe2(messages, O_CLOEXEC) != 0)
        fail_errno(failure, "cannot start %s", setup->title);
    else if (child_folder_make(&child->folder, setup->title, context, failure))
        child->process = spawn_confined(setup, child->folder.path, output[1], messages[1],
                                        &context->limits, failure);
    close_pipe(&output[1]);
    close_pipe(&messages[1]);
    child->output = output[0];
    child->messages = messages[0];
    if (child->process > 0) {
        fcntl(child->output, F_SETPIPE_SZ, PIPE_BYTES);
        return child;
    }
    child_free(child);
    return NULL;
}

/* After a read that gave nothing. */
static bool end_pipe(const struct child *child, int *descriptor, ssize_t count,
                     struct failure *failure)
{
    if (count == 0)
        close_pipe(descriptor);
    return count == 0 || errno == EINTR ||
           fail_errno(failure, "cannot read from %s", child->setup.title);
}

static void end_line(struct child *child)
{
    child->line[child->line_length] = '\0';
    if (child->line_length > 0)
        child->setup.take_message(child->setup.listener, child->line);
    child->line_length = 0;
}

static bool take_messages(struct child *child, struct failure *failure)
{
    char text[PIPE_BUF];
    const ssize_t size = read(child->messages, text, sizeof text);
    for (ssize_t i = 0; i < size; i++) {
        if (text[i] == '\n')
            end_line(child);
        else if (child->line_length + 1 < sizeof child->line)
            child->line[child->line_length++] = text[i];
    }
    if (size == 0)
        end_line(child);
    return size > 0 || end_pipe(child, &child->messages, size, failure);
}

static bool check_limits(struct child *child, double start_s, struct failure *failure)
{
    const struct limits *limits = &child->context->limits;
    const double now_s = clock_seconds();
    if (!keep_going(child->context, failure) ||
        !limit_allows(limits, LIMIT_GHOSTSCRIPT_SECONDS, now_s - start_s, failure))
        return false;
    if (now_s < child->next_size_check_s)
        return true;
    child->next_size_check_s = now_s + SIZE_CHECK_INTERVAL_S;
    return limit_allows(limits, LIMIT_GHOSTSCRIPT_MIB,
                        child_folder_mib(&child->folder, child->process), failure);
}

/* It is not waited for yet, so that its number still names its process group. */
static bool has_exited(const struct child *child)
{
    siginfo_t found = {0};
    return waitid(P_PID, (id_t)child->process, &found, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           found.si_pid != 0;
}

static bool end_processes(struct child *child)
{
    kill(-child->process, SIGKILL);
    pid_t ended;
    while ((ended = waitpid(child->process, &child->status, 0)) < 0 && errno == EINTR) {
    }
    child->process = 0;
    return ended > 0;
}

/* A child may close its pipes and go on, so even its end is waited for within the limits. */
size_t child_read(struct child *child, uint8_t *bytes, size_t size, struct failure *failure)
{
    for (const double start_s = clock_seconds(); child->process > 0;) {
        const bool has_pipes = child->output >= 0 || child->messages >= 0;
        if (!has_pipes && has_exited(child)) {
            if (!end_processes(child))
                fail_errno(failure, "cannot learn how %s ended", child->setup.title);
            break;
        }
        struct pollfd pipes[] = {{child->output, POLLIN, 0}, {child->messages, POLLIN, 0}};
        poll(pipes, COUNT_OF(pipes), has_pipes ? WATCH_MS : EXIT_WATCH_MS);
        if (!check_limits(child, start_s, failure) ||
            (pipes[1].revents != 0 && !take_messages(child, failure)))
            break;
        if (pipes[0].revents == 0)
            continue;
        const ssize_t count = read(child->output, bytes, size);
        if (count > 0)
            return (size_t)count;
        if (!end_pipe(child, &child->output, count, failure))
            break;
    }
    return 0;
}

int child_status(const struct child *child)
{
    return child->status;
}

void child_free(struct child *child)
{
    if (child == NULL)
        return;
    if (child->process > 0)
        end_processes(child);
    close_pipe(&child->output);
    close_pipe(&child->messages);
    child_folder_remove(&child->folder);
    free(child);
}
