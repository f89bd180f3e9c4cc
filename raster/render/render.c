#include "raster/render/render.h"

#include <stdlib.h>

#include "raster/render/painter.h"
#include "raster/render/pipeline.h"
#include "raster/render/reducer.h"

enum {
    /* With fewer bands to each, a thread costs more than it gains. */
    BANDS_PER_THREAD_MIN = 4,
    /* Bounds what a sliced band comes to when it is encoded. */
    BAND_PIXELS_MAX = 1 << 27,
    SIDE_MAX_PX = 1 << 26
};

/*
 * A band should fit the cache, but each mark is set up again for every band that it crosses. So
 * the fewer rows a band has, the more bytes it may take to get them.
 */
static const struct {
    int64_t rows, bytes;
} band_sizes[] = {{BAND_ROWS_MAX, 384 << 10}, {128, 2 << 20}, {32, 4 << 20}};

/* Rows of more bytes than the first are cut into slices of the second, if the writer can join them.
 */
enum { SLICED_ROW_BYTES_MIN = 16 << 10, SLICE_BYTES = 4 << 10 };

/* What one thread works with. Opened by that thread, when it gets its first band. */
struct band_maker {
    struct painter painter;
    struct reducer reducer;
    struct buffer scratch;
};

struct page_render {
    const struct render_settings *settings;
    struct writer *writer;
    struct scene scene;
    uint32_t sampling;
    bool is_reduced;
    struct raster painted, output;
    struct raster last_slice; /* `painted` is then as wide as the others */
    struct band_maker **makers;
};

uint32_t pixels_along(double length_plu, double dpi)
{
    return (uint32_t)clamp(floor(length_plu * dpi / PLU_PER_INCH + 0.5), 1, INT32_MAX);
}

bool render_check_limits(const struct page *page, const struct render_settings *settings,
                         struct failure *failure)
{
    const struct limits *limits = &settings->context->limits;
    const double side_mm = greater(page->width_plu, page->height_plu) / PLU_PER_MM;
    if (!limit_allows(limits, LIMIT_DPI, greater(settings->dpi_x, settings->dpi_y), failure) ||
        !limit_allows(limits, LIMIT_PAGE_MM, side_mm, failure) ||
        !limit_allows(limits, LIMIT_MEGAPIXELS, 1e-6 * settings->width_px * settings->height_px,
                      failure))
        return false;
    if (settings->width_px > SIDE_MAX_PX || settings->height_px > SIDE_MAX_PX)
        return fail(failure, "the page is over %d pixels on a side; lower the resolution",
                    SIDE_MAX_PX);
    return true;
}

/* Of the painted bands; a multiple of the sampling. */
static uint32_t choose_band_rows(const struct page_render *rendering)
{
    const uint32_t sampling = rendering->sampling;
    if (rendering->settings->band_rows != 0)
        return (uint32_t)min64(rendering->settings->band_rows, BAND_ROWS_MAX) * sampling;
    const int64_t row_bytes =
        (int64_t)canvas_stride_bytes(rendering->painted.format, rendering->painted.width_px);
    int64_t rows = 0;
    for (size_t i = 0; i < COUNT_OF(band_sizes); i++)
        rows = max64(rows, min64(band_sizes[i].rows, band_sizes[i].bytes / row_bytes));
    rows = min64(rows, BAND_PIXELS_MAX / rendering->scene.box.right);
    return (uint32_t)max64(rows / sampling, 1) * sampling;
}

static void choose_slices(struct page_render *rendering)
{
    struct raster *painted = &rendering->painted;
    const uint32_t width_px = painted->width_px;
    const uint32_t bits = band_bits_per_pixel(painted->format);
    if (rendering->writer->takes_slices && !rendering->is_reduced &&
        (uint64_t)width_px * bits / 8 > SLICED_ROW_BYTES_MIN)
        painted->width_px = 8 * SLICE_BYTES / bits;
    painted->band_rows = choose_band_rows(rendering);
    rendering->last_slice = *painted;
    rendering->last_slice.width_px = (width_px - 1) % painted->width_px + 1;
}

static void curve_palette(struct raster *raster, const struct tone_curve *curve)
{
    for (uint32_t i = 0; i < raster->palette_count; i++)
        raster->palette[i] = tone_curve_apply(curve, raster->palette[i]);
}

static void curve_pixels(const struct canvas *canvas, const struct band *band,
                         const struct tone_curve *curve)
{
    for (uint32_t row = 0; row < band->row_count; row++) {
        uint32_t *pixels = (uint32_t *)(void *)canvas_band_row(canvas, row);
        for (const struct byte_range *range = band->touched;
             range < band->touched + band->touched_count; range++)
            for (size_t x = range->start / sizeof *pixels; x < range->end / sizeof *pixels; x++)
                pixels[x] = tone_curve_apply(curve, pixels[x] ^ RGB_WHITE) ^ RGB_WHITE;
    }
}

