/*
 * A loaded pen goes to the pen of the file that is most like it, and the others get spares. Each
 * sheet is planned alone, so that it comes out the same when a job is resumed there.
 */
#include "raster/pen/swaps.h"

#include "raster/layout/colors.h"
#include "raster/pen/device.h"
#include "raster/pen/layer_pens.h"
#include "raster/read/hpgl/state/pens.h"

#define SAME_WIDTH_PLU (0.01 * PLU_PER_MM)

/* Pens after this have the default colours of earlier ones. */
enum { LAST_PEN_OF_OWN_COLOR = 7 };

struct swap_planner {
    struct swaps *swaps;
    const struct device *device;
    bool is_taken_by_number[CAROUSEL_PENS_MAX + 1], is_taken_by_color[CAROUSEL_PENS_MAX + 1];
};

static struct wanted_pen wanted_by(const struct style *style)
{
    const bool has_number = style->ink.pen >= 1;
    return (struct wanted_pen){.number = has_number ? style->ink.pen : NO_PEN,
                               .rgb = style->ink.rgb,
                               .goes_by_number = has_number && !style->has_stated_color};
}

/* Its place in the list, or the list's length. */
static uint32_t index_of(const struct swaps *swaps, struct wanted_pen pen)
{
    uint32_t i = 0;
    for (; i < swaps->wanted_count; i++) {
        const struct wanted_pen *known = &swaps->wanted[i];
        if (known->number == pen.number && known->goes_by_number == pen.goes_by_number &&
            (pen.goes_by_number || known->rgb == pen.rgb ||
             (pen.number == NO_PEN && colors_are_near(known->rgb, pen.rgb))))
            break;
    }
    return i;
}

static void note_mark(struct swap_planner *planner, const struct placement *placement,
                      const struct mark *mark, const struct style *style)
{
    struct swaps *swaps = planner->swaps;
    if (mark->kind == MARK_IMAGE || style->ink.rgb == RGB_WHITE ||
        !mark_is_visible(placement->plot, mark))
        return;
    const uint32_t stall = device_stall_by_number(planner->device, style);
    if (stall != 0) {
        planner->is_taken_by_number[stall] = true;
        return;
    }
    const uint32_t index = index_of(swaps, wanted_by(style));
    if (index == WANTED_PENS_MAX) {
        swaps->lacks_pens = true;
        return;
    }
    struct wanted_pen *pen = &swaps->wanted[index];
    if (index == swaps->wanted_count) {
        swaps->wanted[swaps->wanted_count++] = wanted_by(style);
        /* A default colour was darkened for the screen, and the pen to ask for is the plain one. */
        if (pen->goes_by_number && pen->rgb == pens_classic_rgb(pen->number, PALETTE_READABLE))
            pen->rgb = pens_classic_rgb(pen->number, PALETTE_PURE);
    }
    if (mark->kind != MARK_STROKE || !style->has_stated_width)
        return;
    const float width_plu =
        (float)clamp(style->stroke.width_plu * transform_scale(&placement->plot_to_page),
                     PEN_WIDTH_LEAST_PLU, PEN_WIDTH_MOST_PLU);
    if (pen->width_plu == 0 || width_plu < pen->width_plu)
        pen->width_plu = width_plu;
}

/* Whether nothing on paper could tell them apart. A colour with no number has any width. */
static bool are_alike(const struct wanted_pen *a, const struct wanted_pen *b)
{
    if (a->goes_by_number || b->goes_by_number)
        return false;
    return a->rgb == b->rgb && (a->number == NO_PEN || b->number == NO_PEN ||
                                fabsf(a->width_plu - b->width_plu) < SAME_WIDTH_PLU);
}

/* The first pen that is like this one, which may be itself. */
static const struct wanted_pen *leader_of(const struct swaps *swaps, const struct wanted_pen *pen)
{
    const struct wanted_pen *leader = swaps->wanted;
    while (leader < pen &&
           !(are_alike(leader, pen) && (leader->number != NO_PEN || pen->number == NO_PEN)))
        leader++;
    for (const struct wanted_pen *later = pen + 1;
         leader->number == NO_PEN && later < swaps->wanted + swaps->wanted_count; later++)
        if (are_alike(later, pen))
            leader = later;
    return leader;
}

/* Colour counts before width. INFINITY if the stall will not do. */
static double mismatch(const struct swap_planner *planner, const struct wanted_pen *pen,
                       uint32_t number)
{
    const struct stall *stall = carousel_stall(&planner->device->profile.carousel, number);
    if (stall->rgb == RGB_WHITE || planner->is_taken_by_color[number] ||
        !pen_matches(stall, pen->rgb) ||
        (planner->is_taken_by_number[number] && !colors_are_near(stall->rgb, pen->rgb)))
        return INFINITY;
    return 1e6 * pen_distance(stall, pen->rgb) +
           (pen->width_plu > 0 ? fabs(pen->width_plu - stall->width_plu) : 0) +
           ((int32_t)number == pen->number ? 0 : SAME_WIDTH_PLU);
}

