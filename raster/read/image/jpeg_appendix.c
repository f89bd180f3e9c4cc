#include "raster/read/image/jpeg_appendix.h"

#include <string.h>

#include "raster/read/joined.h"

#define PADDING_BYTES_MAX 128

static uint32_t long_at(const uint8_t *bytes, bool is_big_endian)
{
    uint32_t value = 0;
    for (size_t i = 0; i < 4; i++)
        value = value << 8 | bytes[is_big_endian ? i : 3 - i];
    return value;
}

/* What a camera has appended to a photograph, by its own account. */
struct appendix {
    uint32_t image_count;
    uint64_t image_bytes, item_bytes;
};

/* The index of a multi-picture file has a row for each image, this one first. */
static void read_picture_index(const struct jpeg_marker_struct *index, struct appendix *appendix)
{
    enum { TIFF_START = 4, ENTRIES_START = 14, ENTRY_BYTES = 12, ROW_BYTES = 16 };
    const bool is_big_endian = index->data[TIFF_START] == 'M';
    for (size_t at = ENTRIES_START; at + ENTRY_BYTES <= index->data_length; at += ENTRY_BYTES) {
        if (memcmp(index->data + at, is_big_endian ? "\260\2\0\7" : "\2\260\7\0", 4) != 0)
            continue;
        const uint64_t start = TIFF_START + (uint64_t)long_at(index->data + at + 8, is_big_endian),
                       end = start + long_at(index->data + at + 4, is_big_endian);
        for (uint64_t row = start + ROW_BYTES; row + ROW_BYTES <= end && end <= index->data_length;
             row += ROW_BYTES) {
            appendix->image_count++;
            appendix->image_bytes += long_at(index->data + row + 4, is_big_endian);
        }
        return;
    }
}

/* Google's container lists the length of each further item. */
static uint64_t further_item_bytes(const struct jpeg_marker_struct *xmp)
{
    static const char name[] = "Item:Length=";
    const uint8_t *end = xmp->data + xmp->data_length;
    uint64_t total = 0;
    for (const uint8_t *at = xmp->data;
         (at = memmem(at, (size_t)(end - at), name, strlen(name))) != NULL;) {
        uint32_t length = 0;
        for (at += sizeof name; at < end && *at >= '0' && *at <= '9'; at++)
            length = 10 * length + (uint32_t)(*at - '0');
        total += length;
        at = at < end ? at : end;
    }
    return total;
}

/* By its markers: the lengths of its segments, and then the end marker after its scans. */
static void skip_image(struct input *input)
{
    for (int byte; (byte = input_take(input)) != INPUT_END;) {
        const int marker = byte == 0xff ? input_peek(input, 0) : 0;
        if (marker == JPEG_EOI) {
            input->next++;
            return;
        }
        if (marker >= 0xc0 && marker != 0xff && (marker < JPEG_RST0 || marker > JPEG_EOI) &&
            input_peek(input, 2) != INPUT_END)
            input_read(input, NULL, 1 + (size_t)(input->next[1] << 8 | input->next[2]));
    }
}

void jpeg_skip_appendix(const struct jpeg_decompress_struct *jpeg, struct reader *reader)
{
    struct input *input = &reader->input;
    struct appendix listed = {0};
    for (const struct jpeg_marker_struct *each = jpeg->marker_list; each != NULL; each = each->next)
        if (each->data_length > sizeof "MPF" && memcmp(each->data, "MPF", sizeof "MPF") == 0)
            read_picture_index(each, &listed);
        else if (each->marker == JPEG_APP0 + 1)
            listed.item_bytes += further_item_bytes(each);
    const int64_t start = input_offset(input);
    for (; listed.image_count > 0 && joined_file_find(input) && input_is_at(input, "\xff\xd8");
         listed.image_count--)
        skip_image(input);
    uint64_t skipped = (uint64_t)(input_offset(input) - start);
    bool is_as_listed = skipped < PADDING_BYTES_MAX ||
                        fabs((double)skipped - (double)listed.image_bytes) < PADDING_BYTES_MAX;
    if (listed.item_bytes > skipped &&
        (!joined_file_is_next(input) || input_is_at(input, "\xff\xd8"))) {
        const size_t rest = (size_t)(listed.item_bytes - skipped),
                     count = input_read(input, NULL, rest);
        is_as_listed &=
            count == 0 ||
            (count == rest && (joined_file_find(input) || input_peek(input, 0) == INPUT_END));
    }
    if (!is_as_listed)
        report_damage(reader->context, start,
                      "the data after the JPEG image seems to be a camera's preview or video, and "
                      "is left out; if it is another file, send that file separately");
}
