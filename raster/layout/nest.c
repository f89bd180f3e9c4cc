/*
 * The packer's strip starts at the top of the page and runs down it, in the order of printing; on
 * a cutter it runs to the right. Each piece is a sheet with the gap added to two of its sides.
 */
#include "raster/layout/nest.h"

#include <stdlib.h>

#include "raster/layout/marks.h"
#include "raster/layout/pack.h"

#define CORNER_MARK_PLU (5 * PLU_PER_MM)

struct nest {
    const struct layout *layout;
    const struct drawing *drawings;
    struct piece *pieces;
    size_t count;
    struct margins margins;
    struct placement *placements; /* room for every drawing and the marks */
    struct path_buffer marks;
};

static bool runs_along_x(const struct layout *layout)
{
    return layout->medium.kind == MEDIUM_ROLL_X;
}

/* The blank border of the drawing's sheet, where it is narrowest. */
static double blank_border_plu(const struct layout *layout, const struct drawing *drawing)
{
    const struct point low = point_sub(drawing->body.min, drawing->sheet.min);
    const struct point high = point_sub(drawing->sheet.max, drawing->body.max);
    return greater(lesser(lesser(low.x, low.y), lesser(high.x, high.y)), 0) * layout->scale *
           drawing->scale;
}

/* Blank borders may lie in a printer's margins, so that a 36 inch sheet fits a 36 inch roll. */
static struct margins margins_for(const struct layout *layout, double border_plu)
{
    const struct margins margins = layout->medium.margins;
    if (layout->margins_bind)
        return margins;
    return margins_at_least(
        (struct margins){margins.left_plu - border_plu, margins.bottom_plu - border_plu,
                         margins.right_plu - border_plu, margins.top_plu - border_plu},
        0);
}

static struct nest_strip strip_within(const struct layout *layout, struct margins margins)
{
    const struct box room =
        margins_inside(margins, layout->medium.width_plu, layout->medium.height_plu);
    const double gap_plu = layout->setup->options->gap_plu;
    const double width_plu = box_width(room) + gap_plu, height_plu = box_height(room) + gap_plu;
    return (struct nest_strip){runs_along_x(layout) ? height_plu : width_plu,
                               runs_along_x(layout) ? width_plu : height_plu,
                               layout->rotation == ROTATE_AUTO};
}

static struct piece piece_of(const struct layout *layout, const struct drawing *drawing)
{
    const struct transform pose =
        layout_pose(layout, layout->rotation, layout->scale * drawing->scale);
    const struct box sheet = transform_box(&pose, drawing->sheet);
    const double gap_plu = layout->setup->options->gap_plu;
    const double width_plu = greater(box_width(sheet), 1) + gap_plu;
    const double height_plu = greater(box_height(sheet), 1) + gap_plu;
    return (struct piece){.across = runs_along_x(layout) ? height_plu : width_plu,
                          .along = runs_along_x(layout) ? width_plu : height_plu};
}

/* Judged without its border, since that of another drawing may be narrower. */
bool nest_takes(const struct layout *layout, const struct drawing *drawing)
{
    const struct piece piece = piece_of(layout, drawing);
    return piece_fits(strip_within(layout, layout->medium.margins), piece.across, piece.along);
}

static struct point page_size(const struct nest *nest, uint32_t strip)
{
    const struct medium *medium = &nest->layout->medium;
    double length_plu = 0;
    for (const struct piece *piece = nest->pieces; piece < nest->pieces + nest->count; piece++)
        if (piece->strip == strip)
            length_plu = greater(length_plu, piece->at_along +
                                                 (piece->is_turned ? piece->across : piece->along));
    length_plu -= nest->layout->setup->options->gap_plu;
    struct point size = {medium->width_plu, medium->height_plu};
    if (medium->kind == MEDIUM_ROLL)
        size.y = clamp(length_plu + nest->margins.top_plu + nest->margins.bottom_plu,
                       medium->shortest_plu, size.y);
    if (medium->kind == MEDIUM_ROLL_X)
        size.x = clamp(length_plu + nest->margins.left_plu + nest->margins.right_plu,
                       medium->shortest_plu, size.x);
    return size;
}

