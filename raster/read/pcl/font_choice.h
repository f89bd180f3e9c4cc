/* Which font a job gets when it asks by ID or by characteristics. */
#ifndef RASTER_READ_PCL_FONT_CHOICE_H
#define RASTER_READ_PCL_FONT_CHOICE_H

#include "raster/read/pcl/soft_fonts.h"

/* Gives `font` all that the downloaded one fixes. If the job has none such, it warns and is false.
 */
bool font_choose_by_id(struct plotter *plotter, struct font *font, const struct pcl_id *id);

/* Points `font` at the downloaded one that suits it best, unless a printer's own suits it better.
 */
void font_choose_by_traits(const struct soft_fonts *fonts, struct font *font);

#endif
