/* rastertopen: CUPS raster, to the queue's plotter. Rows are traced as they arrive. */
#include <unistd.h>

#include "filter/cups/filter_job.h"
#include "filter/cups/pen/queue.h"
#include "raster/pen/plan.h"
#include "raster/pen/strokes/runs.h"
#include "raster/read/image/raster_reader.h"

struct raster_page {
    const cups_page_header2_t *header;
    struct run_tracer *tracer;
    struct traced_box wanted;
    bool loses_ink;
};

static bool check_pixels(const cups_page_header2_t *header, struct failure *failure)
{
    const cups_cspace_t space = header->cupsColorSpace;
    const bool is_gray =
        space == CUPS_CSPACE_W || space == CUPS_CSPACE_SW || space == CUPS_CSPACE_K;
    const bool is_rgb =
        space == CUPS_CSPACE_RGB || space == CUPS_CSPACE_SRGB || space == CUPS_CSPACE_ADOBERGB;
    const unsigned bits = header->cupsBitsPerPixel;
    return (is_gray && (bits == 1 || bits == 8)) || (is_rgb && bits == 24) ||
           fail(failure,
                "raster in colour space %u with %u bits a pixel cannot be plotted; send 1-bit or "
                "8-bit gray, or 24-bit RGB",
                space, bits);
}

static uint32_t pixel_rgb(const uint8_t *bytes, unsigned bits, size_t x)
{
    if (bits == 24)
        return (uint32_t)bytes[3 * x] << 16 | (uint32_t)bytes[3 * x + 1] << 8 | bytes[3 * x + 2];
    return bits == 8 ? bytes[x] * 0x010101U
                     : ((uint32_t)bytes[x / 8] >> (7 - x % 8) & 1U) * RGB_WHITE;
}

static void add_runs(struct raster_page *page, const struct raster_row *row, uint32_t y)
{
    const unsigned bits = page->header->cupsBitsPerPixel;
    const uint32_t inversion = raster_header_white(page->header) == 0 ? RGB_WHITE : 0;
    const size_t ink_end = (8 * row->ink_end + bits - 1) / bits;
    const uint32_t last = (uint32_t)lesser((double)ink_end, page->header->cupsWidth);
    const struct traced_box *wanted = &page->wanted;
    for (uint32_t start = (uint32_t)(8 * row->ink_start / bits), end; start < last; start = end) {
        const uint32_t value = pixel_rgb(row->bytes, bits, start);
        for (end = start + 1; end < last && pixel_rgb(row->bytes, bits, end) == value;)
            end++;
        run_tracer_add(page->tracer, start, end, value ^ inversion);
        page->loses_ink |= (value ^ inversion) != RGB_WHITE &&
                           (start < wanted->left || end > wanted->right || y < wanted->top ||
                            y + row->count > wanted->bottom);
    }
}

/* The plotter's X runs along the long side, so an upright page is turned. */
static struct transform pixels_to_page(const cups_page_header2_t *header, struct point size)
{
    const float *box = header->cupsImagingBBox;
    const unsigned *whole = header->ImagingBoundingBox;
    struct point corner =
        box[3] > 0 ? (struct point){box[0], box[3]} : (struct point){whole[0], whole[3]};
    corner = corner.y > 0 ? point_scale(corner, PLU_PER_POINT) : (struct point){0, size.y};
    const struct transform upright =
        transform_then(transform_scaling(PLU_PER_INCH / header->HWResolution[0],
                                         -PLU_PER_INCH / header->HWResolution[1]),
                       transform_translation(corner.x, corner.y));
    return size.x > size.y ? upright
                           : transform_then(upright, (struct transform){0, -1, 1, 0, size.y, 0});
}

static struct point page_size_plu(const cups_page_header2_t *header)
{
    const struct point size = header->cupsPageSize[0] > 0
                                  ? (struct point){header->cupsPageSize[0], header->cupsPageSize[1]}
                                  : (struct point){header->PageSize[0], header->PageSize[1]};
    return point_scale(size, PLU_PER_POINT);
}

static bool trace_page(struct sketcher *sketcher, struct raster_reader *reader,
                       struct raster_page *page, struct failure *failure)
{
    const cups_page_header2_t *header = page->header;
    sketcher_aim(sketcher, pixels_to_page(header, page_size_plu(header)), BOX_EVERYTHING);
    page->tracer = run_tracer_create(sketcher, TRANSFORM_IDENTITY, header->cupsWidth,
                                     header->cupsHeight, &page->wanted, failure);
    if (page->tracer == NULL)
        return false;
    struct raster_row row;
    for (uint32_t y = 0; y < header->cupsHeight; y += row.count) {
        if (!raster_reader_next_row(reader, &row, failure))
            return false;
        add_runs(page, &row, y);
        if (!run_tracer_end_rows(page->tracer, y, y + row.count, failure))
            return false;
    }
    return true;
}

static bool plot_page(struct pen_queue *queue, struct raster_reader *reader,
                      const cups_page_header2_t *header, struct failure *failure)
{
    const struct filter *filter = queue->filter;
    const struct point size = page_size_plu(header);
    const struct medium paper = {.kind = MEDIUM_SHEET, .width_plu = size.x, .height_plu = size.y};
    /* A filter before this one has made the copies, or has left them to the header. */
    const uint32_t copies = filter->input != STDIN_FILENO ? filter->copies
                            : header->NumCopies > 1       ? header->NumCopies
                                                          : 1;
    if (!check_pixels(header, failure) || !pen_queue_load(queue, paper, failure) ||
        !limit_allows(&filter->context.limits, LIMIT_COPIES, copies, failure))
        return false;

    struct device *device = &queue->job.target.plotter;
    struct sketch sketch = {0};
    struct sketcher sketcher = {.sketch = &sketch, .device = device, .context = &filter->context};
    struct raster_page page = {.header = header};
    bool is_plotted = trace_page(&sketcher, reader, &page, failure);
    if (is_plotted && page.loses_ink)
        report_warning(&filter->context, NO_OFFSET,
                       "some ink lies where the pen cannot reach, and is lost; use -o fit-to-page");
    is_plotted = is_plotted && pen_queue_plot(queue, &sketch, device, copies, failure);
    run_tracer_free(page.tracer);
    sketch_free(&sketch);
    return is_plotted;
}

static bool plot_pages(struct pen_queue *queue, struct raster_reader *reader,
                       struct failure *failure)
{
    for (uint32_t count = 0;; count++) {
        const cups_page_header2_t *header;
        if (!raster_reader_next_page(reader, &header, failure))
            return false;
        if (header == NULL)
            return count > 0 ? queue->progress.page_number > 0 || plan_refuse_empty(failure)
                             : filter_fail_for_no_pages(failure);
        if (!plot_page(queue, reader, header, failure))
            return false;
    }
}

bool pen_filter_raster(const struct filter *filter, struct failure *failure)
{
    struct pen_queue queue;
    if (!pen_queue_open(&queue, filter, failure))
        return false;
    if (queue.profile.has_blade)
        return fail(failure, "raster cannot be cut; send the outlines as HP-GL");
    if (!filter_follows_layout())
        given_warn_of_idle(&queue.job.options.job.given, NEEDS(STROKES) | NEEDS(PENS),
                           &filter->context);
    struct source source = source_of_descriptor(&filter->context, filter->input, "the raster");
    struct raster_reader *reader = raster_reader_open(&source, &filter->context, failure);
    const bool is_plotted = reader != NULL && plot_pages(&queue, reader, failure);
    raster_reader_close(reader);
    return sender_end_job(&queue.sender, is_plotted, failure);
}
