#include "raster/job/met_needs.h"

#include <string.h>

#include "raster/layout/pen_choice.h"

static need_set met_by_format(const struct write_options *write, const struct format *format)
{
    const bool is_mono = write->color == COLOR_MONO || format->richest_color == COLOR_MONO;
    const struct tone tone = write_tone(write, format, is_mono ? COLOR_MONO : COLOR_RGB);
    return needs_if(format->output_kind == OUTPUT_PIXELS, NEEDS(PIXELS)) |
           needs_if(tone.paper != PAPER_WHITE, NEEDS(BACKGROUND)) |
           needs_if(!is_mono || write->antialias != TOGGLE_ON, NEEDS(GRAYS)) |
           needs_if(format->output_kind != OUTPUT_STROKES, NEEDS(TONES)) |
           needs_if(write->color <= format->richest_color, NEEDS(COLOR)) |
           needs_if(format->has_archival_form, NEEDS(PDF));
}

static need_set met_by_layout(const struct layout_options *layout, const struct medium *medium)
{
    const bool has_paper = medium->kind != MEDIUM_FILE || layout->page.kind == PAGE_PAPER ||
                           layout->tile.kind == TILE_PAPER || layout->roll_width_plu > 0;
    const bool may_tile = layout->tile.kind != TILE_OFF || layout->page_percent > 100;
    const bool has_size = options_fit(layout) || layout->page_percent > 0 || layout->scale != 1 ||
                          options_give_size(layout) || layout->natural_percent != 100 ||
                          layout->clip || layout->nest || layout->tile.kind != TILE_OFF;
    const bool asks_size =
        layout->print_scaling == SCALING_FIT || layout->print_scaling == SCALING_FILL;
    return NEEDS(LAYOUT) | needs_if(has_paper, NEEDS(PAPER)) | needs_if(may_tile, NEEDS(TILING)) |
           needs_if(may_tile || layout->nest, NEEDS(CUTS)) |
           needs_if(layout->nest || medium->kind == MEDIUM_ROLL_X, NEEDS(NEIGHBORS)) |
           needs_if(layout->copies > 1, NEEDS(COPIES)) |
           needs_if(layout->number_up > 1, NEEDS(CELLS)) |
           needs_if(!layout->is_rotate_given, NEEDS(FREE_TURN)) |
           needs_if(!has_size || !asks_size, NEEDS(FREE_SIZE));
}

need_set needs_met_by_target(const struct options *options, const struct target *target)
{
    const struct format *format = target->format;
    const struct medium *medium = &target->medium;
    const bool has_strokes = format->output_kind == OUTPUT_STROKES;
    if (has_strokes && options->plotter.is_native)
        return NEEDS(NATIVE);
    return met_by_format(&options->write, format) | met_by_layout(&options->layout, medium) |
           needs_if(medium->is_pen_plotter, NEEDS(STROKES)) |
           needs_if(format->settle == NULL, NEEDS(FREE_DPI)) |
           needs_if(!medium->has_blade, NEEDS(PENS)) |
           needs_if(medium->is_pen_plotter && !has_strokes, NEEDS(PREVIEW)) | NEEDS_OF_INPUT;
}

static bool rule_meets_plot(const struct pen_table *table, const struct pen_rule *rule,
                            const struct plot *plot)
{
    for (size_t i = 0, last_style = SIZE_MAX; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        const bool is_image = mark->kind == MARK_IMAGE;
        if (mark->style == last_style && !is_image)
            continue;
        last_style = is_image ? SIZE_MAX : mark->style;
        struct pen_subject subject = pen_subject_of(plot, mark_style(plot, mark), is_image);
        subject.is_image &= !mark_is_stencil(plot, mark, &subject.rgb);
        if (pen_rule_applies(table, rule, &subject))
            return true;
    }
    return false;
}

/* A table may serve many drawings, so only for the option must each colour and layer be met. */
static need_set met_by_rules(const struct pen_table *table, const struct plot *plot, need_set any,
                             bool counts_each)
{
    need_set met = counts_each ? NEEDS_EACH_CHOICE : NEEDS_NOTHING;
    need_set own = counts_each ? NEEDS(COUNT) : NEEDS_NOTHING;
    for (const struct pen_rule *rule = table->rules; rule < table->rules + table->count; rule++) {
        const bool has_own =
            own != 0 && rule->choice != CHOOSES_PENS && rule->choice != CHOOSES_ALL;
        if (!has_own && (met & any) != 0)
            continue;
        if (rule_meets_plot(table, rule, plot))
            met |= any;
        else if (has_own)
            met &= ~own;
        own <<= has_own;
    }
    return met;
}

/* A vector file has pixels of our making where marks merge. */
static need_set met_by_styles(const struct plot *plot)
{
    need_set met = NEEDS_NOTHING;
    for (size_t i = 0; i < plot->styles.count; i++) {
        const struct ink *ink = &plot->styles.items[i].ink;
        met |= needs_if(!plot->styles.items[i].has_stated_width, NEEDS(DEFAULT_WIDTH)) |
               needs_if(ink->rop != ROP_OVERWRITE, NEEDS(RESOLUTION));
    }
    return met;
}

need_set needs_met_by_plot(const struct options *options, const struct plot *plot,
                           const char *language)
{
    const bool is_dmpl = strcmp(language, "dmpl") == 0;
    return needs_if(plot->marks.count > plot->images.count, NEEDS(LINES)) |
           needs_if(!plot_is_whole_page(plot) && !is_dmpl, NEEDS(HPGL)) |
           needs_if(is_dmpl || strcmp(language, "hpgl") == 0, NEEDS(CLASSIC_PENS)) |
           needs_if(plot->text_runs.count > 0, NEEDS(LABELS)) |
           needs_if(plot->late_pixels != NULL, NEEDS(RESOLUTION)) | met_by_styles(plot) |
           met_by_rules(&options->layout.pen_file, plot, NEEDS(TABLE_PEN), false) |
           met_by_rules(&options->layout.pen_changes, plot, NEEDS(NAMED_PEN), true);
}
