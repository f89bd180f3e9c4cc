#include "raster/job/job.h"

#include <stdio.h>
#include <stdlib.h>

#include "raster/base/budget.h"
#include "raster/job/met_needs.h"
#include "raster/job/nothing_shown.h"
#include "raster/job/output.h"
#include "raster/pen/preview.h"
#include "raster/pen/strokes/marks.h"

/* The work that a page may take is granted again for so many bytes, and grows with finer pixels. */
#define GRANT_BYTES (256.0 * 1024)
#define GRANT_DPI 300.0
#define A0_LENGTH_IN 46.8

struct job {
    const struct job_setup *setup;
    struct target target; /* settled */
    struct imposition imposition;
    struct output output;
    struct budget budget;
    double input_bytes; /* read so far, as they are stored */
    uint32_t input_count, read_count;
    const struct page_ranges *pages;    /* of the current source */
    struct given_options given_options; /* that have not been warned of */
    need_set met_needs;
    bool has_refused_mark; /* that the output cannot draw */
    bool has_output_failed, has_told_of_pixels;
};

/* ---- From layout to the output ---- */

double job_work_growth(double input_bytes, double dots_per_in2)
{
    return (1 + input_bytes / GRANT_BYTES) * greater(dots_per_in2 / (GRANT_DPI * GRANT_DPI), 1);
}

static double work_growth(const struct job *job, const struct output_page *page)
{
    const double size_dpi = job->setup->options->layout.size_px / A0_LENGTH_IN;
    const double dots = size_dpi > 0 ? size_dpi * size_dpi : page->dpi_x * page->dpi_y;
    const bool has_pixels = job->target.format->output_kind == OUTPUT_PIXELS;
    return job_work_growth(job->input_bytes, has_pixels ? dots : 0);
}

static bool write_page(struct job *job, const struct output_page *page, struct failure *failure)
{
    const struct job_watcher *watcher = &job->setup->watcher;
    if (watcher->before_page != NULL && !watcher->before_page(watcher->listener, page, failure))
        return false;
    if (job->setup->work != WORK_WRITE)
        return true;
    job->has_output_failed =
        !output_write_page(&job->output, page, failure) || failure->kind != FAILURE_NONE;
    if (job->has_output_failed)
        return false;
    /* It has no rows to count. A link to a plotter tells of its own progress. */
    if (job->target.format->output_kind != OUTPUT_PIXELS && job->target.sheets.take == NULL)
        report_progress(job->setup->context, 1, 1);
    if (watcher->after_page != NULL)
        watcher->after_page(watcher->listener, page);
    return true;
}

static bool write_preview(struct job *job, struct output_page page, struct failure *failure)
{
    struct plot *plot = preview_plot(&page.page, page.number, &job->target.plotter,
                                     &job->setup->options->plotter, job->setup->context, failure);
    const struct placement placement = {plot, TRANSFORM_IDENTITY, .clip = BOX_EVERYTHING};
    page.page.placements = &placement;
    page.page.placement_count = 1;
    page.page.min_line_width_plu = 0;
    const bool is_written = plot != NULL && write_page(job, &page, failure);
    plot_free(plot);
    return is_written;
}

static void report_rasterizing(struct job *job, const struct output_page *page)
{
    for (size_t i = 0;
         job->target.format->output_kind == OUTPUT_VECTORS && i < page->page.placement_count; i++)
        if (!job->has_told_of_pixels && plot_has_stand_in(page->page.placements[i].plot, NULL)) {
            job->has_told_of_pixels = true;
            report_news(job->setup->context,
                        "gradients, masks, joined letters and the like become images of %.0f dpi, "
                        "first on page %u",
                        greater(page->dpi_x, page->dpi_y), page->number);
        }
}

static bool take_page(void *receiver, const struct output_page *given, struct failure *failure)
{
    struct job *job = receiver;
    struct output_page page = *given;
    if (page.number <= job->setup->skipped_page_count)
        return true;
    if (job->setup->work == WORK_LAY_OUT)
        return write_page(job, &page, failure);
    report_rasterizing(job, &page);
    if (!page_draw_late_pixels(&page.page, greater(page.dpi_x, page.dpi_y), job->setup->context,
                               failure))
        return false;
    budget_begin_page(&job->budget, work_growth(job, &page), page.is_copy);
    page.page.budget = &job->budget;
    const bool is_preview =
        job->target.medium.is_pen_plotter && job->target.format->output_kind != OUTPUT_STROKES;
    return is_preview ? write_preview(job, page, failure) : write_page(job, &page, failure);
}

