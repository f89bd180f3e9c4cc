#include "raster/read/svg/faces.h"

#include <stdio.h>
#include <stdlib.h>

#include "raster/read/svg/drawn_font.h"
#include "raster/read/svg/text.h"

#define WEIGHT_NORMAL 400.0
#define WEIGHT_MEDIUM 500.0
#define WEIGHT_MAX 1000.0
#define POINTS_PER_MATCH 0.25
enum { CODE_DIGITS_MAX = 6 };

static const enum svg_name descriptor_names[] = {SVG_FONT_FAMILY, SVG_FONT_STRETCH, SVG_FONT_STYLE,
                                                 SVG_FONT_VARIANT, SVG_FONT_WEIGHT};

void svg_take_family(const char **list, char name[SVG_FAMILY_BYTES])
{
    const char *start = *list + strspn(*list, SVG_SPACES "\"'");
    size_t size = strcspn(start, ",\"'");
    *list = start + strcspn(start, ",");
    svg_take_sign(list, ',');
    while (size > 0 && svg_is_space(start[size - 1]))
        size--;
    snprintf(name, SVG_FAMILY_BYTES, "%.*s",
             (int)(size < SVG_FAMILY_BYTES ? size : SVG_FAMILY_BYTES - 1), start);
}

/* A question mark stands for any digit. */
static struct svg_code_range take_code(const char **text)
{
    struct svg_code_range range = {0, 0};
    for (int i = 0;
         i < CODE_DIGITS_MAX && strspn((char[]){**text, '\0'}, "0123456789abcdefABCDEF?"); i++) {
        const char letter = *(*text)++;
        const uint32_t digit = (uint32_t)(letter <= '9' ? letter - '0' : (letter | ' ') - 'a' + 10);
        range.first = range.first << 4 | (letter == '?' ? 0 : digit);
        range.last = range.last << 4 | (letter == '?' ? 0xf : digit);
    }
    return range;
}

bool svg_take_code_range(const char **text, struct svg_code_range *range)
{
    if (!svg_take_start(text, "u+"))
        return false;
    *range = take_code(text);
    if (svg_take_sign(text, '-'))
        range->last = take_code(text).last;
    *text = svg_after_space(*text);
    return true;
}

static bool set_ranges(struct svg_face *face, const char *text, struct failure *failure)
{
    face->ranges.count = 0;
    for (struct svg_code_range range; text != NULL && svg_take_code_range(&text, &range);
         svg_take_sign(&text, ','))
        if (!array_push(face->ranges, range, failure))
            return false;
    return true;
}

/* A descriptor has the syntax of its property, but that weights may be a range. */
static void describe(struct svg_face *face, enum svg_name name, const char *value)
{
    const struct svg_style initial = svg_initial_style();
    struct svg_style style = initial;
    const bool is_set = svg_set_property(&style, &initial, name, value);
    double low, high;
    if (name == SVG_FONT_FAMILY)
        svg_take_family(&value, face->family);
    else if (name == SVG_FONT_STRETCH)
        face->width_percent = style.font_width_percent;
    else if (name == SVG_FONT_STYLE)
        face->is_italic = svg_take_word(&value, "italic") || svg_take_word(&value, "oblique");
    else if (name == SVG_FONT_VARIANT)
        face->is_small_capitals = style.has_small_capitals;
    else if (is_set && svg_take_number(&value, &low) && svg_take_number(&value, &high))
        face->weights = (struct interval){clamp(lesser(low, high), 1, WEIGHT_MAX),
                                          clamp(greater(low, high), 1, WEIGHT_MAX)};
    else if (is_set)
        face->weights = (struct interval){style.font_weight, style.font_weight};
}

static struct svg_face *new_face(struct svg_faces *faces, int64_t offset, struct failure *failure)
{
    const struct svg_face face = {offset, .width_percent = WIDTH_NORMAL_PERCENT};
    return array_push(faces->list, face, failure) ? &faces->list.items[faces->list.count - 1]
                                                  : NULL;
}

static bool takes_name(const char **text, const char *name)
{
    const char *rest = svg_after_space(*text);
    if (!svg_take_word(&rest, name) || !svg_take_sign(&rest, ':'))
        return false;
    *text = rest;
    return true;
}

static bool add_descriptor(struct svg_face *face, const char *text, struct failure *failure)
{
    for (size_t i = 0; i < COUNT_OF(descriptor_names); i++)
        if (takes_name(&text, svg_name_text(descriptor_names[i]))) {
            describe(face, descriptor_names[i], text);
            return true;
        }
    if (takes_name(&text, "unicode-range"))
        return set_ranges(face, text, failure);
    if (!takes_name(&text, "src"))
        return true;
    face->sources.count = 0;
    return buffer_printf(&face->sources, failure, "%s", text);
}

