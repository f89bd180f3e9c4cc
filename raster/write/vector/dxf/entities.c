#include "raster/write/vector/dxf/entities.h"

#include <stdlib.h>
#include <string.h>

#include "raster/plot/trace.h"
#include "raster/write/vector/dxf/arcs.h"

/* A file that asks for chords no coarser than this means a curve. */
#define SMOOTH_CHORD_DEG 10.0
#define WIDEST_WEIGHT_MM 2.2
/* Rounding leaves lines up to this long beside curves. */
#define SPECK_MM (TOLERANCE_MM / 4)

/* Marks an entity's alpha as its own, and not its layer's. */
#define OWN_ALPHA 0x02000000U

/* The only line weights that there are, in hundredths of a millimetre. */
static const uint8_t weights[] = {0,  5,  9,  13, 15, 18,  20,  25,  30,  35,  40,  50,
                                  53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211};

static bool is_wide(const struct dxf_pen *pen)
{
    return pen->width_mm > WIDEST_WEIGHT_MM;
}

static void begin_entity(struct dxf_pen *pen, const char *kind, const char *subclass)
{
    size_t nearest = 0;
    while (!is_wide(pen) && nearest + 1 < COUNT_OF(weights) &&
           200 * pen->width_mm > weights[nearest] + weights[nearest + 1])
        nearest++;
    text_printf(&pen->out, "0\n%s\n5\n%X\n330\n%X\n100\nAcDbEntity\n8\n%s\n", kind,
                pen->next_handle++, HANDLE_MODEL_SPACE, pen->layer->title.name);
    if (pen->line_type != 0)
        text_printf(&pen->out, "6\nDashes%zu\n", pen->line_type);
    if (pen->rgb != pen->layer->rgb)
        dxf_write_color(&pen->out, pen->rgb);
    if (pen->transparency > 0)
        text_printf(&pen->out, "440\n%u\n", OWN_ALPHA | (TRANSPARENCY_FULL - pen->transparency));
    text_printf(&pen->out, "370\n%d\n100\nAcDb%s\n", weights[nearest], subclass);
}

static void write_point(struct dxf_pen *pen, int code, struct point point)
{
    text_printf(&pen->out, "%d\n%.10g\n%d\n%.10g\n", code, point.x, code + 10, point.y);
}

static bool is_smooth_arc(const struct path_step *step)
{
    return step->verb == PATH_ARC && lesser(step->arc.radii.x, step->arc.radii.y) > 0 &&
           (step->arc.chord_count == 0 ||
            fabs(step->arc.sweep_deg) <= SMOOTH_CHORD_DEG * step->arc.chord_count);
}

static bool is_round(const struct arc *arc)
{
    return fabs(arc->radii.x - arc->radii.y) < TOLERANCE_MM / 100;
}

static bool add_vertex(struct dxf_pen *pen, struct point at)
{
    return array_push(pen->vertices, ((struct vertex){at, 0}), pen->out.failure);
}

static bool add_chords(struct dxf_pen *pen, const struct path_step *step)
{
    struct failure *failure = pen->out.failure;
    struct path_buffer curve = {0};
    path_clear(&pen->chords);
    bool is_added =
        path_move(&curve, step->from, failure) &&
        (step->verb == PATH_ARC
             ? path_arc(&curve, &step->arc, step->to, failure)
             : path_curve(&curve, step->controls[0], step->controls[1], step->to, failure)) &&
        trace_flatten(path_view(&curve), TOLERANCE_MM, BOX_EVERYTHING, &pen->chords, failure);
    for (size_t i = 1; is_added && i < pen->chords.points.count; i++)
        is_added = add_vertex(pen, pen->chords.points.items[i]);
    path_free(&curve);
    return is_added;
}

/* A bulge has no value for a whole turn, so a large arc is two. */
static bool add_step(struct dxf_pen *pen, const struct path_step *step)
{
    if (step->verb != PATH_ARC && step->verb != PATH_CURVE)
        return add_vertex(pen, step->to);
    if (!is_smooth_arc(step) || !is_round(&step->arc))
        return add_chords(pen, step);
    const int part_count = fabs(step->arc.sweep_deg) > 270 ? 2 : 1;
    for (int part = 1; part <= part_count; part++) {
        pen->vertices.items[pen->vertices.count - 1].bulge =
            tan(step->arc.sweep_deg / part_count / 4 * RADIANS_PER_DEGREE);
        if (!add_vertex(pen, part < part_count ? path_step_point(step, 0.5) : step->to))
            return false;
    }
    return true;
}

struct subpath {
    struct path_step first; /* after its move */
    size_t step_count;      /* that go anywhere */
    bool is_closed;
    bool is_all_curves; /* which are still in the pen */
};

static bool extend(struct dxf_pen *pen, struct subpath *subpath, const struct path_step *step)
{
    if (step->verb != PATH_MOVE && subpath->step_count++ == 0)
        subpath->first = *step;
    return add_step(pen, step);
}

