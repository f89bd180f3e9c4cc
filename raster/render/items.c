/*
 * From a mark to the scene's items. Curves that the kernels do not draw become chords here, once.
 * A long path is split, so that a band reads only the pieces that reach it.
 */
#include "raster/render/scene.h"

#include "raster/plot/trace.h"
#include "raster/render/paint/area.h"
#include "raster/render/paint/lines.h"
#include "raster/render/paint/sampler.h"
#include "raster/render/slivers.h"

#define AREA_REACH_PX 2
#define PIECE_VERBS 32
#define SPLIT_MIN_ROWS 256
#define LONG_BAR_MIN_ROWS 1024
#define PREPARED_HAIRLINE_MIN_ROWS 64

/* The edges of a vast pen hide the chords of its centre line. */
#define CHORD_TOLERANCE_WIDTHS (1.0 / 4096)
/*
 * Dashes are counted, and a document's slivers are judged, along every chord up to this far from
 * the page, so that tiles agree.
 */
#define WHOLE_CURVE_REACH_PLU 400000.0

struct splitter {
    struct scene *scene;
    const struct gstate *gstate;
    struct item item; /* of the whole mark */
    struct path whole;
    double reach_px;
};

static struct path path_of(const struct splitter *splitter, struct slice slice)
{
    return path_part(slice.is_traced ? path_view(&splitter->scene->traced) : splitter->whole,
                     slice.range);
}

static struct pixel_box visible_pixels(const struct splitter *splitter, struct box box)
{
    const struct box on_device = transform_box(&splitter->gstate->mapping->to_device, box);
    return pixel_box_intersection(splitter->gstate->clip,
                                  pixels_in(box_grown(on_device, splitter->reach_px)));
}

static bool add_item(const struct splitter *splitter, struct slice slice, uint32_t cuts,
                     struct pixel_box pixels, struct failure *failure)
{
    struct item item = splitter->item;
    if (item.kind == ITEM_AREA) { /* a side counts from however far to the side */
        pixels.left = item.box.left;
        pixels.right = item.box.right;
    }
    if (pixel_box_is_empty(pixels))
        return true;
    item.box = pixels;
    item.cuts = (uint8_t)cuts;
    item.is_slice = slice.is_traced || slice.range.verb_count < splitter->whole.verb_count;
    if (item.is_slice)
        item.detail = (uint32_t)splitter->scene->slices.count;
    return (!item.is_slice || array_push(splitter->scene->slices, slice, failure)) &&
           array_push(splitter->scene->items, item, failure);
}

static bool add_piece(const struct splitter *splitter, struct slice slice, uint32_t cuts,
                      struct failure *failure)
{
    struct path path = path_of(splitter, slice);
    struct path_step step = {.to = path.points[path.verbs[0] == PATH_MOVE ? 0 : -1]};
    struct box box = {step.to, step.to};
    if (path_is_polyline(path))
        box = box_union(box, path_box(path));
    else
        while (path_next(&path, &step))
            box = box_union(box, path_step_box(&step));
    return add_item(splitter, slice, cuts, visible_pixels(splitter, box), failure);
}

/* The part of `whole` that comes before `rest`, which is its end. */
static struct slice before(struct slice whole, struct path rest)
{
    whole.range.verb_count -= (uint32_t)rest.verb_count;
    whole.range.point_count -= (uint32_t)rest.point_count;
    return whole;
}

/* That end itself. */
static struct slice end_of(struct slice whole, struct path rest)
{
    const struct path_range done = before(whole, rest).range;
    whole.range =
        (struct path_range){done.first_verb + done.verb_count, (uint32_t)rest.verb_count,
                            done.first_point + done.point_count, (uint32_t)rest.point_count};
    return whole;
}

/* What has been traced since the scene had `earlier`. */
static struct slice traced_since(const struct scene *scene, struct path earlier)
{
    return (struct slice){{(uint32_t)earlier.verb_count,
                           (uint32_t)(scene->traced.verbs.count - earlier.verb_count),
                           (uint32_t)earlier.point_count,
                           (uint32_t)(scene->traced.points.count - earlier.point_count)},
                          .is_traced = true};
}

static bool trace_step(struct path_buffer *traced, const struct path_step *step,
                       struct failure *failure)
{
    return step->verb == PATH_ARC ? path_arc(traced, &step->arc, step->to, failure)
                                  : path_line(traced, step->to, failure);
}

static bool has_extent(const struct path_step *step)
{
    return step->verb == PATH_ARC || !point_equal(step->from, step->to);
}

