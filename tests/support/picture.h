/* Whole pages in memory, for tests to look at, and the ways to get them. */
#ifndef TESTS_SUPPORT_PICTURE_H
#define TESTS_SUPPORT_PICTURE_H

#include "raster/render/render.h"
#include "tests/support/testing.h"

struct picture {
    int width, height;
    uint32_t *rgb; /* 0xRRGGBB, top row first */
};

/* The pixels that are not white. The box is inclusive, and all zero if there are none. */
struct ink_extent {
    int left, top, right, bottom, width, height;
    long count;
};

/* A white picture. */
struct picture picture_create(int width, int height);
void picture_free(struct picture *picture);

/* White outside the picture. */
uint32_t picture_at(const struct picture *picture, int x, int y);
struct ink_extent picture_ink(const struct picture *picture);
/* Pixels that differ; the sizes must be equal. */
long picture_difference(const struct picture *a, const struct picture *b);

struct picture picture_read_png(const char *path);
void picture_write_png(const struct picture *picture, const char *path);

/* Renders a page. Limits and size that are left zero become the defaults and the whole page. */
struct picture picture_of_page(const struct page *page, struct render_settings settings);
/* Renders the part `view` of a plot in colour, without antialiasing. */
struct picture picture_of_plot(const struct plot *plot, struct box view, double dpi);

/* Counts up the rows that picture_of_page() got as runs. */
extern _Atomic uint32_t picture_rows_from_runs;

#endif
