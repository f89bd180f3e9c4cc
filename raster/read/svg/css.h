/* Declarations, and style sheets with their selectors. */
#ifndef RASTER_READ_SVG_CSS_H
#define RASTER_READ_SVG_CSS_H

#include "raster/read/svg/faces.h"

#define SVG_ANIMATION_WARNING "scripts and animations are not run"

/* Appends the properties in "name: value; ..." to the tree's attributes. It spoils the text. */
bool svg_add_declarations(struct svg_tree *tree, char *text, struct svg_log *log, int64_t offset,
                          struct failure *failure);

enum svg_test {
    SVG_TEST_TAG,
    SVG_TEST_UNKNOWN_TAG,
    SVG_TEST_CLASS,
    SVG_TEST_ID,
    SVG_TEST_ATTRIBUTE,
    SVG_TEST_ROOT,
    SVG_TEST_PLACE,
    SVG_TEST_NEVER,
    /* Each of these follows `value` conditions that belong to it. */
    SVG_TEST_ANY_OF,
    SVG_TEST_NONE_OF,
    SVG_TEST_CHOICE,
    /* These lead to another element. */
    SVG_TEST_PARENT,
    SVG_TEST_ANCESTOR,
    SVG_TEST_PREVIOUS,
    SVG_TEST_EARLIER
};

/* A part of a selector. */
struct svg_condition {
    enum svg_test test;
    uint64_t value; /* a tag, the hash of a name, or a count */
    union {
        struct {
            size_t name, wanted; /* in the sheet's words */
            char sign;           /* the first of "=", "~=" and so on; NUL if any value will do */
            bool ignores_case;
        } attribute;
        struct {
            double step, first;
            bool is_from_end, is_of_type;
        } place;
        /* The last element that was tested, so that a row of siblings is gone through once. */
        struct {
            const struct svg_node *node;
            bool has_passed;
        } earlier;
    };
};

struct svg_rule {
    size_t first_condition, condition_count;
    uint32_t first_attribute, attribute_count;
    uint32_t specificity;
    uint32_t text_bytes; /* of its declarations, but for the values of variables */
};

/* Of an element, among its siblings of the same tag. */
struct svg_type_place {
    uint32_t place, count;
};

/* Start from {0}. */
struct svg_sheet {
    ARRAY_OF(struct svg_rule) rules;
    ARRAY_OF(struct svg_condition) conditions;
    struct buffer words;      /* each ends with a NUL */
    struct svg_index keys;    /* each rule, by a class or id that its element must have, or by 0 */
    struct svg_index matches; /* rules, by specificity: the weakest comes first */
    struct svg_type_place *type_places; /* for each node, once a selector has asked */
    struct svg_faces faces;
};

/* Reads every `style` element. The tree's text may move. */
bool svg_read_sheet(struct svg_sheet *sheet, struct svg_tree *tree, struct svg_log *log,
                    struct failure *failure);

void svg_sheet_free(struct svg_sheet *sheet);

/* ---- css_selectors.c ---- */

/* Adds the rule for one selector. False with no failure if that is not understood. */
bool svg_add_selector(struct svg_sheet *sheet, const char *selector, struct svg_rule rule,
                      struct failure *failure);

/* ---- css_media.c ---- */

enum svg_answer { SVG_NO, SVG_UNSURE, SVG_YES };

/* The root's size, or else that of its view box, or else NAN. */
struct point svg_media_size_px(const struct svg_tree *tree);
/* Whether one of a list of media queries holds for a print on light paper of that size. */
enum svg_answer svg_is_for_paper(const char *queries, struct point size_px);
/* The condition of @supports, for a program that knows every property. */
enum svg_answer svg_is_supported(const char *condition);

/* ---- css_match.c ---- */

/* Fills in `sheet->matches`. */
bool svg_match(struct svg_sheet *sheet, const struct svg_tree *tree, const struct svg_node *node,
               struct svg_log *log, struct failure *failure);

#endif
