#include "raster/layout/plain_inks.h"

#include "raster/plot/background.h"
#include "raster/plot/masked_image.h"

/* Of 255, in a colour or in transparency: 4 %. */
enum { UNSEEN_LEVELS = 10 };

static bool is_nearly_white(uint32_t rgb)
{
    return (~rgb >> 16 & 0xff) <= UNSEEN_LEVELS && (~rgb >> 8 & 0xff) <= UNSEEN_LEVELS &&
           (~rgb & 0xff) <= UNSEEN_LEVELS;
}

static bool table_names(const struct pen_table *table, uint32_t rgb)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->rules[i].choice == CHOOSES_RGB && table->rules[i].chosen == rgb)
            return true;
    return false;
}

static uint32_t rgb_on_white(const struct style *style)
{
    return rgb_faded(ink_tinted_rgb(&style->ink), style->transparency);
}

static void make_plain(const struct layout_options *options, struct style *style)
{
    struct ink *ink = &style->ink;
    if (style->transparency >= TRANSPARENCY_FULL - UNSEEN_LEVELS) {
        style->transparency = TRANSPARENCY_FULL;
        ink->rgb = RGB_WHITE;
        ink->pattern = NO_PATTERN;
        return;
    }
    if (ink->pattern == NO_PATTERN && is_nearly_white(rgb_on_white(style)) &&
        !table_names(&options->pen_file, ink->rgb) && !table_names(&options->pen_changes, ink->rgb))
        ink->rgb = RGB_WHITE;
    /* White words are nothing unless they hide what is under them. */
    const bool is_white_text = style->is_label && ink->rgb == RGB_WHITE;
    if (style->transparency <= (is_white_text ? TRANSPARENCY_FULL / 2 : UNSEEN_LEVELS))
        style->transparency = 0;
}

/* Otherwise shapes in its full colour would be taken for the paper. */
static bool make_background_opaque(struct plot *plot, struct failure *failure)
{
    const struct mark *background = plot_background(plot);
    if (background == NULL || mark_style(plot, background)->transparency == 0)
        return true;
    struct style style = *mark_style(plot, background);
    style.ink.rgb = rgb_faded(style.ink.rgb, style.transparency);
    style.transparency = 0;
    return plot_restyle_mark(plot, &plot->marks.items[background - plot->marks.items], &style,
                             failure);
}

bool make_inks_plain(const struct layout_options *options, bool has_blade, struct plot *plot,
                     const struct context *context, struct failure *failure)
{
    uint32_t lost_rgb = RGB_WHITE;
    for (size_t i = 0; i < plot->styles.count; i++) {
        struct style *style = &plot->styles.items[i];
        const uint32_t rgb = rgb_on_white(style);
        /* A plot's pen is a real one, whatever colour it is shown in. */
        if (!plot->is_document && style->ink.pen != NO_PEN)
            continue;
        make_plain(options, style);
        if (style->ink.rgb == RGB_WHITE && lost_rgb == RGB_WHITE)
            lost_rgb = rgb;
    }
    if (lost_rgb != RGB_WHITE)
        report_news(context, "page %u: ink that is nearly white or clear, as #%06x, counts as none",
                    plot->origin.page_number, lost_rgb);
    return !has_blade || make_background_opaque(plot, failure);
}
