/*
 * The interpreter pulls its bytes one at a time, so all waiting is done inside its source, and each
 * answer is made before the next byte is looked at. A plot ends as a file would, and the next gets
 * a fresh interpreter, as its picture will.
 */
#include "filter/cli/listen/station.h"

#include <stdlib.h>
#include <string.h>

#include "filter/cli/listen/answers.h"
#include "filter/cli/listen/interface.h"
#include "raster/base/text.h"

#define STEP_SECONDS 0.1

enum {
    CHUNK_BYTES = 4096,
    RECENT_BYTES = 1024,
    GLITCH_BYTES_MAX = 16, /* so little noise is not worth a file */
    STRAY_COMMAS_MAX = 3,
    CAPTURE_MIB_MAX = 64
};

enum ending { NOT_ENDED, ENDED_BY_PAUSE, ENDED_BY_SIZE, ENDED_BY_LOSS, ENDED_BY_STOP };

struct station {
    struct source source; /* for the interpreter */
    const struct station_setup *setup;
    struct interface interface;
    struct responder responder;
    struct live *live;
    struct capture capture;
    enum ending ending;
    bool has_told_of_unread;

    uint8_t chunk[CHUNK_BYTES];
    size_t chunk_size, chunk_taken;
    double read_at, arrived_at; /* when the last read began, and when the last bytes came */

    /* Of the bytes that the interpreter has been given. */
    size_t given_count, earlier_count; /* in this capture, and in those that were split off */
    struct recent_byte {
        size_t raw_place;
        double quiet_since; /* before it came */
    } recent[RECENT_BYTES];
    double quiet_since; /* device control and questions do not count, as polling may never stop */
};

static double longest_bytes(const struct station *station)
{
    const uint64_t limit_mib = station->setup->context->limits.most[LIMIT_INPUT_MIB];
    return lesser((double)limit_mib, CAPTURE_MIB_MAX) * 1024 * 1024;
}

static bool is_worth_keeping(const struct station *station)
{
    const struct capture *capture = &station->capture;
    return capture->has_ink || live_state(station->live).is_drawing ||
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
    struct capture *capture = &station->capture;
    const double pause_seconds = station->setup->pause_seconds;
    const struct live_state state = live_state(station->live);
    if (now - station->arrived_at >= pause_seconds)
        interface_settle(&station->interface);
    if (now - station->quiet_since >= pause_seconds) {
        capture->may_be_over |= capture->has_ink;
        capture->paused_count = capture->graphics.count;
    }
    if (now - station->quiet_since >= capture_patience_seconds(capture, &state, pause_seconds))
        station->ending = ENDED_BY_PAUSE;
}

