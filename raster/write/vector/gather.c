/*
 * Puts the marks of a page into groups, each of one layer, that give the same picture in their own
 * order. A mark joins the lowest group of its layer that is not under a mark of another colour that
 * it touches; only if there is none does the layer get another. A grid tells which marks are near.
 * Should a page be too crowded to test them all, those in one cell are taken to touch.
 */
#include <stdlib.h>

#include "raster/write/vector/exporter.h"

#define GRID_CELLS 64
#define MIXED_COLORS RGB_CLEAR
#define FEW_VERBS 16

/* The work that may go into telling which marks touch. */
#define STEPS_PER_PAGE (1 << 20)
#define STEPS_PER_ENTRY 4
#define STEP_NS 10

/* What lies there: the highest group, and the colour if all have the same. */
struct grid_cell {
    uint32_t top, rgb;
    uint32_t last_entry; /* counting from 1 */
};

struct cell_entry {
    uint32_t mark;     /* among the placed ones */
    uint32_t previous; /* in its cell */
    uint32_t top;      /* the highest group of this and all previous ones */
};

struct placed_mark {
    struct footprint footprint;
    uint32_t rgb, group;
    uint32_t tested_at; /* the count of placed marks when it was last looked at */
};

struct group_list {
    ARRAY_OF(uint32_t) groups; /* rising */
};

struct gatherer {
    struct exporter *exporter;
    struct point cells_per_plu;
    struct grid_cell cells[GRID_CELLS][GRID_CELLS];
    bool has_one_layer; /* and so one group, whatever touches */
    struct layer_set layers;
    ARRAY_OF(struct group_list) lists; /* for each layer */
    ARRAY_OF(size_t) sizes;            /* of each group */

    struct touch_test test;
    ARRAY_OF(struct placed_mark) placed; /* these two are kept up while the test has steps left */
    ARRAY_OF(struct cell_entry) entries;

    /* The mark in hand is gone over twice: to find the lowest group, and to note its own. */
    struct placed_mark mark;
    uint32_t lowest;
    struct cell_box {
        int left, right, bottom, top;
    } boxes[FEW_VERBS];
    size_t box_count;
};

static bool hides(const struct gatherer *gatherer, uint32_t group, uint32_t rgb)
{
    return group > gatherer->lowest && (rgb != gatherer->mark.rgb || rgb == MIXED_COLORS);
}

static void look_at(struct gatherer *gatherer, const struct grid_cell *cell)
{
    if (!hides(gatherer, cell->top, cell->rgb))
        return;
    for (uint32_t number = cell->last_entry; gatherer->test.steps_left > 0;) {
        if (number == 0 || gatherer->entries.items[number - 1].top <= gatherer->lowest)
            return;
        const struct cell_entry *entry = &gatherer->entries.items[number - 1];
        struct placed_mark *other = &gatherer->placed.items[entry->mark];
        if (other->tested_at != gatherer->placed.count &&
            hides(gatherer, other->group, other->rgb) &&
            marks_may_touch(gatherer->exporter, &gatherer->test, &gatherer->mark.footprint,
                            &other->footprint))
            gatherer->lowest = other->group;
        other->tested_at = (uint32_t)gatherer->placed.count;
        number = entry->previous;
        gatherer->test.steps_left--;
    }
    gatherer->lowest = cell->top > gatherer->lowest ? cell->top : gatherer->lowest;
}

static void add_to(struct gatherer *gatherer, struct grid_cell *cell)
{
    const struct placed_mark *mark = &gatherer->mark;
    cell->rgb = cell->top == 0 || cell->rgb == mark->rgb ? mark->rgb : MIXED_COLORS;
    cell->top = cell->top > mark->group ? cell->top : mark->group;
    if (gatherer->test.steps_left <= 0)
        return;
    gatherer->test.steps_left -= STEPS_PER_ENTRY;
    const struct cell_entry entry = {(uint32_t)gatherer->placed.count - 1, cell->last_entry,
                                     cell->top};
    if (array_push(gatherer->entries, entry, gatherer->exporter->failure))
        cell->last_entry = (uint32_t)gatherer->entries.count;
}

static int cell_along(double position_plu, double cells_per_plu)
{
    return (int)clamp(position_plu * cells_per_plu, 0, GRID_CELLS - 1);
}

