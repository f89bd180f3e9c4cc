#include "raster/write/image/png/png.h"

#include <endian.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "raster/write/compress/deflate.h"
#include "raster/write/compress/sample_packer.h"
#include "raster/write/image/png/extras.h"
#include "raster/write/image/png/scanlines.h"
#include "raster/write/raster_document.h"

/* The format allows more than SIDE_PX_MAX, but libpng, and so nearly every reader, does not. */
enum { SIDE_PX_MAX = 1000000, IDAT_BYTES = 256 * 1024 };

/* Browsers, and viewers that draw with Cairo or Qt, show no longer side. */
enum { VIEWER_SIDE_PX_MAX = 32767 };

struct png_writer {
    struct writer writer;
    struct sink *sink;
    const struct context *context; /* that hears of a picture too large to view; or NULL */
    struct png_layout layout;
    enum caller caller;
    const struct original *original; /* of the scan in hand, or NULL */
    bool has_page;
    struct buffer data;   /* for the next IDAT chunk */
    struct buffer chunks; /* on their way to the sink */
    uLong adler;
};

static bool send_chunks(struct png_writer *png, struct failure *failure)
{
    const size_t size = png->chunks.count;
    png->chunks.count = 0;
    return sink_write(png->sink, png->chunks.items, size, failure);
}

static bool append_palette(struct buffer *out, const struct raster *raster, struct failure *failure)
{
    uint8_t entries[3 * COUNT_OF(raster->palette)], alphas[COUNT_OF(raster->palette)];
    const size_t count = raster->palette_count;
    for (size_t i = 0; i < count; i++) {
        const uint32_t rgba = raster->is_paper_clear ? rgba_without_paper(raster->palette[i])
                                                     : raster->palette[i] << 8;
        for (size_t k = 0; k < 3; k++)
            entries[3 * i + k] = (uint8_t)(rgba >> (24 - 8 * k));
        alphas[i] = (uint8_t)rgba;
    }
    return png_append_chunk(out, "PLTE", entries, 3 * count, failure) &&
           (!raster->is_paper_clear || png_append_chunk(out, "tRNS", alphas, count, failure));
}

static uint32_t dots_per_metre(double dpi)
{
    return (uint32_t)fmax(1, round(dpi / 0.0254));
}

static bool append_resolution(struct buffer *out, const struct raster *raster,
                              struct failure *failure)
{
    enum { IN_METRES = 1 };
    const uint32_t dots[] = {htobe32(dots_per_metre(raster->dpi_x)),
                             htobe32(dots_per_metre(raster->dpi_y))};
    uint8_t data[sizeof dots + 1] = {[sizeof dots] = IN_METRES};
    memcpy(data, dots, sizeof dots);
    return png_append_chunk(out, "pHYs", data, sizeof data, failure);
}

/* All that comes before the pixels, which will be as the writer's layout says. */
static bool write_head(struct png_writer *png, const struct raster *raster, struct failure *failure)
{
    if (png->has_page)
        return fail(failure, "a PNG file holds only one page; use TIFF or PDF");
    if (raster->width_px > SIDE_PX_MAX || raster->height_px > SIDE_PX_MAX)
        return fail(failure,
                    "the page has %u x %u pixels, and PNG readers take at most %d to a side; "
                    "use %s, a lower resolution, or %s",
                    raster->width_px, raster->height_px, SIDE_PX_MAX,
                    option_spelled(png->caller, "format", "tiff").text,
                    option_spelled(png->caller, "tile", NULL).text);
    if (png->context != NULL &&
        (raster->width_px > VIEWER_SIDE_PX_MAX || raster->height_px > VIEWER_SIDE_PX_MAX))
        report_news(png->context,
                    "the picture has %u x %u pixels, which many viewers refuse; to look at it, use "
                    "%s, or convert it to PDF",
                    raster->width_px, raster->height_px,
                    option_spelled(png->context->caller, "size", "8000").text);
    png->has_page = true;

    const struct png_header header = {raster->width_px, raster->height_px, png->layout.bit_depth,
                                      png->layout.color_type};
    return png_append_header(&png->chunks, header, failure) &&
           (png->original == NULL ||
            png_append_extras(&png->chunks, png->original, header.color_type, failure)) &&
           (header.color_type != PNG_TYPE_PALETTE ||
            append_palette(&png->chunks, raster, failure)) &&
           append_resolution(&png->chunks, raster, failure) && send_chunks(png, failure);
}

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    struct png_writer *png = (struct png_writer *)writer;
    png->layout = png_choose_layout(raster);
    png->adler = adler32(0, NULL, 0);
    return write_head(png, raster, failure) && zlib_stream_begin(&png->data, failure);
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    return png_encode_band(&((const struct png_writer *)writer)->layout, band, scratch, encoded,
                           failure);
}

static bool encode_runs(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    return png_encode_runs(&((const struct png_writer *)writer)->layout, band, scratch, encoded,
                           failure);
}

