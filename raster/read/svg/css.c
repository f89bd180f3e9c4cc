#include "raster/read/svg/css.h"

#include <stdlib.h>
#include <string.h>

#include "raster/read/svg/values.h"

enum { NAME_BYTES = 32, BLOCKS_DEEP_MAX = 16 };

struct sheet_reader {
    struct svg_sheet *sheet;
    struct svg_tree *tree;
    struct svg_log *log;
    struct failure *failure;
    int64_t offset;
    struct point size_px;
};

static void blank_comments(char *text)
{
    while ((text = strstr(text, "/*")) != NULL) {
        const char *end = strstr(text + 2, "*/");
        memset(text, ' ', end != NULL ? (size_t)(end - text) + 2 : strlen(text));
    }
}

/* Ends the text at that sign, and moves past it. Returns it, or NUL if there is none. */
static char cut(char **text, const char *signs)
{
    *text += svg_find_sign(*text, signs) - *text;
    const char sign = **text;
    if (sign != '\0')
        *(*text)++ = '\0';
    return sign;
}

static enum svg_name property_named(const char *text)
{
    char name[NAME_BYTES] = "";
    text = svg_after_space(text);
    for (size_t i = 0; i + 1 < sizeof name && text[i] != '\0' && !svg_is_space(text[i]); i++)
        name[i] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] | ' ' : text[i]);
    return svg_name_of(name);
}

static bool add_declaration(struct svg_tree *tree, char *text, struct failure *failure)
{
    char *value = text + strspn(text, SVG_SPACES);
    const char *start = value;
    if (cut(&value, ":") != ':')
        return true;
    char *flag = value;
    const enum svg_rank rank = cut(&flag, "!") ? SVG_RANK_IMPORTANT : SVG_RANK_DECLARED;
    if (strncmp(start, "--", 2) == 0) {
        value[-1] = '=';
        tree->has_variables = true;
        return svg_add_attribute(tree, SVG_UNKNOWN, rank, start, strlen(start), failure);
    }
    const enum svg_name name = property_named(start);
    return name == SVG_UNKNOWN ||
           svg_add_attribute(tree, name, rank, value, strlen(value), failure);
}

bool svg_add_declarations(struct svg_tree *tree, char *text, struct svg_log *log, int64_t offset,
                          struct failure *failure)
{
    blank_comments(text);
    while (*text != '\0') {
        char *start = text;
        if (cut(&text, ";{") == '{') {
            svg_warn(log, offset, "the rule \"%.60s\" is inside another, and is ignored",
                     svg_after_space(start));
            cut(&text, "}");
        } else if (!add_declaration(tree, start, failure)) {
            return false;
        }
    }
    return true;
}

static bool add_rule(const struct sheet_reader *self, char *selectors, char *declarations)
{
    const struct svg_tree *tree = self->tree;
    struct svg_rule rule = {.first_attribute = (uint32_t)tree->attributes.count};
    if (!svg_add_declarations(self->tree, declarations, self->log, self->offset, self->failure))
        return false;
    rule.attribute_count = (uint32_t)tree->attributes.count - rule.first_attribute;
    for (size_t i = rule.first_attribute; i < tree->attributes.count; i++) {
        const struct svg_attribute *each = &tree->attributes.items[i];
        rule.text_bytes += each->name == SVG_UNKNOWN
                               ? 1
                               : (uint32_t)(sizeof *each + strlen(svg_value(tree, each)));
    }
    while (rule.attribute_count > 0 && *selectors != '\0' &&
           svg_spend(self->log, 1, self->failure)) {
        const char *selector = svg_after_space(selectors);
        cut(&selectors, ",");
        if (*selector != '\0' && !svg_add_selector(self->sheet, selector, rule, self->failure))
            svg_warn(self->log, self->offset,
                     "the selector \"%.60s\" is not understood, and its rule is ignored", selector);
    }
    return self->failure->kind == FAILURE_NONE;
}

