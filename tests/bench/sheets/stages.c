/*
 * Where the time of one plot goes at 600 dpi, in CPU milliseconds: reading; then painting and
 * encoding, for 1-bit and for sRGB. Every band is painted as pixels.
 */
#include <fcntl.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "raster/read/reader.h"
#include "raster/render/render.h"
#include "raster/write/printer/cups_raster.h"

enum { DPI = 600, ROUNDS = 5 };

/* Stands between the renderer and the real writer, to time the encoding and drop the result. */
struct stopwatch {
    struct writer writer;
    struct writer *inner;
    double *encoding_ms;
};

static double now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    struct writer *inner = ((struct stopwatch *)writer)->inner;
    return inner->begin_page(inner, raster, failure);
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const struct stopwatch *watch = (const struct stopwatch *)writer;
    *watch->encoding_ms -= now_ms();
    const bool is_encoded =
        watch->inner->encode_band(watch->inner, band, scratch, encoded, failure);
    *watch->encoding_ms += now_ms();
    return is_encoded;
}

static bool drop_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    (void)writer, (void)encoded, (void)failure;
    return true;
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    (void)writer, (void)failure;
    return is_complete;
}

static bool time_rendering(const struct plot *plot, enum color_mode color, struct failure *failure)
{
    const struct placement placement = {plot, TRANSFORM_IDENTITY, .clip = BOX_EVERYTHING};
    const struct page page = {box_width(plot->sheet), box_height(plot->sheet), &placement,
                              .placement_count = 1};
    struct context context = context_default();
    context.thread_count = 1;
    const struct render_settings settings = {DPI,
                                             DPI,
                                             .width_px = pixels_along(page.width_plu, DPI),
                                             .height_px = pixels_along(page.height_plu, DPI),
                                             .color = color,
                                             .context = &context};
    const struct pixel_format format = color == COLOR_MONO
                                           ? (struct pixel_format){SPACE_K, 1, false}
                                           : (struct pixel_format){SPACE_RGB, 8, false};
    struct buffer headers = {0};
    double encoding_ms = 0;
    struct sink *sink = sink_to_memory(&headers, failure);
    struct stopwatch watch = {
        {begin_page, encode_band, drop_band, end_page, NULL, NULL, false, NULL},
        cups_raster_writer(sink, FLAVOR_PWG, format, failure),
        &encoding_ms};
    bool is_done = sink != NULL && watch.inner != NULL;
    watch.writer.takes_slices = is_done && watch.inner->takes_slices;
    const double start_ms = now_ms();
    for (int round = 0; round < ROUNDS && is_done; round++)
        is_done = render_page(&page, &settings, &watch.writer, failure);
    printf(" %.0f", (now_ms() - start_ms - encoding_ms) / ROUNDS);
    printf(" %.0f", encoding_ms / ROUNDS);
    if (watch.inner != NULL)
        watch.inner->free(watch.inner);
    sink_free(sink);
    buffer_free(&headers);
    return is_done;
}

int main(int argc, char **argv)
{
    struct failure failure = {0};
    const struct context context = context_default();
    const double start_ms = now_ms();
    const int input = open(argv[argc - 1], O_RDONLY);
    struct source source = source_of_descriptor(&context, input, "the plot");
    struct reader *reader = reader_open(&source, &(struct read_options){0}, &context, &failure);
    struct plot *plot = NULL;
    bool is_done = reader != NULL && reader_next_plot(reader, &plot, &failure);
    printf("%.0f", now_ms() - start_ms);
    is_done = is_done && time_rendering(plot, COLOR_MONO, &failure) &&
              time_rendering(plot, COLOR_RGB, &failure);
    puts(failure.message);
    plot_free(plot);
    reader_close(reader);
    close(input);
    return !is_done;
}
