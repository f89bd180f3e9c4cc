#include "filter/cli/convert/task.h"

#include <string.h>

#include "raster/job/files/file_set.h"

struct task {
    struct conversion *conversion;
    const struct command_options *options;
    struct destination destination;
    struct context context; /* with the current input's notes */
    struct recipe recipe;
    struct result *results;
    size_t count;
    /* Takes what concerns the output of several inputs, and none of them alone. */
    struct result whole;
    struct result *result; /* of the current input */
    bool has_read_any;
    bool has_told_failure; /* which then ends the job */
};

static bool before_page(void *listener, const struct output_page *page, struct failure *failure)
{
    struct task *task = listener;
    const struct conversion *conversion = task->conversion;
    task->context.thread_count = conversion->thread_count / atomic_load(&conversion->worker_count);
    return task->options->contact_sheet == NULL ||
           thumbnails_add(&task->result->thumbnails, page, &task->context, failure);
}

static void begin_input(struct task *task, struct result *result)
{
    task->result = result;
    task->context = notes_context(&result->notes, &task->conversion->request->context);
    task->context.reporter.seen = &task->recipe.warnings;
}

static bool judge(const struct task *task, bool succeeded)
{
    return notes_judge(&task->result->notes, succeeded, task->options->strict);
}

static void report_nesting(const struct task *task, struct layout_totals totals)
{
    struct console *console = task->conversion->request->console;
    if (totals.roll_length_plu > 0)
        console_say(console, PROGRAM_NAME,
                    "nested %u plot%s on %.0f mm of roll, with %.1f %% waste", totals.plot_count,
                    plural(totals.plot_count), totals.roll_length_plu / PLU_PER_MM,
                    100 * totals.waste);
    else
        console_say(console, PROGRAM_NAME, "nested %u plot%s on %u sheet%s", totals.plot_count,
                    plural(totals.plot_count), totals.page_count, plural(totals.page_count));
}

static bool keep_output_path(const struct task *task, const char *path)
{
    if (task->options->contact_sheet == NULL || path[0] == '\0')
        return true;
    task->result->output_path = strdup(path);
    return task->result->output_path != NULL || fail_memory(&task->result->notes.failure);
}

/* Warnings are judged before the output gets its name, so that --strict leaves none. */
static bool approve(void *listener, struct failure *failure)
{
    const struct task *task = listener;
    return check_strict(task->options->strict, task->result->notes.warnings.count, failure) &&
           failure->kind == FAILURE_NONE;
}

/* One bad input does not spoil the output of the others, but a bad output fails them all. */
static enum source_outcome read_input(void *user, size_t index, struct job *job,
                                      struct failure *failure)
{
    (void)failure;
    struct task *task = user;
    struct result *result = &task->results[index];
    begin_input(task, result);
    const bool is_read =
        judge(task, input_file_read(result->input, job, &task->context, &result->notes.failure));
    result->outcome = is_read ? OUTCOME_DONE : OUTCOME_FAILED;
    task->has_read_any |= is_read;
    if (task->count > 1) {
        notes_advance(&result->notes, 1, 1);
        begin_input(task, &task->whole);
    }
    task->has_told_failure = job_output_has_failed(job) || is_cancelled(&task->context) ||
                             (index + 1 == task->count && !task->has_read_any);
    return task->has_told_failure ? SOURCE_FAILED : is_read ? SOURCE_READ : SOURCE_LEFT_OUT;
}

static bool link_thumbnails(const struct task *task, uint32_t page_count)
{
    struct thumbnails *thumbnails = &task->result->thumbnails;
    if (!task->conversion->writes_output || task->destination.sink != NULL)
        return true;
    const struct format *format = task->conversion->target.format;
    const bool is_split = destination_splits_pages(&task->destination, format);
    for (size_t i = 0; i < thumbnails->list.count; i++) {
        struct thumbnail *thumbnail = &thumbnails->list.items[i];
        char path[PATH_MAX];
        if (destination_path_among(&task->destination, format,
                                   is_split ? thumbnail->page_in_output : 1,
                                   is_split ? page_count : 1, path) &&
            (thumbnail->output_path = strdup(path)) == NULL)
            return fail_memory(&task->result->notes.failure);
        thumbnail->page_in_output = is_split ? 1 : thumbnail->page_in_output;
    }
    return true;
}

