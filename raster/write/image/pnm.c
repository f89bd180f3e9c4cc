/* Writes binary PBM, PGM and PPM. Pages follow each other in one stream. */
#include <stdlib.h>

#include "raster/write/pixel_format.h"
#include "raster/write/raster_document.h"

static const struct pnm_layout {
    const char *magic, *maximum_line;
    struct pixel_format format;
} layouts[] = {
    [COLOR_MONO] = {"P4", "", {SPACE_K, 1, false}},
    [COLOR_GRAY] = {"P5", "255\n", {SPACE_GRAY, 8, false}},
    [COLOR_RGB] = {"P6", "255\n", {SPACE_RGB, 8, false}},
};

struct pnm_writer {
    struct writer writer;
    struct sink *sink;
    const struct pnm_layout *layout;
};

/* The format has no field for the resolution, and many simple readers trip over a comment. */
static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    const struct pnm_writer *pnm = (const struct pnm_writer *)writer;
    return sink_printf(pnm->sink, failure, "%s\n%u %u\n%s", pnm->layout->magic, raster->width_px,
                       raster->height_px, pnm->layout->maximum_line);
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const struct pixel_format format = ((const struct pnm_writer *)writer)->layout->format;
    const uint32_t width_px = band->raster->width_px;
    const size_t row_bytes = pixel_format_row_bytes(format, width_px);
    if (!array_reserve(*scratch, sizeof(uint32_t) * (width_px + BAND_RUNS_SLACK), failure) ||
        !array_reserve(*encoded, row_bytes * band->row_count, failure))
        return false;
    for (uint32_t row = 0; row < band->row_count; row++, encoded->count += row_bytes)
        pixel_format_export_row(format, band, row, (uint32_t *)(void *)scratch->items,
                                encoded->items + encoded->count);
    return true;
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    return sink_write(((struct pnm_writer *)writer)->sink, encoded->items, encoded->count, failure);
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    return !is_complete || sink_flush(((struct pnm_writer *)writer)->sink, failure);
}

static bool finish(struct writer *writer, struct failure *failure)
{
    return end_page(writer, true, failure);
}

static void free_writer(struct writer *writer)
{
    free(writer);
}

static struct writer *pnm_writer(struct sink *sink, enum color_mode kind, struct failure *failure)
{
    struct pnm_writer *pnm = allocate(1, sizeof *pnm, failure);
    if (pnm == NULL)
        return NULL;
    *pnm = (struct pnm_writer){
        {begin_page, encode_band, write_band, end_page, finish, free_writer, false, NULL},
        sink,
        &layouts[kind]};
    return &pnm->writer;
}

static struct document *open_document(const struct document_setup *setup, struct failure *failure)
{
    return raster_document(
        setup, pnm_writer(setup->sink, setup->target->format->richest_color, failure), failure);
}

const struct format pbm_format = {
    .name = "pbm",
    .extensions = {".pbm"},
    .paging = PAGING_STREAM,
    .richest_color = COLOR_MONO,
    .open = open_document,
};

const struct format pgm_format = {
    .name = "pgm",
    .extensions = {".pgm"},
    .paging = PAGING_STREAM,
    .richest_color = COLOR_GRAY,
    .open = open_document,
};

const struct format ppm_format = {
    .name = "ppm",
    .extensions = {".ppm", ".pnm"},
    .paging = PAGING_STREAM,
    .richest_color = COLOR_RGB,
    .open = open_document,
};
