#include "raster/job/nothing_shown.h"

static bool explain_refusal(const struct medium *medium, const struct format *format,
                            struct failure *failure)
{
    if (medium->has_blade)
        return fail(failure,
                    "there is nothing that a blade can cut: a blade follows lines and the edges of "
                    "areas, not images; trace the outlines, and save them as HP-GL");
    if (medium->is_pen_plotter)
        return fail(failure, "there is nothing that a pen can draw: every mark needs a raster "
                             "operation; convert the plot to an image, and print that");
    return fail(failure,
                "the output would be empty: the input has only images, and a %s file holds none; "
                "use PDF, SVG or TIFF",
                format->extensions[0]);
}

bool explain_nothing_shown(const struct imposition *imposition, const struct format *format,
                           uint32_t read_count, bool has_refused_mark, struct failure *failure)
{
    const enum caller caller = imposition->setup.context->caller;
    const struct sequence *sequence = &imposition->sequence;
    if (read_count == 0)
        return fail(failure, "no plot was read, so there is nothing to write");
    if (imposition->plot_count == 0)
        return fail(failure,
                    "%s chooses no page: the last is page %u; to choose among tiles or other pages "
                    "of the output use %s",
                    option_spelled(caller, "pages", NULL).text, read_count,
                    option_spelled(caller, "page-ranges", NULL).text);
    if (imposition->drawing_count == 0)
        return fail(failure, "every pen that draws is off; turn one on in the pen table");
    const bool has_ranges = imposition->options.page_ranges.count > 0;
    if (sequence->offered_count > 0 && sequence->chosen_count == 0)
        return fail(failure, "%s chooses no page: the last is page %u",
                    option_spelled(caller, has_ranges ? "page-ranges" : "page-set", NULL).text,
                    sequence->offered_count);
    if (has_refused_mark)
        return explain_refusal(&imposition->loaded, format, failure);
    return fail(failure, "the output would be blank: none of the input's ink falls on %s",
                sequence->chosen_count < sequence->offered_count ? "the pages that were chosen"
                                                                 : "its pages");
}