/* They lie on the lines to be cut, and so need no gap. */
static bool add_corner_marks(struct path_buffer *marks, struct box sheet, struct failure *failure)
{
    const double leg_plu = lesser(CORNER_MARK_PLU, lesser(box_width(sheet), box_height(sheet)) / 4);
    for (int i = 0; i < 4; i++) {
        const struct point corner = {i & 1 ? sheet.max.x : sheet.min.x,
                                     i & 2 ? sheet.max.y : sheet.min.y};
        const struct point in = {i & 1 ? -leg_plu : leg_plu, i & 2 ? -leg_plu : leg_plu};
        if (!marks_add_line(marks, (struct point){corner.x + in.x, corner.y}, corner, failure) ||
            !path_line(marks, (struct point){corner.x, corner.y + in.y}, failure))
            return false;
    }
    return true;
}

static struct placement place_piece(const struct nest *nest, size_t index, struct box room)
{
    const struct layout *layout = nest->layout;
    const struct piece *piece = &nest->pieces[index];
    const struct transform pose =
        layout_pose(layout, piece->is_turned ? ROTATE_90 : layout->rotation,
                    layout->scale * nest->drawings[index].scale);
    const struct box sheet = transform_box(&pose, nest->drawings[index].sheet);
    const struct point corner =
        runs_along_x(layout)
            ? point_add(room.min, (struct point){piece->at_along, piece->at_across})
            : (struct point){room.min.x + piece->at_across,
                             room.max.y - piece->at_along - box_height(sheet)};
    struct placement placement =
        drawing_placed(&nest->drawings[index], pose, point_sub(corner, sheet.min));
    /* White marks can lie outside a cropped sheet, and must not erase a neighbour. */
    placement.clip = transform_box(&placement.plot_to_page, nest->drawings[index].sheet);
    return placement;
}

static bool emit_strip(struct nest *nest, uint32_t strip, struct failure *failure)
{
    const struct layout *layout = nest->layout;
    const struct point size = page_size(nest, strip);
    const struct box room = margins_inside(nest->margins, size.x, size.y);
    struct page page = {.width_plu = size.x, .height_plu = size.y, .placements = nest->placements};
    path_clear(&nest->marks);
    for (size_t i = 0; i < nest->count; i++) {
        if (nest->pieces[i].strip != strip)
            continue;
        const struct placement placement = place_piece(nest, i, room);
        nest->placements[page.placement_count++] = placement;
        if (!add_corner_marks(&nest->marks, placement.clip, failure))
            return false;
    }
    return (!layout->has_marks ||
            marks_place(layout, &nest->marks, &nest->placements[page.placement_count++],
                        failure)) &&
           layout_emit(layout, page, "", failure);
}

static bool pack_and_emit(struct nest *nest, struct failure *failure)
{
    double border_plu = HUGE_VAL;
    for (size_t i = 0; i < nest->count; i++) {
        nest->pieces[i] = piece_of(nest->layout, &nest->drawings[i]);
        border_plu = lesser(border_plu, blank_border_plu(nest->layout, &nest->drawings[i]));
    }
    nest->margins = margins_for(nest->layout, border_plu);
    if (!pack_pieces(strip_within(nest->layout, nest->margins), nest->pieces, nest->count,
                     nest->layout->setup->context, failure))
        return false;
    uint32_t last_strip = 0;
    for (size_t i = 0; i < nest->count; i++)
        last_strip = nest->pieces[i].strip > last_strip ? nest->pieces[i].strip : last_strip;
    for (uint32_t strip = 0; strip <= last_strip; strip++)
        if (!emit_strip(nest, strip, failure))
            return false;
    return true;
}

bool nest_pages(const struct layout *layout, const struct drawing *drawings, size_t count,
                struct failure *failure)
{
    struct nest nest = {.layout = layout, .drawings = drawings, .count = count};
    nest.pieces = allocate(count, sizeof *nest.pieces, failure);
    nest.placements = allocate(count + 1, sizeof *nest.placements, failure);
    const bool is_done = nest.pieces && nest.placements && pack_and_emit(&nest, failure);
    free(nest.pieces);
    free(nest.placements);
    path_free(&nest.marks);
    return is_done;
}
