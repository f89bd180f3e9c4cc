#include "filter/pdf_reader/colors.h"

#include <string.h>

enum { RAMP_STEPS = 256 };

/* A byte of Lab is taken to run from 0 to 100 for L*, and from -128 to 127 for a* and b*. */
static void widen_lab_palette(struct spaces *spaces, fz_colorspace *space)
{
    fz_context *context = spaces->context;
    fz_colorspace *base = fz_colorspace_is_indexed(context, space) ? space_base(space) : NULL;
    if (!fz_colorspace_is_lab(context, base) || base == fz_device_lab(context))
        return;
    float range[4];
    spaces_find_range(spaces, base, range);
    uint8_t *entry = space->u.indexed.lookup;
    for (int index = 0; index <= space->u.indexed.high; index++, entry += 3)
        for (size_t i = 0; i < 2; i++) {
            const float low = range[2 * i], span = range[2 * i + 1] - low;
            entry[1 + i] = (uint8_t)fz_clamp(low + span * (float)entry[1 + i] / UINT8_MAX + 128.5F,
                                             0, UINT8_MAX);
        }
    space->u.indexed.base = fz_keep_colorspace(context, fz_device_lab(context));
    fz_drop_colorspace(context, base);
}

/* MuPDF takes Decode for shares of a byte, though it is in Lab's own units. */
static void widen_lab_image(struct spaces *spaces, fz_image *image)
{
    float *decode = image->decode;
    if (!fz_colorspace_is_lab(spaces->context, image->colorspace) ||
        fz_max(decode[0], decode[1]) <= 1)
        return;
    if (decode[2] == -128 && decode[3] == 127 && decode[4] == -128 && decode[5] == 127)
        spaces_find_range(spaces, image->colorspace, decode + 2);
    for (int i = 0; i < 6; i++)
        decode[i] = fz_clamp(i < 2 ? decode[i] / 100 : (decode[i] + 128) / UINT8_MAX, 0, 1);
    image->use_decode = true;
}

/* NULL for sRGB too, whose levels stay exactly as they are. */
static struct profile *changing_profile(struct spaces *spaces, fz_colorspace *space)
{
    if (!spaces->has_profiles)
        return NULL;
    widen_lab_palette(spaces, space);
    struct profile *profile = spaces_find_profile(spaces, space);
    return profile != NULL && profile->changes_colors ? profile : NULL;
}

/* MuPDF gives the index as a share of 255. */
static void look_up(const fz_colorspace *palette, float share, float *color)
{
    const fz_colorspace *base = palette->u.indexed.base;
    const int index = fz_clampi((int)(share * UINT8_MAX + 0.5F), 0, palette->u.indexed.high);
    const uint8_t *entry = palette->u.indexed.lookup + (size_t)base->n * (size_t)index;
    for (int i = 0; i < base->n; i++)
        color[i] = base->type != FZ_COLORSPACE_LAB ? (float)entry[i] / UINT8_MAX
                   : i == 0                        ? (float)entry[i] * 100 / UINT8_MAX
                                                   : (float)entry[i] - 128;
}

static void convert_color(fz_context *context, struct profile *profile, const fz_colorspace *space,
                          const float *color, float rgb[3])
{
    float parts[FZ_MAX_COLORS] = {0}, base_parts[FZ_MAX_COLORS] = {0};
    memcpy(parts, color, (size_t)space->n * sizeof *parts);
    for (const fz_colorspace *base; (base = space_base(space)) != NULL; space = base) {
        if (space->type == FZ_COLORSPACE_INDEXED)
            look_up(space, parts[0], base_parts);
        else
            space->u.separation.eval(context, space->u.separation.tint, parts, space->n, base_parts,
                                     base->n);
        memcpy(parts, base_parts, sizeof parts);
    }
    profile_convert_color(profile, parts, rgb);
}

void see_color(struct spaces *spaces, fz_colorspace **space, const float **color, float rgb[3])
{
    struct profile *profile = changing_profile(spaces, *space);
    if (profile == NULL)
        return;
    convert_color(spaces->context, profile, *space, *color, rgb);
    *space = spaces->srgb;
    *color = rgb;
}

/* ---- Shadings ---- */

struct tint {
    struct profile *profile;
    fz_colorspace *space;
};

static void evaluate_tint(fz_context *context, void *user, const float *color, int count,
                          float *rgb, int rgb_count)
{
    (void)count, (void)rgb_count;
    const struct tint *tint = user;
    convert_color(context, tint->profile, tint->space, color, rgb);
}

static void drop_tint(fz_context *context, void *tint)
{
    fz_drop_colorspace(context, ((struct tint *)tint)->space);
    fz_free(context, tint);
}

/* The corners of a mesh are still packed, so their space becomes one of tints, which we work out.
 */
