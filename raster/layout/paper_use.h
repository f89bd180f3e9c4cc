/* The paper that pages take. */
#ifndef RASTER_LAYOUT_PAPER_USE_H
#define RASTER_LAYOUT_PAPER_USE_H

#include <stdint.h>

struct paper_use {
    uint32_t page_count;
    double length_mm; /* along a roll, or of the longer sides of sheets */
    double area_m2;   /* at the full width of a roll */
};

/* For a message, as "3 pages, 2.52 m, 2.30 m2". */
#define PAPER_USE_FORMAT "%u page%s, %.2f m, %.2f m2"
#define PAPER_USE_VALUES(use)                                                                      \
    (use).page_count, (use).page_count == 1 ? "" : "s", (use).length_mm / 1000, (use).area_m2

#endif
