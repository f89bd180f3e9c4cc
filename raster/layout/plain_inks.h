/* A pen or a blade makes a whole line or none, so what is nearly some plain ink becomes that. */
#ifndef RASTER_LAYOUT_PLAIN_INKS_H
#define RASTER_LAYOUT_PLAIN_INKS_H

#include "raster/layout/options.h"

/* Nearly white becomes white, nearly opaque becomes opaque, and nearly clear becomes clear. */
bool make_inks_plain(const struct layout_options *options, bool has_blade, struct plot *plot,
                     const struct context *context, struct failure *failure);

#endif
