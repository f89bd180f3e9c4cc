/* PCL's patterns: the six built-in hatches, and those that a job downloads. */
#ifndef RASTER_READ_RTL_PATTERNS_H
#define RASTER_READ_RTL_PATTERNS_H

#include "raster/read/rtl/handler.h"

enum { HATCH_COUNT = 6 };

struct stored_pattern {
    int32_t id;
    bool is_permanent;
    uint32_t plot_number; /* NO_PATTERN until the current page uses it */
    struct pattern pattern;
};

/* Start from {0}. */
struct patterns {
    int32_t named_id; /* from ESC*c#G, for the commands that follow */
    ARRAY_OF(struct stored_pattern) stored;
    size_t stored_dot_count;
    uint32_t hatch_plot_numbers[HATCH_COUNT];
};

/* Keeps the permanent ones. */
void patterns_reset(struct patterns *patterns);
void patterns_begin_page(struct patterns *patterns);
void patterns_free(struct patterns *patterns);

/* These give the number for ink.pattern, or NO_PATTERN if there is no such pattern. */
bool patterns_use_hatch(struct plotter *plotter, int32_t id, uint32_t *number,
                        struct failure *failure);
bool patterns_use_stored(struct plotter *plotter, int32_t id, uint32_t *number,
                         struct failure *failure);

rtl_handler patterns_name, patterns_download, patterns_control;

#endif
