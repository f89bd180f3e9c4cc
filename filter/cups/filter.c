#include "filter/cups/filter.h"

#include <cups/sidechannel.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "filter/system/environment.h"
#include "filter/system/signals.h"

enum argument {
    ARGUMENT_USER = 2,
    ARGUMENT_TITLE,
    ARGUMENT_COPIES,
    ARGUMENT_OPTIONS,
    ARGUMENT_FILE
};

enum { BACK_CHANNEL = 3, EXIT_USAGE = 2 };

static bool read_copies(struct filter *filter, const char *text, struct failure *failure)
{
    char *end;
    const long long copies = strtoll(text, &end, 10);
    if (*end != '\0' || copies < 1)
        return fail_usage(failure, "copies takes a whole number from 1, not \"%s\"", text);
    if (!limit_allows(&filter->context.limits, LIMIT_COPIES, (double)copies, failure))
        return false;
    filter->copies = (uint32_t)copies;
    return true;
}

static bool open_ppd(struct filter *filter, struct failure *failure)
{
    const char *path = getenv("PPD");
    if (path == NULL || *path == '\0')
        return true;
    filter->ppd = ppd_open(path, filter->options, failure);
    return filter->ppd != NULL;
}

static bool open_streams(struct filter *filter, const char *path, struct failure *failure)
{
    if (path != NULL && (filter->input = open(path, O_RDONLY | O_CLOEXEC)) < 0)
        return fail_errno(failure, "cannot open %s", path);
    filter->output = sink_to_descriptor(&filter->context, STDOUT_FILENO, "the output", failure);
    return filter->output != NULL;
}

static bool open_filter(struct filter *filter, char **argv, struct failure *failure)
{
    /* First of all, as a file that we open could take one of their numbers. */
    filter->has_back_channel = fcntl(BACK_CHANNEL, F_GETFD) >= 0;
    filter->has_side_channel = fcntl(CUPS_SC_FD, F_GETFD) >= 0;
    filter->arguments = argv;
    filter->user = argv[ARGUMENT_USER];
    filter->title = argv[ARGUMENT_TITLE];
    filter->options.count = cupsParseOptions(argv[ARGUMENT_OPTIONS], 0, &filter->options.items);
    return context_read_environment(&filter->context, failure) &&
           read_copies(filter, argv[ARGUMENT_COPIES], failure) && open_ppd(filter, failure) &&
           open_streams(filter, argv[ARGUMENT_FILE], failure);
}

static void close_filter(struct filter *filter)
{
    sink_free(filter->output);
    if (filter->input > STDIN_FILENO)
        close(filter->input);
    ppd_close(filter->ppd);
    cupsFreeOptions(filter->options.count, filter->options.items);
}

int filter_main(const char *program, int argc, char **argv, filter_work *work)
{
    struct filter filter = {.input = STDIN_FILENO, .context = context_default()};
    filter.context.cancel = signals_catch();
    filter.context.reporter = status_reporter();
    filter.context.caller = CALLER_PRINT_JOB;
    if (argc != ARGUMENT_FILE && argc != ARGUMENT_FILE + 1) {
        fprintf(stderr, "Usage: %s job user title copies options [file]\n", program);
        return EXIT_USAGE;
    }

    struct failure failure = {0};
    bool is_done = open_filter(&filter, argv, &failure) && work(&filter, &failure);
    if (filter.output != NULL && !sink_commit(filter.output, &failure))
        is_done = false;
    close_filter(&filter);

    if (is_done)
        return EXIT_SUCCESS;
    /* A cancel ends the whole chain, so a neighbour may be gone before we see the signal. */
    if (is_cancelled(&filter.context))
        status_say(STATUS_INFO, "The job was cancelled");
    else
        status_say(failure.kind == FAILURE_UPSTREAM ? STATUS_DEBUG : STATUS_ERROR, "%s",
                   failure.message);
    return EXIT_FAILURE;
}

enum final_type filter_final_type(void)
{
    const char *type = getenv("FINAL_CONTENT_TYPE");
    if (type == NULL)
        return FINAL_OTHER;
    if (strncasecmp(type, "image/", strlen("image/")) == 0)
        return FINAL_IMAGE;
    if (strcasestr(type, "postscript") != NULL)
        return FINAL_POSTSCRIPT;
    return strcasestr(type, "pdf") != NULL ? FINAL_PDF : FINAL_OTHER;
}

bool filter_fail_for_no_pages(struct failure *failure)
{
    failure_set(failure, FAILURE_UPSTREAM, "the raster has no pages; see the filter before this");
    return false;
}

const char *filter_option(const struct filter *filter, const char *name)
{
    const char *value = cupsGetOption(name, filter->options.count, filter->options.items);
    return value != NULL ? value : ppd_choice(filter->ppd, name);
}
