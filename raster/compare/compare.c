#include "raster/compare/compare.h"

#include "raster/compare/align.h"
#include "raster/compare/detail/changes.h"
#include "raster/compare/difference.h"
#include "raster/compare/negative.h"
#include "raster/compare/overlay.h"
#include "raster/compare/tone/changes.h"

#define DRAWING_TOLERANCE_PLU (0.1 * PLU_PER_MM)
#define PIXELS_TOLERANCE_PLU (0.2 * PLU_PER_MM)
#define SCAN_TOLERANCE_PLU (0.25 * PLU_PER_MM)
#define TINT_PLU (0.6 * PLU_PER_MM)
/* Where lines cross in an image, one hides the other's colour for up to this far. */
#define CROSSING_PLU (0.75 * PLU_PER_MM)
/* A blurred edge on a scan may stray a pixel past the tolerance for up to this far. */
#define SLIVER_PLU (1.5 * PLU_PER_MM)
#define PLACE_CELL_PLU (3 * PLU_PER_MM)
/* In tolerances: the size of dirt on a scan, and of a gap in one of its lines. */
#define SPECK_TOLERANCES 2.5
#define GAP_TOLERANCES 1.0
/* And of a dot in a dashed line, which no two languages draw quite alike. */
#define DASH_TOLERANCES 5.0

struct page_comparer {
    const struct compare_setup *setup;
    struct plot *plots[REVISION_COUNT];
    struct shading shadings[REVISION_COUNT];
    struct sheet sheets[REVISION_COUNT];
    struct run_map only[REVISION_COUNT];
    struct alignment alignment;
    struct tone_changes tones;
};

static bool prepare_sheets(struct page_comparer *comparer, struct page_changes *changes,
                           struct failure *failure)
{
    const struct compare_setup *setup = comparer->setup;
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        const struct placement placement = {comparer->plots[i], TRANSFORM_IDENTITY,
                                            .clip = BOX_EVERYTHING};
        const struct page page = {.placements = &placement, .placement_count = 1};
        if (!page_draw_late_pixels(&page, setup->dpi, setup->context, failure))
            return false;
    }
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        const struct plot *model = comparer->plots[changes->is_in[i] ? i : 1 - i];
        const struct box clip = setup->ignores_sheets ? BOX_EVERYTHING : model->sheet;
        const struct extent extent = extent_of_plot(model, clip, CROP_MARGIN_PLU);
        comparer->sheets[i] = (struct sheet){
            comparer->plots[i], &comparer->shadings[i],       clip, extent, setup->budget,
            setup->work_growth, .ink.context = setup->context};
        changes->sizes_plu[i] = point_sub(extent.sheet.max, extent.sheet.min);
        changes->loses_ink[i] = changes->is_in[i] && extent.loses_ink;
    }
    return negatives_invert(comparer->sheets, comparer->plots, changes->is_negative, failure) &&
           shadings_prepare(comparer->plots, changes->is_negative, setup->are_of_one_language,
                            comparer->shadings, setup->context, failure);
}

/* The more exact of the two stays in place. If they are alike, the new one does. */
static enum revision choose_moved(const struct page_comparer *comparer)
{
    int roughness[REVISION_COUNT];
    for (size_t i = 0; i < REVISION_COUNT; i++)
        roughness[i] = comparer->setup->plots[i] == NULL
                           ? 3
                           : comparer->shadings[i].is_pixels + comparer->plots[i]->is_scan;
    return roughness[REVISION_NEW] > roughness[REVISION_OLD] ? REVISION_NEW : REVISION_OLD;
}

static bool are_rounded_alike(const struct page_comparer *comparer)
{
    return comparer->shadings[0].is_exact && comparer->setup->are_of_one_language &&
           comparer->alignment.is_unmoved;
}

static double coarsest_pixel_plu(const struct page_comparer *comparer)
{
    return greater(comparer->shadings[0].pixel_plu, comparer->shadings[1].pixel_plu);
}

static double choose_tolerance_plu(const struct page_comparer *comparer, enum revision moved)
{
    if (comparer->setup->tolerance_plu >= 0)
        return comparer->setup->tolerance_plu;
    if (comparer->shadings[moved].is_exact)
        return DRAWING_TOLERANCE_PLU;
    return clamp(1.5 * coarsest_pixel_plu(comparer),
                 comparer->plots[moved]->is_scan ? SCAN_TOLERANCE_PLU : PIXELS_TOLERANCE_PLU,
                 PLU_PER_MM);
}

