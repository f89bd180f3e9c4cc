#include "filter/pdf_reader/lone_image.h"

#include "filter/pdf_reader/device.h"

/* The run is cut short by the first mark that a scan would not have. */
struct look_ahead {
    fz_device device;
    fz_cookie cookie;
    bool has_ground, has_image;
};

static void fill_path(fz_context *context, fz_device *device, const fz_path *path, int is_even_odd,
                      fz_matrix ctm, fz_colorspace *space, const float *color, float alpha,
                      fz_color_params params)
{
    (void)path, (void)is_even_odd, (void)ctm, (void)alpha;
    struct look_ahead *self = (struct look_ahead *)device;
    /* Each program that the page has been through may have laid its own white under it. */
    const bool is_white = rgb_of(context, space, color, params) == 0xffffff;
    self->cookie.abort |= (self->has_ground && !is_white) || self->has_image;
    self->has_ground |= !is_white;
}

static void stroke_path(fz_context *context, fz_device *device, const fz_path *path,
                        const fz_stroke_state *stroke, fz_matrix ctm, fz_colorspace *space,
                        const float *color, float alpha, fz_color_params params)
{
    (void)context, (void)path, (void)stroke, (void)ctm, (void)space, (void)color;
    (void)alpha, (void)params;
    ((struct look_ahead *)device)->cookie.abort = 1;
}

static void fill_text(fz_context *context, fz_device *device, const fz_text *text, fz_matrix ctm,
                      fz_colorspace *space, const float *color, float alpha, fz_color_params params)
{
    (void)context, (void)text, (void)ctm, (void)space, (void)color, (void)params;
    ((struct look_ahead *)device)->cookie.abort |= alpha > 0;
}

static void fill_image(fz_context *context, fz_device *device, fz_image *image, fz_matrix ctm,
                       float alpha, fz_color_params params)
{
    (void)context, (void)image, (void)ctm, (void)alpha, (void)params;
    struct look_ahead *self = (struct look_ahead *)device;
    self->cookie.abort |= self->has_image;
    self->has_image = true;
}

static void fill_image_mask(fz_context *context, fz_device *device, fz_image *image, fz_matrix ctm,
                            fz_colorspace *space, const float *color, float alpha,
                            fz_color_params params)
{
    (void)space, (void)color;
    fill_image(context, device, image, ctm, alpha, params);
}

bool page_is_one_image(fz_context *context, pdf_page *page)
{
    struct look_ahead *self = (struct look_ahead *)fz_new_device_of_size(context, sizeof *self);
    self->device.fill_path = fill_path;
    self->device.stroke_path = stroke_path;
    self->device.fill_text = fill_text;
    self->device.fill_image = fill_image;
    self->device.fill_image_mask = fill_image_mask;
    pdf_run_page_with_usage(context, page, &self->device, fz_identity, "Print", &self->cookie);
    const bool is_one = self->has_image && !self->cookie.abort;
    fz_close_device(context, &self->device);
    fz_drop_device(context, &self->device);
    return is_one;
}
