/* The filter contract, which all our filters share: arguments, input, PPD, signals and status. */
#ifndef FILTER_CUPS_FILTER_H
#define FILTER_CUPS_FILTER_H

#include "filter/cups/ppd.h"
#include "filter/cups/status.h"
#include "raster/base/sink.h"
#include "raster/base/source.h"

struct filter {
    char *const *arguments;   /* as main() got them */
    const char *user, *title; /* from anyone on the network: not safe to pass on as they are */
    uint32_t copies;          /* the fourth argument; every filter of a chain sees the same */
    struct cups_options options;
    struct ppd *ppd; /* NULL when $PPD is not set */
    int input;       /* the file, or standard input */
    struct sink *output;
    /* Whether descriptors 3 and 4 were open at the start, as they are under a scheduler. */
    bool has_back_channel, has_side_channel;
    struct context context;
};

typedef bool filter_work(const struct filter *filter, struct failure *failure);

/*
 * The whole of a filter's main(). It flushes the output even after a failure, so that whatever
 * ends a page reaches the device, and prints the one ERROR: line. The status is 0, or 1 after a
 * failure or a cancel, or 2 for wrong arguments.
 */
int filter_main(const char *program, int argc, char **argv, filter_work *work);

/* The job's value for an option, or else the PPD's choice, or else NULL. */
const char *filter_option(const struct filter *filter, const char *name);

/* What the scheduler's last filter gives to the backend, or to a driver of the PPD. */
enum final_type { FINAL_OTHER, FINAL_PDF, FINAL_POSTSCRIPT, FINAL_IMAGE };
enum final_type filter_final_type(void);

/* For a driver. It logs no error, which would take the place of the one that gives the cause. */
bool filter_fail_for_no_pages(struct failure *failure);

#endif
