#include "raster/read/hpgl/draw/marks.h"

/* Leaves room for a picture frame to enlarge it. */
#define STROKE_MAX_PLU (PLU_MAX / 1000)

/* A picture frame scales widths and lengths by the lesser of its two factors. */
static double length_scale(const struct transform *transform)
{
    return lesser(fabs(transform->xx + transform->yx), fabs(transform->xy + transform->yy));
}

static void transform_style(struct style *style, const struct transform *transform)
{
    const double scale = length_scale(transform);
    style->stroke.width_plu *= scale;
    for (uint32_t i = 0; i < style->dash.count; i++)
        style->dash.lengths_plu[i] *= scale;
    if (style->hatch.spacing_plu > 0) {
        style->hatch.spacing_plu *= scale;
        style->hatch.angle_deg += round(atan2(transform->yx, transform->xx) / RADIANS_PER_DEGREE);
    }
    style->anchor = transform_point(transform, style->anchor);
    style->window = transform_box(transform, style->window);
}

bool marks_add_style(struct plotter *plotter, const struct style *style, uint32_t *index,
                     struct failure *failure)
{
    if (plotter->sheet.is_plain && plotter->dialect != DIALECT_PCL5)
        return plot_add_style(plotter->plot, style, index, failure);
    struct style placed = *style;
    transform_style(&placed, &plotter->sheet.plu_to_plot);
    placed.window = box_intersection(placed.window, plotter->sheet.window);
    return plot_add_style(plotter->plot, &placed, index, failure);
}

/* Only text that repeats itself packs so tightly, and each of its marks takes memory. */
static bool allow_packed_marks(struct plotter *plotter, struct failure *failure)
{
    enum { MARKS_AT_ONCE = 1024, POINTS_PER_MARK = 8, REPETITIVE_RATIO = 50 };
    const struct input *input = &plotter->reader.input;
    return plotter->plot->marks.count % MARKS_AT_ONCE != MARKS_AT_ONCE - 1 ||
           (uint64_t)input_offset(input) <= REPETITIVE_RATIO * input_stored_bytes(input) ||
           plotter_allow_repeats(plotter, (size_t)MARKS_AT_ONCE * POINTS_PER_MARK, failure);
}

bool marks_add(struct plotter *plotter, enum mark_kind kind, uint32_t style, struct path path,
               double dash_phase_plu, struct failure *failure)
{
    if (!allow_packed_marks(plotter, failure))
        return false;
    if (!plotter->sheet.is_plain) {
        struct path_buffer *placed = &plotter->placed_path;
        path_clear(placed);
        if (!path_append(placed, path, failure))
            return false;
        path_transform(placed, &plotter->sheet.plu_to_plot);
        path = path_view(placed);
        dash_phase_plu *= length_scale(&plotter->sheet.plu_to_plot);
    }
    return kind == MARK_FILL ? plot_add_fill(plotter->plot, style, path, failure)
                             : plot_add_stroke(plotter->plot, style, path, dash_phase_plu, failure);
}

bool marks_add_fill(struct plotter *plotter, const struct style *style, struct path path,
                    struct failure *failure)
{
    uint32_t index;
    return marks_add_style(plotter, style, &index, failure) &&
           marks_add(plotter, MARK_FILL, index, path, 0, failure);
}

static struct point stroke_point_in_range(struct point point)
{
    return (struct point){clamp(point.x, -STROKE_MAX_PLU, STROKE_MAX_PLU),
                          clamp(point.y, -STROKE_MAX_PLU, STROKE_MAX_PLU)};
}

void marks_bring_into_range(struct path_buffer *path)
{
    for (size_t i = 0; i < path->points.count; i++)
        path->points.items[i] = stroke_point_in_range(path->points.items[i]);
}

static void bring_glyphs_into_range(struct glyph_strokes *glyphs)
{
    marks_bring_into_range(&glyphs->path);
    for (size_t i = 0; i < glyphs->ends.count; i++)
        glyphs->ends.items[i].origin = stroke_point_in_range(glyphs->ends.items[i].origin);
}

static bool add_pen_style(struct plotter *plotter, struct style style, uint32_t *index,
                          struct failure *failure)
{
    style.stroke.width_plu = clamp(style.stroke.width_plu, 0, STROKE_MAX_PLU);
    return line_finish(plotter, failure) && marks_add_style(plotter, &style, index, failure);
}

bool plotter_stroke(struct plotter *plotter, const struct style *style, struct path_buffer *path,
                    struct failure *failure)
{
    if (path->verbs.count == 0 || pens_draw_nothing(plotter, path->points.count))
        return true;
    marks_bring_into_range(path);
    uint32_t index;
    return add_pen_style(plotter, *style, &index, failure) &&
           marks_add(plotter, MARK_STROKE, index, path_view(path), 0, failure);
}

