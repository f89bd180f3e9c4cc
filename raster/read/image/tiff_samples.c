#include "raster/read/image/tiff_samples.h"

#include <endian.h>
#include <string.h>

static uint32_t mapped_rgb(const struct tiff_samples *samples, uint32_t index)
{
    uint32_t rgb = 0;
    for (size_t i = 0; i < 3; i++)
        rgb = rgb << 8 | (uint32_t)samples->color_map[i][index] >> samples->map_shift;
    return rgb;
}

static bool find_color_map(TIFF *tiff, struct tiff_samples *samples)
{
    const uint16_t **map = samples->color_map;
    if (samples->bits > 16 || samples->format != SAMPLEFORMAT_UINT ||
        !TIFFGetField(tiff, TIFFTAG_COLORMAP, &map[0], &map[1], &map[2]))
        return false;
    for (size_t i = 0; i < (size_t)1 << samples->bits; i++)
        if ((map[0][i] | map[1][i] | map[2][i]) > UINT8_MAX)
            samples->map_shift = 8;
    return true;
}

static void find_alpha(TIFF *tiff, uint16_t sample_count, struct tiff_samples *samples)
{
    uint16_t extra_count = 0;
    const uint16_t *extras = NULL;
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
    samples->has_alpha = sample_count > samples->color_count && extra_count > 0 &&
                         extras[0] != EXTRASAMPLE_UNSPECIFIED;
    samples->is_premultiplied = samples->has_alpha && extras[0] == EXTRASAMPLE_ASSOCALPHA;
}

static void choose_layout(struct tiff_samples *samples)
{
    const bool is_gray = samples->photometric <= PHOTOMETRIC_MINISBLACK;
    const bool is_bare = samples->format == SAMPLEFORMAT_UINT && samples->plane_count == 1 &&
                         samples->stride == samples->color_count;
    if (is_bare && samples->color_count == 1 && 8 % samples->bits == 0) {
        samples->is_layout = true;
        samples->layout =
            gray_layout(samples->bits, samples->photometric == PHOTOMETRIC_MINISWHITE);
        for (uint32_t i = 0; !is_gray && i < 1U << samples->bits; i++)
            samples->layout.palette[i] = mapped_rgb(samples, i);
    } else {
        samples->is_layout = is_bare && samples->color_count == 3 && samples->bits == 8;
        samples->layout = is_gray ? gray_layout(8, false) : rgb_layout();
    }
}

