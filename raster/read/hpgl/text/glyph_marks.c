#include "raster/read/hpgl/text/glyph_marks.h"

#include "raster/read/hpgl/draw/marks.h"
#include "raster/read/hpgl/draw/shape.h"
#include "raster/read/rtl/texture.h"

/* A long run is several marks, so that the page's limits see it grow. */
enum { MARK_POINTS_MAX = 16384 };

/* The width of an outline's edge, as a share of a capital's height. */
#define EDGE_SHARE 0.03
#define USUAL_DOT_PLU (PLU_PER_INCH / 300)

bool glyph_marks_append(struct text *text, const struct glyph *glyph,
                        const struct transform *placing, struct failure *failure)
{
    if (glyph->outline != NULL)
        return glyph_append(glyph, placing, &text->fills, failure);
    struct transform turning = *placing;
    turning.dx = turning.dy = 0;
    return glyph_append(glyph, &turning, &text->strokes.path, failure) &&
           glyph_strokes_end_glyph(&text->strokes, (struct point){placing->dx, placing->dy},
                                   failure);
}

static bool is_packed(const struct input *input)
{
    return (uint64_t)input_offset(input) > 10 * input_stored_bytes(input);
}

static bool has_own_shapes(const struct type *type)
{
    return type->downloaded != NULL || type->font->symbol_set == SYMBOL_SET_DOWNLOADED;
}

/*
 * A byte of a label can stand for much work: a downloaded glyph, or one as large as the page. So
 * their points count as repeats, the large ones once for each inch up to the width of a roll. So
 * do those of text that gzip has packed tighter than any but repeated text can be.
 */
static size_t repeat_weight(const struct input *input, const struct type *type)
{
    const double inches = greater(type->capital.x, type->capital.y) / PLU_PER_INCH;
    return (size_t)lesser(inches, 60) + (is_packed(input) || has_own_shapes(type));
}

static bool count_repeats(struct plotter *plotter, const struct type *type, struct failure *failure)
{
    const struct text *text = plotter->text;
    /* A letter's outline has several times the points of its strokes. */
    const size_t point_count = text->strokes.path.points.count + text->fills.points.count / 4;
    return plotter_allow_repeats(plotter, point_count * repeat_weight(&plotter->reader.input, type),
                                 failure);
}

static struct style with_round_pen(struct style style, double width_plu)
{
    style.is_label = true;
    style.has_stated_width &= style.stroke.width_plu == width_plu;
    style.stroke.width_plu = width_plu;
    style.stroke.cap = CAP_ROUND;
    style.stroke.join = JOIN_ROUND;
    return style;
}

static struct style with_no_pen(struct style style)
{
    style.is_label = true;
    style.stroke = style_default().stroke;
    style.fill_rule = FILL_NON_ZERO;
    return style;
}

static double label_width_plu(const struct plotter *plotter, const struct type *type,
                              double pen_width_plu)
{
    if (type->font->boldness == 0)
        return pen_width_plu;
    /* A pen plotter has only its pen, but small text must not clog as it would on paper. */
    if (plotter->dialect == DIALECT_HPGL)
        return lesser(pen_width_plu, 0.15 * lesser(type->capital.y, 1.5 * type->capital.x));
    return type_stroke_width_plu(type);
}

static void use_edge_pen(const struct plotter *plotter, struct style *style)
{
    if (plotter->text->attributes.edge_pen != NO_PEN)
        pens_ink_style(plotter, plotter->text->attributes.edge_pen, style);
}

/* Strokes have no edge apart from their body, so an edge shows only where CF asks for no fill. */
static bool add_label_strokes(struct plotter *plotter, const struct type *type,
                              struct failure *failure)
{
    const enum character_fill fill = plotter->text->attributes.fill;
    struct style style = plotter_pen_style(plotter);
    style = with_round_pen(style, label_width_plu(plotter, type, style.stroke.width_plu));
    if (fill >= CF_FILL_TYPE && !shading_apply(plotter, &plotter->fill.area, &style, failure))
        return false;
    if (fill == CF_EDGE) {
        use_edge_pen(plotter, &style);
        style.stroke.width_plu /= type->typeface.is_stroke_font ? 1 : 3;
    }
    return marks_add_glyphs(plotter, &style, &plotter->text->strokes, failure);
}

static bool add_label_outlines(struct plotter *plotter, const struct type *type,
                               struct failure *failure)
{
    const struct text_attributes *attributes = &plotter->text->attributes;
    struct path_buffer *outlines = &plotter->text->fills;
    const bool is_for_pen = plotter->reader.options.is_for_pen;
    const bool has_fill = attributes->fill != CF_EDGE && !is_for_pen;
    struct style style = plotter_pen_style(plotter);
    marks_bring_into_range(outlines);
    if (has_fill && attributes->fill == CF_SOLID) {
        const struct style solid = with_no_pen(style);
        if (!marks_add_fill(plotter, &solid, path_view(outlines), failure))
            return false;
    } else if (has_fill && !shape_fill(plotter, path_view(outlines), FILL_NON_ZERO, failure)) {
        return false;
    }
    const bool asks_for_edge =
        attributes->fill == CF_SOLID ? attributes->edge_pen > 0 : attributes->fill != CF_FILL_TYPE;
    if (!asks_for_edge && !is_for_pen)
        return true;
    style = with_round_pen(style, EDGE_SHARE * type->capital.y);
    if (asks_for_edge)
        use_edge_pen(plotter, &style);
    return plotter_stroke(plotter, &style, outlines, failure);
}

