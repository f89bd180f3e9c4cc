/* An RTL job for a raster plotter, from its PJL to its rows. The driver and rtl.h both use it. */
#ifndef RASTER_WRITE_PRINTER_RTL_JOB_H
#define RASTER_WRITE_PRINTER_RTL_JOB_H

#include "raster/base/rgb_runs.h"
#include "raster/base/sink.h"
#include "raster/write/pixel_format.h"
#include "raster/write/printer/rtl/model.h"

enum rtl_pixels { RTL_BLACK_1, RTL_BLACK_8, RTL_KCMY_1, RTL_RGB_24 };

/* How the rows that are handed in must be laid out. */
struct pixel_format rtl_pixel_format(enum rtl_pixels pixels);

static inline bool rtl_is_color(enum rtl_pixels pixels)
{
    return pixels == RTL_KCMY_1 || pixels == RTL_RGB_24;
}

struct rtl_page {
    enum rtl_pixels pixels;
    uint32_t width_px, height_px;             /* across the roll, and along it */
    uint32_t dpi;                             /* from rtl_model_dpi() */
    uint32_t copies;                          /* for the device to make; 0 is the same as 1 */
    uint32_t paper_width_pt, paper_length_pt; /* with the margins; 0 if they are not known */
};

struct rtl_job;

/*
 * `title` may be anything, or NULL. The device's model must outlast the job. Nothing is written
 * before the first page. From now on the sink waits for its reader even after a cancel, since a
 * plotter left in the middle of a command takes the next job as its data.
 */
struct rtl_job *rtl_job_create(struct sink *sink, const char *title,
                               const struct rtl_device *device, struct failure *failure);

/* Refuses a page that RTL cannot describe, or that is too long for the model. */
bool rtl_job_begin_page(struct rtl_job *job, const struct rtl_page *page, struct failure *failure);

/*
 * The two halves of that, for a page whose height is known only after its rows. They go to `holder`
 * in whole commands. The caller passes those on after the header, and then ends the page.
 */
bool rtl_job_begin_rows(struct rtl_job *job, const struct rtl_page *page, struct sink *holder,
                        struct failure *failure);
bool rtl_job_send_header(struct rtl_job *job, const struct rtl_page *page, struct failure *failure);

/*
 * As bytes; for RTL_RGB_24 as no more runs than rgb_runs_most(); for RTL_BLACK_1 as the runs of its
 * ink; or as none of these, if it is blank.
 */
struct rtl_pixel_row {
    const uint8_t *bytes;
    struct rgb_runs runs;
    struct run_row black;
};

static inline bool rtl_pixel_row_is_blank(struct rtl_pixel_row row)
{
    return row.bytes == NULL && row.black.run_count == 0 &&
           (row.runs.count == 0 || (row.runs.count == 1 && row.runs.items->pixel == RGB_RUN_WHITE));
}

/* Adds a row `count` times, at least once. */
bool rtl_job_add_rows(struct rtl_job *job, struct rtl_pixel_row row, uint32_t count,
                      struct failure *failure);

/* May come after any row, and does nothing outside a page. */
bool rtl_job_end_page(struct rtl_job *job, bool is_complete, struct failure *failure);

/* Leaves the device ready for the next job. Does nothing if it already is. */
bool rtl_job_finish(struct rtl_job *job, struct failure *failure);

/* Takes NULL. */
void rtl_job_free(struct rtl_job *job);

#endif
