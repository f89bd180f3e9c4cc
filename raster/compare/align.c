#include "raster/compare/align.h"

#include "raster/compare/match.h"
#include "raster/render/render.h"

#define SAME_SIZE_PLU (1 * PLU_PER_MM)
/* A scan has a little more or less than the paper. */
#define SCAN_SIZE_SHARE 0.04
/* With this share of the ink in place there is nothing to look for. */
#define SETTLED_SHARE 0.98
/* Another pose is accepted only if it brings this share of the ink into place. */
#define LEAST_SHARE 0.3

/* A pose takes the moving plot's units to the fixed plot's. */
struct pose_choice {
    struct transform pose;
    uint32_t turn_deg;
    bool is_by_ink;
    double share;
    bool is_first; /* the way that the sheets were first laid */
};

struct aligner {
    struct sheet *fixed, *moving;
    double dpi;
    struct transform fixed_to_px, moving_to_px; /* of the maps that are being matched */
    struct matcher matcher;
};

struct transform box_to_px(struct box box, double dpi)
{
    const double scale = dpi / PLU_PER_INCH;
    return (struct transform){scale, 0, 0, -scale, -box.min.x * scale, box.max.y * scale};
}

struct page sheet_begin_page(const struct sheet *sheet, struct box box, struct placement *placement)
{
    const struct transform to_page =
        transform_then(sheet->pose, transform_translation(-box.min.x, -box.min.y));
    *placement = (struct placement){sheet->plot, to_page, transform_box(&to_page, sheet->clip),
                                    sheet->extent.sheet};
    budget_begin_page(sheet->budget, sheet->work_growth, sheet->ink.rows.count > 0);
    return (struct page){box_width(box), box_height(box), placement, 1, .budget = sheet->budget};
}

static bool render_sheet(struct sheet *sheet, struct transform pose, struct box box, double dpi,
                         struct failure *failure)
{
    sheet->pose = pose;
    sheet->warp = TRANSFORM_IDENTITY;
    struct placement placement;
    const struct page page = sheet_begin_page(sheet, box, &placement);
    return ink_map_render(&sheet->ink, &page, dpi, sheet->shading, failure);
}

/* It grows by whole pixels from its top left corner, so that the plot keeps its pixels. */
static struct box box_widened(struct box box, struct box other, double dpi)
{
    const double pixel_plu = PLU_PER_INCH / dpi;
    const struct box both = box_union(box, other);
    if (box_contains(box_grown(box, pixel_plu), both))
        return box;
    return (struct box){
        {box.min.x - ceil((box.min.x - both.min.x) / pixel_plu) * pixel_plu, both.min.y},
        {both.max.x, box.max.y + ceil((both.max.y - box.max.y) / pixel_plu) * pixel_plu}};
}

static bool sizes_match(const struct aligner *aligner, uint32_t turn_deg)
{
    const struct transform turn = transform_rotation(turn_deg);
    const struct box a = aligner->fixed->extent.sheet;
    const struct box b = transform_box(&turn, aligner->moving->extent.sheet);
    const double share =
        aligner->fixed->plot->is_scan || aligner->moving->plot->is_scan ? SCAN_SIZE_SHARE : 0;
    return fabs(box_width(a) - box_width(b)) <= SAME_SIZE_PLU + share * box_width(a) &&
           fabs(box_height(a) - box_height(b)) <= SAME_SIZE_PLU + share * box_height(a);
}

static struct point box_anchor(struct box box, struct point share)
{
    return (struct point){box.min.x + share.x * box_width(box),
                          box.min.y + share.y * box_height(box)};
}

static struct transform pose_by_anchor(struct box fixed, struct box moving, uint32_t turn_deg,
                                       struct point share)
{
    const struct transform turn = transform_rotation(turn_deg);
    const struct point shift =
        point_sub(box_anchor(fixed, share), box_anchor(transform_box(&turn, moving), share));
    return transform_then(turn, transform_translation(shift.x, shift.y));
}

/* A sheet that only follows the ink has no corner to go by, but a plotter's origin stays put. */
static bool share_an_origin(const struct sheet *fixed, const struct sheet *moving)
{
    return !(sheet_is_stated(fixed) && sheet_is_stated(moving)) &&
           !plot_is_whole_page(fixed->plot) && !plot_is_whole_page(moving->plot);
}

static struct transform fit_of_pose(const struct aligner *aligner, struct transform pose)
{
    return transform_then(
        transform_then(transform_inverse(aligner->fixed_to_px), transform_inverse(pose)),
        aligner->moving_to_px);
}

