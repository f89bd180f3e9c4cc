#include "raster/pen/profile_text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { FILE_BYTES_MAX = 65536 };

static const struct builtin {
    const char *name, *text;
} builtins[] = {
#include "pen_profiles.inc"
};

const char *profile_builtin_name(size_t index)
{
    return index < COUNT_OF(builtins) ? builtins[index].name : NULL;
}

const char *profile_builtin_text(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        if (strcasecmp(builtins[i].name, name) == 0)
            return builtins[i].text;
    }
    return NULL;
}

static bool refuse_name(const char *name, struct failure *failure)
{
    char names[256];
    int length = 0;
    for (size_t i = 0; i < COUNT_OF(builtins) && length < (int)sizeof names; i++)
        length += snprintf(names + length, sizeof names - (size_t)length, "%s, ", builtins[i].name);
    return fail_usage(failure, "there is no plotter '%.200s'; give one of %sor a profile's file",
                      name, names);
}

static bool read_file(const char *path, FILE *file, struct buffer *text, struct failure *failure)
{
    char bytes[FILE_BYTES_MAX];
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    if (ferror(file))
        return fail_errno(failure, "cannot read %s", path);
    if (size == sizeof bytes)
        return fail_usage(failure, "%s: too large to be a profile", path);
    return buffer_append(text, bytes, size, failure);
}

bool profile_read_text(const char *name, struct buffer *text, struct failure *failure)
{
    const char *builtin = profile_builtin_text(name);
    if (builtin != NULL)
        return buffer_append(text, builtin, strlen(builtin), failure);
    FILE *file = fopen(name, "re");
    if (file == NULL)
        return errno == ENOENT ? refuse_name(name, failure)
                               : fail_errno(failure, "cannot open %s", name);
    const bool is_read = read_file(name, file, text, failure);
    fclose(file);
    return is_read;
}
