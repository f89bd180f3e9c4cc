#include "filter/cli/notes.h"

#include <inttypes.h>

#include "raster/plot/geometry.h"

static void take_warning(void *listener, int64_t offset, const char *message)
{
    struct notes *notes = listener;
    if (notes->console != NULL && offset == NO_OFFSET)
        console_say(notes->console, notes->subject, "%s", message);
    else if (notes->console != NULL)
        console_say(notes->console, notes->subject, "byte %" PRId64 ": %s", offset, message);

    warning_log_add(&notes->warnings, offset, message, &notes->failure);
}

static void take_news(void *listener, const char *message)
{
    const struct notes *notes = listener;
    if (notes->console != NULL)
        console_say(notes->console, notes->subject, "%s", message);
}

void notes_advance(struct notes *notes, double done, size_t finished_files)
{
    const double step = greater(done - notes->done, 0);
    notes->done += step;
    console_advance(notes->console, step * notes->share, finished_files);
}

/* How many pages an input has is not known until its end, so the bar follows the first. */
static void take_progress(void *listener, uint32_t rows_done, uint32_t row_count)
{
    notes_advance(listener, 0.95 * rows_done / row_count, 0);
}

struct context notes_context(struct notes *notes, const struct context *context)
{
    struct context copy = *context;
    copy.reporter = (struct reporter){take_warning, take_news, take_progress, .listener = notes};
    return copy;
}

bool check_strict(bool is_strict, size_t warning_count, struct failure *failure)
{
    return !is_strict || warning_count == 0 ||
           fail(failure, "failed: %zu warning%s, and --strict is set", warning_count,
                plural(warning_count));
}

bool notes_judge(struct notes *notes, bool succeeded, bool is_strict)
{
    check_strict(is_strict, notes->warnings.count, &notes->failure);
    if (succeeded && notes->failure.kind == FAILURE_NONE)
        return true;
    if (notes->console != NULL && notes->failure.kind != FAILURE_CANCELLED)
        console_say(notes->console, notes->subject, "%s", notes->failure.message);
    return false;
}

void notes_free(struct notes *notes)
{
    warning_log_free(&notes->warnings);
}
