#include "filter/cli/console.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "raster/base/clock.h"
#include "raster/base/text.h"

#define REDRAW_S 0.1
/* One file is usually done before a bar could be read. */
#define SINGLE_FILE_DELAY_S 0.5

#define BAR_CELLS 30
#define LINE_BYTES 128

/* Spaces and a carriage return work on every terminal. */
static void erase_bar(struct console *console)
{
    if (console->bar_length > 0)
        fprintf(stderr, "\r%*s\r", console->bar_length, "");
    console->bar_length = 0;
}

static void draw_bar(struct console *console)
{
    const double done = fmin(console->work_done, 1), now = clock_seconds();
    if (now < console->next_drawing_s)
        return;
    console->next_drawing_s = now + REDRAW_S;

    char cells[BAR_CELLS + 1] = "", left[32] = "-:--", line[LINE_BYTES];
    memset(cells, '-', BAR_CELLS);
    memset(cells, '#', (size_t)(done * BAR_CELLS));
    if (done > 0.001 || console->known_left_s > 0) {
        const long left_s =
            lround(ceil(console->known_left_s > 0 ? console->known_left_s
                                                  : (now - console->start_s) * (1 - done) / done));
        snprintf(left, sizeof left, "%ld:%02ld", left_s / 60, left_s % 60);
    }
    int length = snprintf(line, sizeof line, "[%s] %3d%%  %zu/%zu  %s left", cells,
                          (int)(done * 100), console->files_done, console->file_count, left);
    struct winsize window;
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1 &&
        length >= window.ws_col)
        length = window.ws_col - 1; /* a line that wraps cannot be drawn over */
    fprintf(stderr, "\r%-*.*s", console->bar_length, length, line);
    if (length > console->bar_length)
        console->bar_length = length;
}

void console_say(struct console *console, const char *subject, const char *format, ...)
{
    char line[PATH_MAX + 2 * MESSAGE_BYTES];
    const size_t start = (size_t)snprintf(line, sizeof line, "%.*s: ", PATH_MAX, subject);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + start, sizeof line - start, format, arguments);
    va_end(arguments);
    text_make_printable(line);

    pthread_mutex_lock(&console->lock);
    const bool had_bar = console->bar_length > 0;
    erase_bar(console);
    fprintf(stderr, "%s\n", line);
    if (had_bar) {
        console->next_drawing_s = 0;
        draw_bar(console);
    }
    pthread_mutex_unlock(&console->lock);
}

void console_begin_progress(struct console *console, size_t file_count)
{
    console->shows_progress = isatty(STDERR_FILENO);
    console->file_count = file_count;
    console->start_s = clock_seconds();
    console->next_drawing_s = console->start_s + (file_count > 1 ? 0 : SINGLE_FILE_DELAY_S);
    console_advance(console, 0, 0);
}

void console_advance(struct console *console, double work, size_t files)
{
    if (!console->shows_progress)
        return;
    pthread_mutex_lock(&console->lock);
    console->work_done += work;
    console->files_done += files;
    draw_bar(console);
    pthread_mutex_unlock(&console->lock);
}

void console_end_progress(struct console *console)
{
    erase_bar(console);
    console->shows_progress = false;
}

bool flush_standard_output(struct failure *failure)
{
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           fail_errno(failure, "cannot write standard output");
}

struct sink *standard_output(const struct context *context, struct failure *failure)
{
    return sink_to_descriptor(context, STDOUT_FILENO, "standard output", failure);
}
