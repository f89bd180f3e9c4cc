#include "raster/base/source.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CANCEL_CHECK_MS = 200 };

static size_t read_descriptor(struct source *source, uint8_t *bytes, size_t size,
                              struct failure *failure)
{
    while (keep_going(source->context, failure)) {
        struct pollfd ready = {.fd = source->descriptor, .events = POLLIN};
        if (!source->is_stored &&
            (poll(&ready, 1, CANCEL_CHECK_MS) == 0 || is_cancelled(source->context)))
            continue;
        const ssize_t count = read(source->descriptor, bytes, size);
        if (count >= 0)
            return (size_t)count;
        if (errno != EINTR && errno != EAGAIN) {
            fail_errno(failure, "cannot read %s", source->name);
            break;
        }
    }
    return 0;
}

struct source source_of_descriptor(const struct context *context, int descriptor, const char *name)
{
    struct stat status;
    const bool is_stored = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    return (struct source){read_descriptor, .is_stored = is_stored, .context = context,
                           .descriptor = descriptor, .name = name};
}

static size_t read_memory(struct source *source, uint8_t *bytes, size_t size,
                          struct failure *failure)
{
    (void)failure;
    size = size < source->memory_left ? size : source->memory_left;
    if (size > 0) {
        memcpy(bytes, source->memory, size);
        source->memory += size;
        source->memory_left -= size;
    }
    return size;
}

struct source source_of_memory(const void *bytes, size_t size)
{
    return (struct source){read_memory, .is_stored = true, .memory = bytes, .memory_left = size};
}
