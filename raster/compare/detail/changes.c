#include "raster/compare/detail/changes.h"

#include "raster/compare/detail/grays.h"
#include "raster/compare/detail/spots.h"
#include "raster/compare/difference.h"

/* The noise is the misfit that this share of the squares with ink do not pass. */
#define NOISE_RANK 0.85
#define NOISE_FACTOR 1.7F
/* A changed digit may show no greater misfit than this. */
#define DIGIT_SHARE 0.48F
/* A speck of dust is this long at most, and a change has this much more mass than any. */
#define DUST_PX_MAX 10.0
#define DUST_FACTOR 1.3F
/* The least mass of a decimal point, and that of a piece of a stroke even on a dusty sheet. */
#define POINT_PX 2.0F
#define STROKE_PX 1.4F
/* Black and white may lose a line that is lighter than this, once it is blurred. */
#define KEPT_DEPTH 0.55F
#define DIGIT_PIXEL_PLU_MAX (0.15 * PLU_PER_MM)

struct detail_finder {
    const struct sheet_pair *setup;
    const struct sheet *sheets[2]; /* the fixed one first */
    struct gray_map maps[2];
    struct misfit misfit;
    struct spots spots;
    float least_share;
    float dust_px[2]; /* the greatest mass of it on each sheet */
};

static bool gather_spots(struct detail_finder *finder, struct failure *failure)
{
    const struct point size_px = point_scale(
        point_sub(finder->setup->box.max, finder->setup->box.min), PATCH_DPI / PLU_PER_INCH);
    for (int32_t top = -PATCH_MARGIN; top + PATCH_MARGIN < size_px.y; top += PATCH_INNER)
        for (int32_t left = -PATCH_MARGIN; left + PATCH_MARGIN < size_px.x; left += PATCH_INNER) {
            const struct point corner = {left, top};
            if (gray_map_is_even(&finder->maps[0], corner) &&
                gray_map_is_even(&finder->maps[1], corner))
                continue;
            for (size_t side = 0; side < 2; side++)
                gray_map_read(&finder->maps[side], corner, &finder->misfit.sheets[side]);
            misfit_find(&finder->misfit);
            if (!keep_going(finder->sheets[0]->ink.context, failure) ||
                !spots_gather(&finder->spots, &finder->misfit, left, top, failure))
                return false;
        }
    return true;
}

static float noise_of(const struct spots *spots)
{
    uint64_t count = 0, below = 0;
    for (size_t bin = 0; bin < SHARE_BINS; bin++)
        count += spots->squares[bin];
    size_t bin = 0;
    while ((double)(below += spots->squares[bin]) < NOISE_RANK * (double)count)
        bin++;
    return (float)bin / SHARE_BINS;
}

static bool is_on_both(const struct detail_finder *finder, const struct spot *spot)
{
    return gray_map_shows(&finder->maps[0], spot->peak) &&
           gray_map_shows(&finder->maps[1], spot->peak);
}

static void set_limits(struct detail_finder *finder)
{
    finder->least_share = LEAST_SHARE + NOISE_FACTOR * noise_of(&finder->spots);
    for (size_t i = 0; i < finder->spots.all.count; i++) {
        const struct spot *spot = &finder->spots.all.items[i];
        if (spot->setting == SPOT_ALONE && spot->length_px <= DUST_PX_MAX &&
            is_on_both(finder, spot) && finder->sheets[spot->owner]->plot->is_scan)
            finder->dust_px[spot->owner] =
                greater_float(finder->dust_px[spot->owner], spot->mass_px);
    }
}

static bool is_change(const struct detail_finder *finder, const struct spot *spot)
{
    const float dust_px = DUST_FACTOR * finder->dust_px[spot->owner];
    return spot->share >= finder->least_share && spot->setting != SPOT_ALONE &&
           spot->mass_px >
               (spot->setting == SPOT_JOINING ? STROKE_PX : greater_float(dust_px, POINT_PX)) &&
           (spot->depth >= KEPT_DEPTH || finder->sheets[1 - spot->darker]->shading->has_tones) &&
           is_on_both(finder, spot);
}

static int compare_pixels(const void *a, const void *b)
{
    const struct spot_pixel *first = a, *second = b;
    return first->y != second->y ? first->y - second->y : first->x - second->x;
}

/* The pixels are in order. */
static bool add_side(const struct detail_finder *finder, size_t side, struct run_map *only,
                     struct failure *failure)
{
    const struct spot_pixel *pixels = finder->spots.pixels.items;
    const size_t count = finder->spots.pixels.count;
    const double scale = finder->setup->dpi / PATCH_DPI;
    struct run_map map = {.width_px = only->width_px, .context = only->context};
    struct row_buffer row = {0};
    bool is_added = true;
    size_t first = 0;
    for (int32_t y = 0; is_added && y < map_height_px(only); y++) {
        const int32_t patch_y = (int32_t)(y / scale);
        while (first < count && pixels[first].y < patch_y)
            first++;
        row.count = 0;
        for (size_t i = first; is_added && i < count && pixels[i].y == patch_y; i++) {
            const struct spot *spot = &finder->spots.all.items[pixels[i].spot];
            if (spot->darker == side && is_change(finder, spot))
                is_added =
                    row_add(&row, max32((int32_t)(pixels[i].x * scale), 0),
                            min32((int32_t)((pixels[i].x + 1) * scale), map.width_px), 0, failure);
        }
        is_added = is_added && run_map_add_row(&map, row_view(&row), failure);
    }
    is_added = is_added && difference_add(only, &map, failure);
    free(row.items);
    run_map_clear(&map);
    return is_added;
}

static bool find(struct detail_finder *finder, struct run_map only[2], struct failure *failure)
{
    const struct sheet_pair *setup = finder->setup;
    for (size_t side = 0; side < 2; side++) {
        finder->sheets[side] = &setup->sheets[side ^ setup->fixed];
        if (!gray_map_render(&finder->maps[side], finder->sheets[side], setup->box, setup->dpi,
                             failure))
            return false;
    }
    if (!gather_spots(finder, failure))
        return false;
    set_limits(finder);
    if (finder->spots.pixels.count == 0)
        return true;
    qsort(finder->spots.pixels.items, finder->spots.pixels.count, sizeof(struct spot_pixel),
          compare_pixels);
    return add_side(finder, 0, &only[setup->fixed], failure) &&
           add_side(finder, 1, &only[1 - setup->fixed], failure);
}

bool detail_changes_add(const struct sheet_pair *setup, struct run_map only[2], bool *is_rough,
                        struct failure *failure)
{
    struct detail_finder *finder = allocate(1, sizeof *finder, failure);
    if (finder == NULL)
        return false;
    finder->setup = setup;
    const bool is_found = find(finder, only, failure);
    *is_rough = finder->least_share > DIGIT_SHARE;
    for (size_t side = 0; side < 2; side++) {
        *is_rough |= setup->sheets[side].shading->pixel_plu > DIGIT_PIXEL_PLU_MAX;
        gray_map_free(&finder->maps[side]);
    }
    free(finder->spots.all.items);
    free(finder->spots.pixels.items);
    free(finder);
    return is_found;
}