static struct transform pose_of_fit(const struct aligner *aligner, struct transform fit)
{
    return transform_then(transform_then(aligner->moving_to_px, transform_inverse(fit)),
                          transform_inverse(aligner->fixed_to_px));
}

/* It must be better by a margin, since the plainer ways are tried first. */
static void keep_if_better(const struct aligner *aligner, struct pose_choice tried,
                           struct pose_choice *best)
{
    const struct transform fit = fit_of_pose(aligner, tried.pose);
    tried.share = matcher_share(&aligner->matcher, &fit);
    const double margin = aligner->moving->plot->is_scan ? 0.005 : 0.02 + 0.2 * (1 - best->share);
    if (tried.share >= LEAST_SHARE && tried.share > best->share + margin)
        *best = tried;
}

static void try_corners(const struct aligner *aligner, uint32_t turn_deg, bool may_shift,
                        struct pose_choice *best)
{
    static const struct point anchors[] = {{0, 0}, {0, 1}, {1, 1}, {1, 0}, {0.5, 0.5}};
    const struct extent *fixed = &aligner->fixed->extent, *moving = &aligner->moving->extent;
    for (size_t i = 0; i < COUNT_OF(anchors) && (may_shift || turn_deg != 0); i++) {
        struct pose_choice tried = {
            pose_by_anchor(fixed->sheet, moving->sheet, turn_deg, anchors[i]),
            .turn_deg = turn_deg};
        keep_if_better(aligner, tried, best);
        if (!may_shift || box_is_empty(fixed->lines) || box_is_empty(moving->lines))
            continue;
        tried.pose = pose_by_anchor(fixed->lines, moving->lines, turn_deg, anchors[i]);
        tried.is_by_ink = true;
        keep_if_better(aligner, tried, best);
    }
}

/* From the best shift of all, and from the sheets as they lie, since a bare grid misleads the
 * first. */
static bool try_ink(struct aligner *aligner, uint32_t turn_deg, struct pose_choice *best,
                    struct failure *failure)
{
    const struct transform centered =
        pose_by_anchor(aligner->fixed->extent.sheet, aligner->moving->extent.sheet, turn_deg,
                       (struct point){0.5, 0.5});
    for (int start = 0; start < 1 + sizes_match(aligner, turn_deg); start++) {
        struct transform fit = fit_of_pose(aligner, centered);
        if ((start == 0 && !matcher_find_shift(&aligner->matcher, &fit, failure)) ||
            !matcher_refine(&aligner->matcher, aligner->moving->plot->is_scan, &fit, failure))
            return false;
        keep_if_better(aligner,
                       (struct pose_choice){pose_of_fit(aligner, fit), turn_deg, .is_by_ink = true},
                       best);
    }
    return true;
}

/* Where two drawings have the same place on their sheets to go by, a shift is a change. */
static bool search(struct aligner *aligner, struct pose_choice *best, struct failure *failure)
{
    const struct sheet *fixed = aligner->fixed, *moving = aligner->moving;
    const bool are_stated = sheet_is_stated(fixed) && sheet_is_stated(moving);
    const bool has_same_place =
        are_stated ? sizes_match(aligner, 0) : share_an_origin(fixed, moving);
    const bool may_shift = moving->shading->is_pixels || !has_same_place;
    if (!may_shift && best->share < SETTLED_SHARE) {
        /* Nor may a turn pass for the shift of a drawing that looks alike both ways up. */
        struct pose_choice shifted = *best;
        try_corners(aligner, 0, true, &shifted);
        best->share = shifted.share;
    }
    for (uint32_t turn_deg = 0; turn_deg < 360 && best->share < SETTLED_SHARE; turn_deg += 90)
        try_corners(aligner, turn_deg, may_shift, best);
    for (uint32_t turn_deg = 0; may_shift && turn_deg < 360 && best->share < SETTLED_SHARE;
         turn_deg += 90)
        if (!try_ink(aligner, turn_deg, best, failure))
            return false;
    return true;
}

/* What a scan has beyond the edge of the same paper is the scanner's. */
static struct box common_box(const struct aligner *aligner, const struct pose_choice *choice)
{
    const struct sheet *fixed = aligner->fixed, *moving = aligner->moving;
    if (moving->plot->is_scan && sheet_is_stated(fixed) && sizes_match(aligner, choice->turn_deg))
        return fixed->extent.sheet;
    const struct box ink =
        box_intersection(box_grown(moving->extent.ink, CROP_MARGIN_PLU), moving->extent.sheet);
    return box_widened(fixed->extent.sheet, box_round_transformed(&choice->pose, ink),
                       aligner->dpi);
}