static struct speck_sizes specks_of(const struct page_comparer *comparer, size_t revision,
                                    double tolerance_plu)
{
    const double px_per_plu = comparer->setup->dpi / PLU_PER_INCH;
    const double tolerance_px = tolerance_plu * px_per_plu;
    const double sliver_px = comparer->shadings[revision].is_clean ? 0 : SLIVER_PLU * px_per_plu;
    if (comparer->plots[revision]->is_scan)
        return (struct speck_sizes){SPECK_TOLERANCES * tolerance_px,
                                    SPECK_TOLERANCES *
                                        (greater(tolerance_plu, SCAN_TOLERANCE_PLU) * px_per_plu),
                                    sliver_px};
    const double gap_px = are_rounded_alike(comparer) ? 0 : GAP_TOLERANCES * tolerance_px;
    return (struct speck_sizes){gap_px, .dash_px = comparer->setup->are_of_one_language
                                                       ? gap_px
                                                       : DASH_TOLERANCES * tolerance_px};
}

static bool find_differences(struct page_comparer *comparer, double tolerance_plu,
                             struct failure *failure)
{
    struct run_map *only = comparer->only;
    const struct compare_setup *setup = comparer->setup;
    const double px_per_plu = setup->dpi / PLU_PER_INCH;
    const double tolerance_px = tolerance_plu * px_per_plu;
    /* The half pixel takes in the neighbours at the corners. */
    const double reach_px = round(tolerance_px) + 0.5;
    const bool is_strict = are_rounded_alike(comparer) && !comparer->shadings[0].keeps_some_order &&
                           !comparer->shadings[1].keeps_some_order;
    struct tolerances tolerances = {
        reach_px, is_strict ? reach_px : reach_px + CROSSING_PLU * px_per_plu,
        .colors_need_both = !is_strict, .has_widths = comparer->shadings[0].is_exact};
    const struct run_map *const inks[] = {&comparer->sheets[0].ink, &comparer->sheets[1].ink};
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        only[i] = (struct run_map){.width_px = inks[i]->width_px, .context = setup->context};
        tolerances.tint_px[i] =
            comparer->shadings[i].is_clean ? (int32_t)ceil(TINT_PLU * px_per_plu) : 0;
        tolerances.is_scan[i] = comparer->plots[i]->is_scan;
    }
    if (!difference_find(inks, tolerances, only, failure))
        return false;
    for (size_t i = 0; i < REVISION_COUNT; i++)
        if (!places_drop_specks(&only[i], specks_of(comparer, i, tolerance_plu), failure))
            return false;
    return true;
}

/* What the runs of ink have found keeps its exact shape, but for the dots of halftones. */
static bool add_tone_changes(struct page_comparer *comparer, const struct sheet_pair *pair,
                             struct failure *failure)
{
    struct tone_changes *tones = &comparer->tones;
    struct run_map *only = comparer->only;
    if (!tone_changes_find(pair, tones, failure))
        return false;
    for (size_t i = 0; i < REVISION_COUNT; i++)
        if (!difference_subtract(&only[i], &tones->halftones[i], 0, failure) ||
            !places_drop_specks(&only[i], specks_of(comparer, i, pair->tolerance_plu), failure))
            return false;
    for (size_t i = 0; i < REVISION_COUNT; i++)
        if (!difference_subtract(&tones->darker[i], &only[0], tones->blur_px, failure) ||
            !difference_subtract(&tones->darker[i], &only[1], tones->blur_px, failure) ||
            !places_drop_specks(&tones->darker[i], tones->specks, failure))
            return false;
    return difference_add(&only[0], &tones->darker[0], failure) &&
           difference_add(&only[1], &tones->darker[1], failure);
}

