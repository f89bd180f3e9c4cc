/* `plotrip FILE...`: decides where each input goes, runs the tasks on all cores, and sums up. */
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filter/cli/convert/contact_sheet.h"
#include "filter/cli/convert/earlier_outputs.h"
#include "filter/cli/convert/names.h"
#include "filter/cli/idle_options.h"
#include "raster/job/met_needs.h"
#include "raster/job/target_options.h"

/* For the progress bar, the least file costs as much as this many bytes of a large one. */
enum { OVERHEAD_BYTES = 20000, FAILED_NAMES_SHOWN = 10 };

enum { KEPT_HEAP_BYTES = 8 << 20 };

struct batch {
    struct conversion conversion;
    struct destination destination; /* with neither sink, path nor stem if each input has its own */
    size_t count;
    struct result *results;
    struct stems *stems;
    size_t *order; /* the largest first, so that none is left to run alone at the end */
    atomic_size_t next;
    struct idle_tally idle;
};

static int compare_work(const void *a, const void *b, void *context)
{
    const struct result *results = context;
    const size_t first = *(const size_t *)a, second = *(const size_t *)b;
    if (results[first].notes.share != results[second].notes.share)
        return results[first].notes.share > results[second].notes.share ? -1 : 1;
    return first < second ? -1 : 1;
}

static void *work(void *context)
{
    struct batch *batch = context;
    const struct context *job_context = &batch->conversion.request->context;
    for (size_t turn;
         !is_cancelled(job_context) && (turn = atomic_fetch_add(&batch->next, 1)) < batch->count;) {
        const size_t i = batch->order[turn];
        struct destination destination = batch->destination;
        destination.stem = (const char *)batch->stems[i].chosen.items;
        for (size_t k = 0; k < OTHER_STEMS_MAX; k++)
            destination.other_stems[k] = (const char *)batch->stems[i].others[k].items;
        task_run(&batch->conversion, destination, &batch->results[i], 1);
    }
    atomic_fetch_sub(&batch->conversion.worker_count, 1);
    return NULL;
}

/* This thread works too, so the run goes on if no other can start. */
static bool run_separately(struct batch *batch, struct failure *failure)
{
    const uint32_t wanted = (uint32_t)lesser(batch->conversion.thread_count, (double)batch->count);
    pthread_t *threads = allocate(wanted, sizeof *threads, failure);
    if (threads == NULL)
        return false;
    for (size_t i = 0; i < batch->count; i++)
        batch->order[i] = i;
    /* Or else the heap goes back to the kernel after each small file, only to be faulted in again.
     */
    if (batch->count > 1) {
        mallopt(M_MMAP_THRESHOLD, KEPT_HEAP_BYTES / 2);
        mallopt(M_TRIM_THRESHOLD, KEPT_HEAP_BYTES);
    }
    if (wanted > 1)
        qsort_r(batch->order, batch->count, sizeof *batch->order, compare_work, batch->results);

    atomic_store(&batch->conversion.worker_count, wanted);
    uint32_t started = 0;
    while (started + 1 < wanted && pthread_create(&threads[started], NULL, work, batch) == 0)
        started++;
    atomic_fetch_sub(&batch->conversion.worker_count, wanted - 1 - started);
    work(batch);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    free(threads);
    return true;
}

static bool choose_destination(struct destination *destination, const struct request *request,
                               struct failure *failure)
{
    const struct command_options *options = &request->options.command;
    const struct inputs *inputs = &request->inputs;
    *destination = (struct destination){.folder = options->directory,
                                        .overwrites = options->overwrite,
                                        .is_input = inputs_include,
                                        .inputs = inputs};
    const bool is_piped = options->output != NULL
                              ? strcmp(options->output, "-") == 0
                              : options->directory == NULL && inputs->list.count == 1 &&
                                    input_file_is_standard(inputs->list.items);
    if (is_piped)
        return (destination->sink = standard_output(&request->context, failure)) != NULL;
    destination->path = options->output;
    destination->stem = options->output == NULL && request->options.job.layout.nest ? "nest" : NULL;
    return true;
}

static bool is_common(const struct destination *destination)
{
    return destination->sink != NULL || destination->path != NULL || destination->stem != NULL;
}

