#include "raster/read/pcl/pcl_text.h"

#include <string.h>

#include "raster/base/text.h"
#include "raster/read/hpgl/input/scan.h"
#include "raster/read/hpgl/text/encoding.h"
#include "raster/read/hpgl/text/glyph_marks.h"
#include "raster/read/pcl/pcl_font.h"
#include "raster/read/rtl/rtl.h"
#include "raster/read/rtl/texture.h"

enum { SHIFT_OUT = 14, SHIFT_IN };
#define TAB_COLUMNS 8

/* Below the baseline. */
#define UNDERLINE_TOP_PLU (5 * PLU_PER_INCH / 300)
#define UNDERLINE_BOTTOM_PLU (8 * PLU_PER_INCH / 300)

static bool underline(struct plotter *plotter, struct point start, double end_x,
                      struct failure *failure)
{
    struct style style;
    const struct box rule = {{start.x, start.y + UNDERLINE_TOP_PLU},
                             {end_x, start.y + UNDERLINE_BOTTOM_PLU}};
    return !plotter->pcl.text.is_underlined || end_x <= start.x ||
           (texture_style(plotter, &style, failure) &&
            plotter_add_rule(plotter, &style, rule, failure));
}

/* Draws text->line, which began at `start` and has left the cursor at its end. */
static bool draw_line(struct plotter *plotter, const struct type *type, struct point start,
                      struct failure *failure)
{
    struct text *text = plotter->text;
    struct pcl_line *last = &plotter->pcl_line;
    const struct glyph_run run = {type,
                                  text->line.items,
                                  text->line.count,
                                  {1, 0, 0, -1, 0, start.y},
                                  sheet_raster_to_plot(plotter),
                                  glyph_marks_add_text,
                                  last->last_run_end == plotter->plot->text_runs.count &&
                                      last->last_run_end > 0 && point_equal(last->end, start)};
    const size_t mark_count = plotter->plot->marks.count;
    text->line.count = 0;
    if (run.count > 0 && !glyph_marks_add_run(plotter, &run, failure))
        return false;
    last->is_on_page |= plotter->plot->marks.count > mark_count;
    last->last_run_end =
        plotter->plot->marks.count > mark_count ? plotter->plot->text_runs.count : 0;
    last->end = plotter->pcl.cursor;
    return underline(plotter, start, plotter->pcl.cursor.x, failure);
}

static double step_of(const struct pcl_page *page, const struct type *type,
                      const struct placed_glyph *placed)
{
    const bool is_gap = type->downloaded != NULL
                            ? placed->glyph.outline == NULL
                            : placed->code_point <= ' ' && page->text.has_own_column;
    const double step = !type->font->is_proportional || is_gap
                            ? page->text.column_width
                            : type->capital.x * placed->glyph.advance / GLYPH_CAPITAL;
    return type->downloaded != NULL ? pcl_font_rounded_plu(page, step) : step;
}

/* The type points to the font. */
static bool take_type(struct plotter *plotter, struct font *font, struct type *type,
                      struct failure *failure)
{
    *font = pcl_font_in_use(plotter);
    return type_of_font(plotter, font, type, failure);
}

static bool print_characters(struct plotter *plotter, const struct characters *characters,
                             struct failure *failure)
{
    struct pcl_page *page = &plotter->pcl;
    const double right = pcl_directed_size(page).x - page->margins.right + 1e-3;
    struct font font;
    struct type type;
    if (!take_type(plotter, &font, &type, failure))
        return false;
    struct point start = page->cursor;
    plotter->text->line.count = 0;
    for (size_t i = 0; i < characters->count; i++) {
        struct placed_glyph placed = {0};
        if (!type_find_glyph(plotter, &type, characters->items[i], &placed, failure))
            return false;
        struct pcl_line *last = &plotter->pcl_line;
        const double width = step_of(page, &type, &placed);
        const bool overstrikes = last->is_backspaced && last->backspaced_x == page->cursor.x;
        const double step = last->last_step = overstrikes ? last->last_step : width;
        last->is_backspaced = false;
        const bool passes_margin = page->cursor.x + step > right;
        if (passes_margin && page->text.wraps) {
            /* If the page ends, its overlay may delete this font, or make it forget this glyph. */
            if (!draw_line(plotter, &type, start, failure) ||
                !pcl_text_control(plotter, '\r', failure) ||
                !pcl_page_feed(plotter, !page->text.return_feeds, failure) ||
                !take_type(plotter, &font, &type, failure) ||
                !type_find_glyph(plotter, &type, characters->items[i], &placed, failure))
                return false;
            plotter->text->line.count = 0;
            start = page->cursor;
        } else if (passes_margin && page->cursor.x <= right && page->margins.right > 0) {
            if (placed.code_point > ' ')
                plotter_warn(plotter, "PCL text past the job's right margin was left out, as it "
                                      "would be on a printer");
            continue;
        }
        /* Strokes have the gap of each cell at its end. */
        placed.at.x = page->cursor.x + (type.gap + step - width) / 2;
        page->cursor.x = clamp(page->cursor.x + step, -NUMBER_MAX, NUMBER_MAX);
        if (!array_push(plotter->text->line, placed, failure))
            return false;
    }
    return draw_line(plotter, &type, start, failure);
}

