/* PNG images, through libpng. */
#include <stdlib.h>
#include <string.h>

#include "raster/read/image/exif.h"
#include "raster/read/image/png_chunks.h"

struct png_reader {
    struct picture_reader picture;
    png_structp png;
    png_infop info;
    uint8_t *interlaced; /* the whole image */
    struct failure *failure;
    /* Only for an image that keeps its alpha. */
    struct image_builder *mask;
    struct buffer rgba_row, alpha_row;
    bool is_opaque; /* so far */
};

static bool is_png(struct input *input, const struct read_options *options)
{
    (void)options;
    return input_is_at(input, "\x89PNG");
}

static void on_error(png_structp png, png_const_charp message)
{
    const struct png_reader *self = png_get_error_ptr(png);
    fail(self->failure, "the PNG image is damaged: %s", message);
    png_longjmp(png, 1);
}

/* They are about chunks that the image can do without. */
static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t size)
{
    struct png_reader *self = png_get_io_ptr(png);
    struct source *source = &self->picture.source;
    for (size_t count; size > 0; bytes += count, size -= count)
        if ((count = source->read(source, bytes, size, self->failure)) == 0)
            png_error(png, "it ends early");
}

/* A chunk that is needed and unknown is left for libpng to refuse. */
static int on_chunk(png_structp png, png_unknown_chunkp chunk)
{
    enum { ANCILLARY_BIT = 0x20 };
    struct png_reader *self = png_get_user_chunk_ptr(png);
    if (!png_take_chunk(&self->picture, chunk->name, chunk->data, chunk->size, self->failure))
        return -1;
    return (chunk->name[0] & ANCILLARY_BIT) != 0;
}

static bool open_reader(struct reader *reader, struct failure *failure)
{
    struct png_reader *self = (struct png_reader *)reader;
    self->failure = failure;
    self->picture.is_scan = !reader->options.is_embedded;
    self->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, self, on_error, on_warning);
    self->info = png_create_info_struct(self->png);
    return (self->info != NULL || fail_memory(failure)) &&
           picture_open(&self->picture, "png", failure);
}

static bool keeps_alpha(const struct png_reader *self)
{
    return self->picture.reader.options.is_embedded &&
           ((png_get_color_type(self->png, self->info) & PNG_COLOR_MASK_ALPHA) != 0 ||
            png_get_valid(self->png, self->info, PNG_INFO_tRNS));
}

static bool begin_mask(struct png_reader *self, size_t row_bytes, struct failure *failure)
{
    const struct image_layout layout = gray_layout(8, false);
    const size_t alpha_bytes = image_row_bytes(&layout, self->picture.width_px);
    self->mask = image_builder_create(self->picture.reader.context, failure);
    if (self->mask == NULL || !array_reserve(self->rgba_row, row_bytes, failure) ||
        !array_reserve(self->alpha_row, alpha_bytes, failure))
        return false;
    memset(self->alpha_row.items, 0, alpha_bytes);
    self->is_opaque = true;
    return image_begin(self->mask, &layout, failure);
}

static bool add_row(struct png_reader *self, const uint8_t *row, size_t row_bytes,
                    struct failure *failure)
{
    struct picture_reader *picture = &self->picture;
    if (self->mask == NULL) {
        memmove(picture->row.items, row, row_bytes);
        return picture_add_rows(picture, 1, failure);
    }
    const size_t color_bytes = row_bytes / picture->width_px - 1;
    for (size_t x = 0; x < picture->width_px; x++, row += color_bytes + 1) {
        memcpy(picture->row.items + color_bytes * x, row, color_bytes);
        self->alpha_row.items[x] = row[color_bytes];
        self->is_opaque &= row[color_bytes] == UINT8_MAX;
    }
    return picture_add_rows(picture, 1, failure) &&
           image_add_rows(self->mask, (const uint8_t *const[]){self->alpha_row.items}, 0,
                          picture->width_px, 1, failure);
}

static bool finish_mask(const struct png_reader *self, struct placed_image *image,
                        struct failure *failure)
{
    image->mask = image_finish(self->mask, self->picture.width_px, failure);
    image->mask_to_plu = image->pixels_to_plu;
    return image->mask != NULL;
}

static struct image_layout palette_layout(const struct png_reader *self, uint32_t bits)
{
    struct image_layout layout = {.plane_count = 1, .bits_per_pixel = bits};
    png_colorp colors = NULL;
    int count = 0;
    png_get_PLTE(self->png, self->info, &colors, &count);
    for (int i = 0; i < count; i++)
        layout.palette[i] = (uint32_t)(colors[i].red << 16 | colors[i].green << 8 | colors[i].blue);
    return layout;
}

/* Plain gray and palettes stay as they are, and all else gets whole bytes. */
static bool begin_picture(struct png_reader *self, bool has_mask, struct failure *failure)
{
    const png_byte type = png_get_color_type(self->png, self->info),
                   bits = png_get_bit_depth(self->png, self->info);
    const bool has_alpha =
        (type & PNG_COLOR_MASK_ALPHA) != 0 || png_get_valid(self->png, self->info, PNG_INFO_tRNS);
    const struct sample_format format = {
        .color_count = (type & PNG_COLOR_MASK_COLOR) != 0 ? RGB_COLORS : GRAY_COLORS,
        .sample_bytes = bits > 8 && !has_mask ? 2 : 1,
        .alpha = has_alpha && !has_mask ? ALPHA_STRAIGHT : ALPHA_NONE,
        .is_indexed = type == PNG_COLOR_TYPE_PALETTE && !has_alpha};
    const bool has_palette = type != PNG_COLOR_TYPE_RGB && bits <= 8 && !has_alpha;
    struct image_layout palette;
    if (has_palette)
        palette = format.is_indexed ? palette_layout(self, bits) : gray_layout(bits, false);
    else
        png_set_expand(self->png);
    if (has_mask)
        png_set_scale_16(self->png);
    if (!picture_begin_scan(&self->picture, format, has_palette ? &palette : NULL,
                            png_get_image_width(self->png, self->info),
                            png_get_image_height(self->png, self->info), failure))
        return false;
    png_read_update_info(self->png, self->info);
    const size_t row_bytes = png_get_rowbytes(self->png, self->info);
    const size_t pixel_bits = has_palette ? bits : 8 * (format_pixel_bytes(format) + has_mask);
    if (row_bytes != (pixel_bits * self->picture.width_px + 7) / 8)
        return fail(failure,
                    "the PNG image is damaged: its row length does not match its colour type");
    return !has_mask || begin_mask(self, row_bytes, failure);
}

