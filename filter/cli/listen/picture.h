/* The picture of a capture, which is a conversion like any other. */
#ifndef FILTER_CLI_LISTEN_PICTURE_H
#define FILTER_CLI_LISTEN_PICTURE_H

#include "filter/cli/commands.h"
#include "filter/cli/listen/capture.h"

struct picture_setup {
    const struct request *request; /* which names no plotter, as that would make a preview */
    struct target target;
    struct recipe recipe; /* before any input */
    const char *noise_advice;
};

/* Fills in the target and the recipe, and refuses options with which no picture could be made. */
bool picture_prepare(struct picture_setup *setup, struct failure *failure);

bool picture_exists(const struct picture_setup *setup, const char *stem);

/* Prints the names of its files, or tells the console why there are none. */
void picture_write(const struct picture_setup *setup, const struct capture *capture,
                   const char *capture_path, const char *stem);

#endif
