#include "filter/cups/raster/libcups_writer.h"

#include <stdlib.h>
#include <string.h>

#include "raster/render/paint/screen.h"

enum { CHANNELS_MAX = 6 };

/* Where a channel comes from, other than colour 0 to 3 of the space that we can export. */
enum { NO_INK = 4, OPAQUE, NOT_BLACK };

static const struct ink_order {
    cups_cspace_t space;
    enum color_space base;
    uint8_t channels[CHANNELS_MAX];
} ink_orders[] = {
    {CUPS_CSPACE_W, SPACE_GRAY, {0}},
    {CUPS_CSPACE_SW, SPACE_GRAY, {0}},
    {CUPS_CSPACE_K, SPACE_K, {0}},
    {CUPS_CSPACE_WHITE, SPACE_K, {0}},
    {CUPS_CSPACE_GOLD, SPACE_K, {0}},
    {CUPS_CSPACE_SILVER, SPACE_K, {0}},
    {CUPS_CSPACE_RGB, SPACE_RGB, {0, 1, 2}},
    {CUPS_CSPACE_SRGB, SPACE_RGB, {0, 1, 2}},
    {CUPS_CSPACE_ADOBERGB, SPACE_RGB, {0, 1, 2}},
    {CUPS_CSPACE_RGBA, SPACE_RGB, {0, 1, 2, OPAQUE}},
    {CUPS_CSPACE_RGBW, SPACE_RGB, {0, 1, 2, NOT_BLACK}},
    {CUPS_CSPACE_CMY, SPACE_CMY, {0, 1, 2}},
    {CUPS_CSPACE_YMC, SPACE_CMY, {2, 1, 0}},
    {CUPS_CSPACE_CMYK, SPACE_CMYK, {0, 1, 2, 3}},
    {CUPS_CSPACE_YMCK, SPACE_CMYK, {2, 1, 0, 3}},
    {CUPS_CSPACE_KCMY, SPACE_KCMY, {0, 1, 2, 3}},
    {CUPS_CSPACE_KCMYcm, SPACE_KCMY, {0, 1, 2, 3, NO_INK, NO_INK}},
};

struct libcups_writer {
    struct writer writer;
    struct sink *sink;
    cups_mode_t mode;
    cups_raster_t *stream;   /* opened at the first page, as that writes the sync word */
    struct failure *failure; /* of the call in progress */
    const struct ink_order *ink_order;
    struct pixel_format base; /* banded */
    cups_page_header2_t header;
    uint32_t plane;
};

static ssize_t write_bytes(void *context, unsigned char *bytes, size_t size)
{
    const struct libcups_writer *self = context;
    return sink_write(self->sink, bytes, size, self->failure) ? (ssize_t)size : -1;
}

static size_t packed_bytes(uint32_t width_px, uint32_t bits_per_pixel)
{
    return ((size_t)width_px * bits_per_pixel + 7) / 8;
}

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    struct libcups_writer *self = (struct libcups_writer *)writer;
    cups_page_header2_t *header = &self->header;
    self->failure = failure;
    header->cupsWidth = raster->width_px;
    header->cupsHeight = raster->height_px;
    const size_t row_bytes =
        packed_bytes(raster->width_px, header->cupsBitsPerPixel) *
        (header->cupsColorOrder == CUPS_ORDER_BANDED ? header->cupsNumColors : 1);
    if (row_bytes > INT32_MAX)
        return fail(failure, "the page is too wide for CUPS raster; lower the resolution");
    header->cupsBytesPerLine = (unsigned)row_bytes;

    if (self->stream == NULL)
        self->stream = cupsRasterOpenIO(write_bytes, self, self->mode);
    if (self->stream == NULL)
        return fail_memory(failure);
    return self->plane > 0 || cupsRasterWriteHeader2(self->stream, header) != 0 ||
           fail(failure, "libcups refused the page header; check the PPD with cupstestppd");
}

/* A row as the base format holds it. */
struct source_row {
    const uint8_t *bytes;
    size_t color_bytes;
    uint32_t y;
    bool is_bits;
};

static uint32_t level_at(const struct source_row *row, uint32_t source, uint32_t x)
{
    const uint8_t *color = row->bytes + source * row->color_bytes;
    return row->is_bits ? 255 * band_value(BAND_BITS, color, x) : color[x];
}

/* From 0 to 255. */
static uint32_t channel_level(const struct source_row *row, uint32_t source, uint32_t x)
{
    if (source == NOT_BLACK)
        return (level_at(row, 0, x) | level_at(row, 1, x) | level_at(row, 2, x)) != 0 ? 255 : 0;
    if (source >= NO_INK)
        return source == OPAQUE ? 255 : 0;
    return level_at(row, source, x);
}

/* A level that lies between two that the device has goes through the screen. */
static uint32_t quantize(const struct source_row *row, uint32_t level, uint32_t bits, uint32_t x)
{
    const uint32_t scaled = level * ((1U << bits) - 1);
    return scaled / 255 + screen_inks(scaled % 255, x, row->y);
}