bool glyph_marks_add_label(struct plotter *plotter, const struct type *type,
                           struct failure *failure)
{
    struct text *text = plotter->text;
    const bool is_added =
        pens_none_held(plotter) ||
        (count_repeats(plotter, type, failure) && line_finish(plotter, failure) &&
         (text->strokes.ends.count == 0 || add_label_strokes(plotter, type, failure)) &&
         (text->fills.verbs.count == 0 || add_label_outlines(plotter, type, failure)));
    glyph_strokes_clear(&text->strokes);
    path_clear(&text->fills);
    return is_added;
}

bool glyph_marks_add_text(struct plotter *plotter, const struct type *type, struct failure *failure)
{
    struct text *text = plotter->text;
    struct style style;
    if (!count_repeats(plotter, type, failure) || !texture_style(plotter, &style, failure))
        return false;
    const bool is_for_pen = plotter->reader.options.is_for_pen;
    const struct style stroked = with_round_pen(style, type_stroke_width_plu(type));
    const struct style outlined =
        is_for_pen ? with_round_pen(style, EDGE_SHARE * type->capital.y) : with_no_pen(style);
    const bool is_added = marks_add_raster_glyphs(plotter, &stroked, &text->strokes, failure) &&
                          marks_add_raster(plotter, is_for_pen ? MARK_STROKE : MARK_FILL, &outlined,
                                           &text->fills, failure);
    glyph_strokes_clear(&text->strokes);
    path_clear(&text->fills);
    return is_added;
}

/* The plot keeps a small outline only once, so that it counts for few repeats. */
static bool add_downloaded(struct plotter *plotter, const struct soft_font *font,
                           const struct glyph *glyph, const struct transform *placing,
                           struct failure *failure)
{
    enum { SMALL_POINTS_PER_REPEAT = 64 };
    if (glyph->outline == NULL || glyph->outline->verbs.count == 0)
        return true;
    const struct path outline = path_view(glyph->outline);
    const bool is_small = outline.point_count <= PATH_ROOM_POINTS;
    struct style style;
    if (!plotter_allow_repeats(
            plotter, outline.point_count / (is_small ? SMALL_POINTS_PER_REPEAT : 2), failure) ||
        !texture_style(plotter, &style, failure))
        return false;
    style = with_no_pen(style);
    /* The origin is a corner of dots. From just inside one, each dot falls on whole pixels. */
    const struct point anchor = point_scale(
        font->is_scalable ? (struct point){USUAL_DOT_PLU, USUAL_DOT_PLU} : font->dot_plu, 0.1);
    return marks_add_raster_filled_glyph(plotter, &style, outline, placing, anchor, failure);
}

static bool add_glyph(struct plotter *plotter, const struct glyph_run *run,
                      const struct glyph *glyph, const struct transform *placing,
                      struct failure *failure)
{
    if (run->type->downloaded != NULL && run->add_marks == glyph_marks_add_text &&
        !plotter->reader.options.is_for_pen)
        return add_downloaded(plotter, run->type->downloaded, glyph, placing, failure);
    return glyph_marks_append(plotter->text, glyph, placing, failure);
}

bool glyph_marks_add_run(struct plotter *plotter, const struct glyph_run *run,
                         struct failure *failure)
{
    struct text *text = plotter->text;
    struct transform placing = type_placing(run->type, &run->frame, run->glyphs[0].at);
    const struct transform first = transform_then(placing, run->to_plot);
    const double unit_plu = point_length((struct point){first.xx, first.yx});
    const struct point across = unit_plu > 0
                                    ? (struct point){first.xx / unit_plu, first.yx / unit_plu}
                                    : (struct point){1, 0};
    struct text_run record =
        text_run_begin(plotter->plot, (struct point){first.dx, first.dy}, across,
                       transform_vector(&first, (struct point){0, GLYPH_CAPITAL}));
    record.continues_line = run->continues_line;
    record.has_own_shapes = has_own_shapes(run->type) || run->type->draws_boxes;
    for (const struct placed_glyph *placed = run->glyphs; placed < run->glyphs + run->count;
         placed++) {
        const struct point origin = transform_point(&run->frame, placed->at);
        placing.dx = origin.x;
        placing.dy = origin.y;
        if ((text->strokes.path.points.count + text->fills.points.count > MARK_POINTS_MAX &&
             !run->add_marks(plotter, run->type, failure)) ||
            !add_glyph(plotter, run, &placed->glyph, &placing, failure) ||
            !text_run_add(plotter->plot, &record, placed->code_point,
                          transform_point(&run->to_plot, origin), unit_plu * placed->glyph.advance,
                          failure))
            return false;
    }
    return run->add_marks(plotter, run->type, failure) &&
           text_run_end(plotter->plot, &record, failure);
}
