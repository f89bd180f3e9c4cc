/*
 * What the kernel denies a child, as a second line of defence behind its private folder.
 *
 * With Landlock it reads only the system's programs, libraries and fonts and its own input, and
 * writes only in its folder. With seccomp it makes no socket: Landlock alone would need Linux 6.7
 * for TCP, and later kernels for the other kinds. Nor can it leave its process group, so all that
 * it starts ends with it. A kernel that lacks either does without it.
 */
#ifndef RASTER_CHILD_SANDBOX_H
#define RASTER_CHILD_SANDBOX_H

#include <linux/filter.h>

#include "raster/base/failure.h"

enum { SANDBOX_INSTRUCTIONS_MAX = 256 };

struct sandbox {
    int ruleset; /* Landlock's; or -1 */
    struct sock_filter instructions[SANDBOX_INSTRUCTIONS_MAX];
    uint16_t instruction_count;
};

struct sandbox_setup {
    const char *program; /* its real path */
    const char *package, *folder;
    int input;
};

/* Before the fork. Close it even after a failure. */
bool sandbox_prepare(struct sandbox *sandbox, const struct sandbox_setup *setup,
                     struct failure *failure);

/* After the fork, so it makes only system calls. False, with errno, if the kernel refuses. */
bool sandbox_enter(struct sandbox *sandbox);

/* Whether a path lies in one of the folders that every child may read. */
bool sandbox_lets_read(const char *path);

void sandbox_close(struct sandbox *sandbox);

#endif
