/* `plotrip compare`: lists what changed between two inputs, and writes a picture of it. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "filter/cli/commands.h"
#include "filter/cli/idle_options.h"
#include "filter/cli/notes.h"
#include "raster/job/comparison.h"
#include "raster/job/met_needs.h"
#include "raster/job/target_options.h"

enum { PLACES_LISTED_MAX = 100 };

struct check {
    struct request *request;
    struct comparison_setup setup;
    struct target target;
    struct recipe recipe;
    /* For each input, and last for the whole. */
    struct notes notes[REVISION_COUNT + 1];
    struct context contexts[REVISION_COUNT + 1];
    struct source sources[REVISION_COUNT];
    size_t open_count;
};

static bool check_usage(const struct request *request, struct failure *failure)
{
    const struct command_options *options = &request->options.command;
    const struct input_file *inputs = request->inputs.list.items;
    if (request->inputs.has_folder || request->inputs.list.count != REVISION_COUNT)
        return fail_usage(failure,
                          "compare takes two files%s, as in `plotrip compare old.plt "
                          "new.plt -o changes.pdf`",
                          request->inputs.has_folder ? " and no folder" : "");
    if (input_file_is_standard(&inputs[0]) && input_file_is_standard(&inputs[1]))
        return fail_usage(failure, "only one of the two can be standard input; name the other");
    if (options->json && options->output != NULL && strcmp(options->output, "-") == 0)
        return fail_usage(failure, "--json and the picture cannot both go to standard output; "
                                   "name a file with -o");
    if (request->options.job.layout.window.kind == WINDOW_PART && options->output == NULL)
        return fail_usage(failure, "--window chooses a part of the picture, and the whole sheet is "
                                   "still compared; name a picture with -o, or leave it out");
    return true;
}

static bool acts_on_inputs(const struct option_row *row, const struct layout_options *layout)
{
    static const char *const names[] = {"resolution", "pages", "window", "blackplot", "penwidth"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(row->name, names[i]) == 0)
            return true;
    return (row->group == GROUP_PENS && strcmp(row->name, "min-width") != 0) ||
           (row->group == GROUP_GENERAL && (row->needs & NEEDS(PIXELS)) == 0) ||
           (strcmp(row->name, "page") == 0 && layout->page.kind == PAGE_CROP);
}

static bool prepare_list(struct check *check, struct failure *failure)
{
    struct options *options = &check->request->options.job;
    for (size_t i = 0; i < options->given.count;) {
        const struct option_row *row = options->given.items[i].row;
        if (acts_on_inputs(row, &options->layout)) {
            i++;
            continue;
        }
        report_warning(check->setup.job.context, NO_OFFSET,
                       "--%s has no effect: no picture is written without -o", row->name);
        given_remove(&options->given, row);
    }
    return idle_options_check(check->request, ~(NEEDS(ANY_FILE) | NEEDS(FILES)), failure);
}

static bool prepare_picture(struct check *check, struct failure *failure)
{
    struct request *request = check->request;
    const struct options *options = &request->options.job;
    const char *path = request->options.command.output;
    struct job_setup *job = &check->setup.job;
    const struct format *format = format_chosen(&options->write, path, CALLER_COMMAND, failure);
    if (format != NULL && format->output_kind == OUTPUT_STROKES)
        return comparison_refuse_pen(failure);
    if (format == NULL ||
        !target_from_options(&check->target, format, options, CALLER_COMMAND, failure) ||
        !recipe_begin(&check->recipe, options, format, failure))
        return false;
    check->recipe.is_unknown = true; /* no conversion may take the picture for its own output */
    job->recipe = &check->recipe;
    job->target = &check->target;
    const bool is_piped = strcmp(path, "-") == 0;
    if (is_piped && !format->is_text && isatty(STDOUT_FILENO))
        return fail_usage(failure, "the output would go to a terminal; name a file with -o");
    job->destination = (struct destination){.path = is_piped ? NULL : path,
                                            .overwrites = request->options.command.overwrite,
                                            .is_input = inputs_include,
                                            .inputs = &request->inputs};
    return (is_piped ? (job->destination.sink = standard_output(job->context, failure)) != NULL
                     : check_not_input(&job->destination, path, failure)) &&
           idle_options_check(request,
                              needs_met_by_target(options, &check->target) |
                                  needs_if(!is_piped, NEEDS(FILES) | NEEDS(ANY_FILE)),
                              failure);
}

