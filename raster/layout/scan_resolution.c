#include "raster/layout/scan_resolution.h"

#define RESOLUTION_SLACK 0.002
#define PIECES_SHARE_MIN 0.25 /* of the sheet */

/* PDF's lengths are rounded, so a scan of 300 dpi may seem to have 300.002. */
static double whole_if_near(double dpi, double length_px)
{
    return fabs(round(dpi) / dpi - 1) * length_px < 0.25 ? round(dpi) : dpi;
}

static bool have_one_resolution(const struct transform *a, const struct transform *b)
{
    return fabs(a->xx - b->xx) + fabs(a->xy - b->xy) + fabs(a->yx - b->yx) + fabs(a->yy - b->yy) <=
           RESOLUTION_SLACK * (fabs(a->xx) + fabs(a->xy));
}

/* A scanner's PDF may hold it in strips or tiles, or with margins, and show nothing else. */
static bool is_scan_in_pieces(const struct plot *plot)
{
    if (!plot->is_document || plot->images.count == 0)
        return false;
    const struct transform *first = &plot->images.items[0].pixels_to_plu;
    double area_plu2 = 0;
    for (const struct mark *mark = plot->marks.items; mark < plot->marks.items + plot->marks.count;
         mark++) {
        if (mark->kind != MARK_IMAGE) {
            if (mark_leaves_ink(plot, mark))
                return false;
            continue;
        }
        const struct placed_image *placed = mark_image(plot, mark);
        if (placed->mask != NULL || !have_one_resolution(first, &placed->pixels_to_plu))
            return false;
        area_plu2 += box_width(mark_box(plot, mark)) * box_height(mark_box(plot, mark));
    }
    return area_plu2 >= PIECES_SHARE_MIN * box_width(plot->sheet) * box_height(plot->sheet);
}

static bool wants_own_pixels(const struct layout *layout, const struct placement *placement)
{
    const struct layout_options *options = layout->setup->options;
    const struct transform *pose = &placement->plot_to_page;
    return (placement->plot->is_scan || is_scan_in_pieces(placement->plot)) &&
           layout->medium.keeps_scans && layout->medium.dpi_x == 0 &&
           !layout->medium.is_pen_plotter && !options->is_dpi_given && options->size_px == 0 &&
           fabs(fabs(pose->xx + pose->xy) - 1) < 1e-9 && fabs(fabs(pose->yx + pose->yy) - 1) < 1e-9;
}

void layout_follow_scan(struct layout *layout, const struct placement *placement)
{
    if (!wants_own_pixels(layout, placement))
        return;
    const struct placed_image *placed = placement->plot->images.items;
    const struct transform to_page = transform_then(placed->pixels_to_plu, placement->plot_to_page);
    const double length_px = greater(image_width_px(placed->image), image_height_px(placed->image));
    const struct point dpi = {
        whole_if_near(PLU_PER_INCH / fabs(to_page.xx + to_page.xy), length_px),
        whole_if_near(PLU_PER_INCH / fabs(to_page.yx + to_page.yy), length_px)};
    const struct layout_setup *setup = layout->setup;
    /* A stamp must stay legible, and a page of PDF may be a few pixels that are stretched. */
    const double least_dpi = setup->options->stamp != NULL || !placement->plot->is_scan ? 150
                             : placement->plot->is_document                             ? 72
                                                                                        : 0;
    if (!transform_keeps_boxes(&to_page) || lesser(dpi.x, dpi.y) < least_dpi ||
        greater(dpi.x, dpi.y) > (double)setup->context->limits.most[LIMIT_DPI])
        return;
    layout->medium.dpi_x = dpi.x;
    layout->medium.dpi_y = dpi.y;
    layout->follows_scan = true;
}
