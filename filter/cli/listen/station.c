/*
 * The interpreter pulls its bytes one at a time, so all waiting is done inside its source, and each
 * answer is made before the next byte is looked at. Each plot has an interpreter of its own. Where
 * a plot turns out to have begun earlier, its interpreter is given those bytes again.
 */
#include "filter/cli/listen/station.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filter/cli/listen/boundary.h"
#include "filter/cli/listen/history.h"
#include "filter/cli/listen/interface.h"
#include "raster/base/text.h"

#define STEP_SECONDS 0.1
#define GAP_SECONDS 1.0
#define GAPS_IN_PAUSE 4

enum {
    CHUNK_BYTES = 4096,
    RECENT_BYTES = 1024,
    GLITCH_BYTES_MAX = 16, /* so little noise is not worth a file */
    SENDERS_MAX = 16,
    CAPTURE_MIB_MAX = 64
};

enum ending { NOT_ENDED, ENDED_BY_PAUSE, ENDED_BY_SIZE, ENDED_BY_LOSS, ENDED_BY_STOP };

struct sender {
    char name[SENDER_NAME_BYTES];
    uint64_t last_turn; /* 0 if the place is free */
    struct history history;
};

/* One interpreter's way through the capture. */
struct reading {
    struct live *live;
    struct responder responder;
    struct boundary boundary;
    size_t given_count;
    int inherited_terminator; /* of labels, if an earlier plot changed it; or 0 */
    bool is_misled;           /* by the earlier settings, so it must be done again without */
};

struct station {
    struct source source; /* for the interpreter */
    const struct station_setup *setup;
    struct interface interface;
    struct sender senders[SENDERS_MAX];
    uint64_t turn_count;
    struct history *history; /* of the capture's sender */
    struct capture capture;
    struct reading reading;
    size_t answered_count; /* of the graphics: every question among them has had its answer */
    uint8_t enquiry;       /* that the earlier captures have named, or 0 */
    enum ending ending;
    bool is_kept; /* the host has been given a part of the capture */
    bool has_told_of_unread;

    uint8_t chunk[CHUNK_BYTES];
    size_t chunk_size, chunk_taken;
    double read_at, arrived_at; /* when the last read began, and when the last bytes came */

    double quiet_since; /* device control and questions do not count, as polling may never stop */
    double quiet_before[RECENT_BYTES]; /* its value before each of the last graphics came */
    size_t earlier_count;              /* of the graphics in captures that were split off */
};

static double longest_bytes(const struct station *station)
{
    const uint64_t limit_mib = station->setup->context->limits.most[LIMIT_INPUT_MIB];
    return lesser((double)limit_mib, CAPTURE_MIB_MAX) * 1024 * 1024;
}

static bool is_worth_keeping(const struct station *station)
{
    const struct capture *capture = &station->capture;
    return station->is_kept || capture->counts.has_ink ||
           (capture_is_noise(capture) && capture->graphics.count > GLITCH_BYTES_MAX);
}

/* Gives the time until more may be due. */
static double send_answers(struct station *station)
{
    const struct station_host *host = &station->setup->host;
    double wait_seconds = STEP_SECONDS;
    uint8_t bytes[CHUNK_BYTES];
    for (size_t size = 0, sent = 0; sent == size;) {
        size = interface_due_output(&station->interface, host->now(host->user), bytes, sizeof bytes,
                                    &wait_seconds);
        if (size == 0)
            break;
        sent = host->send(host->user, bytes, size);
        interface_note_sent(&station->interface, sent);
    }
    if (station->interface.has_dropped_output && !station->has_told_of_unread) {
        report_news(station->setup->context,
                    "the sender does not read its answers, so some are left out");
        station->has_told_of_unread = true;
    }
    return wait_seconds;
}

