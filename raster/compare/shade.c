#include "raster/compare/shade.h"

#include "core/integer.h"
#include "raster/compare/strokes.h"

enum {
    SAMPLED_BLOCKS_ACROSS = 24,
    CLEAN_FAINT_DEPTH = 6,
    CLEAN_SURE_DEPTH = 20,
    /* Of the paper's level. A thin line is blurred to a gray, so ink starts well before half. */
    FAINT_PERCENT = 11,
    SURE_PERCENT = 36,
    LIGHT_PERCENT = 20,
    DARK_PERCENT = 55,
    BLURRED_DARK_PERCENT = 42,
    COLORFUL_SPREAD = 64,
    /* Paper has less than this between its median and the level that 5 in 6 stay under. */
    NOISE_MAX = 20
};

struct histogram {
    uint64_t levels[3][256], count;
};

static int32_t channel(uint32_t rgb, uint32_t index)
{
    return (int32_t)(rgb >> (16 - 8 * index) & 0xff);
}

static void note_color(struct shading *shading, uint32_t rgb)
{
    const int32_t red = channel(rgb, 0), green = channel(rgb, 1), blue = channel(rgb, 2);
    shading->has_tones |= rgb != RGB_WHITE && rgb != RGB_BLACK;
    shading->has_mixtures |= rgb != (rgb & 0x010101) * 0xff;
    shading->has_color |=
        max32(red, max32(green, blue)) - min32(red, min32(green, blue)) > COLORFUL_SPREAD;
}

static bool sample_image(const struct image *image, struct shading *shading,
                         struct histogram *histogram, struct failure *failure)
{
    const uint32_t width = image_width_px(image), height = image_height_px(image);
    const uint32_t step_x = width / IMAGE_BLOCK_PX / SAMPLED_BLOCKS_ACROSS + 1;
    const uint32_t step_y = height / IMAGE_BLOCK_PX / SAMPLED_BLOCKS_ACROSS + 1;
    uint32_t rgb[IMAGE_BLOCK_AREA];
    for (uint32_t top = 0; top < height; top += step_y * IMAGE_BLOCK_PX)
        for (uint32_t left = 0; left < width; left += step_x * IMAGE_BLOCK_PX) {
            if (!image_read_block(image, left / IMAGE_BLOCK_PX, top / IMAGE_BLOCK_PX, rgb, failure))
                return false;
            for (uint32_t i = 0; i < IMAGE_BLOCK_AREA; i++) {
                if (left + i % IMAGE_BLOCK_PX >= width || top + i / IMAGE_BLOCK_PX >= height)
                    continue;
                rgb[i] ^= shading->is_negative ? RGB_WHITE : 0;
                note_color(shading, rgb[i]);
                histogram->count++;
                for (uint32_t c = 0; c < 3; c++)
                    histogram->levels[c][channel(rgb[i], c)]++;
            }
        }
    return true;
}

/* The level that this share of the light pixels do not pass; white if there are none. */
static int32_t light_level(const uint64_t levels[256], double share)
{
    enum { DARKEST_PAPER = 112 };
    uint64_t count = 0, below = 0;
    for (int32_t level = DARKEST_PAPER; level < 256; level++)
        count += levels[level];
    for (int32_t level = DARKEST_PAPER; level < 255; level++)
        if ((double)(below += levels[level]) > share * (double)count)
            return level;
    return 255;
}

static void find_paper(struct shading *shading, const struct histogram *histogram)
{
    const uint64_t *green = histogram->levels[1];
    const int32_t median = light_level(green, 0.5), noise = light_level(green, 0.84) - median;
    /* A gap that wide lies between a large tint and the paper. */
    const double share = noise > NOISE_MAX ? 0.84 : 0.5;
    for (uint32_t c = 0; c < 3; c++)
        shading->paper[c] = light_level(histogram->levels[c], share);
    uint64_t nearly_white = 0;
    for (int32_t level = 255 - CLEAN_FAINT_DEPTH; level < 255; level++)
        nearly_white += green[level];
    shading->is_clean = shading->paper[0] + shading->paper[1] + shading->paper[2] == 3 * 255 &&
                        nearly_white * 100 < green[255];
    if (!shading->is_clean)
        shading->faint_depth =
            max32(median * FAINT_PERCENT / 100, noise > NOISE_MAX ? 0 : 3 * noise);
}

