/* The numbers of PDF and SVG. They do not depend on the locale, and never have an exponent. */
#ifndef RASTER_WRITE_VECTOR_NUMBERS_H
#define RASTER_WRITE_VECTOR_NUMBERS_H

#include "raster/base/text_writer.h"
#include "raster/plot/geometry.h"

/* The room that spell_steps() may write to. */
enum { NUMBER_BYTES = 24 };

/* Points are written in plotter units, to the nearest fifth: 0.005 mm. */
#define STEPS_PER_PLU 5

/* Each number has at most this many decimals, up to 9, and is followed by a space but the last. */
void text_put_numbers(struct text_writer *out, const double *numbers, size_t count, int decimals);

static inline void text_put_number(struct text_writer *out, double number, int decimals)
{
    text_put_numbers(out, &number, 1, decimals);
}

/* The six numbers in the order of PDF and SVG. */
void text_put_matrix(struct text_writer *out, const struct transform *transform, int decimals);

static inline int64_t steps_of(double plu)
{
    return llrint(plu * STEPS_PER_PLU);
}

/* Writes them as plotter units, and returns the end. */
char *spell_steps(char *at, int64_t steps);

#endif
