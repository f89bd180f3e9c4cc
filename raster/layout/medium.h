/* What a job's pages are laid out on. The origin is the lower left corner of the paper. */
#ifndef RASTER_LAYOUT_MEDIUM_H
#define RASTER_LAYOUT_MEDIUM_H

#include "raster/layout/paper.h"

/* Dialogs need a length for a roll, so it is offered as a page of so many widths. */
#define ROLL_LENGTH_IN_WIDTHS 2

enum medium_kind {
    MEDIUM_FILE,  /* a page has any size, or the one that --page, --tile or --roll gives */
    MEDIUM_SHEET, /* every page has the medium's size */
    MEDIUM_ROLL,  /* a page has the medium's width; its height follows the plot */
    MEDIUM_ROLL_X /* a page has the medium's height; its width follows the plot, as on a cutter */
};

/* What the device cannot reach. */
struct margins {
    double left_plu, bottom_plu, right_plu, top_plu;
};

/* {0} is an image or vector file. A device has already chosen its paper, by --page or otherwise. */
struct medium {
    enum medium_kind kind;
    double width_plu, height_plu; /* along a roll, the longest page */
    double shortest_plu;          /* along a roll */
    struct margins margins;
    struct paper page; /* on MEDIUM_ROLL: what the job's `media` names; or {0} */
    /* Whether dialogs are offered this size for some roll, which may not be loaded now; or NULL. */
    bool (*stands_for_roll)(double width_plu, double length_plu);
    double dpi_x, dpi_y; /* 0: as the options say */
    /* For advice, what else a printer takes: the widest that `roll` may be, or 0 if it has no
     * roll, and its largest sheet, upright, or 0 if that is not known. */
    double widest_roll_plu, largest_width_plu, largest_height_plu;
    /* A plot that passes the margins is refused, not shrunk; one that fits keeps its position. */
    bool is_pen_plotter, has_blade;
    double weed_plu;                 /* how far outside each copy a cutter cuts a box */
    struct transform device_to_page; /* of a pen plotter's own coordinates */
    bool is_origin_central;
    bool is_paper_selected; /* by PS, so a file that has one was made for such a plotter */
    /* In a file, a named paper stays upright and the drawing turns, as a printer needs. */
    bool keeps_paper_upright;
    bool keeps_scans; /* at their own resolution, unless one is asked for */
};

#endif
