/* A job's pages as bands of runs. The workers find the runs, and the caller's thread gets them. */
#include <string.h>

#include "raster/api/handle.h"
#include "raster/write/raster_document.h"

/* It begins an encoded band, and its runs follow it. */
struct plotrip_band {
    plotrip_band_info info;
    struct row_runs {
        uint32_t first, end;
    } rows[BAND_ROWS_MAX]; /* equal rows may share theirs */
};

struct band_passer {
    struct writer writer;
    plotrip_job *job;
    const struct context *context;
    plotrip_band_fn *function;
    void *user;
};

const plotrip_band_info *plotrip_band_describe(const plotrip_band *band)
{
    return &band->info;
}

const plotrip_run *plotrip_band_runs(const plotrip_band *band, uint32_t row, size_t *count)
{
    *count = band->rows[row].end - band->rows[row].first;
    return (const plotrip_run *)(const void *)(band + 1) + band->rows[row].first;
}

void plotrip_band_pixels(const plotrip_band *band, uint32_t row, uint8_t *rgb)
{
    size_t count;
    const plotrip_run *runs = plotrip_band_runs(band, row, &count);
    memset(rgb, 0xff, 3 * (size_t)band->info.width_px);
    for (const plotrip_run *run = runs; run < runs + count; run++) {
        const uint8_t color[] = {(uint8_t)(run->rgb >> 16), (uint8_t)(run->rgb >> 8),
                                 (uint8_t)run->rgb};
        for (size_t x = run->start; x < run->end; x++)
            memcpy(rgb + 3 * x, color, sizeof color);
    }
}

static uint32_t count_runs(const struct buffer *encoded)
{
    return (uint32_t)((encoded->count - sizeof(plotrip_band)) / sizeof(plotrip_run));
}

static bool append_run(const struct raster *raster, struct ink_run ink, struct buffer *encoded,
                       struct failure *failure)
{
    const plotrip_run run = {(uint32_t)ink.left, (uint32_t)ink.right, raster_rgb(raster, ink.ink)};
    return run.rgb == RGB_WHITE || buffer_append(encoded, &run, sizeof run, failure);
}

static bool append_runs(const struct band *band, uint32_t row, uint32_t *starts,
                        struct buffer *encoded, struct failure *failure)
{
    const size_t count = band_row_runs(band, row, starts);
    for (size_t i = 0; i < count; i++) {
        const uint32_t value = band_value(band->raster->format, band_row(band, row), starts[i]);
        if (!append_run(band->raster,
                        (struct ink_run){(int32_t)starts[i], (int32_t)starts[i + 1], value},
                        encoded, failure))
            return false;
    }
    return true;
}

static plotrip_band head_of(const struct writer *writer, const struct raster *raster,
                            uint32_t top_row, uint32_t row_count)
{
    return (plotrip_band){.info = {((const struct band_passer *)writer)->job->page_number,
                                   raster->width_px, raster->height_px, top_row, row_count,
                                   raster->dpi_x, raster->dpi_y}};
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const struct raster *raster = band->raster;
    plotrip_band head = head_of(writer, raster, band->top_row, band->row_count);
    if (!array_reserve(*scratch, sizeof(uint32_t) * (raster->width_px + BAND_RUNS_SLACK),
                       failure) ||
        !buffer_append(encoded, &head, sizeof head, failure))
        return false;
    for (uint32_t row = 0; row < band->row_count; row++) {
        head.rows[row].first = count_runs(encoded);
        if (!append_runs(band, row, (uint32_t *)(void *)scratch->items, encoded, failure))
            return false;
        head.rows[row].end = count_runs(encoded);
    }
    memcpy(encoded->items, &head, sizeof head);
    return true;
}

static bool encode_runs(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    plotrip_band head = head_of(writer, band->raster, band->top_row, band->row_count);
    (void)scratch;
    if (!buffer_append(encoded, &head, sizeof head, failure))
        return false;
    for (struct run_row row; run_scan_next(band->scan, &row);) {
        const uint32_t first = count_runs(encoded);
        for (const struct ink_run *run = row.runs; run < row.runs + row.run_count; run++)
            if (!append_run(band->raster, *run, encoded, failure))
                return false;
        for (uint32_t i = 0; i < row.row_count; i++)
            head.rows[row.row + i] = (struct row_runs){first, count_runs(encoded)};
    }
    memcpy(encoded->items, &head, sizeof head);
    return true;
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    const struct band_passer *passer = (struct band_passer *)writer;
    int status;
    AS_CALLER(passer->job, status = passer->function(passer->user, (const void *)encoded->items));
    return status == 0 || fail_write(failure, "the callback for bands failed");
}

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    (void)raster;
    return keep_going(((struct band_passer *)writer)->context, failure);
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    (void)writer;
    (void)failure;
    return is_complete;
}

static bool finish(struct writer *writer, struct failure *failure)
{
    (void)writer;
    (void)failure;
    return true;
}

/* It lies on plotrip_render()'s stack. */
static void keep_writer(struct writer *writer)
{
    (void)writer;
}

static struct document *open_bands(const struct document_setup *setup, struct failure *failure)
{
    struct band_passer *passer = setup->target->program_device;
    passer->context = setup->context;
    return raster_document(setup, &passer->writer, failure);
}

static const struct format bands_format = {
    .name = "bands", .paging = PAGING_MANY, .richest_color = COLOR_RGB, .open = open_bands};

plotrip_status plotrip_render(plotrip_job *job, plotrip_band_fn *function, void *user)
{
    call_begin(job);
    struct band_passer passer = {{.begin_page = begin_page,
                                  .encode_band = encode_band,
                                  .encode_runs = encode_runs,
                                  .write_band = write_band,
                                  .end_page = end_page,
                                  .finish = finish,
                                  .free = keep_writer},
                                 job,
                                 .function = function,
                                 .user = user};
    call_write(job, &bands_format, &passer, (struct destination){0});
    return call_end(job);
}
