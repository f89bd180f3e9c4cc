/* The target for what plotrip-pdf-reader writes. The first byte chooses the format of the output.
 */
#include <stdlib.h>

#include "raster/job/target_options.h"
#include "raster/read/pdf/page.h"
#include "tests/fuzz/targets.h"

#define SIDE_PLU 4000.0

static bool write_plot(const struct plot *plot, const struct options *options,
                       const struct format *format, const struct context *context,
                       struct failure *failure)
{
    struct target target;
    if (!target_from_options(&target, format, options, CALLER_COMMAND, failure))
        return false;
    target_settle(&target, &options->layout, context);
    const double scale = SIDE_PLU / greater(box_width(plot->sheet), box_height(plot->sheet));
    const struct placement placement = {plot, transform_scaling(scale, scale),
                                        .clip = {{0, 0}, {SIDE_PLU, SIDE_PLU}}};
    struct budget budget = {.limits = &context->limits};
    budget_begin_page(&budget, 1, false);
    const struct output_page page = {
        {SIDE_PLU, SIDE_PLU, &placement, 1, 0, &budget}, 30, 30, 1, .title = ""};
    struct buffer bytes = {0};
    const struct document_setup setup = {&target,
                                         &options->write,
                                         &options->layout,
                                         &options->plotter,
                                         context,
                                         sink_to_memory(&bytes, failure),
                                         ""};
    struct document *document = setup.sink != NULL ? format->open(&setup, failure) : NULL;
    const bool is_written = document != NULL && document->write_page(document, &page, failure) &&
                            document->finish(document, failure);
    if (document != NULL)
        document->free(document);
    sink_free(setup.sink);
    buffer_free(&bytes);
    return is_written;
}

bool fuzz_pdf_records(const struct fuzz_input *input, struct failure *failure)
{
    static const char *const formats[] = {"ppm", "pbm", "pdf", "svg", "dxf", "hpgl"};
    if (input->size == 0)
        return refuse_record(failure);
    const struct format *format =
        format_named(formats[(uint8_t)input->text[0] % COUNT_OF(formats)]);
    const struct pdf_page_setup setup = {.is_for_pen = format->output_kind == OUTPUT_STROKES,
                                         .number = 1};
    struct options options = options_default();
    options.plotter.model = setup.is_for_pen ? "cutter" : NULL;
    struct source source = source_of_memory(input->text + 1, input->size - 1);
    struct record_stream stream = {&source, .context = &input->context};
    struct record start;
    struct plot *plot = NULL;
    struct regions regions = {0};
    const bool is_drawn = record_stream_next(&stream, &start, failure) &&
                          pdf_page_read(&stream, &start, &setup, &plot, &regions, failure) &&
                          write_plot(plot, &options, format, &input->context, failure);
    plot_free(plot);
    free(regions.images.items);
    record_stream_free(&stream);
    return is_drawn;
}
