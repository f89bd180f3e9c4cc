#include "raster/render/paint/gstate.h"

#include "raster/plot/trace.h"

/* A finer line cannot carry a halftone, and would break up or vanish. */
enum { SCREENED_LINE_MIN_PX = 3 };

/* When antialiased: the width of a pen that has none, and the faintest that a line may get. */
#define THINNEST_LINE_PLU (PLU_PER_INCH / 300)
#define FAINTEST_LINE_PX 0.125
/* Closer hatch lines, in pixels of an antialiased output, show only as a tone and as moiré. */
#define HATCH_SPACING_MIN_PX 2.0

/* Finer dashes blur into a solid line, and would be endless work. */
#define DASH_PITCH_MIN_PX 2.0
#define DASH_PITCH_MIN_WIDTHS (1.0 / 64)
#define HATCH_DASH_CELL_MIN_PX 64.0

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

/* The share of a hatched area that its lines cover. */
static double hatch_cover(const struct style *style, double width_plu)
{
    const double period_plu = dash_period(&style->dash);
    double inked_plu = 0;
    for (uint32_t i = 0; i < style->dash.count; i += 2)
        inked_plu += greater(style->dash.lengths_plu[i], width_plu);
    return width_plu / style->hatch.spacing_plu *
           (period_plu > 0 ? lesser(inked_plu / period_plu, 1) : 1);
}

/* What is finer than the pixels keeps the tone that it has from afar. */
static void keep_tone(struct gstate *gstate, enum gstate_use use)
{
    const struct plot_mapping *mapping = gstate->mapping;
    const double scale = lesser(mapping->scale.x, mapping->scale.y);
    const double width_plu = gstate->pixel_pen.stroke.width_plu, width_px = width_plu * scale;
    const double spacing_px = gstate->style->hatch.spacing_plu * scale;
    const bool is_smooth = mapping->sampling > 1;
    if (use == USE_STROKES) {
        if (is_smooth)
            thin_ink_to(gstate, greater(width_px, FAINTEST_LINE_PX * mapping->sampling));
    } else if (spacing_px > 0 && width_px > 0 && is_plain_paint(gstate)) {
        const bool merges = is_smooth ? spacing_px < HATCH_SPACING_MIN_PX * mapping->sampling
                                      : !gstate->is_hatched && width_px < 1;
        gstate->is_hatched &= !merges;
        if (merges)
            thin_ink_to(gstate, hatch_cover(gstate->style, width_plu));
        else if (is_smooth && gstate->is_hatched)
            thin_ink_to(gstate, width_px);
    }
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
    if (halftoning != HALFTONE_NONE && is_too_fine)
        make_solid(gstate, halftoning);
    if (is_plain_paint(gstate) && gstate->alpha == ALPHA_OPAQUE &&
        ink_is_see_through(&gstate->ink) && ink_tinted_rgb(&gstate->ink) != RGB_WHITE)
        gstate->partial = BRUSH_SHADE_RGB;
    keep_tone(gstate, use);
    gstate->rgb = ink_tinted_rgb(&gstate->ink);
}

static void choose_lines(struct gstate *gstate, bool is_stroke)
{
    const struct style *style = gstate->style;
    const double scale = lesser(gstate->mapping->scale.x, gstate->mapping->scale.y);
    const double width_px = min32(gstate->pixel_pen.width_px, gstate->pixel_pen.height_px);
    const uint32_t dash_count = (style->dash.count + 1) / 2;
    const double pitch_px = dash_count ? dash_period(&style->dash) * scale / dash_count : 0;
    const double spacing_px = style->hatch.spacing_plu * scale;
    gstate->is_dashed = pitch_px >= greater(DASH_PITCH_MIN_PX, width_px * DASH_PITCH_MIN_WIDTHS);
    if (is_stroke)
        return;
    gstate->is_dashed &= pitch_px * spacing_px >= HATCH_DASH_CELL_MIN_PX;
    gstate->is_hatched = spacing_px > (gstate->is_dashed ? greater(1, width_px / 2) : width_px);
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
    if (stroke.width_plu == 0 && mapping->sampling > 1)
        stroke.width_plu =
            lesser(THINNEST_LINE_PLU / mapping->page_scale, mapping->sampling / mapping->scale.x);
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
