/*
 * Equal rows are written once, behind a count. They may run on from band to band, so the first
 * and last group of each band keep their counts apart, to be merged as the bands are written.
 */
#include "raster/write/printer/cups_raster.h"

#include <stdlib.h>
#include <string.h>

#include "raster/write/printer/cups_header.h"
#include "raster/write/printer/cups_rows.h"
#include "raster/write/raster_document.h"

enum { REPEATS_MAX = 256 };

/* Equal rows, and where their packets lie in the encoded band. */
struct group {
    size_t start, size;
    uint32_t count;
};

/* An encoded band begins with this. What lies between the two groups is ready to write. */
struct band_ends {
    struct group first, last;
};

struct cups_writer {
    struct writer writer;
    struct sink *sink;
    enum cups_flavor flavor;
    struct pixel_format format;
    bool has_header, has_sync_word;
    cups_page_header2_t header;
    struct row_packer packer;
    bool keeps_rows_equal;
    struct buffer waiting; /* the packets of the rows that are not yet written */
    uint32_t waiting_count;
};

static bool encode_runs(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure);

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    struct cups_writer *self = (struct cups_writer *)writer;
    cups_page_header2_t header =
        self->has_header ? self->header : cups_header_for(self->format, raster);
    if (!cups_header_complete(&header, self->flavor, self->format, raster, failure))
        return false;
    row_packer_prepare(&self->packer, self->format, raster);
    self->keeps_rows_equal = pixel_format_keeps_rows_equal(self->format, raster);
    writer->encode_runs = row_packer_takes_runs(&self->packer) ? encode_runs : NULL;
    self->waiting.count = self->waiting_count = 0;
    if (!self->has_sync_word && !sink_write(self->sink, "RaS2", 4, failure))
        return false;
    self->has_sync_word = true;
    return sink_write(self->sink, &header, sizeof header, failure);
}

/* Counts the rows after this one that are sure to pack the same. */
static uint32_t count_equal_rows(const struct cups_writer *self, const struct band *band,
                                 uint32_t row)
{
    if (band->touched_count == 0)
        return band->row_count - row;
    uint32_t end = row + 1;
    while (self->keeps_rows_equal && end < band->row_count && band_rows_equal(band, row, end))
        end++;
    return end - row;
}

/* Counts the rows whose packets were just put behind the band so far, past a byte left free. */
static void add_rows(struct buffer *encoded, size_t size, uint32_t count)
{
    struct band_ends *ends = (void *)encoded->items;
    const size_t start = encoded->count + 1;
    if (size != ends->last.size ||
        memcmp(encoded->items + start, encoded->items + ends->last.start, size) != 0) {
        ends->last = (struct group){start, size, 0};
        encoded->count = start + size;
    }
    /* A band has at most BAND_ROWS_MAX rows, so the count fits its byte. */
    ends->last.count += count;
    encoded->items[ends->last.start - 1] = (uint8_t)(ends->last.count - 1);
    if (ends->first.count == 0 || ends->first.start == ends->last.start)
        ends->first = ends->last;
}

static bool encode_whole(const struct cups_writer *self, const struct band *band, uint8_t *scratch,
                         struct buffer *encoded, struct failure *failure)
{
    for (uint32_t row = 0, count; row < band->row_count; row += count) {
        count = count_equal_rows(self, band, row);
        if (!array_reserve(*encoded, 1 + row_packer_room(&self->packer, band), failure))
            return false;
        uint8_t *packets = encoded->items + encoded->count + 1;
        const uint8_t *end = row_packer_pack(&self->packer, band, row, scratch, packets);
        add_rows(encoded, (size_t)(end - packets), count);
    }
    return true;
}

/*
 * Slices wait in the scratch, after the packer's part: first a table, which gives for each slice
 * and row its packets and how many rows from there on are equal, and then the packets.
 */
