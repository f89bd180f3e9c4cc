/* A raw print queue joins the files of a job end to end. This finds where the next one begins. */
#ifndef RASTER_READ_JOINED_H
#define RASTER_READ_JOINED_H

#include "raster/read/input.h"

#define PROVENANCE_OPENING "Plotrip output 1 "

/* Whether the next bytes are those that a file begins with. It takes nothing. */
bool joined_file_is_next(struct input *input);

/* The same after any white space and padding, which it takes. */
bool joined_file_find(struct input *input);

/* Takes what mail and web servers add to a file. It warns if a file seems to lie in that. */
void joined_file_skip_trailing_bytes(struct input *input, const struct context *context);

#endif
