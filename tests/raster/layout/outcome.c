#include "tests/raster/layout/outcome.h"

#include <stdio.h>
#include <string.h>

#include "raster/write/raster_document.h"

const struct medium a4_printer = {.kind = MEDIUM_SHEET,
                                  .width_plu = 210 * MM,
                                  .height_plu = 297 * MM,
                                  .margins = {5 * MM, 5 * MM, 5 * MM, 5 * MM},
                                  .dpi_x = 254,
                                  .dpi_y = 254};
const struct medium roll_printer = {.kind = MEDIUM_ROLL,
                                    .width_plu = 36 * PLU_PER_INCH,
                                    .height_plu = 100000 * MM,
                                    .shortest_plu = 50 * MM,
                                    .margins = {5 * MM, 5 * MM, 5 * MM, 5 * MM},
                                    .dpi_x = 254,
                                    .dpi_y = 254};
const struct medium image_file = {.kind = MEDIUM_FILE};

bool options_from_words(struct options *options, char *words, enum option_place place,
                        struct failure *failure)
{
    *options = options_default();
    char *rest = NULL;
    for (char *name = strtok_r(words, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(name, '=');
        if (value)
            *value++ = '\0';
        const struct option_row *row = option_find(&library_options, name);
        if (!row)
            fail_test("there is no option %s", name);
        if (!option_set(options, row, value, place, failure))
            return false;
    }
    return options_check(options, place, failure);
}

static struct seen_plot seen_plot_of(const struct placement *placement)
{
    const struct transform to_mm = transform_scaling(1 / MM, 1 / MM);
    const struct box ink =
        transform_box(&placement->plot_to_page, plot_ink_box(placement->plot, BOX_EVERYTHING));
    const struct style *style = mark_style(placement->plot, placement->plot->marks.items);
    return (struct seen_plot){.ink_mm = transform_box(&to_mm, ink),
                              .clip_mm = transform_box(&to_mm, placement->clip),
                              .plot_to_page = placement->plot_to_page,
                              .pen = style->ink.pen,
                              .style = *style,
                              .mark_count = placement->plot->marks.count};
}

static bool record_page(void *context, const struct output_page *page, struct failure *failure)
{
    (void)failure;
    struct outcome *outcome = context;
    assert_true(outcome->page_count < COUNT_OF(outcome->pages));
    assert_true(outcome->plot_count + page->page.placement_count <= COUNT_OF(outcome->plots));
    outcome->pages[outcome->page_count++] =
        (struct seen_page){.width_mm = page->page.width_plu / MM,
                           .height_mm = page->page.height_plu / MM,
                           .is_back = page->is_back,
                           .min_line_width_mm = page->page.min_line_width_plu / MM,
                           .settings = raster_settings(&outcome->document, page),
                           .plots = outcome->plots + outcome->plot_count,
                           .plot_count = page->page.placement_count};
    assert_int_equal(page->number, outcome->page_count);
    for (size_t i = 0; i < page->page.placement_count; i++)
        outcome->plots[outcome->plot_count++] = seen_plot_of(&page->page.placements[i]);
    return true;
}

static void record_warning(void *context, int64_t offset, const char *message)
{
    (void)offset;
    struct outcome *outcome = context;
    const size_t used = strlen(outcome->warnings);
    snprintf(outcome->warnings + used, sizeof outcome->warnings - used, "%s\n", message);
}

const struct outcome *try_job(struct medium medium, const char *options, const char *plot)
{
    static struct outcome outcome;
    static struct options parsed;
    static struct context context;
    static char words[512];
    context = context_default();
    context.reporter = (struct reporter){record_warning, .listener = &outcome};
    const bool is_print_job = medium.kind != MEDIUM_FILE;
    context.caller = is_print_job ? CALLER_PRINT_JOB : CALLER_COMMAND;
    memset(&outcome, 0, sizeof outcome);
    snprintf(words, sizeof words, "%s", options);
    if (!options_from_words(&parsed, words, is_print_job ? IN_FILTER : IN_CONVERT,
                            &outcome.failure))
        return &outcome;
    parsed.given.count = 0; /* which options can act is not tested here */
    const struct format *format = parsed.write.format != NULL
                                      ? parsed.write.format
                                      : format_named(medium.is_pen_plotter ? "hpgl"
                                                     : is_print_job        ? "cups"
                                                                           : "png");
    static struct target target;
    target = target_of_file(format, parsed.write.color);
    target.medium = medium;
    target_settle(&target, &parsed.layout, &context);
    outcome.document =
        (struct document_setup){&target, &parsed.write, &parsed.layout, .context = &context};
    struct source source = source_of_memory(plot, strlen(plot));
    const struct job_setup setup = {&parsed,
                                    &context,
                                    &target,
                                    job_one_source(&source),
                                    .watcher = {record_page, .listener = &outcome},
                                    .work = WORK_SHOW};
    struct job_result result;
    if (job_write(&setup, &result, &outcome.failure))
        outcome.totals = result.totals;
    return &outcome;
}

const struct outcome *run_job(struct medium medium, const char *options, const char *plot)
{
    const struct outcome *outcome = try_job(medium, options, plot);
    if (outcome->failure.kind != FAILURE_NONE)
        fail_test("the job with '%s' failed: %s", options, outcome->failure.message);
    return outcome;
}

void add_framed_page(struct buffer *plot, struct point sheet_mm, struct box frame_mm, int pen)
{
    struct failure failure = {0};
    assert_ok(buffer_printf(plot, &failure, "BP;IN;"));
    /* The longer side of a PS is its X axis, so an upright sheet is a turned one. */
    if (sheet_mm.x > 0)
        assert_ok(
            buffer_printf(plot, &failure, "PS%.0f,%.0f;RO%d;", greater(sheet_mm.x, sheet_mm.y) * MM,
                          lesser(sheet_mm.x, sheet_mm.y) * MM, sheet_mm.y > sheet_mm.x ? 90 : 0));
    assert_ok(buffer_printf(plot, &failure, "NP256;SP%d;PW0;PU%.0f,%.0f;EA%.0f,%.0f;PG;", pen,
                            frame_mm.min.x * MM, frame_mm.min.y * MM, frame_mm.max.x * MM,
                            frame_mm.max.y * MM));
}

static const char *kept(struct buffer *plot)
{
    static char text[4096];
    assert_true(plot->count > 0 && plot->count < sizeof text);
    memcpy(text, plot->items, plot->count + 1);
    buffer_free(plot);
    return text;
}

const char *framed(double sheet_width_mm, double sheet_height_mm, double left_mm, double bottom_mm,
                   double right_mm, double top_mm)
{
    struct buffer plot = {0};
    add_framed_page(&plot, (struct point){sheet_width_mm, sheet_height_mm},
                    (struct box){{left_mm, bottom_mm}, {right_mm, top_mm}}, 1);
    return kept(&plot);
}

const char *numbered_pages(int count, bool is_landscape)
{
    const struct point sheet = is_landscape ? (struct point){297, 210} : (struct point){210, 297};
    struct buffer plot = {0};
    for (int pen = 1; pen <= count; pen++)
        add_framed_page(&plot, sheet, box_grown((struct box){{0, 0}, sheet}, -10), pen);
    return kept(&plot);
}
