#include "filter/cli/listen/graticule.h"

/* Shorter lines are ticks, or parts of letters. */
#define LINE_MIN_PLU (6 * PLU_PER_MM)
#define SLACK_FRACTION 0.02
#define PANEL_RATIO_MAX 6

enum { FRAME_LINES = 2, GRATICULE_LINES = 4 };

static double slack_of(struct interval span)
{
    return SLACK_FRACTION * (span.high - span.low);
}

static bool is_within(struct interval inner, struct interval outer)
{
    return inner.low >= outer.low - slack_of(outer) && inner.high <= outer.high + slack_of(outer);
}

static bool gives_way_before(const struct ruling *a, const struct ruling *b)
{
    const bool is_full = a->count >= GRATICULE_LINES;
    return is_full != (b->count >= GRATICULE_LINES) ? !is_full : a->end < b->end;
}

static struct ruling *add_line(struct ruling *rulings, struct interval span, double place,
                               size_t offset)
{
    struct ruling *oldest = rulings;
    for (struct ruling *each = rulings; each < rulings + RULINGS_MAX; each++) {
        if (is_within(span, each->span) && is_within(each->span, span)) {
            each->count += place != each->last_place && place != each->places.low &&
                           place != each->places.high;
            each->last_place = place;
            each->places.low = lesser(each->places.low, place);
            each->places.high = greater(each->places.high, place);
            each->end = offset;
            return each;
        }
        oldest = gives_way_before(each, oldest) ? each : oldest;
    }
    *oldest = (struct ruling){span, {place, place}, place, 1, offset, offset};
    return oldest;
}

static void end_line(struct graticule_finder *finder, bool is_upright)
{
    const struct box line = finder->lines[is_upright].box;
    const size_t offset = finder->lines[is_upright].start;
    finder->lines[is_upright] = (struct ruled_box){0};
    if (box_longer_side(line) < LINE_MIN_PLU)
        return;
    const struct ruling *ruling = add_line(finder->rulings[is_upright],
                                           is_upright ? (struct interval){line.min.y, line.max.y}
                                                      : (struct interval){line.min.x, line.max.x},
                                           is_upright ? line.min.x : line.min.y, offset);
    for (size_t i = 0; i < RULINGS_MAX; i++) {
        const struct ruling *other = &finder->rulings[!is_upright][i];
        const size_t count = ruling->count < other->count ? ruling->count : other->count;
        if (count < FRAME_LINES || !is_within(ruling->places, other->span) ||
            !is_within(other->places, ruling->span))
            continue;
        const struct interval x = (is_upright ? other : ruling)->span;
        const struct interval y = (is_upright ? ruling : other)->span;
        finder->frame =
            (struct ruled_box){{{x.low, y.low}, {x.high, y.high}},
                               ruling->start < other->start ? ruling->start : other->start,
                               true};
        if (count >= GRATICULE_LINES)
            finder->graticule = finder->frame;
    }
}

static bool is_straight(struct box box)
{
    return lesser(box_width(box), box_height(box)) < 1 && box_longer_side(box) >= 1;
}

static void follow_line(struct graticule_finder *finder, struct box piece, size_t offset)
{
    if (!is_straight(piece))
        return;
    const bool is_upright = box_width(piece) < 1;
    struct ruled_box *line = &finder->lines[is_upright];
    const struct box whole = box_union(line->box, piece);
    if (line->is_there && is_straight(whole) && box_overlaps(box_grown(line->box, 1), piece)) {
        line->box = whole;
        return;
    }
    end_line(finder, is_upright);
    *line = (struct ruled_box){piece, offset, true};
}

void graticule_follow_step(struct graticule_finder *finder, const struct live_step *step)
{
    finder->frame.is_there = finder->graticule.is_there = false;
    if (step->has_text || step->plot == NULL) {
        end_line(finder, false);
        end_line(finder, true);
        return;
    }
    for (size_t i = step->first_mark; i < step->plot->marks.count; i++) {
        struct path_room room;
        struct path rest = mark_path(step->plot, &step->plot->marks.items[i], &room);
        for (struct path_step line = {0}; path_next(&rest, &line);)
            if (line.verb == PATH_LINE || line.verb == PATH_CLOSE)
                follow_line(finder, box_between(line.from, line.to), (size_t)step->offset);
    }
}

bool frames_clash(struct box a, struct box b)
{
    const struct box both = box_intersection(a, b);
    return !box_is_empty(both) &&
           3 * box_width(both) * box_height(both) >
               greater(box_width(a) * box_height(a), box_width(b) * box_height(b));
}

bool dwarfs(struct box large, struct box small)
{
    return box_longer_side(large) > PANEL_RATIO_MAX * box_longer_side(small);
}

static double slack_between(struct box a, struct box b)
{
    return SLACK_FRACTION * lesser(box_longer_side(a), box_longer_side(b));
}

bool lie_in_one_place(struct box a, struct box b)
{
    const double slack = slack_between(a, b);
    return box_contains(box_grown(a, slack), b) && box_contains(box_grown(b, slack), a);
}

bool graticules_clash(struct box earlier, struct box later)
{
    const bool is_inset = box_contains(earlier, later) && !frames_clash(earlier, later);
    return dwarfs(earlier, later) || dwarfs(later, earlier) ||
           (box_overlaps(box_grown(earlier, -slack_between(earlier, later)), later) && !is_inset &&
            !lie_in_one_place(earlier, later));
}
