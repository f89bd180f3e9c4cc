#include "raster/read/hpgl/state/sheet.h"

#include "raster/read/hpgl/input/corners_note.h"
#include "raster/read/hpgl/plotter.h"

#define LAST_LARGE_PAPER_CODE 3

/* The 7475A with A4 paper, for which most instruments were made. */
static const struct point usual_size = {11040, 7721};

static bool is_pcl(const struct plotter *plotter)
{
    return plotter->dialect == DIALECT_PCL5;
}

static bool has_size(const struct plotter *plotter)
{
    return is_pcl(plotter) || plotter->sheet.length_plu > 0;
}

static bool feeds_along_x(const struct sheet_state *sheet)
{
    return sheet->length_plu >= sheet->width_plu;
}

static struct point turned(struct point size, int rotation_deg)
{
    return rotation_deg % 180 ? (struct point){size.y, size.x} : size;
}

static struct point unturned_size(const struct plotter *plotter)
{
    const struct sheet_state *sheet = &plotter->sheet;
    if (is_pcl(plotter))
        return pcl_plot_size(&plotter->pcl);
    if (!has_size(plotter))
        return usual_size;
    const double width = sheet->width_plu > 0 ? sheet->width_plu : sheet->length_plu;
    return (struct point){greater(sheet->length_plu, width), lesser(sheet->length_plu, width)};
}

struct point sheet_size(const struct plotter *plotter)
{
    return turned(unturned_size(plotter), plotter->sheet.rotation_deg);
}

/* The largest box of this shape in the middle of the corners. */
static struct box shaped_like(struct box corners, struct point shape)
{
    const double scale = lesser(box_width(corners) / shape.x, box_height(corners) / shape.y);
    const struct point middle = point_between(corners.min, corners.max, 0.5);
    const struct point half = point_scale(shape, scale / 2);
    return (struct box){point_sub(middle, half), point_add(middle, half)};
}

struct box sheet_default_corners(const struct plotter *plotter)
{
    const double *given = plotter->reader.options.p1_p2_plu;
    const int rotation_deg = plotter->sheet.rotation_deg;
    if (plotter->reader.options.has_p1_p2)
        return (struct box){{given[0], given[1]}, {given[2], given[3]}};
    if (has_size(plotter))
        return (struct box){{0, 0}, sheet_size(plotter)};
    const struct read_options *options = &plotter->reader.options;
    const struct box usual = options->has_model_corners ? options->model_corners : USUAL_CORNERS;
    const struct box corners = {turned(usual.min, rotation_deg), turned(usual.max, rotation_deg)};
    const struct point square_range = plotter->prescan.square_range;
    return square_range.x > 0 ? shaped_like(corners, square_range) : corners;
}

/* From axes that RO has turned, with their origin in the corner that keeps the area positive. */
static struct transform from_turned(int rotation_deg, struct point size)
{
    struct transform transform = transform_rotation(rotation_deg);
    transform.dx = rotation_deg == 90 || rotation_deg == 180 ? size.x : 0;
    transform.dy = rotation_deg >= 180 ? size.y : 0;
    return transform;
}

static struct transform frame_advance(const struct sheet_state *sheet)
{
    return feeds_along_x(sheet) ? transform_translation(sheet->frame_advance_plu, 0)
                                : transform_translation(0, sheet->frame_advance_plu);
}

static struct transform raster_to_device(const struct plotter *plotter)
{
    const struct sheet_state *sheet = &plotter->sheet;
    if (is_pcl(plotter))
        return transform_then(pcl_direction(&plotter->pcl), pcl_page_to_paper(&plotter->pcl));
    const struct transform to_frame = feeds_along_x(sheet)
                                          ? (struct transform){0, 1, 1, 0, 0, 0}
                                          : (struct transform){-1, 0, 0, 1, sheet->width_plu, 0};
    return transform_then(to_frame, frame_advance(sheet));
}

static struct transform plu_to_device(const struct plotter *plotter)
{
    const struct point size = unturned_size(plotter);
    const struct transform unturn = from_turned(plotter->sheet.rotation_deg, size);
    if (!is_pcl(plotter))
        return transform_then(unturn, frame_advance(&plotter->sheet));
    const struct box frame = pcl_frame(&plotter->pcl);
    const struct transform to_page = {box_width(frame) / size.x,   0,           0,
                                      -box_height(frame) / size.y, frame.min.x, frame.max.y};
    return transform_then(transform_then(unturn, to_page), pcl_page_to_paper(&plotter->pcl));
}

