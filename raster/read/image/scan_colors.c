#include "raster/read/image/scan_colors.h"

#include <stdlib.h>
#include <string.h>

#include "raster/plot/style.h"
#include "raster/read/image/picture.h"

enum {
    PALETTE_SIZE = 256,
    NOTE_BYTES_MIN = 128,
    /* The profiles of sRGB that are in use differ by so many levels. */
    SAME_LEVEL_GAP = 1,
    /* Of the levels on each side of a lattice of colours that fills a palette. */
    LATTICE_SIDE = 5
};

static bool has_palette(const struct image_layout *layout)
{
    return layout->bits_per_pixel <= 8;
}

static uint32_t palette_size(const struct image_layout *layout)
{
    return 1U << layout->bits_per_pixel;
}

static void spell_colors(const uint32_t *palette, uint32_t count, uint32_t color_count,
                         uint8_t *levels)
{
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t place = color_count; place-- > 0;)
            *levels++ = (uint8_t)(palette[i] >> 8 * place);
}

/* Replaces the colours with what the profile makes of them, unless that is next to the same. */
static bool change_colors(const struct color_transform *transform, uint32_t color_count,
                          uint32_t *palette, uint32_t count)
{
    uint8_t before[PALETTE_SIZE * RGB_COLORS] = {0}, after[sizeof before];
    spell_colors(palette, count, color_count, before);
    color_transform_apply(transform, before, after, count);
    bool is_changed = false;
    for (uint32_t i = 0; i < count * color_count; i++)
        is_changed |= abs(before[i] - after[i]) > SAME_LEVEL_GAP;
    for (size_t i = 0; is_changed && i < count; i++)
        palette[i] =
            color_count == GRAY_COLORS
                ? after[i] * 0x010101U
                : (uint32_t)(after[3 * i] << 16 | after[3 * i + 1] << 8 | after[3 * i + 2]);
    return is_changed;
}

/* The lattice keeps off the edge of sRGB, where the least error shows as several levels. */
static bool is_srgb(const struct color_transform *transform, uint32_t color_count)
{
    uint32_t probes[PALETTE_SIZE];
    for (uint32_t i = 0; i < PALETTE_SIZE; i++)
        probes[i] = i * 0x010101;
    if (color_count == CMYK_COLORS || change_colors(transform, color_count, probes, PALETTE_SIZE))
        return false;
    const uint32_t count = LATTICE_SIDE * LATTICE_SIDE * LATTICE_SIDE;
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t rest = i, place = probes[i] = 0; place < RGB_COLORS;
             place++, rest /= LATTICE_SIDE)
            probes[i] = probes[i] << 8 | (UINT8_MAX - 54 * (rest % LATTICE_SIDE));
    return !change_colors(transform, color_count, probes, count);
}

static void drop_profile(struct scan_colors *colors, const struct context *context,
                         const char *fault)
{
    if (!colors->has_warned)
        report_warning(context, NO_OFFSET,
                       "the image's colour profile %s, and is left out; its colours may be wrong",
                       fault);
    colors->has_warned = true;
    colors->profile.count = 0;
}

/* Applies it to a palette. For other samples it only finds whether it changes them. */
static bool weigh_profile(struct scan_colors *colors, const struct context *context,
                          struct image_layout *layout, struct failure *failure)
{
    if (colors->profile.count == 0 && !colors->has_broken_profile)
        return true;
    struct color_transform *transform =
        colors->has_broken_profile ? NULL
                                   : color_transform_create(&colors->profile, FEW_BYTES, failure);
    if (transform == NULL) {
        if (failure->kind == FAILURE_NONE)
            drop_profile(colors, context, "is damaged");
        return failure->kind == FAILURE_NONE;
    }
    const uint32_t count = profile_color_count(&colors->profile);
    const bool fits = count == colors->converter.from.color_count;
    /* Programs leave sRGB on whatever they save. */
    if (is_srgb(transform, count)) {
        colors->profile.count = fits ? colors->profile.count : 0;
    } else if (!fits) {
        drop_profile(colors, context, "is for another kind of image");
    } else {
        colors->is_changed_by_profile =
            !has_palette(layout) ||
            change_colors(transform, count, layout->palette, palette_size(layout));
        colors->is_black_and_white &=
            count != CMYK_COLORS &&
            !change_colors(transform, count, (uint32_t[]){RGB_BLACK, RGB_WHITE}, 2);
    }
    color_transform_free(transform);
    return true;
}

/* Whether the painted rows lack something, whatever the alpha. */
static bool colors_need_keeping(const struct scan_colors *colors)
{
    const struct sample_format format = colors->converter.from;
    return format.sample_bytes > 1 || format.color_count == CMYK_COLORS ||
           colors->is_changed_by_profile;
}

