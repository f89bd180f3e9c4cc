/* --format dxf: a page for CAD, at true size in millimetres, with its layers or one for each pen.
 */
#include <stdlib.h>
#include <string.h>

#include "raster/base/budget.h"
#include "raster/plot/trace.h"
#include "raster/write/vector/dxf/cutting.h"
#include "raster/write/vector/dxf/entities.h"
#include "raster/write/vector/dxf/lettering.h"

enum { LINE_TYPES_MAX = 1000 };
#define BYTE_NS 20.0
#define NAME_NS 10.0
/* What passes a clip is not worth a warning up to this width. */
#define THIN_LINE_MM 1.0

enum loss {
    LOSS_IMAGE,
    LOSS_MERGE,
    LOSS_PATTERN,
    LOSS_DASHES,
    LOSS_WINDING,
    LOSS_NAME,
    LOSS_CLIPPED_WIDTH,
    LOSS_COUNT
};

static const char *const loss_warnings[LOSS_COUNT] = {
    [LOSS_IMAGE] = "DXF holds no images, so they are left out; PDF and TIFF keep them",
    [LOSS_MERGE] = "DXF cannot merge colours, so such marks cover what is under them",
    [LOSS_PATTERN] = "DXF holds no patterns of dots, so such fills are solid",
    [LOSS_DASHES] = "there are too many kinds of dashes for DXF, so some lines are solid",
    [LOSS_WINDING] = "DXF fills by the even-odd rule, so an area that overlaps itself has holes",
    [LOSS_NAME] = "DXF cannot hold the names of some layers, so they are changed",
    [LOSS_CLIPPED_WIDTH] =
        "DXF has no clips, so wide lines are cut along their middles and may pass the edge",
};

struct dxf_document {
    struct document document;
    struct document_setup setup;
};

struct dxf_page {
    const struct page *page;
    const struct context *context;
    struct failure *failure;
    struct coloring coloring;
    struct dxf_tables tables;
    struct dxf_pen pen;
    struct view view;
    struct transform to_mm;
    struct dxf_cutter cutter;
    struct dxf_outlines outlines;
    bool has_lost[LOSS_COUNT];
};

static void lose(struct dxf_page *dxf_page, enum loss loss)
{
    if (!dxf_page->has_lost[loss])
        report_warning(dxf_page->context, NO_OFFSET, "%s", loss_warnings[loss]);
    dxf_page->has_lost[loss] = true;
}

static double length_mm(const struct dxf_page *dxf_page, double length_plu)
{
    return length_plu * dxf_page->view.scale / PLU_PER_MM;
}

static struct dash dash_mm(const struct dxf_page *dxf_page, const struct dash *dash)
{
    struct dash scaled = {.count = dash->count};
    for (uint32_t i = 0; i < dash->count; i++)
        scaled.lengths_plu[i] = length_mm(dxf_page, dash->lengths_plu[i]);
    return scaled;
}

static bool find_line_type(struct dxf_page *dxf_page, const struct dash *dash)
{
    struct dxf_tables *tables = &dxf_page->tables;
    const struct dash wanted = dash_mm(dxf_page, dash);
    size_t i = 0;
    while (i < tables->line_types.count && memcmp((const void *)&tables->line_types.items[i],
                                                  (const void *)&wanted, sizeof wanted) != 0)
        i++;
    if (i == LINE_TYPES_MAX) {
        lose(dxf_page, LOSS_DASHES);
        return true;
    }
    dxf_page->pen.line_type = i + 1;
    return i < tables->line_types.count ||
           array_push(tables->line_types, wanted, dxf_page->failure);
}

static bool find_layer(struct dxf_page *dxf_page, const struct mark *mark)
{
    struct dxf_tables *tables = &dxf_page->tables;
    struct failure *failure = dxf_page->failure;
    const int32_t layer = layer_of(&tables->names, dxf_page->view.plot, mark, failure);
    uint32_t number;
    bool is_renamed = false;
    if (failure->kind != FAILURE_NONE ||
        !layer_set_number(&tables->layers, layer, &number, failure) ||
        (number == tables->entries.count &&
         !(budget_charge(dxf_page->page->budget, NAME_NS * number, failure) &&
           dxf_add_layer(tables, layer, dxf_page->pen.rgb, &is_renamed, failure))))
        return false;
    if (is_renamed)
        lose(dxf_page, LOSS_NAME);
    dxf_page->pen.layer = &tables->entries.items[number];
    return true;
}

