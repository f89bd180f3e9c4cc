/* Finds the text that may come before a plot: a job ticket, a heading or a file header. */
#ifndef RASTER_READ_HPGL_INPUT_HEADING_H
#define RASTER_READ_HPGL_INPUT_HEADING_H

#include "raster/read/input.h"

/*
 * Whether lines of text come next, and then the start of a plot. It takes nothing, and gives the
 * offset before which there is no use in asking again.
 */
bool heading_is_job_ticket(struct input *input, int64_t *next_offset);

/*
 * The size of any job ticket or other heading before the plot, whose words must not be taken for
 * instructions. It takes nothing.
 */
size_t heading_bytes(struct input *input);

/* The size of any file header before counted records. It takes nothing. */
size_t heading_record_header_bytes(struct input *input);

/* How much of the sample comes before the ticket of another job. It takes nothing. */
size_t heading_first_job_bytes(struct input *input);

#endif
