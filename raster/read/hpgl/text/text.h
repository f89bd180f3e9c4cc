/* Labels, symbols and fonts: what the rest of the interpreter calls. */
#ifndef RASTER_READ_HPGL_TEXT_TEXT_H
#define RASTER_READ_HPGL_TEXT_TEXT_H

#include "raster/read/hpgl/plotter.h"

struct text *text_create(struct failure *failure);
/* Takes NULL. */
void text_free(struct text *text);

/*
 * DF, or with `is_initialize` IN. The dialect can still change afterwards, so defaults that
 * depend on it are settled when a label is drawn.
 */
void text_reset(struct plotter *plotter, bool is_initialize);

/* Draws the symbol of SM at the pen, which stays. Called only while plotter->marks_symbols. */
bool text_draw_symbol(struct plotter *plotter, struct failure *failure);

/* These scan their own parameters. */
instruction_handler run_lb, run_bl, run_wd, run_dt, run_sm, run_uc, run_dl;

/* These are given theirs, however many there are. */
instruction_handler run_pb, run_si, run_sr, run_sl, run_di, run_dr, run_dv, run_lo, run_es, run_cp,
    run_ss, run_sa, run_sd, run_ad, run_cf, run_td, run_lm, run_fi, run_fn, run_cs, run_ca, run_cm,
    run_ds, run_iv;

#endif
