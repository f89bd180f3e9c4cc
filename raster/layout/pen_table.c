/*
 * A rule is some pens, a colour or a layer, and then settings, in any order, each known by its
 * form: `2 red 0.5mm 50%`.
 * A table has a rule to a line; --pen has the same words, with = and commas between them.
 */
#include "raster/layout/pen_table.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "raster/base/text.h"
#include "raster/layout/paper.h"

#define TABLE_VERSION 1
#define TABLE_BYTES_MAX (1 << 20)
#define WORD_BYTES 48

#define PEN_WIDTH_MAX_PLU (1000 * PLU_PER_MM)

#define LAYER_PREFIX "layer:"

/* The words of a line or of an option's value. */
struct words {
    const char *next, *end;
    const char *start;     /* of the word just taken */
    const char *place;     /* how messages begin */
    char word[WORD_BYTES]; /* the one just taken; one too long to mean anything is cut short */
};

static bool is_separator(char byte)
{
    return isspace((unsigned char)byte) || byte == ',' || byte == '=' || byte == ';';
}

static bool take_word(struct words *words)
{
    while (words->next < words->end && is_separator(*words->next))
        words->next++;
    words->start = words->next;
    size_t length = 0;
    for (; words->next < words->end && !is_separator(*words->next); words->next++)
        if (length < WORD_BYTES - 1)
            words->word[length++] = (char)(*words->next ? *words->next : '?');
    words->word[length] = '\0';
    return length > 0;
}

static bool pen_number_scan(const char **text, uint16_t *pen)
{
    double number;
    if (!number_scan(text, &number) || number > PEN_NUMBER_MAX || number != floor(number))
        return false;
    *pen = (uint16_t)number;
    return true;
}

/* `all` spares pen 0, which is white and erases. */
static bool pens_parse(const char *text, struct pen_rule *rule)
{
    if (strcasecmp(text, "all") == 0) {
        *rule =
            (struct pen_rule){.first_pen = 1, .last_pen = PEN_NUMBER_MAX, .choice = CHOOSES_ALL};
        return true;
    }
    *rule = (struct pen_rule){0};
    if (!pen_number_scan(&text, &rule->first_pen))
        return false;
    rule->last_pen = rule->first_pen;
    if (*text == '-') {
        text++;
        if (!pen_number_scan(&text, &rule->last_pen))
            return false;
    }
    return *text == '\0' && rule->first_pen <= rule->last_pen;
}

/* Returns what the word sets; 0 if it is no setting. */
static uint8_t setting_parse(const char *word, struct pen_rule *rule)
{
    if (strcasecmp(word, "off") == 0 || strcasecmp(word, "on") == 0) {
        rule->is_off = strcasecmp(word, "off") == 0;
        return PEN_SETS_STATE;
    }
    if (color_parse(word, &rule->rgb))
        return PEN_SETS_COLOR;
    double number;
    if (length_parse(word, &number) && number <= PEN_WIDTH_MAX_PLU) {
        rule->width_plu = number;
        return PEN_SETS_WIDTH;
    }
    if (number_scan(&word, &number) && strcmp(word, "%") == 0 && number <= 100) {
        rule->screen_percent = (uint8_t)lround(number);
        return PEN_SETS_SCREEN;
    }
    return 0;
}

static bool add_setting(const struct words *words, struct pen_rule *rule, struct failure *failure)
{
    const uint8_t sets = setting_parse(words->word, rule);
    if (sets == 0 && rule->choice == CHOOSES_LAYER && rule->sets == 0)
        return fail_usage(failure,
                          "%s: '%s' is not a pen setting; if it is part of the layer's name, "
                          "put that in quotes, as in layer:\"Title block\"=off",
                          words->place, words->word);
    if (sets == 0)
        return fail_usage(
            failure,
            "%s: '%s' is not a pen setting; give a colour (red, navy, #ff8000), a width "
            "up to 1m (0.5mm), a screen up to 100%% (50%%), on or off",
            words->place, words->word);
    if (rule->sets & sets)
        return fail_usage(failure, "%s: '%s' is the pen's second setting of that kind; keep one",
                          words->place, words->word);
    rule->sets |= sets;
    return true;
}

static bool has_prefix(const char *word, const char *prefix)
{
    return strncasecmp(word, prefix, strlen(prefix)) == 0;
}

