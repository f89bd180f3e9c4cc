#include "raster/render/paint/sampler.h"

#include "raster/render/paint/averager.h"
#include "raster/render/paint/warper.h"

/* How one axis of the page runs through the image. */
struct sample_axis {
    double origin, step; /* the place of pixel p is origin + p * step */
    double last_sample;
    size_t block_stride;
};

/* Pixels along an axis that lie in one block, and their offsets within it. */
struct stretch {
    int32_t start, end;
    uint32_t block;
    uint16_t offsets[INK_ROW_MAX_PX];
};

static uint32_t sample_at(const struct sample_axis *axis, int32_t pixel)
{
    return (uint32_t)clamp(axis->origin + pixel * axis->step + TIE_MARGIN, 0, axis->last_sample);
}

/* Moves on to the stretch that follows; false at `limit`. */
static bool next_stretch(const struct sample_axis *axis, int32_t limit, struct stretch *stretch)
{
    stretch->start = stretch->end;
    stretch->block = sample_at(axis, stretch->start) / IMAGE_BLOCK_PX;
    for (; stretch->end < min32(limit, stretch->start + INK_ROW_MAX_PX); stretch->end++) {
        const uint32_t sample = sample_at(axis, stretch->end);
        if (sample / IMAGE_BLOCK_PX != stretch->block)
            break;
        stretch->offsets[stretch->end - stretch->start] =
            (uint16_t)(sample % IMAGE_BLOCK_PX * axis->block_stride);
    }
    return stretch->end > stretch->start;
}

/* Whether the image has two colours, of which the first does nothing and the second sets bits. */
static bool only_sets_bits(const struct paint_context *paint, const struct image *image)
{
    const struct gstate *gstate = paint->gstate;
    const uint32_t *palette;
    if (!gstate_has_plain_texture(gstate) || image_palette(image, &palette) != 2)
        return false;
    enum brush_kind kinds[2];
    for (size_t i = 0; i < 2; i++)
        kinds[i] = color_map_brush(paint->color_map, &gstate->ink, gstate->rgb, palette[i],
                                   gstate->mapping->screen_origin)
                       .kind;
    return kinds[0] == BRUSH_NONE && kinds[1] == BRUSH_SET_BITS;
}

/* Samples of a block, the first on top. They are whole words unless the image is scaled or turned.
 */
static uint64_t gather_bits(const uint64_t *block, uint32_t base, const uint16_t *offsets,
                            int32_t count, bool is_straight)
{
    if (is_straight)
        return block[base / IMAGE_BLOCK_PX] << offsets[0] & ~(UINT64_MAX >> count);
    uint64_t bits = 0;
    for (int32_t i = 0; i < count; i++) {
        const uint32_t at = base + offsets[i];
        bits = bits << 1 | block[at / IMAGE_BLOCK_PX] << at % IMAGE_BLOCK_PX >> 63;
    }
    return bits << (64 - count);
}

/* A scanned drawing, which never has to become colours. */
static void paint_stencil(const struct paint_context *paint, const uint64_t *block, bool is_turned,
                          const struct stretch *across, const struct stretch *down)
{
    bool is_straight = !is_turned;
    for (int32_t i = 1; i < across->end - across->start; i++)
        is_straight &= across->offsets[i] == across->offsets[i - 1] + 1;

    canvas_touch(paint->surface.canvas, across->start, across->end);
    paint->surface.canvas->work += (uint64_t)(across->end - across->start) *
                                   (uint64_t)(down->end - down->start) * WORK_OF_SAMPLE /
                                   (is_straight ? 16 : 2);
    for (int32_t x = across->start; x < across->end; x += WORD_RUN_BITS) {
        for (int32_t y = down->start; y < down->end; y++) {
            const uint64_t bits = gather_bits(block, down->offsets[y - down->start],
                                              across->offsets + (x - across->start),
                                              min32(across->end - x, WORD_RUN_BITS), is_straight);
            uint8_t *word = canvas_row(paint->surface.canvas, y) + (x >> 3);
            store_native(word, load_native(word) | htobe64(bits >> (x & 7)));
        }
    }
}

/* On a page of indices, an image with a palette becomes a table from its indices to the page's. */
enum { INDEX_IS_KEPT = 0xff00 };

static const uint32_t *map_palette(const struct paint_context *paint, const struct image *image,
                                   uint32_t values[PALETTE_MAX])
{
    const struct gstate *gstate = paint->gstate;
    const uint32_t *palette;
    const size_t count = image_palette(image, &palette);
    if (paint->color_map->format != BAND_INDEXED || gstate->pattern != NULL || count == 0)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        const struct brush brush = color_map_brush(paint->color_map, &gstate->ink, gstate->rgb,
                                                   palette[i], gstate->mapping->screen_origin);
        values[i] = brush.kind == BRUSH_NONE ? INDEX_IS_KEPT : (uint8_t)brush.flip;
    }
    return values;
}

