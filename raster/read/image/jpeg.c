/* JPEG images, through libjpeg. */
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "raster/read/image/exif.h"
#include "raster/read/image/jpeg_appendix.h"

/* It needs the headers above. */
#include <jerror.h>

enum {
    READ_BYTES = 16 * 1024,
    EXIF_MARKER = JPEG_APP0 + 1,
    MPF_MARKER = JPEG_APP0 + 2, /* and that of a profile */
    MARKER_BYTES = UINT16_MAX,
    HEADER_BYTES_MAX = 16 << 20
};

struct jpeg_reader {
    struct picture_reader picture;
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_source_mgr bytes;
    uint8_t window[READ_BYTES];
    struct buffer header; /* the bytes that were read before the image could begin */
    bool has_begun;
    jmp_buf way_out;
    struct failure *failure;
};

static bool is_jpeg(struct input *input, const struct read_options *options)
{
    (void)options;
    return input_is_at(input, "\xff\xd8\xff");
}

/* What a valid file is that libjpeg does not read; NULL if the error means damage. */
static const char *unsupported_kind(int code)
{
    switch (code) {
    case JERR_BAD_PRECISION:
        return "has more than 8 bits a sample";
    case JERR_SOF_UNSUPPORTED:
        return "is lossless or hierarchical";
    case JERR_EMPTY_IMAGE:
        return "does not state its size at the start";
    case JERR_IMAGE_TOO_BIG:
        return "is over 65500 pixels on a side";
    case JERR_FRACT_SAMPLE_NOTIMPL:
        return "has fractional chroma subsampling";
    case JERR_CONVERSION_NOTIMPL:
        return "is not gray, RGB or CMYK";
    default:
        return NULL;
    }
}

