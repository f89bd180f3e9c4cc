#include "raster/read/hpgl/state/pens.h"

#include <string.h>

#include "raster/read/hpgl/plotter.h"

#define USUAL_WIDTH_MM 0.35
#define USUAL_WIDTH_PERCENT 0.1
#define THICKEST_PEN_MM 5
/* Devices draw lines up to this width without the ends and joins of LA. */
#define THIN_LINE_PLU (0.35 * PLU_PER_MM + 1e-6)

enum { USUAL_PEN_COUNT = 8 };
enum { LA_ENDS = 1, LA_JOINS, LA_MITER_LIMIT };

/* A mitre that is only cut off would put a spike wherever a traced line turns back. */
static const struct stroke usual_ends = {
    .miter_limit = 5, .cap = CAP_BUTT, .join = JOIN_MITER_BEVEL};

static uint32_t usual_rgb(uint32_t index)
{
    static const uint32_t colors[USUAL_PEN_COUNT] = {0xffffff, 0x000000, 0xff0000, 0x00ff00,
                                                     0xffff00, 0x0000ff, 0xff00ff, 0x00ffff};
    return index < USUAL_PEN_COUNT ? colors[index] : RGB_BLACK;
}

static void reset_colors(struct palette *palette, uint32_t first)
{
    for (uint32_t i = first; i < palette->count; i++)
        palette->rgb[i] = usual_rgb(i);
}

static void reset_color_range(struct pens *pens)
{
    for (size_t i = 0; i < 3; i++) {
        pens->black[i] = 0;
        pens->white[i] = 255;
    }
}

static void set_all_widths(struct pens *pens, double width)
{
    pens->common_width = width;
    memset(pens->has_own_width, 0, pens->own_width_end);
    pens->own_width_end = 0;
}

void pens_reset(struct plotter *plotter, bool is_initialize)
{
    struct pens *pens = &plotter->pens;
    pens->ends = usual_ends;
    pens->thickness_mm = NO_WIDTH;
    pens->white_is_clear = true;
    pens->pixels_are_between_grid = false;
    plotter->palette.rop = ROP_OVERWRITE;
    if (!is_initialize)
        return;
    pens->widths_are_relative = false;
    set_all_widths(pens, NO_WIDTH);
    reset_color_range(pens);
    memset(pens->has_own_color, 0, sizeof pens->has_own_color);
    memset(pens->drives, 0, sizeof pens->drives);
    plotter->palette.count = USUAL_PEN_COUNT;
    reset_colors(&plotter->palette, 0);
}

/* Pens past the palette wrap round, but never to the white pen 0. */
static uint32_t wrapped(int32_t number, uint32_t count)
{
    return (uint32_t)number < count ? (uint32_t)number : ((uint32_t)number - 1) % (count - 1) + 1;
}

static bool has_stated_color(const struct plotter *plotter, uint32_t index)
{
    return plotter->pens.has_own_color[index] || plotter->palette.rgb[index] != usual_rgb(index);
}

uint32_t pens_classic_rgb(int32_t number, enum default_palette palette)
{
    /* The same hues, dark enough for a contrast of 3:1 on white. */
    static const uint32_t readable[USUAL_PEN_COUNT] = {0xffffff, 0x000000, 0xff0000, 0x00aa00,
                                                       0x999900, 0x0000ff, 0xff00ff, 0x00a3a3};
    const uint32_t index = wrapped(number, USUAL_PEN_COUNT);
    return palette == PALETTE_READABLE ? readable[index] : usual_rgb(index);
}

uint32_t pens_rgb(const struct plotter *plotter, int32_t number)
{
    const uint32_t index = wrapped(number, plotter->palette.count);
    if (plotter->dialect == DIALECT_HPGL && index < USUAL_PEN_COUNT &&
        !has_stated_color(plotter, index))
        return pens_classic_rgb((int32_t)index, plotter->reader.options.palette);
    return plotter->palette.rgb[index];
}

bool pens_none_held(const struct plotter *plotter)
{
    return plotter->pen.number == 0 && plotter->dialect == DIALECT_HPGL;
}

bool pens_draw_nothing(struct plotter *plotter, size_t point_count)
{
    enum { STRAY_POINTS_MAX = 16 };
    if (!pens_none_held(plotter))
        return false;
    plotter->undrawn_point_count += point_count;
    if (plotter->undrawn_point_count > STRAY_POINTS_MAX)
        plotter_warn(plotter,
                     "what follows SP0 is not drawn, as the pen has been put away; if that "
                     "is another plot, put PG before it");
    return true;
}

