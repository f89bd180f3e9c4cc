#include "raster/base/context.h"

#include <sched.h>
#include <stdarg.h>
#include <stdio.h>

#include "raster/base/text.h"

struct context context_default(void)
{
    return (struct context){.limits = limits_default(), .temporary_folder = P_tmpdir};
}

uint32_t context_thread_count(const struct context *context)
{
    if (context->thread_count != 0)
        return context->thread_count;
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

bool keep_going(const struct context *context, struct failure *failure)
{
    if (!is_cancelled(context))
        return true;
    failure_set(failure, FAILURE_CANCELLED, "cancelled");
    return false;
}

__attribute__((format(printf, 3, 0))) static void pass_on_warning(const struct reporter *reporter,
                                                                  int64_t offset,
                                                                  const char *format,
                                                                  va_list arguments)
{
    if (reporter->seen != NULL)
        reporter->seen->of_any_kind = true;
    if (reporter->warn == NULL)
        return;
    char message[MESSAGE_BYTES];
    vsnprintf(message, sizeof message, format, arguments);
    text_make_printable(message);
    reporter->warn(reporter->listener, offset, message);
}

void report_warning(const struct context *context, int64_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    pass_on_warning(&context->reporter, offset, format, arguments);
    va_end(arguments);
}

void report_damage(const struct context *context, int64_t offset, const char *format, ...)
{
    if (context->reporter.seen != NULL)
        context->reporter.seen->of_damage = true;
    va_list arguments;
    va_start(arguments, format);
    pass_on_warning(&context->reporter, offset, format, arguments);
    va_end(arguments);
}

void report_news(const struct context *context, const char *format, ...)
{
    if (context->reporter.inform == NULL)
        return;
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_make_printable(message);
    context->reporter.inform(context->reporter.listener, message);
}

void report_progress(const struct context *context, uint32_t rows_done, uint32_t row_count)
{
    if (context->reporter.progress != NULL)
        context->reporter.progress(context->reporter.listener, rows_done, row_count);
}
