#include "raster/write/image/tiff/tiff.h"

#include <stdlib.h>
#include <string.h>

#include "raster/base/spool.h"
#include "raster/write/compress/group4.h"
#include "raster/write/image/tiff/directory.h"
#include "raster/write/image/tiff/samples.h"
#include "raster/write/raster_document.h"

struct tiff_writer {
    struct writer writer;
    struct sink *sink;
    struct sink *strips; /* `sink`, or the spool */
    struct spool spool;
    uint64_t classic_bytes_max;
    uint64_t size;       /* of the file so far, with its header */
    enum tiff_kind kind; /* of the current page */
    ARRAY_OF(struct tiff_page) pages;
    struct buffer last_profile;
    uint64_t last_profile_offset;
};

static bool encode_runs(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    (void)writer;
    return group4_encode_runs(band, scratch, encoded, failure);
}

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    struct tiff_writer *tiff = (struct tiff_writer *)writer;
    tiff->kind = tiff_choose_kind(raster);
    writer->encode_runs = tiff->kind == TIFF_BILEVEL ? encode_runs : NULL;
    return array_push(tiff->pages, ((struct tiff_page){.raster = *raster, .kind = tiff->kind}),
                      failure);
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    return tiff_encode_strip(((const struct tiff_writer *)writer)->kind, band, scratch, encoded,
                             failure);
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    struct tiff_writer *tiff = (struct tiff_writer *)writer;
    struct tiff_page *page = &tiff->pages.items[tiff->pages.count - 1];
    const uint64_t offset = tiff->size;
    tiff->size += encoded->count;
    return array_push(page->strip_offsets, offset, failure) &&
           array_push(page->strip_sizes, encoded->count, failure) &&
           sink_write(tiff->strips, encoded->items, encoded->count, failure);
}

/* Pads the strips, as directories must begin at an even offset. */
static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    struct tiff_writer *tiff = (struct tiff_writer *)writer;
    if (!is_complete || tiff->size % 2 == 0)
        return true;
    tiff->size++;
    return sink_write(tiff->strips, "", 1, failure);
}

static bool write_samples(struct tiff_writer *tiff, const struct kept_scan *scan,
                          struct failure *failure)
{
    const struct sample_format own = scan->original.facts.format;
    struct tiff_page page = {.raster = kept_scan_raster(scan),
                             .kind = own.is_indexed                   ? TIFF_PALETTE
                                     : own.color_count == CMYK_COLORS ? TIFF_CMYK
                                     : own.color_count == RGB_COLORS  ? TIFF_RGB
                                                                      : TIFF_GRAY,
                             .own = own};
    struct sample_reader reader;
    struct buffer scratch = {0}, strip = {0};
    bool is_sound = kept_scan_open(scan, own, &reader, failure);
    page.raster.band_rows = is_sound ? tiff_rows_in_strip(&reader) : 0;
    is_sound = is_sound && array_push(tiff->pages, page, failure);
    for (; is_sound && reader.row_count < reader.height_px; strip.count = 0) {
        is_sound = tiff_encode_samples(&reader, &scratch, &strip, failure) &&
                   write_band(&tiff->writer, &strip, failure);
        report_progress(reader.context, reader.row_count, reader.height_px);
    }
    sample_reader_close(&reader);
    buffer_free(&scratch);
    buffer_free(&strip);
    return is_sound && end_page(&tiff->writer, true, failure);
}

static bool write_profile(struct tiff_writer *tiff, const struct buffer *profile,
                          struct failure *failure)
{
    struct buffer *last = &tiff->last_profile;
    if (last->count == profile->count && memcmp(last->items, profile->items, last->count) == 0)
        return true;
    last->count = 0;
    tiff->last_profile_offset = tiff->size;
    tiff->size += profile->count;
    return buffer_append(last, profile->items, profile->count, failure) &&
           sink_write(tiff->strips, profile->items, profile->count, failure) &&
           end_page(&tiff->writer, true, failure);
}

