#include "raster/base/spool.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COPIED_BYTES = 64 * 1024 };

bool spool_open(struct spool *spool, const struct context *context, const char *purpose,
                struct failure *failure)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/plotrip-XXXXXX", context->temporary_folder);
    spool->descriptor = mkostemp(path, O_CLOEXEC);
    if (spool->descriptor < 0)
        return fail_write(failure, "%s needs a temporary file, and none can be made in %s%s",
                          purpose, context->temporary_folder,
                          context->caller == CALLER_LIBRARY ? "" : "; set TMPDIR");
    unlink(path);
    spool->sink = sink_to_descriptor(context, spool->descriptor, path, failure);
    if (spool->sink == NULL)
        close(spool->descriptor);
    return spool->sink != NULL;
}

bool spool_rewind(struct spool *spool, struct failure *failure)
{
    return sink_flush(spool->sink, failure) &&
           (lseek(spool->descriptor, 0, SEEK_SET) == 0 ||
            fail_write_errno(failure, "cannot read a temporary file"));
}

bool spool_copy(const struct spool *spool, uint64_t size, struct sink *to, struct failure *failure)
{
    uint8_t bytes[COPIED_BYTES];
    while (size > 0) {
        const ssize_t count =
            read(spool->descriptor, bytes, size < sizeof bytes ? (size_t)size : sizeof bytes);
        if (count <= 0)
            return fail_write_errno(failure, "cannot read a temporary file");
        if (!sink_write(to, bytes, (size_t)count, failure))
            return false;
        size -= (uint64_t)count;
    }
    return true;
}

bool spool_copy_all(struct spool *spool, struct sink *to, struct failure *failure)
{
    struct stat status;
    if (!spool_rewind(spool, failure))
        return false;
    return fstat(spool->descriptor, &status) == 0
               ? spool_copy(spool, (uint64_t)status.st_size, to, failure)
               : fail_write_errno(failure, "cannot read a temporary file");
}

void spool_close(struct spool *spool)
{
    if (spool->sink != NULL)
        close(spool->descriptor);
    sink_free(spool->sink);
    spool->sink = NULL;
}
