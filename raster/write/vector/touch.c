/* Whether the ink of two marks may meet. Lines count as unbroken, and other marks as their boxes.
 */
#include "raster/write/vector/exporter.h"

/* How far flattening may move a curve, with some to spare. */
#define FLAT_SLACK_PLU (4 * CURVE_TOLERANCE_PLU)

static double distance_squared(struct point point, const struct segment *line)
{
    const struct point along = point_sub(line->to, line->from);
    const double length_squared = point_dot(along, along);
    const double fraction =
        length_squared > 0 ? point_dot(point_sub(point, line->from), along) / length_squared : 0;
    const struct point gap =
        point_sub(point, point_between(line->from, line->to, clamp(fraction, 0, 1)));
    return point_dot(gap, gap);
}

static bool parts_ends_of(const struct segment *line, const struct segment *other)
{
    const struct point along = point_sub(line->to, line->from);
    return (point_cross(along, point_sub(other->from, line->from)) < 0) !=
           (point_cross(along, point_sub(other->to, line->from)) < 0);
}

static bool lines_are_within(const struct segment *a, const struct segment *b, double reach_plu)
{
    return box_overlaps(box_grown(box_between(a->from, a->to), reach_plu),
                        box_between(b->from, b->to)) &&
           ((parts_ends_of(a, b) && parts_ends_of(b, a)) ||
            lesser(lesser(distance_squared(a->from, b), distance_squared(a->to, b)),
                   lesser(distance_squared(b->from, a), distance_squared(b->to, a))) <=
                reach_plu * reach_plu);
}

/* Lists the lines of a stroke whose ink may enter the box, and gives the reach of that ink. */
static double list_lines(struct exporter *exporter, struct touch_test *test,
                         struct mark_place place, struct box box, struct segment_list *lines)
{
    struct path_room room;
    const struct view *view = exporter->view = &exporter->views[place.view];
    const struct mark *mark = &view->plot->marks.items[place.mark];
    const struct vector_pen *pen = exporter_pen(exporter, mark_style(view->plot, mark));
    struct path path = outline_flattened(exporter, mark_path(view->plot, mark, &room),
                                         box_grown(view->visible, pen->reach_plu));
    /* A single line has no mitres. */
    const double reach_plu =
        (path.verb_count <= 2 ? pen->stroke.width_plu * M_SQRT1_2 : pen->reach_plu) * view->scale +
        FLAT_SLACK_PLU;
    box = box_grown(box, reach_plu);
    test->steps_left -= (double)path.verb_count;
    lines->count = 0;
    for (struct path_step step = {0}; path_next(&path, &step);) {
        const struct segment line = {transform_point(&view->to_page, step.from),
                                     transform_point(&view->to_page, step.to)};
        double enter = 0, leave = 1;
        if (step.verb != PATH_MOVE && box_overlaps(box, box_between(line.from, line.to)) &&
            box_clip_line(box, line.from, line.to, &enter, &leave) &&
            !array_push(*lines, line, exporter->failure))
            break;
    }
    return reach_plu;
}

static bool footprints_meet(struct exporter *exporter, struct touch_test *test,
                            const struct footprint *const marks[2])
{
    const struct box shared = box_intersection(marks[0]->box, marks[1]->box);
    double reach_plu = 0;
    for (int i = 0; i < 2; i++) {
        if (!marks[i]->is_stroke)
            continue;
        reach_plu += list_lines(exporter, test, marks[i]->place, shared, &test->lines[i]);
        if (test->lines[i].count == 0)
            return false;
    }
    if (!marks[0]->is_stroke || !marks[1]->is_stroke)
        return true;
    for (size_t i = 0; i < test->lines[0].count; i++) {
        if ((test->steps_left -= (double)test->lines[1].count) < 0)
            return true;
        for (size_t j = 0; j < test->lines[1].count; j++)
            if (lines_are_within(&test->lines[0].items[i], &test->lines[1].items[j], reach_plu))
                return true;
    }
    return false;
}

bool marks_may_touch(struct exporter *exporter, struct touch_test *test, const struct footprint *a,
                     const struct footprint *b)
{
    if (!box_overlaps(a->box, b->box))
        return false;
    const struct view *in_hand = exporter->view;
    const bool may_touch = test->steps_left <= 0 ||
                           footprints_meet(exporter, test, (const struct footprint *const[]){a, b});
    exporter->view = in_hand;
    return may_touch;
}