static void list_box(struct gatherer *gatherer, struct box box)
{
    const struct point scale = gatherer->cells_per_plu;
    const struct cell_box cells = {cell_along(box.min.x, scale.x), cell_along(box.max.x, scale.x),
                                   cell_along(box.min.y, scale.y), cell_along(box.max.y, scale.y)};
    gatherer->boxes[gatherer->box_count++] = cells;
}

/* A frame does not lie over what is inside it, so a short path is taken line by line. */
static void list_mark(struct gatherer *gatherer, const struct mark *mark)
{
    struct path_room room;
    const struct view *view = gatherer->exporter->view;
    const struct box box = gatherer->mark.footprint.box;
    const bool is_small = box_width(box) * gatherer->cells_per_plu.x < 2 &&
                          box_height(box) * gatherer->cells_per_plu.y < 2;
    gatherer->box_count = 0;
    if (is_small || !gatherer->mark.footprint.is_stroke || mark_style(view->plot, mark)->is_label ||
        mark->range.verb_count > FEW_VERBS) {
        list_box(gatherer, box);
        return;
    }
    const double reach_plu =
        exporter_pen(gatherer->exporter, mark_style(view->plot, mark))->reach_plu * view->scale;
    struct path path = mark_path(view->plot, mark, &room);
    for (struct path_step step = {0}; path_next(&path, &step);) {
        const struct box line = transform_box(&view->to_page, path_step_box(&step));
        if (step.verb != PATH_MOVE)
            list_box(gatherer, box_intersection(box_grown(line, reach_plu), box));
    }
}

static void visit_cells(struct gatherer *gatherer)
{
    for (const struct cell_box *box = gatherer->boxes; box < gatherer->boxes + gatherer->box_count;
         box++) {
        gatherer->exporter->unpaid_ns +=
            (box->right - box->left + 1.0) * (box->top - box->bottom + 1) * CELL_NS;
        for (int y = box->bottom; y <= box->top; y++)
            for (int x = box->left; x <= box->right; x++)
                if (gatherer->mark.group == 0)
                    look_at(gatherer, &gatherer->cells[y][x]);
                else
                    add_to(gatherer, &gatherer->cells[y][x]);
    }
}

/* What all its ink is painted with. A shade may depend on a line's width, as in a hatch. */
static uint32_t color_of(struct exporter *exporter, const struct mark *mark)
{
    const struct style *style = mark_style(exporter->view->plot, mark);
    if (mark->kind == MARK_IMAGE || style->ink.pattern != NO_PATTERN ||
        exporter_blend(exporter, mark) != BLEND_NORMAL)
        return MIXED_COLORS;
    struct shape line = {0}, area = {0};
    ink_select(exporter, mark,
               exporter_pen(exporter, style)->stroke.width_plu * exporter->view->scale, &line);
    if (mark->kind == MARK_STROKE)
        return line.rgb;
    ink_select(exporter, mark, INFINITY, &area);
    return style->hatch.spacing_plu == 0 || line.rgb == area.rgb ? area.rgb : MIXED_COLORS;
}

static bool choose_group(struct gatherer *gatherer, int32_t layer)
{
    struct failure *failure = gatherer->exporter->failure;
    uint32_t number;
    if (!layer_set_number(&gatherer->layers, layer, &number, failure) ||
        (number == gatherer->lists.count &&
         !array_push(gatherer->lists, ((struct group_list){0}), failure)))
        return false;
    struct group_list *list = &gatherer->lists.items[number];
    size_t index = list->groups.count;
    for (size_t low = 0; low < index;) {
        const size_t middle = (low + index) / 2;
        if (list->groups.items[middle] < gatherer->lowest)
            low = middle + 1;
        else
            index = middle;
    }
    if (index == list->groups.count &&
        !(array_push(gatherer->sizes, 0, failure) &&
          array_push(list->groups, (uint32_t)gatherer->sizes.count - 1, failure)))
        return false;
    gatherer->mark.group = list->groups.items[index];
    return true;
}

