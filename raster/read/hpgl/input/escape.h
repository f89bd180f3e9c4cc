/* The syntax of PCL and RTL escape sequences. */
#ifndef RASTER_READ_HPGL_INPUT_ESCAPE_H
#define RASTER_READ_HPGL_INPUT_ESCAPE_H

#include <math.h>

#include "raster/read/input.h"

/* One command. A sequence such as ESC*b2m120W gives two: "*bM" and "*bW". */
struct escape {
    char name[4];      /* the punctuation, any group letter, and the final letter in upper case */
    double value;      /* 0 if it was left out; within NUMBER_MAX */
    bool has_sign;     /* which makes a move relative */
    size_t data_bytes; /* binary data that follows in the input */
    bool is_chained;   /* another command of this sequence follows the data */
};

/*
 * Reads the sequence at ESC or, if escape->is_chained, its next command. False for one that is cut
 * short; the byte that does not belong to it is left.
 */
bool escape_read(struct input *input, struct escape *escape);

bool escape_is(const struct escape *escape, const char *name);

/* The value, where it is one of a list. As on HP's printers, a fraction is dropped. */
static inline int32_t escape_code(const struct escape *escape)
{
    return fabs(escape->value) < INT32_MAX ? (int32_t)escape->value : -1;
}

/* The Universal Exit Language, which ends a job. */
#define UEL "\033%-12345X"

/* Takes bytes up to the next UEL. */
void escape_skip_job(struct input *input);

#endif
