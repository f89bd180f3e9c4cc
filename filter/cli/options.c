#include "filter/cli/options.h"

#define OPTION_STRUCTURE command_options
#define ROW OPTION_ROW

/* clang-format off */
static const struct option_row rows[] = {
    ROW("output", 'o', OUTPUT, IN_CONVERT, NEEDS_NOTHING, TEXT, output, "FILE",
        "one output; - is standard output, %d the page number"),
    ROW("directory", 'd', OUTPUT, IN_CONVERT, NEEDS_NOTHING, TEXT, directory, "DIR",
        "one output for each input, named after it"),
    ROW("skip-existing", 0, OUTPUT, IN_CONVERT, NEEDS(FILES) | NEEDS(NO_UPDATE),
        FLAG, skip_existing, NULL, "resume a batch: keep the outputs that exist"),
    ROW("update", 0, OUTPUT, IN_CONVERT, NEEDS(FILES), FLAG, update, NULL,
        "convert only if the input or the options differ"),
    ROW("overwrite", 0, OUTPUT, IN_CONVERT, NEEDS(ANY_FILE), FLAG, overwrite, NULL,
        "also replace files that Plotrip did not write"),
    ROW("contact-sheet", 0, OUTPUT, IN_CONVERT, NEEDS_NOTHING, TEXT, contact_sheet, "FILE",
        "also write an HTML page of thumbnails"),

    ROW("with-scans", 0, GENERAL, IN_COMMANDS, NEEDS(FOLDER), FLAG, with_scans, NULL,
        "in folders, also take scans, images, PDF and SVG"),
    ROW("strict", 0, GENERAL, IN_COMMANDS, NEEDS_NOTHING, FLAG, strict, NULL,
        "count a warning as a failure"),
    ROW("json", 0, GENERAL, IN_INFO | IN_COMPARE_ONLY, NEEDS_NOTHING, FLAG, json, NULL,
        "with info or compare: report as JSON"),
    ROW("tolerance", 0, GENERAL, IN_COMPARE_ONLY, NEEDS_NOTHING, LENGTH, tolerance_plu, "LENGTH",
        "how far a line may stray and be the same", .most = 5),
    ROW("labels", 0, GENERAL, IN_INFO, NEEDS_NOTHING, FLAG, labels, NULL,
        "with info: list every label"),
    ROW("help", 'h', GENERAL, IN_COMMANDS, NEEDS_NOTHING, FLAG, help, NULL,
        "show this help"),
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
