#include "raster/compare/compare.h"

#include "raster/compare/align.h"
#include "raster/compare/difference.h"
#include "raster/compare/fit.h"
#include "raster/compare/overlay.h"
#include "raster/compare/tone/changes.h"

#define DRAWING_TOLERANCE_PLU (0.1 * PLU_PER_MM)
#define CONVERTED_TOLERANCE_PLU (0.15 * PLU_PER_MM)
#define PIXELS_TOLERANCE_PLU (0.2 * PLU_PER_MM)
#define SCAN_TOLERANCE_PLU (0.25 * PLU_PER_MM)
/* The tolerance for images that turn out to fit this closely. */
#define CLOSE_TOLERANCE_PLU (0.1 * PLU_PER_MM)
/* If some parts do not, the rest is a little off too. */
#define LOOSE_TOLERANCE_GROWTH 1.5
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

enum { HALFTONE_RUNS_MIN = 200 };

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
    return shadings_prepare(comparer->plots, setup->are_of_one_language, comparer->shadings,
                            setup->context, failure);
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
        return are_rounded_alike(comparer) ? DRAWING_TOLERANCE_PLU : CONVERTED_TOLERANCE_PLU;
    return clamp(1.5 * coarsest_pixel_plu(comparer),
                 comparer->plots[moved]->is_scan ? SCAN_TOLERANCE_PLU : PIXELS_TOLERANCE_PLU,
                 PLU_PER_MM);
}

static struct speck_sizes specks_of(const struct page_comparer *comparer, size_t revision,
                                    double tolerance_plu)
{
    const double px_per_plu = comparer->setup->dpi / PLU_PER_INCH;
    const double tolerance_px = tolerance_plu * px_per_plu;
    if (comparer->plots[revision]->is_scan)
        return (struct speck_sizes){SPECK_TOLERANCES * tolerance_px,
                                    .dash_px =
                                        SPECK_TOLERANCES *
                                        (greater(tolerance_plu, SCAN_TOLERANCE_PLU) * px_per_plu)};
    const double gap_px = are_rounded_alike(comparer) ? 0 : GAP_TOLERANCES * tolerance_px;
    return (struct speck_sizes){gap_px, .dash_px = comparer->setup->are_of_one_language
                                                       ? gap_px
                                                       : DASH_TOLERANCES * tolerance_px};
}

/* Replaces `only`. */
static bool find_differences(struct page_comparer *comparer, double tolerance_plu,
                             struct run_map only[REVISION_COUNT], struct failure *failure)
{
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
        run_map_clear(&only[i]);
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

/* Only once the fit is judged, since these tell that a tolerance is too tight. */
static bool drop_dots_and_slivers(const struct page_comparer *comparer, double tolerance_plu,
                                  bool is_all_close, struct run_map only[REVISION_COUNT],
                                  struct failure *failure)
{
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        struct speck_sizes specks = specks_of(comparer, i, tolerance_plu);
        if (!comparer->shadings[i].is_clean)
            specks.sliver_px = SLIVER_PLU * comparer->setup->dpi / PLU_PER_INCH;
        /* By its tones, the stub of a digit on a tint is like a dot. But dots come in numbers. */
        const bool may_have_dots =
            !is_all_close || !comparer->plots[i]->is_scan || only[i].run_count >= HALFTONE_RUNS_MIN;
        if ((may_have_dots &&
             !difference_subtract(&only[i], &comparer->tones.halftones[i], 0, failure)) ||
            !places_drop_specks(&only[i], specks, failure))
            return false;
    }
    return true;
}

