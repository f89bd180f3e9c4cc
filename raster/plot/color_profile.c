#include "raster/plot/color_profile.h"

#include <endian.h>
#include <errno.h>
#include <lcms2.h>
#include <stdlib.h>
#include <string.h>

/* Places in a profile's header. */
enum { VERSION_AT = 8, CLASS_AT = 12, SPACE_AT = 16, DATE_AT = 24, HEADER_BYTES = 128 };

struct color_transform {
    cmsHTRANSFORM handle;
    /* For each level of gray, as Little CMS's own table has too few for a steep curve; or NULL. */
    void *grays;
    size_t sample_bytes;
};

static uint32_t word_at(const struct buffer *profile, size_t place)
{
    uint32_t word;
    memcpy(&word, profile->items + place, sizeof word);
    return be32toh(word);
}

/* These classes and versions are also those that PDF/A allows. */
uint32_t profile_color_count(const struct buffer *profile)
{
    if (profile->count < HEADER_BYTES || profile->count > PROFILE_BYTES_MAX ||
        word_at(profile, 0) > profile->count || profile->items[VERSION_AT] > 4)
        return 0;
    const uint32_t class = word_at(profile, CLASS_AT), space = word_at(profile, SPACE_AT);
    if (class != cmsSigInputClass && class != cmsSigDisplayClass && class != cmsSigOutputClass &&
        class != cmsSigColorSpaceClass)
        return 0;
    return space == cmsSigGrayData   ? GRAY_COLORS
           : space == cmsSigRgbData  ? RGB_COLORS
           : space == cmsSigCmykData ? CMYK_COLORS
                                     : 0;
}

/* With no `chromas`, of gray. */
static cmsHPROFILE profile_of_curve(double gamma, const double *chromas)
{
    static const double srgb[] = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    cmsToneCurve *curve =
        gamma > 0 ? cmsBuildGamma(NULL, gamma) : cmsBuildParametricToneCurve(NULL, 4, srgb);
    if (curve == NULL)
        return NULL;
    cmsHPROFILE profile = chromas == NULL
                              ? cmsCreateGrayProfile(cmsD50_xyY(), curve)
                              : cmsCreateRGBProfile(&(cmsCIExyY){chromas[0], chromas[1], 1},
                                                    &(cmsCIExyYTRIPLE){{chromas[2], chromas[3], 1},
                                                                       {chromas[4], chromas[5], 1},
                                                                       {chromas[6], chromas[7], 1}},
                                                    (cmsToneCurve *[]){curve, curve, curve});
    cmsFreeToneCurve(curve);
    return profile;
}

static void close_profile(cmsHPROFILE profile)
{
    if (profile != NULL)
        cmsCloseProfile(profile);
}

bool profile_make(uint32_t color_count, double gamma, const double chromas[8],
                  struct buffer *profile, struct failure *failure)
{
    /* A fixed one, so that the same input gives the same bytes. */
    static const uint8_t date[12] = {2000 >> 8, 2000 & 0xff, 0, 1, 0, 1};
    errno = 0;
    cmsHPROFILE made = profile_of_curve(gamma, color_count == GRAY_COLORS ? NULL : chromas);
    cmsUInt32Number size = 0;
    if (made != NULL && cmsSaveProfileToMem(made, NULL, &size) &&
        array_reserve(*profile, size, failure) &&
        cmsSaveProfileToMem(made, profile->items + profile->count, &size)) {
        memcpy(profile->items + profile->count + DATE_AT, date, sizeof date);
        profile->count += size;
    } else if (errno == ENOMEM) {
        fail_memory(failure);
    }
    close_profile(made);
    return failure->kind == FAILURE_NONE;
}

/* White stays the paper and black stays black, as when a viewer shows a PDF. */
static cmsHTRANSFORM open_handle(const struct buffer *profile, enum transform_use use)
{
    const uint32_t count = profile_color_count(profile), bytes = use == MANY_WORDS ? 2 : 1;
    const bool is_gray = count == GRAY_COLORS;
    const uint32_t space = is_gray ? PT_GRAY : count == RGB_COLORS ? PT_RGB : PT_CMYK;
    const uint32_t from_type = COLORSPACE_SH(space) | CHANNELS_SH(count) | BYTES_SH(bytes);
    const uint32_t flags = is_gray || use == FEW_BYTES ? cmsFLAGS_NOOPTIMIZE
                           : count == RGB_COLORS
                               ? cmsFLAGS_CLUT_PRE_LINEARIZATION | cmsFLAGS_HIGHRESPRECALC
                               : 0;
    cmsHPROFILE from = cmsOpenProfileFromMem(profile->items, (cmsUInt32Number)profile->count);
    cmsHPROFILE to = is_gray ? profile_of_curve(0, NULL) : cmsCreate_sRGBProfile();
    cmsHTRANSFORM handle = NULL;
    if (from != NULL && to != NULL)
        handle = cmsCreateTransform(from, from_type, to,
                                    is_gray      ? from_type
                                    : bytes == 2 ? TYPE_RGB_16
                                                 : TYPE_RGB_8,
                                    INTENT_RELATIVE_COLORIMETRIC,
                                    flags | cmsFLAGS_BLACKPOINTCOMPENSATION);
    close_profile(from);
    close_profile(to);
    return handle;
}

static bool list_grays(struct color_transform *transform, struct failure *failure)
{
    const uint32_t count = 1U << 8 * transform->sample_bytes;
    void *grays = transform->grays = allocate(count, transform->sample_bytes, failure);
    if (grays == NULL)
        return false;
    for (uint32_t level = 0; level < count; level++)
        if (transform->sample_bytes == 1)
            ((uint8_t *)grays)[level] = (uint8_t)level;
        else
            ((uint16_t *)grays)[level] = (uint16_t)level;
    cmsDoTransform(transform->handle, grays, grays, count);
    return true;
}

struct color_transform *color_transform_create(const struct buffer *profile, enum transform_use use,
                                               struct failure *failure)
{
    const uint32_t color_count = profile_color_count(profile);
    struct color_transform *transform =
        color_count > 0 ? allocate(1, sizeof *transform, failure) : NULL;
    if (transform == NULL)
        return NULL;
    transform->sample_bytes = use == MANY_WORDS ? 2 : 1;
    errno = 0;
    transform->handle = open_handle(profile, use);
    if (transform->handle == NULL && errno == ENOMEM)
        fail_memory(failure);
    if (transform->handle != NULL &&
        (color_count != GRAY_COLORS || use == FEW_BYTES || list_grays(transform, failure)))
        return transform;
    color_transform_free(transform);
    return NULL;
}

void color_transform_apply(const struct color_transform *transform, const void *in, void *out,
                           uint32_t count_px)
{
    if (transform->grays == NULL)
        cmsDoTransform(transform->handle, in, out, count_px);
    else if (transform->sample_bytes == 1)
        for (uint32_t x = 0; x < count_px; x++)
            ((uint8_t *)out)[x] = ((const uint8_t *)transform->grays)[((const uint8_t *)in)[x]];
    else
        for (uint32_t x = 0; x < count_px; x++)
            ((uint16_t *)out)[x] = ((const uint16_t *)transform->grays)[((const uint16_t *)in)[x]];
}

void color_transform_free(struct color_transform *transform)
{
    if (transform == NULL)
        return;
    if (transform->handle != NULL)
        cmsDeleteTransform(transform->handle);
    free(transform->grays);
    free(transform);
}
