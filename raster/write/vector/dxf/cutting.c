#include "raster/write/vector/dxf/cutting.h"

#include "raster/plot/trace.h"

bool dxf_cutter_aim(struct dxf_cutter *cutter, const struct view *view, const struct mark *mark,
                    struct failure *failure)
{
    const struct style *style = mark_style(view->plot, mark);
    cutter->meets_clip = false;
    if (style->clip == NO_CLIP)
        return true;
    if (!clip_region_take(&cutter->region, view->plot, style->clip,
                          CURVE_TOLERANCE_PLU / view->scale, failure))
        return false;
    const double reach_plu = mark->kind == MARK_STROKE ? style->stroke.width_plu / 2 : 0;
    cutter->meets_clip =
        !clip_region_holds(&cutter->region, box_grown(mark_box(view->plot, mark), reach_plu));
    return work_meter_add(&cutter->region.meter, 0, failure);
}

static bool cut_lines(struct dxf_cutter *cutter, struct box box, struct failure *failure)
{
    struct path polyline = path_view(&cutter->chords);
    bool is_down = false;
    for (struct path_step step = {0}; path_next(&polyline, &step);) {
        const struct interval whole = {0, 1}, *pieces = &whole;
        size_t count = step.verb != PATH_MOVE;
        if (count > 0 && cutter->meets_clip) {
            if (!clip_region_cut_line(&cutter->region, step.from, step.to, failure))
                return false;
            pieces = cutter->region.inside.items;
            count = cutter->region.inside.count;
        }
        const bool was_down = is_down;
        is_down = false;
        for (size_t i = 0; i < count; i++) {
            double enter = pieces[i].low, leave = pieces[i].high;
            if (!box_clip_line(box, step.from, step.to, &enter, &leave))
                continue;
            if (!((was_down && pieces[i].low == 0) ||
                  path_move(&cutter->path, point_between(step.from, step.to, enter), failure)) ||
                !path_line(&cutter->path, point_between(step.from, step.to, leave), failure))
                return false;
            is_down = leave >= 1;
        }
    }
    return true;
}

/* An area that is cut to itself has no overlaps left. */
static bool cut_area(struct dxf_cutter *cutter, enum fill_rule rule, struct failure *failure)
{
    const struct path_buffer uncut = cutter->path;
    cutter->path = cutter->chords;
    cutter->chords = uncut;
    path_clear(&cutter->path);
    const struct polygon_area area = {path_view(&uncut), rule};
    return cutter->meets_clip
               ? clip_region_cut_area(&cutter->region, area, &cutter->path, failure)
               : area_overlap(area, area, &cutter->region.meter, &cutter->path, failure);
}

static bool lies_within(struct box visible, struct path path)
{
    return box_contains(box_grown(visible, CURVE_TOLERANCE_PLU), path_box(path));
}

static bool flatten(struct dxf_cutter *cutter, const struct view *view, struct path path,
                    struct box visible, struct failure *failure)
{
    path_clear(&cutter->chords);
    return trace_flatten(path, CURVE_TOLERANCE_PLU / view->scale, visible, &cutter->chords,
                         failure);
}

/* A subpath that loses nothing keeps its curves. */
static bool cut_subpath(struct dxf_cutter *cutter, const struct view *view, struct path subpath,
                        struct box visible, struct failure *failure)
{
    const bool is_within = lies_within(visible, subpath);
    if (is_within && !cutter->meets_clip)
        return path_append(&cutter->path, subpath, failure);
    const struct path before = path_view(&cutter->path);
    if (!flatten(cutter, view, subpath, visible, failure) || !cut_lines(cutter, visible, failure))
        return false;
    if (!is_within || path_is_polyline(subpath) || cutter->path.verbs.count == before.verb_count)
        return true;
    const struct path_range added = {
        (uint32_t)before.verb_count, (uint32_t)(cutter->path.verbs.count - before.verb_count),
        (uint32_t)before.point_count, (uint32_t)(cutter->path.points.count - before.point_count)};
    if (path_length(path_part(path_view(&cutter->path), added)) <
        path_length(path_view(&cutter->chords)) - CURVE_TOLERANCE_PLU / view->scale)
        return true;
    cutter->path.verbs.count = before.verb_count;
    cutter->path.points.count = before.point_count;
    return path_append(&cutter->path, subpath, failure);
}

static bool cut_stroke(struct dxf_cutter *cutter, const struct view *view, struct path path,
                       struct box visible, struct failure *failure)
{
    while (path.verb_count > 0) {
        struct path subpath = path;
        path = path_after_subpath(path);
        subpath.verb_count -= path.verb_count;
        subpath.point_count -= path.point_count;
        if (!cut_subpath(cutter, view, subpath, visible, failure))
            return false;
    }
    return true;
}

static double perimeter_plu(const struct path_buffer *rings)
{
    double sum_plu = 0;
    for (struct path rest = path_view(rings), ring; polyline_take_subpath(&rest, &ring);)
        sum_plu += path_length(ring) + point_distance(path_end(ring), path_start(ring));
    return sum_plu;
}

bool dxf_cutter_cut(struct dxf_cutter *cutter, const struct view *view, const struct mark *mark,
                    struct box visible, struct failure *failure)
{
    struct path_room room;
    const struct path path = mark_path(view->plot, mark, &room);
    const enum fill_rule rule = mark_style(view->plot, mark)->fill_rule;
    path_clear(&cutter->path);
    if (mark->kind != MARK_FILL)
        return cut_stroke(cutter, view, path, visible, failure);
    const bool is_whole = !cutter->meets_clip && lies_within(visible, path);
    const bool needs_cut = cutter->meets_clip || (rule == FILL_NON_ZERO && view->plot->is_document);
    if (is_whole && !needs_cut)
        return path_append(&cutter->path, path, failure);
    if (!flatten(cutter, view, path, visible, failure) ||
        !press_into(visible, path_view(&cutter->chords), true, &cutter->path, failure) ||
        (needs_cut && !cut_area(cutter, rule, failure)))
        return false;
    /* If no edge has gone, both rules fill the same, and the area keeps its curves. */
    if (!is_whole || path_is_polyline(path) ||
        fabs(perimeter_plu(&cutter->path) - perimeter_plu(&cutter->chords)) >
            CURVE_TOLERANCE_PLU / view->scale)
        return true;
    path_clear(&cutter->path);
    return path_append(&cutter->path, path, failure);
}

void dxf_cutter_free(struct dxf_cutter *cutter)
{
    clip_region_free(&cutter->region);
    path_free(&cutter->path);
    path_free(&cutter->chords);
}
