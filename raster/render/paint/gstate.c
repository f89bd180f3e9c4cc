#include "raster/render/paint/gstate.h"

#include "raster/plot/trace.h"

/* A finer line cannot carry a halftone, and would break up or vanish. */
enum { SCREENED_LINE_MIN_PX = 3 };

/* When antialiased: the width of a plot's pen that has none, and the faintest that a line may get.
 */
#define THINNEST_LINE_PLU (PLU_PER_INCH / 300)
#define FAINTEST_LINE_PX 0.125
/* In pixels of an antialiased output. Closer hatch lines or dashes are only a tone and moiré. */
#define SMOOTH_PERIOD_MIN_PX 2.0

/* A dash and a gap need a pixel each. */
#define DASH_PITCH_MIN_PX 2.0

/* In pixels of the output. A pattern that repeats within so few shows as no more than a tone. */
#define BLENDED_PATTERN_MAX_PX 4.0

static bool is_plain_paint(const struct gstate *gstate)
{
    return gstate->pattern == NULL && gstate->ink.rop == ROP_OVERWRITE;
}

/* Makes the ink cover only a share of each pixel. */
static void thin_ink_to(struct gstate *gstate, double share)
{
    if (gstate->alpha < ALPHA_OPAQUE) {
        gstate->alpha = (uint8_t)clamp(gstate->alpha * share + 0.5, 1, gstate->alpha);
        return;
    }
    if (!is_plain_paint(gstate) || share >= 0.995)
        return;
    if (!ink_is_see_through(&gstate->ink)) {
        gstate->ink.rgb = ink_tinted_rgb(&gstate->ink);
        gstate->ink.tint_percent = 100;
    }
    gstate->ink.tint_percent = (uint8_t)clamp(gstate->ink.tint_percent * share + 0.5, 1, 100);
    gstate->partial = BRUSH_COVERAGE_RGB;
}

/* Likewise, but ink that merges is made paler: where lines cross, the darker then shows. */
static void thin_dashed_ink_to(struct gstate *gstate, double share)
{
    if (gstate->pattern == NULL && gstate->ink.rop == ROP_MERGE && gstate->alpha == ALPHA_OPAQUE)
        gstate->ink.tint_percent = (uint8_t)ceil(gstate->ink.tint_percent * share);
    else
        thin_ink_to(gstate, share);
}

static void keep_hatch_tone(struct gstate *gstate, double scale, double cover)
{
    const int32_t sampling = gstate->mapping->sampling;
    const double width_plu = gstate->pixel_pen.stroke.width_plu;
    const double width_px = width_plu > 0 ? width_plu * scale : 1;
    const double spacing_px = gstate->style->hatch.spacing_plu * scale;
    const bool has_stripes = gstate->is_dashed && spacing_px <= width_px;
    if (sampling > 1 && is_plain_paint(gstate) && !has_stripes)
        gstate->is_hatched &= spacing_px >= SMOOTH_PERIOD_MIN_PX * sampling;
    if (gstate->is_hatched) {
        if (!gstate->is_dashed)
            thin_dashed_ink_to(gstate, cover);
        if (sampling > 1 && is_plain_paint(gstate))
            thin_ink_to(gstate, width_px);
    } else if (cover < 1) {
        thin_dashed_ink_to(gstate, hatch_cover(width_px, spacing_px, cover));
    } else if (is_plain_paint(gstate) && (sampling > 1 || width_px < 1)) {
        thin_ink_to(gstate, hatch_cover(width_px, spacing_px, 1));
    }
}

/* What is finer than the pixels keeps the tone that it has from afar. */
static void keep_tone(struct gstate *gstate, enum gstate_use use, bool is_made_solid)
{
    const struct plot_mapping *mapping = gstate->mapping;
    const struct pixel_pen *pen = &gstate->pixel_pen;
    const double scale = lesser(mapping->scale.x, mapping->scale.y);
    const double cover = dash_cover(&gstate->style->dash, &pen->stroke,
                                    pen->has_round_dots ? pen->stroke.width_plu : 1 / scale);
    if (use != USE_STROKES) {
        if (gstate->style->hatch.spacing_plu > 0)
            keep_hatch_tone(gstate, scale, cover);
        return;
    }
    if (!gstate->is_dashed && !is_made_solid)
        thin_dashed_ink_to(gstate, cover);
    if (mapping->sampling > 1)
        thin_ink_to(gstate,
                    greater(pen->stroke.width_plu * scale, FAINTEST_LINE_PX * mapping->sampling));
}