/* Added up just as trace_dashes() does it, so that no dash moves. */
static double dashed_length(const struct splitter *splitter, const struct path_step *step)
{
    return splitter->gstate->is_dashed ? point_distance(step->from, step->to) : 0;
}

/* A step of a subpath, and where it starts in the pattern of any dashes. */
struct phased_step {
    struct path_step step;
    double phase_plu;
};

/* An area's last side, or a stroke's last and first steps, joined; of dashes, one at the most. */
static bool trace_seam(const struct splitter *splitter, const struct phased_step *last,
                       const struct phased_step *first, struct failure *failure)
{
    struct path_buffer *traced = &splitter->scene->traced;
    if (splitter->item.kind == ITEM_AREA)
        return path_move(traced, last->step.to, failure) &&
               path_line(traced, first->step.from, failure);
    if (splitter->gstate->is_dashed)
        return trace_corner_dash(
            splitter->gstate, (struct point[]){last->step.from, first->step.from, first->step.to},
            (double[]){last->phase_plu, first->phase_plu}, traced, failure);
    return path_move(traced, last->step.from, failure) &&
           trace_step(traced, &last->step, failure) && trace_step(traced, &first->step, failure);
}

/* Closes a split subpath, unless its dashes leave a gap there. */
static bool add_seam(const struct splitter *splitter, const struct phased_step *last,
                     const struct phased_step *first, bool *is_joined, struct failure *failure)
{
    const struct path earlier = path_view(&splitter->scene->traced);
    if (!trace_seam(splitter, last, first, failure))
        return false;
    struct slice seam = traced_since(splitter->scene, earlier);
    seam.is_solid = true;
    *is_joined = seam.range.verb_count > 0;
    return !*is_joined || add_piece(splitter, seam, CUT_AT_START | CUT_AT_END, failure);
}

/* Finds the first and last steps that have a length; false if it never leaves its first point. */
static bool find_ends(const struct splitter *splitter, struct slice subpath,
                      struct phased_step *first, struct phased_step *last)
{
    struct path rest = path_of(splitter, subpath);
    bool has_length = false;
    for (struct phased_step at = {.phase_plu = subpath.dash_phase_plu};
         path_next(&rest, &at.step);) {
        if (!has_extent(&at.step))
            continue;
        *last = at;
        *first = has_length ? *first : at;
        has_length = true;
        at.phase_plu += dashed_length(splitter, &at.step);
    }
    return has_length;
}

/* The pieces of a stroke overlap by one step, so that every join lies inside one of them. */
static bool split_subpath(const struct splitter *splitter, struct slice subpath,
                          struct failure *failure)
{
    const bool is_area = splitter->item.kind == ITEM_AREA;
    struct path rest = path_of(splitter, subpath);
    bool is_joined = false;
    struct phased_step first, last;
    if ((is_area || rest.verbs[rest.verb_count - 1] == PATH_CLOSE) &&
        find_ends(splitter, subpath, &first, &last) &&
        !add_seam(splitter, &last, &first, &is_joined, failure))
        return false;
    rest = path_of(splitter, subpath); /* the seam may have moved what is traced */
    struct slice piece = subpath;      /* to the end */
    struct path_step step = {0};
    uint32_t cuts = is_joined ? CUT_AT_START : 0;
    double phase_plu = subpath.dash_phase_plu;
    for (struct path from_step = rest; path_next(&rest, &step); from_step = rest) {
        if (!has_extent(&step))
            continue;
        if (piece.range.verb_count - rest.verb_count >= PIECE_VERBS && rest.verb_count > 0) {
            if (!add_piece(splitter, before(piece, rest), cuts | CUT_AT_END, failure))
                return false;
            piece = end_of(subpath, is_area ? rest : from_step);
            piece.dash_phase_plu = phase_plu;
            cuts = CUT_AT_START;
        }
        phase_plu += dashed_length(splitter, &step);
    }
    return add_piece(splitter, piece, is_joined ? cuts | CUT_AT_END : cuts, failure);
}

static bool split_path(const struct splitter *splitter, struct slice slice, struct failure *failure)
{
    while (slice.range.verb_count > 0) {
        const struct path rest = path_after_subpath(path_of(splitter, slice));
        const struct slice subpath = before(slice, rest);
        slice = end_of(slice, rest);
        if (!(subpath.range.verb_count <= PIECE_VERBS ? add_piece(splitter, subpath, 0, failure)
                                                      : split_subpath(splitter, subpath, failure)))
            return false;
    }
    return true;
}

