/* A sketch as plain HP-GL: IN, SP, PU and PD, and what else the profile allows. */
#ifndef RASTER_WRITE_PLOTTER_PROGRAM_H
#define RASTER_WRITE_PLOTTER_PROGRAM_H

#include "raster/pen/device.h"
#include "raster/pen/sketch.h"

/* How far the plotter has come when it has carried out the bytes before `end`. */
struct milestone {
    uint32_t end;
    uint32_t spot; /* the last that was reached */
    float seconds;
};

/* Before the bytes from `start` on, someone must change pens. */
struct pause {
    size_t start;
    char request[MESSAGE_BYTES - 32];
};

/* Start from {0}. The text is the set-up, the strokes, and then the parking of the pen. */
struct program {
    struct buffer text;
    size_t setup_bytes;
    /* Where the strokes begin, and then one for each instruction. */
    ARRAY_OF(struct milestone) milestones;
    struct box extent;
    ARRAY_OF(struct pause) pauses;
    bool follows_on_roll; /* the sheet before has fed the paper for it */
    bool has_labels;      /* so a stop may come inside one */
    struct bed bed;       /* for the device's next sheet */
};

/* Leaves out what is drawn before `first_spot`. */
bool program_write(struct program *program, const struct sketch *sketch,
                   const struct device *device, uint32_t first_spot, const struct context *context,
                   struct failure *failure);

/* The last milestone within the first `size` bytes, or else the first. */
const struct milestone *program_milestone(const struct program *program, size_t size);

/* The instructions that lift the pen and put it away. */
const char *program_parking(const struct profile *profile);

void program_free(struct program *program);

#endif