/* The canvas is RGB, and all of it has been touched. */
static void color_paper(const struct canvas *canvas, const struct band *band, uint32_t paper_rgb)
{
    uint32_t last = 0, colored = paper_rgb ^ RGB_WHITE;
    for (uint32_t row = 0; row < band->row_count; row++) {
        uint32_t *pixels = (uint32_t *)(void *)canvas_band_row(canvas, row);
        for (uint32_t x = 0; x < band->raster->width_px; x++) {
            if (pixels[x] != last) {
                last = pixels[x];
                colored = rgb_on_paper(last ^ RGB_WHITE, paper_rgb) ^ RGB_WHITE;
            }
            pixels[x] = colored;
        }
    }
}

static uint64_t touched_bytes(const struct band *band)
{
    uint64_t count = 0;
    for (size_t i = 0; i < band->touched_count; i++)
        count += band->touched[i].end - band->touched[i].start;
    return count * band->row_count;
}

static void describe_rasters(struct page_render *rendering)
{
    const struct render_settings *settings = rendering->settings;
    const struct color_map *color_map = &rendering->scene.color_map;
    struct raster *painted = &rendering->painted;
    painted->width_px = (uint32_t)rendering->scene.box.right;
    painted->height_px = (uint32_t)rendering->scene.box.bottom;
    painted->dpi_x = settings->dpi_x;
    painted->dpi_y = settings->dpi_y;
    painted->format = color_map->format;
    painted->is_paper_clear = settings->tone.paper == PAPER_CLEAR;
    memcpy(painted->palette, color_map->palette, sizeof painted->palette);
    painted->palette_count = color_map->palette_count;
    painted->simd = simd_select(settings->simd);
    rendering->is_reduced =
        rendering->sampling > 1 || (color_map->is_gray && color_map->format == BAND_RGB);
    if (!rendering->is_reduced)
        curve_palette(painted, &color_map->curve);
    choose_slices(rendering);

    struct raster *output = &rendering->output;
    *output = *painted;
    output->width_px = settings->width_px;
    output->height_px = settings->height_px;
    output->band_rows = painted->band_rows / rendering->sampling;
    if (!rendering->is_reduced)
        return;
    const bool is_gray = color_map->is_gray || !color_map->has_color;
    output->format = is_gray ? BAND_INDEXED : BAND_RGB;
    output->palette_count = is_gray ? PALETTE_MAX : 0;
    for (uint32_t depth = 0; depth < output->palette_count; depth++)
        output->palette[depth] = (255 - depth) * 0x010101;
    curve_palette(output, &color_map->curve);
}

static struct band_maker *band_maker_of(struct page_render *rendering, uint32_t thread,
                                        struct failure *failure)
{
    struct band_maker *maker = rendering->makers[thread];
    if (maker != NULL)
        return maker;
    maker = rendering->makers[thread] = allocate(1, sizeof *maker, failure);
    const bool is_open =
        maker != NULL &&
        painter_open(&maker->painter, &rendering->scene, &rendering->painted, failure) &&
        (!rendering->is_reduced ||
         reducer_open(&maker->reducer, &rendering->painted, &rendering->output, failure));
    return is_open ? maker : NULL;
}

static void band_maker_free(struct band_maker *maker)
{
    if (maker == NULL)
        return;
    painter_close(&maker->painter);
    reducer_close(&maker->reducer);
    buffer_free(&maker->scratch);
    free(maker);
}

static bool make_slice(const struct page_render *rendering, struct band_maker *maker,
                       struct pixel_box box, struct buffer *encoded, struct failure *failure)
{
    if (!painter_paint(&maker->painter, box, failure))
        return false;
    const uint32_t slice_px = rendering->painted.width_px;
    const uint32_t rest_px = (uint32_t)(rendering->scene.box.right - box.right);
    struct canvas *canvas = &maker->painter.canvas;
    const struct tone *tone = &rendering->settings->tone;
    if (tone->paper == PAPER_COLORED)
        canvas_touch(canvas, box.left, box.right);
    struct band band =
        canvas_band(canvas, rest_px > 0 ? &rendering->painted : &rendering->last_slice);
    if (tone->paper == PAPER_COLORED)
        color_paper(canvas, &band, tone->paper_rgb);
    band.slice = (uint32_t)box.left / slice_px;
    band.slices_after = (rest_px + slice_px - 1) / slice_px;
    canvas->work += touched_bytes(&band) * WORK_OF_BAND_BYTE;
    if (rendering->is_reduced) {
        const struct band fine = band;
        band = reducer_reduce(&maker->reducer, &fine);
        canvas_clear(canvas, &fine);
        canvas = &maker->reducer.canvas;
    }
    const struct tone_curve *curve = &rendering->scene.color_map.curve;
    if (canvas->format == BAND_RGB && !curve->is_straight)
        curve_pixels(canvas, &band, curve);
    const struct writer *writer = rendering->writer;
    const bool is_encoded = writer->encode_band(writer, &band, &maker->scratch, encoded, failure);
    canvas_clear(canvas, &band);
    return is_encoded;
}

