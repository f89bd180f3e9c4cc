#include "filter/cli/listen/capture.h"

#include <stdlib.h>
#include <string.h>

#include "filter/cli/listen/spelling.h"
#include "raster/read/hpgl/input/scan.h"

enum { STRAY_COMMAS_MAX = 3 };

static size_t raw_offset_of(const struct capture *capture, size_t offset)
{
    size_t count = capture->places.count;
    while (count > 0 && capture->places.items[count - 1].graphics > offset)
        count--;
    const struct capture_place place =
        count > 0 ? capture->places.items[count - 1] : (struct capture_place){0, 0};
    const size_t raw_offset = place.raw + (offset - place.graphics);
    return raw_offset < capture->raw.count ? raw_offset : capture->raw.count;
}

bool capture_add(struct capture *capture, uint8_t byte, const uint8_t *passed, size_t passed_count,
                 struct failure *failure)
{
    if (!array_push(capture->raw, byte, failure))
        return false;
    if (passed_count == 0)
        return true;
    const size_t raw_count = capture->raw.count;
    const struct capture_place place = {
        (uint32_t)(raw_count > passed_count ? raw_count - passed_count : 0),
        (uint32_t)capture->graphics.count};
    return (raw_offset_of(capture, place.graphics) == place.raw ||
            array_push(capture->places, place, failure)) &&
           buffer_append(&capture->graphics, passed, passed_count, failure);
}

void capture_count_byte(struct capture *capture, uint8_t byte, const struct live *live)
{
    struct capture_counts *counts = &capture->counts;
    counts->has_nul |= byte == '\0';
    counts->garbled_count += is_garbled(byte);
    /* Numbers before any instruction are the rest of a line, whose plot was cut off. */
    if (byte == ',' && counts->known_count == 0 && live_mnemonic(live)[0] == '\0')
        counts->has_ink |= ++counts->stray_comma_count > STRAY_COMMAS_MAX;
}

void capture_count_step(struct capture *capture, const struct live_step *step)
{
    capture->counts.known_count += !step->is_unknown;
    capture->counts.unknown_count += step->is_unknown;
    capture->counts.has_ink |= step->draws;
}

static bool move_tail(struct buffer *from, size_t start, struct buffer *to, struct failure *failure)
{
    if (!buffer_append(to, from->items + start, from->count - start, failure))
        return false;
    from->count = start;
    return true;
}

bool capture_split(struct capture *capture, size_t offset, struct capture *rest,
                   struct failure *failure)
{
    const size_t raw_offset = raw_offset_of(capture, offset);
    for (size_t i = 0; i < capture->places.count; i++) {
        const struct capture_place place = capture->places.items[i];
        const struct capture_place moved = {place.raw - (uint32_t)raw_offset,
                                            place.graphics - (uint32_t)offset};
        if (place.graphics > offset && place.raw >= raw_offset &&
            !array_push(rest->places, moved, failure))
            return false;
    }
    capture->preface_size = capture->preface_size < offset ? capture->preface_size : offset;
    return move_tail(&capture->graphics, offset, &rest->graphics, failure) &&
           move_tail(&capture->raw, raw_offset, &rest->raw, failure);
}

bool capture_prepend(struct capture *capture, const char *preface, struct failure *failure)
{
    struct buffer *bytes = &capture->graphics;
    const size_t size = strlen(preface);
    if (size == 0)
        return true;
    if (!buffer_append(bytes, preface, size, failure))
        return false;
    memmove(bytes->items + size, bytes->items, bytes->count - size);
    memcpy(bytes->items, preface, size);
    capture->preface_size += size;
    return true;
}

uint8_t capture_note_enquiry(struct capture *capture, uint8_t enquiry)
{
    if (capture->raw.count == 0)
        return enquiry;
    /* An ENQ that nothing has named is answered too. */
    const int unnamed = enquiry != 0 ? enquiry : capture->counts.has_nul ? INPUT_END : ASCII_ENQ;
    const uint8_t *bytes = capture->raw.items;
    struct input raw = {.next = bytes, .end = bytes + capture->raw.count, .enquiry = enquiry};
    for (int byte; (byte = scan_peek(&raw)) != INPUT_END; raw.next++)
        if (byte == unnamed && raw.enquiry == enquiry && !capture_is_noise(capture))
            capture->enquiry = (uint8_t)byte;
    return raw.enquiry;
}

bool capture_is_noise(const struct capture *capture)
{
    return capture->is_only_noise || capture->counts.garbled_count > capture->graphics.count / 4 ||
           capture->counts.unknown_count > capture->counts.known_count;
}

void capture_free(struct capture *capture)
{
    buffer_free(&capture->raw);
    buffer_free(&capture->graphics);
    free(capture->places.items);
    *capture = (struct capture){0};
}
