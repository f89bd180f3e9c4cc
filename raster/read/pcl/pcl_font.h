/* The primary and secondary fonts of PCL's text, and the commands that select them. */
#ifndef RASTER_READ_PCL_PCL_FONT_H
#define RASTER_READ_PCL_PCL_FONT_H

#include "raster/read/hpgl/plotter.h"

/* Carries out a command about fonts, and tells if it was one. */
bool pcl_font_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                      struct failure *failure);

/* `slot` is PCL_PRIMARY or PCL_SECONDARY. */
void pcl_font_select_by_id(struct plotter *plotter, int slot, const struct pcl_id *id);
bool pcl_font_shift(struct plotter *plotter, int slot, struct failure *failure);

/* A font that has been deleted gives way to the one that is most like it. */
bool pcl_font_replace_deleted(struct plotter *plotter, struct failure *failure);

/* What text is now drawn in. It warns of a symbol set that is not built in. */
struct font pcl_font_in_use(struct plotter *plotter);

/* The downloaded font that text is now in, or NULL. */
const struct soft_font *pcl_font_downloaded(const struct plotter *plotter);

/* A printer moves by whole units, and drivers that send fonts count on it. */
double pcl_font_rounded_plu(const struct pcl_page *page, double length_plu);

#endif
