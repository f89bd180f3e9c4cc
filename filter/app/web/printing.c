/* From a browser's files to a job: uploads, the preview, printing, and a PDF. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "filter/app/queue/settings.h"
#include "filter/app/web/baskets.h"
#include "filter/app/web/handlers.h"

enum { BLOCK_BYTES = 64 * 1024 };

static struct baskets *baskets_of(const struct visit *visit)
{
    return visit->client->door->baskets;
}

/* Runs an action on the form's basket. */
static bool with_basket(struct visit *visit,
                        bool (*act)(struct visit *visit, struct basket *basket))
{
    struct basket *basket = basket_find(baskets_of(visit), visit->client->origin,
                                        fields_text(&visit->form, "basket"), &visit->failure);
    if (basket == NULL)
        return visit->refusal = HTTP_STATUS_GONE, false;
    const bool is_done = act(visit, basket);
    basket_release(basket);
    return is_done;
}

/* ---- Files ---- */

static bool announce(struct visit *visit, struct basket *basket)
{
    size_t number;
    if (!basket_announce(basket, fields_text(&visit->form, "name"),
                         (uint64_t)fields_number(&visit->form, "size"), &number, &visit->failure))
        return false;
    json_text(&visit->out, "basket", basket_id(basket));
    json_number(&visit->out, "file", (double)number);
    return true;
}

bool announce_file(struct visit *visit)
{
    if (fields_text(&visit->form, "basket")[0] != '\0')
        return with_basket(visit, announce);
    struct basket *basket =
        basket_create(baskets_of(visit), visit->client->origin, &visit->failure);
    if (basket == NULL)
        return false;
    const bool is_announced = announce(visit, basket);
    if (!is_announced)
        basket_discard(basket);
    basket_release(basket);
    return is_announced;
}

static bool receive(struct visit *visit, struct basket *basket)
{
    return basket_receive(basket, (size_t)fields_number(&visit->form, "file"), visit->client,
                          &visit->failure);
}

bool receive_file(struct visit *visit)
{
    return with_basket(visit, receive);
}

static bool remove_one(struct visit *visit, struct basket *basket)
{
    basket_remove(basket, (size_t)fields_number(&visit->form, "file"));
    return true;
}

bool remove_file(struct visit *visit)
{
    return with_basket(visit, remove_one);
}

static bool discard(struct visit *visit, struct basket *basket)
{
    (void)visit;
    basket_discard(basket);
    return true;
}

bool discard_files(struct visit *visit)
{
    return with_basket(visit, discard);
}

/* ---- Sets ---- */

static bool read_order(struct visit *visit, struct basket *basket, const atomic_bool *cancel,
                       struct order *order)
{
    struct failure *failure = &visit->failure;
    fields_take_prefixed(&order->options, "option:", &visit->form);
    for (int i = 0; i < order->options.count; i++)
        if (!is_option_of_jobs(order->options.items[i].name))
            return fail_usage(failure, "a job has no option '%s'", order->options.items[i].name);
    queue_lock(visit->queue);
    const struct printer *printer =
        fields_number(&visit->form, "printer") != 0 ? visit_printer(visit) : NULL;
    if (printer != NULL)
        fields_add(&order->settings, &printer->settings);
    queue_unlock(visit->queue);
    fields_set(&order->options, OPTION_WAS_PREVIEWED, "true");
    return failure->kind == FAILURE_NONE &&
           basket_list_parts(basket, fields_text(&visit->form, "sheets"), &order->parts, failure) &&
           order_prepare(order, visit->queue, basket_descriptor(basket), cancel, failure);
}

static bool lay_out(struct visit *visit, struct basket *basket)
{
    struct order order = {0};
    atomic_bool is_superseded = false;
    struct preview *preview = NULL;
    json_number(&visit->out, "layout", basket_begin_layout(basket, &is_superseded));
    if (read_order(visit, basket, &is_superseded, &order)) {
        baskets_begin_work(baskets_of(visit), WORK_OF_LAYOUT);
        preview = preview_make(&order, &visit->out, &visit->failure);
        baskets_end_work(baskets_of(visit), WORK_OF_LAYOUT);
    }
    basket_end_layout(basket, &is_superseded, preview);
    order_free(&order);
    return visit->failure.kind == FAILURE_NONE;
}

bool lay_out_set(struct visit *visit)
{
    return with_basket(visit, lay_out);
}

static double millimetres(const struct visit *visit, const char *name)
{
    const double length_mm = strtod(fields_text(&visit->form, name), NULL);
    return isfinite(length_mm) ? length_mm : 0;
}

