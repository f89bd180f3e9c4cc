/* Reads a run list from top to bottom, as rows of ink. Equal rows come as one, with their count. */
#ifndef CORE_RUNS_RUN_SCAN_H
#define CORE_RUNS_RUN_SCAN_H

#include <stddef.h>

#include "core/runs/run_list.h"

/* The pixels left <= x < right. */
struct ink_run {
    int32_t left, right;
    uint32_t ink; /* never 0 */
};

/* The runs are in order. None overlap, and two that touch have different inks. */
struct run_row {
    const struct ink_run *runs;
    size_t run_count;
    uint32_t row, row_count; /* the first, counted from the list's top, and how many are the same */
};

/* A shape in the current row. */
struct active_shape {
    struct run run;
    uint16_t shape, ink;
};

/* Overlapping shapes can cut each other into about twice as many runs. */
enum { ROW_RUNS_MAX = 2 * RUN_SHAPES_MAX };

struct run_scan {
    const struct run_list *list;
    uint32_t stop_count, next_stop;
    uint16_t stops[RUN_LIST_ROWS_MAX + 2]; /* the rows that change, and then the end */
    uint64_t visit_count;                  /* of the shapes in those rows, all told */
    uint64_t move_count;                   /* made so far, to keep shapes and inks in order */

    uint32_t active_count;
    uint16_t places[RUN_SHAPES_MAX]; /* of each shape among the active, plus one; 0 if it is not */
    struct active_shape active[RUN_SHAPES_MAX + 2]; /* by their left ends, between two guards */
    uint16_t covering[RUN_SHAPES_MAX];
    struct ink_run runs[ROW_RUNS_MAX + 1];
};

/* The list is not full, and lasts for the scan. */
void run_scan_start(struct run_scan *scan, const struct run_list *list);

/* False after the last row. The runs last until the next call. */
bool run_scan_next(struct run_scan *scan, struct run_row *row);

/*
 * Writes what must be painted over one row to make it another, in order, and returns how many runs
 * that is: no more than twice those of both. One more may be overwritten. Here an ink may be 0.
 */
size_t run_row_changes(const struct run_row *from, const struct run_row *to,
                       struct ink_run *changes);

#endif
