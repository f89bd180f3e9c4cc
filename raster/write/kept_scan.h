/* A page that is one whole scan, pixel for pixel, and so can be written as its file had it. */
#ifndef RASTER_WRITE_KEPT_SCAN_H
#define RASTER_WRITE_KEPT_SCAN_H

#include "raster/plot/original.h"
#include "raster/render/render.h"

struct kept_scan {
    const struct page *page;
    const struct render_settings *settings;
    /* If an option changes its colours, it has only its notes. With no samples, it is rendered. */
    struct original original;
    struct sample_pose pose;
};

/* `original.image` is NULL if the page is anything else. The caller frees `original`. */
bool kept_scan_find(struct kept_scan *scan, const struct page *page,
                    const struct render_settings *settings, struct failure *failure);

/* Its size and resolution, and any palette. */
struct raster kept_scan_raster(const struct kept_scan *scan);

/* It keeps to the limits that rendering does. The reader needs closing even if this fails. */
bool kept_scan_open(const struct kept_scan *scan, struct sample_format format,
                    struct sample_reader *reader, struct failure *failure);

#endif
