/* Chooses the face, size and pen for a font. */
#include "raster/read/hpgl/text/type.h"

#include "raster/base/text.h"

#define PLU_PER_CM (10 * PLU_PER_MM)

/* Of an em. */
static const double STICK_CAPITAL = 2.0 / 3, OUTLINE_CAPITAL = 0.7, OUTLINE_LINE = 1.2;
static const double ITALIC_SLANT = 0.21;
/* Between weights 1 and 2. */
static const double BOLD_ABOVE = 1.2;

/* The serif faces draw their stems twice, so they take a finer pen. */
static const double pen_factors[FACE_COUNT] = {
    [FACE_STICK] = 1,    [FACE_TYPEWRITER] = 0.65,   [FACE_SANS] = 1,
    [FACE_SERIF] = 0.65, [FACE_SERIF_ITALIC] = 0.65, [FACE_SCRIPT] = 0.65};

static struct point percent_of_frame(const struct plotter *plotter, struct point percent)
{
    const struct point span = point_sub(plotter->scaling.p2, plotter->scaling.p1);
    return (struct point){span.x * percent.x / 100, span.y * percent.y / 100};
}

/* The capital's size, negative where it is mirrored. False if the font decides it. */
static bool size_asked_for(const struct plotter *plotter, struct point *size)
{
#define A4_WIDTH_PLU 11880
    const struct text_attributes *attributes = &plotter->text->attributes;
    if (attributes->sizing == SIZING_CM)
        *size = point_scale(attributes->size, PLU_PER_CM);
    else if (attributes->sizing == SIZING_PERCENT)
        *size = percent_of_frame(plotter, attributes->size);
    else if (plotter->dialect != DIALECT_HPGL)
        return false;
    else if (attributes->sizing == SIZING_DEFAULT)
        *size = percent_of_frame(plotter, SR_DEFAULT);
    else if (fabs(plotter->scaling.p2.x - plotter->scaling.p1.x) > A4_WIDTH_PLU)
        *size = (struct point){0.285 * PLU_PER_CM, 0.375 * PLU_PER_CM};
    else
        *size = (struct point){0.187 * PLU_PER_CM, 0.269 * PLU_PER_CM};
    return true;
}

/* A fixed font is sized by its pitch alone, and a proportional one by its height alone. */
static struct point size_of_font(const struct type *type, double capital_em)
{
    const struct font *font = type->font;
    if (type->typeface.cell_em == 0) {
        const double em = font->height_pt * PLU_PER_POINT;
        return (struct point){em / 2, em * capital_em};
    }
    const double cell = PLU_PER_INCH / font->pitch_per_inch;
    const double em = type->outlines != NULL ? cell / type->typeface.cell_em
                                             : STICK_HEIGHT_PT * PLU_PER_POINT *
                                                   STICK_PITCH_PER_INCH / font->pitch_per_inch;
    return (struct point){cell / 1.5, em * (type->outlines != NULL ? capital_em : STICK_CAPITAL)};
}

static bool choose_face(struct plotter *plotter, const struct font *font, struct type *type,
                        struct failure *failure)
{
    struct typeface_request request = {font->typeface, font->style, font->is_proportional,
                                       font->boldness > BOLD_ABOVE};
    if (font->symbol_set == SYMBOL_SET_DOWNLOADED)
        request = (struct typeface_request){.number = TYPEFACE_STICK};
    *type = (struct type){.font = font, .typeface = typeface_choose(&request)};
    if (type->typeface.is_stroke_font || plotter->reader.options.is_for_pen)
        return true;
    if (!outline_font_find(&plotter->text->outlines, &type->typeface, &type->outlines, failure))
        return false;
    if (type->outlines == NULL)
        plotter_warn(plotter, "no outline font is installed, so text is drawn with strokes; "
                              "install fonts-urw-base35");
    return true;
}

/* As on a printer, bitmaps keep their size. */
static struct type type_of_bitmaps(const struct font *font, struct soft_font *bitmaps)
{
    const double capital_plu = soft_font_capital_plu(bitmaps);
    return (struct type){
        .font = font,
        .downloaded = bitmaps,
        .capital = {capital_plu, capital_plu},
        .cell = {bitmaps->pitch_plu, OUTLINE_LINE * bitmaps->traits.height_pt * PLU_PER_POINT}};
}

/* `size` is NULL for the font's own. */
static struct type type_of_truetype(const struct font *font, struct soft_font *soft,
                                    const struct point *size)
{
    const bool is_fixed = !soft->traits.is_proportional;
    const double em = is_fixed ? PLU_PER_INCH / font->pitch_per_inch / soft->pitch_em
                               : font->height_pt * PLU_PER_POINT;
    const double capitals_across = is_fixed ? 1.5 / soft->pitch_em : 2; /* in an em */
    const struct point capital = size != NULL
                                     ? (struct point){fabs(size->x), fabs(size->y)}
                                     : (struct point){em / capitals_across, em * soft->capital_em};
    return (struct type){.font = font,
                         .downloaded = soft,
                         .capital = capital,
                         .cell = {capital.x * capitals_across * soft->pitch_em,
                                  capital.y * (is_fixed ? 2 : OUTLINE_LINE / soft->capital_em)}};
}

