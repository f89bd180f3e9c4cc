/* Takes a TIFF page's pixels from its strips or tiles. */
#include <stdlib.h>

#include "raster/read/image/tiff_samples.h"

static bool read_scanlines(struct tiff_file *file, const struct tiff_samples *samples,
                           struct picture_reader *picture, struct failure *failure)
{
    const uint64_t size = TIFFScanlineSize64(file->tiff);
    if (size < ((uint64_t)picture->width_px * samples->stride * samples->bits + 7) / 8)
        return fail_as_damaged(file, failure);
    uint8_t *line = picture_allocate(picture, (double)size, failure);
    bool is_read = line != NULL;
    for (uint32_t y = 0; is_read && y < picture->height_px; y++) {
        is_read = TIFFReadScanline(file->tiff, line, y, 0) >= 0 || fail_as_damaged(file, failure);
        if (is_read)
            tiff_samples_convert(samples, (const uint8_t *const[]){line}, picture->width_px,
                                 picture->row.items, 0);
        is_read = is_read && picture_add_rows(picture, 1, failure);
    }
    free(line);
    return is_read;
}

/* A row of tiles, for each plane. A strip is taken as a tile of the page's width. */
struct tile_row {
    uint32_t width_px, height_px, count; /* of a tile, and the tiles across */
    size_t row_bytes, tile_bytes;
    uint8_t *bytes;
};

static uint8_t *tile_at(const struct tile_row *tiles, uint32_t plane, uint32_t column)
{
    return tiles->bytes + ((size_t)plane * tiles->count + column) * tiles->tile_bytes;
}

static bool load_tiles(const struct tiff_file *file, const struct tile_row *tiles, uint32_t top,
                       uint16_t plane, struct failure *failure)
{
    TIFF *tiff = file->tiff;
    for (uint32_t column = 0; column < tiles->count; column++) {
        uint8_t *bytes = tile_at(tiles, plane, column);
        const tmsize_t room = (tmsize_t)tiles->tile_bytes;
        const tmsize_t size =
            TIFFIsTiled(tiff)
                ? TIFFReadEncodedTile(
                      tiff, TIFFComputeTile(tiff, column * tiles->width_px, top, 0, plane), bytes,
                      room)
                : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane), bytes, room);
        if (size < 0)
            return fail_as_damaged(file, failure);
    }
    return true;
}

static bool add_tile_rows(const struct tile_row *tiles, const struct tiff_samples *samples,
                          struct picture_reader *picture, struct failure *failure)
{
    for (uint32_t y = 0; y < tiles->height_px && picture->row_count < picture->height_px; y++) {
        for (uint32_t column = 0; column < tiles->count; column++) {
            const uint8_t *planes[TIFF_PLANES_MAX] = {0};
            for (uint32_t plane = 0; plane < samples->plane_count; plane++)
                planes[plane] = tile_at(tiles, plane, column) + y * tiles->row_bytes;
            const uint32_t left_px = column * tiles->width_px;
            tiff_samples_convert(samples, planes,
                                 (uint32_t)lesser(tiles->width_px, picture->width_px - left_px),
                                 picture->row.items, left_px);
        }
        if (!picture_add_rows(picture, 1, failure))
            return false;
    }
    return true;
}

static uint32_t rows_in_piece(TIFF *tiff, const struct picture_reader *picture)
{
    return (uint32_t)clamp(
        long_field(tiff, TIFFIsTiled(tiff) ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP), 1,
        picture->height_px);
}

static bool read_tiles(struct tiff_file *file, const struct tiff_samples *samples,
                       struct picture_reader *picture, struct failure *failure)
{
    TIFF *tiff = file->tiff;
    struct tile_row tiles = {.width_px = TIFFIsTiled(tiff) ? long_field(tiff, TIFFTAG_TILEWIDTH)
                                                           : picture->width_px,
                             .height_px = rows_in_piece(tiff, picture)};
    if (tiles.width_px == 0)
        return fail(failure, "the TIFF file is damaged: its tiles have no width");
    tiles.count = (picture->width_px - 1) / tiles.width_px + 1;
    if (tiles.count > 1 && (uint64_t)tiles.width_px * samples->pixel_bits % 8 != 0)
        return fail(failure,
                    "the TIFF file is damaged: its tiles are %u pixels wide, and must be "
                    "a multiple of 16",
                    tiles.width_px);
    const uint64_t row_bytes = ((uint64_t)tiles.width_px * samples->stride * samples->bits + 7) / 8;
    tiles.bytes = picture_allocate(
        picture, (double)row_bytes * tiles.height_px * tiles.count * samples->plane_count, failure);
    bool is_read = tiles.bytes != NULL;
    tiles.row_bytes = (size_t)row_bytes;
    tiles.tile_bytes = tiles.row_bytes * tiles.height_px;
    while (is_read && picture->row_count < picture->height_px) {
        for (uint16_t plane = 0; is_read && plane < samples->plane_count; plane++)
            is_read = load_tiles(file, &tiles, picture->row_count, plane, failure);
        is_read = is_read && add_tile_rows(&tiles, samples, picture, failure);
    }
    free(tiles.bytes);
    return is_read;
}

static bool add_converted_rows(struct picture_reader *picture, const uint32_t *pixels,
                               uint32_t row_count, struct failure *failure)
{
    for (uint32_t y = 0; y < row_count; y++) {
        uint8_t *out = picture->row.items;
        for (uint32_t x = 0; x < picture->width_px; x++, pixels++)
            for (uint32_t shift = 0; shift < 24; shift += 8)
                *out++ = (uint8_t)(*pixels >> shift);
        if (!picture_add_rows(picture, 1, failure))
            return false;
    }
    return true;
}

