/* TIFF scans, through libtiff. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>
#include <unistd.h>

#include "raster/read/image/picture.h"

enum { BLOCK_BYTES_MAX = 1 << 30, COMPLAINT_BYTES = 160 };

struct tiff_reader {
    struct picture_reader picture;
    struct stored_rest file;    /* other files may be joined to its end */
    uint64_t place, used_bytes; /* in it: where libtiff is, and the furthest that is TIFF's */
    TIFF *tiff;
    uint64_t inner_place, exif_place, gps_place; /* of the last such directories; or 0 */
    bool has_begun, has_ended;
    char error[COMPLAINT_BYTES], warning[COMPLAINT_BYTES]; /* the first since they were cleared */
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
        vsnprintf(kept, COMPLAINT_BYTES, format, arguments);
    return 1;
}

static bool fail_as_damaged(const struct tiff_reader *self, struct failure *failure)
{
    return fail(failure, "the TIFF file is damaged or of an unknown kind: %s",
                self->error[0] != '\0' ? self->error : self->warning);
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
    if (!picture_open(&self->picture, "tiff", failure) ||
        !input_store_rest(&reader->input, "reading TIFF", &self->file, failure))
        return false;
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (options == NULL)
        return fail_memory(failure);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, BLOCK_BYTES_MAX);
    TIFFOpenOptionsSetErrorHandlerExtR(options, keep_complaint, self->error);
    TIFFOpenOptionsSetWarningHandlerExtR(options, keep_complaint, self->warning);
    self->tiff = TIFFClientOpenExt("the file", "rm", self, read_bytes, read_bytes, seek, leave_open,
                                   size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return self->tiff != NULL || fail_as_damaged(self, failure);
}

