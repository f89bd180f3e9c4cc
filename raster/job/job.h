/*
 * The one way through, for every program and for plotrip.h: job_write() reads the sources, lays
 * their plots out for the target, and writes the pages in its format to the destination.
 */
#ifndef RASTER_JOB_JOB_H
#define RASTER_JOB_JOB_H

#include "raster/job/files/destination.h"
#include "raster/job/files/recipe.h"
#include "raster/job/options.h"
#include "raster/layout/imposition.h"
#include "raster/write/target.h"

struct job;

enum source_outcome {
    SOURCE_READ,
    SOURCE_LEFT_OUT, /* it failed, and the job goes on; the output then replaces no whole one */
    SOURCE_FAILED
};

/* A job's inputs. They are opened one at a time, as the job comes to them. */
struct job_sources {
    size_t count;
    /* Opens one, and passes it to job_read(). */
    enum source_outcome (*read)(void *user, size_t index, struct job *job, struct failure *failure);
    void *user;
};

/* Just this one, which is open already. */
struct job_sources job_one_source(struct source *source);

/* For a program that follows the pages. Any function may be NULL. */
struct job_watcher {
    page_taker *before_page;
    void (*after_page)(void *listener, const struct output_page *page);
    /* After the last page, and before files get their names. */
    bool (*approve)(void *listener, struct failure *failure);
    void *listener;
    /* Once a page of the current source has been read and given to layout. */
    void (*after_plot)(void *listener, uint32_t page_number);
};

enum job_work {
    WORK_WRITE,
    WORK_SHOW,   /* pages go only to the watcher, ready to be drawn */
    WORK_LAY_OUT /* likewise, but with nothing done that only drawing needs */
};

struct job_setup {
    const struct options *options;
    const struct context *context;
    const struct target *target;
    struct job_sources sources;
    struct destination destination; /* {0} for a target that needs no sink */
    const char *title;              /* or NULL, for that of each file's first page */
    struct recipe *recipe;          /* to which each input is added; NULL for no provenance */
    struct job_watcher watcher;
    uint32_t skipped_page_count; /* that an earlier run wrote; they keep their numbers */
    enum job_work work;
    struct plot_list *kept_plots; /* see struct layout_setup */
};

struct job_result {
    struct layout_totals totals;
    need_set met_needs;
    char first_path[PATH_MAX]; /* of the files that were written; or empty */
};

/*
 * It warns of the options that cannot act, and fails if it has shown nothing of its input. After a
 * failure no file has changed. `result` may be NULL.
 */
bool job_write(const struct job_setup *setup, struct job_result *result, struct failure *failure);

/* For struct job_sources. */
bool job_read(struct job *job, struct source *source, struct failure *failure);

/* The same, with these pages in place of those that the options choose. */
bool job_read_pages(struct job *job, struct source *source, const struct page_ranges *pages,
                    struct failure *failure);

/* What a plot of our own making stands for. */
struct made_plot {
    const char *file_name; /* may be NULL */
    uint32_t page_number;
    need_set met_needs; /* by the inputs */
    double input_bytes; /* read so far */
};

/* For struct job_sources too. The job owns the plot, even if it fails. */
bool job_add_plot(struct job *job, struct plot *plot, const struct made_plot *made,
                  struct failure *failure);

/* For budget_begin_page(), after so many bytes of input and with so many pixels to a square inch.
 */
double job_work_growth(double input_bytes, double dots_per_in2);

/* Whether a page could not be written, so that no further source can be either. */
bool job_output_has_failed(const struct job *job);

#endif
