#include "raster/layout/imposition.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "raster/layout/copies.h"
#include "raster/layout/dark_ground.h"
#include "raster/layout/nest.h"
#include "raster/layout/number_up.h"
#include "raster/layout/pens.h"
#include "raster/layout/plain_inks.h"
#include "raster/layout/scan_resolution.h"
#include "raster/layout/tile.h"

#define CUTTER_GAP_PLU (5 * PLU_PER_MM)

static bool check_paper(const struct imposition *imposition, struct failure *failure)
{
    const enum caller caller = imposition->setup.context->caller;
    const struct layout_options *options = &imposition->options;
    const struct medium *medium = &imposition->layout.medium;
    const struct box room = margins_inside(medium->margins, medium->width_plu, medium->height_plu);
    if (medium->kind != MEDIUM_FILE && lesser(box_width(room), box_height(room)) < 1)
        return fail_usage(failure, "the margins leave no room on the paper; reduce %s",
                          option_spelled(caller, "margin", NULL).text);
    if (medium->is_pen_plotter && options->roll_width_plu > 0 && options->page.kind == PAGE_PAPER)
        return fail_usage(failure, "%s and %s do not go together; leave one out",
                          option_spelled(caller, "roll", NULL).text,
                          option_spelled(caller, "page", NULL).text);
    if (imposition->layout.is_paper_too_large)
        report_warning(imposition->setup.context, NO_OFFSET,
                       "the paper that was asked for does not fit the %.0f mm roll, so the plot is "
                       "laid out on the roll itself",
                       medium->width_plu / PLU_PER_MM);
    if (medium->kind == MEDIUM_FILE && (options->nest || options->number_up > 1))
        return fail_usage(failure, "%s needs paper; name it with %s or %s",
                          option_spelled(caller, options->nest ? "nest" : "number-up", NULL).text,
                          option_spelled(caller, "page", NULL).text,
                          option_spelled(caller, "roll", NULL).text);
    return true;
}

/* A cutter's copies share a length of roll, and each has its box for weeding. */
static void allow_for_cutter(struct imposition *imposition)
{
    struct layout_options *options = &imposition->options;
    if (imposition->loaded.kind == MEDIUM_ROLL_X && options->number_up == 1 &&
        options->tile.kind == TILE_OFF) {
        imposition->cutter_copies = options->copies;
        options->copies = 1;
        options->gap_plu =
            options->is_gap_given || options->nest ? options->gap_plu : CUTTER_GAP_PLU;
    }
    options->gap_plu += 2 * imposition->loaded.weed_plu;
}

bool imposition_begin(struct imposition *imposition, const struct layout_setup *setup,
                      struct failure *failure)
{
    imposition->options = *setup->options;
    imposition->loaded = setup->medium;
    imposition->setup = *setup;
    imposition->setup.options = &imposition->options;
    imposition->sequence.setup = &imposition->setup;
    allow_for_cutter(imposition);
    imposition->layout = layout_create(&imposition->setup, &imposition->sequence);
    return limit_allows(&setup->context->limits, LIMIT_COPIES, setup->options->copies, failure) &&
           check_paper(imposition, failure);
}

/* With both --page and --tile, the drawing is laid out on that page, and the page is tiled. */
static bool is_poster(const struct layout_setup *setup)
{
    return (setup->medium.kind == MEDIUM_FILE || setup->medium.kind == MEDIUM_ROLL) &&
           setup->options->page.kind == PAGE_PAPER && setup->options->tile.kind == TILE_PAPER;
}

static void count_cover(struct imposition *imposition, struct box sheet, double scale)
{
    imposition->covered_plu2 += box_width(sheet) * box_height(sheet) * scale * scale;
}

