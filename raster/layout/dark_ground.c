/* The areas are painted in order on a coarse map of grays, and each fine mark looks at that map. */
#include "raster/layout/dark_ground.h"

#include <stdlib.h>
#include <string.h>

#include "raster/plot/area_sweep.h"
#include "raster/plot/tone.h"
#include "raster/plot/trace.h"
#include "raster/read/drawing/stroke_outline.h"

enum { MAP_SIDE = 1024, DARK_GRAY_MAX = 112, CONTRAST_MIN = 48, PAPER_GRAY = 255 };

/* In marks, from the fill of a line of letters to its outline. */
enum { PARTNER_DISTANCE_MAX = 16 };

/* A smaller area, such as an arrowhead, has nothing written on it. */
#define GROUND_MIN_PLU (2 * PLU_PER_MM)

/* About a second's work. Marks after that are drawn as on bare paper. */
#define STEPS_MAX 2e8
#define CELLS_PER_STEP 32.0
#define STEPS_PER_POINT 32.0

struct ground {
    struct plot *plot;
    struct box box, dark_box; /* of the map, and round all that was ever dark on it */
    double cell_plu;
    uint8_t *grays;                  /* NULL until there is a dark area */
    struct path_buffer flat, part;   /* the mark in hand as chords; its outline, or its stretches */
    ARRAY_OF(uint32_t) copied_marks; /* those that have a white copy at the end of the plot */
    double step_count;
};

static bool is_plain(const struct style *style)
{
    return style->ink.pattern == NO_PATTERN && style->ink.rop == ROP_OVERWRITE &&
           style->hatch.spacing_plu == 0;
}

static bool is_fine(const struct style *style, const struct mark *mark)
{
    return mark->kind == MARK_STROKE ? is_fine_line(style, style->stroke.width_plu)
                                     : mark->kind == MARK_FILL && style->is_label;
}

/* What is not surely dark counts as paper. */
static uint8_t gray_of_area(const struct style *style, const struct mark *mark)
{
    if (mark->kind == MARK_IMAGE || style->ink.pattern != NO_PATTERN || style->clip != NO_CLIP ||
        (mark->kind == MARK_STROKE && style->dash.count > 0))
        return PAPER_GRAY;
    const uint32_t gray = rgb_to_gray(ink_tinted_rgb(&style->ink));
    return (uint8_t)(gray + (PAPER_GRAY - gray) * style->transparency / TRANSPARENCY_FULL);
}

/* The first cell whose centre is not before a position. */
static int32_t cell_from(const struct ground *ground, double position, double origin)
{
    return (int32_t)clamp(ceil((position - origin) / ground->cell_plu - 0.5), 0, MAP_SIDE);
}

static bool flatten(struct ground *ground, const struct mark *mark, struct failure *failure)
{
    struct path_room room;
    path_clear(&ground->flat);
    const bool is_flat =
        trace_flatten_limited(mark_path(ground->plot, mark, &room), ground->cell_plu / 2,
                              ground->box, &ground->plot->limits, &ground->flat, failure);
    ground->step_count += (double)ground->flat.points.count * STEPS_PER_POINT;
    return is_flat;
}

