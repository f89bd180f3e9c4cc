/* The instructions that read, keep and place the text of labels. */
#include "raster/read/hpgl/text/encoding.h"
#include "raster/read/hpgl/text/typeset.h"

enum { BUFFERED_LABEL_MAX = 150, ORNATE_GLYPH_POINTS = 64 };

static int next_byte(struct plotter *plotter)
{
    return plotter->text->attributes.is_transparent ? input_take(&plotter->reader.input)
                                                    : scan_text_byte(&plotter->reader.input);
}

/* One byte, or two under LM1, or INPUT_END. */
static int next_character(struct plotter *plotter)
{
    const int first = next_byte(plotter);
    if (first == INPUT_END || !plotter->text->attributes.is_two_byte)
        return first;
    const int second = input_take(&plotter->reader.input);
    return second == INPUT_END ? INPUT_END : first << 8 | second;
}

static bool is_terminator(const struct text_attributes *attributes, int character)
{
    /* DT; means ETX in HP-GL/2, and a file of that language can pass for classic HP-GL. */
    return character == attributes->terminator ||
           (character == ASCII_ETX && attributes->terminator == ';');
}

static bool prints_terminator(const struct plotter *plotter)
{
    const enum terminator_mode mode = plotter->text->attributes.terminator_mode;
    return mode == TERMINATOR_PRINTED ||
           (mode == TERMINATOR_BY_DIALECT && plotter->dialect == DIALECT_HPGL);
}

static bool ends_early(struct plotter *plotter, int character)
{
    return ends_open_label(character) && repair_is_made(plotter, REPAIR_OPEN_LABELS);
}

static bool scan_label(struct plotter *plotter, struct characters *label, struct failure *failure)
{
    const struct text_attributes *attributes = &plotter->text->attributes;
    label->count = 0;
    int character;
    for (int64_t zero_count = 0; (character = next_character(plotter)) != INPUT_END &&
                                 !is_terminator(attributes, character) &&
                                 !ends_early(plotter, character);) {
        zero_count = character == '\0' ? zero_count + 1 : 0;
        scan_note_zeros(&plotter->reader.input, zero_count, true);
        if (!plotter_allows(plotter, LIMIT_LABEL_LENGTH, (double)label->count + 1, failure) ||
            !array_push(*label, (uint32_t)character, failure))
            return false;
    }
    if (!encoding_decode(plotter, &attributes->fonts[attributes->selected_font],
                         attributes->is_two_byte, label, failure))
        return false;
    if (character == INPUT_END)
        plotter_warn_cut_short(plotter, "a label");
    else if (is_terminator(attributes, character) && prints_terminator(plotter))
        return array_push(*label, (uint32_t)character, failure);
    return true;
}

bool run_lb(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    return scan_label(plotter, &plotter->text->label, failure) &&
           typeset_label(plotter, &plotter->text->label, failure);
}

bool run_bl(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    struct characters *label = &plotter->text->buffered_label;
    if (!scan_label(plotter, label, failure))
        return false;
    if (label->count > BUFFERED_LABEL_MAX) {
        plotter_warn(plotter, "BL holds at most %d characters; the rest were left out",
                     BUFFERED_LABEL_MAX);
        label->count = BUFFERED_LABEL_MAX;
    }
    return true;
}

bool run_pb(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    const struct characters *label = &plotter->text->buffered_label;
    return plotter_allow_repeats(plotter, label->count * ORNATE_GLYPH_POINTS, failure) &&
           typeset_label(plotter, label, failure);
}

/* The text is for the plotter's front panel. */
bool run_wd(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    return scan_label(plotter, &plotter->text->label, failure);
}

bool run_dt(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters, (void)failure;
    struct text_attributes *attributes = &plotter->text->attributes;
    const int byte = scan_text_byte(&plotter->reader.input);
    if (byte == INPUT_END || byte == '\0' || byte == ASCII_ENQ || byte == ASCII_ESC)
        return plotter_reject(plotter);
    attributes->terminator = byte == ';' && plotter->dialect != DIALECT_HPGL ? ASCII_ETX : byte;
    attributes->terminator_mode = TERMINATOR_BY_DIALECT;
    double mode;
    if (byte != ';' && scan_number(&plotter->reader.input, &mode))
        attributes->terminator_mode = mode == 0 ? TERMINATOR_PRINTED : TERMINATOR_HIDDEN;
    return true;
}

bool run_sm(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters, (void)failure;
    const int character =
        input_peek(&plotter->reader.input, 0) == ';' ? ';' : next_character(plotter);
    plotter->marks_symbols = character > ' ' && character != ';' && character != INT8_MAX;
    plotter->text->attributes.symbol = (uint32_t)character;
    struct input *input = &plotter->reader.input;
    if (plotter->marks_symbols && repair_is_made(plotter, REPAIR_SYMBOL_TEXT))
        while (input_peek(input, 0) >= ' ' && input_peek(input, 0) != ';')
            input_take(input);
    return true;
}

bool run_cp(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    if (parameters->count == 0)
        return typeset_carriage_return(plotter, failure) && typeset_move(plotter, 0, -1, failure);
    if (parameters->count == 1)
        return plotter_reject(plotter);
    return typeset_move(plotter, clamp(parameters->values[0], INT16_MIN, INT16_MAX),
                        clamp(parameters->values[1], INT16_MIN, INT16_MAX), failure);
}
