/* Has librsvg paint the regions of raster/read/svg/painting.h. */
#ifndef FILTER_SVG_PAINTER_PAINTER_H
#define FILTER_SVG_PAINTER_PAINTER_H

int svg_painter_run(int argc, char **argv);

#endif
