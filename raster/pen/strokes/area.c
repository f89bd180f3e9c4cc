#include "raster/pen/strokes/area.h"

#include <stdlib.h>

#include "raster/pen/strokes/line.h"
#include "raster/plot/area_sweep.h"

/* In a solid fill the pen stays down along the edge for up to this many of its widths. */
#define TURN_WIDTHS 3

/* A line of a solid fill, kept until it is known which one the pen can go on to. */
struct rung {
    double from_x, to_x, y;
    uint32_t next; /* or 0 */
    bool is_reached;
};

struct fill_sweep {
    struct sketcher *sketcher;
    const struct stroke *stroke;
    struct area_sweep area;
    bool is_backward;

    bool is_solid;
    ARRAY_OF(struct rung) rungs; /* line by line, and along each in the order of the spans */
    size_t last_line;            /* where the rungs of the line before begin */
};

static bool go_to_line(struct fill_sweep *sweep, double y, struct failure *failure)
{
    sweep->is_backward = !sweep->is_backward;
    return sweep_to_line(&sweep->area, y, failure) &&
           sketcher_charge(sweep->sketcher, 2 * (double)sweep_crossing_count(&sweep->area) + 1,
                           failure);
}

static bool draw_inside(struct fill_sweep *sweep, struct area_span piece, struct failure *failure)
{
    const struct area_sweep *area = &sweep->area;
    const struct span_range range = sweep_spans_touching(area, piece);
    for (size_t i = range.first; i < range.end; i++) {
        const struct area_span span =
            area->spans.items[sweep->is_backward ? range.first + range.end - 1 - i : i];
        static const uint8_t verbs[] = {PATH_MOVE, PATH_LINE};
        struct point ends[2];
        ends[sweep->is_backward] =
            sweep_out_of_frame(area, greater(span.start, piece.start), area->y);
        ends[!sweep->is_backward] = sweep_out_of_frame(area, lesser(span.end, piece.end), area->y);
        if (!line_draw(sweep->sketcher, (struct path){verbs, ends, 2, 2}, sweep->stroke, failure))
            return false;
    }
    return true;
}

/* Keeps the spans of the current line, each linked from a rung that ends beside its start. */
static bool add_rungs(struct fill_sweep *sweep, struct failure *failure)
{
    const size_t this_line = sweep->rungs.count;
    if (!sketcher_has_room(sweep->sketcher, (double)(this_line + sweep->area.spans.count),
                           failure) ||
        !array_reserve(sweep->rungs, sweep->area.spans.count, failure))
        return false;
    const double reach = TURN_WIDTHS * sketcher_pen_width(sweep->sketcher);
    struct rung *rungs = sweep->rungs.items;
    size_t before = sweep->last_line;
    for (size_t i = 0; i < sweep->area.spans.count; i++) {
        const struct area_span span = sweep->area.spans.items[i];
        struct rung rung = {.from_x = sweep->is_backward ? span.end : span.start,
                            .to_x = sweep->is_backward ? span.start : span.end,
                            .y = sweep->area.y};
        while (before < this_line && greater(rungs[before].from_x, rungs[before].to_x) < span.start)
            before++;
        if (before < this_line && lesser(rungs[before].from_x, rungs[before].to_x) <= span.end &&
            fabs(rungs[before].to_x - rung.from_x) <= reach) {
            rungs[before++].next = (uint32_t)sweep->rungs.count;
            rung.is_reached = true;
        }
        rungs[sweep->rungs.count++] = rung;
    }
    sweep->last_line = this_line;
    return true;
}

static bool draw_rungs(const struct fill_sweep *sweep, struct failure *failure)
{
    const struct rung *rungs = sweep->rungs.items;
    for (size_t i = 0; i < sweep->rungs.count; i++) {
        if (rungs[i].is_reached)
            continue;
        sketcher_move(sweep->sketcher,
                      sweep_out_of_frame(&sweep->area, rungs[i].from_x, rungs[i].y));
        size_t at = i;
        do {
            const struct rung *rung = &rungs[at];
            if (!sketcher_line(sweep->sketcher,
                               sweep_out_of_frame(&sweep->area, rung->from_x, rung->y), failure) ||
                !sketcher_line(sweep->sketcher,
                               sweep_out_of_frame(&sweep->area, rung->to_x, rung->y), failure))
                return false;
            at = rung->next;
        } while (at != 0);
    }
    return true;
}

