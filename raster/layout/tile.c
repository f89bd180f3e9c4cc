/*
 * Each tile shows a window of the whole page, inside a border that holds the marks. Borders,
 * windows and steps are whole pixels counted from the top left, as the renderer counts them, so a
 * tile's pixels are exactly those of the whole page. No mark enters the window.
 */
#include "raster/layout/tile.h"

#include <stdio.h>

#include "raster/layout/marks.h"
#include "raster/layout/tile_map.h"
#include "raster/read/font/lettering.h"

/* The strip for marks, inside the printer's margins. */
#define STRIP_PLU (5 * PLU_PER_MM)
#define TICK_PLU (4 * PLU_PER_MM)
#define LABEL_HEIGHT_PLU (2.2 * PLU_PER_MM)

/* One direction of the grid, to the right or downwards. */
struct tile_axis {
    double whole_plu, paper_plu, border_plu, window_plu, step_plu, pixel_plu;
    double count; /* 0 if the overlap leaves no step */
};

struct grid {
    struct tile_axis across, down;
};

/* Along a roll, the paper is no longer than the drawing needs. */
static struct tile_axis axis_create(double whole_plu, double paper_plu, double border_plu,
                                    double far_border_plu, double overlap_plu, double dpi,
                                    bool is_roll)
{
    const double pixel_plu = PLU_PER_INCH / dpi;
    const double whole_px = greater(round(whole_plu / pixel_plu), 1);
    const double border_px = round(border_plu / pixel_plu);
    const double borders_px = border_px + round(far_border_plu / pixel_plu);
    double window_px = round(paper_plu / pixel_plu) - borders_px;
    if (is_roll && whole_px < window_px) {
        window_px = whole_px;
        paper_plu = (whole_px + borders_px) * pixel_plu;
    }
    const double step_px = window_px - round(overlap_plu / pixel_plu);
    const double count = whole_px <= window_px ? 1
                         : step_px >= 1        ? 1 + ceil((whole_px - window_px) / step_px)
                                               : 0;
    return (struct tile_axis){.whole_plu = whole_px * pixel_plu,
                              .paper_plu = paper_plu,
                              .border_plu = border_px * pixel_plu,
                              .window_plu = window_px * pixel_plu,
                              .step_plu = step_px * pixel_plu,
                              .pixel_plu = pixel_plu,
                              .count = count};
}

/* --margin gives the whole border; otherwise the strip is added to the printer's margins. */
static struct margins tile_borders(const struct layout *layout, struct margins margins)
{
    const double strip_plu = layout->setup->options->margin_plu < 0 ? STRIP_PLU : 0;
    return (struct margins){margins.left_plu + strip_plu, margins.bottom_plu + strip_plu,
                            margins.right_plu + strip_plu, margins.top_plu + strip_plu};
}

static struct grid grid_create(const struct layout *layout, struct medium medium,
                               const struct arrangement *whole)
{
    const struct margins borders = tile_borders(layout, medium.margins);
    const double overlap_plu = layout->setup->options->overlap_plu;
    /* A preview has the plotter's own tiles, whatever its resolution. */
    const struct point dpi = medium.is_pen_plotter
                                 ? (struct point){PLU_PER_INCH, PLU_PER_INCH}
                                 : layout_dpi(layout, medium.width_plu, medium.height_plu);
    struct grid grid = {
        axis_create(whole->width_plu, medium.width_plu, borders.left_plu, borders.right_plu,
                    overlap_plu, dpi.x, medium.kind == MEDIUM_ROLL_X),
        axis_create(whole->height_plu, medium.height_plu, borders.top_plu, borders.bottom_plu,
                    overlap_plu, dpi.y, medium.kind == MEDIUM_ROLL),
    };
    struct tile_axis *along = medium.kind == MEDIUM_ROLL_X ? &grid.across : &grid.down;
    along->paper_plu = greater(along->paper_plu, medium.shortest_plu);
    return grid;
}

static double tile_count(const struct grid *grid)
{
    return grid->across.count * grid->down.count;
}

/* Fewer tiles, or as many on less paper. */
static bool is_better(const struct grid *grid, const struct grid *other)
{
    if (tile_count(grid) == tile_count(other))
        return grid->across.paper_plu * grid->down.paper_plu <
               other->across.paper_plu * other->down.paper_plu;
    return tile_count(other) == 0 || (tile_count(grid) > 0 && tile_count(grid) < tile_count(other));
}

