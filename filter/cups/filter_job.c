#include "filter/cups/filter_job.h"

#include "raster/base/clock.h"

/* Sparse rows take long to fill the output buffer, and the printer should not wait for that. */
#define FLUSH_INTERVAL_S 0.005

bool filter_job_open(struct filter_job *job, const struct filter *filter,
                     const struct format *format, struct failure *failure)
{
    *job = (struct filter_job){.filter = filter, .sink = filter->output};
    if (!filter_job_options(filter, &job->options, failure) ||
        !target_from_ppd(&job->target, format, filter, &job->options.job, failure))
        return false;
    given_warn_of_idle(&job->options.link.given, NEEDS_NOTHING, &filter->context);
    return true;
}

struct page_report {
    const struct filter_job *job;
    struct progress progress;
    double flushed_at_s;
    struct failure *failure;
};

static void on_rows(void *listener, uint32_t rows_done, uint32_t row_count)
{
    struct page_report *report = listener;
    if (report->job->streams_rows && clock_seconds() - report->flushed_at_s >= FLUSH_INTERVAL_S) {
        sink_flush(report->job->sink, report->failure);
        report->flushed_at_s = clock_seconds();
    }
    progress_update(&report->progress, rows_done, row_count);
}

static bool before_page(void *listener, const struct output_page *page, struct failure *failure)
{
    (void)failure;
    struct page_report *report = listener;
    progress_begin_page(&report->progress);
    if (report->job->counting == COUNT_BEGUN_PAGES)
        status_count_page(page->number, 1);
    return true;
}

static void after_page(void *listener, const struct output_page *page)
{
    if (((const struct page_report *)listener)->job->counting == COUNT_WHOLE_PAGES)
        status_count_page(page->number, 1);
}

bool filter_job_write(const struct filter_job *job, struct job_result *result,
                      struct failure *failure)
{
    const struct filter *filter = job->filter;
    struct context context = filter->context;
    struct source source = source_of_descriptor(&context, filter->input, "the file");
    source.file_name = filter->title;
    struct job_setup setup = {&job->options.job,   &context,
                              &job->target,        job_one_source(&source),
                              {.sink = job->sink}, .title = filter->title};
    struct page_report report = {job, .failure = failure};
    if (job->sink != NULL) {
        context.reporter.progress = on_rows;
        context.reporter.listener = &report;
        setup.watcher = (struct job_watcher){before_page, after_page, .listener = &report};
    }
    struct job_result own = {0};
    result = result != NULL ? result : &own;
    if (!job_write(&setup, result, failure))
        return false;
    status_say(STATUS_INFO, "Paper: " PAPER_USE_FORMAT, PAPER_USE_VALUES(result->totals.paper));
    return true;
}
