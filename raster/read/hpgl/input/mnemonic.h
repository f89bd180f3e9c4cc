/* Finds the next instruction among letters that may be junk or a vendor's own. */
#ifndef RASTER_READ_HPGL_INPUT_MNEMONIC_H
#define RASTER_READ_HPGL_INPUT_MNEMONIC_H

#include "raster/read/hpgl/instruction.h"
#include "raster/read/input.h"

struct mnemonic {
    char name[4];                          /* in upper case; empty for junk */
    const struct instruction *instruction; /* NULL if it is unknown */
};

/* Takes a mnemonic, a stray byte or a word of prose. At least one byte must be at hand. */
struct mnemonic mnemonic_read(struct input *input);

/* The same, but it looks at nothing after a question, as nothing comes until it is answered. */
struct mnemonic mnemonic_read_live(struct input *input);

#endif
