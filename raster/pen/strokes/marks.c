#include "raster/pen/strokes/marks.h"

#include "raster/layout/pens.h"
#include "raster/pen/layer_pens.h"
#include "raster/pen/strokes/paths.h"
#include "raster/pen/strokes/runs.h"
#include "raster/pen/strokes/tools.h"
#include "raster/plot/masked_image.h"

enum { PATTERN_SAMPLES = 256, PATTERN_SAMPLE_STEP = 7919 };

enum warning_kind { CANNOT_CUT_IMAGE = 1, CANNOT_MERGE = 2 };

static bool is_first_warning(struct mark_drawer *drawer, enum warning_kind kind)
{
    const bool was_known = drawer->given_warnings & kind;
    drawer->given_warnings |= kind;
    return !was_known;
}

/* The colour as seen from afar. */
static uint32_t average_rgb(const struct plot *plot, const struct ink *ink)
{
    const uint32_t own = ink_tinted_rgb(ink);
    const struct pattern *pattern = ink_pattern(plot, ink);
    if (pattern == NULL)
        return own;
    const size_t size = (size_t)pattern->width * pattern->height;
    const size_t count = size < PATTERN_SAMPLES ? size : PATTERN_SAMPLES;
    uint32_t average = 0;
    for (unsigned shift = 0; shift < 24 && count > 0; shift += 8) {
        size_t sum = 0;
        for (size_t i = 0; i < count; i++) {
            const uint32_t rgb = pattern->rgb[i * PATTERN_SAMPLE_STEP % size];
            sum += (rgb == PATTERN_INK ? own : rgb) >> shift & 0xff;
        }
        average |= (uint32_t)(sum / count) << shift;
    }
    return average;
}

static bool draw_image(struct mark_drawer *drawer, const struct mark *mark, struct failure *failure)
{
    const struct plot *plot = drawer->placement->plot;
    if (!drawer->profile->has_blade)
        return runs_trace_image(drawer->sketcher, mark_image(plot, mark),
                                mark_style(plot, mark)->transparency, failure);
    if (is_first_warning(drawer, CANNOT_CUT_IMAGE))
        report_warning(drawer->sketcher->context, NO_OFFSET,
                       "an image cannot be cut, and is left out");
    return true;
}

bool pen_can_draw(bool has_blade, const struct plot *plot, const struct mark *mark)
{
    const unsigned merge = mark_style(plot, mark)->ink.rop & ROP_VECTOR_BITS;
    return mark->kind == MARK_IMAGE ? !has_blade
                                    : merge == MERGE_REPLACES || merge == MERGE_DARKENS;
}

static bool take_clip(struct mark_drawer *drawer, const struct mark *mark, struct failure *failure)
{
    struct sketcher *sketcher = drawer->sketcher;
    const struct plot *plot = drawer->placement->plot;
    const struct style *style = mark_style(plot, mark);
    if (style->clip == NO_CLIP)
        return true;
    if (!clip_region_take(&drawer->region, plot, style->clip,
                          sketcher_length(sketcher, drawer->profile->unit_plu), failure))
        return false;
    const double reach = stroke_reach_plu(&style->stroke) +
                         sketcher_length(sketcher, drawer->page->min_line_width_plu);
    if (!clip_region_holds(&drawer->region, box_grown(mark_box(plot, mark), reach)))
        sketcher->clip = &drawer->region;
    return work_meter_add(&drawer->region.meter, 0, failure);
}