/* Into a zeroed row. A 16-bit sample has two equal bytes, and so no byte order. */
static void put_sample(uint8_t *out, size_t bit, uint32_t bits, uint32_t sample)
{
    if (bits == 16)
        memset(out + bit / 8, (int)(sample >> 8), 2);
    else
        out[bit / 8] |= (uint8_t)(sample << (8 - bits - bit % 8));
}

static void pack_row(const struct libcups_writer *self, const struct source_row *row, uint8_t *out)
{
    const cups_page_header2_t *header = &self->header;
    const uint32_t bits = header->cupsBitsPerColor, pixel_bits = header->cupsBitsPerPixel;
    const bool is_chunky = header->cupsColorOrder == CUPS_ORDER_CHUNKED;
    memset(out, 0, header->cupsBytesPerLine);
    for (uint32_t channel = 0; channel < header->cupsNumColors; channel++) {
        size_t bit = 0;
        if (is_chunky) /* any padding comes first */
            bit = pixel_bits - (size_t)(header->cupsNumColors - channel) * bits;
        else if (header->cupsColorOrder == CUPS_ORDER_BANDED)
            bit = 8 * packed_bytes(header->cupsWidth, bits) * channel;
        else if (channel != self->plane)
            continue;
        /* Four samples of four bits make a word in the byte order of the machine. */
        const size_t swap =
            bits == 4 && pixel_bits == 16 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 8 : 0;
        for (uint32_t x = 0; x < header->cupsWidth; x++, bit += pixel_bits) {
            const uint32_t level = channel_level(row, self->ink_order->channels[channel], x);
            put_sample(out, bit ^ swap, bits, quantize(row, level, bits, x));
        }
    }
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const struct libcups_writer *self = (const struct libcups_writer *)writer;
    const uint32_t width_px = band->raster->width_px;
    const size_t starts_bytes = ((size_t)width_px + BAND_RUNS_SLACK) * sizeof(uint32_t);
    const size_t row_bytes = self->header.cupsBytesPerLine;
    if (!array_reserve(*scratch, starts_bytes + pixel_format_row_bytes(self->base, width_px),
                       failure) ||
        !array_reserve(*encoded, row_bytes * band->row_count, failure))
        return false;

    uint8_t *exported = scratch->items + starts_bytes;
    for (uint32_t row = 0; row < band->row_count; row++, encoded->count += row_bytes) {
        pixel_format_export_row(self->base, band, row, (void *)scratch->items, exported);
        const struct source_row source = {
            .bytes = exported,
            .color_bytes = packed_bytes(width_px, self->base.bits_per_color),
            .y = band->top_row + row,

            .is_bits = self->base.bits_per_color == 1,
        };
        pack_row(self, &source, encoded->items + encoded->count);
    }
    return true;
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    struct libcups_writer *self = (struct libcups_writer *)writer;
    self->failure = failure;
    const unsigned row_bytes = self->header.cupsBytesPerLine;
    for (size_t at = 0; at < encoded->count; at += row_bytes)
        if (cupsRasterWritePixels(self->stream, encoded->items + at, row_bytes) == 0 ||
            failure->kind != FAILURE_NONE)
            return fail(failure, "libcups could not write a row; memory may have run out");
    return true;
}

static bool finish(struct writer *writer, struct failure *failure)
{
    return sink_flush(((struct libcups_writer *)writer)->sink, failure);
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    (void)is_complete; /* a driver takes a page that stops short for the end of the job */
    return finish(writer, failure);
}

static void free_writer(struct writer *writer)
{
    cupsRasterClose(((struct libcups_writer *)writer)->stream);
    free(writer);
}

static const struct ink_order *find_ink_order(const cups_page_header2_t *header)
{
    for (size_t i = 0; i < COUNT_OF(ink_orders); i++)
        if (ink_orders[i].space == header->cupsColorSpace &&
            header->cupsColorOrder <= CUPS_ORDER_PLANAR)
            return &ink_orders[i];
    return NULL;
}

struct writer *libcups_writer(struct sink *sink, enum cups_flavor flavor,
                              const cups_page_header2_t *header, struct failure *failure)
{
    const struct ink_order *ink_order = find_ink_order(header);
    if (ink_order == NULL) {
        fail(failure,
             "cannot make raster with cupsColorSpace %u, cupsColorOrder %u and cupsBitsPerColor "
             "%u; choose a gray, RGB or CMYK colour mode",
             header->cupsColorSpace, header->cupsColorOrder, header->cupsBitsPerColor);
        return NULL;
    }
    struct libcups_writer *self = allocate(1, sizeof *self, failure);
    if (self == NULL)
        return NULL;
    *self = (struct libcups_writer){
        .writer = {begin_page, encode_band, write_band, end_page, finish, free_writer, false, NULL},
        .sink = sink,
        .mode = flavor == FLAVOR_PWG ? CUPS_RASTER_WRITE_PWG : CUPS_RASTER_WRITE_COMPRESSED,
        .ink_order = ink_order,
        .base = {ink_order->base, header->cupsBitsPerColor == 1 ? 1 : 8, .is_banded = true},
    };
    return &self->writer;
}

void libcups_writer_set_page(struct writer *writer, const cups_page_header2_t *header,
                             uint32_t plane)
{
    struct libcups_writer *self = (struct libcups_writer *)writer;
    self->header = *header;
    self->plane = plane;
}
