/* Raster images in RTL and PCL: what the rest of the interpreter calls. */
#ifndef RASTER_READ_RTL_RTL_H
#define RASTER_READ_RTL_RTL_H

#include "raster/read/hpgl/input/escape.h"
#include "raster/read/hpgl/plotter.h"

struct rtl *rtl_create(struct failure *failure);
/* Takes NULL. */
void rtl_free(struct rtl *rtl);

/* ESC E, after rtl_end_raster() and after the palette has been given HP-GL/2's defaults. */
void rtl_reset(struct plotter *plotter);

/*
 * Gets every command that is not about the language, the page, the picture frame or the cursor,
 * and ignores those that it does not know. It may read up to escape->data_bytes from
 * plotter->reader.input; the rest is skipped for it.
 */
bool rtl_command(struct plotter *plotter, const struct escape *escape, struct failure *failure);

/* Called after each new plot is made. */
void rtl_begin_page(struct plotter *plotter);

/* Ends raster mode before the cursor moves. The next raster may still join the pending image. */
bool rtl_interrupt_raster(struct plotter *plotter, struct failure *failure);

/* Adds any pending image to the page. Called before HP-GL/2 and the page's end. */
bool rtl_end_raster(struct plotter *plotter, struct failure *failure);

#endif
