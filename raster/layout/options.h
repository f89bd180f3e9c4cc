/* The options that say what is on each page, and which pages come in what order. */
#ifndef RASTER_LAYOUT_OPTIONS_H
#define RASTER_LAYOUT_OPTIONS_H

#include "raster/layout/page_ranges.h"
#include "raster/layout/paper.h"
#include "raster/layout/pen_table.h"

/* The value of a length that was not given. */
#define LENGTH_UNSET (-1.0)

enum toggle { TOGGLE_AUTO, TOGGLE_ON, TOGGLE_OFF };

/* Anticlockwise. */
enum rotation { ROTATE_AUTO, ROTATE_0, ROTATE_90, ROTATE_180, ROTATE_270 };

enum page_kind { PAGE_AUTO, PAGE_CROP, PAGE_PAPER };

struct page_choice {
    enum page_kind kind;
    struct paper paper; /* PAGE_PAPER */
};

enum tile_kind { TILE_OFF, TILE_MEDIUM, TILE_PAPER };

struct tile_choice {
    enum tile_kind kind;
    struct paper paper; /* TILE_PAPER */
};

enum window_kind { WINDOW_SHEET, WINDOW_ALL, WINDOW_PART };

struct window_choice {
    enum window_kind kind;
    struct box part; /* WINDOW_PART: from the sheet's lower left corner, or else the origin */
};

enum print_scaling { SCALING_AUTO, SCALING_FIT, SCALING_FILL, SCALING_NONE };
enum page_set { PAGE_SET_ALL, PAGE_SET_ODD, PAGE_SET_EVEN };
enum output_order { ORDER_NORMAL, ORDER_REVERSE };
enum sides { SIDES_ONE, SIDES_LONG_EDGE, SIDES_SHORT_EDGE };
/* The bits of number_up_layout. */
enum { CELLS_FROM_RIGHT = 1, CELLS_FROM_BOTTOM = 2, CELLS_BY_COLUMN = 4 };

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, ordered for reading. */
struct layout_options {
    double dpi_x_y[2];
    bool is_dpi_given;
    uint32_t size_px; /* of the longer side, in place of the resolution; or 0 */

    struct page_choice page;
    struct window_choice window;
    double scale;
    struct point size_plu; /* that the ink is scaled to, as it stands upright; a side may be 0 */
    struct point stretch;  /* of the finished page, from separate X and Y; their product is 1 */
    bool fit, clip, shrink, mirror;
    enum rotation rotate;
    bool is_rotate_given;
    double margin_plu;        /* or LENGTH_UNSET */
    struct page_ranges pages; /* of each input */
    struct tile_choice tile;
    double overlap_plu;
    bool skips_empty_tiles, has_tile_map;
    double roll_width_plu; /* or LENGTH_UNSET */
    bool nest;
    double gap_plu;
    bool is_gap_given;
    enum toggle marks;
    const char *stamp; /* or NULL */

    /* Pens */
    struct pen_table pen_file, pen_changes; /* the second is applied after the first */
    double min_line_width_plu;
    bool all_black;

    /* The standard options of lp. They are kept apart from those above, which overrule them. */
    uint32_t copies;
    bool collate, is_collate_given, landscape, fit_plot, fit_to_page, black_plot;
    enum toggle document_collation; /* multiple-document-handling */
    struct page_ranges page_ranges; /* of the output */
    enum page_set page_set;
    enum output_order output_order;
    enum rotation orientation;
    enum sides sides;
    uint32_t number_up, number_up_layout;
    double page_percent; /* `scaling`, or 0 */
    double natural_percent;
    enum print_scaling print_scaling;
};

/* Whether `fit` was asked for, under any of its names. */
static inline bool options_fit(const struct layout_options *options)
{
    return options->fit || options->fit_plot || options->fit_to_page;
}

static inline bool options_give_size(const struct layout_options *options)
{
    return options->size_plu.x > 0 || options->size_plu.y > 0;
}

#endif