static double stated_width(const struct plotter *plotter)
{
    const struct pens *pens = &plotter->pens;
    const uint32_t index = wrapped(plotter->pen.number, plotter->palette.count);
    return pens->has_own_width[index] ? pens->own_widths[index] : pens->common_width;
}

/* PT spaces the strokes of a fill, so it is the only word on the width of a classic pen. */
static bool has_thickness(const struct plotter *plotter)
{
    return plotter->dialect == DIALECT_HPGL && plotter->pens.thickness_mm != NO_WIDTH;
}

static double width_plu(const struct plotter *plotter)
{
    const struct pens *pens = &plotter->pens;
    double width = stated_width(plotter);
    if (width == NO_WIDTH && has_thickness(plotter))
        return pens->thickness_mm * PLU_PER_MM;
    if (width == NO_WIDTH && plotter->reader.options.has_pen_width)
        return plotter->reader.options.pen_width_um / 1000 * PLU_PER_MM;
    if (width == NO_WIDTH)
        width = pens->widths_are_relative ? USUAL_WIDTH_PERCENT : USUAL_WIDTH_MM;
    return pens->widths_are_relative ? scaling_relative_plu(&plotter->scaling, width)
                                     : width * PLU_PER_MM;
}

static struct stroke pen_stroke(const struct plotter *plotter)
{
    const double width = width_plu(plotter);
    if (plotter->dialect == DIALECT_HPGL)
        return (struct stroke){width, usual_ends.miter_limit, CAP_ROUND, JOIN_ROUND};
    if (width <= THIN_LINE_PLU)
        return (struct stroke){width, 2, CAP_BUTT, JOIN_MITER_BEVEL};
    struct stroke stroke = plotter->pens.ends;
    stroke.width_plu = width;
    return stroke;
}

void pens_ink_style(const struct plotter *plotter, int32_t number, struct style *style)
{
    style->ink.pen = (int32_t)wrapped(number, PALETTE_MAX);
    style->ink.rgb = pens_rgb(plotter, number);
    style->has_stated_color = has_stated_color(plotter, wrapped(number, plotter->palette.count));
    style->drive = plotter->pens.drives[number <= DRIVEN_PENS ? number : 0];
}

struct style plotter_pen_style(const struct plotter *plotter)
{
    struct style style = style_default();
    pens_ink_style(plotter, plotter->pen.number, &style);
    style.ink.rop = plotter->palette.rop;
    style.ink.white_is_clear = plotter->pens.white_is_clear;
    style.stroke = pen_stroke(plotter);
    style.has_stated_width = stated_width(plotter) != NO_WIDTH || has_thickness(plotter);
    style.window = plotter->scaling.window;
    return style;
}

bool pens_select(struct plotter *plotter, double number)
{
    if (number < 0 || number > NUMBER_MAX)
        return false;
    const int32_t pen = (int32_t)(number + 0.5);
    if (pen != plotter->pen.number)
        plotter->pens.thickness_mm = NO_WIDTH;
    plotter->pen.number = pen;
    return true;
}

bool run_sp(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    if (!pens_select(plotter, parameter_or(parameters, 0, 0)))
        return plotter_reject(plotter);
    if (repair_is_made(plotter, REPAIR_PEN_ZERO))
        plotter->pen.number = 1;
    return true;
}

bool run_np(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    struct palette *palette = &plotter->palette;
    const int32_t wanted = integer_or(parameters, 0, USUAL_PEN_COUNT);
    if (wanted < 2)
        return plotter_reject(plotter);
    const uint32_t kept = palette->count;
    for (palette->count = 2; palette->count < (uint32_t)wanted && palette->count < PALETTE_MAX;)
        palette->count *= 2;
    reset_colors(palette, kept);
    return true;
}

/* Drivers set up more pens than they asked for, so one past the palette is no cause to warn. */
static bool is_in_palette(const struct plotter *plotter, int32_t number)
{
    return (uint32_t)number < plotter->palette.count;
}

bool run_pc(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    const struct pens *pens = &plotter->pens;
    const int32_t number = integer_or(parameters, 0, 0);
    if (parameters->count == 0) {
        reset_colors(&plotter->palette, 0);
        memset(plotter->pens.has_own_color, 0, sizeof pens->has_own_color);
        return true;
    }
    if (parameters->count == 2 || parameters->count == 3)
        return plotter_reject(plotter);
    if (!is_in_palette(plotter, number))
        return true;
    uint32_t rgb = 0;
    for (size_t i = 0; i < 3 && parameters->count > 1; i++) {
        const double level =
            (parameters->values[1 + i] - pens->black[i]) / (pens->white[i] - pens->black[i]);
        rgb = rgb << 8 | (uint32_t)lround(255 * clamp(level, 0, 1));
    }
    plotter->pens.has_own_color[number] = parameters->count > 1;
    plotter->palette.rgb[number] = parameters->count > 1 ? rgb : usual_rgb((uint32_t)number);
    return true;
}