/* Time counts only up to a read that emptied the port, so our own delays are no pause. */
static void judge_silence(struct station *station, double now)
{
    const struct capture *capture = &station->capture;
    struct boundary *boundary = &station->reading.boundary;
    const double pause_seconds = station->setup->pause_seconds;
    const struct live_state state = live_state(station->reading.live);
    if (now - station->arrived_at >= pause_seconds)
        interface_settle(&station->interface);
    if (now - station->arrived_at >= lesser(GAP_SECONDS, pause_seconds / GAPS_IN_PAUSE))
        boundary_note_gap(boundary, capture);
    if (now - station->quiet_since >= pause_seconds)
        boundary_note_pause(boundary, capture);
    const double patience_seconds =
        boundary_patience_seconds(boundary, capture, &state, pause_seconds);
    /* One that may be sweeping, and still polls, has not gone. */
    const bool is_polling =
        patience_seconds > pause_seconds && now - station->arrived_at < patience_seconds;
    if (now - station->quiet_since >=
        (is_polling ? greater(patience_seconds, PAUSES_WITH_POLLING * pause_seconds)
                    : patience_seconds))
        station->ending = ENDED_BY_PAUSE;
}

static void receive_chunk(struct station *station)
{
    const struct station_host *host = &station->setup->host;
    const double wait_seconds = lesser(send_answers(station), station->setup->pause_seconds / 2);
    station->is_kept = is_worth_keeping(station) || live_state(station->reading.live).is_drawing;
    if (station->is_kept)
        host->keep(host->user, &station->capture);
    if ((double)(station->capture.raw.count + CHUNK_BYTES) > longest_bytes(station))
        station->ending = ENDED_BY_SIZE;
    else if (station->chunk_size < sizeof station->chunk)
        judge_silence(station, station->read_at);
    if (station->ending != NOT_ENDED)
        return;
    station->chunk_taken = 0;
    station->chunk_size = sizeof station->chunk;
    station->read_at = host->now(host->user);
    const enum arrival arrival =
        host->receive(host->user, station->chunk, &station->chunk_size, wait_seconds);
    if (arrival != ARRIVAL_BYTES)
        station->ending = arrival == ARRIVAL_LOST ? ENDED_BY_LOSS : ENDED_BY_STOP;
    else if (station->chunk_size > 0)
        station->arrived_at = host->now(host->user);
}

/* The sender that has been silent longest gives up its place. */
static struct history *find_history(struct station *station)
{
    const struct station_setup *setup = station->setup;
    const char *name = setup->host.sender(setup->host.user);
    struct sender *found = NULL, *oldest = station->senders;
    for (struct sender *each = station->senders; each < station->senders + SENDERS_MAX; each++) {
        found = each->last_turn > 0 && strcmp(each->name, name) == 0 ? each : found;
        oldest = each->last_turn < oldest->last_turn ? each : oldest;
    }
    if (found == NULL) {
        found = oldest;
        found->history =
            (struct history){.responder = {setup->model, .paper = setup->model->paper}};
        snprintf(found->name, sizeof found->name, "%s", name);
    }
    found->last_turn = ++station->turn_count;
    return &found->history;
}

static bool take_byte(struct station *station, struct failure *failure)
{
    struct capture *capture = &station->capture;
    const uint8_t byte = station->chunk[station->chunk_taken++];
    uint8_t passed[PASSED_BYTES_MAX] = {byte};
    const uint8_t enquiry = interface_enquiry(&station->interface);
    const size_t count =
        live_is_in_data(station->reading.live)
            ? 1
            : interface_take(&station->interface, byte, capture->counts.has_nul, passed);
    if (interface_enquiry(&station->interface) != enquiry &&
        !capture_name_enquiry(capture, interface_enquiry(&station->interface), failure))
        return false;
    if (count > 0 && capture->graphics.count == 0 &&
        (is_of_number(passed[0]) || passed[0] == ',' || passed[0] == ' ') &&
        !capture_prepend(capture, find_history(station)->open_move, failure))
        return false;
    for (size_t i = 0; i < count; i++)
        station
            ->quiet_before[(station->earlier_count + capture->graphics.count + i) % RECENT_BYTES] =
            station->quiet_since;
    if (count > 0 && byte != ';' && byte != '\r' && byte != '\n')
        station->quiet_since = station->arrived_at;
    return capture_add(capture, byte, passed, count, failure);
}

