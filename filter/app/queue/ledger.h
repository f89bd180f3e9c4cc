/* The paper that each job took, kept for good. */
#ifndef FILTER_APP_QUEUE_LEDGER_H
#define FILTER_APP_QUEUE_LEDGER_H

#include "filter/app/queue/queue.h"
#include "raster/base/text_writer.h"

/* For a job that has ended, with the queue locked. A failure goes into the log. */
void ledger_add(const struct printer *printer, const struct queued_job *job);

struct paper_total {
    char month[sizeof "2026-12"], user[NAME_BYTES];
    uint32_t job_count;
    struct paper_use paper;
};

/* The latest month first, and by name within it. The caller frees the items. */
struct paper_totals {
    struct paper_total *items;
    size_t count, capacity;
};

/* It needs no lock. */
bool ledger_add_up(const struct queue *queue, struct paper_totals *totals, struct failure *failure);

void paper_totals_write_csv(const struct paper_totals *totals, struct text_writer *out);

#endif
