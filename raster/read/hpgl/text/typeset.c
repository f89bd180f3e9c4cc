/*
 * A line, up to a carriage return or a line feed, is first placed along the text path from the
 * pen. The box round it is then moved to where LO puts it, and only then is it drawn.
 */
#include "raster/read/hpgl/text/typeset.h"

#include "raster/read/hpgl/text/glyph_marks.h"
#include "raster/read/hpgl/text/type.h"

enum control {
    BACKSPACE = 8,
    TAB,
    LINE_FEED,
    VERTICAL_TAB,
    CARRIAGE_RETURN = 13,
    SHIFT_OUT,
    SHIFT_IN,
    DELETE = 127
};

#define TAB_CELLS 8
#define UPPER_HALF 128

static const struct point path_directions[] = {
    [TEXT_RIGHT] = {1, 0}, [TEXT_DOWN] = {0, -1}, [TEXT_LEFT] = {-1, 0}, [TEXT_UP] = {0, 1}};

struct text_line {
    struct plotter *plotter;
    struct text_attributes *attributes;
    struct transform frame;
    struct type type; /* of `font` */
    int32_t font;

    double travel;       /* along the text path, to the next character */
    double last_step;    /* what a backspace undoes */
    double last_gap;     /* the blank end of that step */
    double body_height;  /* of the tallest capital; on a vertical path, the widest */
    struct point margin; /* what LO 11 to 19 keep clear */
};

static bool is_vertical(const struct text_attributes *attributes)
{
    return attributes->path == TEXT_DOWN || attributes->path == TEXT_UP;
}

/* A cell along the text path, and a line across it, with ES. The cell turns with the path. */
static struct point pitch_of(const struct text_attributes *attributes, const struct type *type)
{
    const struct point cell = is_vertical(attributes)
                                  ? (struct point){1.5 * type->capital.y, 2 * type->capital.x}
                                  : type->cell;
    return (struct point){cell.x * (1 + attributes->extra_space.x),
                          cell.y * (1 + attributes->extra_space.y)};
}

static bool use_font(struct text_line *line, int32_t font, struct failure *failure)
{
    const bool is_in_use = font == line->font;
    line->font = font;
    return is_in_use || type_of_label(line->plotter, font, &line->type, failure);
}

/* Centres an accent on the glyph before it, and lifts it clear of a capital or an ascender. */
static struct point accent_place(const struct text_line *line, const struct glyph *accent)
{
    const struct text *text = line->plotter->text;
    const struct point capital = line->type.capital;
    /* With no glyph on this line, the letter is the end of the label before. */
    struct point origin = {line->travel - line->last_step, 0};
    struct box base = BOX_EMPTY;
    if (text->line.count > 0) {
        origin = text->line.items[text->line.count - 1].at;
        base = glyph_box(&text->line.items[text->line.count - 1].glyph);
    }
    if (box_is_empty(base))
        base = (struct box){{0, 0}, {GLYPH_CAPITAL, GLYPH_CAPITAL}};
    const double lift =
        glyph_box(accent).min.y > 0 ? greater(base.max.y - GLYPH_SMALL_LETTER, 0) : 0;
    const double rise = capital.y * lift / GLYPH_CAPITAL;
    const double middle = capital.x * (base.min.x + base.max.x) / 2 / GLYPH_CAPITAL;
    return point_add(origin, (struct point){middle + rise * line->type.slant, rise});
}

/* Where the glyph's origin goes; the line then moves on past it. */
static struct point take_room(struct text_line *line, const struct glyph *glyph)
{
    const struct type *type = &line->type;
    const bool is_stacked = is_vertical(line->attributes);
    const double advance = type->capital.x * glyph->advance / GLYPH_CAPITAL;
    const double width = advance - type->gap, start = line->travel;
    line->last_step = is_stacked ? pitch_of(line->attributes, type).x
                                 : advance * (1 + line->attributes->extra_space.x);
    line->last_gap = line->last_step - (is_stacked ? type->capital.y : width);
    line->travel += line->last_step;
    line->body_height = greater(line->body_height, is_stacked ? type->capital.x : type->capital.y);
    line->margin.x = greater(line->margin.x, type->capital.x / 2);
    line->margin.y =
        greater(line->margin.y, type->capital.y / (type->typeface.is_stroke_font ? 2 : 2.8));

