#include "filter/app/web/preview.h"

#include <stdlib.h>

#include "filter/app/web/visit.h"
#include "raster/base/warning_log.h"

struct preview {
    atomic_uint user_count;
    pthread_mutex_t lock;
    atomic_bool is_dropped;
    struct plot_list plots;
    ARRAY_OF(struct page) pages; /* each owns its placements */
    struct look look;
};

/* Warnings wait until it is known which page of which part they are about. */
struct maker {
    struct preview *preview;
    const struct order *order;
    struct text_writer *out;
    struct warning_log waiting;
    size_t waiting_part;
};

/* With no page number they are of the part as a whole, and with no part, of the job. */
static void put_notes(struct maker *self, uint32_t page_number, const char *error)
{
    struct text_writer *out = self->out;
    if (page_number == 0 && self->waiting.count == 0 && error == NULL)
        return;
    json_open(out, NULL, '{');
    if (self->waiting_part < (size_t)self->order->parts.count)
        json_number(out, "part", (double)self->waiting_part);
    if (page_number > 0)
        json_number(out, "page", page_number);
    if (error != NULL)
        json_text(out, "error", error);
    json_open(out, "warnings", '[');
    for (size_t i = 0; i < self->waiting.count; i++)
        json_text(out, NULL, self->waiting.items[i].message);
    json_close(out, ']');
    json_close(out, '}');
    warning_log_free(&self->waiting);
    self->waiting = (struct warning_log){0};
}

static void follow_part(struct maker *self)
{
    if (self->waiting_part != self->order->sources.index)
        put_notes(self, 0, NULL);
    self->waiting_part = self->order->sources.index;
}

static void take_warning(void *listener, int64_t offset, const char *message)
{
    struct maker *self = listener;
    follow_part(self);
    warning_log_add(&self->waiting, offset, message, self->out->failure);
}

static void after_plot(void *listener, uint32_t page_number)
{
    follow_part(listener);
    put_notes(listener, page_number, NULL);
}

static void leave_out(void *listener, const struct failure *failure)
{
    follow_part(listener);
    put_notes(listener, 0, failure->message);
}

static bool hold_page(void *listener, const struct output_page *given, struct failure *failure)
{
    struct preview *preview = ((struct maker *)listener)->preview;
    struct page page = given->page;
    if (!array_reserve(preview->pages, 1, failure) ||
        page_transform(&page, TRANSFORM_IDENTITY, failure) == NULL)
        return false;
    preview->pages.items[preview->pages.count++] = page;
    return true;
}

static void put_sheet(struct text_writer *out, const struct page *page,
                      const struct placement *placement)
{
    const struct transform *pose = &placement->plot_to_page;
    const struct box whole = transform_box(pose, placement->sheet);
    const struct box box =
        box_intersection(whole, (struct box){{0, 0}, {page->width_plu, page->height_plu}});
    if (placement->plot->origin.input_number == 0 || box_is_empty(box))
        return;
    json_open(out, NULL, '{');
    json_number(out, "part", placement->plot->origin.input_number - 1);
    json_number(out, "page", placement->plot->origin.page_number);
    json_number(out, "x_mm", box.min.x / PLU_PER_MM);
    json_number(out, "y_mm", (page->height_plu - box.max.y) / PLU_PER_MM);
    json_number(out, "width_mm", box_width(box) / PLU_PER_MM);
    json_number(out, "height_mm", box_height(box) / PLU_PER_MM);
    json_number(out, "own_width_mm", box_width(placement->sheet) / PLU_PER_MM);
    json_number(out, "own_height_mm", box_height(placement->sheet) / PLU_PER_MM);
    json_number(out, "scale", transform_scale(pose));
    json_flag(out, "is_turned", pose->xx == 0);
    json_flag(out, "is_mirrored", pose->xx * pose->yy < pose->xy * pose->yx);
    json_close(out, '}');
}

static void put_pages(struct text_writer *out, const struct preview *preview)
{
    json_open(out, "pages", '[');
    for (size_t i = 0; i < preview->pages.count; i++) {
        const struct page *page = &preview->pages.items[i];
        json_open(out, NULL, '{');
        json_number(out, "width_mm", page->width_plu / PLU_PER_MM);
        json_number(out, "height_mm", page->height_plu / PLU_PER_MM);
        json_open(out, "sheets", '[');
        for (size_t k = 0; k < page->placement_count; k++)
            put_sheet(out, page, &page->placements[k]);
        json_close(out, ']');
        json_close(out, '}');
    }
    json_close(out, ']');
}

struct preview *preview_make(struct order *order, struct text_writer *out, struct failure *failure)
{
    struct preview *preview = allocate(1, sizeof *preview, failure);
    if (preview == NULL)
        return NULL;
    *preview = (struct preview){1, PTHREAD_MUTEX_INITIALIZER, .look = order_look(order)};
    struct maker maker = {preview, order, out, .waiting_part = SIZE_MAX};
    order->context.reporter = (struct reporter){.warn = take_warning, .listener = &maker};
    order->sources.leave_out = leave_out;
    order->sources.listener = &maker;
    struct job_setup setup = order_setup(order);
    setup.watcher = (struct job_watcher){hold_page, .listener = &maker, .after_plot = after_plot};
    setup.work = WORK_LAY_OUT;
    setup.kept_plots = &preview->plots;
    struct job_result result = {0};
    struct failure own = {0};
    json_open(out, "notes", '[');
    const bool is_laid_out = job_write(&setup, &result, &own);
    follow_part(&maker);
    put_notes(&maker, 0, is_laid_out ? NULL : own.message);
    json_close(out, ']');
    json_paper(out, "paper", result.totals.paper);
    put_pages(out, preview);
    order->context.reporter = (struct reporter){0};
    order->sources.listener = NULL;
    if (keep_going(&order->context, failure))
        return preview;
    preview_release(preview);
    return NULL;
}

bool preview_draw(struct preview *preview, size_t page_index, struct box part_mm, uint32_t width_px,
                  const struct context *context, struct buffer *png, struct failure *failure)
{
    if (page_index >= preview->pages.count)
        return fail_usage(failure, "there is no such page");
    const struct page *page = &preview->pages.items[page_index];
    const struct transform to_page = {PLU_PER_MM, 0, 0, -PLU_PER_MM, 0, page->height_plu};
    const struct box part =
        box_intersection(transform_box(&to_page, part_mm),
                         (struct box){{0, 0}, {page->width_plu, page->height_plu}});
    return keep_going(context, failure) &&
           draw_picture(page, &preview->look, part, width_px, context, png, failure);
}

const atomic_bool *preview_begin_drawing(struct preview *preview)
{
    pthread_mutex_lock(&preview->lock);
    return &preview->is_dropped;
}

void preview_end_drawing(struct preview *preview)
{
    pthread_mutex_unlock(&preview->lock);
}

void preview_drop(struct preview *preview)
{
    if (preview != NULL)
        atomic_store(&preview->is_dropped, true);
    preview_release(preview);
}

struct preview *preview_keep(struct preview *preview)
{
    if (preview != NULL)
        atomic_fetch_add(&preview->user_count, 1);
    return preview;
}

void preview_release(struct preview *preview)
{
    if (preview == NULL || atomic_fetch_sub(&preview->user_count, 1) > 1)
        return;
    for (size_t i = 0; i < preview->pages.count; i++)
        free((void *)preview->pages.items[i].placements);
    free(preview->pages.items);
    plot_list_free(&preview->plots);
    free(preview);
}
