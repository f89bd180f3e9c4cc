#include "raster/read/dmpl/state.h"

#include "raster/read/hpgl/input/scan.h"
#include "raster/read/hpgl/state/pens.h"
#include "raster/read/hpgl/state/scaling.h"

#define PEN_WIDTH_PLU (0.35 * PLU_PER_MM)

/* A long line is several marks, so that the page's limits see it grow. */
enum { MARK_POINTS_MAX = 65536 };

void dmpl_warn(struct dmpl *dmpl, enum dmpl_warning warning)
{
    static const char *const messages[DMPL_WARNING_COUNT] = {
        [DMPL_NO_UNITS] =
            "the file has no EC command to give its units, so they were taken as 0.025 mm",
        [DMPL_ODD_NUMBER] = "an X coordinate with no Y was left out",
        [DMPL_TEXT_SIZE] =
            "extended text is drawn in one font, and its size may not be the plotter's",
        [DMPL_CUT_SHORT] = "the file is damaged or cut short; what came before is drawn",
        [DMPL_DESELECTED] = ("data after the deselect command (@) was left out, as no select "
                             "command (;:) comes before it"),
    };
    if (!dmpl->has_warned[warning])
        (warning == DMPL_CUT_SHORT ? report_damage : report_warning)(
            dmpl->reader.context, dmpl->offset, "%s", messages[warning]);
    dmpl->has_warned[warning] = true;
}

void dmpl_reset(struct dmpl *dmpl)
{
    dmpl->window_scale = (struct point){1, 1};
    dmpl->window_shift = dmpl->origin = dmpl->pen = (struct point){0, 0};
    dmpl->is_down = dmpl->is_relative = false;
    dmpl->pen_number = 1;
    dmpl->line_type = 0;
}

bool dmpl_number(struct dmpl *dmpl, double *value)
{
    return scan_number(&dmpl->reader.input, value);
}

static double unit_plu(struct dmpl *dmpl)
{
    if (dmpl->unit_plu == 0)
        dmpl_warn(dmpl, DMPL_NO_UNITS);
    return dmpl->unit_plu > 0 ? dmpl->unit_plu : 1;
}

struct point dmpl_vector(struct dmpl *dmpl, struct point length)
{
    const struct point scale = point_scale(dmpl->window_scale, unit_plu(dmpl));
    return point_in_range((struct point){length.x * scale.x, length.y * scale.y});
}

bool dmpl_place(struct dmpl *dmpl, struct point *place)
{
    struct point pair;
    if (!dmpl_number(dmpl, &pair.x))
        return false;
    if (!dmpl_number(dmpl, &pair.y)) {
        dmpl_warn(dmpl, input_peek(&dmpl->reader.input, 0) == INPUT_END ? DMPL_CUT_SHORT
                                                                        : DMPL_ODD_NUMBER);
        return false;
    }
    const struct point from =
        dmpl->is_relative
            ? dmpl->pen
            : point_add(dmpl->origin, point_scale(dmpl->window_shift, unit_plu(dmpl)));
    *place = point_in_range(point_add(from, dmpl_vector(dmpl, pair)));
    return true;
}

bool dmpl_begin_line(struct dmpl *dmpl, struct failure *failure)
{
    struct path_buffer *line = &dmpl->line;
    if (line->points.count > 0 && line->points.count < MARK_POINTS_MAX &&
        point_equal(line->points.items[line->points.count - 1], dmpl->pen))
        return true;
    return dmpl_finish_line(dmpl, failure) && path_move(line, dmpl->pen, failure);
}

bool dmpl_move(struct dmpl *dmpl, struct point to, struct failure *failure)
{
    if (dmpl->is_down && !(dmpl_begin_line(dmpl, failure) && path_line(&dmpl->line, to, failure)))
        return false;
    dmpl->pen = to;
    return true;
}

struct style dmpl_style(const struct dmpl *dmpl)
{
    const struct read_options *options = &dmpl->reader.options;
    struct style style = style_default();
    style.ink.pen = dmpl->pen_number;
    style.ink.rgb = pens_classic_rgb(dmpl->pen_number, options->palette);
    style.stroke.width_plu =
        options->has_pen_width ? options->pen_width_um / 1000 * PLU_PER_MM : PEN_WIDTH_PLU;
    style.stroke.cap = CAP_ROUND;
    style.stroke.join = JOIN_ROUND;
    return style;
}

/* Our own patterns: dots, dashes and chain lines, each coarser than the last. */
static struct dash dash_of(int32_t line_type)
{
    static const struct dash dashes[] = {{0},
                                         {2, false, {0, 40}},
                                         {2, false, {0, 80}},
                                         {2, false, {40, 40}},
                                         {2, false, {80, 80}},
                                         {2, false, {160, 80}},
                                         {2, false, {320, 80}},
                                         {4, false, {240, 60, 0, 60}},
                                         {4, false, {240, 60, 60, 60}},
                                         {6, false, {240, 60, 60, 60, 60, 60}}};
    return dashes[(size_t)line_type % COUNT_OF(dashes)];
}

bool dmpl_finish_line(struct dmpl *dmpl, struct failure *failure)
{
    const struct path path = path_view(&dmpl->line);
    if (path.verb_count == 0)
        return true;
    path_clear(&dmpl->line);
    struct style style = dmpl_style(dmpl);
    style.dash = dash_of(dmpl->line_type);
    uint32_t index;
    return plot_add_style(dmpl->plot, &style, &index, failure) &&
           plot_add_stroke(dmpl->plot, index, path, 0, failure);
}

bool dmpl_end_page(struct dmpl *dmpl, struct failure *failure)
{
    if (!dmpl_finish_line(dmpl, failure))
        return false;
    dmpl->origin = dmpl->pen = (struct point){0, 0};
    dmpl->is_down = false;
    if (dmpl->plot->marks.count == 0)
        return true;
    dmpl->finished = dmpl->plot;
    dmpl->plot = plot_create(&dmpl->reader.context->limits, failure);
    return dmpl->plot != NULL;
}