bool tiff_samples_describe(TIFF *tiff, uint16_t photometric, struct tiff_samples *samples)
{
    const uint16_t sample_count = short_field(tiff, TIFFTAG_SAMPLESPERPIXEL);
    const uint16_t format = short_field(tiff, TIFFTAG_SAMPLEFORMAT);
    const bool is_cmyk =
        photometric == PHOTOMETRIC_SEPARATED && short_field(tiff, TIFFTAG_INKSET) == INKSET_CMYK;
    *samples =
        (struct tiff_samples){.photometric = photometric,
                              .format = format == SAMPLEFORMAT_VOID ? SAMPLEFORMAT_UINT : format,
                              .bits = short_field(tiff, TIFFTAG_BITSPERSAMPLE),
                              .color_count = is_cmyk                          ? 4
                                             : photometric == PHOTOMETRIC_RGB ? 3
                                                                              : 1};
    const uint16_t bits = samples->bits;
    const bool is_number =
        format == SAMPLEFORMAT_IEEEFP
            ? bits == 16 || bits == 24 || bits == 32 || bits == 64
            : format <= SAMPLEFORMAT_VOID && bits > 0 && (bits <= 32 || bits == 64);
    if (!is_number || (photometric > PHOTOMETRIC_PALETTE && !is_cmyk) ||
        sample_count < samples->color_count ||
        (photometric == PHOTOMETRIC_PALETTE && !find_color_map(tiff, samples)))
        return false;
    find_alpha(tiff, sample_count, samples);
    const bool is_apart = short_field(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    samples->stride = is_apart ? 1 : sample_count;
    samples->plane_count = is_apart ? (uint16_t)(samples->color_count + samples->has_alpha) : 1;
    choose_layout(samples);
    return true;
}

/* libtiff has put samples of whole bytes into the machine's order. Others run from the top bit. */
static inline uint64_t sample_at(const uint8_t *row, uint64_t index, uint32_t bits)
{
    uint64_t value = 0;
    if (bits % 8 == 0) {
        const uint8_t *bytes = row + index * (bits / 8);
        for (uint32_t i = 0; i < bits / 8; i++)
            value = value << 8 | bytes[BYTE_ORDER == LITTLE_ENDIAN ? bits / 8 - 1 - i : i];
        return value;
    }
    const uint64_t start = index * bits, end = start + bits;
    for (uint64_t at = start / 8; at < (end + 7) / 8; at++)
        value = value << 8 | row[at];
    return value >> (-end & 7) & ((UINT64_C(1) << bits) - 1);
}

/* What is negative, or too small to show, is 0. */
static double float_of(uint64_t value, uint32_t bits)
{
    const int exponent_bits = bits == 16 ? 5 : bits == 24 ? 7 : bits == 32 ? 8 : 11;
    const int fraction_bits = (int)bits - 1 - exponent_bits;
    const int exponent = (int)(value >> fraction_bits) - ((1 << (exponent_bits - 1)) - 1);
    const uint64_t one = UINT64_C(1) << fraction_bits;
    return value >> (bits - 1) != 0
               ? 0
               : ldexp((double)(one | (value & (one - 1))), exponent - fraction_bits);
}

static inline uint32_t level_of(const struct tiff_samples *samples, uint64_t value)
{
    const uint32_t bits = samples->bits;
    if (samples->format == SAMPLEFORMAT_IEEEFP)
        return (uint32_t)(lesser(float_of(value, bits), 1) * UINT8_MAX + 0.5);
    if (samples->format == SAMPLEFORMAT_INT)
        value ^= UINT64_C(1) << (bits - 1);
    if (bits == 8)
        return (uint32_t)value;
    if (bits >= 16)
        return ((uint32_t)(value >> (bits - 16)) + 128) / 257;
    const uint32_t most = (1U << bits) - 1;
    return ((uint32_t)value * UINT8_MAX + most / 2) / most;
}

static uint32_t rgb_of(const struct tiff_samples *samples, const uint32_t levels[], uint64_t first)
{
    switch (samples->photometric) {
    case PHOTOMETRIC_MINISWHITE:
        return (UINT8_MAX - levels[0]) * 0x010101;
    case PHOTOMETRIC_MINISBLACK:
        return levels[0] * 0x010101;
    case PHOTOMETRIC_PALETTE:
        return mapped_rgb(samples, (uint32_t)first);
    case PHOTOMETRIC_RGB:
        return levels[0] << 16 | levels[1] << 8 | levels[2];
    default:
        return rgb_of_cmyk(levels[0], levels[1], levels[2], levels[3]);
    }
}

/* Ink that is multiplied by its alpha is already as it looks on paper. */
static uint8_t on_paper(const struct tiff_samples *samples, uint32_t level, uint32_t alpha)
{
    const bool is_ink = samples->photometric == PHOTOMETRIC_MINISWHITE || samples->color_count == 4;
    if (!samples->is_premultiplied)
        level = (level * alpha + UINT8_MAX / 2) / UINT8_MAX;
    else if (is_ink)
        return (uint8_t)level;
    return (uint8_t)(level < alpha ? level + UINT8_MAX - alpha : UINT8_MAX);
}

void tiff_samples_convert(const struct tiff_samples *samples, const uint8_t *const planes[],
                          uint32_t count, uint8_t *row, uint32_t left_px)
{
    const size_t pixel_bits = samples->layout.bits_per_pixel;
    uint8_t *out = row + left_px * pixel_bits / 8;
    if (samples->is_layout) {
        memcpy(out, planes[0], (count * pixel_bits + 7) / 8);
        return;
    }
    const bool is_apart = samples->stride == 1;
    for (uint64_t x = 0; x < count; x++) {
        uint32_t levels[TIFF_PLANES_MAX] = {0};
        uint64_t value = 0;
        for (size_t i = (size_t)samples->color_count + samples->has_alpha; i-- > 0;) {
            value = is_apart ? sample_at(planes[i], x, samples->bits)
                             : sample_at(planes[0], x * samples->stride + i, samples->bits);
            levels[i] = level_of(samples, value);
        }
        const uint32_t rgb = rgb_of(samples, levels, value);
        for (size_t shift = pixel_bits; shift > 0; shift -= 8) {
            const uint32_t level = rgb >> (shift - 8) & UINT8_MAX;
            *out++ = samples->has_alpha ? on_paper(samples, level, levels[samples->color_count])
                                        : (uint8_t)level;
        }
    }
}
