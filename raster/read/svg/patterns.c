/* A pattern is drawn tile by tile, clipped to the shape. One small image is the plot's own pattern.
 */
#include <stdlib.h>

#include "raster/read/svg/walk.h"

/* Of tiles times the elements in one, for a shape. */
#define TILED_ELEMENTS_MAX 100000.0
#define POINTS_PER_TILE 4.0
#define GRAY_ALPHA 0.5
#define DOTS_SIDE_MAX 1024

struct tiling {
    struct svg_walk *walk;
    struct svg_node *pattern, *content;
    struct svg_state state; /* its user space is the pattern's */
    struct box tile, shape_box;
};

/* The first of a pattern and its templates that has the attribute; or else the pattern. */
static struct svg_node *holder_of(const struct tiling *self, enum svg_name name)
{
    struct svg_node *node = self->pattern;
    for (int i = 0; node != NULL && i < SVG_TEMPLATES_MAX; i++) {
        if (name == SVG_UNKNOWN ? node->size > 1 : svg_get(&self->walk->tree, node, name) != NULL)
            return node;
        node = svg_template_of(self->walk, node);
    }
    return self->pattern;
}

static const char *value_of(const struct tiling *self, enum svg_name name)
{
    return svg_get(&self->walk->tree, holder_of(self, name), name);
}

