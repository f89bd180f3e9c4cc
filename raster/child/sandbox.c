#include "raster/child/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/landlock.h>
#include <seccomp.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "raster/base/array.h"
#include "raster/base/file_name.h"

/* Debian 12's headers end at Landlock 2, so what came later is spelled out here. */
struct ruleset_attributes {
    uint64_t handled_access_fs, handled_access_net, scoped;
};
#define ACCESS_TRUNCATE (UINT64_C(1) << 14)
#define SCOPE_SIGNAL (UINT64_C(1) << 1)
enum { REFER_VERSION = 2, TRUNCATE_VERSION = 3, SCOPE_VERSION = 6 };

#define ACCESS_READ                                                                                \
    (LANDLOCK_ACCESS_FS_EXECUTE | LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR)
#define ACCESS_OWN                                                                                 \
    (LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR | LANDLOCK_ACCESS_FS_WRITE_FILE |  \
     LANDLOCK_ACCESS_FS_MAKE_REG | LANDLOCK_ACCESS_FS_REMOVE_FILE | ACCESS_TRUNCATE)

/* Those that are not there are passed over. */
static const char *const readable_paths[] = {
    /* Programs and libraries */
    "/bin", "/lib", "/lib64", "/usr/bin", "/usr/lib", "/usr/lib64", "/usr/libexec",
    "/usr/local/lib", "/etc/ld.so.cache",
    /* Fonts, character maps and colour profiles */
    "/usr/share", "/usr/local/share/fonts", "/etc/fonts", "/var/cache/fontconfig",
    /* The default paper, and the time zone */
    "/etc/papersize", "/etc/paperspecs", "/etc/localtime"};

bool sandbox_lets_read(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(readable_paths); i++) {
        const size_t length = strlen(readable_paths[i]);
        if (strncmp(path, readable_paths[i], length) == 0 && path[length] == '/')
            return true;
    }
    return false;
}

struct rules {
    int ruleset;
    uint64_t handled;
};

static bool allow_descriptor(const struct rules *rules, int descriptor, uint64_t access)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return false;
    const uint64_t of_a_file = ~(uint64_t)LANDLOCK_ACCESS_FS_READ_DIR;
    const struct landlock_path_beneath_attr rule = {
        .allowed_access =
            access & rules->handled & (S_ISDIR(status.st_mode) ? UINT64_MAX : of_a_file),
        .parent_fd = descriptor};
    return syscall(SYS_landlock_add_rule, rules->ruleset, LANDLOCK_RULE_PATH_BENEATH, &rule, 0) ==
           0;
}

