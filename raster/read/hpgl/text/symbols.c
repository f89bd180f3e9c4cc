/* Single glyphs: the symbols of SM, and those that a file draws itself with UC and DL. */
#include "raster/read/hpgl/text/glyph_marks.h"
#include "raster/read/hpgl/text/type.h"
#include "raster/read/hpgl/text/typeset.h"

#define DL_GRID 32
#define DL_PEN_UP (-128)
#define DL_COORDINATE_MAX 127
#define DL_POINTS_MAX 4096

/* Numbers as large as `pen_control` raise and lower the pen. */
struct uc_grid {
    double pen_control;
    struct point capital;
};

static const struct uc_grid PLAIN_GRID = {99, {4, 8}}, ENHANCED_GRID = {9999, {32, 32}};

bool text_draw_symbol(struct plotter *plotter, struct failure *failure)
{
    struct text *text = plotter->text;
    struct type type;
    if (!type_of_label(plotter, text->attributes.selected_font, &type, failure))
        return false;
    struct placed_glyph placed;
    if (!type_find_glyph(plotter, &type, text->attributes.symbol, &placed, failure))
        return false;
    const struct glyph glyph = placed.glyph;
    if (box_is_empty(glyph_box(&glyph)))
        return true;
    const struct box box = type.font->symbol_set == SYMBOL_SET_DOWNLOADED
                               ? (struct box){{0, 0}, {GLYPH_CAPITAL, GLYPH_CAPITAL}}
                               : glyph_box(&glyph);
    const struct point middle = point_between(box.min, box.max, 0.5);
    const struct transform frame = label_frame(plotter);
    const struct transform placing = transform_then(transform_translation(-middle.x, -middle.y),
                                                    type_placing(&type, &frame, (struct point){0}));
    return glyph_marks_append(text, &glyph, &placing, failure) &&
           glyph_marks_add_label(plotter, &type, failure);
}

/* Into text->numbers, as these instructions may have any number of parameters. */
static bool scan_numbers(struct plotter *plotter, struct failure *failure)
{
    struct text *text = plotter->text;
    text->numbers.count = 0;
    double number;
    while (scan_number(&plotter->reader.input, &number))
        if (!plotter_allows(plotter, LIMIT_LABEL_LENGTH, (double)text->numbers.count + 1,
                            failure) ||
            !array_push(text->numbers, clamp(number, INT16_MIN, INT16_MAX), failure))
            return false;
    return true;
}

static const struct uc_grid *uc_grid_of(const struct text *text)
{
    for (size_t i = 0; i < text->numbers.count; i++)
        if (fabs(text->numbers.items[i]) >= ENHANCED_GRID.pen_control)
            return &ENHANCED_GRID;
    return &PLAIN_GRID;
}

static bool trace_user_character(struct text *text, const struct transform *placing,
                                 struct failure *failure)
{
    const struct uc_grid *grid = uc_grid_of(text);
    const double *number = text->numbers.items, *end = number + text->numbers.count;
    struct point at = {0, 0};
    bool is_down = false;
    while (number < end) {
        const bool was_down = is_down, is_control = fabs(*number) >= grid->pen_control;
        if (is_control) {
            is_down = *number++ > 0;
        } else if (end - number >= 2) {
            at.x += *number++ * GLYPH_CAPITAL / grid->capital.x;
            at.y += *number++ * GLYPH_CAPITAL / grid->capital.y;
        } else {
            break;
        }
        const struct point to = transform_vector(placing, at);
        if (is_down && !was_down && !path_move(&text->strokes.path, to, failure))
            return false;
        /* A pen that comes down and does not move leaves a dot. */
        const bool is_dot = is_control && (number == end || fabs(*number) >= grid->pen_control);
        if (is_down && (!is_control || is_dot) && !path_line(&text->strokes.path, to, failure))
            return false;
    }
    return glyph_strokes_end_glyph(&text->strokes, (struct point){placing->dx, placing->dy},
                                   failure);
}

bool run_uc(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    struct text *text = plotter->text;
    if (!scan_numbers(plotter, failure))
        return false;
    if (text->numbers.count == 0)
        return typeset_carriage_return(plotter, failure);
    struct type type;
    if (!type_of_label(plotter, text->attributes.selected_font, &type, failure))
        return false;
    const struct transform frame = label_frame(plotter);
    const struct transform placing = type_placing(&type, &frame, (struct point){0});
    return trace_user_character(text, &placing, failure) &&
           glyph_marks_add_label(plotter, &type, failure) && typeset_move(plotter, 1, 0, failure);
}

void forget_downloaded_glyphs(struct text *text)
{
    for (size_t i = 0; i < COUNT_OF(text->downloaded); i++)
        text->downloaded[i].verbs.count = text->downloaded[i].points.count = 0;
}

static bool is_glyph_outline(const double *number, const double *end)
{
    for (size_t points = 1; number < end; number += 2, points++) {
        while (number < end && *number == DL_PEN_UP)
            number++;
        if (number == end)
            break;
        if (end - number < 2 || points > DL_POINTS_MAX || fabs(number[0]) > DL_COORDINATE_MAX ||
            fabs(number[1]) > DL_COORDINATE_MAX)
            return false;
    }
    return true;
}

static int16_t glyph_units(double grid_units)
{
    return (int16_t)(lround(grid_units) * GLYPH_CAPITAL / DL_GRID);
}

/* A move is kept only once a line follows it. */
static bool download(struct downloaded_glyph *glyph, const double *number, const double *end,
                     struct failure *failure)
{
    glyph->verbs.count = glyph->points.count = 0;
    enum path_verb verb = PATH_MOVE;
    while (number < end) {
        if (*number == DL_PEN_UP) {
            verb = PATH_MOVE;
            number++;
            continue;
        }
        const struct glyph_point point = {glyph_units(number[0]), glyph_units(number[1])};
        number += 2;
        if ((verb == PATH_LINE || (number < end && *number != DL_PEN_UP)) &&
            !(array_push(glyph->verbs, (uint8_t)verb, failure) &&
              array_push(glyph->points, point, failure)))
            return false;
        verb = PATH_LINE;
    }
    return true;
}

bool run_dl(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    struct text *text = plotter->text;
    if (!scan_numbers(plotter, failure))
        return false;
    if (text->numbers.count == 0) {
        forget_downloaded_glyphs(text);
        return true;
    }
    const double *number = text->numbers.items, *end = number + text->numbers.count;
    /* Under LM1 the code has two bytes, and only the first row of them can be downloaded. */
    if (text->attributes.is_two_byte && (*number++ != 0 || number == end))
        return plotter_reject(plotter);
    const long code = lround(*number++);
    if (code < 0 || code > UINT8_MAX || !is_glyph_outline(number, end))
        return plotter_reject(plotter);
    return download(&text->downloaded[code], number, end, failure);
}
