/* The targets that go past the job driver: the public interface, and files sent as they are. */
#include <stdlib.h>
#include <string.h>

#include "raster/api/plotrip.h"
#include "raster/write/plotter/native.h"
#include "tests/fuzz/targets.h"
#include <strings.h>

static int discard(void *user, const void *bytes, size_t size)
{
    (void)user;
    (void)bytes;
    (void)size;
    return 0;
}

static int read_runs(void *user, const plotrip_band *band)
{
    (void)user;
    const plotrip_band_info *info = plotrip_band_describe(band);
    for (uint32_t row = 0; row < info->row_count; row++) {
        size_t count;
        const plotrip_run *runs = plotrip_band_runs(band, row, &count);
        for (size_t i = 0; i < count; i++)
            if (runs[i].start >= runs[i].end || runs[i].end > info->width_px)
                abort();
    }
    return 0;
}

/* The first line has options as name=value. Those that name a file are passed over. */
static plotrip_status set_options(plotrip_job *job, char *line)
{
    plotrip_status status = plotrip_set_option(job, "size", "64");
    for (char *value; status == PLOTRIP_OK && (value = strtok_r(line, " ", &line)) != NULL;) {
        const char *name = strsep(&value, "=");
        if (strcasecmp(name, "pens") != 0 && strcasecmp(name, "plotter") != 0 &&
            strcasecmp(name, "threads") != 0)
            status = plotrip_set_option(job, name, value);
    }
    return status;
}

bool fuzz_library(const struct fuzz_input *input, struct failure *failure)
{
    const char *line_end = memchr(input->text, '\n', input->size), *json;
    const size_t line_size = line_end != NULL ? (size_t)(line_end + 1 - input->text) : 0;
    char *line = fuzz_string(input->text, line_size - (line_size > 0));
    plotrip_job *job = plotrip_new();
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (input->context.limits.most[limit] != limits_default().most[limit] &&
            plotrip_set_limit(job, limit_variable(limit) + strlen(LIMIT_PREFIX),
                              input->context.limits.most[limit]) != PLOTRIP_OK)
            abort();
    const bool is_done =
        plotrip_set_option(job, "threads", "1") == PLOTRIP_OK &&
        set_options(job, line) == PLOTRIP_OK &&
        plotrip_add_memory(job, input->text + line_size, input->size - line_size) == PLOTRIP_OK &&
        (input->size % 3 == 0   ? plotrip_info(job, &json)
         : input->size % 3 == 1 ? plotrip_render(job, read_runs, NULL)
                                : plotrip_write_callback(job, discard, NULL)) == PLOTRIP_OK;
    if (!is_done)
        fail(failure, "%s", plotrip_error(job));
    plotrip_free(job);
    free(line);
    return is_done;
}

bool fuzz_native(const struct fuzz_input *input, struct failure *failure)
{
    struct source source = source_of_memory(input->text, input->size);
    struct program program = {0};
    static const struct profile profile = {.job_start = {"\033.(", 3}, .job_end = {"PG;", 3}};
    const bool is_made = native_program(&program, &source, &profile, &input->context, failure);
    program_free(&program);
    return is_made;
}