static bool draw_mark(struct mark_drawer *drawer, const struct mark *mark, struct failure *failure)
{
    const struct plot *plot = drawer->placement->plot;
    if (!mark_is_visible(plot, mark) || !mark_may_reach(plot, mark, drawer->sketcher->visible))
        return true;
    const bool is_uncut = mark_style(plot, mark)->ink.pen == UNCUT_PEN;
    if (is_uncut && (mark->kind != MARK_FILL || !pen_can_draw(true, plot, mark)))
        return true;
    if (!take_clip(drawer, mark, failure))
        return false;
    if (mark->kind == MARK_IMAGE)
        return draw_image(drawer, mark, failure);
    const struct ink *ink = &mark_style(plot, mark)->ink;
    if (!pen_can_draw(drawer->profile->has_blade, plot, mark)) {
        if (is_first_warning(drawer, CANNOT_MERGE))
            report_warning(
                drawer->sketcher->context, NO_OFFSET,
                "a pen cannot do raster operation %u, so its marks are left out; convert "
                "the plot to an image and print that",
                ink->rop);
        return true;
    }
    struct style style = style_for_pen(plot, mark, drawer->goes_by_color);
    const bool has_blade = drawer->profile->has_blade;
    /*
     * Where pens go by number, a solid area is solid in whichever colour its stall holds. But a
     * blade keeps the colours of a layer apart.
     */
    const uint32_t stall = has_blade && style.layer != NO_LAYER
                               ? 0
                               : stall_by_number(drawer->sketcher->device, &style);
    struct ink loaded = *ink;
    if (stall != 0 && ink->rgb != RGB_WHITE)
        loaded.rgb = sketch_pen(drawer->sketcher->sketch, &drawer->profile->carousel, stall)->rgb;
    const uint32_t paper_rgb = has_blade ? drawer->cutting.paper_rgb : RGB_WHITE;
    uint32_t rgb = is_uncut ? paper_rgb : average_rgb(plot, &loaded);
    if (style.transparency > 0 && rgb != paper_rgb)
        rgb = rgb_faded(rgb, style.transparency);
    /* The paper's colour on bare paper is nothing. On other marks it is a hole, if it is opaque. */
    if (mark == drawer->cutting.background ||
        (rgb == paper_rgb &&
         (!style_is_opaque(&style) || (!has_blade && drawer->sketcher->sketch->spots.count == 0))))
        return true;
    return draw_path_mark(drawer, mark, &style, rgb, failure);
}

static bool draw_placement(struct mark_drawer *drawer, struct failure *failure)
{
    const struct placement *placement = drawer->placement;
    const struct plot *plot = placement->plot;
    const struct transform page_to_plot = transform_inverse(placement->plot_to_page);
    const struct box clip = transform_box(&page_to_plot, placement->clip);
    drawer->goes_by_color = layers_go_by_color(drawer->profile, plot);
    for (size_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        sketcher_aim(drawer->sketcher, placement->plot_to_page,
                     box_intersection(clip, mark_style(plot, mark)->window));
        if (!box_is_empty(drawer->sketcher->visible) && !draw_mark(drawer, mark, failure))
            return false;
    }
    return true;
}

static bool hide_covered_lines(struct mark_drawer *drawer, struct failure *failure)
{
    bool is_complete;
    const bool is_hidden = covers_apply(&drawer->covers, drawer->sketcher, &is_complete, failure);
    drawer->shows_hidden_lines |= !is_complete;
    covers_free(&drawer->covers);
    drawer->covers = (struct covers){0};
    return is_hidden;
}

/* Copies have nothing to do with each other, so each is cut alike. */
static bool cut_placement(struct mark_drawer *drawer, struct failure *failure)
{
    cutting_begin_copy(&drawer->cutting, drawer->sketcher, drawer->placement->plot);
    return draw_placement(drawer, failure) && hide_covered_lines(drawer, failure) &&
           cutting_end_copy(&drawer->cutting, drawer->sketcher, &drawer->region.meter, failure);
}

bool marks_draw(struct sketcher *sketcher, const struct page *page, struct failure *failure)
{
    struct mark_drawer drawer = {.sketcher = sketcher,
                                 .profile = &sketcher->device->profile,
                                 .page = page,
                                 .region.meter = {sketcher->context, page->budget, 0}};
    bool is_drawn = true;
    for (size_t i = 0; is_drawn && i < page->placement_count; i++) {
        drawer.placement = &page->placements[i];
        is_drawn = (drawer.profile->has_blade ? cut_placement : draw_placement)(&drawer, failure);
    }
    is_drawn = is_drawn && hide_covered_lines(&drawer, failure);
    if (is_drawn && drawer.shows_hidden_lines)
        report_warning(sketcher->context, NO_OFFSET,
                       "too many areas lie over each other; some lines that they hide will show");
    sketcher->clip = NULL;
    cutting_free(&drawer.cutting, sketcher);
    clip_region_free(&drawer.region);
    path_free(&drawer.cut);
    covers_free(&drawer.covers);
    path_free(&drawer.flat);
    path_free(&drawer.pieces);
    return is_drawn;
}
