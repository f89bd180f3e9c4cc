/* A job's pages as a file, or through a callback. */
#include <sys/stat.h>

#include "raster/api/handle.h"
#include "raster/job/target_options.h"

struct writing {
    plotrip_job *job;
    struct context context;
};

static bool read_into_job(void *driver, struct source *source, struct failure *failure)
{
    return job_read(driver, source, failure);
}

static enum source_outcome read_input(void *user, size_t index, struct job *driver,
                                      struct failure *failure)
{
    const struct writing *writing = user;
    return added_input_read(writing->job, &writing->job->inputs.items[index], &writing->context,
                            read_into_job, driver, failure)
               ? SOURCE_READ
               : SOURCE_FAILED;
}

static bool note_page(void *job, const struct output_page *page, struct failure *failure)
{
    (void)failure;
    ((plotrip_job *)job)->page_number = page->number;
    return true;
}

void call_write(plotrip_job *job, const struct format *format, void *device,
                struct destination destination)
{
    struct failure *failure = &job->failure;
    struct recipe recipe = {0};
    struct writing writing = {job, call_context(job)};
    writing.context.reporter.seen = &recipe.warnings;
    struct target target;
    if (format == NULL || !options_check(&job->options, IN_LIBRARY, failure) ||
        !target_from_options(&target, format, &job->options, CALLER_LIBRARY, failure) ||
        !recipe_begin(&recipe, &job->options, format, failure))
        return;
    target.program_device = device;
    const struct job_setup setup = {&job->options,
                                    &writing.context,
                                    &target,
                                    {job->inputs.count, read_input, &writing},
                                    destination,
                                    .recipe = device == NULL ? &recipe : NULL,
                                    .watcher = {note_page, .listener = job}};
    job_write(&setup, NULL, failure);
}

static void write_to(plotrip_job *job, struct destination destination)
{
    call_write(job,
               format_chosen(&job->options.write, destination.path, CALLER_LIBRARY, &job->failure),
               NULL, destination);
}

static bool is_input(const void *inputs, const char *path)
{
    const plotrip_job *job = inputs;
    struct stat output, input;
    if (stat(path, &output) != 0 || !S_ISREG(output.st_mode))
        return false;
    for (size_t i = 0; i < job->inputs.count; i++) {
        const char *other = job->inputs.items[i].path;
        if (other != NULL && stat(other, &input) == 0 && input.st_dev == output.st_dev &&
            input.st_ino == output.st_ino)
            return true;
    }
    return false;
}

plotrip_status plotrip_write_file(plotrip_job *job, const char *path)
{
    call_begin(job);
    write_to(job, (struct destination){.path = path, .is_input = is_input, .inputs = job});
    return call_end(job);
}

struct callback_sink {
    const plotrip_job *job;
    plotrip_write_fn *write;
    void *user;
};

static bool write_callback(void *receiver, const uint8_t *bytes, size_t size,
                           struct failure *failure)
{
    const struct callback_sink *self = receiver;
    int status;
    AS_CALLER(self->job, status = self->write(self->user, bytes, size));
    return status == 0 || fail_write(failure, "cannot write the output: its callback failed");
}

plotrip_status plotrip_write_callback(plotrip_job *job, plotrip_write_fn *function, void *user)
{
    call_begin(job);
    struct callback_sink callback = {job, function, user};
    struct sink *sink = sink_to_function(write_callback, &callback, &job->failure);
    if (sink != NULL)
        write_to(job, (struct destination){.sink = sink});
    sink_free(sink);
    return call_end(job);
}
