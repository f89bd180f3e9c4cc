/*
 * What the files that draw a tree share. They call one another, as a marker, a pattern or a clip
 * path may hold any element. svg_enter() bounds that recursion, and charges for it.
 */
#ifndef RASTER_READ_SVG_WALK_H
#define RASTER_READ_SVG_WALK_H

#include <locale.h>

#include "raster/base/budget.h"
#include "raster/read/drawing/builder.h"
#include "raster/read/font/outline.h"
#include "raster/read/svg/css.h"
#include "raster/read/svg/path_data.h"
#include "raster/read/svg/properties.h"
#include "raster/read/svg/regions.h"
#include "raster/read/svg/variables.h"

/* A shape of a clip path. */
struct svg_clip_part {
    size_t verb_end, point_end; /* in the collector's path */
    enum fill_rule rule;
    struct clipping clipping;
};

/* Takes outlines in place of the plot: to measure them, or to make a clip of them. */
struct svg_collector {
    bool is_measuring;
    struct box box;
    struct path_buffer path;
    ARRAY_OF(struct svg_clip_part) parts;
    bool needs_uniting; /* as its parts overlap, or differ in their rules or clips */
};

/* All that an element takes from those round it. */
struct svg_state {
    struct svg_style style;
    struct transform to_plot;
    struct point viewport; /* its size in user units, for percentages */
    struct paint paint;    /* but for the colour */
    bool is_isolated;
    bool is_needed;    /* by the painter of regions, while its markup is written */
    double spread_plu; /* how far the filter functions round it carry ink */
    struct svg_paint context_fill, context_stroke;
    struct svg_collector *collector; /* or NULL */
};

/* A property that the cascade has set. */
struct svg_applied {
    enum svg_name name;
    bool is_attribute;
    const char *value; /* with no var() */
};

enum { SVG_FAMILIES_MAX = 64 };

struct svg_walk {
    struct svg_tree tree;
    struct svg_sheet sheet;
    struct svg_variables variables;
    ARRAY_OF(struct svg_applied) applied; /* by the last cascade, the weakest first */
    struct svg_log log;
    struct builder builder;
    bool is_for_blade;
    struct failure *failure;
    struct svg_style initial;
    uint32_t depth, layer_count;
    uint64_t turned_count;            /* of the elements drawn at a slant */
    const struct svg_node *widthless; /* the first that is unseen, as its stroke is 0 wide */
    struct point root_viewport;
    struct svg_regions regions;
    struct svg_outline spare; /* memory for the next shape */
    struct path_buffer placed;
    ARRAY_OF(double) dashes;
    double image_megapixels;
    struct budget budget; /* for uniting clip paths */
    struct {
        const struct svg_node *node;
        struct transform to_plot;
        struct clipping before, after;
    } last_clip;
    struct {
        const struct svg_node *node;
        double dot_plu;
        uint32_t number;
        bool white_is_clear;
    } last_pattern;
    struct outlines fonts;
    locale_t letter_cases; /* may be 0 */
    bool has_sought_letter_cases;
    uint32_t text_depth, family_count;
    char families[SVG_FAMILIES_MAX][SVG_FAMILY_BYTES]; /* a font knows its family by the address */
};

/* ---- cascade.c ---- */

/* Makes the node's style from its parent's. */
bool svg_cascade(struct svg_walk *walk, const struct svg_node *node, const struct svg_style *parent,
                 struct svg_style *style);
/* The style that a node has where it stands in the file, as markers and their like do. */
bool svg_style_in_place(struct svg_walk *walk, const struct svg_node *node,
                        struct svg_style *style);

/* What a percentage in this attribute is of. */
double svg_whole_of(const struct svg_state *state, enum svg_name name);
/* What the node's style has in place of that attribute, or NULL. */
const char *svg_declared_length(const struct svg_style *style, const struct svg_node *node,
                                enum svg_name name);
/* An attribute in user units, or `usual` if the node has no such length. */
double svg_length_of(struct svg_walk *walk, const struct svg_node *node,
                     const struct svg_state *state, enum svg_name name, double usual);
/* BOX_EMPTY if the node has none. */
struct box svg_view_box(struct svg_walk *walk, const struct svg_node *node);

