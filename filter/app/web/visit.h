/* One request of a page's script, and its answer. */
#ifndef FILTER_APP_WEB_VISIT_H
#define FILTER_APP_WEB_VISIT_H

#include "filter/app/door/http.h"
#include "raster/base/spool.h"
#include "raster/base/text_writer.h"

struct visit {
    struct client *client;
    struct queue *queue;
    struct fields form; /* from the query, and from the body if that is a form */
    struct failure failure;
    http_status_t refusal; /* that goes with the failure; 400 unless it is set */
    struct text_writer out;
    struct spool file; /* if it is opened, the answer in place of `out` */
};

/* False, with a failure, to refuse. */
typedef bool visit_handler(struct visit *visit);

/* The text is changed. */
void form_read(char *text, struct fields *form);

/* As the page gives it, or else the account or the address. */
const char *visit_user(const struct visit *visit);

/* The one whose id the form has. The queue must be locked. */
struct printer *visit_printer(struct visit *visit);

/* JSON. A null name is for an item of a list. Commas are put where they are needed. */
void json_open(struct text_writer *out, const char *name, char bracket);
void json_close(struct text_writer *out, char bracket);
void json_text(struct text_writer *out, const char *name, const char *text);
void json_number(struct text_writer *out, const char *name, double number);
void json_flag(struct text_writer *out, const char *name, bool flag);
void json_paper(struct text_writer *out, const char *name, struct paper_use paper);

#endif
