/* What a pixel's colour counts as. A shade has 5 bits each of red, green and blue, a pen's width,
 * and flags. */
#ifndef RASTER_COMPARE_SHADE_H
#define RASTER_COMPARE_SHADE_H

#include <stdlib.h>

#include "raster/plot/plot.h"

enum {
    SHADE_WIDTH_SHIFT = 15,
    SHADE_WIDTH_MAX = 127,     /* 0 is no known width */
    SHADE_FAINT = 1 << 22,     /* it can match the other sheet's ink, but needs no match */
    SHADE_PALE = 1 << 23,      /* a light colour, on which lines must still show */
    SHADE_ANY_COLOR = 1 << 24, /* its colour says nothing */
    SHADE_DASHED = 1 << 25,
    SHADE_PAPER = 1 << 26, /* no ink at all */
    /* Where either sheet is pixels there are no widths, and these take their place. */
    SHADE_DARK = 1 << SHADE_WIDTH_SHIFT,
    SHADE_LIGHT = 2 << SHADE_WIDTH_SHIFT /* too light to be what a scanner has left of dark ink */
};

/* From this level a colour is SHADE_PALE. */
enum { PALE_GRAY = 150 };

/* How one sheet is read. Depths are of the darkest of red, green and blue, below the paper's. */
struct shading {
    bool is_pixels;   /* the sheet has only images */
    bool is_negative; /* its image is drawn with light and dark swapped */
    bool is_clean;    /* its paper is pure white */
    bool has_tones;   /* more than black and white */
    bool has_color;
    bool has_mixtures;   /* colours that a halftone has not */
    double pixel_plu;    /* the largest of its images' */
    int32_t paper[3];    /* red, green and blue */
    int32_t faint_depth; /* from which a pixel is ink */

    /* These depend on the other sheet too. */
    bool is_exact;         /* neither is pixels, so colours and widths are as they were meant */
    bool is_converted;     /* exact, but the two are in different languages */
    bool compares_hues;    /* if not exact */
    bool is_smoothed;      /* exact but for regions of a painter that only this sheet has had */
    bool light_ink_counts; /* the other sheet would show it */
    int32_t light_gray;    /* from which a pixel is SHADE_LIGHT */
    bool keeps_some_order; /* since strokes lie under an image, or under what erases */
    ARRAY_OF(uint32_t) pen_colors; /* that carry a width, in rising order */
};

/*
 * Works out how to read two plots against each other. If neither is pixels, it puts their strokes
 * in one order and their widths into their colours, so they are then good for nothing else.
 */
bool shadings_prepare(struct plot *const plots[2], const bool is_negative[2],
                      bool are_of_one_language, struct shading shadings[2],
                      const struct context *context, struct failure *failure);

uint32_t shade_of(const struct shading *shading, uint32_t rgb);

static inline int shade_width(uint32_t shade)
{
    return (int)(shade >> SHADE_WIDTH_SHIFT & SHADE_WIDTH_MAX);
}

/* One step either way is rounding. */
static inline bool shades_are_alike(uint32_t a, uint32_t b, bool have_widths)
{
    if (a == b || ((a | b) & SHADE_ANY_COLOR) != 0)
        return true;
    for (uint32_t shift = 0; shift < SHADE_WIDTH_SHIFT; shift += 5)
        if (abs((int)(a >> shift & 31) - (int)(b >> shift & 31)) > 1)
            return false;
    const int width = shade_width(a), other_width = shade_width(b);
    return !have_widths || width == 0 || other_width == 0 || abs(width - other_width) <= 1;
}

#endif
