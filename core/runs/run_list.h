/*
 * A band with no bitmap. Each shape in it has one run in a row, and the list keeps only the rows
 * where that run changes. So a row in which nothing changes costs nothing.
 */
#ifndef CORE_RUNS_RUN_LIST_H
#define CORE_RUNS_RUN_LIST_H

#include "core/line/stepper.h"

enum {
    RUN_LIST_ROWS_MAX = STEPPED_ROWS_MAX,
    RUN_CHANGES_MAX = UINT16_MAX,
    RUN_SHAPES_MAX = 4096,
    RUN_STRANDS_MAX = 256
};

/* From its row on, the shape has this run. An empty one ends it. */
struct run_change {
    struct run run;
    uint16_t shape;
    uint16_t next; /* in the same row. Changes count from 1, so 0 is none. */
};

/* A shape that is given span by span. */
struct strand {
    struct run run;
    uint16_t shape;
};

/* It is large, but only what is used of it is ever touched. */
struct run_list {
    struct edge_stepper stepper;
    struct rows rows;
    uint8_t ink;  /* of the shapes that are added next; 0 is the paper's */
    bool is_full; /* some shapes were left out, so the list is of no use */
    bool has_one_ink;
    uint32_t change_count, change_limit, shape_count;
    uint16_t first_changes[RUN_LIST_ROWS_MAX + 1]; /* of each row */
    int16_t growths[RUN_LIST_ROWS_MAX + 1];        /* shapes that begin, less those that end */

    int32_t span_row;
    uint32_t span_count, strand_count; /* in that row so far, and in it or the one above */
    struct strand strands[RUN_STRANDS_MAX];

    uint8_t inks[RUN_SHAPES_MAX]; /* of the shapes, in the order of painting */
    struct run_change changes[RUN_CHANGES_MAX + 1];
};

/* It will be full after about so many changes. */
void run_list_start(struct run_list *list, struct rows rows, uint32_t change_limit,
                    enum line_algorithm algorithm);

/* Here and below, the rows are among the list's. */
void run_list_add_box(struct run_list *list, struct rows rows, struct run columns);

/* The strip is cut to the columns. */
void run_list_add_strip(struct run_list *list, const struct strip *strip, struct rows rows,
                        struct run columns);

/*
 * Spans may be empty. They cost least from top to bottom, and in each row from left to right.
 * run_list_end_spans() must follow the last, before anything else is added.
 */
void run_list_add_span(struct run_list *list, struct span span);
void run_list_end_spans(struct run_list *list);

#endif
