/* The family and the style that a name such as "TimesNewRomanPS-BoldItalicMT" spells. */
#ifndef RASTER_READ_FONT_POSTSCRIPT_NAME_H
#define RASTER_READ_FONT_POSTSCRIPT_NAME_H

#include <stdbool.h>
#include <stddef.h>

enum { WEIGHT_REGULAR = 400, WIDTH_NORMAL_PERCENT = 100 };

struct named_font {
    const char *family;
    size_t family_bytes;
    int weight, width_percent; /* as in CSS */
    bool is_italic;
};

/* False if it is no such name. The family is its start; fontconfig does not miss the spaces. */
bool postscript_name_read(const char *name, struct named_font *font);

#endif
