#include "raster/write/vector/dxf/lettering.h"

#define TEXT_CAPITAL_MAX_PLU (8 * PLU_PER_MM)

/* PDF fills all the lines of a text, and then strokes them with marks that are in no run. */
static struct dxf_outlines outlines_after(const struct plot *plot, const struct text_run *run)
{
    const struct text_run *last = &plot->text_runs.items[plot->text_runs.count - 1];
    struct dxf_outlines outlines = {0, BOX_EMPTY};
    for (; run <= last && box_is_empty(outlines.box); run++) {
        outlines.end_mark = run < last ? run[1].first_mark : plot->marks.count;
        for (size_t i = run->first_mark + run->mark_count; i < outlines.end_mark; i++) {
            const struct mark *mark = &plot->marks.items[i];
            if (mark->kind != MARK_STROKE || !mark_style(plot, mark)->is_label)
                break;
            outlines.box = box_union(outlines.box, mark_box(plot, mark));
        }
    }
    return outlines;
}

bool dxf_text_needs_shapes(const struct view *view, const struct text_run *run,
                           struct dxf_outlines *outlines)
{
    const struct plot *plot = view->plot;
    if (!plot->is_document)
        return false;
    if (fabs(point_cross(run->across, run->up)) * view->scale > TEXT_CAPITAL_MAX_PLU)
        return true;
    const struct mark *marks = &plot->marks.items[run->first_mark];
    for (size_t i = 0; i < run->mark_count; i++)
        if (marks[i].kind == MARK_STROKE)
            return true;
    if (run->first_mark >= outlines->end_mark)
        *outlines = outlines_after(plot, run);
    return box_overlaps(outlines->box, mark_box(plot, marks));
}
