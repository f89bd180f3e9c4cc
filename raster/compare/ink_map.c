#include "raster/compare/ink_map.h"

#include "core/integer.h"
#include "raster/render/render.h"

struct map_writer {
    struct writer writer;
    struct run_map *map;
    const struct shading *shading;
    uint32_t palette_shades[256];
};

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    (void)failure;
    struct map_writer *self = (struct map_writer *)writer;
    for (uint32_t i = 0; i < raster->palette_count; i++)
        self->palette_shades[i] = shade_of(self->shading, raster->palette[i]);
    return true;
}

static bool find_runs(const struct map_writer *self, const struct band *band, uint32_t y,
                      uint32_t *starts, struct row_buffer *row, struct failure *failure)
{
    const enum band_format format = band->raster->format;
    const uint8_t *pixels = band_row(band, y);
    const size_t count = band_row_runs(band, y, starts);
    row->count = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t value = band_value(format, pixels, starts[i]);
        if (value == 0)
            continue;
        const uint32_t shade = format == BAND_RGB ? shade_of(self->shading, value ^ RGB_WHITE)
                                                  : self->palette_shades[value];
        if (shade != SHADE_PAPER &&
            !row_add(row, (int32_t)starts[i], (int32_t)starts[i + 1], shade, failure))
            return false;
    }
    return true;
}

/* Each row becomes its count, and then its runs. */
static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const size_t start_count = (size_t)band->raster->width_px + BAND_RUNS_SLACK;
    struct row_buffer row = {0};
    bool is_encoded = array_reserve(*scratch, start_count * sizeof(uint32_t), failure);
    for (uint32_t y = 0; is_encoded && y < band->row_count; y++) {
        is_encoded = find_runs((const struct map_writer *)writer, band, y,
                               (uint32_t *)(void *)scratch->items, &row, failure);
        const uint64_t count = row.count;
        is_encoded = is_encoded && buffer_append(encoded, &count, sizeof count, failure) &&
                     (count == 0 ||
                      buffer_append(encoded, row.items, row.count * sizeof *row.items, failure));
    }
    free(row.items);
    return is_encoded;
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    const struct map_writer *self = (struct map_writer *)writer;
    for (size_t at = 0; at < encoded->count;) {
        uint64_t count;
        memcpy(&count, encoded->items + at, sizeof count);
        at += sizeof count;
        const struct map_row row = {(const void *)(encoded->items + at), (size_t)count};
        if (!run_map_add_row(self->map, row, failure))
            return false;
        at += row.count * sizeof *row.runs;
    }
    return true;
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    (void)writer, (void)is_complete, (void)failure;
    return true;
}

bool ink_map_render(struct run_map *map, const struct page *page, double dpi,
                    const struct shading *shading, struct failure *failure)
{
    const struct render_settings settings = {.dpi_x = dpi,
                                             .dpi_y = dpi,
                                             .width_px = pixels_along(page->width_plu, dpi),
                                             .height_px = pixels_along(page->height_plu, dpi),
                                             .color = COLOR_RGB,
                                             .context = map->context};
    struct map_writer writer = {
        {begin_page, encode_band, write_band, .end_page = end_page}, map, .shading = shading};
    run_map_clear(map);
    map->width_px = (int32_t)settings.width_px;
    return limit_allows(&map->context->limits, LIMIT_IMAGE_MEGAPIXELS,
                        1e-6 * settings.width_px * settings.height_px, failure) &&
           render_page(page, &settings, &writer.writer, failure);
}

/* A row is put together from stretches of the source's rows, each too short to stray a pixel. */
static bool warp_row(const struct run_map *source, const struct transform *to_source, int32_t y,
                     struct row_buffer *row, struct failure *failure)
{
    const double drift = greater(fabs(to_source->xx - 1), fabs(to_source->yx));
    const int32_t step = (int32_t)clamp(0.5 / greater(drift, 1e-9), 4, MAP_RUN_PX_MAX);
    row->count = 0;
    for (int32_t left = 0; left < source->width_px; left += step) {
        const int32_t right = min32(left + step, source->width_px);
        const struct point middle = {(left + right) / 2.0, y + 0.5};
        const struct point from = transform_point(to_source, middle);
        const int32_t shift = (int32_t)lround(from.x - middle.x);
        const struct map_row runs = map_row_at(source, (int64_t)floor(from.y));
        for (size_t i = row_find(runs, left + shift);
             i < runs.count && run_left(runs.runs[i]) < right + shift; i++)
            if (!row_add(row, max32(run_left(runs.runs[i]) - shift, left),
                         min32(run_right(runs.runs[i]) - shift, right), runs.runs[i].shade,
                         failure))
                return false;
    }
    return true;
}

bool ink_map_warp(struct run_map *map, const struct transform *to_source, struct failure *failure)
{
    struct run_map source = *map;
    struct row_buffer row = {0};
    *map = (struct run_map){.width_px = source.width_px, .context = source.context};
    bool is_warped = true;
    for (int32_t y = 0; is_warped && y < map_height_px(&source); y++)
        is_warped = warp_row(&source, to_source, y, &row, failure) &&
                    run_map_add_row(map, row_view(&row), failure);
    free(row.items);
    run_map_clear(&source);
    return is_warped;
}
