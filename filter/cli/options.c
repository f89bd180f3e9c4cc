#include "filter/cli/options.h"

#define OPTION_STRUCTURE command_options
#define ROW OPTION_ROW

/* clang-format off */
static const struct option_row rows[] = {
    ROW("output", 'o', OUTPUT, IN_CONVERT, NEEDS_NOTHING, TEXT, output, "FILE",
        "one output; - is standard output, %d the page number", COMMON, .not_in = IN_LISTEN_ONLY),
    ROW("directory", 'd', OUTPUT, IN_CONVERT, NEEDS_NOTHING, TEXT, directory, "DIR",
        "one output for each input, named after it", COMMON, .not_in = IN_COMPARE_ONLY),
    ROW("skip-existing", 0, OUTPUT, IN_CONVERT, NEEDS(FILES) | NEEDS(NO_UPDATE),
        FLAG, skip_existing, NULL, "resume a batch: keep the outputs that exist",
        .not_in = IN_COMPARE_ONLY | IN_LISTEN_ONLY),
    ROW("update", 0, OUTPUT, IN_CONVERT, NEEDS(FILES), FLAG, update, NULL,
        "convert only if the input or the options differ",
        .not_in = IN_COMPARE_ONLY | IN_LISTEN_ONLY),
    ROW("overwrite", 0, OUTPUT, IN_CONVERT, NEEDS(ANY_FILE), FLAG, overwrite, NULL,
        "also replace files that Plotrip did not write", .not_in = IN_LISTEN_ONLY),
    ROW("contact-sheet", 0, OUTPUT, IN_CONVERT, NEEDS_NOTHING, TEXT, contact_sheet, "FILE",
        "also write an HTML page of thumbnails", .not_in = IN_COMPARE_ONLY | IN_LISTEN_ONLY),

    ROW("with-scans", 0, GENERAL, IN_COMMANDS, NEEDS(FOLDER), FLAG, with_scans, NULL,
        "in folders, also take scans, PDF, PostScript and SVG",
        .not_in = IN_COMPARE_ONLY | IN_LISTEN_ONLY),
    ROW("strict", 0, GENERAL, IN_COMMANDS, NEEDS_NOTHING, FLAG, strict, NULL,
        "count a warning as a failure"),
    ROW("json", 0, GENERAL, IN_INFO | IN_COMPARE_ONLY, NEEDS_NOTHING, FLAG, json, NULL,
        "with info or compare: report as JSON"),
    ROW("tolerance", 0, GENERAL, IN_COMPARE_ONLY, NEEDS_NOTHING, LENGTH, tolerance_plu, "LENGTH",
        "how far a line may move and not count as changed", .most = 5,
        .details = "The default suits the inputs."),
    ROW("labels", 0, GENERAL, IN_INFO, NEEDS_NOTHING, FLAG, labels, NULL,
        "with info: list every label"),
    ROW("help", 'h', GENERAL, IN_COMMANDS, NEEDS_NOTHING, FLAG, help, NULL,
        "show the help"),
    ROW("version", 0, GENERAL, IN_COMMANDS, NEEDS_NOTHING, FLAG, version, NULL,
        "show the version"),
};
/* clang-format on */

static const struct option_table command_table = {rows, COUNT_OF(rows)};

static const struct {
    const struct option_table *table;
    size_t offset;
} tables[] = {
    {&command_table, offsetof(struct command_line, command)},
    {&library_options, offsetof(struct command_line, job)},
    {&link_option_table, offsetof(struct command_line, link)},
};

struct command_line command_line_default(void)
{
    return (struct command_line){.command.tolerance_plu = LENGTH_UNSET,
                                 .job = options_default(),
                                 .link = link_options_default()};
}

const struct option_row *command_line_row(size_t index, size_t *offset)
{
    for (size_t i = 0; i < COUNT_OF(tables); index -= tables[i++].table->count) {
        if (index >= tables[i].table->count)
            continue;
        if (offset != NULL)
            *offset = tables[i].offset;
        return &tables[i].table->rows[index];
    }
    return NULL;
}

const char *option_group_title(enum option_group group)
{
    static const char *const titles[] = {
        [GROUP_OUTPUT] = "Output",   [GROUP_LAYOUT] = "Layout",
        [GROUP_PENS] = "Pens",       [GROUP_PLOTTER] = "Pen plotters and cutters",
        [GROUP_GENERAL] = "General", [GROUP_LP] = "The standard options of lp",
    };
    return titles[group];
}
