/*
 * The packets of one compressed row of CUPS or PWG raster. A control byte c up to 127 is followed
 * by a unit that occurs c + 1 times; one from 129 by 257 - c different units.
 */
#ifndef RASTER_WRITE_PRINTER_CUPS_ROWS_H
#define RASTER_WRITE_PRINTER_CUPS_ROWS_H

#include "raster/write/pixel_format.h"

/* What is the same for every row of a page. */
struct row_packer {
    struct pixel_format format;
    const struct raster *raster;
    size_t row_bytes;
    size_t scratch_bytes;
    uint64_t packets[256]; /* for each palette entry, a control byte of 0 and its unit */
};

void row_packer_prepare(struct row_packer *packer, struct pixel_format format,
                        const struct raster *raster);

/* The bytes that packing one of the band's rows may touch. */
size_t row_packer_room(const struct row_packer *packer, const struct band *band);

/* Returns the end of what it wrote. `scratch` starts as zeros, and is kept between rows. */
uint8_t *row_packer_pack(const struct row_packer *packer, const struct band *band, uint32_t row,
                         uint8_t *scratch, uint8_t *out);

/* Whether the format's packets can be made straight from a band of runs. */
bool row_packer_takes_runs(const struct row_packer *packer);

/* As the two above. */
size_t row_packer_run_room(const struct row_packer *packer, const struct run_row *row);
uint8_t *row_packer_pack_runs(const struct row_packer *packer, const struct run_row *row,
                              uint8_t *out);

#endif
