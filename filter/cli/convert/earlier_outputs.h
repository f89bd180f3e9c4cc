/* Takes out of a run's inputs what earlier runs have left in their folders. */
#ifndef FILTER_CLI_CONVERT_EARLIER_OUTPUTS_H
#define FILTER_CLI_CONVERT_EARLIER_OUTPUTS_H

#include "filter/cli/inputs.h"

/*
 * Those are our unchanged outputs that lie where this run writes, and those that another of the
 * inputs was converted to in another folder. `output_folder` may be NULL.
 */
bool pass_over_earlier_outputs(struct inputs *inputs, const char *output_folder,
                               struct failure *failure);

#endif
