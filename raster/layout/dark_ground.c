/* The areas are painted in order on a coarse map of grays, and each fine mark looks at that map. */
#include "raster/layout/dark_ground.h"

#include <stdlib.h>
#include <string.h>

#include "raster/plot/area_sweep.h"
#include "raster/plot/tone.h"
#include "raster/plot/trace.h"

enum { MAP_SIDE = 1024, DARK_GRAY_MAX = 112, CONTRAST_MIN = 48, PAPER_GRAY = 255 };

/* In marks, from the fill of a line of letters to its outline. */
enum { PARTNER_DISTANCE_MAX = 16 };

/* A smaller area, such as an arrowhead, has nothing written on it. */
#define GROUND_MIN_PLU (2 * PLU_PER_MM)

/* About a second's work. Marks after that are drawn as on bare paper. */
#define STEPS_MAX 2e8
#define CELLS_PER_STEP 32.0

struct ground {
    struct plot *plot;
    struct box box;
    double cell_plu;
    uint8_t *grays; /* NULL until there is a dark area */
    struct path_buffer flat;
    double step_count;
};

static bool is_plain(const struct style *style)
{
    return style->ink.pattern == NO_PATTERN && style->ink.rop == ROP_OVERWRITE &&
           style->hatch.spacing_plu == 0;
}

static bool is_lettering_or_line(const struct style *style, const struct mark *mark)
{
    return mark->kind == MARK_STROKE || (mark->kind == MARK_FILL && style->is_label);
}

/* What is not surely dark counts as paper. */
static uint8_t gray_of_area(const struct style *style, const struct mark *mark)
{
    if (mark->kind == MARK_IMAGE || style->ink.pattern != NO_PATTERN || style->clip != NO_CLIP)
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
    ground->step_count += (double)ground->flat.points.count;
    return is_flat;
}

static bool paint_area(struct ground *ground, const struct mark *mark, struct failure *failure)
{
    const struct style *style = mark_style(ground->plot, mark);
    const struct box box = box_intersection(mark_box(ground->plot, mark), style->window);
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
    const struct point origin = ground->box.min;
    struct area_sweep sweep = {.along = {1, 0}, .rule = style->fill_rule};
    bool ok =
        flatten(ground, mark, failure) && sweep_begin(&sweep, path_view(&ground->flat), failure);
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

/* Most marks are far from any dark area. One that lies mostly on it has a point or its middle
 * there. */
static bool may_stand_out(const struct ground *ground, const struct mark *mark, uint8_t gray)
{
    struct path_room room;
    const struct path path = mark_path(ground->plot, mark, &room);
    for (size_t i = 0; i < path.point_count; i++)
        if (stands_out_at(ground, path.points[i], gray))
            return true;
    const struct box box = mark_box(ground->plot, mark);
    return stands_out_at(ground, point_scale(point_add(box.min, box.max), 0.5), gray);
}

/* Of a line that also runs over paper, the greater part should show. */
static bool mostly_stands_out(struct ground *ground, uint8_t gray)
{
    double balance_plu = 0;
    struct path path = path_view(&ground->flat);
    for (struct path_step step = {0}; path_next(&path, &step);) {
        if (step.verb == PATH_MOVE)
            continue;
        const double length_plu = point_distance(step.from, step.to);
        const int32_t count = (int32_t)clamp(ceil(length_plu / ground->cell_plu), 1, MAP_SIDE);
        for (int32_t i = 0; i < count; i++) {
            const struct point point =
                point_add(step.from, point_scale(point_sub(step.to, step.from), (i + 0.5) / count));
            balance_plu += (stands_out_at(ground, point, gray) ? 1 : -1) * (length_plu + 1) / count;
        }
        ground->step_count += count;
    }
    return balance_plu > 0;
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

static bool whiten(struct ground *ground, struct mark *mark, bool is_mono, struct failure *failure)
{
    const struct style *style = mark_style(ground->plot, mark);
    const uint32_t rgb = ink_tinted_rgb(&style->ink);
    const uint8_t gray = rgb_to_gray(rgb);
    if (gray < CONTRAST_MIN || rgb == RGB_WHITE || !is_plain(style) ||
        !is_fine_line(style, style->stroke.width_plu) ||
        ink_made_solid(style->ink, is_mono).rgb != RGB_BLACK)
        return true;
    bool is_on_dark =
        style->is_label && gray >= DARK_GRAY_MAX + CONTRAST_MIN &&
        (has_dark_partner(ground->plot, mark, -1) || has_dark_partner(ground->plot, mark, 1));
    if (!is_on_dark && ground->grays != NULL && may_stand_out(ground, mark, gray)) {
        if (!flatten(ground, mark, failure))
            return false;
        is_on_dark = mostly_stands_out(ground, gray);
    }
    if (!is_on_dark)
        return true;
    struct style white = *style;
    white.ink.rgb = RGB_WHITE;
    white.ink.white_is_clear = false;
    return plot_restyle_mark(ground->plot, mark, &white, failure);
}

bool whiten_on_dark_ground(struct plot *plot, bool is_mono, struct failure *failure)
{
    const struct box box =
        isfinite(box_longer_side(plot->sheet)) ? plot->sheet : plot_ink_box(plot, plot->sheet);
    if (box_is_empty(box) || !(box_longer_side(box) > 0))
        return true;
    struct ground ground = {plot, box, .cell_plu = box_longer_side(box) / MAP_SIDE};
    bool ok = true;
    for (size_t i = 0; ok && i < plot->marks.count && ground.step_count < STEPS_MAX; i++) {
        struct mark *mark = &plot->marks.items[i];
        ok = is_lettering_or_line(mark_style(plot, mark), mark)
                 ? whiten(&ground, mark, is_mono, failure)
                 : paint_area(&ground, mark, failure);
    }
    free(ground.grays);
    path_free(&ground.flat);
    return ok;
}