bool scan_colors_begin(struct scan_colors *colors, const struct context *context,
                       struct sample_format format, struct image_layout *layout, uint32_t width_px,
                       uint32_t height_px, struct failure *failure)
{
    const bool is_gray = format.color_count == GRAY_COLORS;
    colors->converter = (struct sample_converter){
        .from = format,
        .to = {.color_count = is_gray ? GRAY_COLORS : RGB_COLORS, .sample_bytes = 1}};
    colors->own = *layout;
    colors->width_px = width_px;
    colors->is_opaque = true;
    colors->is_black_and_white = format.color_count != CMYK_COLORS;
    if (!weigh_profile(colors, context, layout, failure))
        return false;
    if (!colors_need_keeping(colors) && format.alpha == ALPHA_NONE)
        return true;
    if (colors->keeps_samples &&
        !sample_keeper_begin(&colors->keeper, format, width_px, height_px, context, failure))
        return false;
    if (has_palette(layout))
        return true;
    *layout = is_gray ? gray_layout(8, false) : rgb_layout();
    const size_t row_bytes = image_row_bytes(layout, width_px);
    if (!array_reserve(colors->painted, row_bytes, failure))
        return false;
    memset(colors->painted.items, 0, colors->painted.count = row_bytes);
    return !colors->is_changed_by_profile ||
           sample_converter_use_profile(&colors->converter, &colors->profile, failure);
}

static void keep_indexes(struct scan_colors *colors, const uint8_t *samples, uint8_t *kept)
{
    const uint32_t bits = colors->own.bits_per_pixel, mask = palette_size(&colors->own) - 1;
    for (uint32_t x = 0, at = 0; x < colors->width_px; x++, at += bits) {
        const uint32_t index = (uint32_t)samples[at / 8] >> (8 - bits - at % 8) & mask;
        const uint32_t rgb = colors->own.palette[index];
        kept[x] = (uint8_t)(colors->converter.from.is_indexed ? index : rgb);
        colors->is_black_and_white &= rgb == RGB_BLACK || rgb == RGB_WHITE;
    }
}

static void keep_samples(struct scan_colors *colors, const uint8_t *samples, uint8_t *kept)
{
    const struct sample_format format = colors->converter.from;
    const size_t pixel_bytes = format_pixel_bytes(format), size = pixel_bytes * colors->width_px;
    const size_t color_bytes = (size_t)format.color_count * format.sample_bytes;
    memcpy(kept, samples, size);
    for (size_t at = 0; format.alpha != ALPHA_NONE && colors->is_opaque && at < size;
         at += pixel_bytes)
        colors->is_opaque = (kept[at + color_bytes] & kept[at + pixel_bytes - 1]) == UINT8_MAX;
    for (size_t at = 0; colors->is_black_and_white && at < size; at += pixel_bytes)
        for (size_t i = 0; i < color_bytes; i++)
            colors->is_black_and_white &= kept[at + i] == (kept[at] == 0 ? 0 : UINT8_MAX);
}

const uint8_t *scan_colors_take_row(struct scan_colors *colors, const uint8_t *samples,
                                    struct image_builder *builder, struct failure *failure)
{
    if (colors->keeper.rows != NULL) {
        (has_palette(&colors->own) ? keep_indexes : keep_samples)(
            colors, samples, sample_keeper_row(&colors->keeper));
        if (!sample_keeper_add_row(&colors->keeper, builder, failure))
            return NULL;
    }
    if (colors->painted.count == 0)
        return samples;
    samples_convert(&colors->converter, samples, colors->painted.items, colors->width_px);
    return colors->painted.items;
}

bool scan_colors_add_note(struct scan_colors *colors, const struct context *context,
                          const char *name, const void *text, size_t size, struct failure *failure)
{
    if (size == 0 || !colors->keeps_samples)
        return true;
    const size_t counted_bytes = size > NOTE_BYTES_MIN ? size : NOTE_BYTES_MIN;
    if (counted_bytes <= NOTES_BYTES_MAX - colors->offered_note_bytes) {
        colors->offered_note_bytes += counted_bytes;
        return notes_add(&colors->notes, name, text, size, failure);
    }
    if (!colors->has_too_many_notes)
        report_warning(context, NO_OFFSET,
                       "the image has over %d KiB of descriptions, and some are left out",
                       NOTES_BYTES_MAX / 1024);
    colors->has_too_many_notes = true;
    return true;
}

bool scan_colors_attach(const struct scan_colors *colors, struct image_builder *builder,
                        struct failure *failure)
{
    const struct original_facts facts = {
        .format = colors->converter.from,
        .has_samples =
            colors->keeper.rows != NULL && (colors_need_keeping(colors) || !colors->is_opaque),
        .has_transparency = colors->keeper.rows != NULL && !colors->is_opaque,
        .is_black_and_white = colors->is_black_and_white && colors->is_opaque,
        .is_changed_by_profile = colors->is_changed_by_profile};
    uint8_t palette[PALETTE_SIZE * RGB_COLORS];
    const uint32_t count =
        facts.has_samples && facts.format.is_indexed ? palette_size(&colors->own) : 0;
    spell_colors(colors->own.palette, count, RGB_COLORS, palette);
    image_set_original_facts(builder, facts);
    return image_attach(builder, ATTACHED_PALETTE, palette, (size_t)count * RGB_COLORS, failure) &&
           image_attach(builder, ATTACHED_NOTES, colors->notes.items, colors->notes.count,
                        failure) &&
           image_attach(builder, ATTACHED_PROFILE, colors->profile.items, colors->profile.count,
                        failure);
}

void scan_colors_free(struct scan_colors *colors)
{
    buffer_free(&colors->profile);
    buffer_free(&colors->painted);
    buffer_free(&colors->notes);
    sample_converter_free(&colors->converter);
    sample_keeper_free(&colors->keeper);
    *colors = (struct scan_colors){.keeps_samples = colors->keeps_samples,
                                   .has_warned = colors->has_warned,
                                   .has_too_many_notes = colors->has_too_many_notes};
}
