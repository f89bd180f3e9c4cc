/*
 * Names outputs after their inputs, so that no two can be the same, even where the file system
 * disregards case. A name does not depend on the order of the inputs, so a run can be resumed.
 */
#ifndef FILTER_CLI_CONVERT_NAMES_H
#define FILTER_CLI_CONVERT_NAMES_H

#include "filter/cli/inputs.h"
#include "raster/job/files/destination.h"

/* Names that lack only the extension. */
struct stems {
    struct buffer chosen;
    struct buffer others[OTHER_STEMS_MAX]; /* that it may have had among other inputs; or empty */
};

/*
 * Fills the zeroed `stems`, one for each input, which are
 * the caller's to free, also after a failure.
 */
bool names_choose(const struct inputs *inputs, struct stems *stems, struct failure *failure);

void stems_free(struct stems *stems);

#endif
