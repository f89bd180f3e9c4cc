/* A `text` element, laid out in its user space. */
#ifndef RASTER_READ_SVG_TEXT_H
#define RASTER_READ_SVG_TEXT_H

#include "raster/read/svg/walk.h"

#define SVG_GRID_PER_EM (2.0 * GLYPH_CAPITAL)

/* An element whose characters share a style. */
struct svg_span {
    const struct svg_node *node;
    struct svg_state state;
    struct outline_font *font; /* NULL if none is installed, or none is needed */
    enum face face;            /* for strokes */
    double capital_em;
    double rise;                     /* of its baseline */
    bool is_unseen;                  /* it paints nothing, and is there to be searched */
    size_t first_letter, end_letter; /* with those of the spans in it, until any is left out */
    uint32_t path_span;              /* the `textPath` that it is, or is in; or else 0 */
    uint32_t decorators[SVG_DECORATION_COUNT]; /* the spans whose paint and font its lines have */
};

enum svg_setting { SVG_AT_X, SVG_AT_Y, SVG_BY_X, SVG_BY_Y, SVG_TURN_DEG, SVG_SETTING_COUNT };

struct svg_letter {
    uint32_t code_point, span;
    double settings[SVG_SETTING_COUNT]; /* NAN where the file gives none */
    const struct path_buffer *outline;  /* on the grid of font.h; or NULL */
    double width, gap;                  /* together they are its advance */
    double kerning;      /* towards the letter before; it is part of that one's gap */
    bool is_fitted;      /* to a `textLength` */
    bool is_left_out;    /* as it has no place on its path or in its frame */
    uint32_t glyph_code; /* its code point, or that of its ligature */
    double stretch;      /* that its width has had */
    struct point at;     /* the left end of its baseline */
};

/* Start from {0}. */
struct svg_text {
    ARRAY_OF(struct svg_span) spans;
    ARRAY_OF(struct svg_letter) letters;
    bool places_letters; /* one by one: it turns them, fits them, or gives a list of places */
};

static inline uint32_t svg_path_span_of(const struct svg_text *text, size_t letter)
{
    return text->spans.items[text->letters.items[letter].span].path_span;
}

bool svg_lay_out_text(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state,
                      struct svg_text *text);

/* Moves letters from a straight line to the path of this span, and the pen to that path's end. */
bool svg_bend_letters(struct svg_walk *walk, const struct svg_span *span,
                      struct svg_letter *letters, size_t count, struct point *pen);
/* Gives a place to the first letter of each line. */
bool svg_flow_letters(struct svg_walk *walk, struct svg_text *text);

/* How far above the baseline the edges of that line are. */
struct interval svg_decoration_em(const struct svg_span *span, enum svg_decoration decoration);
/* Fills in what the span's style says of its font. */
bool svg_choose_font(struct svg_walk *walk, struct svg_span *span);
/* How far the style raises its baseline above that of the span round it. */
double svg_baseline_shift(const struct svg_span *parent, const struct svg_style *style);
/* Fills in the letter's outline and width. */
bool svg_choose_glyph(struct svg_walk *walk, const struct svg_span *span,
                      struct svg_letter *letter);
/* The first letter of each ligature gets its outline, and they all share its width. */
bool svg_join_letters(struct svg_walk *walk, struct svg_text *text);

#endif
