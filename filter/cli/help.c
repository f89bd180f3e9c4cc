#include "filter/cli/help.h"

#include <stdio.h>

#include "filter/cli/console.h"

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
    "Each plot is kept with its picture, named by the time, in the folder of -d.\n"
    "It answers as an HP 7470A, unless --plotter names another model.\n";

static const char listen_closing[] =
    "\nThe output, layout and pen options of `plotrip --help` work here too.\n"
    "It prints the name of each picture, and runs until Ctrl-C.\n";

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
static void print_common_options(enum option_place place)
{
    puts("Most used:");
    const struct option_row *row;
    for (size_t i = 0; (row = command_line_row(i, NULL)) != NULL; i++)
        if (row->is_common && option_is_allowed(row, place))
            print_option(row);
}

static void print_group(enum option_group group)
{
    printf("%s:\n", option_group_title(group));
    const struct option_row *row;
    for (size_t i = 0; (row = command_line_row(i, NULL)) != NULL; i++)
        if (row->group == group && !row->is_common && (row->places & IN_COMMANDS) != 0)
            print_option(row);
}

/* Those that no conversion takes, and for compare also -o. */
static void print_own_options(unsigned place)
{
    const struct option_row *row;
    for (size_t i = 0; (row = command_line_row(i, NULL)) != NULL; i++)
        if ((row->places & place) != 0 || (place == IN_COMPARE_ONLY && row->short_flag == 'o'))
            print_option(row);
}

bool print_help(enum option_place place, struct failure *failure)
{
    if (place == IN_LISTEN || place == IN_COMPARE) {
        puts(place == IN_LISTEN ? listen_opening : compare_opening);
        print_own_options(place == IN_LISTEN ? IN_LISTEN_ONLY : IN_COMPARE_ONLY);
        fputs(place == IN_LISTEN ? listen_closing : compare_closing, stdout);
    } else if (place == IN_SEND) {
        puts(send_opening);
        print_common_options(IN_SEND);
        print_group(GROUP_PLOTTER);
        fputs(send_closing, stdout);
    } else {
        puts(opening);
        print_common_options(IN_CONVERT);
        for (enum option_group group = 0; group < GROUP_LP; group++)
            if (group != GROUP_PLOTTER)
                print_group(group);
        fputs(closing, stdout);
    }
    return flush_standard_output(failure);
}

bool print_version(struct failure *failure)
{
    puts(PROGRAM_NAME " " PLOTRIP_VERSION);
    return flush_standard_output(failure);
}