static bool allow_path(const struct rules *rules, const char *path, uint64_t access)
{
    const int descriptor = open(path, O_PATH | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT || errno == ENOTDIR || errno == EACCES;
    const bool is_allowed = allow_descriptor(rules, descriptor, access);
    close(descriptor);
    return is_allowed;
}

/* A program under /opt keeps its libraries and data beside its own bin/. */
static bool allow_program(const struct rules *rules, const struct sandbox_setup *setup)
{
    const int bin_length = (int)(path_base_name(setup->program) - setup->program);
    char paths[4][PATH_MAX];
    snprintf(paths[0], PATH_MAX, "%.*s../lib", bin_length, setup->program);
    snprintf(paths[1], PATH_MAX, "%.*s../share/%s", bin_length, setup->program, setup->package);
    snprintf(paths[2], PATH_MAX, "/etc/%s", setup->package);
    snprintf(paths[3], PATH_MAX, "/var/lib/%s", setup->package);
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (!allow_path(rules, paths[i], ACCESS_READ))
            return false;
    return allow_path(rules, setup->program, ACCESS_READ);
}

static bool make_ruleset(struct sandbox *sandbox, const struct sandbox_setup *setup)
{
    const long version =
        syscall(SYS_landlock_create_ruleset, NULL, 0, LANDLOCK_CREATE_RULESET_VERSION);
    if (version < 1)
        return true;
    const uint64_t last_access = version >= TRUNCATE_VERSION ? ACCESS_TRUNCATE
                                 : version >= REFER_VERSION  ? LANDLOCK_ACCESS_FS_REFER
                                                             : LANDLOCK_ACCESS_FS_MAKE_SYM;
    const struct ruleset_attributes attributes = {.handled_access_fs = 2 * last_access - 1,
                                                  .scoped =
                                                      version >= SCOPE_VERSION ? SCOPE_SIGNAL : 0};
    sandbox->ruleset = (int)syscall(SYS_landlock_create_ruleset, &attributes, sizeof attributes, 0);
    const struct rules rules = {sandbox->ruleset, attributes.handled_access_fs};
    bool is_made = sandbox->ruleset >= 0;
    for (size_t i = 0; is_made && i < COUNT_OF(readable_paths); i++)
        is_made = allow_path(&rules, readable_paths[i], ACCESS_READ);
    return is_made && allow_program(&rules, setup) &&
           allow_path(&rules, setup->folder, ACCESS_OWN) &&
           allow_path(&rules, "/dev/null",
                      LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE) &&
           allow_descriptor(&rules, setup->input, LANDLOCK_ACCESS_FS_READ_FILE);
}

/* Landlock guards a file's contents and name, but not its mode, owner, dates or attributes. */
static const int denied_calls[] = {SCMP_SYS(socket),
                                   SCMP_SYS(socketpair),
                                   SCMP_SYS(io_uring_setup),
                                   SCMP_SYS(ptrace),
                                   SCMP_SYS(process_vm_readv),
                                   SCMP_SYS(process_vm_writev),
                                   SCMP_SYS(setsid),
                                   SCMP_SYS(setpgid),
                                   SCMP_SYS(truncate),
                                   SCMP_SYS(truncate64),
                                   SCMP_SYS(chmod),
                                   SCMP_SYS(fchmod),
                                   SCMP_SYS(fchmodat),
                                   SCMP_SYS(chown),
                                   SCMP_SYS(chown32),
                                   SCMP_SYS(lchown),
                                   SCMP_SYS(lchown32),
                                   SCMP_SYS(fchown),
                                   SCMP_SYS(fchown32),
                                   SCMP_SYS(fchownat),
                                   SCMP_SYS(utime),
                                   SCMP_SYS(utimes),
                                   SCMP_SYS(futimesat),
                                   SCMP_SYS(utimensat),
                                   SCMP_SYS(utimensat_time64),
                                   SCMP_SYS(setxattr),
                                   SCMP_SYS(lsetxattr),
                                   SCMP_SYS(fsetxattr),
                                   SCMP_SYS(removexattr),
                                   SCMP_SYS(lremovexattr),
                                   SCMP_SYS(fremovexattr)};

/* libseccomp allocates as it loads a filter, which a child of threads must not. So we load it. */
static bool compile_filter(struct sandbox *sandbox)
{
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);
    const int compiled = memfd_create("filter", MFD_CLOEXEC);
    bool is_compiled = filter != NULL && compiled >= 0;
    for (size_t i = 0; is_compiled && i < COUNT_OF(denied_calls); i++)
        is_compiled = seccomp_rule_add(filter, SCMP_ACT_ERRNO(EACCES), denied_calls[i], 0) == 0;
    is_compiled = is_compiled && seccomp_export_bpf(filter, compiled) == 0;
    const ssize_t size =
        is_compiled ? pread(compiled, sandbox->instructions, sizeof sandbox->instructions, 0) : -1;
    sandbox->instruction_count =
        size > 0 ? (uint16_t)((size_t)size / sizeof(struct sock_filter)) : 0;
    if (compiled >= 0)
        close(compiled);
    seccomp_release(filter);
    return size > 0 && (size_t)size < sizeof sandbox->instructions;
}

bool sandbox_prepare(struct sandbox *sandbox, const struct sandbox_setup *setup,
                     struct failure *failure)
{
    *sandbox = (struct sandbox){.ruleset = -1};
    return (make_ruleset(sandbox, setup) && compile_filter(sandbox)) ||
           fail_errno(failure, "cannot confine %s", setup->program);
}

bool sandbox_enter(struct sandbox *sandbox)
{
    const struct sock_fprog program = {sandbox->instruction_count, sandbox->instructions};
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           (sandbox->ruleset < 0 ||
            syscall(SYS_landlock_restrict_self, sandbox->ruleset, 0) == 0) &&
           (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0 || errno == EINVAL);
}

void sandbox_close(struct sandbox *sandbox)
{
    if (sandbox->ruleset >= 0)
        close(sandbox->ruleset);
    sandbox->ruleset = -1;
}
