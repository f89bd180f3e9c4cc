#include "raster/layout/sequence.h"

#include <stdio.h>
#include <stdlib.h>

#include "raster/plot/image_store.h"
#include "raster/plot/reach.h"

/* More than this are sent, as they cost memory, and time that no budget counts. */
enum { FIRST_BLANKS_MAX = 256 };

struct held_page {
    struct output_page page; /* its pointers are set as it is sent */
    size_t first_placement;
    char title[TITLE_BYTES];
};

/* Uncollated copies would print a page on its own back. */
static bool makes_sets(const struct layout_options *options)
{
    const bool collates = options->collate ||
                          (options->document_collation == TOGGLE_ON && !options->is_collate_given);
    return options->copies > 1 && (collates || options->sides != SIDES_ONE);
}

/* If a page may be refused for its size, no paper moves until all are known to fit. */
static bool holds_all(const struct layout_options *options)
{
    return options->output_order == ORDER_REVERSE || !options->shrink;
}

/* Takes NULL. */
static bool hold_image(struct sequence *sequence, struct image *image, struct failure *failure)
{
    const struct context *context = sequence->setup->context;
    if (image == NULL)
        return true;
    sequence->held_image_bytes += image_held_bytes(image);
    if (sequence->held_image_bytes > IMAGES_IN_MEMORY_BYTES && image_filed_bytes(image) == 0) {
        if (sequence->image_store == NULL &&
            (sequence->image_store = image_store_create(failure)) == NULL)
            return false;
        image_use_store(image, sequence->image_store);
        if (!image_file_codes(image, context, failure))
            return false;
        image_free_room(image);
    }
    sequence->filed_image_bytes += image_filed_bytes(image);
    return limit_allows(&context->limits, LIMIT_IMAGE_FILE_MIB,
                        (double)sequence->filed_image_bytes / (1 << 20), failure);
}

static bool hold_images(struct sequence *sequence, const struct plot *plot, struct failure *failure)
{
    for (size_t i = 0; i < plot->images.count; i++)
        if (!hold_image(sequence, plot->images.items[i].image, failure) ||
            !hold_image(sequence, plot->images.items[i].mask, failure))
            return false;
    return true;
}

bool sequence_keep(struct sequence *sequence, struct plot *plot, struct failure *failure)
{
    if (!array_push(sequence->plots, plot, failure)) {
        plot_free(plot);
        return false;
    }
    if (sequence->plots.count > 1 &&
        !hold_images(sequence, sequence->plots.items[sequence->plots.count - 2], failure))
        return false;
    /* On a print server, plots that are in memory together share the limits of one page. */
    const struct limits *limits = &sequence->setup->context->limits;
    sequence->kept_marks += (double)plot->marks.count;
    sequence->kept_points += (double)plot->paths.point_count;
    return sequence->setup->context->caller != CALLER_PRINT_JOB ||
           (limit_allows(limits, LIMIT_MARKS, sequence->kept_marks, failure) &&
            limit_allows(limits, LIMIT_POINTS, sequence->kept_points, failure));
}

void plot_list_free(struct plot_list *plots)
{
    for (size_t i = 0; i < plots->count; i++)
        plot_free(plots->items[i]);
    free((void *)plots->items);
    *plots = (struct plot_list){0};
}

void sequence_release(struct sequence *sequence)
{
    if (sequence->held.pages.count > 0 || sequence->first_blanks.pages.count > 0 ||
        sequence->setup->kept_plots != NULL)
        return;
    plot_list_free(&sequence->plots);
    sequence->kept_marks = sequence->kept_points = 0;
    sequence->held_image_bytes = sequence->filed_image_bytes = 0;
    image_store_release(sequence->image_store);
    sequence->image_store = NULL;
}

bool sequence_expect(const struct sequence *sequence, double page_count, struct failure *failure)
{
    const struct layout_options *options = sequence->setup->options;
    const struct limits *limits = &sequence->setup->context->limits;
    const bool takes_all = options->page_ranges.count == 0 && options->page_set == PAGE_SET_ALL;
    return limit_allows(limits, LIMIT_PAGES,
                        (sequence->offered_count + page_count) * (takes_all ? options->copies : 1),
                        failure);
}

