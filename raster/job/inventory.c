#include "raster/job/inventory.h"

#include <stdlib.h>
#include <string.h>

#include "raster/job/met_needs.h"
#include "raster/layout/pens.h"
#include "raster/plot/masked_image.h"

struct style_use {
    const struct style *style;
    double length_plu;
    uint64_t stroke_count, fill_count;
};

static int compare_uses(const void *a, const void *b)
{
    const struct style *first = ((const struct style_use *)a)->style,
                       *second = ((const struct style_use *)b)->style;
    if (first->ink.pen != second->ink.pen)
        return first->ink.pen < second->ink.pen ? -1 : 1;
    if (first->ink.rgb != second->ink.rgb)
        return first->ink.rgb < second->ink.rgb ? -1 : 1;
    if (first->stroke.width_plu != second->stroke.width_plu)
        return first->stroke.width_plu < second->stroke.width_plu ? -1 : 1;
    return first < second ? -1 : 1;
}

/* Widths come in order. If there are too many, the last place holds the widest. */
static void add_width(struct pen_use *pen, double width_plu)
{
    const double same_plu = PLU_PER_MM / 1000;
    if (pen->width_count > 0 && width_plu - pen->widths_plu[pen->width_count - 1] < same_plu)
        return;
    pen->width_count += pen->width_count < PEN_WIDTHS_MAX;
    pen->widths_plu[pen->width_count - 1] = width_plu;
}

static bool add_use(struct page_inventory *page, const struct style_use *use,
                    struct failure *failure)
{
    const struct style *style = use->style;
    const size_t count = page->pens.count;
    if ((count == 0 || page->pens.items[count - 1].pen != style->ink.pen ||
         page->pens.items[count - 1].rgb != style->ink.rgb) &&
        !array_push(page->pens, ((struct pen_use){.pen = style->ink.pen, .rgb = style->ink.rgb}),
                    failure))
        return false;
    struct pen_use *pen = &page->pens.items[page->pens.count - 1];
    pen->length_plu += use->length_plu;
    pen->fill_count += style->is_label ? 0 : use->fill_count;
    if (!style->is_label && (use->stroke_count > 0 || style->hatch.spacing_plu > 0))
        add_width(pen, style->stroke.width_plu);
    return true;
}

static int by_rgb(const void *a, const void *b)
{
    const uint32_t first = ((const struct color_use *)a)->rgb,
                   second = ((const struct color_use *)b)->rgb;
    return (first > second) - (first < second);
}

static int by_most_used(const void *a, const void *b)
{
    const uint64_t first = ((const struct color_use *)a)->mark_count,
                   second = ((const struct color_use *)b)->mark_count;
    return first != second ? (first < second) - (first > second) : by_rgb(a, b);
}

static bool list_colors(const struct style_use *uses, size_t use_count, struct page_inventory *page,
                        struct failure *failure)
{
    struct color_use *colors = allocate(use_count + 1, sizeof *colors, failure);
    if (colors == NULL)
        return false;
    for (size_t i = 0; i < use_count; i++)
        colors[i] =
            (struct color_use){uses[i].style->ink.rgb, uses[i].stroke_count + uses[i].fill_count};
    qsort(colors, use_count, sizeof *colors, by_rgb);
    size_t count = 0;
    for (size_t i = 0; i < use_count; i++) {
        if (count > 0 && colors[count - 1].rgb == colors[i].rgb)
            colors[count - 1].mark_count += colors[i].mark_count;
        else if (colors[i].mark_count > 0)
            colors[count++] = colors[i];
    }
    qsort(colors, count, sizeof *colors, by_most_used);
    page->color_count = count;
    bool ok = true;
    for (size_t i = 0; ok && i < count && i < LISTED_COLORS_MAX; i++)
        ok = array_push(page->colors, colors[i], failure);
    free(colors);
    return ok;
}

