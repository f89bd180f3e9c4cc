/*
 * The syntax of SVG's values. A function that takes something moves `*text` past it and past the
 * white space after it, or else returns false and leaves `*text` alone. Every number is finite.
 */
#ifndef RASTER_READ_SVG_VALUES_H
#define RASTER_READ_SVG_VALUES_H

#include <stdint.h>

#include "raster/plot/geometry.h"

#define SVG_SPACES " \t\r\n"
#define SVG_PX_PER_INCH 96.0
#define SVG_PLU_PER_PX (PLU_PER_INCH / SVG_PX_PER_INCH)

/* Of a property, as an inherited value is read again for each element. */
enum { SVG_VALUE_BYTES_MAX = 2048 };

static inline bool svg_is_space(char letter)
{
    return letter == ' ' || letter == '\n' || letter == '\t' || letter == '\r';
}

static inline const char *svg_after_space(const char *text)
{
    while (svg_is_space(*text))
        text++;
    return text;
}

static inline bool svg_take_sign(const char **text, char sign)
{
    if (**text != sign)
        return false;
    *text = svg_after_space(*text + 1);
    return true;
}

/* In either case, whatever the locale. `start` is in small letters. */
bool svg_take_start(const char **text, const char *start);
/* Likewise, if no more of a name follows. */
bool svg_take_word(const char **text, const char *word);
/* Whether that word is all of the text, which may be NULL. */
bool svg_is_word(const char *text, const char *word);
/* Likewise one of a list, which has a space before and after each. The case must be the same. */
bool svg_is_listed(const char *text, const char *list);

/* The first of `signs` that is outside quotes and brackets and is not escaped, or else the end. */
const char *svg_find_sign(const char *text, const char *signs);

/* These also take a comma that follows. */
bool svg_take_number(const char **text, double *number);
/* A number, or a percentage of `whole`. */
bool svg_take_share(const char **text, double whole, double *number);
bool svg_take_angle(const char **text, double *angle_deg);

enum svg_unit { SVG_UNIT_PX, SVG_UNIT_PERCENT, SVG_UNIT_EM, SVG_UNIT_ROOT_EM };

struct svg_length {
    double number;
    enum svg_unit unit;
};

bool svg_take_length(const char **text, struct svg_length *length);

/* The whole text is a list of transforms. */
bool svg_parse_transform(const char *text, struct transform *transform);

/* Of an attribute such as maskUnits, which may be NULL. */
static inline bool svg_goes_by_box(const char *units, bool usually)
{
    return usually ? !svg_is_listed(units, " userSpaceOnUse ")
                   : svg_is_listed(units, " objectBoundingBox ");
}

static inline bool svg_are_units(const char *units)
{
    return svg_is_listed(units, " userSpaceOnUse objectBoundingBox ");
}

/* From a view box into a viewport, as `aspect`, which may be NULL, says for preserveAspectRatio. */
struct transform svg_fit(struct box view, struct box port, const char *aspect);

#endif
