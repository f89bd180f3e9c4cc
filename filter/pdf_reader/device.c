#include "filter/pdf_reader/device.h"

#include <math.h>
#include <string.h>

#include "filter/pdf_reader/capture.h"
#include "filter/pdf_reader/colors.h"
#include "filter/pdf_reader/images.h"
#include "filter/pdf_reader/text.h"

uint32_t rgb_of(fz_context *context, fz_colorspace *space, const float *color,
                fz_color_params params)
{
    float parts[FZ_MAX_COLORS] = {0};
    if (space == fz_device_rgb(context))
        memcpy(parts, color, 3 * sizeof *parts);
    else if (space != NULL)
        fz_convert_color(context, space, color, fz_device_rgb(context), parts, NULL, params);
    uint32_t rgb = 0;
    for (int i = 0; i < 3; i++)
        rgb = rgb << 8 | (uint32_t)(255 * fz_clamp(parts[i], 0, 1) + 0.5F);
    return rgb;
}

/* The colorant None leaves no ink. */
static float alpha_in(fz_context *context, fz_colorspace *space, float alpha)
{
    const char *name = space != NULL &&
                               fz_colorspace_type(context, space) == FZ_COLORSPACE_SEPARATION &&
                               fz_colorspace_n(context, space) == 1
                           ? fz_colorspace_colorant(context, space, 0)
                           : NULL;
    return name != NULL && strcmp(name, "None") == 0 ? 0 : alpha;
}

static struct group *inner_group(struct record_device *self)
{
    return &self->groups[fz_mini(self->group_depth, GROUP_DEPTH_MAX - 1)];
}

void put_mark_paint(struct record_device *self, uint32_t rgb, float alpha)
{
    const struct group *group = inner_group(self);
    put_paint(self->output,
              (struct pdf_paint){self->text_rgb != NULL ? *self->text_rgb : rgb,
                                 alpha * group->alpha, group->merges, self->is_in_text});
}

/* ---- Marks ---- */

static void fill_path(fz_context *context, fz_device *device, const fz_path *path, int is_even_odd,
                      fz_matrix ctm, fz_colorspace *space, const float *color, float alpha,
                      fz_color_params params)
{
    struct record_device *self = (struct record_device *)device;
    float rgb[3];
    alpha = alpha_in(context, space, alpha);
    see_color(&self->output->spaces, &space, &color, rgb);
    if (capture_takes_mark(self)) {
        capture_place_mark(self, fz_bound_path(context, path, NULL, ctm));
        fz_fill_path(context, self->capture.device, path, is_even_odd, ctm, space, color, alpha,
                     params);
    } else if (writes_marks(self)) {
        put_mark_paint(self, rgb_of(context, space, color, params), alpha);
        put_matrix(self->output, ctm);
        gather_path(self->output, path, false);
        put_path(self->output, RECORD_FILL, is_even_odd);
    }
}

static void stroke_path(fz_context *context, fz_device *device, const fz_path *path,
                        const fz_stroke_state *stroke, fz_matrix ctm, fz_colorspace *space,
                        const float *color, float alpha, fz_color_params params)
{
    struct record_device *self = (struct record_device *)device;
    float rgb[3];
    alpha = alpha_in(context, space, alpha);
    see_color(&self->output->spaces, &space, &color, rgb);
    if (capture_takes_mark(self)) {
        capture_place_mark(self, fz_bound_path(context, path, stroke, ctm));
        fz_stroke_path(context, self->capture.device, path, stroke, ctm, space, color, alpha,
                       params);
    } else if (writes_marks(self)) {
        put_mark_paint(self, rgb_of(context, space, color, params), alpha);
        put_matrix(self->output, ctm);
        put_line(self->output, stroke);
        gather_path(self->output, path, true);
        put_path(self->output, RECORD_STROKE, false);
    }
}

static void fill_text(fz_context *context, fz_device *device, const fz_text *text, fz_matrix ctm,
                      fz_colorspace *space, const float *color, float alpha, fz_color_params params)
{
    struct record_device *self = (struct record_device *)device;
    float rgb[3];
    alpha = alpha_in(context, space, alpha);
    see_color(&self->output->spaces, &space, &color, rgb);
    if (capture_takes_mark(self)) {
        capture_place_mark(self, fz_bound_text(context, text, NULL, ctm));
        text_see_glyphs(self, text);
        fz_fill_text(context, self->capture.device, text, ctm, space, color, alpha, params);
    } else {
        text_draw(self, text,
                  &(struct text_look){TEXT_FILLED, ctm, rgb_of(context, space, color, params),
                                      .alpha = alpha});
    }
}

