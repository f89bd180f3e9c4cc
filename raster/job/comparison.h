/* Compares two inputs page by page, and gives the pictures of their changes to job_write(). */
#ifndef RASTER_JOB_COMPARISON_H
#define RASTER_JOB_COMPARISON_H

#include "raster/compare/compare.h"
#include "raster/job/job.h"

struct compared_input {
    struct source *source;
    const char *label;             /* what messages call it */
    const struct context *context; /* which hears the warnings about it */
};

struct comparison_setup {
    struct compared_input inputs[REVISION_COUNT];
    double tolerance_plu; /* or LENGTH_UNSET */
    /* It has no sources. With no target nothing is written, and the options only act on the inputs.
     */
    struct job_setup job;
};

struct compared_page {
    uint32_t number;
    struct page_changes changes;
};

/* Start from {0}. */
struct comparison {
    ARRAY_OF(struct compared_page) pages;
    const char *failed_label; /* of the input that the failure is about, or NULL */
};

bool comparison_run(const struct comparison_setup *setup, struct comparison *comparison,
                    struct failure *failure);

/* Fails as comparison_run() does for such a target. */
bool comparison_refuse_pen(struct failure *failure);

bool page_is_same(const struct compared_page *page);
bool comparison_is_same(const struct comparison *comparison);

bool comparison_write_json(const struct comparison_setup *setup,
                           const struct comparison *comparison, struct sink *sink,
                           struct failure *failure);

/* "removed", "added" or "changed". */
const char *place_kind_name(const struct place *place);

void comparison_free(struct comparison *comparison);

#endif
