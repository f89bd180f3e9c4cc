#include "raster/compare/tone/relief.h"

/* Texture has narrow gaps, covers more than lettering does, and is faint once it is blurred. */
enum { TEXTURE_GAP_REACH = 2, TEXTURE_REACH = 6, TEXTURE_MAX = 40 };

static void find_rise(struct plane *rise, const struct plane *values, int32_t reach)
{
    struct plane ground = *rise = *values;
    plane_level(&ground, reach);
    plane_subtract(rise, &ground);
}

/* A light line lies on an area. The mere gap between two dark lines may fill with ink. */
static void leave_out_gaps(struct plane *lines, const struct plane *depths)
{
    struct plane below_area = *depths, excess = *lines;
    plane_shrink(&below_area, LINE_REACH);
    plane_grow(&below_area, 2 * LINE_REACH + 1);
    plane_subtract(&below_area, depths);
    plane_subtract(&excess, &below_area);
    plane_subtract(lines, &excess);
}

void relief_find(struct relief *relief, const struct plane *depths, bool is_light,
                 int32_t stray_cells)
{
    const struct plane *values = &relief->values;
    relief->values = *depths;
    if (is_light)
        plane_invert(&relief->values);
    relief->peaks = *values;
    plane_grow(&relief->peaks, stray_cells);
    find_rise(&relief->lines, values, LINE_REACH);
    relief->texture = relief->lines;
    plane_grow(&relief->texture, TEXTURE_GAP_REACH);
    plane_shrink(&relief->texture, TEXTURE_GAP_REACH + TEXTURE_REACH);
    plane_grow(&relief->texture, TEXTURE_REACH);
    for (int32_t i = 0; i < TILE_AREA; i++)
        relief->texture.at[i] =
            relief->texture.at[i] < TEXTURE_MAX ? relief->texture.at[i] : TEXTURE_MAX;
    plane_subtract(&relief->lines, &relief->texture);
    if (is_light)
        leave_out_gaps(&relief->lines, depths);
    find_rise(&relief->near, values, LINE_REACH + 2);
    plane_subtract(&relief->near, &relief->texture);
    plane_grow(&relief->near, stray_cells);
}
