#include "tests/support/testing.h"

#include <stdbool.h>

#include "core/integer.h"
#include "core/runs/run_scan.h"

enum { ROWS_MAX = 3000 };

#define ALL_COLUMNS ((struct run){INT32_MIN, INT32_MAX})

/* The closed form of line.h. */
static bool is_on_line(const struct line *line, int64_t x, int64_t y)
{
    const int64_t width = abs64((int64_t)line->x1 - line->x0), height = line->y1 - line->y0;
    const int64_t across = line->x1 < line->x0 ? line->x0 - x : x - line->x0, down = y - line->y0;
    if (across < 0 || across > width)
        return false;
    if (height > width)
        return across == (2 * down * width + height) / max64(2 * height, 1);
    return down == (2 * across * height + width) / max64(2 * width, 1);
}

/* The line's run in each row, through a band of runs. One that is cut away is empty. */
static void line_runs(enum line_algorithm algorithm, const struct line *line, struct rows all,
                      struct run columns, struct run *runs)
{
    static struct run_list list;
    static struct run_scan scan;
    columns = (struct run){max32(columns.left, min32(line->x0, line->x1)),
                           min32(columns.right, max32(line->x0, line->x1) + 1)};
    for (int32_t top = all.top; top < all.bottom; top += RUN_LIST_ROWS_MAX) {
        const struct rows rows = {top, min32(top + RUN_LIST_ROWS_MAX, all.bottom)};
        run_list_start(&list, rows, RUN_CHANGES_MAX, algorithm);
        list.ink = 1;
        if (line->y0 == line->y1) {
            run_list_add_box(&list, rows, columns);
        } else {
            const struct strip strip = hairline_strip(line, top);
            run_list_add_strip(&list, &strip, rows, columns);
        }
        run_scan_start(&scan, &list);
        for (struct run_row row; run_scan_next(&scan, &row);)
            for (uint32_t i = 0; i < row.row_count; i++)
                *runs++ = row.run_count == 1 ? (struct run){row.runs->left, row.runs->right}
                                             : (struct run){0, 0};
    }
}

/* The line's pixels in a row lie together, so its ends settle a run. */
static void check_whole_runs(const struct line *line, struct rows rows, const struct run *runs)
{
    for (int32_t y = rows.top; y < rows.bottom; y++) {
        const struct run run = runs[y - rows.top];
        if (!is_on_line(line, run.left, y) || !is_on_line(line, run.right - 1, y) ||
            is_on_line(line, run.left - 1, y) || is_on_line(line, run.right, y))
            fail_test("(%d, %d) to (%d, %d): row %d is %d to %d", line->x0, line->y0, line->x1,
                      line->y1, y, run.left, run.right);
    }
}

static void check_line(struct line line, struct rows rows, struct run columns)
{
    static struct run whole[ROWS_MAX], runs[ROWS_MAX];
    line_runs(LINE_AUTO, &line, rows, ALL_COLUMNS, whole);
    check_whole_runs(&line, rows, whole);
    for (int algorithm = 0; algorithm < LINE_ALGORITHM_COUNT; algorithm++) {
        line_runs(algorithm, &line, rows, columns, runs);
        for (int32_t i = 0; i < rows.bottom - rows.top; i++) {
            const int32_t left = max32(whole[i].left, columns.left);
            const int32_t right = min32(whole[i].right, columns.right);
            if (left < right ? runs[i].left != left || runs[i].right != right
                             : runs[i].left < runs[i].right)
                fail_test("algorithm %d, (%d, %d) to (%d, %d) from row %d: row %d is %d to %d",
                          (int)algorithm, line.x0, line.y0, line.x1, line.y1, rows.top,
                          rows.top + i, runs[i].left, runs[i].right);
        }
    }
}

/* The other four octants are these lines drawn from their far ends. */
static void every_line_up_to_160_from_both_ends(void **state)
{
    (void)state;
    for (int32_t dx = -160; dx <= 160; dx++) {
        for (int32_t dy = 0; dy <= 160; dy++) {
            const struct line line = line_between(7, -9, 7 + dx, dy - 9);
            const struct line backwards = line_between(7 + dx, dy - 9, 7, -9);
            assert_memory_equal(&line, &backwards, sizeof line);
            check_line(line, (struct rows){line.y0, line.y1 + 1}, ALL_COLUMNS);
        }
    }
}

static void short_lines_from_every_row_and_column(void **state)
{
    (void)state;
    for (int32_t dx = -16; dx <= 16; dx++)
        for (int32_t dy = 0; dy <= 16; dy++)
            for (int32_t top = 0; top <= dy; top++)
                for (int32_t left = min32(dx, 0) - 6; left <= max32(dx, 0) + 1; left++)
                    check_line(line_between(0, 0, dx, dy), (struct rows){top, dy + 1},
                               (struct run){left, left + 6});
}

static int32_t random_extent(uint64_t *seed)
{
    const int64_t limit = INT64_C(1) << random_between(seed, 0, 30);
    return (int32_t)(limit - random_between(seed, 0, random_next(seed) % 4 ? limit : 1));
}

static void seeded_up_to_the_limits(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (int i = 0; i < 6000; i++) {
        int32_t width = random_extent(&seed), height = random_extent(&seed);
        if (i % 3 == 0) {
            const int32_t repeats = max32(width >> 10, 1);
            width = repeats * (int32_t)random_between(&seed, 0, 1024);
            height = repeats * (int32_t)random_between(&seed, 0, 1024);
        }
        const int32_t side = i % 2 ? 1 : -1, corner = LINE_COORDINATE_MAX;
        const struct line line =
            line_between(side * corner, -corner, side * (corner - width), height - corner);
        const int32_t top = (int32_t)random_between(&seed, line.y0, line.y1);
        const struct rows rows = {top, min32(top + (i % 10 ? 64 : ROWS_MAX), line.y1 + 1)};
        struct run first = {0};
        line_runs(LINE_AUTO, &line, (struct rows){top, top + 1}, ALL_COLUMNS, &first);
        const int32_t near = side < 0 ? first.right : first.left;
        check_line(line, rows,
                   (struct run){near - (int32_t)random_between(&seed, -20, 9000),
                                near + (int32_t)random_between(&seed, -20, 9000)});
    }
}

static void auto_replays_a_period_that_fits_twice(void **state)
{
    (void)state;
    struct edge_runs runs;
    struct edge_stepper stepper = {.algorithm = LINE_AUTO};
    edge_find_runs(&stepper, &(struct edge){0, 0, slope_of(3001, 7000)}, 211, &runs);
    assert_int_equal(stepper.replayed_count, 0);
    edge_find_runs(&stepper, &(struct edge){0, 0, slope_of(3000, 7000)}, 211, &runs);
    assert_int_equal(runs.count, 91);
    assert_int_equal(stepper.replayed_count, 90 - 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_up_to_160_from_both_ends),
        cmocka_unit_test(short_lines_from_every_row_and_column),
        cmocka_unit_test(seeded_up_to_the_limits),
        cmocka_unit_test(auto_replays_a_period_that_fits_twice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
