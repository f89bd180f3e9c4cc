/*
 * Each way round that is allowed is tried and graded, and the best is kept. Only then is the
 * drawing given a position, which never changes whether it fits.
 */
#include "raster/layout/place.h"

#include <stdio.h>

#include "raster/layout/advice.h"

/* Ink may pass a margin by this much unremarked: less than a pen can show. */
#define MARGIN_SLACK_PLU (0.05 * PLU_PER_MM)

/* From worst to best. */
enum grade {
    TOO_LARGE,
    INK_IN_MARGINS, /* but on the paper */
    INK_FITS,
    SHEET_FITS /* and the ink is clear of the margins */
};

struct attempt {
    struct medium medium;
    enum rotation rotation;
    double scale;
    struct transform pose;
    struct box sheet, ink, body; /* in that pose */
    struct box printable;        /* of the largest page */
    enum grade grade;
};

static bool fits_in(struct box content, double width_plu, double height_plu, double slack_plu)
{
    return box_width(content) <= width_plu + slack_plu &&
           box_height(content) <= height_plu + slack_plu;
}

static enum grade graded(const struct layout *layout, const struct drawing *drawing,
                         const struct attempt *attempt)
{
    const double width_plu = attempt->medium.width_plu, height_plu = attempt->medium.height_plu;
    if (fits_in(attempt->body, box_width(attempt->printable), box_height(attempt->printable),
                MARGIN_SLACK_PLU)) {
        const bool sheet_matters = drawing->has_sheet && (!attempt->medium.is_pen_plotter ||
                                                          plot_is_whole_page(drawing->plot));
        return !sheet_matters || fits_in(attempt->sheet, width_plu, height_plu, PAPER_SLACK_PLU)
                   ? SHEET_FITS
                   : INK_FITS;
    }
    return !layout->margins_bind && fits_in(attempt->body, width_plu, height_plu, PAPER_SLACK_PLU)
               ? INK_IN_MARGINS
               : TOO_LARGE;
}

static void set_scale(const struct layout *layout, const struct drawing *drawing,
                      struct attempt *attempt, double scale)
{
    attempt->scale = scale;
    attempt->pose = layout_pose(layout, attempt->rotation, scale);
    attempt->sheet = transform_box(&attempt->pose, drawing->sheet);
    attempt->ink = transform_box(&attempt->pose, drawing->ink);
    attempt->body = transform_box(&attempt->pose, drawing->body);
    attempt->grade = graded(layout, drawing, attempt);
}

static bool has_no_margins(const struct layout *layout)
{
    return layout->setup->medium.kind == MEDIUM_FILE ||
           (layout->roll.kind == MEDIUM_ROLL && layout->medium.margins.left_plu == 0);
}

/* By how much the ink could grow. Without margins it keeps off the very edge, as on a cropped page.
 */
static double room_for_ink(const struct layout *layout, const struct attempt *attempt)
{
    const struct box room = attempt->printable;
    const bool is_bare = has_no_margins(layout) && layout->setup->options->margin_plu < 0;
    const double inset_plu =
        lesser(CROP_MARGIN_PLU, lesser(box_width(room), box_height(room)) / 10);
    return scale_to_fit(attempt->ink, box_grown(room, is_bare ? -inset_plu : 0));
}

static double scale_to_fill(const struct attempt *attempt, struct box content)
{
    const double across = box_width(attempt->printable) / greater(box_width(content), 1);
    const double down = box_height(attempt->printable) / greater(box_height(content), 1);
    return attempt->medium.kind == MEDIUM_SHEET ? greater(across, down) : lesser(across, down);
}

static struct attempt attempt_on(const struct layout *layout, const struct drawing *drawing,
                                 struct medium medium, enum rotation rotation)
{
    struct attempt attempt = {
        .medium = medium,
        .rotation = rotation,
        .printable = margins_inside(medium.margins, medium.width_plu, medium.height_plu),
    };
    set_scale(layout, drawing, &attempt, 1);
    double scale = 1;
    if (layout->sizing == SIZE_TO_FILL)
        scale = scale_to_fill(&attempt, drawing->has_sheet ? attempt.sheet : attempt.ink);
    else if (layout->sizing == SIZE_TO_FIT)
        scale = drawing->has_sheet ? scale_to_fit(attempt.sheet, attempt.printable)
                                   : room_for_ink(layout, &attempt);
    set_scale(layout, drawing, &attempt, scale * layout->scale);
    return attempt;
}

