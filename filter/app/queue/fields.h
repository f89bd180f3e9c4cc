/* Named texts: a printer's settings, a job's options, and the files that hold them. */
#ifndef FILTER_APP_QUEUE_FIELDS_H
#define FILTER_APP_QUEUE_FIELDS_H

#include <cups/cups.h>

#include "raster/base/failure.h"

/* Start from {0}. Case does not matter in names. */
struct fields {
    int count;
    cups_option_t *items;
};

/* Where there is none, these give NULL, "" and 0. */
const char *fields_get(const struct fields *fields, const char *name);
const char *fields_text(const struct fields *fields, const char *name);
int64_t fields_number(const struct fields *fields, const char *name);

/* NULL removes it. */
void fields_set(struct fields *fields, const char *name, const char *value);
void fields_set_number(struct fields *fields, const char *name, int64_t value);

/* Sets each of `from`. */
void fields_add(struct fields *fields, const struct fields *from);

/* The same with a prefix put before each name; and the reverse, for those that have it. */
void fields_add_with_prefix(struct fields *fields, const char *prefix, const struct fields *from);
void fields_take_prefixed(struct fields *fields, const char *prefix, const struct fields *from);

bool fields_are_equal(const struct fields *a, const struct fields *b);

void fields_free(struct fields *fields);

/* The file is then on disk, whole. After a failure it is as it was. */
bool fields_save(const struct fields *fields, const char *path, struct failure *failure);
bool fields_load(struct fields *fields, const char *path, struct failure *failure);

/* Puts on disk the names in the folder that holds `path`. */
bool sync_folder_of(const char *path, struct failure *failure);

bool write_whole(int descriptor, const void *bytes, size_t size);

#endif
