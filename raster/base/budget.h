/*
 * The work that a page may take, so that a small file cannot ask for endless work. Each stage
 * charges what it does, by counting steps at a fixed price in nanoseconds of one core. No clock is
 * read, and the sum does not depend on the order, so a file passes or fails alike on every machine.
 */
#ifndef RASTER_BASE_BUDGET_H
#define RASTER_BASE_BUDGET_H

#include <stdatomic.h>

#include "raster/base/limits.h"

/* Start with only `limits` set. */
struct budget {
    const struct limits *limits;
    double job_spent_ns; /* by the pages before */
    double allowed_ns;   /* to the current page */
    _Atomic uint64_t spent_ns;
    bool is_copy;
};

/*
 * Begins a page, which may take `growth` times the limit. A copy must keep to that too, but costs
 * the job nothing.
 */
void budget_begin_page(struct budget *budget, double growth, bool is_copy);

/*
 * Fails once the page or the job has used up its work. Safe on many threads, but too slow for an
 * inner loop. Work that is known beforehand is best charged first. A null budget has no end.
 */
bool budget_charge(struct budget *budget, double work_ns, struct failure *failure);

#endif