static bool lay_out_alone(struct imposition *imposition, const struct drawing *drawing,
                          uint32_t side_by_side_count, struct failure *failure)
{
    struct layout layout = imposition->layout;
    layout.scale *= drawing->scale;
    if (is_poster(&imposition->setup)) {
        layout = layout_on_paper(layout, imposition->options.page.paper);
        layout.medium.margins = (struct margins){0};
        layout.oversize = imposition->options.shrink ? OVERSIZE_SHRINK : OVERSIZE_REFUSE;
    }
    struct arrangement arrangement;
    if (!place_drawing(&layout, drawing, &arrangement, failure))
        return false;
    const struct page page = {.width_plu = arrangement.width_plu,
                              .height_plu = arrangement.height_plu,
                              .placements = &arrangement.placement,
                              .placement_count = 1};
    if (arrangement.needs_tiles || is_poster(&imposition->setup)) {
        imposition->has_tiled = true;
        return tile_page(&imposition->layout, &arrangement, drawing->title, failure);
    }
    if (side_by_side_count > 1)
        return copies_side_by_side(&layout, &arrangement, drawing, side_by_side_count, failure);
    const struct box sheet = transform_box(&arrangement.placement.plot_to_page, drawing->sheet);
    const struct box paper = {{0, 0}, {page.width_plu, page.height_plu}};
    count_cover(imposition, box_intersection(sheet, paper), 1);
    layout_follow_scan(&layout, &arrangement.placement);
    return layout_emit(&layout, page, drawing->title, failure);
}

static bool lay_out_waiting(struct imposition *imposition, struct failure *failure)
{
    const struct drawing *drawings = imposition->waiting.items;
    const size_t count = imposition->waiting.count;
    imposition->waiting.count = 0;
    if (count == 0)
        return true;
    return imposition->options.nest ? nest_pages(&imposition->layout, drawings, count, failure)
                                    : number_up_page(&imposition->layout, drawings, count, failure);
}

static bool lay_out(struct imposition *imposition, const struct drawing *drawing,
                    uint32_t side_by_side_count, struct failure *failure)
{
    const struct layout_options *options = &imposition->options;
    if (!limit_allows(&imposition->setup.context->limits, LIMIT_PAGES, ++imposition->drawing_count,
                      failure))
        return false;
    if (options->nest ? !nest_takes(&imposition->layout, drawing) : options->number_up == 1)
        return lay_out_alone(imposition, drawing, side_by_side_count, failure);
    if (!array_push(imposition->waiting, *drawing, failure))
        return false;
    imposition->waiting.items[imposition->waiting.count - 1].listening = NULL;
    count_cover(imposition, drawing->sheet, imposition->layout.scale * drawing->scale);
    return options->nest || imposition->waiting.count < options->number_up ||
           lay_out_waiting(imposition, failure);
}

/* A device makes the copies that the file itself asks for; a converted file holds one. */
static bool lay_out_copies(struct imposition *imposition, struct drawing *drawing,
                           uint32_t file_copies, struct failure *failure)
{
    const uint32_t copies = imposition->loaded.kind == MEDIUM_FILE ? 1 : file_copies;
    const double all_copies = (double)copies * greater(imposition->cutter_copies, 1);
    if (!limit_allows(&imposition->setup.context->limits, LIMIT_COPIES, all_copies, failure) ||
        !sequence_expect(&imposition->sequence, copies, failure))
        return false;
    if (imposition->cutter_copies > 0 &&
        !(imposition->options.nest && nest_takes(&imposition->layout, drawing)))
        return lay_out(imposition, drawing, (uint32_t)all_copies, failure);
    bool is_laid_out = true;
    for (uint32_t copy = 0; is_laid_out && copy < all_copies; copy++, drawing->listening = NULL) {
        imposition->sequence.takes_copies = copy > 0;
        is_laid_out = lay_out(imposition, drawing, 1, failure);
    }
    imposition->sequence.takes_copies = false;
    return is_laid_out;
}

static void load_named_paper(struct imposition *imposition, const struct plot *plot)
{
    const struct medium *named = &imposition->setup.named_media[plot->named_paper];
    imposition->setup.medium = named->kind != MEDIUM_FILE ? *named : imposition->loaded;
    imposition->layout = layout_create(&imposition->setup, &imposition->sequence);
}

/*
 * A program that prints to a roll makes a page of the roll's width, and of any length. On the page
 * that stands for the roll in dialogs, not even the place across it was anyone's choice.
 */
