#include "raster/read/svg/regions.h"

#include <stdlib.h>

#include "raster/read/pdf/regions.h"
#include "raster/read/svg/walk.h"

/* Past either of these, one region for a group is less work than those in it. */
enum { REGIONS_IN_GROUP_MAX = 1000 };
#define REGIONS_DEEP_MAX 4.0

/* The tangent of an angle too small to show in a blur. */
#define SLANT_MAX 0.02
/* A wide blur gets coarse pixels. Those of this one are still fine enough for what shares them. */
#define SHARED_DEVIATION_MAX_PLU (40 * PLU_PER_MM)

void svg_need_pixels(struct svg_walk *walk, int64_t offset, const char *message)
{
    struct svg_regions *regions = &walk->regions;
    if (regions->are_allowed)
        (void)array_push(regions->needs, ((struct svg_need){message, offset}), walk->failure);
    else
        svg_warn(&walk->log, offset, "%s", message);
}

void svg_need_all_pixels(struct svg_walk *walk, int64_t offset, const char *message)
{
    if (!walk->regions.are_allowed)
        svg_warn(&walk->log, offset, "%s", message);
    else if (walk->regions.root_need.message == NULL)
        walk->regions.root_need = (struct svg_need){message, offset};
}

void svg_widen_pixels(struct svg_walk *walk, struct box box)
{
    struct svg_place *place = walk->regions.place;
    if (place != NULL)
        place->reach = box_union(place->reach, box);
}

/* What is drawn from here on is the place's own. */
static void count_from_here(const struct svg_walk *walk, struct svg_place *place)
{
    place->mark_count = walk->builder.plot->marks.count;
    place->image_count = walk->builder.plot->images.count;
    place->need_count = walk->regions.needs.count;
    place->region_count = walk->regions.list.count;
    place->tally = walk->regions.tally;
}

void svg_begin_place(struct svg_walk *walk, struct svg_place *place)
{
    place->reach = place->source = BOX_EMPTY;
    count_from_here(walk, place);
    walk->regions.place = place;
}

static struct box box_of_range(const struct plot *plot, size_t first, size_t end)
{
    struct box box = BOX_EMPTY;
    for (size_t i = first; i < end; i++)
        box = box_union(box, mark_ink_box(plot, &plot->marks.items[i], BOX_EVERYTHING));
    return box;
}

struct box svg_box_of_marks(const struct plot *plot, size_t first_mark)
{
    return box_of_range(plot, first_mark, plot->marks.count);
}

static size_t first_run_from(const struct plot *plot, size_t first_mark)
{
    size_t first = plot->text_runs.count;
    while (first > 0 && plot->text_runs.items[first - 1].first_mark >= first_mark)
        first--;
    return first;
}

static struct box region_box(struct svg_walk *walk, const struct svg_place *place,
                             struct box marks_box)
{
    const struct plot *plot = walk->builder.plot;
    const struct box box = box_union(box_union(place->reach, place->source), marks_box);
    const struct box near_sheet = box_grown(plot->sheet, box_longer_side(plot->sheet));
    if (!box_is_empty(marks_box) && !box_contains(box_grown(near_sheet, PLU_PER_MM), marks_box))
        svg_warn(&walk->log, place->node->offset,
                 "an element with effects reaches far beyond the sheet, and is drawn only near it");
    return box_intersection(box, near_sheet);
}

/* The painter turns a region so that its first filter is upright, as librsvg needs all to be. */
static bool are_filters_in_line(const struct svg_regions *regions, const struct svg_place *place)
{
    const struct svg_filter_use *filters = regions->filters.items;
    const size_t first = (size_t)place->tally.filter_count;
    for (size_t i = first + 1; i < regions->filters.count; i++) {
        const struct transform turn =
            transform_then(filters[i].to_plot, transform_inverse(filters[first].to_plot));
        const double along = fabs(turn.xx) + fabs(turn.yy), across = fabs(turn.xy) + fabs(turn.yx);
        if (lesser(along, across) > SLANT_MAX * greater(along, across))
            return false;
    }
    return true;
}

static double widest_deviation_plu(const struct svg_regions *regions, const struct svg_place *place)
{
    double widest = 0;
    for (size_t i = (size_t)place->tally.filter_count; i < regions->filters.count; i++)
        widest = greater(widest, regions->filters.items[i].deviation_plu);
    return widest;
}

static void take_filters(struct svg_walk *walk, const struct svg_place *place,
                         struct svg_region *region)
{
    struct svg_regions *regions = &walk->regions;
    region->filter =
        (struct svg_filter_use){regions->filters.items[place->tally.filter_count].to_plot,
                                widest_deviation_plu(regions, place)};
    if (place->state->style.own.filter == NULL &&
        region->filter.deviation_plu > SHARED_DEVIATION_MAX_PLU) {
        region->filter.deviation_plu = SHARED_DEVIATION_MAX_PLU;
        svg_warn(&walk->log, place->node->offset,
                 "a blur of over 40 mm is painted together with other things, and may be narrower");
    }
    if (are_filters_in_line(regions, place)) {
        regions->has_slant |= !transform_keeps_boxes(&region->filter.to_plot);
        return;
    }
    region->filter.to_plot = TRANSFORM_IDENTITY;
    svg_warn(&walk->log, place->node->offset,
             "filters at different slants are painted together, so some blur the wrong way");
}

