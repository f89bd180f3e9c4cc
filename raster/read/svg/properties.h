/* The properties of an element, once the cascade has been through them. Texts lie in the tree. */
#ifndef RASTER_READ_SVG_PROPERTIES_H
#define RASTER_READ_SVG_PROPERTIES_H

#include "raster/read/svg/color.h"
#include "raster/read/svg/names.h"
#include "raster/read/svg/values.h"

/* Of text in a `foreignObject` that is given no size. */
#define SVG_HTML_FONT_PX 16.0

enum svg_paint_kind {
    SVG_PAINT_NONE,
    SVG_PAINT_COLOR,
    SVG_PAINT_CONTEXT_FILL,
    SVG_PAINT_CONTEXT_STROKE
};

struct svg_paint {
    const char *server; /* "url(...)", for which the rest stands in; or NULL */
    enum svg_paint_kind kind;
    struct svg_color color;
};

enum svg_blend { SVG_BLEND_NORMAL, SVG_BLEND_MERGE, SVG_BLEND_OTHER };

enum svg_baseline {
    SVG_BASELINE_AUTO,
    SVG_BASELINE_ALPHABETIC,
    SVG_BASELINE_MIDDLE,
    SVG_BASELINE_CENTRAL,
    SVG_BASELINE_MATHEMATICAL,
    SVG_BASELINE_HANGING,
    SVG_BASELINE_TOP,
    SVG_BASELINE_BOTTOM,
    SVG_BASELINE_COUNT
};

enum svg_script { SVG_SCRIPT_NONE, SVG_SCRIPT_SUB, SVG_SCRIPT_SUPER };

/* Each has a bit, where there is a set of them. */
enum svg_decoration { SVG_UNDERLINE, SVG_OVERLINE, SVG_LINE_THROUGH, SVG_DECORATION_COUNT };

/* One of the two is set. The font says how far a script is shifted. */
struct svg_shift {
    struct svg_length length;
    enum svg_script script;
};

/* The lengths of a shape or an image that a style can set. */
#define SVG_GEOMETRY SVG_CX, SVG_CY, SVG_HEIGHT, SVG_R, SVG_RX, SVG_RY, SVG_WIDTH, SVG_X, SVG_Y
enum { SVG_GEOMETRY_COUNT = 9 };

/* What an element does not pass on to its children. A text of "none" is NULL. */
struct svg_own_style {
    struct transform transform;
    const char *transform_origin, *clip_path, *clip, *mask, *filter;
    const struct svg_node *shape; /* whose geometry is set, or NULL */
    const char *geometry[SVG_GEOMETRY_COUNT];
    struct svg_color stop_color, background;
    double opacity, stop_opacity;
    struct svg_shift baseline_shift;
    int blend;    /* enum svg_blend */
    int baseline; /* it overrides the inherited one */
    int decorations;
    int is_absent, overflows, has_fixed_width, is_isolated, has_own_box;
};

/* Keywords are kept as `int`, so that one table can set them all. */
struct svg_style {
    struct svg_paint fill, stroke;
    struct svg_color color;
    double fill_opacity, stroke_opacity, miter_limit;
    struct svg_length stroke_width, dash_offset, letter_spacing, word_spacing;
    const char *dashes, *paint_order, *font_family, *language, *line_height, *text_align;
    const char *markers[3]; /* at the start, between and at the end */
    double font_px, root_font_px;
    int fill_rule, clip_rule, cap, join;
    int font_weight, is_italic, is_hidden, has_sharp_pixels, keeps_spaces, kerns, has_ligatures;
    int font_width_percent, has_small_capitals;
    int anchor_percent;             /* of the line's length */
    int baseline;                   /* enum svg_baseline */
    int decorations;                /* its own and those of all round it, which it cannot undo */
    bool lacks[SVG_PROPERTY_COUNT]; /* those of text whose value cannot be drawn */
    bool has_font_size, is_in_html;
    uint32_t scope; /* of its variables */
    struct svg_own_style own;
};

/* What the root inherits. */
struct svg_style svg_initial_style(void);

/* False, with no change, if the value is not understood. */
bool svg_set_property(struct svg_style *style, const struct svg_style *parent, enum svg_name name,
                      const char *value);

/* In user units. A percentage is of `whole`. */
double svg_resolve(const struct svg_style *style, struct svg_length length, double whole);

#endif
