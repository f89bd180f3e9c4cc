#include "raster/read/dmpl/commands.h"

#include <string.h>

#include "raster/read/hpgl/input/scan.h"
#include "raster/read/hpgl/instruction.h"
#include "raster/read/hpgl/state/scaling.h"

enum { WINDOW_NUMBERS = 8, LAST_PEN = 255 };

#define WINDOW_SCALE_MAX 1e6

/* A setting has one number, right after its letters; a pair that follows is a move. */
static double setting_or(struct dmpl *dmpl, double absent)
{
    struct input *input = &dmpl->reader.input;
    const size_t ahead = input_peek(input, 0) == ' ';
    const int first = input_peek(input, ahead);
    double value;
    return (is_digit(first) || first == '-') && dmpl_number(dmpl, &value) ? value : absent;
}

static bool pass_setting(struct dmpl *dmpl, struct failure *failure)
{
    (void)failure;
    setting_or(dmpl, 0);
    return true;
}

static bool set_mode(struct dmpl *dmpl, struct failure *failure)
{
    (void)failure;
    const int letter = dmpl->reader.input.next[-1];
    if (letter == 'A' || letter == 'R')
        dmpl->is_relative = letter == 'R';
    else if (letter == 'O')
        dmpl->origin = dmpl->pen;
    else
        dmpl->is_down = letter == 'D' || letter == 'z';
    if (letter == 'H')
        dmpl->origin = dmpl->pen = (struct point){0, 0};
    return true;
}

static bool set_units(struct dmpl *dmpl, struct failure *failure)
{
    static const char codes[] = "015MN";
    static const double units_plu[] = {PLU_PER_INCH / 1000, PLU_PER_INCH / 1000, PLU_PER_INCH / 200,
                                       PLU_PER_MM / 10, 1};
    const int byte = input_peek(&dmpl->reader.input, 0);
    const char *code = byte > 0 ? strchr(codes, byte) : NULL;
    if (code == NULL)
        return pass_setting(dmpl, failure);
    dmpl->reader.input.next++;
    dmpl->unit_plu = units_plu[code - codes];
    return true;
}

/* A cutter calls its blade pen 0, and a plotter draws nothing after putting its pen away. */
static bool select_pen(struct dmpl *dmpl, struct failure *failure)
{
    if (!dmpl_finish_line(dmpl, failure))
        return false;
    dmpl->pen_number = (int32_t)clamp(setting_or(dmpl, 1), 1, LAST_PEN);
    return true;
}

static bool set_line_type(struct dmpl *dmpl, struct failure *failure)
{
    if (!dmpl_finish_line(dmpl, failure))
        return false;
    dmpl->line_type = (int32_t)clamp(setting_or(dmpl, 0), 0, INT16_MAX);
    return true;
}

/* The window, in the file's units, is drawn in the viewport, in the device's. */
static bool set_window(struct dmpl *dmpl, struct failure *failure)
{
    (void)failure;
    double at[WINDOW_NUMBERS];
    size_t count = 0;
    while (count < WINDOW_NUMBERS && dmpl_number(dmpl, &at[count]))
        count++;
    if (count < WINDOW_NUMBERS || at[0] == at[2] || at[1] == at[3])
        return true;
    const struct point scale = {
        clamp((at[6] - at[4]) / (at[2] - at[0]), -WINDOW_SCALE_MAX, WINDOW_SCALE_MAX),
        clamp((at[7] - at[5]) / (at[3] - at[1]), -WINDOW_SCALE_MAX, WINDOW_SCALE_MAX)};
    dmpl->window_scale = scale;
    dmpl->window_shift = (struct point){at[4] - at[0] * scale.x, at[5] - at[1] * scale.y};
    return true;
}

/* The pen stands at its start. */
static bool draw_arc(struct dmpl *dmpl, const struct arc *arc, struct failure *failure)
{
    if (!dmpl_begin_line(dmpl, failure))
        return false;
    dmpl->pen = point_in_range(arc_point(arc, arc->start_deg + arc->sweep_deg));
    return arc->radii.x == 0 || arc->radii.y == 0 || arc->sweep_deg == 0
               ? path_line(&dmpl->line, dmpl->pen, failure)
               : path_arc(&dmpl->line, arc, dmpl->pen, failure);
}

/* The centre and the radius. */
static bool draw_circle(struct dmpl *dmpl, struct failure *failure)
{
    struct arc arc = {.sweep_deg = 360};
    double radius;
    if (!dmpl_place(dmpl, &arc.center) || !dmpl_number(dmpl, &radius))
        return true;
    const struct point radii = dmpl_vector(dmpl, (struct point){radius, radius});
    arc.radii = (struct point){fabs(radii.x), fabs(radii.y)};
    dmpl->pen = arc_point(&arc, 0);
    return draw_arc(dmpl, &arc, failure);
}

