#include "raster/layout/pens.h"

#include <stdlib.h>

#include "raster/layout/pen_choice.h"

/* What draws with a style. */
enum { STYLE_HAS_PATHS = 1, STYLE_HAS_IMAGES = 2 };

enum { HIGHLIGHT_GRAY_MIN = 128 };
#define HIGHLIGHT_MIN_PLU (2 * PLU_PER_MM)

/* White stays, since it erases. Images keep their colours. */
static void blacken(struct ink *ink)
{
    if (ink->rgb != RGB_WHITE)
        ink->rgb = RGB_BLACK;
}

static void blacken_patterns(struct plot *plot)
{
    for (size_t i = 0; i < plot->patterns.count; i++) {
        const struct pattern *pattern = &plot->patterns.items[i];
        for (size_t dot = 0; dot < (size_t)pattern->width * pattern->height; dot++)
            if (pattern->rgb[dot] != RGB_WHITE && pattern->rgb[dot] != PATTERN_INK)
                pattern->rgb[dot] = RGB_BLACK;
    }
}

/*
 * A highlighter merges a broad, light ink with the text under it. Screened, that stays as light
 * when it is black.
 */
static bool screen_highlights(struct plot *plot, struct failure *failure)
{
    for (size_t i = 0; i < plot->marks.count; i++) {
        struct mark *mark = &plot->marks.items[i];
        if (mark_style(plot, mark)->ink.rop != ROP_MERGE)
            continue;
        struct style style = *mark_style(plot, mark);
        const struct box box = mark_box(plot, mark);
        const bool is_area = mark->kind == MARK_FILL && !style.is_label;
        const double breadth_plu = mark->kind == MARK_STROKE ? style.stroke.width_plu
                                   : is_area ? lesser(box_width(box), box_height(box))
                                             : 0;
        const uint8_t gray = rgb_to_gray(ink_tinted_rgb(&style.ink));
        if (breadth_plu < HIGHLIGHT_MIN_PLU || gray < HIGHLIGHT_GRAY_MIN || gray == UINT8_MAX)
            continue;
        style.ink.tint_percent = (uint8_t)ceil(100 - gray / 2.55);
        if (!plot_restyle_mark(plot, mark, &style, failure))
            return false;
    }
    return true;
}

static void restyle(struct style *style, const struct pen_rule *rule)
{
    style->has_stated_color |= (rule->sets & PEN_SETS_COLOR) != 0;
    style->has_stated_width |= (rule->sets & PEN_SETS_WIDTH) != 0;
    if (rule->sets & PEN_SETS_COLOR)
        style->ink.rgb = rule->rgb;
    if (rule->sets & PEN_SETS_WIDTH)
        style->stroke.width_plu = rule->width_plu;
    if (rule->sets & PEN_SETS_SCREEN)
        style->ink.tint_percent =
            (uint8_t)((style->ink.tint_percent * rule->screen_percent + 50) / 100);
}

/* While the rules are applied, a stencil has its colour in a style of its own. */
static bool give_stencils_styles(struct plot *plot, struct failure *failure)
{
    uint32_t last_style = UINT32_MAX, last_rgb = 0, rgb;
    for (size_t i = 0; i < plot->marks.count; i++) {
        struct mark *mark = &plot->marks.items[i];
        if (!mark_is_stencil(plot, mark, &rgb))
            continue;
        struct style style = *mark_style(plot, mark);
        style.ink.rgb = rgb;
        if ((mark->style != last_style || rgb != last_rgb) &&
            !array_push(plot->styles, style, failure))
            return false;
        last_style = mark->style;
        last_rgb = rgb;
        mark->style = (plot->styles.count - 1) & ((UINT32_C(1) << MARK_INDEX_BITS) - 1);
    }
    return true;
}

static void give_stencils_colors(struct plot *plot, size_t first_style, size_t end_style)
{
    for (size_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (mark->style >= first_style && mark->style < end_style)
            image_recolor_pixel(mark_image(plot, mark)->image,
                                ink_tinted_rgb(&mark_style(plot, mark)->ink));
    }
    for (size_t i = first_style; i < end_style; i++) {
        plot->styles.items[i].ink.rgb = RGB_BLACK;
        plot->styles.items[i].ink.tint_percent = 100;
    }
}

static bool is_picture(const struct plot *plot, const struct mark *mark)
{
    return mark->kind == MARK_IMAGE && !mark_is_stencil(plot, mark, &(uint32_t){0});
}

/* Gives those bits for each style, for the caller to free. */
static uint8_t *plot_style_uses(const struct plot *plot, struct failure *failure)
{
    uint8_t *uses = allocate(plot->styles.count + 1, sizeof *uses, failure);
    for (size_t i = 0; uses != NULL && i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        uses[mark->style] |= is_picture(plot, mark) ? STYLE_HAS_IMAGES : STYLE_HAS_PATHS;
    }
    return uses;
}