struct transform sheet_raster_to_plu(const struct plotter *plotter)
{
    return transform_then(raster_to_device(plotter), transform_inverse(plu_to_device(plotter)));
}

struct transform sheet_raster_to_plot(const struct plotter *plotter)
{
    return transform_then(raster_to_device(plotter), plotter->sheet.device_to_plot);
}

struct point plotter_raster_size(const struct plotter *plotter)
{
    const struct sheet_state *sheet = &plotter->sheet;
    if (is_pcl(plotter))
        return pcl_directed_size(&plotter->pcl);
    return (struct point){sheet->width_plu > 0 ? sheet->width_plu : INFINITY,
                          sheet->length_plu > 0 ? sheet->length_plu : INFINITY};
}

void sheet_update(struct plotter *plotter)
{
    struct sheet_state *sheet = &plotter->sheet;
    if (plotter->plot->marks.count == 0) {
        const struct point size =
            is_pcl(plotter) ? pcl_paper_size(&plotter->pcl) : unturned_size(plotter);
        sheet->device_to_plot = transform_inverse(from_turned(sheet->rotation_deg, size));
    }
    const struct transform to_plot = transform_then(plu_to_device(plotter), sheet->device_to_plot);
    sheet->plu_to_plot = to_plot;
    sheet->is_plain = to_plot.xx == 1 && to_plot.yy == 1 && to_plot.dx == 0 && to_plot.dy == 0;
    sheet->window = BOX_EVERYTHING;
    /* A laser can start from wherever its head was put, and cut on every side of that. */
    if (is_pcl(plotter) && plotter->prescan.laser == LASER_NONE) {
        const struct transform page_to_plot =
            transform_then(pcl_page_to_paper(&plotter->pcl), sheet->device_to_plot);
        sheet->window = transform_box(&page_to_plot, pcl_frame(&plotter->pcl));
    }
    line_forget_style(&plotter->line);
}

void sheet_resize(struct plotter *plotter)
{
    sheet_update(plotter);
    scaling_reset_corners(plotter);
    polygon_clear(&plotter->polygon);
    plotter_place_pen(plotter, (struct point){0, 0});
}

void sheet_initialize(struct plotter *plotter)
{
    struct sheet_state *sheet = &plotter->sheet;
    if (plotter->plot->marks.count == 0)
        sheet->length_plu = sheet->width_plu = sheet->frame_advance_plu = 0;
    sheet->rotation_deg = 0;
    sheet_resize(plotter);
}

bool run_ps(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    struct sheet_state *sheet = &plotter->sheet;
    const double length = parameter_or(parameters, 0, 0);
    const double width = parameter_or(parameters, 1, 0);
    const bool is_paper_code = parameters->count == 1 && length <= LAST_PAPER_CODE;
    if (is_paper_code && length >= 0 && !is_pcl(plotter))
        sheet->named_paper = length <= LAST_LARGE_PAPER_CODE ? NAMED_PAPER_A3 : NAMED_PAPER_A4;
    if (is_pcl(plotter) || plotter->plot->marks.count > 0 || is_paper_code)
        return true;
    if (parameters->count > 1 && (length < 1 || width < 1))
        return plotter_reject(plotter);
    sheet->length_plu = length;
    sheet->width_plu = width;
    sheet_resize(plotter);
    return true;
}

bool run_ro(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    const int32_t angle_deg = integer_or(parameters, 0, 0);
    if (angle_deg < 0 || angle_deg > 270 || angle_deg % 90 != 0)
        return plotter_reject(plotter);
    const struct transform to_device = plu_to_device(plotter);
    plotter->sheet.rotation_deg = angle_deg;
    const struct transform to_new =
        transform_then(to_device, transform_inverse(plu_to_device(plotter)));
    plotter_place_pen(plotter, transform_point(&to_new, plotter->pen.at));
    sheet_update(plotter);
    return true;
}

