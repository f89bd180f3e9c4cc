/* Bytes that a profile gives, to begin or end a job. */
#ifndef RASTER_PEN_JOB_BYTES_H
#define RASTER_PEN_JOB_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { JOB_BYTES_MAX = 240 };

#define JOB_BYTES_TAKE                                                                             \
    "up to 240 bytes, in which a backslash begins \\e, \\r, \\n, \\t, \\\\ or \\xHH"

struct job_bytes {
    uint8_t items[JOB_BYTES_MAX];
    size_t count;
};

/* Such as "\e.(IN;\x03". An empty text gives no bytes. */
bool job_bytes_parse(const char *text, struct job_bytes *bytes);

#endif
