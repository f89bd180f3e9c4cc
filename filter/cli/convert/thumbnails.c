#include "filter/cli/convert/thumbnails.h"

#include <stdio.h>
#include <stdlib.h>

#include "raster/write/image/png/png.h"

/* A tiny drawing is not blown up past this. */
#define THUMBNAIL_DPI_MAX 600.0

static bool render_png(const struct page *page, const struct context *context, struct buffer *png,
                       struct failure *failure)
{
    const double side_inches = greater(page->width_plu, page->height_plu) / PLU_PER_INCH;
    const double dpi = lesser(THUMBNAIL_SIDE_PX / side_inches, THUMBNAIL_DPI_MAX);
    struct context quiet = *context;
    quiet.reporter = (struct reporter){0};
    quiet.thread_count = 1;
    const struct render_settings settings = {
        .dpi_x = dpi,
        .dpi_y = dpi,
        .width_px = pixels_along(page->width_plu, dpi),
        .height_px = pixels_along(page->height_plu, dpi),
        .color = COLOR_RGB,
        .antialias = true,
        .context = &quiet,
    };
    return png_of_page(page, &settings, png, failure);
}

bool thumbnails_add(struct thumbnails *thumbnails, const struct output_page *page,
                    const struct context *context, struct failure *failure)
{
    if (thumbnails->page_count++ == 0)
        snprintf(thumbnails->title, sizeof thumbnails->title, "%s", page->title);
    if (thumbnails->list.count == THUMBNAILS_MAX)
        return true;
    struct thumbnail thumbnail = {
        {0}, page->page.width_plu, page->page.height_plu, .page_in_output = page->number};
    if (render_png(&page->page, context, &thumbnail.png, failure) &&
        array_push(thumbnails->list, thumbnail, failure))
        return true;
    buffer_free(&thumbnail.png);
    return false;
}

void thumbnails_free(struct thumbnails *thumbnails)
{
    for (size_t i = 0; i < thumbnails->list.count; i++) {
        buffer_free(&thumbnails->list.items[i].png);
        free(thumbnails->list.items[i].output_path);
    }
    free(thumbnails->list.items);
}
