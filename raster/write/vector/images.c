/* Draws an image in blocks, and leaves out the blank ones. One block's pixels exist at a time. */
#include <endian.h>
#include <string.h>

#include "raster/plot/masked_image.h"
#include "raster/write/vector/exporter.h"

/* An XML parser takes the base64 of this much. */
enum { BLOCK_PX = 16 * IMAGE_BLOCK_PX };
/* Pieces of a translucent image would show seams, so a larger one is written in strips. */
enum { WHOLE_IMAGE_PX = 1800000, STRIP_WIDTH_MAX_PX = 1 << 18 };
/* So many take half a byte as indexes. */
enum { FEW_GRAYS_MAX = 16 };
/* The rows of a block that only repeat cost as much as so many others. */
enum { REPEATED_ROWS_AS = 8 };

/* Viewers blur pixels of this size on the page, so each becomes a rectangle. */
#define COARSE_PIXEL_PLU (8 * PLU_PER_POINT)
#define RECTANGLE_OVERLAP_PLU 3.5

struct image_painter {
    struct exporter *exporter;
    const struct image *image;
    const struct placed_image *masked; /* if each pixel needs an alpha; or NULL */
    bool is_stencil;                   /* `image` is then the mask, of this colour: */
    uint32_t stencil_rgb;
    struct transform pixels_to_page;
    const struct ink *ink;
    uint32_t texture;
    enum blend blend; /* before a negative changes it */
    struct composite_state composite;
    bool keeps_colors;
    bool is_scan;     /* which is written as one image */
    bool is_as_given; /* a scan or a JPEG file, whole and in its own colours */

    /* Of the block in hand. */
    struct image_box box;
    uint32_t strips_bottom;   /* where it ends, if `box` is only a strip of it */
    uint32_t clear_rgb;       /* RGB_CLEAR, unless a colour does as well */
    struct color_set sources; /* the image's palette, or the few colours that the block has */
    bool has_many_colors;
    uint32_t indexes[BITMAP_COLORS_MAX + 1]; /* in the bitmap, for each of those */
};

static uint32_t painted(const struct image_painter *painter, uint32_t rgb)
{
    if (painter->is_stencil && rgb == RGB_BLACK)
        return RGB_CLEAR;
    return ink_painted(&painter->exporter->vector_export->coloring, painter->ink, painter->blend,
                       painter->texture, painter->is_stencil ? painter->stencil_rgb : rgb);
}

static uint32_t shown(const struct image_painter *painter, uint32_t rgb)
{
    const uint32_t result = painted(painter, rgb);
    return result == RGB_CLEAR ? painter->clear_rgb : result;
}

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static bool is_blank(const struct image_painter *painter)
{
    uint32_t rgb;
    for (uint32_t y = painter->box.top; y < painter->box.bottom; y += IMAGE_BLOCK_PX)
        for (uint32_t x = painter->box.left; x < painter->box.right; x += IMAGE_BLOCK_PX)
            if (!image_block_is_plain(painter->image, x / IMAGE_BLOCK_PX, y / IMAGE_BLOCK_PX,
                                      &rgb) ||
                shown(painter, rgb) != painter->clear_rgb)
                return false;
    return true;
}

static struct box box_on_page(const struct image_painter *painter, struct image_box box)
{
    return box_round_transformed(&painter->pixels_to_page,
                                 (struct box){{box.left, box.top}, {box.right, box.bottom}});
}

/* Viewers that shrink a masked image darken its edges, so a mask is the last resort. */
static uint32_t choose_clear_rgb(const struct image_painter *painter)
{
    const struct exporter *exporter = painter->exporter;
    if (painter->composite.blend != BLEND_NORMAL)
        return painter->composite.blend == BLEND_DARKEN ? RGB_WHITE : RGB_BLACK;
    const struct box box = box_grown(box_on_page(painter, painter->box), -CURVE_TOLERANCE_PLU);
    return painter->is_stencil || exporter->vector_export->coloring.paper == PAPER_CLEAR ||
                   box_overlaps(box, exporter->covered)
               ? RGB_CLEAR
               : coloring_apply(&exporter->vector_export->coloring, RGB_WHITE);
}

