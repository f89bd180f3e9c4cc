/* How a job is to be drawn: its own options, over the settings of its printer. */
#ifndef FILTER_APP_QUEUE_TICKET_H
#define FILTER_APP_QUEUE_TICKET_H

#include "filter/app/queue/fields.h"
#include "raster/job/options.h"
#include "raster/write/target.h"

struct ticket {
    struct options options;
    struct target target;
};

/* Among a job's options, though no client can give them. The first sets all defaults of layout
 * aside. */
#define OPTION_IS_TEST_PAGE "is-test-page"
/* This one, the defaults that would overrule the size and the sheets that the web page has chosen.
 */
#define OPTION_WAS_PREVIEWED "was-previewed"

/* It then points into both. A wrong value is a FAILURE_USAGE that names it. */
bool ticket_read(struct ticket *ticket, const struct fields *settings, const struct fields *own,
                 struct failure *failure);

/* The same with no printer, for a PDF. */
bool ticket_read_for_file(struct ticket *ticket, const struct fields *own, struct failure *failure);

/* Whether the library's option of this name is carried out. Others earn a warning. */
bool ticket_follows(const char *name);

/* The number that IPP has for a keyword of an enum attribute, or for its digits; or -1. */
int enum_value_of(const char *attribute, const char *value);

#endif
