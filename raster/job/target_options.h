/* The target of a conversion, which has only its options to go by. */
#ifndef RASTER_JOB_TARGET_OPTIONS_H
#define RASTER_JOB_TARGET_OPTIONS_H

#include "raster/job/options.h"
#include "raster/write/target.h"

/*
 * The one that the options name, or else that of the file's extension. Without either it is PDF for
 * --pdfa, RTL for --printer, and otherwise PNG. `path` may be NULL.
 */
const struct format *format_chosen(const struct write_options *options, const char *path,
                                   enum caller caller, struct failure *failure);

/* With --printer or --plotter, a format that is not the device's own shows what it would draw. */
bool target_from_options(struct target *target, const struct format *format,
                         const struct options *options, enum caller caller,
                         struct failure *failure);

/* For a pen plotter at the other end of a link. */
bool target_for_sending(struct target *target, const struct options *options,
                        struct failure *failure);

#endif