static bool read_image(struct png_reader *self, struct failure *failure)
{
    struct picture_reader *picture = &self->picture;
    png_set_read_fn(self->png, self, read_bytes);
    png_set_user_limits(self->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_read_user_chunk_fn(self->png, self, on_chunk);
    png_set_keep_unknown_chunks(self->png, PNG_HANDLE_CHUNK_NEVER, (png_const_bytep)PNG_OWN_CHUNKS,
                                PNG_OWN_CHUNK_COUNT);
    png_read_info(self->png, self->info);
    const int pass_count = png_set_interlace_handling(self->png);
    if (!png_take_gamma(picture, self->png, self->info, failure) ||
        !begin_picture(self, keeps_alpha(self), failure))
        return false;
    const size_t row_bytes = png_get_rowbytes(self->png, self->info);
    uint8_t *const own_row = self->mask != NULL ? self->rgba_row.items : picture->row.items;
    if (pass_count > 1 && (self->interlaced = picture_allocate(
                               picture, (double)row_bytes * picture->height_px, failure)) == NULL)
        return false;
    for (int pass = 1; pass <= pass_count; pass++) {
        for (uint32_t y = 0; y < picture->height_px; y++) {
            uint8_t *row = pass_count > 1 ? self->interlaced + y * row_bytes : own_row;
            png_read_row(self->png, row, NULL);
            if (pass == pass_count && !add_row(self, row, row_bytes, failure))
                return false;
        }
    }
    return true;
}

/* A whole number of dots to the inch is rounded in the file, which counts to the metre. */
static double dpi_of(uint32_t per_meter)
{
    const double dpi = per_meter * 0.0254;
    return fabs(dpi - round(dpi)) < 0.0254 ? round(dpi) : dpi;
}

/* At the type of a chunk, whose length is given. It stops at the chunk's last byte. */
static bool read_late_chunk(struct picture_reader *picture, size_t size,
                            struct picture_facts *facts, struct failure *failure)
{
    struct input *input = &picture->reader.input;
    const size_t held = input_fill(input, INPUT_WINDOW_BYTES / 2) - 4;
    const uint8_t *type = input->next;
    size = size < held ? size : held;
    input->next += 3 + size;
    return memcmp(type, "eXIf", 4) == 0 ? exif_read(picture, type + 4, size, facts, failure)
                                        : png_take_chunk(picture, type, type + 4, size, failure);
}

/* What follows the pixels may be damaged at no cost, so libpng is not asked to read it. */
static bool read_to_end(struct picture_reader *picture, struct picture_facts *facts,
                        struct failure *failure)
{
    static const char end[] = "IEND\xae\x42\x60\x82";
    struct input *input = &picture->reader.input;
    bool has_exif = false;
    for (uint32_t last_bytes = 0; !input_is_at(input, end) && input_peek(input, 0) != INPUT_END;
         last_bytes = last_bytes << 8 | *input->next++) {
        const bool is_exif = !has_exif && input_is_at(input, "eXIf");
        has_exif |= is_exif;
        if ((is_exif || input_is_at(input, "tEXt") || input_is_at(input, "zTXt") ||
             input_is_at(input, "iTXt")) &&
            !read_late_chunk(picture, last_bytes, facts, failure))
            return false;
    }
    input_read(input, NULL, sizeof end - 1);
    return true;
}

static bool find_facts(struct png_reader *self, struct picture_facts *facts,
                       struct failure *failure)
{
    png_uint_32 size = 0;
    png_bytep exif = NULL;
    *facts = (struct picture_facts){{dpi_of(png_get_x_pixels_per_meter(self->png, self->info)),
                                     dpi_of(png_get_y_pixels_per_meter(self->png, self->info))},
                                    0};
    return (!png_get_eXIf_1(self->png, self->info, &size, &exif) ||
            exif_read(&self->picture, exif, size, facts, failure)) &&
           read_to_end(&self->picture, facts, failure);
}

static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    struct png_reader *self = (struct png_reader *)reader;
    self->failure = failure;
    if (reader->plot_count > 0)
        return true;
    if (setjmp(png_jmpbuf(self->png)) != 0)
        return false;
    struct picture_facts facts;
    return read_image(self, failure) && find_facts(self, &facts, failure) &&
           picture_finish(&self->picture, facts, plot, failure) &&
           (self->mask == NULL || self->is_opaque ||
            finish_mask(self, (*plot)->images.items, failure));
}

static void close_reader(struct reader *reader)
{
    struct png_reader *self = (struct png_reader *)reader;
    png_destroy_read_struct(&self->png, &self->info, NULL);
    free(self->interlaced);
    image_builder_free(self->mask);
    buffer_free(&self->rgba_row);
    buffer_free(&self->alpha_row);
    picture_close(&self->picture);
}

const struct language png_language = {is_png, sizeof(struct png_reader), open_reader, next_plot,
                                      close_reader};