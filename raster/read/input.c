#include "raster/read/input.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "raster/base/array.h"
#include "raster/base/gunzip.h"
#include "raster/base/spool.h"
#include "raster/read/records.h"

/* So much may come out of gzip data at any ratio. */
#define FREE_GUNZIP_BYTES (1024 * 1024.0)

/* Room for the longest record, and the start of the next. */
enum { RECORDS_SAMPLE_BYTES = 65 * 1024 };

enum encoding { ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE };

/* The stages are: the source, gunzip, UTF-16 narrowed to bytes, and records. */
struct feed {
    const struct context *context;
    struct failure failure;
    bool has_ended;
    uint64_t data_count; /* of input_read(): blank rows of images may well pack tightly */
    enum encoding encoding;
    uint64_t wide_count;   /* of the UTF-16 bytes that have been narrowed */
    int64_t sifted_offset; /* enquiries are gone up to here; INT64_MAX until an ESC is found */
    struct records records;
    struct gunzip gunzip;
    struct spool stored;   /* once it is open, it takes the place of all the stages */
    int64_t stored_offset; /* of its first byte, in the file */
    uint8_t window[INPUT_WINDOW_BYTES + INPUT_PADDING_BYTES];
};

/* Keeps the low byte of each UTF-16 character, and returns how many are left. */
static size_t narrow(struct feed *feed, uint8_t *bytes, size_t size)
{
    if (feed->encoding == ENCODING_BYTES)
        return size;
    size_t kept = 0;
    const size_t first = (feed->wide_count + (feed->encoding == ENCODING_UTF16_BE)) & 1;
    for (size_t i = first; i < size; i += 2)
        bytes[kept++] = bytes[i];
    feed->wide_count += size;
    return kept;
}

static void add_to_window(struct input *input, size_t count)
{
    struct feed *feed = input->feed;
    input->end += count;
    input->end_offset += (int64_t)count;
    feed->window[input->end - feed->window] = '\0';
    if (count > 0)
        input->last_byte = input->end[-1];
}

uint64_t input_stored_bytes(const struct input *input)
{
    while (input->outer != NULL)
        input = input->outer;
    const struct feed *feed = input->feed;
    if (feed != NULL && feed->gunzip.is_gzip)
        return feed->gunzip.packed_count;
    return feed != NULL && feed->stored.sink != NULL
               ? (uint64_t)feed->stored_offset + sink_size(feed->stored.sink)
               : (uint64_t)input_offset(input);
}

static bool check_size(const struct input *input, size_t added_count)
{
    struct feed *feed = input->feed;
    const double total = (double)input->end_offset + (double)added_count;
    const double instruction_bytes = total - (double)feed->data_count;
    return limit_allows(&feed->context->limits, LIMIT_INPUT_MIB, total / (1024 * 1024),
                        &feed->failure) &&
           (!feed->gunzip.is_gzip || instruction_bytes <= FREE_GUNZIP_BYTES ||
            limit_allows(&feed->context->limits, LIMIT_GZIP_RATIO,
                         instruction_bytes / (double)feed->gunzip.packed_count, &feed->failure));
}

static size_t read_stored(struct input *input, uint8_t *space, size_t room)
{
    struct feed *feed = input->feed;
    const ssize_t count =
        pread(feed->stored.descriptor, space, room, input->end_offset - feed->stored_offset);
    if (count < 0)
        fail_errno(&feed->failure, "cannot read a temporary file");
    feed->has_ended = count <= 0;
    return count > 0 ? (size_t)count : 0;
}

static size_t read_stages(struct input *input, uint8_t *space, size_t room)
{
    struct feed *feed = input->feed;
    size_t count = feed->gunzip.source.read(&feed->gunzip.source, space, room, &feed->failure);
    input->is_damaged = feed->gunzip.is_damaged;
    if (!keep_going(feed->context, &feed->failure) || !check_size(input, count))
        count = 0;
    feed->has_ended = count == 0;
    count = narrow(feed, space, count);
    records_open_up(&feed->records, space, count);
    if (feed->has_ended && feed->records.are_in_use)
        space[count++] = records_terminator(&feed->records);
    return count;
}

/* The bytes move towards the ESC, so that those after it need not move. */
static void sift(struct input *input)
{
    struct feed *feed = input->feed;
    const uint8_t *escape = memchr(input->next, '\33', (size_t)(input->end - input->next));
    const uint8_t *from = escape != NULL ? escape : input->end;
    uint8_t *to = feed->window + (from - feed->window);
    while (from > input->next)
        if (*--from != input->enquiry)
            *--to = *from;
    input->next = to;
    feed->sifted_offset = escape != NULL ? input->end_offset - (input->end - escape) : INT64_MAX;
}

void input_drop_enquiries(struct input *input)
{
    if (input->enquiry != 0 && input->feed != NULL &&
        input_offset(input) >= input->feed->sifted_offset)
        sift(input);
}

size_t input_fill(struct input *input, size_t wanted)
{
    struct feed *feed = input->feed;
    size_t held = (size_t)(input->end - input->next);
    if (feed == NULL || feed->has_ended || held >= wanted)
        return held;
    while (held < wanted && held < INPUT_WINDOW_BYTES && !feed->has_ended) {
        if (input->next != feed->window)
            memmove(feed->window, input->next, held + 1);
        input->next = feed->window;
        input->end = feed->window + held;
        const size_t count = (feed->stored.sink != NULL ? read_stored : read_stages)(
            input, feed->window + held, INPUT_WINDOW_BYTES - held);
        add_to_window(input, count);
        if (feed->sifted_offset == INT64_MAX)
            sift(input);
        held = (size_t)(input->end - input->next);
    }
    return held;
}

