/* The symbol sets that a PCL job defines, which say what codes mean in an unbound font. */
#ifndef RASTER_READ_PCL_SYMBOL_SETS_H
#define RASTER_READ_PCL_SYMBOL_SETS_H

#include "raster/base/array.h"
#include "raster/read/hpgl/input/escape.h"

struct plotter;

struct symbol_set {
    int32_t number;
    bool is_permanent;
    uint16_t code_points[UINT8_MAX + 1]; /* 0 where it has none */
};

/* Start from {0}. The owner frees `stored.items`. */
struct symbol_sets {
    ARRAY_OF(struct symbol_set) stored;
    int32_t named; /* for the next command */
};

/* What ESC E does: only permanent sets stay. */
void symbol_sets_reset(struct symbol_sets *sets);

/* Carries out a command that names, defines or deletes, and tells if it was one. */
bool symbol_sets_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                         struct failure *failure);

/* NULL if there is none. It lasts until the next such command. */
const struct symbol_set *symbol_sets_find(const struct symbol_sets *sets, int32_t number);

#endif