    if (!is_stacked)
        return (struct point){line->attributes->path == TEXT_RIGHT ? start : -start - width, 0};
    return (struct point){(type->capital.x - width) / 2,
                          line->attributes->path == TEXT_UP ? start : -start - type->capital.y};
}

static bool place_character(struct text_line *line, uint32_t character, struct failure *failure)
{
    const bool is_borrowed = line->attributes->upper_font != NO_FONT && character >= UPPER_HALF &&
                             character <= UINT8_MAX;
    struct placed_glyph placed = {.font = is_borrowed ? line->attributes->upper_font
                                                      : line->attributes->selected_font};
    if (!use_font(line, placed.font, failure) ||
        !type_find_glyph(line->plotter, &line->type, character - (is_borrowed ? UPPER_HALF : 0),
                         &placed, failure))
        return false;
    placed.at = placed.glyph.advance != 0 || line->type.downloaded != NULL
                    ? take_room(line, &placed.glyph)
                    : accent_place(line, &placed.glyph);
    return array_push(line->plotter->text->line, placed, failure);
}

static void tab(struct text_line *line)
{
    const double cell = pitch_of(line->attributes, &line->type).x;
    if (line->plotter->dialect == DIALECT_HPGL) {
        line->travel -= cell / 2;
    } else if (fabs(cell) > 1e-6) {
        const struct pen *pen = &line->plotter->pen;
        const struct point along =
            transform_vector(&line->frame, path_directions[line->attributes->path]);
        const double indent = point_dot(point_sub(pen->at, pen->carriage_return), along);
        const double stops = floor((indent + line->travel) / (TAB_CELLS * cell) + 1e-6);
        line->travel = (stops + 1) * TAB_CELLS * cell - indent;
    }
}

/* Places a character, or obeys a control that stays on the line. */
static bool take_character(struct text_line *line, uint32_t character, struct failure *failure)
{
    const bool is_control =
        character < ' ' || (character == DELETE && line->plotter->dialect == DIALECT_HPGL);
    if (!is_control || line->attributes->is_transparent)
        return place_character(line, character, failure);
    if (character == TAB && !use_font(line, line->attributes->selected_font, failure))
        return false;
    if (character == BACKSPACE)
        line->travel -= line->last_step;
    else if (character == TAB)
        tab(line);
    else if (character == SHIFT_OUT || character == SHIFT_IN)
        line->attributes->selected_font = character == SHIFT_OUT ? FONT_ALTERNATE : FONT_STANDARD;
    return true;
}

/* Which part of the line's box LO puts at the pen: 0, 0.5 or 1 of the way along each side. */
static struct point anchor_of(int32_t origin)
{
    const int32_t column = (origin % 10 - 1) / 3, row = (origin % 10 - 1) % 3;
    return (struct point){column / 2.0, row / 2.0};
}

static struct point alignment_shift(const struct text_line *line)
{
    const struct text_attributes *attributes = line->attributes;
    const struct point end =
        point_scale(path_directions[attributes->path], greater(line->travel - line->last_gap, 0));
    const struct point side = is_vertical(attributes) ? (struct point){line->body_height, 0}
                                                      : (struct point){0, line->body_height};
    const struct box box = box_between(side, end);
    const struct point anchor = anchor_of(attributes->origin);
    const struct point margin = attributes->origin > 10 ? line->margin : (struct point){0, 0};
    return (struct point){margin.x * (1 - 2 * anchor.x) - box.min.x - anchor.x * box_width(box),
                          margin.y * (1 - 2 * anchor.y) - box.min.y - anchor.y * box_height(box)};
}

/* Whether the text grows away from the pen, so that a next label can carry on from it. */
static bool pen_follows_text(const struct text_attributes *attributes)
{
    const struct point centred = point_sub(anchor_of(attributes->origin), (struct point){0.5, 0.5});
    return point_dot(centred, path_directions[attributes->path]) < 0;
}