static bool can_show(void *receiver, const struct plot *plot, const struct mark *mark)
{
    struct job *job = receiver;
    const struct medium *medium = &job->target.medium;
    const bool is_drawn = medium->is_pen_plotter
                              ? pen_can_draw(medium->has_blade, plot, mark)
                              : mark->kind != MARK_IMAGE || !job->target.format->holds_no_images;
    job->has_refused_mark |= !is_drawn;
    return is_drawn;
}

/* ---- From the sources to layout ---- */

/* If no page at all is chosen, the job fails instead. */
static void warn_of_missing_pages(const struct job *job, const char *name,
                                  const struct page_ranges *ranges, uint32_t last)
{
    const struct context *context = job->setup->context;
    if (job->imposition.drawing_count > 0 && page_ranges_start_past(ranges, last))
        report_warning(context, NO_OFFSET, "%s asks for a page after the last, which is page %u",
                       option_spelled(context->caller, name, NULL).text, last);
}

static bool read_plots(struct job *job, struct reader *reader, const char *file_name,
                       struct failure *failure)
{
    const struct options *options = job->setup->options;
    const struct page_ranges *pages = job->pages;
    const struct job_watcher *watcher = &job->setup->watcher;
    const double bytes_before = job->input_bytes;
    struct plot_origin origin = {.input_number = job->input_count};
    snprintf(origin.input_name, sizeof origin.input_name, "%s", file_name != NULL ? file_name : "");
    for (uint32_t number = 1;
         page_ranges_go_past(pages, number - 1) && sequence_wants_more(&job->imposition.sequence);
         number++) {
        struct plot *plot;
        if (!keep_going(job->setup->context, failure) || !reader_next_plot(reader, &plot, failure))
            return false;
        if (!plot) {
            warn_of_missing_pages(job, "pages", pages, number - 1);
            break;
        }
        const struct file_summary *summary = reader_summary(reader);
        job->read_count++;
        job->input_bytes = bytes_before + (double)summary->stored_bytes;
        origin.page_number = number;
        plot->origin = origin;
        if (!page_ranges_include(pages, number)) {
            plot_free(plot);
            continue;
        }
        job->met_needs |= needs_met_by_plot(options, plot, summary->language);
        if (!imposition_add(&job->imposition, plot, summary->title, summary->copies, failure))
            return false;
        if (watcher->after_plot != NULL)
            watcher->after_plot(watcher->listener, number);
    }
    return true;
}

static bool read_source(void *receiver, struct source *source, struct failure *failure)
{
    struct job *job = receiver;
    struct read_options options = job->setup->options->read;
    options.is_for_pen = job->target.medium.is_pen_plotter;
    options.is_for_blade = job->target.medium.has_blade;
    options.takes_no_pixels = options.is_for_pen || job->target.format->holds_no_images;
    options.keeps_originals =
        job->target.format->takes_originals && job->setup->context->caller != CALLER_PRINT_JOB;
    job->input_count++;
    struct reader *reader = reader_open(source, &options, job->setup->context, failure);
    const bool is_read = reader && read_plots(job, reader, source->file_name, failure);
    reader_close(reader);
    return is_read;
}

bool job_read(struct job *job, struct source *source, struct failure *failure)
{
    return job->setup->recipe != NULL
               ? recipe_add_input(job->setup->recipe, source, read_source, job, failure)
               : read_source(job, source, failure);
}

bool job_read_pages(struct job *job, struct source *source, const struct page_ranges *pages,
                    struct failure *failure)
{
    job->pages = pages;
    const bool is_read = job_read(job, source, failure);
    job->pages = &job->setup->options->layout.pages;
    return is_read;
}

bool job_add_plot(struct job *job, struct plot *plot, const struct made_plot *made,
                  struct failure *failure)
{
    plot->origin = (struct plot_origin){.input_number = 1, .page_number = made->page_number};
    snprintf(plot->origin.input_name, sizeof plot->origin.input_name, "%s",
             made->file_name != NULL ? made->file_name : "");
    job->read_count++;
    job->met_needs |= made->met_needs;
    job->input_bytes = made->input_bytes;
    /* Its images are granted the work of a file that held them, at a bit for each pixel. */
    for (size_t i = 0; i < plot->images.count; i++)
        job->input_bytes += image_width_px(plot->images.items[i].image) / 8.0 *
                            image_height_px(plot->images.items[i].image);
    return imposition_add(&job->imposition, plot, "", 1, failure);
}

