/* The targets for what `plotrip` reads: plots, command lines, pen tables and profiles. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filter/cli/arguments.h"
#include "raster/pen/profile.h"
#include "tests/fuzz/drawing.h"
#include "tests/fuzz/targets.h"

enum { WORDS_MAX = 64 };

static bool is_builtin_profile(const char *name)
{
    for (size_t i = 0; profile_builtin_name(i) != NULL; i++)
        if (strcmp(name, profile_builtin_name(i)) == 0)
            return true;
    return false;
}

/* Splits `line` at its spaces. The options then point into it. */
static bool parse_command_line(char *line, struct options *options, struct failure *failure)
{
    if (strcasestr(line, "--pens") != NULL)
        return fail_usage(failure, "a fuzz input may not name a pen table");
    char *words[WORDS_MAX + 1] = {0};
    for (size_t i = 0; i < WORDS_MAX; i++)
        words[i] = strsep(&line, " ");
    struct command_line parsed = command_line_default();
    const bool is_parsed = arguments_parse(words, IN_CONVERT, &parsed, failure);
    *options = parsed.job;
    return is_parsed && options_check(options, IN_CONVERT, failure) &&
           (options->plotter.model == NULL || is_builtin_profile(options->plotter.model) ||
            fail_usage(failure, "a fuzz input may not name a profile's file"));
}

bool fuzz_plot(const struct fuzz_input *input, struct failure *failure)
{
    const char *line_end = memchr(input->text, '\n', input->size);
    const size_t line_size = line_end != NULL ? (size_t)(line_end + 1 - input->text) : 0;
    char *line = fuzz_string(input->text, line_size - (line_size > 0));
    struct options options;
    const bool is_drawn =
        parse_command_line(line, &options, failure) &&
        fuzz_draw((struct job_setup){.options = &options, .context = &input->context},
                  input->text + line_size, input->size - line_size, failure);
    free(line);
    return is_drawn;
}

bool fuzz_command_line(const struct fuzz_input *input, struct failure *failure)
{
    char *line = fuzz_string(input->text, input->size);
    struct options options;
    const bool is_drawn =
        parse_command_line(line, &options, failure) &&
        fuzz_draw_sample((struct job_setup){.options = &options, .context = &input->context},
                         failure);
    free(line);
    return is_drawn;
}

bool fuzz_pen_table(const struct fuzz_input *input, struct failure *failure)
{
    struct options options = options_default();
    options.write.format = format_named("ppm");
    return pen_table_add_text(&options.layout.pen_file, "fuzz", input->text, input->size,
                              failure) &&
           fuzz_draw_sample((struct job_setup){.options = &options, .context = &input->context},
                            failure);
}

bool fuzz_profile(const struct fuzz_input *input, struct failure *failure)
{
    /* Also straight from memory, where the sanitizer sees a read past the end. */
    struct profile profile;
    if (!profile_parse("fuzz", input->text, input->size, &profile, failure))
        return false;
    const int file = fuzz_file_holding(input->text, input->size);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    struct options options = options_default();
    options.write.format = format_named("hpgl");
    options.plotter.model = path;
    const bool is_drawn = fuzz_draw_sample(
        (struct job_setup){.options = &options, .context = &input->context}, failure);
    close(file);
    return is_drawn;
}
