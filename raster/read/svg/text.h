/* A `text` element, laid out in its user space. */
#ifndef RASTER_READ_SVG_TEXT_H
#define RASTER_READ_SVG_TEXT_H

#include "raster/read/font/embedded.h"
#include "raster/read/svg/walk.h"

#define SVG_GRID_PER_EM (2.0 * GLYPH_CAPITAL)
/* Of the lines of a stroke face. */
#define SVG_STROKE_WIDTH_EM 0.07
#define SVG_USUAL_MEASURES ((struct font_measures){0.7, .line_em = {-0.25, 0.95}})

/* At most one of the first two is set. */
struct svg_font {
    struct outline_font *outlines;
    struct svg_drawn_font *drawn;
    bool is_embedded;
};

static inline bool svg_is_same_font(struct svg_font a, struct svg_font b)
{
    return a.outlines == b.outlines && a.drawn == b.drawn;
}

enum svg_display {
    SVG_DISPLAY_INLINE,
    SVG_DISPLAY_BLOCK,
    SVG_DISPLAY_INLINE_BLOCK,
    SVG_DISPLAY_FLEX,
    SVG_DISPLAY_TABLE,
    SVG_DISPLAY_CELL
};

/* In the order of their properties' names. */
enum svg_side { SVG_BOTTOM, SVG_LEFT, SVG_RIGHT, SVG_TOP, SVG_SIDE_COUNT };

/* What an element of HTML has besides its style. It is all zero in other text. */
struct svg_html_box {
    enum svg_display display;
    double margins[SVG_SIDE_COUNT], paddings[SVG_SIDE_COUNT];
    struct point size_max;
    struct point shares; /* of the room that its content leaves, which go left of it and above */
    bool is_column, never_wraps, keeps_spaces, keeps_newlines;
    struct box area; /* with its padding, once it is laid out */
};

/* An element whose characters share a style. */
struct svg_span {
    const struct svg_node *node;
    struct svg_state state;
    struct outline_font *installed; /* NULL if there is none, or none is needed */
    /* The file's own, in the text's `faces`. The later ones come after the installed family. */
    size_t first_face, later_face, end_face;
    enum face face;                  /* for strokes */
    struct font_measures measures;   /* of its first font */
    double rise;                     /* of its baseline */
    bool is_italic;                  /* by its style, or by the name of its font */
    bool is_unseen;                  /* it paints nothing, and is there to be searched */
    size_t first_letter, end_letter; /* with those of the spans in it, until any is left out */
    size_t end_span;                 /* after those in it */
    uint32_t path_span;              /* the `textPath` that it is, or is in; or else 0 */
    /* Likewise the innermost span with a clip, mask or filter; and that of its parent. */
    uint32_t effect_span, outer_effect_span;
    uint32_t decorators[SVG_DECORATION_COUNT]; /* the spans whose paint and font its lines have */
    struct svg_html_box html;
};

enum svg_setting { SVG_AT_X, SVG_AT_Y, SVG_BY_X, SVG_BY_Y, SVG_TURN_DEG, SVG_SETTING_COUNT };

struct svg_letter {
    uint32_t code_point, span;
    double settings[SVG_SETTING_COUNT]; /* NAN where the file gives none */
    const struct path_buffer *outline;  /* on the grid of font.h; or NULL */
    double width, gap;                  /* together they are its advance */
    double kerning;            /* towards the letter before; it is part of that one's gap */
    bool is_fitted;            /* to a `textLength` */
    bool is_left_out;          /* as it has no place on its path or in its frame */
    bool ends_line;            /* it is a space that stands for a break */
    uint32_t shown_code_point; /* that of its capital, if it is a small one */
    struct svg_font font;
    uint32_t glyph_code; /* in that font; all the letters of a ligature have the same */
    double size;         /* as a share of its span's */
    double stretch;      /* that its width has had */
    struct point at;     /* the left end of its baseline */
};

struct svg_background {
    const struct svg_span *span;
    struct box box;
};

/* Start from {0}. */
struct svg_text {
    ARRAY_OF(struct svg_span) spans;
    ARRAY_OF(struct svg_letter) letters;
    ARRAY_OF(struct svg_background) backgrounds;
    struct svg_face_numbers faces;
    bool places_letters; /* one by one: it turns them, fits them, or gives a list of places */
    bool needs_shaping;  /* as it is vertical or right to left, or its letters join */
    struct box box;      /* round its letters' cells, which is what effects go by */
};

/* A piece of an underline or its like. Start from {0}. */
struct svg_bar {
    size_t end_letter;
    const struct svg_span *span; /* whose paint it has */
    struct box box;
    struct transform to_user;
};

