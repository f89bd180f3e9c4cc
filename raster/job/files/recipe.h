/*
 * A digest of all that decides an output's bytes: the release, the format, the options' values and
 * the inputs. So --update need not trust dates.
 */
#ifndef RASTER_JOB_FILES_RECIPE_H
#define RASTER_JOB_FILES_RECIPE_H

#include "raster/base/digest.h"
#include "raster/job/options.h"

/* It may be copied. */
struct recipe {
    struct digest settings, inputs, names;
    uint32_t input_count;
    bool shows_names;   /* as a stamp may */
    bool chooses_pages; /* so the end of an input may never be read */
    struct warnings_seen
        warnings;    /* so that a strict run does not take the output for up to date */
    bool is_unknown; /* an input failed, or was a stream that was not read to its end */
};

bool recipe_begin(struct recipe *recipe, const struct options *options, const struct format *format,
                  struct failure *failure);

/* Reads as much of a source as it needs. */
typedef bool recipe_reader(void *user, struct source *source, struct failure *failure);

/* Adds an input, as `read` takes it in, and then the rest of it. `read` may be NULL. */
bool recipe_add_input(struct recipe *recipe, struct source *source, recipe_reader *read, void *user,
                      struct failure *failure);

/* All zero if it is unknown. */
struct digest recipe_digest(const struct recipe *recipe);

#endif
