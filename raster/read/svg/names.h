/* The elements, properties and attributes that the reader knows. Each table is in strcmp() order.
 */
#ifndef RASTER_READ_SVG_NAMES_H
#define RASTER_READ_SVG_NAMES_H

#include <stdbool.h>

/* clang-format off */
#define SVG_TAGS(ROW) \
    ROW(A, "a") ROW(ANIMATE, "animate") ROW(ANIMATE_COLOR, "animateColor") \
    ROW(ANIMATE_MOTION, "animateMotion") ROW(ANIMATE_TRANSFORM, "animateTransform") \
    ROW(CIRCLE, "circle") ROW(CLIP_PATH, "clipPath") ROW(CURSOR, "cursor") ROW(DEFS, "defs") \
    ROW(DESC, "desc") ROW(ELLIPSE, "ellipse") ROW(FILTER, "filter") \
    ROW(FLOW_PARA, "flowPara") ROW(FLOW_REGION, "flowRegion") ROW(FLOW_ROOT, "flowRoot") \
    ROW(FLOW_SPAN, "flowSpan") ROW(FONT, "font") \
    ROW(FONT_FACE, "font-face") ROW(FOREIGN_OBJECT, "foreignObject") ROW(G, "g") \
    ROW(IMAGE, "image") ROW(LINE, "line") ROW(LINEAR_GRADIENT, "linearGradient") \
    ROW(MARKER, "marker") ROW(MASK, "mask") ROW(METADATA, "metadata") ROW(PATH, "path") \
    ROW(PATTERN, "pattern") ROW(POLYGON, "polygon") ROW(POLYLINE, "polyline") \
    ROW(RADIAL_GRADIENT, "radialGradient") ROW(RECT, "rect") ROW(SCRIPT, "script") \
    ROW(SET, "set") ROW(STOP, "stop") ROW(STYLE, "style") ROW(SVG, "svg") ROW(SWITCH, "switch") \
    ROW(SYMBOL, "symbol") ROW(TEXT, "text") ROW(TEXT_PATH, "textPath") ROW(TITLE, "title") \
    ROW(TREF, "tref") ROW(TSPAN, "tspan") ROW(USE, "use") ROW(VIEW, "view")

/* A style sheet can set these. */
#define SVG_PROPERTIES(ROW) \
    ROW(ALIGN_ITEMS, "align-items") \
    ROW(ALIGNMENT_BASELINE, "alignment-baseline") ROW(BACKGROUND, "background") \
    ROW(BACKGROUND_COLOR, "background-color") ROW(BASELINE_SHIFT, "baseline-shift") \
    ROW(BORDER, "border") ROW(CLIP, "clip") ROW(CLIP_PATH, "clip-path") ROW(CLIP_RULE, "clip-rule") \
    ROW(COLOR, "color") ROW(COLOR_INTERPOLATION_FILTERS, "color-interpolation-filters") \
    ROW(DIRECTION, "direction") ROW(DISPLAY, "display") \
    ROW(DOMINANT_BASELINE, "dominant-baseline") ROW(FILL, "fill") \
    ROW(FILL_OPACITY, "fill-opacity") ROW(FILL_RULE, "fill-rule") ROW(FILTER, "filter") \
    ROW(FLEX_DIRECTION, "flex-direction") ROW(FLOAT, "float") \
    ROW(FLOOD_COLOR, "flood-color") ROW(FLOOD_OPACITY, "flood-opacity") \
    ROW(FONT, "font") ROW(FONT_FAMILY, "font-family") ROW(FONT_KERNING, "font-kerning") \
    ROW(FONT_SIZE, "font-size") \
    ROW(FONT_SIZE_ADJUST, "font-size-adjust") ROW(FONT_STRETCH, "font-stretch") \
    ROW(FONT_STYLE, "font-style") ROW(FONT_VARIANT, "font-variant") \
    ROW(FONT_VARIANT_CAPS, "font-variant-caps") \
    ROW(FONT_VARIANT_LIGATURES, "font-variant-ligatures") \
    ROW(FONT_WEIGHT, "font-weight") ROW(GLYPH_ORIENTATION_HORIZONTAL, "glyph-orientation-horizontal") \
    ROW(IMAGE_RENDERING, "image-rendering") ROW(ISOLATION, "isolation") \
    ROW(JUSTIFY_CONTENT, "justify-content") ROW(KERNING, "kerning") \
    ROW(LETTER_SPACING, "letter-spacing") ROW(LIGHTING_COLOR, "lighting-color") \
    ROW(LINE_HEIGHT, "line-height") ROW(MARGIN, "margin") ROW(MARGIN_BOTTOM, "margin-bottom") \
    ROW(MARGIN_LEFT, "margin-left") ROW(MARGIN_RIGHT, "margin-right") ROW(MARGIN_TOP, "margin-top") \
    ROW(MARKER, "marker") ROW(MARKER_END, "marker-end") \
    ROW(MARKER_MID, "marker-mid") ROW(MARKER_START, "marker-start") ROW(MASK, "mask") \
    ROW(MASK_TYPE, "mask-type") ROW(MAX_HEIGHT, "max-height") ROW(MAX_WIDTH, "max-width") \
    ROW(MIX_BLEND_MODE, "mix-blend-mode") ROW(OPACITY, "opacity") ROW(OVERFLOW, "overflow") \
    ROW(PADDING, "padding") ROW(PADDING_BOTTOM, "padding-bottom") ROW(PADDING_LEFT, "padding-left") \
    ROW(PADDING_RIGHT, "padding-right") ROW(PADDING_TOP, "padding-top") \
    ROW(PAINT_ORDER, "paint-order") ROW(POSITION, "position") ROW(STOP_COLOR, "stop-color") \
    ROW(STOP_OPACITY, "stop-opacity") ROW(STROKE, "stroke") \
    ROW(STROKE_DASHARRAY, "stroke-dasharray") ROW(STROKE_DASHOFFSET, "stroke-dashoffset") \
    ROW(STROKE_LINECAP, "stroke-linecap") ROW(STROKE_LINEJOIN, "stroke-linejoin") \
    ROW(STROKE_MITERLIMIT, "stroke-miterlimit") ROW(STROKE_OPACITY, "stroke-opacity") \
    ROW(STROKE_WIDTH, "stroke-width") ROW(TEXT_ALIGN, "text-align") \
    ROW(TEXT_ANCHOR, "text-anchor") ROW(TEXT_DECORATION, "text-decoration") \
    ROW(TEXT_DECORATION_LINE, "text-decoration-line") \
    ROW(TEXT_DECORATION_STYLE, "text-decoration-style") ROW(TEXT_SHADOW, "text-shadow") \
    ROW(TEXT_TRANSFORM, "text-transform") \
    ROW(TRANSFORM, "transform") ROW(TRANSFORM_BOX, "transform-box") \
    ROW(TRANSFORM_ORIGIN, "transform-origin") ROW(UNICODE_BIDI, "unicode-bidi") \
    ROW(VECTOR_EFFECT, "vector-effect") ROW(VERTICAL_ALIGN, "vertical-align") \
    ROW(VISIBILITY, "visibility") \
    ROW(WHITE_SPACE, "white-space") ROW(WORD_SPACING, "word-spacing") \
    ROW(WRITING_MODE, "writing-mode")

