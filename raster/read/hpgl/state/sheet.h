/*
 * The sheet and its pages. Device coordinates are those of the sheet before RO turns them; in a
 * PCL job they are the paper's.
 */
#ifndef RASTER_READ_HPGL_STATE_SHEET_H
#define RASTER_READ_HPGL_STATE_SHEET_H

#include "raster/plot/plot.h"
#include "raster/read/hpgl/instruction.h"

/* Ink this far over an edge is only the width of the pen. */
#define STRAY_INK_PLU (2 * PLU_PER_MM)

/* Up to this, a lone value of PS names a paper and is no length. */
#define LAST_PAPER_CODE 127

struct sheet_state {
    double length_plu, width_plu; /* from PS; 0 if it gave none */
    enum named_paper named_paper;
    int rotation_deg;
    double frame_advance_plu; /* how far FR has moved along the roll */
    size_t raster_mark_count; /* of the page's marks, those that RTL or PCL made */
    size_t marks_before_pg;   /* where a PCL job first asked in vain for a new page; or 0 */
    bool has_left_hpgl;       /* by ESC%#A, on this page */
    uint32_t copies;
    struct transform device_to_plot; /* RO settles it until the page's first mark */
    struct transform plu_to_plot;
    bool is_plain;     /* plu_to_plot changes nothing */
    struct box window; /* the PCL picture frame, in the plot; otherwise BOX_EVERYTHING */
};

/* Works out the transforms again, after anything that they depend on has changed. */
void sheet_update(struct plotter *plotter);

/* The same, for a new size: P1, P2, the window, the anchor and the pen start afresh too. */
void sheet_resize(struct plotter *plotter);

/* What IN does. */
void sheet_initialize(struct plotter *plotter);

/* The hard-clip limits from 0,0 in plotter units, or what stands in for them without PS. */
struct point sheet_size(const struct plotter *plotter);
struct box sheet_default_corners(const struct plotter *plotter);

struct transform sheet_raster_to_plu(const struct plotter *plotter);
struct transform sheet_raster_to_plot(const struct plotter *plotter);

/* For plot->sheet, once the page has all its marks. */
struct box sheet_box(const struct plotter *plotter);

/* Starts a new page. The old one, if it has ink, becomes plotter->finished. */
bool sheet_end_page(struct plotter *plotter, struct failure *failure);

/* The same, but a blank page gets its overlay too. */
bool sheet_feed_form(struct plotter *plotter, struct failure *failure);

instruction_handler run_ps, run_ro, run_pg, run_rp, run_fr;

#endif