/* Rules treat images apart, so they must not share a style with lines or fills. */
static bool separate_image_styles(struct plot *plot, const uint8_t *uses, struct failure *failure)
{
    uint32_t *copies = allocate(plot->styles.count + 1, sizeof *copies, failure);
    bool is_parted = copies != NULL;
    for (size_t i = 0; is_parted && i < plot->marks.count; i++) {
        struct mark *mark = &plot->marks.items[i];
        if (!is_picture(plot, mark) || uses[mark->style] == STYLE_HAS_IMAGES)
            continue;
        if (copies[mark->style] == 0) {
            const struct style style = *mark_style(plot, mark);
            copies[mark->style] = (uint32_t)plot->styles.count;
            is_parted = array_push(plot->styles, style, failure);
        }
        if (is_parted)
            mark->style = copies[mark->style] & ((UINT32_C(1) << MARK_INDEX_BITS) - 1);
    }
    free(copies);
    return is_parted;
}

/* `uses` is of the styles before `first_copy`. Those from there on are for images. */
static void apply_rules(const struct layout_options *options, struct plot *plot,
                        const uint8_t *uses, size_t first_copy, bool *is_off)
{
    for (size_t i = 0; i < plot->styles.count; i++) {
        struct style *style = &plot->styles.items[i];
        const bool is_image = i >= first_copy || uses[i] == STYLE_HAS_IMAGES;
        const struct pen_subject subject = pen_subject_of(plot, style, is_image);
        struct pen_rule rule = {0};
        pen_table_look_up(&options->pen_file, &subject, &rule);
        pen_table_look_up(&options->pen_changes, &subject, &rule);
        is_off[i] = rule.is_off;
        if (options->all_black || options->black_plot)
            blacken(&style->ink);
        if (!is_image)
            restyle(style, &rule);
    }
}

bool pens_restyle(const struct layout_options *options, struct plot *plot, struct idle_pens *idle,
                  struct failure *failure)
{
    const bool is_black = options->all_black || options->black_plot;
    const bool has_rules = options->pen_file.count + options->pen_changes.count > 0;
    /* A file that gives any pen a colour means the default colours of the others too. */
    bool has_colors = is_black || plot->is_document;
    for (size_t i = 0; i < plot->styles.count; i++)
        has_colors |= plot->styles.items[i].has_stated_color;
    /* Where each of several layers is a pen, its number chooses the stall, whatever its colours. */
    const bool has_layer_pens = !is_black && plot->layers.count > 1;
    for (size_t i = 0; i < plot->styles.count; i++) {
        struct style *style = &plot->styles.items[i];
        style->has_stated_color = has_colors && !(has_layer_pens && style->ink.pen != NO_PEN);
    }
    if (is_black)
        blacken_patterns(plot);
    idle->is_off = NULL;
    if (!is_black && !has_rules)
        return true;
    if (is_black && plot->is_document && !screen_highlights(plot, failure))
        return false;
    const size_t first_stencil = plot->styles.count;
    if (!give_stencils_styles(plot, failure))
        return false;
    const size_t first_copy = plot->styles.count;
    uint8_t *uses = plot_style_uses(plot, failure);
    if (uses != NULL && separate_image_styles(plot, uses, failure))
        idle->is_off = allocate(plot->styles.count + 1, sizeof *idle->is_off, failure);
    if (idle->is_off != NULL)
        apply_rules(options, plot, uses, first_copy, idle->is_off);
    give_stencils_colors(plot, first_stencil, first_copy);
    free(uses);
    return idle->is_off != NULL;
}

void pens_turn_off(struct idle_pens idle, struct plot *plot)
{
    if (idle.is_off != NULL)
        plot_remove_styles(plot, idle.is_off);
}

/* Whether its layer is turned off, or is not among the layers that are turned on. */
static bool is_layer_left_out(const struct layout_options *options,
                              const struct pen_subject *subject)
{
    const struct pen_table *const tables[] = {&options->pen_file, &options->pen_changes};
    bool is_named = false, is_off = false, turns_any_on = false;
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (size_t k = 0; k < tables[i]->count; k++) {
            const struct pen_rule *rule = &tables[i]->rules[k];
            if (rule->choice != CHOOSES_LAYER || !(rule->sets & PEN_SETS_STATE))
                continue;
            turns_any_on |= !rule->is_off;
            if (pen_rule_applies(tables[i], rule, subject)) {
                is_named = true;
                is_off = rule->is_off;
            }
        }
    return is_named ? is_off : turns_any_on;
}

void pens_keep_uncut(const struct layout_options *options, struct idle_pens idle, struct plot *plot)
{
    bool has_cut = false;
    for (size_t i = 0; idle.is_off != NULL && !has_cut && i < plot->marks.count; i++)
        has_cut = !idle.is_off[plot->marks.items[i].style];
    for (size_t i = 0; has_cut && i < plot->styles.count; i++) {
        struct style *style = &plot->styles.items[i];
        const struct pen_subject subject = pen_subject_of(plot, style, false);
        if (idle.is_off[i] && style->ink.rgb != RGB_WHITE &&
            !is_layer_left_out(options, &subject)) {
            idle.is_off[i] = false;
            style->ink.pen = UNCUT_PEN;
        }
    }
}
