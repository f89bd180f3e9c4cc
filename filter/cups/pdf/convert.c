#include "filter/cups/pdf/convert.h"

#include <string.h>
#include <unistd.h>

#include "filter/cups/filter_job.h"
#include "filter/cups/pdf/finisher.h"
#include "filter/cups/pdf/wrapping.h"
#include "raster/base/spool.h"

/* No backend asks a printer for copies of raster, whatever its PPD leads pdftopdf to expect. */
static bool leaves_copies_to_finisher(void)
{
    return filter_final_type() != FINAL_IMAGE;
}

static const char *finisher_copies(const struct filter *filter)
{
    return leaves_copies_to_finisher() ? filter->arguments[4] : "1";
}

/* A copy begins on a sheet of its own. */
static void choose_copies(struct filter_job *job, bool makes_copies)
{
    struct layout_options *options = &job->options.job.layout;
    const char *duplex = ppd_choice(job->filter->ppd, "Duplex");
    options->copies = makes_copies ? options->copies : 1;
    options->sides = options->copies > 1 && duplex != NULL && strcmp(duplex, "None") != 0
                         ? SIDES_LONG_EDGE
                         : SIDES_ONE;
}

/* What is on each page is ours to decide; how often and in which order they come is its. */
static bool write_through_finisher(struct filter_job *job, const char *finisher,
                                   struct failure *failure)
{
    const struct filter *filter = job->filter;
    choose_copies(job, !leaves_copies_to_finisher());
    job->options.job.layout.output_order = ORDER_NORMAL;
    struct spool pdf = {0};
    const bool is_open = spool_open(&pdf, &filter->context, "printing a PDF", failure);
    job->sink = pdf.sink;
    /* Given no size, `universal` leaves each page its own. */
    const struct finishing finishing = {finisher,
                                        finisher_copies(filter),
                                        pdf.descriptor,
                                        STDOUT_FILENO,
                                        .names_size = job->target.medium.kind != MEDIUM_ROLL,
                                        .counts_pages = true};
    const bool is_done = is_open && filter_job_write(job, NULL, failure) &&
                         spool_rewind(&pdf, failure) && finisher_run(filter, &finishing, failure);
    spool_close(&pdf);
    return is_done;
}

/* The job control may name the paper, so it is asked for again once the longest page is known. */
static bool write_wrapped(struct filter_job *job, const struct wrapping *first,
                          struct failure *failure)
{
    const struct filter *filter = job->filter;
    choose_copies(job, first->device_copies <= 1);
    if (ppd_choice(filter->ppd, "OutputOrder") != NULL)
        job->options.job.layout.output_order = ORDER_NORMAL;
    job->target.pdf_comments = (const char *)first->comments.items;
    struct wrapping wrapping = {0};
    struct spool pdf = {0};
    struct job_result result;
    const bool is_open = spool_open(&pdf, &filter->context, "printing a PDF", failure);
    job->sink = pdf.sink;
    const bool is_done =
        is_open && filter_job_write(job, &result, failure) &&
        ppd_choose_size(filter->ppd, job->target.medium.width_plu, result.totals.longest_page_plu,
                        "roll", failure) &&
        wrapping_find(&wrapping, filter, finisher_copies(filter), failure) &&
        sink_write(filter->output, wrapping.head.items, wrapping.head.count, failure) &&
        spool_copy_all(&pdf, filter->output, failure) &&
        sink_write(filter->output, wrapping.tail.items, wrapping.tail.count, failure);
    for (uint32_t i = 0;
         is_done && filter_final_type() == FINAL_PDF && i < result.totals.page_count; i++)
        status_count_page(i + 1, wrapping.device_copies);
    wrapping_free(&wrapping);
    spool_close(&pdf);
    return is_done;
}

bool convert_to_pdf(const struct filter *filter, struct failure *failure)
{
    struct filter_job job;
    if (!filter_job_open(&job, filter, format_named("pdf"), failure))
        return false;
    if (!finisher_is_at_hand(filter)) {
        job.counting = COUNT_WHOLE_PAGES;
        return filter_job_write(&job, NULL, failure);
    }
    if (job.target.medium.kind != MEDIUM_ROLL)
        return write_through_finisher(&job, "pdftopdf", failure);
    struct wrapping wrapping = {0};
    const bool is_done = wrapping_find(&wrapping, filter, finisher_copies(filter), failure) &&
                         write_wrapped(&job, &wrapping, failure);
    wrapping_free(&wrapping);
    return is_done;
}

bool convert_for_printer(const struct filter *filter, struct failure *failure)
{
    struct filter_job job;
    return filter_job_open(&job, filter, format_named("pdf"), failure) &&
           write_through_finisher(&job, "universal", failure);
}
