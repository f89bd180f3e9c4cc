/*
 * Which input an output was made from, so that west/plan.plt does not replace the output of
 * east/plan.plt. It is digests in an extended attribute, as the output's bytes must not depend on
 * where its input lies.
 */
#ifndef RASTER_JOB_FILES_ORIGIN_H
#define RASTER_JOB_FILES_ORIGIN_H

#include "raster/base/digest.h"

/* The way is that from the output to the input. */
enum { ORIGIN_PATH, ORIGIN_WAY, ORIGIN_BYTES, ORIGIN_DIGEST_COUNT };

/* An input is the same if any of these is: it may be edited, or moved, or moved with its output. */
struct origin {
    bool is_known;
    struct origin_record {
        uint64_t digests[ORIGIN_DIGEST_COUNT];
        uint64_t is_name_ours; /* the user did not choose the output's name */
    } record;
};

/* `input_path` may be NULL. The output's folder must exist. */
struct origin origin_of(const char *input_path, struct digest contents, const char *output_path,
                        bool is_name_ours);

/* For a new file and for an earlier one. They do nothing without extended attributes. */
void origin_add(const struct origin *origin, const char *path);
void origin_renew(const struct origin *origin, const char *path);

/* False if either origin is unknown. */
bool origin_differs(const struct origin *origin, const char *path);

/* Whether the file has a name of ours, and was made from this path when that held other bytes. */
bool origin_is_outdated(const struct origin *origin, const char *path);

/* These are equal if the output has a name of ours, and was made from that path. They are 0 if it
 * is not known. */
uint64_t origin_key_of_input(const char *input_path);
uint64_t origin_key_in_output(const char *path);

#endif
