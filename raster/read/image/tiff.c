/* TIFF scans, through libtiff. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "raster/read/image/tiff_file.h"

struct tiff_reader {
    struct picture_reader picture;
    struct stored_rest file;    /* other files may be joined to its end */
    uint64_t place, used_bytes; /* in it: where libtiff is, and the furthest that is TIFF's */
    struct tiff_file opened;
    uint64_t inner_place, exif_place, gps_place; /* of the last such directories; or 0 */
    bool has_begun, has_ended;
};

static bool is_tiff(struct input *input, const struct read_options *options)
{
    (void)options;
    const size_t version = input_is_at(input, "II") ? 2 : 3;
    return (version == 2 || input_is_at(input, "MM")) && input_peek(input, 5 - version) == 0 &&
           (input_peek(input, version) == TIFF_VERSION_CLASSIC ||
            input_peek(input, version) == TIFF_VERSION_BIG);
}

__attribute__((format(printf, 4, 0))) static int
keep_complaint(TIFF *tiff, void *kept, const char *module, const char *format, va_list arguments)
{
    (void)tiff;
    (void)module;
    if (*(char *)kept == '\0')
        vsnprintf(kept, TIFF_COMPLAINT_BYTES, format, arguments);
    return 1;
}

/* Before it decodes, libtiff warns of old and odd forms, which it then reads well. */
__attribute__((format(printf, 4, 0))) static int
keep_warning(TIFF *tiff, void *kept, const char *module, const char *format, va_list arguments)
{
    static const char *const harmless[] = {"Setup", "PreDecode", "Subsampling"};
    for (size_t i = 0; module != NULL && i < COUNT_OF(harmless); i++)
        if (strstr(module, harmless[i]) != NULL)
            return 1;
    return keep_complaint(tiff, kept, module, format, arguments);
}

static void note_used(struct tiff_reader *self, uint64_t start, uint64_t size)
{
    if (size > 0 && start < self->file.size && start + size > self->used_bytes)
        self->used_bytes = start + size;
}

static tmsize_t read_bytes(thandle_t reader, void *bytes, tmsize_t size)
{
    struct tiff_reader *self = reader;
    if (self->place >= self->file.size)
        return 0;
    const ssize_t count =
        pread(self->file.descriptor, bytes, (size_t)size, (off_t)(self->file.start + self->place));
    if (count > 0) {
        note_used(self, self->place, (uint64_t)count);
        self->place += (uint64_t)count;
    }
    return count;
}

static toff_t seek(thandle_t reader, toff_t offset, int origin)
{
    struct tiff_reader *self = reader;
    return self->place = offset + (origin == SEEK_END   ? self->file.size
                                   : origin == SEEK_CUR ? self->place
                                                        : 0);
}

static toff_t size_of(thandle_t reader)
{
    return ((const struct tiff_reader *)reader)->file.size;
}

static int leave_open(thandle_t reader)
{
    (void)reader;
    return 0;
}

static bool open_reader(struct reader *reader, struct failure *failure)
{
    struct tiff_reader *self = (struct tiff_reader *)reader;
    self->picture.is_scan = true;
    if (!picture_open(&self->picture, "tiff", failure) ||
        !input_store_rest(&reader->input, "reading TIFF", &self->file, failure))
        return false;
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (options == NULL)
        return fail_memory(failure);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, picture_decoding_bytes_max(&self->picture));
    TIFFOpenOptionsSetErrorHandlerExtR(options, keep_complaint, self->opened.error);
    TIFFOpenOptionsSetWarningHandlerExtR(options, keep_warning, self->opened.warning);
    self->opened.tiff = TIFFClientOpenExt("the file", "rm", self, read_bytes, read_bytes, seek,
                                          leave_open, size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return self->opened.tiff != NULL || fail_as_damaged(&self->opened, failure);
}

static struct point resolution_dpi(TIFF *tiff)
{
    float x = 0, y = 0;
    TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &x);
    TIFFGetField(tiff, TIFFTAG_YRESOLUTION, &y);
    return dpi_in_tiff_unit((struct point){x, y > 0 ? y : x},
                            short_field(tiff, TIFFTAG_RESOLUTIONUNIT));
}