/* What a roll must be long enough for. */
static struct box extent_on_roll(const struct layout *layout, const struct drawing *drawing,
                                 const struct attempt *attempt)
{
    const bool keeps_sheet =
        attempt->grade == SHEET_FITS || fits_in(attempt->sheet, attempt->medium.width_plu,
                                                attempt->medium.height_plu, PAPER_SLACK_PLU);
    if (keeps_sheet || !drawing->has_sheet)
        return attempt->sheet;
    return box_grown(attempt->ink, layout->crop_margin_plu);
}

static bool is_clearly_less(double a, double b)
{
    return a < b * (1 - 1e-6);
}

static bool is_better(const struct layout *layout, const struct drawing *drawing,
                      const struct attempt *new, const struct attempt *old)
{
    const bool is_roll = new->medium.kind != MEDIUM_SHEET;
    /* As large as fits would make a narrow drawing a whole roll long. */
    if (layout->sizing != SIZE_TO_SCALE && is_roll)
        return is_clearly_less(fabs(log(new->scale / layout->scale)),
                               fabs(log(old->scale / layout->scale)));
    if (layout->sizing == SIZE_TO_FIT)
        return is_clearly_less(old->scale, new->scale);
    if (layout->sizing == SIZE_TO_FILL)
        return is_clearly_less(new->scale, old->scale);
    if (new->grade != old->grade)
        return new->grade > old->grade;
    if (new->grade <= INK_IN_MARGINS)
        return is_clearly_less(room_for_ink(layout, old), room_for_ink(layout, new));
    const double saved_plu = box_height(extent_on_roll(layout, drawing, old)) -
                             box_height(extent_on_roll(layout, drawing, new));
    return saved_plu > PAPER_SLACK_PLU && new->medium.kind == MEDIUM_ROLL;
}

/* Print dialogs send an orientation with every job, so it gives way where the plot would have to
 * shrink. */
static struct attempt requested_attempt(const struct layout *layout, const struct drawing *drawing,
                                        struct attempt wished)
{
    static const enum rotation other_ways[] = {[ROTATE_0] = ROTATE_90,
                                               [ROTATE_90] = ROTATE_0,
                                               [ROTATE_180] = ROTATE_270,
                                               [ROTATE_270] = ROTATE_180};
    const struct attempt other =
        attempt_on(layout, drawing, layout->medium, other_ways[layout->rotation]);
    const bool is_costly = layout->sizing == SIZE_TO_SCALE
                               ? wished.grade <= INK_IN_MARGINS
                               : layout->sizing == SIZE_TO_FIT && wished.scale < layout->scale;
    return is_costly && is_better(layout, drawing, &other, &wished) ? other : wished;
}

static struct attempt best_attempt(const struct layout *layout, const struct drawing *drawing)
{
    struct attempt first = attempt_on(layout, drawing, layout->medium, layout->rotation);
    if (!layout->turns_paper && layout->rotation != ROTATE_AUTO)
        return layout->is_rotation_a_wish ? requested_attempt(layout, drawing, first) : first;
    struct attempt second =
        layout->turns_paper
            ? attempt_on(layout, drawing, medium_turned(layout->medium), layout->rotation)
            : attempt_on(layout, drawing, layout->medium, ROTATE_90);
    if (layout->turns_paper && box_width(first.sheet) > box_height(first.sheet))
        return is_better(layout, drawing, &first, &second) ? first : second;
    return is_better(layout, drawing, &second, &first) ? second : first;
}

/* The least change to `shift` that puts the narrower of two spans inside the wider. */
static double nested_span(double shift, double low, double high, double room_low, double room_high)
{
    return clamp(shift, lesser(room_low - low, room_high - high),
                 greater(room_low - low, room_high - high));
}

static struct point nudged(struct point shift, struct box content, struct box room)
{
    return (struct point){
        nested_span(shift.x, content.min.x, content.max.x, room.min.x, room.max.x),
        nested_span(shift.y, content.min.y, content.max.y, room.min.y, room.max.y)};
}

