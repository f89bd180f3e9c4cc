#include "filter/cli/arguments.h"

#include <string.h>

enum { SUGGESTED_PREFIX = 3 };

static size_t shared_prefix(const char *a, const char *b)
{
    size_t length = 0;
    while (a[length] != '\0' && a[length] == b[length])
        length++;
    return length;
}

static bool refuse_unknown(const char *word, enum option_place place, struct failure *failure)
{
    size_t best = SUGGESTED_PREFIX - 1;
    const struct option_row *row, *nearest = NULL;
    for (size_t i = 0; (row = command_line_row(i, NULL)) != NULL; i++) {
        const size_t length = shared_prefix(word + strspn(word, "-"), row->name);
        if (option_is_allowed(row, place) && length > best) {
            best = length;
            nearest = row;
        }
    }
    if (nearest != NULL)
        return fail_usage(failure, "there is no option %s; did you mean --%s?", word,
                          nearest->name);
    return fail_usage(failure, "there is no option %s; see `plotrip --help`", word);
}

/* `*value` is what is joined to the option's name, or NULL. */
static const struct option_row *find_option(const char *word, const char **value, size_t *offset)
{
    const bool is_short = word[1] != '-';
    const size_t length = strcspn(word + 2, "=");
    if (is_short)
        *value = word[2] != '\0' ? word + 2 : NULL;
    else
        *value = word[2 + length] == '=' ? word + 3 + length : NULL;
    const struct option_row *row;
    for (size_t i = 0; (row = command_line_row(i, offset)) != NULL; i++)
        if (is_short ? row->short_flag == word[1]
                     : strlen(row->name) == length && strncasecmp(row->name, word + 2, length) == 0)
            break;
    return row;
}

bool arguments_parse(char **words, enum option_place place, struct command_line *options,
                     struct failure *failure)
{
    char **file_names = words;
    bool takes_options = true;
    while (*words != NULL) {
        char *word = *words++;
        if (!takes_options || word[0] != '-' || word[1] == '\0') {
            *file_names++ = word;
            continue;
        }
        takes_options = strcmp(word, "--") != 0;
        if (!takes_options)
            continue;

        const char *value;
        size_t offset;
        const struct option_row *row = find_option(word, &value, &offset);
        if (row == NULL)
            return refuse_unknown(word, place, failure);
        if (value == NULL && row->kind != OPTION_FLAG && (value = *words++) == NULL)
            return fail_usage(failure, "%s needs a value, as in `%s %s`", word, word,
                              row->value_name);
        if (!option_set((char *)options + offset, row, value, place, failure))
            return false;
    }
    *file_names = NULL;
    return true;
}
