/* The backend owns the port, so its address tells how it is set up and whether replies can come. */
#include "filter/cups/pen/queue.h"

#include <cups/sidechannel.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "raster/pen/plan.h"

#define TIME_LEFT_EVERY_SECONDS 15.0

#define BACK_CHANNEL 3
#define BITS_PER_BYTE 10

/* A backend answers late when it is held up, so the request stays open from call to call. */
static bool drain_backend(struct port *port, double seconds)
{
    if (!port->awaits_drain &&
        cupsSideChannelWrite(CUPS_SC_CMD_DRAIN_OUTPUT, CUPS_SC_STATUS_NONE, NULL, 0, 0) != 0)
        return true; /* it has gone, as the next write will tell */
    port->awaits_drain = true;
    if (!wait_for(CUPS_SC_FD, POLLIN, seconds))
        return false;
    cups_sc_command_t command;
    cups_sc_status_t status;
    char data[REPLY_BYTES];
    int size = sizeof data;
    cupsSideChannelRead(&command, &status, data, &size, 0);
    port->awaits_drain = false;
    return true;
}

static const char *const state_reasons[] = {
    [SEND_PAUSED] = "offline-report",
    [SEND_HELD] = "timed-out",
    [SEND_WANTS_PAPER] = "media-needed",
    [SEND_WANTS_PENS] = "marker-supply-empty-warning",
};

static void show_state(void *listener, enum send_state state, const char *message)
{
    struct pen_queue *queue = listener;
    if (state_reasons[queue->shown_state] != NULL)
        status_say(STATUS_STATE, "-%s", state_reasons[queue->shown_state]);
    if (state_reasons[state] != NULL)
        status_say(STATUS_STATE, "+%s", state_reasons[state]);
    if (message != NULL)
        status_say(STATUS_INFO, "%s", message);
    queue->shown_state = state;
}

static void show_progress(void *listener, double share_done, double seconds_left)
{
    struct pen_queue *queue = listener;
    progress_update(&queue->progress, (uint64_t)(1000 * share_done), 1000);
    if (queue->shown_state != SEND_PLOTTING ||
        clock_seconds() < queue->shown_at + TIME_LEFT_EVERY_SECONDS)
        return;
    queue->shown_at = clock_seconds();
    status_say(STATUS_INFO, "Plotting sheet %u; about %s left", queue->progress.page_number,
               duration_text(seconds_left).text);
}

static bool has_scheme(const char *uri, const char *scheme)
{
    return strncmp(uri, scheme, strlen(scheme)) == 0;
}

static enum flow flow_of_uri(const char *uri, const struct profile *profile)
{
    if (has_scheme(uri, "serial:") && strcasestr(uri, "flow=soft") != NULL)
        return FLOW_XONXOFF;
    if (has_scheme(uri, "serial:") &&
        (strcasestr(uri, "flow=hard") != NULL || strcasestr(uri, "flow=dtrdsr") != NULL))
        return FLOW_HARDWARE;
    const bool carries_replies = has_scheme(uri, "serial:") || has_scheme(uri, "socket:");
    return carries_replies && flow_of_profile(profile) == FLOW_POLL ? FLOW_POLL : FLOW_NONE;
}

