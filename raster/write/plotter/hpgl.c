/* Plain HP-GL for the target's plotter: to a sink, or sheet by sheet to a program's link. */
#include <stdlib.h>

#include "raster/pen/plan.h"
#include "raster/write/plotter/program.h"
#include "raster/write/target.h"

struct pen_document {
    struct document document;
    struct document_setup setup;
    struct device device;
    bool has_sheet;
};

static bool write_to_sink(struct pen_document *pen, struct sketch *sketch, uint32_t number,
                          struct failure *failure)
{
    const struct context *context = pen->setup.context;
    struct program program = {0};
    const bool is_written =
        plan_order_and_report(sketch, &pen->device, number, pen->setup.plotter->optimize, context,
                              failure) &&
        program_write(&program, sketch, &pen->device, 0, context, failure) &&
        sink_write(pen->setup.sink, program.text.items, program.text.count, failure);
    pen->device.bed = program.bed;
    program_free(&program);
    return is_written;
}

static bool check_second_sheet(const struct pen_document *pen, struct failure *failure)
{
    const enum caller caller = pen->setup.context->caller;
    return (pen->device.profile.instructions & HAS_PG) != 0 || pen->device.feed_plu >= 0 ||
           fail(failure,
                "there is a second sheet, and the %s would draw it over the first; write a file "
                "for each sheet with %s, %schoose one sheet with %s%s",
                pen->device.profile.title, numbered_path_spelled(caller, "sheet", ".hpgl").text,
                caller == CALLER_COMMAND ? "" : "or ",
                option_spelled(caller, "page-ranges", NULL).text,
                caller == CALLER_COMMAND ? ", or use plotrip send" : "");
}

/* Whoever takes the sheets sends the job's first and last bytes too. */
static bool add_job_bytes(struct pen_document *pen, const struct job_bytes *bytes,
                          struct failure *failure)
{
    return pen->setup.target->sheets.take != NULL || bytes->count == 0 ||
           sink_write(pen->setup.sink, bytes->items, bytes->count, failure);
}

static bool begin_job(struct pen_document *pen, struct failure *failure)
{
    const struct device *device = &pen->device;
    if (device->stands_in_for.width_plu > 0)
        report_news(pen->setup.context,
                    "set the %s for paper of %.0f x %.0f mm, and lay this sheet %s, with its long "
                    "side along that size's long side",
                    device->profile.title, device->stands_in_for.width_plu / PLU_PER_MM,
                    device->stands_in_for.height_plu / PLU_PER_MM,
                    device->medium.is_origin_central ? "in the middle"
                                                     : "in the corner at the origin");
    return add_job_bytes(pen, &device->profile.job_start, failure);
}

static bool pass_sheet_on(struct pen_document *pen, struct sketch *sketch, uint32_t number,
                          struct failure *failure)
{
    const struct sheet_taker *taker = &pen->setup.target->sheets;
    if (!pen->has_sheet && !begin_job(pen, failure))
        return false;
    if (pen->has_sheet && taker->take == NULL && !check_second_sheet(pen, failure))
        return false;
    pen->has_sheet = true;
    return taker->take != NULL ? taker->take(taker->receiver, sketch, &pen->device, number, failure)
                               : write_to_sink(pen, sketch, number, failure);
}

static bool write_sheet(struct document *document, const struct output_page *page,
                        struct failure *failure)
{
    struct pen_document *pen = (struct pen_document *)document;
    const struct sheet_taker *taker = &pen->setup.target->sheets;
    if (page->number < taker->first_number) {
        device_forget_swapped_pens(&pen->device);
        return true;
    }
    struct sketch sketch = {0};
    bool is_written = plan_strokes(&sketch, &pen->device, &page->page, pen->setup.context, failure);
    if (is_written && sketch.strokes.count == 0)
        plan_report_empty(&pen->device, page->number, pen->setup.context);
    else if (is_written)
        is_written = pass_sheet_on(pen, &sketch, page->number, failure);
    document->is_blank = !pen->has_sheet;
    sketch_free(&sketch);
    return is_written;
}

static bool finish_sheets(struct document *document, struct failure *failure)
{
    struct pen_document *pen = (struct pen_document *)document;
    return !pen->has_sheet || add_job_bytes(pen, &pen->device.profile.job_end, failure);
}

static void free_sheets(struct document *document)
{
    free(document);
}

static struct document *open_document(const struct document_setup *setup, struct failure *failure)
{
    struct pen_document *pen = allocate(1, sizeof *pen, failure);
    if (pen == NULL)
        return NULL;
    pen->document = (struct document){write_sheet, finish_sheets, .free = free_sheets};
    pen->setup = *setup;
    pen->device = setup->target->plotter;
    return &pen->document;
}

const struct format hpgl_format = {
    .name = "hpgl",
    .extensions = {".hpgl", ".plt", ".hpg"},
    .paging = PAGING_STREAM,
    .richest_color = COLOR_RGB,
    .output_kind = OUTPUT_STROKES,
    .is_text = true,
    .open = open_document,
};
