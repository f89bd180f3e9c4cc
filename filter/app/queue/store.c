#include "filter/app/queue/store.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "raster/child/folder.h"
#include "raster/job/files/destination.h"

#define OPTION_PREFIX "option:"
#define PART_PREFIX "part:"

enum { STATE_VERSION = 2 };

static const char *const endings[] = {
    [JOB_INCOMING] = "waiting",    [JOB_WAITING] = "waiting",     [JOB_SENDING] = "waiting",
    [JOB_COMPLETED] = "completed", [JOB_CANCELLED] = "cancelled", [JOB_ABORTED] = "aborted"};

struct state_path state_path(const struct queue *queue, const char *format, ...)
{
    struct state_path path;
    const int length = snprintf(path.text, sizeof path.text / 2, "%s/", queue->setup.folder);
    va_list values;
    va_start(values, format);
    vsnprintf(path.text + length, sizeof path.text / 2, format, values);
    va_end(values);
    return path;
}

static struct state_path job_path(const struct printer *printer, uint32_t number,
                                  const char *ending)
{
    return state_path(printer->queue, "printers/%" PRIu32 "/%" PRIu32 ".%s", printer->id, number,
                      ending);
}

struct state_path job_file_path(const struct printer *printer, const struct queued_job *job)
{
    return job_path(printer, job->number, job->has_kept_file ? "kept" : "file");
}

struct context queue_job_context(const struct queue *queue, const struct state_path *temporary,
                                 const atomic_bool *cancel)
{
    struct context context = queue->setup.context;
    context.cancel = cancel;
    context.temporary_folder = temporary->text;
    context.caller = CALLER_PRINT_JOB;
    return context;
}

double store_free_mib(const struct queue *queue)
{
    struct statvfs disk;
    return fstatvfs(queue->folder_lock, &disk) == 0
               ? (double)disk.f_bavail * (double)disk.f_frsize / (1024 * 1024)
               : HUGE_VAL;
}

static struct state_path printer_path(const struct printer *printer)
{
    return state_path(printer->queue, "printers/%" PRIu32 "/printer", printer->id);
}

void job_free(struct queued_job *job)
{
    fields_free(&job->options);
    fields_free(&job->parts);
    buffer_free(&job->survey.png);
    free(job);
}

void printer_free(struct printer *printer)
{
    for (size_t i = 0; i < printer->jobs.count; i++)
        job_free(printer->jobs.items[i]);
    free((void *)printer->jobs.items);
    fields_free(&printer->settings);
    free(printer);
}

/* ---- Writing ---- */

bool store_save_server(const struct queue *queue, struct failure *failure)
{
    struct fields fields = {0};
    fields_set_number(&fields, "version", STATE_VERSION);
    fields_set_number(&fields, "last-printer", queue->last_printer_id);
    fields_set_number(&fields, "default-printer", queue->default_printer_id);
    const bool is_saved = fields_save(&fields, state_path(queue, "server").text, failure);
    fields_free(&fields);
    return is_saved;
}

bool store_save_printer(const struct printer *printer, const struct fields *settings,
                        struct failure *failure)
{
    const struct state_path folder = state_path(printer->queue, "printers/%" PRIu32, printer->id);
    return make_folders(folder.text, failure) && sync_folder_of(folder.text, failure) &&
           fields_save(settings, printer_path(printer).text, failure);
}

bool store_save_job(const struct printer *printer, const struct queued_job *job,
                    struct failure *failure)
{
    struct fields fields = {0};
    fields_set(&fields, "name", job->name);
    fields_set(&fields, "user", job->user);
    fields_set(&fields, "origin", job->origin);
    fields_set(&fields, "message", job->message);
    fields_set_number(&fields, "created-us", job->created_us);
    fields_set_number(&fields, "started-s", job->started_s);
    fields_set_number(&fields, "ended-s", job->ended_s);
    fields_set_number(&fields, "held-until-s", job->held_until_s);
    fields_set_number(&fields, "held-as-new", job->is_held_as_new);
    fields_set_number(&fields, "bytes", (int64_t)job->size_bytes);
    fields_set_number(&fields, "safe-pages", job->safe_page_count);
    fields_set_number(&fields, "paper-pages", job->paper.page_count);
    fields_set_number(&fields, "paper-um", llround(job->paper.length_mm * 1e3));
    fields_set_number(&fields, "paper-mm2", llround(job->paper.area_m2 * 1e6));
    fields_add_with_prefix(&fields, OPTION_PREFIX, &job->options);
    fields_add_with_prefix(&fields, PART_PREFIX, &job->parts);
    const bool is_saved =
        fields_save(&fields, job_path(printer, job->number, endings[job->state]).text, failure);
    fields_free(&fields);
    return is_saved;
}

