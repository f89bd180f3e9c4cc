#include "raster/render/paint/round.h"

#include "raster/render/paint/pixel_space.h"

/* For fewer rows, spans cost less than finding out whether runs can be mirrored. */
enum { MIRRORED_ROWS_MIN = 16 };

/* On a flatter ellipse the ray that ends an arc runs along the curve, and cuts it far off. */
#define FLATNESS_MAX 4.0

bool round_shape_suits(const struct arc *arc)
{
    const double longer = greater(arc->radii.x, arc->radii.y);
    const double shorter = lesser(arc->radii.x, arc->radii.y);
    return longer <= ROUND_RADIUS_MAX / 2.0 && is_near(arc->center) &&
           !arc_shows_chords(arc, 0.5) &&
           (fabs(arc->sweep_deg) >= 360 || (shorter >= 2 && longer <= FLATNESS_MAX * shorter));
}

static struct sector sector_of(const struct arc *arc)
{
    if (fabs(arc->sweep_deg) >= 360)
        return SECTOR_WHOLE;
    struct arc rays = {.radii = point_scale(arc->radii, SECTOR_DIRECTION_MAX /
                                                            greater(arc->radii.x, arc->radii.y))};
    const double from_deg = arc->start_deg + lesser(arc->sweep_deg, 0);
    const struct point from = arc_point(&rays, from_deg);
    const struct point to = arc_point(&rays, from_deg + fabs(arc->sweep_deg));
    struct sector sector = {(int32_t)from.x, (int32_t)from.y, (int32_t)to.x, (int32_t)to.y, false};
    /* Near half a turn, go by the rounded rays, so that the kernel is told nothing contrary. */
    const int64_t turn =
        (int64_t)sector.from_x * sector.to_y - (int64_t)sector.from_y * sector.to_x;
    sector.is_reflex = fabs(fabs(arc->sweep_deg) - 180) < 1 ? turn < 0 : fabs(arc->sweep_deg) > 180;
    return sector;
}

struct round_shape round_shape_of(const struct arc *arc, struct point growth_px,
                                  enum curve_algorithm algorithm)
{
    const struct subpoint center = subpoint_of(arc->center);
    const struct subpoint radii = subpoint_of(point_add(arc->radii, growth_px));
    return (struct round_shape){
        nearest_pixel(center.x),          nearest_pixel(center.y), max32(0, nearest_pixel(radii.x)),
        max32(0, nearest_pixel(radii.y)), sector_of(arc),          algorithm};
}

static ALWAYS_INLINE void put_mirrored(enum brush_kind kind, const struct surface *surface,
                                       const struct round_shape *shape, struct rows rows,
                                       const struct run *runs, bool has_left, bool has_right)
{
    const uint64_t flip = surface->brush.flip;
    const int32_t center_x = shape->center_x;
    const int32_t outward = rows.top < shape->center_y ? -1 : 1;
    const ptrdiff_t stride = outward * (ptrdiff_t)surface->canvas->stride_bytes;
    int32_t y = outward < 0 ? rows.bottom - 1 : rows.top;
    uint8_t *const first_row = canvas_row(surface->canvas, y);
    for (ptrdiff_t i = 0; i < rows.bottom - rows.top; i++, y += outward) {
        const struct run run = runs[i];
        const uint32_t length = (uint32_t)(run.right - run.left);
        uint8_t *row = first_row + i * stride;
        if (has_left)
            put_run(kind, surface, flip, row, y, (uint32_t)(center_x + 1 - run.right), length);
        if (has_right)
            put_run(kind, surface, flip, row, y, (uint32_t)(center_x + run.left), length);
    }
}

static void microtile_mirrored(const struct surface *surface, const struct round_shape *shape,
                               struct rows rows, const struct mirrored_runs *ring, struct run reach)
{
    int32_t ends[2][MICROTILE_ROWS + MIRRORED_ROWS_MAX + MICROTILE_ROWS];
    int32_t *lefts = ends[0] + MICROTILE_ROWS, *rights = ends[1] + MICROTILE_ROWS;
    const int32_t count = rows.bottom - rows.top, center_x = shape->center_x;
    const bool is_above = rows.top < shape->center_y;
    for (int32_t i = 0; i < count; i++) {
        const struct run run = ring->runs[is_above ? count - 1 - i : i];
        lefts[i] = run.left;
        rights[i] = run.right;
    }
    for (size_t i = 0; i < 2; i++) {
        memset(ends[i], 0, MICROTILE_ROWS * sizeof **ends);
        memset(ends[i] + MICROTILE_ROWS + count, 0, MICROTILE_ROWS * sizeof **ends);
    }
    if (ring->has_left) {
        const struct microtile_grid grid = surface_touch_microtiles(
            surface, center_x + 1 - reach.right, center_x + 1 - reach.left);
        surface->microtiles->runs(&grid, rows, lefts, rights, center_x, -1);
    }
    if (ring->has_right) {
        const struct microtile_grid grid =
            surface_touch_microtiles(surface, center_x + reach.left, center_x + reach.right);
        surface->microtiles->runs(&grid, rows, lefts, rights, center_x, 1);
    }
}