/* Numbers the grays by their levels, if the scan has no other colour. */
static bool begin_gray_bitmap(struct image_painter *painter)
{
    const struct coloring *coloring = &painter->exporter->vector_export->coloring;
    const bool is_made_gray = painter->sources.count == 0 && coloring_is_gray(coloring) &&
                              coloring->paper == PAPER_WHITE && painter->clear_rgb != RGB_CLEAR;
    if (!painter->is_scan || (painter->sources.count <= FEW_GRAYS_MAX && !is_made_gray))
        return false;
    for (uint32_t i = 0; i < painter->sources.count; i++) {
        const uint32_t rgb = shown(painter, painter->sources.colors[i]);
        painter->indexes[i] = rgb & UINT8_MAX;
        if (rgb != painter->indexes[i] * 0x010101)
            return false;
    }
    bitmap_begin_gray(&painter->exporter->bitmap, painter->box.right - painter->box.left);
    return true;
}

static void begin_bitmap(struct image_painter *painter)
{
    if (begin_gray_bitmap(painter))
        return;
    struct color_set colors = {0};
    for (uint32_t i = 0; i < painter->sources.count; i++)
        painter->indexes[i] = color_set_number(&colors, shown(painter, painter->sources.colors[i]));
    struct bitmap *bitmap = &painter->exporter->bitmap;
    bitmap_begin(bitmap, painter->box.right - painter->box.left, colors.colors, colors.count);
    bitmap->is_scan = painter->is_scan;
    bitmap->has_clear |= colors.count == 0 && (shown(painter, RGB_WHITE) == RGB_CLEAR ||
                                               shown(painter, RGB_BLACK) == RGB_CLEAR);
}

static void copy_bits(const struct image_painter *painter, struct image_box block)
{
    const uint32_t *palette;
    image_palette(painter->image, &palette);
    const uint64_t zeros = -(uint64_t)painter->indexes[0];
    const uint64_t ones = -(uint64_t)painter->indexes[palette[0] != palette[1]];
    uint64_t rows[IMAGE_BLOCK_PX];
    if (!image_read_block_bits(painter->image, block.left / IMAGE_BLOCK_PX,
                               block.top / IMAGE_BLOCK_PX, rows, painter->exporter->failure))
        return;
    const uint32_t width_px = block.right - block.left;
    for (uint32_t y = block.top; y < block.bottom; y++) {
        const uint64_t row = rows[y - block.top];
        const uint64_t bytes =
            htobe64(((row & ones) | (~row & zeros)) & UINT64_MAX << (IMAGE_BLOCK_PX - width_px));
        memcpy(bitmap_row(&painter->exporter->bitmap, y - painter->box.top) +
                   (block.left - painter->box.left) / 8,
               &bytes, (width_px + 7) / 8);
    }
}

/* Turns colours of the image into values of the bitmap. */
static void convert_row(struct image_painter *painter, uint32_t *pixels, uint32_t count)
{
    const bool is_direct = painter->sources.count == 0;
    if (is_direct && painter->keeps_colors && shown(painter, RGB_WHITE) == RGB_WHITE)
        return;
    const uint32_t kept_bits = painter->exporter->bitmap.depth == 8 ? UINT8_MAX : UINT32_MAX;
    for (uint32_t x = 0, rgb = RGB_CLEAR, value = 0; x < count; x++) {
        if (pixels[x] != rgb) {
            rgb = pixels[x];
            value = is_direct ? shown(painter, rgb) & kept_bits
                              : painter->indexes[color_set_number(&painter->sources, rgb)];
        }
        pixels[x] = value;
    }
}

static bool read_block(const struct image_painter *painter, struct image_box block,
                       uint32_t pixels[IMAGE_BLOCK_AREA])
{
    return exporter_charge(painter->exporter, (double)IMAGE_BLOCK_AREA * PIXEL_NS) &&
           image_read_block(painter->image, block.left / IMAGE_BLOCK_PX, block.top / IMAGE_BLOCK_PX,
                            pixels, painter->exporter->failure);
}

/* Bit y of `*rows` says whether that row was read, as it may differ from the one above. */
static bool read_changes(const struct image_painter *painter, struct image_box block,
                         uint32_t pixels[IMAGE_BLOCK_AREA], uint64_t *rows)
{
    return image_read_block_changes(painter->image, block.left / IMAGE_BLOCK_PX,
                                    block.top / IMAGE_BLOCK_PX, pixels, rows,
                                    painter->exporter->failure) &&
           exporter_charge(painter->exporter, (double)IMAGE_BLOCK_PX *
                                                  (__builtin_popcountll(*rows) + REPEATED_ROWS_AS) *
                                                  PIXEL_NS);
}