/* Any one of these steps keeps the job from being printed again. */
void store_end_job(const struct printer *printer, struct queued_job *job)
{
    const struct state_path waiting = job_path(printer, job->number, endings[JOB_WAITING]);
    const bool is_renamed =
        rename(waiting.text, job_path(printer, job->number, endings[job->state]).text) == 0;
    const struct state_path file = job_path(printer, job->number, "file");
    job->has_kept_file |= store_free_mib(printer->queue) >= KEPT_WHILE_FREE_MIB &&
                          rename(file.text, job_path(printer, job->number, "kept").text) == 0;
    unlink(file.text);
    struct failure failure = {0};
    if (!store_save_job(printer, job, &failure))
        sync_folder_of(waiting.text, &failure);
    else if (!is_renamed)
        unlink(waiting.text);
}

void store_drop_kept_file(const struct printer *printer, struct queued_job *job)
{
    unlink(job_file_path(printer, job).text);
    job->has_kept_file = false;
    buffer_free(&job->survey.png);
    job->survey = (struct survey){0};
}

void store_remove_job(const struct printer *printer, const struct queued_job *job)
{
    for (size_t state = 0; state < COUNT_OF(endings); state++)
        unlink(job_path(printer, job->number, endings[state]).text);
    unlink(job_file_path(printer, job).text);
}

bool store_remove_printer(const struct printer *printer, struct failure *failure)
{
    const struct state_path path = printer_path(printer);
    if (unlink(path.text) != 0)
        return fail_write_errno(failure, "cannot remove %s", path.text);
    sync_folder_of(path.text, &(struct failure){0});
    return true;
}

/* ---- Reading ---- */

bool store_open(struct queue *queue, struct failure *failure)
{
    const char *folder = queue->setup.folder;
    if (strlen(folder) + 1 >= PATH_MAX / 2)
        return fail(failure, "the path of the state folder is too long");
    queue->folder_lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (queue->folder_lock < 0)
        return fail_errno(failure, "cannot use %s", folder);
    if (flock(queue->folder_lock, LOCK_EX | LOCK_NB) != 0)
        return fail(failure, "another server is running in %s", folder);
    const struct state_path temporary = state_path(queue, "temporary");
    remove_tree(temporary.text);
    return make_folders(temporary.text, failure) &&
           make_folders(state_path(queue, "printers").text, failure);
}

/* Times are subtracted from each other, so none may be negative. */
static int64_t time_in(const struct fields *fields, const char *name)
{
    const int64_t number = fields_number(fields, name);
    return number > 0 ? number : 0;
}

static void take_facts(struct queued_job *job, const struct fields *fields)
{
    snprintf(job->name, sizeof job->name, "%s", fields_text(fields, "name"));
    snprintf(job->user, sizeof job->user, "%s", fields_text(fields, "user"));
    snprintf(job->origin, sizeof job->origin, "%s", fields_text(fields, "origin"));
    snprintf(job->message, sizeof job->message, "%s", fields_text(fields, "message"));
    job->created_us = time_in(fields, "created-us");
    job->started_s = time_in(fields, "started-s");
    job->ended_s = time_in(fields, "ended-s");
    job->held_until_s = time_in(fields, "held-until-s");
    job->is_held_as_new = fields_number(fields, "held-as-new") != 0;
    job->size_bytes = (uint64_t)fields_number(fields, "bytes");
    job->sent_page_count = job->safe_page_count = (uint32_t)fields_number(fields, "safe-pages");
    job->paper = (struct paper_use){(uint32_t)fields_number(fields, "paper-pages"),
                                    (double)fields_number(fields, "paper-um") / 1e3,
                                    (double)fields_number(fields, "paper-mm2") / 1e6};
    fields_take_prefixed(&job->options, OPTION_PREFIX, fields);
    fields_take_prefixed(&job->parts, PART_PREFIX, fields);
}