#define SVG_ATTRIBUTES(ROW) \
    ROW(ANIMATION, "animation") ROW(ANIMATION_NAME, "animation-name") \
    ROW(CLASS, "class") ROW(CLIP_PATH_UNITS, "clipPathUnits") ROW(CX, "cx") ROW(CY, "cy") \
    ROW(D, "d") ROW(DX, "dx") ROW(DY, "dy") ROW(FILTER_UNITS, "filterUnits") \
    ROW(GROUPMODE, "groupmode") ROW(HEIGHT, "height") \
    ROW(HREF, "href") ROW(ID, "id") ROW(LABEL, "label") ROW(LANG, "lang") \
    ROW(LENGTH_ADJUST, "lengthAdjust") \
    ROW(MARKER_HEIGHT, "markerHeight") ROW(MARKER_UNITS, "markerUnits") \
    ROW(MARKER_WIDTH, "markerWidth") ROW(MASK_CONTENT_UNITS, "maskContentUnits") \
    ROW(MASK_UNITS, "maskUnits") ROW(MEDIA, "media") ROW(METHOD, "method") \
    ROW(OFFSET, "offset") ROW(ORIENT, "orient") ROW(PATH, "path") ROW(PATH_LENGTH, "pathLength") \
    ROW(PATTERN_CONTENT_UNITS, "patternContentUnits") ROW(PATTERN_TRANSFORM, "patternTransform") \
    ROW(PATTERN_UNITS, "patternUnits") ROW(POINTS, "points") \
    ROW(PRESERVE_ASPECT_RATIO, "preserveAspectRatio") ROW(R, "r") ROW(REF_X, "refX") \
    ROW(REF_Y, "refY") ROW(REQUIRED_EXTENSIONS, "requiredExtensions") ROW(ROTATE, "rotate") \
    ROW(RX, "rx") ROW(RY, "ry") ROW(SCALE, "scale") ROW(SIDE, "side") ROW(SPACE, "space") \
    ROW(START_OFFSET, "startOffset") ROW(STYLE, "style") \
    ROW(SYSTEM_LANGUAGE, "systemLanguage") ROW(TEXT_LENGTH, "textLength") \
    ROW(TRANSLATE, "translate") ROW(TYPE, "type") \
    ROW(VIEW_BOX, "viewBox") ROW(WIDTH, "width") ROW(X, "x") ROW(X1, "x1") ROW(X2, "x2") \
    ROW(Y, "y") ROW(Y1, "y1") ROW(Y2, "y2")

#define SVG_TAG(constant, text) TAG_##constant,
enum svg_tag { SVG_TAGS(SVG_TAG) TAG_UNKNOWN, TAG_CHARACTERS };
#undef SVG_TAG

#define SVG_NAME(constant, text) SVG_##constant,
enum svg_name { SVG_PROPERTIES(SVG_NAME) SVG_ATTRIBUTES(SVG_NAME) SVG_UNKNOWN };
#undef SVG_NAME
/* clang-format on */

enum { SVG_PROPERTY_COUNT = SVG_ANIMATION };

static inline bool svg_is_text(enum svg_tag tag)
{
    return tag == TAG_TEXT || tag == TAG_FLOW_ROOT || tag == TAG_FOREIGN_OBJECT;
}

/* Whether it may hold some of the characters of a text. */
static inline bool svg_is_span(enum svg_tag tag)
{
    return tag == TAG_TSPAN || tag == TAG_A || tag == TAG_TEXT_PATH || tag == TAG_FLOW_PARA ||
           tag == TAG_FLOW_SPAN || tag == TAG_TREF;
}

static inline bool svg_is_gradient(enum svg_tag tag)
{
    return tag == TAG_LINEAR_GRADIENT || tag == TAG_RADIAL_GRADIENT;
}

bool svg_is_graphic(enum svg_tag tag);

enum svg_tag svg_tag_of(const char *text);
const char *svg_tag_text(enum svg_tag tag);
enum svg_name svg_name_of(const char *text);
const char *svg_name_text(enum svg_name name);

#endif
