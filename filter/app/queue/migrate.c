#include "filter/app/queue/migrate.h"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "filter/app/queue/attributes.h"
#include "filter/app/queue/hold.h"
#include "filter/app/queue/settings.h"
#include "filter/app/queue/store.h"
#include "raster/base/text.h"
#include "raster/child/folder.h"

#define OLD_STATE "printers.state"

/* The queue holds the printers only while they are migrated, so that their names can be compared.
 */
struct migration {
    struct queue *queue;
    struct printer *printer; /* the one being read, or NULL */
};

static struct fields parse_fields(const char *text)
{
    struct fields fields = {0};
    fields.count = cupsParseOptions(text, 0, &fields.items);
    return fields;
}

/* Each restart put more backslashes before quotes, number signs and backslashes. */
static void undo_escapes(char *text)
{
    char *end = text;
    for (const char *next = text; *next != '\0';) {
        const size_t count = strspn(next, "\\");
        if (count > 0 && next[count] != '"' && next[count] != '#')
            *end++ = '\\';
        next += count;
        if (*next != '\0')
            *end++ = *next++;
    }
    *end = '\0';
}

/* A wrong value would abort every job, so it is left out. */
static void take_setting(struct printer *printer, const char *name, const char *value)
{
    const struct setting *known = setting_named(name);
    if (known == NULL || strcmp(value, setting_value(&(struct fields){0}, known)) == 0)
        return;
    struct fields settings = {0}, change = {0};
    struct failure failure = {0};
    fields_add(&settings, &printer->settings);
    fields_set(&change, name, value);
    if (settings_change(&settings, &change, &failure))
        fields_set(&printer->settings, name, value);
    else
        queue_log(printer->queue, "%s: a setting was left out: %s", printer_name(printer),
                  failure.message);
    fields_free(&settings);
    fields_free(&change);
}

/* Of two printers whose names were too much alike, PAPPL gave the second an address with a number.
 */
static bool begin_printer(struct migration *self, const struct fields *facts,
                          struct failure *failure)
{
    char name[PRINTER_NAME_BYTES];
    snprintf(name, sizeof name, "%s", fields_text(facts, "name"));
    for (int number = 2; queue_printer_named(self->queue, name) != NULL; number++)
        snprintf(name, sizeof name, "%.100s_%d", fields_text(facts, "name"), number);
    struct printer *printer = allocate(1, sizeof *printer, failure);
    if (printer == NULL || !array_push(self->queue->printers, printer, failure))
        return free(printer), false;
    self->printer = printer;
    printer->queue = self->queue;
    printer->id = (uint32_t)fields_number(facts, "id");
    fields_set(&printer->settings, SETTING_NAME, name);
    fields_set(&printer->settings, SETTING_DRIVER, fields_text(facts, "driver"));
    fields_set(&printer->settings, SETTING_ADDRESS, fields_text(facts, "uri"));
    return store_save_printer(printer, &printer->settings, failure);
}

static void read_old_options(const struct printer *printer, struct queued_job *job)
{
    char pattern[64];
    snprintf(pattern, sizeof pattern, "p%05" PRIu32 "j%09" PRIu32 "-*.ipp", printer->id,
             job->number);
    DIR *spool = opendir(state_path(printer->queue, "spool").text);
    if (spool == NULL)
        return;
    int descriptor = -1;
    for (const struct dirent *entry; descriptor < 0 && (entry = readdir(spool)) != NULL;)
        if (fnmatch(pattern, entry->d_name, 0) == 0)
            descriptor = open(state_path(printer->queue, "spool/%s", entry->d_name).text,
                              O_RDONLY | O_CLOEXEC);
    closedir(spool);
    if (descriptor < 0)
        return;
    ipp_t *attributes = ippNew();
    ippReadFile(descriptor, attributes);
    attributes_to_options(attributes, &job->options);
    ippDelete(attributes);
    close(descriptor);
}

/* The folder may have moved, so only the file's own name counts. */
static bool link_old_file(const struct printer *printer, struct queued_job *job,
                          const char *old_path, struct failure *failure)
{
    const struct state_path from = state_path(printer->queue, "spool/%s", basename(old_path));
    const struct state_path to = job_file_path(printer, job);
    struct stat status;
    if (stat(from.text, &status) != 0 || !S_ISREG(status.st_mode))
        return true;
    job->size_bytes = (uint64_t)status.st_size;
    unlink(to.text);
    return link(from.text, to.text) == 0 || fail_write_errno(failure, "cannot write %s", to.text);
}