bool sequence_wants_more(const struct sequence *sequence)
{
    return page_ranges_go_past(&sequence->setup->options->page_ranges, sequence->offered_count);
}

static bool is_chosen(const struct layout_options *options, uint32_t number)
{
    return page_ranges_include(&options->page_ranges, number) &&
           options->page_set != (number % 2 ? PAGE_SET_EVEN : PAGE_SET_ODD);
}

static void count_paper(struct sequence *sequence, const struct page *page)
{
    const struct layout_setup *setup = sequence->setup;
    const struct point size_mm = {page->width_plu / PLU_PER_MM, page->height_plu / PLU_PER_MM};
    const bool is_roll = setup->medium.kind == MEDIUM_ROLL || setup->options->roll_width_plu > 0;
    sequence->sent_paper.page_count++;
    sequence->sent_paper.area_m2 += size_mm.x * size_mm.y / 1e6;
    sequence->sent_paper.length_mm += setup->medium.kind == MEDIUM_ROLL_X ? size_mm.x
                                      : is_roll                           ? size_mm.y
                                                : greater(size_mm.x, size_mm.y);
}

/* Sends the copies of a page that follow each other. */
static bool send_copies(struct sequence *sequence, struct output_page page, struct failure *failure)
{
    const struct layout_setup *setup = sequence->setup;
    const uint32_t copies = makes_sets(setup->options) ? 1 : setup->options->copies;
    sequence->longest_sent_plu = greater(sequence->longest_sent_plu, page.page.height_plu);
    for (uint32_t copy = 0; copy < copies; copy++) {
        page.is_copy |= copy > 0;
        page.number = ++sequence->sent_count;
        page.is_back = setup->options->sides != SIDES_ONE && page.number % 2 == 0;
        if (!keep_going(setup->context, failure))
            return false;
        count_paper(sequence, &page.page);
        page.paper = sequence->sent_paper;
        if (!setup->take_page(setup->receiver, &page, failure))
            return false;
    }
    return true;
}

static bool hold(struct held_pages *held, const struct output_page *page, struct failure *failure)
{
    struct held_page copy = {.page = *page, .first_placement = held->placements.count};
    snprintf(copy.title, sizeof copy.title, "%s", page->title);
    for (size_t i = 0; i < page->page.placement_count; i++)
        if (!array_push(held->placements, page->page.placements[i], failure))
            return false;
    return array_push(held->pages, copy, failure);
}

static struct output_page held_page_at(const struct held_pages *held, size_t index)
{
    const struct held_page *copy = &held->pages.items[index];
    struct output_page page = copy->page;
    page.page.placements =
        page.page.placement_count > 0 ? held->placements.items + copy->first_placement : NULL;
    page.title = copy->title;
    return page;
}

static void free_held(struct held_pages *held)
{
    free(held->pages.items);
    free(held->placements.items);
    *held = (struct held_pages){0};
}

/*
 * A blank scan is shown by a blank page, but gives a pen nothing to do. A document that comes out
 * blank may well have drawn beside its page.
 */
static bool placement_shows_input(const struct layout_setup *setup, const struct page *page,
                                  const struct placement *placement)
{
    const struct plot *plot = placement->plot;
    const struct box paper = {{0, 0}, {page->width_plu, page->height_plu}};
    const struct box part = box_intersection(paper, placement->clip);
    if (plot->origin.input_number == 0 || box_is_empty(part))
        return false;
    const bool is_blank_scan = plot->is_scan && !setup->medium.is_pen_plotter &&
                               box_is_empty(plot_ink_box(plot, BOX_EVERYTHING));
    const struct transform to_plot = transform_inverse(placement->plot_to_page);
    const struct box within = transform_box(&to_plot, part);
    for (size_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (mark_leaves_ink(plot, mark) && (is_blank_scan || mark_reaches(plot, mark, within)) &&
            setup->can_show(setup->receiver, plot, mark))
            return true;
    }
    return false;
}

