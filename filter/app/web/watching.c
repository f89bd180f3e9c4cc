/* The printers and their queues, as anyone may see them, and what a job's owner may do. */
#include <fcntl.h>
#include <unistd.h>

#include "filter/app/door/access.h"
#include "filter/app/door/describe.h"
#include "filter/app/queue/papers.h"
#include "filter/app/queue/settings.h"
#include "filter/app/web/baskets.h"
#include "filter/app/web/handlers.h"
#include "raster/base/text.h"

#define LISTED_WAITING_MAX 200
#define LISTED_ENDED_MAX 20
#define JOB_PICTURE_PX 128

static bool may_handle(const struct visit *visit, const struct queued_job *job)
{
    return access_owns(visit->client, visit_user(visit), job) ||
           access_as_admin(visit->client) == HTTP_STATUS_OK;
}

static bool has_file(const struct queued_job *job)
{
    return job->has_kept_file || job->state == JOB_WAITING || job->state == JOB_SENDING;
}

static bool is_surveyed(const struct printer *printer, const struct queued_job *job)
{
    return job->survey.stamp == printer->page_change_count + 1 ||
           (job->survey.stamp > 0 && job_has_ended(job));
}

static void put_job(struct visit *visit, const struct printer *printer,
                    const struct queued_job *job)
{
    static const char *const states[] = {"arriving",  "waiting",   "printing",
                                         "completed", "cancelled", "failed"};
    struct text_writer *out = &visit->out;
    json_open(out, NULL, '{');
    json_number(out, "number", job->number);
    json_text(out, "name", job->name);
    json_text(out, "user", job->user);
    json_number(out, "created_s", (double)job->created_us / 1e6);
    json_text(out, "state", job_is_held(job) ? "held" : states[job->state]);
    if (job_is_held(job) && !job->is_held_as_new && job->held_until_s != HELD_FOR_EVER)
        json_number(out, "held_until_s", (double)job->held_until_s);
    json_text(out, "message", job->message);
    if (job->state == JOB_WAITING && is_surveyed(printer, job))
        json_text(out, "warning", job->survey.warning);
    json_number(out, "sent_pages", job->sent_page_count);
    if (job->state == JOB_SENDING)
        json_number(out, "page_percent", atomic_load(&printer->page_percent));
    if (job_has_ended(job) || is_surveyed(printer, job))
        json_paper(out, "paper", job_has_ended(job) ? job->paper : job->survey.paper);
    json_flag(out, "has_file", has_file(job));
    json_flag(out, "is_own", may_handle(visit, job));
    json_close(out, '}');
}

static void put_jobs(struct visit *visit, const struct printer *printer)
{
    json_open(&visit->out, "jobs", '[');
    for (size_t i = 0, count = 0; i < printer->jobs.count; i++)
        if (!job_has_ended(printer->jobs.items[i]) && count++ < LISTED_WAITING_MAX)
            put_job(visit, printer, printer->jobs.items[i]);
    for (size_t i = printer->jobs.count, count = 0; i-- > 0;)
        if (job_has_ended(printer->jobs.items[i]) && count++ < LISTED_ENDED_MAX)
            put_job(visit, printer, printer->jobs.items[i]);
    json_close(&visit->out, ']');
}

static void put_model_and_paper(struct text_writer *out, const struct fields *settings)
{
    const struct rtl_model *model = rtl_model_named(fields_text(settings, SETTING_DRIVER));
    struct media_size loaded;
    if (model == NULL ||
        !media_loaded(model, fields_get(settings, SETTING_MEDIA), &loaded, &(struct failure){0}))
        return;
    json_text(out, "model", model->title);
    json_flag(out, "has_color", model->finest_color_dpi > 0);
    json_number(out, "paper_width_mm", (double)loaded.width_units / UNITS_PER_MM);
    json_number(out, "paper_length_mm",
                loaded.is_roll ? 0 : (double)loaded.length_units / UNITS_PER_MM);
}

static void put_printer(struct visit *visit, const struct printer *printer)
{
    struct text_writer *out = &visit->out;
    const struct printer_status status = status_of_printer(printer);
    const struct url_name name = url_name_of(printer_name(printer));
    json_open(out, NULL, '{');
    json_number(out, "id", printer->id);
    json_text(out, "name", printer_name(printer));
    json_text(out, "url_name", name.text);
    json_text(out, "ipp_address", own_url(visit->client, "ipp", "/ipp/print/%s", name.text).text);
    if (visit->client->door->is_shared)
        json_number(out, "raw_port", RAW_PORT_BEFORE_FIRST + printer->id);
    json_text(out, "reason", status.reason);
    json_text(out, "message", status.message);
    json_number(out, "waiting", status.waiting_count);
    json_number(out, "version", printer->page_change_count);
    put_model_and_paper(out, &printer->settings);
    json_open(out, "settings", '{');
    for (int i = 0; i < printer->settings.count; i++)
        json_text(out, printer->settings.items[i].name, printer->settings.items[i].value);
    json_close(out, '}');
    put_jobs(visit, printer);
    json_close(out, '}');
}

bool tell_state(struct visit *visit)
{
    struct text_writer *out = &visit->out;
    json_text(out, "token", visit->client->form_token);
    if (visit->client->door->is_shared)
        json_text(out, "host",
                  visit->client->door->alias[0] != '\0' ? visit->client->door->alias
                                                        : visit->client->door->whole_name);
    json_text(out, "account", visit->client->account_name);
    queue_lock(visit->queue);
    json_number(out, "default_printer", visit->queue->default_printer_id);
    json_open(out, "printers", '[');
    for (size_t i = 0; i < visit->queue->printers.count; i++)
        put_printer(visit, visit->queue->printers.items[i]);
    json_close(out, ']');
    queue_unlock(visit->queue);
    return true;
}

