#include "filter/app/web/order.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "raster/layout/layout.h"
#include "raster/write/image/png/png.h"

#define PICTURE_PIXELS_MAX 16e6
#define PICTURE_DPI_MAX 1200.0
#define GRANT_BYTES (256.0 * 1024)

/* Shadings are drawn whole, so zooming does not make them finer than this. */
#define COARSE_REGION_DPI 50.0
#define FINE_REGION_DPI 150.0

bool order_prepare(struct order *order, const struct queue *queue, int descriptor,
                   const atomic_bool *cancel, struct failure *failure)
{
    order->temporary_folder = state_path(queue, "temporary");
    order->context = queue_job_context(queue, &order->temporary_folder, cancel);
    order->sources = (struct part_sources){&order->parts, .descriptor = descriptor};
    return order->settings.count > 0
               ? ticket_read(&order->ticket, &order->settings, &order->options, failure)
               : ticket_read_for_file(&order->ticket, &order->options, failure);
}

struct job_setup order_setup(struct order *order)
{
    return (struct job_setup){&order->ticket.options, &order->context, &order->ticket.target,
                              .sources = parts_as_sources(&order->sources)};
}

void order_free(struct order *order)
{
    fields_free(&order->settings);
    fields_free(&order->options);
    fields_free(&order->parts);
}

struct look order_look(const struct order *order)
{
    struct stat status = {0};
    fstat(order->sources.descriptor, &status);
    return (struct look){order->ticket.target.color, order->ticket.options.write.tone,
                         order->ticket.target.medium.margins, (double)status.st_blocks * S_BLKSIZE};
}

bool draw_picture(const struct page *page, const struct look *look, struct box part,
                  uint32_t width_px, const struct context *context, struct buffer *png,
                  struct failure *failure)
{
    if (!(box_width(part) > 0 && box_height(part) > 0 && width_px > 0))
        return fail_usage(failure, "the picture would be empty");
    const double dpi =
        lesser(lesser(width_px / box_width(part),
                      sqrt(PICTURE_PIXELS_MAX / box_width(part) / box_height(part))) *
                   PLU_PER_INCH,
               PICTURE_DPI_MAX);
    struct budget budget = {.limits = &context->limits};
    budget_begin_page(&budget, 1 + look->input_bytes / GRANT_BYTES, false);
    struct page view = *page;
    const struct transform move = transform_translation(-part.min.x, -part.min.y);
    const struct box reached =
        transform_box(&move, margins_inside(look->margins, page->width_plu, page->height_plu));
    struct placement *placements = page_transform(&view, move, failure);
    if (placements == NULL)
        return false;
    view.width_plu = box_width(part);
    view.height_plu = box_height(part);
    view.budget = &budget;
    view.placement_count = 0;
    for (size_t i = 0; i < page->placement_count; i++) {
        placements[i].clip = box_intersection(placements[i].clip, reached);
        if (box_overlaps(placements[i].clip,
                         (struct box){{0, 0}, {view.width_plu, view.height_plu}}))
            placements[view.placement_count++] = placements[i];
    }
    const struct render_settings settings = {.dpi_x = dpi,
                                             .dpi_y = dpi,
                                             .width_px = pixels_along(view.width_plu, dpi),
                                             .height_px = pixels_along(view.height_plu, dpi),
                                             .color = look->color,
                                             .antialias = true,
                                             .tone = look->tone,
                                             .context = context};
    const bool is_drawn =
        page_draw_late_pixels(&view, dpi > COARSE_REGION_DPI ? FINE_REGION_DPI : COARSE_REGION_DPI,
                              context, failure) &&
        png_of_page(&view, &settings, png, failure);
    free(placements);
    return is_drawn;
}
