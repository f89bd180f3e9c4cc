#include "raster/read/pcl/pcl_font.h"

#include "raster/read/font/typeface.h"
#include "raster/read/pcl/font_choice.h"

#define DEFAULT_FONT 3

#define COURIER_PITCH_PER_INCH 10.0
#define LINE_PRINTER_PITCH_PER_INCH (50.0 / 3)

static struct font courier(void)
{
    struct font font = font_default();
    font.typeface = TYPEFACE_COURIER;
    font.pitch_per_inch = COURIER_PITCH_PER_INCH;
    font.height_pt = 12;
    return font;
}

void pcl_text_reset(struct pcl_text *text)
{
    *text = (struct pcl_text){.fonts = {courier(), courier()},
                              .column_width = PLU_PER_INCH / COURIER_PITCH_PER_INCH};
}

const struct soft_font *pcl_font_downloaded(const struct plotter *plotter)
{
    const struct pcl_text *text = &plotter->pcl.text;
    const struct soft_font *soft =
        soft_fonts_selected(&plotter->soft_fonts, &text->fonts[text->selected]);
    return soft != NULL && soft->kind != SOFT_FONT_BUILT_IN ? soft : NULL;
}

/* A printer has no stick font, and Line Printer in one pitch only: Courier serves for the rest. */
struct font pcl_font_in_use(struct plotter *plotter)
{
    struct font font = plotter->pcl.text.fonts[plotter->pcl.text.selected];
    const struct soft_font *soft = pcl_font_downloaded(plotter);
    if (soft != NULL && soft->kind == SOFT_FONT_BITMAP)
        return soft->traits;
    const bool is_truetype = soft != NULL && soft->kind == SOFT_FONT_TRUETYPE;
    if ((soft == NULL || (is_truetype && soft->is_unbound)) && font.has_named_set)
        font_set_symbol_set(plotter, &font, font.symbol_set);
    if (is_truetype) {
        font.is_proportional = soft->traits.is_proportional;
        return font;
    }
    const bool lacks_pitch = font.typeface == TYPEFACE_LINE_PRINTER && font.pitch_per_inch < 16;
    if (!font.is_proportional &&
        (lacks_pitch ||
         typeface_choose(&(struct typeface_request){.number = font.typeface}).is_stroke_font))
        font.typeface = TYPEFACE_COURIER;
    return font;
}

double pcl_font_rounded_plu(const struct pcl_page *page, double length_plu)
{
    const double unit_plu = PLU_PER_INCH / page->units_per_inch;
    return unit_plu * floor(length_plu / unit_plu + 0.501);
}

/* A proportional font's space is not known until the font is opened; this is for margins and tabs.
 */
static void take_column_of_font(struct plotter *plotter)
{
    struct pcl_text *text = &plotter->pcl.text;
    const struct font *font = &text->fonts[text->selected];
    const struct soft_font *soft = pcl_font_downloaded(plotter);
    if (soft != NULL && soft->kind == SOFT_FONT_BITMAP)
        text->column_width = pcl_font_rounded_plu(&plotter->pcl, soft->pitch_plu);
    else if (soft != NULL && soft->kind == SOFT_FONT_TRUETYPE)
        text->column_width = pcl_font_rounded_plu(&plotter->pcl, soft_font_column_plu(soft, font));
    else
        text->column_width = font->is_proportional ? 0.3 * font->height_pt * PLU_PER_POINT
                                                   : PLU_PER_INCH / font->pitch_per_inch;
    text->has_own_column = false;
}

/* A few bytes can ask for a search of all fonts, so each search counts against a limit. */
static bool choose_by_traits(struct plotter *plotter, int slot, struct failure *failure)
{
    enum { FONTS_PER_REPEAT = 8 };
    font_choose_by_traits(&plotter->soft_fonts, &plotter->pcl.text.fonts[slot]);
    if (slot == plotter->pcl.text.selected)
        take_column_of_font(plotter);
    return plotter_allow_repeats(plotter, plotter->soft_fonts.stored.count / FONTS_PER_REPEAT,
                                 failure);
}

bool pcl_font_replace_deleted(struct plotter *plotter, struct failure *failure)
{
    const struct pcl_text *text = &plotter->pcl.text;
    const struct font *font = &text->fonts[text->selected];
    return font->soft_serial == 0 || soft_fonts_selected(&plotter->soft_fonts, font) != NULL ||
           choose_by_traits(plotter, text->selected, failure);
}

void pcl_font_select_by_id(struct plotter *plotter, int slot, const struct pcl_id *id)
{
    if (font_choose_by_id(plotter, &plotter->pcl.text.fonts[slot], id) &&
        slot == plotter->pcl.text.selected)
        take_column_of_font(plotter);
}

/* ESC(s#?, or the same with a closing bracket. */
static bool set_characteristic(struct font *font, char letter, double value)
{
    if (letter == 'P')
        font->is_proportional = value == 1;
    else if (letter == 'H' && value > 0)
        font->pitch_per_inch = clamp(value, 0.1, 576);
    else if (letter == 'V' && value > 0)
        font->height_pt = clamp(value, 0.25, 999.75);
    else if (letter == 'S' && value >= 0)
        font->style = (int32_t)value;
    else if (letter == 'B')
        font_set_weight(font, (int32_t)value);
    else if (letter == 'T' && value >= 0)
        font->typeface = (int32_t)value;
    else
        return false;
    return true;
}

static bool choose_font(struct plotter *plotter, const struct escape *escape,
                        struct failure *failure)
{
    const int slot = escape->name[0] == '(' ? PCL_PRIMARY : PCL_SECONDARY;
    struct font *font = &plotter->pcl.text.fonts[slot];
    const char letter = escape->name[1];
    if (letter == 'X') {
        const struct pcl_id id = pcl_id_of_number(escape->value);
        pcl_font_select_by_id(plotter, slot, &id);
        return true;
    }
    if (letter == '@' && escape->value == DEFAULT_FONT)
        *font = courier();
    else if (letter >= 'A' && letter <= 'Z')
        font_take_symbol_set(font, 32 * (int32_t)clamp(escape->value, 0, 2047) + letter - '@');
    else if (letter != 's' || !set_characteristic(font, escape->name[2], escape->value))
        return true;
    return choose_by_traits(plotter, slot, failure);
}

static bool set_pitch_mode(struct plotter *plotter, double mode, struct failure *failure)
{
    struct pcl_text *text = &plotter->pcl.text;
    if (mode != 0 && mode != 2 && mode != 4)
        return true;
    text->fonts[text->selected].pitch_per_inch = mode == 0   ? COURIER_PITCH_PER_INCH
                                                 : mode == 2 ? LINE_PRINTER_PITCH_PER_INCH
                                                             : 12;
    return choose_by_traits(plotter, text->selected, failure);
}

bool pcl_font_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                      struct failure *failure)
{
    if (!soft_fonts_command(plotter, escape, is_known, failure))
        return false;
    if (*is_known)
        return pcl_font_replace_deleted(plotter, failure);
    if (!symbol_sets_command(plotter, escape, is_known, failure))
        return false;
    if (*is_known)
        return true;
    *is_known = true;
    if (escape->name[0] == '(' || escape->name[0] == ')')
        return choose_font(plotter, escape, failure);
    if (escape_is(escape, "&kS"))
        return set_pitch_mode(plotter, escape->value, failure);
    *is_known = false;
    return true;
}

bool pcl_font_shift(struct plotter *plotter, int slot, struct failure *failure)
{
    plotter->pcl.text.selected = slot;
    take_column_of_font(plotter);
    return pcl_font_replace_deleted(plotter, failure);
}