static bool needs_chords(const struct splitter *splitter, struct path path)
{
    if (path_is_polyline(path) || splitter->item.kind == ITEM_ROUND_AREA)
        return false;
    if (splitter->item.kind == ITEM_AREA || splitter->gstate->is_dashed ||
        splitter->scene->arcs_are_chords)
        return true;
    const struct stroking stroking = gstate_stroking(splitter->gstate);
    for (struct path_step step = {0}; path_next(&path, &step);)
        if (step.verb == PATH_CURVE ||
            (step.verb == PATH_ARC && !stroker_draws_arc(&stroking, &step.arc)))
            return true;
    return false;
}

static bool flatten(const struct splitter *splitter, struct slice *slice, struct failure *failure)
{
    struct scene *scene = splitter->scene;
    const struct gstate *gstate = splitter->gstate;
    const struct plot *plot = gstate->mapping->plot;
    const bool is_stroke = splitter->item.kind == ITEM_STROKE;
    const double tolerance_px = greater(
        CHORD_TOLERANCE_PX, is_stroke ? gstate->pixel_pen.width_px * CHORD_TOLERANCE_WIDTHS : 0);
    struct box visible = transform_box(&gstate->mapping->to_plot,
                                       box_grown(box_of_pixels(gstate->clip), splitter->reach_px));
    if (is_stroke ? gstate->is_dashed : plot->is_document)
        visible = box_grown(visible, WHOLE_CURVE_REACH_PLU);
    const struct path earlier = path_view(&scene->traced);
    if (!trace_flatten_limited(
            path_of(splitter, *slice),
            tolerance_px / greater(gstate->mapping->scale.x, gstate->mapping->scale.y), visible,
            plot->is_document ? &plot->limits : NULL, &scene->traced, failure))
        return false;
    slice->range = traced_since(scene, earlier).range;
    slice->is_traced = true;
    return limit_allows(&scene->context->limits, LIMIT_POINTS, (double)scene->traced.points.count,
                        failure);
}

bool scene_add_glyphs(struct scene *scene, struct item item, struct path_range glyphs,
                      struct box box, struct failure *failure)
{
    const struct splitter splitter = {.gstate = &scene->gstates.items[item.gstate],
                                      .reach_px = AREA_REACH_PX};
    item.box = visible_pixels(&splitter, box);
    item.kind = ITEM_GLYPHS;
    item.is_slice = true;
    item.detail = (uint32_t)scene->slices.count;
    return pixel_box_is_empty(item.box) ||
           (array_push(scene->slices, ((struct slice){.range = glyphs}), failure) &&
            array_push(scene->items, item, failure));
}

bool scene_add_hairline(struct scene *scene, struct item item, struct line line,
                        struct failure *failure)
{
    item.kind = ITEM_HAIRLINE;
    item.detail = (uint32_t)scene->hairlines.count;
    return array_push(scene->hairlines, hairline_prepare(line), failure) &&
           array_push(scene->items, item, failure);
}

/* One straight hairline is the whole of many marks, and may cross hundreds of bands. */
static bool add_hairline(const struct splitter *splitter, struct path path, struct failure *failure)
{
    const struct stroking stroking = gstate_stroking(splitter->gstate);
    struct line line;
    if (!hairline_between(&stroking, transform_point(stroking.to_device, path.points[0]),
                          transform_point(stroking.to_device, path.points[1]), &line))
        return true;
    return scene_add_hairline(splitter->scene, splitter->item, line, failure);
}

/* Likewise a wide line, whose ends matter in only two bands. */
static bool add_long_bar(struct splitter *splitter, struct path path, struct failure *failure)
{
    struct scene *scene = splitter->scene;
    const struct pixel_pen *pixel_pen = &splitter->gstate->pixel_pen;
    const struct point from =
        transform_point(&splitter->gstate->mapping->to_device, path.points[0]);
    const struct point to = transform_point(&splitter->gstate->mapping->to_device, path.points[1]);
    if (!is_near(from) || !is_near(to) || splitter->gstate->needs_stencil)
        return true;
    const struct long_bar bar = long_bar_prepare(
        subpoint_of(from), subpoint_of(to),
        pixel_pen_side(pixel_pen, pixel_pen_direction(pixel_pen, point_sub(to, from))),
        (int32_t)pixel_pen->reach_px);
    splitter->item.kind = ITEM_LONG_BAR;
    splitter->item.detail = (uint32_t)scene->long_bars.count;
    return array_push(scene->long_bars, bar, failure);
}

