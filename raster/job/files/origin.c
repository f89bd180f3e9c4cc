#include "raster/job/files/origin.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>

#include "raster/base/array.h"
#include "raster/base/file_name.h"

#define ATTRIBUTE "user.plotrip.from"

/* The last part may be a link to the latest revision, and is not followed. */
static bool resolve_folder(const char *path, char resolved[PATH_MAX])
{
    const char *name = path_base_name(path);
    char folder[PATH_MAX], real[PATH_MAX];
    return snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path) < PATH_MAX &&
           realpath(folder, real) != NULL &&
           snprintf(resolved, PATH_MAX, "%s/%s", real, name) < PATH_MAX;
}

static struct digest digest_of_way(const char *from, const char *to)
{
    size_t common = 0;
    for (size_t i = 0; from[i] == to[i] && from[i] != '\0'; i++)
        common = from[i] == '/' ? i + 1 : common;
    struct digest way = digest_of(to + common, strlen(to + common));
    for (const char *slash = from + common; (slash = strchr(slash, '/')) != NULL; slash++)
        way = digest_joined(way, digest_of("..", 2));
    return way;
}

struct origin origin_of(const char *input_path, struct digest contents, const char *output_path,
                        bool is_name_ours)
{
    char input[PATH_MAX], output[PATH_MAX];
    if (input_path == NULL || !resolve_folder(input_path, input) ||
        !resolve_folder(output_path, output))
        return (struct origin){0};
    return (struct origin){
        true,
        {{digest_of(input, strlen(input)).low, digest_of_way(output, input).low, contents.low},
         is_name_ours}};
}

static bool read_origin(const char *path, struct origin *origin)
{
    return getxattr(path, ATTRIBUTE, &origin->record, sizeof origin->record) ==
           sizeof origin->record;
}

void origin_add(const struct origin *origin, const char *path)
{
    if (origin->is_known)
        setxattr(path, ATTRIBUTE, &origin->record, sizeof origin->record, 0);
}

/* Writing the same again would make backups take the file for changed. */
void origin_renew(const struct origin *origin, const char *path)
{
    struct origin earlier;
    if (!read_origin(path, &earlier) ||
        memcmp(&earlier.record, &origin->record, sizeof earlier.record) != 0)
        origin_add(origin, path);
}

bool origin_differs(const struct origin *origin, const char *path)
{
    struct origin earlier;
    bool differs = origin->is_known && read_origin(path, &earlier);
    for (size_t i = 0; differs && i < COUNT_OF(earlier.record.digests); i++)
        differs = earlier.record.digests[i] != origin->record.digests[i];
    return differs;
}

bool origin_is_outdated(const struct origin *origin, const char *path)
{
    struct origin earlier;
    return origin->is_known && read_origin(path, &earlier) && earlier.record.is_name_ours &&
           earlier.record.digests[ORIGIN_PATH] == origin->record.digests[ORIGIN_PATH] &&
           earlier.record.digests[ORIGIN_BYTES] != origin->record.digests[ORIGIN_BYTES];
}

uint64_t origin_key_of_input(const char *input_path)
{
    char input[PATH_MAX];
    return resolve_folder(input_path, input) ? digest_of(input, strlen(input)).low : 0;
}

uint64_t origin_key_in_output(const char *path)
{
    struct origin origin;
    return read_origin(path, &origin) && origin.record.is_name_ours
               ? origin.record.digests[ORIGIN_PATH]
               : 0;
}