/* Leaves `is_made` false if the band is better painted. */
static bool make_from_runs(const struct page_render *rendering, struct band_maker *maker,
                           struct pixel_box box, bool *is_made, struct buffer *encoded,
                           struct failure *failure)
{
    const struct writer *writer = rendering->writer;
    struct run_band band = {&rendering->output, (uint32_t)box.top, (uint32_t)(box.bottom - box.top),
                            NULL};
    if (writer->encode_runs == NULL || rendering->is_reduced)
        return true;
    if (!painter_list_runs(&maker->painter, box, &band.scan, failure))
        return false;
    *is_made = band.scan != NULL;
    if (!*is_made)
        return true;
    const bool is_encoded = writer->encode_runs(writer, &band, &maker->scratch, encoded, failure);
    maker->painter.canvas.work += (band.scan->visit_count + band.scan->move_count) * WORK_OF_SPAN;
    return is_encoded;
}

static bool make_band(void *owner, uint32_t thread, uint32_t number, struct buffer *encoded,
                      struct failure *failure)
{
    struct page_render *rendering = owner;
    struct band_maker *maker = band_maker_of(rendering, thread, failure);
    const int32_t width = (int32_t)rendering->painted.width_px;
    const int32_t height = (int32_t)rendering->painted.band_rows;
    const int32_t top = (int32_t)number * height;
    const struct pixel_box whole = pixel_box_intersection(
        (struct pixel_box){0, top, INT32_MAX, top + height}, rendering->scene.box);
    bool is_runs = false;
    if (maker == NULL || !make_from_runs(rendering, maker, whole, &is_runs, encoded, failure))
        return false;
    for (int32_t left = 0; !is_runs && left < whole.right; left += width)
        if (!make_slice(
                rendering, maker,
                (struct pixel_box){left, top, min32(left + width, whole.right), whole.bottom},
                encoded, failure))
            return false;
    maker->painter.canvas.work += encoded->count * (uint64_t)WORK_OF_OUTPUT_BYTE;
    return painter_charge(&maker->painter, failure);
}

static bool deliver_band(void *owner, uint32_t number, const struct buffer *encoded,
                         struct failure *failure)
{
    const struct page_render *rendering = owner;
    const struct render_settings *settings = rendering->settings;
    if (!rendering->writer->write_band(rendering->writer, encoded, failure))
        return false;
    const uint32_t rows_done = (number + 1) * rendering->output.band_rows;
    report_progress(settings->context,
                    rows_done < settings->height_px ? rows_done : settings->height_px,
                    settings->height_px);
    return true;
}

static bool render_bands(struct page_render *rendering, struct failure *failure)
{
    const struct render_settings *settings = rendering->settings;
    const int64_t band_count = ceil_div(settings->height_px, rendering->output.band_rows);
    const uint32_t wanted = context_thread_count(settings->context);
    const struct pipeline_job job = {
        .piece_count = (uint32_t)band_count,
        .thread_count = (uint32_t)min64(wanted, ceil_div(band_count, BANDS_PER_THREAD_MIN)),
        .make = make_band,
        .deliver = deliver_band,
        .owner = rendering,
        .context = settings->context,
    };
    struct writer *writer = rendering->writer;
    rendering->makers = allocate(job.thread_count, sizeof(struct band_maker *), failure);
    bool is_done =
        rendering->makers != NULL && writer->begin_page(writer, &rendering->output, failure);
    if (is_done) {
        const bool is_complete = pipeline_run(&job, failure);
        is_done = writer->end_page(writer, is_complete, failure) && is_complete;
        for (uint32_t i = 0; i < job.thread_count; i++)
            band_maker_free(rendering->makers[i]);
    }
    free(rendering->makers);
    return is_done;
}

bool render_page(const struct page *page, const struct render_settings *settings,
                 struct writer *writer, struct failure *failure)
{
    if (!render_check_limits(page, settings, failure))
        return false;
    struct page_render rendering = {
        .settings = settings,
        .writer = writer,
        .sampling = settings->antialias ? ANTIALIAS_SAMPLING : 1,
    };

    bool is_done =
        scene_build(&rendering.scene, page, settings, (int32_t)rendering.sampling, failure);
    if (is_done) {
        struct scene *scene = &rendering.scene;
        describe_rasters(&rendering);
        is_done = bins_fill(&scene->bins, scene->box, &rendering.painted, scene->items.items,
                            scene->items.count, failure) &&
                  render_bands(&rendering, failure);
    }
    scene_free(&rendering.scene);
    return is_done;
}
