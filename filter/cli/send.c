/*
 * `plotrip send`. Every sheet is worked out before the first is plotted, so that a fault in the
 * last costs no paper, and the time left covers them all.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filter/cli/commands.h"
#include "filter/cli/idle_options.h"
#include "filter/cli/notes.h"
#include "filter/link/bookmark.h"
#include "filter/link/sender.h"
#include "raster/job/met_needs.h"
#include "raster/job/target_options.h"
#include "raster/pen/plan.h"
#include "raster/write/plotter/native.h"

struct ready_sheet {
    struct program program;
    struct bookmark start;
};

struct sending {
    const struct request *request;
    struct target target;
    struct bookmark resume;
    struct notes notes;     /* of the input in hand */
    struct context context; /* with those */
    ARRAY_OF(struct ready_sheet) sheets;
    /* Estimates: of all the sheets, those that are finished, and the one being plotted. */
    double total_seconds, finished_seconds, sheet_seconds;
    double shown_share;
};

static bool add_sheet(void *receiver, struct sketch *sketch, struct device *device, uint32_t number,
                      struct failure *failure)
{
    struct sending *sending = receiver;
    if (!plan_order_and_report(sketch, device, number,
                               sending->request->options.job.plotter.optimize, &sending->context,
                               failure))
        return false;
    struct ready_sheet sheet = {.start = {number, 0, bookmark_check_of(sketch)}};
    if (number == sending->resume.sheet && sending->resume.spot > 0) {
        sheet.start.spot = sending->resume.spot;
        if (sending->resume.check != sheet.start.check || sheet.start.spot >= sketch->spots.count)
            return fail(failure, "--resume names a place in another plot; give the same files and "
                                 "options as before");
    }
    if (!program_write(&sheet.program, sketch, device, sheet.start.spot, &sending->context,
                       failure) ||
        !array_push(sending->sheets, sheet, failure)) {
        program_free(&sheet.program);
        return false;
    }
    sending->total_seconds += program_milestone(&sheet.program, SIZE_MAX)->seconds;
    device->bed = sheet.program.bed;
    return true;
}

static bool add_native_sheet(struct sending *sending, const struct input_file *input,
                             struct failure *failure)
{
    const int descriptor = input_file_open(input, &sending->context, failure);
    if (descriptor < 0)
        return false;
    struct source source = source_of_descriptor(&sending->context, descriptor, "the file");
    struct ready_sheet sheet = {
        .start = {.sheet = (uint32_t)(input - sending->request->inputs.list.items) + 1}};
    const bool is_wanted = sheet.start.sheet >= sending->resume.sheet;
    const bool is_added = is_wanted &&
                          native_program(&sheet.program, &source, &sending->target.plotter.profile,
                                         &sending->context, failure) &&
                          array_push(sending->sheets, sheet, failure);
    close(descriptor);
    if (is_added)
        sending->total_seconds += program_milestone(&sheet.program, SIZE_MAX)->seconds;
    else
        program_free(&sheet.program);
    return is_added || !is_wanted;
}

/* Judges the input before, and takes up this one. */
static bool begin_input(struct sending *sending, const struct input_file *input)
{
    struct notes *notes = &sending->notes;
    if (!check_strict(sending->request->options.command.strict, notes->warnings.count,
                      &notes->failure) ||
        notes->failure.kind != FAILURE_NONE)
        return false;
    notes_free(notes);
    *notes =
        (struct notes){.console = sending->request->console, .subject = input_file_label(input)};
    return true;
}

static enum source_outcome read_input(void *user, size_t index, struct job *job,
                                      struct failure *failure)
{
    struct sending *sending = user;
    const struct input_file *input = &sending->request->inputs.list.items[index];
    return begin_input(sending, input) && input_file_read(input, job, &sending->context, failure)
               ? SOURCE_READ
               : SOURCE_FAILED;
}

static bool prepare_sheets(struct sending *sending, struct failure *failure)
{
    const struct request *request = sending->request;
    const struct inputs *inputs = &request->inputs;
    struct notes *notes = &sending->notes;
    *notes = (struct notes){.console = request->console, .subject = PROGRAM_NAME};
    sending->context = notes_context(notes, &request->context);
    sending->target.sheets = (struct sheet_taker){add_sheet, sending, sending->resume.sheet};
    const struct job_setup setup = {&request->options.job, &sending->context, &sending->target,
                                    .sources = {inputs->list.count, read_input, sending}};
    const bool is_native = request->options.job.plotter.is_native;
    bool is_ready = is_native || job_write(&setup, NULL, &notes->failure);
    for (size_t i = 0; is_native && is_ready && i < inputs->list.count; i++)
        is_ready = begin_input(sending, &inputs->list.items[i]) &&
                   add_native_sheet(sending, &inputs->list.items[i], &notes->failure);
    /* These the caller tells, and gives their status. */
    if (notes->failure.kind == FAILURE_CANCELLED ||
        (notes->failure.kind == FAILURE_USAGE && strcmp(notes->subject, PROGRAM_NAME) == 0))
        *failure = notes->failure;
    else
        is_ready = notes_judge(notes, is_ready, request->options.command.strict);
    notes_free(notes);
    return is_ready && (sending->sheets.count > 0 ||
                        fail(failure, "there is no sheet %u to resume", sending->resume.sheet));
}

