#include "filter/cups/target.h"

#include <stdlib.h>
#include <string.h>

#include "filter/cups/raster/side.h"

static struct medium medium_of_sheet(double width_plu, double length_plu, struct box printable)
{
    return (struct medium){
        .kind = MEDIUM_SHEET,
        .width_plu = width_plu,
        .height_plu = length_plu,
        .margins = {printable.min.x, printable.min.y, width_plu - printable.max.x,
                    length_plu - printable.max.y},
    };
}

static bool choose_paper(struct ppd *ppd, const struct paper *paper, const char *name,
                         struct failure *failure)
{
    return ppd_choose_size(ppd, paper->width_plu, paper->height_plu, name, failure);
}

static bool choose_roll(struct ppd *ppd, double width_plu, struct failure *failure)
{
    struct box range;
    if (!ppd_custom_sizes(ppd, &range))
        return fail_usage(failure, "roll needs a queue that takes custom sizes; choose a sheet "
                                   "with media, and tile or fit the plot");
    if (width_plu < range.min.x - PLU_PER_POINT || width_plu > range.max.x + PLU_PER_POINT)
        return fail_usage(failure, "roll cannot be %.6gmm on this queue; it takes %.0fmm to %.0fmm",
                          width_plu / PLU_PER_MM, range.min.x / PLU_PER_MM,
                          range.max.x / PLU_PER_MM);
    return ppd_choose_size(ppd, width_plu, range.min.y, "roll", failure);
}

static bool choose_size(struct ppd *ppd, const struct layout_options *options,
                        struct paper *page_on_roll, struct failure *failure)
{
    struct ppd_paper named;
    if (options->roll_width_plu != LENGTH_UNSET) {
        /* Dialogs send the queue's default with every job. */
        const char *usual = ppd_default_choice(ppd, "PageSize");
        if (ppd_paper(ppd, &named) && !named.is_roll && usual != NULL &&
            strcmp(named.name, usual) != 0)
            *page_on_roll = (struct paper){NULL, named.width_plu, named.length_plu};
        return choose_roll(ppd, options->roll_width_plu, failure);
    }
    const char *roll = ppd_loaded_roll(ppd);
    if (roll != NULL && ppd_paper(ppd, &named)) {
        if (!named.is_roll)
            *page_on_roll = (struct paper){NULL, named.width_plu, named.length_plu};
        return named.is_roll || ppd_choose(ppd, "PageSize", roll, "media", failure);
    }
    if (options->tile.kind == TILE_PAPER)
        return choose_paper(ppd, &options->tile.paper, "tile", failure);
    if (options->page.kind == PAGE_PAPER)
        return choose_paper(ppd, &options->page.paper, "page", failure);
    return true;
}

static bool has_ipp_backend(void)
{
    const char *device = getenv("DEVICE_URI");
    return device != NULL && (strncmp(device, "ipp", strlen("ipp")) == 0 ||
                              strncmp(device, "implicitclass:", strlen("implicitclass:")) == 0 ||
                              strstr(device, "._ipp") != NULL);
}

/* A driver reads the size off each page, but the IPP backend and pstops go by the job's options. */
static void warn_if_printer_is_told_otherwise(const struct filter *filter,
                                              const struct ppd_paper *told,
                                              const struct ppd_paper *chosen)
{
    if (filter_final_type() == FINAL_OTHER)
        return;
    if (fabs(told->width_plu - chosen->width_plu) > PLU_PER_MM ||
        fabs(told->length_plu - chosen->length_plu) > PLU_PER_MM)
        report_warning(&filter->context, NO_OFFSET,
                       "the printer may still be asked for %s paper; name the size with media too",
                       told->name);
}

static bool choose_medium(const struct filter *filter, const struct layout_options *options,
                          struct medium *medium, struct failure *failure)
{
    struct ppd_paper before, paper;
    const bool had_paper = ppd_paper(filter->ppd, &before);
    struct paper page_on_roll = {0};
    if (!choose_size(filter->ppd, options, &page_on_roll, failure))
        return false;
    if (!ppd_paper(filter->ppd, &paper) || box_is_empty(paper.printable))
        return fail(failure, "the queue's page size leaves nowhere to print; choose another with "
                             "media, or check the PPD with cupstestppd");
    if (had_paper && !paper.is_roll &&
        (options->roll_width_plu == LENGTH_UNSET || has_ipp_backend()))
        warn_if_printer_is_told_otherwise(filter, &before, &paper);
    *medium = medium_of_sheet(paper.width_plu, paper.length_plu, paper.printable);

    const struct ppd_paper largest = ppd_largest_sheet(filter->ppd);
    medium->largest_width_plu = lesser(largest.width_plu, largest.length_plu);
    medium->largest_height_plu = greater(largest.width_plu, largest.length_plu);
    struct box range;
    if (ppd_has_rolls(filter->ppd) && ppd_custom_sizes(filter->ppd, &range))
        medium->widest_roll_plu = range.max.x;
    if ((paper.is_roll || options->roll_width_plu != LENGTH_UNSET) &&
        ppd_custom_sizes(filter->ppd, &range)) {
        medium->kind = MEDIUM_ROLL;
        medium->page = page_on_roll;
        medium->shortest_plu = range.min.y;
        medium->height_plu = range.max.y;
    }
    return true;
}

bool target_from_ppd(struct target *target, const struct format *format,
                     const struct filter *filter, const struct options *options,
                     struct failure *failure)
{
    *target = target_of_file(format, options->write.color);
    return filter->ppd == NULL || choose_medium(filter, &options->layout, &target->medium, failure);
}

void target_take_header(struct target *target, const cups_page_header2_t *header)
{
    struct medium *medium = &target->medium;
    /* A PPD may turn the page for its driver, and the header then has the turned sheet. */
    if (medium->kind == MEDIUM_SHEET && header->Orientation != CUPS_ORIENT_0) {
        const float *box = header->cupsImagingBBox;
        *medium = medium_of_sheet(header->cupsPageSize[0] * PLU_PER_POINT,
                                  header->cupsPageSize[1] * PLU_PER_POINT,
                                  (struct box){{box[0] * PLU_PER_POINT, box[1] * PLU_PER_POINT},
                                               {box[2] * PLU_PER_POINT, box[3] * PLU_PER_POINT}});
    }
    medium->dpi_x = header->HWResolution[0];
    medium->dpi_y = header->HWResolution[1];
    target->color = header_color(header, target->color);
}
