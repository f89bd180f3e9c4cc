/* A plotter as it is set up for one job: its profile, changed by the options, and its paper. */
#ifndef RASTER_PEN_DEVICE_H
#define RASTER_PEN_DEVICE_H

#include "raster/layout/medium.h"
#include "raster/layout/options.h"
#include "raster/pen/options.h"
#include "raster/pen/profile.h"
#include "raster/pen/sketch.h"
#include "raster/pen/swaps.h"
#include "raster/plot/page.h"

/* What the sheets so far have left behind them. */
struct bed {
    int32_t roll_used;                    /* device units along X */
    struct stall pens[CAROUSEL_PENS_MAX]; /* in the stalls */
};

struct device {
    struct profile profile; /* every pen has a width */
    struct medium medium;
    struct transform page_to_device;
    struct box limits; /* in device units: where the tip of the pen or blade may go */
    char paper_select[PROFILE_TEXT_BYTES];
    struct paper stands_in_for; /* the listed paper that holds a sheet of another size; or {0} */
    uint32_t stall_count;       /* that it has, whatever is loaded */
    uint8_t pen_map[FILE_PENS_MAX + 1]; /* the stall that the user gave a pen of the file, or 0 */
    bool swaps_pens, has_given_speed, has_given_force;
    uint32_t pass_count;
    bool optimizes;
    double weed_plu;
    double feed_plu; /* past the end of a sheet; negative if the paper is not fed */
    struct bed bed;
    struct swaps swaps; /* of the current page */
};

/* The paper is that of --page, --tile or --roll, or else the profile's first. */
bool device_set_up(struct device *device, const struct profile *profile,
                   const struct plotter_options *options, const struct layout_options *layout,
                   struct failure *failure);

/*
 * Plans the page's swaps. A file may have named another paper than the one that was set up, and its
 * page is then of that.
 */
bool device_take_page(struct device *device, const struct page *page, struct failure *failure);

/* Sheets that an earlier run plotted may have left any pens in the stalls. */
void device_forget_swapped_pens(struct device *device);

/* The stall for a pen of the file, if the user or the file goes by numbers; otherwise 0. */
uint32_t device_stall_by_number(const struct device *device, const struct style *style);

/* The stall that a tool's pen is put in. */
uint32_t device_stall(const struct device *device, uint32_t tool);

/* How many times the stalls are filled anew before a tool's pen is in one. */
uint32_t device_load(const struct device *device, uint32_t tool);

#endif
