#include "raster/job/comparison.h"

#include <stdlib.h>
#include <string.h>

#include "raster/job/met_needs.h"
#include "raster/layout/pens.h"

/* A coarser output is made from these pixels, so that it loses no change. */
#define LEAST_DPI 300.0

struct reading {
    const struct comparison_setup *setup;
    struct comparison *comparison;
    struct reader *readers[REVISION_COUNT];
    bool has_ended[REVISION_COUNT];
    struct budget budget;
    need_set met_needs;
    enum picture_kind picture;
};

/* `*plot` stays NULL past the last page. */
static bool read_page(struct reading *reading, enum revision revision, bool is_chosen,
                      struct plot **plot, struct failure *failure)
{
    const struct options *options = reading->setup->job.options;
    const struct compared_input *input = &reading->setup->inputs[revision];
    struct reader **reader = &reading->readers[revision];
    if (reading->has_ended[revision])
        return true;
    reading->comparison->failed_label = input->label;
    if ((*reader == NULL &&
         (*reader = reader_open(input->source, &options->read, input->context, failure)) == NULL) ||
        !reader_next_plot(*reader, plot, failure))
        return false;
    reading->has_ended[revision] = *plot == NULL;
    if (*plot != NULL && is_chosen) {
        struct idle_pens idle;
        reading->met_needs |= needs_met_by_plot(options, *plot, reader_summary(*reader)->language);
        if (!pens_restyle(&options->layout, *plot, &idle, failure))
            return false;
        pens_turn_off(idle, *plot);
        free(idle.is_off);
    }
    reading->comparison->failed_label = NULL;
    return true;
}

static double bytes_read(const struct reading *reading)
{
    return (double)(reader_summary(reading->readers[REVISION_OLD])->stored_bytes +
                    reader_summary(reading->readers[REVISION_NEW])->stored_bytes);
}

static void report_sheets(const struct reading *reading, const struct compared_page *page)
{
    const struct page_changes *changes = &page->changes;
    const struct context *context = reading->setup->job.context;
    const struct context *moved = reading->setup->inputs[changes->moved].context;
    const struct point old_mm = point_scale(changes->sizes_plu[REVISION_OLD], 1 / PLU_PER_MM);
    const struct point new_mm = point_scale(changes->sizes_plu[REVISION_NEW], 1 / PLU_PER_MM);
    for (size_t i = 0; i < REVISION_COUNT; i++)
        if (changes->loses_ink[i])
            report_warning(reading->setup->inputs[i].context, NO_OFFSET,
                           "page %u: ink outside the file's sheet is not compared; use %s to "
                           "compare all of it",
                           page->number, option_spelled(context->caller, "window", "all").text);
    if (changes->sizes_differ)
        report_warning(context, NO_OFFSET,
                       "page %u: the sheets differ in size: the old is %.0f x %.0f mm, and the new "
                       "%.0f x %.0f mm",
                       page->number, old_mm.x, old_mm.y, new_mm.x, new_mm.y);
    for (size_t i = 0; i < REVISION_COUNT; i++)
        if (changes->is_negative[i])
            report_news(reading->setup->inputs[i].context,
                        "page %u was read as a negative: its light lines are the ink",
                        page->number);
    if (changes->turn_deg != 0)
        report_news(moved, "page %u was turned by %u degrees to line up", page->number,
                    changes->turn_deg);
    if (changes->is_by_ink)
        report_news(moved,
                    "page %u was lined up by its ink: moved by %.1f, %.1f mm, and turned by %.2f "
                    "degrees",
                    page->number, round(changes->shift_plu.x / PLU_PER_MM * 10) / 10 + 0.0,
                    round(changes->shift_plu.y / PLU_PER_MM * 10) / 10 + 0.0,
                    round(changes->skew_deg * 100) / 100 + 0.0);
    if (changes->may_miss_details)
        report_news(moved,
                    "page %u was compared to within %.2f mm, so a small change, as to one digit, "
                    "may be missed",
                    page->number, changes->tolerance_plu / PLU_PER_MM);
}

static bool compare_plots(struct reading *reading, struct plot *const plots[REVISION_COUNT],
                          uint32_t number, struct plot **picture, struct failure *failure)
{
    const struct layout_options *layout = &reading->setup->job.options->layout;
    const struct target *target = reading->setup->job.target;
    const struct file_summary *old = reader_summary(reading->readers[REVISION_OLD]);
    const struct file_summary *new = reader_summary(reading->readers[REVISION_NEW]);
    const double dpi = greater(greater(layout->dpi_x_y[0], layout->dpi_x_y[1]), LEAST_DPI);
    const struct compare_setup setup = {
        .plots = {plots[REVISION_OLD], plots[REVISION_NEW]},
        .are_of_one_language = strcmp(old->language, new->language) == 0,
        .ignores_sheets = layout->window.kind == WINDOW_ALL || layout->page.kind == PAGE_CROP,
        .dpi = dpi,
        .tolerance_plu = reading->setup->tolerance_plu,
        .picture = reading->picture,
        .prefers_vectors = target != NULL && target->format->output_kind == OUTPUT_VECTORS,
        .context = reading->setup->job.context,
        .budget = &reading->budget,
        .work_growth = job_work_growth(bytes_read(reading), dpi * dpi)};
    struct comparison *comparison = reading->comparison;
    if (!limit_allows(&setup.context->limits, LIMIT_PAGES, (double)comparison->pages.count + 1,
                      failure) ||
        !array_push(comparison->pages, (struct compared_page){.number = number}, failure))
        return false;
    struct compared_page *page = &comparison->pages.items[comparison->pages.count - 1];
    if (!compare_pages(&setup, &page->changes, picture, failure))
        return false;
    report_sheets(reading, page);
    return true;
}