/* ---- elements.c ---- */

/* False if the node is not to be drawn, with a warning or a failure. Otherwise svg_leave() follows.
 */
bool svg_enter(struct svg_walk *walk, struct svg_node *node);
void svg_leave(struct svg_walk *walk, struct svg_node *node);

/* Whether its conditions hold, such as that of language. */
bool svg_is_wanted(const struct svg_walk *walk, const struct svg_node *node);

bool svg_draw(struct svg_walk *walk, struct svg_node *node, const struct svg_state *parent);
bool svg_draw_children(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state);

/* The box round its outlines, in its own user space. */
bool svg_measure(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state,
                 struct box *box);

/* Adds the state's own transform to that which it has inherited. */
bool svg_transform(struct svg_walk *walk, struct svg_node *node, struct svg_state *state);

/* ---- effects.c ---- */

/* Takes the state's own opacity, blending and clip into its paint, and asks for pixels for the
 * rest. */
bool svg_begin_effects(struct svg_walk *walk, struct svg_node *node, struct svg_state *state);
/* `first_mark` is the first that the node has drawn. */
void svg_end_effects(struct svg_walk *walk, const struct svg_node *node,
                     const struct svg_state *state, size_t first_mark);

/* ---- filters.c ---- */

/* Whether its `filter` is sound. If not it warns, unless `node` is NULL. */
bool svg_has_filter(struct svg_walk *walk, const struct svg_node *node,
                    const struct svg_style *style);
/* Of a filter or a mask, in the user space of its owner. */
struct box svg_region_of_effect(struct svg_walk *walk, const struct svg_node *effect,
                                const struct svg_state *owner, struct box owner_box);
/* Asks for pixels, as far as the state's own filter reaches. */
bool svg_need_filter(struct svg_walk *walk, struct svg_node *node, struct svg_state *state);

/* ---- viewport.c ---- */

/* Of the root: sets the plot's sheet, and gives the state round the root. */
bool svg_open_sheet(struct svg_walk *walk, struct svg_state *state);
/* Enters an `svg` or a `symbol`. `user` is the `use` that names it, or NULL. */
bool svg_open_viewport(struct svg_walk *walk, const struct svg_node *node,
                       const struct svg_node *user, struct svg_state *state);
/* Maps the node's view box, if it has one, to a box in the state's user space. */
void svg_fit_view(struct svg_walk *walk, const struct svg_node *node, struct box port,
                  struct svg_state *state);

/* ---- clips.c ---- */

bool svg_is_same_clipping(struct clipping a, struct clipping b);
/* Narrows the state's clipping by the clipPath of that reference. */
bool svg_clip_by(struct svg_walk *walk, struct svg_node *owner, const char *reference,
                 struct svg_state *state);
bool svg_clip_to_box(struct svg_walk *walk, struct box box, struct svg_state *state);
bool svg_collect(struct svg_walk *walk, struct path path, const struct svg_state *state);

/* ---- clip_union.c ---- */

/* Appends closed rings of straight lines, to be filled by the even-odd rule. */
bool svg_unite_parts(struct svg_walk *walk, const struct svg_collector *parts,
                     struct clipping outer, struct path_buffer *out);
/* Likewise, round all that a clipping leaves. Its window is bounded. */
bool svg_outline_clipping(struct svg_walk *walk, struct clipping clipping, struct path_buffer *out);

static inline bool svg_is_same_transform(const struct transform *a, const struct transform *b)
{
    return a->xx == b->xx && a->xy == b->xy && a->yx == b->yx && a->yy == b->yy && a->dx == b->dx &&
           a->dy == b->dy;
}

/* From the unit square. */
static inline struct transform svg_unit_to_box(struct box box)
{
    return (struct transform){box_width(box), 0, 0, box_height(box), box.min.x, box.min.y};
}

/* Likewise, for an image whose first row is on top. */
static inline struct transform svg_rows_to_box(struct box box)
{
    return (struct transform){box_width(box), 0, 0, -box_height(box), box.min.x, box.max.y};
}

/* ---- html_style.c ---- */

