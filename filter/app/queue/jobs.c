/* A job's way into the queue, and out of it. */
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "filter/app/queue/hold.h"
#include "filter/app/queue/ledger.h"
#include "filter/app/queue/parts.h"
#include "filter/app/queue/store.h"
#include "raster/base/text.h"

#define NO_ROOM "the server cannot keep the job"
#define SPARE_MIB 1.0

enum { OPTION_BYTES_MAX = 16 * 1024 };

bool upload_write(struct upload *upload, const struct queue *queue, const void *bytes, size_t size,
                  struct failure *failure)
{
    if (upload->path[0] == '\0') {
        struct state_path path = state_path(queue, "temporary/upload-XXXXXX");
        if ((upload->descriptor = mkostemp(path.text, O_CLOEXEC)) < 0)
            return fail_write_errno(failure, NO_ROOM);
        memcpy(upload->path, path.text, sizeof upload->path);
    }
    upload->size_bytes += size;
    return limit_allows(&queue->setup.context.limits, LIMIT_INPUT_MIB,
                        (double)upload->size_bytes / (1024 * 1024), failure) &&
           (write_whole(upload->descriptor, bytes, size) || fail_write_errno(failure, NO_ROOM));
}

bool upload_finish(struct upload *upload, struct failure *failure)
{
    if (upload->size_bytes == 0)
        return fail(failure, "the file is empty; check the program that made it");
    return fsync(upload->descriptor) == 0 || fail_write_errno(failure, NO_ROOM);
}

void upload_close(struct upload *upload)
{
    if (upload->path[0] == '\0')
        return;
    close(upload->descriptor);
    unlink(upload->path);
    upload->path[0] = '\0';
}

struct queued_job *printer_job(const struct printer *printer, uint32_t number)
{
    for (size_t i = printer->jobs.count; i-- > 0;)
        if (printer->jobs.items[i]->number == number)
            return printer->jobs.items[i];
    return NULL;
}

/* To print a document may take a copy of it. Without room for that, a full disk would never drain.
 */
static bool leaves_room(const struct queue *queue, const struct upload *upload,
                        struct failure *failure)
{
    uint64_t largest_bytes = upload->size_bytes;
    for (size_t i = 0; i < queue->printers.count; i++) {
        const struct printer *printer = queue->printers.items[i];
        for (size_t k = 0; k < printer->jobs.count; k++)
            if (!job_has_ended(printer->jobs.items[k]) &&
                printer->jobs.items[k]->size_bytes > largest_bytes)
                largest_bytes = printer->jobs.items[k]->size_bytes;
    }
    return store_free_mib(queue) >= (double)largest_bytes / (1024 * 1024) + SPARE_MIB ||
           fail_write(failure, NO_ROOM ": its disk is full");
}

/* The file comes last: a job that lacks it after a crash was never accepted. */
bool job_take_file(struct printer *printer, struct queued_job *job, struct upload *upload,
                   struct failure *failure)
{
    const struct state_path path = job_file_path(printer, job);
    job->size_bytes = upload->size_bytes;
    if (!leaves_room(printer->queue, upload, failure) || !store_save_job(printer, job, failure))
        return false;
    if (rename(upload->path, path.text) != 0)
        return fail_write_errno(failure, NO_ROOM);
    close(upload->descriptor);
    upload->path[0] = '\0';
    if (!sync_folder_of(path.text, failure))
        return unlink(path.text), false;
    job->state = JOB_WAITING;
    pthread_cond_broadcast(&printer->queue->change);
    return true;
}

static bool begin_job(struct queued_job *job, const struct printer *printer,
                      const struct job_request *request, struct failure *failure)
{
    size_t option_bytes = 0;
    for (int i = 0; i < request->options->count; i++)
        option_bytes += strlen(request->options->items[i].value);
    if (option_bytes > OPTION_BYTES_MAX)
        return fail_usage(failure, "the job's options are too long; they can have %d bytes",
                          OPTION_BYTES_MAX);
    struct timeval now;
    gettimeofday(&now, NULL);
    job->number = printer->last_job_number + 1;
    job->created_us = (int64_t)now.tv_sec * 1000000 + now.tv_usec;
    text_copy_printable(job->name, sizeof job->name, request->name);
    text_copy_printable(job->user, sizeof job->user, request->user);
    text_copy_printable(job->origin, sizeof job->origin, request->origin);
    fields_add(&job->options, request->options);
    if (request->parts != NULL)
        fields_add(&job->parts, request->parts);
    const char *own = fields_get(&job->options, OPTION_HOLD);
    if (!hold_end(own != NULL ? own : fields_get(&printer->settings, OPTION_HOLD), now.tv_sec,
                  &job->held_until_s, failure))
        return false;
    job->is_held_as_new = printer_has_flag(printer, FLAG_HOLDS_NEW_JOBS);
    return true;
}