/* From the pen, round a centre, by so many degrees anticlockwise. */
static bool draw_arc_from_pen(struct dmpl *dmpl, struct failure *failure)
{
    struct arc arc = {0};
    if (!dmpl_place(dmpl, &arc.center) || !dmpl_number(dmpl, &arc.sweep_deg))
        return true;
    const struct point outward = point_sub(dmpl->pen, arc.center);
    arc.radii.x = arc.radii.y = point_length(outward);
    arc.start_deg = atan2(outward.y, outward.x) / RADIANS_PER_DEGREE;
    arc.sweep_deg = clamp(arc.sweep_deg, -360, 360);
    return draw_arc(dmpl, &arc, failure);
}

/* p to w: one unit towards a point of the compass, clockwise from north. */
static bool step(struct dmpl *dmpl, struct failure *failure)
{
    static const struct point steps[] = {{0, 1},  {1, 1},   {1, 0},  {1, -1},
                                         {0, -1}, {-1, -1}, {-1, 0}, {-1, 1}};
    const struct point by = dmpl_vector(dmpl, steps[dmpl->reader.input.next[-1] - 'p']);
    return dmpl_move(dmpl, point_in_range(point_add(dmpl->pen, by)), failure);
}

static bool advance_frame(struct dmpl *dmpl, struct failure *failure)
{
    setting_or(dmpl, 0);
    return dmpl_end_page(dmpl, failure);
}

static bool reset(struct dmpl *dmpl, struct failure *failure)
{
    if (!dmpl_finish_line(dmpl, failure))
        return false;
    dmpl_reset(dmpl);
    return true;
}

static bool deselect(struct dmpl *dmpl, struct failure *failure)
{
    (void)failure;
    dmpl->is_selected = false;
    return true;
}

/* The first that fits. */
static const struct command {
    const char *name;
    dmpl_handler *run; /* NULL if it takes nothing and has no bearing on the picture */
} commands[] = {
    /* Cutters take these from HP-GL. */
    {"US", pass_setting},
    {"VS", pass_setting},
    {"FS", pass_setting},
    {"!FS", pass_setting},
    {"!PG", advance_frame},
    {"U", set_mode},
    {"D", set_mode},
    {"A", set_mode},
    {"R", set_mode},
    {"H", set_mode},
    {"O", set_mode},
    {"y", set_mode},
    {"z", set_mode},
    {"p", step},
    {"q", step},
    {"r", step},
    {"s", step},
    {"t", step},
    {"u", step},
    {"v", step},
    {"w", step},
    {"EC", set_units},
    {"P", select_pen},
    {"L", set_line_type},
    {"W", set_window},
    {"CC", draw_circle},
    {"CA", draw_arc_from_pen},
    {"S", dmpl_run_text},
    {"F", advance_frame},
    {"e", dmpl_end_page},
    {"c", dmpl_end_page},
    {"Z", reset},
    {"@", deselect},
    {"V", pass_setting},
    {"BP", pass_setting},
    {"BO", pass_setting},
    {"EW", pass_setting},
    {"EF", NULL},
    {"EH", NULL},
    {"EL", NULL},
    {"ER", NULL},
    {"Q", NULL},
};

static bool pass_unknown(struct dmpl *dmpl, struct failure *failure)
{
    struct input *input = &dmpl->reader.input;
    struct unknown_instruction unknown = {{(char)input_take(input)}, 1, dmpl->offset};
    if (strchr("BCET", unknown.mnemonic[0]) != NULL && is_letter(input_peek(input, 0)))
        unknown.mnemonic[1] = (char)input_take(input);
    scan_past_numbers(input);
    for (size_t i = 0; i < dmpl->unknown.count; i++) {
        if (strcmp(dmpl->unknown.items[i].mnemonic, unknown.mnemonic) == 0) {
            dmpl->unknown.items[i].count++;
            return true;
        }
    }
    report_warning(dmpl->reader.context, dmpl->offset,
                   "DM/PL command %s is not supported, and was ignored", unknown.mnemonic);
    return array_push(dmpl->unknown, unknown, failure);
}

bool dmpl_run_command(struct dmpl *dmpl, struct failure *failure)
{
    struct input *input = &dmpl->reader.input;
    const int byte = scan_past_separators(input);
    if (byte == INPUT_END)
        return true;
    const int64_t start = dmpl->offset = input_offset(input);
    struct point to;
    if (dmpl_place(dmpl, &to))
        return dmpl_move(dmpl, to, failure);
    if (input_offset(input) > start)
        return true;
    for (const struct command *command = commands; command < commands + COUNT_OF(commands);
         command++) {
        if (command->name[0] != byte || !input_is_at(input, command->name))
            continue;
        input->next += strlen(command->name);
        return command->run == NULL || command->run(dmpl, failure);
    }
    if (is_letter(byte))
        return pass_unknown(dmpl, failure);
    input->next++;
    return true;
}