static void paint_indices(const struct paint_context *paint, const uint32_t *block,
                          const struct stretch *across, const struct stretch *down)
{
    typedef uint8_t bytes __attribute__((vector_size(16), aligned(1), may_alias));
    struct canvas *canvas = paint->surface.canvas;
    const size_t count = (size_t)(across->end - across->start);
    uint8_t keep[INK_ROW_MAX_PX + sizeof(bytes)], indices[sizeof keep];
    memset(keep + count, 0xff, sizeof(bytes));
    memset(indices + count, 0, sizeof(bytes));
    canvas_touch(canvas, across->start, across->end);
    canvas->work += count * (uint64_t)(down->end - down->start) * WORK_OF_SAMPLE;
    for (int32_t y = down->start; y < down->end; y++) {
        const uint16_t *offset = &down->offsets[y - down->start];
        if (y == down->start || offset[0] != offset[-1])
            for (size_t i = 0; i < count; i++) {
                const uint32_t value = block[*offset + across->offsets[i]];
                keep[i] = (uint8_t)(value >> 8);
                indices[i] = (uint8_t)value;
            }
        uint8_t *row = canvas_row(canvas, y) + across->start;
        for (size_t i = 0; i < count; i += sizeof(bytes))
            *(bytes *)(row + i) =
                (*(bytes *)(row + i) & *(bytes *)(keep + i)) | *(bytes *)(indices + i);
    }
}

static bool paint_block(const struct paint_context *paint, const struct image *image,
                        const uint32_t *values, bool is_turned, const struct stretch *across,
                        const struct stretch *down, struct failure *failure)
{
    const uint32_t column = is_turned ? down->block : across->block;
    const uint32_t row = is_turned ? across->block : down->block;
    uint32_t block[IMAGE_BLOCK_AREA];
    paint->surface.canvas->work += WORK_OF_STEP;
    if (image_block_is_plain(image, column, row, block) &&
        ink_plain_source(paint,
                         (struct pixel_box){across->start, down->start, across->end, down->end},
                         block[0]))
        return true;
    if (only_sets_bits(paint, image)) {
        uint64_t bits[IMAGE_BLOCK_PX];
        if (!image_read_block_bits(image, column, row, bits, failure))
            return false;
        paint_stencil(paint, bits, is_turned, across, down);
        return true;
    }
    paint->surface.canvas->work += WORK_OF_BLOCK;
    const struct stretch *rows = is_turned ? across : down;
    const int32_t first = rows->offsets[0] / IMAGE_BLOCK_PX,
                  last = rows->offsets[rows->end - rows->start - 1] / IMAGE_BLOCK_PX;
    const struct block_part part = {column, row, (uint32_t)min32(first, last),
                                    (uint32_t)max32(first, last) + 1, values};
    if (!image_read_block_part(image, part, block, failure))
        return false;
    if (values != NULL) {
        paint_indices(paint, block, across, down);
        return true;
    }
    uint32_t source[INK_ROW_MAX_PX];
    for (int32_t y = down->start; y < down->end; y++) {
        const uint16_t *offset = &down->offsets[y - down->start];
        if (y == down->start || offset[0] != offset[-1])
            for (int32_t i = 0; i < across->end - across->start; i++)
                source[i] = block[*offset + across->offsets[i]];
        ink_source_row(paint, (struct span){y, across->start, across->end}, source);
    }
    return true;
}

/* How the page runs through an upright image. */
struct sampling {
    struct pixel_box box; /* of the image, inside the clip */
    bool is_turned;
    struct sample_axis across, down;
};

static struct sampling sampling_of(const struct paint_context *paint, const struct image *image,
                                   struct transform to_plu)
{
    const struct point size = {image_width_px(image), image_height_px(image)};
    const struct transform to_device = transform_then(to_plu, paint->gstate->mapping->to_device);
    const struct transform to_image = transform_inverse(to_device);
    const bool is_turned = to_device.xx == 0;
    const struct sample_axis columns = {to_image.dx, is_turned ? to_image.xy : to_image.xx,
                                        size.x - 1, 1};
    const struct sample_axis rows = {to_image.dy, is_turned ? to_image.yx : to_image.yy, size.y - 1,
                                     IMAGE_BLOCK_PX};
    const struct pixel_box box = pixels_in(transform_box(&to_device, (struct box){{0, 0}, size}));
    return (struct sampling){pixel_box_intersection(paint->surface.clip, box), is_turned,
                             is_turned ? rows : columns, is_turned ? columns : rows};
}

