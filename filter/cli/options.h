/* All that a command line sets: the library's options, the link's, and those of `plotrip` itself.
 */
#ifndef FILTER_CLI_OPTIONS_H
#define FILTER_CLI_OPTIONS_H

#include "filter/link/options.h"
#include "raster/job/options.h"

struct command_options {
    struct given_options given;
    const char *output, *directory, *contact_sheet; /* or NULL */
    double tolerance_plu;                           /* or LENGTH_UNSET */
    bool with_scans, skip_existing, update, overwrite, json, labels, strict, help, version;
};

struct command_line {
    struct command_options command;
    struct options job;
    struct link_options link;
};

struct command_line command_line_default(void);

/* Goes through the rows of all three; NULL past the last. `offset`, if not NULL, gets the place of
 * its structure. */
const struct option_row *command_line_row(size_t index, size_t *offset);

const char *option_group_title(enum option_group group);

#endif
