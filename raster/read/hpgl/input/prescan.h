/*
 * Looks over the start of a job before any of it is carried out, so that its first instruction is
 * read in the same dialect as its last.
 */
#ifndef RASTER_READ_HPGL_INPUT_PRESCAN_H
#define RASTER_READ_HPGL_INPUT_PRESCAN_H

#include "raster/read/input.h"
#include "raster/read/reader.h"

/* What PJL says that a job is in. */
enum pjl_language { LANGUAGE_UNSTATED, LANGUAGE_PLOTTER, LANGUAGE_PCL, LANGUAGE_FOREIGN };

/* Laser cutters take PCL on a bed of their own. Epilog's also draw in its units and axes. */
enum laser { LASER_NONE, LASER_EPILOG, LASER_GCC };

/* Signs of damage, for the conditions of repairs.c. */
struct damage {
    struct point reach; /* the largest coordinates */
    int label_count, longest_label;
    bool has_set_up, has_relative_size, has_absolute_size, draws_lines;
    bool is_recoded;        /* PE data has been converted to UTF-8 */
    bool has_open_labels;   /* its labels have lost their terminators */
    bool draws_with_no_pen; /* all its lines come after SP0, and it selects no other pen */
};

struct prescan {
    enum dialect dialect;
    enum laser laser;
    int64_t end_offset;             /* how far it looked */
    struct point square_range;      /* of SC, if P1 and P2 are to have its shape; otherwise 0,0 */
    bool is_plain_hpgl;             /* it is mostly instructions, from the start */
    bool has_escapes;               /* of PCL or RTL */
    bool has_pcl_text;              /* the bytes between them are to be printed */
    bool is_for_plotter;            /* PJL or ESC%-1B says so */
    bool newline_separates_numbers; /* see struct input */
    struct damage damage;
};

/* It takes nothing, and stops at the next UEL or job ticket. `dialect` may be DIALECT_AUTO. */
struct prescan prescan_job(struct input *input, enum pjl_language language, enum dialect dialect);

/* What stands in for the terminator of a label that has lost it. */
static inline bool ends_open_label(int byte)
{
    return byte == ';' || byte == '\r' || byte == '\n';
}

/* Whether the text before the next escape sequence is HP-GL, though no sequence announced it. */
bool prescan_finds_hpgl(struct input *input);

#endif