/* Prints text->label. */
static bool print_bytes(struct plotter *plotter, struct failure *failure)
{
    const struct pcl_text *text = &plotter->pcl.text;
    const struct font font = pcl_font_in_use(plotter);
    struct characters *characters = &plotter->text->label;
    bool is_blank =
        !font.is_proportional && !text->is_underlined && !text->wraps && font.soft_serial == 0;
    for (size_t i = 0; i < characters->count; i++)
        is_blank &= characters->items[i] == ' ';
    if (!rtl_interrupt_raster(plotter, failure))
        return false;
    /* Spaces alone need no font. */
    if (is_blank) {
        const struct point move = {text->column_width * (double)characters->count, 0};
        plotter_set_cursor(plotter, point_add(plotter->pcl.cursor, move));
        plotter->pcl_line.last_step = text->column_width;
        return true;
    }
    outlines_trim(&plotter->text->outlines);
    return rtl_end_raster(plotter, failure) &&
           encoding_decode(plotter, &font, false, characters, failure) &&
           print_characters(plotter, characters, failure);
}

bool pcl_text_prints(const struct plotter *plotter, int byte)
{
    if (byte >= ' ' || byte == INPUT_END || byte == ASCII_ESC)
        return byte >= ' ';
    const struct soft_font *soft = pcl_font_downloaded(plotter);
    return soft != NULL && soft_font_prints(soft, (uint32_t)byte);
}

/* The values of ESC&t#P that have several bytes to a character. */
enum { PARSING_JIS = 21, PARSING_SHIFT_JIS = 31, PARSING_EUC = 38, PARSING_UTF8 = 83 };

static size_t code_bytes(int method, int first)
{
    if (method == PARSING_UTF8)
        return first >= 0xe0 ? 3 : first >= 0xc0 ? 2 : 1;
    if (method == PARSING_SHIFT_JIS)
        return (first >= 0x81 && first <= 0x9f) || (first >= 0xe0 && first <= 0xfc) ? 2 : 1;
    return (method == PARSING_JIS && first > ' ') || (method == PARSING_EUC && first > INT8_MAX)
               ? 2
               : 1;
}

/* Takes one code of a downloaded font. Text in a built-in font is decoded later, as labels are. */
static uint32_t take_code(struct plotter *plotter)
{
    struct input *input = &plotter->reader.input;
    const int method = plotter->pcl.text.parsing_method;
    const size_t size = method > 1 && pcl_font_downloaded(plotter) != NULL
                            ? code_bytes(method, input_peek(input, 0))
                            : 1;
    uint8_t bytes[3] = {0};
    for (size_t i = 0; i < size && input_peek(input, 0) != INPUT_END; i++)
        bytes[i] = (uint8_t)input_take(input);
    if (size == 1)
        return bytes[0];
    return method == PARSING_UTF8 ? text_code_point((const char *)bytes, size)
                                  : (uint32_t)(bytes[0] << 8 | bytes[1]);
}

