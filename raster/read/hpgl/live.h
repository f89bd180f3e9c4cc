/*
 * The interpreter, for a program that stands in for a plotter. It goes one instruction at a time
 * while the bytes arrive, and tells its state. It keeps no picture and makes no repairs, as those
 * need to see what is still to come.
 */
#ifndef RASTER_READ_HPGL_LIVE_H
#define RASTER_READ_HPGL_LIVE_H

#include "raster/read/reader.h"

struct live;

struct live_step {
    char mnemonic[4]; /* in upper case; empty for an escape sequence or what is not understood */
    int64_t offset, end_offset; /* among the source's bytes; a terminator may follow */
    bool is_end, is_unknown, is_rejected;
    bool has_text; /* or anything else than numbers */
    bool draws, feeds_page;
    const struct plot *plot; /* whose last marks it drew, until the next step; or NULL */
    size_t first_mark;
    bool resets_printer;    /* ESC E, or the end of a PJL job */
    bool switches_language; /* between PCL and HP-GL */
};

/* In plotter units. */
struct live_state {
    char mnemonic[4]; /* of the instruction whose parameters are being read, or empty */
    struct point p1, p2, pen, pen_in_user_units;
    struct box window;
    struct live_scale {
        struct box corners; /* between P1 and P2 */
        struct point origin, factor;
    } scale;
    enum named_paper named_paper;
    int32_t pen_number;
    int label_terminator;
    bool is_turned; /* by a quarter */
    bool is_scaled, has_window, marks_symbols;
    bool holds_pen, is_pen_down;
    bool is_off_paper; /* user units have sent the pen far from P1 and P2 */
    bool is_drawing;   /* the current instruction has begun a line */
    bool is_in_label;  /* whose end has not come */
    bool is_in_data;   /* of an escape sequence, in which no byte means anything else */
};

struct live_start {
    struct box corners;       /* the default P1 and P2 */
    const char *instructions; /* each ends in a semicolon */
};

/* It reads nothing yet. The source gives only what is asked for, and outlasts the result. */
struct live *live_open(struct source *source, const struct read_options *options,
                       const struct context *context, struct failure *failure);

/* Once, before the first step. After a failure of either, only close it. */
bool live_set_up(struct live *live, struct live_start start, struct failure *failure);
bool live_step(struct live *live, struct live_step *step, struct failure *failure);

/* The source may ask too, while it waits. */
struct live_state live_state(const struct live *live);

/* Two parts of the state, cheap enough to ask at every byte. */
const char *live_mnemonic(const struct live *live);
bool live_is_in_data(const struct live *live);

/* The number that OE gives for the last error, or 0. */
int live_error(const struct live *live);
void live_clear_error(struct live *live);

/* Another paper has other defaults for P1 and P2, which they now take. */
void live_load_paper(struct live *live, struct box corners);

/* Takes NULL. */
void live_close(struct live *live);

#endif
