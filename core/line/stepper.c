/*
 * Takes an edge into the first octant, and has a kernel find its jumps. For a steep edge those are
 * the rows where it moves by a pixel. For a shallow one they are how far it has moved in each row.
 */
#include "core/line/stepper.h"

#include "core/line/kernel/kernel.h"

enum {
    TERM_MAX = 1 << 30,
    /* Some kernels take a step for each pixel, and an edge may run far outside the page. */
    TRAVEL_MAX_PX = 1 << 16,
    /* Fewer jumps do not repay the search for a period. */
    REPLAYED_JUMPS_MIN = 32
};

static const struct {
    line_kernel *kernel;
    bool has_diagonal_runs; /* above a slope of 1/2 it works on the complement */
} algorithms[LINE_ALGORITHM_COUNT] = {
    [LINE_AUTO] = {run_length_jumps, false},
    [LINE_BRESENHAM] = {bresenham_jumps, false},
    [LINE_DOUBLE_STEP] = {double_step_jumps, false},
    [LINE_TRIPLE_STEP] = {triple_step_jumps, false},
    [LINE_RUN_LENGTH] = {run_length_jumps, true},
    [LINE_DOUBLE_STEP_RUN_LENGTH] = {double_step_run_length_jumps, true},
    [LINE_BIDIRECTIONAL] = {bidirectional_jumps, false},
    [LINE_BRDC] = {brdc_jumps, true},
    [LINE_PERIOD] = {period_jumps, true},
};

/* The jumps of one period, or 0 if that is over `most`. Euclid's algorithm can stop early then. */
static int32_t jumps_in_period(struct line_piece piece, int32_t most)
{
    uint32_t common = (uint32_t)piece.minor;
    for (uint32_t rest = (uint32_t)piece.major % common; rest != 0;) {
        if ((int64_t)rest * most < piece.minor)
            return 0;
        const uint32_t next = common % rest;
        common = rest;
        rest = next;
    }
    return piece.minor / (int32_t)common;
}

/* The piece jumps at every step but those where its complement does. */
static int32_t jumps_by_complement(line_kernel *kernel, struct line_piece piece, int32_t count,
                                   int32_t *jumps)
{
    int32_t level_steps[STEPPED_ROWS_MAX + 2];
    const int32_t decision_count = kernel(piece_complement(piece), level_steps);
    level_steps[piece.steps - count] = 0;
    for (int32_t step = 1, passed = 0; step <= piece.steps; step++) {
        jumps[step - 1 - passed] = step;
        passed += step == level_steps[passed];
    }
    return decision_count;
}

/* There are `count`, at least one. */
static void find_jumps(struct edge_stepper *stepper, struct line_piece piece, int32_t count,
                       int32_t *jumps)
{
    line_kernel *kernel = algorithms[stepper->algorithm].kernel;
    if (stepper->algorithm == LINE_AUTO && count >= REPLAYED_JUMPS_MIN) {
        const int32_t period_count = jumps_in_period(piece, count / 2);
        kernel = period_count > 0 ? period_jumps : kernel;
        stepper->replayed_count += (uint64_t)(period_count > 0 ? count - period_count : 0);
    }
    const bool is_diagonal =
        algorithms[stepper->algorithm].has_diagonal_runs && piece.minor > piece.major / 2;
    stepper->decision_count +=
        (uint64_t)(is_diagonal ? jumps_by_complement(kernel, piece, count, jumps)
                               : kernel(piece, jumps));
}

/* The run-length step in 64 bits, for an edge that is too large for the kernels. */
static void step_large_edge(struct edge edge, int32_t row_count, struct edge_runs *runs)
{
    runs->count = 0;
    for (int32_t row = 0; row < row_count; row++, edge_step(&edge))
        if (row == 0 || edge.x != runs->xs[runs->count - 1]) {
            runs->xs[runs->count] = (int32_t)edge.x;
            runs->tops[runs->count++] = row;
        }
}

void edge_find_runs(struct edge_stepper *stepper, const struct edge *edge, int32_t row_count,
                    struct edge_runs *runs)
{
    const int64_t dy = edge->slope.dy, dx = edge->slope.whole * dy + edge->slope.part;
    const int64_t width = abs64(dx);
    /* An edge that goes left is the mirror image of one that goes right. */
    const int64_t error = dx < 0 ? dy - 1 - edge->error : edge->error;
    const int64_t travel = error + (row_count - 1) * width;
    const int32_t x = (int32_t)edge->x, direction = dx < 0 ? -1 : 1;
    runs->xs[0] = x;
    runs->tops[0] = 0;
    if (travel < dy) {
        runs->count = 1;
    } else if (max64(width, dy) > TERM_MAX || travel > TRAVEL_MAX_PX * dy) {
        step_large_edge(*edge, row_count, runs);
    } else if (width <= dy) {
        const struct line_piece piece = {(int32_t)dy, (int32_t)width, (int32_t)error,
                                         row_count - 1};
        runs->count = 1 + (int32_t)(travel / dy);
        find_jumps(stepper, piece, runs->count - 1, runs->tops + 1);
        for (int32_t i = 1, count = runs->count; i < count; i++)
            runs->xs[i] = x + direction * i;
    } else {
        const struct line_piece piece = {(int32_t)width, (int32_t)dy, (int32_t)(dy - 1 - error),
                                         (int32_t)(travel / dy)};
        runs->count = row_count;
        find_jumps(stepper, piece, row_count - 1, runs->xs + 1);
        for (int32_t i = 1; i < row_count; i++) {
            runs->xs[i] = x + direction * runs->xs[i];
            runs->tops[i] = i;
        }
    }
    runs->tops[runs->count] = row_count;
    stepper->run_count += (uint64_t)runs->count;
}