bool run_cr(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    const double *values = parameters->values;
    if (parameters->count == 0) {
        reset_color_range(&plotter->pens);
        return true;
    }
    if (parameters->count < 6 || values[0] == values[1] || values[2] == values[3] ||
        values[4] == values[5])
        return plotter_reject(plotter);
    for (size_t i = 0; i < 3; i++) {
        plotter->pens.black[i] = values[2 * i];
        plotter->pens.white[i] = values[2 * i + 1];
    }
    return true;
}

bool run_pw(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    struct pens *pens = &plotter->pens;
    if (parameter_or(parameters, 0, 0) < 0)
        return plotter_reject(plotter);
    const double width = lesser(parameter_or(parameters, 0, NO_WIDTH), INT16_MAX);
    if (parameters->count < 2) {
        set_all_widths(pens, width);
        return true;
    }
    const int32_t number = integer_or(parameters, 1, 0);
    if (is_in_palette(plotter, number)) {
        pens->has_own_width[number] = true;
        pens->own_widths[number] = width;
        if ((size_t)number >= pens->own_width_end)
            pens->own_width_end = (size_t)number + 1;
    }
    return true;
}

bool run_wu(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    if (plotter_set_switch(plotter, parameters, false, &plotter->pens.widths_are_relative))
        set_all_widths(&plotter->pens, NO_WIDTH);
    return true;
}

bool run_la(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    struct stroke *ends = &plotter->pens.ends;
    if (parameters->count == 0)
        *ends = usual_ends;
    for (size_t i = 0; i + 1 < parameters->count; i += 2) {
        const int32_t kind = integer_or(parameters, i, 0);
        const int32_t choice = integer_or(parameters, i + 1, 0) - 1;
        if (kind == LA_ENDS && choice >= CAP_BUTT && choice <= CAP_ROUND)
            ends->cap = (enum line_cap)choice;
        else if (kind == LA_JOINS && choice >= JOIN_MITER && choice <= JOIN_NONE)
            ends->join = (enum line_join)choice;
        else if (kind == LA_MITER_LIMIT)
            ends->miter_limit = clamp(parameters->values[i + 1], 1, INT16_MAX);
        else
            plotter_reject(plotter);
    }
    return true;
}

bool run_tr(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    plotter_set_switch(plotter, parameters, true, &plotter->pens.white_is_clear);
    return true;
}

bool run_pp(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    plotter_set_switch(plotter, parameters, false, &plotter->pens.pixels_are_between_grid);
    return true;
}

bool run_mc(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    bool merges;
    if (!plotter_set_switch(plotter, parameters, false, &merges))
        return true;
    const int32_t rop = merges ? integer_or(parameters, 1, ROP_MERGE) : ROP_OVERWRITE;
    plotter->palette.rop = rop >= 0 && rop <= UINT8_MAX ? (uint8_t)rop : ROP_OVERWRITE;
    return true;
}

/* HP's plotters take 0.1 to 5 mm, but programs state finer pens too. */
bool run_pt(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    if (parameter_or(parameters, 0, 0) < 0 || parameter_or(parameters, 0, 0) > THICKEST_PEN_MM)
        return plotter_reject(plotter);
    plotter->pens.thickness_mm =
        parameter_or(parameters, 0, 0) > 0 ? parameters->values[0] : NO_WIDTH;
    return true;
}

/* VS and FS. The pending line goes on unless something changes. */
static bool set_drive(struct plotter *plotter, const struct parameters *parameters, bool is_speed,
                      struct failure *failure)
{
    const float value = (float)clamp(parameter_or(parameters, 0, 0), 0, INT16_MAX);
    const int32_t named = integer_or(parameters, 1, 0);
    for (int32_t pen = 0; pen <= DRIVEN_PENS; pen++) {
        struct pen_drive *drive = &plotter->pens.drives[pen];
        float *setting = is_speed ? &drive->speed_cm_s : &drive->force;
        if (*setting == value || (named != 0 && named != pen))
            continue;
        if (!line_finish(plotter, failure))
            return false;
        line_forget_style(&plotter->line);
        *setting = value;
    }
    return true;
}

bool run_vs(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    return set_drive(plotter, parameters, true, failure);
}

bool run_fs(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    return set_drive(plotter, parameters, false, failure);
}