/* It adds to the tables what they lack. */
static bool take_pen(struct dxf_page *dxf_page, const struct mark *mark)
{
    const struct style *style = mark_style(dxf_page->view.plot, mark);
    struct dxf_pen *pen = &dxf_page->pen;
    const bool has_lines = mark->kind == MARK_STROKE || style->hatch.spacing_plu > 0;
    const double width_plu = greater(style->stroke.width_plu * dxf_page->view.scale,
                                     page_min_width_plu(dxf_page->page, dxf_page->view.plot));
    const struct ink ink =
        coloring_ink(&dxf_page->coloring, style, has_lines ? width_plu : INFINITY);
    pen->transparency = style->transparency;
    pen->rgb = coloring_apply(&dxf_page->coloring, ink_tinted_rgb(&ink));
    pen->width_mm = has_lines ? width_plu / PLU_PER_MM : 0;
    pen->line_type = 0;
    return find_layer(dxf_page, mark) && (mark->kind != MARK_STROKE || style->dash.count == 0 ||
                                          find_line_type(dxf_page, &style->dash));
}

static void write_area(struct dxf_page *dxf_page, const struct style *style)
{
    const struct point along =
        transform_vector(&dxf_page->to_mm, direction_at(style->hatch.angle_deg));
    const struct hatch hatch = {length_mm(dxf_page, style->hatch.spacing_plu),
                                atan2(along.y, along.x) / RADIANS_PER_DEGREE};
    const struct dash dash = dash_mm(dxf_page, &style->dash);
    if (style->fill_rule == FILL_NON_ZERO && !style->is_label &&
        !dxf_page->view.plot->is_document && dxf_page->cutter.path.verbs.count > 5)
        lose(dxf_page, LOSS_WINDING);
    dxf_fill(&dxf_page->pen, path_view(&dxf_page->cutter.path), hatch,
             transform_point(&dxf_page->to_mm, style->anchor), &dash);
}

/* False if it must be drawn as its strokes: it is cut off, of symbols, or not along a line. */
static bool write_text(struct dxf_page *dxf_page, const struct text_run *run, struct box visible)
{
    const struct plot *plot = dxf_page->view.plot;
    const char *text = text_run_text(plot, run);
    /* Programs differ in whether spaces at the ends count towards the fit. */
    const size_t leading = strspn(text, " ");
    size_t size = strlen(text);
    const struct text_character *first = text_run_characters(plot, run) + leading;
    const struct text_character *last = text_run_characters(plot, run) + run->character_count - 1;
    for (; text[size - 1] == ' '; size--)
        last--;
    const struct point start = point_add(run->origin, (struct point){first->x_plu, first->y_plu});
    const struct point end =
        point_add(point_add(run->origin, (struct point){last->x_plu, last->y_plu}),
                  point_scale(run->across, last->advance_plu));
    const struct box box = box_union(box_between(start, point_add(end, run->up)),
                                     box_between(end, point_add(start, run->up)));
    if ((text_run_style(plot, run)->clip != NO_CLIP &&
         !clip_region_holds(&dxf_page->cutter.region, box)) ||
        run->has_own_shapes || text_run_is_stacked(plot, run) ||
        point_distance(start, end) < 1e-3 || fabs(point_cross(run->across, run->up)) < 1e-3 ||
        !box_contains(visible, box_between(start, point_add(end, run->up))))
        return false;
    dxf_page->pen.width_mm = lesser(dxf_page->pen.width_mm, 2);
    dxf_text(&dxf_page->pen, text + leading, size - leading,
             transform_point(&dxf_page->to_mm, start), transform_point(&dxf_page->to_mm, end),
             transform_vector(&dxf_page->to_mm, run->up));
    return true;
}

/* Gives how many marks it has stood for. */
static size_t write_mark(struct dxf_page *dxf_page, const struct mark *mark, struct box visible)
{
    const struct style *style = mark_style(dxf_page->view.plot, mark);
    const struct text_run *run = text_run_from(dxf_page->view.plot, mark);
    if (style->ink.rop != ROP_OVERWRITE)
        lose(dxf_page, LOSS_MERGE);
    if (style->ink.pattern != NO_PATTERN)
        lose(dxf_page, LOSS_PATTERN);
    struct dxf_cutter *cutter = &dxf_page->cutter;
    if (!dxf_cutter_aim(cutter, &dxf_page->view, mark, dxf_page->failure))
        return 1;
    if (run != NULL && !dxf_text_needs_shapes(&dxf_page->view, run, &dxf_page->outlines) &&
        write_text(dxf_page, run, visible))
        return run->mark_count;
    if (!dxf_cutter_cut(cutter, &dxf_page->view, mark, visible, dxf_page->failure))
        return 1;
    path_transform(&cutter->path, &dxf_page->to_mm);
    if (mark->kind == MARK_STROKE && cutter->meets_clip && dxf_page->pen.width_mm > THIN_LINE_MM)
        lose(dxf_page, LOSS_CLIPPED_WIDTH);
    if (mark->kind == MARK_STROKE)
        dxf_stroke(&dxf_page->pen, path_view(&cutter->path));
    else
        write_area(dxf_page, style);
    return 1;
}

