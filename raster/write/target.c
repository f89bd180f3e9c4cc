#include "raster/write/target.h"

#include "raster/write/printer/rtl.h"

struct target target_of_file(const struct format *format, enum color_mode color)
{
    return (struct target){.format = format, .medium = {.kind = MEDIUM_FILE}, .color = color};
}

void target_set_printer(struct target *target, const struct rtl_device *printer, double width_plu,
                        double length_plu)
{
    target->printer = *printer;
    target->medium = rtl_medium(printer->model, width_plu, length_plu);
    if (printer->model->finest_color_dpi == 0)
        target->color = COLOR_MONO;
}

/* On a plotter whose paper PS chooses, a file's choice holds unless the user has made one. */
static void offer_named_papers(struct target *target, const struct profile *profile,
                               const struct plotter_options *options,
                               const struct layout_options *layout)
{
    static const char *const names[NAMED_PAPER_COUNT] = {
        [NAMED_PAPER_A4] = "A4", [NAMED_PAPER_A3] = "A3"};
    if (!target->medium.is_paper_selected || layout->page.kind != PAGE_AUTO ||
        layout->tile.kind != TILE_OFF || layout->nest || layout->number_up > 1)
        return;
    for (enum named_paper paper = NAMED_PAPER_A4; paper < NAMED_PAPER_COUNT; paper++) {
        struct device device;
        struct layout_options named = *layout;
        struct failure lacks_it = {0};
        named.page.kind = PAGE_PAPER;
        if (paper_parse(names[paper], &named.page.paper) &&
            device_set_up(&device, profile, options, &named, &lacks_it))
            target->named_media[paper] = device.medium;
    }
}

bool target_set_plotter(struct target *target, const struct profile *profile,
                        const struct plotter_options *options, const struct layout_options *layout,
                        struct failure *failure)
{
    if (!device_set_up(&target->plotter, profile, options, layout, failure))
        return false;
    target->medium = target->plotter.medium;
    offer_named_papers(target, profile, options, layout);
    return true;
}

void target_settle(struct target *target, const struct layout_options *layout,
                   const struct context *context)
{
    const struct format *format = target->format;
    /* The halftoned primaries are a kind of RGB. */
    if (format->richest_color != COLOR_RGB && target->color > format->richest_color)
        target->color = format->richest_color;
    target->medium.keeps_paper_upright = format->keeps_paper_upright;
    target->medium.keeps_scans = format->keeps_scans;
    if (format->settle != NULL)
        format->settle(target, layout, context);
}
