#include "raster/read/hpgl/instruction.h"

#include "raster/read/hpgl/draw/draw.h"
#include "raster/read/hpgl/text/text.h"

#define AT(first, second) [((first) - 'A') * 26 + ((second) - 'A')]

enum {
    MOVES = KEEPS_LINE | IN_POLYGON,
    MOVES_FROM_PEN = MOVES | NEEDS_POSITION,
    PASSES = KEEPS_LINE | IN_POLYGON,
    NEW = HPGL2_ONLY
};

/* docs/hpgl.md lists the same instructions, and a test compares the two. */
static const struct instruction instructions[MNEMONIC_COUNT] = {

    /* Set-up */
    AT('I', 'N') = {run_in, NUMBERS, 0, IN_POLYGON},
    AT('D', 'F') = {run_df, NUMBERS, 0, IN_POLYGON},
    AT('I', 'P') = {run_ip, NUMBERS, 0, RESTARTS_DASH},
    AT('I', 'R') = {run_ir, NUMBERS, 0, RESTARTS_DASH | NEW},
    AT('I', 'W') = {run_iw, NUMBERS, 0, RESTARTS_DASH},
    AT('S', 'C') = {run_sc, NUMBERS, 0, RESTARTS_DASH},
    AT('R', 'O') = {run_ro, NUMBERS, 0, RESTARTS_DASH},
    AT('P', 'S') = {run_ps, NUMBERS, 0, 0},
    AT('C', 'O') = {run_co, QUOTED, 0, PASSES | NEW},

    /* Pages */
    AT('B', 'P') = {run_bp, NUMBER_LIST, 0, IN_POLYGON | NEW},
    AT('P', 'G') = {run_pg, NUMBERS, 0, RESTARTS_DASH | IN_POLYGON},
    AT('A', 'F') = {run_pg, NUMBERS, 0, RESTARTS_DASH},
    AT('A', 'H') = {run_pg, NUMBERS, 0, RESTARTS_DASH},
    AT('R', 'P') = {run_rp, NUMBERS, 0, RESTARTS_DASH},
    AT('F', 'R') = {run_fr, NUMBERS, 0, 0},

    /* Lines and arcs */
    AT('P', 'U') = {run_pu, COORDINATES, 0, MOVES},
    AT('P', 'D') = {run_pd, COORDINATES, 0, MOVES},
    AT('P', 'A') = {run_pa, COORDINATES, 0, MOVES},
    AT('P', 'R') = {run_pr, COORDINATES, 0, MOVES},
    AT('P', 'E') = {run_pe, ENCODED, 0, MOVES | NEW},
    AT('B', 'Z') = {run_bz, COORDINATES, 0, MOVES | NEW},
    AT('B', 'R') = {run_br, COORDINATES, 0, MOVES | NEW},
    AT('A', 'A') = {run_aa, NUMBERS, 3, MOVES_FROM_PEN},
    AT('A', 'R') = {run_ar, NUMBERS, 3, MOVES_FROM_PEN},
    AT('A', 'T') = {run_at, NUMBERS, 4, MOVES_FROM_PEN | NEW},
    AT('R', 'T') = {run_rt, NUMBERS, 4, MOVES_FROM_PEN | NEW},
    AT('C', 'T') = {run_ct, NUMBERS, 0, PASSES},
    AT('C', 'I') = {run_ci, NUMBERS, 1, IN_POLYGON | NEEDS_POSITION},

    /* Areas */
    AT('E', 'A') = {run_ea, NUMBERS, 2, NEEDS_POSITION},
    AT('E', 'R') = {run_er, NUMBERS, 2, NEEDS_POSITION},
    AT('R', 'A') = {run_ra, NUMBERS, 2, NEEDS_POSITION},
    AT('R', 'R') = {run_rr, NUMBERS, 2, NEEDS_POSITION},
    AT('R', 'Q') = {run_rq, NUMBERS, 2, NEEDS_POSITION | NEW},
    AT('E', 'W') = {run_ew, NUMBERS, 3, NEEDS_POSITION},
    AT('W', 'G') = {run_wg, NUMBERS, 3, NEEDS_POSITION},
    AT('P', 'M') = {run_pm, NUMBERS, 0, IN_POLYGON},
    AT('E', 'P') = {run_ep, NUMBERS, 0, 0},
    AT('F', 'P') = {run_fp, NUMBERS, 0, 0},

    /* Pens and line types */
    AT('S', 'P') = {run_sp, NUMBERS, 0, RESTARTS_DASH},
    AT('S', 'G') = {run_sp, NUMBERS, 0, RESTARTS_DASH},
    AT('L', 'T') = {run_lt, NUMBERS, 0, 0},
    AT('U', 'L') = {run_ul, NUMBERS, 0, RESTARTS_DASH | NEW},
    AT('L', 'A') = {run_la, NUMBERS, 0, RESTARTS_DASH | NEW},
    AT('P', 'W') = {run_pw, NUMBERS, 0, RESTARTS_DASH | NEW},
    AT('W', 'U') = {run_wu, NUMBERS, 0, RESTARTS_DASH | NEW},
    AT('P', 'T') = {run_pt, NUMBERS, 0, 0},
    AT('S', 'M') = {run_sm, CHARACTER, 0, 0},
    AT('T', 'L') = {run_tl, NUMBERS, 0, 0},
    AT('X', 'T') = {run_xt, NUMBERS, 0, NEEDS_POSITION},
    AT('Y', 'T') = {run_yt, NUMBERS, 0, NEEDS_POSITION},

    /* Fills and colour */
    AT('F', 'T') = {run_ft, NUMBERS, 0, 0},
    AT('A', 'C') = {run_ac, NUMBERS, 0, RESTARTS_DASH | NEW},
    AT('R', 'F') = {run_rf, NUMBER_LIST, 0, RESTARTS_DASH | NEW},
    AT('S', 'V') = {run_sv, NUMBERS, 0, NEW},
    AT('U', 'F') = {run_uf, NUMBERS, 0, 0},
    AT('N', 'P') = {run_np, NUMBERS, 0, NEW},
    AT('P', 'C') = {run_pc, NUMBERS, 0, NEW},
    AT('C', 'R') = {run_cr, NUMBERS, 0, NEW},
    AT('T', 'R') = {run_tr, NUMBERS, 0, RESTARTS_DASH | NEW},
    AT('M', 'C') = {run_mc, NUMBERS, 0, NEW},
    AT('P', 'P') = {run_pp, NUMBERS, 0, NEW},

    /* Labels */
    AT('L', 'B') = {run_lb, LABEL, 0, 0},
    AT('B', 'L') = {run_bl, LABEL, 0, 0},
    AT('W', 'D') = {run_wd, LABEL, 0, PASSES},
    AT('P', 'B') = {run_pb, NUMBERS, 0, NEEDS_POSITION},
    AT('D', 'T') = {run_dt, CHARACTER, 0, 0},
    AT('S', 'I') = {run_si, NUMBERS, 0, 0},
    AT('S', 'R') = {run_sr, NUMBERS, 0, 0},
    AT('S', 'L') = {run_sl, NUMBERS, 0, 0},
    AT('D', 'I') = {run_di, NUMBERS, 0, 0},
    AT('D', 'R') = {run_dr, NUMBERS, 0, 0},
    AT('D', 'V') = {run_dv, NUMBERS, 0, 0},
    AT('L', 'O') = {run_lo, NUMBERS, 0, 0},
    AT('E', 'S') = {run_es, NUMBERS, 0, 0},
    AT('C', 'P') = {run_cp, NUMBERS, 0, NEEDS_POSITION},
    AT('S', 'S') = {run_ss, NUMBERS, 0, 0},
    AT('S', 'A') = {run_sa, NUMBERS, 0, 0},
    AT('D', 'L') = {run_dl, NUMBER_LIST, 0, 0},
    AT('U', 'C') = {run_uc, NUMBER_LIST, 0, NEEDS_POSITION},

    /* Fonts */
    AT('S', 'D') = {run_sd, NUMBERS, 0, NEW},
    AT('A', 'D') = {run_ad, NUMBERS, 0, NEW},
    AT('C', 'F') = {run_cf, NUMBERS, 0, NEW},
    AT('T', 'D') = {run_td, NUMBERS, 0, NEW},
    AT('L', 'M') = {run_lm, NUMBERS, 0, NEW},
    AT('F', 'I') = {run_fi, NUMBERS, 0, NEW},
    AT('F', 'N') = {run_fn, NUMBERS, 0, NEW},
    AT('S', 'B') = {NULL, NUMBERS, 0, NEW},
    AT('C', 'S') = {run_cs, NUMBERS, 0, 0},
    AT('C', 'A') = {run_ca, NUMBERS, 0, 0},
    AT('C', 'C') = {NULL, NUMBERS, 0, 0},
    AT('C', 'M') = {run_cm, NUMBERS, 0, 0},
    AT('D', 'S') = {run_ds, NUMBERS, 0, 0},
    AT('I', 'V') = {run_iv, NUMBERS, 0, 0},

    /* For the device alone */
    AT('M', 'G') = {run_co, QUOTED, 0, PASSES | NEW},
    AT('V', 'S') = {run_vs, NUMBERS, 0, PASSES},
    AT('E', 'C') = {NULL, NUMBERS, 0, PASSES},
    AT('N', 'R') = {NULL, NUMBERS, 0, PASSES},
    AT('M', 'T') = {NULL, NUMBERS, 0, PASSES | NEW},
    AT('Q', 'L') = {NULL, NUMBERS, 0, PASSES | NEW},
    AT('S', 'T') = {NULL, NUMBERS, 0, PASSES | NEW},
    AT('D', 'C') = {NULL, NUMBERS, 0, PASSES},
    AT('D', 'P') = {NULL, NUMBERS, 0, PASSES},
    AT('F', 'S') = {run_fs, NUMBERS, 0, PASSES},
    AT('A', 'S') = {NULL, NUMBERS, 0, PASSES},
    AT('A', 'P') = {NULL, NUMBERS, 0, PASSES},
    AT('V', 'A') = {NULL, NUMBERS, 0, PASSES},
    AT('V', 'N') = {NULL, NUMBERS, 0, PASSES},
    AT('C', 'V') = {NULL, NUMBERS, 0, PASSES},
    AT('G', 'M') = {NULL, NUMBERS, 0, PASSES},
    AT('G', 'P') = {NULL, NUMBERS, 0, PASSES},
    AT('G', 'C') = {NULL, NUMBERS, 0, PASSES},
    AT('I', 'M') = {NULL, NUMBERS, 0, PASSES},
    AT('K', 'Y') = {NULL, NUMBERS, 0, PASSES},
    AT('B', 'F') = {NULL, NUMBERS, 0, PASSES},
    AT('I', 'C') = {NULL, NUMBERS, 0, PASSES},
    AT('R', 'L') = {NULL, NUMBERS, 0, PASSES},

    /* Questions, which no one is there to answer */
    AT('O', 'A') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'B') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'C') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'D') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'E') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'F') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'G') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'H') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'I') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'K') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'L') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'O') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'P') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'S') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'T') = {NULL, NUMBERS, 0, PASSES},
    AT('O', 'W') = {NULL, NUMBERS, 0, PASSES},
};

const struct instruction *instruction_find(int first, int second)
{
    if (!is_letter(first) || !is_letter(second))
        return NULL;
    const struct instruction *row = &instructions[((first & 31) - 1) * 26 + (second & 31) - 1];
    return row->syntax != UNKNOWN_MNEMONIC ? row : NULL;
}