static struct group *slice_groups(const struct cups_writer *self, const struct buffer *scratch,
                                  const struct band *band, uint32_t slice)
{
    return (struct group *)(void *)(scratch->items + self->packer.scratch_bytes) +
           (size_t)slice * band->row_count;
}

static bool pack_slice(const struct cups_writer *self, const struct band *band,
                       struct buffer *scratch, struct failure *failure)
{
    if (band->slice == 0) {
        const size_t table_bytes =
            sizeof(struct group) * band->row_count * (band->slices_after + 1);
        scratch->count = self->packer.scratch_bytes;
        if (!array_reserve(*scratch, table_bytes, failure))
            return false;
        scratch->count += table_bytes;
    }
    for (uint32_t row = 0; row < band->row_count;) {
        if (!array_reserve(*scratch, row_packer_room(&self->packer, band), failure))
            return false;
        uint8_t *packets = scratch->items + scratch->count;
        const uint8_t *end = row_packer_pack(&self->packer, band, row, scratch->items, packets);
        struct group group = {scratch->count, (size_t)(end - packets),
                              count_equal_rows(self, band, row)};
        scratch->count += group.size;
        for (; group.count > 0; group.count--)
            slice_groups(self, scratch, band, band->slice)[row++] = group;
    }
    return true;
}

static bool join_slices(const struct cups_writer *self, const struct band *last,
                        const struct buffer *scratch, struct buffer *encoded,
                        struct failure *failure)
{
    for (uint32_t row = 0, count; row < last->row_count; row += count) {
        size_t size = 0;
        count = last->row_count;
        for (uint32_t slice = 0; slice <= last->slice; slice++) {
            const struct group part = slice_groups(self, scratch, last, slice)[row];
            if (!array_reserve(*encoded, 1 + size + part.size, failure))
                return false;
            memcpy(encoded->items + encoded->count + 1 + size, scratch->items + part.start,
                   part.size);
            size += part.size;
            count = part.count < count ? part.count : count;
        }
        add_rows(encoded, size, count);
    }
    return true;
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const struct cups_writer *self = (const struct cups_writer *)writer;
    if (scratch->items == NULL) {
        scratch->items = allocate(self->packer.scratch_bytes, 1, failure);
        if (scratch->items == NULL)
            return false;
        scratch->capacity = self->packer.scratch_bytes;
    }
    if (band->slice == 0 &&
        !buffer_append(encoded, &(struct band_ends){0}, sizeof(struct band_ends), failure))
        return false;
    if (band->slice + band->slices_after == 0)
        return encode_whole(self, band, scratch->items, encoded, failure);
    return pack_slice(self, band, scratch, failure) &&
           (band->slices_after > 0 || join_slices(self, band, scratch, encoded, failure));
}

static bool encode_runs(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    const struct row_packer *packer = &((const struct cups_writer *)writer)->packer;
    (void)scratch;
    if (!buffer_append(encoded, &(struct band_ends){0}, sizeof(struct band_ends), failure))
        return false;
    for (struct run_row row; run_scan_next(band->scan, &row);) {
        if (!array_reserve(*encoded, 1 + row_packer_run_room(packer, &row), failure))
            return false;
        uint8_t *packets = encoded->items + encoded->count + 1;
        add_rows(encoded, (size_t)(row_packer_pack_runs(packer, &row, packets) - packets),
                 row.row_count);
    }
    return true;
}

/* Writes waiting rows for as long as at least `fewest` are left. */
static bool write_waiting(struct cups_writer *self, uint32_t fewest, struct failure *failure)
{
    while (self->waiting_count >= fewest) {
        const uint32_t count =
            self->waiting_count < REPEATS_MAX ? self->waiting_count : REPEATS_MAX;
        const uint8_t repeats = (uint8_t)(count - 1);
        self->waiting_count -= count;
        if (!sink_write(self->sink, &repeats, 1, failure) ||
            !sink_write(self->sink, self->waiting.items, self->waiting.count, failure))
            return false;
    }
    return true;
}

