/* The band renderer: paints a page on worker threads, and hands its bands to a writer in order. */
#ifndef RASTER_RENDER_RENDER_H
#define RASTER_RENDER_RENDER_H

#include "core/conic/curve.h"
#include "core/line/stepper.h"
#include "raster/plot/page.h"
#include "raster/plot/tone.h"
#include "raster/render/writer.h"

enum color_mode {
    COLOR_MONO, /* always BAND_BITS in black: tones are halftoned, the finest lines are solid */
    COLOR_GRAY, /* BAND_BITS or BAND_INDEXED, with a palette of grays */
    COLOR_RGB,  /* whichever format holds the page's colours */
    /* For a writer that halftones each ink: the finest lines take the nearest colour that needs
       none. */
    COLOR_PRIMARIES
};

/* How the bands are held. BANDS_AS_RUNS holds for those that can be. */
enum band_way { BANDS_BY_CROWDING, BANDS_AS_PIXELS, BANDS_AS_RUNS };

struct render_settings {
    double dpi_x, dpi_y;
    /* The pixels to make, counted from the page's top left corner. A printer skips its margins. */
    uint32_t left_px, top_px, width_px, height_px;
    enum color_mode color;
    bool antialias; /* which makes grays even of COLOR_MONO, as the eye does of a halftone */
    struct tone tone;
    bool arcs_are_chords; /* slower, but their centres and radii are not rounded to pixels */
    const struct context *context; /* its reporter hears of the rows as they leave */

    /* These never change a pixel, and may be left zero. */

    uint32_t band_rows; /* 0: to suit the cache */
    enum band_way band_way;
    enum line_algorithm line_algorithm;
    enum curve_algorithm curve_algorithm;
    enum simd_level simd;
};

/* Pixels along a length: the nearest number, and at least 1. */
uint32_t pixels_along(double length_plu, double dpi);

bool render_check_limits(const struct page *page, const struct render_settings *settings,
                         struct failure *failure);

/* Checks the limits, and calls the writer from begin_page() to end_page(). */
bool render_page(const struct page *page, const struct render_settings *settings,
                 struct writer *writer, struct failure *failure);

#endif