static bool is_round_central_origin(const struct medium *medium, const struct drawing *drawing)
{
    return medium->is_origin_central && !drawing->has_sheet && drawing->body.min.x < 0 &&
           drawing->body.min.y < 0;
}

/* Blank paper round the ink would grow with it. */
static bool starts_at_origin(const struct layout *layout)
{
    return layout->setup->options->page.kind == PAGE_CROP ||
           options_give_size(layout->setup->options);
}

/* A pen plotter counts from the corner of what it can reach, as the file's own plotter did. */
static struct point natural_pen_shift(const struct layout *layout, const struct drawing *drawing,
                                      const struct attempt *attempt)
{
    const struct box room = attempt->printable;
    const bool is_sized = layout->sizing != SIZE_TO_SCALE && attempt->medium.kind == MEDIUM_SHEET;
    if (!is_sized && starts_at_origin(layout))
        return point_sub(room.min, attempt->body.min);
    /* A scanned or rendered sheet is the paper, with its margins. */
    if (!is_sized && plot_is_whole_page(drawing->plot) && attempt->medium.kind == MEDIUM_SHEET)
        return point_sub(
            (struct point){attempt->medium.width_plu / 2, attempt->medium.height_plu / 2},
            box_center(attempt->sheet));
    if (is_sized || is_round_central_origin(&attempt->medium, drawing))
        return point_sub(box_center(room), box_center(attempt->sheet));
    return point_sub(room.min, drawing->has_sheet ? attempt->sheet.min : (struct point){0, 0});
}

static struct point pen_shift(const struct layout *layout, const struct drawing *drawing,
                              const struct attempt *attempt)
{
    const struct point natural = natural_pen_shift(layout, drawing, attempt);
    const struct point shift = nudged(natural, attempt->body, attempt->printable);
    const struct point move_mm = point_scale(point_sub(shift, natural), 1 / PLU_PER_MM);
    if (drawing->listening == NULL)
        return shift;
    if (attempt->rotation != layout->rotation)
        report_news(drawing->listening, "page %u is turned by 90 degrees, to fit", drawing->number);
    else if (layout->sizing == SIZE_TO_SCALE && !starts_at_origin(layout) &&
             is_round_central_origin(&attempt->medium, drawing))
        report_news(drawing->listening, "page %u is moved to the middle of the paper",
                    drawing->number);
    else if (layout->sizing == SIZE_TO_SCALE && point_length(move_mm) >= 0.1)
        report_news(drawing->listening,
                    "page %u is moved by %.1f, %.1f mm, to be within the plotter's limits",
                    drawing->number, move_mm.x + 0.0, move_mm.y + 0.0);
    return shift;
}

/* A sheet that fits is centred on the paper, so A4 on A4 keeps every line where it was. */
static struct point printer_shift(const struct layout *layout, const struct drawing *drawing,
                                  const struct attempt *attempt, struct box paper)
{
    const struct box room = margins_inside(attempt->medium.margins, paper.max.x, paper.max.y);
    const bool is_sized = layout->sizing != SIZE_TO_SCALE;
    const bool keeps_sheet =
        drawing->has_sheet && fits_in(attempt->sheet, paper.max.x, paper.max.y, PAPER_SLACK_PLU);
    struct point shift =
        point_sub(box_center(keeps_sheet && !is_sized ? paper : room),
                  box_center(keeps_sheet || is_sized ? attempt->sheet : attempt->ink));
    if (attempt->medium.kind == MEDIUM_ROLL)
        shift.y = box_center(room).y - box_center(extent_on_roll(layout, drawing, attempt)).y;
    shift = nudged(nudged(shift, attempt->ink, room), attempt->body, room);
    return attempt->grade == TOO_LARGE ? shift : nudged(shift, attempt->body, paper);
}

