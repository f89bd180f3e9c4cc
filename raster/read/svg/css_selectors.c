/* From the text of a selector to its conditions. */
#include <stdlib.h>
#include <string.h>

#include "raster/base/text.h"
#include "raster/read/svg/css.h"
#include "raster/read/svg/values.h"

enum { WEIGHT_TAG = 1, WEIGHT_CLASS = 1 << 10, WEIGHT_ID = 1 << 20 };
/* They bound the recursion of reading, and that of matching. */
enum { LISTS_DEEP_MAX = 8, CONDITIONS_MAX = 500 };

struct parser {
    struct svg_sheet *sheet;
    struct failure *failure;
    const char *text;
    size_t first_condition;
    int depth;
};

static bool add(struct parser *self, struct svg_condition condition)
{
    return self->sheet->conditions.count - self->first_condition < CONDITIONS_MAX &&
           array_push(self->sheet->conditions, condition, self->failure);
}

static bool add_test(struct parser *self, enum svg_test test, uint64_t value)
{
    return add(self, (struct svg_condition){.test = test, .value = value});
}

static bool skip(struct parser *self, char sign)
{
    const bool is_there = *self->text == sign;
    self->text += is_there;
    return is_there;
}

static bool is_in_name(char letter)
{
    return (uint8_t)letter >= 0x80 || letter == '-' || letter == '_' ||
           (letter >= '0' && letter <= '9') || ((letter | ' ') >= 'a' && (letter | ' ') <= 'z');
}

/* After a backslash: up to six hexadecimal digits and a space, or else a letter as it stands. */
static bool take_escape(struct parser *self)
{
    char digits[7] = "";
    size_t count = 0;
    while (count + 1 < sizeof digits && *self->text != '\0' &&
           strchr("0123456789abcdefABCDEF", *self->text) != NULL)
        digits[count++] = *self->text++;
    if (count == 0)
        return *self->text != '\0' &&
               buffer_append(&self->sheet->words, self->text++, 1, self->failure);
    self->text += svg_is_space(*self->text);
    char bytes[UTF8_BYTES_MAX];
    const size_t size = text_put_character(bytes, (uint32_t)strtoul(digits, NULL, 16));
    return bytes[0] != '\0' && buffer_append(&self->sheet->words, bytes, size, self->failure);
}

/* A name, or else what lies before the closing `quote`. It joins the sheet's words. */
static bool take_word(struct parser *self, char quote, size_t *word)
{
    struct buffer *words = &self->sheet->words;
    *word = words->count;
    while (*self->text == '\\' ||
           (quote != '\0' ? *self->text != quote && *self->text != '\0' : is_in_name(*self->text)))
        if (!(skip(self, '\\') ? take_escape(self)
                               : buffer_append(words, self->text++, 1, self->failure)))
            return false;
    return (quote != '\0' ? skip(self, quote) : words->count > *word) &&
           array_push(*words, '\0', self->failure);
}

/* It lasts until the next word is taken. NULL if there is none. */
static const char *take_name(struct parser *self)
{
    size_t word;
    if (!take_word(self, '\0', &word))
        return NULL;
    self->sheet->words.count = word;
    return (const char *)self->sheet->words.items + word;
}

/* The tree keeps no namespaces. */
static void skip_namespace(struct parser *self)
{
    const char *end = self->text + (*self->text == '*');
    while (is_in_name(*end))
        end++;
    if (end[0] == '|' && end[1] != '=')
        self->text = end + 1;
}

