#include "raster/read/svg/hidden_text.h"

#include "raster/base/text.h"
#include "raster/read/svg/walk.h"

static struct point turned_vector(const struct transform *transform, struct point vector)
{
    return point_sub(transform_point(transform, vector),
                     transform_point(transform, (struct point){0, 0}));
}

static bool is_right_to_left(uint32_t code_point)
{
    return (code_point >= 0x590 && code_point <= 0x8ff) ||
           (code_point >= 0xfb1d && code_point <= 0xfefc);
}

static void mirror_characters(struct text_character *first, struct text_character *last,
                              struct point across)
{
    const struct point ends =
        point_add((struct point){first->x_plu + last->x_plu, first->y_plu + last->y_plu},
                  point_scale(across, last->advance_plu));
    for (struct text_character *each = first; each <= last; each++) {
        each->x_plu = (float)(ends.x - each->x_plu - across.x * each->advance_plu);
        each->y_plu = (float)(ends.y - each->y_plu - across.y * each->advance_plu);
    }
}

/* A reader of PDF takes the order of letters from their places. */
static void turn_round_phrases(struct plot *plot, const struct text_run *run)
{
    struct text_character *characters = plot->characters.items + run->first_character,
                          *first = NULL, *last = NULL;
    const char *text = text_run_text(plot, run);
    for (uint32_t i = 0; i <= run->character_count; i++) {
        const uint32_t code_point = i < run->character_count ? text_take_character(&text) : 0;
        if (is_right_to_left(code_point)) {
            last = &characters[i];
            first = first != NULL ? first : last;
        } else if (code_point != ' ' && first != NULL) {
            mirror_characters(first, last, run->across);
            first = NULL;
        }
    }
}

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
        turn_round_phrases(plot, run);
        const struct point across = turned_vector(&map, run->across);
        run->origin = transform_point(&map, run->origin);
        run->across = point_scale(across, 1 / point_length(across));
        run->up = turned_vector(&map, run->up);
        for (uint32_t n = 0; n < run->character_count; n++) {
            struct text_character *character = &plot->characters.items[run->first_character + n];
            const struct point at =
                turned_vector(&map, (struct point){character->x_plu, character->y_plu});
            *character = (struct text_character){
                (float)at.x, (float)at.y, (float)(character->advance_plu * point_length(across))};
        }
    }
}