/* Translucent ink is then merged, so that it still hides nothing. */
static void make_solid(struct gstate *gstate, enum halftoning halftoning)
{
    gstate->ink = ink_made_solid(gstate->ink, halftoning == HALFTONE_MONO);
    if (gstate->alpha < ALPHA_OPAQUE && ink_tinted_rgb(&gstate->ink) != RGB_WHITE) {
        gstate->alpha = ALPHA_OPAQUE;
        gstate->ink.rop = ROP_MERGE;
    }
}

static void choose_ink(struct gstate *gstate, enum gstate_use use, enum halftoning halftoning)
{
    const bool has_lines = use == USE_STROKES || gstate->is_hatched;
    if (halftoning == HALFTONE_MONO && (has_lines || gstate->style->is_label))
        gstate->ink = ink_on_mono(gstate->style, gstate->pixel_pen.stroke.width_plu);
    const bool is_too_fine =
        use == USE_FINE_LETTERING ||
        (has_lines &&
         min32(gstate->pixel_pen.width_px, gstate->pixel_pen.height_px) < SCREENED_LINE_MIN_PX);
    const bool is_made_solid = halftoning != HALFTONE_NONE && is_too_fine;
    if (is_made_solid)
        make_solid(gstate, halftoning);
    if (is_plain_paint(gstate) && gstate->alpha == ALPHA_OPAQUE &&
        ink_is_see_through(&gstate->ink) && ink_tinted_rgb(&gstate->ink) != RGB_WHITE)
        gstate->partial = BRUSH_SHADE_RGB;
    keep_tone(gstate, use, is_made_solid);
    gstate->rgb = ink_tinted_rgb(&gstate->ink);
}

static void choose_lines(struct gstate *gstate, bool is_stroke)
{
    const struct style *style = gstate->style;
    const double scale = lesser(gstate->mapping->scale.x, gstate->mapping->scale.y);
    const double width_px = min32(gstate->pixel_pen.width_px, gstate->pixel_pen.height_px);
    const uint32_t dash_count = (style->dash.count + 1) / 2;
    const double period_px = dash_period(&style->dash) * scale;
    const double spacing_px = style->hatch.spacing_plu * scale;
    gstate->is_dashed = dash_count > 0 && period_px >= DASH_PITCH_MIN_PX * dash_count &&
                        period_px >= SMOOTH_PERIOD_MIN_PX * gstate->mapping->sampling &&
                        period_px >= dash_finest_period_plu(&gstate->pixel_pen.stroke) * scale;
    /* However close they are, dashed lines that overlap leave stripes. */
    if (!is_stroke)
        gstate->is_hatched =
            spacing_px > width_px || (spacing_px > 0 && gstate->is_dashed && width_px > 1);
}

double gstate_hatch_spacing_plu(const struct gstate *gstate)
{
    const double spacing_plu = gstate->style->hatch.spacing_plu;
    const double pixel_plu = 1 / lesser(gstate->mapping->scale.x, gstate->mapping->scale.y);
    const double width_plu =
        min32(gstate->pixel_pen.width_px, gstate->pixel_pen.height_px) * pixel_plu;
    return spacing_plu > width_plu / 2
               ? spacing_plu
               : greater(spacing_plu, greater(pixel_plu, HATCH_CLOSEST_WIDTHS * width_plu));
}