/* The prefix lets a line of a table begin with a colour that could be a comment. */
static bool color_choice_parse(const char *word, struct pen_rule *rule)
{
    if (has_prefix(word, "color:") || has_prefix(word, "colour:"))
        word = strchr(word, ':') + 1;
    *rule = (struct pen_rule){.choice = word[0] == '#' ? CHOOSES_RGB : CHOOSES_COLOR_NAME};
    return color_parse_choice(word, &rule->chosen);
}

/* A name without quotes runs to the =, or is one word if none comes before a comment. */
static const char *bare_name_end(const char *start, const char *end)
{
    const char *at = start;
    while (at < end && *at != '=' && !(at > start && *at == '#' && isspace((unsigned char)at[-1])))
        at++;
    if (at == end || *at != '=')
        for (at = start; at < end && !is_separator(*at);)
            at++;
    while (at > start && isspace((unsigned char)at[-1]))
        at--;
    return at;
}

/* Within quotes, two of them stand for one. A name is cut short where the plot's would be. */
static bool take_name(struct words *words, struct layer *layer, struct failure *failure)
{
    const char *at = words->start + strlen(LAYER_PREFIX);
    while (at < words->end && isspace((unsigned char)*at))
        at++;
    const bool is_quoted = at < words->end && (*at == '"' || *at == '\'');
    const char *const opening = at, *const end =
                                        is_quoted ? words->end : bare_name_end(at, words->end);
    size_t size = 0;
    for (at += is_quoted; at < end; at++) {
        if (is_quoted && *at == *opening && (at + 1 == end || at[1] != *opening))
            break;
        at += is_quoted && *at == *opening;
        if (size < sizeof layer->name - 1)
            layer->name[size++] = (char)(*at ? *at : '?');
    }
    layer->name[size] = '\0';
    if (is_quoted && at == end)
        return fail_usage(failure, "%s: the layer's name lacks its closing quote", words->place);
    words->next = at + is_quoted;
    return is_quoted || size > 0 ||
           fail_usage(failure, "%s: the layer has no name; give one, as in layer:Notes=off",
                      words->place);
}

static bool start_layer_rule(struct pen_table *table, struct words *words, struct pen_rule *rule,
                             struct failure *failure)
{
    struct layer layer;
    if (!take_name(words, &layer, failure))
        return false;
    text_make_printable(layer.name);
    const size_t size = strlen(layer.name) + 1;
    if (size > sizeof table->names - table->names_size)
        return fail_usage(failure,
                          "%s: the layers' names have over %d bytes; match similar names with *",
                          words->place, PEN_NAMES_BYTES);
    *rule = (struct pen_rule){.choice = CHOOSES_LAYER, .chosen = table->names_size};
    memcpy(table->names + table->names_size, layer.name, size);
    table->names_size += (uint32_t)size;
    return true;
}

static bool start_rule(struct pen_table *table, struct words *words, struct pen_rule *rule,
                       struct failure *failure)
{
    if (has_prefix(words->word, LAYER_PREFIX))
        return start_layer_rule(table, words, rule, failure);
    return pens_parse(words->word, rule) || color_choice_parse(words->word, rule) ||
           fail_usage(failure,
                      "%s: '%s' is not a pen; begin with a number up to %d, a range such as 1-4, "
                      "all, a colour such as red or #ff8000, or layer:NAME",
                      words->place, words->word, PEN_NUMBER_MAX);
}

static bool end_rule(struct pen_table *table, const struct words *words,
                     const struct pen_rule *rule, struct failure *failure)
{
    if (rule->sets == 0) {
        char subject[MESSAGE_BYTES / 4];
        if (rule->choice == CHOOSES_LAYER)
            snprintf(subject, sizeof subject, "layer '%.99s'", table->names + rule->chosen);
        else if (rule->choice == CHOOSES_PENS || rule->choice == CHOOSES_ALL)
            snprintf(subject, sizeof subject, "pen %u", rule->first_pen);
        else
            snprintf(subject, sizeof subject, "%s", color_name(rule->chosen).text);
        return fail_usage(failure,
                          "%s: %s has no setting; give a colour, a width, a screen, "
                          "on or off, as in 2=red,0.5mm",
                          words->place, subject);
    }
    if (table->count == PEN_RULES_MAX)
        return fail_usage(
            failure,
            "%s: more than %d rules; group pens with the same settings into ranges such as 1-4",
            words->place, PEN_RULES_MAX);
    table->rules[table->count++] = *rule;
    return true;
}

