#include "raster/compare/strokes.h"

#include <string.h>

#define WIDTH_STEP_PLU (0.02 * PLU_PER_MM)
/* Formats differ in how they say "the thinnest line". */
#define THINNEST_PLU (0.1 * PLU_PER_MM)
/* A corner of 60 degrees is just at a mitre limit of 2, and rounding must not decide its shape. */
#define MITER_SLACK 1.02

enum { LOW_BITS = 0x070707, DASHED_BIT = 0x020000 };

static bool is_plain_ink(const struct style *style)
{
    return style->ink.rop == ROP_OVERWRITE && style->transparency == 0 &&
           (ink_tinted_rgb(&style->ink) | LOW_BITS) != RGB_WHITE;
}

static bool is_solid_pen(const struct style *style)
{
    return is_plain_ink(style) && style->ink.pattern == NO_PATTERN &&
           style->ink.tint_percent == 100;
}

static uint32_t width_in(uint32_t rgb)
{
    return (rgb >> 10 & 0x40) | (rgb >> 5 & 0x38) | (rgb & 7);
}

static int compare_numbers(const void *a, const void *b)
{
    const uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

uint32_t strokes_shade_in(const struct shading *shading, uint32_t rgb)
{
    if (shading->pen_colors.count == 0 ||
        bsearch(&rgb, shading->pen_colors.items, shading->pen_colors.count, sizeof rgb,
                compare_numbers) == NULL)
        return 0;
    return width_in(rgb) << SHADE_WIDTH_SHIFT | ((rgb & DASHED_BIT) != 0 ? SHADE_DASHED : 0);
}

static uint32_t color_with_width(const struct style *style)
{
    /* The usual widths are whole or half steps, and so stay clear of where this rounds. */
    const double steps = greater(style->stroke.width_plu, THINNEST_PLU) / WIDTH_STEP_PLU + 0.25;
    const uint32_t width = (uint32_t)lesser(steps, SHADE_WIDTH_MAX);
    return (style->ink.rgb & ~(uint32_t)LOW_BITS) | (width & 0x40) << 10 | (width & 0x38) << 5 |
           (width & 7) | (style->dash.count > 0 ? DASHED_BIT : 0);
}

static bool draws_lines(const struct plot *plot, const struct mark *mark)
{
    const struct style *style = mark_style(plot, mark);
    return is_solid_pen(style) &&
           (mark->kind == MARK_STROKE || (mark->kind == MARK_FILL && style->hatch.spacing_plu > 0));
}

bool paint_order_matters(const struct plot *plot)
{
    bool has_lines = false;
    for (size_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (has_lines && !is_plain_ink(mark_style(plot, mark)) && mark_is_visible(plot, mark))
            return true;
        has_lines = has_lines || draws_lines(plot, mark);
    }
    return plot->images.count > 0;
}

/* Fills may share a style with strokes, so the strokes get a copy of it. */
static bool code_widths(struct plot *plot, struct shading *shading, struct failure *failure)
{
    uint32_t *copies = allocate(plot->styles.count + 1, sizeof *copies, failure); /* plus one */
    bool is_coded = copies != NULL;
    for (size_t i = 0; is_coded && i < plot->marks.count; i++) {
        struct mark *mark = &plot->marks.items[i];
        if (!draws_lines(plot, mark))
            continue;
        uint32_t *copy = &copies[mark->style];
        if (*copy == 0) {
            struct style style = *mark_style(plot, mark);
            style.ink.rgb = color_with_width(&style);
            style.stroke.miter_limit *= shading->is_converted ? MITER_SLACK : 1;
            is_coded = plot_add_style(plot, &style, copy, failure) &&
                       array_push(shading->pen_colors, style.ink.rgb, failure);
            ++*copy;
        }
        mark->style = (*copy - 1) & ((1U << MARK_INDEX_BITS) - 1);
    }
    free(copies);
    if (shading->pen_colors.count > 0)
        qsort(shading->pen_colors.items, shading->pen_colors.count, sizeof(uint32_t),
              compare_numbers);
    return is_coded;
}

struct ranked_mark {
    uint32_t rank, index;
};

static int compare_ranks(const void *a, const void *b)
{
    const struct ranked_mark *first = a, *second = b;
    return first->rank != second->rank ? compare_numbers(&first->rank, &second->rank)
                                       : compare_numbers(&first->index, &second->index);
}

/* Thin pens go on top, where they show. */
static uint32_t rank_of(const struct plot *plot, const struct mark *mark)
{
    const uint32_t rgb = mark_style(plot, mark)->ink.rgb;
    return draws_lines(plot, mark) ? (SHADE_WIDTH_MAX + 1 - width_in(rgb)) << 24 |
                                         (RGB_WHITE - (rgb & ~(uint32_t)DASHED_BIT))
                                   : 0;
}

static bool order_strokes(struct plot *plot, struct shading *shading, bool fills_hide,
                          struct failure *failure)
{
    const size_t count = plot->marks.count;
    struct ranked_mark *order = allocate(count + 1, sizeof *order, failure);
    struct mark *sorted = order != NULL ? allocate(count + 1, sizeof *sorted, failure) : NULL;
    if (sorted == NULL)
        return free(order), false;
    size_t start = 0;
    bool has_lines = false;
    for (size_t i = 0; i < count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        order[i] = (struct ranked_mark){rank_of(plot, mark), (uint32_t)i};
        has_lines |= order[i].rank != 0;
        if (mark_is_visible(plot, mark) &&
            ((fills_hide && order[i].rank == 0) || !is_plain_ink(mark_style(plot, mark)))) {
            shading->keeps_some_order |= has_lines;
            qsort(order + start, i - start, sizeof *order, compare_ranks);
            start = i + 1;
        }
    }
    qsort(order + start, count - start, sizeof *order, compare_ranks);
    for (size_t i = 0; i < count; i++)
        sorted[i] = plot->marks.items[order[i].index];
    free(order);
    free(plot->marks.items);
    plot->marks.items = sorted;
    plot->marks.capacity = count + 1;
    plot->text_runs.count = 0; /* they follow the order of the marks */
    return true;
}

bool strokes_make_comparable(struct plot *plot, struct shading *shading, bool fills_hide,
                             struct failure *failure)
{
    return code_widths(plot, shading, failure) && order_strokes(plot, shading, fills_hide, failure);
}