static uint16_t short_field(TIFF *tiff, uint32_t tag)
{
    uint16_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

static uint32_t long_field(TIFF *tiff, uint32_t tag)
{
    uint32_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

/* False unless the rows can be taken as they are, as those of nearly every scan can. */
static bool find_layout(TIFF *tiff, struct image_layout *layout)
{
    const uint16_t bits = short_field(tiff, TIFFTAG_BITSPERSAMPLE),
                   sample_count = short_field(tiff, TIFFTAG_SAMPLESPERPIXEL);
    const uint16_t photometric = short_field(tiff, TIFFTAG_PHOTOMETRIC);
    if (TIFFIsTiled(tiff))
        return false;
    *layout = rgb_layout();
    if (sample_count == 3 && bits == 8 &&
        short_field(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG)
        return photometric == PHOTOMETRIC_RGB;
    if (sample_count != 1 || bits == 0 || 8 % bits != 0 || photometric > PHOTOMETRIC_MINISBLACK)
        return false;
    *layout = gray_layout(bits, photometric == PHOTOMETRIC_MINISWHITE);
    return true;
}

static bool read_rows(struct tiff_reader *self, const struct image_layout *layout,
                      struct failure *failure)
{
    struct picture_reader *picture = &self->picture;
    if (TIFFScanlineSize64(self->tiff) > image_row_bytes(layout, picture->width_px))
        return fail_as_damaged(self, failure);
    for (uint32_t y = 0; y < picture->height_px; y++) {
        if (TIFFReadScanline(self->tiff, picture->row.items, y, 0) < 0 || self->error[0] != '\0')
            return fail_as_damaged(self, failure);
        if (!picture_add_rows(picture, 1, failure))
            return false;
    }
    return true;
}

/* libtiff has multiplied the colours by their opacity, so white paper is added. */
static bool add_block(struct picture_reader *picture, const uint32_t *pixels, uint32_t row_count,
                      struct failure *failure)
{
    for (uint32_t y = 0; y < row_count; y++) {
        uint8_t *out = picture->row.items;
        for (uint32_t x = 0; x < picture->width_px; x++, pixels++)
            for (uint32_t shift = 0; shift < 24; shift += 8)
                *out++ = (uint8_t)lesser(
                    (*pixels >> shift & UINT8_MAX) + UINT8_MAX - TIFFGetA(*pixels), UINT8_MAX);
        if (!picture_add_rows(picture, 1, failure))
            return false;
    }
    return true;
}

/* Any other kind, a strip or a row of tiles at a time. */
static bool read_blocks(struct tiff_reader *self, struct failure *failure)
{
    struct picture_reader *picture = &self->picture;
    const uint32_t step = (uint32_t)clamp(
        long_field(self->tiff, TIFFIsTiled(self->tiff) ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP),
        1, lesser(picture->height_px, BLOCK_BYTES_MAX / 16.0 / picture->width_px));
    TIFFRGBAImage image;
    char reason[1024];
    if (!TIFFRGBAImageBegin(&image, self->tiff, 1, reason))
        return fail(failure, "this kind of TIFF cannot be read: %.200s", reason);
    image.req_orientation = image.orientation = ORIENTATION_TOPLEFT;
    uint32_t *pixels = allocate((size_t)step * picture->width_px, sizeof *pixels, failure);
    bool is_read = pixels != NULL;
    while (is_read && picture->row_count < picture->height_px) {
        const uint32_t count = (uint32_t)lesser(step, picture->height_px - picture->row_count);
        image.row_offset = (int)picture->row_count;
        is_read = (TIFFRGBAImageGet(&image, pixels, picture->width_px, count) ||
                   fail_as_damaged(self, failure)) &&
                  add_block(picture, pixels, count, failure);
    }
    free(pixels);
    TIFFRGBAImageEnd(&image);
    return is_read;
}

static struct point resolution_dpi(TIFF *tiff)
{
    float x = 0, y = 0;
    TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &x);
    TIFFGetField(tiff, TIFFTAG_YRESOLUTION, &y);
    const uint16_t unit = short_field(tiff, TIFFTAG_RESOLUTIONUNIT);
    return point_scale((struct point){x, y > 0 ? y : x},
                       unit == RESUNIT_CENTIMETER ? 2.54 : unit == RESUNIT_INCH);
}

/* What this directory points to belongs to the file, whether it is read or not. */
static void note_parts(struct tiff_reader *self)
{
    TIFF *tiff = self->tiff;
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
    if (self->inner_place != 0 && TIFFSetSubDirectory(self->tiff, self->inner_place))
        note_parts(self);
    if (self->exif_place != 0)
        TIFFReadEXIFDirectory(self->tiff, self->exif_place);
    if (self->gps_place != 0)
        TIFFReadGPSDirectory(self->tiff, self->gps_place);
    input_skip_stored(&self->picture.reader.input, &self->file, self->used_bytes);
    self->has_ended = true;
}

/* Thumbnails and masks are no pages. */
static bool find_page(struct tiff_reader *self)
{
    for (bool is_there = !self->has_begun || TIFFReadDirectory(self->tiff); is_there;
         is_there = TIFFReadDirectory(self->tiff)) {
        self->has_begun = true;
        note_parts(self);
        if ((long_field(self->tiff, TIFFTAG_SUBFILETYPE) &
             (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0)
            return true;
    }
    return false;
}

static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    struct tiff_reader *self = (struct tiff_reader *)reader;
    TIFF *tiff = self->tiff;
    if (self->has_ended)
        return true;
    self->error[0] = '\0';
    if (!find_page(self)) {
        if (self->error[0] != '\0')
            return fail_as_damaged(self, failure);
        go_past_end(self);
        return reader->plot_count > 0 || fail(failure, "the TIFF file has only a thumbnail");
    }
    self->error[0] = self->warning[0] = '\0';
    struct image_layout layout;
    const bool is_plain = find_layout(tiff, &layout);
    if (!is_plain)
        layout = rgb_layout();
    if (!picture_begin(&self->picture, &layout, long_field(tiff, TIFFTAG_IMAGEWIDTH),
                       long_field(tiff, TIFFTAG_IMAGELENGTH), failure) ||
        !(is_plain ? read_rows(self, &layout, failure) : read_blocks(self, failure)))
        return false;
    if (self->warning[0] != '\0')
        report_damage(reader->context, NO_OFFSET, "some rows of the TIFF file may be damaged: %s",
                      self->warning);
    return picture_finish(&self->picture, resolution_dpi(tiff),
                          short_field(tiff, TIFFTAG_ORIENTATION), plot, failure);
}

static void close_reader(struct reader *reader)
{
    struct tiff_reader *self = (struct tiff_reader *)reader;
    if (self->tiff != NULL)
        TIFFCleanup(self->tiff);
    picture_close(&self->picture);
}

const struct language tiff_language = {is_tiff, sizeof(struct tiff_reader), open_reader, next_plot,
                                       close_reader};