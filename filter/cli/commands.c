#include "filter/cli/commands.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filter/cli/arguments.h"
#include "filter/cli/help.h"
#include "filter/system/environment.h"
#include "filter/system/signals.h"

enum { STATUS_SUCCESS = 0, STATUS_FAILED = 1, STATUS_USAGE = 2 };
/* Those of compare are those of diff. */
enum { STATUS_DIFFERENT = 1, STATUS_TROUBLE = 2 };

/* The first is the default subcommand. */
static const struct command {
    const char *word;
    enum option_place place;
    bool (*run)(struct request *request, struct failure *failure);
    bool takes_files;
} commands[] = {
    {NULL, IN_CONVERT, command_convert, true},    {"info", IN_INFO, command_info, true},
    {"send", IN_SEND, command_send, true},        {"compare", IN_COMPARE, command_compare, true},
    {"listen", IN_LISTEN, command_listen, false},
};

static const struct command *find_command(const char *word)
{
    for (size_t i = 1; word != NULL && i < COUNT_OF(commands); i++)
        if (strcmp(word, commands[i].word) == 0)
            return &commands[i];
    return &commands[0];
}

static bool run(const struct command *command, char **words, struct request *request,
                struct failure *failure)
{
    const struct command_options *own = &request->options.command;
    words += command->word != NULL;
    if (!arguments_parse(words, command->place, &request->options, failure))
        return false;
    if (own->help)
        return print_help(command->place, failure);
    if (own->version)
        return print_version(failure);
    if (command == commands && find_command(words[0]) != command && access(words[0], F_OK) != 0)
        return fail_usage(failure, "%s must come before the options, as in `plotrip %s ...`",
                          words[0], words[0]);
    if (words[0] != NULL && !command->takes_files)
        return fail_usage(failure,
                          "plotrip %s takes no file, such as %s; name the port with "
                          "--port and the folder with -d",
                          command->word, words[0]);
    if (words[0] == NULL && command->takes_files && command->place != IN_COMPARE)
        return fail_usage(failure, "no plot file was given; try `plotrip drawing.plt`, or "
                                   "`plotrip --help`");
    if (own->output != NULL && own->directory != NULL)
        return fail_usage(failure, "--output and --directory do not go together; leave one out");
    if (!options_check(&request->options.job, command->place, failure) ||
        !context_read_environment(&request->context, failure))
        return false;
    options_apply(&request->options.job, &request->context);
    request->inputs.takes_scans = own->with_scans;
    return (!command->takes_files ||
            inputs_gather(&request->inputs, words, own->directory, &request->context, failure)) &&
           command->run(request, failure);
}

int run_command_line(int argc, char **argv)
{
    struct console console = CONSOLE_INITIALIZER;
    struct request request = {
        .options = command_line_default(), .context = context_default(), .console = &console};
    request.context.cancel = signals_catch();
    struct failure failure = {0};
    char **words = argv + (argc > 0);
    const struct command *command = find_command(words[0]);
    const bool succeeded = run(command, words, &request, &failure);
    inputs_free(&request.inputs);
    if (succeeded)
        return request.has_found_change ? STATUS_DIFFERENT : STATUS_SUCCESS;
    if (failure.kind != FAILURE_NONE)
        console_say(&console, PROGRAM_NAME, "%s", failure.message);
    if (command->place == IN_COMPARE)
        return STATUS_TROUBLE;
    return failure.kind == FAILURE_USAGE ? STATUS_USAGE : STATUS_FAILED;
}
