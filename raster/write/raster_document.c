#include "raster/write/raster_document.h"

#include <stdlib.h>

/* Below this a picture is for a screen. */
#define ANTIALIAS_BELOW_DPI 300

struct render_settings raster_settings(const struct document_setup *setup,
                                       const struct output_page *page)
{
    const enum color_mode color = setup->target->color;
    const struct write_options *options = setup->options;
    const bool is_for_screen =
        !setup->target->format->is_for_printer && !page->follows_scan &&
        (setup->layout->size_px > 0 || greater(page->dpi_x, page->dpi_y) < ANTIALIAS_BELOW_DPI);
    const bool wants_smooth =
        options->antialias == TOGGLE_AUTO ? is_for_screen : options->antialias == TOGGLE_ON;
    return (struct render_settings){
        .dpi_x = page->dpi_x,
        .dpi_y = page->dpi_y,
        .width_px = pixels_along(page->page.width_plu, page->dpi_x),
        .height_px = pixels_along(page->page.height_plu, page->dpi_y),
        .color = color,
        .antialias = wants_smooth && (color == COLOR_GRAY || color == COLOR_RGB),
        .tone = write_tone(options, setup->target->format, color),
        .context = setup->context,
        .line_algorithm = options->line_algorithm,
        .curve_algorithm = options->curve_algorithm,
    };
}

static bool write_page(struct document *document, const struct output_page *page,
                       struct failure *failure)
{
    const struct raster_document *raster = (struct raster_document *)document;
    const struct render_settings settings = raster_settings(&raster->setup, page);
    struct kept_scan scan = {0};
    const bool is_written =
        (raster->write_scan == NULL || kept_scan_find(&scan, &page->page, &settings, failure)) &&
        (scan.original.image != NULL
             ? raster->write_scan(raster->writer, &scan, failure)
             : render_page(&page->page, &settings, raster->writer, failure));
    original_free(&scan.original);
    return is_written;
}

static bool finish(struct document *document, struct failure *failure)
{
    struct writer *writer = ((struct raster_document *)document)->writer;
    return writer->finish(writer, failure);
}

static void free_document(struct document *document)
{
    struct writer *writer = ((struct raster_document *)document)->writer;
    writer->free(writer);
    free(document);
}

struct document *raster_document(const struct document_setup *setup, struct writer *writer,
                                 struct failure *failure)
{
    return raster_document_for_scans(setup, writer, NULL, failure);
}

struct document *raster_document_for_scans(const struct document_setup *setup,
                                           struct writer *writer, scan_writer *write_scan,
                                           struct failure *failure)
{
    if (writer == NULL)
        return NULL;
    struct raster_document *raster = allocate(1, sizeof *raster, failure);
    if (raster == NULL) {
        writer->free(writer);
        return NULL;
    }
    *raster = (struct raster_document){
        {write_page, finish, .free = free_document}, *setup, writer, write_scan};
    return &raster->document;
}