static void on_error(j_common_ptr jpeg)
{
    enum { JPEG_LS_MARKER = 0xf7 };
    struct jpeg_reader *self = jpeg->client_data;
    const int code = jpeg->err->msg_code;
    const char *kind = code == JERR_UNKNOWN_MARKER && jpeg->err->msg_parm.i[0] == JPEG_LS_MARKER
                           ? "is JPEG-LS"
                           : unsupported_kind(code);
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    if (code == JERR_OUT_OF_MEMORY)
        fail_memory(self->failure);
    else if (code == JERR_NO_BACKING_STORE)
        limit_refuse(&self->picture.reader.context->limits, LIMIT_IMAGE_DECODING_MIB,
                     self->failure);
    else if (kind != NULL)
        fail(self->failure, "this JPEG image %s, which is not supported; save it as TIFF or PNG",
             kind);
    else
        fail(self->failure, "the JPEG image is damaged: %s", message);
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

static bool keep_bytes(struct jpeg_reader *self, const uint8_t *bytes, size_t size)
{
    if (self->has_begun)
        return image_attach(self->picture.builder, ATTACHED_JPEG, bytes, size, self->failure);
    return self->header.count > HEADER_BYTES_MAX ||
           buffer_append(&self->header, bytes, size, self->failure);
}

static boolean read_more(j_decompress_ptr jpeg)
{
    struct jpeg_reader *self = jpeg->client_data;
    self->bytes.next_input_byte = self->window;
    self->bytes.bytes_in_buffer =
        self->picture.source.read(&self->picture.source, self->window,
                                  wanted_bytes(&self->picture.reader.input), self->failure);
    if (self->bytes.bytes_in_buffer == 0)
        fail(self->failure, "the JPEG image is damaged: it ends early");
    else if (keep_bytes(self, self->window, self->bytes.bytes_in_buffer))
        return TRUE;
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

static bool is_named(const struct jpeg_marker_struct *marker, const char *name)
{
    return marker->data_length > strlen(name) + 2 &&
           memcmp(marker->data, name, strlen(name) + 1) == 0;
}

static bool find_facts(struct jpeg_reader *self, struct picture_facts *facts,
                       struct failure *failure)
{
    enum { NAME_BYTES = 6 };
    const struct jpeg_decompress_struct *jpeg = &self->jpeg;
    const struct point dots = {jpeg->X_density, jpeg->Y_density};
    *facts = (struct picture_facts){dpi_in_tiff_unit(dots, jpeg->density_unit + 1U), 0};
    bool is_read = true, has_exif = false;
    for (const struct jpeg_marker_struct *each = jpeg->marker_list; is_read && each != NULL;
         each = each->next) {
        if (each->marker == JPEG_COM) {
            is_read = picture_add_note(&self->picture, NOTE_COMMENT, each->data, each->data_length,
                                       failure);
        } else if (!has_exif && is_named(each, "Exif")) {
            has_exif = true;
            is_read = exif_read(&self->picture, each->data + NAME_BYTES,
                                each->data_length - NAME_BYTES, facts, failure);
        }
    }
    return is_read;
}

/* libjpeg warns of pieces that do not fit together, but the pixels are none the worse for them. */
static bool find_profile(struct jpeg_reader *self, struct failure *failure)
{
    struct scan_colors *colors = &self->picture.colors;
    const long warning_count = self->errors.num_warnings++;
    JOCTET *bytes = NULL;
    unsigned int size = 0;
    jpeg_read_icc_profile(&self->jpeg, &bytes, &size);
    colors->has_broken_profile = self->errors.num_warnings > warning_count + 1;
    self->errors.num_warnings = warning_count;
    const bool is_kept = size == 0 || buffer_append(&colors->profile, bytes, size, failure);
    free(bytes);
    return is_kept;
}

/* Adobe's programs store inks inverted, and so does every other that writes Adobe's marker. */
static enum jpeg_colors colors_of(const struct jpeg_decompress_struct *jpeg)
{
    if (jpeg->num_components == 4)
        return jpeg->saw_Adobe_marker ? JPEG_INVERTED_CMYK : JPEG_CMYK;
    return jpeg->num_components == 1           ? JPEG_GRAY
           : jpeg->jpeg_color_space == JCS_RGB ? JPEG_RGB
                                               : JPEG_YCC;
}

static bool read_rows(struct jpeg_reader *self, struct failure *failure)
{
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    struct picture_reader *picture = &self->picture;
    const bool has_inks = jpeg->num_components == 4;
    jpeg->out_color_space = has_inks                    ? JCS_CMYK
                            : jpeg->num_components == 1 ? JCS_GRAYSCALE
                                                        : JCS_RGB;
    const struct sample_format format = {.color_count = has_inks || jpeg->num_components == 1
                                                            ? (uint32_t)jpeg->num_components
                                                            : RGB_COLORS,
                                         .sample_bytes = 1};
    if (!picture_begin_scan(picture, format, NULL, jpeg->image_width, jpeg->image_height, failure))
        return false;
    self->has_begun = true;
    if (!keep_bytes(self, self->header.items, self->header.count))
        return false;
    jpeg_start_decompress(jpeg);
    JSAMPROW row = picture->row.items;
    const size_t inverted_bytes =
        colors_of(jpeg) == JPEG_INVERTED_CMYK ? (size_t)CMYK_COLORS * picture->width_px : 0;
    while (jpeg->output_scanline < jpeg->output_height && jpeg_read_scanlines(jpeg, &row, 1) == 1) {
        for (size_t i = 0; i < inverted_bytes; i++)
            row[i] ^= UINT8_MAX;
        if (!picture_add_rows(picture, 1, failure))
            return false;
    }
    return true;
}

static bool read_image(struct jpeg_reader *self, struct plot **plot, struct failure *failure)
{
    static const char end_marker[] = "\xff\xd9";
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg->mem->max_memory_to_use = picture_decoding_bytes_max(&self->picture);
    self->bytes = (struct jpeg_source_mgr){
        NULL, 0, do_nothing, read_more, skip_bytes, jpeg_resync_to_restart, do_nothing};
    jpeg->src = &self->bytes;
    jpeg_save_markers(jpeg, EXIF_MARKER, MARKER_BYTES);
    jpeg_save_markers(jpeg, MPF_MARKER, MARKER_BYTES);
    jpeg_save_markers(jpeg, JPEG_COM, MARKER_BYTES);
    jpeg_read_header(jpeg, TRUE);
    struct picture_facts facts;
    if (!find_facts(self, &facts, failure) || !find_profile(self, failure) ||
        !read_rows(self, failure))
        return false;
    struct input *input = &self->picture.reader.input;
    if (input_is_at(input, end_marker)) {
        input_read(input, NULL, 2);
        if (!keep_bytes(self, (const uint8_t *)end_marker, 2))
            return false;
    }
    /* Other programs mend damage in other ways, and few know arithmetic coding. */
    if (self->errors.num_warnings == 0 && !jpeg->arith_code &&
        self->header.count <= HEADER_BYTES_MAX)
        image_keep_jpeg(self->picture.builder, colors_of(jpeg));
    jpeg_skip_appendix(jpeg, &self->picture.reader);
    jpeg_abort_decompress(jpeg);
    return picture_finish(&self->picture, facts, plot, failure);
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
    buffer_free(&((struct jpeg_reader *)reader)->header);
    picture_close((struct picture_reader *)reader);
}

const struct language jpeg_language = {is_jpeg, sizeof(struct jpeg_reader), open_reader, next_plot,
                                       close_reader};