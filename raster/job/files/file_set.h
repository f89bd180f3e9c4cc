/*
 * The files of one job. They wait under hidden names, and take the place of the earlier set
 * together. A name that Plotrip chose never replaces a file that Plotrip did not write, that was
 * edited, or that is the output of another input.
 */
#ifndef RASTER_JOB_FILES_FILE_SET_H
#define RASTER_JOB_FILES_FILE_SET_H

#include "raster/job/files/destination.h"
#include "raster/job/files/provenance.h"
#include "raster/job/files/recipe.h"

/* Start with only the first three fields set. The destination is not a sink. */
struct file_set {
    const struct destination *destination;
    const struct format *format;
    const struct context *context;
    ARRAY_OF(char *) hidden_paths; /* NULL for a device or a pipe, which was written directly */
};

/* Opens the next file. The caller frees the sink. */
struct sink *file_set_open(const struct file_set *set, struct failure *failure);

/* Takes over the file that was opened last, now that it is whole. */
bool file_set_keep(struct file_set *set, struct sink *file, struct failure *failure);

/*
 * Gives the files their provenance and their names, and removes the pages that are left over from
 * an earlier set. A partial set replaces only another such.
 */
bool file_set_commit(struct file_set *set, const struct provenance *provenance,
                     struct digest input_contents, struct failure *failure);

/* Removes the files that were not committed. */
void file_set_free(struct file_set *set);

/* Whether the first file of an earlier set is there, whoever wrote it. If so, it is `path`. */
bool file_set_exists(const struct file_set *set, char path[PATH_MAX]);

/* Whether that file was made from another input than the destination's. */
bool file_set_is_of_another(const struct file_set *set, struct digest input_contents,
                            const char *path);

/*
 * Whether an earlier set is whole, unchanged, and of this recipe. If so, `path` is its first file,
 * and the set is from now on that of this input, which may have moved.
 */
bool file_set_claim_current(const struct file_set *set, const struct recipe *recipe,
                            char path[PATH_MAX]);

#endif
