#include "filter/cups/raster/chain.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define CUPS_TYPE "application/vnd.cups-raster"
#define PWG_TYPE "image/pwg-raster"

/* As in plotrip.convs. */
enum { PWG_EXTRA_COST = 5 };

/* One cupsFilter or cupsFilter2 line. The first kind has no result apart from its source. */
struct filter_line {
    char source[128], result[128];
    long cost;
    bool has_program;
};

static bool parse_line(const char *text, bool has_result, struct filter_line *line)
{
    int used = 0;
    if (has_result ? sscanf(text, "%127s %127s%n", line->source, line->result, &used) != 2
                   : sscanf(text, "%127s%n", line->source, &used) != 1)
        return false;
    if (!has_result)
        memcpy(line->result, line->source, sizeof line->result);
    char *program;
    line->cost = strtol(text + used, &program, 10);
    program += strspn(program, " \t");
    line->has_program = program[0] != '-';
    return true;
}

static bool is_type(const char *type, const char *wanted)
{
    return strcasecmp(type, wanted) == 0;
}

/* The scheduler took the cheapest line that fits, with the cost of our own conversion to it. */
struct chain chain_after_rip(const struct ppd *ppd)
{
    const char *job_type = getenv("CONTENT_TYPE"), *final_type = getenv("FINAL_CONTENT_TYPE");
    const bool ends_in_pwg = final_type != NULL && is_type(final_type, PWG_TYPE);
    struct chain chain = {
        .flavor = ends_in_pwg ? FLAVOR_PWG : FLAVOR_CUPS,
        .is_last = ppd == NULL,
    };

    const bool has_results = ppd_attribute(ppd, "cupsFilter2") != NULL;
    const char *keyword = has_results ? "cupsFilter2" : "cupsFilter";
    long least_cost = LONG_MAX;
    const char *text;
    for (size_t i = 0; (text = ppd_attribute_at(ppd, keyword, i)) != NULL; i++) {
        struct filter_line line;
        if (!parse_line(text, has_results, &line))
            continue;
        line.cost += is_type(line.source, PWG_TYPE) ? PWG_EXTRA_COST : 0;
        /* The PPD's own program for the job's type is the whole chain, and so is this one. */
        chain.is_last |= line.has_program && job_type != NULL && is_type(line.source, job_type);
        if (line.cost >= least_cost ||
            (!is_type(line.source, CUPS_TYPE) && !is_type(line.source, PWG_TYPE)) ||
            (final_type != NULL && !is_type(line.result, final_type)))
            continue;
        least_cost = line.cost;
        chain.is_last = !line.has_program;
        chain.flavor =
            is_type(chain.is_last ? line.result : line.source, PWG_TYPE) ? FLAVOR_PWG : FLAVOR_CUPS;
    }
    return chain;
}