/* Whether a `foreignObject` holds text that can be set, and nothing else. */
bool svg_is_label(struct svg_walk *walk, const struct svg_node *object);
/* What HTML gives an element before any style sheet does. */
bool svg_begin_html_style(struct svg_walk *walk, const struct svg_node *node,
                          const struct svg_style *parent, struct svg_style *style);

/* ---- layers.c ---- */

bool svg_enter_layer(struct svg_walk *walk, const struct svg_node *group, struct svg_state *state);

/* ---- shapes.c ---- */

/* Appends the outline of a path or a basic shape, in its own user space. */
bool svg_add_shape(struct svg_walk *walk, const struct svg_node *node,
                   const struct svg_state *state, struct svg_outline *outline);
bool svg_draw_shape(struct svg_walk *walk, const struct svg_node *node,
                    const struct svg_state *state);

/* ---- paints.c ---- */

enum svg_part { SVG_PART_FILL, SVG_PART_STROKE, SVG_PART_MARKERS, SVG_PART_COUNT };

void svg_order_parts(const struct svg_style *style, enum svg_part order[SVG_PART_COUNT]);

/* A paint, with its references followed. Its alpha is 0 if there is none. */
struct svg_ink {
    struct paint paint;
    struct svg_node *pattern; /* or NULL */
};

bool svg_choose_ink(struct svg_walk *walk, const struct svg_node *node,
                    const struct svg_state *state, enum svg_part part, struct svg_ink *ink);
bool svg_fill(struct svg_walk *walk, const struct svg_node *node, const struct svg_state *state,
              struct path path);
bool svg_stroke(struct svg_walk *walk, const struct svg_node *node, const struct svg_state *state,
                struct path path);

/* Into `walk->placed`. */
bool svg_place(struct svg_walk *walk, struct path path, const struct transform *transform);

/* ---- gradients.c ---- */

/* A gradient or a pattern takes what it lacks from the one that it names, and so on. NULL if none.
 */
#define SVG_TEMPLATES_MAX 16
struct svg_node *svg_template_of(struct svg_walk *walk, const struct svg_node *node);

/* A gradient, and then its templates. */
struct svg_gradient {
    const struct svg_tree *tree;
    const struct svg_node *nodes[SVG_TEMPLATES_MAX];
    size_t count;
};

struct svg_gradient svg_gradient_of(struct svg_walk *walk, const struct svg_node *node);
/* NULL if none of them has that attribute. */
const char *svg_gradient_value(const struct svg_gradient *gradient, const char *name);

/* Also asks for pixels. One with no stops leaves the colour as it is. */
bool svg_mean_color(struct svg_walk *walk, const struct svg_node *node, struct svg_color *color);

/* ---- dashes.c ---- */

/* Gives the line the dashes of the state's style. They last until the next call. */
bool svg_take_dashes(struct svg_walk *walk, const struct svg_node *node,
                     const struct svg_state *state, struct path path, struct line_paint *line);

/* ---- patterns.c, markers.c, images.c and text.c ---- */

/* The first tile, for a shape with this box. False if it has no area. */
bool svg_place_pattern(struct svg_walk *walk, struct svg_node *pattern,
                       const struct svg_state *owner, struct box box, struct box *tile,
                       bool *has_content_in_box);
bool svg_fill_with_pattern(struct svg_walk *walk, const struct svg_ink *ink,
                           const struct svg_state *state, struct path path);
bool svg_draw_markers(struct svg_walk *walk, const struct svg_node *node,
                      const struct svg_state *state, const struct svg_outline *outline);
bool svg_draw_image(struct svg_walk *walk, const struct svg_node *node,
                    const struct svg_state *state);
/* The image and its mask are the caller's. If there is none to be had, it warns and gives NULL. */
bool svg_load_image(struct svg_walk *walk, const struct svg_node *node, struct placed_image *image);
/* `address` is what follows "data:". */
bool svg_decode_data(const char *address, struct buffer *bytes, struct failure *failure);
bool svg_draw_text(struct svg_walk *walk, struct svg_node *node, const struct svg_state *state);

static inline bool svg_is_sound(const struct svg_walk *walk)
{
    return walk->failure->kind == FAILURE_NONE;
}

#endif
