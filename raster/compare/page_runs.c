#include "raster/compare/page_runs.h"

#include "raster/render/render.h"

struct run_writer {
    struct writer writer;
    const struct row_taker *taker;
    uint32_t palette_shades[256];
};

static uint32_t shade_for(const struct row_taker *taker, uint32_t rgb)
{
    return taker->shading != NULL ? shade_of(taker->shading, rgb) : rgb;
}

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    (void)failure;
    struct run_writer *self = (struct run_writer *)writer;
    for (uint32_t i = 0; i < raster->palette_count; i++)
        self->palette_shades[i] = shade_for(self->taker, raster->palette[i]);
    return true;
}

static bool find_runs(const struct run_writer *self, const struct band *band, uint32_t y,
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
        const uint32_t shade = format == BAND_RGB ? shade_for(self->taker, value ^ RGB_WHITE)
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
        is_encoded = find_runs((const struct run_writer *)writer, band, y,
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
    const struct run_writer *self = (struct run_writer *)writer;
    for (size_t at = 0; at < encoded->count;) {
        uint64_t count;
        memcpy(&count, encoded->items + at, sizeof count);
        at += sizeof count;
        const struct map_row row = {(const void *)(encoded->items + at), (size_t)count};
        if (!self->taker->take_row(self->taker->owner, row, failure))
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

static struct render_settings settings_for(const struct page *page, double dpi,
                                           const struct context *context)
{
    return (struct render_settings){.dpi_x = dpi,
                                    .dpi_y = dpi,
                                    .width_px = pixels_along(page->width_plu, dpi),
                                    .height_px = pixels_along(page->height_plu, dpi),
                                    .color = COLOR_RGB,
                                    .context = context};
}

bool page_runs_check_limits(const struct page *page, double dpi, const struct context *context,
                            struct failure *failure)
{
    const struct render_settings settings = settings_for(page, dpi, context);
    return limit_allows(&context->limits, LIMIT_IMAGE_MEGAPIXELS,
                        1e-6 * settings.width_px * settings.height_px, failure) &&
           render_check_limits(page, &settings, failure);
}

bool page_runs_render(const struct page *page, double dpi, const struct row_taker *taker,
                      struct failure *failure)
{
    struct render_settings settings = settings_for(page, dpi, taker->context);
    /* Another language has curves for arcs, and a rounded arc may lie two pixels from its curve. */
    settings.arcs_are_chords = taker->shading != NULL && taker->shading->is_converted;
    struct run_writer writer = {{begin_page, encode_band, write_band, .end_page = end_page},
                                .taker = taker};
    return page_runs_check_limits(page, dpi, taker->context, failure) &&
           render_page(page, &settings, &writer.writer, failure);
}
