/* A file has a line NAME=VALUE for each. A backslash escapes itself, and with n a line break. */
#include "filter/app/queue/fields.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "raster/base/array.h"

const char *fields_get(const struct fields *fields, const char *name)
{
    return cupsGetOption(name, fields->count, fields->items);
}

const char *fields_text(const struct fields *fields, const char *name)
{
    const char *value = fields_get(fields, name);
    return value != NULL ? value : "";
}

int64_t fields_number(const struct fields *fields, const char *name)
{
    return strtoll(fields_text(fields, name), NULL, 10);
}

void fields_set(struct fields *fields, const char *name, const char *value)
{
    if (value != NULL) {
        fields->count = cupsAddOption(name, value, fields->count, &fields->items);
        return;
    }
    fields->count = cupsRemoveOption(name, fields->count, &fields->items);
    /* libcups takes a list with no items to have no memory either. */
    if (fields->count == 0) {
        free(fields->items);
        fields->items = NULL;
    }
}

void fields_set_number(struct fields *fields, const char *name, int64_t value)
{
    char text[sizeof "-9223372036854775808"];
    snprintf(text, sizeof text, "%" PRId64, value);
    fields_set(fields, name, text);
}

void fields_add(struct fields *fields, const struct fields *from)
{
    for (int i = 0; i < from->count; i++)
        fields_set(fields, from->items[i].name, from->items[i].value);
}

void fields_add_with_prefix(struct fields *fields, const char *prefix, const struct fields *from)
{
    for (int i = 0; i < from->count; i++) {
        char name[IPP_MAX_NAME];
        snprintf(name, sizeof name, "%s%s", prefix, from->items[i].name);
        fields_set(fields, name, from->items[i].value);
    }
}

void fields_take_prefixed(struct fields *fields, const char *prefix, const struct fields *from)
{
    for (int i = 0; i < from->count; i++)
        if (strncmp(from->items[i].name, prefix, strlen(prefix)) == 0)
            fields_set(fields, from->items[i].name + strlen(prefix), from->items[i].value);
}

bool fields_are_equal(const struct fields *a, const struct fields *b)
{
    for (int i = 0; i < a->count; i++)
        if (strcmp(a->items[i].value, fields_text(b, a->items[i].name)) != 0)
            return false;
    return a->count == b->count;
}

void fields_free(struct fields *fields)
{
    cupsFreeOptions(fields->count, fields->items);
    *fields = (struct fields){0};
}

bool write_whole(int descriptor, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(descriptor, (const uint8_t *)bytes + done, size - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool sync_folder_of(const char *path, struct failure *failure)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    const int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool is_synced =
        (folder >= 0 && fsync(folder) == 0) || fail_write_errno(failure, "cannot write %s", path);
    if (folder >= 0)
        close(folder);
    return is_synced;
}

static bool spell(const struct fields *fields, struct buffer *text, struct failure *failure)
{
    for (int i = 0; i < fields->count; i++) {
        if (!buffer_printf(text, failure, "%s=", fields->items[i].name))
            return false;
        for (const char *next = fields->items[i].value; *next != '\0'; next++) {
            const char *escape = *next == '\n' ? "\\n" : *next == '\\' ? "\\\\" : NULL;
            if (!buffer_append(text, escape != NULL ? escape : next, escape != NULL ? 2 : 1,
                               failure))
                return false;
        }
        if (!buffer_append(text, "\n", 1, failure))
            return false;
    }
    return true;
}

static bool replace_file(const char *path, const struct buffer *text, struct failure *failure)
{
    char beside[PATH_MAX];
    snprintf(beside, sizeof beside, "%s.new", path);
    const int descriptor =
        open(beside, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR);
    const bool is_replaced =
        (descriptor >= 0 && write_whole(descriptor, text->items, text->count) &&
         fsync(descriptor) == 0 && rename(beside, path) == 0) ||
        fail_write_errno(failure, "cannot write %s", path);
    if (descriptor >= 0)
        close(descriptor);
    if (!is_replaced)
        unlink(beside);
    return is_replaced;
}

bool fields_save(const struct fields *fields, const char *path, struct failure *failure)
{
    struct buffer text = {0};
    const bool is_saved = spell(fields, &text, failure) && replace_file(path, &text, failure);
    buffer_free(&text);
    /* The new file is in place by now, so a failure here could not be told as one. */
    if (is_saved)
        sync_folder_of(path, &(struct failure){0});
    return is_saved;
}

static bool take_line(struct fields *fields, char *line)
{
    char *value = strchr(line, '=');
    if (value == NULL || strchr(value, '\n') == NULL)
        return false;
    *value++ = '\0';
    char *end = value;
    for (const char *next = value; *next != '\n'; next++) {
        const bool is_escaped = *next == '\\' && next[1] != '\n';
        next += is_escaped;
        *end++ = (char)(is_escaped && *next == 'n' ? '\n' : *next);
    }
    *end = '\0';
    fields_set(fields, line, value);
    return true;
}

bool fields_load(struct fields *fields, const char *path, struct failure *failure)
{
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return fail_errno(failure, "cannot read %s", path);
    char *line = NULL;
    size_t capacity = 0;
    bool is_sound = true;
    while (is_sound && getline(&line, &capacity, file) > 0)
        is_sound = take_line(fields, line);
    is_sound = is_sound && !ferror(file);
    free(line);
    fclose(file);
    return is_sound || fail(failure, "%s is damaged; mend it or remove it", path);
}
