/* What the options mean together. */
#include "raster/job/options.h"

/* Each `is_wrong` is false unless its two options were asked for. */
static bool check_pairs(const struct options *all, enum caller caller, struct failure *failure)
{
    const struct layout_options *options = &all->layout;
    const bool has_resolution = given_includes(&all->given, "resolution");
    const bool tiles = options->tile.kind != TILE_OFF, fits = options_fit(options);
    const bool has_paper = options->page.kind == PAGE_PAPER;
    const bool shares_pages = options->number_up > 1;
    const char *size = options->size_plu.x > 0 ? "width" : "height";
    const struct {
        bool is_wrong;
        const char *first, *second;
    } pairs[] = {
        {options->size_px > 0 && has_resolution, "size", "resolution"},
        {fits && options->scale != 1, "fit", "scale"},
        {fits && options_give_size(options), "fit", size},
        {(options->scale != 1 || options->stretch.x != 1) && options_give_size(options), "scale",
         size},
        {shares_pages && options_give_size(options), "number-up", size},
        {all->write.tone.is_negative && all->write.background != NULL, "negative", "background"},
        {fits && options->clip, "fit", "clip"},
        {fits && options->nest, "fit", "nest"},
        {fits && tiles && !(has_paper && options->tile.kind == TILE_PAPER), "fit", "tile"},
        {tiles && options->clip, "tile", "clip"},
        {tiles && options->nest, "tile", "nest"},
        {tiles && shares_pages, "tile", "number-up"},
        {options->nest && shares_pages, "nest", "number-up"},
        {all->write.printer != NULL && all->plotter.model != NULL, "printer", "plotter"},
        {fits && options->stretch.x != 1, "fit", "scale"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (pairs[i].is_wrong)
            return fail_usage(failure, "%s and %s do not go together; leave one out",
                              option_spelled(caller, pairs[i].first, NULL).text,
                              option_spelled(caller, pairs[i].second, NULL).text);
    return true;
}

/* A file has no paper unless an option names it. */
static bool check_paper_is_named(const struct layout_options *options, enum caller caller,
                                 struct failure *failure)
{
    if (options->page.kind == PAGE_PAPER || options->tile.kind == TILE_PAPER ||
        options->roll_width_plu > 0)
        return true;
    const struct {
        bool is_asked;
        const char *name, *value;
    } needs[] = {
        {options->nest, "nest", NULL},
        {options->tile.kind == TILE_MEDIUM, "tile", "auto"},
        {options->clip, "clip", NULL},
        {options_fit(options) && options->size_px == 0, "fit", NULL},
        {options->page_percent > 0, "scaling", NULL},
        {options->number_up > 1, "number-up", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (needs[i].is_asked)
            return fail_usage(failure, "%s needs paper; name it, as in %s or %s",
                              option_spelled(caller, needs[i].name, needs[i].value).text,
                              option_spelled(caller, "roll", "36in").text,
                              option_spelled(caller, "page", "A3").text);
    return true;
}

static bool check_native(const struct options *options, enum caller caller, struct failure *failure)
{
    const struct layout_options *layout = &options->layout;
    const struct plotter_options *plotter = &options->plotter;
    const struct {
        bool is_asked;
        const char *name;
    } changes[] = {
        {options_fit(layout), "fit"},
        {layout->scale != 1 || layout->stretch.x != 1, "scale"},
        {layout->size_plu.x > 0, "width"},
        {layout->size_plu.y > 0, "height"},
        {layout->rotate > ROTATE_0, "rotate"},
        {layout->mirror, "mirror"},
        {layout->window.kind == WINDOW_PART, "window"},
        {layout->tile.kind != TILE_OFF, "tile"},
        {layout->nest, "nest"},
        {layout->stamp != NULL, "stamp"},
        {layout->pages.count > 0, "pages"},
        {layout->page_ranges.count > 0, "page-ranges"},
        {layout->copies > 1 && caller != CALLER_PRINT_JOB, "copies"},
        {layout->pen_file.count > 0, "pens"},
        {layout->pen_changes.count > 0, "pen"},
        {plotter->pen_map != NULL, "pen-map"},
        {plotter->swaps_pens, "swap-pens"},
        {plotter->speed > 0, "speed"},
        {plotter->force > 0, "force"},
        {plotter->repeat > 1, "repeat"},
        {plotter->weed_plu > 0, "weed"},
        {plotter->feed != NULL, "feed"},
    };
    for (size_t i = 0; plotter->is_native && i < COUNT_OF(changes); i++)
        if (changes[i].is_asked)
            return fail_usage(failure, "%s sends the file as it is; leave out %s",
                              option_spelled(caller, "native", NULL).text,
                              option_spelled(caller, changes[i].name, NULL).text);
    return true;
}

bool options_check(const struct options *options, enum option_place place, struct failure *failure)
{
    const struct format *format = options->write.format;
    const enum caller caller = caller_in(place);
    const bool converts = (place & IN_CONVERT) != 0;
    const bool has_strokes = format != NULL && format->output_kind == OUTPUT_STROKES;
    const bool has_device = !converts || options->plotter.model != NULL ||
                            options->write.printer != NULL || has_strokes;
    return check_pairs(options, caller, failure) && check_native(options, caller, failure) &&
           (has_device || check_paper_is_named(&options->layout, caller, failure));
}

void options_apply(const struct options *options, struct context *context)
{
    context->thread_count = options->thread_count;
    /* --size bounds the pixels itself, and a tiny drawing needs a great resolution to reach it. */
    if (options->layout.size_px > 0)
        limit_lift_default(&context->limits, LIMIT_DPI);
}