static void copy_block(struct image_painter *painter, struct image_box block)
{
    const struct bitmap *bitmap = &painter->exporter->bitmap;
    const uint32_t *palette;
    uint32_t pixels[IMAGE_BLOCK_AREA];
    uint64_t rows;
    if (image_palette(painter->image, &palette) == 2) {
        if (exporter_charge(painter->exporter, (double)IMAGE_BLOCK_AREA * PIXEL_NS / 16))
            copy_bits(painter, block);
    } else if (read_changes(painter, block, pixels, &rows)) {
        const uint32_t x = block.left - painter->box.left, count = block.right - block.left;
        uint32_t *row = pixels;
        for (uint32_t y = block.top; y < block.bottom; y++, row += IMAGE_BLOCK_PX, rows >>= 1) {
            if ((rows & 1) == 0) {
                bitmap_repeat(bitmap, x, y - painter->box.top, count);
                continue;
            }
            convert_row(painter, row, count);
            bitmap_store(&painter->exporter->bitmap, x, y - painter->box.top, row, count);
        }
    }
}

static void list_colors(struct image_painter *painter, struct image_box block)
{
    uint32_t pixels[IMAGE_BLOCK_AREA];
    uint64_t rows = 0;
    if (painter->has_many_colors || !read_changes(painter, block, pixels, &rows))
        return;
    uint32_t last = RGB_CLEAR;
    for (; rows != 0; rows &= rows - 1) {
        const uint32_t *row = pixels + (size_t)__builtin_ctzll(rows) * IMAGE_BLOCK_PX;
        for (uint32_t x = 0; x < block.right - block.left; last = row[x++])
            if (row[x] != last)
                painter->has_many_colors |=
                    color_set_number(&painter->sources, row[x]) == BITMAP_COLORS_MAX;
    }
}

/* What is clear keeps its colour, so that a viewer that smooths the image finds no fringe. */
static void copy_masked_block(struct image_painter *painter, struct image_box block)
{
    struct exporter *exporter = painter->exporter;
    uint32_t pixels[IMAGE_BLOCK_AREA];
    if (!exporter_charge(exporter, 4.0 * (double)IMAGE_BLOCK_AREA * PIXEL_NS) ||
        !masked_image_read_block(painter->masked, block.left / IMAGE_BLOCK_PX,
                                 block.top / IMAGE_BLOCK_PX, pixels, exporter->failure))
        return;
    uint32_t *row = pixels;
    for (uint32_t y = block.top; y < block.bottom; y++, row += IMAGE_BLOCK_PX) {
        for (uint32_t x = 0; !painter->keeps_colors && x < block.right - block.left; x++) {
            const uint32_t rgb = painted(painter, row[x] & RGB_WHITE);
            row[x] = rgb == RGB_CLEAR ? UINT32_MAX : rgb | (row[x] & ~(uint32_t)RGB_WHITE);
        }
        bitmap_store(&exporter->bitmap, block.left - painter->box.left, y - painter->box.top, row,
                     block.right - block.left);
    }
}

static void draw_rectangle(const struct image_painter *painter, struct image_box run, uint32_t rgb)
{
    struct exporter *exporter = painter->exporter;
    const struct box box = box_intersection(
        box_on_page(painter, run), transform_box(&exporter->view->to_page, exporter->view->safe));
    const double overlap_plu = painter->blend == BLEND_DIFFERENCE ? 0 : RECTANGLE_OVERLAP_PLU;
    path_clear(&exporter->within);
    if (rgb != RGB_CLEAR && !box_is_empty(box) && exporter_charge(exporter, 4 * MARK_NS) &&
        path_rectangle(&exporter->within, box_grown(box, overlap_plu), exporter->failure))
        exporter->device->draw_shape(
            exporter->device, &painter->composite,
            &(struct shape){.path = path_view(&exporter->within), .rgb = rgb});
}

static void draw_rectangles(struct image_painter *painter, struct image_box block)
{
    uint32_t pixels[IMAGE_BLOCK_AREA];
    if (!read_block(painter, block, pixels))
        return;
    const uint32_t *row = pixels;
    for (uint32_t y = block.top; y < block.bottom; y++, row += IMAGE_BLOCK_PX) {
        for (uint32_t x = block.left, end = x; x < block.right; x = end) {
            while (end < block.right && row[end - block.left] == row[x - block.left])
                end++;
            draw_rectangle(painter, (struct image_box){x, y, end, y + 1},
                           painted(painter, row[x - block.left]));
        }
    }
}