static void stroke_text(fz_context *context, fz_device *device, const fz_text *text,
                        const fz_stroke_state *stroke, fz_matrix ctm, fz_colorspace *space,
                        const float *color, float alpha, fz_color_params params)
{
    struct record_device *self = (struct record_device *)device;
    float rgb[3];
    alpha = alpha_in(context, space, alpha);
    see_color(&self->output->spaces, &space, &color, rgb);
    if (capture_takes_mark(self))
        fz_stroke_text(context, self->capture.device, text, stroke, ctm, space, color, alpha,
                       params);
    else
        text_draw(self, text,
                  &(struct text_look){TEXT_STROKED, ctm, rgb_of(context, space, color, params),
                                      alpha, stroke});
}

static void ignore_text(fz_context *context, fz_device *device, const fz_text *text, fz_matrix ctm)
{
    struct record_device *self = (struct record_device *)device;
    if (self->capture.device != NULL)
        fz_ignore_text(context, self->capture.device, text, ctm);
    else
        text_draw(self, text, &(struct text_look){TEXT_HIDDEN, ctm, .alpha = 1});
}

static void fill_shade(fz_context *context, fz_device *device, fz_shade *shade, fz_matrix ctm,
                       float alpha, fz_color_params params)
{
    struct record_device *self = (struct record_device *)device;
    capture_open(self, CAPTURE_PIXELS);
    capture_takes_mark(self);
    if (!writes_marks(self))
        see_shading(&self->output->spaces, shade);
    fz_fill_shade(context, self->capture.device, shade, ctm, alpha, params);
    capture_close(self);
}

static bool is_same_matrix(fz_matrix m, fz_matrix n)
{
    return m.a == n.a && m.b == n.b && m.c == n.c && m.d == n.d && m.e == n.e && m.f == n.f;
}

static void fill_image(fz_context *context, fz_device *device, fz_image *image, fz_matrix ctm,
                       float alpha, fz_color_params params)
{
    struct record_device *self = (struct record_device *)device;
    if (capture_takes_mark(self)) {
        self->capture.has_image = true;
        self->capture.image_count += is_same_matrix(ctm, self->capture.to_page);
        fz_image *seen = see_image(&self->output->spaces, image);
        fz_fill_image(context, self->capture.device, seen, ctm, alpha, params);
        fz_drop_image(context, seen);
    } else if (writes_marks(self)) {
        put_mark_paint(self, 0, alpha);
        put_matrix(self->output, ctm);
        if (self->mask != NULL)
            put_image(self->output, RECORD_MASK, self->mask);
        put_image(self->output, RECORD_IMAGE, image);
    }
}

static void fill_image_mask(fz_context *context, fz_device *device, fz_image *image, fz_matrix ctm,
                            fz_colorspace *space, const float *color, float alpha,
                            fz_color_params params)
{
    struct record_device *self = (struct record_device *)device;
    float rgb[3];
    alpha = alpha_in(context, space, alpha);
    see_color(&self->output->spaces, &space, &color, rgb);
    if (capture_takes_mark(self)) {
        self->capture.has_image = true;
        fz_fill_image_mask(context, self->capture.device, image, ctm, space, color, alpha, params);
    } else if (writes_marks(self)) {
        put_mark_paint(self, rgb_of(context, space, color, params), alpha);
        put_matrix(self->output, ctm);
        put_image(self->output, RECORD_STENCIL, image);
    }
}

/* ---- Clips and masks ---- */

static void clip_path(fz_context *context, fz_device *device, const fz_path *path, int is_even_odd,
                      fz_matrix ctm, fz_rect scissor)
{
    struct record_device *self = (struct record_device *)device;
    if (capture_goes_deeper(self)) {
        fz_clip_path(context, self->capture.device, path, is_even_odd, ctm, scissor);
    } else if (writes_marks(self)) {
        put_matrix(self->output, ctm);
        gather_path(self->output, path, false);
        put_path(self->output, RECORD_CLIP, is_even_odd);
    }
}

static void clip_text(fz_context *context, fz_device *device, const fz_text *text, fz_matrix ctm,
                      fz_rect scissor)
{
    struct record_device *self = (struct record_device *)device;
    if (capture_goes_deeper(self))
        fz_clip_text(context, self->capture.device, text, ctm, scissor);
    else if (writes_marks(self))
        text_clip(self, text, ctm);
}

