/* From a style's stroke and dash to those that the formats have. */
#include "raster/plot/trace.h"
#include "raster/write/vector/exporter.h"

/* All on the page. */
#define THIN_LINE_PLU (0.5 * PLU_PER_MM + 0.01)
#define WIDTH_MIN_PLU 1.0
#define REACH_MAX_PLU 1.4e7
#define DASH_PERIOD_MIN_PLU (2 * HAIRLINE_PLU)

#define SOLID_COVER 0.98

/* Gives a pattern that is too fine for readers this period, with the tone that it had. */
static void coarsen_dashes(struct vector_pen *pen, double period_plu, double scale)
{
    const double cover = dash_cover(&pen->dash, &pen->stroke,
                                    pen->is_thin ? pen->stroke.width_plu : HAIRLINE_PLU / scale);
    pen->dash.count = 0;
    if (cover >= SOLID_COVER)
        return;
    pen->dash = (struct dash){2, .lengths_plu = {cover * period_plu, (1 - cover) * period_plu}};
    pen->stroke.cap = CAP_BUTT;
}

static struct vector_pen pen_of(const struct style *style, double scale, double min_width_plu)
{
    struct vector_pen pen = {.stroke = style->stroke, .dash = style->dash};
    const double wanted_plu =
        style->stroke.width_plu > 0 ? style->stroke.width_plu * scale : HAIRLINE_PLU;
    const double width_plu =
        clamp(greater(wanted_plu, min_width_plu), WIDTH_MIN_PLU, REACH_MAX_PLU);
    pen.is_thin = width_plu <= THIN_LINE_PLU;
    pen.stroke.width_plu = width_plu / scale;
    pen.stroke.miter_limit = clamp(pen.stroke.miter_limit, 1, 2 * REACH_MAX_PLU / width_plu);
    pen.reach_plu = greater(stroke_reach_plu(&pen.stroke), pen.stroke.width_plu * M_SQRT1_2);
    const double finest_plu =
        greater(dash_finest_period_plu(&pen.stroke), DASH_PERIOD_MIN_PLU / scale);
    if (dash_period(&pen.dash) < finest_plu)
        coarsen_dashes(&pen, finest_plu, scale);
    return pen;
}

const struct vector_pen *exporter_pen(struct exporter *exporter, const struct style *style)
{
    if (exporter->pen_style != style || exporter->pen_view != exporter->view) {
        exporter->pen = pen_of(style, exporter->view->scale,
                               page_min_width_plu(&exporter->output->page, exporter->view->plot));
        exporter->pen_style = style;
        exporter->pen_view = exporter->view;
    }
    return &exporter->pen;
}

bool pen_needs_tips(const struct vector_pen *pen)
{
    return !pen->is_thin && (pen->stroke.cap == CAP_TRIANGLE || pen->stroke.join == JOIN_MITER ||
                             pen->stroke.join == JOIN_TRIANGLE);
}

bool pen_dashes_simply(const struct vector_pen *pen, const struct view *view)
{
    return !pen->dash.is_adaptive && dash_period(&pen->dash) < box_width(view->safe) &&
           (pen->is_thin || (pen->stroke.cap != CAP_TRIANGLE && pen->stroke.join != JOIN_NONE));
}

double line_dot_plu(const struct line_style *line)
{
    if (line->stroke.cap != CAP_BUTT)
        return 2.0 / 5;
    return line->stroke.width_plu <= THIN_LINE_PLU ? line->stroke.width_plu : HAIRLINE_PLU;
}

static bool is_all_dots(const struct dash *dash)
{
    for (uint32_t i = 0; i < dash->count; i += 2)
        if (dash->lengths_plu[i] > 0)
            return false;
    return true;
}

/* A dot takes its length from the gaps on both sides. */
static void lengthen_dots(struct line_style *line)
{
    double *lengths = line->dash.lengths_plu;
    const uint32_t count = line->dash.count;
    for (uint32_t i = 0; i < count; i += 2) {
        if (lengths[i] > 0)
            continue;
        double *before = &lengths[(i + count - 1) % count], *after = &lengths[i + 1];
        const double back = lesser(*before, line_dot_plu(line) / 2);
        *before -= back;
        const double forth = lesser(*after, line_dot_plu(line) / 2);
        *after -= forth;
        lengths[i] = back + forth;
        line->phase_plu += i == 0 ? back : 0;
    }
}

struct line_style pen_line(const struct vector_pen *pen, const struct view *view, bool is_dashed,
                           double phase_plu)
{
    static const enum line_join joins[] = {
        [JOIN_MITER] = JOIN_MITER, [JOIN_MITER_BEVEL] = JOIN_MITER, [JOIN_TRIANGLE] = JOIN_BEVEL,
        [JOIN_ROUND] = JOIN_ROUND, [JOIN_BEVEL] = JOIN_BEVEL,       [JOIN_NONE] = JOIN_BEVEL};
    struct line_style line = {
        .stroke = {pen->stroke.width_plu * view->scale, pen->stroke.miter_limit,
                   pen->stroke.cap == CAP_TRIANGLE ? CAP_BUTT : pen->stroke.cap,
                   joins[pen->stroke.join]}};
    if (!is_dashed)
        return line;
    line.dash.count = pen->dash.count + pen->dash.count % 2;
    for (uint32_t i = 0; i < pen->dash.count; i++)
        line.dash.lengths_plu[i] = pen->dash.lengths_plu[i] * view->scale;
    line.phase_plu = fmod(phase_plu, dash_period(&pen->dash)) * view->scale;
    if (line.stroke.cap == CAP_BUTT && pen->is_thin && is_all_dots(&line.dash))
        line.stroke.cap = CAP_ROUND;
    lengthen_dots(&line);
    return line;
}
