/* The queue as a whole, and its printers. */
#include "filter/app/queue/queue.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filter/app/queue/migrate.h"
#include "filter/app/queue/sender.h"
#include "filter/app/queue/settings.h"
#include "filter/app/queue/store.h"
#include "filter/app/queue/ticket.h"
#include "raster/base/text.h"
#include "raster/child/folder.h"

void queue_lock(struct queue *queue)
{
    pthread_mutex_lock(&queue->lock);
}

void queue_unlock(struct queue *queue)
{
    pthread_mutex_unlock(&queue->lock);
}

void queue_log(const struct queue *queue, const char *format, ...)
{
    char line[2 * MESSAGE_BYTES];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    text_make_printable(line);
    queue->setup.log(queue->setup.listener, line);
}

struct queue *queue_open(const struct queue_setup *setup, struct failure *failure)
{
    struct queue *queue = allocate(1, sizeof *queue, failure);
    if (queue == NULL)
        return NULL;
    *queue = (struct queue){*setup, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                            .folder_lock = -1};
    queue_lock(queue);
    bool is_open =
        store_open(queue, failure) && migrate_state(queue, failure) && store_load(queue, failure);
    for (size_t i = 0; is_open && i < queue->printers.count; i++)
        is_open = sender_start(queue->printers.items[i], failure);
    queue_unlock(queue);
    if (is_open)
        return queue;
    queue_close(queue);
    return NULL;
}

void queue_close(struct queue *queue)
{
    if (queue == NULL)
        return;
    queue_lock(queue);
    for (size_t i = 0; i < queue->printers.count; i++)
        sender_stop(queue->printers.items[i]);
    for (size_t i = 0; i < queue->printers.count; i++)
        sender_join(queue->printers.items[i]);
    queue_unlock(queue);
    for (size_t i = 0; i < queue->printers.count; i++)
        printer_free(queue->printers.items[i]);
    free((void *)queue->printers.items);
    if (queue->folder_lock >= 0)
        close(queue->folder_lock);
    free(queue);
}

const char *printer_name(const struct printer *printer)
{
    return fields_text(&printer->settings, SETTING_NAME);
}

struct printer *queue_printer(const struct queue *queue, uint32_t id)
{
    for (size_t i = 0; i < queue->printers.count; i++)
        if (queue->printers.items[i]->id == id)
            return queue->printers.items[i];
    return NULL;
}

struct printer *queue_printer_named(const struct queue *queue, const char *name)
{
    const struct url_name wanted = url_name_of(name);
    for (size_t i = 0; i < queue->printers.count; i++)
        if (strcasecmp(url_name_of(printer_name(queue->printers.items[i])).text, wanted.text) == 0)
            return queue->printers.items[i];
    return NULL;
}

bool printer_has_flag(const struct printer *printer, const char *flag)
{
    return fields_get(&printer->settings, flag) != NULL;
}

/* It takes the settings, whether it succeeds or not. */
static bool replace_settings(struct printer *printer, struct fields settings,
                             struct failure *failure)
{
    if (!store_save_printer(printer, &settings, failure))
        return fields_free(&settings), false;
    fields_free(&printer->settings);
    printer->settings = settings;
    printer->next_try_s = 0;
    pthread_cond_broadcast(&printer->queue->change);
    return true;
}

bool printer_set_flag(struct printer *printer, const char *flag, bool is_set,
                      struct failure *failure)
{
    struct fields settings = {0};
    fields_add(&settings, &printer->settings);
    fields_set(&settings, flag, is_set ? "true" : NULL);
    if (is_set == printer_has_flag(printer, flag))
        fields_free(&settings);
    else if (!replace_settings(printer, settings, failure))
        return false;
    if (!is_set && strcmp(flag, FLAG_PAUSED) == 0)
        sender_resume(printer);
    printer->changed_s = time(NULL);
    return true;
}

static bool has_own_name(const struct printer *printer, const struct fields *settings,
                         struct failure *failure)
{
    const char *name = fields_text(settings, SETTING_NAME);
    const struct printer *other = queue_printer_named(printer->queue, name);
    return other == NULL || other == printer ||
           fail_usage(failure,
                      "the name '%s' is too similar to that of the printer '%s'; choose another",
                      name, printer_name(other));
}

/* Free the result, also after a failure. */
static bool changed_settings(const struct printer *printer, const struct fields *changes,
                             struct fields *settings, struct failure *failure)
{
    fields_add(settings, &printer->settings);
    return settings_change(settings, changes, failure) && has_own_name(printer, settings, failure);
}

