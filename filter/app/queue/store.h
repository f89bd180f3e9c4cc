/*
 * The state folder, in version 2:
 *
 *     server                  the version, and the default printer
 *     printers/ID/printer     its settings
 *     printers/ID/N.file      a job's file, until the job ends
 *     printers/ID/N.kept      the same, for a while after that
 *     printers/ID/N.waiting   its facts and options; renamed .completed, .cancelled or .aborted
 *     paper                   what each job took; see ledger.c
 *     temporary/              uploads and the like; emptied at each start
 *
 * A job's end is a change of name, as that needs no room on the disk.
 */
#ifndef FILTER_APP_QUEUE_STORE_H
#define FILTER_APP_QUEUE_STORE_H

#include "filter/app/queue/queue.h"

struct state_path {
    char text[PATH_MAX];
};

struct state_path state_path(const struct queue *queue, const char *format, ...) PRINTF_LIKE(2);
struct state_path job_file_path(const struct printer *printer, const struct queued_job *job);

/* For drawing a job. It points to `temporary`, which is that folder of the state. */
struct context queue_job_context(const struct queue *queue, const struct state_path *temporary,
                                 const atomic_bool *cancel);

/* What the disk has left. */
double store_free_mib(const struct queue *queue);

/* Locks the folder, and makes what it lacks. */
bool store_open(struct queue *queue, struct failure *failure);
bool store_load(struct queue *queue, struct failure *failure);

bool store_save_server(const struct queue *queue, struct failure *failure);
bool store_save_printer(const struct printer *printer, const struct fields *settings,
                        struct failure *failure);
bool store_save_job(const struct printer *printer, const struct queued_job *job,
                    struct failure *failure);

/* For a job whose state has just become one of the last three. */
void store_end_job(const struct printer *printer, struct queued_job *job);
void store_drop_kept_file(const struct printer *printer, struct queued_job *job);
void store_remove_job(const struct printer *printer, const struct queued_job *job);

/* The printer is then gone for good, though its folder is still to be removed. */
bool store_remove_printer(const struct printer *printer, struct failure *failure);

void job_free(struct queued_job *job);
void printer_free(struct printer *printer);

#endif
