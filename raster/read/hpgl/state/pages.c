/* Ends pages, and makes each ready for the reader to hand on. */
#include "raster/read/rtl/rtl.h"

/* RTL has its rows across the roll, which leaves an image on its side in the axes of HP-GL/2. */
static bool turn_raster_upright(struct plotter *plotter, struct failure *failure)
{
    struct plot *plot = plotter->plot;
    const double length = plotter->sheet.length_plu;
    const struct transform upright =
        transform_then(transform_inverse(sheet_raster_to_plot(plotter)),
                       (struct transform){1, 0, 0, -1, 0, length});
    plot->sheet = transform_box(&upright, plot->sheet);
    for (size_t i = 0; i < plot->images.count; i++) {
        struct transform *to_plu = &plot->images.items[i].pixels_to_plu;
        *to_plu = transform_then(*to_plu, upright);
    }
    for (size_t i = 0; i < plot->styles.count; i++) {
        struct style *style = &plot->styles.items[i];
        style->window = transform_box(&upright, style->window);
        style->anchor = transform_point(&upright, style->anchor);
    }
    return plot_transform_paths(plot, &upright, failure);
}

static void warn_of_ink_outside_frame(struct plotter *plotter)
{
    const struct plot *plot = plotter->plot;
    const struct box frame = plotter->sheet.window;
    for (size_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (mark->kind == MARK_STROKE && box_contains(mark_style(plot, mark)->window, frame) &&
            !box_contains(box_grown(frame, STRAY_INK_PLU), mark_box(plot, mark))) {
            plotter_warn(plotter,
                         "lines outside the PCL picture frame are cut off; to see them "
                         "all, use %s",
                         option_spelled(plotter->reader.context->caller, "dialect", "hpgl2").text);
            return;
        }
    }
}

static bool complete_page(struct plotter *plotter, struct failure *failure)
{
    const struct sheet_state *sheet = &plotter->sheet;
    const size_t mark_count = plotter->plot->marks.count;
    plotter->plot->sheet = sheet_box(plotter);
    plotter->plot->named_paper = sheet->named_paper;
    if (plotter->dialect == DIALECT_PCL5)
        warn_of_ink_outside_frame(plotter);
    else if (sheet->raster_mark_count == mark_count && !turn_raster_upright(plotter, failure))
        return false;
    if (sheet->marks_before_pg > 0 && sheet->marks_before_pg < mark_count)
        plotter_warn(
            plotter,
            "PG does not end a page in a PCL job, so plots may overlap; to separate them, use %s",
            option_spelled(plotter->reader.context->caller, "dialect", "hpgl2").text);
    return true;
}

static bool has_ink(const struct plot *plot)
{
    for (size_t i = 0; i < plot->marks.count; i++) {
        struct plot one_mark = *plot;
        one_mark.marks.items += i;
        one_mark.marks.count = 1;
        if (!box_is_empty(plot_ink_box(&one_mark, BOX_EVERYTHING)))
            return true;
    }
    return false;
}

static bool replace_plot(struct plotter *plotter, struct failure *failure)
{
    struct plot *fresh = plot_create(&plotter->reader.context->limits, failure);
    if (fresh == NULL)
        return false;
    plotter->page_repeated_count = 0;
    if (has_ink(plotter->plot)) {
        if (!complete_page(plotter, failure)) {
            plot_free(plotter->plot);
            plotter->plot = fresh;
            return false;
        }
        plotter->finished = plotter->plot;
        plotter->page_dialect = plotter->dialect;
        plotter->reader.summary.copies = plotter->sheet.copies > 0 ? plotter->sheet.copies : 1;
    } else {
        plotter->has_hidden_marks = true;
        plot_free(plotter->plot);
    }
    plotter->plot = fresh;
    plotter->sheet.raster_mark_count = plotter->sheet.marks_before_pg = 0;
    plotter->sheet.frame_advance_plu = 0;
    plotter->sheet.copies = 0;
    plotter->sheet.has_left_hpgl = false;
    plotter->pcl_line = (struct pcl_line){0};
    fill_forget_patterns(&plotter->fill);
    rtl_begin_page(plotter);
    sheet_update(plotter);
    return true;
}

static bool end_page(struct plotter *plotter, bool is_forced, struct failure *failure)
{
    if (!line_finish(plotter, failure) || !rtl_end_raster(plotter, failure))
        return false;
    /* An overlay ends no page, and the reader takes one page at a time. */
    if (plotter->macros.is_overlaying || plotter->finished != NULL)
        return true;
    if ((is_forced || plotter->plot->marks.count > 0) && !macros_run_overlay(plotter, failure))
        return false;
    pcl_page_home(plotter);
    return plotter->plot->marks.count == 0 || replace_plot(plotter, failure);
}

bool sheet_end_page(struct plotter *plotter, struct failure *failure)
{
    return end_page(plotter, false, failure);
}

bool sheet_feed_form(struct plotter *plotter, struct failure *failure)
{
    return end_page(plotter, true, failure);
}

static bool advance_page(struct plotter *plotter, struct failure *failure)
{
    /* What follows may be another file, which counts on the pen that is selected at the start. */
    if (plotter->pen.number == 0 && !plotter->is_live &&
        (pens_none_held(plotter) || pens_rgb(plotter, 0) == RGB_WHITE))
        pens_select(plotter, 1);
    plotter->pen.is_down = false;
    plotter_place_pen(plotter, (struct point){0, 0});
    return sheet_end_page(plotter, failure);
}

bool run_pg(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    if (plotter->dialect == DIALECT_PCL5) {
        if (plotter->sheet.marks_before_pg == 0)
            plotter->sheet.marks_before_pg = plotter->plot->marks.count;
        return true;
    }
    if (plotter->is_live)
        return advance_page(plotter, failure);
    /* RP comes after the page that it repeats, and will end it. */
    struct input *input = &plotter->reader.input;
    while (scan_past_separators(input) == ';' && input_peek(input, 1) != ':')
        input->next++;
    const int first = input_peek(input, 0);
    return instruction_find(first, input_peek(input, 1)) == instruction_find('R', 'P') ||
           advance_page(plotter, failure);
}

bool run_rp(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    if (plotter->dialect == DIALECT_PCL5)
        return true;
    const double copies =
        greater(plotter->sheet.copies, 1) + greater(integer_or(parameters, 0, 1), 0);
    if (!plotter_allows(plotter, LIMIT_COPIES, copies, failure))
        return false;
    if (plotter->plot->marks.count > 0)
        plotter->sheet.copies = (uint32_t)copies;
    return advance_page(plotter, failure);
}
