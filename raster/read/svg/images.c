/* PNG and JPEG images in data: addresses. The readers of scans decode them. */
#include <string.h>

#include "raster/read/reader.h"
#include "raster/read/svg/smoothing.h"
#include "raster/read/svg/walk.h"

#define PIXELS_PER_POINT 1024.0

static int digit_value(const char *digits, char letter)
{
    const char *found = letter != '\0' ? strchr(digits, letter) : NULL;
    return found != NULL ? (int)(found - digits) : -1;
}

/* Takes a byte, which may be written with a percent sign. */
static char take_byte(const char **text)
{
    static const char digits[] = "0123456789abcdef";
    const char *at = (*text)++;
    const int high = *at == '%' && at[1] != '\0' ? digit_value(digits, (char)(at[1] | ' ')) : -1;
    const int low = high >= 0 ? digit_value(digits, (char)(at[2] | ' ')) : -1;
    *text += low >= 0 ? 2 : 0;
    return (char)(low >= 0 ? 16 * high + low : *at);
}

bool svg_decode_data(const char *address, struct buffer *bytes, struct failure *failure)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const size_t header_size = strcspn(address, ",");
    const bool is_base64 = memmem(address, header_size, ";base64", strlen(";base64")) != NULL;
    uint8_t values[UINT8_MAX + 1] = {0}; /* each is one more, so that 0 is no digit */
    for (uint8_t i = 0; digits[i] != '\0'; i++)
        values[(uint8_t)digits[i]] = i + 1;
    if (!array_reserve(*bytes, strlen(address), failure))
        return false;
    uint32_t bits = 0, bit_count = 0;
    for (const char *text = address + header_size + (address[header_size] == ','); *text != '\0';) {
        const uint8_t byte = (uint8_t)take_byte(&text);
        if (!is_base64) {
            bytes->items[bytes->count++] = byte;
        } else if (values[byte] != 0) {
            bits = bits << 6 | (values[byte] - 1U);
            bit_count += 6;
            if (bit_count >= 8)
                bytes->items[bytes->count++] = (uint8_t)(bits >> (bit_count -= 8));
        }
    }
    return true;
}

static bool is_png_or_jpeg(const struct buffer *bytes)
{
    return bytes->count >= 4 && (memcmp(bytes->items, "\x89PNG", 4) == 0 ||
                                 memcmp(bytes->items, "\xff\xd8\xff", 3) == 0);
}

/* librsvg does not say whether it could read an image, and draws one of SVG at its own size. */
static void pass_to_painter(struct svg_walk *walk, const struct svg_node *node)
{
    svg_need_pixels(walk, node->offset, "an image is left out, as it is neither PNG nor JPEG");
    if (walk->regions.are_allowed)
        svg_warn(&walk->log, node->offset,
                 "an image that is neither PNG nor JPEG may be blurred or missing");
}

/* A damaged image is left out, and the rest of the drawing goes on. */
static bool read_picture(struct svg_walk *walk, const struct svg_node *node,
                         const struct buffer *bytes, struct placed_image *image)
{
    struct source source = source_of_memory(bytes->items, bytes->count);
    struct failure failure = {0};
    struct plot *plot = NULL;
    struct reader *reader = reader_open(&source, &(struct read_options){.is_embedded = true},
                                        walk->log.context, &failure);
    if (reader != NULL && reader_next_plot(reader, &plot, &failure) && plot != NULL &&
        plot->images.count == 1) {
        *image = plot->images.items[0];
        plot->images.count = 0;
    } else if (failure.kind == FAILURE_JOB) {
        svg_warn(&walk->log, node->offset, "an image is left out, as %.150s", failure.message);
    } else if (failure.kind != FAILURE_NONE) {
        failure_set(walk->failure, failure.kind, "%s", failure.message);
    }
    plot_free(plot);
    reader_close(reader);
    return svg_is_sound(walk);
}

static bool allows_pixels(struct svg_walk *walk, const struct image *image)
{
    const double count = (double)image_width_px(image) * image_height_px(image);
    walk->image_megapixels += count / 1e6;
    return limit_allows(&walk->log.context->limits, LIMIT_IMAGE_MEGAPIXELS, walk->image_megapixels,
                        walk->failure) &&
           svg_spend(&walk->log, count / PIXELS_PER_POINT, walk->failure);
}