/* libtiff's own kinds of colour are converted without their profile. */
static bool take_notes_and_profile(TIFF *tiff, struct picture_reader *picture,
                                   struct failure *failure)
{
    for (const struct note_name *each = note_names; each < note_names + NOTE_KIND_COUNT; each++) {
        const char *text = NULL;
        if (TIFFGetField(tiff, each->tag, &text) && text != NULL &&
            !picture_add_note(picture, each->name, text, strlen(text), failure))
            return false;
    }
    uint32_t size = 0;
    const void *profile = NULL;
    return short_field(tiff, TIFFTAG_PHOTOMETRIC) > PHOTOMETRIC_YCBCR ||
           !TIFFGetField(tiff, TIFFTAG_ICCPROFILE, &size, &profile) ||
           buffer_append(&picture->colors.profile, profile, size, failure);
}

/* What this directory points to belongs to the file, whether it is read or not. */
static void note_parts(struct tiff_reader *self)
{
    TIFF *tiff = self->opened.tiff;
    const uint32_t count = TIFFIsTiled(tiff) ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    for (uint32_t i = 0; i < count; i++)
        note_used(self, TIFFGetStrileOffset(tiff, i), TIFFGetStrileByteCount(tiff, i));
    uint16_t inner_count = 0;
    const uint64_t *inner_places = NULL;
    if (TIFFGetField(tiff, TIFFTAG_SUBIFD, &inner_count, &inner_places) && inner_count > 0)
        self->inner_place = inner_places[inner_count - 1];
    TIFFGetField(tiff, TIFFTAG_EXIFIFD, &self->exif_place);
    TIFFGetField(tiff, TIFFTAG_GPSIFD, &self->gps_place);
}

/* Smaller copies of a page, and the directories of Exif, often come last. */
static void go_past_end(struct tiff_reader *self)
{
    if (self->inner_place != 0 && TIFFSetSubDirectory(self->opened.tiff, self->inner_place))
        note_parts(self);
    if (self->exif_place != 0)
        TIFFReadEXIFDirectory(self->opened.tiff, self->exif_place);
    if (self->gps_place != 0)
        TIFFReadGPSDirectory(self->opened.tiff, self->gps_place);
    input_skip_stored(&self->picture.reader.input, &self->file, self->used_bytes);
    self->has_ended = true;
}

/* Thumbnails and masks are no pages. */
static bool find_page(struct tiff_reader *self)
{
    for (bool is_there = !self->has_begun || TIFFReadDirectory(self->opened.tiff); is_there;
         is_there = TIFFReadDirectory(self->opened.tiff)) {
        self->has_begun = true;
        note_parts(self);
        if ((long_field(self->opened.tiff, TIFFTAG_SUBFILETYPE) &
             (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0)
            return true;
    }
    return false;
}

static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    struct tiff_reader *self = (struct tiff_reader *)reader;
    TIFF *tiff = self->opened.tiff;
    if (self->has_ended)
        return true;
    self->opened.error[0] = '\0';
    if (!find_page(self)) {
        const bool is_cut_short = self->opened.error[0] != '\0';
        if (is_cut_short && reader->plot_count == 0)
            return fail_as_damaged(&self->opened, failure);
        if (is_cut_short) {
            report_damage(reader->context, NO_OFFSET,
                          "the TIFF file is damaged or cut short after page %" PRIu64
                          "; the rest is missing",
                          reader->plot_count);
            self->used_bytes = self->file.size;
        }
        go_past_end(self);
        return reader->plot_count > 0 || fail(failure, "the TIFF file has only a thumbnail");
    }
    self->opened.error[0] = self->opened.warning[0] = '\0';
    if (!take_notes_and_profile(tiff, &self->picture, failure) ||
        !tiff_read_pixels(&self->opened, &self->picture, failure))
        return false;
    const char *complaint = tiff_complaint(&self->opened);
    if (complaint[0] != '\0')
        report_damage(reader->context, NO_OFFSET, "some rows of the TIFF file may be damaged: %s",
                      complaint);
    const struct picture_facts facts = {resolution_dpi(tiff),
                                        short_field(tiff, TIFFTAG_ORIENTATION)};
    return picture_finish(&self->picture, facts, plot, failure);
}

static void close_reader(struct reader *reader)
{
    struct tiff_reader *self = (struct tiff_reader *)reader;
    if (self->opened.tiff != NULL)
        TIFFCleanup(self->opened.tiff);
    picture_close(&self->picture);
}

const struct language tiff_language = {is_tiff, sizeof(struct tiff_reader), open_reader, next_plot,
                                       close_reader};