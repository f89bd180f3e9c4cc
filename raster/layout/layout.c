#include "raster/layout/layout.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "raster/layout/page_on_roll.h"
#include "raster/layout/stamp.h"

/* Tiles in a file are bound for a desktop printer, which cannot reach this near the edge. */
#define DESKTOP_MARGIN_PLU (5 * PLU_PER_MM)

/* A pen's width counts towards a drawing's body only beyond this. */
#define THIN_HALF_WIDTH_PLU PLU_PER_MM

struct medium medium_turned(struct medium medium)
{
    const struct medium upright = medium;
    medium.width_plu = upright.height_plu;
    medium.height_plu = upright.width_plu;
    medium.margins = (struct margins){upright.margins.top_plu, upright.margins.left_plu,
                                      upright.margins.bottom_plu, upright.margins.right_plu};
    return medium;
}

struct box margins_inside(struct margins margins, double width_plu, double height_plu)
{
    return (struct box){{margins.left_plu, margins.bottom_plu},
                        {width_plu - margins.right_plu, height_plu - margins.top_plu}};
}

struct margins margins_at_least(struct margins margins, double least_plu)
{
    return (struct margins){
        greater(margins.left_plu, least_plu), greater(margins.bottom_plu, least_plu),
        greater(margins.right_plu, least_plu), greater(margins.top_plu, least_plu)};
}

struct layout layout_on_paper(struct layout layout, struct paper paper)
{
    layout.medium.kind = MEDIUM_SHEET;
    layout.medium.width_plu = paper.width_plu;
    layout.medium.height_plu = paper.height_plu;
    layout.turns_paper = paper.name && !layout.medium.keeps_paper_upright;
    return layout;
}

static struct layout with_named_paper(struct layout layout, const struct layout_options *options)
{
    if (options->tile.kind != TILE_OFF && options->margin_plu < 0)
        layout.medium.margins = margins_at_least(layout.medium.margins, DESKTOP_MARGIN_PLU);
    if (options->roll_width_plu > 0) {
        layout.medium.kind = MEDIUM_ROLL;
        layout.medium.width_plu = options->roll_width_plu;
        layout.medium.height_plu =
            (double)layout.setup->context->limits.most[LIMIT_PAGE_MM] * PLU_PER_MM;
        return layout;
    }
    if (options->tile.kind == TILE_PAPER)
        return layout_on_paper(layout, options->tile.paper);
    return options->page.kind == PAGE_PAPER ? layout_on_paper(layout, options->page.paper) : layout;
}

/* --margin takes its place, unless the page that --margin borders is not the drawing's own. */
static double chosen_crop_margin_plu(const struct layout_options *options)
{
    if (options->margin_plu < 0)
        return CROP_MARGIN_PLU;
    const bool has_own_page =
        options->tile.kind == TILE_OFF && !options->nest && options->number_up == 1;
    return has_own_page ? 0 : lesser(CROP_MARGIN_PLU, options->margin_plu);
}

static enum rotation chosen_rotation(const struct layout_options *options)
{
    if (options->rotate != ROTATE_AUTO || options->is_rotate_given)
        return options->rotate;
    return options->landscape ? ROTATE_90 : options->orientation;
}

/* print-scaling comes last, since some clients send it with every job. */
static enum sizing chosen_sizing(const struct layout_options *options)
{
    if (options_fit(options) || options->page_percent > 0)
        return SIZE_TO_FIT;
    if (options->scale != 1 || options_give_size(options) || options->natural_percent != 100 ||
        options->clip || options->nest || options->tile.kind != TILE_OFF)
        return SIZE_TO_SCALE;
    return options->print_scaling == SCALING_FIT    ? SIZE_TO_FIT
           : options->print_scaling == SCALING_FILL ? SIZE_TO_FILL
                                                    : SIZE_TO_SCALE;
}

static enum oversize chosen_oversize(const struct layout *layout,
                                     const struct layout_options *options)
{
    if (options->clip || layout->sizing == SIZE_TO_FILL)
        return OVERSIZE_CLIP;
    if (options->tile.kind != TILE_OFF || options->page_percent > 100)
        return OVERSIZE_TILE;
    if (options->print_scaling == SCALING_NONE)
        return OVERSIZE_CLIP;
    return layout->medium.is_pen_plotter || !options->shrink ? OVERSIZE_REFUSE : OVERSIZE_SHRINK;
}

