/*
 * What painting counts against the page's budget, in sixteenths of a nanosecond. The prices are
 * rough, and `make bench-limits` shows how near they come.
 */
#ifndef RASTER_RENDER_PAINT_WORK_H
#define RASTER_RENDER_PAINT_WORK_H

enum {
    CHARGED_AT_ONCE_NS = 1000000, /* less is saved up */
    WORK_PER_NS = 16,
    WORK_OF_ROW = 2 * WORK_PER_NS, /* of a shape, with a short run in it */
    BITS_PER_WORK = 16,            /* of such a row */
    INDICES_PER_WORK = 2,
    WORK_OF_SPAN = 4 * WORK_PER_NS,
    WORK_OF_LONG_RUN = 4 * WORK_PER_NS, /* besides its pixels */
    WORK_OF_SIDE_ROW = 8 * WORK_PER_NS, /* of an area's side, for which it may be sorted */
    WORK_OF_ITEM = 10 * WORK_PER_NS,    /* that a band's bin lists */
    WORK_OF_SIDE = 15 * WORK_PER_NS,
    WORK_OF_STEP = 60 * WORK_PER_NS,  /* of a stroke, a dash, or a hatch line */
    WORK_OF_SAMPLE = 2 * WORK_PER_NS, /* a pixel that takes its colour from a pattern or an image */
    WORK_OF_DOTS = 30 * WORK_PER_NS,  /* a word of those, halftoned */
    WORK_OF_BLOCK = 6000 * WORK_PER_NS, /* of an image, unpacked */
    WORK_OF_STENCIL_WORD = 2 * WORK_PER_NS,
    WORK_OF_BAND_BYTE = 2, /* that is touched, and so is scanned and cleared */
    WORK_OF_OUTPUT_BYTE = WORK_PER_NS / 2
};

#endif