static struct box tile_of(const struct tiling *self)
{
    static const enum svg_name names[] = {SVG_X, SVG_Y, SVG_WIDTH, SVG_HEIGHT};
    const bool goes_by_box = svg_goes_by_box(value_of(self, SVG_PATTERN_UNITS), true);
    struct svg_state state = self->state;
    state.viewport = goes_by_box ? (struct point){1, 1} : state.viewport;
    double lengths[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        lengths[i] = svg_length_of(self->walk, holder_of(self, names[i]), &state, names[i], 0);
    const struct box tile = {{lengths[0], lengths[1]},
                             {lengths[0] + lengths[2], lengths[1] + lengths[3]}};
    const struct transform from_unit = svg_unit_to_box(self->shape_box);
    return goes_by_box ? transform_box(&from_unit, tile) : tile;
}

bool svg_place_pattern(struct svg_walk *walk, struct svg_node *pattern,
                       const struct svg_state *owner, struct box box, struct box *tile,
                       bool *has_content_in_box)
{
    const struct tiling self = {walk, pattern, NULL, *owner, .shape_box = box};
    *tile = tile_of(&self);
    *has_content_in_box = svg_goes_by_box(value_of(&self, SVG_PATTERN_CONTENT_UNITS), false) &&
                          value_of(&self, SVG_VIEW_BOX) == NULL;
    return box_width(*tile) > 0 && box_height(*tile) > 0;
}

static bool draw_tile(const struct tiling *self, struct point corner)
{
    struct svg_walk *walk = self->walk;
    struct svg_state state = self->state;
    const struct box port = {corner, point_add(corner, point_sub(self->tile.max, self->tile.min))};
    if (!svg_spend(&walk->log, POINTS_PER_TILE + self->pattern->text_bytes / SVG_BYTES_PER_POINT,
                   walk->failure) ||
        !svg_clip_to_box(walk, port, &state))
        return false;
    const struct box view = svg_view_box(walk, holder_of(self, SVG_VIEW_BOX));
    struct transform placing = transform_translation(corner.x, corner.y);
    if (!box_is_empty(view)) {
        placing = svg_fit(view, port, value_of(self, SVG_PRESERVE_ASPECT_RATIO));
    } else if (svg_goes_by_box(value_of(self, SVG_PATTERN_CONTENT_UNITS), false)) {
        placing.xx = box_width(self->shape_box);
        placing.yy = box_height(self->shape_box);
    }
    state.to_plot = transform_then(placing, state.to_plot);
    return svg_draw_children(walk, self->content, &state);
}

static bool draw_tiles(struct tiling *self, const struct svg_ink *ink,
                       const struct svg_state *owner, struct path path)
{
    struct svg_walk *walk = self->walk;
    struct clipping *clipping = &self->state.paint.clipping;
    const enum fill_rule rule = (enum fill_rule)owner->style.fill_rule;
    if (!builder_clip(&walk->builder, clipping, path, &owner->to_plot, rule, walk->failure))
        return false;
    const struct box seen = box_intersection(clipping->window, walk->builder.plot->sheet);
    if (box_is_empty(seen))
        return true;
    const struct transform to_tiles =
        transform_inverse(transform_then(svg_unit_to_box(self->tile), self->state.to_plot));
    struct box span = BOX_EMPTY;
    for (int i = 0; i < 4; i++)
        span = box_with_point(
            span, transform_point(&to_tiles, (struct point){i & 1 ? seen.max.x : seen.min.x,
                                                            i & 2 ? seen.max.y : seen.min.y}));
    const struct point first = {floor(span.min.x + 1e-9), floor(span.min.y + 1e-9)};
    const struct point counts = {greater(ceil(span.max.x - 1e-9) - first.x, 1),
                                 greater(ceil(span.max.y - 1e-9) - first.y, 1)};
    if (counts.x * counts.y > 4 && counts.x * counts.y * self->content->size > TILED_ELEMENTS_MAX) {
        svg_need_pixels(walk, self->pattern->offset,
                        "a pattern repeats too often, and is drawn in gray");
        struct paint gray = ink->paint;
        gray.alpha *= GRAY_ALPHA;
        return builder_fill(&walk->builder, &gray, path, &owner->to_plot, rule, walk->failure);
    }
    const struct transform from_tiles = svg_unit_to_box(self->tile);
    for (int row = 0; row < counts.y; row++)
        for (int column = 0; column < counts.x; column++)
            if (!draw_tile(self, transform_point(&from_tiles,
                                                 (struct point){first.x + column, first.y + row})))
                return false;
    return true;
}

/* Leaves `*fits` false if some pixel is neither opaque nor clear, or both white and clear ones
 * occur. */
static bool copy_dots(const struct placed_image *image, struct pattern *pattern, bool *fits,
                      struct failure *failure)
{
    uint32_t colors[IMAGE_BLOCK_AREA], alphas[IMAGE_BLOCK_AREA];
    for (uint32_t top = 0; top < pattern->height; top += IMAGE_BLOCK_PX)
        for (uint32_t left = 0; left < pattern->width; left += IMAGE_BLOCK_PX) {
            const uint32_t column = left / IMAGE_BLOCK_PX, row = top / IMAGE_BLOCK_PX;
            if (!image_read_block(image->image, column, row, colors, failure) ||
                (image->mask != NULL &&
                 !image_read_block(image->mask, column, row, alphas, failure)))
                return false;
            for (uint32_t i = 0; i < IMAGE_BLOCK_AREA; i++) {
                const uint32_t x = left + i % IMAGE_BLOCK_PX, y = top + i / IMAGE_BLOCK_PX;
                if (x >= pattern->width || y >= pattern->height)
                    continue;
                const bool is_clear = image->mask != NULL && alphas[i] == RGB_BLACK;
                *fits &= image->mask == NULL || is_clear ||
                         (alphas[i] == RGB_WHITE && colors[i] != RGB_WHITE);
                pattern->rgb[y * pattern->width + x] = is_clear ? RGB_WHITE : colors[i];
            }
        }
    return true;
}

/* Whether the tile is one plain image, upright, with a unit for each pixel, as we write patterns.
 */
static bool may_be_dots(const struct tiling *self)
{
    const struct svg_tree *tree = &self->walk->tree;
    const struct svg_node *image = self->content + 1;
    const struct transform *t = &self->state.to_plot;
    if (self->content->size != 2 || image->tag != TAG_IMAGE ||
        value_of(self, SVG_VIEW_BOX) != NULL || value_of(self, SVG_PATTERN_CONTENT_UNITS) != NULL ||
        t->xy != 0 || t->yx != 0 || !(t->xx > 0) || fabs(t->xx + t->yy) > 1e-6 * t->xx)
        return false;
    for (uint32_t i = 0; i < image->attribute_count; i++) {
        const enum svg_name name = tree->attributes.items[image->first_attribute + i].name;
        if (name != SVG_WIDTH && name != SVG_HEIGHT && name != SVG_HREF && name != SVG_ID &&
            name != SVG_UNKNOWN)
            return false;
    }
    return svg_length_of(self->walk, image, &self->state, SVG_WIDTH, 0) == box_width(self->tile) &&
           svg_length_of(self->walk, image, &self->state, SVG_HEIGHT, 0) ==
               box_height(self->tile) &&
           box_longer_side(self->tile) <= DOTS_SIDE_MAX;
}

/* Makes it the walk's last pattern, whose number is NO_PATTERN if the image does not suit.
 * Its blocks of pixels must stay off the stack while patterns recurse. */
__attribute__((noinline)) static bool add_dots(const struct tiling *self)
{
    struct svg_walk *walk = self->walk;
    struct pattern pattern = {(uint32_t)box_width(self->tile), (uint32_t)box_height(self->tile),
                              self->state.to_plot.xx, NULL};
    if (walk->last_pattern.node == self->content && walk->last_pattern.dot_plu == pattern.dot_plu)
        return true;
    struct placed_image image;
    if (!svg_load_image(walk, self->content + 1, &image))
        return false;
    walk->last_pattern.node = self->content;
    walk->last_pattern.dot_plu = pattern.dot_plu;
    walk->last_pattern.number = NO_PATTERN;
    walk->last_pattern.white_is_clear = image.mask != NULL;
    bool fits = image.image != NULL && image_width_px(image.image) == box_width(self->tile) &&
                image_height_px(image.image) == box_height(self->tile);
    if (fits)
        pattern.rgb =
            allocate((size_t)pattern.width * pattern.height, sizeof *pattern.rgb, walk->failure);
    if (pattern.rgb != NULL && copy_dots(&image, &pattern, &fits, walk->failure) && fits)
        plot_add_pattern(walk->builder.plot, &pattern, &walk->last_pattern.number, walk->failure);
    free(pattern.rgb);
    image_free(image.image);
    image_free(image.mask);
    return svg_is_sound(walk);
}

static bool fill_entered(struct svg_walk *walk, const struct svg_ink *ink,
                         const struct svg_state *state, struct path path)
{
    struct tiling self = {walk, ink->pattern, .state = *state, .shape_box = path_box(path)};
    self.content = holder_of(&self, SVG_UNKNOWN);
    self.state.paint = ink->paint;
    self.state.paint.is_text = false;
    if (!svg_style_in_place(walk, self.content, &self.state.style))
        return false;
    const char *text = value_of(&self, SVG_PATTERN_TRANSFORM);
    if (text != NULL && !svg_parse_transform(text, &self.state.style.own.transform))
        svg_warn(&walk->log, self.pattern->offset,
                 "a patternTransform is not understood, and is ignored");
    if (!svg_transform(walk, self.pattern, &self.state))
        return false;
    self.tile = tile_of(&self);
    if (!(box_width(self.tile) > 0 && box_height(self.tile) > 0 &&
          transform_scale(&self.state.to_plot) > 0))
        return true;
    const bool has_dots =
        may_be_dots(&self) && add_dots(&self) && walk->last_pattern.number != NO_PATTERN;
    if (has_dots) {
        struct paint paint = ink->paint;
        const struct point anchor = transform_point(&self.state.to_plot, self.tile.min);
        paint.rgb = RGB_BLACK;
        paint.pattern = walk->last_pattern.number;
        paint.white_is_clear = walk->last_pattern.white_is_clear;
        paint.anchor =
            (struct point){clamp(anchor.x, -PLU_MAX, PLU_MAX), clamp(anchor.y, -PLU_MAX, PLU_MAX)};
        return builder_fill(&walk->builder, &paint, path, &state->to_plot,
                            (enum fill_rule)state->style.fill_rule, walk->failure);
    }
    const size_t first_mark = walk->builder.plot->marks.count;
    if (!svg_is_sound(walk) || !draw_tiles(&self, ink, state, path))
        return false;
    self.state.style.own.opacity = state->style.fill_opacity;
    svg_end_effects(walk, self.pattern, &self.state, first_mark);
    return true;
}

bool svg_fill_with_pattern(struct svg_walk *walk, const struct svg_ink *ink,
                           const struct svg_state *state, struct path path)
{
    if (!svg_enter(walk, ink->pattern))
        return svg_is_sound(walk);
    const bool is_filled = fill_entered(walk, ink, state, path);
    svg_leave(walk, ink->pattern);
    return is_filled;
}
