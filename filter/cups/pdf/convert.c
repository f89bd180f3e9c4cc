#include "filter/cups/pdf/convert.h"

#include <stdlib.h>
#include <string.h>

#include "filter/cups/filter_job.h"
#include "filter/cups/pdf/finisher.h"
#include "raster/base/spool.h"

/* pdftopdf gives all pages one size. */
static bool choose_roll_length(const struct filter_job *job, const struct layout_totals *totals,
                               struct failure *failure)
{
    const struct filter *filter = job->filter;
    const struct medium *medium = &job->target.medium;
    if (medium->kind != MEDIUM_ROLL)
        return true;
    if (totals->longest_page_plu > totals->shortest_page_plu + PLU_PER_MM)
        report_warning(&filter->context, NO_OFFSET,
                       "on this queue every page is as long as the longest, %.0f mm; to save "
                       "paper, print them as separate jobs",
                       totals->longest_page_plu / PLU_PER_MM);
    return ppd_choose_size(filter->ppd, medium->width_plu, totals->longest_page_plu, "roll",
                           failure);
}

/* What is on each page is ours to decide; how often and in which order they come is its. */
static bool write_through_finisher(struct filter_job *job, const char *finisher,
                                   struct failure *failure)
{
    const struct filter *filter = job->filter;
    struct layout_options *options = &job->options.job.layout;
    const char *duplex = ppd_choice(filter->ppd, "Duplex");
    /* No backend asks a printer for copies of raster, whatever its PPD leads pdftopdf to expect. */
    const char *final_type = getenv("FINAL_CONTENT_TYPE");
    const bool makes_copies =
        final_type != NULL && strncmp(final_type, "image/", strlen("image/")) == 0;
    options->copies = makes_copies ? options->copies : 1;
    options->output_order = ORDER_NORMAL;
    options->sides = options->copies > 1 && duplex != NULL && strcmp(duplex, "None") != 0
                         ? SIDES_LONG_EDGE
                         : SIDES_ONE;
    struct spool pdf = {0};
    const bool is_open = spool_open(&pdf, &filter->context, "printing a PDF", failure);
    job->sink = pdf.sink;
    struct job_result result;
    const bool is_done = is_open && filter_job_write(job, &result, failure) &&
                         choose_roll_length(job, &result.totals, failure) &&
                         spool_rewind(&pdf, failure) &&
                         finisher_run(filter, finisher, makes_copies ? "1" : filter->arguments[4],
                                      pdf.descriptor, failure);
    spool_close(&pdf);
    return is_done;
}

bool convert_to_pdf(const struct filter *filter, struct failure *failure)
{
    struct filter_job job;
    if (!filter_job_open(&job, filter, format_named("pdf"), failure))
        return false;
    if (finisher_is_at_hand(filter))
        return write_through_finisher(&job, "pdftopdf", failure);
    job.counting = COUNT_WHOLE_PAGES;
    return filter_job_write(&job, NULL, failure);
}

bool convert_for_printer(const struct filter *filter, struct failure *failure)
{
    struct filter_job job;
    return filter_job_open(&job, filter, format_named("pdf"), failure) &&
           write_through_finisher(&job, "universal", failure);
}
