#include "raster/layout/copies.h"

#include <stdlib.h>

bool copies_side_by_side(const struct layout *layout, const struct arrangement *first,
                         const struct drawing *drawing, uint32_t count, struct failure *failure)
{
    const struct medium *medium = &layout->medium;
    const struct box room = margins_inside(medium->margins, medium->width_plu, medium->height_plu);
    const struct box body =
        box_intersection(transform_box(&first->placement.plot_to_page, drawing->body), room);
    const double gap_plu = layout->setup->options->gap_plu;
    const struct point pitch = {greater(box_width(body) + gap_plu, 1),
                                greater(box_height(body) + gap_plu, 1)};
    const uint32_t across_count =
        (uint32_t)clamp(1 + (room.max.y - body.max.y) / pitch.y, 1, count);
    const uint32_t along_count = (uint32_t)clamp(1 + (room.max.x - body.max.x) / pitch.x, 1, count);
    struct placement *placements = allocate(count, sizeof *placements, failure);
    bool is_made = placements != NULL;
    while (is_made && count > 0) {
        struct page page = {.height_plu = first->height_plu, .placements = placements};
        for (uint32_t along = 0; along < along_count && count > 0; along++) {
            page.width_plu = lesser(first->width_plu + along * pitch.x, medium->width_plu);
            for (uint32_t across = 0; across < across_count && count > 0; across++, count--) {
                const struct transform move =
                    transform_translation(along * pitch.x, across * pitch.y);
                placements[page.placement_count++] = (struct placement){
                    drawing->plot, transform_then(first->placement.plot_to_page, move),
                    transform_box(&move, first->placement.clip), drawing->sheet};
            }
        }
        is_made = layout_emit(layout, page, drawing->title, failure);
    }
    free(placements);
    return is_made;
}
