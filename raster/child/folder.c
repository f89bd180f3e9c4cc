#include "raster/child/folder.h"

#include <dirent.h>
#include <fts.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

/* An empty file counts too, so that a child cannot use up the inodes. */
enum { ENTRY_BYTES = 16 * 1024 };
#define OPEN_FOLDERS_MAX 16

bool child_folder_make(struct child_folder *folder, const char *title,
                       const struct context *context, struct failure *failure)
{
    char parent[PATH_MAX];
    if (realpath(context->temporary_folder, parent) != NULL &&
        snprintf(folder->path, sizeof folder->path, "%s/plotrip-XXXXXX", parent) < PATH_MAX &&
        mkdtemp(folder->path) != NULL)
        return true;
    folder->path[0] = '\0';
    return fail(failure, "%s needs a temporary folder, and none can be made in %s%s", title,
                context->temporary_folder, context->caller == CALLER_LIBRARY ? "" : "; set TMPDIR");
}

static double unlinked_bytes(pid_t process)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/fd", (int)process);
    DIR *descriptors = opendir(path);
    if (descriptors == NULL)
        return 0;
    double bytes = 0;
    struct stat status;
    for (const struct dirent *entry; (entry = readdir(descriptors)) != NULL;)
        /* Number 0 is its input. */
        if (entry->d_name[0] != '0' &&
            fstatat(dirfd(descriptors), entry->d_name, &status, 0) == 0 &&
            S_ISREG(status.st_mode) && status.st_nlink == 0)
            bytes += (double)status.st_size;
    closedir(descriptors);
    return bytes;
}

double child_folder_mib(const struct child_folder *folder, pid_t process)
{
    struct child_folder top = *folder;
    FTS *walk = fts_open((char *[]){top.path, NULL}, FTS_PHYSICAL | FTS_NOCHDIR, NULL);
    if (walk == NULL)
        return 0;
    double bytes = unlinked_bytes(process);
    for (const FTSENT *entry; (entry = fts_read(walk)) != NULL;)
        bytes += (double)ENTRY_BYTES +
                 (entry->fts_info == FTS_F ? (double)entry->fts_statp->st_size : 0);
    fts_close(walk);
    return bytes / (1024 * 1024);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void remove_tree(const char *path)
{
    nftw(path, remove_entry, OPEN_FOLDERS_MAX, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

void child_folder_remove(struct child_folder *folder)
{
    if (folder->path[0] != '\0')
        remove_tree(folder->path);
    folder->path[0] = '\0';
}
