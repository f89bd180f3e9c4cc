/*
 * Every stated limit; docs/limits.md explains them. No option changes one: the programs take
 * them from the environment, so in the filters that is up to the administrator and never to a job.
 */
#ifndef RASTER_BASE_LIMITS_H
#define RASTER_BASE_LIMITS_H

#include <stdint.h>

#include "raster/base/caller.h"
#include "raster/base/failure.h"

/* The name (PLOTRIP_MAX_<name> changes it), the default, the ceiling, and what is counted. */
#define LIMIT_TABLE(LIMIT)                                                                         \
    LIMIT(PAGE_MM, 120000, 10000000, "millimetres along a side of the page")                       \
    LIMIT(DPI, 4800, 100000, "dots per inch")                                                      \
    LIMIT(MEGAPIXELS, 4000000, 100000000, "million pixels on a page")                              \
    LIMIT(PAGES, 10000, 100000000, "pages in a job")                                               \
    LIMIT(COPIES, 9999, 1000000, "copies")                                                         \
    LIMIT(MARKS, 20000000, 1000000000, "marks on a page")                                          \
    LIMIT(POINTS, 100000000, 2000000000, "points on a page")                                       \
    LIMIT(POLYGON_POINTS, 4000000, 1000000000, "points in a polygon")                              \
    LIMIT(REPEATED_POINTS, 4000000, 2000000000, "points on a page from reused macros or forms")    \
    LIMIT(STYLES, 500000, 1000000000, "different pens, fills and windows on a page")               \
    LIMIT(PATTERN_DOTS, 32000000, 4000000000, "dots of fill patterns on a page")                   \
    LIMIT(LABEL_LENGTH, 65536, 100000000, "characters in a label")                                 \
    LIMIT(IMAGE_MEGAPIXELS, 4000000, 100000000, "million image pixels on a page")                  \
    LIMIT(IMAGE_FILE_MIB, 16384, 100000000, "MiB of temporary files for images")                   \
    LIMIT(IMAGE_DECODING_MIB, 2048, 100000000, "MiB of memory for decoding an image")              \
    LIMIT(PEN_STROKES, 3000000, 500000000, "strokes of a pen on a sheet")                          \
    LIMIT(PEN_POINTS, 25000000, 500000000, "points in the pen's paths on a sheet")                 \
    LIMIT(PEN_METERS, 100000, 1000000000, "metres drawn by a pen on a sheet")                      \
    LIMIT(WORK_MS, 15000, 1000000000000, "ms of work for a page, and 40 times that for a job")     \
    LIMIT(GHOSTSCRIPT_SECONDS, 300, 1000000, "seconds without output from a document")             \
    LIMIT(GHOSTSCRIPT_MIB, 2048, 100000000, "MiB of memory for reading a document")                \
    LIMIT(GZIP_RATIO, 2000, 10000, "bytes of instructions from each byte of gzip data")            \
    LIMIT(INPUT_MIB, 4096, 100000000, "MiB of input after gunzip")

/* Where a limit is for a page, a job may take this many times as much. */
#define PAGES_OF_A_JOB 40

#define LIMIT_PREFIX "PLOTRIP_MAX_"

enum limit {
#define LIMIT_NAME(name, usual, ceiling, counted) LIMIT_##name,
    LIMIT_TABLE(LIMIT_NAME)
#undef LIMIT_NAME
        LIMIT_COUNT
};

struct limits {
    uint64_t most[LIMIT_COUNT];
    bool is_set[LIMIT_COUNT];
    enum caller caller; /* who can raise them */
};

struct limits limits_default(void);

/* Such as "PLOTRIP_MAX_PAGES". */
const char *limit_variable(enum limit limit);

/* Such as "PAGES". */
const char *limit_name(enum limit limit);

/* Takes a whole number, or fails with FAILURE_USAGE. */
bool limit_set(struct limits *limits, enum limit limit, const char *text, struct failure *failure);

/* Raises a limit as far as it goes, unless it has been set. */
void limit_lift_default(struct limits *limits, enum limit limit);

/* Records the failure that names the limit and how to raise it. */
void limit_refuse(const struct limits *limits, enum limit limit, struct failure *failure);

/*
 * IMAGE_MEGAPIXELS, for images that have come from so many bytes of a file. Unless the limit has
 * been set, a small file gets only a part of it, since even blank pixels take time and memory.
 */
bool limit_allows_images(const struct limits *limits, double megapixels, uint64_t input_bytes,
                         struct failure *failure);

/* A double, so that callers need not fear overflow; NaN is refused. */
static inline bool limit_allows(const struct limits *limits, enum limit limit, double amount,
                                struct failure *failure)
{
    if (amount <= (double)limits->most[limit])
        return true;
    limit_refuse(limits, limit, failure);
    return false;
}

#endif
