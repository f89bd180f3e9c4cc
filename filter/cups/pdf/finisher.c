#include "filter/cups/pdf/finisher.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "filter/cups/filter_job.h"
#include "raster/base/file_name.h"

static bool find_program(const char *name, char path[PATH_MAX])
{
    const char *folder = getenv("CUPS_SERVERBIN");
    if (folder == NULL)
        return false;
    snprintf(path, PATH_MAX, "%s/filter/%s", folder, name);
    return access(path, X_OK) == 0;
}

bool finisher_is_at_hand(const struct filter *filter)
{
    char path[PATH_MAX];
    return filter->ppd != NULL && find_program("pdftopdf", path);
}

static bool is_among(const char *name, const char *const *list)
{
    for (; *list != NULL; list++)
        if (strcasecmp(name, *list) == 0)
            return true;
    return false;
}

static bool is_passed_on(const char *name, bool names_size)
{
    static const char *const sizes[] = {"media", "media-col", "media-size", NULL};
    static const char *const left_to_it[] = {
        "collate", "multiple-document-handling", "outputorder", "resolution", "sides", NULL};
    static const char *const done_by_us[] = {"crop-to-fit", "fill",       "ipp-attribute-fidelity",
                                             "MirrorPrint", "PageRegion", "mirror-print",
                                             "PageSize",    NULL};
    if (!names_size && is_among(name, sizes))
        return false;
    return is_among(name, left_to_it) || (!is_job_option(name) && !is_among(name, done_by_us));
}

/* As cupsParseOptions() reads it. */
static bool append_option(struct buffer *text, const char *name, const char *value,
                          struct failure *failure)
{
    bool is_written = buffer_printf(text, failure, "%s=\"", name);
    for (; is_written && *value != '\0'; value++)
        is_written =
            buffer_printf(text, failure, "%s%c", strchr("\"\\", *value) ? "\\" : "", *value);
    return is_written && buffer_printf(text, failure, "\" ");
}

static bool write_options(const struct filter *filter, const struct finishing *finishing,
                          struct buffer *text, struct failure *failure)
{
    for (int i = 0; i < filter->options.count; i++) {
        const cups_option_t *option = &filter->options.items[i];
        if (is_passed_on(option->name, finishing->names_size) &&
            !append_option(text, option->name, option->value, failure))
            return false;
    }
    struct ppd_paper paper;
    if (!buffer_printf(text, failure, "print-scaling=none pdfAutoRotate=false mirror=false %s",
                       finishing->counts_pages ? "" : "page-logging=off "))
        return false;
    if (!finishing->names_size || !ppd_paper(filter->ppd, &paper))
        return true;
    if (strcmp(paper.name, "Custom") != 0)
        return append_option(text, "PageSize", paper.name, failure);
    return buffer_printf(text, failure, "PageSize=Custom.%.3fx%.3f",
                         paper.width_plu / PLU_PER_POINT, paper.length_plu / PLU_PER_POINT);
}

/* Gives 0 or an error number. */
static int spawn(pid_t *process, const char *program, const char *const *arguments,
                 const struct finishing *finishing)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, finishing->input, STDIN_FILENO);
    if (error == 0)
        error = posix_spawn_file_actions_adddup2(&actions, finishing->output, STDOUT_FILENO);
    if (error == 0)
        error = posix_spawn(process, program, &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool run(const struct filter *filter, const char *program, const char *const *arguments,
                const struct finishing *finishing, struct failure *failure)
{
    pid_t process = 0;
    const int error = spawn(&process, program, arguments, finishing);
    if (error != 0)
        return fail(failure, "cannot start %s: %s", path_base_name(program), strerror(error));
    int status = 0;
    do {
        if (is_cancelled(&filter->context))
            kill(process, SIGTERM);
    } while (waitpid(process, &status, 0) < 0 && errno == EINTR);
    return keep_going(&filter->context, failure) &&
           (status == 0 || fail(failure, "%s failed; see the lines before this in the log",
                                path_base_name(program)));
}

bool finisher_run(const struct filter *filter, const struct finishing *finishing,
                  struct failure *failure)
{
    const char *name = finishing->program;
    char path[PATH_MAX];
    if (filter->ppd == NULL || !find_program(name, path))
        return fail(failure, "this filter needs a queue that has a PPD, and the filter %s", name);
    if (setenv("CONTENT_TYPE", "application/pdf", 1) != 0)
        return fail_memory(failure);
    char *const *given = filter->arguments;
    struct buffer options = {0};
    const bool is_done =
        write_options(filter, finishing, &options, failure) &&
        run(filter, path,
            (const char *const[]){given[0], given[1], given[2], given[3], finishing->copies,
                                  (const char *)options.items, NULL},
            finishing, failure);
    buffer_free(&options);
    return is_done;
}
