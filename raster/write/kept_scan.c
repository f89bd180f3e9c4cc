#include "raster/write/kept_scan.h"

/* Of reading and packing it. */
#define SAMPLE_BYTE_NS 4.0

static bool fills_page(const struct kept_scan *scan, const struct placement *placement,
                       const struct style *style, const struct image *image,
                       const struct transform *to_page)
{
    const struct render_settings *settings = scan->settings;
    const uint32_t sides_px[] = {image_width_px(image), image_height_px(image)};
    const struct box window = transform_box(
        &placement->plot_to_page, box_intersection(style->window, placement->plot->sheet));
    const struct box box = transform_box(to_page, (struct box){{0, 0}, {sides_px[0], sides_px[1]}});
    const struct box paper = {{0, 0}, {scan->page->width_plu, scan->page->height_plu}};
    const double slack_plu = 0.5 * PLU_PER_INCH / greater(settings->dpi_x, settings->dpi_y);
    const struct box inner = box_grown(box, -slack_plu / 2);
    return settings->width_px == sides_px[scan->pose.is_transposed] &&
           settings->height_px == sides_px[!scan->pose.is_transposed] &&
           transform_keeps_boxes(to_page) && box_contains(box_grown(box, slack_plu), paper) &&
           box_contains(paper, inner) && box_contains(placement->clip, inner) &&
           box_contains(window, inner) && style->clip == NO_CLIP;
}

static bool keeps_colors(const struct kept_scan *scan, const struct style *style)
{
    const struct tone *tone = &scan->settings->tone;
    const enum color_mode color = scan->settings->color;
    return (color == COLOR_RGB ||
            (color == COLOR_GRAY && scan->original.facts.format.color_count == GRAY_COLORS)) &&
           !tone->is_negative && tone->paper != PAPER_COLORED &&
           (tone->paper == PAPER_WHITE || scan->original.facts.format.alpha != ALPHA_NONE) &&
           tone_curve_of(tone).is_straight && style->ink.rop == ROP_OVERWRITE &&
           ink_tinted_rgb(&style->ink) == RGB_BLACK && style->transparency == 0;
}

bool kept_scan_find(struct kept_scan *scan, const struct page *page,
                    const struct render_settings *settings, struct failure *failure)
{
    *scan = (struct kept_scan){.page = page, .settings = settings};
    const struct plot *plot = page->placement_count == 1 ? page->placements->plot : NULL;
    const struct style *style = NULL;
    /* No other mark of a scan shows. */
    for (size_t i = 0; plot != NULL && plot->is_scan && i < plot->marks.count; i++)
        if (plot->marks.items[i].kind == MARK_IMAGE)
            style = mark_style(plot, &plot->marks.items[i]);
    if (style == NULL)
        return true;
    const struct placed_image *placed = plot->images.items;
    const struct transform to_page =
        transform_then(placed->pixels_to_plu, page->placements->plot_to_page);
    scan->pose = (struct sample_pose){.is_transposed = fabs(to_page.xy) > fabs(to_page.xx),
                                      .flips_across = (to_page.xx + to_page.xy < 0),
                                      .flips_down = (to_page.yx + to_page.yy > 0)};
    if (!fills_page(scan, page->placements, style, placed->image, &to_page))
        return true;
    struct original *original = &scan->original;
    if (!original_load(original, placed->image, failure))
        return false;
    const bool is_unchanged = keeps_colors(scan, style);
    original->facts.has_samples &= is_unchanged;
    if (!is_unchanged || (original->facts.is_changed_by_profile && !original->facts.has_samples))
        original->profile.count = 0;
    return true;
}

struct raster kept_scan_raster(const struct kept_scan *scan)
{
    const struct render_settings *settings = scan->settings;
    const struct buffer *palette = &scan->original.palette;
    struct raster raster = {.width_px = settings->width_px,
                            .height_px = settings->height_px,
                            .dpi_x = settings->dpi_x,
                            .dpi_y = settings->dpi_y,
                            .palette_count = (uint32_t)palette->count / RGB_COLORS};
    for (size_t i = 0; i < palette->count; i++)
        raster.palette[i / RGB_COLORS] = raster.palette[i / RGB_COLORS] << 8 | palette->items[i];
    return raster;
}

bool kept_scan_open(const struct kept_scan *scan, struct sample_format format,
                    struct sample_reader *reader, struct failure *failure)
{
    const struct render_settings *settings = scan->settings;
    const double size =
        (double)format_pixel_bytes(format) * settings->width_px * settings->height_px;
    *reader = (struct sample_reader){0};
    return render_check_limits(scan->page, settings, failure) &&
           budget_charge(scan->page->budget, SAMPLE_BYTE_NS * size, failure) &&
           sample_reader_open(reader, &scan->original, scan->pose, format, settings->context,
                              failure);
}
