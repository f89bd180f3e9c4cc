#include "raster/read/svg/names.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_BYTES = 32 };

#define TEXT(constant, text) text,
static const char tags[][NAME_BYTES] = {SVG_TAGS(TEXT)};
static const char names[][NAME_BYTES] = {SVG_PROPERTIES(TEXT) SVG_ATTRIBUTES(TEXT)};

static int compare_names(const void *wanted, const void *row)
{
    const int difference = *(const uint8_t *)wanted - *(const uint8_t *)row;
    return difference != 0 ? difference : strcmp(wanted, row);
}

/* `end` if it is not there. */
static size_t find(const char *text, const char (*table)[NAME_BYTES], size_t first, size_t end)
{
    const char *row = bsearch(text, table + first, end - first, NAME_BYTES, compare_names);
    return row != NULL ? (size_t)(row - (const char *)table) / NAME_BYTES : end;
}

enum svg_tag svg_tag_of(const char *text)
{
    return (enum svg_tag)find(text, tags, 0, TAG_UNKNOWN);
}

const char *svg_tag_text(enum svg_tag tag)
{
    return tags[tag];
}

bool svg_is_graphic(enum svg_tag tag)
{
    switch (tag) {
    case TAG_A:
    case TAG_CIRCLE:
    case TAG_ELLIPSE:
    case TAG_FLOW_ROOT:
    case TAG_FOREIGN_OBJECT:
    case TAG_G:
    case TAG_IMAGE:
    case TAG_LINE:
    case TAG_PATH:
    case TAG_POLYGON:
    case TAG_POLYLINE:
    case TAG_RECT:
    case TAG_SVG:
    case TAG_SWITCH:
    case TAG_TEXT:
    case TAG_USE:
        return true;
    default:
        return false;
    }
}

enum svg_name svg_name_of(const char *text)
{
    const size_t property = find(text, names, 0, SVG_PROPERTY_COUNT);
    return (enum svg_name)(property < SVG_PROPERTY_COUNT
                               ? property
                               : find(text, names, SVG_PROPERTY_COUNT, SVG_UNKNOWN));
}

const char *svg_name_text(enum svg_name name)
{
    return names[name];
}