size_t inventory_color_rank(const struct page_inventory *page, uint32_t rgb)
{
    size_t rank = 0;
    while (rank < page->colors.count && page->colors.items[rank].rgb != rgb)
        rank++;
    return rank;
}

static bool list_pens(const struct plot *plot, struct page_inventory *page, struct failure *failure)
{
    struct path_room room;
    struct style_use *uses = allocate(plot->styles.count, sizeof *uses, failure);
    if (uses == NULL)
        return false;
    for (size_t i = 0; i < plot->styles.count; i++)
        uses[i].style = &plot->styles.items[i];
    for (size_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (plot->is_document && !mark_is_visible(plot, mark))
            continue;
        struct style_use *use = &uses[mark->style];
        use->fill_count += mark->kind == MARK_FILL;
        use->stroke_count += mark->kind == MARK_STROKE;
        if (mark->kind == MARK_STROKE)
            use->length_plu += path_length(mark_path(plot, mark, &room));
    }
    qsort(uses, plot->styles.count, sizeof *uses, compare_uses);
    bool ok = list_colors(uses, plot->styles.count, page, failure);
    for (size_t i = 0; ok && i < plot->styles.count; i++)
        if (uses[i].stroke_count + uses[i].fill_count > 0 &&
            (!plot->is_document ||
             inventory_color_rank(page, uses[i].style->ink.rgb) < page->colors.count))
            ok = add_use(page, &uses[i], failure);
    free(uses);
    return ok;
}

/* One name may lie in several other layers. */
static bool add_layer_use(struct page_inventory *page, const struct layer *layer,
                          uint64_t mark_count, struct failure *failure)
{
    for (size_t i = 0; i < page->layers.count; i++)
        if (strcmp(page->layers.items[i].layer.name, layer->name) == 0) {
            page->layers.items[i].mark_count += mark_count;
            return true;
        }
    return array_push(page->layers, ((struct layer_use){*layer, mark_count}), failure);
}

static bool lies_in_its_namesake(const struct plot *plot, const struct layer *layer)
{
    uint32_t number = layer->parent;
    while (number != NO_LAYER && strcmp(plot_layer_name(plot, number), layer->name) != 0)
        number = plot->layers.items[number - 1].parent;
    return number != NO_LAYER;
}

/* A layer's marks include those of the layers in it. */
static bool list_layers(const struct plot *plot, struct page_inventory *page,
                        struct failure *failure)
{
    uint64_t *counts = allocate(plot->layers.count + 1, sizeof *counts, failure);
    bool ok = counts != NULL;
    for (size_t i = 0; ok && plot->layers.count > 0 && i < plot->marks.count; i++)
        counts[mark_style(plot, &plot->marks.items[i])->layer]++;
    for (size_t number = plot->layers.count; ok && number > 0; number--)
        counts[plot->layers.items[number - 1].parent] += counts[number];
    for (size_t i = 0; ok && i < plot->layers.count; i++)
        ok = counts[i + 1] == 0 || lies_in_its_namesake(plot, &plot->layers.items[i]) ||
             add_layer_use(page, &plot->layers.items[i], counts[i + 1], failure);
    free(counts);
    return ok;
}

static bool list_images(const struct plot *plot, struct page_inventory *page,
                        struct failure *failure)
{
    for (size_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (mark->kind != MARK_IMAGE)
            continue;
        struct image_grid grid = {0};
        if (!mark_image(plot, mark)->is_stand_in)
            grid = image_grid_of(mark_image(plot, mark));
        const struct image_use use = {grid.width_px, grid.height_px, mark_box(plot, mark)};
        if (!array_push(page->images, use, failure))
            return false;
    }
    return true;
}