static bool write_scan(struct writer *writer, const struct kept_scan *scan, struct failure *failure)
{
    struct tiff_writer *tiff = (struct tiff_writer *)writer;
    const struct original *original = &scan->original;
    if (!(original->facts.has_samples ? write_samples(tiff, scan, failure)
                                      : render_page(scan->page, scan->settings, writer, failure)))
        return false;
    struct tiff_page *page = &tiff->pages.items[tiff->pages.count - 1];
    if (profile_color_count(&original->profile) == tiff_color_count(page->kind)) {
        if (!write_profile(tiff, &original->profile, failure))
            return false;
        page->profile_offset = tiff->last_profile_offset;
        page->profile_size = original->profile.count;
    }
    return buffer_append(&page->notes, original->notes.items, original->notes.count, failure);
}

static bool write_header(struct tiff_writer *tiff, const uint8_t header[TIFF_HEADER_BYTES],
                         struct failure *failure)
{
    if (tiff->strips == tiff->sink)
        return sink_overwrite(tiff->sink, 0, header, TIFF_HEADER_BYTES, failure);
    return sink_write(tiff->sink, header, TIFF_HEADER_BYTES, failure) &&
           spool_rewind(&tiff->spool, failure) &&
           spool_copy(&tiff->spool, sink_size(tiff->strips), tiff->sink, failure);
}

static bool finish(struct writer *writer, struct failure *failure)
{
    struct tiff_writer *tiff = (struct tiff_writer *)writer;
    const struct tiff_contents contents = {tiff->pages.items, tiff->pages.count, tiff->size,
                                           tiff->classic_bytes_max};
    struct buffer made = {0};
    const bool ok = tiff_make_directories(&contents, &made, failure) &&
                    write_header(tiff, made.items, failure) &&
                    sink_write(tiff->sink, made.items + TIFF_HEADER_BYTES,
                               made.count - TIFF_HEADER_BYTES, failure);
    buffer_free(&made);
    return ok;
}

static void free_writer(struct writer *writer)
{
    struct tiff_writer *tiff = (struct tiff_writer *)writer;
    for (size_t i = 0; i < tiff->pages.count; i++) {
        free(tiff->pages.items[i].strip_offsets.items);
        free(tiff->pages.items[i].strip_sizes.items);
        buffer_free(&tiff->pages.items[i].notes);
    }
    buffer_free(&tiff->last_profile);
    free(tiff->pages.items);
    spool_close(&tiff->spool);
    free(tiff);
}

static bool open_spool(struct tiff_writer *tiff, const struct context *context,
                       struct failure *failure)
{
    const bool is_open = spool_open(&tiff->spool, context, "TIFF on a stream", failure);
    tiff->strips = tiff->spool.sink;
    return is_open;
}

struct writer *tiff_writer(struct sink *sink, uint64_t classic_bytes_max,
                           const struct context *context, struct failure *failure)
{
    static const uint8_t header_room[TIFF_HEADER_BYTES];
    struct tiff_writer *tiff = allocate(1, sizeof *tiff, failure);
    if (tiff == NULL)
        return NULL;
    *tiff = (struct tiff_writer){
        .writer = {begin_page, encode_band, write_band, end_page, finish, free_writer, false, NULL},
        .sink = sink,
        .strips = sink,
        .classic_bytes_max = classic_bytes_max,
        .size = TIFF_HEADER_BYTES,
    };
    if (sink_can_overwrite(sink) ? sink_write(sink, header_room, sizeof header_room, failure)
                                 : open_spool(tiff, context, failure))
        return &tiff->writer;
    free_writer(&tiff->writer);
    return NULL;
}

static struct document *open_document(const struct document_setup *setup, struct failure *failure)
{
    return raster_document_for_scans(
        setup, tiff_writer(setup->sink, TIFF_CLASSIC_BYTES_MAX, setup->context, failure),
        write_scan, failure);
}

/* No offset points past the directories, so readers never meet it. */
static bool append_comment(struct buffer *bytes, const char *line, struct failure *failure)
{
    return buffer_printf(bytes, failure, "%s\n", line);
}

const struct format tiff_format = {
    .name = "tiff",
    .extensions = {".tiff", ".tif"},
    .paging = PAGING_MANY,
    .richest_color = COLOR_RGB,
    .keeps_scans = true,
    .takes_originals = true,
    .comment = COMMENT_BEFORE(append_comment, ""),
    .open = open_document,
};
