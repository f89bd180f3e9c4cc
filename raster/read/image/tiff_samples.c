#include "raster/read/image/tiff_samples.h"

#include <endian.h>
#include <string.h>
#include <unistd.h>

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

static void choose_result(struct tiff_samples *samples)
{
    const bool is_mapped = samples->photometric == PHOTOMETRIC_PALETTE;
    const bool is_plain = samples->format == SAMPLEFORMAT_UINT && samples->plane_count == 1 &&
                          samples->stride == samples->color_count + samples->has_alpha;
    samples->has_palette = is_plain && samples->stride == 1 && 8 % samples->bits == 0;
    samples->is_bare =
        samples->has_palette || (is_plain && (samples->bits == 8 || samples->bits == 16) &&
                                 !is_mapped && samples->photometric != PHOTOMETRIC_MINISWHITE);
    samples->result =
        (struct sample_format){.color_count = is_mapped ? RGB_COLORS : samples->color_count,
                               .sample_bytes = samples->bits > 8 ? 2 : 1,
                               .alpha = samples->is_premultiplied ? ALPHA_MULTIPLIED
                                        : samples->has_alpha      ? ALPHA_STRAIGHT
                                                                  : ALPHA_NONE,
                               .is_indexed = is_mapped && samples->has_palette};
    samples->pixel_bits =
        samples->has_palette ? samples->bits : 8 * (uint32_t)format_pixel_bytes(samples->result);
    if (!samples->has_palette)
        return;
    samples->palette = gray_layout(samples->bits, samples->photometric == PHOTOMETRIC_MINISWHITE);
    for (uint32_t i = 0; is_mapped && i < 1U << samples->bits; i++)
        samples->palette.palette[i] = mapped_rgb(samples, i);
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
    choose_result(samples);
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

/* In the bits of the result. */
static inline uint32_t level_of(const struct tiff_samples *samples, uint64_t value)
{
    const uint32_t bits = samples->bits, full = bits > 8 ? UINT16_MAX : UINT8_MAX;
    if (samples->format == SAMPLEFORMAT_IEEEFP)
        return (uint32_t)(lesser(float_of(value, bits), 1) * full + 0.5);
    if (samples->format == SAMPLEFORMAT_INT)
        value ^= UINT64_C(1) << (bits - 1);
    if (bits == 8)
        return (uint32_t)value;
    if (bits >= 16)
        return (uint32_t)(value >> (bits - 16));
    const uint32_t most = (1U << bits) - 1;
    return ((uint32_t)value * full + most / 2) / most;
}

/* `first` is the pixel's first sample as it stands. */
static void find_colors(const struct tiff_samples *samples, uint64_t first,
                        uint32_t levels[TIFF_PLANES_MAX])
{
    const bool is_deep = samples->bits > 8;
    if (samples->photometric == PHOTOMETRIC_MINISWHITE) {
        const uint32_t white = samples->is_premultiplied ? levels[1]
                               : is_deep                 ? UINT16_MAX
                                                         : UINT8_MAX;
        levels[0] = levels[0] < white ? white - levels[0] : 0;
    } else if (samples->photometric == PHOTOMETRIC_PALETTE) {
        levels[RGB_COLORS] = levels[1];
        for (size_t i = 0; i < RGB_COLORS; i++) {
            const uint32_t level =
                samples->color_map[i][first] * (samples->map_shift > 0 ? 1U : 0x101U);
            levels[i] = is_deep ? level : level >> 8;
        }
    }
}

static void copy_bare(const struct tiff_samples *samples, const uint8_t *in, size_t size,
                      uint8_t *out)
{
    if (samples->bits == 16 && BYTE_ORDER == LITTLE_ENDIAN)
        swab(in, out, (ssize_t)size);
    else
        memcpy(out, in, size);
}

void tiff_samples_convert(const struct tiff_samples *samples, const uint8_t *const planes[],
                          uint32_t count, uint8_t *row, uint32_t left_px)
{
    const size_t pixel_bits = samples->pixel_bits;
    uint8_t *out = row + left_px * pixel_bits / 8;
    if (samples->is_bare) {
        copy_bare(samples, planes[0], (count * pixel_bits + 7) / 8, out);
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
        find_colors(samples, value, levels);
        for (size_t i = 0; i < format_sample_count(samples->result); i++) {
            if (samples->bits > 8)
                *out++ = (uint8_t)(levels[i] >> 8);
            *out++ = (uint8_t)levels[i];
        }
    }
}