bool run_fr(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters, (void)failure;
    struct sheet_state *sheet = &plotter->sheet;
    if (is_pcl(plotter) || plotter->plot->marks.count == 0)
        return true;
    const double length =
        has_size(plotter) ? sheet->length_plu : fabs(plotter->scaling.p2.x - plotter->scaling.p1.x);
    sheet->frame_advance_plu = lesser(sheet->frame_advance_plu + length, NUMBER_MAX);
    sheet_update(plotter);
    return true;
}

/* The share of the ink's box that is on a sheet. */
static double share_within(struct box ink, struct box sheet)
{
    const struct box within = box_intersection(ink, sheet);
    if (box_is_empty(within))
        return 0;
    return box_width(within) * box_height(within) / (box_width(ink) * box_height(ink));
}

static struct box centered(struct box box)
{
    if (isfinite(box_width(box))) {
        box.max.x = box_width(box) / 2;
        box.min.x = -box.max.x;
    }
    if (isfinite(box_height(box))) {
        box.max.y = box_height(box) / 2;
        box.min.y = -box.max.y;
    }
    return box;
}

/*
 * PS does not say all. A lone length runs along Y if the roll is wider than that, a large pen
 * plotter has its origin in the middle, and some programs take the two values for X and Y. The ink
 * shows which was meant.
 */
static struct box likeliest_sheet(const struct plotter *plotter)
{
    const struct sheet_state *sheet = &plotter->sheet;
    const struct transform advance = frame_advance(sheet);
    struct box usual = {{0, 0}, transform_point(&advance, unturned_size(plotter))};
    const bool is_open = sheet->width_plu == 0;
    if (is_open)
        usual = (struct box){{0, -INFINITY}, {usual.max.x, INFINITY}};
    const struct box across = {{-INFINITY, 0}, {INFINITY, usual.max.x}};
    struct box best = transform_box(&sheet->device_to_plot, usual);
    const bool may_be_upright = !is_open && !feeds_along_x(sheet);
    if (!is_open && !may_be_upright && plotter->dialect != DIALECT_HPGL)
        return best;
    const struct box others[] = {
        is_open ? transform_box(&sheet->device_to_plot, across) : best,
        plotter->dialect == DIALECT_HPGL ? centered(best) : best,
    };
    const struct box ink = box_grown(plot_ink_box(plotter->plot, BOX_EVERYTHING), 1);
    if (box_contains(box_grown(best, STRAY_INK_PLU), ink))
        return best;
    const struct box upright = transform_box(
        &sheet->device_to_plot, (struct box){{0, 0}, {sheet->length_plu, sheet->width_plu}});
    if (may_be_upright && box_contains(box_grown(upright, STRAY_INK_PLU), ink))
        return upright;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (share_within(ink, others[i]) > 1.02 * share_within(ink, best))
            best = others[i];
    return best;
}

/* A dump from an instrument names no paper, and may be larger than the one that we assume. */
static struct box with_all_images(const struct plot *plot, struct box paper)
{
    for (size_t i = 0; plot->images.count > 0 && i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        const struct box ink =
            mark->kind == MARK_IMAGE ? mark_ink_box(plot, mark, BOX_EVERYTHING) : BOX_EMPTY;
        if (!box_is_empty(ink) && !box_contains(box_grown(paper, 1), ink))
            paper = box_union(paper, ink);
    }
    return paper;
}

struct box sheet_box(const struct plotter *plotter)
{
    if (!is_pcl(plotter))
        return has_size(plotter) ? likeliest_sheet(plotter) : BOX_EVERYTHING;
    if (plotter->prescan.laser == LASER_GCC) /* which does not say how large its bed is */
        return BOX_EVERYTHING;
    const struct box paper = transform_box(&plotter->sheet.device_to_plot,
                                           (struct box){{0, 0}, pcl_paper_size(&plotter->pcl)});
    if (plotter->prescan.laser == LASER_EPILOG) {
        const struct box ink = plot_ink_box(plotter->plot, BOX_EVERYTHING);
        return box_contains(box_grown(paper, STRAY_INK_PLU), ink)
                   ? with_all_images(plotter->plot, paper)
                   : box_union(paper, ink);
    }
    return plotter->pcl.has_named_paper ? paper : with_all_images(plotter->plot, paper);
}
