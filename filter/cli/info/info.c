/* `plotrip info`: reports on each input in turn, as a table or as JSON. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "filter/cli/commands.h"
#include "filter/cli/idle_options.h"
#include "filter/cli/info/table.h"
#include "filter/cli/notes.h"
#include "raster/base/spool.h"
#include "raster/job/met_needs.h"
#include "raster/job/target_options.h"

enum { COPIED_BYTES = 64 * 1024 };

struct report {
    const struct request *request;
    struct sink *json; /* NULL for tables */
    size_t printed_count;
    bool has_failed_input;
    struct idle_tally idle;
    /* If the paper is asked for. */
    struct job *job;
    struct notes job_notes, *notes; /* the latter are those of the current input, if there is one */
    size_t known_count;             /* of its warnings, from its first reading */
    struct paper_use paper;
};

/* The second reading repeats the warnings of the first. */
static void take_new_warning(void *listener, int64_t offset, const char *message)
{
    const struct report *report = listener;
    const struct warning_log *known = &report->notes->warnings;
    for (size_t i = 0; i < report->known_count; i++)
        if (strcmp(known->items[i].message, message) == 0)
            return;
    const struct context context = notes_context(report->notes, &report->request->context);
    report_warning(&context, offset, "%s", message);
}

/* The inventory and the layout each change the plots, so each has a reading of its own. */
static bool read_twice(struct report *report, struct inventory *inventory, struct source *source,
                       const struct context *context, struct failure *failure)
{
    struct spool copy = {0};
    off_t start = lseek(source->descriptor, 0, SEEK_CUR);
    bool is_read = true;
    if (!source->is_stored) {
        is_read = spool_open(&copy, context, "measuring what comes from a pipe", failure);
        uint8_t bytes[COPIED_BYTES];
        for (size_t size;
             is_read && (size = source->read(source, bytes, sizeof bytes, failure)) > 0;)
            is_read = sink_write(copy.sink, bytes, size, failure);
        is_read = is_read && failure->kind == FAILURE_NONE && spool_rewind(&copy, failure);
        source->descriptor = copy.descriptor;
        start = 0;
    }
    is_read = is_read &&
              inventory_take(inventory, source, &report->request->options.job, context, failure);
    report->known_count = report->notes->warnings.count;
    is_read = is_read && lseek(source->descriptor, start, SEEK_SET) == start &&
              job_read(report->job, source, failure);
    spool_close(&copy);
    return is_read;
}

static bool take_inventory(struct report *report, struct inventory *inventory,
                           const struct input_file *input, struct notes *notes)
{
    const struct request *request = report->request;
    const int descriptor = input_file_open(input, &request->context, &notes->failure);
    if (descriptor < 0)
        return false;
    const struct context context = notes_context(notes, &request->context);
    struct source source = source_of_descriptor(&context, descriptor, "the file");
    report->notes = notes;
    const bool is_taken =
        report->job != NULL
            ? read_twice(report, inventory, &source, &context, &notes->failure)
            : inventory_take(inventory, &source, &request->options.job, &context, &notes->failure);
    report->notes = &report->job_notes;
    report->known_count = 0;
    close(descriptor);
    return is_taken;
}

static bool report_on(struct report *report, const struct input_file *input,
                      struct failure *failure)
{
    const struct request *request = report->request;
    struct notes notes = {.console = request->console, .subject = input_file_label(input)};
    struct inventory inventory = {.has_labels = request->options.command.labels};
    const bool is_sound = notes_judge(&notes, take_inventory(report, &inventory, input, &notes),
                                      request->options.command.strict);
    report->has_failed_input |= !is_sound;
    if (is_sound)
        idle_tally_add(&report->idle, notes.subject, inventory.met_needs);
    bool is_printed = true;
    if (report->json != NULL) {
        const struct file_report file = {input->path, &inventory, &notes.warnings,
                                         is_sound ? NULL : notes.failure.message};
        is_printed = report_json_file(report->json, report->printed_count++, &file, failure) &&
                     sink_flush(report->json, failure);
    } else if (inventory.has_labels) {
        inventory_print_labels(&inventory, notes.subject);
        is_printed = flush_standard_output(failure);
    } else if (inventory.pages.count > 0) {
        fputs(report->printed_count++ > 0 ? "\n" : "", stdout);
        inventory_print_table(&inventory, notes.subject);
        is_printed = flush_standard_output(failure);
    }
    inventory_free(&inventory);
    notes_free(&notes);
    return is_printed && keep_going(&request->context, failure);
}

