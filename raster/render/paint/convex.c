#include "raster/render/paint/convex.h"

#include "raster/render/paint/strip.h"

/* In a band of runs, a shape with fewer rows does not repay the divisions that start a kernel. */
enum { STEPPED_ROWS_MIN = 24 };

struct subbox {
    struct subpoint min, max;
};

static bool is_within(struct subbox extent, int64_t side_px)
{
    return max64(extent.max.x - extent.min.x, extent.max.y - extent.min.y) <= side_px * SUBPIXELS;
}

/* Whether a shape is better walked row by row than taken as strips. */
static bool is_short(const struct surface *surface, struct subbox extent)
{
    const int64_t height = extent.max.y - extent.min.y;
    return is_within(extent, SHORT_EDGE_PX) &&
           (surface->runs == NULL || height <= (int64_t)STEPPED_ROWS_MIN * SUBPIXELS);
}

static struct pixel_box visible_pixels(const struct surface *surface, struct subbox extent)
{
    return pixel_box_intersection(
        surface->clip, (struct pixel_box){pixel_from(extent.min.x), pixel_from(extent.min.y),
                                          pixel_from(extent.max.x), pixel_from(extent.max.y)});
}

/* A side from its upper end to its lower, and the visible rows that it crosses. */
struct side {
    struct subpoint top, bottom;
    struct rows rows;
    bool runs_down;
};

static ALWAYS_INLINE struct side side_between(struct subpoint from, struct subpoint to,
                                              struct pixel_box box)
{
    const bool runs_down = from.y < to.y;
    const struct subpoint top = runs_down ? from : to;
    const struct subpoint bottom = runs_down ? to : from;
    const struct rows rows = {max32(box.top, pixel_from(top.y)),
                              min32(box.bottom, pixel_from(bottom.y))};
    return (struct side){top, bottom, rows, runs_down};
}

static ALWAYS_INLINE void put_crossings(enum brush_kind kind, const struct surface *surface,
                                        struct pixel_box box, const int32_t *ups,
                                        const int32_t *downs)
{
    const size_t stride = surface->canvas->stride_bytes;
    const uint64_t flip = surface->brush.flip;
    uint8_t *row = canvas_row(surface->canvas, box.top);
    for (int32_t i = 0; i < box.bottom - box.top; i++, row += stride) {
        const int32_t left = min32(max32(min32(ups[i], downs[i]), box.left), box.right);
        const int32_t right = max32(min32(max32(ups[i], downs[i]), box.right), left);
        put_run(kind, surface, flip, row, box.top + i, (uint32_t)left, (uint32_t)(right - left));
    }
}

static void list_crossings(struct run_list *list, struct pixel_box box, const int32_t *ups,
                           const int32_t *downs)
{
    for (int32_t i = 0; i < box.bottom - box.top; i++)
        run_list_add_span(list, (struct span){box.top + i, max32(min32(ups[i], downs[i]), box.left),
                                              min32(max32(ups[i], downs[i]), box.right)});
    run_list_end_spans(list);
}

static void microtile_short_convex(const struct surface *surface, const struct subpoint *corners,
                                   size_t count, struct pixel_box box)
{
    struct microtile_edge edges[CONVEX_CORNERS_MAX];
    size_t edge_count = 0;
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        const struct side side = side_between(corners[before], corners[i], box);
        const int64_t step =
            short_edge_step(side.bottom.x - side.top.x, max64(side.bottom.y - side.top.y, 1));
        edges[edge_count] = (struct microtile_edge){short_edge(side.top, step, side.rows.top),
                                                    side.rows, side.runs_down};
        edge_count += side.rows.top < side.rows.bottom;
    }
    const struct microtile_grid grid = surface_touch_microtiles(surface, box.left, box.right);
    surface->microtiles->convex(&grid, box, edges, edge_count);
}

/* Each row is crossed by one side that runs down and one that runs up. */
static void paint_short_convex(const struct surface *surface, const struct subpoint *corners,
                               size_t count, struct pixel_box box)
{
    if (surface->microtiles != NULL) {
        microtile_short_convex(surface, corners, count, box);
        return;
    }
    int32_t crossings[2][SHORT_EDGE_PX];
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        const struct side side = side_between(corners[before], corners[i], box);
        if (side.rows.top >= side.rows.bottom)
            continue;
        const int64_t step =
            short_edge_step(side.bottom.x - side.top.x, side.bottom.y - side.top.y);
        int64_t position = short_edge(side.top, step, side.rows.top).position;
        for (int32_t y = side.rows.top; y < side.rows.bottom; y++, position += step)
            crossings[side.runs_down][y - box.top] = packed_x(position);
    }
    if (surface->runs != NULL) {
        list_crossings(surface->runs, box, crossings[0], crossings[1]);
        return;
    }
    canvas_touch(surface->canvas, box.left, box.right);
    FOR_BRUSH_KIND(put_crossings, surface, box, crossings[0], crossings[1]);
}