static void take_byte_order_mark(struct input *input)
{
    struct feed *feed = input->feed;
    if (input_is_at(input, "\xef\xbb\xbf")) {
        input->next += 3;
        return;
    }
    /* XML reads UTF-16 for itself, and keeps the characters that narrowing would lose. */
    if (input_is_at(input, "\xff\xfe<") ||
        (input_is_at(input, "\xfe\xff") && input_peek(input, 3) == '<'))
        return;
    /* Noise from a serial line can begin like the mark, but has no high byte after it. */
    if (input_is_at(input, "\xff\xfe") && input_peek(input, 3) == 0)
        feed->encoding = ENCODING_UTF16_LE;
    else if (input_is_at(input, "\xfe\xff") && input_peek(input, 2) == 0)
        feed->encoding = ENCODING_UTF16_BE;
    else
        return;
    const size_t count = narrow(feed, feed->window, (size_t)(input->end - feed->window));
    input->end = feed->window;
    input->end_offset = 0;
    add_to_window(input, count);
    input->next++;
}

bool input_open(struct input *input, struct source *source, const struct context *context,
                struct failure *failure)
{
    struct feed *feed = allocate(1, sizeof *feed, failure);
    if (feed == NULL)
        return false;
    feed->context = context;
    *input = (struct input){
        .next = feed->window, .end = feed->window, .failure = &feed->failure, .feed = feed};
    if (!gunzip_open(&feed->gunzip, source, failure))
        return false;
    take_byte_order_mark(input);
    return true;
}

bool input_open_records(struct input *input)
{
    struct feed *feed = input->feed;
    if (feed == NULL || feed->records.are_in_use || feed->stored.sink != NULL ||
        input_peek(input, 0) != RECORD_MARK || input_peek(input, 1) != 0)
        return false;
    const size_t size = input_fill(input, RECORDS_SAMPLE_BYTES);
    uint8_t *bytes = feed->window + (input->next - feed->window);
    if (!records_begin_at(bytes, size < RECORDS_SAMPLE_BYTES ? size : RECORDS_SAMPLE_BYTES))
        return false;
    feed->records = (struct records){.are_in_use = true};
    records_open_up(&feed->records, bytes, size);
    if (feed->has_ended && feed->records.are_in_use) {
        bytes[size] = records_terminator(&feed->records);
        add_to_window(input, 1);
    }
    return true;
}

bool input_ends_in_record(const struct input *input)
{
    const struct feed *feed = input->feed;
    return feed != NULL && feed->has_ended && feed->records.are_in_use &&
           feed->records.text_left > 0;
}

bool input_check(const struct input *input, struct failure *failure)
{
    if (input->failure->kind == FAILURE_NONE)
        return true;
    failure_set(failure, input->failure->kind, "%s", input->failure->message);
    return false;
}

void input_close(struct input *input)
{
    if (input->feed != NULL) {
        gunzip_close(&input->feed->gunzip);
        spool_close(&input->feed->stored);
    }
    free(input->feed);
}

size_t input_read(struct input *input, void *bytes, size_t size)
{
    size_t done = 0;
    for (size_t count; done < size && (count = input_fill(input, 1)) > 0; done += count) {
        count = count < size - done ? count : size - done;
        if (bytes != NULL)
            memcpy((uint8_t *)bytes + done, input->next, count);
        input->next += count;
        if (input->feed != NULL)
            input->feed->data_count += count;
    }
    return done;
}

static void go_to_stored(struct input *input, uint64_t place)
{
    struct feed *feed = input->feed;
    input->next = input->end = feed->window;
    input->end_offset = feed->stored_offset + (int64_t)place;
    feed->window[0] = '\0';
    feed->has_ended = false;
}

static bool store_rest(struct input *input, const char *purpose, struct failure *failure)
{
    struct feed *feed = input->feed;
    struct spool spool = {0};
    feed->sifted_offset = 0;
    feed->stored_offset = input_offset(input);
    bool is_stored = spool_open(&spool, feed->context, purpose, failure);
    for (size_t held; is_stored && (held = input_fill(input, 1)) > 0; input_read(input, NULL, held))
        is_stored = sink_write(spool.sink, input->next, held, failure);
    feed->stored = spool;
    if (feed->failure.kind != FAILURE_NONE)
        failure_set(failure, feed->failure.kind, "%s", feed->failure.message);
    if (failure->kind != FAILURE_NONE || !spool_rewind(&feed->stored, failure))
        return false;
    go_to_stored(input, 0);
    return true;
}

bool input_store_rest(struct input *input, const char *purpose, struct stored_rest *rest,
                      struct failure *failure)
{
    const struct feed *feed = input->feed;
    if (feed->stored.sink == NULL && !store_rest(input, purpose, failure))
        return false;
    const uint64_t start = (uint64_t)(input_offset(input) - feed->stored_offset);
    *rest =
        (struct stored_rest){feed->stored.descriptor, start, sink_size(feed->stored.sink) - start};
    return true;
}

void input_skip_stored(struct input *input, const struct stored_rest *rest, uint64_t size)
{
    go_to_stored(input, rest->start + (size < rest->size ? size : rest->size));
}

bool input_is_at(struct input *input, const char *text)
{
    for (size_t i = 0; text[i] != '\0'; i++)
        if (input_peek(input, i) != (uint8_t)text[i])
            return false;
    return true;
}