static bool analyze_plot(const struct plot *plot, bool is_negative, struct shading *shading,
                         const struct context *context, struct failure *failure)
{
    *shading = (struct shading){.is_pixels = plot->images.count > 0,
                                .is_negative = is_negative,
                                .is_clean = true,
                                .paper = {255, 255, 255},
                                .faint_depth = CLEAN_FAINT_DEPTH};
    for (size_t i = 0; i < plot->marks.count && shading->is_pixels && !plot->is_scan; i++)
        shading->is_pixels = plot->marks.items[i].kind == MARK_IMAGE ||
                             !mark_leaves_ink(plot, &plot->marks.items[i]);
    for (size_t i = 0; i < plot->styles.count; i++)
        note_color(shading, plot->styles.items[i].ink.rgb);
    if (!shading->is_pixels) {
        shading->has_tones = shading->has_mixtures = true;
        return true;
    }
    struct histogram histogram = {0};
    for (size_t i = 0; i < plot->images.count; i++) {
        const struct placed_image *placed = &plot->images.items[i];
        const struct transform *to_plu = &placed->pixels_to_plu;
        shading->pixel_plu = greater(shading->pixel_plu, greater(hypot(to_plu->xx, to_plu->yx),
                                                                 hypot(to_plu->xy, to_plu->yy)));
        if (!keep_going(context, failure) ||
            !sample_image(placed->image, shading, &histogram, failure))
            return false;
    }
    if (plot->is_scan)
        find_paper(shading, &histogram);
    return true;
}

bool shadings_prepare(struct plot *const plots[2], const bool is_negative[2],
                      bool are_of_one_language, struct shading shadings[2],
                      const struct context *context, struct failure *failure)
{
    if (!analyze_plot(plots[0], is_negative[0], &shadings[0], context, failure) ||
        !analyze_plot(plots[1], is_negative[1], &shadings[1], context, failure))
        return false;
    const bool fills_hide = paint_order_matters(plots[0]) || paint_order_matters(plots[1]);
    for (size_t i = 0; i < 2; i++) {
        struct shading *own = &shadings[i];
        const struct shading *other = &shadings[1 - i];
        const bool are_clean = own->is_clean && other->is_clean;
        own->is_exact = !own->is_pixels && !other->is_pixels;
        own->is_converted = own->is_exact && !are_of_one_language;
        own->is_smoothed = own->is_converted && plots[i]->late_pixels != NULL;
        own->compares_hues = are_clean && (own->has_color || !own->is_pixels) &&
                             (other->has_color || !other->is_pixels);
        own->light_ink_counts = are_clean && other->has_tones;
        own->light_gray = are_clean && other->has_mixtures
                              ? PALE_GRAY
                              : own->paper[1] * (100 - LIGHT_PERCENT) / 100;
        if (own->is_exact && !strokes_make_comparable(plots[i], own, fills_hide, failure))
            return false;
    }
    return true;
}

static uint32_t top_bits(uint32_t rgb)
{
    return (rgb >> 9 & 0x7c00) | (rgb >> 6 & 0x3e0) | (rgb >> 3 & 0x1f);
}

/* Blur and halftones keep only which of red, green and blue an ink takes away. */
static uint32_t hue_of(const int32_t depths[3], int32_t depth)
{
    uint32_t hue = 0;
    for (uint32_t c = 0; c < 3; c++) {
        if (4 * depths[c] > depth && 4 * depths[c] < 3 * depth)
            return SHADE_ANY_COLOR;
        hue = hue << 5 | (2 * depths[c] < depth ? 31 : 0);
    }
    return hue;
}

uint32_t shade_of(const struct shading *shading, uint32_t rgb)
{
    const int32_t depths[3] = {shading->paper[0] - channel(rgb, 0),
                               shading->paper[1] - channel(rgb, 1),
                               shading->paper[2] - channel(rgb, 2)};
    const int32_t depth = max32(depths[0], max32(depths[1], depths[2]));
    if (depth < shading->faint_depth)
        return SHADE_PAPER;
    const int32_t gray = rgb_to_gray(rgb), sure_depth = shading->paper[1] * SURE_PERCENT / 100;
    const uint32_t pale = gray >= PALE_GRAY ? SHADE_PALE : 0;
    if (shading->is_exact) {
        const uint32_t stroke = strokes_shade_in(shading, rgb);
        return top_bits(rgb) | stroke | pale |
               (shading->is_smoothed && stroke == 0 ? SHADE_ANY_COLOR : 0);
    }
    /* A scanner may lose a light colour, and a halftone of one has wide gaps. */
    const bool is_sure = shading->light_ink_counts ? depth >= CLEAN_SURE_DEPTH
                         : shading->is_pixels      ? shading->paper[1] - gray >=
                                                    max32(sure_depth, 2 * shading->faint_depth)
                                              : pale == 0;
    const int32_t dark_percent = shading->is_clean ? DARK_PERCENT : BLURRED_DARK_PERCENT;
    const uint32_t weight = gray >= shading->light_gray                             ? SHADE_LIGHT
                            : gray < shading->paper[1] * (100 - dark_percent) / 100 ? SHADE_DARK
                                                                                    : 0;
    if (!is_sure)
        return SHADE_FAINT | SHADE_PALE | SHADE_ANY_COLOR | weight;
    return pale | weight |
           (shading->compares_hues && depth >= 128 ? hue_of(depths, depth) : SHADE_ANY_COLOR);
}
