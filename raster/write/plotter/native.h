/* A file that was made for the plotter, as a program: only what would upset the link is taken out.
 */
#ifndef RASTER_WRITE_PLOTTER_NATIVE_H
#define RASTER_WRITE_PLOTTER_NATIVE_H

#include "raster/base/source.h"
#include "raster/write/plotter/program.h"

/*
 * Start the program from {0}. It has no extent, and its times follow from its size. If the file has
 * the profile's job-start and job-end, they are left out, since the sender adds them.
 */
bool native_program(struct program *program, struct source *source, const struct profile *profile,
                    const struct context *context, struct failure *failure);

#endif