/* False if the plot ends first. */
static bool await_graphics(struct station *station, struct failure *failure)
{
    while (station->reading.given_count == station->capture.graphics.count) {
        if (station->ending != NOT_ENDED)
            return false;
        if (station->chunk_taken == station->chunk_size)
            receive_chunk(station);
        else if (!take_byte(station, failure))
            return false;
    }
    return true;
}

static bool is_broken_off(const struct reading *reading)
{
    return reading->boundary.cut.offset > 0 || reading->is_misled;
}

/* Another instrument knows nothing of the terminator that the last one chose. */
static bool misses_end_of_label(const struct reading *reading, uint8_t byte)
{
    if (byte != '\3' || reading->inherited_terminator == 0)
        return false;
    const struct live_state state = live_state(reading->live);
    return state.is_in_label && state.label_terminator == reading->inherited_terminator;
}

static size_t give_byte(struct source *source, uint8_t *bytes, size_t size, struct failure *failure)
{
    struct station *station = (struct station *)source;
    struct reading *reading = &station->reading;
    (void)size;
    if (is_broken_off(reading) || !await_graphics(station, failure))
        return 0;
    bytes[0] = station->capture.graphics.items[reading->given_count];
    boundary_follow_byte(&reading->boundary, &station->capture, reading->given_count++,
                         reading->live);
    capture_count_byte(&station->capture, bytes[0], reading->live);
    reading->is_misled = misses_end_of_label(reading, bytes[0]);
    return !is_broken_off(reading);
}

static void follow_step(struct station *station, const struct live_step *step)
{
    struct reading *reading = &station->reading;
    const size_t offset = (size_t)step->offset;
    char answer[ANSWER_BYTES];
    if (responder_follow(&reading->responder, reading->live, step->mnemonic, answer) &&
        offset >= station->answered_count) {
        interface_answer(&station->interface, answer);
        station->quiet_since =
            station->quiet_before[(station->earlier_count + offset) % RECENT_BYTES];
        station->answered_count = offset + 1;
    }
    const struct live_state state = live_state(reading->live);
    boundary_follow_step(&reading->boundary, &station->capture, step, &state);
    capture_count_step(&station->capture, step);
}

static bool set_up_reading(struct station *station, bool inherits, struct failure *failure)
{
    const struct history *history = station->history = find_history(station);
    struct reading *reading = &station->reading;
    char text[SETTINGS_TEXT_BYTES];
    settings_spell(&history->settings, inherits ? ALL_SETTINGS : 0, text);
    reading->responder = history->responder;
    if (!live_set_up(reading->live, (struct live_start){history->responder.paper.corners, text},
                     failure))
        return false;
    const int terminator = live_state(reading->live).label_terminator;
    reading->inherited_terminator = terminator != '\3' ? terminator : 0;
    return true;
}

/* A plot that breaks a limit is followed no further, but its bytes are kept to its end. */
static bool follow_to_end(struct station *station, bool inherits, struct failure *failure)
{
    struct reading *reading = &station->reading;
    struct failure broken = {0};
    /* The first byte tells who the sender is. */
    await_graphics(station, failure);
    if (failure->kind != FAILURE_NONE || !set_up_reading(station, inherits, failure))
        return false;
    for (struct live_step step; live_step(reading->live, &step, &broken);) {
        if (step.is_end || is_broken_off(reading))
            return true;
        follow_step(station, &step);
    }
    if (broken.kind == FAILURE_MEMORY)
        return fail_memory(failure);
    report_news(station->setup->context, "nothing is answered until this plot has ended: %s",
                broken.message);
    station->capture.counts.has_ink = true;
    while (!is_broken_off(reading) && await_graphics(station, failure))
        capture_count_byte(&station->capture,
                           station->capture.graphics.items[reading->given_count++], reading->live);
    return failure->kind == FAILURE_NONE;
}

