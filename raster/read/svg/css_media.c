/* The conditions of @media and @supports. */
#include <string.h>

#include "raster/read/svg/css.h"
#include "raster/read/svg/values.h"

#define QUERY_EM_PX 16.0

enum { BRACKETS_DEEP_MAX = 16 };

struct query {
    const char *text;
    struct point size_px; /* NAN if the drawing has none */
    bool is_of_support;
    int depth;
};

static const struct feature {
    const char *name, *value;
    bool is_on;
} features[] = {{"any-hover", "none", false},
                {"any-pointer", "none", false},
                {"color", "8", true},
                {"color-gamut", "srgb", true},
                {"forced-colors", "none", false},
                {"hover", "none", false},
                {"inverted-colors", "none", false},
                {"monochrome", "0", false},
                {"pointer", "none", false},
                {"prefers-color-scheme", "light", true},
                {"prefers-contrast", "no-preference", false},
                {"prefers-reduced-motion", "reduce", true},
                {"scripting", "none", false},
                {"update", "none", false}};

static enum svg_answer answer_of(bool holds)
{
    return holds ? SVG_YES : SVG_NO;
}

static enum svg_answer opposite(enum svg_answer answer)
{
    return (enum svg_answer)(SVG_YES - answer);
}

/* Such as "min-width: 5cm" and "height <= 20em". */
static enum svg_answer judge_size(const char *text, struct point size_px)
{
    bool allows_more = svg_take_start(&text, "min-"), allows_less = svg_take_start(&text, "max-");
    const double side_px = svg_take_word(&text, "width")    ? size_px.x
                           : svg_take_word(&text, "height") ? size_px.y
                                                            : NAN;
    allows_more |= svg_take_sign(&text, '>');
    allows_less |= svg_take_sign(&text, '<');
    const bool allows_same = svg_take_sign(&text, ':') || svg_take_sign(&text, '=');
    struct svg_length length;
    if (isnan(side_px) || !svg_take_length(&text, &length) || *text != ')')
        return SVG_UNSURE;
    const double asked_px = length.number * (length.unit == SVG_UNIT_PX ? 1 : QUERY_EM_PX);
    return answer_of(side_px > asked_px   ? allows_more
                     : side_px < asked_px ? allows_less
                                          : allows_same);
}

static enum svg_answer judge_feature(const char *text, struct point size_px)
{
    for (size_t i = 0; i < COUNT_OF(features); i++)
        if (svg_take_word(&text, features[i].name))
            return answer_of(svg_take_sign(&text, ':') ? svg_take_word(&text, features[i].value)
                                                       : features[i].is_on);
    if (svg_take_word(&text, "orientation") && svg_take_sign(&text, ':') &&
        !isnan(size_px.x + size_px.y))
        return answer_of(svg_take_word(&text, size_px.x > size_px.y ? "landscape" : "portrait"));
    return judge_size(text, size_px);
}

static enum svg_answer take_condition(struct query *self);

/* A medium, or what is in brackets. */
static enum svg_answer take_term(struct query *self)
{
    if (!svg_take_sign(&self->text, '(')) {
        if (svg_take_word(&self->text, "all") || svg_take_word(&self->text, "print"))
            return SVG_YES;
        self->text = svg_after_space(svg_find_sign(self->text, SVG_SPACES ",)"));
        return self->is_of_support ? SVG_UNSURE : SVG_NO;
    }
    struct query inner = *self;
    const char *word = self->text;
    self->text = svg_find_sign(self->text, ")");
    if (!svg_take_sign(&self->text, ')') || ++inner.depth > BRACKETS_DEEP_MAX)
        return SVG_UNSURE;
    if (*word == '(' || svg_take_word(&word, "not"))
        return take_condition(&inner);
    return self->is_of_support ? SVG_YES : judge_feature(inner.text, self->size_px);
}

static enum svg_answer take_condition(struct query *self)
{
    svg_take_word(&self->text, "only");
    const bool is_denied = svg_take_word(&self->text, "not");
    enum svg_answer answer = take_term(self);
    for (bool needs_both;
         (needs_both = svg_take_word(&self->text, "and")) || svg_take_word(&self->text, "or");) {
        const enum svg_answer next =
            svg_take_word(&self->text, "not") ? opposite(take_term(self)) : take_term(self);
        answer = (next < answer) == needs_both ? next : answer;
    }
    return is_denied ? opposite(answer) : answer;
}

static double side_px_of(const struct svg_tree *tree, enum svg_name name)
{
    const char *text = svg_get(tree, tree->nodes.items, name);
    struct svg_length length;
    if (text != NULL && svg_take_length(&text, &length) && length.unit == SVG_UNIT_PX)
        return length.number;
    double side_px = NAN;
    text = svg_get(tree, tree->nodes.items, SVG_VIEW_BOX);
    for (int i = 0; text != NULL && i < (name == SVG_WIDTH ? 3 : 4); i++)
        if (!svg_take_number(&text, &side_px))
            return NAN;
    return side_px;
}

struct point svg_media_size_px(const struct svg_tree *tree)
{
    return (struct point){side_px_of(tree, SVG_WIDTH), side_px_of(tree, SVG_HEIGHT)};
}

enum svg_answer svg_is_for_paper(const char *queries, struct point size_px)
{
    struct query self = {svg_after_space(queries), size_px, false, 0};
    enum svg_answer answer = answer_of(*self.text == '\0');
    while (*self.text != '\0') {
        const enum svg_answer next = take_condition(&self);
        answer = next > answer ? next : answer;
        self.text = svg_find_sign(self.text, ",");
        svg_take_sign(&self.text, ',');
    }
    return answer;
}

enum svg_answer svg_is_supported(const char *condition)
{
    return take_condition(&(struct query){condition, .is_of_support = true});
}
