#include "raster/compare/detail/grays.h"

#include <string.h>

#include "raster/compare/page_runs.h"
#include "raster/render/render.h"

/* As a printer would draw it. An image is drawn pixel for pixel, so that no line gains or loses. */
#define DRAWING_DPI 600.0
#define IMAGE_DPI_MIN 50.0
#define IMAGE_DPI_MAX 800.0
#define RIM_PLU (1 * PLU_PER_MM)

enum {
    STRIP_PX = 32,
    NOISE_LEVELS = 32,
    FIRST_UNEVEN = 256,
    UNEVEN_MAX = (1 << 26) - FIRST_UNEVEN,
    /* A map is at most half as fine again as a patch, and skewed a little. */
    WINDOW_SIDE = 2 * PATCH_SIDE
};

struct gray_maker {
    struct gray_map *map;
    int32_t samples; /* across a pixel of the map */
    int32_t y;
    uint32_t *sums; /* of each column of samples, for one row of the map */
    bool *has_ink;  /* of each strip of that row */
    struct row_buffer row;
};

static bool add_strip(struct gray_maker *maker, int32_t left, struct failure *failure)
{
    const int32_t samples = maker->samples;
    uint32_t *sums = maker->sums + (size_t)left * (size_t)samples;
    uint8_t depths[STRIP_PX];
    int32_t least = 255, most = 0, total = 0;
    for (int32_t x = 0; x < STRIP_PX; x++) {
        uint32_t sum = 0;
        for (int32_t i = 0; i < samples; i++)
            sum += sums[x * samples + i];
        const int32_t depth = (int32_t)sum / (samples * samples);
        depths[x] = (uint8_t)depth;
        least = min32(least, depth);
        most = max32(most, depth);
        total += depth;
    }
    memset(sums, 0, STRIP_PX * (size_t)samples * sizeof *sums);
    struct buffer *stored = &maker->map->depths;
    const size_t number = stored->count / STRIP_PX;
    if (most - least <= NOISE_LEVELS)
        return row_add(&maker->row, left, left + STRIP_PX, (uint32_t)total / STRIP_PX, failure);
    return (number < UNEVEN_MAX || fail_memory(failure)) &&
           buffer_append(stored, depths, sizeof depths, failure) &&
           row_add(&maker->row, left, left + STRIP_PX, FIRST_UNEVEN + (uint32_t)number, failure);
}

static bool take_row(void *owner, struct map_row row, struct failure *failure)
{
    struct gray_maker *maker = owner;
    const int32_t strip_samples = STRIP_PX * maker->samples;
    int32_t strip = 0;
    for (size_t i = 0; i < row.count; i++) {
        const uint32_t depth = 255U - rgb_to_gray(row.runs[i].shade);
        const int32_t left = run_left(row.runs[i]), right = run_right(row.runs[i]);
        for (int32_t x = left; x < right; x++)
            maker->sums[x] += depth;
        while ((strip + 1) * strip_samples <= left)
            strip++;
        for (int32_t k = strip; k * strip_samples < right; k++)
            maker->has_ink[k] = true;
    }
    if (++maker->y % maker->samples != 0)
        return true;
    maker->row.count = 0;
    for (strip = 0; strip < maker->map->strips.width_px / STRIP_PX; strip++) {
        if (maker->has_ink[strip] && !add_strip(maker, strip * STRIP_PX, failure))
            return false;
        maker->has_ink[strip] = false;
    }
    return run_map_add_row(&maker->map->strips, row_view(&maker->row), failure);
}

/* A page that is too large for more keeps the resolution of its ink. */
static double choose_dpi(const struct sheet *sheet, const struct page *page, double ink_dpi)
{
    const double dpi = sheet->shading->is_pixels ? clamp(PLU_PER_INCH / sheet->shading->pixel_plu,
                                                         IMAGE_DPI_MIN, IMAGE_DPI_MAX)
                                                 : DRAWING_DPI;
    struct failure refusal = {0};
    return page_runs_check_limits(page, dpi, sheet->ink.context, &refusal) ? dpi : ink_dpi;
}