/* Smaller tiles than a device's paper lie in its top left corner. */
static struct medium tile_medium(const struct layout *layout)
{
    const struct tile_choice *tile = &layout->setup->options->tile;
    struct medium medium = layout->medium;
    if (tile->kind != TILE_PAPER)
        return medium;
    const bool is_wide = medium.kind == MEDIUM_SHEET && medium.width_plu > medium.height_plu;
    const bool is_turned = tile->paper.name && is_wide;
    const double width_plu = is_turned ? tile->paper.height_plu : tile->paper.width_plu;
    const double height_plu = is_turned ? tile->paper.width_plu : tile->paper.height_plu;
    if (medium.kind == MEDIUM_ROLL)
        medium.height_plu = lesser(medium.height_plu, height_plu);
    if (medium.kind == MEDIUM_ROLL_X)
        medium.width_plu = lesser(medium.width_plu, width_plu);
    medium.margins.right_plu += greater(medium.width_plu - width_plu, 0);
    medium.margins.bottom_plu += greater(medium.height_plu - height_plu, 0);
    return medium;
}

static struct arrangement arrangement_moved(struct arrangement whole, struct transform move)
{
    const struct box size =
        transform_box(&move, (struct box){{0, 0}, {whole.width_plu, whole.height_plu}});
    whole.width_plu = box_width(size);
    whole.height_plu = box_height(size);
    whole.placement.plot_to_page = transform_then(whole.placement.plot_to_page, move);
    whole.placement.clip = transform_box(&move, whole.placement.clip);
    return whole;
}

/* Turns the paper or else `*whole`, if that is allowed and is better. */
static struct grid best_grid(const struct layout *layout, struct arrangement *whole)
{
    const struct medium medium = tile_medium(layout);
    const struct grid upright = grid_create(layout, medium, whole);
    if (layout->turns_paper) {
        const struct grid turned = grid_create(layout, medium_turned(medium), whole);
        return is_better(&turned, &upright) ? turned : upright;
    }
    /* A stretch belongs to the paper's axes, and does not turn with the drawing. */
    const double ratio = layout->setup->options->stretch.x / layout->setup->options->stretch.y;
    const struct arrangement turned_whole = arrangement_moved(
        *whole, (struct transform){0, -ratio, 1 / ratio, 0, ratio * whole->height_plu, 0});
    const struct grid turned = grid_create(layout, medium, &turned_whole);
    if (layout->rotation != ROTATE_AUTO || !is_better(&turned, &upright))
        return upright;
    *whole = turned_whole;
    return turned;
}

static struct box window_of(const struct grid *grid)
{
    const double left_plu = grid->across.border_plu;
    const double top_plu = grid->down.paper_plu - grid->down.border_plu;
    return (struct box){{left_plu, top_plu - grid->down.window_plu},
                        {left_plu + grid->across.window_plu, top_plu}};
}

/* A pair of ticks, outside the frame, on one vertical or horizontal line. */
static bool add_ticks(struct path_buffer *marks, struct point one, struct point other,
                      struct failure *failure)
{
    const struct point out =
        point_scale(point_sub(other, one), TICK_PLU / point_distance(one, other));
    return marks_add_line(marks, one, point_sub(one, out), failure) &&
           marks_add_line(marks, other, point_add(other, out), failure);
}

/* The frame is where to cut. The ticks show where the cut edge of the next tile goes. */
static bool add_guides(struct path_buffer *marks, const struct grid *grid, struct box frame,
                       uint32_t row, uint32_t column, struct failure *failure)
{
    const struct box window = window_of(grid);
    const double next_x = window.min.x + grid->across.step_plu;
    const double next_y = window.max.y - grid->down.step_plu;
    return path_rectangle(marks, frame, failure) &&
           (column + 1 >= grid->across.count ||
            add_ticks(marks, (struct point){next_x, frame.min.y},
                      (struct point){next_x, frame.max.y}, failure)) &&
           (row + 1 >= grid->down.count || add_ticks(marks, (struct point){frame.min.x, next_y},
                                                     (struct point){frame.max.x, next_y}, failure));
}

/* Under the frame, or over the drawing if --margin leaves no room there. */
static bool add_label(struct path_buffer *marks, const struct layout *layout,
                      const struct grid *grid, struct box frame, uint32_t row, uint32_t column,
                      struct failure *failure)
{
    char label[96];
    snprintf(label, sizeof label, "Row %u of %.0f, column %u of %.0f", row + 1, grid->down.count,
             column + 1, grid->across.count);
    const double room_plu = 0.7 * box_width(frame);
    const double height_plu =
        LABEL_HEIGHT_PLU * lesser(1, room_plu / lettering_width_plu(label, LABEL_HEIGHT_PLU));
    const double lowest_plu = layout->setup->medium.margins.bottom_plu + height_plu / 2;
    const struct point origin = {frame.min.x + height_plu,
                                 greater(frame.min.y - 1.5 * height_plu, lowest_plu)};
    return lettering_append(marks, label, origin, height_plu, failure);
}

