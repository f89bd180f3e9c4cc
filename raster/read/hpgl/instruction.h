/* The dispatch table: what each mnemonic takes, and who carries it out. */
#ifndef RASTER_READ_HPGL_INSTRUCTION_H
#define RASTER_READ_HPGL_INSTRUCTION_H

#include <math.h>
#include <stddef.h>

#include "raster/base/failure.h"
#include "raster/plot/geometry.h"

enum { PARAMETERS_MAX = 24, MNEMONIC_COUNT = 26 * 26 };

/* The numbers after a mnemonic; each is finite and within NUMBER_MAX. */
struct parameters {
    size_t count;
    double values[PARAMETERS_MAX];
};

struct plotter;

/*
 * Carries out one instruction. False ends the job; for bad parameters, return plotter_reject().
 * Unless its syntax is NUMBERS, a handler gets none, and scans plotter->reader.input from the byte
 * after the mnemonic. Numbers and a semicolon that it leaves are skipped for it.
 */
typedef bool instruction_handler(struct plotter *plotter, const struct parameters *parameters,
                                 struct failure *failure);

/* What follows a mnemonic. Only NUMBERS are scanned for the handler. */
enum syntax {
    UNKNOWN_MNEMONIC,
    NUMBERS,
    COORDINATES, /* any number of pairs */
    NUMBER_LIST,
    ENCODED,
    LABEL,
    CHARACTER,
    QUOTED
};

enum instruction_flag {
    KEEPS_LINE = 1,     /* changes no style and adds no other mark, so the pending line goes on */
    IN_POLYGON = 2,     /* acts in polygon mode */
    NEEDS_POSITION = 4, /* ignored while the pen is lost */
    RESTARTS_DASH = 8,
    HPGL2_ONLY = 16
};

struct instruction {
    instruction_handler *run; /* NULL if it has no bearing on the picture */
    enum syntax syntax;
    uint8_t least_count; /* of NUMBERS */
    uint8_t flags;
};

static inline bool is_letter(int byte)
{
    return (unsigned)((byte | 0x20) - 'a') < 26;
}

/* The row for two bytes, in either case; NULL if they are no instruction. */
const struct instruction *instruction_find(int first, int second);

static inline double parameter_or(const struct parameters *parameters, size_t index, double absent)
{
    return index < parameters->count ? parameters->values[index] : absent;
}

/* Rounded, as HP-GL/2 does where it wants a whole number. */
static inline int32_t integer_or(const struct parameters *parameters, size_t index, int32_t absent)
{
    return (int32_t)lround(parameter_or(parameters, index, absent));
}

/* The pair that starts at `index`. */
static inline struct point parameter_point(const struct parameters *parameters, size_t index)
{
    return (struct point){parameters->values[index], parameters->values[index + 1]};
}

#endif