bool job_output_has_failed(const struct job *job)
{
    return job->has_output_failed;
}

static enum source_outcome read_one(void *source, size_t index, struct job *job,
                                    struct failure *failure)
{
    (void)index;
    return job_read(job, source, failure) ? SOURCE_READ : SOURCE_FAILED;
}

struct job_sources job_one_source(struct source *source)
{
    return (struct job_sources){1, read_one, source};
}

/* ---- The whole ---- */

static bool begin_job(struct job *job, const struct job_setup *setup, struct failure *failure)
{
    const struct options *options = setup->options;
    job->setup = setup;
    job->pages = &options->layout.pages;
    job->target = *setup->target;
    target_settle(&job->target, &options->layout, setup->context);
    job->budget.limits = &setup->context->limits;
    const struct document_setup document = {&job->target,     &options->write,
                                            &options->layout, &options->plotter,
                                            setup->context,   .title = setup->title};
    output_open(&job->output, setup->destination, &document, setup->recipe);
    const enum color_mode color = job->target.color;
    const struct layout_setup layout = {
        .options = &options->layout,
        .context = setup->context,
        .medium = job->target.medium,
        .named_media = job->target.named_media,
        .take_page = take_page,
        .receiver = job,
        .can_show = can_show,
        .kept_plots = setup->kept_plots,
        .is_one_bit = color == COLOR_MONO || color == COLOR_PRIMARIES,
        .is_mono = color == COLOR_MONO,
    };
    if (!imposition_begin(&job->imposition, &layout, failure))
        return false;

    const need_set met = needs_met_by_target(options, &job->target);
    job->given_options = options->given;
    given_warn_of_idle(&job->given_options, met, setup->context);
    job->met_needs = (met & ~NEEDS_OF_INPUT) |
                     needs_if(job->target.format->output_kind == OUTPUT_PIXELS, NEEDS(RESOLUTION));
    return true;
}

static bool read_sources(struct job *job, struct failure *failure)
{
    const struct job_sources *sources = &job->setup->sources;
    for (size_t i = 0; i < sources->count; i++) {
        const enum source_outcome outcome = sources->read(sources->user, i, job, failure);
        if (outcome == SOURCE_FAILED)
            return false;
        job->output.lacks_input |= outcome == SOURCE_LEFT_OUT;
    }
    return true;
}

static bool finish_job(struct job *job, char *first_path, struct failure *failure)
{
    const struct job_setup *setup = job->setup;
    const struct sequence *sequence = &job->imposition.sequence;
    if (!imposition_finish(&job->imposition, failure))
        return false;
    if (!sequence->has_shown_input)
        return explain_nothing_shown(&job->imposition, job->target.format, job->read_count,
                                     job->has_refused_mark, failure);
    /* Tiles are cut at whole pixels. */
    job->met_needs |= needs_if(job->imposition.has_tiled, NEEDS(TILES) | NEEDS(RESOLUTION));
    given_warn_of_idle(&job->given_options, job->met_needs, setup->context);
    warn_of_missing_pages(job, "page-ranges", &setup->options->layout.page_ranges,
                          sequence->offered_count);
    return keep_going(setup->context, failure) &&
           (setup->watcher.approve == NULL ||
            setup->watcher.approve(setup->watcher.listener, failure)) &&
           (setup->work != WORK_WRITE || output_commit(&job->output, first_path, failure));
}

bool job_write(const struct job_setup *setup, struct job_result *result, struct failure *failure)
{
    struct job *job = allocate(1, sizeof *job, failure);
    if (job == NULL)
        return false;
    if (result != NULL)
        result->first_path[0] = '\0';
    const bool is_done = begin_job(job, setup, failure) && read_sources(job, failure) &&
                         finish_job(job, result != NULL ? result->first_path : NULL, failure);
    if (result != NULL) {
        result->totals = imposition_totals(&job->imposition);
        result->met_needs = job->met_needs;
    }
    imposition_free(&job->imposition);
    output_free(&job->output);
    free(job);
    return is_done;
}