static struct arrangement on_paper(const struct layout *layout, const struct drawing *drawing,
                                   const struct attempt *attempt)
{
    const struct medium *medium = &attempt->medium;
    const struct box extent = extent_on_roll(layout, drawing, attempt);
    struct point size = {medium->width_plu, medium->height_plu}, end = {0, 0}, shift = {0, 0};
    if (medium->is_pen_plotter) {
        shift = pen_shift(layout, drawing, attempt);
        end = point_add(box_grown(attempt->ink, CROP_MARGIN_PLU).max, shift);
    } else {
        end = point_add(attempt->printable.min, point_sub(extent.max, extent.min));
    }
    if (medium->kind == MEDIUM_ROLL)
        size.y = clamp(end.y + medium->margins.top_plu, greater(medium->shortest_plu, 1), size.y);
    if (medium->kind == MEDIUM_ROLL_X)
        size.x = clamp(end.x + medium->margins.right_plu, greater(medium->shortest_plu, 1), size.x);
    if (!medium->is_pen_plotter)
        shift = printer_shift(layout, drawing, attempt, (struct box){{0, 0}, size});

    struct placement placement = drawing_placed(drawing, attempt->pose, shift);
    if (attempt->grade == TOO_LARGE)
        placement.clip =
            box_intersection(placement.clip, margins_inside(medium->margins, size.x, size.y));
    return (struct arrangement){size.x, size.y, placement, false};
}

/* A page that is just the drawing's sheet, with margins round it. */
static struct arrangement on_own_sheet(const struct drawing *drawing, struct transform pose,
                                       struct margins margins)
{
    const struct box sheet = transform_box(&pose, drawing->sheet);
    const struct point corner = {margins.left_plu, margins.bottom_plu};
    return (struct arrangement){
        .width_plu = greater(box_width(sheet) + margins.left_plu + margins.right_plu, 1),
        .height_plu = greater(box_height(sheet) + margins.bottom_plu + margins.top_plu, 1),
        .placement = drawing_placed(drawing, pose, point_sub(corner, sheet.min)),
    };
}

struct sizes {
    char text[160];
};

static struct sizes sizes_compared(const struct attempt *attempt)
{
    const struct point ink =
        point_scale(point_sub(attempt->ink.max, attempt->ink.min), 1 / PLU_PER_MM);
    const struct point room =
        point_scale(point_sub(attempt->printable.max, attempt->printable.min), 1 / PLU_PER_MM);
    struct sizes sizes;
    snprintf(sizes.text, sizeof sizes.text,
             "the drawing is %.1f x %.1f mm, but the paper has room for %.1f x %.1f mm", ink.x,
             ink.y, room.x, room.y);
    return sizes;
}

static struct point body_size(const struct attempt *attempt)
{
    return point_sub(attempt->body.max, attempt->body.min);
}

static void warn_of_margins(const struct layout *layout, const struct drawing *drawing,
                            const struct attempt *attempt)
{
    const struct advice advice = advice_to_keep_all(layout, body_size(attempt));
    drawing_warn(drawing,
                 "some ink falls %s and is lost, as the scale is kept: %s; use %s%s%s to shrink it",
                 has_no_margins(layout) ? "off the paper" : "in the printer's margins",
                 sizes_compared(attempt).text, advice.text,
                 advice.text[0] != '\0' ? " to keep all of it, or " : "",
                 option_spelled(layout->setup->context->caller, "fit", NULL).text);
}

static void shrink(const struct layout *layout, const struct drawing *drawing,
                   struct attempt *attempt)
{
    const enum caller caller = layout->setup->context->caller;
    const struct sizes sizes = sizes_compared(attempt);
    const struct advice advice = advice_to_keep_all(layout, body_size(attempt));
    set_scale(layout, drawing, attempt, attempt->scale * room_for_ink(layout, attempt));
    drawing_warn(drawing, "shrunk to %.4g%% of true size: %s; use %s, %s or %s",
                 100 * attempt->scale, sizes.text,
                 advice.text[0] != '\0' ? advice.text : "larger paper",
                 option_spelled(caller, "tile", caller == CALLER_PRINT_JOB ? NULL : "auto").text,
                 option_spelled(caller, "clip", NULL).text);
}

