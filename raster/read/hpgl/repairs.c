#include "raster/read/hpgl/repairs.h"

#include "raster/read/hpgl/input/heading.h"
#include "raster/read/hpgl/plotter.h"

#define SCREEN_SIDE_MIN 100
#define SCREEN_SIDE_MAX 1280
#define SCREEN_LABELS 8

/* The advance of classic HP-GL's default lettering on A4. */
#define USUAL_CELL_PLU 112.5

static bool has_heading(struct plotter *plotter)
{
    return heading_bytes(&plotter->reader.input) > 0;
}

/* A capture that began too late has lost its SC: labels sized for a page are heaped on a tiny
 * drawing. */
static bool has_lost_scale(struct plotter *plotter)
{
    const struct damage *damage = &plotter->prescan.damage;
    const struct point reach = damage->reach;
    const bool is_heaped =
        (damage->has_relative_size && damage->label_count >= SCREEN_LABELS) ||
        (!damage->has_absolute_size && damage->label_count > 1 && damage->draws_lines &&
         damage->longest_label * USUAL_CELL_PLU > 2 * reach.x);
    return is_heaped && !damage->has_set_up && !plotter->prescan.has_escapes &&
           plotter->dialect == DIALECT_HPGL && plotter->reader.options.dialect == DIALECT_AUTO &&
           lesser(reach.x, reach.y) >= SCREEN_SIDE_MIN &&
           greater(reach.x, reach.y) <= SCREEN_SIDE_MAX;
}

/* Editors and terminals drop ETX, and the first label would then swallow the rest of the plot. */
static bool has_open_labels(struct plotter *plotter)
{
    return plotter->prescan.damage.has_open_labels;
}

static bool is_recoded(struct plotter *plotter)
{
    return plotter->prescan.damage.is_recoded;
}

/* Some cutters have no pens, and their drivers call the blade pen 0. */
static bool draws_with_pen_zero(struct plotter *plotter)
{
    return pens_none_held(plotter) && plotter->prescan.damage.draws_with_no_pen;
}

/* The scanner has no time to ask first, so it is told beforehand whether it may. */
static bool had_doubled_point(struct plotter *plotter)
{
    return plotter->reader.input.mended_offset > 0;
}

/* Some files give SM a whole string, whose letters must not be taken for instructions. */
static bool is_at_word(struct plotter *plotter)
{
    struct input *input = &plotter->reader.input;
    const int first = input_peek(input, 0), second = input_peek(input, 1);
    return is_letter(first) && is_letter(second) && instruction_find(first, second) == NULL;
}

static bool has_record_header(struct plotter *plotter)
{
    return heading_record_header_bytes(&plotter->reader.input) > 0;
}

/* The P1 and P2 of the file's own plotter are not known, but a Smith chart is round. */
static bool draws_large_circle(struct plotter *plotter)
{
    return plotter->prescan.square_range.x > 0 && plotter->dialect != DIALECT_PCL5 &&
           !plotter->reader.options.has_p1_p2;
}

static bool has_laser_settings(struct plotter *plotter)
{
    return plotter->prescan.laser != LASER_NONE;
}

static bool has_soft_fonts(struct plotter *plotter)
{
    return plotter->soft_fonts.stored.count > 0;
}

static const struct {
    const char *name;
    bool (*condition)(struct plotter *plotter);
    const char *warning;
} repairs[REPAIR_COUNT] = {
    [REPAIR_HEADING] = {"heading", has_heading,
                        "a heading or job ticket before the plot was left out; give any settings "
                        "in it as options"},
    [REPAIR_LOST_SCALE] =
        {"lost-scale", has_lost_scale,
         "this seems to be a screen dump that has lost its SC instruction, and was enlarged to "
         "fill P1 and P2; for its true size, turn the option repair off"},
    [REPAIR_OPEN_LABELS] = {"open-labels", has_open_labels,
                            "the labels have lost their terminators, so each ends at a semicolon "
                            "or line break; check them"},
    [REPAIR_RECODED_POLYLINE] = {"recoded-polyline", is_recoded,
                                 "the binary data of PE has been converted to UTF-8, and was "
                                 "converted back; if the picture is wrong, get the original file"},
    [REPAIR_PEN_ZERO] = {"pen-zero", draws_with_pen_zero,
                         "the file draws only after SP0 has put the pen away; pen 1 was used"},
    [REPAIR_DOUBLED_POINT] = {"doubled-point", had_doubled_point,
                              "a number has a doubled decimal point, which was read as one"},
    [REPAIR_SYMBOL_TEXT] = {"symbol-text", is_at_word,
                            "SM takes one character; the text after it was ignored"},
    [REPAIR_RECORD_HEADER] = {"record-header", has_record_header, NULL},
    [REPAIR_SQUARE_UNITS] = {"square-units", draws_large_circle, NULL},
    [REPAIR_LASER_JOB] = {"laser-job", has_laser_settings, NULL},
    [REPAIR_STAND_IN_FONT] = {"stand-in-font", has_soft_fonts,
                              "a downloaded PCL font is Intellifont or damaged, so an installed "
                              "font is substituted; check the text"},
};

bool repair_is_made(struct plotter *plotter, enum repair repair)
{
    struct repair_log *log = &plotter->repairs;
    if (plotter->reader.options.repairs == REPAIRS_OFF || !repairs[repair].condition(plotter))
        return false;
    for (size_t i = 0; i < log->count; i++)
        if (log->made[i].name == repairs[repair].name)
            return true;
    log->made[log->count++] = (struct repair_made){repairs[repair].name, plotter->offset};
    if (repairs[repair].warning != NULL)
        report_warning(plotter->reader.context, plotter->offset, "%s", repairs[repair].warning);
    return true;
}