static bool send_page(struct sequence *sequence, struct output_page page, struct failure *failure)
{
    struct held_pages *blanks = &sequence->first_blanks;
    for (size_t i = 0; !sequence->has_shown_input && i < page.page.placement_count; i++)
        sequence->has_shown_input =
            placement_shows_input(sequence->setup, &page.page, &page.page.placements[i]);
    if (!sequence->has_shown_input && sequence->sent_count == 0 &&
        blanks->pages.count < FIRST_BLANKS_MAX)
        return keep_going(sequence->setup->context, failure) && hold(blanks, &page, failure);
    bool is_sent = true;
    for (size_t i = 0; is_sent && i < blanks->pages.count; i++)
        is_sent = send_copies(sequence, held_page_at(blanks, i), failure);
    free_held(blanks);
    return is_sent && send_copies(sequence, page, failure);
}

/* The first of several sets goes out as it is made, so that the printer starts early. */
static bool pass_on(struct sequence *sequence, const struct output_page *page,
                    struct failure *failure)
{
    const struct layout_options *options = sequence->setup->options;
    if (holds_all(options))
        return hold(&sequence->held, page, failure);
    return (!makes_sets(options) || hold(&sequence->held, page, failure)) &&
           send_page(sequence, *page, failure);
}

bool sequence_add(struct sequence *sequence, const struct output_page *page,
                  struct failure *failure)
{
    const struct layout_setup *setup = sequence->setup;
    if (!sequence_expect(sequence, 1, failure))
        return false;
    sequence->paper_plu2 += page->page.width_plu * page->page.height_plu;
    sequence->paper_length_plu +=
        setup->medium.kind == MEDIUM_ROLL_X ? page->page.width_plu : page->page.height_plu;
    if (!is_chosen(setup->options, ++sequence->offered_count))
        return true;
    const double longer_mm = greater(page->page.width_plu, page->page.height_plu) / PLU_PER_MM;
    const double page_count = (double)++sequence->chosen_count * setup->options->copies;
    return limit_allows(&setup->context->limits, LIMIT_PAGE_MM, longer_mm, failure) &&
           limit_allows(&setup->context->limits, LIMIT_PAGES, page_count, failure) &&
           pass_on(sequence, page, failure);
}

/* A two-sided set must end on a back, or the next would begin there. */
static bool pad_set(struct sequence *sequence, struct failure *failure)
{
    if (sequence->setup->options->sides == SIDES_ONE || sequence->held.pages.count % 2 == 0)
        return true;
    struct output_page blank = held_page_at(&sequence->held, sequence->held.pages.count - 1);
    blank.page.placements = NULL;
    blank.page.placement_count = 0;
    blank.title = "";
    return pass_on(sequence, &blank, failure);
}

bool sequence_finish(struct sequence *sequence, struct failure *failure)
{
    const struct layout_options *options = sequence->setup->options;
    if (!pad_set(sequence, failure))
        return false;
    const bool is_reversed = options->output_order == ORDER_REVERSE;
    const uint32_t set_count = makes_sets(options) ? options->copies : 1;
    const size_t count = sequence->held.pages.count;
    for (uint32_t set = holds_all(options) ? 0 : 1;
         set < set_count && (set == 0 || sequence->has_shown_input); set++) {
        for (size_t i = 0; i < count; i++) {
            struct output_page page =
                held_page_at(&sequence->held, is_reversed ? count - 1 - i : i);
            page.is_copy |= set > 0;
            if (!send_page(sequence, page, failure))
                return false;
        }
    }
    return true;
}

void sequence_free(struct sequence *sequence)
{
    free_held(&sequence->held);
    free_held(&sequence->first_blanks);
    image_store_release(sequence->image_store);
    if (sequence->setup != NULL && sequence->setup->kept_plots != NULL)
        *sequence->setup->kept_plots = sequence->plots;
    else
        plot_list_free(&sequence->plots);
}
