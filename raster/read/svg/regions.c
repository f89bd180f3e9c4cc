#include "raster/read/svg/regions.h"

#include <stdlib.h>

#include "raster/read/pdf/regions.h"
#include "raster/read/svg/markup.h"
#include "raster/read/svg/painting.h"
#include "raster/read/svg/walk.h"

/* Past either of these, one region for a group is less work than those in it. */
enum { REGIONS_IN_GROUP_MAX = 1000 };
#define REGIONS_DEEP_MAX 4.0

/* Of a side: how far a region goes past the sheet, and how much longer librsvg may set a line. */
#define SHEET_SLACK 0.25
#define TEXT_SLACK 0.15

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
    walk->regions.reach = box_union(walk->regions.reach, box);
}

struct svg_region_start svg_begin_place(struct svg_walk *walk, const struct svg_node *node)
{
    struct svg_regions *regions = &walk->regions;
    const struct plot *plot = walk->builder.plot;
    const struct svg_region_start start = {regions->place,        regions->reach,
                                           plot->marks.count,     plot->images.count,
                                           regions->needs.count,  regions->list.count,
                                           regions->filter_count, regions->unpaintable_count};
    regions->place = node;
    regions->reach = BOX_EMPTY;
    return start;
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

static struct box region_box(const struct svg_walk *walk, size_t first_mark, struct box window)
{
    const struct plot *plot = walk->builder.plot;
    struct box reach = walk->regions.reach;
    for (size_t i = first_run_from(plot, first_mark); i < plot->text_runs.count; i++) {
        const struct text_run *run = &plot->text_runs.items[i];
        const struct box line =
            box_of_range(plot, run->first_mark, run->first_mark + run->mark_count);
        if (!box_is_empty(line))
            reach = box_union(reach, box_grown(line, TEXT_SLACK * box_longer_side(line)));
    }
    /* What may well be blank must not count as ink outside the sheet. */
    struct box box =
        walk->regions.are_marks_astray ? BOX_EMPTY : svg_box_of_marks(plot, first_mark);
    if (box_overlaps(reach, plot->sheet))
        box = box_union(box, box_intersection(reach, plot->sheet));
    const struct box near_sheet =
        box_grown(plot->sheet, SHEET_SLACK * box_longer_side(plot->sheet));
    return box_intersection(box_intersection(box, window), near_sheet);
}

static bool has_too_many_regions(const struct svg_regions *regions, size_t first)
{
    struct box all = BOX_EMPTY;
    double area = 0;
    for (size_t i = first; i < regions->list.count; i++) {
        const struct box box = regions->list.items[i].box;
        all = box_union(all, box);
        area += box_width(box) * box_height(box);
    }
    const size_t count = regions->list.count - first;
    return count > REGIONS_IN_GROUP_MAX ||
           (count > 1 && area > REGIONS_DEEP_MAX * box_width(all) * box_height(all));
}

/* Their text stays, to be searched. */
static bool take_back_marks(struct svg_walk *walk, const struct svg_region_start *start,
                            const struct paint *paint)
{
    struct plot *plot = walk->builder.plot;
    const size_t first_run = first_run_from(plot, start->mark_count);
    size_t kept_count = first_run;
    if (first_run < plot->text_runs.count && outlines_has_private_font(&walk->fonts))
        svg_warn(&walk->log, walk->regions.place->offset,
                 "text with effects can use only the system's fonts; install its font in "
                 "/usr/local/share/fonts");
    plot_take_back(plot, start->mark_count, start->image_count);
    walk->regions.list.count = start->region_count;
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
static bool make_region(struct svg_walk *walk, const struct svg_region_start *start,
                        const struct svg_state *parent, const struct svg_state *state,
                        struct box box)
{
    struct svg_regions *regions = &walk->regions;
    struct paint paint = state->paint;
    paint.alpha = parent->paint.alpha;
    paint.clipping = parent->paint.clipping;
    struct svg_region region = {regions->place, parent->to_plot, parent->viewport, box,
                                .has_filter = regions->filter_count > start->filter_count};
    const struct transform to_plot = {box_width(box), 0, 0, -box_height(box), box.min.x, box.max.y};
    return take_back_marks(walk, start, &paint) &&
           regions_add_stand_in(&walk->builder, &paint, &to_plot, &regions->stand_ins,
                                &region.image, walk->failure) &&
           (region.image == NO_IMAGE || array_push(regions->list, region, walk->failure));
}

bool svg_end_place(struct svg_walk *walk, const struct svg_region_start *start,
                   const struct svg_state *parent, const struct svg_state *state)
{
    struct svg_regions *regions = &walk->regions;
    if (start->outer_place == NULL && regions->root_need.message != NULL)
        svg_need_pixels(walk, regions->root_need.offset, regions->root_need.message);
    if (regions->needs.count > start->need_count ||
        has_too_many_regions(regions, start->region_count)) {
        const struct box box = region_box(walk, start->mark_count, state->paint.clipping.window);
        const bool is_painted = regions->unpaintable_count == start->unpaintable_count &&
                                box_width(box) > 0 && box_height(box) > 0;
        if (is_painted && !make_region(walk, start, parent, state, box))
            return false;
        for (size_t i = start->need_count; !is_painted && i < regions->needs.count; i++)
            svg_warn(&walk->log, regions->needs.items[i].offset, "%s",
                     regions->needs.items[i].message);
    }
    regions->needs.count = start->need_count;
    regions->are_marks_astray = false;
    regions->place = start->outer_place;
    regions->reach = start->outer_reach;
    return svg_is_sound(walk);
}

bool svg_paint_later(struct svg_walk *walk)
{
    const struct svg_regions *regions = &walk->regions;
    struct failure *failure = walk->failure;
    if (regions->list.count == 0)
        return true;
    struct pdf_file *file = pdf_file_create(SVG_PAINTER_NAME, failure);
    struct regions images = {0};
    bool is_ready =
        file != NULL &&
        spool_open(&file->spool, walk->log.context, "an SVG drawing with effects", failure) &&
        svg_write_painting(walk, file->spool.sink) && spool_rewind(&file->spool, failure);
    for (size_t i = 0; is_ready && i < regions->list.count; i++)
        is_ready = array_push(images.images, regions->list.items[i].image, failure);
    if (is_ready)
        walk->builder.plot->late_pixels = regions_draw_later(file, 1, &images, failure);
    free(images.images.items);
    pdf_file_release(file);
    return svg_is_sound(walk);
}

void svg_regions_free(struct svg_regions *regions)
{
    free(regions->list.items);
    free(regions->needs.items);
    image_receiver_free(&regions->stand_ins);
}
