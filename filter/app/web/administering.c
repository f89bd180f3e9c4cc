/* What only an administrator may see and do. */
#include <stdio.h>
#include <stdlib.h>

#include "filter/app/queue/ledger.h"
#include "filter/app/queue/papers.h"
#include "filter/app/queue/settings.h"
#include "filter/app/queue/store.h"
#include "filter/app/web/drawings.h"
#include "filter/app/web/handlers.h"

enum { LOG_TAIL_BYTES = 64 * 1024 };

static void put_model(struct text_writer *out, const struct rtl_model *model)
{
    struct media_list media;
    media_list_of(model, &media);
    json_open(out, NULL, '{');
    json_text(out, "name", model->name);
    json_text(out, "title", model->title);
    json_open(out, "papers", '[');
    for (size_t i = media.count; i-- > FIRST_NAMED_MEDIA;) {
        json_open(out, NULL, '[');
        json_text(out, NULL, media.names[i]);
        json_text(out, NULL, media.titles[i]);
        json_close(out, ']');
    }
    json_close(out, ']');
    json_close(out, '}');
}

bool tell_settings(struct visit *visit)
{
    struct text_writer *out = &visit->out;
    json_open(out, "models", '[');
    for (const struct rtl_model *model = rtl_models; model->name != NULL; model++)
        put_model(out, model);
    json_close(out, ']');
    json_open(out, "settings", '[');
    for (const struct setting *setting = known_settings; setting->name != NULL; setting++) {
        json_open(out, NULL, '{');
        json_text(out, "name", setting->name);
        json_text(out, "title", setting->title);
        json_flag(out, "is_default", setting->kind != OF_PRINTER);
        json_open(out, "choices", '[');
        for (const char *const *choice = setting->choices; *choice != NULL; choice++)
            json_text(out, NULL, *choice);
        json_close(out, ']');
        json_close(out, '}');
    }
    json_close(out, ']');
    return true;
}

/* The printer is a new one if the form names none. */
static bool change_printer(struct visit *visit, bool is_check)
{
    struct fields changes = {0};
    fields_take_prefixed(&changes, "setting:", &visit->form);
    queue_lock(visit->queue);
    const bool is_new = fields_number(&visit->form, "printer") == 0;
    struct printer *printer = is_new ? NULL : visit_printer(visit);
    bool is_done = is_new || printer != NULL;
    struct printer blank = {.queue = visit->queue};
    if (is_done && is_check)
        is_done = printer_check_changes(is_new ? &blank : printer, &changes, &visit->failure);
    else if (is_done)
        is_done =
            is_new ? (printer = queue_add_printer(visit->queue, &changes, &visit->failure)) != NULL
                   : printer_configure(printer, &changes, &visit->failure);
    if (is_done && printer != NULL)
        json_number(&visit->out, "printer", printer->id);
    queue_unlock(visit->queue);
    fields_free(&changes);
    if (is_done && !is_check)
        door_follow_printers(visit->client->door);
    return is_done;
}

bool check_printer(struct visit *visit)
{
    return change_printer(visit, true);
}

bool save_printer(struct visit *visit)
{
    return change_printer(visit, false);
}

static bool act(struct visit *visit, struct printer *printer)
{
    const char *action = fields_text(&visit->form, "action");
    struct failure *failure = &visit->failure;
    if (strcmp(action, "pause") == 0 || strcmp(action, "resume") == 0)
        return printer_set_flag(printer, FLAG_PAUSED, strcmp(action, "pause") == 0, failure);
    if (strcmp(action, "test-page") == 0)
        return print_test_page(printer, visit->client->origin, failure);
    if (strcmp(action, "make-default") == 0)
        return queue_set_default(visit->queue, printer, failure);
    return strcmp(action, "delete") == 0
               ? printer_delete(printer, failure)
               : fail_usage(failure, "a printer has no action '%s'", action);
}

bool act_on_printer(struct visit *visit)
{
    queue_lock(visit->queue);
    struct printer *printer = visit_printer(visit);
    const bool is_done = printer != NULL && act(visit, printer);
    queue_unlock(visit->queue);
    door_follow_printers(visit->client->door);
    return is_done;
}

bool tell_paper(struct visit *visit)
{
    struct text_writer *out = &visit->out;
    struct paper_totals totals = {0};
    const bool is_read = ledger_add_up(visit->queue, &totals, &visit->failure);
    json_open(out, "totals", '[');
    for (size_t i = 0; i < totals.count; i++) {
        json_open(out, NULL, '{');
        json_text(out, "month", totals.items[i].month);
        json_text(out, "user", totals.items[i].user);
        json_number(out, "jobs", totals.items[i].job_count);
        json_paper(out, "paper", totals.items[i].paper);
        json_close(out, '}');
    }
    json_close(out, ']');
    free(totals.items);
    return is_read;
}

bool tell_paper_as_csv(struct visit *visit)
{
    struct paper_totals totals = {0};
    const bool is_read = ledger_add_up(visit->queue, &totals, &visit->failure);
    paper_totals_write_csv(&totals, &visit->out);
    free(totals.items);
    return is_read;
}

bool tell_log(struct visit *visit)
{
    char tail[LOG_TAIL_BYTES + 1] = "";
    FILE *file = fopen(state_path(visit->queue, "log").text, "re");
    if (file != NULL) {
        fseek(file, -LOG_TAIL_BYTES, SEEK_END);
        tail[fread(tail, 1, LOG_TAIL_BYTES, file)] = '\0';
        fclose(file);
    }
    json_text(&visit->out, "text", tail);
    return true;
}
