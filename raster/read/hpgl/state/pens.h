/* The pens: their colours, widths and line ends, and how their ink meets the page. */
#ifndef RASTER_READ_HPGL_STATE_PENS_H
#define RASTER_READ_HPGL_STATE_PENS_H

#include "raster/plot/style.h"
#include "raster/read/hpgl/instruction.h"
#include "raster/read/reader.h"

#define PALETTE_MAX 256
#define DRIVEN_PENS 8
#define NO_WIDTH (-1)

/* HP-GL/2 and RTL share these. */
struct palette {
    uint32_t count; /* a power of two, from 2 */
    uint32_t rgb[PALETTE_MAX];
    uint8_t rop;
};

struct pens {
    bool widths_are_relative;
    double common_width; /* in millimetres or per cent; NO_WIDTH until the file gives one */
    bool has_own_width[PALETTE_MAX];
    size_t own_width_end; /* no pen from here on has one */
    double own_widths[PALETTE_MAX];
    bool has_own_color[PALETTE_MAX];
    double thickness_mm;                      /* from PT, until the next pen; or NO_WIDTH */
    struct pen_drive drives[DRIVEN_PENS + 1]; /* by pen; the first serves any other */
    struct stroke ends;                       /* from LA; its width is not used */
    double black[3], white[3];                /* the range of CR, for red, green and blue */
    bool white_is_clear;                      /* TR */
    bool pixels_are_between_grid;             /* PP1 */
};

/* What DF does, and with `is_initialize` IN. */
void pens_reset(struct plotter *plotter, bool is_initialize);

/* The colour of any pen, however far past the palette. */
uint32_t pens_rgb(const struct plotter *plotter, int32_t number);

/* The colour of a pen in a language that defines none. */
uint32_t pens_classic_rgb(int32_t number, enum default_palette palette);
/* Gives a style the number, colour, speed and force of any pen. */
void pens_ink_style(const struct plotter *plotter, int32_t number, struct style *style);
/* Whether the pen has been put away, which only a pen plotter can do. */
bool pens_none_held(const struct plotter *plotter);
/* The same, for a mark of so many points that is then lost. More than a stray move earns a warning.
 */
bool pens_draw_nothing(struct plotter *plotter, size_t point_count);

/* False for a number that no pen can have. */
bool pens_select(struct plotter *plotter, double number);

instruction_handler run_sp, run_np, run_pc, run_cr, run_pw, run_wu, run_la, run_tr, run_mc, run_pp,
    run_pt, run_vs, run_fs;

#endif