static bool report_on_all(struct report *report, struct failure *failure)
{
    const struct inputs *inputs = &report->request->inputs;
    for (size_t i = 0; i < inputs->list.count; i++)
        if (!report_on(report, &inputs->list.items[i], failure))
            return false;
    return true;
}

static enum source_outcome report_as_source(void *user, size_t index, struct job *job,
                                            struct failure *failure)
{
    struct report *report = user;
    report->job = job;
    return report_on(report, &report->request->inputs.list.items[index], failure) ? SOURCE_READ
                                                                                  : SOURCE_FAILED;
}

/* All the inputs are one job, as they are for one output. */
static bool report_and_measure(struct report *report, const struct target *target,
                               struct failure *failure)
{
    const struct request *request = report->request;
    struct context context = request->context;
    context.reporter = (struct reporter){.warn = take_new_warning, .listener = report};
    report->job_notes = (struct notes){.console = request->console, .subject = PROGRAM_NAME};
    report->notes = &report->job_notes;
    const struct job_setup setup = {&request->options.job,
                                    &context,
                                    target,
                                    {request->inputs.list.count, report_as_source, report},
                                    .work = WORK_LAY_OUT};
    struct job_result result = {0};
    struct failure own = {0};
    const bool is_measured = job_write(&setup, &result, &own);
    report->paper = result.totals.paper;
    const size_t warning_count = report->job_notes.warnings.count;
    notes_free(&report->job_notes);
    /* Failed inputs have been reported already, and there may be no others. */
    if (!is_measured && (own.kind != FAILURE_JOB || !report->has_failed_input))
        return failure_set(failure, own.kind, "%s", own.message), false;
    if (report->json == NULL && !request->options.command.labels)
        printf("%sPaper: " PAPER_USE_FORMAT "\n", report->printed_count > 0 ? "\n" : "",
               PAPER_USE_VALUES(report->paper));
    return flush_standard_output(failure) &&
           check_strict(request->options.command.strict, warning_count, failure);
}

static bool asks_for_paper(const struct options *options)
{
    for (size_t i = 0; i < options->given.count; i++)
        if (options->given.items[i].row->group == GROUP_LAYOUT ||
            options->given.items[i].row->group == GROUP_LP)
            return true;
    return options->write.printer != NULL;
}

bool command_info(struct request *request, struct failure *failure)
{
    const struct options *options = &request->options.job;
    const bool has_paper = asks_for_paper(options);
    struct report report = {.request = request};
    struct target target;
    if (!target_from_options(&target, format_named(options->write.printer != NULL ? "rtl" : "pdf"),
                             options, CALLER_COMMAND, failure) ||
        !idle_options_check(request, needs_met_by_target(options, &target) | NEEDS_OF_INPUT,
                            failure))
        return false;
    idle_tally_begin(&report.idle, request);
    const bool is_json = request->options.command.json;
    report.json = is_json ? standard_output(&request->context, failure) : NULL;
    const bool is_printed =
        (!is_json || (report.json != NULL && report_json_begin(report.json, failure))) &&
        (has_paper ? report_and_measure(&report, &target, failure)
                   : report_on_all(&report, failure)) &&
        (!is_json || (report_json_end(report.json, has_paper ? &report.paper : NULL, failure) &&
                      sink_commit(report.json, failure)));
    sink_free(report.json);
    return is_printed && idle_tally_report(&report.idle, request, failure) &&
           !report.has_failed_input;
}
