/* Counts the instructions, escape sequences and junk in the next bytes, and carries out none. */
#ifndef RASTER_READ_HPGL_INPUT_SAMPLE_H
#define RASTER_READ_HPGL_INPUT_SAMPLE_H

#include "raster/read/hpgl/input/circle_finder.h"
#include "raster/read/hpgl/input/prescan.h"

enum { JOB_SAMPLE_BYTES = 64 * 1024, LITTLE_JUNK_BYTES = 8 };

struct sample_counts {
    struct input *input;
    int terminator;
    bool is_in_pcl;

    int64_t valid_bytes, junk_bytes;
    int run, longest_run;
    bool run_draws, has_short_run;
    int64_t junk_before_runs, junk_after_runs;

    bool has_hpgl2, has_ps, has_corners, has_pg;
    int bp_count;
    bool has_escapes, enters_hpgl, enters_plotter, has_pcl_page, has_rtl;
    bool has_form_feed, has_fonts, has_soft_fonts, has_raster;
    enum laser laser;
    bool has_break_between_digits, has_break_inside_number, has_ended_label;
    struct damage damage;
    struct circle_finder circles;
    bool selects_pen, has_no_pen, draws_with_pen, draws_with_no_pen;
};

/* Of up to `wanted` bytes, at most JOB_SAMPLE_BYTES, that come before `stop`. It takes nothing. */
struct sample_counts sample_count(struct input *input, size_t wanted, const char *stop);

bool sample_is_plain_hpgl(const struct sample_counts *counts);
bool sample_has_instructions(const struct sample_counts *counts);

/* Whether there is a PA, PD, PR or PU with a pair of numbers. */
bool text_has_move(const uint8_t *text, const uint8_t *end);

#endif