static bool paint_area(struct ground *ground, const struct mark *mark, struct failure *failure)
{
    const struct style *style = mark_style(ground->plot, mark);
    const bool is_line = mark->kind == MARK_STROKE;
    const struct box box = box_intersection(
        box_grown(mark_box(ground->plot, mark), is_line ? style->stroke.width_plu / 2 : 0),
        style->window);
    const uint8_t gray = gray_of_area(style, mark);
    const bool is_dark = gray <= DARK_GRAY_MAX;
    if (box_is_empty(box) || lesser(box_width(box), box_height(box)) < GROUND_MIN_PLU ||
        style->hatch.spacing_plu > 0 ||
        (!is_dark && (ground->grays == NULL || style->ink.rop == ROP_MERGE)))
        return true;
    if (ground->grays == NULL) {
        if ((ground->grays = allocate(MAP_SIDE, MAP_SIDE, failure)) == NULL)
            return false;
        memset(ground->grays, PAPER_GRAY, (size_t)MAP_SIDE * MAP_SIDE);
    }
    if (is_dark)
        ground->dark_box = box_union(ground->dark_box, box);
    const struct point origin = ground->box.min;
    struct area_sweep sweep = {.along = {1, 0}, .rule = is_line ? FILL_NON_ZERO : style->fill_rule};
    path_clear(&ground->part);
    bool ok = flatten(ground, mark, failure) &&
              (!is_line || stroke_outline(path_view(&ground->flat), &style->stroke,
                                          &ground->plot->limits, &ground->part, failure)) &&
              sweep_begin(&sweep, path_view(is_line ? &ground->part : &ground->flat), failure);
    ground->step_count += (double)ground->part.points.count * STEPS_PER_POINT;
    for (int32_t row = cell_from(ground, box.min.y, origin.y);
         ok && row < cell_from(ground, box.max.y, origin.y) && ground->step_count < STEPS_MAX;
         row++) {
        ok = sweep_to_line(&sweep, origin.y + (row + 0.5) * ground->cell_plu, failure);
        ground->step_count += (double)sweep_crossing_count(&sweep) + MAP_SIDE / CELLS_PER_STEP;
        for (size_t i = 0; ok && i < sweep.spans.count; i++) {
            const struct area_span span = sweep.spans.items[i];
            const int32_t first = cell_from(ground, greater(span.start, box.min.x), origin.x);
            const int32_t end = cell_from(ground, lesser(span.end, box.max.x), origin.x);
            if (end > first)
                memset(&ground->grays[row * MAP_SIDE + first], gray, (size_t)(end - first));
        }
    }
    sweep_free(&sweep);
    return ok;
}

static bool stands_out_at(const struct ground *ground, struct point point, uint8_t gray)
{
    const struct point cell = point_scale(point_sub(point, ground->box.min), 1 / ground->cell_plu);
    const uint8_t under = ground->grays[(size_t)clamp(cell.y, 0, MAP_SIDE - 1) * MAP_SIDE +
                                        (size_t)clamp(cell.x, 0, MAP_SIDE - 1)];
    return under <= DARK_GRAY_MAX && gray >= under + CONTRAST_MIN;
}

/* How much of a mark stands out from a dark ground, and how much does not. */
struct shares {
    double on_dark_plu, elsewhere_plu;
};

/* Follows the chords cell by cell, and leaves the stretches that stand out in `part`. */
static bool follow_chords(struct ground *ground, uint8_t gray, struct shares *shares,
                          struct failure *failure)
{
    struct path path = path_view(&ground->flat);
    bool is_in_stretch = false;
    path_clear(&ground->part);
    for (struct path_step step = {0}; path_next(&path, &step);) {
        is_in_stretch &= step.verb != PATH_MOVE;
        const struct point along = point_sub(step.to, step.from);
        const double length_plu = point_length(along);
        const int32_t count =
            step.verb == PATH_MOVE
                ? 0
                : (int32_t)clamp(ceil(length_plu / ground->cell_plu), 1, MAP_SIDE);
        for (int32_t i = 0; i < count; i++) {
            const bool stands_out = stands_out_at(
                ground, point_add(step.from, point_scale(along, (i + 0.5) / count)), gray);
            const struct point point = point_add(step.from, point_scale(along, (double)i / count));
            *(stands_out ? &shares->on_dark_plu : &shares->elsewhere_plu) +=
                (length_plu + 1) / count;
            if (stands_out != is_in_stretch &&
                !(stands_out ? path_move : path_line)(&ground->part, point, failure))
                return false;
            is_in_stretch = stands_out;
        }
        if (is_in_stretch && !path_line(&ground->part, step.to, failure))
            return false;
        ground->step_count += count;
    }
    return true;
}

