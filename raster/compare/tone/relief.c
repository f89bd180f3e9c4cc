#include "raster/compare/tone/relief.h"

/* Texture has narrow gaps, covers more than lettering does, and is faint once it is blurred. */
enum { TEXTURE_GAP_REACH = 2, TEXTURE_REACH = 6, TEXTURE_MAX = 40 };

static void find_rise(struct plane *rise, const struct plane *values, int32_t reach)
{
    struct plane ground = *rise = *values;
    plane_level(&ground, reach);
    plane_subtract(rise, &ground);
}

void relief_find(struct relief *relief, const struct plane *depths, bool is_light)
{
    const struct plane *values = &relief->values;
    relief->values = *depths;
    if (is_light)
        plane_invert(&relief->values);
    relief->peaks = *values;
    plane_grow(&relief->peaks, 1);
    find_rise(&relief->lines, values, LINE_REACH);
    relief->texture = relief->lines;
    plane_grow(&relief->texture, TEXTURE_GAP_REACH);
    plane_shrink(&relief->texture, TEXTURE_GAP_REACH + TEXTURE_REACH);
    plane_grow(&relief->texture, TEXTURE_REACH);
    for (int32_t i = 0; i < TILE_AREA; i++)
        relief->texture.at[i] =
            relief->texture.at[i] < TEXTURE_MAX ? relief->texture.at[i] : TEXTURE_MAX;
    plane_subtract(&relief->lines, &relief->texture);
    find_rise(&relief->near, values, LINE_REACH + 2);
    plane_subtract(&relief->near, &relief->texture);
    plane_grow(&relief->near, 1);
}
