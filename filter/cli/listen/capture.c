#include "filter/cli/listen/capture.h"

#include <stdlib.h>
#include <string.h>

#include "filter/cli/listen/spelling.h"
#include "raster/read/hpgl/input/scan.h"

enum { STRAY_COMMAS_MAX = 3 };

/* Among the first `count`. */
static struct capture_place last_place(const struct capture *capture, size_t count)
{
    return count > 0 ? capture->places.items[count - 1] : (struct capture_place){0, 0};
}

static size_t raw_offset_of(const struct capture *capture, size_t offset)
{
    size_t count = capture->places.count;
    while (count > 0 && capture->places.items[count - 1].graphics > offset)
        count--;
    const struct capture_place place = last_place(capture, count);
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
    const struct capture_place last = last_place(capture, capture->places.count);
    return (place.raw - place.graphics == last.raw - last.graphics ||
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

static bool move_namings(struct capture *capture, size_t raw_offset, struct capture *rest,
                         struct failure *failure)
{
    for (size_t i = 0; i < capture->namings.count; i++) {
        const struct enquiry_naming naming = capture->namings.items[i];
        const struct enquiry_naming moved = {naming.raw - (uint32_t)raw_offset, naming.enquiry};
        if (naming.raw >= raw_offset && !array_push(rest->namings, moved, failure))
            return false;
    }
    capture->namings.count -= rest->namings.count;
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
    return move_namings(capture, raw_offset, rest, failure) &&
           move_tail(&capture->graphics, offset, &rest->graphics, failure) &&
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

bool capture_name_enquiry(struct capture *capture, uint8_t enquiry, struct failure *failure)
{
    const struct enquiry_naming naming = {(uint32_t)capture->raw.count, enquiry};
    return array_push(capture->namings, naming, failure);
}

uint8_t capture_note_enquiry(struct capture *capture, uint8_t enquiry)
{
    const size_t count = capture->namings.count;
    const size_t size = count > 0 ? capture->namings.items[0].raw : capture->raw.count;
    /* An ENQ that nothing has named is answered too. */
    const uint8_t unnamed = enquiry != 0 ? enquiry : ASCII_ENQ;
    if (size > 0 && (enquiry != 0 || !capture->counts.has_nul) && !capture_is_noise(capture) &&
        memchr(capture->raw.items, unnamed, size) != NULL)
        capture->enquiry = unnamed;
    return count > 0 ? capture->namings.items[count - 1].enquiry : enquiry;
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
    free(capture->namings.items);
    *capture = (struct capture){0};
}
