#include "raster/pen/strokes/cutting.h"

#include "raster/pen/strokes/area.h"
#include "raster/pen/strokes/contours.h"
#include "raster/pen/strokes/line.h"
#include "raster/pen/strokes/shared_edges.h"
#include "raster/pen/strokes/slits.h"
#include "raster/pen/swings.h"
#include "raster/plot/background.h"

/* A narrower line is taken to be meant as a cut. */
#define WIDE_LINE_PLU (2 * PLU_PER_MM)

void cutting_begin_copy(struct cutting *cutting, struct sketcher *sketcher, const struct plot *plot)
{
    cutting->sheet = sketcher->sketch;
    cutting->own.spots.count = cutting->own.strokes.count = 0;
    sketcher->sketch = &cutting->own;
    const struct mark *background = cutting->background = plot_background(plot);
    cutting->paper_rgb =
        background != NULL ? ink_tinted_rgb(&mark_style(plot, background)->ink) : RGB_WHITE;
    if (background != NULL && !cutting->has_reported_background)
        report_news(sketcher->context,
                    "a filled rectangle as large as the page is taken for its background, and is "
                    "not cut; give it an outline to have it cut");
    cutting->has_reported_background |= background != NULL;
}

void cutting_note_width(struct cutting *cutting, const struct sketcher *sketcher, double width_plu)
{
    if (width_plu < WIDE_LINE_PLU || cutting->has_reported_width)
        return;
    cutting->has_reported_width = true;
    report_news(sketcher->context,
                "a line %.1f mm wide is cut along its middle; to cut round it, convert strokes to "
                "paths in the drawing program",
                width_plu / PLU_PER_MM);
}

/* A colour to weld by holds the tool too, and is never WELD_PAPER. */
bool cutting_add_area(struct cutting *cutting, const struct sketcher *sketcher,
                      struct polygon_area area, uint32_t rgb, bool is_opaque,
                      struct failure *failure)
{
    const uint64_t color =
        rgb == cutting->paper_rgb ? WELD_PAPER : (uint64_t)sketcher->pen << 32 | rgb;
    const struct box within = box_intersection(
        transform_box(&sketcher->to_device, sketcher->visible), sketcher->device->limits);
    return box_is_empty(within) || weld_add(&cutting->weld, area, &sketcher->to_device, within,
                                            color | (is_opaque ? 0 : WELD_CLEAR), failure);
}

static bool shows_in_part(const struct sketcher *sketcher, struct path ring)
{
    if (sketcher->clip == NULL && box_contains(sketcher->visible, path_box(ring)))
        return false;
    for (size_t i = 1; i < ring.point_count; i++)
        if (box_touches_line(sketcher->visible, ring.points[i - 1], ring.points[i]))
            return true;
    return false;
}

static bool draw_visible_part(struct sketcher *sketcher, struct path ring, struct work_meter *meter,
                              struct failure *failure)
{
    /* Its new edges lie just inside, where rounding cannot cut them off. */
    const struct box window = box_grown(
        sketcher->visible, -sketcher_length(sketcher, sketcher->device->profile.unit_plu / 8));
    struct clip_region *clip = sketcher->clip;
    struct path_buffer frame = {0}, clipped = {0}, left = {0};
    struct polygon_area area = {ring, FILL_EVEN_ODD};
    bool is_drawn = clip == NULL || clip_region_cut_area(clip, area, &clipped, failure);
    area.outline = clip == NULL ? ring : path_view(&clipped);
    sketcher->clip = NULL;
    is_drawn = is_drawn && path_rectangle(&frame, window, failure) &&
               area_overlap(area, (struct polygon_area){path_view(&frame), FILL_EVEN_ODD}, meter,
                            &left, failure) &&
               area_edge(sketcher, (struct polygon_area){path_view(&left), FILL_EVEN_ODD}, failure);
    sketcher->clip = clip;
    path_free(&frame);
    path_free(&clipped);
    path_free(&left);
    return is_drawn;
}

bool cutting_draw_lines(struct sketcher *sketcher, struct path lines, struct work_meter *meter,
                        struct failure *failure)
{
    const double unit = sketcher_length(sketcher, sketcher->device->profile.unit_plu);
    for (struct path line; polyline_take_subpath(&lines, &line);) {
        const bool is_cut_open = point_distance(line.points[0], path_end(line)) < unit &&
                                 shows_in_part(sketcher, line) && !subpath_is_flat(line);
        if (!(is_cut_open ? draw_visible_part(sketcher, line, meter, failure)
                          : line_draw(sketcher, line, &(struct stroke){0}, failure)))
            return false;
    }
    return true;
}

static void note_swings(struct cutting *cutting, const struct sketcher *sketcher)
{
    const struct profile *profile = &sketcher->device->profile;
    const double offset_plu =
        swings_find_offset(&cutting->own, PLU_PER_MM / profile->unit_plu) * profile->unit_plu;
    if (offset_plu == 0)
        return;
    for (size_t i = 0; i < cutting->own.strokes.count; i++)
        cutting->own.strokes.items[i].pen |= TOOL_HAS_SWINGS;
    if (cutting->has_reported_swings)
        return;
    cutting->has_reported_swings = true;
    report_news(sketcher->context, "the file already has blade offset compensation, so its cuts "
                                   "keep their order and get no offset or overcut");
    if (profile->blade_offset_plu > 0 &&
        fabs(log(offset_plu / profile->blade_offset_plu)) > log(1.5))
        report_warning(
            sketcher->context, NO_OFFSET,
            "at this size the file compensates for a blade offset of %.2f mm, but the blade's is "
            "%.2f mm, so corners will be distorted; export the file with no offset",
            offset_plu / PLU_PER_MM, profile->blade_offset_plu / PLU_PER_MM);
}

bool cutting_end_copy(struct cutting *cutting, struct sketcher *sketcher, struct work_meter *meter,
                      struct failure *failure)
{
    note_swings(cutting, sketcher);
    struct rings contours = {0};
    bool is_added = weld_contours(&cutting->weld, meter, &contours, failure) &&
                    slits_close(&contours, meter, failure) &&
                    shared_edges_draw(cutting->sheet, sketcher, &contours, meter, failure);
    rings_free(&contours);
    weld_free(&cutting->weld);
    sketcher->sketch = cutting->sheet;
    if (cutting->sheet->strokes.count == 0) {
        sketch_replace(cutting->sheet, &cutting->own);
        return is_added;
    }
    return is_added && sketcher_has_room(sketcher, (double)cutting->own.strokes.count, failure) &&
           sketch_append(cutting->sheet, &cutting->own, failure);
}

void cutting_free(struct cutting *cutting, struct sketcher *sketcher)
{
    if (cutting->sheet != NULL)
        sketcher->sketch = cutting->sheet;
    sketch_free(&cutting->own);
    weld_free(&cutting->weld);
}