/* Whether the rules in its block apply. An animation is warned of where it is used. */
static enum svg_answer judge_at_rule(const struct sheet_reader *self, const char *at_rule)
{
    if (svg_take_word(&at_rule, "@media"))
        return svg_is_for_paper(at_rule, self->size_px);
    if (svg_take_word(&at_rule, "@supports"))
        return svg_is_supported(at_rule);
    if (svg_take_word(&at_rule, "@import"))
        svg_warn(self->log, self->offset,
                 "the style sheet %.80s lies outside the file, and is not fetched; embed it",
                 at_rule);
    else if (!svg_take_word(&at_rule, "@charset") && !svg_take_word(&at_rule, "@namespace") &&
             !svg_take_word(&at_rule, "@keyframes") && !svg_take_start(&at_rule, "@-"))
        return SVG_UNSURE;
    return SVG_NO;
}

static bool add_rules(const struct sheet_reader *self, char *text, int depth)
{
    for (;;) {
        text += strspn(text, SVG_SPACES);
        char *start = text;
        const char end = cut(&text, *text == '@' ? "{;" : "{");
        if (end == '\0' && *start != '@')
            return true;
        char *block = text;
        if (end == '{')
            cut(&text, "}");
        const char *name = start;
        if (svg_take_word(&name, "@font-face")) {
            if (end == '{' &&
                !svg_add_face(&self->sheet->faces, block, self->offset, self->failure))
                return false;
            continue;
        }
        if (*start != '@') {
            if (!add_rule(self, start, block))
                return false;
            continue;
        }
        const enum svg_answer applies =
            depth < BLOCKS_DEEP_MAX ? judge_at_rule(self, start) : SVG_UNSURE;
        if (applies == SVG_UNSURE)
            svg_warn(self->log, self->offset, "the rules of \"%.60s\" are ignored", start);
        if (applies == SVG_YES && end == '{' && !add_rules(self, block, depth + 1))
            return false;
    }
}

static bool is_for_us(const struct sheet_reader *self, const struct svg_node *style)
{
    const char *type = svg_get(self->tree, style, SVG_TYPE),
               *media = svg_get(self->tree, style, SVG_MEDIA);
    const enum svg_answer applies =
        type != NULL && *type != '\0' && !svg_is_word(type, "text/css")
            ? SVG_UNSURE
            : svg_is_for_paper(media != NULL ? media : "", self->size_px);
    if (applies == SVG_UNSURE)
        svg_warn(self->log, style->offset,
                 "a style sheet for an unknown medium, or not in CSS, is ignored");
    return applies == SVG_YES;
}

bool svg_read_sheet(struct svg_sheet *sheet, struct svg_tree *tree, struct svg_log *log,
                    struct failure *failure)
{
    struct sheet_reader self = {sheet, tree, log, failure, 0, svg_media_size_px(tree)};
    struct buffer text = {0};
    bool is_read = true;
    for (size_t i = 0; is_read && i < tree->nodes.count; i++) {
        const struct svg_node *node = &tree->nodes.items[i], *child;
        if (node->tag != TAG_STYLE || !is_for_us(&self, node))
            continue;
        text.count = 0;
        SVG_EACH_CHILD (child, node)
            if (is_read && child->tag == TAG_CHARACTERS)
                is_read = buffer_printf(&text, failure, "%s", svg_characters(tree, child));
        if (!is_read || text.count == 0)
            continue;
        self.offset = node->offset;
        blank_comments((char *)text.items);
        is_read = add_rules(&self, (char *)text.items, 0);
    }
    buffer_free(&text);
    svg_index_sort(&sheet->keys);
    return is_read;
}

void svg_sheet_free(struct svg_sheet *sheet)
{
    free(sheet->rules.items);
    free(sheet->conditions.items);
    buffer_free(&sheet->words);
    free(sheet->type_places);
    free(sheet->keys.items);
    free(sheet->matches.items);
    svg_faces_free(&sheet->faces);
}
