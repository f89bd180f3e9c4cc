#include "raster/read/svg/drawn_font.h"

#include <stdlib.h>

#include "raster/base/text.h"
#include "raster/read/svg/text.h"

#define USUAL_UNITS_PER_EM 1000.0
#define MEASURE_MAX_EM 1000.0
#define POINTS_PER_GLYPH 8.0

struct drawn_glyph {
    const struct svg_node *node;
    const char *characters;
    struct path_buffer outline;
    float advance;
    bool is_traced;
};

struct svg_drawn_font {
    double units_per_em, advance_em, origin_em;
    struct font_measures measures;
    ARRAY_OF(struct drawn_glyph) glyphs;
    struct svg_index firsts, names; /* glyphs, by their first character and by name */
    struct svg_index pairs;         /* places in `kernings_em`, by two glyphs */
    ARRAY_OF(double) kernings_em;
};

struct numbers {
    uint32_t *items;
    size_t count, capacity;
};

static bool is_named(const struct svg_tree *tree, const struct svg_node *node, const char *tag)
{
    return node->tag == TAG_UNKNOWN && strcmp(svg_unknown_tag(tree, node), tag) == 0;
}

static double measure_em(const struct svg_tree *tree, const struct svg_drawn_font *font,
                         const struct svg_node *node, const char *name, double usual_em)
{
    const char *text = svg_get_named(tree, node, name);
    double number;
    return text != NULL && svg_take_number(&text, &number)
               ? clamp(number / font->units_per_em, -MEASURE_MAX_EM, MEASURE_MAX_EM)
               : usual_em;
}

static struct interval bar_em(const struct svg_tree *tree, const struct svg_drawn_font *font,
                              const struct svg_node *face, const char *place, const char *thickness)
{
    const double middle = measure_em(tree, font, face, place, 0),
                 half = measure_em(tree, font, face, thickness, 0) / 2;
    return (struct interval){middle - half, middle + half};
}

static void take_measures(const struct svg_tree *tree, struct svg_drawn_font *font,
                          const struct svg_node *face)
{
    const char *text = svg_get_named(tree, face, "units-per-em");
    double units;
    if (text != NULL && svg_take_number(&text, &units) && units > 1 / PLU_MAX)
        font->units_per_em = units;
    struct font_measures *measures = &font->measures;
    measures->line_em =
        (struct interval){-fabs(measure_em(tree, font, face, "descent", measures->line_em.low)),
                          measure_em(tree, font, face, "ascent", measures->line_em.high)};
    measures->underline_em = bar_em(tree, font, face, "underline-position", "underline-thickness");
    measures->strikeout_em =
        bar_em(tree, font, face, "strikethrough-position", "strikethrough-thickness");
}

static bool add_glyph(struct svg_walk *walk, struct svg_drawn_font *font,
                      const struct svg_node *node)
{
    const char *characters = svg_get_named(&walk->tree, node, "unicode"),
               *name = svg_get_named(&walk->tree, node, "glyph-name");
    if (characters == NULL || svg_is_word(svg_get_named(&walk->tree, node, "orientation"), "v"))
        return true;
    /* The tree keeps no white space at the end of a value. */
    characters = *characters != '\0' ? characters : " ";
    const char *rest = characters;
    const uint32_t number = (uint32_t)font->glyphs.count;
    const struct svg_key first = {text_take_character(&rest), number};
    return array_push(font->glyphs, ((struct drawn_glyph){node, .characters = characters}),
                      walk->failure) &&
           array_push(font->firsts, first, walk->failure) &&
           (name == NULL ||
            array_push(font->names, ((struct svg_key){svg_hash(name, strlen(name)), number}),
                       walk->failure));
}

/* The glyphs whose keys lie in a range and, unless it is NULL, that stand for `characters`. */
static bool gather_keys(struct svg_walk *walk, const struct svg_drawn_font *font,
                        const struct svg_index *index, uint64_t low, uint64_t high,
                        const char *characters, size_t size, struct numbers *found)
{
    for (size_t i = svg_index_find(index, low); i < index->count && index->items[i].hash <= high;
         i++) {
        const char *own = font->glyphs.items[index->items[i].item].characters;
        if (!svg_spend(&walk->log, 1 + (double)size / SVG_BYTES_PER_POINT, walk->failure) ||
            ((characters == NULL || (strncmp(own, characters, size) == 0 && own[size] == '\0')) &&
             !array_push(*found, index->items[i].item, walk->failure)))
            return false;
    }
    return true;
}

