/* Where a job's output goes, and the names of its files. */
#ifndef RASTER_JOB_FILES_DESTINATION_H
#define RASTER_JOB_FILES_DESTINATION_H

#include <limits.h>

#include "raster/write/format.h"

/* Between a stem and the page's number, where each page needs a file. */
#define PAGE_SUFFIX "-page"

/* In place of a page's number, for the name of an output that is one file. */
enum { UNNUMBERED = 0 };

enum { OTHER_STEMS_MAX = 3 };

/* One of a sink, a path and a stem. A path is the user's choice, and a stem's names are ours. */
struct destination {
    struct sink *sink;                        /* which stays the caller's */
    const char *path;                         /* which may hold %d */
    const char *folder, *stem;                /* the folder may be NULL */
    const char *other_stems[OTHER_STEMS_MAX]; /* that earlier runs may have chosen; then NULLs */
    const char *input_path;                   /* if the job has one input, and that is a file */
    bool overwrites; /* files that would otherwise be kept, but never an input */
    /* Whether a path is that of an input. May be NULL. */
    bool (*is_input)(const void *inputs, const char *path);
    const void *inputs;
};

/* Whether a path numbers the pages. */
bool path_has_page_number(const char *path);

bool destination_splits_pages(const struct destination *destination, const struct format *format);

/* False if it is too long. A path that has %d takes UNNUMBERED for page 1. */
bool destination_path(const struct destination *destination, const struct format *format,
                      uint32_t page, char path[PATH_MAX]);

/* The same, for a file among so many, from 1. */
bool destination_path_among(const struct destination *destination, const struct format *format,
                            uint32_t number, uint32_t count, char path[PATH_MAX]);

bool destination_has_input(const struct destination *destination, const char *path);

/* Refuses a path that is one of the destination's inputs. */
bool check_not_input(const struct destination *destination, const char *path,
                     struct failure *failure);

/* Makes a folder, and those above it. */
bool make_folders(const char *path, struct failure *failure);

/* Links are followed. */
bool is_regular_file(const char *path);

#endif
