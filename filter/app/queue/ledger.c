/*
 * A record is a line break and then, each before a tab: the time in seconds, pages, millimetres,
 * square metres, the printer's id, the job's number, and the user. So one that a full disk has cut
 * short is known, and spoils no other.
 */
#include "filter/app/queue/ledger.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "filter/app/queue/store.h"

enum { FIELD_TIME, FIELD_PAGES, FIELD_LENGTH, FIELD_AREA, FIELD_USER = 6, FIELD_COUNT };

void ledger_add(const struct printer *printer, const struct queued_job *job)
{
    if (job->paper.page_count == 0)
        return;
    char record[2 * NAME_BYTES];
    snprintf(record, sizeof record,
             "\n%" PRId64 "\t%" PRIu32 "\t%.1f\t%.6f\t%" PRIu32 "\t%" PRIu32 "\t%s\t", job->ended_s,
             job->paper.page_count, job->paper.length_mm, job->paper.area_m2, printer->id,
             job->number, job->user);
    const int descriptor = open(state_path(printer->queue, "paper").text,
                                O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (descriptor < 0 || !write_whole(descriptor, record, strlen(record)) ||
        fsync(descriptor) != 0)
        queue_log(printer->queue,
                  "%s, job %" PRIu32
                  " of %s: its paper use could not be recorded: " PAPER_USE_FORMAT,
                  printer_name(printer), job->number, job->user, PAPER_USE_VALUES(job->paper));
    if (descriptor >= 0)
        close(descriptor);
}

static int compare_totals(const void *one, const void *other)
{
    const struct paper_total *a = one, *b = other;
    const int order = strcmp(b->month, a->month);
    return order != 0 ? order : strcasecmp(a->user, b->user);
}

/* The file is in order of time, so a record's total is among the last. */
static bool take_record(char *line, struct paper_totals *totals, struct failure *failure)
{
    const char *fields[FIELD_COUNT];
    for (size_t i = 0; i < FIELD_COUNT; i++)
        fields[i] = strsep(&line, "\t");
    struct tm day;
    if (line == NULL ||
        localtime_r(&(time_t){(time_t)strtoll(fields[FIELD_TIME], NULL, 10)}, &day) == NULL)
        return true;
    struct paper_total key = {.job_count = 0};
    if (strftime(key.month, sizeof key.month, "%Y-%m", &day) == 0)
        return true;
    snprintf(key.user, sizeof key.user, "%s", fields[FIELD_USER]);
    size_t place = totals->count;
    while (place > 0 && compare_totals(&totals->items[place - 1], &key) != 0)
        place--;
    if (place == 0 && !array_push(*totals, key, failure))
        return false;
    struct paper_total *total = &totals->items[(place > 0 ? place : totals->count) - 1];
    total->job_count++;
    total->paper.page_count += (uint32_t)strtoul(fields[FIELD_PAGES], NULL, 10);
    total->paper.length_mm += strtod(fields[FIELD_LENGTH], NULL);
    total->paper.area_m2 += strtod(fields[FIELD_AREA], NULL);
    return true;
}

bool ledger_add_up(const struct queue *queue, struct paper_totals *totals, struct failure *failure)
{
    FILE *file = fopen(state_path(queue, "paper").text, "re");
    if (file == NULL)
        return errno == ENOENT || fail_errno(failure, "cannot read the record of paper");
    char *line = NULL;
    size_t capacity = 0;
    bool is_read = true;
    while (is_read && getline(&line, &capacity, file) > 0)
        is_read = take_record(line, totals, failure);
    free(line);
    fclose(file);
    if (totals->count > 0)
        qsort(totals->items, totals->count, sizeof *totals->items, compare_totals);
    return is_read;
}

/* The last four are the full-width forms, which some spreadsheets take alike. */
static bool begins_formula(const char *text)
{
    static const char *const signs[] = {"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strncmp(text, signs[i], strlen(signs[i])) == 0)
            return true;
    return false;
}

/* A spreadsheet that parts cells at semicolons, or ignores quotes, begins a cell inside the text.
 */
static void put_cell(struct text_writer *out, const char *text)
{
    text_put(out, "\"");
    for (bool may_begin_cell = true; *text != '\0'; text++) {
        if (may_begin_cell && begins_formula(text))
            text_put(out, "'");
        text_write(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
        may_begin_cell =
            *text == ',' || *text == ';' || (may_begin_cell && (*text == ' ' || *text == '"'));
    }
    text_put(out, "\"");
}

void paper_totals_write_csv(const struct paper_totals *totals, struct text_writer *out)
{
    /* Without this mark Excel does not take it for UTF-8. */
    text_put(out, "\ufeff"
                  "month,person,jobs,pages,length_m,area_m2\r\n");
    for (size_t i = 0; i < totals->count; i++) {
        const struct paper_total *total = &totals->items[i];
        text_printf(out, "%s,", total->month);
        put_cell(out, total->user);
        text_printf(out, ",%" PRIu32 ",%" PRIu32 ",%.3f,%.3f\r\n", total->job_count,
                    total->paper.page_count, total->paper.length_mm / 1000, total->paper.area_m2);
    }
}
