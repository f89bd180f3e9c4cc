#include "core/runs/run_list.h"

#include <string.h>

#define NO_RUN ((struct run){0, 0})

void run_list_start(struct run_list *list, struct rows rows, uint32_t change_limit,
                    enum line_algorithm algorithm)
{
    /* Past the limit, what has begun is still finished: a strip, or a row of spans. */
    const uint32_t most = RUN_CHANGES_MAX - 4 * (RUN_LIST_ROWS_MAX + RUN_STRANDS_MAX);
    list->stepper = (struct edge_stepper){.algorithm = algorithm};
    list->rows = rows;
    list->is_full = false;
    list->has_one_ink = true;
    list->change_limit = change_limit < most ? change_limit : most;
    list->change_count = list->shape_count = list->span_count = list->strand_count = 0;
    memset(list->first_changes, 0, sizeof list->first_changes);
    memset(list->growths, 0, sizeof list->growths);
}

static bool is_empty(struct run run)
{
    return run.left >= run.right;
}

static bool differs(struct run a, struct run b)
{
    return (a.left != b.left) | (a.right != b.right);
}

static bool has_room(struct run_list *list)
{
    list->is_full |= list->change_count > list->change_limit || list->shape_count == RUN_SHAPES_MAX;
    return !list->is_full;
}

static uint16_t add_shape(struct run_list *list)
{
    list->inks[list->shape_count] = list->ink;
    list->has_one_ink &= list->ink == list->inks[0] && list->ink != 0;
    return (uint16_t)list->shape_count++;
}

/* `row` counts from the list's first. */
static inline void add_change(struct run_list *list, uint16_t shape, int32_t row, struct run run)
{
    const uint32_t number = ++list->change_count;
    list->changes[number] = (struct run_change){run, shape, list->first_changes[row]};
    list->first_changes[row] = (uint16_t)number;
}

static inline void begin_shape(struct run_list *list, uint16_t shape, int32_t row, struct run run)
{
    add_change(list, shape, row, run);
    list->growths[row]++;
}

static inline void end_shape(struct run_list *list, uint16_t shape, int32_t row)
{
    add_change(list, shape, row, NO_RUN);
    list->growths[row]--;
}

void run_list_add_box(struct run_list *list, struct rows rows, struct run columns)
{
    if (is_empty(columns) || !has_room(list))
        return;
    const uint16_t shape = add_shape(list);
    begin_shape(list, shape, rows.top - list->rows.top, columns);
    end_shape(list, shape, rows.bottom - list->rows.top);
}

/* Each stretch of the right edge lies `shift` pixels on from that of `rights`. */
static void add_between(struct run_list *list, const struct edge_runs *lefts,
                        const struct edge_runs *rights, int32_t shift, struct rows rows,
                        struct run columns)
{
    const uint16_t shape = add_shape(list);
    const int32_t top = rows.top - list->rows.top, row_count = rows.bottom - rows.top;
    struct run last = NO_RUN;
    for (int32_t row = 0, i = 0, j = 0; row < row_count;) {
        const struct run run = {max32(lefts->xs[i], columns.left),
                                min32(rights->xs[j] + shift, columns.right)};
        if (is_empty(last) && !is_empty(run))
            begin_shape(list, shape, top + row, run);
        else if (!is_empty(last) && is_empty(run))
            end_shape(list, shape, top + row);
        else if (!is_empty(run) && differs(run, last))
            add_change(list, shape, top + row, run);
        last = run;
        const int32_t left_end = lefts->tops[i + 1], right_end = rights->tops[j + 1];
        row = min32(left_end, right_end);
        i += left_end == row;
        j += right_end == row;
    }
    if (!is_empty(last))
        end_shape(list, shape, top + row_count);
}

void run_list_add_strip(struct run_list *list, const struct strip *strip, struct rows rows,
                        struct run columns)
{
    if (!has_room(list))
        return;
    struct edge_runs lefts, rights;
    edge_find_runs(&list->stepper, &strip->left, rows.bottom - rows.top, &lefts);
    /* The sides of a steep hairline move together. */
    const bool are_in_step =
        strip->left.error == strip->right.error &&
        memcmp(&strip->left.slope, &strip->right.slope, sizeof(struct slope)) == 0;
    if (!are_in_step)
        edge_find_runs(&list->stepper, &strip->right, rows.bottom - rows.top, &rights);
    add_between(list, &lefts, are_in_step ? &lefts : &rights,
                are_in_step ? (int32_t)(strip->right.x - strip->left.x) : 0, rows, columns);
}

/* Ends all but so many strands, which had a span in the row above. */
static void end_strands(struct run_list *list, uint32_t kept_count, int32_t y)
{
    while (list->strand_count > kept_count)
        end_shape(list, list->strands[--list->strand_count].shape, y - list->rows.top);
}

void run_list_end_spans(struct run_list *list)
{
    end_strands(list, list->span_count, list->span_row);
    end_strands(list, 0, list->span_row + 1);
    list->span_count = 0;
}

/* The first span of a row continues the first of the row above, and so on. */
void run_list_add_span(struct run_list *list, struct span span)
{
    const struct run run = {span.left, span.right};
    if (is_empty(run) || !has_room(list))
        return;
    if (span.y == list->span_row + 1) {
        end_strands(list, list->span_count, list->span_row);
        list->span_count = 0;
    } else if (span.y != list->span_row || list->span_count == RUN_STRANDS_MAX) {
        run_list_end_spans(list);
    }
    list->span_row = span.y;
    struct strand *strand = &list->strands[list->span_count++];
    if (list->span_count > list->strand_count) {
        list->strand_count++;
        strand->shape = add_shape(list);
        begin_shape(list, strand->shape, span.y - list->rows.top, run);
    } else if (differs(run, strand->run)) {
        add_change(list, strand->shape, span.y - list->rows.top, run);
    }
    strand->run = run;
}
