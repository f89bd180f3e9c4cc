/*
 * The cells are laid out in a view: the page as the reader holds it, with the drawings upright.
 * The view is the page itself or the page turned, whichever shows the first drawing larger.
 */
#include "raster/layout/number_up.h"

#define CELL_GAP_PLU (2 * PLU_PER_MM)

struct cell_view {
    struct point page_size;
    struct transform to_page;
    struct box room;
    uint32_t column_count, row_count;
};

static struct box cell_of(const struct cell_view *view, uint32_t index, uint32_t order)
{
    uint32_t column =
        order & CELLS_BY_COLUMN ? index / view->row_count : index % view->column_count;
    uint32_t row = order & CELLS_BY_COLUMN ? index % view->row_count : index / view->column_count;
    if (order & CELLS_FROM_RIGHT)
        column = view->column_count - 1 - column;
    if (!(order & CELLS_FROM_BOTTOM))
        row = view->row_count - 1 - row;
    const struct point size = {box_width(view->room) / view->column_count,
                               box_height(view->room) / view->row_count};
    const struct point corner =
        point_add(view->room.min, (struct point){column * size.x, row * size.y});
    const double inset_plu = lesser(CELL_GAP_PLU / 2, lesser(size.x, size.y) / 10);
    return box_grown((struct box){corner, point_add(corner, size)}, -inset_plu);
}

/* A roll gives pages in the proportions of ISO paper. */
static struct point page_size(const struct medium *medium)
{
    struct point size = {medium->width_plu, medium->height_plu};
    if (medium->kind == MEDIUM_ROLL)
        size.y = clamp(size.x * M_SQRT2, medium->shortest_plu, size.y);
    if (medium->kind == MEDIUM_ROLL_X)
        size.x = clamp(size.y * M_SQRT2, medium->shortest_plu, size.x);
    return size;
}

static struct cell_view best_view(const struct layout *layout, struct box sheet)
{
    const uint32_t count = layout->setup->options->number_up;
    uint32_t fewer = (uint32_t)sqrt(count);
    while (count % fewer != 0)
        fewer--;
    struct cell_view best = {0};
    double best_scale = -1;
    for (uint32_t way = 0; way < 4; way++) {
        const bool is_turned = way >= 2;
        const struct medium medium =
            is_turned && layout->turns_paper ? medium_turned(layout->medium) : layout->medium;
        const enum rotation automatic = is_turned && !layout->turns_paper ? ROTATE_90 : ROTATE_0;
        struct cell_view view = {
            .page_size = page_size(&medium),
            .to_page = layout_pose(
                layout, layout->rotation != ROTATE_AUTO ? layout->rotation : automatic, 1),
            .column_count = way % 2 ? fewer : count / fewer,
            .row_count = way % 2 ? count / fewer : fewer,
        };
        const struct transform from_page = transform_inverse(view.to_page);
        view.room = transform_box(
            &from_page, margins_inside(medium.margins, view.page_size.x, view.page_size.y));
        const double scale = scale_to_fit(sheet, cell_of(&view, 0, 0));
        if (scale > best_scale * (1 + 1e-6)) {
            best = view;
            best_scale = scale;
        }
    }
    return best;
}

bool number_up_page(const struct layout *layout, const struct drawing *drawings, size_t count,
                    struct failure *failure)
{
    const struct cell_view view = best_view(layout, drawings->sheet);
    struct placement placements[CELLS_MAX];
    for (uint32_t i = 0; i < count; i++) {
        const struct box sheet = drawings[i].sheet;
        const struct box cell = cell_of(&view, i, layout->setup->options->number_up_layout);
        const double most = scale_to_fit(sheet, cell);
        const double scale =
            lesser(most, layout->scale * (layout->sizing == SIZE_TO_SCALE ? 1 : most));
        if (!layout->setup->options->shrink && scale < layout->scale)
            return fail(failure, "%s would shrink page %u to %.4g%%, but the option shrink is off",
                        option_spelled(layout->setup->context->caller, "number-up", NULL).text,
                        drawings[i].number, 100 * scale);
        const struct point shift =
            point_sub(box_center(cell), point_scale(box_center(sheet), scale));
        placements[i] = drawing_placed(
            &drawings[i], transform_then(transform_scaling(scale, scale), view.to_page),
            transform_vector(&view.to_page, shift));
    }
    const struct page page = {.width_plu = view.page_size.x,
                              .height_plu = view.page_size.y,
                              .placements = placements,
                              .placement_count = count};
    return layout_emit(layout, page, drawings->title, failure);
}