bool svg_add_face(struct svg_faces *faces, const char *descriptors, int64_t offset,
                  struct failure *failure)
{
    struct svg_face *face = new_face(faces, offset, failure);
    struct buffer one = {0};
    bool is_added = face != NULL;
    while (is_added && *descriptors != '\0') {
        size_t size = (size_t)(svg_find_sign(descriptors, ";") - descriptors);
        const char *start = descriptors;
        descriptors += size + (descriptors[size] == ';');
        while (size > 0 && svg_is_space(start[size - 1]))
            size--;
        one.count = 0;
        is_added = buffer_append(&one, start, size, failure) && array_push(one, '\0', failure) &&
                   add_descriptor(face, (const char *)one.items, failure);
    }
    buffer_free(&one);
    return is_added;
}

/* CorelDRAW gives the weight and the style on the `font`. */
static bool add_element(struct svg_walk *walk, const struct svg_node *node)
{
    const struct svg_tree *tree = &walk->tree;
    const struct svg_node *parent = svg_parent(node);
    struct svg_face *face = new_face(&walk->sheet.faces, node->offset, walk->failure);
    if (face == NULL ||
        !svg_spend(&walk->log, node->size + parent->text_bytes / SVG_BYTES_PER_POINT,
                   walk->failure))
        return false;
    face->element = parent->tag == TAG_FONT ? parent : NULL;
    for (size_t i = 0; i < COUNT_OF(descriptor_names); i++) {
        const char *value = svg_get(tree, node, descriptor_names[i]);
        if (value == NULL && face->element != NULL)
            value = svg_get(tree, parent, descriptor_names[i]);
        if (value != NULL)
            describe(face, descriptor_names[i], value);
    }
    for (const struct svg_node *part = node + 1; part < node + node->size; part++) {
        const char *address = svg_get(tree, part, SVG_HREF),
                   *name = svg_get_named(tree, part, "name");
        if ((address != NULL || name != NULL) &&
            !buffer_printf(&face->sources, walk->failure, "%s(\"%s\"),",
                           address != NULL ? "url" : "local", address != NULL ? address : name))
            return false;
    }
    return set_ranges(face, svg_get_named(tree, node, "unicode-range"), walk->failure);
}

static uint64_t family_key(const char *family)
{
    char small[SVG_FAMILY_BYTES];
    size_t size = 0;
    for (; size < sizeof small && family[size] != '\0'; size++)
        small[size] = (char)(family[size] | (family[size] >= 'A' && family[size] <= 'Z' ? ' ' : 0));
    return svg_hash(small, size);
}

static bool search_tree(struct svg_walk *walk)
{
    struct svg_faces *faces = &walk->sheet.faces;
    faces->has_searched_tree = true;
    for (size_t i = 1; i < walk->tree.nodes.count; i++)
        if (walk->tree.nodes.items[i].tag == TAG_FONT_FACE &&
            !add_element(walk, &walk->tree.nodes.items[i]))
            return false;
    for (uint32_t i = 0; i < faces->list.count; i++)
        if (!array_push(faces->families,
                        ((struct svg_key){family_key(faces->list.items[i].family), i}),
                        walk->failure))
            return false;
    svg_index_sort(&faces->families);
    return true;
}

/* By the rules of CSS: the width counts most, then the slant, then the weight. Less is better. */
static double mismatch(const struct svg_face *face, const struct svg_style *style)
{
    const double wanted = style->font_weight, step = 4 * WEIGHT_MAX;
    const double weight = face->weights.high > 0
                              ? clamp(wanted, face->weights.low, face->weights.high)
                              : WEIGHT_NORMAL;
    const bool is_middling = wanted >= WEIGHT_NORMAL && wanted <= WEIGHT_MEDIUM;
    const int turn = weight == wanted ? 0
                     : is_middling    ? (weight < wanted ? 1 : 2 * (weight > WEIGHT_MEDIUM))
                                      : (weight < wanted) != (wanted < WEIGHT_NORMAL);
    const int wider = face->width_percent - style->font_width_percent;
    const bool is_wrong_way =
        wider != 0 && (wider > 0) != (style->font_width_percent > WIDTH_NORMAL_PERCENT);
    return fabs(weight - wanted) + WEIGHT_MAX * turn +
           step * ((face->is_small_capitals != (style->has_small_capitals != 0)) +
                   2 * (face->is_italic != (style->is_italic != 0)) +
                   4 * (abs(wider) + WEIGHT_MAX * is_wrong_way));
}

