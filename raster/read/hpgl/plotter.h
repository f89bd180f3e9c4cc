/*
 * The state of the imagined plotter, and what instructions do to it. There are three systems of
 * coordinates: user units (SC), plotter units as RO has turned them, and those of the plot. The
 * state is in plotter units; marks are moved to the plot's as they are added.
 */
#ifndef RASTER_READ_HPGL_PLOTTER_H
#define RASTER_READ_HPGL_PLOTTER_H

#include "raster/read/hpgl/dispatch.h"
#include "raster/read/hpgl/draw/line.h"
#include "raster/read/hpgl/draw/polygon.h"
#include "raster/read/hpgl/input/prescan.h"
#include "raster/read/hpgl/repairs.h"
#include "raster/read/hpgl/state/fill_type.h"
#include "raster/read/hpgl/state/pens.h"
#include "raster/read/hpgl/state/scaling.h"
#include "raster/read/hpgl/state/sheet.h"
#include "raster/read/language.h"
#include "raster/read/pcl/macros.h"
#include "raster/read/pcl/pcl_page.h"
#include "raster/read/pcl/soft_fonts.h"
#include "raster/read/pcl/symbol_sets.h"

#define USUAL_TICK_PERCENT 0.5

enum { WARNING_KINDS_MAX = 96 };

/* The language that the next bytes are in. */
enum mode {
    MODE_PJL,
    MODE_PCL,
    MODE_HPGL,
    MODE_BARE_HPGL /* no sequence entered it, so any command of PCL leaves it */
};

/* As OE numbers them. */
enum plotter_error { ERROR_NONE, ERROR_UNKNOWN, ERROR_COUNT_OF_PARAMETERS, ERROR_BAD_PARAMETER };

struct pen {
    struct point at;
    /* Where the last instruction other than a label left the pen; CR in a label goes there. */
    struct point carriage_return;
    int32_t number;
    bool is_down;
    bool is_resting; /* it was lowered and has not moved since, so lifting it leaves a dot */
    bool is_relative;
    bool is_lost; /* it was sent out of range */
};

struct plotter {
    struct reader reader;
    enum dialect page_dialect; /* in which the last page ended */

    /* The current job, of which a file can have several. */
    struct prescan prescan;
    enum dialect dialect; /* never DIALECT_AUTO; it can change while a file is read */
    enum mode mode;
    double device_dpi; /* the size of a dot in a pattern */

    /* The bytes are still arriving, and the sender may be waiting for an answer: see live.h. */
    bool is_live;
    enum plotter_error error; /* the last */

    /* For warnings. */
    int64_t offset;             /* where the current instruction or escape sequence began */
    char mnemonic[4];           /* of that instruction */
    int64_t text_offset;        /* of the first text that no printer would draw, or NO_OFFSET */
    bool has_hidden_marks;      /* a page was dropped, as none of its marks showed */
    size_t undrawn_point_count; /* with no pen held */
    const char *warned[WARNING_KINDS_MAX];
    bool is_cut_short;
    bool was_rejected[MNEMONIC_COUNT];
    struct dispatch_log log;
    struct repair_log repairs;
    uint64_t repeated_count, page_repeated_count; /* see plotter_allow_repeats() */

    struct sheet_state sheet;
    struct pcl_page pcl;
    struct pcl_line pcl_line;
    struct macros macros;
    struct soft_fonts soft_fonts;
    struct symbol_sets symbol_sets;
    struct scaling scaling;
    struct pen pen;
    struct palette palette;
    struct pens pens;
    struct line_type line_type;
    struct fill fill;
    bool tolerance_is_distance; /* CT1 */
    double tick_ahead_percent, tick_behind_percent;
    bool marks_symbols; /* SM is on: call text_draw_symbol() at each point */
    struct text *text;
    struct rtl *rtl;

    struct pen_line line;
    struct polygon polygon;
    struct path_buffer figure, placed_path; /* kept only to be used again */
    struct plot *plot;                      /* the current page; never NULL */
    struct plot *finished;                  /* the page before it, until the reader takes it */
};

/* What IN does. */
void plotter_initialize(struct plotter *plotter);

/* Keeps the first title that the file gives. */
void plotter_note_title(struct plotter *plotter, const char *title);

instruction_handler run_in, run_df, run_bp, run_co;

/* Takes a parameter that is 0 or 1. For any other it warns, changes nothing, and is false. */
bool plotter_set_switch(struct plotter *plotter, const struct parameters *parameters, bool usual,
                        bool *setting);

/*
 * Counts points that an instruction draws again from a buffer. A file may repeat a few for each of
 * its bytes; the rest count towards the limit.
 */
bool plotter_allow_repeats(struct plotter *plotter, size_t count, struct failure *failure);

/* Puts the pen, and the carriage-return point, at a place without drawing. */
void plotter_place_pen(struct plotter *plotter, struct point at);

/* A warning at the current instruction. Each format is reported only once for a file. */
void plotter_warn(struct plotter *plotter, const char *format, ...) PRINTF_LIKE(2);

/* Warns, once for each mnemonic, that the instruction was ignored for its parameters. True. */
bool plotter_reject(struct plotter *plotter);

/* Warns that the file stops inside `what` ("a label"), unless a failure stopped it. */
void plotter_warn_cut_short(struct plotter *plotter, const char *what);

/* Lifts the pen to a point, which ends the pending line. The carriage-return point stays. */
bool plotter_move_pen(struct plotter *plotter, struct point to, struct failure *failure);

/* The selected pen's solid ink, width and line ends, with the window; no dashes or screen. */
struct style plotter_pen_style(const struct plotter *plotter);

/*
 * Adds a line in a style of its own, such as a label's. The path and the style are in plotter
 * units, and the path is brought into range. Nothing is added while no pen is held.
 */
bool plotter_stroke(struct plotter *plotter, const struct style *style, struct path_buffer *path,
                    struct failure *failure);

/*
 * Raster coordinates are plotter units from the origin of RTL, or of the PCL page, with x along
 * the rows and y down the image. The cursor (CAP) is in these.
 */
struct point plotter_cursor(const struct plotter *plotter);
void plotter_set_cursor(struct plotter *plotter, struct point cursor);
/* The page in raster coordinates, from 0,0. A side that the file left open is infinite. */
struct point plotter_raster_size(const struct plotter *plotter);
/* Cursor units to the inch: PJL's RESOLUTION or PCL's unit of measure, by default 300. */
double plotter_native_dpi(const struct plotter *plotter);
/* The orientation of a PCL page, from 0 to 3; 0 for RTL. */
int plotter_page_turns(const struct plotter *plotter);

/*
 * Adds an image whose transform leads to raster coordinates, and owns it even on failure. The
 * style's anchor is in raster coordinates too, and it has no window.
 */
bool plotter_add_image(struct plotter *plotter, const struct style *style,
                       struct placed_image image, struct failure *failure);
/* Fills a box in raster coordinates, likewise. */
bool plotter_add_rule(struct plotter *plotter, const struct style *style, struct box box,
                      struct failure *failure);

static inline bool plotter_allows(const struct plotter *plotter, enum limit limit, double amount,
                                  struct failure *failure)
{
    return limit_allows(&plotter->reader.context->limits, limit, amount, failure);
}

#endif