static void for_each_block(struct image_painter *painter,
                           void (*take)(struct image_painter *painter, struct image_box block))
{
    const struct image_box box = painter->box;
    for (uint32_t y = box.top; y < box.bottom && exporter_is_sound(painter->exporter);
         y += IMAGE_BLOCK_PX)
        for (uint32_t x = box.left; x < box.right; x += IMAGE_BLOCK_PX)
            take(painter, (struct image_box){x, y, least(x + IMAGE_BLOCK_PX, box.right),
                                             least(y + IMAGE_BLOCK_PX, box.bottom)});
}

/* Printer drivers send drawings as RGB, and those pack far better and sooner with a palette. */
static void find_few_colors(struct image_painter *painter)
{
    const uint32_t *palette;
    if (painter->masked != NULL || image_palette(painter->image, &palette) > 0)
        return;
    painter->sources = (struct color_set){0};
    painter->has_many_colors = false;
    for_each_block(painter, list_colors);
    if (painter->has_many_colors)
        painter->sources.count = 0;
}

static bool load_block(struct image_painter *painter)
{
    struct exporter *exporter = painter->exporter;
    const struct image_box box = painter->box;
    if (painter->masked != NULL)
        bitmap_begin_with_alpha(&exporter->bitmap, box.right - box.left);
    else
        begin_bitmap(painter);
    if (bitmap_add_rows(&exporter->bitmap, box.bottom - box.top, exporter->failure))
        for_each_block(painter, painter->masked != NULL ? copy_masked_block : copy_block);
    exporter->bitmap.whole_scan = painter->is_scan && painter->is_as_given ? painter->image : NULL;
    exporter->bitmap.rows_to_come = painter->strips_bottom - box.bottom;
    return exporter_is_sound(exporter);
}

static void load_next_strip(void *loader)
{
    struct image_painter *painter = loader;
    painter->box.top = painter->box.bottom;
    painter->box.bottom = least(painter->box.top + IMAGE_BLOCK_PX, painter->strips_bottom);
    load_block(painter);
}

static void draw_block(struct image_painter *painter, bool is_in_strips)
{
    struct exporter *exporter = painter->exporter;
    const struct image_box box = painter->box;
    painter->clear_rgb = choose_clear_rgb(painter);
    if (!exporter_charge(exporter, 20 * MARK_NS) || (painter->masked == NULL && is_blank(painter)))
        return;
    find_few_colors(painter);
    painter->strips_bottom = box.bottom;
    if (is_in_strips)
        painter->box.bottom = least(box.top + IMAGE_BLOCK_PX, box.bottom);
    exporter->bitmap.load_next_strip = load_next_strip;
    exporter->bitmap.loader = painter;
    const struct transform to_page =
        transform_then(transform_translation(box.left, box.top), painter->pixels_to_page);
    if (load_block(painter))
        exporter->device->draw_bitmap(exporter->device, &painter->composite, &exporter->bitmap,
                                      &to_page);
}

/* From the corner of a block. */
static struct image_box visible_pixels(const struct image_grid *grid, struct box visible)
{
    const struct box box = image_grid_under(grid, visible);
    if (box_is_empty(box))
        return (struct image_box){0};
    return (struct image_box){(uint32_t)box.min.x & -(uint32_t)IMAGE_BLOCK_PX,
                              (uint32_t)box.min.y & -(uint32_t)IMAGE_BLOCK_PX,
                              (uint32_t)ceil(box.max.x), (uint32_t)ceil(box.max.y)};
}

/* One colour through a mask of black and white needs no alpha. */
static void take_mask(struct image_painter *painter, const struct placed_image *placed)
{
    const uint32_t *grays;
    uint32_t pixels[IMAGE_BLOCK_AREA];
    if (image_is_stencil(placed) && image_palette(placed->mask, &grays) == 2 &&
        (grays[0] ^ grays[1]) == RGB_WHITE && (grays[0] == RGB_BLACK || grays[1] == RGB_BLACK) &&
        read_block(painter, (struct image_box){0, 0, 1, 1}, pixels)) {
        painter->is_stencil = true;
        painter->stencil_rgb = pixels[0];
        painter->image = placed->mask;
    } else {
        painter->masked = placed;
    }
}

static bool has_coarse_pixels(const struct transform *pixels_to_page)
{
    const struct point pixel = transform_vector(pixels_to_page, (struct point){1, 1});
    return greater(fabs(pixel.x), fabs(pixel.y)) >= COARSE_PIXEL_PLU &&
           lesser(fabs(pixel.x), fabs(pixel.y)) >= CURVE_TOLERANCE_PLU;
}

