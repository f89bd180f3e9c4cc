/* The state of the imagined DM/PL plotter or cutter, and what its commands do. */
#ifndef RASTER_READ_DMPL_STATE_H
#define RASTER_READ_DMPL_STATE_H

#include "raster/read/language.h"

enum dmpl_warning {
    DMPL_NO_UNITS,
    DMPL_ODD_NUMBER,
    DMPL_TEXT_SIZE,
    DMPL_CUT_SHORT,
    DMPL_DESELECTED,
    DMPL_WARNING_COUNT
};

struct dmpl {
    struct reader reader;
    int64_t offset; /* of the current command */
    bool is_selected, has_ended;
    bool has_warned[DMPL_WARNING_COUNT];
    ARRAY_OF(struct unknown_instruction) unknown;

    double unit_plu;                         /* 0 until EC gives it */
    struct point window_scale, window_shift; /* of W, in device units */
    struct point origin, pen;                /* in plotter units */
    bool is_down, is_relative;
    int32_t pen_number, line_type;

    struct path_buffer line; /* what has been drawn in the present pen and line type */
    struct plot *plot, *finished;
};

typedef bool dmpl_handler(struct dmpl *dmpl, struct failure *failure);

/* Each is reported once. */
void dmpl_warn(struct dmpl *dmpl, enum dmpl_warning warning);

/* What Z does. */
void dmpl_reset(struct dmpl *dmpl);

/* Takes the next number, if no command comes first. */
bool dmpl_number(struct dmpl *dmpl, double *value);

/* Takes a pair, if there is one, and gives the place in plotter units that it names. */
bool dmpl_place(struct dmpl *dmpl, struct point *place);
/* A length in current units, in plotter units. */
struct point dmpl_vector(struct dmpl *dmpl, struct point length);

bool dmpl_move(struct dmpl *dmpl, struct point to, struct failure *failure);
/* Starts a line at the pen, unless one ends there. */
bool dmpl_begin_line(struct dmpl *dmpl, struct failure *failure);
struct style dmpl_style(const struct dmpl *dmpl);
/* Makes a mark of the pending lines. */
dmpl_handler dmpl_finish_line;
/* The current page, if it has marks, becomes `finished`. */
dmpl_handler dmpl_end_page;

/* S, after its letter. */
dmpl_handler dmpl_run_text;

#endif
