/* Lays one sheet on the other, and gives the ink of both on one grid. docs/comparing.md has the
 * rules. */
#ifndef RASTER_COMPARE_ALIGN_H
#define RASTER_COMPARE_ALIGN_H

#include "raster/compare/ink_map.h"
#include "raster/layout/extent.h"

struct sheet {
    const struct plot *plot;
    const struct shading *shading;
    struct box clip; /* may be unbounded */
    struct extent extent;
    struct budget *budget;
    double work_growth;
    struct run_map ink;
    /* How the ink was drawn: with this pose, and then each pixel taken from where the warp says. */
    struct transform pose, warp;
};

/* How the moving sheet was laid on the fixed one. */
struct alignment {
    struct box box;         /* that both maps cover, in the fixed plot's units */
    uint32_t turn_deg;      /* anticlockwise */
    bool is_unmoved;        /* nothing had to be turned or shifted */
    bool is_by_ink;         /* and not by a corner, or by the plots' own coordinates */
    struct point shift_plu; /* of the centre of the sheet, if so */
    double skew_deg;
    bool sizes_differ; /* of two sheets that their files state */
};

struct sheet_pair {
    const struct sheet *sheets; /* two, lined up */
    size_t fixed;               /* which of them */
    struct box box;
    double dpi, tolerance_plu;
};

static inline bool sheet_is_stated(const struct sheet *sheet)
{
    return isfinite(box_width(sheet->clip)) && isfinite(box_height(sheet->clip));
}

/* To pixels that count from its top left corner. */
struct transform box_to_px(struct box box, double dpi);

/* Begins a page that shows `box` of the sheet in its pose. It lasts as long as the placement. */
struct page sheet_begin_page(const struct sheet *sheet, struct box box,
                             struct placement *placement);

/* Fills in the ink, the pose and the warp of both. */
bool sheets_align(struct sheet *fixed, struct sheet *moving, double dpi,
                  struct alignment *alignment, struct failure *failure);

#endif