struct queued_job *printer_add_job(struct printer *printer, const struct job_request *request,
                                   struct upload *upload, struct failure *failure)
{
    if (printer_has_flag(printer, FLAG_DISABLED))
        return failure_set(failure, FAILURE_JOB, "the printer is disabled, and takes no jobs"),
               NULL;
    if (printer->jobs.count >= WAITING_JOBS_MAX + HISTORY_JOBS_MAX)
        return failure_set(failure, FAILURE_WRITE, NO_ROOM ": %d are waiting", WAITING_JOBS_MAX),
               NULL;
    struct queued_job *job = allocate(1, sizeof *job, failure);
    if (job == NULL)
        return NULL;
    if (!begin_job(job, printer, request, failure) || !array_reserve(printer->jobs, 1, failure) ||
        !(upload != NULL ? job_take_file(printer, job, upload, failure)
                         : store_save_job(printer, job, failure))) {
        store_remove_job(printer, job);
        return job_free(job), NULL;
    }
    printer->last_job_number++;
    printer->jobs.items[printer->jobs.count++] = job;
    return job;
}

struct queued_job *job_print_again(struct printer *printer, const struct queued_job *job,
                                   const char *user, const char *origin, struct failure *failure)
{
    if (!job->has_kept_file)
        return failure_set(failure, FAILURE_JOB, "the job's file is no longer kept; send it again"),
               NULL;
    struct upload upload = {.descriptor = -1, .size_bytes = job->size_bytes};
    const struct state_path path = state_path(printer->queue, "temporary/again");
    if (link(job_file_path(printer, job).text, path.text) != 0)
        return failure_set_errno(failure, FAILURE_WRITE, NO_ROOM), NULL;
    memcpy(upload.path, path.text, sizeof upload.path);
    struct fields options = {0};
    fields_add(&options, &job->options);
    fields_set(&options, OPTION_HOLD, NULL);
    struct queued_job *added = printer_add_job(
        printer, &(struct job_request){job->name, user, origin, &options, &job->parts}, &upload,
        failure);
    fields_free(&options);
    upload_close(&upload);
    return added;
}

void job_list_parts(const struct queued_job *job, struct fields *parts)
{
    fields_add(parts, &job->parts);
    if (job->parts.count == 0)
        parts_add(parts, &(struct part){0, UINT64_MAX, PAGES_OF_OPTIONS, job->name});
}

bool job_hold(struct printer *printer, struct queued_job *job, int64_t until_s, bool as_new,
              struct failure *failure)
{
    if (job->state > JOB_WAITING)
        return fail(failure, "job %" PRIu32 " is no longer waiting", job->number);
    const int64_t before_s = job->held_until_s;
    const bool was_held_as_new = job->is_held_as_new;
    job->held_until_s = until_s;
    job->is_held_as_new = as_new;
    if (!store_save_job(printer, job, failure)) {
        job->held_until_s = before_s;
        job->is_held_as_new = was_held_as_new;
        return false;
    }
    pthread_cond_broadcast(&printer->queue->change);
    return true;
}

void job_end(struct printer *printer, struct queued_job *job, enum job_state state,
             const char *message)
{
    job->state = state;
    job->ended_s = time(NULL);
    if (message != NULL)
        text_copy_printable(job->message, sizeof job->message, message);
    store_end_job(printer, job);
    if (job == printer->in_hand)
        atomic_store(&printer->is_interrupted, true);
    else
        ledger_add(printer, job);
    if (job->message[0] != '\0')
        queue_log(printer->queue, "%s, job %" PRIu32 ": %s", printer_name(printer), job->number,
                  job->message);
    pthread_cond_broadcast(&printer->queue->change);
}

/* The newest stays, so its number is known after a restart. */
void printer_forget_old_jobs(struct printer *printer)
{
    size_t ended_count = 0, kept = 0;
    const bool lacks_room = store_free_mib(printer->queue) < KEPT_WHILE_FREE_MIB;
    for (size_t i = 0; i < printer->jobs.count; i++) {
        struct queued_job *job = printer->jobs.items[i];
        ended_count += job_has_ended(job);
        if (job->has_kept_file && (lacks_room || time(NULL) - job->ended_s > KEPT_SECONDS_MAX))
            store_drop_kept_file(printer, job);
    }
    for (size_t i = 0; i < printer->jobs.count; i++) {
        struct queued_job *job = printer->jobs.items[i];
        if (ended_count > HISTORY_JOBS_MAX && job_has_ended(job) && job != printer->in_hand) {
            ended_count--;
            store_remove_job(printer, job);
            job_free(job);
        } else {
            printer->jobs.items[kept++] = job;
        }
    }
    printer->jobs.count = kept;
}