static bool check_destination(const struct conversion *conversion,
                              const struct destination *destination, struct failure *failure)
{
    const struct command_line *options = &conversion->request->options;
    const struct format *format = conversion->target.format;
    const bool joins_inputs = is_common(destination) && conversion->request->inputs.list.count > 1;
    if (joins_inputs && options->command.contact_sheet != NULL)
        return fail_usage(
            failure,
            "--contact-sheet needs a separate output for each input; leave out -o and --nest");
    if (!conversion->writes_output)
        return true;
    if (joins_inputs && !options->job.layout.nest && options->job.layout.number_up == 1 &&
        format->paging == PAGING_ONE &&
        (destination->path == NULL || !path_has_page_number(destination->path)))
        return fail_usage(failure,
                          "several inputs cannot go into one %s file; use -d DIR, put %%d "
                          "in the name, or use PDF or TIFF",
                          format->extensions[0]);
    if (destination->sink != NULL && !format->is_text && isatty(STDOUT_FILENO))
        return fail_usage(failure, "the output would go to a terminal; name a file with -o");
    return true;
}

static bool prepare_conversion(struct conversion *conversion, struct failure *failure)
{
    const struct request *request = conversion->request;
    const struct command_options *options = &request->options.command;
    const struct write_options *write = &request->options.job.write;
    conversion->thread_count = context_thread_count(&request->context);
    atomic_init(&conversion->worker_count, 1);
    conversion->writes_output = options->contact_sheet == NULL || options->output != NULL ||
                                options->directory != NULL || write->format != NULL || write->pdfa;
    const struct format *format = format_chosen(write, options->output, CALLER_COMMAND, failure);
    return format != NULL &&
           target_from_options(&conversion->target, format, &request->options.job, CALLER_COMMAND,
                               failure) &&
           recipe_begin(&conversion->recipe, &request->options.job, format, failure);
}

/* A contact sheet's pictures have a size and colours of their own. */
static bool check_options_act(struct batch *batch, struct request *request, struct failure *failure)
{
    const struct conversion *conversion = &batch->conversion;
    const need_set of_output = NEEDS(PIXELS) | NEEDS(TONES) | NEEDS(RESOLUTION);
    const need_set met = needs_met_by_target(&request->options.job, &conversion->target);
    const bool has_files = conversion->writes_output && batch->destination.sink == NULL;
    const need_set of_files =
        needs_if(has_files, NEEDS(FILES)) |
        needs_if(has_files || request->options.command.contact_sheet != NULL, NEEDS(ANY_FILE));
    if (!idle_options_check(
            request, of_files | (conversion->writes_output ? met : met & ~of_output), failure))
        return false;
    if (batch->count > 1 && !is_common(&batch->destination))
        idle_tally_begin(&batch->idle, request);
    return true;
}

static bool report_idle_options(struct batch *batch, struct failure *failure)
{
    for (const struct result *result = batch->results; result < batch->results + batch->count;
         result++)
        if (result->outcome == OUTCOME_DONE)
            idle_tally_add(&batch->idle, result->notes.subject, result->met_needs);
    return idle_tally_report(&batch->idle, batch->conversion.request, failure);
}

static struct sink *open_contact_sheet(const struct batch *batch, const char *path,
                                       struct failure *failure)
{
    const struct context *context = &batch->conversion.request->context;
    if (strcmp(path, "-") == 0)
        return standard_output(context, failure);
    return check_not_input(&batch->destination, path, failure) &&
                   (batch->destination.overwrites || contact_sheet_check_replacing(path, failure))
               ? sink_to_file(context, path, failure)
               : NULL;
}

static bool prepare_results(struct batch *batch, struct failure *failure)
{
    const struct request *request = batch->conversion.request;
    const struct input_file *inputs = request->inputs.list.items;
    batch->results = allocate(batch->count, sizeof *batch->results, failure);
    batch->stems = allocate(batch->count, sizeof *batch->stems, failure);
    batch->order = allocate(batch->count, sizeof *batch->order, failure);
    if (batch->results == NULL || batch->stems == NULL || batch->order == NULL)
        return false;
    double total = 0;
    for (size_t i = 0; i < batch->count; i++)
        total += (double)(inputs[i].size + OVERHEAD_BYTES);
    for (size_t i = 0; i < batch->count; i++)
        batch->results[i] = (struct result){
            .input = &inputs[i],

            .notes = {.console = request->console,
                      .subject = input_file_label(&inputs[i]),
                      .share = (double)(inputs[i].size + OVERHEAD_BYTES) / total},
        };
    return names_choose(&request->inputs, batch->stems, failure);
}

