/* What the label and font instructions have set. Only this folder and PCL's text and macros see
 * this. */
#ifndef RASTER_READ_HPGL_TEXT_STATE_H
#define RASTER_READ_HPGL_TEXT_STATE_H

#include <iconv.h>

#include "raster/read/font/font.h"
#include "raster/read/font/outline.h"
#include "raster/read/hpgl/text/font.h"
#include "raster/read/hpgl/text/text.h"

/* Classic HP-GL has two more slots, which only DS and IV reach. */
enum { FONT_STANDARD, FONT_ALTERNATE, FONT_SLOTS = 4, NO_FONT = -1 };

enum { SYMBOL_SET_DOWNLOADED = 531, SYMBOL_SET_UNICODE = 590 };

/* A character of a label is a byte, two bytes under LM1, or this flag with a code point. */
#define CHARACTER_IS_UNICODE UINT32_C(0x80000000)

#define SR_DEFAULT ((struct point){0.75, 1.5})
#define STICK_PITCH_PER_INCH 9.0
#define STICK_HEIGHT_PT 11.5

enum sizing {
    SIZING_DEFAULT,  /* the font's size, but SR.75,1.5 in classic HP-GL */
    SIZING_STANDARD, /* SI alone: the font's size, but a fixed one in classic HP-GL */
    SIZING_CM,
    SIZING_PERCENT
};

enum text_path { TEXT_RIGHT, TEXT_DOWN, TEXT_LEFT, TEXT_UP };

enum terminator_mode { TERMINATOR_PRINTED, TERMINATOR_HIDDEN, TERMINATOR_BY_DIALECT };

enum character_fill { CF_SOLID, CF_EDGE, CF_FILL_TYPE, CF_FILL_TYPE_AND_EDGE };

/* Everything that DF resets. */
struct text_attributes {
    struct font fonts[FONT_SLOTS];
    int32_t selected_font;
    int32_t upper_font; /* the font whose lower half serves bytes from 128 on, or NO_FONT */
    enum sizing sizing;
    struct point size;
    struct point direction; /* run and rise */
    bool is_direction_relative;
    double slant;
    struct point extra_space; /* in cells and lines */
    enum text_path path;
    bool feeds_anticlockwise;
    int32_t origin; /* 1 to 9, or 11 to 19 */
    int terminator;
    enum terminator_mode terminator_mode;
    enum character_fill fill;
    int32_t edge_pen; /* or NO_PEN for the selected one */
    bool is_transparent, is_two_byte;
    uint32_t symbol;
};

struct downloaded_glyph {
    ARRAY_OF(uint8_t) verbs;
    ARRAY_OF(struct glyph_point) points;
};

struct characters {
    uint32_t *items;
    size_t count, capacity;
};

/* A glyph of the current line, placed in the label's frame. */
struct placed_glyph {
    struct glyph glyph;
    struct point at;
    int32_t font;
    uint32_t code_point;
};

struct text {
    struct text_attributes attributes;
    struct downloaded_glyph downloaded[256];
    struct characters buffered_label; /* of BL */

    /* Kept from label to label, so that a label allocates nothing. */
    struct characters label;
    ARRAY_OF(struct placed_glyph) line;
    ARRAY_OF(double) numbers;
    struct glyph_strokes strokes;
    struct path_buffer fills;
    struct buffer encoded; /* the bytes of a label, for iconv */
    iconv_t converter;     /* from the job's encoding, once `has_converter` */
    bool has_converter;
    struct outlines outlines;
};

void forget_downloaded_glyphs(struct text *text);

#endif