static bool shows_own_colors(const struct image_painter *painter)
{
    const uint32_t *palette;
    const size_t count = image_palette(painter->image, &palette);
    for (size_t i = 0; i < count; i++)
        if (shown(painter, palette[i]) != palette[i])
            return false;
    return count > 0 || (painter->keeps_colors && shown(painter, RGB_WHITE) == RGB_WHITE);
}

/* Not if more than a hair of it is out of sight, since that would still be in the file. */
static bool is_whole_and_unchanged(struct image_painter *painter, struct box whole,
                                   struct box visible)
{
    painter->clear_rgb = choose_clear_rgb(painter);
    return painter->masked == NULL && box_contains(box_grown(visible, PLU_PER_MM), whole) &&
           shows_own_colors(painter);
}

static bool draw_original(const struct image_painter *painter)
{
    struct vector_device *device = painter->exporter->device;
    const struct image *image = painter->image;
    const struct original_facts facts = image_original_facts(image);
    const double pixel_ns =
        facts.has_samples ? (double)format_pixel_bytes(facts.format) * PIXEL_NS : 0;
    const double work_ns = image_jpeg(image).size > 0
                               ? (double)image_jpeg(image).size
                               : pixel_ns * image_width_px(image) * image_height_px(image);
    return work_ns > 0 && device->draw_original != NULL &&
           exporter_charge(painter->exporter, work_ns) &&
           device->draw_original(device, &painter->composite, image, &painter->pixels_to_page);
}

void draw_image(struct exporter *exporter, const struct mark *mark, struct box box)
{
    const struct view *view = exporter->view;
    const struct placed_image *placed = mark_image(view->plot, mark);
    const struct style *style = mark_style(view->plot, mark);
    const struct coloring *coloring = &exporter->vector_export->coloring;
    const struct image_grid grid = image_grid_of(placed);
    const struct box visible = box_intersection(view->visible, style->window);
    struct image_painter painter = {
        .exporter = exporter,
        .image = placed->image,
        .pixels_to_page = transform_then(grid.pixels_to_plu, view->to_page),
        .ink = &style->ink,
        .texture = ink_tinted_rgb(&style->ink),
        .blend = exporter_blend(exporter, mark),
        .composite = exporter_composite(exporter, mark, box),
        .box = visible_pixels(&grid, visible),
    };
    painter.keeps_colors = style->ink.rop == ROP_OVERWRITE && painter.texture == RGB_BLACK &&
                           !coloring_is_gray(coloring) && !coloring->is_negative &&
                           coloring->paper != PAPER_COLORED && coloring->curve.is_straight;
    if (placed->mask != NULL)
        take_mask(&painter, placed);
    const bool is_opaque = painter.masked == NULL && style->transparency == 0;
    if (is_opaque && transform_keeps_boxes(&painter.pixels_to_page) &&
        has_coarse_pixels(&painter.pixels_to_page)) {
        for_each_block(&painter, draw_rectangles);
        return;
    }
    painter.is_as_given = (view->plot->is_scan || image_jpeg(painter.image).size > 0) &&
                          is_whole_and_unchanged(&painter, mark_box(view->plot, mark), visible);
    if (painter.is_as_given && draw_original(&painter))
        return;
    const uint32_t *palette;
    for (size_t i = 0, count = image_palette(painter.image, &palette); i < count; i++)
        color_set_number(&painter.sources, palette[i]);
    /* Blocks overlap by a pixel, or viewers would show seams, unless the overlap would show. */
    const uint32_t side = is_opaque && painter.blend != BLEND_DIFFERENCE ? BLOCK_PX + 1 : BLOCK_PX;
    const struct image_box all = painter.box;
    const uint64_t width_px = all.right - all.left;
    const bool is_small = width_px * (all.bottom - all.top) <= WHOLE_IMAGE_PX;
    painter.is_scan =
        view->plot->is_scan && exporter->device->keeps_scans && width_px <= STRIP_WIDTH_MAX_PX;
    if ((!is_opaque || painter.is_scan) && all.right > all.left && all.bottom > all.top &&
        (is_small || width_px <= STRIP_WIDTH_MAX_PX)) {
        draw_block(&painter, !is_small);
        return;
    }
    for (uint32_t top = all.top; top < all.bottom && exporter_is_sound(exporter); top += BLOCK_PX) {
        for (uint32_t left = all.left; left < all.right; left += BLOCK_PX) {
            painter.box = (struct image_box){left, top, least(left + side, all.right),
                                             least(top + side, all.bottom)};
            draw_block(&painter, false);
        }
    }
}