bool pcl_text_print(struct plotter *plotter, struct failure *failure)
{
    struct input *input = &plotter->reader.input;
    struct characters *bytes = &plotter->text->label;
    plotter->offset = input_offset(input);
    /* Text that wraps can fill pages, and only one can end at a time. */
    const size_t most = plotter->pcl.text.wraps ? 256 : 4096;
    const struct soft_font *soft = pcl_font_downloaded(plotter);
    bytes->count = 0;
    for (size_t taken = 0; pcl_text_prints(plotter, input_peek(input, 0)) &&
                           (taken < most || (*input->next > INT8_MAX && taken < 2 * most));
         taken++) {
        const uint32_t code = take_code(plotter);
        const bool is_skipped = soft_font_has_shapes(soft) && !soft_font_prints(soft, code);
        if (!is_skipped && !array_push(*bytes, code, failure))
            return false;
    }
    return print_bytes(plotter, failure);
}

static bool print_transparently(struct plotter *plotter, size_t size, struct failure *failure)
{
    struct characters *bytes = &plotter->text->label;
    if (!plotter_allows(plotter, LIMIT_LABEL_LENGTH, (double)size, failure))
        return false;
    struct input *input = &plotter->reader.input;
    const int64_t end_offset = input_offset(input) + (int64_t)size;
    for (bytes->count = 0; input_offset(input) < end_offset && input_peek(input, 0) != INPUT_END;)
        if (!array_push(*bytes, take_code(plotter), failure))
            return false;
    return print_bytes(plotter, failure);
}

bool pcl_text_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                      struct failure *failure)
{
    struct pcl_text *text = &plotter->pcl.text;
    const double value = clamp(escape->value, -INT16_MAX, INT16_MAX);
    if (!pcl_font_command(plotter, escape, is_known, failure))
        return false;
    if (*is_known)
        return true;
    *is_known = true;
    if (escape_is(escape, "&kH") && value >= 0) {
        text->column_width = value * PLU_PER_INCH / 120;
        text->has_own_column = true;
    } else if (escape_is(escape, "&kG")) {
        text->return_feeds = value == 1 || value == 3;
        text->feed_returns = value == 2 || value == 3;
    } else if (escape_is(escape, "&sC")) {
        text->wraps = value == 0;
    } else if (escape_is(escape, "&dD") || escape_is(escape, "&d@")) {
        text->is_underlined = escape->name[2] == 'D';
    } else if (escape_is(escape, "&tP")) {
        text->parsing_method = (int)value;
        if (value > 1 && code_bytes(text->parsing_method, 0xe0) == 1)
            plotter_warn(plotter,
                         "PCL text parsing method %.0f is unknown, so text may be wrong or missing",
                         value);
    } else if (escape_is(escape, "&pX")) {
        return print_transparently(plotter, escape->data_bytes, failure);
    } else {
        *is_known = false;
    }
    return true;
}

bool pcl_text_control(struct plotter *plotter, int byte, struct failure *failure)
{
    struct pcl_page *page = &plotter->pcl;
    struct pcl_text *text = &page->text;
    if (byte == SHIFT_OUT || byte == SHIFT_IN)
        return pcl_font_shift(plotter, byte == SHIFT_OUT ? PCL_SECONDARY : PCL_PRIMARY, failure);
    if (byte == '\0' || strchr("\b\t\n\r", byte) == NULL)
        return true;
    if (!rtl_interrupt_raster(plotter, failure))
        return false;
    const double left = page->margins.left, stop = TAB_COLUMNS * text->column_width;
    if (byte == '\b') {
        struct pcl_line *last = &plotter->pcl_line;
        const bool is_proportional = text->fonts[text->selected].is_proportional;
        const double step = is_proportional ? last->last_step : text->column_width;
        last->is_backspaced = is_proportional && step > 0 && page->cursor.x - step >= left;
        page->cursor.x = greater(page->cursor.x - step, lesser(left, page->cursor.x));
        last->backspaced_x = page->cursor.x;
    }
    if (byte == '\t' && stop > 0)
        page->cursor.x =
            lesser(left + (floor((page->cursor.x - left) / stop + 1e-6) + 1) * stop, NUMBER_MAX);
    if (byte == '\r' || (byte == '\n' && text->feed_returns))
        page->cursor.x = left;
    return !(byte == '\n' || (byte == '\r' && text->return_feeds)) ||
           pcl_page_feed(plotter, 1, failure);
}