bool printer_check_changes(const struct printer *printer, const struct fields *changes,
                           struct failure *failure)
{
    struct fields settings = {0};
    const bool is_right = changed_settings(printer, changes, &settings, failure);
    fields_free(&settings);
    return is_right;
}

/* Someone has seen these jobs on other paper, and may not want them as they would now come out. */
static void hold_previewed_jobs(struct printer *printer)
{
    for (size_t i = 0; i < printer->jobs.count; i++) {
        struct queued_job *job = printer->jobs.items[i];
        if (job->state != JOB_WAITING || fields_get(&job->options, OPTION_WAS_PREVIEWED) == NULL)
            continue;
        snprintf(job->message, sizeof job->message,
                 "smaller paper has been loaded since its preview");
        job->held_until_s = HELD_FOR_EVER;
        store_save_job(printer, job, &(struct failure){0});
    }
}

/* A wider roll takes all that the other did, at the same size. */
static bool has_less_paper(const struct fields *settings, const struct fields *before)
{
    struct ticket now, then;
    struct failure failure = {0};
    if (!ticket_read(&now, settings, &(struct fields){0}, &failure) ||
        !ticket_read(&then, before, &(struct fields){0}, &failure))
        return false;
    return now.target.medium.width_plu < then.target.medium.width_plu ||
           now.target.medium.height_plu < then.target.medium.height_plu;
}

bool printer_configure(struct printer *printer, const struct fields *changes,
                       struct failure *failure)
{
    struct fields settings = {0};
    if (!changed_settings(printer, changes, &settings, failure))
        return fields_free(&settings), false;
    const bool keeps_pages = settings_give_same_pages(&printer->settings, &settings);
    const bool loses_paper = has_less_paper(&settings, &printer->settings);
    if (!replace_settings(printer, settings, failure))
        return false;
    if (loses_paper)
        hold_previewed_jobs(printer);
    printer->configured_s = time(NULL);
    printer->page_change_count += !keeps_pages;
    /* Other paper makes other pages, and another plotter has none of them. */
    for (size_t i = 0; !keeps_pages && i < printer->jobs.count; i++) {
        struct queued_job *job = printer->jobs.items[i];
        if (!job_has_ended(job) && job->safe_page_count > 0) {
            job->safe_page_count = 0;
            store_save_job(printer, job, &(struct failure){0});
        }
    }
    return true;
}

bool queue_set_default(struct queue *queue, const struct printer *printer, struct failure *failure)
{
    const uint32_t before = queue->default_printer_id;
    queue->default_printer_id = printer->id;
    if (store_save_server(queue, failure))
        return true;
    queue->default_printer_id = before;
    return false;
}

struct printer *queue_add_printer(struct queue *queue, const struct fields *settings,
                                  struct failure *failure)
{
    struct printer *printer = allocate(1, sizeof *printer, failure);
    if (printer == NULL)
        return NULL;
    printer->queue = queue;
    printer->id = queue->last_printer_id + 1;
    if (!array_reserve(queue->printers, 1, failure) ||
        !printer_configure(printer, settings, failure))
        return printer_free(printer), NULL;
    /* An id is never used again, as it gives the raw port. */
    queue->last_printer_id++;
    const bool is_first = queue_printer(queue, queue->default_printer_id) == NULL;
    if (!(is_first ? queue_set_default(queue, printer, failure)
                   : store_save_server(queue, failure)) ||
        !sender_start(printer, failure)) {
        store_remove_printer(printer, failure);
        return printer_free(printer), NULL;
    }
    queue->printers.items[queue->printers.count++] = printer;
    return printer;
}

bool printer_delete(struct printer *printer, struct failure *failure)
{
    struct queue *queue = printer->queue;
    if (!store_remove_printer(printer, failure))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < queue->printers.count; i++)
        if (queue->printers.items[i] != printer)
            queue->printers.items[kept++] = queue->printers.items[i];
    queue->printers.count = kept;
    sender_stop(printer);
    sender_join(printer);
    for (size_t i = 0; i < printer->jobs.count; i++)
        if (!job_has_ended(printer->jobs.items[i]))
            job_end(printer, printer->jobs.items[i], JOB_CANCELLED, NULL);
    const struct state_path folder = state_path(queue, "printers/%" PRIu32, printer->id);
    remove_tree(folder.text);
    printer_free(printer);
    return true;
}