/* With the queue locked. */
static struct queued_job *own_job(struct visit *visit, struct printer **printer)
{
    if ((*printer = visit_printer(visit)) == NULL)
        return NULL;
    struct queued_job *job = printer_job(*printer, (uint32_t)fields_number(&visit->form, "job"));
    if (job != NULL && may_handle(visit, job))
        return job;
    visit->refusal = job != NULL ? HTTP_STATUS_FORBIDDEN : HTTP_STATUS_NOT_FOUND;
    failure_set(&visit->failure, FAILURE_JOB,
                job != NULL ? "that is for the job's owner or an administrator"
                            : "the job is no longer listed");
    return NULL;
}

struct surveyor {
    struct order order;
    struct survey survey;
};

static void take_warning(void *listener, int64_t offset, const char *message)
{
    struct survey *survey = listener;
    (void)offset;
    if (survey->warning[0] == '\0')
        text_copy_printable(survey->warning, sizeof survey->warning, message);
}

/* The picture is of the drawings, without the roll beside them. */
static bool draw_first_page(void *listener, const struct output_page *given,
                            struct failure *failure)
{
    struct surveyor *self = listener;
    const struct page *page = &given->page;
    struct box part = BOX_EMPTY;
    for (size_t i = 0; given->number == 1 && i < page->placement_count; i++)
        if (page->placements[i].plot->origin.input_number > 0)
            part = box_union(
                part, transform_box(&page->placements[i].plot_to_page, page->placements[i].sheet));
    part = box_intersection(part, (struct box){{0, 0}, {page->width_plu, page->height_plu}});
    const struct look look = order_look(&self->order);
    return box_is_empty(part) ||
           draw_picture(
               page, &look, part,
               (uint32_t)ceil(JOB_PICTURE_PX * lesser(box_width(part) / box_height(part), 1)),
               &self->order.context, &self->survey.png, failure);
}

/* Lets go of the lock meanwhile. A job that cannot be laid out will say why when its turn comes. */
static struct survey survey_job(const struct visit *visit, const struct printer *printer,
                                const struct queued_job *job)
{
    struct surveyor self = {.survey.stamp = printer->page_change_count + 1};
    struct door *door = visit->client->door;
    fields_add(&self.order.settings, &printer->settings);
    fields_add(&self.order.options, &job->options);
    if (job_has_ended(job) && fields_get(&job->options, "page-ranges") == NULL)
        fields_set(&self.order.options, "page-ranges", "1");
    job_list_parts(job, &self.order.parts);
    const int descriptor = open(job_file_path(printer, job).text, O_RDONLY | O_CLOEXEC);
    queue_unlock(visit->queue);
    struct failure failure = {0};
    if (descriptor >= 0 &&
        order_prepare(&self.order, visit->queue, descriptor, &door->is_stopping, &failure)) {
        self.order.context.reporter = (struct reporter){take_warning, .listener = &self.survey};
        struct job_setup setup = order_setup(&self.order);
        struct job_result result = {0};
        setup.watcher = (struct job_watcher){draw_first_page, .listener = &self};
        setup.work = WORK_LAY_OUT;
        baskets_begin_work(door->baskets, WORK_OF_SURVEY);
        job_write(&setup, &result, &failure);
        baskets_end_work(door->baskets, WORK_OF_SURVEY);
        self.survey.paper = result.totals.paper;
    }
    if (descriptor >= 0)
        close(descriptor);
    order_free(&self.order);
    queue_lock(visit->queue);
    return self.survey;
}

bool draw_job(struct visit *visit)
{
    struct printer *printer;
    queue_lock(visit->queue);
    struct queued_job *job = own_job(visit, &printer);
    if (job != NULL && has_file(job) && !is_surveyed(printer, job)) {
        struct survey survey = survey_job(visit, printer, job);
        job = own_job(visit, &printer);
        const bool is_wanted = job != NULL && has_file(job);
        buffer_free(is_wanted ? &job->survey.png : &survey.png);
        if (is_wanted)
            job->survey = survey;
    }
    if (job != NULL && has_file(job))
        text_write(&visit->out, job->survey.png.items, job->survey.png.count);
    queue_unlock(visit->queue);
    return visit->out.text.count > 0 || fail(&visit->failure, "the job has no picture");
}

static bool act(struct visit *visit, struct printer *printer, struct queued_job *job)
{
    const char *action = fields_text(&visit->form, "action");
    struct failure *failure = &visit->failure;
    if (strcmp(action, "again") == 0)
        return job_print_again(printer, job, visit_user(visit), visit->client->origin, failure) !=
               NULL;
    if (job_has_ended(job))
        return fail(failure, "the job has ended already");
    if (strcmp(action, "hold") == 0)
        return job_hold(printer, job, HELD_FOR_EVER, job->is_held_as_new, failure);
    if (strcmp(action, "release") == 0)
        return (!job->is_held_as_new || access_as_admin(visit->client) == HTTP_STATUS_OK ||
                fail(failure,
                     "the printer holds new jobs, until an administrator releases them")) &&
               job_hold(printer, job, 0, false, failure);
    if (strcmp(action, "cancel") != 0)
        return fail_usage(failure, "a job has no action '%s'", action);
    job_end(printer, job, JOB_CANCELLED, NULL);
    return true;
}

bool act_on_job(struct visit *visit)
{
    struct printer *printer;
    queue_lock(visit->queue);
    struct queued_job *job = own_job(visit, &printer);
    const bool is_done = job != NULL && act(visit, printer, job);
    queue_unlock(visit->queue);
    return is_done;
}
