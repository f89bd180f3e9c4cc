/* The child that paints the effects of SVG for the library. */
#include "filter/svg_painter/painter.h"

int main(int argc, char **argv)
{
    return svg_painter_run(argc, argv);
}