/* Whether the next mark of another style, that way, is the dark fill or outline of these letters.
 */
static bool has_dark_partner(const struct plot *plot, const struct mark *mark, ptrdiff_t step)
{
    ptrdiff_t index = mark - plot->marks.items;
    for (int i = 0; i < PARTNER_DISTANCE_MAX; i++) {
        if ((index += step) < 0 || (size_t)index >= plot->marks.count)
            break;
        const struct mark *other = &plot->marks.items[index];
        const struct style *style = mark_style(plot, other);
        if (!style->is_label)
            break;
        if (other->kind != mark->kind && box_overlaps(mark_box(plot, other), mark_box(plot, mark)))
            return rgb_to_gray(ink_tinted_rgb(&style->ink)) <= DARK_GRAY_MAX;
    }
    return false;
}

static bool would_be_black(const struct style *style, bool is_mono)
{
    return ink_tinted_rgb(&style->ink) != RGB_WHITE && is_plain(style) &&
           ink_made_solid(style->ink, is_mono).rgb == RGB_BLACK;
}

/* Lettering goes by its greater part. A line that also runs over paper is white only in part. */
static bool whiten(struct ground *ground, uint32_t index, struct failure *failure)
{
    struct plot *plot = ground->plot;
    struct mark *mark = &plot->marks.items[index];
    const struct style *style = mark_style(plot, mark);
    const uint8_t gray = rgb_to_gray(ink_tinted_rgb(&style->ink));
    const bool is_outlined = style->is_label && gray >= DARK_GRAY_MAX + CONTRAST_MIN &&
                             (has_dark_partner(plot, mark, -1) || has_dark_partner(plot, mark, 1));
    struct shares shares = {0};
    if (!is_outlined && gray >= CONTRAST_MIN &&
        box_overlaps(mark_box(plot, mark), ground->dark_box) &&
        !(flatten(ground, mark, failure) && follow_chords(ground, gray, &shares, failure)))
        return false;
    if (!is_outlined && shares.on_dark_plu <= (style->is_label ? shares.elsewhere_plu : 0))
        return true;
    struct style white = *style;
    white.ink.rgb = RGB_WHITE;
    white.ink.white_is_clear = false;
    if (style->is_label || shares.elsewhere_plu == 0)
        return plot_restyle_mark(plot, mark, &white, failure);
    uint32_t white_index;
    const size_t earlier_count = plot->marks.count;
    return plot_add_style(plot, &white, &white_index, failure) &&
           plot_add_stroke(plot, white_index, path_view(&ground->part), 0, failure) &&
           (plot->marks.count == earlier_count || array_push(ground->copied_marks, index, failure));
}

bool whiten_on_dark_ground(struct plot *plot, bool is_mono, struct failure *failure)
{
    const struct box box =
        isfinite(box_longer_side(plot->sheet)) ? plot->sheet : plot_ink_box(plot, plot->sheet);
    if (box_is_empty(box) || !(box_longer_side(box) > 0))
        return true;
    struct ground ground = {plot, box, BOX_EMPTY, .cell_plu = box_longer_side(box) / MAP_SIDE};
    const size_t count = plot->marks.count;
    bool ok = true;
    for (uint32_t i = 0; ok && i < count && ground.step_count < STEPS_MAX; i++) {
        const struct mark *mark = &plot->marks.items[i];
        const struct style *style = mark_style(plot, mark);
        if (!is_fine(style, mark))
            ok = paint_area(&ground, mark, failure);
        else if (would_be_black(style, is_mono))
            ok = whiten(&ground, i, failure);
    }
    ok = ok &&
         plot_move_last_marks(plot, ground.copied_marks.items, ground.copied_marks.count, failure);
    free(ground.copied_marks.items);
    free(ground.grays);
    path_free(&ground.flat);
    path_free(&ground.part);
    return ok;
}
