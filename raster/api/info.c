/* What a job's inputs hold, as JSON. */
#include "raster/api/handle.h"
#include "raster/job/inventory.h"

struct listing {
    const plotrip_job *job;
    struct context context;
    struct reporter callers;
    struct inventory inventory;
    struct warning_log warnings;
    struct failure failure;
};

static void keep_warning(void *listener, int64_t offset, const char *message)
{
    struct listing *listing = listener;
    listing->callers.warn(listing->callers.listener, offset, message);
    warning_log_add(&listing->warnings, offset, message, &listing->failure);
}

static bool take_inventory(void *user, struct source *source, struct failure *failure)
{
    struct listing *listing = user;
    return inventory_take(&listing->inventory, source, &listing->job->options, &listing->context,
                          failure);
}

/* A failure of the input goes to the job; one of the report goes to `failure`. */
static bool report_on(plotrip_job *job, size_t index, struct sink *sink, struct failure *failure)
{
    const struct added_input *input = &job->inputs.items[index];
    struct listing listing = {.job = job, .context = call_context(job)};
    listing.callers = listing.context.reporter;
    listing.context.reporter = (struct reporter){.warn = keep_warning, .listener = &listing};
    added_input_read(job, input, &listing.context, take_inventory, &listing, &listing.failure);
    const bool has_failed = listing.failure.kind != FAILURE_NONE;
    if (has_failed)
        failure_set(&job->failure, listing.failure.kind, "%s", listing.failure.message);
    const struct file_report file = {input->path != NULL ? input->path : "-", &listing.inventory,
                                     &listing.warnings,
                                     has_failed ? listing.failure.message : NULL};
    const bool is_reported = report_json_file(sink, index, &file, failure);
    inventory_free(&listing.inventory);
    warning_log_free(&listing.warnings);
    return is_reported;
}

plotrip_status plotrip_info(plotrip_job *job, const char **json)
{
    call_begin(job);
    job->json.count = 0;
    struct failure failure = {0};
    struct sink *sink = sink_to_memory(&job->json, &failure);
    bool is_whole = sink != NULL && report_json_begin(sink, &failure);
    for (size_t i = 0; is_whole && job->failure.kind == FAILURE_NONE && i < job->inputs.count; i++)
        is_whole = report_on(job, i, sink, &failure);
    is_whole =
        is_whole && report_json_end(sink, NULL, &failure) && sink_write(sink, "", 1, &failure);
    sink_free(sink);
    if (!is_whole)
        failure_set(&job->failure, failure.kind, "%s", failure.message);
    *json = is_whole ? (const char *)job->json.items : NULL;
    return call_end(job);
}
