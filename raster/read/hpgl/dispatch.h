/* The loop that reads instructions and carries them out. */
#ifndef RASTER_READ_HPGL_DISPATCH_H
#define RASTER_READ_HPGL_DISPATCH_H

#include "raster/base/array.h"
#include "raster/read/hpgl/instruction.h"
#include "raster/read/reader.h"

/* What the loop has met, for the warnings at the end of the file. Start from {0}. */
struct dispatch_log {
    ARRAY_OF(struct unknown_instruction) unknown;
    uint16_t unknown_numbers[2 * MNEMONIC_COUNT]; /* from 1; the second half is for "!" */
    int64_t next_ticket_offset;                   /* none is looked for before here */
    bool ends_early;                              /* inside an instruction */
};

/* Goes on until an escape sequence, the end of a page, a job ticket or the end of the file. */
bool dispatch_instructions(struct plotter *plotter, struct failure *failure);

/* Only the instruction that begins at the next byte, which is a letter. */
bool dispatch_one(struct plotter *plotter, struct failure *failure);

#endif
