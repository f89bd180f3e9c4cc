/* What two areas have in common, or what shows of many, for the outputs that have no clips. */
#ifndef RASTER_PLOT_AREA_OVERLAP_H
#define RASTER_PLOT_AREA_OVERLAP_H

#include "raster/base/work_meter.h"
#include "raster/plot/rings.h"
#include "raster/plot/style.h"

/* The outline is of straight lines, and each subpath counts as closed. */
struct polygon_area {
    struct path outline;
    enum fill_rule rule;
};

/*
 * Appends closed rings that cross neither themselves nor each other, so they are filled by the
 * even-odd rule. The areas may share edges. What is thinner than a thousandth of a unit is lost.
 */
bool area_overlap(struct polygon_area first, struct polygon_area second, struct work_meter *meter,
                  struct path_buffer *out, struct failure *failure);

/*
 * Likewise, where the topmost area has the colour of ring `first`, which is the lowest of that
 * colour. The rings are in paint order, and `rules` has that of each area.
 */
bool area_shown(const struct rings *rings, size_t first, const enum fill_rule *rules,
                struct work_meter *meter, struct rings *out, struct failure *failure);

#endif
