/* Steps an edge with any of the eight line kernels, which all give the same values. */
#ifndef CORE_LINE_STEPPER_H
#define CORE_LINE_STEPPER_H

#include "core/edge.h"

enum line_algorithm {
    LINE_AUTO, /* the period where that fits the rows twice, and otherwise run-length */
    LINE_BRESENHAM,
    LINE_DOUBLE_STEP,
    LINE_TRIPLE_STEP,
    LINE_RUN_LENGTH,
    LINE_DOUBLE_STEP_RUN_LENGTH,
    LINE_BIDIRECTIONAL,
    LINE_BRDC,
    LINE_PERIOD,
    LINE_ALGORITHM_COUNT
};

enum { STEPPED_ROWS_MAX = 256 };

/*
 * An edge over some rows, as the stretches in which it keeps one x. Stretch i has xs[i] in the rows
 * from tops[i] up to tops[i + 1], counted from the first.
 */
struct edge_runs {
    int32_t count;
    int32_t xs[STEPPED_ROWS_MAX + 1], tops[STEPPED_ROWS_MAX + 1];
};

/* Counts up from {algorithm}. */
struct edge_stepper {
    enum line_algorithm algorithm;
    uint64_t decision_count;
    uint64_t run_count, replayed_count; /* of all runs, and of those copied from a period before */
};

/* For 1 to STEPPED_ROWS_MAX rows, in all of which x fits 32 bits. */
void edge_find_runs(struct edge_stepper *stepper, const struct edge *edge, int32_t row_count,
                    struct edge_runs *runs);

#endif