static enum item_kind kind_of(const struct scene *scene, const struct gstate *gstate,
                              const struct mark *mark, struct path path)
{
    if (mark->kind == MARK_STROKE)
        return ITEM_STROKE;
    if (mark->kind == MARK_IMAGE)
        return image_is_sharp_stencil(gstate, mark_image(gstate->mapping->plot, mark))
                   ? ITEM_SHARP_STENCIL
                   : ITEM_IMAGE;
    struct arc arc;
    const bool is_plain = !gstate->is_hatched && gstate->pattern == NULL && !scene->arcs_are_chords;
    return is_plain && area_is_round(path, &gstate->mapping->to_device, &arc) ? ITEM_ROUND_AREA
                                                                              : ITEM_AREA;
}

/* A sliver of white would only nibble at what is round it, and other inks cannot be painted twice.
 */
static bool may_vanish(const struct gstate *gstate)
{
    return !gstate->is_hatched && gstate->pattern == NULL &&
           (gstate->ink.rop == ROP_OVERWRITE || gstate_darkens(gstate)) &&
           gstate->rgb != RGB_WHITE && gstate->partial != BRUSH_COVERAGE_RGB;
}

bool scene_add_mark(struct scene *scene, uint32_t gstate_index, uint32_t mark_index,
                    struct path_room *room, struct failure *failure)
{
    const struct gstate *gstate = &scene->gstates.items[gstate_index];
    const struct mark *mark = &gstate->mapping->plot->marks.items[mark_index];
    const struct box box = mark_box(gstate->mapping->plot, mark);
    struct splitter splitter = {
        .scene = scene,
        .gstate = gstate,
        .item = {.gstate = gstate_index, .mark = mark_index, .kind = ITEM_GLYPHS},
        .reach_px = mark->kind == MARK_STROKE ? gstate->pixel_pen.reach_px : AREA_REACH_PX,
    };
    const struct pixel_box pixels = splitter.item.box = visible_pixels(&splitter, box);
    if (pixel_box_is_empty(pixels))
        return true;
    if (glyphs_may_move(gstate, mark, box))
        return glyph_sprites_add(&scene->sprites, gstate, mark, failure) &&
               array_push(scene->items, splitter.item, failure);
    const struct path path = splitter.whole = mark_path(gstate->mapping->plot, mark, room);
    splitter.item.kind = (uint8_t)kind_of(scene, gstate, mark, path);
    const bool is_one_line = mark->kind == MARK_STROKE && !gstate->is_dashed &&
                             path.point_count == 2 && path.verbs[1] == PATH_LINE;
    if (is_one_line && gstate->pixel_pen.is_hairline &&
        pixels.bottom - pixels.top >= PREPARED_HAIRLINE_MIN_ROWS)
        return add_hairline(&splitter, path, failure);
    if (is_one_line && pixels.bottom - pixels.top >= LONG_BAR_MIN_ROWS &&
        !add_long_bar(&splitter, path, failure))
        return false;

    struct slice slice = {.range = mark_whole(mark)};
    if (mark->kind == MARK_STROKE && gstate->is_dashed)
        slice.dash_phase_plu = mark_dash_phase_plu(gstate->mapping->plot, mark);
    if (needs_chords(&splitter, path) && !flatten(&splitter, &slice, failure))
        return false;
    bool is_sliver = false;
    if (splitter.item.kind == ITEM_AREA && may_vanish(gstate) &&
        !scene_add_slivers(scene, &splitter.item, path_of(&splitter, slice), &is_sliver, failure))
        return false;
    if (is_sliver)
        return true;
    if (slice.range.verb_count > 2 * PIECE_VERBS && pixels.bottom - pixels.top >= SPLIT_MIN_ROWS)
        return split_path(&splitter, slice, failure);
    return add_item(&splitter, slice, 0, pixels, failure);
}

struct path item_path(const struct scene *scene, const struct item *item, struct path_room *room)
{
    const struct plot *plot = scene->gstates.items[item->gstate].mapping->plot;
    const struct mark *mark = &plot->marks.items[item->mark];
    if (!item->is_slice)
        return mark_path(plot, mark, room);
    const struct slice *slice = &scene->slices.items[item->detail];
    return slice->is_traced
               ? path_part(path_view(&scene->traced), slice->range)
               : path_store_part(&plot->paths, mark->range, mark->packing, slice->range, room);
}