static bool take_attribute(struct parser *self)
{
    struct svg_condition condition = {.test = SVG_TEST_ATTRIBUTE};
    self->text = svg_after_space(self->text);
    skip_namespace(self);
    /* The tree has the declarations of a style, but not its text. */
    if (!take_word(self, '\0', &condition.attribute.name) ||
        strcmp((const char *)self->sheet->words.items + condition.attribute.name, "style") == 0)
        return false;
    self->text = svg_after_space(self->text);
    if (*self->text != '\0' && strchr("=~|^$*", *self->text) != NULL) {
        condition.attribute.sign = *self->text;
        self->text += *self->text != '=';
        if (!svg_take_sign(&self->text, '='))
            return false;
        const char quote = (char)(skip(self, '"') ? '"' : skip(self, '\'') ? '\'' : '\0');
        if (!take_word(self, quote, &condition.attribute.wanted))
            return false;
        self->text = svg_after_space(self->text);
        condition.attribute.ignores_case = svg_take_word(&self->text, "i");
        svg_take_word(&self->text, "s");
    }
    return skip(self, ']') && add(self, condition);
}

/* Such as "odd", "3" and "-2n + 1". */
static bool take_formula(const char **text, double *step, double *first)
{
    *step = 2;
    *first = svg_take_word(text, "odd");
    if (*first > 0 || svg_take_word(text, "even"))
        return true;
    const double sign = svg_take_sign(text, '-') ? -1 : 1;
    svg_take_sign(text, '+');
    double number = 1;
    const bool has_number = svg_take_number(text, &number);
    const bool has_step = svg_take_start(text, "n");
    *step = has_step ? sign * number : 0;
    *first = has_step ? 0 : sign * number;
    if (!has_step || **text == ')')
        return has_step || has_number;
    const bool is_less = svg_take_sign(text, '-');
    if ((!is_less && !svg_take_sign(text, '+')) || !svg_take_number(text, &number))
        return false;
    *first = is_less ? -number : number;
    return true;
}

/* The name is first-, last-, only-, nth- or nth-last-, and then child or of-type. */
static bool take_place(struct parser *self, const char *name)
{
    struct svg_condition condition = {.test = SVG_TEST_PLACE, .place.first = 1};
    const bool has_formula = svg_take_start(&name, "nth-");
    const bool is_only = !has_formula && svg_take_start(&name, "only-");
    condition.place.is_from_end = !is_only && svg_take_start(&name, "last-");
    if (!has_formula && !is_only && !condition.place.is_from_end &&
        !svg_take_start(&name, "first-"))
        return false;
    condition.place.is_of_type = svg_is_word(name, "of-type");
    if ((!condition.place.is_of_type && !svg_is_word(name, "child")) ||
        (has_formula &&
         !(svg_take_sign(&self->text, '(') &&
           take_formula(&self->text, &condition.place.step, &condition.place.first) &&
           skip(self, ')'))) ||
        !add(self, condition))
        return false;
    condition.place.is_from_end = true;
    return !is_only || add(self, condition);
}

static bool take_selector(struct parser *self, uint32_t *weight, uint64_t *key);

/* It weighs as much as the heaviest selector in it. */
static bool take_list(struct parser *self, enum svg_test test, uint32_t *weight)
{
    const size_t *count = &self->sheet->conditions.count, first = *count;
    *weight = 0;
    if (!svg_take_sign(&self->text, '(') || ++self->depth > LISTS_DEEP_MAX)
        return false;
    do {
        const size_t start = *count;
        uint32_t own = 0;
        uint64_t key;
        if (!take_selector(self, &own, &key) || !add_test(self, SVG_TEST_CHOICE, *count - start))
            return false;
        *weight = own > *weight ? own : *weight;
    } while (svg_take_sign(&self->text, ','));
    self->depth--;
    return skip(self, ')') && add_test(self, test, *count - first);
}

/* Paper has no pointer, focus or history, and SVG has no forms or made-up content. */
static bool never_matches(const char *name)
{
    return svg_is_listed(name, " active after backdrop before checked disabled focus focus-visible "
                               "focus-within fullscreen host hover marker placeholder selection "
                               "target visited ") ||
           *name == '-';
}

