/* The pens that are loaded, and which of them draws a colour. Pens count from 1, as in SP. */
#ifndef RASTER_PEN_CAROUSEL_H
#define RASTER_PEN_CAROUSEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "raster/plot/geometry.h"

/* Spares are numbered after the stalls, and a tool has room for 127 pens. */
#define CAROUSEL_PENS_MAX 32
#define SPARE_PENS_MAX (127 - CAROUSEL_PENS_MAX)

#define PEN_WIDTH_LEAST_PLU (0.05 * PLU_PER_MM)
#define PEN_WIDTH_MOST_PLU (20 * PLU_PER_MM)

struct stall {
    uint32_t rgb;      /* white for an empty stall */
    int32_t file_pen;  /* the number in the file that alone tells a spare from others; or 0 */
    double width_plu;  /* 0 until the plotter's usual width is filled in */
    double speed_cm_s; /* 0 leaves it to the file or the plotter */
};

/* The stalls, of which at least one holds a pen; or the spares of a sheet. */
struct carousel {
    struct stall stalls[SPARE_PENS_MAX];
    uint32_t count;
};

/* Such as "black,red/0.5mm,none,#008080@15". */
bool carousel_parse(const char *text, struct carousel *carousel);

/* Which word carousel_parse() refuses, and why; empty if the fault is in no one word. */
void carousel_explain(const char *text, char *reason, size_t size);

static inline const struct stall *carousel_stall(const struct carousel *carousel, uint32_t number)
{
    return &carousel->stalls[number - 1];
}

/*
 * The pen nearest in colour. Among equals it is the widest that the line has room for, and then
 * the one that has the file's own number.
 */
uint32_t carousel_choose(const struct carousel *carousel, uint32_t rgb, double width_plu,
                         int32_t own_number);

/* The measure of nearness in colour; 0 for the pen's own. */
double pen_distance(const struct stall *pen, uint32_t rgb);

/* Whether the pen has much the same hue as the colour, however light or dark that is. */
bool pen_resembles(const struct stall *pen, uint32_t rgb);

/* Whether it is so near the colour that nobody would load another for it. */
bool pen_matches(const struct stall *pen, uint32_t rgb);

/* The share of white paper that the pen must cover to come nearest the colour, from 0 to 1. */
double pen_coverage(const struct stall *pen, uint32_t rgb);

#endif