static void convert(struct task *task, bool writes_output)
{
    const struct conversion *conversion = task->conversion;
    const struct options *options = &conversion->request->options.job;
    const struct job_setup setup = {options,
                                    &task->context,
                                    &conversion->target,
                                    {task->count, read_input, task},
                                    task->destination,
                                    .recipe = writes_output ? &task->recipe : NULL,
                                    .watcher = {before_page, .approve = approve, .listener = task},
                                    .work = writes_output ? WORK_WRITE : WORK_SHOW};
    struct job_result written;
    if (task->count > 1)
        begin_input(task, &task->whole);
    const bool is_written = job_write(&setup, &written, &task->result->notes.failure) &&
                            keep_output_path(task, written.first_path) &&
                            link_thumbnails(task, written.totals.page_count);
    if (task->has_told_failure || !judge(task, is_written)) {
        for (size_t i = 0; i < task->count; i++)
            task->results[i].outcome = OUTCOME_FAILED;
    } else {
        task->result->met_needs = written.met_needs;
        if (options->layout.nest)
            report_nesting(task, written.totals);
    }
    if (task->count == 1)
        notes_advance(&task->results->notes, 1, 1);
}

/* What comes from a pipe is always new. So is what cannot be read, and its job will say why. */
static bool read_recipe(const struct task *task, struct recipe *recipe)
{
    const struct result *results = task->results;
    struct failure unreadable = {0};
    *recipe = task->recipe;
    for (size_t i = 0; i < task->count; i++)
        if (!results[i].input->is_file ||
            !input_file_add_to_recipe(results[i].input, recipe, &task->context, &unreadable))
            return false;
    return true;
}

static bool is_up_to_date(const struct task *task, const struct file_set *files,
                          char path[PATH_MAX])
{
    struct recipe plain;
    if (!read_recipe(task, &plain))
        return false;
    struct recipe warned = plain;
    warned.warnings.of_any_kind = true;
    return file_set_claim_current(files, &plain, path) ||
           (!task->options->strict && file_set_claim_current(files, &warned, path));
}

/* The input is read only if its path does not settle that. */
static bool is_of_another_input(const struct task *task, const struct file_set *files,
                                const char *path)
{
    struct recipe recipe;
    return file_set_is_of_another(files, (struct digest){0}, path) &&
           (!read_recipe(task, &recipe) || file_set_is_of_another(files, recipe.inputs, path));
}

static bool can_skip(const struct task *task)
{
    const struct command_options *options = task->options;
    const struct file_set files = {&task->destination, task->conversion->target.format,
                                   .context = &task->context};
    char path[PATH_MAX];
    return task->conversion->writes_output && task->destination.sink == NULL &&
           (options->skip_existing || options->update) && file_set_exists(&files, path) &&
           (options->update ? is_up_to_date(task, &files, path)
                            : !is_of_another_input(task, &files, path)) &&
           keep_output_path(task, path);
}

void task_run(struct conversion *conversion, struct destination destination, struct result *results,
              size_t count)
{
    const struct request *request = conversion->request;
    destination.input_path = count == 1 && results->input->is_file ? results->input->path : NULL;
    struct task task = {.conversion = conversion,
                        .options = &request->options.command,
                        .destination = destination,
                        .recipe = conversion->recipe,
                        .results = results,
                        .count = count,
                        .whole.notes = {.console = request->console, .subject = PROGRAM_NAME}};
    begin_input(&task, results);

    const bool is_skipped = can_skip(&task);
    if (!is_skipped || task.options->contact_sheet != NULL)
        convert(&task, conversion->writes_output && !is_skipped);
    else
        notes_advance(&results->notes, 1, count);
    notes_free(&task.whole.notes);
    for (size_t i = 0; is_skipped && i < count; i++)
        if (results[i].outcome != OUTCOME_FAILED)
            results[i].outcome = OUTCOME_SKIPPED;
}