static bool find_changes(struct page_comparer *comparer, struct page_changes *changes,
                         struct failure *failure)
{
    const struct compare_setup *setup = comparer->setup;
    const struct shading *shadings = comparer->shadings;
    const struct sheet_pair pair = {comparer->sheets, 1 - changes->moved, comparer->alignment.box,
                                    setup->dpi, changes->tolerance_plu};
    if (!find_differences(comparer, changes->tolerance_plu, failure))
        return false;
    /* Between two drawings the runs tell every colour, unless parts of one are smoothed. */
    if ((!shadings[0].is_exact || shadings[0].is_smoothed || shadings[1].is_smoothed) &&
        !add_tone_changes(comparer, &pair, failure))
        return false;
    if (!shadings[0].is_exact && setup->tolerance_plu < 0 &&
        !detail_changes_add(&pair, comparer->only, &changes->may_miss_details, failure))
        return false;
    const int32_t cell_px = (int32_t)ceil(PLACE_CELL_PLU * setup->dpi / PLU_PER_INCH);
    if (!places_find(comparer->only, cell_px, &changes->places, failure))
        return false;
    places_merge_inner(&changes->places, cell_px);
    return true;
}

static void move_places(struct place_list *places, struct transform transform)
{
    for (size_t i = 0; i < places->count; i++)
        places->items[i].box = transform_box(&transform, places->items[i].box);
}

static bool draw(const struct page_comparer *comparer, size_t fixed,
                 const struct picture_setup *setup, struct plot **picture, struct failure *failure)
{
    struct plot *plot = comparer->plots[fixed];
    if (setup->kind == PICTURE_NONE)
        return true;
    if (!comparer->setup->prefers_vectors || setup->kind == PICTURE_BLACK ||
        setup->same->run_count == 0 || comparer->sheets[fixed].extent.loses_ink ||
        !overlay_suits(plot, setup))
        return (*picture = picture_of_changes(setup, failure)) != NULL;
    *picture = overlay_apply(plot, setup, failure) ? plot : NULL;
    return *picture != NULL;
}

static bool compare(struct page_comparer *comparer, struct page_changes *changes,
                    struct plot **picture, struct failure *failure)
{
    const struct compare_setup *setup = comparer->setup;
    const struct alignment *alignment = &comparer->alignment;
    if (!prepare_sheets(comparer, changes, failure))
        return false;
    changes->moved = choose_moved(comparer);
    struct sheet *moving = &comparer->sheets[changes->moved];
    struct sheet *fixed = &comparer->sheets[1 - changes->moved];
    if (!sheets_align(fixed, moving, setup->dpi, &comparer->alignment, failure))
        return false;
    changes->sizes_differ = alignment->sizes_differ;
    changes->turn_deg = alignment->turn_deg;
    changes->is_by_ink = alignment->is_by_ink;
    changes->shift_plu = alignment->shift_plu;
    changes->skew_deg = alignment->skew_deg;
    changes->tolerance_plu = choose_tolerance_plu(comparer, changes->moved);
    if (!find_changes(comparer, changes, failure))
        return false;
    run_map_clear(&moving->ink);

    const double pixel_plu = PLU_PER_INCH / setup->dpi;
    move_places(&changes->places, (struct transform){pixel_plu, 0, 0, -pixel_plu,
                                                     alignment->box.min.x, alignment->box.max.y});
    const struct picture_setup drawn = {setup->picture,  &fixed->ink,    fixed->shading->is_clean,
                                        comparer->only,  alignment->box, setup->dpi,
                                        &changes->places};
    if (!draw(comparer, 1 - changes->moved, &drawn, picture, failure))
        return false;
    const struct point corner =
        sheet_is_stated(fixed) ? fixed->extent.sheet.min : alignment->box.min;
    move_places(&changes->places, transform_translation(-corner.x, -corner.y));
    return true;
}

bool compare_pages(const struct compare_setup *setup, struct page_changes *changes,
                   struct plot **picture, struct failure *failure)
{
    struct page_comparer comparer = {.setup = setup};
    struct plot *blank = plot_create(&setup->context->limits, failure);
    *changes = (struct page_changes){0};
    *picture = NULL;
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        changes->is_in[i] = setup->plots[i] != NULL;
        comparer.plots[i] = changes->is_in[i] ? setup->plots[i] : blank;
    }
    const bool is_compared = blank != NULL && compare(&comparer, changes, picture, failure);
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        free(comparer.shadings[i].pen_colors.items);
        run_map_clear(&comparer.sheets[i].ink);
        run_map_clear(&comparer.only[i]);
    }
    tone_changes_free(&comparer.tones);
    plot_free(blank);
    return is_compared;
}
