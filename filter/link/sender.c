#include "filter/link/sender.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define WATCH_SECONDS 0.1
/* For hands to leave the plotter. */
#define PAPER_SETTLE_SECONDS 1.0
/* The estimate counts for this much beside the time that the sheet has really taken. */
#define ESTIMATE_WEIGHT_SECONDS 20.0

/* A plotter reads ahead of its pen. To draw a line twice is better than to leave it out. */
enum { READ_AHEAD_INSTRUCTIONS = 2 };

struct sheet_run {
    struct sender *sender;
    const struct program *program;
    size_t fed_bytes; /* of the program */
    double plotting_seconds, watched_at;
};

static void enter_state(struct sender *sender, enum send_state state, const char *message)
{
    if (state != sender->state)
        sender->observer.change(sender->observer.listener, state, message);
    sender->state = state;
}

static const struct milestone *milestone_done(const struct sheet_run *run)
{
    const size_t backlog = run->sender->link.backlog;
    return program_milestone(run->program, run->fed_bytes > backlog ? run->fed_bytes - backlog : 0);
}

/* Reports how the plot stands; false once it is cancelled. */
static bool watch(struct sheet_run *run, struct failure *failure)
{
    struct sender *sender = run->sender;
    const double now = clock_seconds();
    const double done = milestone_done(run)->seconds;
    const double fed = program_milestone(run->program, run->fed_bytes)->seconds;
    const double total = program_milestone(run->program, SIZE_MAX)->seconds;
    if (sender->link.is_paused)
        enter_state(sender, SEND_PAUSED, "the plotter is paused or its paper lever is up; waiting");
    else if (now - sender->link.active_at > sender->link.reply_seconds + 2 * (fed - done))
        enter_state(sender, SEND_HELD,
                    "the plotter has stalled; waiting; unless it is paused, check its power, the "
                    "cable and the flow control");
    else
        enter_state(sender, SEND_PLOTTING, "the plotter has resumed");

    if (sender->state == SEND_PLOTTING)
        run->plotting_seconds += now - run->watched_at;
    run->watched_at = now;
    const double pace =
        (run->plotting_seconds + ESTIMATE_WEIGHT_SECONDS) / (done + ESTIMATE_WEIGHT_SECONDS);
    sender->observer.progress(sender->observer.listener, total > 0 ? done / total : 0,
                              (total - done) * pace);
    return keep_going(sender->link.port->context, failure);
}

static bool feed(struct sheet_run *run, const uint8_t *bytes, size_t size, size_t *fed_bytes,
                 struct failure *failure)
{
    for (size_t taken; *fed_bytes < size; *fed_bytes += taken) {
        if (!watch(run, failure) ||
            !link_feed(&run->sender->link, bytes + *fed_bytes, size - *fed_bytes, &taken, failure))
            return false;
    }
    return true;
}

/* The buffer is watched for as long as it can be: it must not be while a reply is due. */
static bool await_empty_buffer(struct sheet_run *run, struct failure *failure)
{
    struct link *link = &run->sender->link;
    for (size_t taken; link->backlog > 0;) {
        if (!watch(run, failure) || !link_feed(link, NULL, 0, &taken, failure))
            return false;
    }
    return true;
}

/* An output instruction is answered only when all before it has been drawn. */
static bool ask_in_turn(struct sheet_run *run, const char *instruction, const char **reply,
                        struct failure *failure)
{
    size_t fed_bytes = 0;
    if (!await_empty_buffer(run, failure) ||
        !feed(run, (const uint8_t *)instruction, strlen(instruction), &fed_bytes, failure))
        return false;
    for (*reply = NULL; *reply == NULL;) {
        if (!watch(run, failure) || !link_collect(&run->sender->link, reply, failure))
            return false;
    }
    return true;
}

static bool has_output(const struct link *link, unsigned instruction)
{
    return link_can_ask(link) && (link->profile->instructions & instruction) != 0;
}

static bool check_paper(struct sheet_run *run, struct failure *failure)
{
    const struct box extent = run->program->extent;
    const char *reply;
    if (!has_output(&run->sender->link, HAS_OH) || box_is_empty(extent))
        return true;
    if (!ask_in_turn(run, "OH;", &reply, failure))
        return false;
    double numbers[4];
    const char *rest = reply;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        char *end;
        numbers[i] = strtod(rest, &end);
        rest = end + (*end == ',');
    }
    return box_contains((struct box){{numbers[0], numbers[1]}, {numbers[2], numbers[3]}}, extent) ||
           fail(failure,
                "the plot reaches %.0f,%.0f,%.0f,%.0f, but the plotter says that its limits are "
                "%s; check the model, and that the paper loaded is the one named",
                extent.min.x, extent.min.y, extent.max.x, extent.max.y, reply);
}

static bool await_end(struct sheet_run *run, struct failure *failure)
{
    struct link *link = &run->sender->link;
    const char *reply;
    if (has_output(link, HAS_OA))
        return ask_in_turn(run, "OA;", &reply, failure) && link_check_errors(link, failure);
    if (link_can_ask(link))
        return await_empty_buffer(run, failure) && link_check_errors(link, failure);
    while (!port_drain(link->port, 0, WATCH_SECONDS)) {
        if (!watch(run, failure))
            return false;
    }
    return true;
}

