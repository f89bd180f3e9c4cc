#include "raster/base/limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *variable;
    uint64_t usual, ceiling;
    const char *counted;
} table[LIMIT_COUNT] = {
#define LIMIT_ROW(name, usual, ceiling, counted) {LIMIT_PREFIX #name, usual, ceiling, counted},
    LIMIT_TABLE(LIMIT_ROW)
#undef LIMIT_ROW
};

struct limits limits_default(void)
{
    struct limits limits = {0};
    for (size_t i = 0; i < LIMIT_COUNT; i++)
        limits.most[i] = table[i].usual;
    return limits;
}

const char *limit_variable(enum limit limit)
{
    return table[limit].variable;
}

const char *limit_name(enum limit limit)
{
    return table[limit].variable + strlen(LIMIT_PREFIX);
}

bool limit_set(struct limits *limits, enum limit limit, const char *text, struct failure *failure)
{
    char *end;
    const uint64_t value = strtoull(text, &end, 10);
    if (*end != '\0' || value < 1 || value > table[limit].ceiling)
        return fail_usage(failure, "%s is \"%s\"; it takes a whole number from 1 to %" PRIu64,
                          limits->caller == CALLER_LIBRARY ? limit_name(limit)
                                                           : limit_variable(limit),
                          text, table[limit].ceiling);
    limits->most[limit] = value;
    limits->is_set[limit] = true;
    return true;
}

void limit_lift_default(struct limits *limits, enum limit limit)
{
    if (!limits->is_set[limit])
        limits->most[limit] = table[limit].ceiling;
}

bool limit_allows_images(const struct limits *limits, double megapixels, uint64_t input_bytes,
                         struct failure *failure)
{
    /* A repeated row of RTL is two bytes for up to 65535 pixels. */
    enum { FREE_MEGAPIXELS = 20000, BYTES_PER_MEGAPIXEL = 20 };
    const uint64_t share = FREE_MEGAPIXELS + input_bytes / BYTES_PER_MEGAPIXEL;
    if (megapixels <= (double)share || limits->is_set[LIMIT_IMAGE_MEGAPIXELS] ||
        share >= limits->most[LIMIT_IMAGE_MEGAPIXELS])
        return limit_allows(limits, LIMIT_IMAGE_MEGAPIXELS, megapixels, failure);
    struct limits lowered = *limits;
    lowered.most[LIMIT_IMAGE_MEGAPIXELS] = share;
    limit_refuse(&lowered, LIMIT_IMAGE_MEGAPIXELS, failure);
    return false;
}

void limit_refuse(const struct limits *limits, enum limit limit, struct failure *failure)
{
    if (limits->caller == CALLER_LIBRARY)
        failure_set(failure, FAILURE_LIMIT,
                    "over the limit of %" PRIu64
                    " %s; to raise it, set \"%s\" with plotrip_set_limit()",
                    limits->most[limit], table[limit].counted, limit_name(limit));
    else
        failure_set(failure, FAILURE_LIMIT,
                    "over the limit of %" PRIu64
                    " %s; to raise it, set %s in the environment (for CUPS, with "
                    "SetEnv in cups-files.conf)",
                    limits->most[limit], table[limit].counted, table[limit].variable);
}
