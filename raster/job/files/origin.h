/*
 * Which input an output was made from, so that west/plan.plt does not replace the output of
 * east/plan.plt. It is digests in an extended attribute, as the output's bytes must not depend on
 * where its input lies.
 */
#ifndef RASTER_JOB_FILES_ORIGIN_H
#define RASTER_JOB_FILES_ORIGIN_H

#include "raster/base/digest.h"

/* An input is the same if any of these is: it may be edited, or moved, or moved with its output. */
struct origin {
    bool is_known;
    uint64_t digests[3]; /* of its path, of the way to it from the output, and of its bytes */
};

/* `input_path` may be NULL. The output's folder must exist. */
struct origin origin_of(const char *input_path, struct digest contents, const char *output_path);

/* For a new file and for an earlier one. They do nothing without extended attributes. */
void origin_add(const struct origin *origin, const char *path);
void origin_renew(const struct origin *origin, const char *path);

/* False if either origin is unknown. */
bool origin_differs(const struct origin *origin, const char *path);

#endif