static bool needs_boxes(struct plotter *plotter, const struct font *font)
{
    if ((character_set_of_symbol_set(font->symbol_set) != NULL ||
         font->symbol_set == SYMBOL_SET_UNICODE) &&
        repair_is_made(plotter, REPAIR_STAND_IN_FONT))
        return false;
    plotter_warn(plotter, "a downloaded PCL font is Intellifont or damaged, so each character is "
                          "drawn as a box; set the driver to send TrueType or bitmaps");
    return true;
}

/* `size` is NULL for the font's own. */
static bool make_type(struct plotter *plotter, const struct font *font, const struct point *size,
                      struct type *type, struct failure *failure)
{
    struct soft_font *soft = soft_fonts_selected(&plotter->soft_fonts, font);
    if (soft_font_has_shapes(soft)) {
        *type = soft->kind == SOFT_FONT_BITMAP ? type_of_bitmaps(font, soft)
                                               : type_of_truetype(font, soft, size);
        return true;
    }
    if (!choose_face(plotter, font, type, failure))
        return false;
    type->draws_boxes =
        soft != NULL && soft->kind == SOFT_FONT_UNREAD && needs_boxes(plotter, font);
    const struct typeface *typeface = &type->typeface;
    const double capital_em = type->outlines != NULL
                                  ? outline_font_measures(type->outlines)->capital_em
                              : typeface->is_stroke_font ? STICK_CAPITAL
                                                         : OUTLINE_CAPITAL;
    const bool is_fixed = typeface->cell_em > 0;
    type->capital = size != NULL ? (struct point){fabs(size->x), fabs(size->y)}
                                 : size_of_font(type, capital_em);
    if (type->outlines == NULL) {
        type->capital.x *= typeface->widths[CLASS_CAPITAL];
        type->gap = is_fixed ? type->capital.x / 2 : 0;
        if (typeface->is_italic && typeface->face != FACE_SERIF_ITALIC &&
            typeface->face != FACE_SCRIPT)
            type->slant = ITALIC_SLANT;
    }
    struct placed_glyph space;
    if (!type_find_glyph(plotter, type, ' ', &space, failure))
        return false;
    type->cell.x = type->capital.x * space.glyph.advance / GLYPH_CAPITAL;
    type->cell.y =
        type->capital.y * (typeface->is_stroke_font || is_fixed ? 2 : OUTLINE_LINE / capital_em);
    return true;
}

bool type_of_font(struct plotter *plotter, const struct font *font, struct type *type,
                  struct failure *failure)
{
    return make_type(plotter, font, NULL, type, failure);
}

bool type_of_label(struct plotter *plotter, int32_t slot, struct type *type,
                   struct failure *failure)
{
    struct point size;
    const bool has_size = size_asked_for(plotter, &size);
    if (!make_type(plotter, &plotter->text->attributes.fonts[slot], has_size ? &size : NULL, type,
                   failure))
        return false;
    type->slant += plotter->text->attributes.slant;
    return true;
}

struct transform label_frame(const struct plotter *plotter)
{
    const struct text_attributes *attributes = &plotter->text->attributes;
    struct point run = attributes->direction;
    if (attributes->is_direction_relative)
        run = percent_of_frame(plotter, run);
    const double length = point_length(run);
    run = length > 0 ? (struct point){run.x / length, run.y / length} : (struct point){1, 0};

    struct point size = {1, 1};
    size_asked_for(plotter, &size);
    const double x_sign = size.x < 0 ? -1 : 1, y_sign = size.y < 0 ? -1 : 1;
    return (struct transform){x_sign * run.x, -y_sign * run.y,   x_sign * run.y,
                              y_sign * run.x, plotter->pen.at.x, plotter->pen.at.y};
}

struct transform type_placing(const struct type *type, const struct transform *frame,
                              struct point at)
{
    const struct point unit = point_scale(type->capital, 1.0 / GLYPH_CAPITAL);
    const struct point across = transform_vector(frame, (struct point){unit.x, 0});
    const struct point up = transform_vector(frame, (struct point){unit.y * type->slant, unit.y});
    const struct point origin = transform_point(frame, at);
    return (struct transform){across.x, up.x, across.y, up.y, origin.x, origin.y};
}

