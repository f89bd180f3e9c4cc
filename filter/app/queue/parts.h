/*
 * The files of a set lie in one file. Its parts say which pages of which come in what order, so a
 * file may be in several. They are kept as fields, in that order.
 */
#ifndef FILTER_APP_QUEUE_PARTS_H
#define FILTER_APP_QUEUE_PARTS_H

#include "filter/app/queue/fields.h"
#include "raster/job/job.h"

#define PAGES_OF_OPTIONS "*"

enum { PARTS_MAX = 10000 };

struct part {
    uint64_t start_bytes, size_bytes;
    char pages[1024]; /* in place of the option pages, or PAGES_OF_OPTIONS */
    const char *name;
};

void parts_add(struct fields *parts, const struct part *part);

/* Its name points into `parts`. */
struct part part_at(const struct fields *parts, size_t index);

struct part_sources {
    const struct fields *parts;
    int descriptor;
    /* Hears of a part that cannot be read, and the job goes on. If NULL, the job fails. */
    void (*leave_out)(void *listener, const struct failure *failure);
    void *listener;
    size_t index; /* of the part in hand; before the first and after the last, their number */
};

struct job_sources parts_as_sources(struct part_sources *sources);

/* Of a set of several, the name of the part in hand; or else NULL. */
const char *part_name_in_hand(const struct part_sources *sources);

#endif
