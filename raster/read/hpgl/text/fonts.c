/* The instructions that define and select fonts and character sets. */
#include "raster/read/hpgl/text/state.h"
#include "raster/read/pcl/font_choice.h"

enum font_kind {
    KIND_SYMBOL_SET = 1,
    KIND_SPACING,
    KIND_PITCH,
    KIND_HEIGHT,
    KIND_POSTURE,
    KIND_WEIGHT,
    KIND_TYPEFACE
};

enum { WEIGHT_MAX = 7, WEIGHT_OF_PEN = 9999 };

struct font font_default(void)
{
    return (struct font){.set = character_set_of_symbol_set(SYMBOL_SET_ROMAN_8),
                         .symbol_set = SYMBOL_SET_ROMAN_8,
                         .typeface = TYPEFACE_STICK,
                         .pitch_per_inch = STICK_PITCH_PER_INCH,
                         .height_pt = STICK_HEIGHT_PT,
                         .boldness = 1};
}

void font_set_weight(struct font *font, int32_t weight)
{
    font->boldness = pow(1.13, clamp(weight, -WEIGHT_MAX, WEIGHT_MAX));
}

void font_take_symbol_set(struct font *font, int32_t number)
{
    const struct character_set *set = character_set_of_symbol_set(number);
    font->symbol_set = number;
    font->has_named_set = true;
    font->set = set != NULL ? set : font_default().set;
}

void font_set_symbol_set(struct plotter *plotter, struct font *font, int32_t number)
{
    font_take_symbol_set(font, number);
    if (character_set_of_symbol_set(number) == NULL && number != 0 &&
        number != SYMBOL_SET_DOWNLOADED && number != SYMBOL_SET_UNICODE &&
        symbol_sets_find(&plotter->symbol_sets, number) == NULL)
        plotter_warn(plotter, "symbol set %d is not built in; its labels are drawn in Roman-8",
                     number);
}

/* False if the pair is out of range. */
static bool set_characteristic(struct plotter *plotter, struct font *font, int32_t kind,
                               double value)
{
    const int32_t whole = (int32_t)lround(value);
    if (kind == KIND_SYMBOL_SET && whole >= 0)
        font_set_symbol_set(plotter, font, whole);
    else if (kind == KIND_SPACING && (whole == 0 || whole == 1))
        font->is_proportional = whole == 1;
    else if (kind == KIND_PITCH && value > 0)
        font->pitch_per_inch = clamp(value, 0.01, INT16_MAX);
    else if (kind == KIND_HEIGHT && value >= 0)
        font->height_pt = lesser(value, INT16_MAX);
    else if (kind == KIND_POSTURE && whole >= 0)
        font->style = whole;
    else if (kind == KIND_WEIGHT && whole == WEIGHT_OF_PEN)
        font->boldness = 0;
    else if (kind == KIND_WEIGHT && whole >= -WEIGHT_MAX && whole <= WEIGHT_MAX)
        font_set_weight(font, whole);
    else if (kind == KIND_TYPEFACE && whole >= 0)
        font->typeface = whole;
    else
        return false;
    return true;
}

static bool define_font(struct plotter *plotter, const struct parameters *parameters, size_t slot)
{
    struct font *font = &plotter->text->attributes.fonts[slot];
    font->soft_serial = 0;
    if (parameters->count == 0)
        *font = font_default();
    for (size_t i = 0; i + 1 < parameters->count; i += 2)
        if (!set_characteristic(plotter, font, integer_or(parameters, i, 0),
                                parameters->values[i + 1]))
            plotter_warn(plotter, "font characteristic %d cannot be %g; it was ignored",
                         integer_or(parameters, i, 0), parameters->values[i + 1]);
    return true;
}

bool run_sd(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    return define_font(plotter, parameters, FONT_STANDARD);
}

bool run_ad(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    return define_font(plotter, parameters, FONT_ALTERNATE);
}

bool run_ss(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters, (void)failure;
    plotter->text->attributes.selected_font = FONT_STANDARD;
    return true;
}

bool run_sa(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters, (void)failure;
    plotter->text->attributes.selected_font = FONT_ALTERNATE;
    return true;
}

static bool designate_pcl_font(struct plotter *plotter, const struct parameters *parameters,
                               size_t slot)
{
    const struct pcl_id id = pcl_id_of_number(integer_or(parameters, 0, 0));
    font_choose_by_id(plotter, &plotter->text->attributes.fonts[slot], &id);
    return true;
}

bool run_fi(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    return designate_pcl_font(plotter, parameters, FONT_STANDARD);
}

bool run_fn(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    return designate_pcl_font(plotter, parameters, FONT_ALTERNATE);
}

/* Sets come in blocks of thirty: ten fixed, the same ten proportional, and ten fixed again. */
static bool designate_set(struct plotter *plotter, int32_t slot, int32_t number)
{
    enum { DOWNLOADED = -1, DRAFTING = 99, BLOCK = 30 };
    const bool is_plain = number == DOWNLOADED || number == DRAFTING;
    const struct character_set *set =
        character_set_of_classic_set(is_plain ? 0 : number / BLOCK * BLOCK + number % 10);
    if (!set || number < DOWNLOADED) {
        plotter_warn(plotter, "character set %d is not built in; labels keep the set that they had",
                     number);
        return true;
    }
    if (number == DRAFTING)
        plotter_warn(plotter, "character set 99 is not built in; its labels are drawn in ASCII");
    struct font *font = &plotter->text->attributes.fonts[slot];
    font->soft_serial = 0;
    font->set = set;
    font->has_named_set = number % 10 != 0 || number >= BLOCK;
    font->symbol_set = number == DOWNLOADED ? SYMBOL_SET_DOWNLOADED : set->symbol_set;
    font->is_proportional = !is_plain && number % BLOCK / 10 == 1;
    return true;
}

bool run_cs(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    return designate_set(plotter, FONT_STANDARD, integer_or(parameters, 0, 0));
}

bool run_ca(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    return designate_set(plotter, FONT_ALTERNATE, integer_or(parameters, 0, 0));
}

bool run_ds(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    const int32_t slot = integer_or(parameters, 0, FONT_STANDARD);
    if (slot < 0 || slot >= FONT_SLOTS)
        return plotter_reject(plotter);
    return designate_set(plotter, slot, integer_or(parameters, 1, 0));
}

bool run_iv(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    const int32_t slot = integer_or(parameters, 0, FONT_STANDARD);
    if (slot < 0 || slot >= FONT_SLOTS)
        return plotter_reject(plotter);
    if (integer_or(parameters, 1, 0) == 0)
        plotter->text->attributes.selected_font = slot;
    else
        plotter->text->attributes.upper_font = slot;
    return true;
}

/* Modes 1 and 3 are the eight-bit ones. */
bool run_cm(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    const int32_t mode = integer_or(parameters, 0, 0);
    if (mode < 0 || mode > 3)
        return plotter_reject(plotter);
    plotter->text->attributes.upper_font = mode % 2 ? FONT_ALTERNATE : NO_FONT;
    return true;
}
