/* The commands of `plotrip`. */
#ifndef FILTER_CLI_COMMANDS_H
#define FILTER_CLI_COMMANDS_H

#include "filter/cli/console.h"
#include "filter/cli/inputs.h"
#include "filter/cli/options.h"

/* What a command is asked to do. */
struct request {
    struct command_line options;
    struct context context; /* each job has a copy, with a reporter of its own */
    struct inputs inputs;   /* at least one, but for compare and listen */
    struct console *console;
    bool has_found_change; /* by compare */
};

/*
 * Each is true if all went well. It tells the console of an input that fails, and goes on. It fills
 * in the failure only with what ends the whole run.
 */
bool command_convert(struct request *request, struct failure *failure);
bool command_info(struct request *request, struct failure *failure);
/* Unlike those, it plots nothing if an input fails. */
bool command_send(struct request *request, struct failure *failure);
/* It is true for inputs that differ, too. */
bool command_compare(struct request *request, struct failure *failure);
/* It runs until it is cancelled, and is then true unless bytes were lost. */
bool command_listen(struct request *request, struct failure *failure);

/* Returns the exit status. */
int run_command_line(int argc, char **argv);

#endif
