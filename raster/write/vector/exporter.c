#include "raster/write/vector/exporter.h"

#include <stdlib.h>

#define PAYMENT_NS 1e6

bool exporter_charge(struct exporter *exporter, double work_ns)
{
    exporter->unpaid_ns += work_ns;
    if (exporter->unpaid_ns >= PAYMENT_NS &&
        keep_going(exporter->vector_export->context, exporter->failure)) {
        budget_charge(exporter->output->page.budget, exporter->unpaid_ns, exporter->failure);
        exporter->unpaid_ns = 0;
    }
    return exporter_is_sound(exporter);
}

static struct box visible_box(const struct view *view, const struct mark *mark)
{
    return box_intersection(view->visible, mark_style(view->plot, mark)->window);
}

static struct box ink_box(struct exporter *exporter, const struct mark *mark)
{
    const struct plot *plot = exporter->view->plot;
    const struct box box = mark_box(plot, mark);
    return mark->kind == MARK_STROKE
               ? box_grown(box, exporter_pen(exporter, mark_style(plot, mark))->reach_plu)
               : box;
}

struct box exporter_mark_box(struct exporter *exporter, const struct mark *mark)
{
    const struct view *view = exporter->view;
    if (!mark_is_visible(view->plot, mark))
        return BOX_EMPTY;
    return transform_box(&view->to_page,
                         box_intersection(ink_box(exporter, mark), visible_box(view, mark)));
}

enum blend exporter_blend(const struct exporter *exporter, const struct mark *mark)
{
    const struct view *view = exporter->view;
    const size_t index = view->first_mark + (size_t)(mark - view->plot->marks.items);
    return exporter->blends == NULL ? BLEND_NORMAL : (enum blend)exporter->blends[index];
}

/* The edge of the paper needs no clip. */
struct composite_state exporter_composite(const struct exporter *exporter, const struct mark *mark,
                                          struct box box)
{
    const struct view *view = exporter->view;
    const struct box visible = visible_box(view, mark);
    const struct style *style = mark_style(view->plot, mark);
    struct composite_state composite = {exporter_layer(exporter, mark),
                                        exporter_blend(exporter, mark),
                                        .transparency = style->transparency};
    const struct known_clip *clips = exporter_definitions(exporter)->clips;
    if (style->clip != NO_CLIP && clips != NULL) {
        composite.clip_path = clips[style->clip - 1].id;
        box = box_intersection(box, clips[style->clip - 1].box);
    }
    if (coloring_is_reversed(&exporter->vector_export->coloring) &&
        (composite.blend == BLEND_DARKEN || composite.blend == BLEND_LIGHTEN))
        composite.blend = composite.blend == BLEND_DARKEN ? BLEND_LIGHTEN : BLEND_DARKEN;
    if (!box_contains(visible, box)) {
        const struct page *page = &exporter->output->page;
        const struct box paper = {{0, 0}, {page->width_plu, page->height_plu}};
        composite.clip = transform_box(&view->to_page, visible);
        composite.is_clipped =
            !box_contains(box_grown(composite.clip, CURVE_TOLERANCE_PLU),
                          box_intersection(transform_box(&view->to_page, box), paper));
    }
    return composite;
}

static void draw_ink(struct exporter *exporter, const struct mark *mark)
{
    const struct view *view = exporter->view;
    const struct box box = ink_box(exporter, mark);
    const struct box seen = box_intersection(box, visible_box(view, mark));
    const uint32_t clip = mark_style(view->plot, mark)->clip;
    if (box_is_empty(seen) || !exporter_charge(exporter, MARK_NS) ||
        (clip != NO_CLIP && !prepare_clip(exporter, clip)))
        return;
    if (mark->kind == MARK_STROKE) {
        draw_stroke(exporter, mark, box);
    } else {
        draw_bundle(exporter);
        (mark->kind == MARK_FILL ? draw_fill : draw_image)(exporter, mark, box);
    }
    if ((exporter->output->page.placement_count > 1 || view->plot->images.count > 0) &&
        mark_leaves_ink(view->plot, mark))
        exporter->covered = box_union(exporter->covered, transform_box(&view->to_page, seen));
}