static bool refuse_kind(TIFF *tiff, struct failure *failure)
{
    static const char *const kinds[] = {
        [PHOTOMETRIC_MINISWHITE] = "gray", [PHOTOMETRIC_MINISBLACK] = "gray",
        [PHOTOMETRIC_RGB] = "RGB",         [PHOTOMETRIC_PALETTE] = "a palette",
        [PHOTOMETRIC_MASK] = "a mask",     [PHOTOMETRIC_SEPARATED] = "separate inks",
        [PHOTOMETRIC_YCBCR] = "YCbCr",     [PHOTOMETRIC_CIELAB] = "CIE Lab",
        [PHOTOMETRIC_ICCLAB] = "ICC Lab",  [PHOTOMETRIC_ITULAB] = "ITU Lab"};
    const uint16_t photometric = short_field(tiff, TIFFTAG_PHOTOMETRIC);
    const uint16_t format = short_field(tiff, TIFFTAG_SAMPLEFORMAT);
    const bool is_named = photometric < COUNT_OF(kinds) && kinds[photometric] != NULL;
    return fail(failure,
                "this TIFF holds %s, in %u x %u bits%s a pixel, which is not supported; save it as "
                "gray, RGB or CMYK",
                is_named ? kinds[photometric] : "a camera's or instrument's own data",
                short_field(tiff, TIFFTAG_SAMPLESPERPIXEL),
                short_field(tiff, TIFFTAG_BITSPERSAMPLE),
                format == SAMPLEFORMAT_IEEEFP ? " of floating point"
                : format > SAMPLEFORMAT_VOID  ? " of complex numbers"
                                              : "");
}

/* libtiff's own loop reads too little of a strip whose colour is at a quarter of its resolution. */
static bool convert_strip(TIFFRGBAImage *image, uint8_t *strip, uint32_t *pixels,
                          uint32_t row_count)
{
    const uint32_t number = TIFFComputeStrip(image->tif, (uint32_t)image->row_offset, 0);
    if (TIFFReadEncodedStrip(image->tif, number, strip, -1) < 0)
        return false;
    image->put.contig(image, pixels, 0, 0, image->width, row_count, 0, 0, strip);
    return true;
}

/* YCbCr, Lab and logarithmic colour, which libtiff converts. */
static bool read_converted(struct tiff_file *file, struct picture_reader *picture,
                           struct failure *failure)
{
    const uint32_t step = rows_in_piece(file->tiff, picture);
    TIFFRGBAImage image;
    char reason[1024];
    if (!TIFFRGBAImageBegin(&image, file->tiff, 1, reason))
        return refuse_kind(file->tiff, failure);
    image.req_orientation = image.orientation = ORIENTATION_TOPLEFT;
    uint32_t *pixels =
        picture_allocate(picture, (double)step * picture->width_px * sizeof *pixels, failure);
    const bool is_in_strips = image.isContig && !TIFFIsTiled(file->tiff);
    uint8_t *strip = is_in_strips
                         ? picture_allocate(picture, (double)TIFFStripSize64(file->tiff), failure)
                         : NULL;
    bool is_read = pixels != NULL && (strip != NULL || !is_in_strips);
    while (is_read && picture->row_count < picture->height_px) {
        const uint32_t count = (uint32_t)lesser(step, picture->height_px - picture->row_count);
        image.row_offset = (int)picture->row_count;
        is_read = ((is_in_strips ? convert_strip(&image, strip, pixels, count)
                                 : TIFFRGBAImageGet(&image, pixels, picture->width_px, count)) ||
                   fail_as_damaged(file, failure)) &&
                  add_converted_rows(picture, pixels, count, failure);
    }
    free(strip);
    free(pixels);
    TIFFRGBAImageEnd(&image);
    return is_read;
}

static bool check_compression(uint16_t compression, struct failure *failure)
{
    const TIFFCodec *codec = TIFFFindCODEC(compression);
    const bool is_jpeg_2000 = compression == COMPRESSION_JP2000;
    return TIFFIsCODECConfigured(compression) ||
           fail(failure,
                "this TIFF is compressed with %s (method %u), which is not supported; save it with "
                "LZW",
                is_jpeg_2000    ? "JPEG 2000"
                : codec != NULL ? codec->name
                                : "a maker's own method",
                compression);
}

bool tiff_read_pixels(struct tiff_file *file, struct picture_reader *picture,
                      struct failure *failure)
{
    TIFF *tiff = file->tiff;
    const uint16_t compression = short_field(tiff, TIFFTAG_COMPRESSION);
    const bool is_apart = short_field(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    uint16_t photometric = short_field(tiff, TIFFTAG_PHOTOMETRIC);
    if (photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG && !is_apart &&
        TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB))
        photometric = PHOTOMETRIC_RGB;
    struct tiff_samples samples;
    const bool is_ours = tiff_samples_describe(tiff, photometric, &samples);
    const struct sample_format rgb = {.color_count = RGB_COLORS, .sample_bytes = 1};
    if (!check_compression(compression, failure) ||
        !picture_begin_scan(picture, is_ours ? samples.result : rgb,
                            is_ours && samples.has_palette ? &samples.palette : NULL,
                            long_field(tiff, TIFFTAG_IMAGEWIDTH),
                            long_field(tiff, TIFFTAG_IMAGELENGTH), failure))
        return false;
    if (!is_ours)
        return photometric > PHOTOMETRIC_SEPARATED ? read_converted(file, picture, failure)
                                                   : refuse_kind(tiff, failure);
    /* JBIG is decoded only a strip at a time. */
    return TIFFIsTiled(tiff) || samples.plane_count > 1 || compression == COMPRESSION_JBIG
               ? read_tiles(file, &samples, picture, failure)
               : read_scanlines(file, &samples, picture, failure);
}
