/* SVG as a language: one file is one plot. docs/svg.md says what is drawn. */
#include <inttypes.h>
#include <stdlib.h>

#include "raster/base/text.h"
#include "raster/read/language.h"
#include "raster/read/svg/painter.h"
#include "raster/read/svg/xml.h"

static bool is_svg(struct input *input, const struct read_options *options)
{
    (void)options;
    return svg_comes_next(input);
}

static bool open_reader(struct reader *reader, struct failure *failure)
{
    (void)failure;
    reader->summary.language = "svg";
    return true;
}

/* Its white space is folded, and it is cut between characters. */
static void copy_title(const char *text, char title[TITLE_BYTES])
{
    size_t size = 0;
    for (text = svg_after_space(text); *text != '\0' && size + sizeof(uint32_t) < TITLE_BYTES;) {
        if (svg_is_space(*text)) {
            text = svg_after_space(text);
            title[size] = ' ';
            size += *text != '\0';
            continue;
        }
        const char *start = text;
        for (text_take_character(&text); start < text; start++)
            title[size++] = *start;
    }
    title[size] = '\0';
    text_make_printable(title);
}

static void take_title(const struct svg_tree *tree, char title[TITLE_BYTES])
{
    const struct svg_node *child;
    SVG_EACH_CHILD (child, tree->nodes.items)
        if (child->tag == TAG_TITLE && child->size > 1 && child[1].tag == TAG_CHARACTERS &&
            title[0] == '\0')
            copy_title(svg_characters(tree, child + 1), title);
}

static bool draw_file(struct reader *reader, struct svg_walk *walk, struct failure *failure)
{
    struct svg_damage damage = {0};
    struct svg_state state;
    struct plot *plot = walk->builder.plot;
    if (!svg_read_tree(&reader->input, &walk->log, &walk->tree, &damage, failure))
        return false;
    if (walk->tree.nodes.count > 0) {
        take_title(&walk->tree, reader->summary.title);
        if (!svg_read_sheet(&walk->sheet, &walk->tree, &walk->log, failure) ||
            !svg_open_sheet(walk, &state))
            return false;
        walk->root_viewport = state.viewport;
        if (!svg_draw(walk, walk->tree.nodes.items, &state) || !svg_paint_later(walk))
            return false;
    }
    const bool is_damaged = damage.what[0] != '\0';
    if (plot->marks.count == 0 && is_damaged)
        return fail(failure, "byte %" PRId64 ": %s; get the file again, or mend it", damage.offset,
                    damage.what);
    if (plot->marks.count == 0 && walk->widthless != NULL)
        return fail(failure, "the SVG drawing is blank, as its lines have a stroke-width of 0, "
                             "which draws nothing; give them a width, or export as PDF");
    if (plot->marks.count == 0)
        return fail(
            failure,
            "the SVG drawing is blank, as nothing in it draws; check that its layers are shown");
    if (walk->widthless != NULL)
        svg_warn(&walk->log, walk->widthless->offset,
                 "lines with a stroke-width of 0 are not drawn; give them a width");
    if (is_damaged)
        report_damage(reader->context, damage.offset, "%s; what came before is drawn", damage.what);
    return true;
}

static void free_walk(struct svg_walk *walk)
{
    plot_free(walk->builder.plot);
    builder_free(&walk->builder);
    svg_regions_free(&walk->regions);
    svg_tree_free(&walk->tree);
    svg_sheet_free(&walk->sheet);
    svg_variables_free(&walk->variables);
    free(walk->applied.items);
    svg_outline_free(&walk->spare);
    path_free(&walk->placed);
    free(walk->dashes.items);
    outlines_free(&walk->fonts);
    if (walk->letter_cases != (locale_t)0)
        freelocale(walk->letter_cases);
    free(walk);
}

/* The tree is freed before the plot is laid out and drawn. */
static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    if (reader->plot_count > 0)
        return true;
    struct svg_walk *walk = allocate(1, sizeof *walk, failure);
    if (walk == NULL)
        return false;
    const struct context *context = reader->context;
    walk->log.context = context;
    walk->log.input = &reader->input;
    walk->failure = failure;
    walk->is_for_blade = reader->options.is_for_blade;
    walk->regions.are_allowed =
        !reader->options.takes_no_pixels && context->program_folders != NULL;
    walk->budget.limits = &context->limits;
    budget_begin_page(&walk->budget, 1, false);
    walk->initial = svg_initial_style();
    walk->builder = (struct builder){plot_create(&context->limits, failure), context,
                                     .is_for_pen = reader->options.is_for_pen};
    if (walk->builder.plot != NULL && draw_file(reader, walk, failure)) {
        *plot = walk->builder.plot;
        walk->builder.plot = NULL;
    }
    free_walk(walk);
    return *plot != NULL;
}

static void close_reader(struct reader *reader)
{
    (void)reader;
}

const struct language svg_language = {is_svg, sizeof(struct reader), open_reader, next_plot,
                                      close_reader};