static bool refuse_to_shrink(const struct layout *layout, const struct drawing *drawing,
                             struct attempt *attempt, struct failure *failure)
{
    set_scale(layout, drawing, attempt, layout->scale);
    const struct advice advice = advice_to_keep_all(layout, body_size(attempt));
    return fail(
        failure, "page %u is too large, and the option shrink is off; it needs paper of %s%s%s%s",
        drawing->number, paper_needed(layout, body_size(attempt)).text,
        advice.text[0] != '\0' ? "; use " : "", advice.text,
        layout->sizing == SIZE_TO_FIT ? ", and leave out any option that fits the plot to the paper"
                                      : "");
}

static bool refuse(const struct layout *layout, const struct drawing *drawing,
                   const struct attempt *attempt, struct failure *failure)
{
    const enum caller caller = layout->setup->context->caller;
    return fail(failure, "page %u is too large: %s%s; use larger paper, %s, %s or %s",
                drawing->number, sizes_compared(attempt).text,
                layout->medium.weed_plu > 0 ? " inside the weeding box" : "",
                option_spelled(caller, "fit", NULL).text,
                option_spelled(caller, "tile", caller == CALLER_PRINT_JOB ? NULL : "auto").text,
                option_spelled(caller, "clip", NULL).text);
}

/* Whether the file's numbers are the plotter's own, so that they are best sent as they are. */
static bool was_made_for_device(const struct layout *layout, const struct drawing *drawing,
                                const struct attempt *best)
{
    const struct medium *medium = &layout->medium;
    const struct layout_options *options = layout->setup->options;
    if (!medium->is_pen_plotter || plot_is_whole_page(drawing->plot) ||
        medium->kind != MEDIUM_SHEET || layout->sizing != SIZE_TO_SCALE || layout->scale != 1 ||
        options->stretch.x != 1 || options->mirror || layout->rotation > ROTATE_0 ||
        options->window.kind == WINDOW_PART || starts_at_origin(layout) ||
        !box_contains(box_grown(best->printable, MARGIN_SLACK_PLU),
                      transform_box(&medium->device_to_page, drawing->body)))
        return false;
    return best->grade == TOO_LARGE || is_round_central_origin(medium, drawing) ||
           (medium->is_paper_selected && drawing->plot->named_paper != NAMED_PAPER_NONE);
}

bool place_drawing(const struct layout *layout, const struct drawing *drawing,
                   struct arrangement *arrangement, struct failure *failure)
{
    if (layout->medium.kind == MEDIUM_FILE) {
        *arrangement = on_own_sheet(drawing, layout_pose(layout, layout->rotation, layout->scale),
                                    layout->medium.margins);
        return true;
    }
    struct attempt attempt = best_attempt(layout, drawing);
    if (was_made_for_device(layout, drawing, &attempt)) {
        if (drawing->listening != NULL)
            report_news(drawing->listening,
                        "page %u is plotted in place, in the plotter's own units", drawing->number);
        *arrangement = (struct arrangement){
            layout->medium.width_plu, layout->medium.height_plu,
            drawing_placed(drawing, layout->medium.device_to_page, (struct point){0, 0}), false};
        return true;
    }
    const bool is_shrunk = layout->sizing == SIZE_TO_FIT
                               ? is_clearly_less(attempt.scale, layout->scale)
                               : attempt.grade == TOO_LARGE && layout->oversize == OVERSIZE_REFUSE;
    if (is_shrunk && !layout->setup->options->shrink)
        return refuse_to_shrink(layout, drawing, &attempt, failure);
    if (attempt.grade == INK_IN_MARGINS) {
        warn_of_margins(layout, drawing, &attempt);
    } else if (attempt.grade == TOO_LARGE) {
        switch (layout->oversize) {
        case OVERSIZE_SHRINK:
            shrink(layout, drawing, &attempt);
            break;
        case OVERSIZE_REFUSE:
            return refuse(layout, drawing, &attempt, failure);
        case OVERSIZE_CLIP:
            drawing_warn(drawing, "clipped: %s", sizes_compared(&attempt).text);
            break;
        case OVERSIZE_TILE:
            *arrangement = on_own_sheet(
                drawing, layout_pose(layout, layout->rotation, attempt.scale), (struct margins){0});
            arrangement->needs_tiles = true;
            return true;
        }
    }
    *arrangement = on_paper(layout, drawing, &attempt);
    return true;
}