/* One side of a pair: lists of characters or their ranges, and of names. */
static bool gather_side(struct svg_walk *walk, const struct svg_drawn_font *font,
                        const char *characters, const char *names, struct numbers *found)
{
    found->count = 0;
    characters = characters != NULL && *characters == '\0' ? " " : characters;
    while (characters != NULL && *characters != '\0') {
        const char *rest = characters;
        const size_t size = 1 + strcspn(characters + 1, ",");
        struct svg_code_range range;
        const bool is_range = svg_take_code_range(&rest, &range);
        if (!is_range)
            range.first = range.last = text_take_character(&rest);
        if (!gather_keys(walk, font, &font->firsts, range.first, range.last,
                         is_range ? NULL : characters, size, found))
            return false;
        characters += size;
        svg_take_sign(&characters, ',');
    }
    while (names != NULL && *names != '\0') {
        const size_t size = strcspn(names, "," SVG_SPACES);
        const uint64_t hash = svg_hash(names, size);
        if (!gather_keys(walk, font, &font->names, hash, hash, NULL, 0, found))
            return false;
        names += size + strspn(names + size, "," SVG_SPACES);
    }
    return true;
}

static uint64_t pair_key(uint32_t left, uint32_t right)
{
    return (uint64_t)left << 32 | right;
}

static bool add_pairs(struct svg_walk *walk, struct svg_drawn_font *font,
                      const struct svg_node *node)
{
    const struct svg_tree *tree = &walk->tree;
    struct numbers left = {0}, right = {0};
    const uint32_t place = (uint32_t)font->kernings_em.count;
    bool is_added =
        gather_side(walk, font, svg_get_named(tree, node, "u1"), svg_get_named(tree, node, "g1"),
                    &left) &&
        gather_side(walk, font, svg_get_named(tree, node, "u2"), svg_get_named(tree, node, "g2"),
                    &right) &&
        svg_spend(&walk->log, (double)left.count * (double)right.count, walk->failure) &&
        array_push(font->kernings_em, -measure_em(tree, font, node, "k", 0), walk->failure);
    for (size_t i = 0; is_added && i < left.count; i++)
        for (size_t j = 0; is_added && j < right.count; j++)
            is_added = array_push(
                font->pairs, ((struct svg_key){pair_key(left.items[i], right.items[j]), place}),
                walk->failure);
    free(left.items);
    free(right.items);
    return is_added;
}

bool svg_read_drawn_font(struct svg_walk *walk, const struct svg_node *node,
                         struct svg_drawn_font **made)
{
    const struct svg_tree *tree = &walk->tree;
    const struct svg_node *child;
    struct svg_drawn_font *font = *made = allocate(1, sizeof *font, walk->failure);
    if (font == NULL)
        return false;
    font->units_per_em = USUAL_UNITS_PER_EM;
    font->measures = SVG_USUAL_MEASURES;
    SVG_EACH_CHILD (child, node) {
        if (!svg_spend(&walk->log, POINTS_PER_GLYPH + child->text_bytes / SVG_BYTES_PER_POINT,
                       walk->failure) ||
            (is_named(tree, child, "glyph") && !add_glyph(walk, font, child)))
            return false;
        if (child->tag == TAG_FONT_FACE)
            take_measures(tree, font, child);
    }
    font->advance_em = measure_em(tree, font, node, "horiz-adv-x", 0);
    font->origin_em = measure_em(tree, font, node, "horiz-origin-x", 0);
    svg_index_sort(&font->firsts);
    svg_index_sort(&font->names);
    SVG_EACH_CHILD (child, node)
        if (is_named(tree, child, "hkern") && !add_pairs(walk, font, child))
            return false;
    svg_index_sort(&font->pairs);
    return true;
}

const struct font_measures *svg_drawn_measures(const struct svg_drawn_font *font)
{
    return &font->measures;
}

