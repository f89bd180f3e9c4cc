/* JPEG images, through libjpeg. */
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include "raster/read/image/picture.h"
#include "raster/read/joined.h"

/* It needs the headers above. */
#include <jpeglib.h>

enum {
    READ_BYTES = 16 * 1024,
    EXIF_MARKER = JPEG_APP0 + 1,
    MPF_MARKER = JPEG_APP0 + 2,
    MARKER_BYTES = 16 * 1024,
    MPF_BYTES = 1024,
    PADDING_BYTES_MAX = 128,
    MEMORY_BYTES_MAX = 1 << 30
};

struct jpeg_reader {
    struct picture_reader picture;
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_source_mgr bytes;
    uint8_t window[READ_BYTES];
    jmp_buf way_out;
    struct failure *failure;
};

static bool is_jpeg(struct input *input, const struct read_options *options)
{
    (void)options;
    return input_is_at(input, "\xff\xd8\xff");
}

static void on_error(j_common_ptr jpeg)
{
    struct jpeg_reader *self = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    fail(self->failure, "the JPEG image is damaged or of an unknown kind: %s", message);
    longjmp(self->way_out, 1);
}

/* libjpeg passes on only its first warning. */
static void on_warning(j_common_ptr jpeg)
{
    const struct jpeg_reader *self = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    report_damage(self->picture.reader.context, NO_OFFSET, "the JPEG image may be damaged: %s",
                  message);
}

/* No more is taken than up to an end marker, as another file may follow that. */
static size_t wanted_bytes(struct input *input)
{
    const size_t held = input_fill(input, READ_BYTES),
                 count = held < READ_BYTES ? held : READ_BYTES;
    const uint8_t *end = memmem(input->next, count, "\xff\xd9", 2);
    if (end != NULL)
        return (size_t)(end + 2 - input->next);
    return count > 1 ? count - (input->next[count - 1] == 0xff) : 1;
}

static boolean read_more(j_decompress_ptr jpeg)
{
    struct jpeg_reader *self = jpeg->client_data;
    self->bytes.next_input_byte = self->window;
    self->bytes.bytes_in_buffer =
        self->picture.source.read(&self->picture.source, self->window,
                                  wanted_bytes(&self->picture.reader.input), self->failure);
    if (self->bytes.bytes_in_buffer > 0)
        return TRUE;
    fail(self->failure, "the JPEG image is damaged: it ends early");
    longjmp(self->way_out, 1);
}

static void skip_bytes(j_decompress_ptr jpeg, long count)
{
    for (; count > (long)jpeg->src->bytes_in_buffer; read_more(jpeg))
        count -= (long)jpeg->src->bytes_in_buffer;
    jpeg->src->next_input_byte += count > 0 ? count : 0;
    jpeg->src->bytes_in_buffer -= count > 0 ? (size_t)count : 0;
}

static void do_nothing(j_decompress_ptr jpeg)
{
    (void)jpeg;
}

static bool open_reader(struct reader *reader, struct failure *failure)
{
    return picture_open((struct picture_reader *)reader, "jpeg", failure);
}

/* A camera stores the picture as its sensor lay. The first directory of Exif says how that was. */
static uint32_t orientation_of(const struct jpeg_decompress_struct *jpeg)
{
    enum { TIFF_START = 6, ENTRIES_START = 16, ENTRY_BYTES = 12 };
    for (const struct jpeg_marker_struct *exif = jpeg->marker_list; exif != NULL;
         exif = exif->next) {
        if (exif->data_length < ENTRIES_START || memcmp(exif->data, "Exif", sizeof "Exif") != 0)
            continue;
        const bool is_big_endian = exif->data[TIFF_START] == 'M';
        const char *entry = is_big_endian ? "\1\22\0\3\0\0\0\1" : "\22\1\3\0\1\0\0\0";
        const size_t count = exif->data[ENTRIES_START - 2 + is_big_endian];
        for (size_t i = 0, at = ENTRIES_START; i < count && at + ENTRY_BYTES <= exif->data_length;
             i++, at += ENTRY_BYTES)
            if (memcmp(exif->data + at, entry, 8) == 0)
                return exif->data[at + 8 + is_big_endian];
    }
    return ORIENTATION_UPRIGHT;
}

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

/*
 * A camera appends previews, maps of depth or gain, and films, and lists them in MPF or XMP data.
 * An editor may drop them and keep the list, and what follows is then another file.
 */
static void skip_appendix(const struct jpeg_decompress_struct *jpeg, struct reader *reader)
{
    struct input *input = &reader->input;
    struct appendix listed = {0};
    for (const struct jpeg_marker_struct *each = jpeg->marker_list; each != NULL; each = each->next)
        if (each->data_length > sizeof "MPF" && memcmp(each->data, "MPF", sizeof "MPF") == 0)
            read_picture_index(each, &listed);
        else if (each->marker == EXIF_MARKER)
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
                      "what follows the photograph was taken for its preview or film, and is left "
                      "out; if it is another file, send that by itself");
}

static bool read_image(struct jpeg_reader *self, struct plot **plot, struct failure *failure)
{
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg->mem->max_memory_to_use = MEMORY_BYTES_MAX;
    self->bytes = (struct jpeg_source_mgr){
        NULL, 0, do_nothing, read_more, skip_bytes, jpeg_resync_to_restart, do_nothing};
    jpeg->src = &self->bytes;
    jpeg_save_markers(jpeg, EXIF_MARKER, MARKER_BYTES);
    jpeg_save_markers(jpeg, MPF_MARKER, MPF_BYTES);
    jpeg_read_header(jpeg, TRUE);
    jpeg->out_color_space = jpeg->num_components == 1 ? JCS_GRAYSCALE : JCS_RGB;
    const struct image_layout layout =
        jpeg->num_components == 1 ? gray_layout(8, false) : rgb_layout();
    if (!picture_begin(&self->picture, &layout, jpeg->image_width, jpeg->image_height, failure))
        return false;
    jpeg_start_decompress(jpeg);
    while (jpeg_read_scanlines(jpeg, &self->picture.row.items, 1) == 1) {
        if (!picture_add_rows(&self->picture, 1, failure))
            return false;
        if (jpeg->output_scanline == jpeg->output_height)
            break;
    }
    struct input *input = &self->picture.reader.input;
    if (input_is_at(input, "\xff\xd9"))
        input_read(input, NULL, 2);
    skip_appendix(jpeg, &self->picture.reader);
    const double inches = jpeg->density_unit == 2 ? 2.54 : jpeg->density_unit == 1;
    return picture_finish(&self->picture,
                          point_scale((struct point){jpeg->X_density, jpeg->Y_density}, inches),
                          orientation_of(jpeg), plot, failure);
}

static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    struct jpeg_reader *self = (struct jpeg_reader *)reader;
    if (reader->plot_count > 0)
        return true;
    self->failure = failure;
    self->jpeg.client_data = self;
    self->jpeg.err = jpeg_std_error(&self->errors);
    self->errors.error_exit = on_error;
    self->errors.output_message = on_warning;
    if (setjmp(self->way_out) != 0)
        return false;
    return read_image(self, plot, failure);
}

static void close_reader(struct reader *reader)
{
    jpeg_destroy_decompress(&((struct jpeg_reader *)reader)->jpeg);
    picture_close((struct picture_reader *)reader);
}

const struct language jpeg_language = {is_jpeg, sizeof(struct jpeg_reader), open_reader, next_plot,
                                       close_reader};