static void stop_sheet(struct sheet_run *run)
{
    struct link *link = &run->sender->link;
    const struct buffer *text = &run->program->text;
    const uint8_t *rest = text->items + run->fed_bytes;
    const bool is_between = run->fed_bytes == 0 || rest[-1] == ';' || rest[-1] == '\n';
    const uint8_t *end = is_between ? NULL : memchr(rest, ';', text->count - run->fed_bytes);
    char parking[32];
    snprintf(parking, sizeof parking, "%s%s", run->program->has_labels ? "\3;" : "",
             program_parking(link->profile));
    link_abort(link, rest, end == NULL ? 0 : (size_t)(end + 1 - rest), parking);

    const struct milestone *milestone = milestone_done(run);
    for (int i = 0; i < READ_AHEAD_INSTRUCTIONS && milestone > run->program->milestones.items; i++)
        milestone--;
    run->sender->reached_spot = milestone->spot;
}

static bool enter_is_pressed(struct sender *sender)
{
    if (!wait_for(sender->keyboard, POLLIN, WATCH_SECONDS))
        return false;
    char key = 0;
    if (read(sender->keyboard, &key, 1) <= 0)
        sender->keyboard = NO_DESCRIPTOR;
    return key == '\n';
}

/* Until Enter is pressed, the time is up, or the plotter has been paused and released. */
static bool await_operator(struct sender *sender, enum send_state state, const char *request,
                           struct failure *failure)
{
    struct link *link = &sender->link;
    const double start = clock_seconds();
    tcflush(sender->keyboard, TCIFLUSH);
    char message[MESSAGE_BYTES];
    snprintf(message, sizeof message, "%s%s", request,
             sender->keyboard != NO_DESCRIPTOR ? ", then press Enter" : "");
    enter_state(sender, state, message);
    for (bool was_paused = false; !enter_is_pressed(sender); was_paused |= link->is_paused) {
        if (!keep_going(sender->link.port->context, failure) ||
            (link_can_ask(link) && !link_ask_status(link, failure)))
            return false;
        if (was_paused && !link->is_paused) {
            wait_for(NO_DESCRIPTOR, 0, PAPER_SETTLE_SECONDS);
            break;
        }
        if (sender->paper_seconds > 0 && clock_seconds() > start + sender->paper_seconds)
            break;
        if (sender->paper_seconds == 0 && sender->keyboard == NO_DESCRIPTOR && !link_can_ask(link))
            return fail(failure,
                        "there is no way to tell when the next %s is loaded; set %s to the seconds "
                        "that loading takes, or plot one at a time",
                        state == SEND_WANTS_PAPER ? "sheet" : "pen",
                        option_spelled(link->port->context->caller, "paper-wait", NULL).text);
    }
    link->active_at = clock_seconds();
    return true;
}

static bool feed_through_pauses(struct sheet_run *run, struct failure *failure)
{
    const struct program *program = run->program;
    for (size_t i = 0; i < program->pauses.count; i++) {
        const struct pause *pause = &program->pauses.items[i];
        if (!feed(run, program->text.items, pause->start, &run->fed_bytes, failure) ||
            !await_end(run, failure) ||
            !await_operator(run->sender, SEND_WANTS_PENS, pause->request, failure))
            return false;
        run->watched_at = clock_seconds();
    }
    return true;
}

static bool get_ready(struct sender *sender, const struct program *program, struct failure *failure)
{
    if (sender->sheet_count++ == 0)
        return link_open(&sender->link, failure);
    sender->link.active_at = clock_seconds();
    return (sender->link.profile->instructions & HAS_PG) != 0 || program->follows_on_roll ||
           await_operator(sender, SEND_WANTS_PAPER, "load the next sheet", failure);
}

bool sender_plot(struct sender *sender, const struct program *program, struct failure *failure)
{
    sender->reached_spot = program->milestones.items[0].spot;
    if (!get_ready(sender, program, failure))
        return false;
    struct sheet_run run = {.sender = sender, .program = program, .watched_at = clock_seconds()};
    const struct buffer *text = &program->text;
    const struct job_bytes *start = &sender->link.profile->job_start;
    sender->has_begun = true;
    if (!feed(&run, start->items, start->count, &sender->start_fed_bytes, failure))
        return false;
    if (feed(&run, text->items, program->setup_bytes, &run.fed_bytes, failure) &&
        check_paper(&run, failure) && feed_through_pauses(&run, failure) &&
        feed(&run, text->items, text->count, &run.fed_bytes, failure) && await_end(&run, failure)) {
        sender->observer.progress(sender->observer.listener, 1, 0);
        return true;
    }
    stop_sheet(&run);
    return false;
}

bool sender_end_job(struct sender *sender, bool is_plotted, struct failure *failure)
{
    struct link *link = &sender->link;
    const struct job_bytes *start = &link->profile->job_start, *end = &link->profile->job_end;
    if (!sender->has_begun || (start->count > 0 && sender->start_fed_bytes == 0))
        return is_plotted;
    size_t fed_bytes = 0;
    for (size_t taken = 0; is_plotted && fed_bytes < end->count; fed_bytes += taken, taken = 0)
        is_plotted =
            keep_going(link->port->context, failure) &&
            link_feed(link, end->items + fed_bytes, end->count - fed_bytes, &taken, failure);
    while (is_plotted && end->count > 0 && !port_drain(link->port, 0, WATCH_SECONDS))
        is_plotted = keep_going(link->port->context, failure);
    if (!is_plotted && link_send_last(link, start->items + sender->start_fed_bytes,
                                      start->count - sender->start_fed_bytes))
        link_send_last(link, end->items + fed_bytes, end->count - fed_bytes);
    return is_plotted;
}
