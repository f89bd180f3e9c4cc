/*
 * What plotrip-svg-painter reads, in the machine's own byte order: the number of regions as a
 * uint32_t, a struct svg_painted for each, and then the content of an SVG <defs> element. That has
 * an element with the id SVG_REGION_ID for each region, in points, with Y down.
 *
 * It writes the records of the PDF reader:
 *
 *     plotrip-svg-painter VERSION pixels 1 DPI    an image for each region
 *     plotrip-svg-painter VERSION extents         a RECORD_REGION for each loose one: the box round
 *                                                 its ink, in shares of its width and height
 */
#ifndef RASTER_READ_SVG_PAINTING_H
#define RASTER_READ_SVG_PAINTING_H

#include <stdint.h>

#define SVG_PAINTER_NAME "plotrip-svg-painter"
#define SVG_REGION_ID "plotrip-region-%u"

struct svg_painted {
    float x_pt, y_pt, width_pt, height_pt; /* in the space of its element */
    /* Its place in the frame in which it is painted, which a filter needs to be larger. */
    float left_pt, top_pt, frame_width_pt, frame_height_pt;
    /* Of its filters: the ways that their axes run, as unit vectors, and their widest blur. */
    float x_axis[2], y_axis[2], deviation_pt;
    uint32_t has_filter; /* so it cannot be painted in parts */
    uint32_t is_loose;
};

#endif