static bool has_too_many_regions(const struct svg_regions *regions, const struct svg_place *place)
{
    const size_t first = place->region_count;
    struct box all = BOX_EMPTY;
    double area = 0;
    for (size_t i = first; i < regions->list.count; i++) {
        const struct box box = regions->list.items[i].box;
        all = box_union(all, box);
        area += box_width(box) * box_height(box);
    }
    const size_t count = regions->list.count - first;
    return count > REGIONS_IN_GROUP_MAX ||
           (count > 1 && area > REGIONS_DEEP_MAX * box_width(all) * box_height(all) &&
            are_filters_in_line(regions, place) &&
            widest_deviation_plu(regions, place) <= SHARED_DEVIATION_MAX_PLU);
}

/* Their text stays, to be searched. */
static bool take_back_marks(struct svg_walk *walk, const struct svg_place *place,
                            const struct paint *paint)
{
    struct plot *plot = walk->builder.plot;
    const size_t first_run = first_run_from(plot, place->mark_count);
    size_t kept_count = first_run;
    plot_take_back(plot, place->mark_count, place->image_count);
    walk->regions.list.count = place->region_count;
    for (size_t i = first_run; i < plot->text_runs.count; i++) {
        struct text_run run = plot->text_runs.items[i];
        run.first_mark = (uint32_t)plot->marks.count;
        if (!builder_unseen_mark(&walk->builder, paint, run.origin, walk->failure))
            return false;
        run.mark_count = (uint32_t)plot->marks.count - run.first_mark;
        if (run.mark_count > 0)
            plot->text_runs.items[kept_count++] = run;
    }
    plot->text_runs.count = kept_count;
    return true;
}

/* librsvg applies the element's own opacity and clip, and the stand-in takes those round it. */
static bool make_region(struct svg_walk *walk, const struct svg_place *place, struct box marks_box,
                        struct svg_region region)
{
    struct svg_regions *regions = &walk->regions;
    const struct plot *plot = walk->builder.plot;
    struct paint paint = place->state->paint;
    paint.alpha = place->parent->paint.alpha;
    paint.clipping = place->parent->paint.clipping;
    region.first_run = first_run_from(plot, place->mark_count);
    region.has_filter = regions->tally.filter_count > place->tally.filter_count;
    region.frame = BOX_EMPTY;
    region.origin = (struct point){region.box.min.x, region.box.max.y};
    region.filter.to_plot = TRANSFORM_IDENTITY;
    if (region.has_filter) {
        region.frame = box_intersection(box_union(place->source, marks_box), region.box);
        take_filters(walk, place, &region);
    }
    region.is_loose = !box_is_empty(place->reach) || region.has_filter ||
                      regions->tally.mask_count > place->tally.mask_count ||
                      region.first_run < plot->text_runs.count;
    if (!take_back_marks(walk, place, &paint))
        return false;
    region.run_count = plot->text_runs.count - region.first_run;
    region.mark = (uint32_t)plot->marks.count;
    const struct transform to_plot = svg_rows_to_box(region.box);
    uint32_t image;
    return regions_add_stand_in(&walk->builder, &paint, &to_plot, &regions->stand_ins, &image,
                                walk->failure) &&
           (image == NO_IMAGE || array_push(regions->list, region, walk->failure));
}

static bool meet_needs(struct svg_walk *walk, const struct svg_place *place, bool is_only_fill)
{
    struct svg_regions *regions = &walk->regions;
    const struct box marks_box = svg_box_of_marks(walk->builder.plot, place->mark_count);
    const bool is_paintable = regions->tally.unpaintable_count == place->tally.unpaintable_count;
    const struct box box = is_paintable ? region_box(walk, place, marks_box) : BOX_EMPTY;
    const size_t need_end = regions->needs.count;
    regions->needs.count = place->need_count;
    if (box_width(box) > 0 && box_height(box) > 0)
        return make_region(
            walk, place, marks_box,
            (struct svg_region){place->node, place->parent->to_plot, place->parent->viewport, box,
                                .is_only_fill = is_only_fill,
                                .text_box = place->is_set_otherwise ? marks_box : BOX_EMPTY});
    for (size_t i = place->need_count; i < need_end; i++)
        svg_warn(&walk->log, regions->needs.items[i].offset, "%s", regions->needs.items[i].message);
    return true;
}

/* One that looks the same if it is drawn apart from the fill, and cannot need pixels itself. */
static bool has_plain_stroke(const struct svg_style *style)
{
    for (size_t i = 0; i < COUNT_OF(style->markers); i++)
        if (style->markers[i] != NULL)
            return false;
    return style->own.opacity == 1 && style->own.mask == NULL && style->own.filter == NULL &&
           style->stroke.server == NULL;
}

bool svg_end_fill(struct svg_walk *walk, const struct svg_state *state)
{
    struct svg_place *place = walk->regions.place;
    if (place == NULL || place->state != state || walk->regions.needs.count == place->need_count ||
        !has_plain_stroke(&state->style))
        return true;
    const bool is_met = meet_needs(walk, place, true);
    count_from_here(walk, place);
    return is_met;
}

bool svg_end_place(struct svg_walk *walk)
{
    struct svg_regions *regions = &walk->regions;
    const struct svg_place *place = regions->place;
    if (svg_parent(place->node) == NULL && regions->root_need.message != NULL)
        svg_need_pixels(walk, regions->root_need.offset, regions->root_need.message);
    return svg_is_sound(walk) &&
           ((regions->needs.count == place->need_count && !has_too_many_regions(regions, place)) ||
            meet_needs(walk, place, false));
}

void svg_regions_free(struct svg_regions *regions)
{
    free(regions->list.items);
    free(regions->needs.items);
    free(regions->filters.items);
    image_receiver_free(&regions->stand_ins);
}