static bool add_curves(struct dxf_pen *pen, struct subpath *subpath)
{
    for (size_t first = 0, count; first < pen->curves.count; first += count) {
        const struct path_step *curves = pen->curves.items + first;
        struct path_step arc;
        count = pen->curves.count - first;
        const bool is_arc = dxf_join_curves(curves, &count, &arc);
        for (size_t i = 0; i < (is_arc ? 1 : count); i++)
            if (!extend(pen, subpath, is_arc ? &arc : &curves[i]))
                return false;
    }
    return true;
}

static bool take_step(struct dxf_pen *pen, struct subpath *subpath, struct path_step *step,
                      bool is_before_curve)
{
    if ((step->verb == PATH_LINE || step->verb == PATH_CLOSE) &&
        (point_equal(step->from, step->to) ||
         ((is_before_curve || pen->curves.count > 0) &&
          point_distance(step->from, step->to) <
              (step->verb == PATH_CLOSE ? TOLERANCE_MM : SPECK_MM)))) {
        step->to = step->from;
        return true;
    }
    if (step->verb == PATH_CURVE)
        return array_push(pen->curves, *step, pen->out.failure);
    const bool is_added = add_curves(pen, subpath) && extend(pen, subpath, step);
    pen->curves.count = 0;
    return is_added;
}

/* Takes it off `rest`, and leaves its vertices in the pen. */
static struct subpath take_subpath(struct dxf_pen *pen, struct path *rest)
{
    struct subpath subpath = {0};
    struct path_step step = {0};
    bool is_added = true;
    pen->vertices.count = pen->curves.count = 0;
    while (is_added &&
           (pen->vertices.count == 0 || rest->verb_count == 0 || rest->verbs[0] != PATH_MOVE) &&
           path_next(rest, &step))
        is_added =
            take_step(pen, &subpath, &step, rest->verb_count > 0 && rest->verbs[0] == PATH_CURVE);
    subpath.is_all_curves = subpath.step_count == 0;
    if (!is_added || !add_curves(pen, &subpath))
        *rest = (struct path){0};
    const size_t count = pen->vertices.count;
    subpath.is_closed =
        count > 2 && point_distance(pen->vertices.items[0].at, pen->vertices.items[count - 1].at) <
                         (pen->curves.count > 0 ? TOLERANCE_MM : TOLERANCE_MM / 100);
    pen->vertices.count -= subpath.is_closed;
    return subpath;
}

static void write_vertices(struct dxf_pen *pen, bool has_every_bulge)
{
    for (size_t i = 0; i < pen->vertices.count; i++) {
        write_point(pen, 10, pen->vertices.items[i].at);
        if (has_every_bulge || pen->vertices.items[i].bulge != 0)
            text_printf(&pen->out, "42\n%.12g\n", pen->vertices.items[i].bulge);
    }
}

static void write_ellipse(struct dxf_pen *pen, const struct dxf_ellipse *ellipse, double from_deg,
                          double to_deg)
{
    begin_entity(pen, "ELLIPSE", "Ellipse");
    write_point(pen, 10, ellipse->center);
    write_point(pen, 11, ellipse->major_axis);
    text_printf(&pen->out, "40\n%.12g\n41\n%.16g\n42\n%.16g\n", greater(ellipse->ratio, 1e-6),
                from_deg * RADIANS_PER_DEGREE, to_deg * RADIANS_PER_DEGREE);
}

/* DXF's arcs run anticlockwise, and an ellipse's angles count from its longer axis. */
static void write_arc(struct dxf_pen *pen, const struct arc *arc)
{
    const bool is_whole = fabs(arc->sweep_deg) >= 360, is_tall = arc->radii.y > arc->radii.x;
    const double start_deg =
        arc->start_deg + lesser(arc->sweep_deg, 0) - (is_round(arc) || !is_tall ? 0 : 90);
    const double from_deg = start_deg - 360 * floor(start_deg / 360),
                 to_deg = fmod(from_deg + fabs(arc->sweep_deg), 360);
    if (!is_round(arc)) {
        const struct dxf_ellipse ellipse = {
            arc->center,
            is_tall ? (struct point){0, arc->radii.y} : (struct point){arc->radii.x, 0},
            lesser(arc->radii.x, arc->radii.y) / greater(arc->radii.x, arc->radii.y)};
        write_ellipse(pen, &ellipse, is_whole ? 0 : from_deg, is_whole ? 360 : to_deg);
        return;
    }
    begin_entity(pen, is_whole ? "CIRCLE" : "ARC", "Circle");
    write_point(pen, 10, arc->center);
    text_printf(&pen->out, "40\n%.10g\n", arc->radii.x);
    if (!is_whole)
        text_printf(&pen->out, "100\nAcDbArc\n50\n%.12g\n51\n%.12g\n", from_deg, to_deg);
}

