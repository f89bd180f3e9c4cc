/* An order's pages, laid out as they will be printed, and held so that any part can be drawn. */
#ifndef FILTER_APP_WEB_PREVIEW_H
#define FILTER_APP_WEB_PREVIEW_H

#include "filter/app/web/order.h"
#include "raster/base/text_writer.h"

struct preview;

/* Writes what it finds as members of a JSON object, also if no page comes of it. */
struct preview *preview_make(struct order *order, struct text_writer *out, struct failure *failure);

/* Drawing may change the plots, so threads take turns. It gives the flag that cancels them. */
const atomic_bool *preview_begin_drawing(struct preview *preview);
void preview_end_drawing(struct preview *preview);

/* Between those two. `part_mm` counts from the page's top left corner. */
bool preview_draw(struct preview *preview, size_t page_index, struct box part_mm, uint32_t width_px,
                  const struct context *context, struct buffer *png, struct failure *failure);

/* It has one user at first, and is freed with the last. These take NULL. */
struct preview *preview_keep(struct preview *preview);
void preview_release(struct preview *preview);

/* Releases it, and cancels its pictures. Takes NULL. */
void preview_drop(struct preview *preview);

#endif
