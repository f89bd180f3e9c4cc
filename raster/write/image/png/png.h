/* Writes one page as PNG, in the fewest bits that hold its colours, with its resolution. */
#ifndef RASTER_WRITE_IMAGE_PNG_PNG_H
#define RASTER_WRITE_IMAGE_PNG_PNG_H

#include "raster/base/sink.h"
#include "raster/render/render.h"

struct writer *png_writer(struct sink *sink, struct failure *failure);

/* Appends it to memory. */
bool png_of_page(const struct page *page, const struct render_settings *settings,
                 struct buffer *png, struct failure *failure);

#endif
