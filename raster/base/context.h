/*
 * What belongs to one job and is seen by all its stages. Nothing in the library is global, so jobs
 * with contexts of their own run side by side.
 */
#ifndef RASTER_BASE_CONTEXT_H
#define RASTER_BASE_CONTEXT_H

#include <stdatomic.h>
#include <stddef.h>

#include "raster/base/limits.h"

struct warnings_seen {
    bool of_any_kind;
    bool of_damage; /* so a part of the input may be missing from the output */
};

/* Where a job's news goes. Any function may be NULL. All are called on the job's own thread. */
struct reporter {
    /* `offset` is a byte of the input, or NO_OFFSET. */
    void (*warn)(void *listener, int64_t offset, const char *message);
    /* What is worth telling but is no fault, such as how long a sheet will take. */
    void (*inform)(void *listener, const char *message);
    /* Rows of the current page that have been written. */
    void (*progress)(void *listener, uint32_t rows_done, uint32_t row_count);
    void *listener;
    struct warnings_seen *seen; /* may be NULL */
};

#define SYSTEM_PROGRAM_FOLDERS "/usr/local/bin:/usr/bin:/bin"

/* Start from context_default(). Its owner may change it between pages. */
struct context {
    struct limits limits;
    const atomic_bool *cancel; /* any thread or signal handler may set it; may be NULL */
    uint32_t thread_count;     /* 0: one for each core */
    struct reporter reporter;
    const char *temporary_folder;
    const char *program_folders; /* as in PATH; NULL if the job may start no process */
    enum caller caller;          /* in a print job, held plots also share one limit */
};

struct context context_default(void);

/* The threads that the job may use; at least 1. */
uint32_t context_thread_count(const struct context *context);

static inline bool is_cancelled(const struct context *context)
{
    return context->cancel != NULL && atomic_load_explicit(context->cancel, memory_order_relaxed);
}

/* False, with FAILURE_CANCELLED, once the job is cancelled. Every long loop asks. */
bool keep_going(const struct context *context, struct failure *failure);

/* These pass on the message, made printable. */
void report_warning(const struct context *context, int64_t offset, const char *format, ...)
    PRINTF_LIKE(3);
/* A warning that the input is damaged or cut short. */
void report_damage(const struct context *context, int64_t offset, const char *format, ...)
    PRINTF_LIKE(3);
void report_news(const struct context *context, const char *format, ...) PRINTF_LIKE(2);

void report_progress(const struct context *context, uint32_t rows_done, uint32_t row_count);

#endif
