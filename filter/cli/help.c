#include "filter/cli/help.h"

#include <stdio.h>

#include "filter/cli/console.h"
#include <string.h>

static const char opening[] =
    "Examples:\n"
    "  plotrip plan.plt                             make plan.png, at 300 dpi\n"
    "  plotrip plan.plt -o plan.pdf                 a vector PDF at true size\n"
    "  plotrip plans/ -d archive --format tiff      a whole folder, on all cores\n"
    "  plotrip coat.plt --tile A4 -o coat.pdf       true scale on small sheets\n"
    "  plotrip *.plt --nest --roll 36in -o roll.pdf many plots on the least paper\n"
    "  plotrip info plan.plt                        size, pens and problems\n"
    "\n"
    "Usage: plotrip [options] FILE...    a FILE may be a folder, or - for a pipe\n"
    "       plotrip info [--json] FILE...    or: plotrip compare OLD NEW\n"
    "       plotrip send --plotter MODEL --port PORT FILE    or: plotrip listen\n";

static const char closing[] =
    "\nThe status is 0 for success, 1 if a file failed, and 2 for wrong usage.\n"
    "`send`, `listen` and `compare` have their own --help. `man plotrip` has it all.\n";

static const char send_opening[] = "Examples:\n"
                                   "  plotrip send --plotter 7475a --port /dev/ttyUSB0 plan.plt\n"
                                   "  plotrip plan.plt --plotter 7475a --fit -o ready.hpgl\n"
                                   "\n"
                                   "Usage: plotrip send --plotter MODEL --port PORT FILE\n";

static const char send_closing[] =
    "\nThe layout and pen options of `plotrip --help` work here too.\n";

static const char compare_opening[] =
    "Examples:\n"
    "  plotrip compare old.plt new.plt                  list the changed places\n"
    "  plotrip compare old.plt new.plt -o changes.pdf   and draw them\n"
    "  plotrip compare plan.plt scan.tif --json         a plot against a scan\n"
    "\n"
    "Usage: plotrip compare [options] OLD NEW    either may be - for a pipe\n"
    "\n"
    "What is the same is gray, what was removed red, and what was added blue.\n";

static const char compare_closing[] =
    "\nThe output, layout and pen options of `plotrip --help` work here too.\n"
    "The status is 0 for the same, 1 for different, and 2 for trouble.\n";

static const char listen_opening[] =
    "Examples:\n"
    "  plotrip listen --port /dev/ttyUSB0 -d captures   be an instrument's plotter\n"
    "  plotrip listen --port 9100 --format pdf          on a TCP port of loopback\n"
    "  plotrip listen --port 0.0.0.0:9100               open to the whole network\n"
    "\n"
    "Usage: plotrip listen [options] --port PORT\n"
    "\n"
    "  -d, --directory DIR      for each plot's bytes and picture, named by the time\n"
    "  --plotter MODEL          the model to answer as; default 7470a";

static const char listen_closing[] =
    "\nThe output, layout and pen options of `plotrip --help` work here too.\n"
    "It prints the name of each picture, and runs until Ctrl-C.\n";

static const char *const headings[] = {
    [GROUP_OUTPUT] = "Output",   [GROUP_LAYOUT] = "Layout",
    [GROUP_PENS] = "Pens",       [GROUP_PLOTTER] = "Pen plotters and cutters",
    [GROUP_GENERAL] = "General",
};

static void print_option(const struct option_row *row)
{
    char flag[8] = "", usage[64];
    if (row->short_flag != 0)
        snprintf(flag, sizeof flag, "-%c, ", row->short_flag);
    snprintf(usage, sizeof usage, "%s--%s %s", flag, row->name,
             row->value_name != NULL ? row->value_name : "");
    printf("  %-24s %s\n", usage, row->kind == OPTION_FORMAT ? format_names(" ").text : row->help);
}

/* What most people need comes first, and is not repeated in its group. */
static bool is_common(const struct option_row *row)
{
    static const char *const names[] = {"output", "directory", "format", "resolution", "color",
                                        "page",   "fit",       "scale",  "tile",       "pen"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(row->name, names[i]) == 0)
            return true;
    return false;
}

static bool print_compare_help(struct failure *failure)
{
    puts(compare_opening);
    const struct option_row *row;
    for (size_t i = 0; (row = command_line_row(i, NULL)) != NULL; i++)
        if ((row->places & IN_COMPARE_ONLY) != 0 || row->short_flag == 'o' ||
            strcmp(row->name, "pages") == 0)
            print_option(row);
    fputs(compare_closing, stdout);
    return flush_standard_output(failure);
}

static bool print_listen_help(struct failure *failure)
{
    puts(listen_opening);
    const struct option_row *row;
    for (size_t i = 0; (row = command_line_row(i, NULL)) != NULL; i++)
        if ((row->places & IN_LISTEN_ONLY) != 0)
            print_option(row);
    fputs(listen_closing, stdout);
    return flush_standard_output(failure);
}

bool print_help(enum option_place place, struct failure *failure)
{
    if (place == IN_LISTEN)
        return print_listen_help(failure);
    if (place == IN_COMPARE)
        return print_compare_help(failure);
    const bool is_send = place == IN_SEND;
    puts(is_send ? send_opening : opening);
    const struct option_row *row;
    fputs(is_send ? "" : "Most used:\n", stdout);
    for (size_t i = 0; !is_send && (row = command_line_row(i, NULL)) != NULL; i++)
        if (is_common(row))
            print_option(row);
    for (enum option_group group = 0; group < COUNT_OF(headings); group++) {
        if ((group == GROUP_PLOTTER) != is_send)
            continue;
        printf("%s:\n", headings[group]);
        for (size_t i = 0; (row = command_line_row(i, NULL)) != NULL; i++)
            if (row->group == group && !is_common(row) && row->places != IN_COMPARE_ONLY &&
                row->places != IN_LISTEN_ONLY)
                print_option(row);
    }
    fputs(is_send ? send_closing : closing, stdout);
    return flush_standard_output(failure);
}

bool print_version(struct failure *failure)
{
    puts(PROGRAM_NAME " " PLOTRIP_VERSION);
    return flush_standard_output(failure);
}
