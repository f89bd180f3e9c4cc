/*
 * The worker threads turn bands into device pixels. A row's code depends on the row above, so the
 * rows are compressed as they leave, in order.
 */
#include "raster/write/printer/rtl/writer.h"

#include <stdlib.h>
#include <string.h>

#include "raster/write/printer/rtl/runs.h"

enum { POINTS_PER_INCH = 72 };

struct rtl_writer {
    struct writer writer;
    struct sink *sink;
    struct rtl_job *job;
    enum rtl_pixels pixels;
    uint32_t paper_width_pt, paper_length_pt;
    size_t row_bytes;
    bool is_finished;
};

/* An encoded band is a series of these, each followed by its runs or its bytes, padded to a word.
 */
struct row_record {
    uint32_t count, run_count, black_count, byte_count;
};

static size_t size_after(struct row_record record)
{
    return record.run_count * sizeof(struct rgb_run) + record.black_count * sizeof(struct ink_run) +
           ((size_t)record.byte_count + 3) / 4 * 4;
}

static uint32_t pixel_of(const struct raster *raster, uint32_t value)
{
    return __builtin_bswap32(raster_rgb(raster, value)) >> 8;
}

/* Gives the new count. Two entries of a palette may have one colour. */
static uint32_t add_rgb_run(struct rgb_run *runs, uint32_t count, struct rgb_run run)
{
    count -= count > 0 && runs[count - 1].pixel == run.pixel;
    runs[count] = run;
    return count + 1;
}

static uint32_t list_inks(const struct raster *raster, const struct run_row *row,
                          struct rgb_run *runs)
{
    const uint32_t paper = pixel_of(raster, 0);
    uint32_t count = 0, x = 0;
    for (const struct ink_run *run = row->runs; run < row->runs + row->run_count; run++) {
        if ((uint32_t)run->left > x)
            count = add_rgb_run(runs, count, (struct rgb_run){(uint32_t)run->left, paper});
        x = (uint32_t)run->right;
        count = add_rgb_run(runs, count, (struct rgb_run){x, pixel_of(raster, run->ink)});
    }
    return x < raster->width_px
               ? add_rgb_run(runs, count, (struct rgb_run){raster->width_px, paper})
               : count;
}

static bool encode_runs(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const struct rtl_writer *rtl = (const struct rtl_writer *)writer;
    (void)scratch;
    for (struct run_row row; run_scan_next(band->scan, &row);) {
        struct row_record record = {.count = row.row_count};
        const size_t runs_bytes = (2 * row.run_count + 2) * sizeof(struct rgb_run);
        if (!array_reserve(*encoded, sizeof record + rtl->row_bytes + 2 * runs_bytes, failure))
            return false;
        uint8_t *after = encoded->items + encoded->count + sizeof record;
        if (rtl->pixels == RTL_BLACK_1) {
            memcpy(after, row.runs, row.run_count * sizeof *row.runs);
            record.black_count = (uint32_t)row.run_count;
        } else {
            record.run_count = list_inks(band->raster, &row, (void *)after);
        }
        if (record.run_count > rgb_runs_most(band->raster->width_px)) {
            runs_expand((struct rgb_runs){(void *)after, record.run_count}, after + runs_bytes);
            memmove(after, after + runs_bytes, rtl->row_bytes);
            record = (struct row_record){row.row_count, .byte_count = (uint32_t)rtl->row_bytes};
        }
        memcpy(after - sizeof record, &record, sizeof record);
        encoded->count += sizeof record + size_after(record);
    }
    return true;
}

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    struct rtl_writer *rtl = (struct rtl_writer *)writer;
    const struct rtl_page page = {.pixels = rtl->pixels,
                                  .width_px = raster->width_px,
                                  .height_px = raster->height_px,
                                  .dpi = (uint32_t)raster->dpi_x,
                                  .paper_width_pt = rtl->paper_width_pt,
                                  .paper_length_pt = rtl->paper_length_pt};
    const struct pixel_format format = rtl_pixel_format(rtl->pixels);
    rtl->row_bytes = pixel_format_row_bytes(format, raster->width_px);
    writer->encode_runs =
        rtl->pixels == RTL_RGB_24 || pixel_format_is_bits(format, raster) ? encode_runs : NULL;
    return rtl_job_begin_page(rtl->job, &page, failure);
}

