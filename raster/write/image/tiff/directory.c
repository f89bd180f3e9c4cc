/*
 * libtiff must be told of BigTIFF before the first strip, and reads back and changes what it has
 * written, which a sink does not allow. So it comes last, and writes to memory: to a file that has
 * a gap where the strips are.
 */
#include "raster/write/image/tiff/directory.h"

#include <endian.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <tiffio.h>

#include "raster/plot/notes.h"

/* No directory is larger, with its colour map but without its notes and the table of its strips. */
enum { DIRECTORY_BYTES_MAX = 2048, COLOR_MAP_SIZE = 256 };

struct gapped_file {
    struct buffer *bytes;
    uint64_t gap_size; /* it follows the header */
    uint64_t position;
    struct failure *failure;
};

static size_t index_of_position(const struct gapped_file *file)
{
    return (size_t)(file->position - (file->position < TIFF_HEADER_BYTES ? 0 : file->gap_size));
}

static bool pad_to(struct buffer *bytes, size_t size, struct failure *failure)
{
    if (size <= bytes->count)
        return true;
    if (!array_reserve(*bytes, size - bytes->count, failure))
        return false;
    memset(bytes->items + bytes->count, 0, size - bytes->count);
    bytes->count = size;
    return true;
}

static tmsize_t read_bytes(thandle_t handle, void *bytes, tmsize_t size)
{
    struct gapped_file *file = handle;
    const size_t index = index_of_position(file);
    if (index > file->bytes->count || (size_t)size > file->bytes->count - index)
        return -1;
    memcpy(bytes, file->bytes->items + index, (size_t)size);
    file->position += (uint64_t)size;
    return size;
}

static tmsize_t write_bytes(thandle_t handle, void *bytes, tmsize_t size)
{
    struct gapped_file *file = handle;
    const size_t index = index_of_position(file);
    if (!pad_to(file->bytes, index + (size_t)size, file->failure))
        return -1;
    memcpy(file->bytes->items + index, bytes, (size_t)size);
    file->position += (uint64_t)size;
    return size;
}

static toff_t file_size(thandle_t handle)
{
    const struct gapped_file *file = handle;
    return file->gap_size + file->bytes->count;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence)
{
    struct gapped_file *file = handle;
    const uint64_t origin = whence == SEEK_END   ? file_size(file)
                            : whence == SEEK_CUR ? file->position
                                                 : 0;
    file->position = origin + offset;
    return file->position;
}

static int close_file(thandle_t handle)
{
    (void)handle;
    return 0;
}

/* A warning comes with no failure to fill in, and is dropped. */
__attribute__((format(printf, 4, 0))) static int
on_complaint(TIFF *tiff, void *failure, const char *module, const char *format, va_list arguments)
{
    (void)tiff;
    (void)module;
    if (failure != NULL) {
        char reason[MESSAGE_BYTES];
        vsnprintf(reason, sizeof reason, format, arguments);
        fail(failure, "cannot make the TIFF file's directory: %s", reason);
    }
    return 1;
}

static TIFF *open_file(struct gapped_file *file, bool is_big)
{
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (options == NULL)
        return NULL;
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_complaint, file->failure);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_complaint, NULL);
    TIFF *tiff = TIFFClientOpenExt("the output", is_big ? "wl8" : "wl", file, read_bytes,
                                   write_bytes, seek, close_file, file_size, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return tiff;
}

/* To four decimals, and never zero. */
static double resolution(double dpi)
{
    return fmax(1, round(dpi * 10000)) / 10000;
}

static bool set_color_map(TIFF *tiff, const struct raster *raster)
{
    uint16_t map[3][COLOR_MAP_SIZE] = {0};
    for (size_t channel = 0; channel < 3; channel++)
        for (size_t i = 0; i < raster->palette_count; i++)
            map[channel][i] = (uint16_t)((raster->palette[i] >> (16 - 8 * channel) & 0xff) * 0x101);
    return TIFFSetField(tiff, TIFFTAG_COLORMAP, map[0], map[1], map[2]);
}

static bool set_picture(TIFF *tiff, const struct tiff_page *page)
{
    const struct raster *raster = &page->raster;
    const bool is_bilevel = page->kind == TIFF_BILEVEL;
    const bool is_own = page->own.sample_bytes > 0;
    const uint16_t alpha =
        page->own.alpha == ALPHA_MULTIPLIED ? EXTRASAMPLE_ASSOCALPHA : EXTRASAMPLE_UNASSALPHA;
    const uint32_t sample_count = is_own                   ? format_sample_count(page->own)
                                  : page->kind == TIFF_RGB ? RGB_COLORS
                                                           : 1;
    return TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, raster->width_px) &&
           TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, raster->height_px) &&
           TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE,
                        is_bilevel                    ? 1
                        : page->own.sample_bytes == 2 ? 16
                                                      : 8) &&
           TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, sample_count) &&
           (page->own.alpha == ALPHA_NONE || TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha)) &&
           TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
           TIFFSetField(tiff, TIFFTAG_COMPRESSION,
                        is_bilevel ? COMPRESSION_CCITTFAX4 : COMPRESSION_ADOBE_DEFLATE) &&
           (!is_own || page->own.is_indexed ||
            TIFFSetField(tiff, TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL)) &&
           TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, (int)page->kind) &&
           TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, raster->band_rows) &&
           TIFFSetField(tiff, TIFFTAG_XRESOLUTION, resolution(raster->dpi_x)) &&
           TIFFSetField(tiff, TIFFTAG_YRESOLUTION, resolution(raster->dpi_y)) &&
           TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH) &&
           TIFFSetField(tiff, TIFFTAG_SOFTWARE, "Plotrip " PLOTRIP_VERSION) &&
           (page->profile_size == 0 || TIFFSetField(tiff, TIFFTAG_ICCPROFILE, (uint32_t)1, "")) &&
           (page->kind != TIFF_PALETTE || set_color_map(tiff, raster));
}