static bool write_data(struct png_writer *png, struct failure *failure)
{
    const size_t size = png->data.count;
    png->data.count = 0;
    return png_append_chunk(&png->chunks, "IDAT", png->data.items, size, failure) &&
           send_chunks(png, failure);
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    struct png_writer *png = (struct png_writer *)writer;
    struct png_part part;
    const size_t size = encoded->count - sizeof part;
    memcpy(&part, encoded->items + size, sizeof part);
    png->adler = adler32_combine(png->adler, (uLong)part.adler, (z_off_t)part.raw_size);
    return buffer_append(&png->data, encoded->items, size, failure) &&
           (png->data.count < IDAT_BYTES || write_data(png, failure));
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    struct png_writer *png = (struct png_writer *)writer;
    return !is_complete ||
           (zlib_stream_end(&png->data, (uint32_t)png->adler, failure) && write_data(png, failure));
}

struct sample_output {
    struct png_writer *png;
    struct sample_reader reader;
};

static bool take_samples(void *receiver, const struct buffer *packed, struct failure *failure)
{
    struct sample_output *output = receiver;
    report_progress(output->reader.context, output->reader.row_count, output->reader.height_px);
    return png_append_chunk(&output->png->chunks, "IDAT", packed->items, packed->count, failure) &&
           send_chunks(output->png, failure);
}

/* PNG has no inks, and no colours that are multiplied by their alpha. */
static bool write_samples(struct png_writer *png, const struct kept_scan *scan,
                          struct failure *failure)
{
    struct sample_format format = scan->original.facts.format;
    const bool is_gray = format.color_count == GRAY_COLORS, has_alpha = format.alpha != ALPHA_NONE;
    format.color_count = is_gray ? GRAY_COLORS : RGB_COLORS;
    format.alpha = has_alpha ? ALPHA_STRAIGHT : ALPHA_NONE;
    png->layout = (struct png_layout){
        .color_type = format.is_indexed ? PNG_TYPE_PALETTE
                      : has_alpha       ? (is_gray ? PNG_TYPE_GRAY_ALPHA : PNG_TYPE_RGBA)
                                        : (is_gray ? PNG_TYPE_GRAY : PNG_TYPE_RGB),
        .bit_depth = 8 * format.sample_bytes};
    const struct raster raster = kept_scan_raster(scan);
    struct sample_output output = {.png = png};
    const struct sample_packing packing = {0, format_pixel_bytes(format), take_samples, &output};
    const bool is_written = kept_scan_open(scan, format, &output.reader, failure) &&
                            write_head(png, &raster, failure) &&
                            samples_pack(&output.reader, packing, failure);
    sample_reader_close(&output.reader);
    return is_written;
}

static bool write_scan(struct writer *writer, const struct kept_scan *scan, struct failure *failure)
{
    struct png_writer *png = (struct png_writer *)writer;
    png->original = &scan->original;
    const bool is_written = scan->original.facts.has_samples
                                ? write_samples(png, scan, failure)
                                : render_page(scan->page, scan->settings, writer, failure);
    png->original = NULL;
    return is_written;
}

static bool finish(struct writer *writer, struct failure *failure)
{
    struct png_writer *png = (struct png_writer *)writer;
    return png_append_chunk(&png->chunks, "IEND", "", 0, failure) && send_chunks(png, failure);
}

static void free_writer(struct writer *writer)
{
    struct png_writer *png = (struct png_writer *)writer;
    buffer_free(&png->data);
    buffer_free(&png->chunks);
    free(png);
}

struct writer *png_writer(struct sink *sink, struct failure *failure)
{
    struct png_writer *png = allocate(1, sizeof *png, failure);
    if (png == NULL)
        return NULL;
    png->writer = (struct writer){begin_page, encode_band, write_band, end_page,
                                  finish,     free_writer, false,      encode_runs};
    png->sink = sink;
    return &png->writer;
}

bool png_of_page(const struct page *page, const struct render_settings *settings,
                 struct buffer *png, struct failure *failure)
{
    struct sink *sink = sink_to_memory(png, failure);
    struct writer *writer = sink != NULL ? png_writer(sink, failure) : NULL;
    const bool is_drawn = writer != NULL && render_page(page, settings, writer, failure) &&
                          writer->finish(writer, failure);
    if (writer != NULL)
        writer->free(writer);
    sink_free(sink);
    return is_drawn;
}

static struct document *open_document(const struct document_setup *setup, struct failure *failure)
{
    struct writer *writer = png_writer(setup->sink, failure);
    if (writer != NULL)
        ((struct png_writer *)writer)->caller = setup->context->caller;
    if (writer != NULL && setup->layout->size_px == 0)
        ((struct png_writer *)writer)->context = setup->context;
    return raster_document_for_scans(setup, writer, write_scan, failure);
}

static bool append_comment(struct buffer *bytes, const char *line, struct failure *failure)
{
    struct buffer text = {0};
    const bool is_appended = buffer_printf(&text, failure, "Software%c%s", 0, line) &&
                             png_append_chunk(bytes, "tEXt", text.items, text.count, failure);
    buffer_free(&text);
    return is_appended;
}

const struct format png_format = {
    .name = "png",
    .extensions = {".png"},
    .paging = PAGING_ONE,
    .richest_color = COLOR_RGB,
    .can_be_clear = true,
    .keeps_scans = true,
    .takes_originals = true,
    .comment = COMMENT_BEFORE(append_comment, "\0\0\0\0IEND"),
    .open = open_document,
};
