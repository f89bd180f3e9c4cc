#include "filter/pdf_reader/profiles.h"

#include <errno.h>
#include <lcms2.h>
#include <stdlib.h>
#include <string.h>

#include "filter/pdf_reader/record_writing.h"

enum {
    DATE_AT = 24,
    /* A table takes about as long to make as so many pixels take without one. */
    FEW_PIXELS_MAX = 1 << 17,
    /* The profiles of sRGB that are in use differ by so many levels. */
    SAME_LEVEL_GAP = 1
};

static cmsCIExyY chroma_at(fz_context *context, pdf_obj *numbers, int start)
{
    double xyz[3];
    for (int i = 0; i < 3; i++)
        xyz[i] = pdf_is_array(context, numbers) ? pdf_array_get_real(context, numbers, start + i)
                                                : (float)(i == start / 3);
    const double sum = xyz[0] + xyz[1] + xyz[2];
    return (cmsCIExyY){xyz[0] / sum, xyz[1] / sum, 1};
}

static cmsHPROFILE calibrated_profile(fz_context *context, pdf_obj *entries, bool is_gray)
{
    pdf_obj *gammas = pdf_dict_gets(context, entries, "Gamma");
    pdf_obj *matrix = pdf_dict_gets(context, entries, "Matrix");
    const cmsCIExyY white = chroma_at(context, pdf_dict_gets(context, entries, "WhitePoint"), 0);
    const cmsCIExyYTRIPLE primaries = {chroma_at(context, matrix, 0), chroma_at(context, matrix, 3),
                                       chroma_at(context, matrix, 6)};
    cmsToneCurve *curves[3];
    for (int i = 0; i < 3; i++) {
        const float gamma =
            pdf_to_real(context, is_gray ? gammas : pdf_array_get(context, gammas, i));
        curves[i] = cmsBuildGamma(NULL, gamma > 0 ? gamma : 1);
    }
    cmsHPROFILE made = is_gray ? cmsCreateGrayProfile(cmsD50_xyY(), curves[0])
                       : white.y > 0 && primaries.Red.x + primaries.Green.y + primaries.Blue.y > 0
                           ? cmsCreateRGBProfile(&white, &primaries, curves)
                           : NULL;
    cmsFreeToneCurveTriple(curves);
    return made;
}

fz_buffer *profile_bytes_of(fz_context *context, pdf_obj *space)
{
    /* A fixed one, so that the same input gives the same bytes. */
    static const uint8_t date[12] = {2000 >> 8, 2000 & 0xff, 0, 1, 0, 1};
    pdf_obj *family = pdf_array_get(context, space, 0), *details = pdf_array_get(context, space, 1);
    if (pdf_name_eq(context, family, PDF_NAME(ICCBased)))
        return pdf_is_stream(context, details) ? pdf_load_stream(context, details)
                                               : fz_new_buffer(context, 0);
    cmsHPROFILE made =
        space == NULL
            ? cmsCreateLab4Profile(NULL)
            : calibrated_profile(context, details, pdf_name_eq(context, family, PDF_NAME(CalGray)));
    cmsUInt32Number size = 0;
    const bool is_measured = made != NULL && cmsSaveProfileToMem(made, NULL, &size);
    fz_buffer *bytes = fz_new_buffer(context, size);
    if (is_measured && cmsSaveProfileToMem(made, bytes->data, &size)) {
        memcpy(bytes->data + DATE_AT, date, sizeof date);
        bytes->len = size;
    }
    if (made != NULL)
        cmsCloseProfile(made);
    return bytes;
}

static uint32_t pixel_type(const struct profile *profile, uint32_t sample_bytes)
{
    const uint32_t space = profile->type == FZ_COLORSPACE_GRAY   ? PT_GRAY
                           : profile->type == FZ_COLORSPACE_RGB  ? PT_RGB
                           : profile->type == FZ_COLORSPACE_CMYK ? PT_CMYK
                                                                 : PT_Lab;
    return COLORSPACE_SH(space) | CHANNELS_SH((uint32_t)profile->color_count) |
           BYTES_SH(sample_bytes);
}

/* With the intent that the library has for a scan, so that the two agree. */
static cmsHTRANSFORM open_transform(const struct profile *profile, uint32_t sample_bytes,
                                    uint32_t flags)
{
    cmsHPROFILE from = cmsOpenProfileFromMem(profile->bytes->data, (uint32_t)profile->bytes->len);
    if (from == NULL)
        return NULL;
    cmsHPROFILE to = cmsCreate_sRGBProfile();
    cmsHTRANSFORM transform = NULL;
    if (to != NULL) {
        transform = cmsCreateTransform(from, pixel_type(profile, sample_bytes), to, TYPE_RGB_8,
                                       INTENT_RELATIVE_COLORIMETRIC,
                                       flags | cmsFLAGS_BLACKPOINTCOMPENSATION);
        cmsCloseProfile(to);
    }
    cmsCloseProfile(from);
    return transform;
}

static void convert_exactly(const struct profile *profile, uint32_t sample_bytes, const void *in,
                            uint8_t *rgb, int count_px)
{
    cmsChangeBuffersFormat(profile->exact, pixel_type(profile, sample_bytes), TYPE_RGB_8);
    cmsDoTransform(profile->exact, in, rgb, (uint32_t)count_px);
}

