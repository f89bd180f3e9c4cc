#include "filter/app/web/visit.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

static char *decode(char *text)
{
    char *end = text;
    for (const char *next = text; *next != '\0'; next++) {
        if (*next == '%' && isxdigit((uint8_t)next[1]) && isxdigit((uint8_t)next[2])) {
            *end++ = (char)strtol((const char[]){next[1], next[2], '\0'}, NULL, 16);
            next += 2;
        } else {
            *end++ = (char)(*next == '+' ? ' ' : *next);
        }
    }
    *end = '\0';
    return text;
}

void form_read(char *text, struct fields *form)
{
    enum { FIELDS_MAX = 256 };
    for (char *value; form->count < FIELDS_MAX && (value = strsep(&text, "&")) != NULL;) {
        char *name = strsep(&value, "=");
        if (value != NULL)
            fields_set(form, decode(name), decode(value));
    }
}

const char *visit_user(const struct visit *visit)
{
    const struct client *client = visit->client;
    const char *user = fields_text(&visit->form, "user");
    return client->account_name[0] != '\0' && user[0] == '\0' ? client->account_name
           : user[0] != '\0'                                  ? user
                                                              : client->origin;
}

struct printer *visit_printer(struct visit *visit)
{
    struct printer *printer =
        queue_printer(visit->queue, (uint32_t)fields_number(&visit->form, "printer"));
    if (printer == NULL)
        failure_set(&visit->failure, FAILURE_JOB, "the printer has been deleted");
    return printer;
}

static void put_name(struct text_writer *out, const char *name)
{
    const size_t count = out->text.count;
    if (count > 0 && out->text.items[count - 1] != '[' && out->text.items[count - 1] != '{')
        text_put(out, ",");
    if (name != NULL) {
        text_put_json(out, name);
        text_put(out, ":");
    }
}

void json_open(struct text_writer *out, const char *name, char bracket)
{
    put_name(out, name);
    text_write(out, &bracket, 1);
}

void json_close(struct text_writer *out, char bracket)
{
    text_write(out, &bracket, 1);
}

void json_text(struct text_writer *out, const char *name, const char *text)
{
    put_name(out, name);
    text_put_json(out, text);
}

void json_number(struct text_writer *out, const char *name, double number)
{
    put_name(out, name);
    text_printf(out, "%.13g", isfinite(number) ? number : 0);
}

void json_flag(struct text_writer *out, const char *name, bool flag)
{
    put_name(out, name);
    text_put(out, flag ? "true" : "false");
}

void json_paper(struct text_writer *out, const char *name, struct paper_use paper)
{
    json_open(out, name, '{');
    json_number(out, "pages", paper.page_count);
    json_number(out, "length_mm", paper.length_mm);
    json_number(out, "area_m2", paper.area_m2);
    json_close(out, '}');
}
