/* Codes for rows that are given as runs. */
#ifndef RASTER_WRITE_PRINTER_RTL_RUNS_H
#define RASTER_WRITE_PRINTER_RTL_RUNS_H

#include "core/runs/run_scan.h"
#include "raster/base/rgb_runs.h"

/* Writes a delta row and gives its size. The rows are equally wide. */
size_t runs_encode_delta(struct rgb_runs row, struct rgb_runs seed, uint8_t *code);

/* No more than PackBits would take. It stops once it has reached `enough`. */
size_t runs_estimate_packbits(struct rgb_runs row, size_t enough);

/* Writes the pixels, and a word past them. */
void runs_expand(struct rgb_runs row, uint8_t *bytes);

/* Makes the changes in a row of bits, writes them as a delta row, and gives its size. */
size_t changes_encode_delta(const struct ink_run *changes, size_t count, uint8_t *bits,
                            uint8_t *code);

#endif