static bool changes_levels(const struct profile *profile, int red, int green, int blue)
{
    const uint8_t before[] = {(uint8_t)red, (uint8_t)green, (uint8_t)blue};
    uint8_t after[3];
    convert_exactly(profile, 1, before, after, 1);
    return abs(after[0] - red) > SAME_LEVEL_GAP || abs(after[1] - green) > SAME_LEVEL_GAP ||
           abs(after[2] - blue) > SAME_LEVEL_GAP;
}

/* The colours keep off the edge of sRGB, where the least error shows as several levels. */
static bool differs_from_srgb(const struct profile *profile)
{
    bool differs = profile->type != FZ_COLORSPACE_GRAY && profile->type != FZ_COLORSPACE_RGB;
    for (int level = 0; !differs && level <= UINT8_MAX; level++)
        differs = changes_levels(profile, level, level, level);
    for (int i = 0; !differs && profile->type == FZ_COLORSPACE_RGB && i < 5 * 5 * 5; i++)
        differs = changes_levels(profile, UINT8_MAX - 54 * (i % 5), UINT8_MAX - 54 * (i / 5 % 5),
                                 UINT8_MAX - 54 * (i / 25));
    return differs;
}

struct profile *profile_open(fz_context *context, fz_buffer *bytes, fz_colorspace *space)
{
    struct profile opened = {bytes, space->type, .color_count = space->n};
    errno = 0;
    opened.exact = open_transform(&opened, 2, cmsFLAGS_NOOPTIMIZE);
    if (opened.exact == NULL && errno == ENOMEM)
        fz_throw(context, FZ_ERROR_GENERIC, "allocation failed for a colour profile");
    if (opened.exact == NULL)
        return NULL;
    opened.changes_colors = differs_from_srgb(&opened);
    for (int level = 0; space->type == FZ_COLORSPACE_GRAY && level <= UINT8_MAX; level++) {
        uint8_t rgb[3] = {0};
        convert_exactly(&opened, 1, &(uint8_t){(uint8_t)level}, rgb, 1);
        opened.grays[level] = rgb[1];
    }
    struct profile *profile = fz_malloc(context, sizeof *profile);
    *profile = opened;
    fz_keep_buffer(context, bytes);
    return profile;
}

void profile_convert_color(const struct profile *profile, const float *color, float rgb[3])
{
    uint16_t levels[4];
    uint8_t result[3];
    for (int i = 0; i < profile->color_count; i++) {
        const float share = profile->type != FZ_COLORSPACE_LAB ? color[i]
                            : i == 0                           ? color[i] / 100
                                                               : (color[i] + 128) / UINT8_MAX;
        levels[i] = (uint16_t)(UINT16_MAX * fz_clamp(share, 0, 1) + 0.5F);
    }
    convert_exactly(profile, 2, levels, result, 1);
    for (int i = 0; i < 3; i++)
        rgb[i] = (float)result[profile->type == FZ_COLORSPACE_GRAY ? 1 : i] / UINT8_MAX;
}

static void convert_pixels(const struct profile *profile, const uint8_t *in, uint8_t *out,
                           int count_px)
{
    if (profile->table != NULL)
        cmsDoTransform(profile->table, in, out, (uint32_t)count_px);
    else if (profile->type != FZ_COLORSPACE_GRAY)
        convert_exactly(profile, 1, in, out, count_px);
    else
        for (int x = 0; x < count_px; x++)
            out[x] = profile->grays[in[x]];
}

static void convert_with_alpha(const struct profile *profile, const uint8_t *in, uint8_t *out,
                               int out_count)
{
    const uint8_t alpha = out[out_count] = in[profile->color_count];
    uint8_t levels[4] = {0};
    for (int i = 0; i < profile->color_count; i++)
        levels[i] = divided_by_alpha(in[i], alpha);
    convert_pixels(profile, levels, out, 1);
    for (int i = 0; i < out_count; i++)
        out[i] = (uint8_t)fz_mul255(out[i], alpha);
}

fz_pixmap *profile_convert_pixmap(fz_context *context, struct profile *profile,
                                  const fz_pixmap *pixmap)
{
    const bool is_gray = profile->type == FZ_COLORSPACE_GRAY;
    if (pixmap->n - pixmap->alpha != profile->color_count)
        fz_throw(context, FZ_ERROR_GENERIC, "an image does not fit its colour space");
    fz_pixmap *result =
        fz_new_pixmap_with_bbox(context, is_gray ? fz_device_gray(context) : fz_device_rgb(context),
                                fz_pixmap_bbox(context, pixmap), NULL, pixmap->alpha);
    if ((pixmap->flags & FZ_PIXMAP_FLAG_INTERPOLATE) == 0)
        result->flags &= (uint8_t)~FZ_PIXMAP_FLAG_INTERPOLATE;
    profile->converted_px += (int64_t)pixmap->w * pixmap->h;
    if (!is_gray && profile->converted_px > FEW_PIXELS_MAX && profile->table == NULL)
        profile->table =
            open_transform(profile, 1,
                           profile->type == FZ_COLORSPACE_RGB
                               ? cmsFLAGS_HIGHRESPRECALC | cmsFLAGS_CLUT_PRE_LINEARIZATION
                               : cmsFLAGS_HIGHRESPRECALC);
    for (int y = 0; y < pixmap->h; y++) {
        const uint8_t *in = pixmap->samples + y * pixmap->stride;
        uint8_t *out = result->samples + y * result->stride;
        if (!pixmap->alpha)
            convert_pixels(profile, in, out, pixmap->w);
        for (int x = 0; pixmap->alpha && x < pixmap->w; x++, in += pixmap->n, out += result->n)
            convert_with_alpha(profile, in, out, result->n - 1);
    }
    return result;
}