/* Gives their number, or 0 if there are too many. `starts` is working room. */
static uint32_t list_runs(const struct band *band, uint32_t row, uint32_t *starts,
                          struct rgb_run *runs)
{
    const struct raster *raster = band->raster;
    const size_t start_count = band_row_runs(band, row, starts);
    uint32_t count = 0;
    for (size_t i = 0; start_count <= rgb_runs_most(raster->width_px) && i < start_count; i++) {
        const uint32_t value = band_value(raster->format, band_row(band, row), starts[i]);
        count = add_rgb_run(runs, count, (struct rgb_run){starts[i + 1], pixel_of(raster, value)});
    }
    return count;
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const struct rtl_writer *rtl = (const struct rtl_writer *)writer;
    if (band->touched_count == 0) {
        const struct row_record blank = {.count = band->row_count};
        return buffer_append(encoded, &blank, sizeof blank, failure);
    }
    if (!array_reserve(*scratch, (band->raster->width_px + BAND_RUNS_SLACK) * sizeof(uint32_t),
                       failure))
        return false;

    const struct pixel_format format = rtl_pixel_format(rtl->pixels);
    const bool may_repeat = pixel_format_keeps_rows_equal(format, band->raster);
    for (uint32_t row = 0; row < band->row_count;) {
        struct row_record record = {.count = 1};
        while (may_repeat && row + record.count < band->row_count &&
               band_rows_equal(band, row, row + record.count))
            record.count++;
        if (!array_reserve(*encoded, sizeof record + rtl->row_bytes + sizeof(struct rgb_run),
                           failure))
            return false;
        uint8_t *after = encoded->items + encoded->count + sizeof record;
        uint32_t *starts = (void *)scratch->items;
        if (rtl->pixels == RTL_RGB_24)
            record.run_count = list_runs(band, row, starts, (void *)after);
        if (record.run_count == 0) {
            pixel_format_export_row(format, band, row, starts, after);
            record.byte_count = (uint32_t)rtl->row_bytes;
        }
        memcpy(after - sizeof record, &record, sizeof record);
        encoded->count += sizeof record + size_after(record);
        row += record.count;
    }
    return true;
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    struct rtl_writer *rtl = (struct rtl_writer *)writer;
    for (size_t at = 0; at < encoded->count;) {
        struct row_record record;
        memcpy(&record, encoded->items + at, sizeof record);
        at += sizeof record;
        const uint8_t *after = encoded->items + at;
        const struct rtl_pixel_row row = {
            record.byte_count > 0 ? after : NULL,
            {(const void *)after, record.run_count},
            {.runs = (const void *)after, .run_count = record.black_count}};
        if (!rtl_job_add_rows(rtl->job, row, record.count, failure))
            return false;
        at += size_after(record);
    }
    return true;
}

static bool finish(struct writer *writer, struct failure *failure)
{
    struct rtl_writer *rtl = (struct rtl_writer *)writer;
    rtl->is_finished = true;
    return rtl_job_finish(rtl->job, failure) && sink_flush(rtl->sink, failure);
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    if (!is_complete)
        return finish(writer, failure);
    return rtl_job_end_page(((struct rtl_writer *)writer)->job, true, failure);
}

static void free_writer(struct writer *writer)
{
    struct rtl_writer *rtl = (struct rtl_writer *)writer;
    struct failure is_too_late_to_tell = {0};
    if (!rtl->is_finished && rtl_job_finish(rtl->job, &is_too_late_to_tell))
        sink_flush(rtl->sink, &is_too_late_to_tell);
    rtl_job_free(rtl->job);
    free(writer);
}

struct writer *rtl_writer(struct sink *sink, enum color_mode color, const char *title,
                          const struct rtl_device *device, struct failure *failure)
{
    static const enum rtl_pixels pixels[] = {[COLOR_MONO] = RTL_BLACK_1,
                                             [COLOR_GRAY] = RTL_BLACK_8,
                                             [COLOR_RGB] = RTL_RGB_24,
                                             [COLOR_PRIMARIES] = RTL_KCMY_1};
    struct rtl_writer *rtl = allocate(1, sizeof *rtl, failure);
    if (rtl == NULL)
        return NULL;
    rtl->writer = (struct writer){.begin_page = begin_page,
                                  .encode_band = encode_band,
                                  .write_band = write_band,
                                  .end_page = end_page,
                                  .finish = finish,
                                  .free = free_writer};
    rtl->pixels = pixels[color];
    rtl->sink = sink;
    rtl->job = rtl_job_create(sink, title, device, failure);
    if (rtl->job != NULL)
        return &rtl->writer;
    free(rtl);
    return NULL;
}

void rtl_writer_set_paper(struct writer *writer, const struct page *page)
{
    struct rtl_writer *rtl = (struct rtl_writer *)writer;
    rtl->paper_width_pt = pixels_along(page->width_plu, POINTS_PER_INCH);
    rtl->paper_length_pt = pixels_along(page->height_plu, POINTS_PER_INCH);
}
