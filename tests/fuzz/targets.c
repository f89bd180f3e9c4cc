#include "tests/fuzz/targets.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static bool fuzz_options(const struct fuzz_input *input, struct failure *failure)
{
    const bool is_command_line = input->size > 0 && input->text[0] == '-';
    return (is_command_line ? fuzz_command_line : fuzz_job_options)(input, failure);
}

/* PDF and PostScript are then taken too, up to the child, for which there is a stand-in. */
static bool fuzz_documents(const struct fuzz_input *input, struct failure *failure)
{
    struct fuzz_input allowed = *input;
    allowed.context.program_folders = "";
    return fuzz_plot(&allowed, failure);
}

/* All inputs share one way in. Each kind has seeds of its own, so that all get their time. */
static const struct {
    const char *name;
    fuzz_function *function;
} targets[] = {
    {"plot", fuzz_plot},
    {"rtl", fuzz_plot},
    {"pcl", fuzz_plot},
    {"dmpl", fuzz_plot},
    {"pjl", fuzz_documents},
    {"svg", fuzz_plot},
    {"cals", fuzz_plot},
    {"tiff", fuzz_plot},
    {"images", fuzz_plot},
    {"pdf-records", fuzz_pdf_records},
    {"library", fuzz_library},
    {"native", fuzz_native},
    {"listen", fuzz_listen},
    {"rastertortl", fuzz_rastertortl},
    {"rastertopen", fuzz_rastertopen},
    {"options", fuzz_options},
    {"pen-table", fuzz_pen_table},
    {"profile", fuzz_profile},
#ifndef WITHOUT_SERVER
    {"server-state", fuzz_server_state},
    {"server-requests", fuzz_server_requests},
#endif
};

static const uint64_t lowered_limits[LIMIT_COUNT] = {
    [LIMIT_IMAGE_DECODING_MIB] = 64,
    [LIMIT_MEGAPIXELS] = 1,
    [LIMIT_PAGES] = 8,
    [LIMIT_COPIES] = 3,
    [LIMIT_MARKS] = 5000,
    [LIMIT_POINTS] = 50000,
    [LIMIT_POLYGON_POINTS] = 5000,
    [LIMIT_REPEATED_POINTS] = 10000,
    [LIMIT_STYLES] = 500,
    [LIMIT_PATTERN_DOTS] = 200000,
    [LIMIT_LABEL_LENGTH] = 500,
    [LIMIT_IMAGE_MEGAPIXELS] = 2,
    [LIMIT_PEN_STROKES] = 2000,
    [LIMIT_PEN_POINTS] = 50000,
    [LIMIT_PEN_METERS] = 500,
    [LIMIT_WORK_MS] = 100,
    [LIMIT_INPUT_MIB] = 1,
};

fuzz_function *fuzz_target_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (strcmp(name, targets[i].name) == 0)
            return targets[i].function;
    return NULL;
}

void fuzz_require(bool holds, const char *what)
{
    if (holds)
        return;
    dprintf(STDERR_FILENO, "fuzz: not true: %s\n", what);
    abort();
}

/* The stream `stderr` is replaced, and not its descriptor, where the sanitizers report. */
static bool run_quietly(fuzz_function *target, const struct fuzz_input *input,
                        struct failure *failure)
{
    FILE *const messages = stderr, *const nowhere = fopen("/dev/null", "we");
    const int output = dup(STDOUT_FILENO);
    fflush(stdout);
    fuzz_require(nowhere != NULL && output >= 0 && dup2(fileno(nowhere), STDOUT_FILENO) >= 0,
                 "the output can be discarded");
    stderr = nowhere;
    const bool is_accepted = target(input, failure);
    stderr = messages;
    dup2(output, STDOUT_FILENO);
    close(output);
    fclose(nowhere);
    return is_accepted;
}

bool fuzz_run(fuzz_function *target, const uint8_t *bytes, size_t size, struct failure *failure)
{
    struct fuzz_input input = {(const char *)bytes, size, context_default()};
    input.context.thread_count = 1;
    for (size_t i = 0; i < LIMIT_COUNT; i++)
        if (lowered_limits[i] > 0)
            input.context.limits.most[i] = lowered_limits[i];
    const bool is_accepted = run_quietly(target, &input, failure);
    fuzz_require(is_accepted || failure->message[0] != '\0', "a refusal has a message");
    fuzz_require(!is_accepted || failure->kind == FAILURE_NONE, "no failure is passed over");
    return is_accepted;
}

int fuzz_file_holding(const char *bytes, size_t size)
{
    const int descriptor = memfd_create("fuzz", MFD_CLOEXEC);
    fuzz_require(descriptor >= 0 && pwrite(descriptor, bytes, size, 0) == (ssize_t)size,
                 "the input can be put in a file");
    return descriptor;
}

char *fuzz_string(const char *bytes, size_t size)
{
    char *string = strndup(bytes, size);
    fuzz_require(string != NULL, "the input can be copied");
    return string;
}