static void drop_nominal_length(const struct medium *medium, struct plot *plot)
{
    const double width_plu = box_width(plot->sheet), height_plu = box_height(plot->sheet);
    const bool is_for_roll =
        fabs(width_plu - medium->width_plu) <= PAPER_SLACK_PLU ||
        (medium->stands_for_roll != NULL && medium->stands_for_roll(width_plu, height_plu));
    if (!plot_is_whole_page(plot) || medium->kind != MEDIUM_ROLL || !is_for_roll)
        return;
    const struct paper *paper = paper_smallest_holding(width_plu, height_plu);
    if (paper != NULL &&
        paper->width_plu + paper->height_plu < width_plu + height_plu + 2 * PAPER_SLACK_PLU)
        return;
    plot->sheet.min.y = -INFINITY;
    plot->sheet.max.y = INFINITY;
    if (fabs(height_plu - ROLL_LENGTH_IN_WIDTHS * width_plu) <= 2 * PAPER_SLACK_PLU)
        plot->sheet = BOX_EVERYTHING;
}

/* For a pen the whole plot is measured, so that its colours can be plotted in turn, in register. */
static bool lay_out_plot(struct imposition *imposition, struct plot *plot, const char *title,
                         uint32_t copies, struct failure *failure)
{
    const struct layout_options *options = &imposition->options;
    const bool is_measured_whole = imposition->loaded.is_pen_plotter;
    if (imposition->loaded.is_paper_selected)
        load_named_paper(imposition, plot);
    drop_nominal_length(&imposition->layout.medium, plot);
    if (is_measured_whole && !make_inks_plain(options, imposition->loaded.has_blade, plot,
                                              imposition->setup.context, failure))
        return false;
    struct idle_pens idle;
    if (!pens_restyle(options, plot, &idle, failure))
        return false;
    if ((idle.is_off != NULL || options->min_line_width_plu > 0) &&
        plot_has_stand_in(plot, idle.is_off))
        report_warning(imposition->setup.context, NO_OFFSET,
                       "page %" PRIu32 " has parts that are drawn as pixels, such as gradients or "
                       "joined letters; options for pens and widths do not apply to those",
                       plot->origin.page_number);
    if (!is_measured_whole)
        pens_turn_off(idle, plot);
    struct drawing drawing = {0};
    if (plot->marks.count > 0)
        drawing = drawing_create(&imposition->layout, plot, plot->origin.page_number);
    snprintf(drawing.title, sizeof drawing.title, "%s", title);
    if (imposition->loaded.has_blade)
        pens_keep_uncut(options, idle, plot);
    if (is_measured_whole)
        pens_turn_off(idle, plot);
    free(idle.is_off);
    if (plot->is_document && imposition->setup.is_one_bit && !is_measured_whole &&
        !whiten_on_dark_ground(plot, imposition->setup.is_mono, failure))
        return false;
    return plot->marks.count == 0 || lay_out_copies(imposition, &drawing, copies, failure);
}

bool imposition_add(struct imposition *imposition, struct plot *plot, const char *title,
                    uint32_t copies, struct failure *failure)
{
    if (!sequence_keep(&imposition->sequence, plot, failure))
        return false;
    imposition->plot_count++;
    if (!lay_out_plot(imposition, plot, title, copies, failure))
        return false;
    if (imposition->waiting.count == 0)
        sequence_release(&imposition->sequence);
    return true;
}

bool imposition_finish(struct imposition *imposition, struct failure *failure)
{
    return lay_out_waiting(imposition, failure) && sequence_finish(&imposition->sequence, failure);
}

struct layout_totals imposition_totals(const struct imposition *imposition)
{
    const struct sequence *sequence = &imposition->sequence;
    const struct layout *layout = &imposition->layout;
    const bool is_roll = layout->medium.kind != MEDIUM_SHEET || layout->roll.kind == MEDIUM_ROLL;
    return (struct layout_totals){
        .plot_count = imposition->drawing_count * imposition->options.copies,
        .page_count = sequence->sent_count,
        .longest_page_plu = sequence->longest_sent_plu,
        .paper = sequence->sent_paper,
        .roll_length_plu = !is_roll ? 0 : sequence->paper_length_plu * imposition->options.copies,
        .waste = clamp(1 - imposition->covered_plu2 / greater(sequence->paper_plu2, 1), 0, 1),
    };
}

void imposition_free(struct imposition *imposition)
{
    sequence_free(&imposition->sequence);
    free(imposition->waiting.items);
}
