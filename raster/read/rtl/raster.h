/* Raster mode: its settings, its start and end, and where each row goes. */
#ifndef RASTER_READ_RTL_RASTER_H
#define RASTER_READ_RTL_RASTER_H

#include "raster/read/rtl/codes.h"
#include "raster/read/rtl/handler.h"
#include "raster/read/rtl/strips.h"

/* As for scans. HP's guide stops at 65535, but drivers of long plots do not. */
#define RASTER_SIDE_MAX (1 << 22)
#define DECIPOINTS_PER_INCH 720

/* {0} is the state after a reset. A number that is 0 has not been given. */
struct raster_settings {
    double dpi;
    uint32_t width_px, height_px;
    struct point destination_plu;
    enum method method;
    bool goes_upward;
    bool follows_page;     /* PCL: rows run along the logical page even in landscape */
    size_t reversed_bytes; /* of a laser's row that is sent from right to left; or 0 */
    double margin_plu;     /* where rows start when raster mode is entered by data alone */
};

struct raster_mode {
    bool is_on, is_scaled;
    struct strip_look look; /* with every plane that there could be */
    uint32_t planes_shown;  /* how many the strips have been told of; 0 before the first row */
    struct point start;     /* the cursor at row 0 */
    double row;             /* a whole number */
    uint8_t *memory;        /* of the seed rows */
    struct seed_row seeds[IMAGE_PLANES_MAX];
    uint32_t next_plane; /* may pass the last */
};

/* Enters raster mode, as data does, unless it is on. */
bool raster_need_mode(struct plotter *plotter, struct failure *failure);

/* Whether the rows have reached the height that was given. */
bool raster_is_full(const struct plotter *plotter);

/* Decodes the next plane of the row. */
void raster_take_plane(struct raster_mode *mode, enum method method, const uint8_t *code,
                       size_t size);

/* Zeroes the planes that did not come, unless in delta row, and paints the row `count` times. */
bool raster_end_row(struct plotter *plotter, uint32_t count, struct failure *failure);

void raster_clear_seeds(struct raster_mode *mode);

/* Leaves raster mode, with the cursor on the next row. The image may still be continued. */
bool raster_leave(struct plotter *plotter, struct failure *failure);

rtl_handler raster_set_resolution, raster_set_source_size, raster_set_destination_size,
    raster_set_presentation, raster_set_line_path, raster_start, raster_end;

#endif