static void show_state(void *receiver, enum send_state state, const char *message)
{
    const struct sending *sending = receiver;
    (void)state;
    console_say(sending->request->console, PROGRAM_NAME, "%s", message);
}

static void show_progress(void *receiver, double share_done, double seconds_left)
{
    struct sending *sending = receiver;
    const double later =
        sending->total_seconds - sending->finished_seconds - sending->sheet_seconds;
    const double share = (sending->finished_seconds + share_done * sending->sheet_seconds) /
                         greater(sending->total_seconds, 1e-9);
    sending->request->console->known_left_s = seconds_left + later;
    console_advance(sending->request->console, share - sending->shown_share, 0);
    sending->shown_share = share;
}

/* Standard input tells of new paper, unless a plot came that way. */
static int keyboard_of(const struct inputs *inputs)
{
    for (size_t i = 0; i < inputs->list.count; i++) {
        if (input_file_is_standard(&inputs->list.items[i]))
            return NO_DESCRIPTOR;
    }
    return STDIN_FILENO;
}

static bool plot_sheets(struct sending *sending, struct port *port, enum flow flow,
                        struct failure *failure)
{
    const struct request *request = sending->request;
    struct sender sender = {
        .link = {port, &sending->target.plotter.profile, flow,
                 .reply_seconds = request->options.link.reply_timeout_seconds},
        .observer = {show_state, show_progress, sending},
        .keyboard = keyboard_of(&request->inputs),
        .paper_seconds = request->options.link.paper_wait_seconds,
    };
    for (size_t i = 0; i < sending->sheets.count; i++) {
        const struct ready_sheet *sheet = &sending->sheets.items[i];
        sending->sheet_seconds = program_milestone(&sheet->program, SIZE_MAX)->seconds;
        if (!sender_plot(&sender, &sheet->program, failure)) {
            const struct bookmark stop = {sheet->start.sheet, sender.reached_spot,
                                          sheet->start.check};
            if (stop.sheet > 1 || stop.spot > 0)
                console_say(request->console, PROGRAM_NAME,
                            "stopped; to go on, %s and add --resume %s",
                            stop.spot > 0 ? "leave the paper in place" : "load a new sheet",
                            bookmark_text(stop).text);
            return sender_end_job(&sender, false, failure);
        }
        sending->finished_seconds += sending->sheet_seconds;
        console_advance(request->console, 0, 1);
        console_say(request->console, PROGRAM_NAME, "sheet %u is %s", sheet->start.sheet,
                    link_can_ask(&sender.link) ? "plotted" : "sent");
    }
    return sender_end_job(&sender, true, failure);
}

bool command_send(struct request *request, struct failure *failure)
{
    const struct link_options *options = &request->options.link;
    const struct options *job = &request->options.job;
    struct sending sending = {.request = request, .resume = {.sheet = 1}};
    if (!target_for_sending(&sending.target, job, failure))
        return false;
    if (options->port == NULL)
        return fail_usage(failure, "name the port, as in --port /dev/ttyUSB0 or --port HOST:9100");
    if (options->resume != NULL)
        bookmark_parse(options->resume, &sending.resume);
    const need_set met = needs_met_by_target(job, &sending.target);
    if (!idle_options_check(request,
                            met | NEEDS(LINK) |
                                needs_if(port_is_device(options->port), NEEDS(SERIAL_PORT)),
                            failure))
        return false;
    const struct serial_settings settings = {options->baud, options->framing,
                                             options->flow != FLOW_AUTO
                                                 ? options->flow
                                                 : flow_of_profile(&sending.target.plotter.profile),
                                             .must_be_serial = false};

    struct port port;
    bool is_sent = prepare_sheets(&sending, failure) &&
                   port_open(&port, options->port, settings, &request->context, failure);
    if (is_sent) {
        console_begin_progress(request->console, sending.sheets.count);
        is_sent = plot_sheets(&sending, &port, settings.flow, failure);
        console_end_progress(request->console);
        port_close(&port);
    }
    for (size_t i = 0; i < sending.sheets.count; i++)
        program_free(&sending.sheets.items[i].program);
    free(sending.sheets.items);
    return is_sent;
}