static bool finish_capture(struct station *station, struct failure *failure)
{
    const struct station_setup *setup = station->setup;
    struct capture *capture = &station->capture;
    const struct history_setup history_setup = {setup->options, setup->context,
                                                setup->has_named_model};
    const bool is_sound =
        station->history == NULL || history_add(station->history, capture, &history_setup, failure);
    station->enquiry = capture_note_enquiry(capture, station->enquiry);
    if (is_worth_keeping(station))
        setup->host.finish(setup->host.user, capture);
    else if (capture_is_noise(capture))
        report_news(setup->context, "passed over %zu byte%s of noise; if a plot was sent, %s",
                    capture->raw.count, plural(capture->raw.count), setup->noise_advice);
    capture_free(capture);
    station->is_kept = false;
    return is_sound;
}

static bool split_capture(struct station *station, struct failure *failure)
{
    const struct cut cut = station->reading.boundary.cut;
    struct capture rest = {0};
    station->capture.counts = cut.counts;
    station->capture.is_only_noise = cut.ends_noise;
    const bool is_split = capture_split(&station->capture, cut.offset, &rest, failure);
    const bool is_finished = finish_capture(station, failure);
    if (cut.changes_instrument)
        history_forget(station->history);
    station->capture = rest;
    station->earlier_count += cut.offset;
    station->answered_count -= (size_t)lesser((double)station->answered_count, (double)cut.offset);
    return is_split && is_finished;
}

static void tell_of_ending(const struct station *station)
{
    const struct context *context = station->setup->context;
    const struct live_state state = live_state(station->reading.live);
    if (station->ending == ENDED_BY_SIZE)
        report_news(context, "a plot has not ended after %.0f MiB; the rest goes into a new file",
                    longest_bytes(station) / (1024 * 1024));
    else if (state.is_pen_down && state.holds_pen && !capture_is_noise(&station->capture))
        report_news(context, "a plot stopped with the pen down, and may be incomplete%s",
                    station->ending == ENDED_BY_PAUSE
                        ? "; if the instrument was only slow, give a longer --pause"
                        : "");
}

static bool read_capture(struct station *station, struct failure *failure)
{
    const struct station_setup *setup = station->setup;
    struct reading *reading = &station->reading;
    const bool inherits = !reading->is_misled;
    station->capture.counts = (struct capture_counts){0};
    *reading = (struct reading){
        .live = live_open(&station->source, setup->options, setup->context, failure),
        .boundary.goes_only_by_pause = setup->goes_only_by_pause};
    if (reading->live == NULL)
        return false;
    const bool is_sound = follow_to_end(station, inherits, failure);
    if (!is_broken_off(reading) && is_worth_keeping(station))
        tell_of_ending(station);
    live_close(reading->live);
    return is_sound;
}

/* As far as a pause, a loss or the limit. */
static bool take_plots(struct station *station, struct failure *failure)
{
    station->ending = NOT_ENDED;
    station->answered_count = station->earlier_count = 0;
    bool is_sound = read_capture(station, failure);
    while (is_sound && is_broken_off(&station->reading))
        is_sound = (station->reading.is_misled || split_capture(station, failure)) &&
                   read_capture(station, failure);
    is_sound = finish_capture(station, failure) && is_sound;
    if (station->ending == ENDED_BY_LOSS) {
        station->interface = (struct interface){.model = station->setup->model};
        station->enquiry = 0;
        station->has_told_of_unread = false;
    }
    return is_sound;
}

bool station_run(const struct station_setup *setup, struct failure *failure)
{
    struct station *station = allocate(1, sizeof *station, failure);
    if (station == NULL)
        return false;
    station->source.read = give_byte;
    station->setup = setup;
    station->interface.model = setup->model;
    bool is_sound = true;
    while (is_sound && station->ending != ENDED_BY_STOP)
        is_sound = take_plots(station, failure);
    free(station);
    return is_sound;
}