/* `job` is NULL if nothing is written. */
static bool compare_next(struct reading *reading, uint32_t number, struct job *job,
                         struct failure *failure)
{
    const bool is_chosen = page_ranges_include(&reading->setup->job.options->layout.pages, number);
    struct plot *plots[REVISION_COUNT] = {NULL}, *picture = NULL;
    const bool is_compared = keep_going(reading->setup->job.context, failure) &&
                             read_page(reading, REVISION_OLD, is_chosen, &plots[0], failure) &&
                             read_page(reading, REVISION_NEW, is_chosen, &plots[1], failure) &&
                             (!is_chosen || (plots[0] == NULL && plots[1] == NULL) ||
                              compare_plots(reading, plots, number, &picture, failure));
    for (size_t i = 0; i < REVISION_COUNT; i++)
        plot_free(plots[i] != picture ? plots[i] : NULL);
    if (picture == NULL)
        return is_compared;
    const struct made_plot made = {reading->setup->inputs[REVISION_NEW].source->file_name, number,
                                   reading->met_needs, bytes_read(reading)};
    return job_add_plot(job, picture, &made, failure);
}

static bool compare_all(struct reading *reading, struct job *job, struct failure *failure)
{
    const struct context *context = reading->setup->job.context;
    const struct page_ranges *pages = &reading->setup->job.options->layout.pages;
    const struct option_spelling option = option_spelled(context->caller, "pages", NULL);
    uint32_t number = 0;
    while (page_ranges_go_past(pages, number) && !(reading->has_ended[0] && reading->has_ended[1]))
        if (!compare_next(reading, ++number, job, failure))
            return false;
    const uint32_t last = number - (reading->has_ended[0] && reading->has_ended[1]);
    if (reading->comparison->pages.count == 0)
        return fail(failure, "%s chooses no page: the last is page %u", option.text, last);
    if (page_ranges_start_past(pages, last))
        report_warning(context, NO_OFFSET, "%s asks for a page after the last, which is page %u",
                       option.text, last);
    return true;
}

static enum source_outcome read_pictures(void *reading, size_t index, struct job *job,
                                         struct failure *failure)
{
    (void)index;
    return compare_all(reading, job, failure) ? SOURCE_READ : SOURCE_FAILED;
}

static enum picture_kind picture_for(const struct target *given, const struct job_setup *setup)
{
    struct context quiet = *setup->context;
    quiet.reporter = (struct reporter){0};
    struct target target = *given;
    target_settle(&target, &setup->options->layout, &quiet);
    if (target.format->holds_no_images)
        return PICTURE_FRAMES;
    const bool is_colorless = target.color == COLOR_MONO || target.color == COLOR_GRAY ||
                              target.format->richest_color < COLOR_RGB;
    return is_colorless ? PICTURE_BLACK : PICTURE_COLOR;
}

static bool write_pictures(struct reading *reading, struct failure *failure)
{
    struct job_setup setup = reading->setup->job;
    struct options *options = allocate(1, sizeof *options, failure);
    if (options == NULL)
        return false;
    /* The pens are those of the inputs, and must not recolour the picture. */
    *options = *setup.options;
    options->layout.pen_file.count = options->layout.pen_changes.count = 0;
    options->layout.all_black = options->layout.black_plot = false;
    setup.options = options;
    setup.sources = (struct job_sources){1, read_pictures, reading};
    reading->picture = picture_for(setup.target, &setup);
    const bool is_written = job_write(&setup, NULL, failure);
    free(options);
    return is_written;
}

static bool list_only(struct reading *reading, struct failure *failure)
{
    const struct job_setup *setup = &reading->setup->job;
    struct given_options given = setup->options->given;
    if (!compare_all(reading, NULL, failure))
        return false;
    given_warn_of_idle(&given, reading->met_needs | ~NEEDS_OF_INPUT, setup->context);
    return setup->watcher.approve == NULL ||
           setup->watcher.approve(setup->watcher.listener, failure);
}

bool comparison_refuse_pen(struct failure *failure)
{
    return fail_usage(failure, "a comparison is an image, which a pen plotter or cutter cannot "
                               "draw; write it for a printer, or as PDF");
}

bool comparison_run(const struct comparison_setup *setup, struct comparison *comparison,
                    struct failure *failure)
{
    const struct target *target = setup->job.target;
    if (target != NULL && target->medium.is_pen_plotter)
        return comparison_refuse_pen(failure);
    struct reading reading = {setup, comparison, .budget.limits = &setup->job.context->limits,
                              .met_needs = NEEDS(RESOLUTION)};
    const bool is_done =
        target != NULL ? write_pictures(&reading, failure) : list_only(&reading, failure);
    reader_close(reading.readers[REVISION_OLD]);
    reader_close(reading.readers[REVISION_NEW]);
    return is_done;
}

bool page_is_same(const struct compared_page *page)
{
    const struct page_changes *changes = &page->changes;
    return changes->places.count == 0 && changes->is_in[0] && changes->is_in[1];
}

bool comparison_is_same(const struct comparison *comparison)
{
    for (size_t i = 0; i < comparison->pages.count; i++)
        if (!page_is_same(&comparison->pages.items[i]))
            return false;
    return true;
}

const char *place_kind_name(const struct place *place)
{
    return !place->has_added ? "removed" : !place->has_removed ? "added" : "changed";
}

void comparison_free(struct comparison *comparison)
{
    for (size_t i = 0; i < comparison->pages.count; i++)
        free(comparison->pages.items[i].changes.places.items);
    free(comparison->pages.items);
}