static void clip_stroke_path(fz_context *context, fz_device *device, const fz_path *path,
                             const fz_stroke_state *stroke, fz_matrix ctm, fz_rect scissor)
{
    struct record_device *self = (struct record_device *)device;
    capture_open(self, CAPTURE_PIXELS);
    fz_clip_stroke_path(context, self->capture.device, path, stroke, ctm, scissor);
}

static void clip_stroke_text(fz_context *context, fz_device *device, const fz_text *text,
                             const fz_stroke_state *stroke, fz_matrix ctm, fz_rect scissor)
{
    struct record_device *self = (struct record_device *)device;
    capture_open(self, CAPTURE_PIXELS);
    fz_clip_stroke_text(context, self->capture.device, text, stroke, ctm, scissor);
}

/* An image that has a mask comes as this, the image, and the end of the clip. */
static void clip_image_mask(fz_context *context, fz_device *device, fz_image *image, fz_matrix ctm,
                            fz_rect scissor)
{
    struct record_device *self = (struct record_device *)device;
    if (capture_is_replayed(self)) {
        self->mask = image;
        return;
    }
    if (capture_open(self, CAPTURE_IMAGE_MASK))
        self->capture.to_page = ctm;
    fz_clip_image_mask(context, self->capture.device, image, ctm, scissor);
}

static void pop_clip(fz_context *context, fz_device *device)
{
    struct record_device *self = (struct record_device *)device;
    if (self->capture.device != NULL) {
        fz_pop_clip(context, self->capture.device);
        capture_close(self);
    } else if (self->mask != NULL) {
        self->mask = NULL;
    } else if (writes_marks(self)) {
        put_record(RECORD_POP_CLIP, NULL, 0);
    }
}

static void begin_mask(fz_context *context, fz_device *device, fz_rect area, int is_luminosity,
                       fz_colorspace *space, const float *backdrop, fz_color_params params)
{
    struct record_device *self = (struct record_device *)device;
    capture_open(self, CAPTURE_PIXELS);
    self->output->spaces.mask_depth++;
    fz_begin_mask(context, self->capture.device, area, is_luminosity, space, backdrop, params);
}

#if FZ_VERSION_MAJOR == 1 && FZ_VERSION_MINOR < 24
static void end_mask(fz_context *context, fz_device *device)
{
    struct record_device *self = (struct record_device *)device;
    self->output->spaces.mask_depth--;
    fz_end_mask(context, self->capture.device);
}
#else
static void end_mask(fz_context *context, fz_device *device, fz_function *transfer)
{
    struct record_device *self = (struct record_device *)device;
    self->output->spaces.mask_depth--;
    fz_end_mask_tr(context, self->capture.device, transfer);
}
#endif

/* ---- Groups, tiles and layers ---- */

static void begin_group(fz_context *context, fz_device *device, fz_rect area, fz_colorspace *space,
                        int is_isolated, int is_knockout, int blend, float alpha)
{
    struct record_device *self = (struct record_device *)device;
    const bool merges = blend == FZ_BLEND_MULTIPLY || blend == FZ_BLEND_DARKEN;
    const bool is_plain = merges || blend == FZ_BLEND_NORMAL;
    if (self->capture.device == NULL &&
        (capture_is_replayed(self) || self->purpose == FOR_STROKES ||
         (is_plain && alpha == 1 && !is_knockout))) {
        const struct group outer = *inner_group(self);
        self->group_depth++;
        *inner_group(self) =
            (struct group){outer.alpha * alpha, outer.merges || blend != FZ_BLEND_NORMAL};
        return;
    }
    if (capture_open(self, is_plain ? CAPTURE_GROUP : CAPTURE_BLEND))
        self->capture.marks_that_stay = alpha == 1 ? 2 : 1;
    self->capture.has_blend |= blend != FZ_BLEND_NORMAL;
    fz_begin_group(context, self->capture.device, area, space, is_isolated, is_knockout, blend,
                   alpha);
}

static void end_group(fz_context *context, fz_device *device)
{
    struct record_device *self = (struct record_device *)device;
    if (self->capture.device != NULL) {
        fz_end_group(context, self->capture.device);
        capture_close(self);
    } else if (self->group_depth > 0) {
        self->group_depth--;
    }
}

static int begin_tile(fz_context *context, fz_device *device, fz_rect area, fz_rect view,
                      float x_step, float y_step, fz_matrix ctm, int id)
{
    (void)id;
    struct record_device *self = (struct record_device *)device;
    if (capture_is_replayed(self))
        return 0;
    if (capture_open(self, CAPTURE_TILE)) {
        self->capture.area = area;
        self->capture.view = view;
        self->capture.step = (fz_point){fabsf(x_step), fabsf(y_step)};
        self->capture.to_page = ctm;
    }
    self->capture.has_tile = true;
    fz_begin_tile(context, self->capture.device, area, view, x_step, y_step, ctm);
    return 0;
}

