/*
 * libplotrip: reads HP-GL, HP-GL/2 and RTL plots, and renders or converts them.
 *
 * Make a job, set options, add inputs, and ask for a result. Jobs share nothing, so any number may
 * run on threads of their own. One job is for one thread at a time, apart from plotrip_cancel().
 * Callbacks run on the thread that asked for the result; of their job they may only cancel it.
 *
 * The library does not read the environment, handle signals, print or exit, and its results do not
 * depend on the locale. Text is UTF-8. No pointer may be NULL unless its function says so.
 */
#ifndef PLOTRIP_H
#define PLOTRIP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct plotrip_job plotrip_job;
typedef struct plotrip_band plotrip_band;

/* After any but PLOTRIP_OK, plotrip_error() says what happened. */
typedef enum plotrip_status {
    PLOTRIP_OK = 0,
    PLOTRIP_FAILED = 1,    /* plotrip_error_cause() tells which kind of fault it was */
    PLOTRIP_BAD_USAGE = 2, /* a wrong option, or options that do not go together */
    PLOTRIP_CANCELLED = 3
} plotrip_status;

/* The library's version, such as "1.2.0". */
const char *plotrip_version(void);

/* ---- Jobs ---- */

/* A job with the default options and no input; NULL if memory has run out. */
plotrip_job *plotrip_new(void);

/* Takes NULL. No call on the job may be in progress. */
void plotrip_free(plotrip_job *job);

/* Why the latest call failed, as one printable line; otherwise "". It lasts until the next call. */
const char *plotrip_error(const plotrip_job *job);

/* A later release may add values. */
typedef enum plotrip_cause {
    PLOTRIP_CAUSE_NONE = 0,
    PLOTRIP_CAUSE_INPUT = 1, /* it cannot be read, is damaged, or cannot be drawn as was asked */
    PLOTRIP_CAUSE_LIMIT = 2, /* one that plotrip_set_limit() can raise */
    PLOTRIP_CAUSE_WRITE = 3, /* of a file, or by the callback for output or bands */
    PLOTRIP_CAUSE_MEMORY = 4,
    PLOTRIP_CAUSE_USAGE = 5,
    PLOTRIP_CAUSE_CANCEL = 6
} plotrip_cause;

/* The kind of fault for which the latest call failed. */
plotrip_cause plotrip_error_cause(const plotrip_job *job);

/*
 * Sets an option as `plotrip --NAME VALUE` does, such as "resolution" to "600". The value is
 * copied, and is NULL for a flag. A refused value changes nothing. The options "pens" and "plotter"
 * can name files, so do not take those from strangers. "printer" names an RTL plotter, such as
 * "designjet-750c", and gives the sheets that its queue would print.
 */
plotrip_status plotrip_set_option(plotrip_job *job, const char *name, const char *value);

/* Sets the limit that PLOTRIP_MAX_<name> sets for the programs, such as "PAGES". */
plotrip_status plotrip_set_limit(plotrip_job *job, const char *name, uint64_t most);

/*
 * PDF, PostScript and the effects of SVG need confined child processes, which the library starts
 * only if this is not 0. The caller must then neither ignore SIGCHLD nor wait for children that are
 * not its own.
 */
void plotrip_allow_processes(plotrip_job *job, int is_allowed);

/* `offset` is the byte of the input that the warning is about, or -1. */
typedef void plotrip_warning_fn(void *user, int64_t offset, const char *message);

/* Warnings are dropped unless a function is set. It may be NULL. */
void plotrip_on_warning(plotrip_job *job, plotrip_warning_fn *function, void *user);

/* `page` counts the pages of the output from 1. `done` rises to 1 for each. */
typedef void plotrip_progress_fn(void *user, uint32_t page, double done);

/* The function may be NULL. */
void plotrip_on_progress(plotrip_job *job, plotrip_progress_fn *function, void *user);

/*
 * Makes the call in progress, and every later one that asks for a result, end soon with
 * PLOTRIP_CANCELLED. It is safe on any thread, in a callback, and in a signal handler.
 */
void plotrip_cancel(plotrip_job *job);

/* ---- Inputs. Each may be gzip. They are read in order, whenever a result is asked for. ---- */

/* The path is copied. The file is not opened until it is read. */
plotrip_status plotrip_add_file(plotrip_job *job, const char *path);

/* The bytes are not copied, and must last as long as the job is used. */
plotrip_status plotrip_add_memory(plotrip_job *job, const void *bytes, size_t size);

/* Stores from 1 to `size` bytes and returns their number; 0 at the end, and -1 for a failure. */
typedef ptrdiff_t plotrip_read_fn(void *user, void *bytes, size_t size);

/* For a second result, the caller must first take its stream back to the start. */
plotrip_status plotrip_add_callback(plotrip_job *job, plotrip_read_fn *function, void *user);

/* ---- Results. The first input that fails ends the call. ---- */

/*
 * Writes the pages in the format of the option "format", or else of the path's extension, or else
 * as PNG, or RTL for a "printer". With %d in the path each page has a file of its own, and the
 * further pages of an earlier, longer result are removed. After a failure no file has changed, and
 * none of the job's input files is ever overwritten.
 */
plotrip_status plotrip_write_file(plotrip_job *job, const char *path);

/* Takes all the bytes and returns 0; anything else ends the call with PLOTRIP_FAILED. */
typedef int plotrip_write_fn(void *user, const void *bytes, size_t size);

/* Writes the pages in the format of the option "format", or else as PNG or RTL. TIFF is held in
 * /tmp. */
plotrip_status plotrip_write_callback(plotrip_job *job, plotrip_write_fn *function, void *user);

/*
 * Points `*json` at what `plotrip info --json` prints, until the job is freed or asked again. An
 * input that fails is described in it too. It is NULL only if there is no report at all.
 */
plotrip_status plotrip_info(plotrip_job *job, const char **json);

/* The band lasts for the call. Returns 0 to go on; anything else gives PLOTRIP_FAILED. */
typedef int plotrip_band_fn(void *user, const plotrip_band *band);

/* Passes on every row of every page, in bands from top to bottom: the pixels of the format "ppm".
 */
plotrip_status plotrip_render(plotrip_job *job, plotrip_band_fn *function, void *user);

/* ---- Bands ---- */

/* The library makes these, and a later release may add fields at the end. */
typedef struct plotrip_band_info {
    uint32_t page;                /* from 1 */
    uint32_t width_px, height_px; /* of the page */
    uint32_t top_row, row_count;  /* of the band */
    double dpi_x, dpi_y;
} plotrip_band_info;

/* It lasts as long as the band. */
const plotrip_band_info *plotrip_band_describe(const plotrip_band *band);

/* The pixels start <= x < end, all of one colour: 0xRRGGBB, in sRGB. */
typedef struct plotrip_run {
    uint32_t start, end, rgb;
} plotrip_run;

/*
 * The runs of a row that are not white, from left to right. They last as long as the band. Here
 * and below, `row` counts from the top of the band, and is less than its `row_count`.
 */
const plotrip_run *plotrip_band_runs(const plotrip_band *band, uint32_t row, size_t *count);

/* Stores a row as red, green and blue: 3 * width_px bytes. */
void plotrip_band_pixels(const plotrip_band *band, uint32_t row, uint8_t *rgb);

#ifdef __cplusplus
}
#endif

#endif