bool paint_image(const struct paint_context *paint, const struct placed_image *placed,
                 struct failure *failure)
{
    const struct sampling sampling = sampling_of(paint, placed->image, placed->pixels_to_plu);
    const struct pixel_box box = sampling.box;
    if (pixel_box_is_empty(box))
        return true;
    if (image_is_averaged(paint->gstate, placed))
        return paint_averaged_image(paint, placed, box, failure);
    uint32_t table[PALETTE_MAX];
    const uint32_t *values = map_palette(paint, placed->image, table);
    for (struct stretch down = {.end = box.top}; next_stretch(&sampling.down, box.bottom, &down);)
        for (struct stretch across = {.end = box.left};
             next_stretch(&sampling.across, box.right, &across);)
            if (!paint_block(paint, placed->image, values, sampling.is_turned, &across, &down,
                             failure))
                return false;
    return true;
}

bool image_is_sharp_stencil(const struct gstate *gstate, const struct placed_image *placed)
{
    const uint32_t *palette;
    if (!image_is_stencil(placed) || !transform_keeps_boxes(&placed->mask_to_plu) ||
        image_palette(placed->mask, &palette) != 2)
        return false;
    const struct transform to_image =
        transform_inverse(transform_then(placed->mask_to_plu, gstate->mapping->to_device));
    return (palette[0] == RGB_BLACK || palette[0] == RGB_WHITE) &&
           palette[1] == (palette[0] ^ RGB_WHITE) && !is_reduction(&to_image);
}

static bool paint_mask_block(const struct paint_context *paint, const struct image *mask,
                             bool is_turned, const struct stretch *across,
                             const struct stretch *down, struct failure *failure)
{
    const uint32_t column = (is_turned ? down : across)->block;
    const uint32_t row = (is_turned ? across : down)->block;
    uint32_t rgb;
    paint->surface.canvas->work += WORK_OF_STEP;
    if (image_block_is_plain(mask, column, row, &rgb)) {
        if (rgb == RGB_WHITE)
            paint_box(&paint->surface,
                      (struct pixel_box){across->start, down->start, across->end, down->end});
        return true;
    }
    const uint32_t *palette;
    uint64_t bits[IMAGE_BLOCK_PX];
    image_palette(mask, &palette);
    if (!image_read_block_bits(mask, column, row, bits, failure))
        return false;
    for (size_t y = 0; y < IMAGE_BLOCK_PX; y++)
        bits[y] ^= palette[0] == RGB_WHITE ? UINT64_MAX : 0;
    paint_stencil(paint, bits, is_turned, across, down);
    return true;
}

bool paint_sharp_stencil(const struct paint_context *paint, const struct placed_image *placed,
                         struct failure *failure)
{
    const struct sampling sampling = sampling_of(paint, placed->mask, placed->mask_to_plu);
    const struct pixel_box box = sampling.box;
    for (struct stretch down = {.end = box.top}; next_stretch(&sampling.down, box.bottom, &down);)
        for (struct stretch across = {.end = box.left};
             next_stretch(&sampling.across, box.right, &across);)
            if (!paint_mask_block(paint, placed->mask, sampling.is_turned, &across, &down, failure))
                return false;
    return true;
}

void image_note_colors(const struct gstate *gstate, const struct placed_image *placed,
                       struct color_map *color_map)
{
    const uint32_t *colors;
    size_t count = image_palette(placed->image, &colors);
    bool has_color = count == 0 || gstate->pattern != NULL;
    for (size_t i = 0; i < count; i++)
        has_color |= colors[i] != (colors[i] & 0xff) * 0x010101;
    if (image_needs_warping(placed)) {
        color_map_note_any_color(color_map,
                                 has_color || gstate->rgb != (gstate->rgb & 0xff) * 0x010101);
        return;
    }
    const bool is_averaged = image_is_averaged(gstate, placed);
    if (count == 0 || gstate->pattern != NULL || gstate->alpha < ALPHA_OPAQUE ||
        (is_averaged && count > 2))
        color_map_note_any_color(color_map, has_color);
    uint32_t mixtures[MIXTURE_COUNT];
    if (is_averaged && count == 2) {
        list_mixtures(colors, mixtures);
        colors = mixtures;
        count = MIXTURE_COUNT;
    }
    for (size_t i = 0; i < count; i++)
        color_map_note(color_map, &gstate->ink, gstate->rgb, colors[i]);
}
