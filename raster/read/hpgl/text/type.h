/*
 * A font made ready to draw: a face at a size. Lengths are in the label's frame, which is plotter
 * units turned and mirrored so that text reads along +X with +Y up. So sizes are never negative.
 */
#ifndef RASTER_READ_HPGL_TEXT_TYPE_H
#define RASTER_READ_HPGL_TEXT_TYPE_H

#include "raster/read/hpgl/text/state.h"

struct type {
    const struct font *font;
    struct typeface typeface;
    struct outline_font *outlines; /* NULL if it is drawn with strokes */
    struct soft_font *downloaded;  /* a PCL font that has all its glyphs; or NULL */
    bool draws_boxes;              /* for a downloaded font whose shapes and codes are unknown */

    struct point capital; /* the size that SI gives */
    struct point cell;    /* a space and a line, without ES */
    double gap;           /* the blank end of each glyph's advance */
    double slant;
};

/* At the size of SI or SR, if there is one, and with the slant of SL. */
bool type_of_label(struct plotter *plotter, int32_t slot, struct type *type,
                   struct failure *failure);
/* At its own size. */
bool type_of_font(struct plotter *plotter, const struct font *font, struct type *type,
                  struct failure *failure);

/* From the label's frame to plotter units, with the frame's origin at the pen. */
struct transform label_frame(const struct plotter *plotter);

/* From glyph units to plotter units, for a glyph whose origin is `at` in the frame. */
struct transform type_placing(const struct type *type, const struct transform *frame,
                              struct point at);

/* Sets the glyph and the code point of a character; a space if there is none. */
bool type_find_glyph(struct plotter *plotter, const struct type *type, uint32_t character,
                     struct placed_glyph *placed, struct failure *failure);

/* The width of strokes that look as heavy as the font. */
double type_stroke_width_plu(const struct type *type);

#endif