/* lp keeps one value of each option, so a word before = starts another rule. */
bool pen_table_add_option(struct pen_table *table, const char *text, struct failure *failure)
{
    struct words words = {.next = text, .end = text + strlen(text), .place = "option pen"};
    struct pen_rule rule;
    take_word(&words);
    if (!start_rule(table, &words, &rule, failure))
        return false;
    while (take_word(&words)) {
        const bool is_read = *words.next == '=' || has_prefix(words.word, LAYER_PREFIX)
                                 ? end_rule(table, &words, &rule, failure) &&
                                       start_rule(table, &words, &rule, failure)
                                 : add_setting(&words, &rule, failure);
        if (!is_read)
            return false;
    }
    return end_rule(table, &words, &rule, failure);
}

static bool check_version(struct words *words, struct failure *failure)
{
    const char *text = take_word(words) ? words->word : "";
    double version;
    if (number_scan(&text, &version) && *text == '\0' && version == TABLE_VERSION)
        return true;
    return fail_usage(failure, "%s: version '%s' is not known; this Plotrip reads version %d",
                      words->place, words->word, TABLE_VERSION);
}

/* After the pens, # and a hexadecimal number is a colour, even if it has a digit too few. */
static bool begins_comment(const char *word)
{
    const size_t length = strlen(word);
    return word[0] == '#' &&
           (length < 4 || strspn(word + 1, "0123456789abcdefABCDEF") < length - 2);
}

/* Whether a line that begins with # is a colour and its settings, and nothing else. */
static bool is_color_rule(struct words words)
{
    struct pen_rule rule;
    if (!color_choice_parse(words.word, &rule))
        return false;
    while (take_word(&words) && !begins_comment(words.word)) {
        const uint8_t sets = setting_parse(words.word, &rule);
        if (sets == 0 || (rule.sets & sets) != 0)
            return false;
        rule.sets |= sets;
    }
    return rule.sets != 0;
}

/* A table that states its version has the promise that # always begins a comment. */
static bool add_line(struct pen_table *table, struct words *words, bool *has_version,
                     struct failure *failure)
{
    if (!take_word(words) || (words->word[0] == '#' && (*has_version || !is_color_rule(*words))))
        return true;
    if (strcasecmp(words->word, "version") == 0) {
        *has_version = true;
        return check_version(words, failure);
    }
    struct pen_rule rule;
    if (!start_rule(table, words, &rule, failure))
        return false;
    while (take_word(words) && !begins_comment(words->word))
        if (!add_setting(words, &rule, failure))
            return false;
    return end_rule(table, words, &rule, failure);
}

bool pen_table_add_text(struct pen_table *table, const char *name, const char *text, size_t size,
                        struct failure *failure)
{
    const char *const end = text + size;
    if (size == 0)
        return fail_usage(failure, "%s: the pen table is empty; add a rule such as: 2 red", name);
    if (size >= 2 && (memcmp(text, "\xff\xfe", 2) == 0 || memcmp(text, "\xfe\xff", 2) == 0))
        return fail_usage(failure, "%s: line 1: the pen table is UTF-16; save it as UTF-8", name);
    if (size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0)
        text += 3;
    bool has_version = false;
    for (size_t line = 1; text < end; line++) {
        char place[MESSAGE_BYTES / 2];
        snprintf(place, sizeof place, "%.400s: line %zu", name, line);
        struct words words = {.next = text, .end = text, .place = place};
        while (words.end < end && *words.end != '\n' && *words.end != '\r')
            words.end++;
        if (!add_line(table, &words, &has_version, failure))
            return false;
        const bool is_crlf = end - words.end >= 2 && memcmp(words.end, "\r\n", 2) == 0;
        text = words.end + (words.end < end) + is_crlf;
    }
    return true;
}

bool pen_table_add_file(struct pen_table *table, const char *path, struct failure *failure)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail_usage(failure, "%s: cannot open the pen table: %s", path, strerror(errno));
    char *text = allocate(TABLE_BYTES_MAX + 1, 1, failure);
    const size_t size = text ? fread(text, 1, TABLE_BYTES_MAX + 1, file) : 0;
    const bool is_added =
        text &&
        (!ferror(file) ||
         fail_usage(failure, "%s: cannot read the pen table: %s", path, strerror(errno))) &&
        (size <= TABLE_BYTES_MAX ||
         fail_usage(failure, "%s: over 1 MiB, so not a pen table; check the name", path)) &&
        pen_table_add_text(table, path, text, size, failure);
    free(text);
    fclose(file);
    return is_added;
}
