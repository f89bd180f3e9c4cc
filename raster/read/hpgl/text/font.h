/* What a file asks of a font. */
#ifndef RASTER_READ_HPGL_TEXT_FONT_H
#define RASTER_READ_HPGL_TEXT_FONT_H

#include <stdbool.h>

#include "raster/read/font/character_set.h"

struct plotter;

/* A font as SD, CS or PCL asked for it. */
struct font {
    const struct character_set *set;
    int32_t symbol_set, typeface;
    int32_t style; /* as in struct typeface_request */
    double pitch_per_inch, height_pt;
    double boldness; /* a factor for the width of the strokes; 0 for the pen's own width */
    bool is_proportional, has_named_set;
    uint64_t soft_serial; /* of the downloaded PCL font that was chosen for it; or 0 */
};

struct font font_default(void);
/* A set that is not built in becomes Roman-8, with a warning. */
void font_set_symbol_set(struct plotter *plotter, struct font *font, int32_t number);
/* The same with no warning, for a font that may bring its own characters. */
void font_take_symbol_set(struct font *font, int32_t number);
/* From -7 for the lightest to 7 for the boldest. */
void font_set_weight(struct font *font, int32_t weight);

#endif