static bool set_notes(TIFF *tiff, const struct buffer *notes, struct failure *failure)
{
    struct buffer text = {0};
    bool is_set = true;
    for (enum note_kind kind = 0; is_set && kind < NOTE_KIND_COUNT; kind++)
        is_set = notes_gather(notes, kind, &text, failure) &&
                 (text.count == 0 || TIFFSetField(tiff, note_names[kind].tag, text.items));
    buffer_free(&text);
    return is_set;
}

/*
 * A profile may be large, and is the same for page after page. So it lies among the strips, and
 * libtiff is given one of a single byte, whose entry is then made to point there.
 */
static bool write_directory(TIFF *tiff, const struct tiff_page *page, struct buffer *out)
{
    static const uint8_t entry_start[] = {
        TIFFTAG_ICCPROFILE & 0xff, TIFFTAG_ICCPROFILE >> 8, TIFF_UNDEFINED, 0, 1, 0, 0, 0};
    const size_t start = out->count, word_bytes = TIFFIsBigTIFF(tiff) ? 8 : 4;
    const bool is_written = TIFFWriteDirectory(tiff);
    if (!is_written || page->profile_size == 0)
        return is_written;
    uint8_t *entry =
        memmem(out->items + start, out->count - start, entry_start, sizeof entry_start);
    const uint64_t words[] = {htole64(page->profile_size), htole64(page->profile_offset)};
    for (size_t i = 0; entry != NULL && i < COUNT_OF(words); i++)
        memcpy(entry + 2 * sizeof(uint16_t) + i * word_bytes, &words[i], word_bytes);
    return entry != NULL;
}

static bool set_page_number(TIFF *tiff, size_t index, size_t page_count)
{
    return page_count == 1 ||
           (TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, (uint32_t)FILETYPE_PAGE) &&
            (page_count > UINT16_MAX ||
             TIFFSetField(tiff, TIFFTAG_PAGENUMBER, (int)index, (int)page_count)));
}

/* These two tags cannot be set, but libtiff hands out the tables that it will write. */
static bool set_strips(TIFF *tiff, const struct tiff_page *page, struct failure *failure)
{
    uint64_t *offsets, *sizes;
    if (!TIFFWriteCheck(tiff, 0, "strips") || !TIFFGetField(tiff, TIFFTAG_STRIPOFFSETS, &offsets) ||
        !TIFFGetField(tiff, TIFFTAG_STRIPBYTECOUNTS, &sizes))
        return false;
    const size_t count = page->strip_offsets.count;
    if (count != TIFFNumberOfStrips(tiff))
        return fail(failure, "a page of the TIFF file is not complete");
    memcpy(offsets, page->strip_offsets.items, count * sizeof *offsets);
    memcpy(sizes, page->strip_sizes.items, count * sizeof *sizes);
    return true;
}

static bool needs_big_tiff(const struct tiff_contents *contents)
{
    uint64_t size = contents->strips_end;
    for (size_t i = 0; i < contents->page_count; i++)
        size += DIRECTORY_BYTES_MAX + contents->pages[i].notes.count +
                2 * sizeof(uint32_t) * contents->pages[i].strip_sizes.count;
    return size > contents->classic_bytes_max;
}

bool tiff_make_directories(const struct tiff_contents *contents, struct buffer *out,
                           struct failure *failure)
{
    struct gapped_file file = {out, contents->strips_end - TIFF_HEADER_BYTES, 0, failure};
    TIFF *tiff = open_file(&file, needs_big_tiff(contents));
    bool ok = tiff != NULL && pad_to(out, TIFF_HEADER_BYTES, failure);
    for (size_t i = 0; ok && i < contents->page_count; i++)
        ok = set_picture(tiff, &contents->pages[i]) &&
             set_notes(tiff, &contents->pages[i].notes, failure) &&
             set_page_number(tiff, i, contents->page_count) &&
             set_strips(tiff, &contents->pages[i], failure) &&
             write_directory(tiff, &contents->pages[i], out);
    if (tiff != NULL)
        TIFFClose(tiff);
    /* Where libtiff fails without a word, it lacks memory. */
    return (ok || fail_memory(failure)) && failure->kind == FAILURE_NONE;
}