static bool add_group(struct cups_writer *self, const struct buffer *encoded, struct group group,
                      struct failure *failure)
{
    const uint8_t *packets = encoded->items + group.start;
    if (group.size != self->waiting.count ||
        memcmp(packets, self->waiting.items, group.size) != 0) {
        if (!write_waiting(self, 1, failure))
            return false;
        self->waiting.count = 0;
        if (!buffer_append(&self->waiting, packets, group.size, failure))
            return false;
    }
    self->waiting_count += group.count;
    return write_waiting(self, REPEATS_MAX, failure);
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    struct cups_writer *self = (struct cups_writer *)writer;
    struct band_ends ends;
    memcpy(&ends, encoded->items, sizeof ends);
    if (!add_group(self, encoded, ends.first, failure))
        return false;
    if (ends.last.start == ends.first.start)
        return true;
    const size_t inner = ends.first.start + ends.first.size;
    return write_waiting(self, 1, failure) &&
           sink_write(self->sink, encoded->items + inner, ends.last.start - 1 - inner, failure) &&
           add_group(self, encoded, ends.last, failure);
}

/* A page that is given up simply stops: a driver takes the early end as the job's. */
static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    struct cups_writer *self = (struct cups_writer *)writer;
    return !is_complete || (write_waiting(self, 1, failure) && sink_flush(self->sink, failure));
}

static bool finish(struct writer *writer, struct failure *failure)
{
    return sink_flush(((struct cups_writer *)writer)->sink, failure);
}

static void free_writer(struct writer *writer)
{
    buffer_free(&((struct cups_writer *)writer)->waiting);
    free(writer);
}

struct writer *cups_raster_writer(struct sink *sink, enum cups_flavor flavor,
                                  struct pixel_format format, struct failure *failure)
{
    struct cups_writer *self = allocate(1, sizeof *self, failure);
    if (self == NULL)
        return NULL;
    self->writer = (struct writer){begin_page, encode_band, write_band,        end_page,
                                   finish,     free_writer, !format.is_banded, NULL};
    self->sink = sink;
    self->flavor = flavor;
    self->format = format;
    return &self->writer;
}

bool cups_raster_set_header(struct writer *writer, const cups_page_header2_t *header,
                            struct failure *failure)
{
    struct cups_writer *self = (struct cups_writer *)writer;
    if (!cups_raster_pixel_format(header, &self->format))
        return fail(failure, "cannot write colour space %u with %u bits in colour order %u",
                    header->cupsColorSpace, header->cupsBitsPerColor, header->cupsColorOrder);
    writer->takes_slices = !self->format.is_banded;
    self->header = *header;
    self->has_header = true;
    return true;
}

static const struct pixel_format plain_formats[] = {
    [COLOR_MONO] = {SPACE_K, 1, false},
    [COLOR_GRAY] = {SPACE_GRAY, 8, false},
    [COLOR_RGB] = {SPACE_RGB, 8, false},
};

static struct document *open_cups(const struct document_setup *setup, struct failure *failure)
{
    return raster_document(
        setup,
        cups_raster_writer(setup->sink, FLAVOR_CUPS, plain_formats[setup->target->color], failure),
        failure);
}

static struct document *open_pwg(const struct document_setup *setup, struct failure *failure)
{
    return raster_document(
        setup,
        cups_raster_writer(setup->sink, FLAVOR_PWG, plain_formats[setup->target->color], failure),
        failure);
}

const struct format cups_format = {
    .name = "cups",
    .extensions = {".cups", ".ras"},
    .paging = PAGING_MANY,
    .richest_color = COLOR_RGB,
    .is_for_printer = true,
    .keeps_paper_upright = true,
    .open = open_cups,
};

const struct format pwg_format = {
    .name = "pwg",
    .extensions = {".pwg"},
    .paging = PAGING_MANY,
    .richest_color = COLOR_RGB,
    .is_for_printer = true,
    .keeps_paper_upright = true,
    .open = open_pwg,
};
