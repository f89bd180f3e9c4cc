/* The target for `plotrip listen`. Its wire and its clock are made up, so nothing waits. */
#include <stdlib.h>
#include <string.h>

#include "filter/cli/listen/station.h"
#include "raster/job/options.h"
#include "tests/fuzz/targets.h"

/* In the input, these stand for what happens to the wire. */
enum { SHORT_SILENCE = 0xfd, LONG_SILENCE, LOSS };

struct wire {
    const uint8_t *bytes;
    size_t size, taken, piece_bytes;
    size_t kept_end; /* of the last capture, in the input */
    size_t loss_count;
    double now;
};

static enum arrival receive(void *user, uint8_t *bytes, size_t *size, double seconds)
{
    struct wire *wire = user;
    const size_t room = *size < wire->piece_bytes ? *size : wire->piece_bytes;
    for (*size = 0; *size < room && wire->taken < wire->size; ++*size) {
        if (wire->bytes[wire->taken] >= SHORT_SILENCE)
            break;
        bytes[*size] = wire->bytes[wire->taken++];
    }
    if (*size > 0)
        return ARRIVAL_BYTES;
    if (wire->taken == wire->size)
        return ARRIVAL_STOPPED;
    const uint8_t event = wire->bytes[wire->taken++];
    wire->now += event == LONG_SILENCE ? 100 : seconds;
    wire->loss_count += event == LOSS;
    return event == LOSS ? ARRIVAL_LOST : ARRIVAL_BYTES;
}

static size_t send_some(void *user, const uint8_t *bytes, size_t size)
{
    const struct wire *wire = user;
    (void)bytes;
    return size < wire->piece_bytes ? size : wire->piece_bytes;
}

static double now(void *user)
{
    return ((const struct wire *)user)->now;
}

static const char *sender(void *user)
{
    return ((const struct wire *)user)->loss_count % 3 == 2 ? "other" : "";
}

static void keep(void *user, const struct capture *capture)
{
    (void)user;
    (void)capture;
}

/* A capture has bytes that came, in order, and after those of the last. */
static void finish(void *user, struct capture *capture)
{
    struct wire *wire = user;
    for (size_t i = 0; i < capture->raw.count; i++) {
        const uint8_t *found = memchr(wire->bytes + wire->kept_end, capture->raw.items[i],
                                      wire->taken - wire->kept_end);
        if (found == NULL)
            abort();
        wire->kept_end = (size_t)(found - wire->bytes) + 1;
    }
}

bool fuzz_listen(const struct fuzz_input *input, struct failure *failure)
{
    static const char *const models[] = {"7470a", "7475a", "7550a", "cutter"};
    const uint8_t choice = input->size > 0 ? (uint8_t)input->text[0] : 0;
    struct wire wire = {(const uint8_t *)input->text, input->size, .taken = input->size > 0,
                        .piece_bytes = 1 + choice / COUNT_OF(models), .now = 1};
    const struct options options = options_default();
    struct model model;
    const struct station_setup setup = {{receive, send_some, now, sender, keep, finish, &wire},
                                        &model,
                                        &options.read,
                                        &input->context,
                                        .pause_seconds = 3,
                                        .noise_advice = ""};
    return model_load(&model, models[choice % COUNT_OF(models)], &options.layout.page, failure) &&
           station_run(&setup, failure);
}