struct layout layout_create(const struct layout_setup *setup, struct sequence *out)
{
    const struct layout_options *options = setup->options;
    struct layout layout = {
        .setup = setup,
        .medium = setup->medium,
        .margins_bind = setup->medium.is_pen_plotter || options->margin_plu > 0 ||
                        options->tile.kind != TILE_OFF,
        .crop_margin_plu = chosen_crop_margin_plu(options),
        .rotation = chosen_rotation(options),
        .is_rotation_a_wish = options->rotate == ROTATE_AUTO && !options->landscape,
        .sizing = chosen_sizing(options),
        .scale = options->scale * (options->natural_percent / 100) *
                 (options->page_percent > 0 ? options->page_percent / 100 : 1),
        /* A cutter would cut them. */
        .has_marks = options->marks == TOGGLE_AUTO ? setup->medium.kind != MEDIUM_ROLL_X
                                                   : options->marks == TOGGLE_ON,
        .out = out,
    };
    layout.medium.margins = margins_at_least(layout.medium.margins, options->margin_plu);
    layout.oversize = chosen_oversize(&layout, options);
    if (setup->medium.kind == MEDIUM_FILE)
        layout = with_named_paper(layout, options);
    const struct paper *paper = paper_named_on_roll(setup);
    if (layout.medium.kind == MEDIUM_ROLL && paper != NULL)
        layout.is_paper_too_large = !layout_put_paper_on_roll(&layout, paper);
    return layout;
}

struct point layout_dpi(const struct layout *layout, double width_plu, double height_plu)
{
    const struct layout_options *options = layout->setup->options;
    if (layout->medium.dpi_x > 0)
        return (struct point){layout->medium.dpi_x, layout->medium.dpi_y};
    if (options->size_px == 0)
        return (struct point){options->dpi_x_y[0], options->dpi_x_y[1]};
    const double dpi = options->size_px * PLU_PER_INCH / greater(width_plu, height_plu);
    return (struct point){dpi, dpi};
}

bool page_has_ink_in(const struct page *page, struct box box)
{
    for (size_t i = 0; i < page->placement_count; i++) {
        const struct placement *placement = &page->placements[i];
        const struct transform to_plot = transform_inverse(placement->plot_to_page);
        const struct box part = box_intersection(box, placement->clip);
        if (!box_is_empty(part) &&
            !box_is_empty(plot_ink_box(placement->plot, transform_box(&to_plot, part))))
            return true;
    }
    return false;
}

bool layout_emit(const struct layout *layout, struct page page, const char *title,
                 struct failure *failure)
{
    struct placement *stamped = NULL;
    if (layout->setup->options->stamp != NULL &&
        (stamped = stamp_page(layout, &page, failure)) == NULL)
        return false;
    struct placement *moved = NULL;
    if (layout->roll.kind == MEDIUM_ROLL &&
        (moved = page_place_on_roll(&layout->roll, &page, failure)) == NULL)
        return free(stamped), false;
    page.min_line_width_plu = layout->setup->options->min_line_width_plu;
    const struct point dpi = layout_dpi(layout, page.width_plu, page.height_plu);
    const struct output_page finished = {.page = page,
                                         .dpi_x = dpi.x,
                                         .dpi_y = dpi.y,
                                         .follows_scan = layout->follows_scan,
                                         .is_copy = layout->out->takes_copies,
                                         .title = title};
    const bool is_added = sequence_add(layout->out, &finished, failure);
    free(stamped);
    free(moved);
    return is_added;
}

struct transform layout_pose(const struct layout *layout, enum rotation rotation, double scale)
{
    const double angle_deg = rotation == ROTATE_AUTO ? 0 : 90.0 * (rotation - ROTATE_0);
    const struct point factors = point_scale(layout->setup->options->stretch, scale);
    const double x_factor = layout->setup->options->mirror ? -factors.x : factors.x;
    return transform_then(transform_rotation(angle_deg), transform_scaling(x_factor, factors.y));
}

struct placement drawing_placed(const struct drawing *drawing, struct transform pose,
                                struct point shift)
{
    pose.dx += shift.x;
    pose.dy += shift.y;
    return (struct placement){drawing->plot, pose, transform_box(&pose, drawing->clip),
                              drawing->sheet};
}

void drawing_warn(const struct drawing *drawing, const char *format, ...)
{
    if (drawing->listening == NULL)
        return;
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (drawing->number > 1)
        report_warning(drawing->listening, NO_OFFSET, "page %u: %s", drawing->number, message);
    else
        report_warning(drawing->listening, NO_OFFSET, "%s", message);
}

static struct point window_origin(const struct plot *plot)
{
    return (struct point){isfinite(plot->sheet.min.x) ? plot->sheet.min.x : 0,
                          isfinite(plot->sheet.min.y) ? plot->sheet.min.y : 0};
}

