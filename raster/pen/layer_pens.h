/* Whether a layer's number or its colours choose its pens. */
#ifndef RASTER_PEN_LAYER_PENS_H
#define RASTER_PEN_LAYER_PENS_H

#include "raster/pen/profile.h"
#include "raster/plot/plot.h"

/*
 * Whether the layers that nobody numbered go by colour: the layers differ in colour, and each of
 * theirs has a pen. Layers that are off count too, so that each takes the same pen alone.
 */
bool layers_go_by_color(const struct profile *profile, const struct plot *plot);

/* A mark's style, with the colour stated if that is what chooses its pen. */
static inline struct style style_for_pen(const struct plot *plot, const struct mark *mark,
                                         bool goes_by_color)
{
    struct style style = *mark_style(plot, mark);
    if (goes_by_color && style.layer != NO_LAYER)
        style.has_stated_color |= plot->layers.items[style.layer - 1].is_pen_guessed;
    return style;
}

#endif
