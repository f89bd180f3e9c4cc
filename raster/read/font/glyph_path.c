#include "raster/read/font/glyph_path.h"

#include <freetype/ftoutln.h>

struct glyph_tracer {
    struct transform to_grid;
    struct path_buffer *path;
    struct failure *failure;
};

static struct point traced(const struct glyph_tracer *tracer, const FT_Vector *vector)
{
    return transform_point(&tracer->to_grid, (struct point){(double)vector->x, (double)vector->y});
}

static bool close_contour(const struct glyph_tracer *tracer)
{
    return tracer->path->verbs.count == 0 || path_close(tracer->path, tracer->failure);
}

static int trace_move(const FT_Vector *to, void *user)
{
    const struct glyph_tracer *tracer = user;
    return !close_contour(tracer) || !path_move(tracer->path, traced(tracer, to), tracer->failure);
}

static int trace_line(const FT_Vector *to, void *user)
{
    const struct glyph_tracer *tracer = user;
    return !path_line(tracer->path, traced(tracer, to), tracer->failure);
}

static int trace_conic(const FT_Vector *control, const FT_Vector *to, void *user)
{
    const struct glyph_tracer *tracer = user;
    const struct point from = tracer->path->points.items[tracer->path->points.count - 1];
    const struct point middle = traced(tracer, control), end = traced(tracer, to);
    return !path_curve(tracer->path, point_between(from, middle, 2.0 / 3),
                       point_between(end, middle, 2.0 / 3), end, tracer->failure);
}

static int trace_cubic(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to,
                       void *user)
{
    const struct glyph_tracer *tracer = user;
    return !path_curve(tracer->path, traced(tracer, first), traced(tracer, second),
                       traced(tracer, to), tracer->failure);
}

bool glyph_path_trace(FT_Outline *outline, const struct transform *to_grid,
                      struct path_buffer *path, struct failure *failure)
{
    static const FT_Outline_Funcs steps = {trace_move, trace_line, trace_conic, trace_cubic, 0, 0};
    /* Outlines that overlap are filled as one, so they must all run the same way round. */
    if (FT_Outline_Get_Orientation(outline) == FT_ORIENTATION_TRUETYPE)
        FT_Outline_Reverse(outline);
    struct glyph_tracer tracer = {*to_grid, path, failure};
    return FT_Outline_Decompose(outline, &steps, &tracer) == 0 && close_contour(&tracer);
}
