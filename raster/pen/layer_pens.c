#include "raster/pen/layer_pens.h"

bool layers_go_by_color(const struct profile *profile, const struct plot *plot)
{
    uint32_t last_pen = 0;
    bool differ = false;
    for (size_t i = 0; plot->layers.count > 1 && i < plot->styles.count; i++) {
        const struct style *style = &plot->styles.items[i];
        if (style->layer == NO_LAYER || style->ink.rgb == RGB_WHITE)
            continue;
        const uint32_t pen = carousel_choose(&profile->carousel, style->ink.rgb, 0, NO_PEN);
        if (plot->layers.items[style->layer - 1].is_pen_guessed &&
            !pen_resembles(carousel_stall(&profile->carousel, pen), style->ink.rgb))
            return false;
        differ |= last_pen != 0 && pen != last_pen;
        last_pen = pen;
    }
    return differ;
}
