#include "raster/job/options/needs.h"

#include <string.h>

#include "raster/job/options/row.h"

void given_remove(struct given_options *given, const struct option_row *row)
{
    size_t kept = 0;
    for (size_t i = 0; i < given->count; i++)
        if (given->items[i].row != row)
            given->items[kept++] = given->items[i];
    given->count = kept;
}

void given_add(struct given_options *given, struct given_option option)
{
    given_remove(given, option.row);
    given->items[given->count++] = option;
}

bool given_includes(const struct given_options *given, const char *name)
{
    for (size_t i = 0; i < given->count; i++)
        if (strcmp(given->items[i].row->name, name) == 0)
            return true;
    return false;
}

const char *given_idle_reason(struct given_option option, need_set met)
{
#define NEED_LACK(name, lack) lack,
    static const char *const lacks[NEED_COUNT] = {PROGRAM_NEEDS(NEED_LACK) SETUP_NEEDS(NEED_LACK)
                                                      INPUT_NEEDS(NEED_LACK)};
    const need_set unmet = option.row->needs & ~met;
    if (option.is_passed_over)
        return "this printer does not offer it";
    if (unmet == 0)
        return NULL;
    const int first = __builtin_ctzll(unmet);
    if (first >= NEED_COUNT)
        return "one of its rules names a colour or a layer that the input lacks; any others act";
    return lacks[first > NEED_LAYOUT && (met & NEEDS(LAYOUT)) == 0 ? NEED_LAYOUT : first];
}

void given_warn_of_idle(struct given_options *given, need_set met, const struct context *context)
{
    /* These are about the run, and leave no trace in an output's provenance. */
    struct context teller = *context;
    teller.reporter.seen = NULL;
    for (size_t i = 0; i < given->count;) {
        const struct option_row *row = given->items[i].row;
        const char *reason = given_idle_reason(given->items[i], met);
        if (reason == NULL) {
            i++;
            continue;
        }
        report_warning(&teller, NO_OFFSET, "%s has no effect: %s",
                       option_spelled(context->caller, row->name, NULL).text, reason);
        given_remove(given, row);
    }
}
