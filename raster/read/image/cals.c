/* CALS type 1: a header of text records, and one page in Group 4 code. */
#include <stdlib.h>
#include <string.h>

#include "raster/read/image/picture.h"
#include "raster/read/rtl/ccitt.h"

enum { HEADER_BYTES = 2048 };

struct cals_reader {
    struct picture_reader picture;
    struct buffer code;
};

static bool is_cals(struct input *input, const struct read_options *options)
{
    (void)options;
    const size_t size = input_fill(input, HEADER_BYTES);
    return (input_is_at(input, "srcdocid:") || input_is_at(input, "version: MIL-") ||
            input_is_at(input, "rorient:") || input_is_at(input, "specversion:")) &&
           memmem(input->next, size < HEADER_BYTES ? size : HEADER_BYTES,
                  "rpelcnt:", strlen("rpelcnt:")) != NULL;
}

static bool open_reader(struct reader *reader, struct failure *failure)
{
    return picture_open((struct picture_reader *)reader, "cals", failure);
}

/* One or two numbers; `absent` if the header lacks the record. */
static struct point record(const char header[HEADER_BYTES + 1], const char *name,
                           struct point absent)
{
    const char *start = memmem(header, HEADER_BYTES, name, strlen(name));
    if (start == NULL)
        return absent;
    char *end;
    const double first = (double)strtol(start + strlen(name), &end, 10);
    const double second = *end == ',' ? (double)strtol(end + 1, NULL, 10) : first;
    return (struct point){clamp(first, 0, INT32_MAX), clamp(second, 0, INT32_MAX)};
}

/* The header is records of 128 bytes, which say NONE where they have nothing to say. */
static bool take_note(struct picture_reader *picture, const char header[HEADER_BYTES + 1],
                      const char *record_name, enum note_kind kind, struct failure *failure)
{
    enum { RECORD_BYTES = 128 };
    const size_t name_bytes = strlen(record_name);
    for (const char *at = header; at < header + HEADER_BYTES; at += RECORD_BYTES) {
        if (strncmp(at, record_name, name_bytes) != 0)
            continue;
        const char *text = at + name_bytes + strspn(at + name_bytes, " ");
        const char *end = at + strnlen(at, RECORD_BYTES);
        while (end > text && end[-1] == ' ')
            end--;
        return end <= text || (end - text == 4 && strncasecmp(text, "NONE", 4) == 0) ||
               picture_add_note(picture, note_names[kind].name, text, (size_t)(end - text),
                                failure);
    }
    return true;
}

/* Pixels run at the first angle, anticlockwise from the right; rows follow at the second to that.
 */
static uint32_t orientation_of(struct point angles_deg)
{
    static const uint8_t orientations[2][4] = {{1, 8, 3, 6}, {4, 7, 2, 5}};
    return orientations[angles_deg.y == 90][(uint32_t)angles_deg.x / 90 % 4];
}

/* Group 4 ends with two end-of-line codes, which occur nowhere else. Another file may follow. */
static size_t count_to_end(const uint8_t *bytes, size_t size, uint32_t *last_bits, bool *has_ended)
{
    enum { END_CODE = 0x001001, END_MASK = 0xffffff };
    size_t count = 0;
    while (count < size && !*has_ended) {
        *last_bits = *last_bits << 8 | bytes[count++];
        for (uint32_t shift = 0; shift < 8; shift++)
            *has_ended |= (*last_bits >> shift & END_MASK) == END_CODE;
    }
    return count;
}

static bool read_code(struct cals_reader *self, struct failure *failure)
{
    struct source *source = &self->picture.source;
    struct input *input = &self->picture.reader.input;
    uint32_t last_bits = UINT32_MAX;
    bool has_ended = false;
    for (size_t size = 1; size > 0 && !has_ended; self->code.count += size) {
        const size_t held = input_fill(input, 1);
        size = count_to_end(input->next, held, &last_bits, &has_ended);
        if (!array_reserve(self->code, size + 1, failure))
            return false;
        size = source->read(source, self->code.items + self->code.count, size, failure);
    }
    return failure->kind == FAILURE_NONE;
}

static bool read_rows(struct cals_reader *self, struct failure *failure)
{
    struct picture_reader *picture = &self->picture;
    struct ccitt *ccitt = ccitt_open(METHOD_G4, picture->width_px, &self->code, failure);
    bool is_read = ccitt != NULL;
    while (is_read && picture->row_count < picture->height_px) {
        const uint8_t *row = ccitt_next_row(ccitt);
        if (row != NULL)
            memcpy(picture->row.items, row, (picture->width_px + 7) / 8);
        is_read = row != NULL ? picture_add_rows(picture, 1, failure)
                              : fail(failure, "the CALS file is damaged: it ends at row %u of %u",
                                     picture->row_count + 1, picture->height_px);
    }
    ccitt_close(ccitt);
    return is_read;
}

static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    struct cals_reader *self = (struct cals_reader *)reader;
    if (reader->plot_count > 0)
        return true;
    char header[HEADER_BYTES + 1] = {0};
    input_read(&reader->input, header, HEADER_BYTES);
    if (record(header, "rtype:", (struct point){1, 1}).x != 1)
        return fail(
            failure,
            "this CALS file is tiled, which is not supported; save it as CALS type 1, or as TIFF");
    const struct point size = record(header, "rpelcnt:", (struct point){0, 0});
    const struct image_layout layout = gray_layout(1, true);
    const struct picture_facts facts = {
        record(header, "rdensty:", (struct point){0, 0}),
        orientation_of(record(header, "rorient:", (struct point){0, 270}))};
    return picture_begin(&self->picture, &layout, (uint32_t)size.x, (uint32_t)size.y, failure) &&
           take_note(&self->picture, header, "srcdocid:", NOTE_TITLE, failure) &&
           take_note(&self->picture, header, "notes:", NOTE_DESCRIPTION, failure) &&
           read_code(self, failure) && read_rows(self, failure) &&
           picture_finish(&self->picture, facts, plot, failure);
}

static void close_reader(struct reader *reader)
{
    buffer_free(&((struct cals_reader *)reader)->code);
    picture_close((struct picture_reader *)reader);
}

const struct language cals_language = {is_cals, sizeof(struct cals_reader), open_reader, next_plot,
                                       close_reader};