static bool has_file(const struct printer *printer, uint32_t number, const char *ending)
{
    return access(job_path(printer, number, ending).text, F_OK) == 0;
}

static bool load_job(void *receiver, uint32_t number, struct failure *failure)
{
    struct printer *printer = receiver;
    enum job_state state = JOB_ABORTED;
    while (state > JOB_WAITING && !has_file(printer, number, endings[state]))
        state = state == JOB_COMPLETED ? JOB_WAITING : state - 1;
    if (state != JOB_WAITING || !has_file(printer, number, endings[state]))
        unlink(job_path(printer, number, "file").text);
    if (!has_file(printer, number, endings[state]))
        return unlink(job_path(printer, number, "kept").text), true;
    struct queued_job *job = allocate(1, sizeof *job, failure);
    if (job == NULL || !array_push(printer->jobs, job, failure))
        return free(job), false;
    *job = (struct queued_job){number, state, .name = ""};
    struct fields fields = {0};
    const bool is_loaded =
        fields_load(&fields, job_path(printer, number, endings[state]).text, failure);
    take_facts(job, &fields);
    fields_free(&fields);
    job->has_kept_file = has_file(printer, number, "kept");
    if (is_loaded && state == JOB_WAITING && !has_file(printer, number, "file"))
        job_end(printer, job, JOB_ABORTED, "the server stopped before it had the job's file");
    if (number > printer->last_job_number)
        printer->last_job_number = number;
    return is_loaded;
}

typedef bool number_taker(void *receiver, uint32_t number, struct failure *failure);

/* Gives each number that begins a name in the folder, once and in order. */
static bool list_numbers(const struct state_path *folder, number_taker *take, void *receiver,
                         struct failure *failure)
{
    struct dirent **entries;
    const int count = scandir(folder->text, &entries, NULL, versionsort);
    if (count < 0)
        return fail_errno(failure, "cannot read %s", folder->text);
    bool is_taken = true;
    unsigned long last = 0;
    for (int i = 0; i < count; i++) {
        const unsigned long number = strtoul(entries[i]->d_name, NULL, 10);
        if (is_taken && number > last && number <= INT32_MAX)
            is_taken = take(receiver, (uint32_t)(last = number), failure);
        free(entries[i]);
    }
    free((void *)entries);
    return is_taken;
}

static bool load_printer(void *receiver, uint32_t id, struct failure *failure)
{
    struct queue *queue = receiver;
    const struct state_path folder = state_path(queue, "printers/%" PRIu32, id);
    const struct state_path path = printer_path(&(struct printer){.queue = queue, .id = id});
    if (access(path.text, F_OK) != 0 && errno == ENOENT) {
        remove_tree(folder.text);
        return true;
    }
    struct printer *printer = allocate(1, sizeof *printer, failure);
    if (printer == NULL || !array_push(queue->printers, printer, failure))
        return free(printer), false;
    printer->queue = queue;
    printer->id = id;
    if (id > queue->last_printer_id)
        queue->last_printer_id = id;
    if (!fields_load(&printer->settings, path.text, failure))
        return false;
    printer->last_job_number = (uint32_t)fields_number(&printer->settings, "jobs-before");
    return list_numbers(&folder, load_job, printer, failure);
}

bool store_load(struct queue *queue, struct failure *failure)
{
    const struct state_path path = state_path(queue, "server"),
                            printers = state_path(queue, "printers");
    if (access(path.text, F_OK) != 0 && !store_save_server(queue, failure))
        return false;
    struct fields fields = {0};
    const bool is_known =
        fields_load(&fields, path.text, failure) &&
        (fields_number(&fields, "version") == STATE_VERSION ||
         fail(failure, "%s is of version %s, and this release reads %d; install a later one",
              queue->setup.folder, fields_text(&fields, "version"), STATE_VERSION));
    queue->last_printer_id = (uint32_t)fields_number(&fields, "last-printer");
    queue->default_printer_id = (uint32_t)fields_number(&fields, "default-printer");
    fields_free(&fields);
    return is_known && list_numbers(&printers, load_printer, queue, failure);
}
