/* What layout is given, and the finished pages that it hands on. */
#ifndef RASTER_LAYOUT_OUTPUT_PAGE_H
#define RASTER_LAYOUT_OUTPUT_PAGE_H

#include "raster/layout/medium.h"
#include "raster/layout/options.h"
#include "raster/layout/paper_use.h"
#include "raster/plot/page.h"

/* It lasts only for the call that it is passed to. */
struct output_page {
    struct page page;       /* the whole paper, margins included; a blank page has no placements */
    double dpi_x, dpi_y;    /* of the medium, or from --resolution or --size */
    bool follows_scan;      /* they are those of the scan on it */
    uint32_t number;        /* among the pages handed over, from 1 */
    bool is_back;           /* of a two-sided sheet */
    bool is_copy;           /* of an earlier page */
    const char *title;      /* the file's own, printable; may be empty */
    struct paper_use paper; /* of this page and all before it */
};

typedef bool page_taker(void *receiver, const struct output_page *page, struct failure *failure);

struct plot_list {
    struct plot **items;
    size_t count, capacity;
};

void plot_list_free(struct plot_list *plots);

struct layout_setup {
    const struct layout_options *options;
    const struct context *context;
    struct medium medium;
    /* If its paper is selected by PS: that for each enum named_paper, or {0} to keep the first. */
    const struct medium *named_media;

    page_taker *take_page;
    void *receiver;
    /* Whether the output has a way to draw this mark. */
    bool (*can_show)(void *receiver, const struct plot *plot, const struct mark *mark);
    /* If not NULL, it gets all the plots at the end, so that copies of the pages stay good. */
    struct plot_list *kept_plots;
    bool is_one_bit, is_mono; /* the output's inks are on or off; it has only black */
};

#endif