static inline uint32_t svg_path_span_of(const struct svg_text *text, size_t letter)
{
    return text->spans.items[text->letters.items[letter].span].path_span;
}

bool svg_lay_out_text(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state,
                      struct svg_text *text);
void svg_text_free(struct svg_text *text);
/* Whether librsvg sets this text better than we do. Warns if it will lack the font. */
bool svg_leave_to_librsvg(struct svg_walk *walk, const struct svg_text *text);

/* From the left end of its baseline. */
struct transform svg_letter_to_user(const struct svg_letter *letter);
/* From the grid of its outline, or of the glyph of a stroke face. */
struct transform svg_glyph_to_user(const struct svg_span *span, const struct svg_letter *letter);
struct transform svg_strokes_to_user(const struct svg_span *span, const struct svg_letter *letter,
                                     const struct glyph *glyph);
struct box svg_box_of_text(const struct svg_text *text);
/* Whether it stands on the same baseline as the letter before, and no more than an em on. */
bool svg_follows_on(const struct svg_text *text, size_t index);
/* False after the last. */
bool svg_next_bar(const struct svg_text *text, enum svg_decoration decoration, struct svg_bar *bar);
/* Replaces the path, in user space. */
bool svg_trace_bar(const struct svg_bar *bar, struct path_buffer *path, struct failure *failure);

/* Moves letters from a straight line to the path of this span, and the pen to that path's end. */
bool svg_bend_letters(struct svg_walk *walk, const struct svg_span *span,
                      struct svg_letter *letters, size_t count, struct point *pen);

/* Lines that are set one under another. */
struct svg_flow {
    struct svg_walk *walk;
    struct svg_text *text;
    struct box frame;
    double top;        /* of the next line */
    double widest;     /* of the lines so far */
    bool is_measuring; /* it finds only that */
    size_t read_bytes; /* of properties, and not yet charged for */
};

/* Gives a place to the first letter of each line. With no letters it still takes one. */
bool svg_flow_lines(struct svg_flow *flow, const struct svg_span *paragraph, size_t first,
                    size_t last_end);
/* The share of a line's spare room that goes before it. */
double svg_share_before(const struct svg_style *style);
/* Likewise for all of a `flowRoot`, and of a `foreignObject`. */
bool svg_flow_letters(struct svg_walk *walk, struct svg_text *text);
bool svg_flow_html(struct svg_walk *walk, struct svg_text *text);
/* Straight after the span's cascade. `outer` is NULL for the `foreignObject` itself. */
void svg_take_html_box(struct svg_walk *walk, const struct svg_span *outer, struct svg_span *span);
/* That it is drawn without this property. */
void svg_warn_of_label(struct svg_walk *walk, const struct svg_span *span, enum svg_name name);
/* Once the letters have their places, and before any is left out. */
bool svg_find_backgrounds(struct svg_walk *walk, struct svg_text *text);
struct svg_state svg_state_of_background(const struct svg_span *span);

/* How far above the baseline the edges of that line are. */
struct interval svg_decoration_em(const struct svg_span *span, enum svg_decoration decoration);
/* Fills in what the span's style says of its fonts. */
bool svg_choose_font(struct svg_walk *walk, struct svg_text *text, struct svg_span *span);
/* Leaves it with neither kind if the face is not to be had. */
bool svg_font_of_face(struct svg_walk *walk, const struct svg_span *span, struct svg_face *face,
                      struct svg_font *font);
/* Charges for what the fonts have done since the last call. */
bool svg_spend_on_fonts(struct svg_walk *walk);
const struct font_measures *svg_measures_of(const struct svg_span *span, struct svg_font font);
/* How far the style raises its baseline above that of the span round it. */
double svg_baseline_shift(const struct svg_span *parent, const struct svg_style *style);
/* Accents that combine, scripts that run leftwards or join letters, and marks that steer them. */
bool svg_needs_shaping(uint32_t code_point);
/* Fills in the letter's font, glyph, size, outline and width. */
bool svg_choose_glyph(struct svg_walk *walk, struct svg_text *text, struct svg_letter *letter);
/* Fills in the last two, from the others. */
bool svg_take_glyph(struct svg_walk *walk, const struct svg_span *span, struct svg_letter *letter);
/* Moves the letter before to suit this one, if they are in one font. */
bool svg_kern(struct svg_walk *walk, const struct svg_text *text, struct svg_letter *before,
              struct svg_letter *letter);
/* The first letter of each ligature gets its outline, and they all share its width. */
bool svg_join_letters(struct svg_walk *walk, struct svg_text *text);

#endif
