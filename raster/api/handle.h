/* What lies behind a plotrip_job. */
#ifndef RASTER_API_HANDLE_H
#define RASTER_API_HANDLE_H

#include <locale.h>

#include "raster/job/job.h"

#pragma GCC visibility push(default)
#include "raster/api/plotrip.h"
#pragma GCC visibility pop

/* One of a path, a function, and bytes. */
struct added_input {
    const char *path;
    plotrip_read_fn *read;
    void *user;
    const void *bytes;
    size_t size;
};

struct plotrip_job {
    struct options options;
    struct limits limits;
    bool may_start_processes;
    atomic_bool is_cancelled;
    ARRAY_OF(struct added_input) inputs;
    ARRAY_OF(char *) strings; /* that the options and inputs point to */
    struct failure failure;
    struct buffer json;

    plotrip_warning_fn *on_warning;
    plotrip_progress_fn *on_progress;
    void *warning_user, *progress_user;
    uint32_t page_number; /* of the current page */

    /* A call reads and writes numbers in the first, and runs callbacks in the second. */
    locale_t plain_locale, callers_locale;
};

/* Every call that can fail lies between these two. */
void call_begin(plotrip_job *job);
plotrip_status call_end(plotrip_job *job);

/* Points `*text` at a copy that lasts as long as the job. */
bool call_keep_string(plotrip_job *job, const char **text);

/* For a statement that runs a callback. */
#define AS_CALLER(job, statement)                                                                  \
    do {                                                                                           \
        uselocale((job)->callers_locale);                                                          \
        statement;                                                                                 \
        uselocale((job)->plain_locale);                                                            \
    } while (0)

/* The job's limits and cancel flag, with its callbacks as the reporter. */
struct context call_context(plotrip_job *job);

/* inputs.c: opens an input, and passes it to `use`. */
typedef bool source_user(void *user, struct source *source, struct failure *failure);
bool added_input_read(plotrip_job *job, const struct added_input *input,
                      const struct context *context, source_user *use, void *user,
                      struct failure *failure);

/* results.c: writes the job's inputs in this format. `device` is the format's own, or NULL. */
void call_write(plotrip_job *job, const struct format *format, void *device,
                struct destination destination);

#endif
