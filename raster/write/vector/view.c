#include "raster/write/vector/view.h"

#include "raster/write/target.h"

struct view view_of(const struct page *page, const struct placement *placement)
{
    const struct box paper = {{0, 0}, {page->width_plu, page->height_plu}};
    const struct transform to_plot = transform_inverse(placement->plot_to_page);
    return (struct view){
        .plot = placement->plot,
        .to_page = placement->plot_to_page,
        .scale = transform_scale(&placement->plot_to_page),
        .visible = transform_box(&to_plot, box_intersection(paper, placement->clip)),
        .safe =
            transform_box(&to_plot, box_grown(paper, greater(page->width_plu, page->height_plu))),
    };
}

struct coloring coloring_of(const struct document_setup *setup)
{
    const struct tone tone =
        write_tone(setup->options, setup->target->format, setup->target->color);
    return (struct coloring){setup->target->color, tone.is_negative, tone_curve_of(&tone),
                             tone.paper, tone.paper_rgb};
}

struct ink coloring_ink(const struct coloring *coloring, const struct style *style,
                        double width_plu)
{
    return coloring->mode == COLOR_MONO ? ink_on_mono(style, width_plu) : style->ink;
}

const struct text_run *text_run_from(const struct plot *plot, const struct mark *mark)
{
    const size_t index = (size_t)(mark - plot->marks.items);
    size_t low = 0, high = mark_style(plot, mark)->is_label ? plot->text_runs.count : 0;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const struct text_run *run = &plot->text_runs.items[middle];
        if (run->first_mark == index)
            return run;
        if (run->first_mark < index)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

bool text_run_is_stacked(const struct plot *plot, const struct text_run *run)
{
    const struct text_character *last = text_run_characters(plot, run) + run->character_count - 1;
    const struct point way = {last->x_plu, last->y_plu};
    return point_dot(way, run->across) < 0.99 * point_length(way);
}

static struct point pressed(struct box box, struct point point)
{
    return (struct point){clamp(point.x, box.min.x, box.max.x),
                          clamp(point.y, box.min.y, box.max.y)};
}

/* Bends the line wherever it crosses the line of a side. */
static bool press_line(struct box box, struct point from, struct point to, struct path_buffer *out,
                       struct failure *failure)
{
    const struct point run = point_sub(to, from);
    const double crossings[] = {(box.min.x - from.x) / run.x, (box.max.x - from.x) / run.x,
                                (box.min.y - from.y) / run.y, (box.max.y - from.y) / run.y};
    for (double reached = 0; reached < 1;) {
        double next = 1;
        for (size_t i = 0; i < COUNT_OF(crossings); i++)
            if (crossings[i] > reached && crossings[i] < next)
                next = crossings[i];
        if (!path_line(out, pressed(box, next < 1 ? point_between(from, to, next) : to), failure))
            return false;
        reached = next;
    }
    return true;
}

bool press_into(struct box box, struct path polyline, bool is_area, struct path_buffer *out,
                struct failure *failure)
{
    bool ok = true;
    struct point start = {0, 0};
    for (struct path_step step = {0}; ok && path_next(&polyline, &step);) {
        if (step.verb == PATH_MOVE)
            start = step.to;
        ok = step.verb == PATH_MOVE ? path_move(out, pressed(box, step.to), failure)
                                    : press_line(box, step.from, step.to, out, failure);
        if (step.verb == PATH_CLOSE)
            ok = ok && path_close(out, failure);
        else if (is_area && (polyline.verb_count == 0 || polyline.verbs[0] == PATH_MOVE))
            ok = ok && press_line(box, step.to, start, out, failure);
    }
    return ok;
}
