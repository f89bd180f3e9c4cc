#include "raster/read/svg/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define FREE_POINTS_PER_BYTE 4.0

void svg_warn(struct svg_log *log, int64_t offset, const char *format, ...)
{
    if (log->is_quiet || log->warning_count > SVG_WARNINGS_MAX)
        return;
    char message[SVG_WARNING_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < log->warning_count; i++)
        if (strcmp(log->warnings[i], message) == 0)
            return;
    const bool has_room = log->warning_count < SVG_WARNINGS_MAX;
    if (has_room)
        memcpy(log->warnings[log->warning_count], message, sizeof message);
    log->warning_count++;
    report_warning(log->context, offset, "%s",
                   has_room ? message : "there are more faults, which are not listed");
}

bool svg_spend(struct svg_log *log, double point_count, struct failure *failure)
{
    log->spent_points += point_count;
    const double free_points = FREE_POINTS_PER_BYTE * (double)input_stored_bytes(log->input);
    return keep_going(log->context, failure) &&
           limit_allows(&log->context->limits, LIMIT_REPEATED_POINTS,
                        log->spent_points - free_points, failure);
}