static void receive_chunk(struct station *station)
{
    const struct station_host *host = &station->setup->host;
    const double wait_seconds = lesser(send_answers(station), station->setup->pause_seconds / 2);
    if (is_worth_keeping(station))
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

static void look_for_new_opening(struct station *station)
{
    struct capture *capture = &station->capture;
    if (capture->has_next || capture->opening_end > capture->opening_start + RECENT_BYTES)
        return;
    const size_t size = capture_repeated_opening(capture), start = capture->graphics.count - size;
    if (size == 0)
        return;
    capture->has_next = true;
    capture->next_has_in = capture->has_in;
    capture->next_opening_end = size;
    capture->next = (struct capture_place){
        station->recent[(start + station->earlier_count) % RECENT_BYTES].raw_place, start};
}

static bool take_byte(struct station *station, struct failure *failure)
{
    struct capture *capture = &station->capture;
    const uint8_t byte = station->chunk[station->chunk_taken++];
    uint8_t passed[PASSED_BYTES_MAX] = {byte};
    const struct live_state state = live_state(station->live);
    const size_t count =
        state.is_in_data ? 1 : interface_take(&station->interface, byte, capture->has_nul, passed);
    /* Numbers before any instruction are the rest of a line, whose plot was cut off. */
    if (count > 0 && capture->known_count == 0 && state.mnemonic[0] == '\0' && byte == ',')
        capture->has_ink |= ++capture->stray_comma_count > STRAY_COMMAS_MAX;
    const size_t raw_count = capture->raw.count;
    for (size_t i = 0; i < count; i++)
        station->recent[(capture->graphics.count + i + station->earlier_count) % RECENT_BYTES] =
            (struct recent_byte){raw_count - (raw_count > 0 && i + 1 < count),
                                 station->quiet_since};
    if (count > 0 && byte != ';' && byte != '\r' && byte != '\n')
        station->quiet_since = station->arrived_at;
    if (!capture_add(capture, byte, passed, count, failure))
        return false;
    look_for_new_opening(station);
    return true;
}

static size_t give_byte(struct source *source, uint8_t *bytes, size_t size, struct failure *failure)
{
    struct station *station = (struct station *)source;
    (void)size;
    while (station->given_count == station->capture.graphics.count) {
        if (station->ending != NOT_ENDED)
            return 0;
        if (station->chunk_taken == station->chunk_size)
            receive_chunk(station);
        else if (!take_byte(station, failure))
            return 0;
    }
    bytes[0] = station->capture.graphics.items[station->given_count++];
    return 1;
}

static void finish_capture(struct station *station)
{
    const struct station_host *host = &station->setup->host;
    station->capture.corners = station->responder.paper.corners;
    host->finish(host->user, &station->capture);
}

static bool split_capture(struct station *station, struct failure *failure)
{
    struct capture rest = {0};
    const struct capture_place place = station->capture.next;
    if (!capture_split(&station->capture, &rest, failure)) {
        capture_free(&rest);
        return false;
    }
    finish_capture(station);
    capture_free(&station->capture);
    station->capture = rest;
    station->given_count -= place.graphics;
    station->earlier_count += place.graphics;
    for (size_t i = 0; i < RECENT_BYTES; i++) {
        size_t *raw_place = &station->recent[i].raw_place;
        *raw_place = *raw_place > place.raw ? *raw_place - place.raw : 0;
    }
    return true;
}

static bool follow_step(struct station *station, const struct live_step *step,
                        struct failure *failure)
{
    /* The start of a long instruction is forgotten, but no reset or question is long. */
    const struct recent_byte start = station->recent[(size_t)step->offset % RECENT_BYTES];
    const struct capture_place place = {start.raw_place,
                                        (size_t)step->offset - station->earlier_count};
    char answer[ANSWER_BYTES];
    if (responder_follow(&station->responder, station->live, step->mnemonic, answer)) {
        interface_answer(&station->interface, answer);
        station->quiet_since = start.quiet_since;
    }
    const bool holds_pen = live_state(station->live).holds_pen;
    if (!capture_follow(&station->capture, step, holds_pen, place))
        return true;
    const size_t moved_count = station->capture.next.graphics;
    if (!split_capture(station, failure))
        return false;
    /* No plot ends at its first step, so the place in the raw bytes is not needed. */
    const size_t offset = place.graphics > moved_count ? place.graphics - moved_count : 0;
    capture_follow(&station->capture, step, holds_pen, (struct capture_place){.graphics = offset});
    return true;
}

static void end_capture(struct station *station)
{
    const struct context *context = station->setup->context;
    const struct capture *capture = &station->capture;
    const struct live_state state = live_state(station->live);
    if (!is_worth_keeping(station)) {
        if (capture_is_noise(capture))
            report_news(context, "passed over %zu byte%s of noise; if a plot was sent, %s",
                        capture->raw.count, plural(capture->raw.count),
                        station->setup->noise_advice);
        return;
    }
    if (station->ending == ENDED_BY_SIZE)
        report_news(context, "a plot has not ended after %.0f MiB; the rest goes into a new file",
                    longest_bytes(station) / (1024 * 1024));
    else if (state.is_pen_down && state.holds_pen && !capture_is_noise(capture))
        report_news(context, "a plot stopped with the pen down, and may be incomplete%s",
                    station->ending == ENDED_BY_PAUSE
                        ? "; if the instrument was only slow, give a longer --pause"
                        : "");
    finish_capture(station);
}

/* A plot that breaks a limit is followed no further, but its bytes are kept to its end. */
static bool follow_to_end(struct station *station, struct failure *failure)
{
    struct failure broken = {0};
    for (struct live_step step; live_step(station->live, &step, &broken);)
        if (step.is_end || !follow_step(station, &step, failure))
            return step.is_end;
    if (broken.kind == FAILURE_MEMORY)
        return fail_memory(failure);
    report_news(station->setup->context, "nothing is answered until this plot has ended: %s",
                broken.message);
    station->capture.has_ink = true;
    for (uint8_t byte; give_byte(&station->source, &byte, 1, failure) > 0;)
        continue;
    return failure->kind == FAILURE_NONE;
}

static bool take_plots(struct station *station, struct failure *failure)
{
    const struct station_setup *setup = station->setup;
    struct read_options options = *setup->options;
    options.has_model_corners = true;
    options.model_corners = setup->model->paper.corners;
    station->responder = (struct responder){setup->model, .paper = setup->model->paper};
    station->ending = NOT_ENDED;
    station->given_count = station->earlier_count = 0;
    station->live = live_open(&station->source, &options, setup->context, failure);
    if (station->live == NULL)
        return false;
    const bool is_sound = follow_to_end(station, failure);
    end_capture(station);
    capture_free(&station->capture);
    live_close(station->live);
    if (station->ending == ENDED_BY_LOSS) {
        station->interface = (struct interface){.model = setup->model};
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
