#include "raster/plot/samples.h"

enum { PIECE_PX = 512, FULL = UINT16_MAX };

static bool is_plain_bytes(const struct sample_converter *converter)
{
    return converter->from.sample_bytes == 1 && converter->from.alpha == ALPHA_NONE;
}

bool sample_converter_use_profile(struct sample_converter *converter, const struct buffer *profile,
                                  struct failure *failure)
{
    converter->transform = color_transform_create(
        profile, is_plain_bytes(converter) ? MANY_BYTES : MANY_WORDS, failure);
    return converter->transform != NULL || fail_memory(failure);
}

static inline uint32_t share_of(uint32_t level, uint32_t share)
{
    return (level * share + FULL / 2) / FULL;
}

static inline uint16_t level_at(const uint8_t *sample, uint32_t sample_bytes)
{
    return (uint16_t)(sample[0] << 8 | sample[sample_bytes - 1]);
}

static inline uint8_t *put_level(uint8_t *out, uint32_t level, uint32_t sample_bytes)
{
    if (sample_bytes == 2)
        *out++ = (uint8_t)(level >> 8);
    *out = (uint8_t)(sample_bytes == 2 ? level : (level + 128) / 257);
    return out + 1;
}

static void unpack(struct sample_format format, const uint8_t *in, uint32_t count_px,
                   uint16_t *levels, uint16_t *alphas)
{
    const uint32_t bytes = format.sample_bytes, count = format.color_count;
    if (format.alpha == ALPHA_NONE) {
        for (size_t i = 0; i < (size_t)count_px * count; i++)
            levels[i] = level_at(in + i * bytes, bytes);
        return;
    }
    for (uint32_t x = 0; x < count_px; x++, in += bytes) {
        const uint32_t alpha = alphas[x] = level_at(in + (size_t)count * bytes, bytes);
        for (uint32_t i = 0; i < count; i++, in += bytes) {
            const uint32_t level = level_at(in, bytes);
            *levels++ = (uint16_t)(format.alpha == ALPHA_STRAIGHT ? level
                                   : level >= alpha               ? FULL
                                                    : (level * FULL + alpha / 2) / alpha);
        }
    }
}

/* With no profile, each ink takes its share of what the black leaves. */
static void mix_inks(const uint16_t *inks, uint16_t *rgb, uint32_t count_px)
{
    for (uint32_t x = 0; x < count_px; x++, inks += CMYK_COLORS)
        for (size_t i = 0; i < RGB_COLORS; i++)
            *rgb++ = (uint16_t)share_of(FULL - (uint32_t)inks[i], FULL - (uint32_t)inks[3]);
}

static void pack(const struct sample_converter *converter, const uint16_t *levels,
                 const uint16_t *alphas, uint32_t count_px, uint8_t *out)
{
    const struct sample_format to = converter->to;
    if (converter->from.alpha == ALPHA_NONE) {
        for (size_t i = 0; i < (size_t)count_px * to.color_count; i++)
            out = put_level(out, levels[i], to.sample_bytes);
        return;
    }
    for (uint32_t x = 0; x < count_px; x++) {
        const uint32_t cover = to.alpha == ALPHA_NONE ? alphas[x] : FULL;
        for (uint32_t i = 0; i < to.color_count; i++)
            out = put_level(out, share_of(*levels++, cover) + FULL - cover, to.sample_bytes);
        if (to.alpha != ALPHA_NONE)
            out = put_level(out, alphas[x], to.sample_bytes);
    }
}

static void convert_piece(const struct sample_converter *converter, const uint8_t *in, uint8_t *out,
                          uint32_t count_px)
{
    uint16_t levels[PIECE_PX * CMYK_COLORS] = {0}, changed[PIECE_PX * RGB_COLORS] = {0};
    uint16_t alphas[PIECE_PX] = {0};
    const uint16_t *result = changed;
    unpack(converter->from, in, count_px, levels, alphas);
    if (converter->transform != NULL)
        color_transform_apply(converter->transform, levels, changed, count_px);
    else if (converter->from.color_count != converter->to.color_count)
        mix_inks(levels, changed, count_px);
    else
        result = levels;
    pack(converter, result, alphas, count_px, out);
}

void samples_convert(const struct sample_converter *converter, const uint8_t *in, uint8_t *out,
                     uint32_t count_px)
{
    if (converter->transform != NULL && is_plain_bytes(converter)) {
        color_transform_apply(converter->transform, in, out, count_px);
        return;
    }
    for (uint32_t x = 0; x < count_px; x += PIECE_PX)
        convert_piece(converter, in + x * format_pixel_bytes(converter->from),
                      out + x * format_pixel_bytes(converter->to),
                      count_px - x < PIECE_PX ? count_px - x : PIECE_PX);
}

void sample_converter_free(struct sample_converter *converter)
{
    color_transform_free(converter->transform);
    converter->transform = NULL;
}