static bool connect_backend(struct pen_queue *queue, struct failure *failure)
{
    const struct filter *filter = queue->filter;
    const char *uri = getenv("DEVICE_URI");
    uri = uri != NULL && filter->has_back_channel ? uri : "";
    const enum flow flow = queue->job.options.link.flow != FLOW_AUTO
                               ? queue->job.options.link.flow
                               : flow_of_uri(uri, &queue->profile);
    if (flow != FLOW_NONE && !filter->has_back_channel)
        return fail_usage(failure, "flow must be none, as there is no backend to bring replies");
    const bool is_serial = has_scheme(uri, "serial:");
    const char *baud = is_serial ? strcasestr(uri, "baud=") : NULL;
    queue->port = (struct port){
        .context = &filter->context,
        .name = "the queue's port",
        .output = STDOUT_FILENO,
        .input = flow != FLOW_NONE ? BACK_CHANNEL : NO_DESCRIPTOR,
        .bytes_per_second =
            baud != NULL ? clamp(strtod(baud + strlen("baud="), NULL), 300, 1e7) / BITS_PER_BYTE
                         : 0,
    };
    /* Other backends need not answer at all. */
    if (filter->has_side_channel &&
        (is_serial || has_scheme(uri, "socket:") || has_scheme(uri, "usb:")))
        queue->port.drain_backend = drain_backend;
    queue->sender = (struct sender){
        .link = {&queue->port, &queue->job.target.plotter.profile, flow,
                 .reply_seconds = queue->job.options.link.reply_timeout_seconds},
        .observer = {show_state, show_progress, queue},
        .keyboard = NO_DESCRIPTOR,
        .paper_seconds = queue->job.options.link.paper_wait_seconds,
    };
    return true;
}

bool pen_queue_open(struct pen_queue *queue, const struct filter *filter, struct failure *failure)
{
    *queue = (struct pen_queue){.filter = filter, .job = {.filter = filter}};
    /* Only an administrator can change the PPD, so this may name a file. */
    const char *model = ppd_attribute(filter->ppd, "plotripPlotter");
    if (model == NULL)
        return fail(failure, "the queue's PPD has no *plotripPlotter; use one of Plotrip's PPDs "
                             "for pen plotters");
    if (!profile_load(model, &queue->profile, failure) ||
        !filter_job_options(filter, &queue->job.options, failure))
        return false;
    given_warn_of_idle(&queue->job.options.link.given, NEEDS(LINK), &filter->context);
    return connect_backend(queue, failure);
}

bool pen_queue_load(struct pen_queue *queue, struct medium paper, struct failure *failure)
{
    struct layout_options options = queue->job.options.job.layout;
    options.tile.kind = TILE_OFF;
    options.page.kind = paper.kind == MEDIUM_ROLL ? PAGE_AUTO : PAGE_PAPER;
    options.page.paper = (struct paper){NULL, paper.width_plu, paper.height_plu};
    options.roll_width_plu = paper.kind == MEDIUM_ROLL ? paper.width_plu : LENGTH_UNSET;
    return target_set_plotter(&queue->job.target, &queue->profile, &queue->job.options.job.plotter,
                              &options, failure);
}

bool pen_queue_send(struct pen_queue *queue, const struct program *program, struct failure *failure)
{
    progress_begin_page(&queue->progress);
    queue->shown_at = clock_seconds();
    const bool is_plotted = sender_plot(&queue->sender, program, failure);
    if (is_plotted)
        status_count_page(queue->progress.page_number, 1);
    show_state(queue, SEND_PLOTTING, NULL);
    return is_plotted;
}

bool pen_queue_plot(struct pen_queue *queue, struct sketch *sketch, struct device *device,
                    uint32_t copies, struct failure *failure)
{
    if (sketch->strokes.count == 0) {
        report_warning(&queue->filter->context, NO_OFFSET,
                       "a page has nothing that can be plotted, and is left out");
        return true;
    }
    const struct context *context = &queue->filter->context;
    struct plan_report report;
    bool is_plotted = plan_order(sketch, device, queue->job.options.job.plotter.optimize, context,
                                 &report, failure);
    for (uint32_t copy = 0; is_plotted && copy < copies; copy++) {
        struct program program = {0};
        if (report.pens[0] != '\0')
            status_say(STATUS_INFO, "Sheet %u: %s", queue->progress.page_number + 1, report.pens);
        status_say(STATUS_INFO, "Sheet %u: %s", queue->progress.page_number + 1, report.text);
        is_plotted = program_write(&program, sketch, device, 0, context, failure) &&
                     pen_queue_send(queue, &program, failure);
        device->bed = program.bed;
        program_free(&program);
    }
    return is_plotted;
}
