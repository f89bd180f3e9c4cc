/* Renders into a picture, through a writer that reads every pixel of every band. */
#include "tests/support/picture.h"

struct picture_writer {
    struct writer writer;
    struct picture picture;
};

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    (void)failure;
    ((struct picture_writer *)writer)->picture =
        picture_create((int)raster->width_px, (int)raster->height_px);
    return true;
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    (void)scratch, (void)encoded, (void)failure;
    const struct raster *raster = band->raster;
    uint32_t *out = ((const struct picture_writer *)writer)->picture.rgb +
                    (size_t)band->top_row * raster->width_px;
    for (uint32_t row = 0; row < band->row_count; row++)
        for (uint32_t x = 0; x < raster->width_px; x++)
            *out++ = raster_rgb(raster, band_value(raster->format, band_row(band, row), x));
    return true;
}

_Atomic uint32_t picture_rows_from_runs;

static bool encode_runs(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    (void)scratch, (void)encoded, (void)failure;
    const struct raster *raster = band->raster;
    uint32_t *out = ((const struct picture_writer *)writer)->picture.rgb +
                    (size_t)band->top_row * raster->width_px;
    for (struct run_row row; run_scan_next(band->scan, &row);)
        for (uint32_t i = 0; i < row.row_count; i++, out += raster->width_px) {
            for (uint32_t x = 0; x < raster->width_px; x++)
                out[x] = raster->palette[0];
            for (const struct ink_run *run = row.runs; run < row.runs + row.run_count; run++)
                for (int32_t x = run->left; x < run->right; x++)
                    out[x] = raster->palette[run->ink];
        }
    picture_rows_from_runs += band->row_count;
    return true;
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    (void)writer, (void)encoded, (void)failure;
    return true;
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    (void)writer, (void)is_complete, (void)failure;
    return true;
}

struct picture picture_of_page(const struct page *page, struct render_settings settings)
{
    if (settings.context == NULL)
        settings.context = plain_context();
    if (settings.width_px == 0) {
        settings.width_px = pixels_along(page->width_plu, settings.dpi_x);
        settings.height_px = pixels_along(page->height_plu, settings.dpi_y);
    }
    struct picture_writer out = {
        .writer = {begin_page, encode_band, write_band, end_page, .encode_runs = encode_runs}};
    struct failure failure = {0};
    assert_ok(render_page(page, &settings, &out.writer, &failure));
    return out.picture;
}

struct picture picture_of_plot(const struct plot *plot, struct box view, double dpi)
{
    const struct placement placement = {plot, transform_translation(-view.min.x, -view.min.y),
                                        .clip = BOX_EVERYTHING};
    const struct page page = {box_width(view), box_height(view), &placement, 1, 0, NULL};
    return picture_of_page(
        &page, (struct render_settings){.dpi_x = dpi, .dpi_y = dpi, .color = COLOR_RGB});
}
