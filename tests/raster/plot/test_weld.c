/* Welded contours against the colour that painting leaves at a point. */
#include <stdlib.h>

#include "raster/plot/weld.h"
#include "tests/support/picture.h"

enum { AREAS_MAX = 120, CORNERS_MAX = 9, SIDE = 4000 };

struct painted {
    struct point corners[CORNERS_MAX];
    size_t count;
    enum fill_rule rule;
    uint64_t color;
};

/* Also lowers `*nearest` to the distance of the nearest edge. */
static int winding_at(const struct point *points, size_t count, struct point at, double *nearest)
{
    int winding = 0;
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        const struct point from = points[before], way = point_sub(points[i], from);
        const double share =
            clamp(point_dot(point_sub(at, from), way) / greater(point_dot(way, way), 1e-9), 0, 1);
        *nearest = lesser(*nearest, point_distance(at, point_between(from, points[i], share)));
        if ((from.y <= at.y) != (points[i].y <= at.y) &&
            from.x + (at.y - from.y) / way.y * way.x > at.x)
            winding += way.y > 0 ? 1 : -1;
    }
    return winding;
}

static struct rings welded(const struct painted *areas, size_t count)
{
    static const uint8_t verbs[CORNERS_MAX] = {PATH_MOVE, PATH_LINE, PATH_LINE,
                                               PATH_LINE, PATH_LINE, PATH_LINE,
                                               PATH_LINE, PATH_LINE, PATH_LINE};
    struct failure failure = {0};
    struct weld weld = {0};
    struct rings contours = {0};
    struct work_meter meter = {plain_context(), NULL, 0};
    for (const struct painted *area = areas; area < areas + count; area++)
        assert_ok(weld_add(
            &weld,
            (struct polygon_area){{verbs, area->corners, area->count, area->count}, area->rule},
            &TRANSFORM_IDENTITY, BOX_EVERYTHING, area->color, &failure));
    assert_ok(weld_contours(&weld, &meter, &contours, &failure));
    weld_free(&weld);
    return contours;
}

/* On a coarse grid, edges and corners often coincide. */
static struct painted random_area(uint64_t *seed, int64_t reach, int64_t grid)
{
    struct painted area = {.count = (size_t)random_between(seed, 3, CORNERS_MAX)};
    area.rule = random_next(seed) % 2 ? FILL_EVEN_ODD : FILL_NON_ZERO;
    area.color = random_next(seed) % 4 != 0;
    const int64_t x = random_between(seed, 0, SIDE), y = random_between(seed, 0, SIDE);
    for (size_t i = 0; i < area.count; i++) {
        const int64_t across = (x + random_between(seed, 0, reach)) / grid,
                      up = (y + random_between(seed, 0, reach)) / grid;
        area.corners[i] = (struct point){(double)(across * grid), (double)(up * grid)};
    }
    return area;
}

static void the_contours_hold_what_shows_and_run_only_along_given_edges(void **state)
{
    (void)state;
    for (uint64_t seed = 1, round = 0; round < 40; round++) {
        struct painted areas[AREAS_MAX];
        const size_t count = (size_t)random_between(&seed, 1, AREAS_MAX);
        for (size_t i = 0; i < count; i++)
            areas[i] = random_area(&seed, round % 3 == 0 ? 3000 : 700, round % 2 == 0 ? 1 : 200);
        struct rings contours = welded(areas, count);
        for (int trial = 0; trial < 300; trial++) {
            const double x = (double)random_between(&seed, 0, 5000);
            const struct point at = {x, (double)random_between(&seed, 0, 5000) + 0.3};
            double nearest = INFINITY, unused = INFINITY;
            uint64_t color = WELD_PAPER;
            for (size_t i = 0; i < count; i++) {
                const int winding = winding_at(areas[i].corners, areas[i].count, at, &nearest);
                color = (areas[i].rule == FILL_EVEN_ODD ? winding % 2 : winding) != 0
                            ? areas[i].color
                            : color;
            }
            int winding = 0;
            for (size_t i = 0; i < contours.list.count; i++)
                winding += winding_at(ring_points(&contours, &contours.list.items[i]),
                                      contours.list.items[i].count, at, &unused);
            assert_true(nearest < 1 || (uint64_t)abs(winding % 2) == color);
        }
        for (size_t i = 0; i < contours.list.count; i++) {
            const struct ring *ring = &contours.list.items[i];
            const struct point *points = ring_points(&contours, ring);
            for (uint32_t k = 0; k < ring->count; k++) {
                const struct point middle =
                    point_between(points[k], points[(k + 1) % ring->count], 0.5);
                double nearest = INFINITY;
                for (size_t each = 0; each < count; each++)
                    winding_at(areas[each].corners, areas[each].count, middle, &nearest);
                assert_true(nearest < 0.1);
            }
        }
        rings_free(&contours);
    }
}

static void tiles_that_touch_become_one_rectangle(void **state)
{
    (void)state;
    struct painted areas[AREAS_MAX];
    for (size_t i = 0; i < AREAS_MAX; i++) {
        const size_t column = i % 12, row = i / 12;
        const double x = 100.0 * (double)column, y = 70.0 * (double)row;
        areas[i] = (struct painted){
            {{x, y}, {x + 100, y}, {x + 100, y + 70}, {x, y + 70}}, 4, FILL_NON_ZERO, 1};
    }
    struct rings contours = welded(areas, AREAS_MAX);
    assert_int_equal(contours.list.count, 1);
    assert_int_equal(contours.list.items->count, 4);
    assert_near(box_width(ring_box(&contours, contours.list.items)), 1200, 1e-6);
    rings_free(&contours);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_contours_hold_what_shows_and_run_only_along_given_edges),
        cmocka_unit_test(tiles_that_touch_become_one_rectangle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
