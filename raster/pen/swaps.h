/* For swap-pens: which pen, loaded or spare, draws each of a sheet's own pens. */
#ifndef RASTER_PEN_SWAPS_H
#define RASTER_PEN_SWAPS_H

#include "raster/pen/carousel.h"
#include "raster/plot/page.h"

enum { WANTED_PENS_MAX = 512 };

/* A pen of the file: a number, a number in one stated colour, or a colour that has no number. */
struct wanted_pen {
    int32_t number; /* or NO_PEN */
    uint32_t rgb;
    float width_plu; /* of its narrowest line; 0 if none has a stated width */
    bool goes_by_number;
    bool goes_by_color; /* no other pen wants stalls of its colour, so each line may choose one */
    uint8_t pen;        /* a stall or a spare; 0 if there was none left */
};

struct swaps {
    struct wanted_pen wanted[WANTED_PENS_MAX];
    uint32_t wanted_count;
    struct carousel spares;
    bool lacks_pens;    /* the sheet has more than can be told apart */
    bool names_numbers; /* colours alone do not tell the spares apart */
};

struct device;

/* Fills in the device's swaps. */
void swaps_plan(struct device *device, const struct page *page);

/* The pen that was planned for a style; 0 to take the nearest in colour. */
uint32_t swaps_pen(const struct swaps *swaps, const struct style *style);

#endif
