/* Which job is next, and what follows from each try to send it. */
#include "filter/app/queue/sender.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "filter/app/queue/delivery.h"
#include "filter/app/queue/ledger.h"
#include "filter/app/queue/link.h"
#include "filter/app/queue/settings.h"
#include "filter/app/queue/store.h"
#include "raster/base/clock.h"

/* Holds and time-outs are looked at so often. */
#define LONGEST_SLEEP_S 1.0

static struct queued_job *oldest_ready(const struct printer *printer)
{
    if (printer_has_flag(printer, FLAG_PAUSED) || printer->trouble == TROUBLE_GAVE_UP)
        return NULL;
    for (size_t i = 0; i < printer->jobs.count; i++)
        if (printer->jobs.items[i]->state == JOB_WAITING && !job_is_held(printer->jobs.items[i]))
            return printer->jobs.items[i];
    return NULL;
}

/* Several printers, each with its own defaults, may lead to one plotter. */
static bool must_give_way(const struct printer *printer, const struct queued_job *job)
{
    const struct queue *queue = printer->queue;
    for (size_t i = 0; i < queue->printers.count; i++) {
        const struct printer *other = queue->printers.items[i];
        if (other == printer || !is_same_plotter(fields_text(&other->settings, SETTING_ADDRESS),
                                                 fields_text(&printer->settings, SETTING_ADDRESS)))
            continue;
        const struct queued_job *rival = oldest_ready(other);
        if (other->in_hand != NULL || (rival != NULL && rival->created_us < job->created_us))
            return true;
    }
    return false;
}

static void give_up_on_lost_files(struct printer *printer)
{
    for (size_t i = 0; i < printer->jobs.count; i++) {
        struct queued_job *job = printer->jobs.items[i];
        if (job->state == JOB_INCOMING && !job->is_arriving &&
            time(NULL) - job->created_us / 1000000 > INCOMING_SECONDS_MAX)
            job_end(printer, job, JOB_ABORTED, "the job's file never came");
    }
}

static void try_later(struct printer *printer, enum printer_trouble trouble, const char *message)
{
    printer_note_trouble(printer, trouble, message);
    printer->next_try_s = clock_seconds() + printer->queue->setup.retry_s;
}

static void count_break(struct printer *printer, const struct queued_job *job, const char *cause)
{
    char message[2 * MESSAGE_BYTES];
    const bool gives_up = ++printer->break_count >= BREAKS_MAX;
    snprintf(message, sizeof message, "%s, in job %" PRIu32 "; %s", cause, job->number,
             gives_up ? "that kept happening, so check the plotter and resume the printer"
                      : "it will be sent again");
    try_later(printer, gives_up ? TROUBLE_GAVE_UP : TROUBLE_OFF, message);
}

static void send_job(struct printer *printer, struct queued_job *job)
{
    struct failure failure = {0};
    const uint32_t safe_count_before = job->safe_page_count;
    printer->in_hand = job;
    atomic_store(&printer->is_interrupted, false);
    const enum delivery_outcome outcome = deliver(printer, job, &failure);
    printer->in_hand = NULL;
    printer->changed_s = time(NULL);
    pthread_cond_broadcast(&printer->queue->change);
    if (job_has_ended(job) || outcome == DELIVERY_DONE || job->safe_page_count > safe_count_before)
        printer->break_count = 0;
    if (job_has_ended(job)) {
        store_save_job(printer, job, &(struct failure){0});
        ledger_add(printer, job);
        return;
    }
    job->state = JOB_WAITING;
    if (outcome == DELIVERY_DONE)
        job_end(printer, job, JOB_COMPLETED, NULL);
    else if (outcome == DELIVERY_PUT_BACK || atomic_load(&printer->is_closing))
        return;
    else if (outcome == DELIVERY_BAD_JOB)
        job_end(printer, job, JOB_ABORTED, failure.message);
    else if (outcome == DELIVERY_BROKEN)
        count_break(printer, job, failure.message);
    else
        try_later(printer, outcome == DELIVERY_NO_ROOM ? TROUBLE_NO_ROOM : TROUBLE_OFF,
                  failure.message);
}

static void sleep_until_change(struct queue *queue, double most_s)
{
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    const double end_ns = (double)end.tv_nsec + most_s * 1e9;
    end.tv_sec += (time_t)(end_ns / 1e9);
    end.tv_nsec = (long)fmod(end_ns, 1e9);
    pthread_cond_timedwait(&queue->change, &queue->lock, &end);
}

static void *send_jobs(void *argument)
{
    struct printer *printer = argument;
    queue_lock(printer->queue);
    while (!atomic_load(&printer->is_closing)) {
        give_up_on_lost_files(printer);
        printer_forget_old_jobs(printer);
        struct queued_job *job = oldest_ready(printer);
        const double wait_s = printer->next_try_s - clock_seconds();
        if (job == NULL && printer->trouble != TROUBLE_GAVE_UP)
            printer_note_trouble(printer, TROUBLE_NONE, "");
        if (job != NULL && wait_s <= 0 && !must_give_way(printer, job))
            send_job(printer, job);
        else
            sleep_until_change(printer->queue,
                               wait_s > 0 ? fmin(wait_s, LONGEST_SLEEP_S) : LONGEST_SLEEP_S);
    }
    queue_unlock(printer->queue);
    return NULL;
}

bool sender_start(struct printer *printer, struct failure *failure)
{
    printer->changed_s = printer->configured_s = time(NULL);
    printer->has_sender = pthread_create(&printer->sender, NULL, send_jobs, printer) == 0;
    return printer->has_sender || fail_memory(failure);
}

void sender_resume(struct printer *printer)
{
    if (printer->trouble == TROUBLE_GAVE_UP)
        printer_note_trouble(printer, TROUBLE_NONE, "");
    printer->break_count = 0;
    printer->next_try_s = 0;
    pthread_cond_broadcast(&printer->queue->change);
}

void sender_stop(struct printer *printer)
{
    atomic_store(&printer->is_closing, true);
    atomic_store(&printer->is_interrupted, true);
    pthread_cond_broadcast(&printer->queue->change);
}

void sender_join(struct printer *printer)
{
    if (!printer->has_sender)
        return;
    queue_unlock(printer->queue);
    pthread_join(printer->sender, NULL);
    queue_lock(printer->queue);
}
