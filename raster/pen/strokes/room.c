#include "raster/pen/strokes/room.h"

/* A mark that is this much lighter than the ground must show, even if its pen is no lighter. */
enum { STRONG_CONTRAST = 96 };
/* The lines that share a cover, so that its box is small and covers are few. */
enum { LINES_PER_COVER = 16, CORNER_COUNT = 4 };

struct room {
    const struct drawn_mark *mark;
    double reach; /* from a line to the middle of the nearest dark stroke, in device units */
    struct point corners[LINES_PER_COVER * CORNER_COUNT];
    uint8_t verbs[LINES_PER_COVER * CORNER_COUNT];
    size_t count;
};

static int darkness_of(uint32_t rgb)
{
    return UINT8_MAX - rgb_to_gray(rgb);
}

static const struct stall *pen_of(const struct drawn_mark *mark)
{
    const struct sketcher *sketcher = mark->sketcher;
    return sketch_pen(sketcher->sketch, &sketcher->device->profile.carousel, sketcher->pen);
}

static double pen_width_of(const struct drawn_mark *mark)
{
    return pen_of(mark)->width_plu / mark->sketcher->device->profile.unit_plu;
}

/* Gives the darkest under a box, after making all of that at least so dark. */
static int darken(const struct drawn_mark *mark, struct box box, int darkness)
{
    const struct cell_range range =
        cells_under(mark->sketcher->device->limits, ROOM_GRID_SIDE, box);
    int darkest = 0;
    for (int y = range.bottom; y <= range.top; y++) {
        for (int x = range.left; x <= range.right; x++) {
            uint8_t *cell = &mark->map->cells[y][x];
            *cell = *cell > darkness ? *cell : (uint8_t)darkness;
            darkest = darkest > *cell ? darkest : *cell;
        }
    }
    return darkest;
}

bool room_note_ground(const struct drawn_mark *mark, struct failure *failure)
{
    const struct sketch *sketch = mark->sketcher->sketch;
    const size_t count = sketch->spots.count - mark->first_spot;
    if (count == 0)
        return true;
    const uint8_t darkness =
        (uint8_t)lesser(darkness_of(mark->rgb), darkness_of(pen_of(mark)->rgb));
    darken(mark, spots_box(sketch->spots.items + mark->first_spot, count), darkness);
    mark->map->darkest = mark->map->darkest > darkness ? mark->map->darkest : darkness;
    const struct ground ground = {mark->first_spot, sketch->spots.count, darkness};
    return array_push(mark->covers->grounds, ground, failure);
}

static bool stands_out(const struct drawn_mark *mark, int ground)
{
    return ground >= darkness_of(mark->rgb) + GROUND_CONTRAST;
}

static bool end_cover(struct room *room, struct failure *failure)
{
    const struct drawn_mark *mark = room->mark;
    const struct path outline = {room->verbs, room->corners, room->count, room->count};
    room->count = 0;
    return outline.point_count == 0 ||
           (sketcher_charge(mark->sketcher, (double)outline.point_count, failure) &&
            covers_add_room(mark->covers, outline, mark->first_spot,
                            (uint8_t)darkness_of(mark->rgb), failure));
}

/* A pen that is as dark as the ground shows only with paper on both sides of it. */
static bool add_line(struct room *room, struct point from, struct point to, struct failure *failure)
{
    const struct drawn_mark *mark = room->mark;
    const int ground = darken(mark, box_grown(box_between(from, to), room->reach), 0);
    const bool needs_rim =
        mark->rgb != RGB_WHITE && ground < darkness_of(pen_of(mark)->rgb) + GROUND_CONTRAST;
    if (!stands_out(mark, ground) ||
        (needs_rim && ground < darkness_of(mark->rgb) + STRONG_CONTRAST))
        return true;
    const double reach = room->reach + (needs_rim ? pen_width_of(mark) : 0);
    const double length = point_distance(from, to);
    const struct point ahead =
        length > 0 ? point_scale(point_sub(to, from), reach / length) : (struct point){reach, 0};
    const struct point side = {-ahead.y, ahead.x};
    const struct point start = point_sub(from, ahead), end = point_add(to, ahead);
    const struct point corners[CORNER_COUNT] = {point_add(start, side), point_add(end, side),
                                                point_sub(end, side), point_sub(start, side)};
    for (size_t i = 0; i < CORNER_COUNT; i++) {
        room->verbs[room->count] = i == 0 ? PATH_MOVE : PATH_LINE;
        room->corners[room->count++] = corners[i];
    }
    return room->count < COUNT_OF(room->corners) || end_cover(room, failure);
}

bool room_for_lines(const struct drawn_mark *mark, struct failure *failure)
{
    if (!stands_out(mark, mark->map->darkest))
        return true;
    const struct sketch *sketch = mark->sketcher->sketch;
    struct room room = {mark, pen_width_of(mark), .count = 0};
    for (size_t number = sketch->strokes.count; number-- > 0;) {
        const struct pen_stroke *stroke = &sketch->strokes.items[number];
        const size_t end = (size_t)stroke->first + stroke->count;
        if (end <= mark->first_spot)
            break;
        const size_t first = stroke->first + (stroke->count > 1);
        for (size_t i = first > mark->first_spot ? first : mark->first_spot; i < end; i++)
            if (!add_line(&room, spot_point(sketch->spots.items[i - (stroke->count > 1)]),
                          spot_point(sketch->spots.items[i]), failure))
                return false;
        if (!end_cover(&room, failure))
            return false;
    }
    return true;
}

bool room_for_edge(const struct drawn_mark *mark, struct path outline, bool is_edge_drawn,
                   struct failure *failure)
{
    if (!stands_out(mark, mark->map->darkest))
        return true;
    const struct sketcher *sketcher = mark->sketcher;
    const struct transform *to_device = &sketcher->to_device;
    struct room room = {mark, pen_width_of(mark) / (is_edge_drawn ? 1 : 2), .count = 0};
    for (struct path ring; polyline_take_subpath(&outline, &ring);) {
        for (size_t i = 0; ring.point_count > 2 && i < ring.point_count; i++) {
            const struct point from = ring.points[i], to = ring.points[(i + 1) % ring.point_count];
            double enter = 0, leave = 1;
            if (box_clip_line(sketcher->visible, from, to, &enter, &leave) &&
                !add_line(&room, transform_point(to_device, point_between(from, to, enter)),
                          transform_point(to_device, point_between(from, to, leave)), failure))
                return false;
        }
        if (!end_cover(&room, failure))
            return false;
    }
    return true;
}