/* Leaves the mark's group in the gatherer. One that does not show is in group 0. */
static void place_mark(struct gatherer *gatherer, struct mark_place place)
{
    struct exporter *exporter = gatherer->exporter;
    const struct view *view = exporter->view = &exporter->views[place.view];
    const struct mark *mark = &view->plot->marks.items[place.mark];
    const struct pixel_region *region = region_after(exporter, place);
    const struct box box = region != NULL ? region->box : exporter_mark_box(exporter, mark);
    gatherer->lowest = 0;
    gatherer->mark = (struct placed_mark){
        .footprint = {box, place, .is_stroke = mark->kind == MARK_STROKE && region == NULL}};
    if (box_is_empty(box))
        return;
    if (gatherer->has_one_layer) {
        choose_group(gatherer, exporter_layer(exporter, mark));
        return;
    }
    gatherer->mark.rgb = region != NULL ? MIXED_COLORS : color_of(exporter, mark);
    list_mark(gatherer, mark);
    visit_cells(gatherer);
    if (choose_group(gatherer, region != NULL ? LAYER_IMAGES : exporter_layer(exporter, mark)) &&
        (gatherer->test.steps_left <= 0 ||
         array_push(gatherer->placed, gatherer->mark, exporter->failure)))
        visit_cells(gatherer);
}

static bool has_one_layer(struct exporter *exporter)
{
    int32_t first_layer = 0;
    for (uint32_t i = 0; i < exporter->output->page.placement_count; i++) {
        const struct view *view = exporter->view = &exporter->views[i];
        for (uint32_t mark = 0; mark < view->plot->marks.count; mark++) {
            const int32_t layer = exporter_layer(exporter, &view->plot->marks.items[mark]);
            first_layer = view->first_mark + mark == 0 ? layer : first_layer;
            if (layer != first_layer)
                return false;
        }
    }
    return true;
}

static void sort_marks(struct gatherer *gatherer, uint32_t *groups, struct mark_place *places)
{
    struct exporter *exporter = gatherer->exporter;
    const size_t view_count = exporter->output->page.placement_count;
    for (uint32_t view = 0; view < view_count; view++) {
        for (uint32_t mark = 0; mark < exporter->views[view].plot->marks.count; mark++) {
            const double steps_before = gatherer->test.steps_left;
            place_mark(gatherer, (struct mark_place){view, mark});
            if (!exporter_charge(exporter,
                                 MARK_NS + (steps_before - gatherer->test.steps_left) * STEP_NS))
                return;
            groups[exporter->views[view].first_mark + mark] = gatherer->mark.group;
            gatherer->sizes.items[gatherer->mark.group]++;
        }
    }
    size_t *starts = gatherer->sizes.items;
    for (size_t i = 0, start = 0; i < gatherer->sizes.count; i++) {
        const size_t size = starts[i];
        starts[i] = start;
        start += size;
    }
    for (uint32_t view = 0; view < view_count; view++)
        for (uint32_t mark = 0; mark < exporter->views[view].plot->marks.count; mark++)
            places[starts[*groups++]++] = (struct mark_place){view, mark};
}

struct mark_place *gather_layers(struct exporter *exporter)
{
    struct failure *failure = exporter->failure;
    struct gatherer *gatherer = allocate(1, sizeof *gatherer, failure);
    if (gatherer == NULL)
        return NULL;
    gatherer->exporter = exporter;
    gatherer->has_one_layer = exporter->region_count == 0 && has_one_layer(exporter);
    gatherer->test.steps_left = STEPS_PER_PAGE;
    gatherer->cells_per_plu = (struct point){GRID_CELLS / exporter->output->page.width_plu,
                                             GRID_CELLS / exporter->output->page.height_plu};
    uint32_t *groups = allocate(exporter->mark_count + 1, sizeof *groups, failure);
    struct mark_place *places = allocate(exporter->mark_count + 1, sizeof *places, failure);
    if (groups != NULL && places != NULL && array_push(gatherer->sizes, 0, failure))
        sort_marks(gatherer, groups, places);
    for (size_t i = 0; i < gatherer->lists.count; i++)
        free(gatherer->lists.items[i].groups.items);
    free(gatherer->lists.items);
    free(gatherer->sizes.items);
    free(gatherer->placed.items);
    free(gatherer->entries.items);
    for (size_t i = 0; i < COUNT_OF(gatherer->test.lines); i++)
        free(gatherer->test.lines[i].items);
    free(gatherer->layers.list.items);
    free(gatherer);
    free(groups);
    return places;
}
