/* `plotrip listen`: joins a port, the station and a folder. */
#include <stdio.h>

#include "filter/cli/idle_options.h"
#include "filter/cli/listen/archive.h"
#include "filter/cli/listen/boundary.h"
#include "filter/cli/listen/station.h"
#include "filter/cli/notes.h"
#include "raster/job/met_needs.h"

#define USUAL_MODEL "7470a"

struct listener {
    struct inlet inlet;
    struct archive *archive;
};

static enum arrival receive(void *user, uint8_t *bytes, size_t *size, double seconds)
{
    return inlet_receive(&((struct listener *)user)->inlet, bytes, size, seconds);
}

static size_t send_answer(void *user, const uint8_t *bytes, size_t size)
{
    return inlet_send(&((struct listener *)user)->inlet, bytes, size);
}

static double now(void *user)
{
    (void)user;
    return clock_seconds();
}

static const char *sender(void *user)
{
    return ((const struct listener *)user)->inlet.sender;
}

static void keep(void *user, const struct capture *capture)
{
    archive_keep(((struct listener *)user)->archive, capture);
}

static void finish(void *user, struct capture *capture)
{
    archive_finish(((struct listener *)user)->archive, capture);
}

static bool serve(const struct picture_setup *pictures, const struct model *model,
                  bool has_named_model, const struct context *context, struct failure *failure)
{
    const struct request *request = pictures->request;
    const struct link_options *link = &request->options.link;
    /* With FLOW_NONE a port would not be read. */
    const struct serial_settings settings = {link->baud, link->framing,
                                             link->flow == FLOW_NONE ? FLOW_AUTO : link->flow,
                                             .must_be_serial = true};
    struct listener listener;
    if (!inlet_open(&listener.inlet, link->port, settings,
                    PAUSES_WITH_PEN_DOWN * link->pause_seconds, context, failure))
        return false;
    listener.archive = archive_open(pictures, failure);
    if (listener.archive == NULL) {
        inlet_close(&listener.inlet);
        return false;
    }
    report_news(context, "listening on %s as the %s; Ctrl-C stops", listener.inlet.label,
                model->title);
    const struct station_setup setup = {
        {receive, send_answer, now, sender, keep, finish, &listener},
        model,
        &request->options.job.read,
        context,
        link->pause_seconds,
        pictures->noise_advice,
        has_named_model,
        link->goes_only_by_pause};
    const bool has_run = station_run(&setup, failure);
    inlet_close(&listener.inlet);
    return archive_close(listener.archive) && has_run;
}

bool command_listen(struct request *request, struct failure *failure)
{
    const struct link_options *link = &request->options.link;
    struct options *job = &request->options.job;
    if (link->port == NULL)
        return fail_usage(failure, "name the port, as in --port /dev/ttyUSB0 or --port 9100");
    const bool is_serial = port_is_device(link->port);
    char advice[MESSAGE_BYTES / 4] = "check that the instrument is set to plot in HP-GL";
    if (is_serial)
        snprintf(
            advice, sizeof advice,
            "check that the instrument is set to HP-GL, %u baud and %s, or give its own "
            "--baud and --framing",
            link->baud,
            option_choice_name(option_find(&link_option_table, "framing"), (int)link->framing));
    const char *model_name = job->plotter.model;
    job->plotter.model = NULL;
    struct picture_setup pictures = {request, .noise_advice = advice};
    struct model model;
    if (!model_load(&model, model_name != NULL ? model_name : USUAL_MODEL, &job->layout.page,
                    failure) ||
        !picture_prepare(&pictures, failure) ||
        !idle_options_check(request,
                            needs_met_by_target(job, &pictures.target) | NEEDS(LINK) |
                                needs_if(is_serial, NEEDS(SERIAL_PORT)),
                            failure))
        return false;
    struct notes notes = {.console = request->console, .subject = PROGRAM_NAME};
    const struct context context = notes_context(&notes, &request->context);
    const bool is_served = serve(&pictures, &model, model_name != NULL, &context, failure);
    notes_free(&notes);
    return is_served;
}