/* 0 where the font's set has no such character. */
static uint32_t code_point_of(const struct plotter *plotter, const struct font *font,
                              uint32_t character)
{
    if (character & CHARACTER_IS_UNICODE || font->symbol_set == SYMBOL_SET_UNICODE)
        return character & ~CHARACTER_IS_UNICODE;
    if (character > UINT8_MAX)
        return 0;
    const struct symbol_set *defined = symbol_sets_find(&plotter->symbol_sets, font->symbol_set);
    return defined != NULL ? defined->code_points[character] : font->set->code_points[character];
}

/* Plotter markers, and accents that go back over a letter, are as only the stroke faces have them.
 */
static bool is_stroke_sign(uint32_t code_point)
{
    return (code_point >= 0x300 && code_point < 0x370) ||
           (code_point >= 0xe000 && code_point < 0xf900);
}

/* `*glyph` stays as it is if no installed font has the character. */
static bool find_outline(struct plotter *plotter, const struct type *type, uint32_t code_point,
                         struct glyph *glyph, struct failure *failure)
{
    struct outlines *outlines = &plotter->text->outlines;
    struct outline_font *font = type->outlines;
    if (font == NULL) {
        const struct typeface beside_strokes = typeface_choose(&(struct typeface_request){
            .number = TYPEFACE_STICK, .is_proportional = type->typeface.cell_em == 0});
        if (!outline_font_find(outlines, &beside_strokes, &font, failure))
            return false;
    }
    struct glyph found = {0};
    if (font != NULL && !outline_font_glyph(outlines, font, code_point, &found, failure))
        return false;
    if (found.outline != NULL)
        *glyph = found;
    return true;
}

static struct glyph box_glyph(void)
{
    enum { LEFT = GLYPH_CAPITAL / 8, RIGHT = GLYPH_CAPITAL * 3 / 4 };
    static const uint8_t verbs[] = {PATH_MOVE, PATH_LINE, PATH_LINE, PATH_LINE, PATH_LINE};
    static const struct glyph_point points[] = {
        {LEFT, 0}, {RIGHT, 0}, {RIGHT, GLYPH_CAPITAL}, {LEFT, GLYPH_CAPITAL}, {LEFT, 0}};
    return (struct glyph){verbs, points, COUNT_OF(points), GLYPH_CAPITAL, NULL};
}

static void warn_of_lack(struct plotter *plotter, uint32_t code)
{
    plotter_warn(plotter, "the fonts lack character 0x%04X; it and any like it are left blank",
                 code);
}

/* An unbound font has its characters by their code points. */
static bool find_downloaded(struct plotter *plotter, struct soft_font *font, uint32_t character,
                            struct placed_glyph *placed, struct failure *failure)
{
    if (font->kind != SOFT_FONT_TRUETYPE || !font->is_unbound)
        return soft_fonts_glyph(plotter, font, character, &placed->glyph, failure);
    if (character > UINT8_MAX)
        placed->code_point = character;
    if (placed->code_point == 0 && character > ' ')
        warn_of_lack(plotter, character);
    return soft_fonts_glyph(plotter, font, placed->code_point != 0 ? placed->code_point : ' ',
                            &placed->glyph, failure);
}

bool type_find_glyph(struct plotter *plotter, const struct type *type, uint32_t character,
                     struct placed_glyph *placed, struct failure *failure)
{
    const uint32_t code_point = placed->code_point = code_point_of(plotter, type->font, character);
    struct glyph *glyph = &placed->glyph;
    if (type->downloaded != NULL)
        return find_downloaded(plotter, type->downloaded, character, placed, failure);
    if (type->draws_boxes && character != ' ') {
        placed->code_point = REPLACEMENT_CHARACTER;
        *glyph = box_glyph();
        return true;
    }
    if (type->font->symbol_set == SYMBOL_SET_DOWNLOADED && character <= UINT8_MAX) {
        const struct downloaded_glyph *own = &plotter->text->downloaded[character];
        *glyph = (struct glyph){own->verbs.items, own->points.items, (uint32_t)own->points.count,
                                GLYPH_CELL, NULL};
        return true;
    }
    const bool is_blank = code_point <= ' ' && character <= UINT8_MAX;
    const uint32_t wanted = is_blank ? ' ' : code_point;
    const bool has_strokes = font_glyph(type->typeface.face, wanted, glyph);
    if (has_strokes && (type->outlines == NULL || is_stroke_sign(wanted)))
        return true;
    if (wanted != 0 && !find_outline(plotter, type, wanted, glyph, failure))
        return false;
    if (!has_strokes && glyph->outline == NULL)
        warn_of_lack(plotter, code_point ? code_point : character);
    return true;
}

double type_stroke_width_plu(const struct type *type)
{
    return 0.1 * lesser(type->capital.y, 1.5 * type->capital.x) * type->font->boldness *
           pen_factors[type->typeface.face];
}
