/* How a mark is drawn. Styles are compared as bytes, so these structures have no padding. */
#ifndef RASTER_PLOT_STYLE_H
#define RASTER_PLOT_STYLE_H

#include <stddef.h>
#include <stdint.h>

#include "raster/plot/geometry.h"

/* Colours are 0xRRGGBB. */
enum { RGB_BLACK = 0x000000, RGB_WHITE = 0xffffff };

enum { NO_PEN = -1, NO_PATTERN = 0, NO_CLIP = 0, NO_LAYER = 0, DASH_LENGTHS_MAX = 22 };
#define ROP_OVERWRITE 252
#define ROP_MERGE 168
#define TRANSPARENCY_FULL 255

/*
 * The colour of a mark, and how it meets what is under it. Of the three operands of the raster
 * operation, the texture is this colour or pattern, and the source is an image's pixel, or black.
 */
struct ink {
    int32_t pen; /* the number that pen tables know it by, or NO_PEN */
    uint32_t rgb;
    uint32_t pattern;     /* from plot_add_pattern(), or NO_PATTERN */
    uint8_t tint_percent; /* 100 is solid; less is shaded towards white */
    uint8_t rop;
    bool white_is_clear;       /* white in the texture leaves the page as it is */
    bool image_white_is_clear; /* likewise white in an image */
};

enum line_cap { CAP_BUTT, CAP_SQUARE, CAP_TRIANGLE, CAP_ROUND };

enum line_join {
    JOIN_MITER,       /* cut off at the mitre limit */
    JOIN_MITER_BEVEL, /* bevelled past the limit */
    JOIN_TRIANGLE,
    JOIN_ROUND,
    JOIN_BEVEL,
    JOIN_NONE /* each line has its caps */
};

struct stroke {
    double width_plu; /* 0 is the thinnest line of the device */
    double miter_limit;
    enum line_cap cap;
    enum line_join join;
};

/* Pen-down and pen-up lengths in turn. A pen-down length of 0 is a dot. */
struct dash {
    uint32_t count;       /* 0 for a solid line */
    uint32_t is_adaptive; /* each straight line or chord takes a whole number of patterns */
    double lengths_plu[DASH_LENGTHS_MAX];
};

/* Lines in the style's stroke and dash, one of them through its anchor, cut off by the area. */
struct hatch {
    double spacing_plu; /* 0 for no hatching */
    double angle_deg;
};

/* What VS and FS ask of a pen plotter; 0 where the file does not say. */
struct pen_drive {
    float speed_cm_s;
    float force; /* in the device's own unit */
};

enum fill_rule { FILL_EVEN_ODD, FILL_NON_ZERO };

static inline bool winding_is_inside(enum fill_rule rule, int64_t winding)
{
    return rule == FILL_EVEN_ODD ? winding % 2 != 0 : winding != 0;
}

struct style {
    struct ink ink;
    struct stroke stroke;
    struct dash dash;
    struct hatch hatch; /* cross-hatching is two marks */
    enum fill_rule fill_rule;
    uint16_t is_label;                       /* lettering, which is never halftoned */
    bool has_stated_width, has_stated_color; /* the file gave them; they are no defaults */
    struct pen_drive drive;
    struct point anchor; /* of the hatch and the pattern */
    struct box window;   /* the file's own clip, apart from the sheet; may be BOX_EVERYTHING */
    uint32_t clip;       /* from plot_add_clip(), or NO_CLIP; the window lies within its box */
    uint16_t layer;      /* from plot_add_layer(), or NO_LAYER */
    /* Constant alpha: what is under the mark shows through by this much of TRANSPARENCY_FULL. */
    uint16_t transparency;
};

/* Solid black hairlines and fills, unclipped, of no pen. */
struct style style_default(void);

/* The colour with its tint mixed in. */
uint32_t ink_tinted_rgb(const struct ink *ink);

/* How far from the centre line a stroke's ink can lie. */
double stroke_reach_plu(const struct stroke *stroke);

enum { JOIN_POINTS_MAX = 4 };

/*
 * The outer edge of a join, as offsets from its corner, from one line's edge to the other's; with
 * the corner they make a convex polygon. `in` and `out` run along the lines and are half the pen's
 * width long. Gives no points for JOIN_NONE, JOIN_ROUND, or lines that run straight on.
 */
size_t stroke_join_outline(const struct stroke *stroke, struct point in, struct point out,
                           struct point outline[JOIN_POINTS_MAX]);

/* Bit 4T + 2S + D of the operation, for every bit of three words in which 1 is white. */
static inline uint64_t apply_rop(uint8_t rop, uint64_t texture, uint64_t source, uint64_t page)
{
    if (rop == ROP_OVERWRITE)
        return texture | source;
    uint64_t results[4]; /* for each texture and source */
#pragma GCC unroll 4
    for (uint32_t i = 0; i < 4; i++)
        results[i] =
            (~page & -(uint64_t)(rop >> 2 * i & 1)) | (page & -(uint64_t)(rop >> (2 * i + 1) & 1));
    return (~texture & ((~source & results[0]) | (source & results[1]))) |
           (texture & ((~source & results[2]) | (source & results[3])));
}

/* Bits 3 and 7 of the operation are its results for a white pixel on a white page. */
static inline bool image_white_stays_white(const struct ink *ink)
{
    return ink->image_white_is_clear || (ink->rop & 0x88) == 0x88;
}

/* From 0 for black to 255 for white. */
static inline uint8_t rgb_to_gray(uint32_t rgb)
{
    return (uint8_t)((77 * (rgb >> 16 & 0xff) + 151 * (rgb >> 8 & 0xff) + 28 * (rgb & 0xff)) >> 8);
}

#endif