void dxf_stroke(struct dxf_pen *pen, struct path path)
{
    enum { CLOSED = 1, DASHES_RUN_ON = 128 };
    while (path.verb_count > 0 && text_is_sound(&pen->out)) {
        const struct subpath subpath = take_subpath(pen, &path);
        const bool is_single = subpath.step_count == 1 && !is_wide(pen);
        struct dxf_ellipse ellipse;
        if (pen->vertices.count == 1) {
            begin_entity(pen, "POINT", "Point");
            write_point(pen, 10, pen->vertices.items[0].at);
        } else if (is_single && is_smooth_arc(&subpath.first)) {
            write_arc(pen, &subpath.first.arc);
        } else if (is_single && subpath.first.verb == PATH_LINE) {
            begin_entity(pen, "LINE", "Line");
            write_point(pen, 10, subpath.first.from);
            write_point(pen, 11, subpath.first.to);
        } else if (subpath.is_all_curves && subpath.is_closed && !is_wide(pen) &&
                   dxf_find_ellipse(pen->curves.items, pen->curves.count, &ellipse)) {
            write_ellipse(pen, &ellipse, 0, 360);
        } else if (pen->vertices.count > 1) {
            begin_entity(pen, "LWPOLYLINE", "Polyline");
            text_printf(&pen->out, "90\n%zu\n70\n%d\n43\n%.10g\n", pen->vertices.count,
                        DASHES_RUN_ON | (subpath.is_closed ? CLOSED : 0),
                        is_wide(pen) ? pen->width_mm : 0);
            write_vertices(pen, false);
        }
    }
}

static void write_hatch_lines(struct dxf_pen *pen, struct hatch hatch, struct point anchor,
                              const struct dash *dash)
{
    const struct point offset = point_scale(direction_at(hatch.angle_deg + 90), hatch.spacing_plu);
    text_printf(&pen->out,
                "52\n0\n41\n1\n77\n0\n78\n1\n53\n%.12g\n43\n%.10g\n44\n%.10g\n45\n%.12g\n46\n%."
                "12g\n79\n%u\n",
                hatch.angle_deg, anchor.x, anchor.y, offset.x, offset.y, dash->count);
    for (uint32_t i = 0; i < dash->count; i++)
        text_printf(&pen->out, "49\n%.10g\n",
                    i % 2 == 0 ? dash->lengths_plu[i] : -dash->lengths_plu[i]);
}

void dxf_fill(struct dxf_pen *pen, struct path path, struct hatch hatch, struct point anchor,
              const struct dash *dash)
{
    size_t ring_count = 0;
    for (struct path rest = path; rest.verb_count > 0; ring_count += pen->vertices.count > 1)
        take_subpath(pen, &rest);
    if (ring_count == 0)
        return;
    const bool is_solid = hatch.spacing_plu == 0;
    begin_entity(pen, "HATCH", "Hatch");
    text_printf(&pen->out,
                "10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n2\n%s\n70\n%d\n71\n0\n91\n%zu\n",
                is_solid ? "SOLID" : "LINES", is_solid, ring_count);
    while (path.verb_count > 0) {
        take_subpath(pen, &path);
        if (pen->vertices.count < 2)
            continue;
        text_printf(&pen->out, "92\n2\n72\n1\n73\n1\n93\n%zu\n", pen->vertices.count);
        write_vertices(pen, true);
        text_printf(&pen->out, "97\n0\n");
    }
    text_printf(&pen->out, "75\n0\n76\n%d\n", is_solid ? 1 : 2);
    if (!is_solid)
        write_hatch_lines(pen, hatch, anchor, dash);
    text_printf(&pen->out, "98\n0\n");
}

/* CAD takes %%c, %<, ^A and \U+ for codes. */
static void write_plain_text(struct dxf_pen *pen, const char *text, size_t size)
{
    for (const char *at = text; at < text + size; at++) {
        if (*at == '%' && (at[1] == '%' || at[1] == '<' || (at > text && at[-1] == '%')))
            text_printf(&pen->out, "%%%%%%");
        else if (*at == '\\' && at[1] != '\0' && at[2] == '+')
            text_printf(&pen->out, "\\U+005C");
        else
            text_write(&pen->out, *at == '^' ? "^ " : at, *at == '^' ? 2 : 1);
    }
}

void dxf_text(struct dxf_pen *pen, const char *text, size_t size, struct point start,
              struct point end, struct point up)
{
    enum { UPSIDE_DOWN = 4, FITTED = 5 };
    const struct point way = point_sub(end, start),
                       across = point_scale(way, 1 / point_length(way));
    const double height_mm = point_cross(across, up);
    begin_entity(pen, "TEXT", "Text");
    write_point(pen, 10, start);
    text_printf(&pen->out, "40\n%.10g\n1\n", fabs(height_mm));
    write_plain_text(pen, text, size);
    text_printf(&pen->out, "\n50\n%.10g\n51\n%.4f\n71\n%d\n72\n%d\n",
                atan2(way.y, way.x) / RADIANS_PER_DEGREE,
                atan2(point_dot(across, up), fabs(height_mm)) / RADIANS_PER_DEGREE,
                height_mm < 0 ? UPSIDE_DOWN : 0, FITTED);
    write_point(pen, 11, end);
    text_printf(&pen->out, "100\nAcDbText\n");
}

void dxf_pen_free(struct dxf_pen *pen)
{
    free(pen->vertices.items);
    free(pen->curves.items);
    path_free(&pen->chords);
}