static bool take_job(const struct printer *printer, const struct fields *facts,
                     struct failure *failure)
{
    const int64_t state = fields_number(facts, "state");
    struct queued_job job = {
        (uint32_t)fields_number(facts, "id"),
        state == IPP_JSTATE_COMPLETED  ? JOB_COMPLETED
        : state == IPP_JSTATE_CANCELED ? JOB_CANCELLED
        : state == IPP_JSTATE_ABORTED  ? JOB_ABORTED
                                       : JOB_WAITING,
        .created_us = (int64_t)(uint32_t)fields_number(facts, "created") * 1000000,
        .started_s = fields_number(facts, "processing"),
        .ended_s = fields_number(facts, "completed"),
        .safe_page_count =
            state == IPP_JSTATE_COMPLETED ? (uint32_t)fields_number(facts, "imcompleted") : 0};
    text_copy_printable(job.name, sizeof job.name, fields_text(facts, "name"));
    text_copy_printable(job.user, sizeof job.user, fields_text(facts, "username"));
    read_old_options(printer, &job);
    const char *hold = fields_get(&job.options, OPTION_HOLD);
    if (state == IPP_JSTATE_HELD &&
        (hold == NULL || strcmp(hold, "no-hold") == 0 ||
         !hold_end(hold, time(NULL), &job.held_until_s, &(struct failure){0})))
        job.held_until_s = HELD_FOR_EVER;
    const bool is_taken = (job_has_ended(&job) ||
                           link_old_file(printer, &job, fields_text(facts, "filename"), failure)) &&
                          store_save_job(printer, &job, failure);
    fields_free(&job.options);
    return is_taken;
}

static void take_printer_line(struct printer *printer, char *word, char *value,
                              const struct fields *facts)
{
    static const char *const names[][2] = {{"Location", "printer-location"},
                                           {"Geolocation", "printer-geo-location"},
                                           {"Organization", "printer-organization"},
                                           {"OrganizationalUnit", "printer-organizational-unit"}};
    undo_escapes(value);
    char *ending = strrchr(word, '-');
    if (strcmp(word, "media-col-ready0") == 0) {
        take_setting(printer, SETTING_MEDIA, fields_text(facts, "name"));
        take_setting(printer, SETTING_MEDIA_TYPE, fields_text(facts, "type"));
    } else if (strcmp(word, "HoldNewJobs") == 0) {
        fields_set(&printer->settings, FLAG_HOLDS_NEW_JOBS, "true");
    } else if (strcmp(word, "NextJobId") == 0) {
        fields_set_number(&printer->settings, "jobs-before",
                          (uint32_t)strtoul(value, NULL, 10) - 1);
    } else if (ending != NULL && strcmp(ending, "-default") == 0) {
        *ending = '\0';
        take_setting(printer, word,
                     strcmp(value, "300x300dpi") == 0   ? "300dpi"
                     : strcmp(value, "600x600dpi") == 0 ? "600dpi"
                                                        : value);
    }
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(word, names[i][0]) == 0)
            take_setting(printer, names[i][1], value);
}

static bool take_old_line(struct migration *self, char *word, struct failure *failure)
{
    size_t length = strcspn(word, "\r\n");
    length -= length > 0 && word[0] == '<' && word[length - 1] == '>';
    word[length] = '\0';
    char *value = word + strcspn(word, " ");
    if (*value != '\0')
        *value++ = '\0';
    struct fields facts = parse_fields(value);
    bool is_taken = true;
    if (strcmp(word, "DefaultPrinterID") == 0)
        self->queue->default_printer_id = (uint32_t)strtoul(value, NULL, 10);
    else if (strcmp(word, "NextPrinterID") == 0)
        self->queue->last_printer_id = (uint32_t)strtoul(value, NULL, 10) - 1;
    else if (strcmp(word, "<Printer") == 0)
        is_taken = begin_printer(self, &facts, failure);
    else if (self->printer != NULL && strcmp(word, "Job") == 0)
        is_taken = take_job(self->printer, &facts, failure);
    else if (self->printer != NULL)
        take_printer_line(self->printer, word, value, &facts);
    fields_free(&facts);
    return is_taken;
}

static bool convert(struct queue *queue, const char *path, struct failure *failure)
{
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return fail_errno(failure, "cannot read %s", path);
    struct migration self = {queue, NULL};
    char *line = NULL;
    size_t capacity = 0;
    bool is_done = true;
    while (is_done && getline(&line, &capacity, file) > 0)
        is_done = take_old_line(&self, line, failure);
    is_done = is_done && (!ferror(file) || fail_errno(failure, "cannot read %s", path));
    free(line);
    fclose(file);
    for (size_t i = 0; i < queue->printers.count; i++) {
        struct printer *printer = queue->printers.items[i];
        is_done = is_done && store_save_printer(printer, &printer->settings, failure);
        printer_free(printer);
    }
    queue->printers.count = 0;
    return is_done && store_save_server(queue, failure);
}

bool migrate_state(struct queue *queue, struct failure *failure)
{
    const struct state_path old = state_path(queue, OLD_STATE), spool = state_path(queue, "spool");
    if (access(old.text, F_OK) != 0)
        return true;
    if (access(state_path(queue, "server").text, F_OK) != 0 && !convert(queue, old.text, failure))
        return false;
    remove_tree(spool.text);
    return rename(old.text, state_path(queue, OLD_STATE ".old").text) == 0 ||
           fail_write_errno(failure, "cannot rename %s", old.text);
}
