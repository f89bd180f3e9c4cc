#include "raster/read/hpgl/input/circle_finder.h"

#include <string.h>

#include "raster/base/array.h"
#include "raster/plot/arc.h"
#include "raster/read/hpgl/draw/sweep.h"
#include "raster/read/hpgl/input/scan.h"

/* Fewer chords are a polygon. */
enum { CHORDS_MIN = 16 };

/* How far the measures of a traced circle may be from a true one's. */
#define SLACK 0.03

/* A large circle spans at least half of the shorter side. */
static bool is_large(const struct circle_finder *finder, double diameter)
{
    const double side = lesser(finder->range.x, finder->range.y);
    return side > 0 && 2 * diameter >= side &&
           diameter <= (1 + SLACK) * greater(finder->range.x, finder->range.y);
}

static void note_circle(struct circle_finder *finder, double diameter)
{
    if (is_large(finder, diameter) && finder->range_with_circle.x == 0)
        finder->range_with_circle = finder->range;
}

static bool is_near(double value, double ideal, double slack)
{
    return fabs(value - ideal) <= slack * ideal;
}

static void start_line(struct circle_finder *finder, struct point at)
{
    finder->pen = finder->start = at;
    finder->box = (struct box){{0, 0}, {0, 0}};
    finder->doubled_area = finder->length = 0;
    finder->step_count = 0;
}

static void move_to(struct circle_finder *finder, struct point to)
{
    if (point_equal(to, finder->pen))
        return;
    const struct point from = point_sub(finder->pen, finder->start);
    finder->pen = to;
    if (finder->is_down) {
        to = point_sub(to, finder->start);
        finder->box = box_with_point(finder->box, to);
        finder->doubled_area += point_cross(from, to);
        finder->length += point_distance(from, to);
        const double diameter = box_width(finder->box);
        /* Rounding to whole units makes the way round longer. */
        if (++finder->step_count >= CHORDS_MIN && point_length(to) <= SLACK * diameter &&
            is_near(box_height(finder->box), diameter, SLACK) &&
            is_near(fabs(finder->doubled_area), M_PI / 2 * diameter * box_height(finder->box),
                    SLACK) &&
            is_near(finder->length, M_PI * diameter, 3 * SLACK))
            note_circle(finder, diameter);
        return;
    }
    start_line(finder, to);
}

static int sector_count(const struct partial_circle *circle)
{
    return __builtin_popcountll(circle->sectors);
}

/* A new circle takes the place of the one that is least complete. */
static struct partial_circle *find_circle(struct circle_finder *finder, struct point center,
                                          double radius)
{
    struct partial_circle *least = finder->circles;
    for (struct partial_circle *circle = least; circle < finder->circles + CIRCLES_FOLLOWED;
         circle++) {
        if (is_near(circle->radius, radius, SLACK) &&
            point_distance(circle->center, center) <= SLACK * radius)
            return circle;
        if (sector_count(circle) < sector_count(least))
            least = circle;
    }
    *least = (struct partial_circle){center, radius, 0};
    return least;
}

static void note_arc(struct circle_finder *finder, const struct arc *arc)
{
    if (!is_large(finder, 2 * arc->radii.x))
        return;
    struct partial_circle *circle = find_circle(finder, arc->center, arc->radii.x);
    const double first_deg = fmod(arc->start_deg + lesser(arc->sweep_deg, 0), 360);
    for (int sector = 0; sector < CIRCLE_SECTORS; sector++) {
        const double middle_deg = (sector + 0.5) * 360 / CIRCLE_SECTORS;
        if (fmod(middle_deg - first_deg + 360, 360) <= fabs(arc->sweep_deg))
            circle->sectors |= UINT64_C(1) << sector;
    }
    if (sector_count(circle) >= (1 - 2 * SLACK) * CIRCLE_SECTORS)
        note_circle(finder, 2 * circle->radius);
}

static void sweep_about(struct circle_finder *finder, struct point center, double sweep_deg)
{
    const struct point outward = point_sub(finder->pen, center);
    const double radius = point_length(outward);
    const struct arc arc = {center, {radius, radius}, angle_of(outward), sweep_deg, 0};
    if (finder->is_down)
        note_arc(finder, &arc);
    start_line(finder,
               point_add(center, point_scale(direction_at(arc.start_deg + sweep_deg), radius)));
}

/* The points count from the pen. */
static void sweep_through(struct circle_finder *finder, struct point middle, struct point end)
{
    const struct point start = finder->pen;
    const struct sweep sweep = point_length(end) == 0
                                   ? (struct sweep){point_scale(middle, 0.5), 360}
                                   : sweep_through_points(middle, end);
    if (point_length(sweep.to_center) <= NUMBER_MAX)
        sweep_about(finder, point_add(start, sweep.to_center), sweep.angle_deg);
    start_line(finder, point_add(start, end));
}

static void set_range(struct circle_finder *finder, struct point range)
{
    if (!point_equal(range, finder->range))
        memset(finder->circles, 0, sizeof finder->circles);
    finder->range = range;
}

void circle_finder_follow(struct circle_finder *finder, const char *mnemonic,
                          struct input parameters)
{
    if (mnemonic[0] == 'P' && strchr("UDAR", mnemonic[1]) != NULL) {
        if (mnemonic[1] == 'U' || mnemonic[1] == 'D')
            finder->is_down = mnemonic[1] == 'D';
        else
            finder->is_relative = mnemonic[1] == 'R';
        for (struct point pair; finder->range.x > 0 && scan_number(&parameters, &pair.x) &&
                                scan_number(&parameters, &pair.y);)
            move_to(finder, finder->is_relative ? point_add(finder->pen, pair) : pair);
        return;
    }
    if (strstr("IN DF SC CI EW AA AR AT RT", mnemonic) == NULL)
        return;
    double values[5] = {0};
    size_t count = 0;
    while (count < COUNT_OF(values) && scan_number(&parameters, &values[count]))
        count++;
    const struct point first = {values[0], values[1]}, second = {values[2], values[3]};
    const double radius = fabs(values[0]);
    if (strcmp(mnemonic, "CI") == 0) {
        note_circle(finder, 2 * radius);
    } else if (strcmp(mnemonic, "EW") == 0) {
        note_arc(finder, &(struct arc){finder->pen,
                                       {radius, radius},
                                       values[1] + (values[0] < 0 ? 180 : 0),
                                       values[2],
                                       0});
    } else if (strcmp(mnemonic, "AA") == 0) {
        sweep_about(finder, first, values[2]);
    } else if (strcmp(mnemonic, "AR") == 0) {
        sweep_about(finder, point_add(finder->pen, first), values[2]);
    } else if (strcmp(mnemonic, "AT") == 0) {
        sweep_through(finder, point_sub(first, finder->pen), point_sub(second, finder->pen));
    } else if (strcmp(mnemonic, "RT") == 0) {
        sweep_through(finder, first, second);
    } else if (strcmp(mnemonic, "SC") == 0) {
        set_range(finder, count == 4
                              ? (struct point){fabs(first.y - first.x), fabs(second.y - second.x)}
                              : (struct point){0, 0});
    } else {
        set_range(finder, (struct point){0, 0});
        finder->is_relative = false;
    }
}