static bool open_inputs(struct check *check, struct comparison *comparison, struct failure *failure)
{
    for (; check->open_count < REVISION_COUNT; check->open_count++) {
        const size_t i = check->open_count;
        const struct input_file *input = &check->request->inputs.list.items[i];
        const int descriptor = input_file_open(input, &check->contexts[i], failure);
        if (descriptor < 0) {
            comparison->failed_label = input_file_label(input);
            return false;
        }
        check->sources[i] = input_file_source(input, descriptor, &check->contexts[i]);
        check->setup.inputs[i] = (struct compared_input){
            &check->sources[i], input_file_label(input), &check->contexts[i]};
    }
    return true;
}

/* Warnings are judged before the picture gets its name, so that --strict leaves none. */
static bool approve(void *listener, struct failure *failure)
{
    const struct check *check = listener;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(check->notes); i++)
        count += check->notes[i].warnings.count;
    return check_strict(check->request->options.command.strict, count, failure);
}

static void list_page(FILE *out, const struct compared_page *page)
{
    const struct page_changes *changes = &page->changes;
    const size_t count = changes->places.count;
    if (!changes->is_in[REVISION_OLD] || !changes->is_in[REVISION_NEW]) {
        fprintf(out, "page %u: only in the %s file\n", page->number,
                changes->is_in[REVISION_OLD] ? "old" : "new");
        return;
    }
    if (count == 0)
        fprintf(out, "page %u: the same\n", page->number);
    else
        fprintf(out, "page %u: %zu changed place%s\n", page->number, count, plural(count));
    for (size_t i = 0; i < count && i < PLACES_LISTED_MAX; i++) {
        const struct place *place = &changes->places.items[i];
        fprintf(out, "  %-8s %.1f x %.1f mm at %.1f, %.1f\n", place_kind_name(place),
                box_width(place->box) / PLU_PER_MM, box_height(place->box) / PLU_PER_MM,
                place->box.min.x / PLU_PER_MM, place->box.min.y / PLU_PER_MM);
    }
    if (count > PLACES_LISTED_MAX)
        fprintf(out, "  and %zu more; --json lists them all\n", count - PLACES_LISTED_MAX);
}

static bool report(const struct check *check, const struct comparison *comparison,
                   struct failure *failure)
{
    if (check->request->options.command.json) {
        struct sink *sink = standard_output(check->setup.job.context, failure);
        const bool is_written = sink != NULL &&
                                comparison_write_json(&check->setup, comparison, sink, failure) &&
                                sink_commit(sink, failure);
        sink_free(sink);
        return is_written;
    }
    for (size_t i = 0; i < comparison->pages.count; i++)
        list_page(check->setup.job.destination.sink != NULL ? stderr : stdout,
                  &comparison->pages.items[i]);
    return flush_standard_output(failure);
}

bool command_compare(struct request *request, struct failure *failure)
{
    if (!check_usage(request, failure))
        return false;
    struct check check = {.request = request};
    for (size_t i = 0; i < COUNT_OF(check.notes); i++) {
        check.notes[i].console = request->console;
        check.notes[i].subject =
            i < REVISION_COUNT ? input_file_label(&request->inputs.list.items[i]) : PROGRAM_NAME;
        check.contexts[i] = notes_context(&check.notes[i], &request->context);
    }
    const struct command_options *options = &request->options.command;
    check.setup.tolerance_plu = options->tolerance_plu;
    check.setup.job = (struct job_setup){&request->options.job, &check.contexts[REVISION_COUNT],
                                         .watcher = {.approve = approve, .listener = &check}};
    struct comparison comparison = {0};
    const bool is_done =
        (options->output != NULL ? prepare_picture : prepare_list)(&check, failure) &&
        open_inputs(&check, &comparison, failure) &&
        comparison_run(&check.setup, &comparison, failure) && report(&check, &comparison, failure);
    request->has_found_change = !comparison_is_same(&comparison);
    if (!is_done && comparison.failed_label != NULL && failure->kind != FAILURE_CANCELLED) {
        console_say(request->console, comparison.failed_label, "%s", failure->message);
        *failure = (struct failure){0};
    }
    comparison_free(&comparison);
    sink_free(check.setup.job.destination.sink);
    for (size_t i = 0; i < check.open_count; i++)
        close(check.sources[i].descriptor);
    for (size_t i = 0; i < COUNT_OF(check.notes); i++)
        notes_free(&check.notes[i]);
    return is_done;
}
