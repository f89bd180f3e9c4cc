#include "filter/cli/listen/picture.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "filter/cli/notes.h"
#include "raster/base/text.h"
#include "raster/job/files/file_set.h"
#include "raster/job/target_options.h"

/* Some options are found to be wrong only when there is a page. */
static bool try_options(const struct picture_setup *setup, struct failure *failure)
{
    static const char sample[] = "IN;SP1;PD400,400;";
    struct source source = source_of_memory(sample, strlen(sample));
    const struct job_setup job = {&setup->request->options.job, &setup->request->context,
                                  &setup->target, job_one_source(&source), .work = WORK_SHOW};
    struct failure trial = {0};
    if (job_write(&job, NULL, &trial) ||
        (trial.kind != FAILURE_USAGE && trial.kind != FAILURE_LIMIT))
        return true;
    *failure = trial;
    return false;
}

bool picture_prepare(struct picture_setup *setup, struct failure *failure)
{
    const struct options *options = &setup->request->options.job;
    const struct format *format = format_chosen(&options->write, NULL, CALLER_COMMAND, failure);
    if (format->output_kind == OUTPUT_STROKES)
        return fail_usage(failure, "plotrip listen keeps the HP-GL anyway; give --format a kind of "
                                   "picture, such as png or pdf");
    return options_check(options, IN_CONVERT, failure) &&
           target_from_options(&setup->target, format, options, CALLER_COMMAND, failure) &&
           recipe_begin(&setup->recipe, options, format, failure) && try_options(setup, failure);
}

static struct destination destination_of(const struct picture_setup *setup, const char *stem)
{
    return (struct destination){.folder = setup->request->options.command.directory, .stem = stem};
}

bool picture_exists(const struct picture_setup *setup, const char *stem)
{
    const struct destination destination = destination_of(setup, stem);
    const struct file_set files = {&destination, setup->target.format,
                                   .context = &setup->request->context};
    char path[PATH_MAX];
    return file_set_exists(&files, path);
}

static bool approve_strictly(void *listener, struct failure *failure)
{
    const struct notes *notes = listener;
    return check_strict(true, notes->warnings.count, failure);
}

/* A program that reads the names needs their bytes, in any encoding, but each on one line. */
static void print_name(char *path)
{
    bool has_control = false;
    for (const char *next = path; *next != '\0'; next++)
        has_control |= (uint8_t)*next < ' ';
    if (has_control || isatty(STDOUT_FILENO))
        text_make_printable(path);
    puts(path);
}

static void print_names(const struct picture_setup *setup, const struct destination *destination,
                        uint32_t page_count)
{
    const struct format *format = setup->target.format;
    const uint32_t count = destination_splits_pages(destination, format) ? page_count : 1;
    char path[PATH_MAX];
    for (uint32_t number = 1; number <= count; number++)
        if (destination_path_among(destination, format, number, count, path))
            print_name(path);
    struct failure failure = {0};
    if (!flush_standard_output(&failure))
        console_say(setup->request->console, PROGRAM_NAME, "%s", failure.message);
}

/* Seven bits and their parity bit, read as eight, all have the same parity. */
static const char *advice_for_noise(const struct picture_setup *setup, const struct buffer *bytes)
{
    size_t odd_count = 0;
    for (size_t i = 0; i < bytes->count; i++)
        odd_count += (size_t)__builtin_parity(bytes->items[i]);
    return odd_count == 0              ? "they have even parity, so try --framing 7e1"
           : odd_count == bytes->count ? "they have odd parity, so try --framing 7o1"
                                       : setup->noise_advice;
}

void picture_write(const struct picture_setup *setup, const struct capture *capture,
                   const char *capture_path, const char *stem)
{
    const struct request *request = setup->request;
    struct recipe recipe = setup->recipe;
    struct notes notes = {.console = request->console, .subject = capture_path};
    struct context context = notes_context(&notes, &request->context);
    context.cancel = NULL; /* Ctrl-C keeps what has arrived */
    context.reporter.progress = NULL;
    context.reporter.seen = &recipe.warnings;

    /* What is no HP-GL may be an image, all of whose bytes count. */
    const bool is_noise = capture_is_noise(capture);
    const struct buffer *bytes = is_noise ? &capture->raw : &capture->graphics;
    struct source source = source_of_memory(bytes->items, bytes->count);
    source.file_name = capture_path;
    const bool is_strict = request->options.command.strict;
    const struct job_setup job = {
        &request->options.job,
        &context,
        &setup->target,
        job_one_source(&source),
        destination_of(setup, stem),
        .recipe = &recipe,
        .watcher = {.approve = is_strict ? approve_strictly : NULL, .listener = &notes}};
    struct job_result result;
    if (!capture->is_only_noise && job_write(&job, &result, &notes.failure))
        print_names(setup, &job.destination, result.totals.page_count);
    else if (capture->is_only_noise || (is_noise && notes.failure.kind == FAILURE_JOB))
        console_say(request->console, capture_path, "these %zu bytes are noise, not a plot; %s",
                    bytes->count, advice_for_noise(setup, bytes));
    else
        console_say(request->console, capture_path,
                    "the bytes are kept, but there is no picture: %s", notes.failure.message);
    notes_free(&notes);
}