static bool list_labels(const struct plot *plot, struct page_inventory *page,
                        struct failure *failure)
{
    for (size_t i = 0; i < plot->text_runs.count; i++) {
        const struct text_run *run = &plot->text_runs.items[i];
        const char *text = text_run_text(plot, run);
        const struct label_use label = {run->origin,
                                        atan2(run->across.y, run->across.x) / RADIANS_PER_DEGREE,
                                        fabs(point_cross(run->across, run->up)),
                                        text_run_style(plot, run)->ink.pen, page->label_text.count};
        if (run->continues_line && page->labels.count > 0)
            page->label_text.count--;
        else if (!array_push(page->labels, label, failure))
            return false;
        if (!buffer_append(&page->label_text, text, strlen(text) + 1, failure))
            return false;
    }
    return true;
}

static bool list_page(struct inventory *inventory, const struct plot *plot,
                      const struct context *context, struct failure *failure)
{
    if (!array_push(inventory->pages, ((struct page_inventory){0}), failure))
        return false;
    struct page_inventory *page = &inventory->pages.items[inventory->pages.count - 1];
    page->extent = extent_of_plot(plot, plot->sheet, CROP_MARGIN_PLU);
    page->is_sheet_given = isfinite(box_width(plot->sheet)) && isfinite(box_height(plot->sheet));
    /* A margin of our own making must not call for larger paper. */
    const struct box needed = page->is_sheet_given || box_is_empty(page->extent.lines)
                                  ? page->extent.sheet
                                  : page->extent.lines;
    page->paper = paper_smallest_holding(box_width(needed), box_height(needed));
    if (page->extent.loses_ink)
        report_warning(context, NO_OFFSET, "page %zu has ink outside its sheet; %s shows all of it",
                       inventory->pages.count,
                       option_spelled(context->caller, "page", "crop").text);
    return list_pens(plot, page, failure) && list_layers(plot, page, failure) &&
           list_images(plot, page, failure) &&
           (!inventory->has_labels || list_labels(plot, page, failure));
}

static bool list_pages(struct inventory *inventory, struct reader *reader,
                       const struct options *options, const struct context *context,
                       struct failure *failure)
{
    for (;;) {
        struct plot *plot = NULL;
        if (!reader_next_plot(reader, &plot, failure))
            return false;
        if (plot == NULL)
            return true;
        inventory->met_needs |= needs_met_by_plot(options, plot, reader_summary(reader)->language);
        struct idle_pens idle;
        bool is_listed = pens_restyle(&options->layout, plot, &idle, failure);
        pens_turn_off(idle, plot);
        free(idle.is_off);
        is_listed = is_listed && list_page(inventory, plot, context, failure);
        plot_free(plot);
        if (!is_listed)
            return false;
    }
}

static bool keep_summary(struct inventory *inventory, const struct file_summary *summary,
                         struct failure *failure)
{
    inventory->language = summary->language;
    memcpy(inventory->title, summary->title, sizeof inventory->title);
    for (size_t i = 0; i < summary->repair_count; i++)
        if (!array_push(inventory->repairs, summary->repairs[i], failure))
            return false;
    for (size_t i = 0; i < summary->unknown_count; i++)
        if (!array_push(inventory->unknown, summary->unknown[i], failure))
            return false;
    return true;
}

bool inventory_take(struct inventory *inventory, struct source *source,
                    const struct options *options, const struct context *context,
                    struct failure *failure)
{
    struct reader *reader = reader_open(source, &options->read, context, failure);
    if (reader == NULL)
        return false;
    const bool is_read = list_pages(inventory, reader, options, context, failure);
    const bool is_kept =
        inventory->pages.count == 0 || keep_summary(inventory, reader_summary(reader), failure);
    reader_close(reader);
    return is_read && is_kept;
}

void inventory_free(struct inventory *inventory)
{
    for (size_t i = 0; i < inventory->pages.count; i++) {
        free(inventory->pages.items[i].pens.items);
        free(inventory->pages.items[i].colors.items);
        free(inventory->pages.items[i].layers.items);
        free(inventory->pages.items[i].images.items);
        free(inventory->pages.items[i].labels.items);
        buffer_free(&inventory->pages.items[i].label_text);
    }
    free(inventory->pages.items);
    free(inventory->unknown.items);
    free(inventory->repairs.items);
}
