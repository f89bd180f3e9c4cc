#include "raster/read/image/raster_page.h"

#include <string.h>

#include "raster/read/image/raster_header.h"

struct raster_language {
    struct picture_reader picture;
    struct raster_reader *raster;
};

/* The top eight bits of a colour of a pixel. */
static uint32_t sample_at(const cups_page_header2_t *header, const uint8_t *row, uint32_t x,
                          uint32_t color)
{
    const uint32_t bits = header->cupsBitsPerColor, count = header->cupsNumColors;
    const size_t at =
        header->cupsColorOrder == CUPS_ORDER_BANDED
            ? (size_t)header->cupsBytesPerLine / count * 8 * color + (size_t)x * bits
            : ((size_t)x + 1) * header->cupsBitsPerPixel - (size_t)(count - color) * bits;
    if (bits >= 8)
        return row[at / 8];
    const uint32_t last = (1U << bits) - 1;
    return ((uint32_t)row[at / 8] >> (8 - bits - at % 8) & last) * (UINT8_MAX / last);
}

static void convert_to_rgb(const cups_page_header2_t *header, const uint8_t *row, uint8_t *rgb)
{
    const cups_cspace_t space = header->cupsColorSpace;
    const bool is_ink = raster_header_white(header) == 0,
               is_reversed = space == CUPS_CSPACE_YMC || space == CUPS_CSPACE_YMCK;
    const bool has_black = header->cupsNumColors == 4;
    const uint32_t first = space == CUPS_CSPACE_KCMY;
    for (uint32_t x = 0; x < header->cupsWidth; x++) {
        const uint32_t fourth = has_black ? sample_at(header, row, x, first == 1 ? 0 : 3) : 0;
        const uint32_t black = has_black && !is_ink ? UINT8_MAX - fourth : fourth;
        for (uint32_t i = 0; i < 3; i++) {
            const uint32_t sample = sample_at(header, row, x,
                                              header->cupsNumColors == 1 ? 0
                                              : is_reversed              ? 2 - i
                                                                         : first + i);
            const uint32_t ink = black + (is_ink ? sample : UINT8_MAX - sample);
            *rgb++ = (uint8_t)(ink < UINT8_MAX ? UINT8_MAX - ink : 0);
        }
    }
}

/* CUPS raster covers only what the printer can reach, and says where that lies on the paper. */
static void put_on_paper(const cups_page_header2_t *header, struct plot *plot)
{
    const float *box = header->cupsImagingBBox;
    const struct point size = point_scale(
        (struct point){header->cupsPageSize[0], header->cupsPageSize[1]}, PLU_PER_POINT);
    const struct point corner = {-box[0] * PLU_PER_POINT,
                                 plot->sheet.max.y - box[3] * PLU_PER_POINT};
    const struct box paper = {corner, point_add(corner, size)};
    if (box[3] > 0 && box_contains(box_grown(paper, PLU_PER_POINT), plot->sheet) &&
        greater(size.x, size.y) < PLU_MAX / 2)
        plot->sheet = paper;
}

bool raster_page_read(struct picture_reader *picture, struct raster_reader *raster,
                      const cups_page_header2_t *header, struct plot **plot,
                      struct failure *failure)
{
    const bool is_gray = header->cupsNumColors == 1 && header->cupsBitsPerColor <= 8;
    const bool is_rgb = header->cupsBitsPerPixel == 24 && raster_header_white(header) != 0;
    const struct image_layout layout =
        is_gray ? gray_layout(header->cupsBitsPerColor, raster_header_white(header) == 0)
                : rgb_layout();
    if (!picture_begin(picture, &layout, header->cupsWidth, header->cupsHeight, failure))
        return false;
    for (struct raster_row row; picture->row_count < picture->height_px;) {
        if (!raster_reader_next_row(raster, &row, failure))
            return false;
        if (is_gray || is_rgb)
            memcpy(picture->row.items, row.bytes, header->cupsBytesPerLine);
        else
            convert_to_rgb(header, row.bytes, picture->row.items);
        if (!picture_add_rows(picture, row.count, failure))
            return false;
    }
    const struct picture_facts facts = {{header->HWResolution[0], header->HWResolution[1]},
                                        ORIENTATION_UPRIGHT};
    if (!picture_finish(picture, facts, plot, failure))
        return false;
    put_on_paper(header, *plot);
    return true;
}

static bool is_raster(struct input *input, const struct read_options *options)
{
    static const char *const words[] = {"RaS2", "RaS3", "2SaR", "3SaR", "UNIRAST"};
    (void)options;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (input_is_at(input, words[i]))
            return true;
    return false;
}

static bool open_reader(struct reader *reader, struct failure *failure)
{
    struct raster_language *self = (struct raster_language *)reader;
    const char *name = input_is_at(&reader->input, "UNIRAST")         ? "apple-raster"
                       : input_is_at(&reader->input, "RaS2PwgRaster") ? "pwg-raster"
                                                                      : "cups-raster";
    return picture_open(&self->picture, name, failure) &&
           (self->raster = raster_reader_open(&self->picture.source, reader->context, failure)) !=
               NULL;
}

static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    struct raster_language *self = (struct raster_language *)reader;
    const cups_page_header2_t *header;
    if (!raster_reader_next_page(self->raster, &header, failure))
        return false;
    if (header == NULL)
        return reader->plot_count > 0 || fail(failure, "the raster has no pages");
    return raster_page_read(&self->picture, self->raster, header, plot, failure);
}

static void close_reader(struct reader *reader)
{
    raster_reader_close(((struct raster_language *)reader)->raster);
    picture_close((struct picture_reader *)reader);
}

const struct language raster_language = {is_raster, sizeof(struct raster_language), open_reader,
                                         next_plot, close_reader};
