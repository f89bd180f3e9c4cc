/* Finds the text of a profile: among those that are built in, or else in a file. */
#ifndef RASTER_PEN_PROFILE_TEXT_H
#define RASTER_PEN_PROFILE_TEXT_H

#include "raster/base/array.h"

/* The name of a built-in profile; NULL past the last. */
const char *profile_builtin_name(size_t index);

/* NULL if no built-in profile has this name. */
const char *profile_builtin_text(const char *name);

/* Appends the text that profile_load() would parse. */
bool profile_read_text(const char *name, struct buffer *text, struct failure *failure);

#endif