/* Antialiasing cannot average dots that fall between its samples: that would give moiré. */
static void blend_fine_pattern(struct gstate *gstate)
{
    const struct pattern *pattern = gstate->pattern;
    const double sampling = gstate->mapping->sampling;
    const double dot_px = pattern->dot_plu * gstate->mapping->scale.x;
    if (sampling == 1 || dot_px >= 1 ||
        dot_px * greater(pattern->width, pattern->height) > BLENDED_PATTERN_MAX_PX * sampling)
        return;
    const size_t count = (size_t)pattern->width * pattern->height;
    uint32_t mean = 0;
    for (uint32_t shift = 0; shift < 24; shift += 8) {
        uint64_t sum = 0;
        for (size_t i = 0; i < count; i++)
            sum += (pattern->rgb[i] == PATTERN_INK ? gstate->rgb : pattern->rgb[i]) >> shift & 0xff;
        mean |= (uint32_t)((double)sum / (double)count) << shift;
    }
    gstate->pattern = NULL;
    gstate->rgb = mean;
    gstate->ink.tint_percent = 0; /* as with shading, the page may show through */
}

struct gstate gstate_of(const struct plot_mapping *mapping, const struct style *style,
                        enum gstate_use use, enum halftoning halftoning)
{
    const struct plot *plot = mapping->plot;
    struct stroke stroke = style->stroke;
    stroke.width_plu = greater(stroke.width_plu, mapping->min_width_plu);
    if (stroke.width_plu == 0 && mapping->sampling > 1) {
        const double pixel_plu = mapping->sampling / mapping->scale.x;
        stroke.width_plu = plot->is_document
                               ? pixel_plu
                               : lesser(THINNEST_LINE_PLU / mapping->page_scale, pixel_plu);
    }
    struct gstate gstate = {
        .clip = pixel_box_intersection(
            mapping->clip, pixels_in(transform_box(&mapping->to_device, style->window))),
        .pixel_pen = pixel_pen_of(&stroke, mapping->scale, 1),
        .mapping = mapping,
        .style = style,
        .pattern = ink_pattern(plot, &style->ink),
        .ink = style->ink,
        .alpha = (uint8_t)(ALPHA_OPAQUE - min32(style->transparency, TRANSPARENCY_FULL - 1)),
        .bounds = transform_box(&mapping->to_device, box_intersection(style->window, plot->sheet)),
    };
    choose_lines(&gstate, use == USE_STROKES);
    choose_ink(&gstate, use, halftoning);
    if (gstate.pattern != NULL)
        blend_fine_pattern(&gstate);

    return gstate;
}

void gstate_load(struct gstate *gstate, const struct color_map *color_map)
{
    const struct screen_origin origin = gstate->mapping->screen_origin;
    if (gstate->alpha < ALPHA_OPAQUE)
        gstate->brush = color_map_alpha_brush(color_map, gstate->rgb, gstate->alpha,
                                              gstate->ink.rop == ROP_MERGE);
    else
        gstate->brush =
            gstate->partial != BRUSH_NONE
                ? color_map_partial_brush(color_map, &gstate->ink, gstate->partial, origin)
                : color_map_brush(color_map, &gstate->ink, gstate->rgb, RGB_BLACK, origin);
    gstate->needs_stencil = gstate->pattern != NULL || !brush_is_idempotent(&gstate->brush);
}

void gstate_note_colors(const struct gstate *gstate, struct color_map *color_map)
{
    if (gstate->alpha < ALPHA_OPAQUE)
        color_map_note_any_color(color_map, false);
    if (gstate->partial != BRUSH_NONE) {
        color_map_note_partial(color_map, &gstate->ink, gstate->partial);
        return;
    }
    const struct pattern *pattern = gstate->pattern;
    if (pattern == NULL) {
        color_map_note(color_map, &gstate->ink, gstate->rgb, RGB_BLACK);
        return;
    }
    for (size_t i = 0; i < (size_t)pattern->width * pattern->height; i++) {
        const uint32_t dot = pattern->rgb[i];
        if (i < 2 || dot != pattern->rgb[i - 2])
            color_map_note(color_map, &gstate->ink, dot == PATTERN_INK ? gstate->rgb : dot,
                           RGB_BLACK);
    }
}
