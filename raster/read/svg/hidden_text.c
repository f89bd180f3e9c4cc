#include "raster/read/svg/hidden_text.h"

#include "raster/read/svg/walk.h"

/* Vertical text goes down the page. */
void svg_fit_hidden_text(struct plot *plot, const struct svg_region *region)
{
    const struct box from = region->text_box, to = region->box;
    const bool turns = box_width(from) > box_height(from) && box_height(to) > box_width(to);
    const struct transform map = transform_then(
        transform_then(transform_inverse(svg_unit_to_box(from)),
                       turns ? (struct transform){0, 1, -1, 0, 0, 1} : TRANSFORM_IDENTITY),
        svg_unit_to_box(to));
    for (size_t i = 0; i < region->run_count; i++) {
        struct text_run *run = &plot->text_runs.items[region->first_run + i];
        run->is_in_reading_order = true;
        const struct point across = transform_vector(&map, run->across);
        run->origin = transform_point(&map, run->origin);
        run->across = point_scale(across, 1 / point_length(across));
        run->up = transform_vector(&map, run->up);
        for (uint32_t n = 0; n < run->character_count; n++) {
            struct text_character *character = &plot->characters.items[run->first_character + n];
            const struct point at =
                transform_vector(&map, (struct point){character->x_plu, character->y_plu});
            *character = (struct text_character){
                (float)at.x, (float)at.y, (float)(character->advance_plu * point_length(across))};
        }
    }
}
