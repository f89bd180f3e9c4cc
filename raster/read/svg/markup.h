/*
 * Writes the input of the painter of regions. librsvg gets the tree again, with each element's
 * style as the cascade left it, so that it needs no style sheet, selector or variable.
 */
#ifndef RASTER_READ_SVG_MARKUP_H
#define RASTER_READ_SVG_MARKUP_H

#include "raster/base/text_writer.h"
#include "raster/read/svg/walk.h"

/* Of something that is made for one element. */
#define SVG_MADE_ID "plotrip-made-%zu"

struct svg_markup {
    struct svg_walk *walk;
    struct text_writer *out;
    struct text_writer made; /* in memory, until the tree has been written */
    size_t made_count;
    bool *is_named;  /* for each node: whether a region or a reference needs it */
    bool is_in_copy; /* where elements have no ids */
    struct {
        struct clipping clipping;
        size_t number;
    } last_clip;
};

enum svg_role {
    SVG_ROLE_OWN,
    SVG_ROLE_ROOT,
    SVG_ROLE_FILL,     /* a shape that is written again, for only its fill */
    SVG_ROLE_ANCESTOR, /* likewise, for only the style that it passes on */
    SVG_ROLE_PLACED    /* a copy of a mask or a filter, whose region is given apart */
};

/* Whether librsvg may meet it, or something in it, at a slant. */
static inline bool svg_may_slant(const struct svg_walk *walk, const struct svg_node *node)
{
    return node->is_turned || walk->regions.has_slant;
}

/* ---- markup.c ---- */

/* What painting.h calls the content. */
bool svg_write_content(struct svg_walk *walk, struct sink *sink);

/* Makes a copy of a mask or a filter for an element with this box. Returns its number. */
size_t svg_make_placed_copy(struct svg_markup *self, struct svg_node *effect,
                            const struct svg_state *owner, struct box box);

/* ---- markup_style.c ---- */

void svg_put_text(struct text_writer *out, const char *text);
/* Nothing if the value is NULL. */
void svg_put_attribute(struct text_writer *out, const char *name, const char *value);
void svg_put_color(struct text_writer *out, struct svg_color color);
void svg_put_matrix(struct text_writer *out, const struct transform *transform);

/* The value of `in` or `in2`, but NULL if that names no result, for it then counts as not given. */
const char *svg_input_of(struct svg_walk *walk, const struct svg_node *step, const char *name);

/* All but `id` and `href`. The state is its parent's at first, and then its own. */
void svg_put_attributes(struct svg_markup *self, struct svg_node *node, enum svg_role role,
                        struct svg_state *state);

/* ---- markup_effects.c ---- */

/* A gradient's own attributes. */
void svg_put_gradient_place(struct svg_markup *self, const struct svg_node *node);
bool svg_places_gradient(const char *name, size_t length);

void svg_put_drop_shadow(struct svg_markup *self, struct svg_node *node, struct svg_state *state);

/* Declarations that make the style's gradients and patterns span this box. */
void svg_put_paints(struct svg_markup *self, const struct svg_state *state, struct box box);

/* Declarations that overrule those effects of an element which librsvg would draw wrongly. */
void svg_put_effects(struct svg_markup *self, struct svg_node *node, const struct svg_state *state);

/* ---- markup_text.c ---- */

struct svg_text;

/* Whether it is text, has some in it, or uses some. */
bool svg_holds_text(const struct svg_tree *tree, struct svg_node *node, int depth);
/* The caller frees it. NULL if the node is no text, or is to be written as it is. */
struct svg_text *svg_text_to_outline(struct svg_markup *markup, struct svg_node *node,
                                     const struct svg_state *parent);
/* As the content of a group that has the element's attributes. The state is its own. */
void svg_put_outlines(struct svg_markup *markup, struct svg_node *node,
                      const struct svg_state *state, const struct svg_text *text);

#endif
