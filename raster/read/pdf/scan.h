#ifndef RASTER_READ_PDF_SCAN_H
#define RASTER_READ_PDF_SCAN_H

#include "raster/plot/plot.h"

/*
 * A page is a scan if all that shows is one image that nearly fills it. Scanners also store it as a
 * stencil, and put the text that they have read beneath it.
 */
bool pdf_note_scan(struct plot *plot, const struct context *context, struct failure *failure);

#endif
