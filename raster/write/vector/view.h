/* What every vector format makes of a placement: where it shows, and its colours. */
#ifndef RASTER_WRITE_VECTOR_VIEW_H
#define RASTER_WRITE_VECTOR_VIEW_H

#include "raster/write/format.h"
#include "raster/write/vector/layers.h"

/* How far the chords of a curve may stray on the page. */
#define CURVE_TOLERANCE_PLU 0.28
/* A pixel at 300 dpi. It is the width of a pen that has none. */
#define HAIRLINE_PLU (PLU_PER_INCH / 300)

struct view {
    const struct plot *plot;
    struct transform to_page;
    double scale;
    /* In the plot's units. Readers' numbers are small, so no point may leave `safe`. */
    struct box visible, safe;
    size_t first_mark; /* when the marks of the page are counted through */
};

struct view view_of(const struct page *page, const struct placement *placement);

/* The options that change colours. */
struct coloring {
    enum color_mode mode;
    bool is_negative;
    struct tone_curve curve;
    enum paper_kind paper;
    uint32_t paper_rgb;
};

struct coloring coloring_of(const struct document_setup *setup);

static inline bool coloring_is_gray(const struct coloring *coloring)
{
    return coloring->mode == COLOR_MONO || coloring->mode == COLOR_GRAY;
}

/* Whether more ink is lighter. */
static inline bool coloring_is_reversed(const struct coloring *coloring)
{
    return coloring->is_negative ||
           (coloring->paper == PAPER_COLORED && paper_is_dark(coloring->paper_rgb));
}

static inline uint32_t coloring_apply(const struct coloring *coloring, uint32_t rgb)
{
    if (coloring->paper == PAPER_COLORED)
        rgb = rgb_on_paper(rgb, coloring->paper_rgb);
    if (coloring_is_gray(coloring))
        rgb = rgb_to_gray(rgb) * 0x010101U;
    return tone_curve_apply(&coloring->curve, coloring->is_negative ? rgb ^ RGB_WHITE : rgb);
}

/* The ink of a style's lines, which are this wide on the page, or of its areas if that is infinite.
 */
struct ink coloring_ink(const struct coloring *coloring, const struct style *style,
                        double width_plu);

/* The run of text that this mark is the first of, or NULL. */
const struct text_run *text_run_from(const struct plot *plot, const struct mark *mark);

/* Whether its characters do not follow each other along their baseline, as in a column. */
bool text_run_is_stacked(const struct plot *plot, const struct text_run *run);

/* Appends a polyline with what strays from the box pressed on to its edge, which keeps its winding
 * inside. */
bool press_into(struct box box, struct path polyline, bool is_area, struct path_buffer *out,
                struct failure *failure);

#endif
