#include "filter/cli/convert/names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Inputs whose names clash all move on to the next, until none do. */
enum spelling {
    WITHOUT_EXTENSION, /* plan */
    WITH_EXTENSION,    /* plan.plt */
    WITH_FOLDERS,      /* east_plan.plt */
    WITH_POSITION      /* east_plan.plt~3; only this one depends on the order */
};

struct candidate {
    const struct input_file *input;
    size_t position;
    struct buffer *stem;
    enum spelling spelling;
    bool clashes;
};

static const char *text_of(const struct candidate *candidate)
{
    return (const char *)candidate->stem->items;
}

static size_t length_without_extension(const char *name)
{
    const char *end = path_extension(name);
    if (strcasecmp(end, ".gz") == 0) {
        const char *base = path_base_name(name);
        const char *inner = memrchr(base, '.', (size_t)(end - base));
        end = inner != NULL && inner != base ? inner : end;
    }
    return (size_t)(end - name);
}

static bool spell(const struct candidate *candidate, struct failure *failure)
{
    const struct input_file *input = candidate->input;
    const char *name = input_file_is_standard(input) ? "stdin" : input->name;
    struct buffer *stem = candidate->stem;
    stem->count = 0;
    if (candidate->spelling == WITHOUT_EXTENSION)
        return buffer_printf(stem, failure, "%.*s", (int)length_without_extension(name), name);

    if (candidate->spelling >= WITH_FOLDERS) {
        const char *folders = input->path + strspn(input->path, "./");
        const int length = folders < input->name ? (int)(input->name - folders) : 0;
        if (!buffer_printf(stem, failure, "%.*s", length, folders))
            return false;
        for (size_t i = 0; i < stem->count; i++)
            stem->items[i] = stem->items[i] == '/' ? '_' : stem->items[i];
    }
    return buffer_printf(stem, failure, "%s", name) &&
           (candidate->spelling < WITH_POSITION ||
            buffer_printf(stem, failure, "~%zu", candidate->position));
}

static int compare_with_text(const void *text, const void *candidate)
{
    return strcasecmp(text, text_of(candidate));
}

static int compare_candidates(const void *a, const void *b)
{
    return compare_with_text(text_of(a), b);
}

/* The candidate of whose pages this could be the name, or NULL. */
static struct candidate *owner_of_page(const struct candidate *page, struct candidate *sorted,
                                       size_t count)
{
    const char *text = text_of(page);
    size_t length = page->stem->count;
    while (length > 0 && isdigit((unsigned char)text[length - 1]))
        length--;
    if (length == page->stem->count || length < strlen(PAGE_SUFFIX))
        return NULL;
    length -= strlen(PAGE_SUFFIX);
    if (strncasecmp(text + length, PAGE_SUFFIX, strlen(PAGE_SUFFIX)) != 0)
        return NULL;
    char owner[PATH_MAX];
    snprintf(owner, sizeof owner, "%.*s", (int)length, text);
    return bsearch(owner, sorted, count, sizeof *sorted, compare_with_text);
}

static void find_clashes(struct candidate *candidates, size_t count)
{
    qsort(candidates, count, sizeof *candidates, compare_candidates);
    for (size_t i = 0; i < count; i++) {
        struct candidate *other =
            i > 0 && compare_candidates(&candidates[i], &candidates[i - 1]) == 0
                ? &candidates[i - 1]
                : owner_of_page(&candidates[i], candidates, count);
        if (other != NULL)
            candidates[i].clashes = other->clashes = true;
    }
}

/* It ends, as two names that end in their own positions cannot clash. */
static bool settle(struct candidate *candidates, size_t count, struct failure *failure)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        find_clashes(candidates, count);
        for (struct candidate *candidate = candidates; candidate < candidates + count;
             candidate++) {
            if (candidate->clashes && candidate->spelling < WITH_POSITION) {
                candidate->spelling++;
                has_changed = true;
                if (!spell(candidate, failure))
                    return false;
            }
            candidate->clashes = false;
        }
    }
    return true;
}

/* A name with a position may have been any, so it is not looked for. */
static bool spell_others(struct candidate candidate, struct stems *stems, struct failure *failure)
{
    const enum spelling chosen = candidate.spelling;
    candidate.stem = stems->others;
    for (candidate.spelling = WITHOUT_EXTENSION; candidate.spelling < WITH_POSITION;
         candidate.spelling++) {
        if (candidate.spelling == chosen)
            continue;
        if (!spell(&candidate, failure))
            return false;
        candidate.stem++;
    }
    return true;
}

bool names_choose(const struct inputs *inputs, struct stems *stems, struct failure *failure)
{
    const size_t count = inputs->list.count;
    struct candidate *candidates = allocate(count, sizeof *candidates, failure);
    bool ok = candidates != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        candidates[i] = (struct candidate){&inputs->list.items[i], i + 1, &stems[i].chosen,
                                           WITHOUT_EXTENSION, false};
        ok = spell(&candidates[i], failure);
    }
    ok = ok && settle(candidates, count, failure);
    for (size_t i = 0; ok && i < count; i++)
        ok = spell_others(candidates[i], &stems[candidates[i].position - 1], failure);
    free(candidates);
    return ok;
}

void stems_free(struct stems *stems)
{
    buffer_free(&stems->chosen);
    for (size_t i = 0; i < OTHER_STEMS_MAX; i++)
        buffer_free(&stems->others[i]);
}