/* A changed digit may lie within the tolerance that a poor scan needs. */
static bool look_closer(struct page_comparer *comparer, struct page_changes *changes,
                        int32_t cell_px, struct failure *failure)
{
    const double tolerance_plu = greater(CLOSE_TOLERANCE_PLU, 1.1 * coarsest_pixel_plu(comparer));
    if (comparer->setup->tolerance_plu >= 0 || comparer->shadings[0].is_exact ||
        tolerance_plu >= changes->tolerance_plu)
        return true;
    struct run_map only[REVISION_COUNT] = {0};
    struct place_list found = {0}, toned = {0};
    struct fit fit = {0};
    const struct fit_setup setup = {&comparer->sheets[1 - changes->moved].ink,
                                    &found,
                                    {&changes->places, &toned},
                                    comparer->setup->dpi / 25.4,
                                    .has_tones = comparer->shadings[0].has_tones &&
                                                 comparer->shadings[1].has_tones};
    bool is_done = find_differences(comparer, tolerance_plu, only, failure) &&
                   places_find(only, cell_px, &found, failure) &&
                   places_find(comparer->tones.darker, cell_px, &toned, failure) &&
                   fit_judge(&setup, &fit, failure);
    const bool is_all_close = fit.is_close && fit.loose.run_count == 0;
    const double used_plu = is_all_close ? tolerance_plu : LOOSE_TOLERANCE_GROWTH * tolerance_plu;
    if (is_done && fit.is_close)
        is_done = (is_all_close || find_differences(comparer, used_plu, only, failure)) &&
                  drop_dots_and_slivers(comparer, used_plu, is_all_close, only, failure);
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        if (is_done && fit.is_close)
            is_done = difference_subtract(&only[i], &fit.loose, 0, failure) &&
                      difference_add(&comparer->only[i], &only[i], failure);
        run_map_clear(&only[i]);
    }
    if (is_all_close)
        changes->tolerance_plu = tolerance_plu;
    run_map_clear(&fit.loose);
    free(found.items);
    free(toned.items);
    return is_done;
}

/* What the runs of ink have found keeps its exact shape. */
static bool add_tone_changes(struct page_comparer *comparer, struct failure *failure)
{
    struct tone_changes *tones = &comparer->tones;
    for (size_t i = 0; i < REVISION_COUNT; i++)
        if (!difference_subtract(&tones->darker[i], &comparer->only[0], tones->blur_px, failure) ||
            !difference_subtract(&tones->darker[i], &comparer->only[1], tones->blur_px, failure) ||
            !places_drop_specks(&tones->darker[i], tones->specks, failure))
            return false;
    return difference_add(&comparer->only[0], &tones->darker[0], failure) &&
           difference_add(&comparer->only[1], &tones->darker[1], failure);
}

static bool find_changes(struct page_comparer *comparer, struct page_changes *changes,
                         struct failure *failure)
{
    const int32_t cell_px = (int32_t)ceil(PLACE_CELL_PLU * comparer->setup->dpi / PLU_PER_INCH);
    const struct tone_setup setup = {comparer->sheets, 1 - changes->moved, comparer->alignment.box,
                                     comparer->setup->dpi, changes->tolerance_plu};
    if (!find_differences(comparer, changes->tolerance_plu, comparer->only, failure) ||
        !places_find(comparer->only, cell_px, &changes->places, failure))
        return false;
    /* Between two drawings the runs tell every colour, unless parts of one are smoothed. */
    const struct shading *shadings = comparer->shadings;
    if ((!shadings[0].is_exact || shadings[0].is_smoothed || shadings[1].is_smoothed) &&
        !(tone_changes_find(&setup, &comparer->tones, failure) &&
          places_drop_specks(&comparer->tones.darker[0], comparer->tones.specks, failure) &&
          places_drop_specks(&comparer->tones.darker[1], comparer->tones.specks, failure) &&
          drop_dots_and_slivers(comparer, changes->tolerance_plu, false, comparer->only, failure) &&
          look_closer(comparer, changes, cell_px, failure) && add_tone_changes(comparer, failure) &&
          places_find(comparer->only, cell_px, &changes->places, failure)))
        return false;
    places_merge_inner(&changes->places, cell_px);
    changes->may_miss_details = comparer->setup->tolerance_plu < 0 &&
                                comparer->plots[changes->moved]->is_scan &&
                                changes->tolerance_plu > CLOSE_TOLERANCE_PLU;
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