/* A run for each font. */
static bool draw_line(struct text_line *line, struct failure *failure)
{
    struct plotter *plotter = line->plotter;
    struct placed_glyph *glyphs = plotter->text->line.items;
    const size_t count = plotter->text->line.count, first_run = plotter->plot->text_runs.count;
    const struct point shift = alignment_shift(line);
    for (size_t start = 0, end = 0; start < count; start = end) {
        for (; end < count && glyphs[end].font == glyphs[start].font; end++)
            glyphs[end].at = point_add(glyphs[end].at, shift);
        const struct glyph_run run = {&line->type,
                                      glyphs + start,
                                      end - start,
                                      line->frame,
                                      plotter->sheet.plu_to_plot,
                                      glyph_marks_add_label,
                                      plotter->plot->text_runs.count > first_run};
        if (!use_font(line, glyphs[start].font, failure) ||
            !glyph_marks_add_run(plotter, &run, failure))
            return false;
    }
    return true;
}

static bool typeset_line(struct plotter *plotter, const uint32_t *characters, size_t count,
                         struct failure *failure)
{
    struct text_attributes *attributes = &plotter->text->attributes;
    struct text_line line = {.plotter = plotter,
                             .attributes = attributes,
                             .frame = label_frame(plotter),
                             .font = NO_FONT};
    outlines_trim(&plotter->text->outlines);
    if (!use_font(&line, attributes->selected_font, failure))
        return false;
    line.last_step = pitch_of(attributes, &line.type).x;
    plotter->text->line.count = 0;
    for (size_t i = 0; i < count; i++)
        if (!take_character(&line, characters[i], failure))
            return false;
    const double travel = pen_follows_text(attributes) ? line.travel : 0;
    const struct point end = point_scale(path_directions[attributes->path], travel);
    return draw_line(&line, failure) &&
           plotter_move_pen(plotter, transform_point(&line.frame, end), failure);
}

static bool ends_line(const struct plotter *plotter, uint32_t character)
{
    return !plotter->text->attributes.is_transparent &&
           (character == CARRIAGE_RETURN || character == LINE_FEED ||
            (character == VERTICAL_TAB && plotter->dialect == DIALECT_HPGL));
}

static bool start_line(struct plotter *plotter, uint32_t control, struct failure *failure)
{
    if (control == CARRIAGE_RETURN)
        return typeset_carriage_return(plotter, failure);
    return typeset_move(plotter, 0, control == LINE_FEED ? -1 : 1, failure);
}

bool typeset_label(struct plotter *plotter, const struct characters *label, struct failure *failure)
{
    if (plotter->pen.is_lost || plotter->polygon.is_open)
        return true;
    for (size_t start = 0, end = 0; start < label->count; start = ++end) {
        while (end < label->count && !ends_line(plotter, label->items[end]))
            end++;
        if (end > start && !typeset_line(plotter, label->items + start, end - start, failure))
            return false;
        if (end < label->count && !start_line(plotter, label->items[end], failure))
            return false;
    }
    return true;
}

bool typeset_move(struct plotter *plotter, double cells, double lines, struct failure *failure)
{
    const struct text_attributes *attributes = &plotter->text->attributes;
    struct type type;
    if (!type_of_label(plotter, attributes->selected_font, &type, failure))
        return false;
    const struct point pitch = pitch_of(attributes, &type);
    const struct point along = path_directions[attributes->path];
    const struct point up =
        point_scale((struct point){-along.y, along.x}, attributes->feeds_anticlockwise ? -1 : 1);
    const struct transform frame = label_frame(plotter);
    const struct point rise = transform_vector(&frame, point_scale(up, lines * pitch.y));
    const struct point run = transform_point(&frame, point_scale(along, cells * pitch.x));
    plotter->pen.carriage_return = point_add(plotter->pen.carriage_return, rise);
    return plotter_move_pen(plotter, point_add(run, rise), failure);
}

bool typeset_carriage_return(struct plotter *plotter, struct failure *failure)
{
    return plotter_move_pen(plotter, plotter->pen.carriage_return, failure);
}