static void end_tile(fz_context *context, fz_device *device)
{
    struct record_device *self = (struct record_device *)device;
    if (self->capture.device != NULL) {
        fz_end_tile(context, self->capture.device);
        capture_close(self);
    }
}

static const char **inner_layer(struct record_device *self)
{
    return &self->layers[fz_mini(self->layer_depth, LAYER_DEPTH_MAX - 1)];
}

static void put_layer_change(struct record_device *self, const char *before)
{
    if (!writes_marks(self) || *inner_layer(self) == before)
        return;
    fz_buffer *names = fz_new_buffer(self->output->context, 0);
    for (const char **layer = self->layers + 1; layer <= inner_layer(self); layer++)
        if (layer[0] != layer[-1])
            fz_append_data(self->output->context, names, *layer, strlen(*layer) + 1);
    put_record(RECORD_LAYER, names->data, names->len);
    fz_drop_buffer(self->output->context, names);
}

/* MuPDF calls any marked content a layer. Only optional content is one. */
static void begin_layer(fz_context *context, fz_device *device, const char *name)
{
    struct record_device *self = (struct record_device *)device;
    if (self->capture.device != NULL) {
        fz_begin_layer(context, self->capture.device, name);
        self->capture.layer_depth++;
        return;
    }
    const char *outer = *inner_layer(self), *known = outer;
    for (int i = 0, count = pdf_count_layers(context, self->document); name != NULL && i < count;
         i++) {
        const char *each = pdf_layer_name(context, self->document, i);
        if (each != NULL && strcmp(each, name) == 0)
            known = each;
    }
    self->layer_depth++;
    *inner_layer(self) = known;
    put_layer_change(self, outer);
}

static void end_layer(fz_context *context, fz_device *device)
{
    struct record_device *self = (struct record_device *)device;
    if (self->capture.device != NULL && self->capture.layer_depth > 0) {
        fz_end_layer(context, self->capture.device);
        self->capture.layer_depth--;
        return;
    }
    const char *inner = *inner_layer(self);
    self->layer_depth -= self->layer_depth > 0;
    put_layer_change(self, inner);
}

static void set_default_spaces(fz_context *context, fz_device *device,
                               fz_default_colorspaces *defaults)
{
    struct spaces *spaces = &((struct record_device *)device)->output->spaces;
    fz_keep_default_colorspaces(context, defaults);
    fz_drop_default_colorspaces(context, spaces->defaults);
    spaces->defaults = defaults;
}

static void drop_device(fz_context *context, fz_device *device)
{
    struct record_device *self = (struct record_device *)device;
    fz_drop_device(context, self->capture.device);
    fz_drop_display_list(context, self->capture.list);
    text_forget(self);
}

struct record_device *record_device_new(struct record_output *output, pdf_document *document,
                                        fz_rect page_box, enum page_purpose purpose, float dpi)
{
    struct record_device *self =
        (struct record_device *)fz_new_device_of_size(output->context, sizeof *self);
    *self = (struct record_device){
        .device = {.refs = 1,
                   .drop_device = drop_device,
                   .fill_path = fill_path,
                   .stroke_path = stroke_path,
                   .clip_path = clip_path,
                   .clip_stroke_path = clip_stroke_path,
                   .fill_text = fill_text,
                   .stroke_text = stroke_text,
                   .clip_text = clip_text,
                   .clip_stroke_text = clip_stroke_text,
                   .ignore_text = ignore_text,
                   .fill_shade = fill_shade,
                   .fill_image = fill_image,
                   .fill_image_mask = fill_image_mask,
                   .clip_image_mask = clip_image_mask,
                   .pop_clip = pop_clip,
                   .begin_mask = begin_mask,
                   .end_mask = end_mask,
                   .begin_group = begin_group,
                   .end_group = end_group,
                   .begin_tile = begin_tile,
                   .end_tile = end_tile,
                   .set_default_colorspaces = set_default_spaces,
                   .begin_layer = begin_layer,
                   .end_layer = end_layer},
        .output = output,
        .document = document,
        .purpose = purpose,
        .dpi = dpi,
        .page_box = page_box,
        .groups = {{.alpha = 1}},
        .blend_box = fz_empty_rect,
    };
    return self;
}