static bool run_tasks(struct batch *batch, struct failure *failure)
{
    struct console *console = batch->conversion.request->console;
    bool has_run = true;
    console_begin_progress(console, batch->count);
    if (is_common(&batch->destination))
        task_run(&batch->conversion, batch->destination, batch->results, batch->count);
    else
        has_run = run_separately(batch, failure);
    console_end_progress(console);
    return has_run && keep_going(&batch->conversion.request->context, failure);
}

static void report_passed_over(const struct request *request)
{
    const struct inputs *inputs = &request->inputs;
    if (inputs->passed_over_scan_count > 0)
        console_say(request->console, PROGRAM_NAME,
                    "passed over %zu file%s of other kinds; --with-scans would take %zu",
                    inputs->passed_over_count, plural(inputs->passed_over_count),
                    inputs->passed_over_scan_count);
    else if (inputs->passed_over_count > 0)
        console_say(request->console, PROGRAM_NAME, "passed over %zu file%s of other kinds",
                    inputs->passed_over_count, plural(inputs->passed_over_count));
    if (inputs->earlier_output_count > 0)
        console_say(request->console, PROGRAM_NAME, "passed over %zu output%s of earlier runs",
                    inputs->earlier_output_count, plural(inputs->earlier_output_count));
    if (inputs->holds_output_folder)
        console_say(request->console, PROGRAM_NAME, "did not search %s, as the output goes there",
                    request->options.command.directory);
}

/* True if no input failed. */
static bool print_summary(struct batch *batch, struct failure *failure)
{
    const struct request *request = batch->conversion.request;
    size_t counts[OUTCOME_COUNT] = {0}, warned = 0;
    for (const struct result *result = batch->results; result < batch->results + batch->count;
         result++) {
        counts[result->outcome]++;
        warned += result->outcome == OUTCOME_DONE && result->notes.warnings.count > 0;
    }
    if (batch->count == 1 && !request->inputs.has_folder)
        return counts[OUTCOME_FAILED] == 0;

    const bool do_options_act = report_idle_options(batch, failure);
    report_passed_over(request);
    for (size_t i = 0; i < batch->count && counts[OUTCOME_FAILED] <= FAILED_NAMES_SHOWN; i++)
        if (batch->results[i].notes.failure.kind != FAILURE_NONE &&
            batch->count > FAILED_NAMES_SHOWN)
            console_say(request->console, PROGRAM_NAME, "failed: %s",
                        batch->results[i].notes.subject);
    console_say(request->console, PROGRAM_NAME,
                "%zu %s (%zu with warnings), %zu skipped, %zu failed", counts[OUTCOME_DONE],
                batch->conversion.writes_output ? "converted" : "read", warned,
                counts[OUTCOME_SKIPPED], counts[OUTCOME_FAILED]);
    return counts[OUTCOME_FAILED] == 0 && do_options_act;
}

static void free_batch(struct batch *batch)
{
    for (size_t i = 0; batch->results != NULL && i < batch->count; i++) {
        notes_free(&batch->results[i].notes);
        thumbnails_free(&batch->results[i].thumbnails);
        free(batch->results[i].output_path);
    }
    for (size_t i = 0; batch->stems != NULL && i < batch->count; i++)
        stems_free(&batch->stems[i]);
    free(batch->results);
    free(batch->stems);
    free(batch->order);
    sink_free(batch->destination.sink);
}

bool command_convert(struct request *request, struct failure *failure)
{
    const struct command_options *options = &request->options.command;
    struct batch batch = {.conversion = {.request = request}};
    if (!prepare_conversion(&batch.conversion, failure))
        return false;
    if (options->output == NULL && batch.conversion.writes_output &&
        !pass_over_earlier_outputs(&request->inputs, options->directory, failure))
        return false;
    batch.count = request->inputs.list.count;
    struct sink *sheet = NULL; /* opened first, so that a wrong path shows before the work */
    const bool succeeded =
        choose_destination(&batch.destination, request, failure) &&
        check_destination(&batch.conversion, &batch.destination, failure) &&
        check_options_act(&batch, request, failure) && prepare_results(&batch, failure) &&
        (options->directory == NULL || make_folders(options->directory, failure)) &&
        (options->contact_sheet == NULL ||
         (sheet = open_contact_sheet(&batch, options->contact_sheet, failure)) != NULL) &&
        run_tasks(&batch, failure) &&
        (sheet == NULL ||
         contact_sheet_write(sheet, options->contact_sheet, batch.results, batch.count, failure)) &&
        print_summary(&batch, failure);
    sink_free(sheet);
    free_batch(&batch);
    return succeeded;
}