/* The middle pixel of a run across the top is painted twice, which only a stroke can bear. */
static bool paint_mirrored(const struct surface *surface, const struct round_shape *shape,
                           int32_t thickness_x, int32_t thickness_y, struct rows rows)
{
    struct mirrored_runs ring;
    if (!ring_mirrored_runs(shape, thickness_x, thickness_y, rows, &ring))
        return false;
    if (!ring.has_left && !ring.has_right)
        return true;
    const int32_t inner = ring.runs[rows.bottom - rows.top - 1].left;
    const int32_t outer = ring.runs[0].right;
    if (surface->microtiles != NULL) {
        microtile_mirrored(surface, shape, rows, &ring, (struct run){inner, outer});
        return true;
    }
    canvas_touch(surface->canvas, shape->center_x + 1 - outer, shape->center_x + 1 - inner);
    canvas_touch(surface->canvas, shape->center_x + inner, shape->center_x + outer);
    if (ring.has_left && ring.has_right)
        FOR_BRUSH_KIND(put_mirrored, surface, shape, rows, ring.runs, true, true);
    else
        FOR_BRUSH_KIND(put_mirrored, surface, shape, rows, ring.runs, ring.has_left,
                       ring.has_right);
    return true;
}

/* The kernels go outward from the centre, and a band of runs takes spans best from the top down. */
static void list_by_rows(const struct surface *surface, const struct span *spans, size_t count,
                         struct rows rows)
{
    struct span sorted[MIRRORED_ROWS_MAX * ROUND_SPANS_PER_ROW];
    uint16_t places[MIRRORED_ROWS_MAX + 1] = {0};
    for (size_t i = 0; i < count; i++)
        places[spans[i].y - rows.top + 1]++;
    for (int32_t row = 1; row < rows.bottom - rows.top; row++)
        places[row] += places[row - 1];
    for (size_t i = 0; i < count; i++)
        sorted[places[spans[i].y - rows.top]++] = spans[i];
    paint_spans(surface, sorted, count);
}

void paint_round(const struct surface *surface, const struct round_shape *shape,
                 enum round_part part, int32_t thickness_x, int32_t thickness_y)
{
    const struct run columns = {shape->center_x - shape->radius_x,
                                shape->center_x + shape->radius_x + 1};
    const struct pixel_box box = pixel_box_intersection(
        surface->clip, (struct pixel_box){columns.left, shape->center_y - shape->radius_y,
                                          columns.right, shape->center_y + shape->radius_y + 1});
    if (pixel_box_is_empty(box))
        return;
    count_strip(surface, 4 * (box.bottom - box.top),
                (part == ROUND_DISC ? box.right - box.left : thickness_x) / 4);
    const bool may_mirror = part != ROUND_DISC && surface->runs == NULL &&
                            box.left == columns.left && box.right == columns.right &&
                            shape->radius_y >= MIRRORED_ROWS_MIN;
    struct span spans[MIRRORED_ROWS_MAX * ROUND_SPANS_PER_ROW];
    for (struct rows rows = {box.top, box.top}; rows.bottom < box.bottom;) {
        rows = (struct rows){rows.bottom, min32(rows.bottom + MIRRORED_ROWS_MAX, box.bottom)};
        if (may_mirror && rows.top < shape->center_y)
            rows.bottom = min32(rows.bottom, shape->center_y);
        if (may_mirror && paint_mirrored(surface, shape, thickness_x, thickness_y, rows))
            continue;
        const size_t count = part == ROUND_OUTLINE ? arc_spans(shape, rows, spans)
                             : part == ROUND_DISC
                                 ? disc_spans(shape, rows, spans)
                                 : ring_spans(shape, thickness_x, thickness_y, rows, spans);
        if (surface->runs != NULL)
            list_by_rows(surface, spans, count, rows);
        else
            (part == ROUND_DISC ? paint_spans_within : paint_short_spans)(surface, spans, count,
                                                                          columns);
    }
}