bool marks_add_glyphs(struct plotter *plotter, const struct style *style,
                      struct glyph_strokes *glyphs, struct failure *failure)
{
    bring_glyphs_into_range(glyphs);
    if (!plotter->sheet.is_plain)
        glyph_strokes_transform(glyphs, &plotter->sheet.plu_to_plot);
    uint32_t index;
    return add_pen_style(plotter, *style, &index, failure) &&
           allow_packed_marks(plotter, failure) &&
           plot_add_glyphs(plotter->plot, index, glyphs, failure);
}

/* IW clips the raster of a plotter, but not that of a printer. */
static bool add_raster_style(struct plotter *plotter, const struct style *style, uint32_t *index,
                             struct failure *failure)
{
    const struct transform to_plot = sheet_raster_to_plot(plotter);
    struct style placed = *style;
    placed.anchor = transform_point(&to_plot, style->anchor);
    if (plotter->dialect != DIALECT_PCL5)
        placed.window = transform_box(&plotter->sheet.plu_to_plot, plotter->scaling.window);
    plotter->sheet.raster_mark_count++;
    return plot_add_style(plotter->plot, &placed, index, failure);
}

bool plotter_add_image(struct plotter *plotter, const struct style *style,
                       struct placed_image image, struct failure *failure)
{
    uint32_t index;
    if (!add_raster_style(plotter, style, &index, failure)) {
        image_free(image.image);
        return false;
    }
    image.pixels_to_plu = transform_then(image.pixels_to_plu, sheet_raster_to_plot(plotter));
    return plot_add_image(plotter->plot, index, image, failure);
}

bool marks_add_raster(struct plotter *plotter, enum mark_kind kind, const struct style *style,
                      struct path_buffer *path, struct failure *failure)
{
    if (path->verbs.count == 0)
        return true;
    const struct transform to_plot = sheet_raster_to_plot(plotter);
    marks_bring_into_range(path);
    path_transform(path, &to_plot);
    uint32_t index;
    return add_raster_style(plotter, style, &index, failure) &&
           (kind == MARK_FILL ? plot_add_fill(plotter->plot, index, path_view(path), failure)
                              : plot_add_stroke(plotter->plot, index, path_view(path), 0, failure));
}

bool marks_add_raster_glyphs(struct plotter *plotter, const struct style *style,
                             struct glyph_strokes *glyphs, struct failure *failure)
{
    if (glyphs->ends.count == 0)
        return true;
    const struct transform to_plot = sheet_raster_to_plot(plotter);
    const size_t other_count = plotter->plot->marks.count + 1;
    bring_glyphs_into_range(glyphs);
    glyph_strokes_transform(glyphs, &to_plot);
    uint32_t index;
    if (!add_raster_style(plotter, style, &index, failure) ||
        !plot_add_glyphs(plotter->plot, index, glyphs, failure))
        return false;
    plotter->sheet.raster_mark_count += plotter->plot->marks.count - other_count;
    return true;
}

bool marks_add_raster_filled_glyph(struct plotter *plotter, const struct style *style,
                                   struct path outline, const struct transform *placing,
                                   struct point anchor, struct failure *failure)
{
    const struct transform to_plot = sheet_raster_to_plot(plotter);
    const struct point shift = transform_vector(&to_plot, anchor);
    struct transform turning = transform_then(*placing, to_plot);
    const struct point origin =
        stroke_point_in_range(point_add((struct point){turning.dx, turning.dy}, shift));
    turning.dx = -shift.x;
    turning.dy = -shift.y;
    struct path_buffer *turned = &plotter->placed_path;
    path_clear(turned);
    uint32_t index;
    if (!path_append(turned, outline, failure) ||
        !add_raster_style(plotter, style, &index, failure))
        return false;
    path_transform(turned, &turning);
    return plot_add_filled_glyph(plotter->plot, index, origin, path_view(turned), failure);
}

bool plotter_add_rule(struct plotter *plotter, const struct style *style, struct box box,
                      struct failure *failure)
{
    const struct transform to_plot = sheet_raster_to_plot(plotter);
    struct path_buffer *outline = &plotter->placed_path;
    box = (struct box){point_in_range(box.min), point_in_range(box.max)};
    path_clear(outline);
    uint32_t index;
    return add_raster_style(plotter, style, &index, failure) &&
           path_rectangle(outline, transform_box(&to_plot, box), failure) &&
           plot_add_fill(plotter->plot, index, path_view(outline), failure);
}