static struct box chosen_clip(const struct layout_options *options, const struct plot *plot)
{
    if (options->window.kind == WINDOW_PART)
        return (struct box){point_add(options->window.part.min, window_origin(plot)),
                            point_add(options->window.part.max, window_origin(plot))};
    const bool shows_all = options->window.kind == WINDOW_ALL || options->page.kind == PAGE_CROP;
    return shows_all ? BOX_EVERYTHING : plot->sheet;
}

static void warn_of_lost_ink(const struct layout *layout, const struct drawing *drawing,
                             const struct extent *extent)
{
    const struct layout_setup *setup = layout->setup;
    if (setup->options->window.kind == WINDOW_PART) {
        const struct point origin = window_origin(drawing->plot);
        const struct point low =
            point_scale(point_sub(extent->all_ink.min, origin), 1 / PLU_PER_MM);
        const struct point high =
            point_scale(point_sub(extent->all_ink.max, origin), 1 / PLU_PER_MM);
        if (box_is_empty(extent->ink))
            drawing_warn(drawing, "the window is blank; the ink lies within %.0f,%.0f,%.0f,%.0fmm",
                         floor(low.x), floor(low.y), ceil(high.x), ceil(high.y));
    } else if (extent->loses_ink) {
        const bool names_paper = setup->options->page.kind == PAGE_PAPER;
        drawing_warn(drawing,
                     "%s ink lies outside the file's %.0f x %.0f mm sheet and is cut off; use "
                     "%s%s%s to keep all of it",
                     box_is_empty(extent->ink) ? "all" : "some",
                     box_width(extent->sheet) / PLU_PER_MM, box_height(extent->sheet) / PLU_PER_MM,
                     option_spelled(setup->context->caller, "page", "crop").text,
                     names_paper ? ", or with this paper " : "",
                     names_paper ? option_spelled(setup->context->caller, "window", "all").text
                                 : "");
    }
}

/* A side of no length cannot be given one. */
static double scale_to_size(struct point size_plu, struct box box)
{
    const double across =
        size_plu.x > 0 && box_width(box) > 0 ? size_plu.x / box_width(box) : INFINITY;
    const double down =
        size_plu.y > 0 && box_height(box) > 0 ? size_plu.y / box_height(box) : INFINITY;
    return isinf(lesser(across, down)) ? 1 : lesser(across, down);
}

/* Our own margin keeps its width. A pen or blade has no use for the blank paper round the ink. */
static void give_size(const struct layout *layout, const struct extent *extent, double margin_plu,
                      struct drawing *drawing)
{
    const struct medium *medium = &layout->medium;
    if (medium->has_blade)
        drawing->ink = drawing->body = extent->lines;
    drawing->scale = scale_to_size(layout->setup->options->size_plu, drawing->body);
    drawing->has_sheet &= !medium->is_pen_plotter;
    drawing->sheet =
        medium->is_pen_plotter
            ? box_grown(drawing->ink, margin_plu / drawing->scale)
            : extent_of_plot(drawing->plot, drawing->clip, margin_plu / drawing->scale).sheet;
    report_news(drawing->listening, "page %u is scaled to %.4g%%, and its ink is %.1f x %.1f mm",
                drawing->number, 100 * drawing->scale,
                box_width(drawing->body) * drawing->scale / PLU_PER_MM,
                box_height(drawing->body) * drawing->scale / PLU_PER_MM);
}

struct drawing drawing_create(const struct layout *layout, const struct plot *plot, uint32_t number)
{
    const struct layout_options *options = layout->setup->options;
    const struct box clip = chosen_clip(options, plot);
    /* Nested drawings lie close, so each brings the room for its stamp, whichever way it turns. */
    const double stamp_room_plu =
        options->nest && options->stamp != NULL ? STAMP_ROOM_PLU / layout->scale : 0;
    const double margin_plu = greater(layout->crop_margin_plu, stamp_room_plu);
    const struct extent extent =
        (layout->medium.has_blade ? extent_of_cuts : extent_of_plot)(plot, clip, margin_plu);
    struct drawing drawing = {
        .plot = plot,
        .clip = clip,
        .sheet = extent.sheet,
        .has_sheet = isfinite(box_width(clip)) || isfinite(box_height(clip)),
        .ink = extent.ink,
        .body = box_union(extent.lines, box_grown(extent.ink, -THIN_HALF_WIDTH_PLU)),
        .scale = 1,
        .number = number,
        .listening = layout->setup->context,
    };
    if (box_is_empty(extent.ink))
        drawing.ink = drawing.body =
            box_between(box_center(extent.sheet), box_center(extent.sheet));
    if (options_give_size(options) && !box_is_empty(extent.ink))
        give_size(layout, &extent, margin_plu, &drawing);
    warn_of_lost_ink(layout, &drawing, &extent);
    return drawing;
}