bool svg_find_drawn_glyph(struct svg_walk *walk, const struct svg_drawn_font *font,
                          const uint32_t *code_points, size_t count, uint32_t *number,
                          size_t *taken_count)
{
    const struct svg_index *index = &font->firsts;
    const size_t first = svg_index_find(index, code_points[0]);
    size_t i = first;
    *taken_count = 0;
    for (; *taken_count == 0 && i < index->count && index->items[i].hash == code_points[0]; i++) {
        *number = index->items[i].item;
        const char *rest = font->glyphs.items[*number].characters;
        size_t same = 0;
        bool is_same = true;
        while (is_same && *rest != '\0')
            is_same = same < count && text_take_character(&rest) == code_points[same++];
        *taken_count = is_same ? same : 0;
    }
    return svg_spend(&walk->log, (double)(i - first) / SVG_BYTES_PER_POINT, walk->failure);
}

static bool add_path(struct svg_walk *walk, const struct svg_node *node,
                     struct svg_outline *outline)
{
    const char *data = svg_get(&walk->tree, node, SVG_D);
    const size_t earlier_count = outline->path.points.count;
    if (data == NULL)
        return true;
    if (!svg_take_path_data(&data, outline, &walk->log.context->limits, walk->failure))
        return false;
    if (*data != '\0')
        svg_warn(&walk->log, node->offset, "a glyph's path has an error, and is drawn up to it");
    return svg_spend(&walk->log, (double)(outline->path.points.count - earlier_count),
                     walk->failure);
}

/* Some releases of CorelDRAW put the outline in a child. */
static bool trace(struct svg_walk *walk, const struct svg_drawn_font *font,
                  struct drawn_glyph *glyph)
{
    struct svg_outline outline = {0};
    const struct svg_node *child;
    bool is_traced = add_path(walk, glyph->node, &outline);
    SVG_EACH_CHILD (child, glyph->node) {
        if (child->tag != TAG_TITLE && child->tag != TAG_DESC &&
            (child->tag != TAG_PATH || child->attribute_count > 1))
            svg_warn(&walk->log, child->offset,
                     "only the plain paths of a glyph are drawn; convert the text to paths");
        is_traced =
            is_traced && svg_spend(&walk->log, 1, walk->failure) && add_path(walk, child, &outline);
    }
    struct transform to_grid =
        transform_scaling(SVG_GRID_PER_EM / font->units_per_em,
                          GLYPH_CAPITAL / font->measures.capital_em / font->units_per_em);
    to_grid.dx = -SVG_GRID_PER_EM * font->origin_em;
    glyph->advance = (float)(SVG_GRID_PER_EM * measure_em(&walk->tree, font, glyph->node,
                                                          "horiz-adv-x", font->advance_em));
    glyph->is_traced = is_traced && glyph_append(&(struct glyph){.outline = &outline.path},
                                                 &to_grid, &glyph->outline, walk->failure);
    svg_outline_free(&outline);
    return glyph->is_traced;
}

bool svg_drawn_glyph(struct svg_walk *walk, struct svg_drawn_font *font, uint32_t number,
                     struct glyph *glyph)
{
    struct drawn_glyph *drawn = &font->glyphs.items[number];
    if (!drawn->is_traced && !trace(walk, font, drawn))
        return false;
    *glyph = (struct glyph){.advance = drawn->advance, .outline = &drawn->outline};
    return true;
}

double svg_drawn_kerning_em(const struct svg_drawn_font *font, uint32_t left, uint32_t right)
{
    const uint64_t key = pair_key(left, right);
    const size_t place = svg_index_find(&font->pairs, key);
    return place < font->pairs.count && font->pairs.items[place].hash == key
               ? font->kernings_em.items[font->pairs.items[place].item]
               : 0;
}

void svg_drawn_font_free(struct svg_drawn_font *font)
{
    if (font == NULL)
        return;
    for (size_t i = 0; i < font->glyphs.count; i++)
        path_free(&font->glyphs.items[i].outline);
    free(font->glyphs.items);
    free(font->firsts.items);
    free(font->names.items);
    free(font->pairs.items);
    free(font->kernings_em.items);
    free(font);
}
