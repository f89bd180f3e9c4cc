#include "raster/compare/fit.h"

#include <stdlib.h>

#include "core/integer.h"

#define PART_MM 10.0
/* The edge of a change may show this far outside its place. */
#define EDGE_MM 0.5
/* Of the parts that have ink. */
#define LOOSE_SHARE_MAX 0.25

enum { KNOWN_MAX = 2000, DETAILS_MAX = 20 };
enum { HAS_INK = 1, IS_LOOSE = 2 };

/* The sheet in squares. */
struct parts {
    int32_t side_px, width, height;
    uint8_t *flags;
};

static bool is_detail(struct box box, double px_per_mm)
{
    const double long_mm = greater(box_width(box), box_height(box)) / px_per_mm;
    const double short_mm = lesser(box_width(box), box_height(box)) / px_per_mm;
    return long_mm <= 1.5 || long_mm <= lesser(6 * short_mm, 8);
}

static bool is_known(const struct fit_setup *setup, struct box box)
{
    box = box_grown(box, EDGE_MM * setup->px_per_mm);
    for (size_t list = 0; list < COUNT_OF(setup->known); list++)
        for (size_t i = 0; i < setup->known[list]->count; i++)
            if (box_overlaps(box, setup->known[list]->items[i].box))
                return true;
    return false;
}

static uint8_t *row_of(const struct parts *parts, int32_t y_px)
{
    return parts->flags + (size_t)(y_px / parts->side_px) * (size_t)parts->width;
}

/* The parts next to a sliver are loose too. */
static void flag_loose(const struct parts *parts, struct box box)
{
    const int32_t side_px = parts->side_px;
    for (int32_t y = max32((int32_t)box.min.y / side_px - 1, 0);
         y < min32((int32_t)box.max.y / side_px + 2, parts->height); y++)
        for (int32_t x = max32((int32_t)box.min.x / side_px - 1, 0);
             x < min32((int32_t)box.max.x / side_px + 2, parts->width); x++)
            row_of(parts, y * side_px)[x] |= IS_LOOSE;
}

static bool has_few_loose(const struct parts *parts, double share_max)
{
    double inked = 0, loose = 0;
    for (size_t i = 0; i < (size_t)parts->width * (size_t)parts->height; i++) {
        inked += (parts->flags[i] & HAS_INK) != 0;
        loose += parts->flags[i] == (HAS_INK | IS_LOOSE);
    }
    return loose <= share_max * inked;
}

static bool map_loose(const struct parts *parts, const struct run_map *ink, struct run_map *loose,
                      struct failure *failure)
{
    *loose = (struct run_map){.width_px = ink->width_px, .context = ink->context};
    struct row_buffer row = {0};
    bool is_mapped = true;
    for (int32_t y = 0; is_mapped && y < map_height_px(ink); y++) {
        row.count = 0;
        for (int32_t x = 0; is_mapped && x < parts->width; x++)
            is_mapped = (row_of(parts, y)[x] & IS_LOOSE) == 0 ||
                        row_add(&row, x * parts->side_px, (x + 1) * parts->side_px, 0, failure);
        is_mapped = is_mapped && run_map_add_row(loose, row_view(&row), failure);
    }
    free(row.items);
    return is_mapped;
}

bool fit_judge(const struct fit_setup *setup, struct fit *fit, struct failure *failure)
{
    const struct run_map *ink = setup->ink;
    const size_t known_count = setup->known[0]->count + setup->known[1]->count;
    const size_t details_max = known_count + DETAILS_MAX;
    if (known_count > KNOWN_MAX)
        return true;
    const int32_t side_px = (int32_t)ceil(PART_MM * setup->px_per_mm);
    struct parts parts = {side_px, ink->width_px / side_px + 1, map_height_px(ink) / side_px + 1,
                          NULL};
    if ((parts.flags = allocate((size_t)parts.width, (size_t)parts.height, failure)) == NULL)
        return false;
    for (int32_t y = 0; y < map_height_px(ink); y++)
        flag_cells(map_row_at(ink, y), side_px, row_of(&parts, y));
    size_t detail_count = 0;
    for (size_t i = 0; i < setup->found->count && detail_count <= details_max; i++) {
        const struct box box = setup->found->items[i].box;
        if (is_known(setup, box))
            continue;
        if (is_detail(box, setup->px_per_mm))
            detail_count++;
        else
            flag_loose(&parts, box);
    }
    fit->is_close = detail_count <= details_max &&
                    has_few_loose(&parts, setup->has_tones ? LOOSE_SHARE_MAX : 0);
    const bool is_judged = !fit->is_close || map_loose(&parts, ink, &fit->loose, failure);
    free(parts.flags);
    return is_judged;
}