/* Gives out the one stall that fits best of all; false if none fits. */
static bool give_stall(struct swap_planner *planner, const bool *is_leader)
{
    struct swaps *swaps = planner->swaps;
    struct wanted_pen *best = NULL;
    uint32_t best_stall = 0;
    double least = INFINITY;
    for (uint32_t i = 0; i < swaps->wanted_count; i++) {
        struct wanted_pen *pen = &swaps->wanted[i];
        if (!is_leader[i] || pen->pen != 0 || pen->goes_by_number)
            continue;
        for (uint32_t stall = 1; stall <= planner->device->profile.carousel.count; stall++) {
            const double own = mismatch(planner, pen, stall);
            if (own < least) {
                least = own;
                best = pen;
                best_stall = stall;
            }
        }
    }
    if (best == NULL)
        return false;
    best->pen = (uint8_t)best_stall;
    planner->is_taken_by_color[best_stall] = true;
    return true;
}

static bool has_stall_color_alone(const struct swap_planner *planner, const struct wanted_pen *pen)
{
    const struct swaps *swaps = planner->swaps;
    const struct carousel *loaded = &planner->device->profile.carousel;
    const uint32_t rgb = carousel_stall(loaded, pen->pen)->rgb;
    for (const struct wanted_pen *other = swaps->wanted;
         other < swaps->wanted + swaps->wanted_count; other++)
        if (other != pen && other->pen != 0 && other->pen <= CAROUSEL_PENS_MAX &&
            carousel_stall(loaded, other->pen)->rgb == rgb)
            return false;
    return carousel_stall(loaded, carousel_choose(loaded, pen->rgb, 0, NO_PEN))->rgb == rgb;
}

static bool shares_color(const struct swaps *swaps, const struct wanted_pen *pen)
{
    for (const struct wanted_pen *other = swaps->wanted;
         other < swaps->wanted + swaps->wanted_count; other++)
        if (other != pen && other->rgb == pen->rgb && !are_alike(other, pen))
            return true;
    return false;
}

static bool is_color_loaded(const struct carousel *loaded, uint32_t rgb)
{
    return carousel_stall(loaded, carousel_choose(loaded, rgb, 0, NO_PEN))->rgb == rgb;
}

/* A spare has the usual width, unless its width is all that sets it apart. */
static void give_spare(struct swaps *swaps, const struct profile *profile, struct wanted_pen *pen)
{
    if (swaps->spares.count == SPARE_PENS_MAX) {
        swaps->lacks_pens = true;
        return;
    }
    const bool has_twin = shares_color(swaps, pen);
    const bool has_own_width = has_twin && !pen->goes_by_number && pen->width_plu > 0;
    swaps->spares.stalls[swaps->spares.count++] =
        (struct stall){.rgb = pen->rgb,
                       .file_pen = pen->goes_by_number ? pen->number : 0,
                       .width_plu = has_own_width ? pen->width_plu : profile->pen_width_plu};
    pen->pen = (uint8_t)(CAROUSEL_PENS_MAX + swaps->spares.count);
    swaps->names_numbers |=
        pen->goes_by_number && (has_twin || pen->number > LAST_PEN_OF_OWN_COLOR ||
                                is_color_loaded(&profile->carousel, pen->rgb));
}

void swaps_plan(struct device *device, const struct page *page)
{
    struct swaps *swaps = &device->swaps;
    *swaps = (struct swaps){0};
    struct swap_planner planner = {.swaps = swaps, .device = device};
    for (size_t i = 0; i < page->placement_count; i++) {
        const struct placement *placement = &page->placements[i];
        const struct plot *plot = placement->plot;
        const bool goes_by_color = layers_go_by_color(&device->profile, plot);
        for (size_t k = 0; k < plot->marks.count; k++) {
            const struct style style = style_for_pen(plot, &plot->marks.items[k], goes_by_color);
            note_mark(&planner, placement, &plot->marks.items[k], &style);
        }
    }

    bool is_leader[WANTED_PENS_MAX] = {false};
    for (uint32_t i = 0; i < swaps->wanted_count; i++)
        is_leader[i] = leader_of(swaps, &swaps->wanted[i]) == &swaps->wanted[i];
    while (give_stall(&planner, is_leader)) {
    }
    for (uint32_t i = 0; i < swaps->wanted_count; i++) {
        struct wanted_pen *pen = &swaps->wanted[i];
        if (pen->pen != 0)
            pen->goes_by_color = has_stall_color_alone(&planner, pen);
        else if (is_leader[i])
            give_spare(swaps, &device->profile, pen);
    }
    for (uint32_t i = 0; i < swaps->wanted_count; i++) {
        const struct wanted_pen *leader = leader_of(swaps, &swaps->wanted[i]);
        swaps->wanted[i].pen = leader->pen;
        swaps->wanted[i].goes_by_color = leader->goes_by_color;
    }
}

uint32_t swaps_pen(const struct swaps *swaps, const struct style *style)
{
    const uint32_t index = index_of(swaps, wanted_by(style));
    return index == swaps->wanted_count || style->ink.rgb == RGB_WHITE ||
                   swaps->wanted[index].goes_by_color
               ? 0
               : swaps->wanted[index].pen;
}