static void paint_between(const struct surface *surface, const struct side *left,
                          const struct side *right)
{
    const struct rows rows = {max32(left->rows.top, right->rows.top),
                              min32(left->rows.bottom, right->rows.bottom)};
    if (rows.top >= rows.bottom)
        return;
    const struct subpoint along = {left->bottom.x - left->top.x, left->bottom.y - left->top.y};
    const struct subpoint other = {right->bottom.x - right->top.x, right->bottom.y - right->top.y};
    const bool is_parallel = along.x == other.x && along.y == other.y;
    const struct slope slope = slope_of(along.x, along.y);
    const struct strip strip = {
        edge_through(left->top, slope, rows.top),
        edge_through(right->top, is_parallel ? slope : slope_of(other.x, other.y), rows.top)};
    paint_strip(surface, &strip, rows);
}

static void paint_long_convex(const struct surface *surface, const struct subpoint *corners,
                              size_t count, struct pixel_box box)
{
    struct side sides[2][CONVEX_CORNERS_MAX];
    size_t counts[2] = {0, 0};
    struct wide winding = wide_of(0);
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        const struct side side = side_between(corners[before], corners[i], box);
        if (side.rows.top < side.rows.bottom)
            sides[side.runs_down][counts[side.runs_down]++] = side;
        winding = wide_sum(winding, wide_product(corners[before].x + corners[i].x,
                                                 corners[i].y - corners[before].y));
    }
    const bool right =
        wide_is_less(wide_of(0), winding); /* then the sides that run down are on the right */
    for (size_t i = 0; i < counts[!right]; i++)
        for (size_t j = 0; j < counts[right]; j++)
            paint_between(surface, &sides[!right][i], &sides[right][j]);
}

void paint_convex(const struct surface *surface, const struct subpoint *corners, size_t count)
{
    struct subbox extent = {corners[0], corners[0]};
    for (size_t i = 1; i < count; i++)
        extent =
            (struct subbox){{min64(extent.min.x, corners[i].x), min64(extent.min.y, corners[i].y)},
                            {max64(extent.max.x, corners[i].x), max64(extent.max.y, corners[i].y)}};
    const struct pixel_box box = visible_pixels(surface, extent);
    if (pixel_box_is_empty(box))
        return;
    if (is_short(surface, extent))
        paint_short_convex(surface, corners, count, box);
    else
        paint_long_convex(surface, corners, count, box);
}

/*
 * A bar is where two slabs overlap, so one loop paints it without a turn at any corner. As three
 * strips, the edges of filled areas cost a whole plot a fifteenth more.
 */
struct slabs {
    struct microtile_sides along, across;
};

static ALWAYS_INLINE void put_slabs(enum brush_kind kind, const struct surface *surface,
                                    struct pixel_box box, struct slabs slabs, bool is_clipped)
{
    const size_t stride = surface->canvas->stride_bytes;
    const uint64_t flip = surface->brush.flip;
    uint8_t *row = canvas_row(surface->canvas, box.top);
    for (int32_t y = box.top; y < box.bottom; y++, row += stride) {
        int32_t left = packed_x(max64(slabs.along.left.position, slabs.across.left.position));
        int32_t right = packed_x(min64(slabs.along.right.position, slabs.across.right.position));
        if (is_clipped) {
            left = min32(max32(left, box.left), box.right);
            right = max32(min32(right, box.right), left);
        }
        put_run(kind, surface, flip, row, y, (uint32_t)left, (uint32_t)(right - left));
        slabs.along.left.position += slabs.along.left.step;
        slabs.along.right.position += slabs.along.left.step;
        slabs.across.left.position += slabs.across.left.step;
        slabs.across.right.position += slabs.across.left.step;
    }
}

static struct subpoint moved(struct subpoint point, struct subpoint by, int64_t times)
{
    return (struct subpoint){point.x + times * by.x, point.y + times * by.y};
}