/* The renderer turns and shifts the sheet, and the map is warped by what is left of the pose. */
static bool render_aligned(const struct aligner *aligner, const struct pose_choice *choice,
                           struct box box, struct failure *failure)
{
    struct sheet *moving = aligner->moving;
    const struct point middle = box_anchor(moving->extent.sheet, (struct point){0.5, 0.5});
    const struct point target = transform_point(&choice->pose, middle);
    const struct transform upright =
        pose_by_anchor((struct box){target, target}, (struct box){middle, middle}, choice->turn_deg,
                       (struct point){0, 0});
    const struct transform to_px = box_to_px(box, aligner->dpi);
    if (!render_sheet(moving, upright, box, aligner->dpi, failure))
        return false;
    if (!choice->is_by_ink || !moving->plot->is_scan)
        return true;
    moving->warp =
        transform_then(transform_then(transform_inverse(to_px), transform_inverse(choice->pose)),
                       transform_then(upright, to_px));
    return ink_map_warp(&moving->ink, &moving->warp, failure);
}

static void describe(const struct aligner *aligner, const struct pose_choice *choice,
                     struct alignment *alignment)
{
    const struct point half = {0.5, 0.5};
    const struct transform warp =
        transform_then(transform_rotation(-(double)choice->turn_deg), choice->pose);
    alignment->turn_deg = choice->turn_deg;
    alignment->is_by_ink = choice->is_by_ink;
    alignment->skew_deg = atan2(warp.yx, warp.xx) / RADIANS_PER_DEGREE;
    if (choice->is_by_ink)
        alignment->shift_plu = point_sub(
            transform_point(&choice->pose, box_anchor(aligner->moving->extent.sheet, half)),
            box_anchor(aligner->fixed->extent.sheet, half));
    alignment->sizes_differ = sheet_is_stated(aligner->fixed) && sheet_is_stated(aligner->moving) &&
                              !sizes_match(aligner, choice->turn_deg);
}

/* Most pairs need no alignment, and are then drawn only once. */
static bool align(struct aligner *aligner, struct alignment *alignment, struct failure *failure)
{
    struct sheet *fixed = aligner->fixed, *moving = aligner->moving;
    const struct transform first =
        share_an_origin(fixed, moving)
            ? TRANSFORM_IDENTITY
            : pose_by_anchor(fixed->extent.sheet, moving->extent.sheet, 0, (struct point){0, 0});
    struct pose_choice best = {.pose = first, .is_first = true};
    const struct box box = common_box(aligner, &best);
    if (!render_sheet(fixed, TRANSFORM_IDENTITY, box, aligner->dpi, failure) ||
        !render_sheet(moving, first, box, aligner->dpi, failure))
        return false;
    aligner->fixed_to_px = box_to_px(box, aligner->dpi);
    aligner->moving_to_px = transform_then(first, aligner->fixed_to_px);
    matcher_begin(&aligner->matcher, &fixed->ink, &moving->ink);
    best.share = matcher_share(&aligner->matcher, &TRANSFORM_IDENTITY);
    if (!search(aligner, &best, failure))
        return false;
    describe(aligner, &best, alignment);
    alignment->box = common_box(aligner, &best);
    alignment->is_unmoved = best.is_first;
    if (alignment->is_unmoved)
        return true;
    const bool is_same_box =
        point_equal(box.min, alignment->box.min) && point_equal(box.max, alignment->box.max);
    return (is_same_box ||
            render_sheet(fixed, TRANSFORM_IDENTITY, alignment->box, aligner->dpi, failure)) &&
           render_aligned(aligner, &best, alignment->box, failure);
}

bool sheets_align(struct sheet *fixed, struct sheet *moving, double dpi,
                  struct alignment *alignment, struct failure *failure)
{
    struct aligner *aligner = allocate(1, sizeof *aligner, failure);
    if (aligner == NULL)
        return false;
    aligner->fixed = fixed;
    aligner->moving = moving;
    aligner->dpi = dpi;
    moving->ink.twin = &fixed->ink;
    const bool is_aligned = align(aligner, alignment, failure);
    matcher_free(&aligner->matcher);
    free(aligner);
    return is_aligned;
}