bool svg_load_image(struct svg_walk *walk, const struct svg_node *node, struct placed_image *image)
{
    const char *address = svg_get(&walk->tree, node, SVG_HREF);
    *image = (struct placed_image){0};
    if (address == NULL)
        return true;
    if (!svg_take_start(&address, "data:")) {
        svg_warn(&walk->log, node->offset,
                 "the image \"%.80s\" lies outside the file, and is not fetched; embed it",
                 address);
        return true;
    }
    struct buffer bytes = {0};
    if (svg_spend(&walk->log, node->text_bytes / SVG_BYTES_PER_POINT, walk->failure) &&
        svg_decode_data(address, &bytes, walk->failure)) {
        if (is_png_or_jpeg(&bytes))
            read_picture(walk, node, &bytes, image);
        else
            pass_to_painter(walk, node);
    }
    buffer_free(&bytes);
    if (image->image != NULL && !allows_pixels(walk, image->image)) {
        image_free(image->image);
        image_free(image->mask);
    }
    return svg_is_sound(walk);
}

/* From the image's unit square to its pixels as they should be seen, with Y down. */
static struct transform upright_pose(const struct placed_image *image, struct box *box)
{
    const struct transform *stored = &image->pixels_to_plu;
    const double width = image_width_px(image->image), height = image_height_px(image->image);
    const double scale = transform_scale(stored);
    const struct transform pose = {round(stored->xx / scale) * width,
                                   round(stored->xy / scale) * height,
                                   -round(stored->yx / scale) * width,
                                   -round(stored->yy / scale) * height,
                                   0,
                                   0};
    *box = transform_box(&pose, (struct box){{0, 0}, {1, 1}});
    return pose;
}

static struct box port_of(struct svg_walk *walk, const struct svg_node *node,
                          const struct svg_state *state, struct box view)
{
    const struct point corner = {svg_length_of(walk, node, state, SVG_X, 0),
                                 svg_length_of(walk, node, state, SVG_Y, 0)};
    struct point size = {svg_length_of(walk, node, state, SVG_WIDTH, NAN),
                         svg_length_of(walk, node, state, SVG_HEIGHT, NAN)};
    if (isnan(size.x))
        size.x = box_width(view) * (isnan(size.y) ? 1 : size.y / box_height(view));
    if (isnan(size.y))
        size.y = box_height(view) * size.x / box_width(view);
    return (struct box){corner, point_add(corner, size)};
}

static bool smooth(struct svg_walk *walk, struct placed_image *image,
                   const struct transform *to_plot)
{
    const uint32_t width_px = image_width_px(image->image);
    return svg_smooth_image(image, to_plot, walk->log.context, walk->failure) &&
           (image_width_px(image->image) == width_px || allows_pixels(walk, image->image));
}

bool svg_draw_image(struct svg_walk *walk, const struct svg_node *node,
                    const struct svg_state *state)
{
    struct placed_image image;
    if (state->style.is_hidden && state->collector == NULL)
        return true;
    if (!svg_load_image(walk, node, &image))
        return false;
    if (image.image == NULL) {
        /* Only the painter knows its own size. */
        const struct box port = port_of(walk, node, state, (struct box){{0, 0}, {NAN, NAN}});
        if (box_width(port) > 0 && box_height(port) > 0 && state->collector == NULL)
            svg_widen_pixels(walk, box_round_transformed(&state->to_plot, port));
        return true;
    }
    struct box view;
    const struct transform pose = upright_pose(&image, &view);
    const struct box port = port_of(walk, node, state, view);
    const char *aspect = svg_get(&walk->tree, node, SVG_PRESERVE_ASPECT_RATIO);
    struct svg_state clipped = *state;
    struct path_buffer frame = {0};
    if (state->collector != NULL) {
        if (path_rectangle(&frame, port, walk->failure))
            svg_collect(walk, path_view(&frame), state);
    } else if (!box_is_empty(port) && (aspect == NULL || strstr(aspect, "slice") == NULL ||
                                       svg_clip_to_box(walk, port, &clipped))) {
        const struct transform to_plot =
            transform_then(transform_then(pose, svg_fit(view, port, aspect)), state->to_plot);
        if (state->style.has_sharp_pixels || walk->builder.is_for_pen ||
            smooth(walk, &image, &to_plot))
            return builder_image(&walk->builder, &clipped.paint, image.image, image.mask, &to_plot,
                                 walk->failure);
    }
    path_free(&frame);
    image_free(image.image);
    image_free(image.mask);
    return svg_is_sound(walk);
}
