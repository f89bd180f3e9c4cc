/* The files that a command line names, with those in its folders at any depth. */
#ifndef FILTER_CLI_INPUTS_H
#define FILTER_CLI_INPUTS_H

#include <sys/types.h>

#include "raster/base/file_name.h"
#include "raster/job/job.h"

/* The same under all of a file's names. */
struct file_id {
    dev_t device;
    ino_t inode;
};

/* `path` may be NULL. */
bool is_same_file(struct file_id id, const char *path);

struct input_file {
    char *path;       /* "-" is standard input */
    const char *name; /* the end of the path: from the folder that was named, or the last part */
    bool is_from_folder;
    bool is_file; /* a regular file, and so the rest is known */
    uint64_t size;
    struct file_id id;
};

/* Start from {0}, but for the first field. */
struct inputs {
    bool takes_scans; /* from folders too, with other images, PDF and PostScript */
    ARRAY_OF(struct input_file) list;
    ARRAY_OF(struct file_id) sorted_ids; /* of the regular files, as each output is looked up */
    bool has_folder, holds_output_folder;
    size_t passed_over_count; /* files in folders whose extension says that they are no plots */
    size_t passed_over_scan_count; /* those among them that `takes_scans` would take */
    size_t earlier_output_count;
};

/*
 * `words` ends with NULL. What cannot be read is listed too, and fails when it is opened. The
 * search leaves out hidden files and `output_folder`, which may be NULL.
 */
bool inputs_gather(struct inputs *inputs, char *const *words, const char *output_folder,
                   const struct context *context, struct failure *failure);

/* `goes` has a flag for each of the list. */
void inputs_remove(struct inputs *inputs, const bool *goes);

/* Whether writing to this path would overwrite one of a `struct inputs`, under any of its names. */
bool inputs_include(const void *inputs, const char *path);

void inputs_free(struct inputs *inputs);

bool input_file_is_standard(const struct input_file *input);
/* What messages call it. */
const char *input_file_label(const struct input_file *input);
/* Gives a descriptor for the caller to close, or -1. */
int input_file_open(const struct input_file *input, const struct context *context,
                    struct failure *failure);

/* Over that descriptor. */
struct source input_file_source(const struct input_file *input, int descriptor,
                                const struct context *context);

/* Reads one into a job. */
bool input_file_read(const struct input_file *input, struct job *job, const struct context *context,
                     struct failure *failure);

/* Reads one only for its digest. */
bool input_file_add_to_recipe(const struct input_file *input, struct recipe *recipe,
                              const struct context *context, struct failure *failure);

#endif