bool gray_map_render(struct gray_map *map, const struct sheet *sheet, struct box box, double dpi,
                     struct failure *failure)
{
    struct placement placement;
    const struct page page = sheet_begin_page(sheet, box, &placement);
    const double drawn_dpi = choose_dpi(sheet, &page, dpi);
    struct gray_maker maker = {map, .samples = max32((int32_t)lround(drawn_dpi / PATCH_DPI), 1)};
    const double to_ink = dpi / PATCH_DPI, to_map = drawn_dpi / maker.samples / dpi;
    map->from_patches =
        transform_then(transform_then(transform_scaling(to_ink, to_ink), sheet->warp),
                       transform_scaling(to_map, to_map));
    const struct box on_page =
        box_intersection(box, transform_box(&sheet->pose, sheet->extent.sheet));
    const struct transform to_own_px = box_to_px(box, drawn_dpi / maker.samples);
    map->shown = sheet->plot->is_scan ? transform_box(&to_own_px, box_grown(on_page, -RIM_PLU))
                                      : BOX_EVERYTHING;
    const size_t strips = pixels_along(page.width_plu, drawn_dpi / maker.samples) / STRIP_PX + 2;
    map->strips =
        (struct run_map){.width_px = (int32_t)strips * STRIP_PX, .context = sheet->ink.context};
    const struct row_taker taker = {take_row, &maker, .context = sheet->ink.context};
    const bool is_made =
        (map->window = allocate((size_t)WINDOW_SIDE * WINDOW_SIDE, sizeof(float), failure)) !=
            NULL &&
        (maker.sums = allocate(strips * STRIP_PX * (size_t)maker.samples, sizeof *maker.sums,
                               failure)) != NULL &&
        (maker.has_ink = allocate(strips, sizeof *maker.has_ink, failure)) != NULL &&
        page_runs_render(&page, drawn_dpi, &taker, failure);
    free(maker.sums);
    free(maker.has_ink);
    free(maker.row.items);
    return is_made;
}

/* The pixels of the map that a patch is made from. */
struct window {
    int32_t left, top, right, bottom;
};

static struct window window_of(const struct gray_map *map, struct point corner)
{
    const struct box box = box_round_transformed(
        &map->from_patches, (struct box){corner, {corner.x + PATCH_SIDE, corner.y + PATCH_SIDE}});
    return (struct window){(int32_t)floor(box.min.x) - 1, (int32_t)floor(box.min.y) - 1,
                           (int32_t)ceil(box.max.x) + 2, (int32_t)ceil(box.max.y) + 2};
}

bool gray_map_is_even(const struct gray_map *map, struct point corner)
{
    const struct window window = window_of(map, corner);
    for (int32_t y = window.top; y < window.bottom; y++) {
        const struct map_row row = map_row_at(&map->strips, y);
        for (size_t i = row_find(row, window.left);
             i < row.count && run_left(row.runs[i]) < window.right; i++)
            if (row.runs[i].shade >= FIRST_UNEVEN)
                return false;
    }
    return true;
}

bool gray_map_shows(const struct gray_map *map, struct point point)
{
    const struct point own = transform_point(&map->from_patches, point);
    return box_contains(map->shown, (struct box){own, own});
}

static void read_row(const struct gray_map *map, struct window window, int32_t y, float *values)
{
    const struct map_row row = map_row_at(&map->strips, y);
    memset(values, 0, (size_t)(window.right - window.left) * sizeof *values);
    for (size_t i = row_find(row, window.left);
         i < row.count && run_left(row.runs[i]) < window.right; i++) {
        const struct map_run run = row.runs[i];
        const int32_t shade = (int32_t)run.shade, end = min32(run_right(run), window.right);
        const uint8_t *depths = shade < FIRST_UNEVEN
                                    ? NULL
                                    : map->depths.items + (size_t)(shade - FIRST_UNEVEN) * STRIP_PX;
        for (int32_t x = max32(run_left(run), window.left); x < end; x++)
            values[x - window.left] =
                (float)(depths != NULL ? depths[x - run_left(run)] : shade) * (1.0F / 255);
    }
}

void gray_map_read(const struct gray_map *map, struct point corner, struct patch *patch)
{
    const struct transform *to_own = &map->from_patches;
    if (to_own->xx == 1 && to_own->yy == 1 && to_own->dx == 0 && to_own->dy == 0) {
        const struct window same = {(int32_t)corner.x, .right = (int32_t)corner.x + PATCH_SIDE};
        for (int32_t y = 0; y < PATCH_SIDE; y++)
            read_row(map, same, (int32_t)corner.y + y, &patch->at[(size_t)y * PATCH_SIDE]);
        return;
    }
    const struct window window = window_of(map, corner);
    for (int32_t y = window.top; y < window.bottom; y++)
        read_row(map, window, y, map->window + (size_t)(y - window.top) * WINDOW_SIDE);
    const float across = (float)map->from_patches.xx, down = (float)map->from_patches.yx;
    for (int32_t y = 0; y < PATCH_SIDE; y++) {
        const struct point first = point_sub(
            transform_point(&map->from_patches, point_add(corner, (struct point){0.5, y + 0.5})),
            (struct point){window.left + 0.5, window.top + 0.5});
        for (int32_t x = 0; x < PATCH_SIDE; x++) {
            const float from_x = (float)first.x + across * (float)x;
            const float from_y = (float)first.y + down * (float)x;
            const int32_t column = (int32_t)from_x, row = (int32_t)from_y;
            patch->at[y * PATCH_SIDE + x] =
                value_between(&map->window[row * WINDOW_SIDE + column], WINDOW_SIDE,
                              from_x - (float)column, from_y - (float)row);
        }
    }
}

void gray_map_free(struct gray_map *map)
{
    run_map_clear(&map->strips);
    buffer_free(&map->depths);
    free(map->window);
}
