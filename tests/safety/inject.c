/*
 * Linked into copies of the programs by `ld --wrap`, which the sanitizers do not mind. With
 * FAULT=KIND:N, the Nth chance for that kind of fault is taken, and a byte goes to descriptor 9.
 * For a server, FAULT=KIND:file counts down the number in descriptor 8, which the test may set
 * anew.
 */
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { COUNTDOWN = 8, WITNESS = 9 };

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
ssize_t __real_write(int to, const void *bytes, size_t size);

static bool count_down(void)
{
    static atomic_int *_Atomic left;
    if (left == NULL)
        left = mmap(NULL, sizeof *left, PROT_READ | PROT_WRITE, MAP_SHARED, COUNTDOWN, 0);
    return atomic_fetch_sub(left, 1) == 1;
}

static bool is_turn_of(const char *kind)
{
    static atomic_long chance_count;
    const char *fault = getenv("FAULT");
    const size_t length = strlen(kind);
    if (fault == NULL || strncmp(fault, kind, length) != 0)
        return false;
    if (strcmp(fault + length, ":file") == 0)
        return count_down();
    return atomic_fetch_add(&chance_count, 1) + 1 == strtol(fault + length + 1, NULL, 10) &&
           __real_write(WITNESS, "!", 1) == 1;
}

/* Every call that could fail is also a moment for the signal. */
static bool fails(const char *kind, int error)
{
    if (is_turn_of("signal"))
        kill(getpid(), SIGTERM);
    if (!is_turn_of(kind))
        return false;
    errno = error;
    return true;
}

#define WRAP(type, name, parameters, arguments, kind, error, failed)                               \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        return fails(kind, error) ? (failed) : __real_##name arguments;                            \
    }

/* clang-format off */
WRAP(void *, malloc, (size_t size), (size), "memory", ENOMEM, NULL)
WRAP(void *, calloc, (size_t count, size_t size), (count, size), "memory", ENOMEM, NULL)
WRAP(void *, realloc, (void *old, size_t size), (old, size), "memory", ENOMEM, NULL)
WRAP(char *, strdup, (const char *text), (text), "memory", ENOMEM, NULL)
WRAP(int, vasprintf, (char **text, const char *format, va_list list), (text, format, list),
     "memory", ENOMEM, -1)
WRAP(int, __vasprintf_chk, (char **text, int flag, const char *format, va_list list),
     (text, flag, format, list), "memory", ENOMEM, -1)
WRAP(ssize_t, write, (int to, const void *bytes, size_t size), (to, bytes, size),
     "disk", ENOSPC, -1)
WRAP(ssize_t, pwrite, (int to, const void *bytes, size_t size, off_t at), (to, bytes, size, at),
     "disk", ENOSPC, -1)
WRAP(int, rename, (const char *from, const char *to), (from, to), "disk", ENOSPC, -1)
WRAP(ssize_t, read, (int from, void *bytes, size_t size), (from, bytes, size), "input", EIO, -1)
WRAP(int, pthread_create,
     (pthread_t *thread, const pthread_attr_t *how, void *(*work)(void *), void *context),
     (thread, how, work, context), "thread", EAGAIN, EAGAIN)
/* clang-format on */

/* What runs after main(), such as the writer of coverage data, is not under test. */
int __real_main(int argc, char **argv);
int __wrap_main(int argc, char **argv)
{
    const int status = __real_main(argc, argv);
    unsetenv("FAULT");
    return status;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