bool svg_match_faces(struct svg_walk *walk, const char *family, const struct svg_style *style,
                     struct svg_face_numbers *numbers)
{
    const struct svg_faces *faces = &walk->sheet.faces;
    if (!faces->has_searched_tree && !search_tree(walk))
        return false;
    const uint64_t key = family_key(family);
    const size_t first = svg_index_find(&faces->families, key), earlier_count = numbers->count;
    size_t end = first;
    while (end < faces->families.count && faces->families.items[end].hash == key)
        end++;
    double least = INFINITY;
    for (size_t i = end; i > first; i--) {
        const uint32_t number = faces->families.items[i - 1].item;
        const double own = mismatch(&faces->list.items[number], style);
        numbers->count = own < least ? earlier_count : numbers->count;
        least = lesser(least, own);
        if (own == least && !array_push(*numbers, number, walk->failure))
            return false;
    }
    return svg_spend(&walk->log, POINTS_PER_MATCH * (double)(end - first), walk->failure);
}

bool svg_face_serves(const struct svg_face *face, uint32_t code_point)
{
    for (size_t i = 0; i < face->ranges.count; i++)
        if (code_point >= face->ranges.items[i].first && code_point <= face->ranges.items[i].last)
            return true;
    return face->ranges.count == 0;
}

/* Ends the text at the end of what stands in the brackets of a source, and gives that. */
static const char *cut_argument(char *source)
{
    char *start = source + strcspn(source, "(");
    start += strspn(start, "(" SVG_SPACES);
    const bool is_quoted = *start == '"' || *start == '\'';
    const char closer[] = {(char)(is_quoted ? *start++ : ')'), '\0'};
    start[strcspn(start, closer)] = '\0';
    return start;
}

/* Sets `*fault` if it is an address that does not serve. */
static bool open_source(struct svg_walk *walk, struct svg_face *face, char *source,
                        const char **fault)
{
    const char *kind = svg_after_space(source);
    const bool is_local = svg_take_start(&kind, "local(");
    const char *argument = cut_argument(source);
    if (is_local) {
        bool is_installed;
        if (!outline_family_is_installed(&walk->fonts, argument, &is_installed, walk->failure))
            return false;
        if (is_installed)
            snprintf(face->installed_family, sizeof face->installed_family, "%s", argument);
        return true;
    }
    if (*argument == '#') {
        const struct svg_node *node = svg_follow(&walk->tree, argument, NULL, NO_OFFSET);
        *fault = "is referred to, but is not in the file";
        return node == NULL || node->tag != TAG_FONT ||
               svg_read_drawn_font(walk, node, &face->drawn);
    }
    if (!svg_take_start(&argument, "data:")) {
        *fault = *fault != NULL ? *fault : "lies outside the file, and is not fetched";
        return true;
    }
    struct buffer bytes = {0};
    *fault = "is damaged, too large, or not TrueType, OpenType or WOFF";
    const bool is_opened = svg_decode_data(argument, &bytes, walk->failure) &&
                           outlines_open_file(&walk->fonts, &bytes, &face->file, walk->failure);
    buffer_free(&bytes);
    return is_opened;
}

bool svg_open_face(struct svg_walk *walk, struct svg_face *face)
{
    if (face->is_opened)
        return true;
    face->is_opened = true;
    if (face->element != NULL)
        return svg_read_drawn_font(walk, face->element, &face->drawn);
    const char *fault = NULL;
    char *rest = face->sources.count > 0 ? (char *)face->sources.items : NULL;
    while (rest != NULL && *rest != '\0' && face->file == NULL && face->drawn == NULL) {
        char *source = rest;
        rest += svg_find_sign(rest, ",") - rest;
        if (*rest == ',')
            *rest++ = '\0';
        if (!open_source(walk, face, source, &fault) || !svg_spend_on_fonts(walk))
            return false;
    }
    buffer_free(&face->sources);
    if (face->file != NULL || face->drawn != NULL)
        face->installed_family[0] = '\0';
    else if (fault != NULL && face->installed_family[0] == '\0')
        svg_warn(&walk->log, face->offset,
                 "the font \"%s\" %s; embed it whole, or convert the text "
                 "to paths",
                 face->family, fault);
    if (face->file != NULL && FT_HAS_COLOR(embedded_face(face->file)))
        svg_warn(&walk->log, face->offset,
                 "the font \"%s\" is drawn without its colours; convert the text to paths",
                 face->family);
    return true;
}

void svg_faces_free(struct svg_faces *faces)
{
    for (size_t i = 0; i < faces->list.count; i++) {
        free(faces->list.items[i].ranges.items);
        buffer_free(&faces->list.items[i].sources);
        svg_drawn_font_free(faces->list.items[i].drawn);
    }
    free(faces->list.items);
    free(faces->families.items);
}