/* The two edges of a slab, which run through opposite corners of the bar. */
static ALWAYS_INLINE struct microtile_sides slab_sides(struct subpoint first, struct subpoint last,
                                                       struct subpoint way, int32_t row,
                                                       bool is_short_bar)
{
    const int64_t step = short_edge_step(way.x, way.y);
    const int64_t one =
        (is_short_bar ? short_edge(first, step, row) : medium_edge(first, way, step, row)).position;
    const int64_t other =
        (is_short_bar ? short_edge(last, step, row) : medium_edge(last, way, step, row)).position;
    return (struct microtile_sides){{min64(one, other), step}, {max64(one, other), step}};
}

/* `along` and `side` both point down. */
static void paint_slabs(const struct surface *surface, struct subpoint top, struct subpoint along,
                        struct subpoint side, struct pixel_box box, bool is_short_bar)
{
    const struct subpoint first = moved(top, side, -1);
    const struct subpoint last = moved(moved(top, side, 1), along, 1);
    const struct slabs slabs = {slab_sides(first, last, along, box.top, is_short_bar),
                                slab_sides(first, last, side, box.top, is_short_bar)};
    if (!is_short_bar)
        count_strip(surface, box.bottom - box.top,
                    packed_x(slabs.along.right.position - slabs.along.left.position));
    if (surface->microtiles != NULL) {
        const struct microtile_grid grid = surface_touch_microtiles(surface, box.left, box.right);
        surface->microtiles->bar(&grid, box, &slabs.along, &slabs.across);
        return;
    }
    canvas_touch(surface->canvas, box.left, box.right);
    if (box.left == surface->clip.left || box.right == surface->clip.right)
        FOR_BRUSH_KIND(put_slabs, surface, box, slabs, true);
    else
        FOR_BRUSH_KIND(put_slabs, surface, box, slabs, false);
}

void paint_bar(const struct surface *surface, struct subpoint from, struct subpoint to,
               struct subpoint side)
{
    const struct subbox extent = {
        {min64(from.x, to.x) - abs64(side.x), min64(from.y, to.y) - abs64(side.y)},
        {max64(from.x, to.x) + abs64(side.x), max64(from.y, to.y) + abs64(side.y)}};
    const struct pixel_box box = visible_pixels(surface, extent);
    if (pixel_box_is_empty(box))
        return;
    const struct subpoint along = moved(to, from, -1);
    if ((along.x == 0 && side.y == 0) || (along.y == 0 && side.x == 0)) {
        paint_box(surface, box);
    } else if (surface->runs == NULL && is_within(extent, MEDIUM_EDGE_PX) && along.y != 0 &&
               side.y != 0) {
        const struct subpoint zero = {0, 0};
        const int64_t along_sign = 1 - 2 * (int64_t)(along.y < 0);
        paint_slabs(surface, moved(from, along, along_sign < 0), moved(zero, along, along_sign),
                    moved(zero, side, 1 - 2 * (int64_t)(side.y < 0)), box,
                    is_short(surface, extent));
    } else {
        const struct subpoint corners[] = {moved(from, side, 1), moved(to, side, 1),
                                           moved(to, side, -1), moved(from, side, -1)};
        (is_short(surface, extent) ? paint_short_convex : paint_long_convex)(surface, corners, 4,
                                                                             box);
    }
}

struct long_bar long_bar_prepare(struct subpoint from, struct subpoint to, struct subpoint side,
                                 int32_t clearance_px)
{
    const struct subpoint top = from.y < to.y ? from : to;
    const struct subpoint along = moved(from.y < to.y ? to : from, top, -1);
    struct long_bar bar = {
        .rows = {pixel_from(top.y) + clearance_px, pixel_from(top.y + along.y) - clearance_px}};
    if (bar.rows.top >= bar.rows.bottom)
        return bar;
    const int64_t to_right =
        wide_is_less(wide_product(side.y, along.x), wide_product(side.x, along.y)) ? 1 : -1;
    const int64_t common = gcd(abs64(along.x), along.y);
    const struct slope slope = slope_of(along.x / common, along.y / common);
    bar.right = edge_through(moved(top, side, to_right), slope, bar.rows.top);
    bar.left = edge_through(moved(top, side, -to_right), slope, bar.rows.top);
    return bar;
}

bool paint_long_bar(const struct surface *surface, const struct long_bar *bar)
{
    const struct rows rows = {surface->clip.top, surface->clip.bottom};
    if (rows.top < bar->rows.top || rows.bottom > bar->rows.bottom)
        return false;
    const struct strip strip = {edge_after(&bar->left, rows.top - bar->rows.top),
                                edge_after(&bar->right, rows.top - bar->rows.top)};
    paint_strip(surface, &strip, rows);
    return true;
}