static void draw_mark(struct exporter *exporter, struct mark_place place)
{
    if (exporter->view != &exporter->views[place.view])
        draw_bundle(exporter);
    exporter->view = &exporter->views[place.view];
    const struct plot *plot = exporter->view->plot;
    const struct mark *mark = &plot->marks.items[place.mark];
    /* A document's unseen marks carry the text that is there to be searched, as over a scan. */
    const bool is_visible = mark_is_visible(plot, mark);
    if (!is_visible && !plot->is_document)
        return;
    if (is_visible && exporter_blend(exporter, mark) != BLEND_BY_PIXELS)
        draw_ink(exporter, mark);
    const struct pixel_region *region = region_after(exporter, place);
    if (region != NULL) {
        draw_bundle(exporter);
        draw_region(exporter, region);
    }
    const struct text_run *run = text_run_from(plot, mark);
    if (run != NULL)
        draw_text_run(exporter, run);
    exporter->unpaid_ns += (double)exporter->device->repeated_bytes * REPEATED_BYTE_NS;
    exporter->device->repeated_bytes = 0;
}

static void draw_marks(struct exporter *exporter)
{
    if (exporter->device->gathers_layers) {
        struct mark_place *places = gather_layers(exporter);
        for (size_t i = 0; i < exporter->mark_count && exporter_is_sound(exporter); i++)
            draw_mark(exporter, places[i]);
        free(places);
        return;
    }
    for (uint32_t view = 0; view < exporter->output->page.placement_count; view++)
        for (uint32_t mark = 0;
             mark < exporter->views[view].plot->marks.count && exporter_is_sound(exporter); mark++)
            draw_mark(exporter, (struct mark_place){view, mark});
}

static void free_exporter(struct exporter *exporter)
{
    struct path_buffer *paths[] = {&exporter->outline, &exporter->tips,   &exporter->within,
                                   &exporter->flat,    &exporter->traced, &exporter->pressed};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        path_free(paths[i]);
    for (size_t i = 0; exporter->definitions != NULL && i < exporter->output->page.placement_count;
         i++) {
        free(exporter->definitions[i].patterns);
        free(exporter->definitions[i].glyphs);
        free(exporter->definitions[i].clips);
    }
    free(exporter->definitions);
    free(exporter->views);
    free(exporter->blends);
    buffer_free(&exporter->bitmap.rows);
}

void vector_export_free(struct vector_export *vector_export)
{
    layer_names_free(&vector_export->device->layer_names);
    free(vector_export->glyphs);
}

bool vector_draw_page(struct vector_export *vector_export, const struct output_page *output,
                      struct failure *failure)
{
    const struct page *page = &output->page;
    if (page->placement_count == 0)
        return true;
    struct exporter exporter = {
        .vector_export = vector_export,
        .device = vector_export->device,
        .output = output,
        .failure = failure,
        .views = allocate(page->placement_count, sizeof *exporter.views, failure),
        .definitions = allocate(page->placement_count, sizeof *exporter.definitions, failure),
        .covered = BOX_EMPTY,
    };
    if (exporter.views != NULL && exporter.definitions != NULL) {
        for (size_t i = 0; i < page->placement_count; i++) {
            exporter.views[i] = view_of(page, &page->placements[i]);
            exporter.views[i].first_mark = exporter.mark_count;
            exporter.mark_count += page->placements[i].plot->marks.count;
        }
        /* Marks that do not show cost a look. */
        if (exporter_charge(&exporter, (double)exporter.mark_count * MARK_NS / 4))
            plan_merges(&exporter);
        draw_marks(&exporter);
        draw_bundle(&exporter);
    }
    free_exporter(&exporter);
    return exporter_is_sound(&exporter) && budget_charge(page->budget, exporter.unpaid_ns, failure);
}