static bool place_marks(const struct layout *layout, const struct grid *grid, uint32_t row,
                        uint32_t column, struct placement *placement, struct failure *failure)
{
    const double pen_plu = greater(MARK_WIDTH_PLU, layout->setup->options->min_line_width_plu);
    const double pixel_plu = greater(grid->across.pixel_plu, grid->down.pixel_plu);
    const struct box frame = box_grown(window_of(grid), pen_plu / 2 + 1.5 * pixel_plu);
    struct path_buffer marks = {0};
    const bool is_placed = add_guides(&marks, grid, frame, row, column, failure) &&
                           add_label(&marks, layout, grid, frame, row, column, failure) &&
                           marks_place(layout, &marks, placement, failure);
    path_free(&marks);
    return is_placed;
}

/* The part of the whole that a tile shows. */
static struct box part_of(const struct grid *grid, const struct arrangement *whole, uint32_t row,
                          uint32_t column)
{
    const struct point top_left = {column * grid->across.step_plu,
                                   whole->height_plu - row * grid->down.step_plu};
    return box_between(top_left, point_add(top_left, (struct point){grid->across.window_plu,
                                                                    -grid->down.window_plu}));
}

static bool is_left_out(const struct layout *layout, const struct arrangement *whole,
                        struct box part)
{
    const struct page page = {.placements = &whole->placement, .placement_count = 1};
    return layout->setup->options->skips_empty_tiles && !page_has_ink_in(&page, part);
}

static bool emit_map(const struct layout *layout, const struct grid *grid,
                     const struct arrangement *whole, const char *title, struct failure *failure)
{
    const struct box last =
        part_of(grid, whole, (uint32_t)grid->down.count - 1, (uint32_t)grid->across.count - 1);
    struct tile_map map =
        tile_map_of(window_of(grid), box_with_point(last, (struct point){0, whole->height_plu}));
    bool is_made = true;
    for (uint32_t row = 0; row < grid->down.count; row++) {
        for (uint32_t column = 0; is_made && column < grid->across.count; column++) {
            const struct box part = part_of(grid, whole, row, column);
            is_made =
                is_left_out(layout, whole, part) || tile_map_add(&map, part, row, column, failure);
        }
    }
    struct placement placements[2] = {arrangement_moved(*whole, map.whole_to_page).placement};
    const struct page page = {.width_plu = grid->across.paper_plu,
                              .height_plu = grid->down.paper_plu,
                              .placements = placements,
                              .placement_count = 2};
    is_made = is_made && tile_map_add_square(&map, layout->setup->options->stretch, failure) &&
              marks_place(layout, &map.marks, &placements[1], failure) &&
              layout_emit(layout, page, title, failure);
    path_free(&map.marks);
    return is_made;
}

static bool emit_tile(const struct layout *layout, const struct grid *grid,
                      const struct arrangement *whole, uint32_t row, uint32_t column,
                      const char *title, struct failure *failure)
{
    const struct box window = window_of(grid);
    const struct point top_left = {window.min.x - column * grid->across.step_plu,
                                   window.max.y + row * grid->down.step_plu};
    const struct box page = box_between(
        top_left,
        point_add(top_left, (struct point){grid->across.whole_plu, -grid->down.whole_plu}));
    const struct transform shift =
        transform_translation(top_left.x, top_left.y - whole->height_plu);
    struct placement placements[2] = {arrangement_moved(*whole, shift).placement};
    placements[0].clip = box_intersection(placements[0].clip, box_intersection(window, page));
    const struct page tile = {.width_plu = grid->across.paper_plu,
                              .height_plu = grid->down.paper_plu,
                              .placements = placements,
                              .placement_count = layout->has_marks ? 2 : 1};
    return (!layout->has_marks ||
            place_marks(layout, grid, row, column, &placements[1], failure)) &&
           layout_emit(layout, tile, title, failure);
}

bool tile_page(const struct layout *layout, const struct arrangement *whole, const char *title,
               struct failure *failure)
{
    struct arrangement posed = *whole;
    const struct grid grid = best_grid(layout, &posed);
    if (tile_count(&grid) == 0)
        return fail_usage(
            failure, "the borders and an overlap of %g mm fill the whole tile; reduce %s or %s",
            layout->setup->options->overlap_plu / PLU_PER_MM,
            option_spelled(layout->setup->context->caller, "overlap", NULL).text,
            option_spelled(layout->setup->context->caller, "margin", NULL).text);
    if (!sequence_expect(layout->out, tile_count(&grid), failure) ||
        (layout->setup->options->has_tile_map && !emit_map(layout, &grid, &posed, title, failure)))
        return false;
    uint32_t empty_count = 0;
    for (uint32_t row = 0; row < grid.down.count; row++) {
        for (uint32_t column = 0; column < grid.across.count; column++) {
            if (!keep_going(layout->setup->context, failure))
                return false;
            if (is_left_out(layout, &posed, part_of(&grid, &posed, row, column)))
                empty_count++;
            else if (!emit_tile(layout, &grid, &posed, row, column, title, failure))
                return false;
        }
    }
    if (empty_count > 0)
        report_news(layout->setup->context, "left out %u of %.0f tiles, which have no ink",
                    empty_count, tile_count(&grid));
    return true;
}