static bool take_pseudo_class(struct parser *self, uint32_t *weight)
{
    skip(self, ':');
    const char *name = take_name(self);
    if (name == NULL)
        return false;
    if (svg_is_word(name, "not"))
        return take_list(self, SVG_TEST_NONE_OF, weight);
    if (svg_is_word(name, "is"))
        return take_list(self, SVG_TEST_ANY_OF, weight);
    if (svg_is_word(name, "where")) {
        *weight = 0;
        return take_list(self, SVG_TEST_ANY_OF, &(uint32_t){0});
    }
    if (svg_is_word(name, "root") || svg_is_word(name, "scope"))
        return add_test(self, SVG_TEST_ROOT, 0);
    if (svg_is_word(name, "link") || svg_is_word(name, "any-link"))
        return add_test(self, SVG_TEST_TAG, TAG_A);
    if (!never_matches(name))
        return take_place(self, name);
    if (skip(self, '(')) {
        self->text = svg_find_sign(self->text, ")");
        skip(self, ')');
    }
    return add_test(self, SVG_TEST_NEVER, 0);
}

static bool take_type(struct parser *self, uint32_t *weight)
{
    skip_namespace(self);
    if (skip(self, '*') || (!is_in_name(*self->text) && *self->text != '\\'))
        return true;
    const char *name = take_name(self);
    *weight += WEIGHT_TAG;
    return name != NULL &&
           (svg_tag_of(name) != TAG_UNKNOWN
                ? add_test(self, SVG_TEST_TAG, svg_tag_of(name))
                : add_test(self, SVG_TEST_UNKNOWN_TAG, svg_hash(name, strlen(name))));
}

/* All that is asked of one element. `key` is a class or id that it must have, or 0. */
static bool take_compound(struct parser *self, uint32_t *weight, uint64_t *key)
{
    const char *start = self->text;
    bool is_taken = take_type(self, weight);
    *key = 0;
    while (is_taken && *self->text != '\0' && strchr(".#[:", *self->text) != NULL) {
        const char sign = *self->text++;
        uint32_t own = sign == '#' ? WEIGHT_ID : WEIGHT_CLASS;
        if (sign == '[' || sign == ':') {
            is_taken = sign == '[' ? take_attribute(self) : take_pseudo_class(self, &own);
        } else {
            const char *name = take_name(self);
            *key = name != NULL ? svg_hash(name, strlen(name)) : 0;
            is_taken =
                name != NULL && add_test(self, sign == '#' ? SVG_TEST_ID : SVG_TEST_CLASS, *key);
        }
        *weight += own;
    }
    return is_taken && self->text > start;
}

static bool take_selector(struct parser *self, uint32_t *weight, uint64_t *key)
{
    while (take_compound(self, weight, key)) {
        const bool has_space = svg_is_space(*self->text);
        self->text = svg_after_space(self->text);
        if (strchr(",)", *self->text) != NULL)
            return true;
        const enum svg_test test = svg_take_sign(&self->text, '>')   ? SVG_TEST_PARENT
                                   : svg_take_sign(&self->text, '+') ? SVG_TEST_PREVIOUS
                                   : svg_take_sign(&self->text, '~') ? SVG_TEST_EARLIER
                                                                     : SVG_TEST_ANCESTOR;
        if ((test == SVG_TEST_ANCESTOR && !has_space) ||
            !add(self, (struct svg_condition){.test = test, .earlier = {NULL, false}}))
            break;
    }
    return false;
}

bool svg_add_selector(struct svg_sheet *sheet, const char *selector, struct svg_rule rule,
                      struct failure *failure)
{
    struct parser self = {sheet, failure, selector, sheet->conditions.count, 0};
    struct svg_key key = {0, (uint32_t)sheet->rules.count};
    if (!take_selector(&self, &rule.specificity, &key.hash) || *self.text != '\0') {
        sheet->conditions.count = self.first_condition;
        return false;
    }
    rule.first_condition = self.first_condition;
    rule.condition_count = sheet->conditions.count - rule.first_condition;
    return array_push(sheet->rules, rule, failure) && array_push(sheet->keys, key, failure);
}
