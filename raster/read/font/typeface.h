/* HP's typeface numbers, and the stroke faces and installed fonts that stand in for each. */
#ifndef RASTER_READ_FONT_TYPEFACE_H
#define RASTER_READ_FONT_TYPEFACE_H

#include "raster/read/font/font.h"

enum { TYPEFACE_LINE_PRINTER = 0, TYPEFACE_COURIER = 3, TYPEFACE_STICK = 48 };

enum character_class { CLASS_CAPITAL, CLASS_DIGIT, CLASS_SPACE, CLASS_OTHER, CLASS_COUNT };

/* What a file asks for. `style` is PCL's word: the posture, and four times the width. */
struct typeface_request {
    int32_t number, style;
    bool is_proportional, is_bold;
};

struct typeface {
    enum face face;      /* for strokes */
    bool is_stroke_font; /* a printer too would draw it with strokes */
    bool is_bold, is_italic;
    const char *family,
        *generic_family;        /* for fontconfig, which knows the fonts of equal metrics */
    const char *language;       /* of the text, such as "ja"; NULL for English */
    double cell_em;             /* the advance of a fixed font; 0 in a proportional one */
    double widths[CLASS_COUNT]; /* of the typeface, as a share of the family's */
    /* As in CSS, or else 0. With a weight, a bold that the family lacks is made from what it has.
     */
    int weight, width_percent;
    struct embedded_font *file; /* that serves in place of the installed fonts; or NULL */
};

/* As on HP's devices, spacing counts for more than the number. */
struct typeface typeface_choose(const struct typeface_request *request);

#endif
