#include "filter/cups/rtl/trimmer.h"

#include "raster/plot/geometry.h"
#include <stdlib.h>

enum { BYTES_BETWEEN_STOPS = 16 * 1024 };
#define POINTS_PER_INCH 72

bool trimmer_begin(struct trimmer *trimmer, struct rtl_job *job, const struct rtl_page *page,
                   const struct context *context, struct failure *failure)
{
    return spool_open(&trimmer->spool, context, "cutting a roll to length", failure) &&
           rtl_job_begin_rows(job, page, trimmer->spool.sink, failure);
}

bool trimmer_add_rows(struct trimmer *trimmer, struct rtl_job *job, struct rtl_pixel_row row,
                      uint32_t count, struct failure *failure)
{
    if (rtl_pixel_row_is_blank(row)) {
        trimmer->blank_count += trimmer->row_count > 0 ? count : 0;
        return trimmer->row_count == 0 || rtl_job_add_rows(job, row, count, failure);
    }
    trimmer->row_count += trimmer->blank_count + count;
    trimmer->blank_count = 0;
    if (!rtl_job_add_rows(job, row, count, failure))
        return false;
    const uint64_t size = sink_size(trimmer->spool.sink);
    const uint64_t last =
        trimmer->stops.count > 0 ? trimmer->stops.items[trimmer->stops.count - 1] : 0;
    return size < last + BYTES_BETWEEN_STOPS || array_push(trimmer->stops, size, failure);
}

bool trimmer_send(struct trimmer *trimmer, struct rtl_job *job, struct rtl_page page,
                  struct sink *output, const struct context *context, struct failure *failure)
{
    const double shortest_px = RTL_SHORTEST_PAGE_MM * PLU_PER_MM / PLU_PER_INCH * page.dpi;
    const uint32_t height_px =
        (uint32_t)lesser(greater(trimmer->row_count, ceil(shortest_px)), page.height_px);
    const double cut_pt = floor((double)(page.height_px - height_px) * POINTS_PER_INCH / page.dpi);
    page.paper_length_pt = (uint32_t)greater(page.paper_length_pt - cut_pt, 0);
    page.height_px = height_px;
    bool is_sent = array_push(trimmer->stops, sink_size(trimmer->spool.sink), failure) &&
                   spool_rewind(&trimmer->spool, failure) &&
                   rtl_job_send_header(job, &page, failure);
    for (size_t i = 0; is_sent && i < trimmer->stops.count; i++)
        is_sent = keep_going(context, failure) &&
                  spool_copy(&trimmer->spool,
                             trimmer->stops.items[i] - (i > 0 ? trimmer->stops.items[i - 1] : 0),
                             output, failure);
    return is_sent;
}

void trimmer_free(struct trimmer *trimmer)
{
    spool_close(&trimmer->spool);
    free(trimmer->stops.items);
    *trimmer = (struct trimmer){0};
}