static bool sweep_lines(struct fill_sweep *sweep, struct path lines, struct failure *failure)
{
    for (struct path line; polyline_take_subpath(&lines, &line);) {
        const struct point from = sweep_into_frame(&sweep->area, line.points[0]);
        const struct point to = sweep_into_frame(&sweep->area, path_end(line));
        if (sweep_is_later_line(&sweep->area, from.y) && !go_to_line(sweep, from.y, failure))
            return false;
        if (!(sweep->is_solid ? add_rungs(sweep, failure)
                              : draw_inside(sweep, (struct area_span){from.x, to.x}, failure)))
            return false;
    }
    return draw_rungs(sweep, failure);
}

/* Takes a sweep of which only the sketcher, the stroke, the direction and `is_solid` are set. */
static bool sweep_area(struct fill_sweep sweep, struct polygon_area area, struct path lines,
                       struct failure *failure)
{
    sweep.area.rule = area.rule;
    sweep.is_backward = true;
    const bool is_drawn =
        sweep_begin(&sweep.area, area.outline, failure) && sweep_lines(&sweep, lines, failure);
    sweep_free(&sweep.area);
    free(sweep.rungs.items);
    return is_drawn;
}

bool area_hatch(struct sketcher *sketcher, struct polygon_area area, struct path lines,
                struct point along, const struct stroke *stroke, struct failure *failure)
{
    const struct fill_sweep sweep = {.sketcher = sketcher, .stroke = stroke, .area.along = along};
    return sweep_area(sweep, area, lines, failure);
}

/* The lines run the long way of the area, as fewer of them are then needed. */
bool area_shade(struct sketcher *sketcher, struct polygon_area area, double coverage,
                struct failure *failure)
{
    const struct box box = box_intersection(path_box(area.outline), sketcher->visible);
    if (box_is_empty(box))
        return true;
    const bool is_wide = box_width(box) >= box_height(box);
    const struct point along = is_wide ? (struct point){1, 0} : (struct point){0, -1};
    const struct point across = {-along.y, along.x};
    const struct point corner = {box.min.x, is_wide ? box.min.y : box.max.y};
    const struct point length = point_scale(along, box_longer_side(box));
    const double depth = lesser(box_width(box), box_height(box));
    const double wanted = depth * coverage / sketcher_pen_width(sketcher);
    const double count = greater(coverage < 1 ? round(wanted) : ceil(wanted), 1);

    struct path_buffer lines = {0};
    bool is_drawn = sketcher_charge(sketcher, count, failure);
    for (uint64_t i = 0; is_drawn && i < (uint64_t)count; i++) {
        const struct point start =
            point_add(corner, point_scale(across, depth * ((double)i + 0.5) / count));
        is_drawn = path_move(&lines, start, failure) &&
                   path_line(&lines, point_add(start, length), failure);
    }
    const struct stroke thin = {0};
    const struct fill_sweep sweep = {
        .sketcher = sketcher, .stroke = &thin, .area.along = along, .is_solid = coverage >= 1};
    is_drawn = is_drawn && sweep_area(sweep, area, path_view(&lines), failure);
    path_free(&lines);
    return is_drawn;
}

bool area_edge(struct sketcher *sketcher, struct polygon_area area, struct failure *failure)
{
    const struct stroke thin = {0};
    for (struct path ring; polyline_take_subpath(&area.outline, &ring);) {
        if (ring.point_count > 2 && !(line_draw(sketcher, ring, &thin, failure) &&
                                      sketcher_line(sketcher, ring.points[0], failure)))
            return false;
    }
    return true;
}
