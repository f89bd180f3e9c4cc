/* hpgltopen: any plot, to the queue's plotter. */
#include "filter/cups/filter_job.h"
#include "filter/cups/pen/queue.h"
#include "raster/write/plotter/native.h"

static bool plot_sheet(void *queue, struct sketch *sketch, struct device *device, uint32_t number,
                       struct failure *failure)
{
    (void)number;
    return pen_queue_plot(queue, sketch, device, 1, failure);
}

static bool send_as_it_is(struct pen_queue *queue, struct failure *failure)
{
    const struct filter *filter = queue->filter;
    struct source source = source_of_descriptor(&filter->context, filter->input, "the file");
    struct program program = {0};
    given_warn_of_idle(&queue->job.options.job.given, NEEDS(NATIVE), &filter->context);
    bool is_sent = native_program(&program, &source, &queue->profile, &filter->context, failure);
    for (uint32_t copy = 0; is_sent && copy < filter->copies; copy++)
        is_sent = pen_queue_send(queue, &program, failure);
    program_free(&program);
    return is_sent;
}

bool pen_filter_plots(const struct filter *filter, struct failure *failure)
{
    struct pen_queue queue;
    struct filter_job *job = &queue.job;
    if (!pen_queue_open(&queue, filter, failure) ||
        !target_from_ppd(&job->target, format_named("hpgl"), filter, &job->options.job, failure) ||
        !pen_queue_load(&queue, job->target.medium, failure))
        return false;
    job->target.sheets = (struct sheet_taker){plot_sheet, .receiver = &queue};
    const bool is_plotted = job->options.job.plotter.is_native
                                ? send_as_it_is(&queue, failure)
                                : filter_job_write(job, NULL, failure);
    return sender_end_job(&queue.sender, is_plotted, failure);
}