static bool visit_placement(struct dxf_page *dxf_page, bool writes)
{
    const struct plot *plot = dxf_page->view.plot;
    for (size_t i = 0, count; i < plot->marks.count; i += count) {
        const struct mark *mark = &plot->marks.items[i];
        const struct box visible =
            box_intersection(dxf_page->view.visible, mark_style(plot, mark)->window);
        count = 1;
        if (!mark_is_visible(plot, mark) || !box_overlaps(visible, mark_box(plot, mark)))
            continue;
        if (mark->kind == MARK_IMAGE) {
            lose(dxf_page, LOSS_IMAGE);
            continue;
        }
        const uint64_t size = text_total_size(&dxf_page->pen.out);
        if (!keep_going(dxf_page->context, dxf_page->failure) || !take_pen(dxf_page, mark))
            return false;
        if (writes)
            count = write_mark(dxf_page, mark, visible);
        if (!text_is_sound(&dxf_page->pen.out) ||
            !budget_charge(dxf_page->page->budget,
                           BYTE_NS * (double)(text_total_size(&dxf_page->pen.out) - size +
                                              mark->range.point_count),
                           dxf_page->failure))
            return false;
    }
    return true;
}

/* The first time only fills the tables, which come before the entities. */
static bool visit_page(struct dxf_page *dxf_page, bool writes)
{
    for (size_t i = 0; i < dxf_page->page->placement_count; i++) {
        dxf_page->view = view_of(dxf_page->page, &dxf_page->page->placements[i]);
        dxf_page->to_mm = transform_then(dxf_page->view.to_page,
                                         transform_scaling(1 / PLU_PER_MM, 1 / PLU_PER_MM));
        dxf_page->outlines = (struct dxf_outlines){0};
        if (!visit_placement(dxf_page, writes))
            return false;
    }
    return true;
}

static bool write_page(struct document *document, const struct output_page *page,
                       struct failure *failure)
{
    const struct document_setup *setup = &((struct dxf_document *)document)->setup;
    struct dxf_page dxf_page = {
        &page->page,
        setup->context,
        failure,
        coloring_of(setup),
        .pen = {.out = {.sink = setup->sink, .failure = failure}, .next_handle = HANDLE_FIRST_FREE},
        .cutter.region.meter = {setup->context, page->page.budget, 0}};
    const struct point size_mm = {page->page.width_plu / PLU_PER_MM,
                                  page->page.height_plu / PLU_PER_MM};
    if (visit_page(&dxf_page, false))
        dxf_write_start(&dxf_page.pen.out, &dxf_page.tables, size_mm, &dxf_page.pen.next_handle);
    if (text_is_sound(&dxf_page.pen.out) && visit_page(&dxf_page, true))
        dxf_write_end(&dxf_page.pen.out);
    const bool is_written = text_finish(&dxf_page.pen.out);
    dxf_tables_free(&dxf_page.tables);
    dxf_pen_free(&dxf_page.pen);
    dxf_cutter_free(&dxf_page.cutter);
    return is_written;
}

static bool finish(struct document *document, struct failure *failure)
{
    return sink_flush(((struct dxf_document *)document)->setup.sink, failure);
}

static void free_document(struct document *document)
{
    free(document);
}

static struct document *open_document(const struct document_setup *setup, struct failure *failure)
{
    struct dxf_document *dxf = allocate(1, sizeof *dxf, failure);
    if (dxf == NULL)
        return NULL;
    *dxf = (struct dxf_document){{write_page, finish, .free = free_document}, *setup};
    return &dxf->document;
}

static bool append_comment(struct buffer *bytes, const char *line, struct failure *failure)
{
    return buffer_printf(bytes, failure, "999\n%s\n", line);
}

const struct format dxf_format = {
    .name = "dxf",
    .extensions = {".dxf"},
    .paging = PAGING_ONE,
    .richest_color = COLOR_RGB,
    .output_kind = OUTPUT_VECTORS,
    .is_text = true,
    .holds_no_images = true,
    .comment = COMMENT_BEFORE(append_comment, "0\nEOF"),
    .open = open_document,
};