static void see_mesh(struct spaces *spaces, struct profile *profile, fz_shade *shade)
{
    fz_context *context = spaces->context;
    struct tint *tint = fz_malloc(context, sizeof *tint);
    *tint = (struct tint){profile, shade->colorspace};
    fz_colorspace *space =
        fz_new_colorspace(context, FZ_COLORSPACE_SEPARATION, 0, tint->space->n, "profiled");
    space->u.separation.base = fz_keep_colorspace(context, spaces->srgb);
    space->u.separation.eval = evaluate_tint;
    space->u.separation.drop = drop_tint;
    space->u.separation.tint = tint;
    shade->colorspace = space;
}

/* A step of a ramp is a colour and then its alpha. */
static void see_step(fz_context *context, struct profile *profile, const fz_colorspace *space,
                     const float *step, float *rgba)
{
    const float alpha = step[space->n];
    convert_color(context, profile, space, step, rgba);
    rgba[3] = alpha;
}

#if FZ_VERSION_MAJOR == 1 && FZ_VERSION_MINOR < 25
static bool see_ramp(fz_context *context, struct profile *profile, fz_shade *shade)
{
    for (int i = 0; shade->use_function && i < RAMP_STEPS; i++)
        see_step(context, profile, shade->colorspace, shade->function[i], shade->function[i]);
    return shade->use_function;
}
#else
static bool see_ramp(fz_context *context, struct profile *profile, fz_shade *shade)
{
    if (shade->function_stride == 0)
        return false;
    float(*steps)[4] = fz_calloc(context, RAMP_STEPS, sizeof *steps);
    for (int i = 0; i < RAMP_STEPS; i++)
        see_step(context, profile, shade->colorspace, shade->function + i * shade->function_stride,
                 steps[i]);
    fz_free(context, shade->function);
    shade->function = steps[0];
    shade->function_stride = 4;
    return true;
}
#endif

void see_shading(struct spaces *spaces, fz_shade *shade)
{
    fz_context *context = spaces->context;
    struct profile *profile = changing_profile(spaces, shade->colorspace);
    if (profile == NULL)
        return;
    if (!see_ramp(context, profile, shade)) {
        see_mesh(spaces, profile, shade);
        return;
    }
    convert_color(context, profile, shade->colorspace, shade->background, shade->background);
    fz_drop_colorspace(context, shade->colorspace);
    shade->colorspace = fz_keep_colorspace(context, spaces->srgb);
}

/* ---- Images ---- */

struct seen_image {
    fz_image image;
    fz_image *own;
    struct profile *profile;
};

fz_pixmap *see_pixmap(fz_context *context, struct profile *profile, fz_pixmap *pixmap)
{
    for (bool is_seen = false; !is_seen;) {
        const enum fz_colorspace_type type = fz_colorspace_type(context, pixmap->colorspace);
        is_seen = type != FZ_COLORSPACE_INDEXED && type != FZ_COLORSPACE_SEPARATION;
        fz_pixmap *next = is_seen ? profile_convert_pixmap(context, profile, pixmap)
                          : type == FZ_COLORSPACE_INDEXED
                              ? fz_convert_indexed_pixmap_to_base(context, pixmap)
                              : fz_convert_separation_pixmap_to_base(context, pixmap);
        fz_drop_pixmap(context, pixmap);
        pixmap = next;
    }
    return pixmap;
}

static fz_pixmap *get_pixmap(fz_context *context, fz_image *image, fz_irect *part, int width_px,
                             int height_px, int *halvings)
{
    const struct seen_image *self = (struct seen_image *)image;
    return see_pixmap(
        context, self->profile,
        self->own->get_pixmap(context, self->own, part, width_px, height_px, halvings));
}

static size_t get_size(fz_context *context, fz_image *image)
{
    return fz_image_size(context, ((struct seen_image *)image)->own);
}

static void drop_image(fz_context *context, fz_image *image)
{
    fz_drop_image(context, ((struct seen_image *)image)->own);
}

fz_image *see_image(struct spaces *spaces, fz_image *image)
{
    fz_context *context = spaces->context;
    struct profile *profile =
        image->get_pixmap == get_pixmap ? NULL : changing_profile(spaces, image->colorspace);
    if (profile == NULL)
        return fz_keep_image(context, image);
    widen_lab_image(spaces, image);
    struct seen_image *self = (struct seen_image *)fz_new_image_of_size(
        context, image->w, image->h, 8,
        profile->type == FZ_COLORSPACE_GRAY ? fz_device_gray(context) : fz_device_rgb(context),
        image->xres, image->yres, image->interpolate, 0, NULL, NULL, NULL, sizeof *self, get_pixmap,
        get_size, drop_image);
    self->own = fz_keep_image(context, image);
    self->profile = profile;
    return &self->image;
}

fz_image *own_image(struct spaces *spaces, fz_image *image, struct profile **profile)
{
    if (image->get_pixmap != get_pixmap) {
        widen_lab_palette(spaces, image->colorspace);
        widen_lab_image(spaces, image);
        *profile = spaces_find_profile(spaces, image->colorspace);
        return image;
    }
    *profile = ((struct seen_image *)image)->profile;
    return ((struct seen_image *)image)->own;
}