static bool draw(struct visit *visit, struct basket *basket)
{
    struct preview *preview =
        basket_preview(basket, (uint32_t)fields_number(&visit->form, "layout"));
    if (preview == NULL)
        return visit->refusal = HTTP_STATUS_NOT_FOUND,
               fail(&visit->failure, "the preview is out of date; preview the files again");
    const struct box part_mm = {{millimetres(visit, "left"), millimetres(visit, "top")},
                                {millimetres(visit, "right"), millimetres(visit, "bottom")}};
    const struct state_path folder = state_path(visit->queue, "temporary");
    const struct context context =
        queue_job_context(visit->queue, &folder, preview_begin_drawing(preview));
    baskets_begin_work(baskets_of(visit), WORK_OF_PICTURE);
    const bool is_drawn = preview_draw(preview, (size_t)fields_number(&visit->form, "page"),
                                       part_mm, (uint32_t)fields_number(&visit->form, "pixels"),
                                       &context, &visit->out.text, &visit->failure);
    baskets_end_work(baskets_of(visit), WORK_OF_PICTURE);
    preview_end_drawing(preview);
    if (visit->failure.kind == FAILURE_CANCELLED)
        visit->refusal = HTTP_STATUS_NOT_FOUND;
    preview_release(preview);
    return is_drawn;
}

bool draw_set(struct visit *visit)
{
    return with_basket(visit, draw);
}

static bool copy_part(const struct visit *visit, const struct order *order, struct part part,
                      struct upload *upload, struct failure *failure)
{
    uint8_t block[BLOCK_BYTES];
    for (uint64_t done = 0; done < part.size_bytes;) {
        const ssize_t count = pread(order->sources.descriptor, block,
                                    (size_t)lesser(sizeof block, (double)(part.size_bytes - done)),
                                    (off_t)(part.start_bytes + done));
        if (count <= 0)
            return fail_errno(failure, "cannot read an upload");
        if (!upload_write(upload, visit->queue, block, (size_t)count, failure))
            return false;
        done += (uint64_t)count;
    }
    return true;
}

/* Each file once, however many parts it is in. */
static bool copy_files(struct visit *visit, const struct order *order, struct upload *upload,
                       struct fields *parts, size_t *file_count)
{
    struct fields starts = {0};
    bool is_copied = true;
    for (size_t i = 0; is_copied && i < (size_t)order->parts.count; i++) {
        struct part part = part_at(&order->parts, i);
        char key[sizeof "18446744073709551615"];
        snprintf(key, sizeof key, "%llu", (unsigned long long)part.start_bytes);
        if (fields_get(&starts, key) == NULL) {
            fields_set_number(&starts, key, (int64_t)upload->size_bytes);
            is_copied = copy_part(visit, order, part, upload, &visit->failure);
        }
        part.start_bytes = (uint64_t)fields_number(&starts, key);
        parts_add(parts, &part);
    }
    *file_count = (size_t)starts.count;
    fields_free(&starts);
    return is_copied && upload_finish(upload, &visit->failure);
}

/* What was shown is what is printed, so the printer must be as it was then. */
static bool add_job(struct visit *visit, const struct job_request *request, struct upload *upload)
{
    queue_lock(visit->queue);
    struct printer *printer = visit_printer(visit);
    const struct queued_job *job =
        printer != NULL && (fields_number(&visit->form, "version") == printer->page_change_count ||
                            fail(&visit->failure, "the printer's paper or settings have just "
                                                  "changed; look at the preview again"))
            ? printer_add_job(printer, request, upload, &visit->failure)
            : NULL;
    if (job != NULL)
        json_number(&visit->out, "job", job->number);
    queue_unlock(visit->queue);
    return job != NULL;
}

static bool print(struct visit *visit, struct basket *basket)
{
    struct order order = {0};
    struct upload upload = {0};
    struct fields parts = {0};
    size_t file_count;
    bool is_added = read_order(visit, basket, NULL, &order) &&
                    copy_files(visit, &order, &upload, &parts, &file_count);
    if (is_added) {
        char name[2 * NAME_BYTES];
        const char *first = part_at(&parts, 0).name;
        if (file_count > 1)
            snprintf(name, sizeof name, "%s and %zu more", first, file_count - 1);
        is_added = add_job(visit,
                           &(struct job_request){file_count > 1 ? name : first, visit_user(visit),
                                                 visit->client->origin, &order.options, &parts},
                           &upload);
    }
    /* So that a page which missed the answer cannot print the set again. */
    if (is_added)
        basket_discard(basket);
    upload_close(&upload);
    fields_free(&parts);
    order_free(&order);
    return is_added;
}

bool print_set(struct visit *visit)
{
    return with_basket(visit, print);
}

static bool convert(struct visit *visit, struct basket *basket)
{
    struct order order = {0};
    bool is_written = read_order(visit, basket, &visit->client->door->is_stopping, &order) &&
                      spool_open(&visit->file, &order.context, "a PDF", &visit->failure);
    if (is_written) {
        order.ticket.target.format = format_named("pdf");
        struct job_setup setup = order_setup(&order);
        setup.destination.sink = visit->file.sink;
        baskets_begin_work(baskets_of(visit), WORK_OF_LAYOUT);
        is_written =
            job_write(&setup, NULL, &visit->failure) && spool_rewind(&visit->file, &visit->failure);
        baskets_end_work(baskets_of(visit), WORK_OF_LAYOUT);
    }
    order_free(&order);
    return is_written;
}

bool convert_set(struct visit *visit)
{
    return with_basket(visit, convert);
}
